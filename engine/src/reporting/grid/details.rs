//! What a cell has no room for: each of a day's samples, with its dilution, dates and own limits.

use super::layout::MonthGrid;
use crate::study::reading::qualifier_of;
use crate::study::{Column, Measurement, Study};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct SampleDetails {
    /// This is the id of the sample's row. A sample that is being added has none.
    pub row: Option<u32>,
    /// The result is without its qualifier. A sample with no result is removed.
    pub result: String,
    pub qualifier: String,
    pub dilution: String,
    pub analyzed: String,
    pub mdl: String,
    pub loq: String,
    pub point: String,
}

impl SampleDetails {
    fn of(row: &Measurement) -> Self {
        let typed = row.get(Column::Result);
        let has_number = typed.contains(|letter: char| letter.is_ascii_digit());
        let qualifier = Some(qualifier_of(typed)).filter(|own| has_number && typed.ends_with(own));
        let qualifier = qualifier.unwrap_or_default();
        Self {
            row: Some(row.id),
            result: typed[..typed.len() - qualifier.len()].trim_end().into(),
            qualifier: qualifier.into(),
            dilution: row.get(Column::Dilution).into(),
            analyzed: row.get(Column::Date).into(),
            mdl: row.get(Column::Mdl).into(),
            loq: row.get(Column::Loq).into(),
            point: row.get(Column::Point).into(),
        }
    }

    /// Gives the text of each cell of the sample's row.
    pub(crate) fn cells(&self) -> [(Column, String); 6] {
        [
            (
                Column::Result,
                &format!("{} {}", self.result.trim(), self.qualifier.trim()),
            ),
            (Column::Dilution, &self.dilution),
            (Column::Date, &self.analyzed),
            (Column::Mdl, &self.mdl),
            (Column::Loq, &self.loq),
            (Column::Point, &self.point),
        ]
        .map(|(column, text)| (column, text.trim().to_owned()))
    }
}

impl MonthGrid {
    /// A day with no sample gives one that is ready to be filled in.
    pub fn samples_in(&self, study: &Study, day: usize) -> Vec<SampleDetails> {
        let mut samples: Vec<_> = self
            .rows_in(study, day)
            .into_iter()
            .map(SampleDetails::of)
            .collect();
        if samples.is_empty() {
            samples.push(self.new_sample());
        }
        samples
    }

    pub fn new_sample(&self) -> SampleDetails {
        SampleDetails {
            point: self.point.clone(),
            ..SampleDetails::default()
        }
    }
}
