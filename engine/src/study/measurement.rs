//! One result, with what is known about it.

use std::fmt;

use compact_str::CompactString;
use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Kind {
    Spike,
    Blank,
    /// A spike that tests a limit and plays no part in calculating it.
    Check,
    /// A real sample, to be reported against the adopted limits.
    Sample,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Spike, Self::Blank, Self::Check, Self::Sample];

    pub fn name(self) -> &'static str {
        ["spike", "blank", "check", "sample"][self as usize]
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|kind| kind.name() == name)
    }
}

/// The names and their order are those of the lab file: add only at the end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Column {
    Result,
    Level,
    Date,
    Batch,
    Instrument,
    Prepared,
    Analyst,
    Round,
    SampleId,
    Units,
    /// `no` when the result failed the method's identification criteria.
    Identified,
    Dilution,
    /// The description of why the user excluded it.
    Excluded,
    /// The key of an exclusion's [`Cause`](super::Cause).
    Cause,
    Comment,
    Point,
    /// When a sample was taken. `Date` is when it was analyzed.
    Collected,
    /// In millions of US gallons a day.
    Flow,
}

const COLUMNS: usize = 18;

impl Column {
    pub const ALL: [Self; COLUMNS] = [
        Self::Result,
        Self::Level,
        Self::Date,
        Self::Batch,
        Self::Instrument,
        Self::Prepared,
        Self::Analyst,
        Self::Round,
        Self::SampleId,
        Self::Units,
        Self::Identified,
        Self::Dilution,
        Self::Excluded,
        Self::Cause,
        Self::Comment,
        Self::Point,
        Self::Collected,
        Self::Flow,
    ];

    pub fn heading(self) -> &'static str {
        [
            "Result",
            "Spike",
            "Date",
            "Batch",
            "Instrument",
            "Prepared",
            "Analyst",
            "Round",
            "Sample ID",
            "Units",
            "Identified",
            "Dilution",
            "Excluded because",
            "Cause",
            "Comment",
            "Sampling point",
            "Collected",
            "Flow",
        ][self as usize]
    }

    pub fn headed(heading: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|column| column.heading() == heading)
    }

    /// Whether even filling it in, where it was empty, changes what the result is.
    pub(crate) fn is_corrected_by_filling(self) -> bool {
        matches!(self, Self::Units | Self::Identified | Self::Excluded)
    }

    pub fn holds_dates(self) -> bool {
        matches!(self, Self::Date | Self::Prepared | Self::Collected)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measurement {
    /// What the journal's entries know the row by. Zero until the lab gives it one.
    pub id: u32,
    pub kind: Kind,
    cells: [CompactString; COLUMNS],
}

impl Measurement {
    pub const fn new(kind: Kind) -> Self {
        Self {
            id: 0,
            kind,
            cells: [const { CompactString::const_new("") }; COLUMNS],
        }
    }

    pub fn typed(&self, column: Column) -> &str {
        &self.cells[column as usize]
    }

    pub fn get(&self, column: Column) -> &str {
        crate::text::trimmed(self.typed(column))
    }

    /// When it was analyzed, or else collected.
    pub(crate) fn date(&self) -> &str {
        match self.get(Column::Date) {
            "" => self.get(Column::Collected),
            date => date,
        }
    }

    pub fn set(&mut self, column: Column, text: &str) {
        self.cells[column as usize] = text.into();
    }

    pub fn with(mut self, column: Column, text: &str) -> Self {
        self.set(column, text);
        self
    }

    pub fn is_empty(&self) -> bool {
        self.cells.iter().all(CompactString::is_empty)
    }

    pub fn is_excluded(&self) -> bool {
        !self.get(Column::Excluded).is_empty()
    }

    pub fn restore(&mut self) {
        self.set(Column::Excluded, "");
        self.set(Column::Cause, "");
    }

    pub(crate) fn columns_unlike(&self, other: &Self) -> impl Iterator<Item = Column> {
        let all = Column::ALL.into_iter();
        all.filter(|column| self.typed(*column) != other.typed(*column))
    }

    pub(super) fn cells(&self) -> &[CompactString] {
        &self.cells
    }
}

/// Stored as `[id, kind, cells...]` without trailing empty cells: half the size of named members.
impl Serialize for Measurement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let used = self
            .cells
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| last + 1);
        let mut row = serializer.serialize_seq(Some(used + 2))?;
        row.serialize_element(&self.id)?;
        row.serialize_element(&self.kind)?;
        for cell in &self.cells[..used] {
            row.serialize_element(cell.as_str())?;
        }
        row.end()
    }
}

impl<'de> Deserialize<'de> for Measurement {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_seq(RowVisitor)
    }
}

struct RowVisitor;

impl<'de> Visitor<'de> for RowVisitor {
    type Value = Measurement;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a measurement: its id, its kind and its cells")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut row: A) -> Result<Measurement, A::Error> {
        let id = row
            .next_element()?
            .ok_or_else(|| de::Error::invalid_length(0, &self))?;
        let kind = row
            .next_element()?
            .ok_or_else(|| de::Error::invalid_length(1, &self))?;
        let mut measurement = Measurement {
            id,
            ..Measurement::new(kind)
        };
        for cell in &mut measurement.cells {
            let Some(text) = row.next_element()? else {
                break;
            };
            *cell = text;
        }
        Ok(measurement)
    }
}
