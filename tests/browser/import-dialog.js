// Drives the import's dialog as a user does, and counts the steps that it takes.
import { expect } from "./support.js";

const SHORTCUTS = {
  Spikes: "s",
  Blanks: "b",
  Samples: "a",
  Dates: "d",
  "Not used": "n",
};

const columnNumber = (letters) => [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);

/** Reads `B2`, `B` or `2`. */
function place(name) {
  const [, letters, row] = name.match(/^([A-Z]*)(\d*)$/);
  return { column: columnNumber(letters), row: Number(row) };
}

export class ImportDialog {
  /** A step is one answer, or one selection with its label. */
  steps = 0;

  constructor(app, by = "mouse") {
    Object.assign(this, { app, by, page: app.page });
    this.dialog = this.page.getByRole("dialog");
    this.grid = this.page.getByRole("grid");
    this.status = this.dialog.getByRole("status");
    this.question = this.page.locator("[data-question]");
  }

  /** Finds a cell such as `B2`, a column's letter such as `B`, or a row's number such as `2`. */
  at(name) {
    const { column, row } = place(name);
    return this.page.locator(`#import-${column && row ? "" : column ? "column-" : "row-"}${name}`);
  }

  takenFor = (name) => this.at(name).locator("small");
  results = (kind) => this.grid.locator(`.as-${kind}`);
  ready = () => expect(this.page.locator(".preview")).toHaveAttribute("aria-busy", "false");
  waitsFor = (count) => expect(this.dialog).toHaveAttribute("data-questions", `${count}`);
  hasSelected = (name) => expect(this.page.locator("#import-prompt")).toHaveText(`The selected cells (${name}) are:`);

  async open(file, content) {
    await this.app.pick(file, content);
    await expect(this.dialog).toHaveAttribute("data-questions");
    await expect(this.grid.getByRole("gridcell").first()).toBeVisible();
    return this;
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Only the cells in view are drawn, so a cell that is not there is looked for at the top left. */
  async drag(from, to) {
    if (!(await this.at(from).count())) await this.grid.evaluate((grid) => grid.scrollTo(0, 0));
    await this.at(from).hover();
    await this.page.mouse.down();
    await this.at(to).hover();
    await this.page.mouse.up();
  }

  async #selectByKeys(from, to) {
    const [start, end] = [place(from), place(to)];
    const times = (count, key) => Array(Math.max(count, 0)).fill(key);
    await this.app.tabTo(this.grid, "Shift+Tab");
    await this.press("Control+Home", ...times(start.column - 1, "ArrowRight"), ...times(start.row - 1, "ArrowDown"));
    await this.press(...times(end.column - start.column, "Shift+ArrowRight"));
    await this.press(...times(end.row - start.row, "Shift+ArrowDown"));
    if (!start.row) await this.press("Control+Space");
    if (!start.column) await this.press("Shift+Space");
  }

  /** Selects `B2`, `B2:B8`, `B:D` or `2:3`. The mouse can add further areas, after commas. */
  async select(areas) {
    for (const [order, area] of areas.split(", ").entries()) {
      const [from, to = from] = area.split(":");
      if (order === 1) await this.page.keyboard.down("Control");
      await (this.by === "mouse" ? this.drag(from, to) : this.#selectByKeys(from, to));
    }
    await this.page.keyboard.up("Control");
    await this.hasSelected(areas);
  }

  async #label(label) {
    const item = this.page.getByRole("menuitem", { name: label, exact: true });
    if (label in SHORTCUTS) {
      await (this.by === "mouse" ? this.app.press(label) : this.press(SHORTCUTS[label]));
    } else if (this.by === "mouse") {
      await this.app.press("More");
      await item.click();
    } else {
      await this.press("m");
      await this.app.tabTo(item, label[0]);
      await this.press("Enter");
    }
  }

  async #took(words) {
    await expect(this.status).toContainText(words);
    await this.ready();
    this.steps += 1;
  }

  async point(areas, label) {
    await this.select(areas);
    await this.#label(label);
    await this.#took(`You marked ${areas} as “${label}”.`);
    await expect(this.grid).toBeFocused();
  }

  async answer(wording) {
    const radio = this.question.getByRole("radio", { name: wording });
    if (this.by === "mouse") {
      await radio.click();
    } else {
      await this.app.tabTo(this.question.getByRole("radio").first());
      await this.app.tabTo(radio, "ArrowDown");
      await this.press("Space");
    }
    await this.#took("You chose");
  }

  async choose(label, wording) {
    await this.app.field(label).selectOption(wording);
    await this.#took("You chose");
  }

  async useOnly(sheet) {
    await this.showSheet(sheet);
    await this.app.press("Use only this sheet");
    await this.#took("only the sheet");
  }

  async showSheet(name) {
    const tab = this.page.getByRole("group", { name: "Sheets" }).getByRole("button", { name });
    await tab.click();
    await expect(tab).toHaveAttribute("aria-current");
  }

  async #activate(name) {
    if (this.by === "mouse") return this.app.press(name);
    await this.app.tabTo(this.app.button(name));
    await this.press("Enter");
  }

  async clearGuesses() {
    await this.#activate("Clear every guess");
    await expect(this.status).toContainText("You cleared every guess. No cells are marked as results yet.");
    await expect(this.app.button("Import")).toBeDisabled();
  }

  async accept() {
    await this.#activate("Import");
    await expect(this.dialog).toHaveCount(0);
  }
}
