//! The user's changes to the lab. Each is shown and saved.

use leptos::prelude::*;
use mdl_engine::examples::Example;
use mdl_engine::lab::{Lab, View};
use mdl_engine::study::{Study, field};
use mdl_engine::words::count;

use super::keeper::Keeper;
use super::messages::{Messages, UndoAction};
use super::navigation::{Navigation, Route};
use super::open_study::OpenStudy;
use super::records::Records;
use super::saver::Saver;
use crate::browser::dom;
use crate::browser::notes::Note;

#[derive(Clone, Copy)]
pub(crate) struct Editor {
    navigation: Navigation,
    records: Records,
    open: OpenStudy,
    // Stored, since every cell's handlers hold a copy of this.
    messages: StoredValue<Messages>,
    saver: StoredValue<Saver>,
    keeper: StoredValue<Keeper>,
    /// This is the change that waits for the user to say who is entering.
    awaiting_name: StoredValue<Option<UnsyncCallback<()>>>,
}

impl Editor {
    pub(super) fn new() -> Self {
        Self {
            navigation: expect_context(),
            records: expect_context(),
            open: expect_context(),
            messages: StoredValue::new(expect_context()),
            saver: StoredValue::new(expect_context()),
            keeper: StoredValue::new(expect_context()),
            awaiting_name: StoredValue::new(None),
        }
    }

    pub(crate) fn view(self) -> View {
        View::of(self.navigation.route.get().screen(), &self.open.id.read())
    }

    pub(crate) fn change<T>(self, change: impl FnOnce(&mut Lab) -> T) -> T {
        let view = untrack(|| self.view());
        let result = self.records.alter(|lab| {
            lab.view = view;
            change(lab)
        });
        // Its Undo would now undo this instead.
        self.messages.get_value().close_toast();
        self.saver.get_value().get().save();
        result
    }

    /// Changes the open study, given its id.
    pub(crate) fn change_open<T>(self, change: impl FnOnce(&mut Lab, &str) -> T) -> T {
        let id = self.open.id.get_untracked();
        if self.records.peek(|lab| lab.get(&id).is_none()) {
            Note::OpenStudy.set(&id);
        }
        self.change(|lab| change(lab, &id))
    }

    pub(crate) fn edit(self, change: impl FnOnce(&mut Study)) {
        self.change_open(|lab, id| lab.edit(id, change));
    }

    /// As `edit`, for a change that copies or clears what the samples show.
    pub(crate) fn edit_as_shown(self, change: impl FnOnce(&mut Study)) {
        self.change_open(|lab, id| lab.edit_as_shown(id, change));
    }

    /// As `edit`, for a single click or choice, which waits until the user has said who is entering.
    pub(crate) fn edit_with_name(self, change: impl Fn(&mut Study) + 'static) {
        self.with_name(move || self.edit(&change));
    }

    pub(crate) fn set_field(self, key: &'static str, text: String) {
        self.edit_with_name(move |study| study.set(key, &text));
    }

    pub(crate) fn type_field(self, key: &str, text: &str) {
        self.change_open(|lab, id| lab.type_field(id, key, text));
    }

    /// Makes an entry of a half-typed cell. False if it must first be given a name or a reason.
    pub(crate) fn finish(self) -> bool {
        if self.records.peek(|lab| lab.draft().is_none()) {
            return true;
        }
        if self.records.ask_who_if_unknown() {
            return false;
        }
        let is_finished = self.records.alter(Lab::finish_draft);
        self.saver.get_value().get().save();
        is_finished
    }

    /// Runs `change` now, or once the user has said who is entering. This is for a change
    /// that has no half-typed cell to hold back, as a paste does.
    pub(crate) fn with_name(self, change: impl Fn() + 'static) {
        if self.records.ask_who_if_unknown() {
            let waiting = UnsyncCallback::new(move |()| change());
            self.awaiting_name.set_value(Some(waiting));
        } else {
            change();
        }
    }

    /// Takes the answer to who is entering, and enters whatever was waiting for it.
    pub(crate) fn enter_as(self, name: &str) {
        self.records.enter_as(name);
        self.records.alter(Lab::stamp_draft);
        self.finish();
        let waiting = self.awaiting_name.write_value().take();
        // The screen that it was for may have gone meanwhile.
        waiting.and_then(|change| change.try_run(()));
    }

    /// Takes in what others have done, before something that should rest on all of it.
    pub(crate) async fn catch_up(self) {
        self.saver.get_value().get().catch_up().await;
        self.keeper.get_value().catch_up().await;
    }

    pub(crate) fn is_at_risk(self) -> bool {
        self.saver.get_value().get().is_at_risk() && !self.keeper.get_value().get().holds_all()
    }

    /// Says what was just done, unless it is still waiting for its reason.
    pub(crate) fn say_edited(self, text: String) {
        if self.records.peek(|lab| lab.held().is_none()) {
            self.messages
                .get_value()
                .say_with_undo(text, UndoAction::Undo(untrack(|| self.view())));
        }
    }

    pub(crate) fn undo(self) {
        let view = untrack(|| self.view());
        // Deleting or duplicating a study is no edit, and is taken back as its message offers.
        let toast = self.messages.get_value().toast.get_untracked();
        self.reverse(match toast.and_then(|toast| toast.reversal) {
            Some(offer @ (UndoAction::Archive(_) | UndoAction::Restore(_))) => offer,
            Some(offer @ UndoAction::TakeBack { .. })
                if !self.records.peek(|lab| lab.can_undo(&view)) =>
            {
                let text =
                    "Undo does not reverse an import. Take it back here, or later in History.";
                return self.messages.get_value().say_with_undo(text.into(), offer);
            }
            _ => UndoAction::Undo(view),
        });
    }

    pub(crate) fn redo(self) {
        self.reverse(UndoAction::Redo(untrack(|| self.view())));
    }

    pub(crate) fn reverse(self, reversal: UndoAction) {
        match reversal {
            UndoAction::Undo(view) => match self.change(|lab| lab.undo(&view)) {
                Ok(undone) => self
                    .messages
                    .get_value()
                    .say_with_undo(undone.to_string(), UndoAction::Redo(view)),
                Err(why) => self.messages.get_value().say(why.to_string()),
            },
            UndoAction::Redo(view) => match self.change(|lab| lab.redo(&view)) {
                Ok(redone) => self
                    .messages
                    .get_value()
                    .say_with_undo(redone.to_string(), UndoAction::Undo(view)),
                Err(why) => self.messages.get_value().say(why.to_string()),
            },
            UndoAction::Archive(id) => self.change(|lab| lab.archive(&id)),
            UndoAction::Restore(id) => {
                self.change(|lab| lab.restore(&id));
                self.open.open(id);
            }
            UndoAction::TakeBack { study, import } => {
                match self.change(|lab| lab.take_back(&study, import)) {
                    Err(why) => self.messages.get_value().warn(why.to_string()),
                    Ok(studies) => self.messages.get_value().say(format!(
                        "Took back the import from {}. History keeps it.",
                        count(studies, "study")
                    )),
                }
            }
        }
    }

    pub(crate) fn open_worksheet(self, id: String) {
        self.open.open(id);
        self.navigation.go(Route::Worksheet);
    }

    pub(crate) fn new_study(self) {
        self.open_worksheet(self.records.alter(Lab::new_id));
        dom::focus_soon(field::ANALYTE.key.into());
    }

    pub(crate) fn load_example(self, example: &Example) {
        let today = self.records.today.get_untracked();
        self.open_worksheet(self.change(|lab| lab.load_example(example, today)));
    }
}
