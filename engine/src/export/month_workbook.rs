//! The month's sheet as .xlsx: its figures, and a sheet of live working for each test and point.
//!
//! Each formula restates a rule of `reporting::rules::months`, and a test has `LibreOffice`
//! recalculate them to the engine's figures.

use std::ops::Range;
use std::sync::Arc;

use super::result_formulas::ResultFormulas;
use super::xlsx::{Cell, Helpers, add_sheet, sheet_name, workbook_bytes};
use crate::Day;
use crate::catalogue::Averaging;
use crate::reporting::rules::figures::{FigureId, single_amount};
use crate::reporting::rules::months::{Amount, Average, AveragingPeriod, Rank, Span, Withheld};
use crate::reporting::rules::qualify::Measured;
use crate::reporting::sheet::{MonthSheet, TestAtPoint, tests_at_points};
use crate::reporting::tests_in;
use crate::stats::number::{at_most, below};
use crate::study::{Column, Study};

const RESULTS: [&str; 10] = [
    "Collected",
    "Result, times its dilution",
    "MDL",
    "LOQ",
    "Rank",
    "Counted",
    "Report as, at export",
    "Notes, at export",
    "Entered as",
    "As a single result",
];
const DAYS: [&str; 9] = [
    "Day",
    "Flow, MGD",
    "Load, lb/day",
    "",
    "Rank",
    "Counted",
    "If a non-detect",
    "If an estimate",
    "If a value",
];
const SPANS: [&str; 6] = ["From", "To", "Load, lb/day", "", "", "Average"];
const KEY: &str = "A rank is 0 for a non-detect, 1 for an estimate and 2 for a value. Which rows count, the sign >, and the outcomes are as at export.";

fn text(text: &str) -> Cell {
    Cell::text(text)
}

fn date(day: Day) -> Cell {
    Cell::date_or_text(&day.to_string())
}

fn headings(headings: &[impl AsRef<str>]) -> Vec<Cell> {
    headings
        .iter()
        .map(|heading| text(heading.as_ref()).bold())
        .collect()
}

/// A formula comes with its stored result, which is `None` where the cell shows a dash.
fn formula(formula: String, result: Option<f64>) -> Cell {
    result.map_or(text("-"), Cell::number).formula(formula)
}

fn live_formula(live: String, amount: Result<Amount, Withheld>) -> Cell {
    amount.map_or(text("Withheld"), |amount| {
        formula(live, Some(amount.value)).more_than(amount.is_more_than)
    })
}

/// Writes a range such as `F5:F9`. Rows are counted from 1.
fn cell_range(column: char, rows: &Range<usize>) -> String {
    format!("{column}{}:{column}{}", rows.start, rows.end - 1)
}

/// One test and point's sheet, as it is written from the top down.
struct WorkingSheet<'a> {
    part: &'a TestAtPoint<'a>,
    rows: Vec<Vec<Cell>>,
    /// For each of the month's days, these are the sheet's rows that hold its results.
    results: Vec<Range<usize>>,
    first_day: usize,
    /// These rows hold the weeks' averages, and these the month's.
    weeks: Range<usize>,
    month: Range<usize>,
}

impl<'a> WorkingSheet<'a> {
    fn next_row(&self) -> usize {
        self.rows.len() + 1
    }

    fn of(part: &'a TestAtPoint<'a>) -> Self {
        let rows = vec![
            headings(&[part.name_and_units()]),
            vec![text(&part.month.settings_in_words())],
            vec![text(KEY)],
            vec![],
            headings(&RESULTS),
        ];
        let mut working = Self {
            part,
            rows,
            results: vec![],
            first_day: 0,
            weeks: 0..0,
            month: 0..0,
        };
        for daily in &part.month.days {
            let start = working.next_row();
            working.add_results(daily.day);
            working.results.push(start..working.next_row());
        }
        if part.month.terms.averaging == Averaging::Extremes {
            return working;
        }
        working.rows.extend([vec![], headings(&DAYS)]);
        working.first_day = working.next_row();
        working.add_days();
        working.rows.extend([vec![], headings(&SPANS)]);

        [working.weeks, working.month] =
            [AveragingPeriod::Week, AveragingPeriod::Month].map(|period| {
                let start = working.next_row();
                part.month
                    .spans(period)
                    .iter()
                    .for_each(|span| working.add_span(span));
                start..working.next_row()
            });
        working
    }

    /// Writes a figure's formula, for use on another sheet. `name` is this sheet's.
    fn figure(&self, id: FigureId, name: &str) -> String {
        let month = &self.part.month;
        let own = month.spans(AveragingPeriod::Month).pop();
        let column = if id.is_load() { 'C' } else { 'F' };
        let cells = match (id.period(), own) {
            (AveragingPeriod::Day, Some(own)) if id.is_single_result(month.terms.averaging) => {
                cell_range('J', &self.result_rows(&own))
            }
            (AveragingPeriod::Day, Some(own)) => cell_range(column, &self.day_rows(&own)),
            (AveragingPeriod::Week, _) => cell_range(column, &self.weeks),
            _ => cell_range(column, &self.month),
        };
        let function = if id == FigureId::DailyMinimum {
            "MIN"
        } else {
            "MAX"
        };
        format!("{function}('{name}'!{cells})")
    }

    fn mean(&self, rows: &Range<usize>) -> String {
        match self.part.month.terms.averaging {
            Averaging::Geometric => format!("GEOMEAN({})", cell_range('F', rows)),
            _ => format!("AVERAGE({})", cell_range('F', rows)),
        }
    }

    fn add_results(&mut self, day: Day) {
        let terms = &self.part.month.terms;
        for row in self
            .part
            .rows
            .iter()
            .filter(|row| row.collected == Some(day))
        {
            let (at, entered) = (self.next_row(), text(row.cells.get(Column::Result)));
            let Some(sample) = row.assessed.map(|read| read.sample) else {
                self.rows.push(vec![
                    date(day),
                    text("Held"),
                    text(""),
                    text(""),
                    text(""),
                    text(""),
                    text(""),
                    text(""),
                    entered,
                ]);
                continue;
            };
            let live = ResultFormulas::of(&sample, terms, at);
            let notes: Vec<_> = row.notes.iter().map(ToString::to_string).collect();
            let [mdl, loq] = [sample.limits.mdl, sample.limits.loq]
                .map(|limit| limit.map_or(text(""), |limit| Cell::number(limit.as_f64())));
            let is_more_than = sample.is_over_range();
            self.rows.push(vec![
                date(day),
                match sample.measured {
                    Measured::Number(value) | Measured::Above(value) => {
                        Cell::number(value.as_f64()).more_than(is_more_than)
                    }
                    Measured::Below(Some(limit)) => text(&format!("<{limit}")),
                    Measured::Below(None) => text("ND"),
                },
                mdl,
                loq,
                formula(live.rank, Some(f64::from(Rank::of(&sample) as u8))),
                formula(live.counted, Some(terms.counted(&sample))).more_than(is_more_than),
                text(&row.report_as()),
                text(&notes.join(" ")),
                entered,
                live_formula(live.size, Ok(single_amount(&sample))),
            ]);
        }
    }

    fn add_days(&mut self) {
        let month = &self.part.month;
        for (day, results) in month.days.chunks(1).zip(&self.results) {
            let (at, amount) = (self.rows.len() + 1, month.terms.average(day, false));
            let rank = amount.ok().map(|amount| amount.rank as u8);
            let load = format!("F{at}*B{at}*{}", month.terms.to_load.unwrap_or_default());
            let mut row = vec![
                date(day[0].day),
                day[0]
                    .flow
                    .map_or(text(""), |flow| Cell::number(flow.as_f64())),
                if month.wants_loads() {
                    live_formula(load, month.terms.average(day, true))
                } else {
                    text("")
                },
                text(""),
                rank.map_or(text(""), |rank| {
                    formula(
                        format!("MAX({})", cell_range('E', results)),
                        Some(rank.into()),
                    )
                }),
                live_formula(self.mean(results), amount),
            ];
            // Only the median needs these.
            row.extend(
                (0..3)
                    .filter(|_| month.terms.average == Average::Median && rank.is_some())
                    .map(|own| {
                        let value = amount
                            .ok()
                            .filter(|_| rank == Some(own))
                            .map(|amount| amount.value);
                        formula(format!("IF(E{at}={own},F{at},\"-\")"), value)
                    }),
            );
            self.rows.push(row);
        }
    }

    fn places(&self, span: &Span<'_>) -> Range<usize> {
        let start = self
            .part
            .month
            .days
            .partition_point(|daily| daily.day < span.first);
        start..start + span.days.len()
    }

    fn day_rows(&self, span: &Span<'_>) -> Range<usize> {
        let places = self.places(span);
        self.first_day + places.start..self.first_day + places.end
    }

    fn result_rows(&self, span: &Span<'_>) -> Range<usize> {
        let places = self.places(span);
        self.results[places.start].start..self.results[places.end - 1].end
    }

    fn add_span(&mut self, span: &Span<'_>) {
        let (month, days) = (&self.part.month, self.day_rows(span));
        let mut average = self.mean(&days);
        if month.terms.average == Average::Median {
            let results = self.result_rows(span);
            let [low, middle, high] = ['G', 'H', 'I'].map(|column| cell_range(column, &days));
            let (lower, upper) = (days.len().div_ceil(2), days.len() / 2 + 1);
            let (under, not_values) = (format!("COUNT({low})"), format!("COUNT({low},{middle})"));
            let values = format!(
                "AVERAGE(SMALL({high},{lower}-{not_values}),SMALL({high},{upper}-{not_values}))"
            );
            let median = format!(
                "IF({lower}<={under},SMALL({low},{lower}),IF({lower}<={not_values},SMALL({middle},{lower}-{under}),{values}))"
            );
            average = format!(
                "IF(MIN({})=2,{average},{median})",
                cell_range('E', &results)
            );
        }
        let load = live_formula(
            format!("AVERAGE({})", cell_range('C', &days)),
            month.terms.average(span.days, true),
        );
        self.rows.push(vec![
            date(span.first),
            date(span.last),
            if month.wants_loads() { load } else { text("") },
            text(""),
            text(""),
            live_formula(average, month.terms.average(span.days, false)),
        ]);
    }
}

/// Makes the cell that is 1 while the figure in this row of the summary is outside its limit.
fn outside_limit(id: FigureId, amount: Amount, limit: f64, at: usize) -> Cell {
    let (comparison, is_outside) = match id {
        FigureId::DailyMinimum if amount.rank == Rank::NotDetected => {
            ("<=", at_most(amount.value, limit))
        }
        FigureId::DailyMinimum => ("<", below(amount.value, limit)),
        _ if amount.is_more_than => (">=", at_most(limit, amount.value)),
        _ => (">", below(limit, amount.value)),
    };
    formula(
        format!("IF(ROUND(D{at}-F{at},12){comparison}0,1,0)"),
        Some(f64::from(is_outside)),
    )
}

pub fn write(studies: &[Arc<Study>], start: Day, today: Day) -> Result<Vec<u8>, String> {
    let studies = tests_in(studies, start);
    let (parts, sheet) = (
        tests_at_points(&studies, start, today).parts,
        MonthSheet::of(&studies, start, today),
    );
    let mut summary = vec![
        headings(&[&sheet.title]),
        vec![text(&sheet.notice)],
        vec![],
        headings(&[
            "Analyte",
            "Sampling point",
            "Figure",
            "Value",
            "Units",
            "Limit",
            "1 if outside its limit",
            "Report as, at export",
            "Outcome, at export",
        ]),
    ];
    let mut sheets = Vec::new();
    for (number, part) in (1..).zip(&parts) {
        let (name, working) = (sheet_name(number, &part.name()), WorkingSheet::of(part));
        for figure in part.month.figures() {
            let at = summary.len() + 1;
            let limit = part.month.limit(figure.id).map(|value| value.as_f64());
            let worked = part.month.figure(figure.id).ok().flatten();
            let amount = worked.map(|worked| worked.amount);
            summary.push(vec![
                text(part.study.name()),
                text(&part.month.point),
                text(figure.label),
                amount.map_or(text("Withheld"), |amount| {
                    live_formula(working.figure(figure.id, &name), Ok(amount))
                }),
                text(&figure.units),
                limit.map_or(text(""), Cell::number),
                amount.zip(limit).map_or(text(""), |(amount, limit)| {
                    outside_limit(figure.id, amount, limit, at)
                }),
                text(&figure.text),
                text(figure.word),
            ]);
        }
        sheets.push((name, working.rows));
    }
    for table in sheet.tables[1..]
        .iter()
        .filter(|table| !table.rows.is_empty())
    {
        let title = format!("{}, at export", table.title);
        summary.extend([vec![], headings(&[title]), headings(&table.headings)]);
        summary.extend(
            table
                .rows
                .iter()
                .map(|row| row.iter().map(|cell| Cell::date_or_text(cell)).collect()),
        );
    }
    sheets.insert(0, ("Figures".into(), summary));
    workbook_bytes(|book| {
        sheets
            .iter()
            .try_for_each(|(name, rows)| add_sheet(book, name, rows, &Helpers::default()))
    })
}
