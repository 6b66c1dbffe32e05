//! A header that is not its adopted record's, with no event to say why.
//!
//! The first release let a header change unasked. Its studies migrate as they were stored, so that
//! every PC makes the same entries, and what the record shows is worked out here.

use rust_decimal::Decimal;

use super::event::{Label, What};
use super::set_limit::SetLimit;
use super::{Column, Kind, Measurement, Study, field};
use crate::Day;

/// A change to the header of a study that has a limit. The user must say what it means.
#[derive(Clone, Debug, PartialEq)]
pub struct HeaderChange {
    pub label: Label,
    pub from: String,
    pub to: String,
}

impl SetLimit<'_> {
    pub(crate) fn drift(&self, label: Label) -> Option<HeaderChange> {
        let (from, to) = (self.label(label), self.study.get(label.field()));
        let is_other = !from.is_empty() && !to.is_empty() && !label.is_same(self.study, from, to);
        (is_other && !self.is_followed_by(What::Changed(label))).then(|| HeaderChange {
            label,
            from: from.into(),
            to: to.into(),
        })
    }

    /// The level that it was set at, and since when the study has had another. With nothing to
    /// show when, that is as early as it can have been.
    pub(crate) fn level_drift(&self) -> Option<(Decimal, Day)> {
        let study = self.study;
        let now = study.amount_in(&field::SPIKE)?;
        let then = self.level().filter(|then| *then != now)?;
        if self.is_followed_by(What::Changed(Label::Level)) {
            return None;
        }
        Some((then, self.first_spike_at(now).unwrap_or(self.worked_out)))
    }

    fn first_spike_at(&self, level: Decimal) -> Option<Day> {
        let spikes = self.study.of_kind(Kind::Spike).map(|(_, row)| row);
        spikes
            .filter(|row| {
                row.get(Column::Units).is_empty() && self.study.level_of(row) == Some(level)
            })
            .filter_map(|row| self.study.day_of(row))
            .filter(|day| *day >= self.worked_out)
            .min()
    }

    /// The adopted level, written in the header's units, shows that those were in use from its date.
    fn are_later_units_known(&self) -> bool {
        let study = self.study;
        let level = self.level().filter(|_| self.level_drift().is_none());
        level
            .and_then(|level| self.first_spike_at(level))
            .is_some_and(|since| {
                study
                    .results_without(Column::Units)
                    .all(|row| study.day_of(row) >= Some(since))
            })
    }
}

impl Study {
    fn results_without(&self, column: Column) -> impl Iterator<Item = &Measurement> {
        let rows = self.measurements.iter().map(AsRef::as_ref);
        rows.filter(move |row| !row.get(Column::Result).is_empty() && row.get(column).is_empty())
    }

    /// Where the header's units have drifted, the study with its adopted rows in their record's.
    pub(crate) fn with_adopted_units(&self) -> Option<Self> {
        let limit = self.latest_adopted()?;
        let HeaderChange { from, .. } = limit.drift(Label::Units)?;
        let mut study = self.clone();
        study.fill_empty(Column::Units, &from, limit.holds());
        Some(study)
    }

    /// A drift that leaves some result's meaning open. A new level needs no question: it restarts
    /// the study, and a spike that names no level is asked about at its row.
    pub fn open_change(&self) -> Option<HeaderChange> {
        let limit = self.latest_adopted()?;
        let is_qc = |row: &Measurement| row.kind != Kind::Sample;
        let units = limit
            .drift(Label::Units)
            .filter(|_| !limit.are_later_units_known());
        units.or_else(|| limit.drift(Label::Method)).or_else(|| {
            let instrument = limit.drift(Label::Instrument);
            instrument.filter(|_| self.results_without(Column::Instrument).any(is_qc))
        })
    }
}
