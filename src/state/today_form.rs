//! What is typed on Today and in setting up, and is not part of the lab's record.

use leptos::prelude::*;
use mdl_engine::daily_log::setup::new_test;
use mdl_engine::lab::audit::{AuditPeriod, AuditReport, NotAPeriod};
use mdl_engine::study::Study;
use mdl_engine::text::same_name;

use super::records::Records;

#[derive(Clone, Copy)]
pub(crate) struct TodayForm {
    records: Records,
    /// The tests being set up are kept here, so that they survive a look at another screen.
    pub(crate) new_tests: RwSignal<Vec<Study>>,
    pub(crate) audit_from: RwSignal<String>,
    pub(crate) audit_to: RwSignal<String>,
}

fn is_named(study: &Study, name: &str) -> bool {
    same_name(study.name(), name)
}

impl TodayForm {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            new_tests: RwSignal::default(),
            audit_from: RwSignal::default(),
            audit_to: RwSignal::default(),
        }
    }

    /// Returns the names of the tests being set up.
    pub(crate) fn ticked(self) -> Vec<String> {
        self.new_tests
            .read()
            .iter()
            .map(|test| test.name().into())
            .collect()
    }

    pub(crate) fn is_ticked(self, name: &str) -> bool {
        self.new_tests
            .read()
            .iter()
            .any(|test| is_named(test, name))
    }

    pub(crate) fn tick(self, name: &str, is_on: bool) {
        let mut tests = self.new_tests.write();
        tests.retain(|test| !is_named(test, name));
        tests.extend(is_on.then(|| new_test(name)));
    }

    pub(crate) fn is_on_today(self, name: &str) -> bool {
        self.records.peek(|lab| {
            lab.studies()
                .any(|study| is_named(study, name) && study.is_on_today())
        })
    }

    pub(crate) fn period(self) -> Result<AuditPeriod, NotAPeriod> {
        AuditPeriod::read(
            &self.audit_from.read(),
            &self.audit_to.read(),
            self.records.today.get(),
        )
    }

    pub(crate) fn pack(self) -> Option<AuditReport> {
        let (period, today) = (self.period().ok()?, self.records.today.get());
        Some(self.records.peek(|lab| lab.audit(period, today)))
    }
}
