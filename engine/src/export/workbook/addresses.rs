//! Where a study's figures, settings and results are on its sheet, and the formulas that name them.

use std::collections::HashMap;

use rust_decimal::Decimal;
use rust_xlsxwriter::utility::column_number_to_name;

use crate::evaluation::{Change, Figure, Holds};
use crate::export::layout::{self, LayoutCell};
use crate::export::xlsx::Cell;
use crate::procedures::{Procedure, all_fields, replicates};
use crate::study::field::{self, Input};
use crate::study::reading::{Comma, read_number};
use crate::study::{Column, Kind, Study, units};

/// This is Excel's limit on a function's arguments.
const MOST_ARGUMENTS: usize = 250;
/// No figure rests on a longer chain of others, so a longer one would be a circle.
const LONGEST_CHAIN: usize = 12;
/// The helper columns start at AA, or this far after the widest row.
const FIRST_HELPER: usize = 26;
const GAP_BEFORE_HELPERS: usize = 4;

/// The columns right of all that is printed, in their order.
#[derive(Clone, Copy)]
pub(super) enum Helper {
    /// This holds results in the study's units, where some were entered in others.
    Converted,
    /// This holds results with non-detects as zero, where a formula needs that.
    Zeroed,
    /// This and the later columns are hidden. It holds each row's `Change`, and the sheet's in row 1.
    Changes,
    TypedDates,
}

/// A formula with cells in place of its names. Its conditions have cells too.
pub(super) struct Expanded {
    pub(super) formula: String,
    pub(super) holds: Holds,
}

/// Rows are counted from 1. Every figure, setting and result is in column B.
pub(super) struct Addresses<'a> {
    pub(super) study: &'a Study,
    comma: Comma,
    figures: HashMap<&'a str, (usize, &'a Figure)>,
    /// These are the settings that are written as numbers.
    fields: HashMap<&'a str, usize>,
    results: Vec<usize>,
    pub(super) checks: Vec<usize>,
    /// All the evaluation's formulas, with their names still in them.
    formulas: Vec<&'a str>,
    first_helper: usize,
    pub(super) has_other_units: bool,
}

impl<'a> Addresses<'a> {
    pub(super) fn of(study: &'a Study, rows: &'a [Vec<LayoutCell<'a>>]) -> Self {
        let widest = rows.iter().map(Vec::len).max().unwrap_or(0);
        let mut found = Self {
            study,
            comma: study.comma(),
            figures: HashMap::new(),
            fields: HashMap::new(),
            results: vec![0; study.measurements.len()],
            checks: Vec::new(),
            formulas: Vec::new(),
            first_helper: FIRST_HELPER.max(widest + GAP_BEFORE_HELPERS),
            has_other_units: false,
        };
        found.has_other_units = (0..study.measurements.len()).any(|index| found.shift(index) != 0);
        for (row, cells) in (1..).zip(rows) {
            match cells.get(1) {
                Some(LayoutCell::Figure(figure)) => {
                    found.figures.insert(&figure.key, (row, figure));
                    found.formulas.push(&figure.formula);
                }
                Some(LayoutCell::Field(key, text)) if found.field_number(key, text).is_some() => {
                    found.fields.entry(key).or_insert(row);
                }
                Some(LayoutCell::Result(index)) => found.results[*index] = row,
                Some(LayoutCell::Check(check)) => {
                    found.checks.push(row);
                    found.formulas.push(&check.formula);
                }
                _ => {}
            }
        }
        found
    }

    pub(super) fn row_of_result(&self, index: usize) -> usize {
        self.results[index]
    }

    pub(super) fn column(&self, helper: Helper) -> u16 {
        (self.first_helper + helper as usize) as u16
    }

    pub(super) fn letters(&self, helper: Helper) -> String {
        column_number_to_name(self.column(helper))
    }

    /// Names the column that formulas take the results from.
    pub(super) fn values(&self) -> String {
        if self.has_other_units {
            self.letters(Helper::Converted)
        } else {
            "B".into()
        }
    }

    /// Gives the power of ten that puts a row's result in the study's units.
    pub(super) fn shift(&self, index: usize) -> i32 {
        let own = self.study.measurements[index].get(Column::Units);
        units::shift_if_needed(own, self.study.get(&field::UNITS)).unwrap_or(0)
    }

    /// Reads a result in the row's own units.
    pub(super) fn result(&self, index: usize) -> Option<Decimal> {
        let row = &self.study.measurements[index];
        read_number(
            row.get(Column::Result),
            self.study.units_of(row),
            self.comma,
        )
        .ok()?
    }

    /// Only a numerical field is written as a number, since a method called 200.9 is still a name.
    pub(super) fn field_number(&self, key: &str, text: &str) -> Option<Decimal> {
        let is_numerical =
            |input: &Input| matches!(input, Input::Number | Input::Ratio | Input::Concentration);
        all_fields().find(|field| field.key == key && is_numerical(&field.input))?;
        read_number(text, self.study.get(&field::UNITS), self.comma).ok()?
    }

    /// Whether a formula reads this setting's own cell.
    pub(super) fn is_read(&self, key: &str) -> bool {
        !self.figures.contains_key(key) && self.is_in_a_formula(&format!("{{{key}}}"))
    }

    pub(super) fn needs_zeroed(&self) -> bool {
        self.is_in_a_formula("-or-zero}")
    }

    fn is_in_a_formula(&self, text: &str) -> bool {
        self.formulas.iter().any(|formula| formula.contains(text))
    }

    /// Replaces each `{name}` with its cells. The formula then holds only as long as every figure that it
    /// names. Returns `None` if there is no formula, or it names something that is not on the sheet.
    pub(super) fn expand(&self, formula: &str, holds: &Holds) -> Option<Expanded> {
        self.expand_within(formula, holds, LONGEST_CHAIN)
    }

    fn expand_within(&self, formula: &str, own: &Holds, chain: usize) -> Option<Expanded> {
        let mut holds = Holds::up_to(own.up_to);
        let formula = self.with_cells(formula, &mut holds, chain)?;
        for condition in &own.conditions {
            let condition = self.with_cells(condition, &mut holds, chain)?;
            holds = holds.and(&condition);
        }
        let whole = format!("{formula}{}", holds.conditions.concat());
        (!formula.is_empty() && Cell::has_room_around(&whole))
            .then_some(Expanded { formula, holds })
    }

    fn with_cells(&self, formula: &str, holds: &mut Holds, chain: usize) -> Option<String> {
        let mut pieces = formula.split('{');
        let mut expanded = pieces.next()?.to_owned();
        for piece in pieces {
            let (name, rest) = piece.split_once('}')?;
            let cells = match self.figures.get(name) {
                Some((row, figure)) => {
                    let own =
                        self.expand_within(&figure.formula, &figure.holds, chain.checked_sub(1)?);
                    holds.narrow(&own.map_or(Holds::up_to(Change::Nothing), |own| own.holds));
                    format!("B{row}")
                }
                None => self.entries(name)?,
            };
            expanded = expanded + &cells + rest;
        }
        Some(expanded)
    }

    /// Gives the cells of a setting or of some results.
    fn entries(&self, name: &str) -> Option<String> {
        let row_of = |index: &str| self.results.get(index.parse::<usize>().ok()?).copied();
        let values = self.values();
        if let Some(row) = self.fields.get(name) {
            return Some(format!("B{row}"));
        }
        if let Some(index) = name.strip_prefix("row ") {
            return Some(format!("{values}{}", row_of(index)?));
        }
        if let Some(indexes) = name.strip_prefix("rows ") {
            let mut rows: Vec<_> = indexes.split(' ').map(row_of).collect::<Option<_>>()?;
            rows.sort_unstable();
            let ranges = ranges(&values, &rows);
            return (ranges.len() <= MOST_ARGUMENTS).then(|| ranges.join(","));
        }
        let (kinds, column) = match name.strip_suffix("-or-zero") {
            Some(kinds) => (kinds, self.letters(Helper::Zeroed)),
            None => (name, values),
        };
        let kind = Kind::named(kinds.strip_suffix('s')?)?;
        let mut rows = (self.study.of_kind(kind)).map(|(index, _)| self.results[index]);
        let first = rows.next()?;
        let mut last = rows.next_back().unwrap_or(first);
        // One of Appendix C's spare rows must count if it is filled in later.
        if kind == Kind::Spike && Procedure::of(self.study) == &replicates::PROCEDURE {
            last = last.max(first + layout::APPENDIX_C_REPLICATES - 1);
        }
        Some(format!("{column}{first}:{column}{last}"))
    }
}

/// Gives the condition that the column holds `value` in one of these rows, which are in order.
pub(super) fn any_cell_is(column: &str, rows: &[usize], value: &str) -> String {
    let count = |range: &String| format!("COUNTIF({range},{value})");
    let counts: Vec<_> = ranges(column, rows).iter().map(count).collect();
    if counts.is_empty() {
        "FALSE".into()
    } else {
        format!("{}>0", counts.join("+"))
    }
}

/// Gives a range, such as `B7:B14`, for each run of rows.
fn ranges(column: &str, rows: &[usize]) -> Vec<String> {
    let runs = rows.chunk_by(|a, b| a + 1 == *b);
    runs.map(|run| format!("{column}{}:{column}{}", run[0], run[run.len() - 1]))
        .collect()
}
