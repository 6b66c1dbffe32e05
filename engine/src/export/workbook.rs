//! A study as .xlsx, with the evaluation's formulas live and their results stored.

use std::collections::HashMap;

use rust_decimal::Decimal;
use rust_xlsxwriter::{Format, FormatAlign, Formula, Workbook, Worksheet, XlsxError};

use super::layout::{self, LayoutCell};
use crate::evaluation::{Check, Evaluation, Figure, Standing, Status};
use crate::procedures::{Procedure, replicates};
use crate::stats::number::{decimal, magnitude, scaled};
use crate::study::reading::{Comma, read_number};
use crate::study::{Column, Kind, Measurement, Study, field, units};

/// Excel's own limits on a formula and a cell.
const LONGEST_FORMULA: usize = 8000;
const MOST_ARGUMENTS: usize = 250;
const LONGEST_TEXT: usize = 32_000;
/// Excel's limit on a sheet's name, less the room for a number that keeps the names apart.
const LONGEST_NAME: usize = 26;
/// A column that formulas read in place of the results as they were typed.
struct HelperColumn {
    index: u16,
    letter: char,
}

/// This column, right of all the study's own, holds results with non-detects as zero, where a
/// formula needs that.
const ZEROED: HelperColumn = HelperColumn {
    index: 17,
    letter: 'R',
};
/// This column holds results in the study's units, where some were entered in others.
const CONVERTED: HelperColumn = HelperColumn {
    index: 18,
    letter: 'S',
};

struct Writer<'a> {
    study: &'a Study,
    evaluation: &'a Evaluation,
    comma: Comma,
    /// The row, from 1, of each figure and numerical field. All are in column B.
    named: HashMap<&'a str, usize>,
    /// The row of each measurement.
    results: Vec<usize>,
    /// The column that formulas take the results from.
    values: char,
}

/// The power of ten that puts a row's result in the study's units.
fn shift(study: &Study, row: &Measurement) -> i32 {
    units::shift_if_needed(row.get(Column::Units), study.get(&field::UNITS)).unwrap_or(0)
}

pub(super) fn workbook_bytes(
    fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>,
) -> Result<Vec<u8>, String> {
    let mut workbook = Workbook::new();
    let written = fill(&mut workbook).and_then(|()| workbook.save_to_buffer());
    written.map_err(|cause| format!("The workbook could not be written: {cause}"))
}

pub fn write(study: &Study, evaluation: &Evaluation) -> Result<Vec<u8>, String> {
    let rows = layout::rows(study, evaluation);
    workbook_bytes(|workbook| add_sheet(workbook, "MDL", study, evaluation, &rows))
}

pub(super) fn add_sheet(
    workbook: &mut Workbook,
    name: &str,
    study: &Study,
    evaluation: &Evaluation,
    rows: &[Vec<LayoutCell<'_>>],
) -> Result<(), XlsxError> {
    let comma = study.comma();
    let is_mixed = study.measurements.iter().any(|row| shift(study, row) != 0);
    let mut writer = Writer {
        values: if is_mixed { CONVERTED.letter } else { 'B' },
        study,
        evaluation,
        comma,
        named: HashMap::new(),
        results: vec![0; study.measurements.len()],
    };
    for (place, row) in rows.iter().enumerate() {
        match row.get(1) {
            Some(LayoutCell::Figure(figure)) => _ = writer.named.insert(&figure.key, place + 1),
            Some(LayoutCell::Field(key, text)) if writer.field_number(key, text).is_some() => {
                _ = writer.named.entry(key).or_insert(place + 1);
            }
            Some(LayoutCell::Result(index)) => writer.results[*index] = place + 1,
            _ => {}
        }
    }
    writer.sheet(workbook.add_worksheet().set_name(name)?, rows)
}

/// Makes a name such as `3 TSS record of 2026-01-05`, with no character that Excel refuses.
pub(super) fn sheet_name(number: usize, title: &str) -> String {
    let is_kept = |letter: &char| {
        letter.len_utf16() == 1 && (letter.is_alphanumeric() || " -+,".contains(*letter))
    };
    let name: String = title.chars().filter(is_kept).take(LONGEST_NAME).collect();
    format!("{number} {}", name.trim())
}

pub(super) fn cut_to_fit(text: &str) -> String {
    text.chars().take(LONGEST_TEXT).collect()
}

pub(super) fn left_aligned() -> Format {
    Format::new().set_align(FormatAlign::Left)
}

/// Shows at least the decimal places that `text` has, and any more that are typed in later.
fn entry_format(text: &str) -> Format {
    places(text).map_or_else(left_aligned, |zeros| {
        left_aligned().set_num_format(format!("0.{zeros}##########"))
    })
}

/// Shows the digits that `text` has. A changed result may make it so small that those places would
/// round it, and then it is shown in full.
fn figure_format(text: &str, value: f64) -> Format {
    let least = decimal(value)
        .filter(|value| *value > Decimal::ZERO)
        .and_then(|value| scaled(1, magnitude(value)));
    match places(text).zip(least) {
        Some((zeros, least)) => {
            left_aligned().set_num_format(format!("[>={least}]0.{zeros};General"))
        }
        None => left_aligned(),
    }
}

fn places(text: &str) -> Option<String> {
    let (_, places) = text.split_once('.')?;
    places
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| "0".repeat(places.len()))
}

impl Writer<'_> {
    fn number(&self, text: &str) -> Option<Decimal> {
        read_number(text, self.study.get(&field::UNITS), self.comma).ok()?
    }

    /// Reads a result in the row's own units.
    fn result(&self, index: usize) -> Option<Decimal> {
        let row = &self.study.measurements[index];
        let units = match row.get(Column::Units) {
            "" => self.study.get(&field::UNITS),
            own => own,
        };
        read_number(row.get(Column::Result), units, self.comma).ok()?
    }

    /// Writes the converted and zeroed cells, which formulas read in place of a result that is
    /// used.
    fn write_helper_cells(
        &self,
        sheet: &mut Worksheet,
        row: u32,
        index: usize,
        value: Option<Decimal>,
        zeroed: bool,
    ) -> Result<(), XlsxError> {
        let shift = shift(self.study, &self.study.measurements[index]);
        let value = value.and_then(|value| units::shifted(value, shift));
        let formula =
            |text: String| Formula::new(text).set_result(value.unwrap_or_default().to_string());
        if self.values == CONVERTED.letter && value.is_some() {
            sheet.write_formula(
                row,
                CONVERTED.index,
                formula(format!("B{}*10^({shift})", row + 1)),
            )?;
        }
        if zeroed {
            sheet.write_formula(
                row,
                ZEROED.index,
                formula(format!("N({}{})", self.values, row + 1)),
            )?;
        }
        Ok(())
    }

    /// Only a numerical field is written as a number, since a method called 200.9 is still a name.
    fn field_number(&self, key: &str, text: &str) -> Option<Decimal> {
        let numerical = |field: &&field::Field| {
            field.key == key
                && matches!(
                    field.input,
                    field::Input::Number | field::Input::Concentration
                )
        };
        crate::procedures::all_fields()
            .find(numerical)
            .and_then(|_| self.number(text))
    }

    fn sheet(&self, sheet: &mut Worksheet, rows: &[Vec<LayoutCell<'_>>]) -> Result<(), XlsxError> {
        sheet
            .set_column_width(0, 38)?
            .set_column_width(1, 18)?
            .set_column_range_width(2, 12, 22)?
            .set_landscape()
            .set_print_fit_to_pages(1, 0);
        let zeroed = self
            .evaluation
            .figures
            .iter()
            .any(|figure| figure.formula.contains("-or-zero}"));
        if self.values == CONVERTED.letter {
            let heading = format!("Results in {}", self.study.get(&field::UNITS));
            sheet.write_string(0, CONVERTED.index, heading)?;
        }
        for (row, cells) in (0..).zip(rows) {
            for (column, cell) in (0..).zip(cells) {
                let text = |sheet: &mut Worksheet, text: &str, format: &Format| {
                    let text = cut_to_fit(text);
                    if text.is_empty() {
                        Ok(())
                    } else {
                        sheet
                            .write_string_with_format(row, column, text, format)
                            .map(drop)
                    }
                };
                let number = |sheet: &mut Worksheet, value: Decimal| {
                    sheet
                        .write_number_with_format(
                            row,
                            column,
                            value.as_f64(),
                            &entry_format(&value.to_string()),
                        )
                        .map(drop)
                };
                match cell {
                    LayoutCell::Text(words) => text(sheet, words, &Format::new())?,
                    LayoutCell::Heading(words) => text(sheet, words, &Format::new().set_bold())?,
                    LayoutCell::Field(key, typed) => match self.field_number(key, typed) {
                        Some(value) => number(sheet, value)?,
                        None => text(sheet, typed, &Format::new())?,
                    },
                    // What is not used is written as text, which AVERAGE and STDEV pass over.
                    LayoutCell::Result(index) => {
                        let (typed, standing) = (
                            self.study.measurements[*index].typed(Column::Result),
                            self.evaluation.rows[*index].standing,
                        );
                        let value = self.result(*index).filter(|_| standing.is_used());
                        match value {
                            Some(value) => number(sheet, value)?,
                            None if matches!(standing, Standing::Excluded | Standing::LeftOut) => {
                                text(sheet, typed, &Format::new().set_font_strikethrough())?;
                            }
                            None => text(sheet, typed, &Format::new())?,
                        }
                        if standing.is_used() {
                            self.write_helper_cells(sheet, row, *index, value, zeroed)?;
                        }
                    }
                    LayoutCell::Figure(figure) => self.figure(sheet, row, figure)?,
                    LayoutCell::Check(check) => self.check(sheet, row, check)?,
                }
            }
        }
        Ok(())
    }

    fn figure(&self, sheet: &mut Worksheet, row: u32, figure: &Figure) -> Result<(), XlsxError> {
        let format = figure_format(&figure.text, figure.value);
        let format = if figure.headline {
            format.set_bold()
        } else {
            format
        };
        match self.expand(&figure.formula) {
            Some(formula) => sheet.write_formula_with_format(
                row,
                1,
                Formula::new(formula).set_result(figure.value.to_string()),
                &format,
            ),
            None => sheet.write_number_with_format(row, 1, figure.value, &format),
        }
        .map(drop)
    }

    fn check(&self, sheet: &mut Worksheet, row: u32, check: &Check) -> Result<(), XlsxError> {
        match self
            .expand(&check.formula)
            .filter(|_| check.status != Status::NotRun)
        {
            Some(formula) => sheet.write_formula(
                row,
                1,
                Formula::new(formula).set_result(check.status.word()),
            ),
            None => sheet.write_string(row, 1, check.status.word()),
        }
        .map(drop)
    }

    /// Replaces each `{name}` in a formula with its cells. Returns `None` if there is no formula,
    /// or it names something that is not on the sheet.
    fn expand(&self, formula: &str) -> Option<String> {
        let mut pieces = formula.split('{');
        let mut expanded = pieces.next()?.to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once('}')?;
            expanded = expanded + &self.reference(name)? + rest;
        }
        (1..LONGEST_FORMULA)
            .contains(&expanded.len())
            .then_some(expanded)
    }

    fn reference(&self, name: &str) -> Option<String> {
        if let Some(row) = self.named.get(name) {
            return Some(format!("B{row}"));
        }
        if let Some(indexes) = name.strip_prefix("rows ") {
            let mut rows: Vec<usize> = indexes
                .split(' ')
                .map(|index| self.results.get(index.parse::<usize>().ok()?).copied())
                .collect::<Option<_>>()?;
            rows.sort_unstable();
            let runs: Vec<_> = rows
                .chunk_by(|a, b| a + 1 == *b)
                .map(|run| format!("{0}{1}:{0}{2}", self.values, run[0], run[run.len() - 1]))
                .collect();
            return (runs.len() <= MOST_ARGUMENTS).then(|| runs.join(","));
        }
        let (kinds, column) = name
            .strip_suffix("-or-zero")
            .map_or((name, self.values), |kinds| (kinds, ZEROED.letter));
        let kind = Kind::named(kinds.strip_suffix('s')?)?;
        let mut rows = self
            .study
            .of_kind(kind)
            .map(|(index, _)| self.results[index]);
        let first = rows.next()?;
        // Appendix C has eight rows, and one filled in later must count.
        let least = if kind == Kind::Spike && Procedure::of(self.study) == &replicates::PROCEDURE {
            first + 7
        } else {
            first
        };
        Some(format!(
            "{column}{first}:{column}{}",
            rows.next_back().unwrap_or(first).max(least)
        ))
    }
}
