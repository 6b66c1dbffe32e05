//! One test as the audit pack sees it: as it stood at the end of the period, with its records.

use std::sync::Arc;

use super::period::AuditPeriod;
use crate::catalogue::LimitSource;
use crate::evaluation::Limit;
use crate::lab::{AdoptionRecord, AdoptionStatus, Lab};
use crate::limits::Timeline;
use crate::procedures::revision2::form::KEEP;
use crate::reporting::permits;
use crate::study::label::Label;
use crate::study::set_limit::SetLimit;
use crate::study::source_period::SourcePeriod;
use crate::study::{Column, Kind, Study, field};
use crate::{Day, ProcedureId};

pub(super) struct AuditedTest<'a> {
    /// This has the results up to the end of the period, with any corrections made since.
    pub(super) study: Study,
    pub(super) period: AuditPeriod,
    pub(super) fingerprint: Option<String>,
    /// This is false for a worksheet that the lab never came to rely on.
    pub(super) is_a_test: bool,
    /// The adopted and typed limits that were the test's on any day of the period.
    pub(super) limits: Vec<Limit>,
    /// The records that were in force, withdrawn or in conflict in the period, oldest first.
    pub(super) records: Vec<&'a AdoptionRecord>,
}

impl<'a> AuditedTest<'a> {
    /// Returns `None` for a test that was added after the period, and has nothing dated by its end.
    pub(super) fn of(lab: &'a Lab, now: &Study, period: AuditPeriod) -> Option<Self> {
        let mut study = now
            .as_it_stood_on(period.to)
            .without_results_after(period.to);
        let all = lab.records(&now.id).iter();
        let has_record = all
            .clone()
            .any(|record| record.adopted.worked_out() <= period.to);
        let has_dated_row = study
            .measurements
            .iter()
            .any(|row| study.day_of(row).is_some());
        if !(lab.was_begun_by(&now.id, period.to)
            || has_dated_row
            || has_record
            || study.has_limit())
        {
            return None;
        }
        let is_a_test = study.is_on_today() || study.test().can_report() || has_record;
        write_uniformly(&mut study, period.to);

        let limits = limits_of(&study, period);
        let is_of_period = |record: &&AdoptionRecord| match record.status {
            AdoptionStatus::Stands => limits
                .iter()
                .filter_map(|limit| limit.record)
                .any(|place| Arc::ptr_eq(&study.adopted[place], &record.adopted)),
            _ => record.adopted.effective <= period.to && record.adopted.expires >= period.from,
        };
        let mut records: Vec<_> = all.filter(is_of_period).collect();
        records.sort_by_key(|record| record.adopted.effective);
        Some(Self {
            fingerprint: lab.fingerprint(Some(&now.id)),
            study,
            period,
            is_a_test,
            limits,
            records,
        })
    }

    /// Lists where the test's limits came from during the period, oldest first.
    pub(super) fn sources(&self) -> Vec<SourcePeriod> {
        let mut all = self.study.test().periods();
        all.retain(|source| source.from <= Some(self.period.to));
        let first = all
            .iter()
            .rposition(|source| source.from <= Some(self.period.from));
        all.split_off(first.unwrap_or(0))
    }

    pub(super) fn is_fixed(&self) -> bool {
        self.sources()
            .iter()
            .all(|period| period.source != LimitSource::OwnStudy)
    }

    /// A test that only had another lab's limits, or none, has no spikes or blanks to show.
    pub(super) fn has_log(&self) -> bool {
        let is_ours = |period: &SourcePeriod| {
            matches!(period.source, LimitSource::OwnStudy | LimitSource::Fixed)
        };
        !self.records.is_empty() || self.sources().iter().any(is_ours)
    }
}

fn limits_of(study: &Study, period: AuditPeriod) -> Vec<Limit> {
    let timeline = Timeline::of(study);
    let mut limits: Vec<_> = timeline
        .all()
        .filter(|limit| limit.effective <= period.to)
        .cloned()
        .collect();
    let earlier = limits.partition_point(|limit| limit.effective < period.from);
    let began_with_one = study.test().source_on(period.from) == LimitSource::OwnStudy;
    limits.split_off(earlier.saturating_sub(usize::from(began_with_one)))
}

/// A later adoption or change of header writes what the header said into the rows, and may switch
/// the procedure. None of that alters the past, so the pack has one way to write each.
fn write_uniformly(study: &mut Study, day: Day) {
    let limit = study.determined_by(day).filter(SetLimit::is_of_revision_2);
    let (is_of_revision_2, level) = (limit.is_some(), limit.and_then(|limit| limit.level()));
    study.procedure = match study.test().source_on(day) {
        LimitSource::OwnStudy if !is_of_revision_2 => study.procedure,
        LimitSource::OwnStudy => ProcedureId::Revision2,
        _ if study.has(Kind::Spike) => ProcedureId::Revision2,
        _ => ProcedureId::NoStudy,
    };
    study.keep_implied_source();
    let permits = study.fields.keys().filter(|key| permits::is_key(key));
    for key in permits
        .cloned()
        .chain([field::EVALUATED.key.into(), KEEP.into()])
        .collect::<Vec<_>>()
    {
        study.set(&key, "");
    }
    if let ("", Some(level)) = (study.get(&field::SPIKE), level) {
        study.set(field::SPIKE.key, &level.to_string());
    }

    study.clear_units_of_header();
    // Under the other procedures these cells may tell sets apart, and no adoption fills them.
    if [ProcedureId::Revision2, ProcedureId::NoStudy].contains(&study.procedure) {
        let [level, instrument] =
            [&field::SPIKE, &field::INSTRUMENT].map(|field| study.get(field).to_owned());
        study.relabel(Column::Level, &level, &|study, row| {
            let own = study.level_of(row);
            own.is_some()
                && own == study.amount_in(&field::SPIKE)
                && row.get(Column::Level) != level
        });
        study.keep_label(Label::Level, &level, |_| true);
        study.keep_label(Label::Instrument, &instrument, |_| true);
    }
}
