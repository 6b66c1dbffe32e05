//! The user's changes to the lab. Each is shown and saved.

use leptos::prelude::*;
use mdl_engine::examples::Example;
use mdl_engine::lab::{Edit, Lab};
use mdl_engine::reporting::REPORT;
use mdl_engine::study::{Kind, Study, field};

use super::messages::Messages;
use super::navigation::{Navigation, Route};
use super::open_study::OpenStudy;
use super::records::Records;
use super::saver::Saver;
use crate::browser::dom;
use crate::browser::notes::Note;

#[derive(Clone, Copy)]
pub(crate) struct Editor {
    messages: Messages,
    navigation: Navigation,
    records: Records,
    open: OpenStudy,
    saver: Saver,
}

impl Editor {
    pub(super) fn new() -> Self {
        Self {
            messages: expect_context(),
            navigation: expect_context(),
            records: expect_context(),
            open: expect_context(),
            saver: expect_context(),
        }
    }

    pub(crate) fn change<T>(self, change: impl FnOnce(&mut Lab) -> T) -> T {
        let result = self.records.alter(change);
        self.changed();
        result
    }

    fn changed(self) {
        self.records.changed.notify();
        // Its Undo would now undo this instead.
        self.messages.close_toast();
        self.saver.mark_file(true);
        self.saver.save();
    }

    /// Edits the open study.
    pub(crate) fn edit(self, edit: Edit, change: impl FnOnce(&mut Study)) {
        let id = self.open.id.get_untracked();
        if self.records.peek(|lab| lab.get(&id).is_none()) {
            Note::OpenStudy.set(&id);
        }
        self.change(|lab| lab.edit(&id, edit, change));
    }

    pub(crate) fn set_field(self, key: &str, text: &str) {
        self.edit(Edit::Typing(key.into()), |study| study.set(key, text));
    }

    /// Under Report results, an edit that was made on the worksheet is out of sight, and so is left
    /// alone.
    pub(crate) fn undo(self) {
        let (id, before) = (
            self.open.id.get_untracked(),
            self.open.study.get_untracked(),
        );
        self.change(|lab| lab.undo(&id));
        let after = self.open.study.get_untracked();
        let same_rules = REPORT
            .form
            .fields()
            .all(|field| before.get(field) == after.get(field));
        let out_of_sight = same_rules && before.same_rows(&after, Kind::Sample) && before != after;
        if out_of_sight && self.navigation.is_at(Route::Results) {
            self.redo();
            self.messages
                .say("There is nothing more to undo on this page.".into());
        }
    }

    pub(crate) fn redo(self) {
        self.change(|lab| lab.redo(&self.open.id.get_untracked()));
    }

    pub(crate) fn open_worksheet(self, id: String) {
        self.open.open(id);
        self.navigation.go(Route::Worksheet);
    }

    pub(crate) fn new_study(self) {
        self.open_worksheet(self.records.alter(Lab::new_id));
        dom::focus_soon(field::ANALYTE.key.into());
    }

    /// An example is a study of its own, so it never replaces the user's work.
    pub(crate) fn load_example(self, example: &Example) {
        let study = example.study(self.records.today.get_untracked());
        let is_untouched = |other: &Study| {
            other.procedure == study.procedure
                && other.fields == study.fields
                && other.adopted.is_empty()
                && other.same_entries(&study)
        };
        let id = match self
            .records
            .studies()
            .iter()
            .find(|other| is_untouched(other))
        {
            Some(loaded) => loaded.id.clone(),
            None => self
                .change(|lab| lab.apply(Edit::Other, vec![study], &[]))
                .concat(),
        };
        self.open_worksheet(id);
    }
}
