//! What a table adds to a study that it joins.

use std::sync::Arc;

use super::gains::Gains;
use super::overlap::{Overlap, OverlapWarnings};
use crate::adjust::{convert, pin_evaluation_date_if_old, shifted};
use crate::incoming::Incoming;
use crate::printed_limits;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::journal::Origins;
use mdl_engine::procedures::Procedure;
use mdl_engine::study::{Column, Kind, Measurement, Study, field, units};
use mdl_engine::{Day, ProcedureId};

/// What becomes of the current MDL that a file gives.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum FileMdl {
    Taken(String),
    TestHasOne(String),
    /// The test's limits come from elsewhere, and only the user changes that.
    NotFromOurStudy(String),
}

pub(super) struct Addition {
    /// This is the table in the study's units, with only the rows that are to be added.
    pub(super) new: Study,
    pub(super) origins: Origins,
    /// This counts the table's rows that the study has already.
    pub(super) known: usize,
    pub(super) gains: Gains,
    pub(super) is_converted: bool,
    pub(super) warnings: OverlapWarnings,
    pub(super) file_mdl: Option<FileMdl>,
}

impl Addition {
    /// Units that cannot be converted are taken for the study's, so the user must have said that
    /// they are.
    pub(super) fn of(study: &Study, table: &Incoming, adds_known_rows: bool) -> Self {
        let mut new = table.study.clone();
        let wanted = study.get(&field::UNITS);
        let shift = units::shift_if_needed(new.get(&field::UNITS), wanted).unwrap_or(0);
        if shift != 0 {
            shift_all(&mut new, shift);
        }
        if !wanted.is_empty() {
            new.set(field::UNITS.key, wanted);
        }
        date_rows_for(study, &mut new);
        if !table.are_limits_another_labs {
            printed_limits::drop_the_tests_own(study, &mut new);
        }
        let Overlap {
            is_new,
            gains,
            warnings,
        } = Overlap::of(study, &new);
        let known = is_new.iter().filter(|is_new| !**is_new).count();
        let is_added = || is_new.iter().map(|is_new| *is_new || adds_known_rows);
        let rows = std::mem::take(&mut new.measurements).into_iter();
        new.measurements = kept(rows, is_added()).collect();
        Self {
            file_mdl: file_mdl(study, &new).filter(|_| !table.is_exported),
            origins: kept(table.origins.iter(), is_added()).collect(),
            new,
            known,
            gains: if adds_known_rows {
                Gains::default()
            } else {
                gains
            },
            is_converted: shift != 0,
            warnings,
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.new.measurements.is_empty()
    }

    pub(super) fn changes_the_study(&self) -> bool {
        !self.is_empty()
            || !self.gains.is_empty()
            || matches!(self.file_mdl, Some(FileMdl::Taken(_)))
    }

    pub(super) fn add_to(&self, study: &mut Study, today: Day) {
        self.gains.fill(study);
        if let Some(FileMdl::Taken(mdl)) = &self.file_mdl {
            study.set(field::EXISTING_MDL.key, mdl);
        }
        if self.is_empty() {
            return;
        }
        let mut rows = self.new.measurements.clone();
        let has_only_samples = rows.iter().all(|row| row.kind == Kind::Sample);
        let evaluated = study.get(&field::EVALUATED);
        let follows_newest = evaluated.is_empty() || evaluated.parse().ok() == study.newest_date();
        // Samples may be another lab's, so they say nothing of how we run the test.
        if has_only_samples {
            fill_if_empty(study, &self.new, &field::UNITS);
        } else {
            if study.procedure == ProcedureId::Replicates {
                study.procedure = self.new.procedure;
            }
            merge_header(study, &self.new, &mut rows);
        }
        study.measurements.retain(|row| !row.is_empty());
        study.measurements.extend(rows);
        if follows_newest && !has_only_samples {
            study.set(field::EVALUATED.key, "");
            pin_evaluation_date_if_old(study, today);
        }
    }
}

fn kept<T>(
    items: impl Iterator<Item = T>,
    is_kept: impl Iterator<Item = bool>,
) -> impl Iterator<Item = T> {
    items
        .zip(is_kept)
        .filter_map(|(item, is_kept)| is_kept.then_some(item))
}

fn shift_all(study: &mut Study, shift: i32) {
    let from = study.get(&field::UNITS).to_owned();
    for row in &mut study.measurements {
        convert(Arc::make_mut(row), &from, shift);
    }
    for field in [&field::SPIKE, &field::EXISTING_MDL] {
        let text = shifted(study.get(field), shift).unwrap_or_default();
        study.set(field.key, &text);
    }
}

/// A form's one date goes into each of its rows, where the study dates its rows.
fn date_rows_for(study: &Study, new: &mut Study) {
    let date = new.get(&field::DATE).to_owned();
    if !date.is_empty() && study.procedure == ProcedureId::Revision2 {
        let undated = new.measurements.iter_mut();
        for row in undated.filter(|row| row.date().is_empty()) {
            Arc::make_mut(row).set(Column::Date, &date);
        }
        new.set(field::DATE.key, "");
    }
}

fn file_mdl(study: &Study, new: &Study) -> Option<FileMdl> {
    let (mdl, own) = (
        new.get(&field::EXISTING_MDL),
        study.get(&field::EXISTING_MDL),
    );
    if mdl.is_empty() || mdl == own {
        return None;
    }
    let fate = if study.test().source() != LimitSource::OwnStudy {
        FileMdl::NotFromOurStudy
    } else if !own.is_empty() || study.has_limit() {
        FileMdl::TestHasOne
    } else {
        FileMdl::Taken
    };
    Some(fate(mdl.into()))
}

fn fill_if_empty(study: &mut Study, new: &Study, field: &field::Field) {
    if study.get(field).is_empty() {
        study.set(field.key, new.get(field));
    }
}

/// What the file said once, in a header, must stay true of its own rows only.
fn merge_header(study: &mut Study, new: &Study, rows: &mut [Arc<Measurement>]) {
    let is_unbegun = !study.has(Kind::Spike)
        && study.procedure != ProcedureId::Revision2
        && Procedure::of(study).form.has(&field::SPIKE);
    for (column, field) in [
        (Column::Level, &field::SPIKE),
        (Column::Instrument, &field::INSTRUMENT),
        (Column::Analyst, &field::ANALYST),
    ] {
        let value = new.get(field);
        if is_unbegun && study.get(field).is_empty() {
            study.set(field.key, value);
        } else if !value.is_empty() && value != study.get(field) {
            rows.iter_mut()
                .filter(|row| !row.has(column))
                .filter(|row| column != Column::Level || row.kind != Kind::Blank)
                .for_each(|row| Arc::make_mut(row).set(column, value));
        }
    }
    for field in [&field::METHOD, &field::UNITS, &field::MATRIX, &field::DATE] {
        fill_if_empty(study, new, field);
    }
}
