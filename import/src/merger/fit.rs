//! Whether a table's results belong in a study, and what leaves that in doubt.

use super::addition::Addition;
use crate::incoming::Incoming;
use mdl_engine::ProcedureId;
use mdl_engine::catalogue::same_method;
use mdl_engine::study::{Column, Kind, Study, dates, field, units};

/// These procedures gather their results over months. Adding to any other would pool two studies.
const ONGOING: [ProcedureId; 7] = [
    ProcedureId::Revision2,
    ProcedureId::NoStudy,
    ProcedureId::CriticalLevel,
    ProcedureId::CriticalOngoing,
    ProcedureId::LongTerm,
    ProcedureId::Nelac,
    ProcedureId::Compare,
];

/// Why a table joins a test only if the user says so.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Doubt {
    /// The table names no analyte, and the test is the one on screen.
    Unnamed,
    /// The table's name only has the test's name in it.
    SimilarName(String),
    /// The lab runs the analyte by several methods, and the table gives none.
    SeveralMethods,
    /// The table is one of our exports or a set of replicates, which is usually a study of its own.
    WholeStudy,
    /// The file keeps the table apart from another of the same name, which the test has taken.
    KeptApart,
    OtherMethod(Mismatch),
    OtherUnits(Mismatch),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Mismatch {
    pub(super) in_file: String,
    pub(super) in_test: String,
}

impl Mismatch {
    fn of(study: &Study, table: &Incoming, field: &field::Field) -> Self {
        Self {
            in_file: table.study.get(field).into(),
            in_test: study.get(field).into(),
        }
    }

    /// Whether two units may be one that is spelled two ways, as `mg N/L` and `mg/L` are.
    pub(super) fn may_be_one_unit(&self) -> bool {
        units::to_mg_per_litre(&self.in_file) == units::to_mg_per_litre(&self.in_test)
    }
}

impl Doubt {
    /// These doubts hold even for a test that the user has chosen. Samples by another method raise
    /// none.
    pub(super) fn of_mismatches(study: &Study, table: &Incoming) -> Vec<Self> {
        let mut doubts = vec![];
        if !table.has_only_samples() && is_by_another_method(study, table) {
            doubts.push(Self::OtherMethod(Mismatch::of(
                study,
                table,
                &field::METHOD,
            )));
        }
        let both = Mismatch::of(study, table, &field::UNITS);
        if units::shift_if_needed(&both.in_file, &both.in_test).is_none() {
            doubts.push(Self::OtherUnits(both));
        }
        doubts
    }
}

pub(super) fn is_by_another_method(study: &Study, table: &Incoming) -> bool {
    let [ours, theirs] = [study, &table.study].map(|study| study.get(&field::METHOD));
    !ours.is_empty() && !theirs.is_empty() && !same_method(ours, theirs)
}

/// A test is something that the lab goes on running. Any other study was worked out once, and a
/// file may make another of its name unasked.
pub(super) fn is_test(study: &Study) -> bool {
    ONGOING.contains(&study.procedure) || study.is_on_today()
}

pub(super) fn holds_all(study: &Study, table: &Incoming) -> bool {
    let ours = &table.study;
    if table.is_exported {
        return study.fields == ours.fields
            && study.procedure == ours.procedure
            && study.same_entries(ours);
    }
    let dates = [study, ours].map(|study| study.get(&field::DATE));
    let is_of_another_day =
        !dates.contains(&"") && dates::read_alone(dates[0]) != dates::read_alone(dates[1]);
    !is_of_another_day
        && study.measurements.len() >= ours.measurements.len()
        && Doubt::of_mismatches(study, table).is_empty()
        && Addition::of(study, table, false).is_empty()
}

/// Whether the table's results are more of what the study gathers, or bring what it lacks.
pub(super) fn gathers(study: &Study, table: &Incoming) -> bool {
    let ours = &table.study;
    let is_dated = ours.measurements.iter().any(|row| row.has(Column::Date));
    let is_log = match ours.procedure {
        ProcedureId::Revision2 => true,
        ProcedureId::Replicates => is_dated || table.name().is_empty(),
        other => other == study.procedure,
    };
    // Release 2.0.0 gave BOD a calculated limit, and logged its blanks beside that.
    let is_calculated = study.procedure == ProcedureId::Calculated;
    let takes_log = ONGOING.contains(&study.procedure) || (is_calculated && study.is_on_today());
    let is_other_half = study.adopted.is_empty()
        && !is_calculated
        && [Kind::Spike, Kind::Blank, Kind::Check]
            .into_iter()
            .all(|kind| !study.has(kind) || !ours.has(kind));
    !table.is_exported && (table.has_only_samples() || (is_log && takes_log) || is_other_half)
}
