import { AMMONIA_MDL, expect, test } from "./support.js";

/** A file on a shared drive. `prepare` stands a handle for it in for a page's pickers. */
function sharedFile(text = "") {
  const file = { text, writes: 0, modified: 0, permission: "granted", errors: {}, silent: [] };
  let seen = text;
  file.prepare = async (page) => {
    await page.exposeFunction("drive", (change) => {
      Object.assign(file, change, change?.text && { writes: file.writes + 1 });
      if (file.text !== seen) [seen, file.modified] = [file.text, file.modified + 1];
      return { ...file, prepare: undefined };
    });
    await page.addInitScript(() => {
      const { drive } = globalThis;
      const step = async (name) => {
        const state = await drive();
        if (state.errors[name]) throw new DOMException("", state.errors[name]);
        return state.silent.includes(name) ? new Promise(() => {}) : state;
      };
      const handle = {
        name: "Lab.json",
        queryPermission: async () => (await drive()).permission,
        requestPermission: async () => (await drive({ permission: "granted" })).permission,
        getFile: async () => {
          const { text, modified } = await step("getFile");
          return new File([text], "Lab.json", { lastModified: modified });
        },
        createWritable: async () => {
          const parts = [];
          return {
            write: (part) => parts.push(part),
            abort: () => {},
            close: async () => {
              await step("close");
              await drive({ text: await new Blob(parts).text() });
            },
          };
        },
      };
      globalThis.showSaveFilePicker = async () => handle;
      globalThis.showOpenFilePicker = async () => [handle];
    });
  };
  return file;
}

/** Lets a test move a page's timers on, with `app.page.clock.runFor`. */
const withFakeTimers = (file) => async (page) => {
  await page.clock.install();
  await file.prepare(page);
};

const inFile = (app) => expect(app.page.locator("#saving")).toContainText(/In the lab file, \d\d:\d\d/);

async function joined(pc, file) {
  const app = await pc(file.prepare);
  await app.go("Studies");
  await app.press("Keep in an existing file");
  await inFile(app);
  return app;
}

async function keptAmmonia(pc, prepare = (file) => file.prepare) {
  const file = sharedFile();
  const app = await pc(prepare(file));
  await app.typeAmmonia();
  await app.go("Studies");
  await app.press("Keep in a new file");
  await inFile(app);
  await app.go("Worksheet");
  return [app, file];
}

test("two PCs keep one file, and an entry that is written over is put back", async ({ pc }) => {
  const [first, file] = await keptAmmonia(pc);
  const second = await pc(file.prepare);
  await second.go("Studies");
  await second.press("Keep in an existing file");
  await second.openStudy("Ammonia-N");
  await second.figure("mdl", AMMONIA_MDL);
  await inFile(second);
  expect(file.writes).toBe(1);

  const before = file.text;
  await first.enter("Method", "Electrode");
  await expect.poll(() => file.text).toContain("Electrode");
  await expect(first.page.locator("#saving")).toContainText("Updating the lab file");
  file.text = before;
  await second.enter("Replicate 8", "0.25");
  await inFile(first);
  expect(file.text).toContain("Electrode");
  await expect(second.field("Method")).toHaveValue("Electrode");
  await first.refocus();
  await first.figure("n", 8);
});

test("the file is read before adopting", async ({ pc }) => {
  const [first, file] = await keptAmmonia(pc);
  const second = await pc();
  await second.openLab(file.text, "Open");
  await second.openStudy("Ammonia-N");
  await second.enter("Replicate 8", "0.25");
  const changed = await second.saveLab();
  await first.press("Adopt this limit");
  await first.fill({ "Adopted by": "QA officer" });
  file.text = changed;
  await first.press("Adopt");
  await first.says("was just changed in another tab or on another PC");
  await first.figure("n", 8);
  await expect(first.button("Withdraw the latest")).toHaveCount(0);
});

test("a file that is cut off, newer, foreign or another lab's is never written over", async ({ app, pc }) => {
  const [keeping, file] = await keptAmmonia(pc);
  const sound = file.text;
  await app.example("Atrazine");
  for (const [text, cause] of [
    [sound.slice(0, -40), "cut off"],
    [sound.replace('"format":3', '"format":4'), "newer version"],
    ['{"shopping": []}', "not an MDL Calculator lab file"],
    [await app.saveLab(), "may be another lab's"],
  ]) {
    file.text = text;
    await keeping.enter("Method", cause.slice(0, 3));
    await keeping.says(cause);
    await expect(keeping.page.locator("#saving")).toContainText("Lab file is not updating");
    expect([file.text, file.writes]).toEqual([text, 1]);
  }
  await keeping.press("Merge it");
  await inFile(keeping);
  for (const name of ["Ammonia-N", "Atrazine"]) expect(file.text).toContain(name);
});

test("it says when the file is out of reach or locked, and asks again for permission", async ({ pc }) => {
  const [app, file] = await keptAmmonia(pc);
  file.errors.getFile = "NotFoundError";
  await app.enter("Method", "Electrode");
  await app.says("its drive is not connected");
  file.errors = { close: "InvalidStateError" };
  await app.refocus();
  await app.says("another program has it open and locked");
  file.permission = "prompt";
  await app.refocus();
  file.errors = {};
  await app.press("Allow");
  await inFile(app);
  expect(file.text).toContain("Electrode");
});

test("Replace lets go of the kept file before it archives anything", async ({ app, pc }) => {
  const [keeping, file] = await keptAmmonia(pc);
  await app.example("Atrazine");
  await keeping.openLab(await app.saveLab(), "Replace");
  await expect(keeping.names()).toHaveText(["Atrazine"]);
  await expect(keeping.button("Keep in a new file")).toBeVisible();
  // Adopting waits for a visit to the kept file, if there is one.
  await keeping.go("Worksheet");
  await keeping.example("Ammonia");
  await keeping.adopt();
  expect(file.writes).toBe(1);
});

test("joining again after Replace with an old backup names the tests, and every PC keeps them", async ({ pc }) => {
  const [first, file] = await keptAmmonia(pc);
  const backup = file.text;
  await first.example("Atrazine");
  await first.press("Add to my lab");
  await inFile(first);
  const second = await joined(pc, file);

  const joinAgain = async () => {
    await first.openLab(backup, "Replace");
    await expect(first.names()).toHaveText(["Ammonia-N"]);
    await first.press("Keep in an existing file");
    await expect(first.page.getByRole("dialog")).toContainText("would take Atrazine from every PC");
  };
  const merge = async (names) => {
    await first.press("Merge");
    await inFile(first);
    await second.refocus();
    await expect.poll(async () => (await second.saveLab()) === file.text).toBe(true);
    for (const app of [first, second]) await expect(app.names()).toHaveText(names);
  };
  await joinAgain();
  await merge(["Ammonia-N", "Atrazine"]);
  await joinAgain();
  await first.page.getByLabel("delete these studies on every PC").check();
  await merge(["Ammonia-N"]);
});

test("after another plant's file, the main button goes back to the shared lab as it was", async ({ app, pc }) => {
  const [first, file] = await keptAmmonia(pc);
  await app.example("Atrazine");
  await app.press("Add to my lab");
  await first.openLab(await app.saveLab(), "Replace");
  await first.press("Keep in an existing file");
  const dialog = first.page.getByRole("dialog");
  await expect(dialog).toContainText("would take Ammonia-N from every PC");
  await dialog.locator(".primary").click();
  await inFile(first);
  await expect((await joined(pc, file)).names()).toHaveText(["Ammonia-N"]);
});

test("a file that is cut off or filled with zeros is repaired, after a copy is downloaded", async ({ pc }) => {
  const [first, file] = await keptAmmonia(pc);
  const cut = file.text.slice(0, -40);
  file.text = cut;
  await first.enter("Method", "Electrode");
  await first.says("Lab.json is damaged");
  const copy = await first.download("Repair the file");
  expect([copy.name, copy.text]).toEqual(["Damaged copy of Lab.json", cut]);
  await first.says("Lab.json was repaired");
  await inFile(first);

  // A PC that joins a damaged file can repair it too, and the others then fill it again.
  const zeros = "\0".repeat(file.text.length);
  file.text = zeros;
  const second = await pc(file.prepare);
  await second.go("Studies");
  await second.press("Keep in an existing file");
  await second.says("filled with zeros");
  expect((await second.download("Repair the file")).text).toBe(zeros);
  await second.says("Lab.json was repaired");
  await first.refocus();
  await second.openStudy("Ammonia-N");
  await expect(second.field("Method")).toHaveValue("Electrode");
});

test("a drive that never answers is reported within 15 seconds, and Adopt says that it waits", async ({ pc }) => {
  const [app, file] = await keptAmmonia(pc, withFakeTimers);
  await app.press("Adopt this limit");
  await app.fill({ "Adopted by": "QA officer" });
  file.silent = ["getFile"];
  await app.press("Adopt");
  await app.says("Waiting for Lab.json");
  await app.page.clock.runFor(15_000);
  await expect(app.page.locator("#saving")).toContainText("Lab file is not updating", { timeout: 2000 });
  await app.says("its drive does not answer");
  await expect(app.button("Withdraw the latest")).toBeVisible();
});

test("a real handle is remembered, and is read before a closed tab's draft is entered", async ({ pc }) => {
  const app = await pc((page) =>
    page.addInitScript(() => {
      globalThis.showSaveFilePicker = async () =>
        (await navigator.storage.getDirectory()).getFileHandle("Lab.json", { create: true });
    }),
  );
  await app.go("Studies");
  await app.press("Keep in a new file");
  await inFile(app);
  await app.page.reload();
  await app.go("Worksheet");
  await app.enter("Analyte", "Lead");
  const text = () => app.page.evaluate(async () => (await (await globalThis.showSaveFilePicker()).getFile()).text());
  await expect.poll(() => text().catch(() => "")).toContain("Lead");
  await inFile(app);

  const other = await pc();
  await other.openLab(await text(), "Open");
  await other.openStudy("Lead");
  await other.enter("Analyte", "Lead, total");
  await app.fill({ Analyte: "Lea" });
  await app.saved();
  const address = app.page.url();
  await app.page.goto(new URL("icon.svg", address).href);
  await app.page.evaluate(
    async (changed) => {
      const stream = await (await globalThis.showSaveFilePicker()).createWritable();
      await stream.write(changed);
      await stream.close();
    },
    await other.saveLab(),
  );
  await app.page.goto(address);
  await app.says("“Lea” in Analyte");
  await expect(app.field("Analyte")).toHaveValue("Lead, total");
  await expect(app.page.locator("[data-conflict]")).toHaveCount(0);
});

test("a browser that cannot keep a file says what to do instead", async ({ pc }) => {
  const app = await pc((page) =>
    page.addInitScript(() => Object.assign(globalThis, { showSaveFilePicker: undefined })),
  );
  await app.go("Studies");
  await app.says("can keep the file up to date for you, but this browser cannot");
  await expect(app.page.locator("#app .primary")).toHaveText("New study");
  await app.go("Worksheet");
  await app.typeAmmonia();
  await app.go("Studies");
  await expect(app.page.locator("#app .primary")).toHaveText("Save lab file");
  await expect(app.button("Keep in a new file")).toHaveCount(0);
});

test("a page on plain HTTP gives that as the cause, and does not blame the browser", async ({ pc }) => {
  const app = await pc((page) =>
    page.addInitScript(() => {
      Object.assign(globalThis, { showSaveFilePicker: undefined, showOpenFilePicker: undefined });
      Object.defineProperty(globalThis, "isSecureContext", { value: false });
    }),
  );
  await app.go("Studies");
  await app.says("This page came over plain HTTP");
  await expect(app.page.locator("#app")).not.toContainText("this browser cannot");
});
