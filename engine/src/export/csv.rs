//! CSV that Excel opens correctly, and in which nothing can run as a formula.

use std::borrow::Cow;

use super::layout::{self, Cell};
use crate::evaluation::{Evaluation, Figure};
use crate::stats::number::show_up_to;
use crate::study::{Column, Study};

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Whether a spreadsheet could take the text for a formula. Text that looks guarded already is guarded again.
fn needs_guard(text: &str) -> bool {
    let is_number = text.bytes().all(|byte| b"0123456789+-.,eE".contains(&byte))
        && text.replace(',', ".").parse::<f64>().is_ok();
    text.trim_start_matches(['\'', ' '])
        .starts_with(FORMULA_STARTS)
        && !is_number
}

fn guarded(text: &str) -> Cow<'_, str> {
    if needs_guard(text) {
        format!("'{text}").into()
    } else {
        text.into()
    }
}

pub fn unguarded(text: &str) -> &str {
    text.strip_prefix('\'')
        .filter(|rest| needs_guard(rest))
        .unwrap_or(text)
}

/// The byte order mark is what makes Excel read µ correctly.
pub(super) fn write(rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut csv = String::from('\u{feff}');
    for row in rows {
        let used = row
            .iter()
            .rposition(|cell| !cell.is_empty())
            .map_or(0, |last| (last + 1).max(2).min(row.len()));
        for (place, cell) in row[..if row.len() > 4 { row.len() } else { used }]
            .iter()
            .enumerate()
        {
            let cell = guarded(cell);
            csv.push_str(if place > 0 { "," } else { "" });
            // A semicolon is quoted too: where it is the list separator, it would start a new, unguarded cell.
            if cell.contains([',', '"', '\n', '\r', ';', '\t']) {
                csv.extend(["\"", &cell.replace('"', "\"\""), "\""]);
            } else {
                csv.push_str(&cell);
            }
        }
        csv.push_str("\r\n");
    }
    csv
}

/// Reported limits keep their digits. Everything else is unrounded.
pub(super) fn value(figure: &Figure) -> String {
    if figure.headline && figure.text.parse() == Ok(figure.value) {
        figure.text.clone()
    } else {
        show_up_to(figure.value, 12)
    }
}

pub fn study(study: &Study, evaluation: &Evaluation) -> String {
    let text = |cell| match cell {
        Cell::Text(text) => text,
        Cell::Heading(text) | Cell::Field(_, text) => text.into(),
        Cell::Result(index) => study.measurements[index].typed(Column::Result).into(),
        Cell::Figure(figure) => value(figure),
        Cell::Check(check) => check.status.word().into(),
    };
    write(
        layout::rows(study, evaluation)
            .into_iter()
            .map(|row| row.into_iter().map(text).collect()),
    )
}

/// Sample results: each table with the analyte before every row, then the rows that could not be reported.
pub fn results(study: &Study, report: &Evaluation) -> String {
    let line = |first: &str, rest: &[String]| {
        [first.to_owned()]
            .into_iter()
            .chain(rest.iter().cloned())
            .collect::<Vec<_>>()
    };
    let mut rows = Vec::new();
    for table in &report.tables {
        if !rows.is_empty() {
            rows.extend([vec![], vec![table.title.clone()]]);
        }
        rows.push(line("Analyte", &table.headings));
        rows.extend(table.rows.iter().map(|row| line(study.name(), row)));
    }
    rows.push(vec![]);
    for (row, outcome) in study
        .measurements
        .iter()
        .zip(&report.rows)
        .filter(|(_, outcome)| !outcome.standing.is_used() && !outcome.note.is_empty())
    {
        let cells = [Column::SampleId, Column::Date, Column::Result]
            .map(|column| row.get(column).to_owned());
        rows.push([line("Not reported", &cells), vec![outcome.note.clone()]].concat());
    }
    rows.extend(
        report
            .settings
            .iter()
            .map(|(label, value)| vec![label.clone(), value.clone()]),
    );
    rows.push(vec!["Note".into(), report.notice.clone()]);
    write(rows.into_iter())
}
