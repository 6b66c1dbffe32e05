//! What comes of a layout: studies whose results know their cells, and the rows that gave none.

use crate::layout::SkippedRow;
use mdl_engine::study::reading::{Comma, Reading, over_range, read};
use mdl_engine::study::{Column, Kind, Measurement, Study};

#[derive(Default)]
pub(crate) struct Outcome {
    pub(crate) studies: Vec<FoundStudy>,
    /// Each table has a list of its rows that gave no result.
    pub(crate) skipped: Vec<Vec<SkippedRow>>,
    /// The notes tell the user of conversions of units.
    pub(crate) notes: Vec<String>,
}

pub(crate) struct FoundStudy {
    /// The study has only its header so far, and its rows are in `results`.
    pub(crate) study: Study,
    pub(crate) results: Vec<FoundResult>,
    /// This is the current MDL that the file gives, in the study's units.
    pub(crate) existing_mdl: String,
}

/// Where a result is in the file: its table, its column of results, and the place of its row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ResultLocation {
    pub(crate) table: usize,
    pub(crate) source: usize,
    pub(crate) place: usize,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ParsedResult {
    Number(f64),
    NonDetect,
    Unreadable,
}

#[derive(Clone)]
pub(crate) struct FoundResult {
    pub(crate) measurement: Measurement,
    pub(crate) location: ResultLocation,
    pub(crate) value: ParsedResult,
}

impl From<&FoundResult> for ResultLocation {
    fn from(result: &FoundResult) -> Self {
        result.location
    }
}

impl FoundResult {
    pub(super) fn new(measurement: Measurement, location: ResultLocation) -> Self {
        let text = measurement.get(Column::Result);
        let bound = over_range(text).filter(|_| measurement.kind == Kind::Sample);
        let value = match read(bound.unwrap_or(text), "", Comma::Open) {
            _ if !measurement.get(Column::Units).is_empty() => ParsedResult::Unreadable,
            Ok(Reading::Number(value)) => ParsedResult::Number(value.as_f64()),
            Ok(Reading::NonDetect(_)) => ParsedResult::NonDetect,
            _ => ParsedResult::Unreadable,
        };
        Self {
            measurement,
            location,
            value,
        }
    }

    pub(crate) fn get(&self, column: Column) -> &str {
        self.measurement.get(column)
    }

    pub(crate) fn kind(&self) -> Kind {
        self.measurement.kind
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match self.value {
            ParsedResult::Number(number) => Some(number),
            _ => None,
        }
    }

    /// Gives a key that the results of one sample share. An ID with no digit, such as `MB`, is only
    /// a name and gives `None`.
    pub(crate) fn sample(&self) -> Option<(Kind, [&str; 8])> {
        use Column::{Batch, Collected, Date, Instrument, Level, Point, Round, SampleId};
        let parts = [
            SampleId, Date, Batch, Instrument, Level, Round, Point, Collected,
        ];
        let is_id = self.get(SampleId).contains(|c: char| c.is_ascii_digit());
        (is_id && !self.measurement.is_excluded())
            .then(|| (self.kind(), parts.map(|it| self.get(it))))
    }
}

impl FoundStudy {
    pub(super) fn new(study: Study) -> Self {
        Self {
            study,
            results: vec![],
            existing_mdl: String::new(),
        }
    }

    /// Gives the results that are not excluded.
    pub(crate) fn in_use(&self) -> impl Iterator<Item = &FoundResult> + Clone {
        self.results
            .iter()
            .filter(|result| !result.measurement.is_excluded())
    }

    pub(crate) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &FoundResult> + Clone {
        self.in_use().filter(move |result| result.kind() == kind)
    }

    pub(crate) fn numbers(&self, kind: Kind) -> Vec<f64> {
        self.of_kind(kind).filter_map(FoundResult::number).collect()
    }
}
