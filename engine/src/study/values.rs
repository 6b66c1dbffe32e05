//! The numbers and dates in a study's boxes and rows, read by the study's own conventions.

use rust_decimal::Decimal;

use super::{
    COMMA, Column, DATE_ORDER, Field, Kind, Measurement, Study, dates, field, reading, units,
};
use crate::Day;

impl Study {
    /// Reads the number in a box or a cell. Returns `None` unless it is above zero.
    pub(crate) fn amount(&self, text: &str, units: &str) -> Option<Decimal> {
        if text.is_empty() {
            return None;
        }
        let amount = reading::read_number(text, units, self.comma_in(text)).ok()?;
        amount.filter(|amount| *amount > Decimal::ZERO)
    }

    /// Only a text with a comma needs the rest of the study to be looked through.
    pub(super) fn comma_in(&self, text: &str) -> reading::Comma {
        if text.contains(',') {
            self.comma()
        } else {
            self.chosen(&COMMA).unwrap_or(reading::Comma::Open)
        }
    }

    /// Decides what a comma means in the study's results, unless the user has said.
    pub fn comma(&self) -> reading::Comma {
        let results = self
            .measurements
            .iter()
            .map(|row| row.typed(Column::Result));
        self.chosen(&COMMA)
            .unwrap_or_else(|| reading::Comma::of_column(results))
    }

    /// A row's result, in the study's units.
    pub fn result_of(
        &self,
        row: &Measurement,
        comma: reading::Comma,
    ) -> Result<reading::Reading, reading::Unreadable> {
        row.result(row.get(Column::Units), self.get(&field::UNITS), comma)
    }

    /// Reads a concentration field, in the study's units.
    pub(crate) fn amount_in(&self, field: &Field) -> Option<Decimal> {
        self.amount(self.get(field), self.get(&field::UNITS))
    }

    pub fn units_of<'a>(&'a self, row: &'a Measurement) -> &'a str {
        match row.get(Column::Units) {
            "" => self.get(&field::UNITS),
            own => own,
        }
    }

    /// A row's own spike level, in the study's units.
    pub fn level_of(&self, row: &Measurement) -> Option<Decimal> {
        let own = self.units_of(row);
        units::convert(
            self.amount(row.get(Column::Level), own)?,
            own,
            self.get(&field::UNITS),
        )
    }

    /// Reads a date of one of its rows, in the order that the user has said, if they were asked.
    pub fn read_date(&self, text: &str) -> Result<Option<Day>, dates::NotADate> {
        if text.is_empty() || Day::from_iso(text).is_some() {
            return dates::read(text, dates::DateOrder::MonthFirst);
        }
        match self.chosen(&DATE_ORDER) {
            Some(order) => dates::read(text, order),
            None => dates::read_alone(text),
        }
    }

    /// When a row was analyzed, if that is given and can be read.
    pub fn day_of(&self, row: &Measurement) -> Option<Day> {
        if self.chosen(&DATE_ORDER).is_none() {
            row.parsed_row().day
        } else {
            self.read_date(row.date()).ok()?
        }
    }

    /// The date of the newest spike or blank.
    pub fn newest_date(&self) -> Option<Day> {
        let rows = self.measurements.iter();
        rows.filter(|row| row.kind != Kind::Sample)
            .filter_map(|row| self.day_of(row))
            .max()
    }
}
