//! What is typed in setting up. It is kept here, so that it outlasts a look at another screen.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::catalogue::Group;
use mdl_engine::daily_log::setup::{AlreadyThere, ChosenTests, NotFinished};
use mdl_engine::study::Study;

use super::records::Records;

#[derive(Clone, Copy)]
pub(crate) struct SetUpForm {
    records: Records,
    pub(crate) tests: RwSignal<ChosenTests>,
    pub(crate) lab_name: RwSignal<String>,
    pub(crate) who: RwSignal<String>,
    /// This is the number of months, once the user has chosen it.
    pub(crate) verify_every: RwSignal<Option<i32>>,
    pub(crate) other_test: RwSignal<String>,
    /// This says why the name under “Another test” was not added.
    pub(crate) refusal: RwSignal<Option<AlreadyThere>>,
}

impl SetUpForm {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            tests: RwSignal::default(),
            lab_name: RwSignal::default(),
            who: RwSignal::default(),
            verify_every: RwSignal::default(),
            other_test: RwSignal::default(),
            refusal: RwSignal::default(),
        }
    }

    fn with_studies<T>(self, read: impl FnOnce(&[&Study]) -> T) -> T {
        self.records
            .watch_entries(|lab| read(&lab.own_studies().map(Arc::as_ref).collect::<Vec<_>>()))
    }

    pub(crate) fn offered(self, group: Group) -> Vec<String> {
        self.with_studies(|studies| self.tests.read().offered(group, studies))
    }

    pub(crate) fn add_other(self) {
        let name = self.other_test.get_untracked();
        let outcome = self.with_studies(|studies| self.tests.write().add(&name, studies));
        self.refusal.set(outcome.err());
        self.other_test.set(String::new());
    }

    pub(crate) fn new_studies(self) -> Result<Vec<Study>, NotFinished> {
        let today = self.records.today.get();
        self.with_studies(|studies| self.tests.read().finish(studies, today))
    }

    pub(crate) fn clear(self) {
        self.tests.set(ChosenTests::default());
        self.verify_every.set(None);
        self.refusal.set(None);
        for text in [self.lab_name, self.who, self.other_test] {
            text.set(String::new());
        }
    }
}
