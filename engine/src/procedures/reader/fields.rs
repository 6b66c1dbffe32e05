//! Reading the header and the settings.

use rust_decimal::Decimal;

use super::StudyReader;
use crate::Day;
use crate::procedures::problem::{FieldProblem, Problem};
use crate::study::field::{self, Input};
use crate::study::reading::read_number;
use crate::study::{Choice, Field, dates};

const MOST_VALID_MONTHS: i32 = 120;

impl<'a> StudyReader<'a> {
    /// A field's text. One that is not on the form, or does not apply, has its default.
    pub(crate) fn get(&self, field: &Field) -> &'a str {
        if self.form.has(field) && (self.form.applies)(self.study, field) {
            self.study.get(field)
        } else {
            field.default
        }
    }

    /// Text that is none of the options is reported by [`Self::check_settings`].
    pub(crate) fn chosen<T: Copy>(&self, choice: &Choice<T>) -> T {
        choice
            .parse(self.get(choice))
            .unwrap_or(choice.default_value())
    }

    pub(crate) fn is_on(&self, field: &Field) -> bool {
        self.get(field) == field::YES
    }

    /// Only a field's first problem is kept.
    pub(crate) fn reject(&mut self, field: &'static Field, cause: impl Into<FieldProblem>) {
        let known = |problem: &Problem| matches!(problem, Problem::Field(other, _) if other.key == field.key);
        if !self.problems.iter().any(known) {
            self.problems.push(Problem::Field(field, cause.into()));
        }
    }

    fn decimal(&mut self, field: &'static Field) -> Option<Decimal> {
        let read = match field.input {
            Input::Concentration => read_number(self.get(field), self.units, self.comma),
            _ => read_number(self.get(field).trim_end_matches('%'), "", self.comma),
        };
        read.map_err(|cause| self.reject(field, cause)).ok()?
    }

    pub(crate) fn number(&mut self, field: &'static Field) -> Option<f64> {
        self.decimal(field).map(|value| value.as_f64())
    }

    /// A number that must be above zero, with its digits as typed.
    pub(crate) fn positive_decimal(&mut self, field: &'static Field) -> Option<Decimal> {
        let value = self.decimal(field)?;
        if value <= Decimal::ZERO {
            self.reject(field, FieldProblem::NotPositive);
            return None;
        }
        Some(value)
    }

    pub(crate) fn positive(&mut self, field: &'static Field) -> Option<f64> {
        self.positive_decimal(field).map(|value| value.as_f64())
    }

    /// A positive number that the procedure cannot do without.
    pub(crate) fn needed(&mut self, field: &'static Field) -> Option<f64> {
        if self.get(field).is_empty() {
            self.missing.push(field);
        }
        self.positive(field)
    }

    pub(crate) fn date(&mut self, field: &'static Field) -> Option<Day> {
        dates::read_alone(self.get(field))
            .map_err(|cause| self.reject(field, cause))
            .ok()?
    }

    /// Checks the settings of any form, whether or not its rules came to read the field.
    pub(crate) fn check_settings(&mut self) {
        if self.form.has(&field::VALID_MONTHS) {
            let most = MOST_VALID_MONTHS;
            match self.positive(&field::VALID_MONTHS) {
                Some(months) if months.fract() == 0.0 && months <= most.into() => {
                    self.valid_months = months as i32;
                }
                _ => self.reject(&field::VALID_MONTHS, FieldProblem::NotACount { most }),
            }
        }
        for field in self.form.fields() {
            self.check_is_readable(field);
        }
    }

    /// A box is printed on the record even if no figure rests on it, so it too must be readable.
    fn check_is_readable(&mut self, field: &'static Field) {
        match field.input {
            Input::Date => _ = self.date(field),
            Input::Concentration if field == &field::SPIKE => _ = self.positive(field),
            Input::Concentration | Input::Number => _ = self.decimal(field),
            Input::Choice(options) => {
                let chosen = self.get(field);
                if options.iter().all(|option| option.stored != chosen) {
                    self.reject(field, FieldProblem::NotAChoice);
                }
            }
            Input::Text | Input::Tick | Input::Ratio => {}
        }
    }
}
