//! What a tab had not finished when it closed.
//!
//! A tab leaves it in a quick note, which is written at once, and in the database, which outlasts a crash.

use std::collections::BTreeMap;
use std::rc::Rc;

use mdl_engine::journal::JournalLine;
use mdl_engine::json::to_json;
use mdl_engine::lab::Draft;
use serde::{Deserialize, Serialize};

use super::Saver;
use crate::page::{Event, Loaded, Page, UnreadableWork};
use crate::storage::{Storage, TabNote, Write};

/// Quick notes are small and slow. With more than this on its way, the page warns on closing.
const MOST_BYTES: usize = 300_000;

#[derive(Serialize, Deserialize)]
pub(super) struct UnsavedWork {
    #[serde(skip)]
    tab: String,
    serial: u32,
    is_closed: bool,
    draft: Option<Draft>,
    lines: Vec<String>,
}

impl UnsavedWork {
    pub(super) fn studies(&self) -> impl Iterator<Item = String> {
        let of_draft = self.draft.iter().map(|draft| draft.study.clone());
        let lines = self.lines.iter().map(|text| JournalLine::stored(text));
        of_draft.chain(lines.map(|line| line.study().to_owned()))
    }
}

impl<S: Storage, P: Page> Saver<S, P> {
    /// Leaves word that this tab is closing, with whatever it has not stored.
    pub fn close(&self) {
        self.set_quick_note(true);
    }

    pub(super) fn leave_quick_note(&self) {
        self.set_quick_note(false);
    }

    /// The note for the database, which is given the waiting entries in the same write.
    pub(super) fn draft_note(&self) -> String {
        to_json(&self.next_note())
    }

    fn next_note(&self) -> UnsavedWork {
        self.state().note_serial += 1;
        UnsavedWork {
            tab: self.tab.clone(),
            serial: self.state().note_serial,
            is_closed: false,
            draft: self.page.peek(|lab| lab.draft().cloned()),
            lines: vec![],
        }
    }

    fn set_quick_note(&self, is_closed: bool) {
        let mut note = UnsavedWork {
            is_closed,
            ..self.next_note()
        };
        let mut state = self.state();
        let waiting = state.packs.waiting().iter().map(JournalLine::text);
        let bytes: usize = waiting.clone().map(str::len).sum();
        let fits = bytes <= MOST_BYTES;
        if fits {
            note.lines = waiting.map(String::from).collect();
        }
        let is_needed = bytes > 0 || state.stored_draft.is_some() || note.draft.is_some();
        let text = if is_needed {
            to_json(&note)
        } else {
            String::new()
        };
        state.is_noted = self.storage.set_quick_note(&self.tab, &text) && fits;
    }

    /// The latest note of each tab that has closed, the newest tab first.
    pub(super) async fn work_of_closed_tabs(&self, stored: Vec<TabNote>) -> Vec<UnsavedWork> {
        let mut latest = BTreeMap::<String, UnsavedWork>::new();
        let mut unreadable = Vec::new();
        let notes = stored.into_iter().chain(self.storage.quick_notes());
        for TabNote { tab, text } in notes.filter(|note| note.tab != self.tab) {
            match serde_json::from_str::<UnsavedWork>(&text) {
                Ok(work)
                    if latest
                        .get(&tab)
                        .is_some_and(|known| known.serial >= work.serial) => {}
                Ok(work) => _ = latest.insert(tab.clone(), UnsavedWork { tab, ..work }),
                Err(_) => unreadable.push(UnreadableWork {
                    why: "was left unfinished by a closed tab, and is damaged".into(),
                    text,
                }),
            }
        }
        self.state().unreadable_notes = unreadable;

        let is_starting = self.page.loaded() == Loaded::Nothing;
        let open_tabs = if latest.values().all(|work| work.is_closed) {
            None
        } else {
            self.storage.open_tabs().await
        };
        let has_closed = |work: &UnsavedWork| match &open_tabs {
            _ if work.is_closed => true,
            Some(open_tabs) => !open_tabs.contains(&work.tab),
            // Where the browser cannot say, a tab that left no word is taken to have crashed.
            None => is_starting,
        };
        latest.into_values().rev().filter(has_closed).collect()
    }

    pub(super) fn take_over(self: &Rc<Self>, unsaved: Vec<UnsavedWork>) {
        let awaits_kept_file = {
            let state = self.state();
            state.file_choice.file.is_some() && !state.has_tried_kept_file
        };
        for work in unsaved {
            let lines = work
                .lines
                .iter()
                .map(|text| JournalLine::checked(text))
                .collect();
            self.page.alter(|lab| lab.add(lines));
            self.page.notify(Event::Arrived);
            if let Some(draft) = work.draft {
                // A tab has one draft at a time. This one will keep until the next read.
                if awaits_kept_file || self.has_draft() {
                    continue;
                }
                if let Some(outdated) = self.page.alter(|lab| lab.resume(draft)) {
                    self.page.notify(Event::DraftOutdated(&outdated));
                }
            }
            let tab = work.tab.clone();
            self.state().other_writes.push(Write::DeleteTabNote { tab });
            self.save();
            if self.state().is_noted {
                self.storage.set_quick_note(&work.tab, "");
            }
        }
    }
}
