//! The month's sheet as .xlsx: its figures, and a sheet of live working for each test and point.
//!
//! Each formula restates a rule of `reporting::rules`, and a test has `LibreOffice` recalculate them
//! to the engine's figures.

mod cells;
mod flows;
mod result_formulas;
mod working;

use std::sync::Arc;

use super::xlsx::{Cell, Helpers, add_sheet, workbook_bytes};
use crate::Day;
use crate::reporting::grid::PointFlows;
use crate::reporting::rules::figures::FigureId;
use crate::reporting::rules::months::{Amount, Bound, Rank};
use crate::reporting::sheet::{MonthSheet, tests_at_points};
use crate::reporting::{MonthFigure, tests_in};
use crate::stats::number::{at_most, below};
use crate::study::Study;
use cells::{formula, headings, live_formula, text};
use flows::FlowSheet;
use working::WorkingSheet;

const FIGURES: [&str; 12] = [
    "Analyte",
    "Sampling point",
    "Figure",
    "Value",
    "Units",
    "Limit",
    "1 if outside its limit",
    "Report as, at export",
    "Outcome, at export",
    "MDL",
    "LOQ",
    "Why, at export",
];

/// Makes the cell that is 1 while the figure in this row of the summary is outside its limit.
fn outside_limit(id: FigureId, amount: Amount, limit: f64, at: usize) -> Cell {
    let is_less_than = amount.rank == Rank::NotDetected || amount.bound == Bound::LessThan;
    let (comparison, is_outside) = match id.is_least() {
        true if is_less_than => ("<=", at_most(amount.value, limit)),
        true => ("<", below(amount.value, limit)),
        false if amount.is_more_than() && !id.is_percent() => (">=", at_most(limit, amount.value)),
        false => (">", below(limit, amount.value)),
    };
    formula(
        format!("IF(ISNUMBER(D{at}),IF(ROUND(D{at}-F{at},12){comparison}0,1,0),\"-\")"),
        Some(f64::from(is_outside)),
    )
}

/// Makes the row numbered `at` of the summary.
fn figure_row(
    figure: &MonthFigure,
    working: &WorkingSheet<'_>,
    all: &[WorkingSheet<'_>],
    at: usize,
) -> Vec<Cell> {
    let (month, id) = (&working.part.month, figure.id);
    let limit = month.limit(id).map(|value| value.as_f64());
    let amount = month.figure(id).ok().flatten().map(|worked| worked.amount);
    let value = amount.and_then(|amount| Some(live_formula(working.figure(id, all)?, Ok(amount))));
    let [mdl, loq] = month.limits_used();
    vec![
        text(&month.test_name),
        text(&month.point),
        text(figure.label),
        value.unwrap_or(text("Withheld")),
        text(&figure.units),
        limit.map_or(text(""), Cell::number),
        amount.zip(limit).map_or(text(""), |(amount, limit)| {
            outside_limit(id, amount, limit, at)
        }),
        text(&figure.text),
        text(figure.word),
        text(&mdl),
        text(&loq),
        text(if figure.needs_explaining() {
            &figure.why
        } else {
            ""
        }),
    ]
}

pub fn write(
    studies: &[Arc<Study>],
    flows: &[PointFlows],
    start: Day,
    today: Day,
) -> Result<Vec<u8>, String> {
    let studies = tests_in(studies, start);
    let (parts, sheet) = (
        tests_at_points(&studies, start, today).parts,
        MonthSheet::of(&studies, start, today),
    );
    let flows = FlowSheet(flows);
    let numbered = (1..).zip(&parts);
    let all: Vec<_> = numbered
        .map(|(number, part)| WorkingSheet::of(number, part, flows))
        .collect();
    let mut summary = vec![
        headings(&[&sheet.title]),
        vec![text(&sheet.notice)],
        vec![],
        headings(&FIGURES),
    ];
    for working in &all {
        for figure in working.part.month.figures() {
            summary.push(figure_row(&figure, working, &all, summary.len() + 1));
        }
    }
    summary.extend(flows.figure_rows());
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
    workbook_bytes(|book| {
        add_sheet(book, "Figures", &summary, &Helpers::default())?;
        if !flows.0.is_empty() {
            add_sheet(book, flows::NAME, &flows.rows(), &Helpers::default())?;
        }
        all.iter().try_for_each(|working| {
            add_sheet(book, &working.name, &working.rows, &Helpers::default())
        })
    })
}
