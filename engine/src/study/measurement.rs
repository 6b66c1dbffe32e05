//! One result, with what is known about it.

use std::fmt;

use compact_str::CompactString;
use serde::de::{self, SeqAccess, Visitor};
use serde::ser::SerializeSeq;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use smallvec::SmallVec;

use super::parsed_row::{ParsedRow, ParsedRowCache};
use super::reading::{self, Comma, Reading, Unreadable};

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
    /// This holds `no` when the result failed the method's identification criteria.
    Identified,
    Dilution,
    /// The description of why the user excluded it.
    Excluded,
    /// The key of an exclusion's cause.
    Cause,
    Comment,
    Point,
    /// When a sample was taken. `Date` is when it was analyzed.
    Collected,
    /// The flow is in millions of US gallons a day.
    Flow,
    /// The result as it stood when the user confirmed it. Any other result is not confirmed.
    Confirmed,
    /// The user's note on why a queried result is right.
    ConfirmedBecause,
    /// A sample's own MDL, in the row's units and with any dilution included.
    Mdl,
    /// A sample's own LOQ or reporting limit, in the same way.
    Loq,
    /// The lot of the stock standard that a spike was made from.
    Lot,
}

const COLUMNS: usize = 23;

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
        Self::Confirmed,
        Self::ConfirmedBecause,
        Self::Mdl,
        Self::Loq,
        Self::Lot,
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
            "Confirmed result",
            "Confirmed because",
            "MDL",
            "LOQ",
            "Stock lot",
        ][self as usize]
    }

    /// The heading as it is written in the middle of a sentence.
    pub fn noun(self) -> String {
        match self {
            Self::Mdl | Self::Loq => self.heading().into(),
            _ => self.heading().to_lowercase(),
        }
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

    fn bit(self) -> u32 {
        1 << self as u32
    }

    fn in_bits(mut bits: u32) -> impl Iterator<Item = Self> {
        std::iter::from_fn(move || {
            let column = *Self::ALL.get(bits.trailing_zeros() as usize)?;
            bits ^= column.bit();
            Some(column)
        })
    }

    pub fn holds_dates(self) -> bool {
        matches!(self, Self::Date | Self::Prepared | Self::Collected)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Measurement {
    /// The journal's entries refer to the row by this id. It is zero until the lab assigns one.
    pub id: u32,
    pub kind: Kind,
    /// A bit for each column that holds something. Few do, and only those take room in `cells`.
    filled: u32,
    /// Up to five cells are stored inline, so that reading a typical row follows no pointer.
    cells: SmallVec<[CompactString; 5]>,
    parsed_row: ParsedRowCache,
}

impl Measurement {
    pub fn new(kind: Kind) -> Self {
        Self {
            id: 0,
            kind,
            filled: 0,
            cells: SmallVec::new(),
            parsed_row: ParsedRowCache::default(),
        }
    }

    pub fn has(&self, column: Column) -> bool {
        self.filled & column.bit() != 0
    }

    /// Where the column's text is in `cells`, or would go.
    fn place(&self, column: Column) -> usize {
        (self.filled & (column.bit() - 1)).count_ones() as usize
    }

    pub fn typed(&self, column: Column) -> &str {
        if self.has(column) {
            &self.cells[self.place(column)]
        } else {
            ""
        }
    }

    pub fn get(&self, column: Column) -> &str {
        if self.has(column) {
            self.cells[self.place(column)].trim()
        } else {
            ""
        }
    }

    /// Whether the result has its own MDL or LOQ, as another lab's does.
    pub fn has_own_limits(&self) -> bool {
        self.has(Column::Mdl) || self.has(Column::Loq)
    }

    /// Returns the date of analysis, or the date of collection if there is none.
    pub fn date(&self) -> &str {
        match self.get(Column::Date) {
            "" => self.get(Column::Collected),
            date => date,
        }
    }

    pub(crate) fn dates(&self) -> [&str; 3] {
        [
            self.get(Column::Date),
            self.get(Column::Prepared),
            self.get(Column::Collected),
        ]
    }

    pub(crate) fn parsed_row(&self) -> &ParsedRow {
        self.parsed_row
            .0
            .get_or_init(|| ParsedRow::of(self.get(Column::Result), self.date(), self.dates()))
    }

    /// Reads the result and converts it to the study's `units`. `own` holds the row's own units, if
    /// it has any.
    pub(crate) fn result(
        &self,
        own: &str,
        units: &str,
        comma: Comma,
    ) -> Result<Reading, Unreadable> {
        match self.parsed_row().result(comma) {
            Some(reading) if own.is_empty() || own == units => Ok(reading),
            _ => reading::read_in(self.get(Column::Result), own, units, comma),
        }
    }

    pub fn set(&mut self, column: Column, text: &str) {
        self.parsed_row = ParsedRowCache::default();
        let place = self.place(column);
        match (self.has(column), text.is_empty()) {
            (true, false) => return self.cells[place] = text.into(),
            (false, true) => return,
            (true, true) => _ = self.cells.remove(place),
            (false, false) if place == self.cells.len() => self.cells.push(text.into()),
            (false, false) => self.cells.insert(place, text.into()),
        }
        self.filled ^= column.bit();
    }

    pub fn with(mut self, column: Column, text: &str) -> Self {
        self.set(column, text);
        self
    }

    /// The columns in which any of these rows holds something.
    pub(crate) fn columns_filled<'a>(rows: impl Iterator<Item = &'a Self>) -> Vec<Column> {
        Column::in_bits(rows.fold(0, |filled, row| filled | row.filled)).collect()
    }

    pub fn is_empty(&self) -> bool {
        self.filled == 0
    }

    pub fn is_excluded(&self) -> bool {
        self.has(Column::Excluded) && !self.get(Column::Excluded).is_empty()
    }

    pub fn restore(&mut self) {
        self.set(Column::Excluded, "");
        self.set(Column::Cause, "");
    }

    /// The user's note, if they have confirmed the very result that the row now holds.
    pub fn confirmation(&self) -> Option<&str> {
        let note = self.get(Column::ConfirmedBecause);
        (!note.is_empty() && self.get(Column::Confirmed) == self.get(Column::Result))
            .then_some(note)
    }

    pub(crate) fn columns_unlike<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = Column> {
        self.cells_unlike(other).map(|(column, _)| column)
    }

    /// Yields this row's text for each column in which `other` differs.
    pub(crate) fn cells_unlike<'a>(
        &'a self,
        other: &'a Self,
    ) -> impl Iterator<Item = (Column, &'a str)> {
        let (mut own, mut theirs) = (self.cells.iter(), other.cells.iter());
        Column::in_bits(self.filled | other.filled).filter_map(move |column| {
            let text = if self.has(column) { own.next() } else { None };
            let before = if other.has(column) {
                theirs.next()
            } else {
                None
            };
            (text != before).then(|| (column, text.map_or("", CompactString::as_str)))
        })
    }

    pub(super) fn cells(&self) -> (u32, &[CompactString]) {
        (self.filled, &self.cells)
    }
}

/// A row is stored as `[id, kind, cells...]` without trailing empty cells, which is half the size
/// of named members.
impl Serialize for Measurement {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let used = (u32::BITS - self.filled.leading_zeros()) as usize;
        let mut row = serializer.serialize_seq(Some(used + 2))?;
        row.serialize_element(&self.id)?;
        row.serialize_element(&self.kind)?;
        for column in &Column::ALL[..used] {
            row.serialize_element(self.typed(*column))?;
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
        for column in Column::ALL {
            let Some(text) = row.next_element::<CompactString>()? else {
                break;
            };
            measurement.set(column, &text);
        }
        Ok(measurement)
    }
}
