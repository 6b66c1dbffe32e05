//! Saying what the selected cells are.

use leptos::ev::{FocusEvent, KeyboardEvent};
use leptos::prelude::*;
use mdl_import::request::{ImportAs, Meaning, Step};
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::grid::FileGrid;
use super::meanings::{self, Label};
use crate::browser::dom;
use crate::state::Importer;

const MORE_SHORTCUT: char = 'M';
const MORE: &str = "import-more";
const MENU: &str = "import-menu";

fn item_id(place: usize) -> String {
    format!("{MENU}-{place}")
}

#[derive(Clone, Copy)]
pub(super) struct Pointing {
    importer: StoredValue<Importer>,
    grid: FileGrid,
    usual: Memo<[Label; 5]>,
    is_menu_open: RwSignal<bool>,
}

impl Pointing {
    pub(super) fn new(grid: FileGrid) -> Self {
        let importer: Importer = expect_context();
        let usual = Memo::new(move |_| {
            let import_as = importer.dialog.read().import_as();
            meanings::usual(import_as == Some(ImportAs::Samples))
        });
        Self {
            importer: StoredValue::new(importer),
            grid,
            usual,
            is_menu_open: RwSignal::new(false),
        }
    }

    pub(super) fn shortcut(self, letter: char) {
        let mut labels = self
            .usual
            .get_untracked()
            .into_iter()
            .chain(meanings::others());
        if self.grid.selection.read_untracked().current().is_none() {
            return;
        }
        if letter == MORE_SHORTCUT {
            self.open_menu();
        } else if let Some(label) = labels.find(|label| label.shortcut == Some(letter)) {
            self.give(label);
        }
    }

    fn give(
        self,
        Label {
            meaning, wording, ..
        }: Label,
    ) {
        let selection = self.grid.selection.get_untracked();
        let areas = selection.areas(self.grid.sheet.get_untracked());
        let deed = format!("marked {} as “{wording}”", selection.name());
        self.importer
            .get_value()
            .take_step(Step::Point { areas, meaning }, deed);
        self.close_menu();
    }

    fn open_menu(self) {
        self.is_menu_open.set(true);
        dom::focus_once_drawn(item_id(0));
    }

    fn close_menu(self) {
        FileGrid::focus();
        self.is_menu_open.set(false);
    }
}

fn shortcut_hint(shortcut: Option<char>) -> impl IntoView {
    shortcut.map(|letter| view! { <kbd aria-hidden="true">{letter}</kbd> })
}

#[component]
pub(super) fn PointingPanel(pointing: Pointing) -> impl IntoView {
    let importer: Importer = expect_context();
    let Pointing {
        grid,
        usual,
        is_menu_open,
        ..
    } = pointing;
    let is_empty = Memo::new(move |_| grid.selection.read().current().is_none());
    let prompt = move || {
        if is_empty.get() {
            "Select cells, then say what they are.".into()
        } else {
            format!("The selected cells ({}) are:", grid.selection.read().name())
        }
    };
    let button = move |place: usize| {
        let label = usual.get_untracked()[place];
        let class = match label.meaning {
            Meaning::Kind(kind) => Some(format!("taken as-{}", kind.name())),
            _ => None,
        };
        view! {
            <button
                type="button"
                class=class
                aria-keyshortcuts=label.shortcut
                disabled=is_empty
                on:click=move |_| pointing.give(usual.get()[place])
            >
                {label.wording}
                {shortcut_hint(label.shortcut)}
            </button>
        }
    };
    let toggle_menu = move |_| {
        if is_menu_open.get() {
            pointing.close_menu();
        } else {
            pointing.open_menu();
        }
    };
    // The last Undo disables its own button, which would drop the focus.
    let undo = move |_| {
        FileGrid::focus();
        importer.undo_step();
    };
    let clear = move |_| {
        FileGrid::focus();
        importer.take_step(Step::ClearGuesses, "cleared every guess".into());
    };
    view! {
        <div class="pointing">
            <p id="import-prompt">{prompt}</p>
            <div class="labels" role="group" aria-labelledby="import-prompt">
                {(0..usual.get_untracked().len()).map(button).collect_view()}
                <button
                    type="button"
                    id=MORE
                    aria-haspopup="menu"
                    aria-expanded=move || is_menu_open.get().to_string()
                    aria-keyshortcuts=MORE_SHORTCUT
                    disabled=is_empty
                    on:mousedown=|event| event.prevent_default()
                    on:click=toggle_menu
                >
                    "More"
                    {shortcut_hint(Some(MORE_SHORTCUT))}
                </button>
            </div>
            <Show when=move || is_menu_open.get()>
                <MoreMenu pointing />
            </Show>
            <div class="second-thoughts">
                <button
                    type="button"
                    class="link"
                    aria-keyshortcuts="Control+Z"
                    disabled=move || !importer.dialog.read().can_undo
                    on:click=undo
                >
                    "Undo"
                </button>
                <button type="button" class="link" on:click=clear>
                    "Clear every guess"
                </button>
            </div>
        </div>
    }
}

/// Moves the focus to the next item that starts with this letter.
fn focus_by_initial(letter: &str) {
    let items: Vec<_> = meanings::others().enumerate().collect();
    let is_focused = |(place, _): &(usize, Label)| dom::focused_id() == Some(item_id(*place));
    let next = items.iter().position(is_focused).map_or(0, |here| here + 1);
    let mut onward = items[next..].iter().chain(&items[..next]);
    if let Some((place, _)) = onward.find(|(_, label)| label.wording.starts_with(letter)) {
        dom::focus(&item_id(*place));
    }
}

#[component]
fn MoreMenu(pointing: Pointing) -> impl IntoView {
    let item = move |(place, label): (usize, Label)| {
        view! {
            <button
                type="button"
                role="menuitem"
                id=item_id(place)
                tabindex=if place == 0 { "0" } else { "-1" }
                on:click=move |_| pointing.give(label)
            >
                {label.wording}
                {shortcut_hint(label.shortcut)}
            </button>
        }
    };
    let press = move |event: KeyboardEvent| {
        match event.key().as_str() {
            "ArrowDown" | "ArrowRight" => _ = dom::focus_among("[role=menuitem]", 1),
            "ArrowUp" | "ArrowLeft" => _ = dom::focus_among("[role=menuitem]", -1),
            "Escape" | "Tab" => pointing.close_menu(),
            key if key.len() == 1 && key != " " => focus_by_initial(&key.to_uppercase()),
            _ => return,
        }
        event.prevent_default();
    };
    let leave = move |event: FocusEvent| {
        let next = event
            .related_target()
            .and_then(|next| next.dyn_into::<Element>().ok());
        if !next.is_some_and(|next| next.id().starts_with(MENU)) {
            pointing.is_menu_open.try_set(false);
        }
    };
    // Safari gives no focus to a button that is clicked, so the menu would close before the click.
    view! {
        <div
            id=MENU
            role="menu"
            aria-labelledby=MORE
            on:keydown=press
            on:focusout=leave
            on:mousedown=|event| event.prevent_default()
        >
            {meanings::others().enumerate().map(item).collect_view()}
        </div>
    }
}
