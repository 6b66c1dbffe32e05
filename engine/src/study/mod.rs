//! What the user entered, kept as typed, and the readers that make sense of it.

mod choice;
pub mod dates;
pub mod earlier_mdl;
pub mod event;
mod exclusion;
pub mod field;
mod fields;
mod fill;
mod former_wording;
pub mod label;
mod measurement;
mod next_row;
mod parsed_row;
pub mod paste;
pub(crate) mod purpose;
pub mod reading;
mod results_summary;
pub mod set_limit;
pub mod short_date;
pub mod source_period;
pub mod stock;
pub mod stored_event;
pub mod test;
pub mod unexplained_change;
pub mod units;
mod unsettled;
mod values;

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

pub use choice::Choice;
pub(crate) use choice::choice;
pub use dates::DATE_ORDER;
pub use exclusion::ExclusionCause;
pub use field::Field;
pub use fields::Fields;
pub use measurement::{Column, Kind, Measurement};
pub use purpose::Purpose;
pub use reading::COMMA;
pub use unsettled::Unsettled;

use crate::Day;
use crate::ProcedureId;
use crate::evaluation::{AnswerTarget, Evaluation};

/// This is the id of the one record that belongs to the whole lab. Its fields are the lab's
/// settings, and it is none of the lab's studies.
pub const LAB_RECORD: &str = "(lab)";

/// One test's header, settings, measurements and adopted limits.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Study {
    pub id: String,
    pub procedure: ProcedureId,
    /// The header and every procedure's settings, so that changing procedure loses nothing.
    pub fields: Fields,
    /// The rows are shared with the journal's entries and with the adopted records.
    pub measurements: Vec<Arc<Measurement>>,
    /// The oldest adopted limit is first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub adopted: Vec<Arc<Adopted>>,
    #[serde(default, skip_serializing_if = "BTreeSet::is_empty")]
    pub unsettled: BTreeSet<Unsettled>,
}

/// A limit put in force. Nothing in it is ever calculated again.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Adopted {
    pub effective: Day,
    pub expires: Day,
    /// The day that it was really adopted. The first release did not store it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub made: Option<Day>,
    pub by: String,
    pub version: String,
    pub study: Study,
    pub evaluation: Evaluation,
}

impl Adopted {
    /// The day that it was worked out for, even if it took effect later.
    pub(crate) fn worked_out(&self) -> Day {
        self.made
            .map_or(self.effective, |made| made.min(self.effective))
    }

    /// Whether the record has an outcome for each of its results.
    pub(crate) fn is_whole(&self) -> bool {
        self.evaluation.rows.len() == self.study.measurements.len()
    }

    pub(crate) fn used(&self) -> impl Iterator<Item = &Measurement> {
        let rows = self.study.measurements.iter().zip(&self.evaluation.rows);
        rows.filter(|(_, outcome)| outcome.standing.is_used())
            .map(|(row, _)| &**row)
    }
}

impl Study {
    /// The empty sheet that every study begins as.
    pub(crate) fn blank() -> Self {
        Self::new(ProcedureId::Replicates)
    }

    pub(crate) fn is_blank(&self) -> bool {
        self.fields.is_empty()
            && self.measurements.iter().all(|row| row.is_empty())
            && self.procedure == Self::blank().procedure
    }

    /// Compares adopted records by pointer, which is much faster than `==` reading them through.
    pub fn shallow_eq(&self, other: &Self) -> bool {
        self.adopted
            .iter()
            .map(Arc::as_ptr)
            .eq(other.adopted.iter().map(Arc::as_ptr))
            && (&self.procedure, &self.fields, &self.unsettled)
                == (&other.procedure, &other.fields, &other.unsettled)
            && self.measurements == other.measurements
    }

    pub(crate) fn rows_by_id(&self) -> HashMap<u32, &Measurement> {
        self.measurements
            .iter()
            .map(|row| (row.id, &**row))
            .collect()
    }

    /// A limit that is in doubt stays in force, and is flagged wherever it is shown.
    pub fn is_limit_in_doubt(&self) -> bool {
        self.unsettled
            .iter()
            .any(|what| *what != Unsettled::Samples)
    }

    pub fn new(procedure: ProcedureId) -> Self {
        Self {
            procedure,
            ..Self::default()
        }
    }

    /// The text stored under `key`, as typed.
    pub fn typed(&self, key: &str) -> &str {
        self.fields.get(key).map_or("", String::as_str)
    }

    /// The field's text, or its default.
    pub fn get(&self, field: &Field) -> &str {
        match self.typed(field.key).trim() {
            "" => field.default,
            typed => typed,
        }
    }

    /// Text that is none of the options counts as the default here. An evaluation reports it as a problem.
    pub fn chosen<T: Copy>(&self, choice: &Choice<T>) -> T {
        choice
            .parse(self.get(choice))
            .unwrap_or(choice.default_value())
    }

    pub fn choose<T: PartialEq>(&mut self, choice: &Choice<T>, value: &T) {
        self.set(choice.key, choice.stored(value));
    }

    pub fn is_on(&self, field: &Field) -> bool {
        self.get(field) == field::YES
    }

    pub fn set(&mut self, key: &str, text: &str) {
        self.fields.set(key, text);
    }

    pub fn answer_in(&self, place: &AnswerTarget) -> &str {
        match place {
            AnswerTarget::Field(key) => self.typed(key),
            AnswerTarget::CauseOf(id) => {
                let row = self.measurements.iter().find(|row| row.id == *id);
                row.map_or("", |row| row.get(Column::Cause))
            }
        }
    }

    pub fn answer(&mut self, place: &AnswerTarget, text: &str) {
        match place {
            AnswerTarget::Field(key) => self.set(key, text),
            AnswerTarget::CauseOf(id) => {
                if let Some(row) = self.measurements.iter_mut().find(|row| row.id == *id) {
                    Arc::make_mut(row).set(Column::Cause, text);
                }
            }
        }
    }

    pub fn name(&self) -> &str {
        match self.get(&field::ANALYTE) {
            "" if self.id == LAB_RECORD => "The lab's settings",
            "" => "Unnamed study",
            analyte => analyte,
        }
    }

    /// The title includes the method, which tells two tests of one analyte apart.
    pub fn title(&self) -> String {
        match self.get(&field::METHOD) {
            "" => self.name().into(),
            method => format!("{}, {method}", self.name()),
        }
    }

    pub fn push(&mut self, measurement: Measurement) {
        self.measurements.push(Arc::new(measurement));
    }

    /// The measurements of one kind, each with its index among all of them.
    pub fn of_kind(
        &self,
        kind: Kind,
    ) -> impl DoubleEndedIterator<Item = (usize, &Measurement)> + Clone {
        self.measurements
            .iter()
            .map(Arc::as_ref)
            .enumerate()
            .filter(move |(_, row)| row.kind == kind)
    }

    pub fn has(&self, kind: Kind) -> bool {
        self.of_kind(kind).any(|(_, row)| !row.is_empty())
    }

    /// Returns the indexes of the first `count` rows of a kind, and adds empty rows if there are
    /// fewer.
    pub fn reserve_rows(&mut self, kind: Kind, count: usize) -> Vec<usize> {
        for _ in self.of_kind(kind).count()..count {
            self.push(Measurement::new(kind));
        }
        self.of_kind(kind)
            .take(count)
            .map(|(index, _)| index)
            .collect()
    }

    /// The `position`th row of a kind, made if need be.
    pub fn row_mut(&mut self, kind: Kind, position: usize) -> &mut Measurement {
        let index = self.reserve_rows(kind, position + 1)[position];
        Arc::make_mut(&mut self.measurements[index])
    }

    /// Whether the two have the same rows of each kind in the same order, empty rows aside.
    pub fn same_entries(&self, other: &Self) -> bool {
        Kind::ALL
            .into_iter()
            .all(|kind| self.same_rows(other, kind))
    }

    pub fn same_rows(&self, other: &Self, kind: Kind) -> bool {
        let [ours, theirs] = [self, other].map(|study| {
            study
                .of_kind(kind)
                .filter(|(_, row)| !row.is_empty())
                .map(|(_, row)| row.cells())
        });
        ours.eq(theirs)
    }

    /// Writes what the header says into the results that are `wanted` and say nothing themselves, so
    /// that they keep it when the header changes.
    pub(crate) fn fill_empty(
        &mut self,
        column: Column,
        text: &str,
        wanted: impl Fn(&Measurement) -> bool,
    ) {
        let is_empty =
            |row: &Measurement| !row.get(Column::Result).is_empty() && row.get(column).is_empty();
        self.relabel(column, text, &|_, row| {
            !text.is_empty() && is_empty(row) && wanted(row)
        });
    }

    /// Gives the rows that are `wanted` this text. A level is put in each row's own units.
    pub(crate) fn relabel(
        &mut self,
        column: Column,
        text: &str,
        wanted: &dyn Fn(&Self, &Measurement) -> bool,
    ) {
        let study_units = self.get(&field::UNITS).to_owned();
        let level = self
            .amount(text, &study_units)
            .filter(|_| column == Column::Level);
        for index in 0..self.measurements.len() {
            if wanted(self, &self.measurements[index]) {
                let row = Arc::make_mut(&mut self.measurements[index]);
                let own = level
                    .and_then(|level| units::convert(level, &study_units, row.get(Column::Units)));
                match own.filter(|own| Some(*own) != level) {
                    Some(own) => row.set(column, &own.to_string()),
                    None => row.set(column, text),
                }
            }
        }
    }

    /// How many rows of a kind there are, up to the last that holds something.
    pub fn filled_rows(&self, kind: Kind) -> usize {
        self.of_kind(kind).count()
            - self
                .of_kind(kind)
                .rev()
                .take_while(|(_, row)| row.is_empty())
                .count()
    }
}
