//! Which incoming rows a study has already, however each was spelled and whatever was filled in on one side only.

use std::collections::{HashMap, HashSet, VecDeque};

use compact_str::{CompactString, ToCompactString};

use super::gains::Gains;
use mdl_engine::Day;
use mdl_engine::study::event::Event;
use mdl_engine::study::label::Label;
use mdl_engine::study::reading::{Comma, Reading, read_in};
use mdl_engine::study::{Column, Kind, Measurement, Study, field};

pub(super) struct Overlap {
    /// There is one flag for each incoming row.
    pub(super) is_new: Vec<bool>,
    pub(super) gains: Gains,
    pub(super) warnings: OverlapWarnings,
}

/// What the user should check.
#[derive(Clone, Copy)]
pub(super) struct OverlapWarnings {
    /// Some rows have no date or ID, and are taken as known by their values alone.
    pub(super) is_by_value_alone: bool,
    /// This counts the new rows that have a known row's ID and date.
    pub(super) changed: usize,
    /// This counts the known rows that the file excludes and the study uses.
    pub(super) excluded: usize,
}

struct ComparableRow<'a> {
    row: &'a Measurement,
    /// This is the row's place in its study.
    place: usize,
    /// Two rows match only if their keys are equal.
    key: RowKey,
    /// Two rows match only if each detail that both have is equal.
    details: [CompactString; 7],
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct RowKey {
    kind: Kind,
    result: CompactString,
    day: Option<Day>,
}

impl<'a> ComparableRow<'a> {
    fn new(study: &'a Study, place: usize) -> Self {
        let row = &study.measurements[place];
        let units = study.get(&field::UNITS);
        let number = |text: &str, own_units| match read_in(text, own_units, units, Comma::Open) {
            Ok(Reading::Number(value)) => value.normalize().to_compact_string(),
            Ok(Reading::NonDetect(_)) => "ND".into(),
            _ => text.into(),
        };
        let or_header = |column, field| {
            Some(row.get(column))
                .filter(|text| !text.is_empty())
                .unwrap_or(study.get(field))
        };
        let level = match row.get(Column::Level) {
            "" if row.kind == Kind::Spike => number(study.get(&field::SPIKE), units),
            own => number(own, row.get(Column::Units)),
        };
        let name = |text: &str| CompactString::from(text).to_lowercase();
        let [batch, id, round] =
            [Column::Batch, Column::SampleId, Column::Round].map(|column| name(row.get(column)));
        let key = RowKey {
            kind: row.kind,
            result: number(row.get(Column::Result), row.get(Column::Units)),
            day: study.day_of(row),
        };
        Self {
            row,
            place,
            key,
            details: [
                batch,
                id,
                round,
                name(row.get(Column::Point)),
                study
                    .read_date(row.get(Column::Collected))
                    .ok()
                    .flatten()
                    .map(|day| day.to_compact_string())
                    .unwrap_or_default(),
                level,
                name(or_header(Column::Instrument, &field::INSTRUMENT)),
            ],
        }
    }

    /// Ignores a level or an instrument that the lab has corrected in the study, since the file
    /// still has the wrong one.
    fn without_mislabels(mut self, study: &Study, events: &[Event<'_>]) -> Self {
        let [.., level, instrument] = &mut self.details;
        for (label, detail) in [(Label::Level, level), (Label::Instrument, instrument)] {
            let mut corrections = events.iter().filter_map(|event| event.correction_of(label));
            if corrections.any(|correction| label.is_same(study, detail, &correction.from)) {
                detail.clear();
            }
        }
        self
    }

    fn agrees(&self, other: &Self) -> bool {
        self.details
            .iter()
            .zip(&other.details)
            .all(|(a, b)| a == b || a.is_empty() || b.is_empty())
    }

    fn has_only_a_value(&self) -> bool {
        self.key.day.is_none() && self.details[..2].iter().all(CompactString::is_empty)
    }
}

impl Overlap {
    /// Each of the study's rows matches at most one incoming row, so equal results are not
    /// collapsed.
    pub(super) fn of(study: &Study, incoming: &Study) -> Self {
        let mut unmatched: HashMap<_, VecDeque<ComparableRow<'_>>> = HashMap::new();
        for known in (0..study.measurements.len())
            .filter(|place| study.measurements[*place].has(Column::Result))
            .map(|place| ComparableRow::new(study, place))
        {
            unmatched
                .entry(known.key.clone())
                .or_default()
                .push_back(known);
        }
        let mut take = |row: &ComparableRow<'_>| {
            let alike = unmatched.get_mut(&row.key)?;
            alike.remove(alike.iter().position(|known| known.agrees(row))?)
        };
        let events = study.events();
        let rows: Vec<_> = (0..incoming.measurements.len())
            .map(|place| ComparableRow::new(incoming, place).without_mislabels(study, &events))
            .map(|row| (take(&row), row))
            .collect();
        let left = || unmatched.values().flatten();

        // Equal values prove nothing unless one list holds all of the other.
        let kinds: HashSet<_> = rows.iter().map(|row| row.1.key.kind).collect();
        let same_list = rows
            .iter()
            .all(|(twin, row)| twin.is_some() || !row.has_only_a_value())
            || !left().any(|known| known.has_only_a_value() && kinds.contains(&known.key.kind));
        let is_new = |(twin, row): &(Option<ComparableRow<'_>>, ComparableRow<'_>)| {
            twin.is_none() || (row.has_only_a_value() && !same_list)
        };

        let named: HashSet<_> = left()
            .filter(|known| !known.details[1].is_empty())
            .map(|known| (&known.details[1], known.key.day))
            .collect();
        let changed = rows
            .iter()
            .filter(|row| is_new(row) && named.contains(&(&row.1.details[1], row.1.key.day)))
            .count();
        let excluded = rows
            .iter()
            .filter(|(twin, row)| {
                row.row.is_excluded() && twin.as_ref().is_some_and(|twin| !twin.row.is_excluded())
            })
            .count();
        let is_by_value_alone = rows
            .iter()
            .any(|row| !is_new(row) && row.1.has_only_a_value());
        let mut gains = Gains::default();
        for (known, twin) in rows.iter().filter(|row| !is_new(row)) {
            if let Some(known) = known {
                gains.note(study, known.place, incoming, twin.row);
            }
        }
        Self {
            is_new: rows.iter().map(is_new).collect(),
            gains,
            warnings: OverlapWarnings {
                is_by_value_alone,
                changed,
                excluded,
            },
        }
    }
}
