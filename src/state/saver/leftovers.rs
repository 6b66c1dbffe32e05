//! What a tab had not finished when it closed.
//!
//! Its note is in local storage, which takes it at once, and in the store, which outlasts a crash.

use leptos::prelude::*;
use mdl_engine::journal::Line;
use mdl_engine::json::to_json;
use mdl_engine::lab::Draft;
use serde::{Deserialize, Serialize};
use wasm_bindgen::JsValue;

use super::Saver;
use super::work::TAB;
use crate::browser::js::member;
use crate::browser::notes::Note;
use crate::browser::store::Part;
use crate::browser::tabs::Tabs;
use crate::state::records::Loaded;

/// Local storage is small and slow. With more than this on its way, the page warns on closing.
const MOST_BYTES: usize = 300_000;

#[derive(Serialize, Deserialize)]
pub(super) struct Leftover {
    #[serde(skip)]
    tab: String,
    serial: u32,
    is_closed: bool,
    draft: Option<Draft>,
    lines: Vec<String>,
}

impl Leftover {
    pub(super) fn studies(&self) -> impl Iterator<Item = String> {
        let of_lines = self
            .lines
            .iter()
            .map(|text| Line::stored(text).study().to_owned());
        self.draft
            .iter()
            .map(|draft| draft.study.clone())
            .chain(of_lines)
    }
}

impl Saver {
    pub(super) fn note(self, is_closed: bool, with_lines: bool) -> String {
        let mut work = self.work.write_value();
        work.serial += 1;
        let lines = work.shelves.waiting().iter().take_while(|_| with_lines);
        let note = Leftover {
            tab: String::new(),
            serial: work.serial,
            is_closed,
            draft: self.records.peek(|lab| lab.draft().cloned()),
            lines: lines.map(|line| line.text().into()).collect(),
        };
        to_json(&note)
    }

    pub(super) fn leave_note(self, is_closed: bool) {
        let (tab, bytes, has_stored_draft) = self.work.with_value(|work| {
            let bytes: usize = work
                .shelves
                .waiting()
                .iter()
                .map(|line| line.text().len())
                .sum();
            (work.tab.clone(), bytes, work.stored_draft.is_some())
        });
        let is_needed =
            bytes > 0 || has_stored_draft || self.records.peek(|lab| lab.draft().is_some());
        let fits = bytes <= MOST_BYTES;
        let text = if is_needed {
            self.note(is_closed, fits)
        } else {
            String::new()
        };
        self.work.write_value().is_noted = Note::Tab(&tab).set(&text) && fits;
    }

    /// The latest note of each tab that has closed.
    pub(super) async fn leftovers(self, notes: &[(String, JsValue)]) -> Vec<Leftover> {
        let stored = notes
            .iter()
            .filter_map(|(name, text)| Some((name.clone(), text.as_string()?)));
        let local = Note::names()
            .into_iter()
            .filter(|name| name.starts_with(TAB));
        let local = local.map(|name| (name.clone(), Note::Tab(&name).get()));
        let own = self.work.read_value().tab.clone();
        let mut latest = Vec::<Leftover>::new();
        for (tab, text) in stored
            .chain(local)
            .filter(|(tab, _)| tab.starts_with(TAB) && *tab != own)
        {
            if let Ok(left) = serde_json::from_str::<Leftover>(&text)
                && latest
                    .iter()
                    .all(|known| known.tab != tab || known.serial < left.serial)
            {
                latest.retain(|known| known.tab != tab);
                latest.push(Leftover { tab, ..left });
            }
        }
        latest.sort_by(|a, b| a.tab.cmp(&b.tab));
        let is_starting = self.records.loaded.get_untracked() == Loaded::Nothing;
        let open = if latest.iter().all(|left| left.is_closed) {
            None
        } else {
            Tabs::open().await
        };
        // Where the browser cannot say, a tab that left no word is taken to have crashed.
        let is_closed = |left: &Leftover| {
            left.is_closed
                || open
                    .as_ref()
                    .map_or(is_starting, |open| !open.contains(&left.tab))
        };
        latest.into_iter().rev().filter(is_closed).collect()
    }

    pub(super) fn take_over(self, leftovers: Vec<Leftover>) {
        let awaits_kept_file = member(&self.kept_file.get_untracked(), "handle").is_object()
            && !self.work.read_value().has_tried_kept_file;
        for left in leftovers {
            let lines = left.lines.iter().map(|text| Line::checked(text)).collect();
            self.records.alter(|lab| lab.add(lines));
            self.records.arrived();
            // A tab has one draft at a time. This one will keep until the next look.
            let must_wait = awaits_kept_file || self.records.peek(|lab| lab.draft().is_some());
            if left.draft.is_some() && must_wait {
                continue;
            }
            if let Some(outdated) = left
                .draft
                .and_then(|draft| self.records.alter(|lab| lab.resume(draft)))
            {
                let changes = self.records.peek(|lab| lab.changes_in(&outdated));
                let typed: Vec<_> = changes
                    .iter()
                    .take(3)
                    .map(|change| format!("“{}” in {}", change.to, change.what))
                    .collect();
                self.messages.warn(format!(
                    "A tab was closed while {} was being typed. That place has been changed since, so it was not entered.",
                    typed.join(", ")
                ));
            }
            self.work.write_value().other_writes.push((
                Part::Notes,
                left.tab.clone(),
                JsValue::UNDEFINED,
            ));
            self.save();
            if self.work.read_value().is_noted {
                Note::Tab(&left.tab).set("");
            }
        }
    }
}
