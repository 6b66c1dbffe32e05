//! Reads a study for a procedure's rules, and notes what became of each box and row.

mod fields;
mod queries;
mod row_parser;
mod rows;
mod words;

use std::sync::Arc;

use rust_decimal::Decimal;

use super::form::Form;
use super::problem::Problem;
use super::remark::RowRemark;
use crate::Day;
use crate::evaluation::Standing;
use crate::study::COMMA;
use crate::study::DATE_ORDER;
use crate::study::dates::Clash;
use crate::study::reading::Comma;
use crate::study::{Column, Field, Measurement, Study, field};

/// How long a limit lasts where the form does not ask.
const USUAL_VALID_MONTHS: i32 = 12;

pub(crate) struct StudyReader<'a> {
    form: &'static Form,
    pub(crate) study: &'a Study,
    /// The method's other analytes.
    pub(crate) peers: &'a [&'a Study],
    /// The evaluation date: today, unless the user pinned another.
    pub(crate) as_of: Day,
    pub(crate) today: Day,
    /// While a limit is being adopted, rules that only advise between verifications are enforced.
    pub(crate) is_adopting: bool,
    /// A row from before this day is left out even if it cannot be read.
    pub(crate) earliest: Option<Day>,
    pub(crate) units: &'a str,
    pub(crate) comma: Comma,
    /// How long the limit would last if it were adopted.
    pub(crate) valid_months: i32,
    /// There is one outcome for each of the study's measurements.
    pub(crate) rows: Vec<RowOutcome>,
    /// The problems are in the order that they were found.
    pub(crate) problems: Vec<Problem>,
    /// Empty boxes that the procedure cannot do without.
    pub(crate) missing: Vec<&'static Field>,
    /// The first result whose comma could be read two ways.
    ambiguous_comma: Option<&'a str>,
}

/// What became of one measurement.
#[derive(Clone, Copy, Default)]
pub(crate) struct RowOutcome {
    pub(crate) standing: Standing,
    pub(crate) remark: Option<RowRemark>,
    recovery: Option<f64>,
    /// Its row number in its grid.
    position: usize,
    value: Option<Decimal>,
    /// The row's own spike level.
    level: Option<Decimal>,
    /// What a spike would read if all of it were recovered.
    expected: Option<f64>,
}

impl<'a> StudyReader<'a> {
    pub(crate) fn new(
        form: &'static Form,
        study: &'a Study,
        today: Day,
        peers: &'a [&'a Study],
    ) -> Self {
        let rows = study
            .measurements
            .iter()
            .filter(|row| form.grid(row.kind).is_some());
        // The results need to be searched for their decimal mark only if one has a comma.
        let has_comma = study
            .measurements
            .iter()
            .any(|row| row.parsed_row().has_comma);
        let results = rows
            .take_while(|_| has_comma)
            .map(|row| row.typed(Column::Result));
        let mut reader = Self {
            form,
            study,
            peers,
            as_of: today,
            today,
            is_adopting: false,
            earliest: None,
            units: study.get(&field::UNITS),
            comma: study
                .chosen(&COMMA)
                .unwrap_or_else(|| Comma::of_column(results)),
            valid_months: USUAL_VALID_MONTHS,
            rows: vec![RowOutcome::default(); study.measurements.len()],
            problems: vec![],
            missing: vec![],
            ambiguous_comma: None,
        };
        reader.as_of = reader.date(&field::EVALUATED).unwrap_or(today);
        reader
    }

    /// Whether a date may be misread until the user says which of day and month comes first.
    pub(crate) fn is_date_order_open(&self) -> bool {
        self.study.chosen(&DATE_ORDER).is_none() && self.date_clash().is_some()
    }

    fn date_clash(&self) -> Option<Clash<'a>> {
        let dates = |row: &'a Arc<Measurement>| row.dates();
        let rows = || self.study.measurements.iter();
        let in_use = rows().filter(|row| self.form.grid(row.kind).is_some());
        let unusual = rows().filter(|row| row.parsed_row().has_unusual_date);
        Clash::find(unusual.flat_map(dates), in_use.flat_map(dates))
    }

    /// A reader for each of the method's other analytes, taken alone.
    pub(crate) fn peers(&self) -> impl ExactSizeIterator<Item = Self> + use<'a> {
        let (form, as_of) = (self.form, self.as_of);
        self.peers
            .iter()
            .map(move |peer| Self::new(form, peer, as_of, &[]))
    }
}
