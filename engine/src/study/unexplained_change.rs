//! A header that differs from that of its adopted record, with no event to say why.
//!
//! The first release let a header change unasked. Its studies migrate as they were stored, so that
//! every PC makes the same entries, and what the record shows is worked out here.

use rust_decimal::Decimal;

use super::label::HeaderChange;
use super::label::Label;
use super::set_limit::SetLimit;
use super::stored_event::EventKind;
use super::{Column, Kind, Measurement, Study, field};
use crate::Day;

/// How the header differs from that of an adopted limit.
pub(crate) struct UnexplainedChange<'a> {
    pub(crate) limit: SetLimit<'a>,
    pub(crate) change: HeaderChange,
}

impl SetLimit<'_> {
    pub(crate) fn unexplained_change(&self, label: Label) -> Option<HeaderChange> {
        let (from, to) = (self.label(label), self.study.get(label.field()));
        let is_other = !from.is_empty() && !to.is_empty() && !label.is_same(self.study, from, to);
        (is_other && !self.is_changed_since(label)).then(|| HeaderChange {
            label,
            from: from.into(),
            to: to.into(),
        })
    }

    /// Returns the level that the limit was set at, and the day since which the study has had
    /// another. If no spike shows that day, it is taken to be the day that the limit was worked
    /// out.
    pub(crate) fn unexplained_level_change(&self) -> Option<(Decimal, Day)> {
        let study = self.study;
        let now = study.amount_in(&field::SPIKE)?;
        let then = self.level().filter(|then| *then != now)?;
        if self.is_changed_since(Label::Level) {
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

    /// The day from which the header's units are known to have been in use: the adopted level is
    /// written in them then, and no earlier result or box is left in doubt.
    fn later_units_known_from(&self) -> Option<Day> {
        let study = self.study;
        let level = self
            .level()
            .filter(|_| self.unexplained_level_change().is_none())?;
        let since = self.first_spike_at(level)?;
        let is_settled = |key: &str| {
            field::EXISTING
                .into_iter()
                .chain([&field::SPIKE, &field::METHOD])
                .any(|field| field.key == key)
        };
        let mut boxes = study.fields.iter().filter(|(key, _)| !is_settled(key));
        let has_amounts =
            boxes.any(|(_, text)| study.amount(text, study.get(&field::UNITS)).is_some());
        let mut others = study.results_without(Column::Units);
        (!has_amounts && others.all(|row| study.day_of(row) >= Some(since))).then_some(since)
    }
}

impl Study {
    fn results_without(&self, column: Column) -> impl Iterator<Item = &Measurement> {
        let rows = self.measurements.iter().map(AsRef::as_ref);
        rows.filter(move |row| !row.get(Column::Result).is_empty() && row.get(column).is_empty())
    }

    /// Finds the record from which the header differs with no event to say why. Only the latest
    /// record counts, except for units, since adopting again did not convert the old results.
    pub(crate) fn last_unexplained_change(&self, label: Label) -> Option<UnexplainedChange<'_>> {
        let most = if label == Label::Units { usize::MAX } else { 1 };
        let mut records = self.adopted_limits().rev().take(most);
        records.find_map(|limit| {
            let change = limit.unexplained_change(label)?;
            Some(UnexplainedChange { limit, change })
        })
    }

    /// Returns a copy of the study whose adopted rows state their record's units and level, or
    /// `None` if the header has no unexplained change of either.
    pub fn with_adopted_labels(&self) -> Option<Self> {
        let mut study = None;
        if let Some(UnexplainedChange { limit, change }) =
            self.last_unexplained_change(Label::Units)
        {
            study.get_or_insert_with(|| self.clone()).keep_label(
                Label::Units,
                &change.from,
                limit.is_row_in_record(),
            );
        }
        if let Some(limit) = self.adopted_limits().next_back()
            && let Some((level, _)) = limit.unexplained_level_change()
        {
            study.get_or_insert_with(|| self.clone()).keep_label(
                Label::Level,
                &level.to_string(),
                limit.is_row_in_record(),
            );
        }
        study
    }

    /// Returns a copy of the study with an event for each unexplained change that needs no
    /// question, so that the next change or adoption does not hide it.
    pub(crate) fn with_implied_events(&self, of_level: bool) -> Self {
        let mut study = self.clone();
        study.keep_implied_source();
        if let Some(UnexplainedChange { limit, change }) =
            self.last_unexplained_change(Label::Units)
            && let Some(since) = limit.later_units_known_from()
        {
            study.record_event(since, &EventKind::Changed(change));
        }
        let limit = self.determined_by(Day::FAR_AHEAD).filter(|_| of_level);
        if let Some((before, since)) = limit.and_then(|limit| limit.unexplained_level_change()) {
            let change = HeaderChange {
                label: Label::Level,
                from: before.to_string(),
                to: self.get(&field::SPIKE).into(),
            };
            study.record_event(since, &EventKind::Changed(change));
        }
        study
    }

    /// Finds an unexplained change that leaves some result's meaning in doubt. A new level needs no
    /// question: it restarts the study, and a spike that names no level is asked about at its row.
    pub fn open_change(&self) -> Option<HeaderChange> {
        let is_qc = |row: &Measurement| row.kind != Kind::Sample;
        let units = self
            .last_unexplained_change(Label::Units)
            .filter(|found| found.limit.later_units_known_from().is_none());
        let instrument = || {
            let found = self.last_unexplained_change(Label::Instrument);
            found.filter(|_| self.results_without(Column::Instrument).any(is_qc))
        };
        units
            .or_else(|| self.last_unexplained_change(Label::Method))
            .or_else(instrument)
            .map(|found| found.change)
    }
}
