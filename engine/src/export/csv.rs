//! CSV that Excel opens correctly, and in which nothing can run as a formula.

use csv::{QuoteStyle, Terminator, WriterBuilder};
use rust_decimal::Decimal;

use super::layout::{self, LayoutCell, LayoutRows, Medium};
use crate::evaluation::{Evaluation, Figure};
use crate::stats::number::show_up_to;
use crate::study::{Column, Study};

const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Whether a spreadsheet could take the text for a formula. Text that looks guarded already is guarded again.
fn needs_guard(text: &str) -> bool {
    text.trim_start_matches(['\'', ' '])
        .starts_with(FORMULA_STARTS)
        && !is_number(text)
}

/// Such as `-0,5` or `+2.1E-3`.
fn is_number(text: &str) -> bool {
    text.replace(',', ".").parse().is_ok_and(f64::is_finite)
}

fn guarded(text: &str) -> String {
    if needs_guard(text) {
        format!("'{text}")
    } else {
        text.into()
    }
}

pub fn unguarded(text: &str) -> &str {
    match text.as_bytes() {
        [b'\'', ..] if needs_guard(&text[1..]) => &text[1..],
        _ => text,
    }
}

/// A label and its value drop their empty cells. A table's row keeps them all.
fn without_empty_end(row: &[String]) -> &[String] {
    const WIDEST_LABELLED: usize = 4;
    match row.iter().rposition(|cell| !cell.is_empty()) {
        _ if row.len() > WIDEST_LABELLED => row,
        Some(last) => &row[..(last + 1).max(2).min(row.len())],
        None => &[],
    }
}

/// Where the list separator is a semicolon or a tab, either would start a new, unguarded cell unless it
/// were quoted. So a cell with a semicolon is quoted, and so is every cell of a row with a tab.
fn write_row(file: &mut Vec<u8>, row: &[String]) -> csv::Result<()> {
    // The library would write an empty line as one empty, quoted cell.
    if row.is_empty() {
        file.extend(b"\r\n");
        return Ok(());
    }
    let has_tab = row.iter().any(|cell| cell.contains('\t'));
    let mut writer = WriterBuilder::new()
        .terminator(Terminator::CRLF)
        .quote_style(if has_tab {
            QuoteStyle::Always
        } else {
            QuoteStyle::Necessary
        })
        // The library quotes any cell that holds its comment mark.
        .comment(Some(b';'))
        .from_writer(file);
    writer.write_record(row.iter().map(|cell| guarded(cell)))?;
    Ok(writer.flush()?)
}

/// The byte order mark is what makes Excel read µ correctly.
pub(super) fn write(rows: Vec<Vec<String>>) -> String {
    let mut file = "\u{feff}".as_bytes().to_vec();
    for row in rows {
        write_row(&mut file, without_empty_end(&row)).expect("writing to memory cannot fail");
    }
    String::from_utf8_lossy(&file).into_owned()
}

/// Reported limits keep their digits. Everything else is unrounded.
pub(super) fn value(figure: &Figure) -> String {
    if figure.headline
        && figure.text.parse().map(|value: Decimal| value.as_f64()) == Ok(figure.value)
    {
        figure.text.clone()
    } else {
        show_up_to(figure.value, 12)
    }
}

pub(super) fn texts(study: &Study, rows: LayoutRows<'_>) -> Vec<Vec<String>> {
    let text = |cell| {
        Some(match cell {
            LayoutCell::Text(text) | LayoutCell::AsExported(text) => text,
            LayoutCell::Table(cell) => cell.text,
            LayoutCell::Heading(text)
            | LayoutCell::Stored(text)
            | LayoutCell::Field(_, text)
            | LayoutCell::Verdict(text)
            | LayoutCell::FirstFinding(text) => text.into(),
            LayoutCell::Result(index) => study.measurements[index].typed(Column::Result).into(),
            LayoutCell::SpareResult => return None,
            LayoutCell::Entry(index, column) => column
                .wording(study.measurements[index].typed(column))
                .into(),
            LayoutCell::HeadedEntry(index, column) => {
                layout::headed_entry(&study.measurements[index], column)
            }
            LayoutCell::Standing(standing) => standing.word().into(),
            LayoutCell::FigureLabel(figure) => figure.label.clone(),
            LayoutCell::Figure(figure) => value(figure),
            LayoutCell::Check(check) => check.status.word().into(),
        })
    };
    rows.into_iter()
        .map(|row| row.into_iter().filter_map(text).collect())
        .collect()
}

pub fn study(study: &Study, evaluation: &Evaluation) -> String {
    write(texts(study, layout::rows(study, evaluation, Medium::Csv)))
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
        rows.push([line("Not reported", &cells), vec![outcome.note.to_string()]].concat());
    }
    rows.extend(
        report
            .settings
            .iter()
            .map(|(label, value)| vec![label.clone(), value.clone()]),
    );
    rows.push(vec![
        "Limit in force".into(),
        report.guidance.in_force.to_string(),
    ]);
    rows.push(vec!["Note".into(), report.notice.clone()]);
    write(rows)
}
