//! A study as .xlsx. Its figures, checks and verdict are formulas, with their results stored, and
//! whatever cannot follow a change gives way when one is made.

mod addresses;
mod changes;
mod verdict;

use rust_xlsxwriter::utility::row_col_to_cell;
use rust_xlsxwriter::{Workbook, XlsxError};

use super::layout::{self, LayoutCell, LayoutRows, Medium};
use super::typed_dates;
use super::xlsx::{self, Cell, Helpers, literal};
use crate::Day;
use crate::evaluation::{Change, Check, Evaluation, Figure, Holds, OUT_OF_DATE, Standing};
use crate::procedures::all_fields;
use crate::study::{Column, Study, dates, field, units};
use addresses::{Addresses, Helper};
use changes::{Changes, Input, RowWatch};
use verdict::VerdictCells;

pub fn write(study: &Study, evaluation: &Evaluation) -> Result<Vec<u8>, String> {
    let rows = layout::rows(study, evaluation, Medium::Workbook);
    xlsx::workbook_bytes(|workbook| add_sheet(workbook, "MDL", study, evaluation, &rows))
}

pub(super) fn add_sheet(
    workbook: &mut Workbook,
    name: &str,
    study: &Study,
    evaluation: &Evaluation,
    rows: &LayoutRows<'_>,
) -> Result<(), XlsxError> {
    let addresses = Addresses::of(study, rows);
    let changes = Changes::of(&addresses);
    let mut helpers = Helpers {
        cells: Vec::new(),
        first_hidden: addresses.column(Helper::Changes),
    };
    let needs_zeroed = addresses.needs_zeroed();
    let (mut written, mut follows_a_result) = (Vec::new(), false);
    for (number, cells) in (1..).zip(rows) {
        let mut row = RowWriter {
            study,
            evaluation,
            addresses: &addresses,
            changes: &changes,
            needs_zeroed,
            helpers: &mut helpers,
            number,
            cells: Vec::new(),
            watch: RowWatch::default(),
            typed_dates: 0,
        };
        for cell in cells {
            row.add(cell);
        }
        // A result that is added under the last one is in no formula's range.
        if cells.is_empty() && follows_a_result {
            row.watch.fix(format!("ISBLANK(B{number})"));
        }
        follows_a_result = matches!(cells.get(1), Some(LayoutCell::Result(_)));
        written.push(row.finish());
    }
    let mut first_row = |helper, cell| helpers.cells.push((0, addresses.column(helper), cell));
    if rows
        .iter()
        .flatten()
        .any(|cell| matches!(cell, LayoutCell::Verdict(_)))
    {
        let greatest = Cell::number(0.0).formula(changes.greatest(rows.len()));
        first_row(Helper::Changes, greatest);
    }
    if addresses.has_other_units {
        let heading = format!("In {}", study.get(&field::UNITS));
        first_row(Helper::Converted, Cell::text(&heading));
    }
    if needs_zeroed {
        first_row(Helper::Zeroed, Cell::text("ND as 0"));
    }
    xlsx::add_sheet(workbook, name, &written, &helpers)
}

struct RowWriter<'a> {
    study: &'a Study,
    evaluation: &'a Evaluation,
    addresses: &'a Addresses<'a>,
    changes: &'a Changes,
    needs_zeroed: bool,
    helpers: &'a mut Helpers,
    /// Rows are counted from 1.
    number: usize,
    cells: Vec<Cell>,
    watch: RowWatch,
    typed_dates: u16,
}

impl RowWriter<'_> {
    fn add(&mut self, cell: &LayoutCell<'_>) {
        let verdict = VerdictCells {
            evaluation: self.evaluation,
            addresses: self.addresses,
            changes: self.changes,
        };
        let until_changed = |cell, afterward| self.changes.until_changed(cell, &literal(afterward));
        let cell = match cell {
            LayoutCell::Text(text) => Cell::text(text),
            LayoutCell::Heading(text) => Cell::text(text).bold(),
            LayoutCell::Stored(text) => Cell::text(text).unseen(),
            LayoutCell::AsExported(text) => until_changed(Cell::text(text), ""),
            LayoutCell::Table(cell) => {
                let written = Cell::date_or_text(&cell.text);
                let written = if cell.is_heading {
                    written.bold()
                } else {
                    written
                };
                match &cell.after_a_change {
                    Some(afterward) if afterward.is_empty() => until_changed(written, ""),
                    Some(afterward) => until_changed(written.room_for(afterward), afterward),
                    None => written,
                }
            }
            LayoutCell::Field(key, text) => self.field(key, text),
            LayoutCell::Result(index) => self.result(*index),
            LayoutCell::SpareResult => self.spare_result(),
            LayoutCell::Entry(index, column) => self.entry(*index, *column),
            LayoutCell::HeadedEntry(index, column) => self.headed_entry(*index, *column),
            LayoutCell::Standing(standing) => self.standing(*standing),
            LayoutCell::FigureLabel(figure) => self.figure_label(figure),
            LayoutCell::Figure(figure) => self.figure(figure),
            LayoutCell::Check(check) => self.check(check),
            LayoutCell::Verdict(_) => verdict.heading(),
            LayoutCell::FirstFinding(finding) => verdict.first_finding(finding, self.number),
        };
        self.cells.push(cell);
    }

    fn finish(mut self) -> Vec<Cell> {
        if let Some(formula) = self.watch.formula(self.number) {
            self.add_helper(Helper::Changes, 0, Cell::number(0.0).formula(formula));
        }
        self.cells
    }

    fn add_helper(&mut self, helper: Helper, further: u16, cell: Cell) {
        let column = self.addresses.column(helper) + further;
        self.helpers
            .cells
            .push((self.number as u32 - 1, column, cell));
    }

    /// Gives the condition that the next cell of the row is still this one.
    fn is_still(&self, cell: &Cell) -> String {
        cell.is_still_at(&row_col_to_cell(
            self.number as u32 - 1,
            self.cells.len() as u16,
        ))
    }

    fn field(&mut self, key: &str, text: &str) -> Cell {
        let input = all_fields()
            .find(|field| field.key == key)
            .map(|field| &field.input);
        let number = self.addresses.field_number(key, text);
        let day = dates::read_alone(text.trim())
            .ok()
            .filter(|_| input == Some(&field::Input::Date));
        let date = day.flatten().and_then(|day| self.date(day, text));
        let cell = (number.map(Cell::entry).or(date)).unwrap_or_else(|| Cell::text(text));

        let is_only_a_label = match input {
            Some(field::Input::Text) => key != field::UNITS.key,
            _ => key == field::DATE.key && day.is_some(),
        };
        // Where rows have levels of their own, the study's level also decides which of them count.
        let picks_rows = key == field::SPIKE.key
            && self
                .study
                .measurements
                .iter()
                .any(|row| row.has(Column::Level));
        let is_same = self.is_still(&cell);
        if number.is_some() && self.addresses.is_read(key) && !picks_rows {
            self.watch.follow(Input::Setting, is_same);
        } else if !is_only_a_label {
            self.watch.fix(is_same);
        }
        cell
    }

    /// Makes a real date of the row's next cell, and notes how it was typed if that was another way.
    fn date(&mut self, day: Day, typed: &str) -> Option<Cell> {
        let cell = Cell::date(day)?;
        if typed != day.to_string() {
            let note = typed_dates::start_of_note(self.cells.len(), day) + typed;
            self.add_helper(Helper::TypedDates, self.typed_dates, Cell::text(&note));
            self.typed_dates += 1;
        }
        Some(cell)
    }

    /// What is not used is written as text, which AVERAGE and STDEV pass over.
    fn result(&mut self, index: usize) -> Cell {
        let row = &self.study.measurements[index];
        let standing = self.evaluation.rows[index].standing;
        let value = self.addresses.result(index).filter(|_| standing.is_used());
        let typed = Cell::text(row.typed(Column::Result));
        let cell = match (value, standing) {
            (Some(value), _) => Cell::entry(value),
            (None, Standing::Excluded | Standing::LeftOut) => typed.struck(),
            (None, _) => typed,
        };
        let is_same = self.is_still(&cell);
        match value {
            Some(_) => self.watch.follow(Input::Result, is_same),
            None => self.watch.fix(is_same),
        }
        if standing.is_used() {
            let shift = self.addresses.shift(index);
            let converted = value.and_then(|value| units::shifted(value, shift));
            let converted = converted.map(|value| value.as_f64());
            self.add_converted(converted, shift);
            if self.needs_zeroed {
                let (row, values) = (self.number, self.addresses.values());
                let formula = format!("IF(ISBLANK(B{row}),\"-\",N({values}{row}))");
                let zeroed = Cell::number(converted.unwrap_or(0.0)).formula(formula);
                self.add_helper(Helper::Zeroed, 0, zeroed);
            }
        }
        cell
    }

    fn spare_result(&mut self) -> Cell {
        let cell = Cell::text("");
        self.watch.follow(Input::SpareResult, self.is_still(&cell));
        self.add_converted(None, 0);
        cell
    }

    fn add_converted(&mut self, value: Option<f64>, shift: i32) {
        if self.addresses.has_other_units {
            let row = self.number;
            let formula = format!("IF(ISNUMBER(B{row}),B{row}*10^({shift}),\"-\")");
            let cell = value.map_or(Cell::text("-"), Cell::number).formula(formula);
            self.add_helper(Helper::Converted, 0, cell);
        }
    }

    fn day(&self, index: usize, column: Column) -> Option<Day> {
        let row = &self.study.measurements[index];
        let text = column.holds_dates().then(|| row.get(column))?;
        self.study.read_date(text).ok()?
    }

    fn entry(&mut self, index: usize, column: Column) -> Cell {
        let text = column.wording(self.study.measurements[index].typed(column));
        let date = self.day(index, column).and_then(|day| self.date(day, text));
        self.watched(column, date.unwrap_or_else(|| Cell::text(text)))
    }

    /// A real date cannot share a cell with its heading, and so follows it.
    fn headed_entry(&mut self, index: usize, column: Column) -> Cell {
        if self.day(index, column).and_then(Cell::date).is_some() {
            self.cells
                .push(Cell::text(&format!("{}:", column.heading())));
            return self.entry(index, column);
        }
        let text = layout::headed_entry(&self.study.measurements[index], column);
        self.watched(column, Cell::text(&text))
    }

    fn watched(&mut self, column: Column, cell: Cell) -> Cell {
        if column != Column::Comment {
            self.watch.fix(self.is_still(&cell));
        }
        cell
    }

    fn standing(&self, standing: Standing) -> Cell {
        let cell = Cell::text(standing.word());
        let is_same = self.changes.in_row_at_most(self.number, Change::Number);
        let formula = format!("IF({is_same},{},\"\")", cell.literal());
        cell.formula(formula)
    }

    fn figure_label(&self, figure: &Figure) -> Cell {
        let cell = Cell::text(&figure.label);
        match self
            .addresses
            .expand(&figure.label_formula, &Holds::default())
        {
            Some(expanded) => cell.formula(expanded.formula),
            None => cell,
        }
    }

    fn pending(&self) -> &[Figure] {
        let live = self.evaluation.live_verdict.as_ref();
        live.map_or(&[], |live| &live.pending)
    }

    fn figure(&self, figure: &Figure) -> Cell {
        let (mut cell, mut holds) = (Cell::figure(figure), figure.holds.clone());
        if figure.headline {
            cell = cell.bold();
            // A mean is the mean of whatever is in its cells, but a limit to report needs all the rules.
            holds.narrow(&Holds::up_to(Change::Count));
        }
        let is_pending = self
            .pending()
            .iter()
            .any(|pending| pending.key == figure.key);
        let cell = if is_pending { cell.dashed() } else { cell };
        let expanded = self.addresses.expand(&figure.formula, &holds);
        self.changes.live(cell, expanded, is_pending)
    }

    fn check(&self, check: &Check) -> Cell {
        let mut expanded = self.addresses.expand(&check.formula, &check.holds);
        if let Some(expanded) = &mut expanded {
            expanded.holds.narrow(&Holds::up_to(Change::Count));
            expanded.formula = format!("IFERROR({},{})", expanded.formula, literal(OUT_OF_DATE));
        }
        let cell = Cell::text(check.status.word()).room_for(OUT_OF_DATE);
        self.changes
            .live(cell, expanded, !self.pending().is_empty())
    }
}
