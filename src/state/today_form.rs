//! What is typed on Today, and is not part of the lab's record.

use leptos::prelude::*;
use mdl_engine::lab::audit::{AuditPeriod, AuditReport, NotAPeriod};

use super::records::Records;

#[derive(Clone, Copy)]
pub(crate) struct TodayForm {
    records: Records,
    pub(crate) audit_from: RwSignal<String>,
    pub(crate) audit_to: RwSignal<String>,
    /// Today prints the audit pack, unless the bench sheet was the last paper asked for.
    pub(crate) prints_bench_sheet: RwSignal<bool>,
}

impl TodayForm {
    pub(super) fn new() -> Self {
        Self {
            records: expect_context(),
            audit_from: RwSignal::default(),
            audit_to: RwSignal::default(),
            prints_bench_sheet: RwSignal::default(),
        }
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
