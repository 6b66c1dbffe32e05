//! A study as rows of cells, in Appendix C's order. The CSV and the workbook share it, and the import reads it back.

use crate::evaluation::describe;
use crate::evaluation::{Check, Evaluation, Figure, Table};
use crate::procedures::{Procedure, all_fields, replicates};
use crate::study::{Column, Kind, Study, field};
use crate::{PRODUCT, VERSION};

/// The import recognizes an exported study by these words, so they never change.
pub const HEADER_LABELS: [&str; 6] = [
    "Analyte",
    "Method",
    "Date",
    "Instrument",
    "Spike Conc.",
    "Units",
];
pub const SETTINGS: &str = "Settings";
pub const RESULTS: &str = "Type";
pub const PROCEDURE_KEY: &str = "procedure";
pub const DEFAULT: &str = "(default)";
pub const FORMAT_LABEL: &str = "Export format";
pub const FORMAT: u32 = 1;

pub(super) enum LayoutCell<'a> {
    Text(String),
    Heading(&'a str),
    /// A field's key, which only the workbook needs, and its value.
    Field(&'a str, &'a str),
    /// The result of the measurement with this index.
    Result(usize),
    Figure(&'a Figure),
    Check(&'a Check),
}

pub(super) fn text<'a>(text: &str) -> LayoutCell<'a> {
    LayoutCell::Text(text.into())
}

pub(super) type LayoutRows<'a> = Vec<Vec<LayoutCell<'a>>>;

/// Appendix C's rows 15 to 21.
const APPENDIX_C: [(&str, &str); 7] = [
    ("Mean", "mean"),
    ("Std. Dev.", "sd"),
    ("MDL", "mdl"),
    ("LOQ", "loq"),
    ("High Spike Check", "high-spike"),
    ("Low Spike Check", "low-spike"),
    ("S/N", "signal-to-noise"),
];

pub(super) fn rows<'a>(study: &'a Study, evaluation: &'a Evaluation) -> LayoutRows<'a> {
    let appendix_c = Procedure::of(study) == &replicates::PROCEDURE;
    let mut rows: LayoutRows<'a> = HEADER_LABELS
        .iter()
        .zip(field::HEADER)
        .map(|(label, field)| {
            vec![
                text(label),
                LayoutCell::Field(field.key, study.typed(field.key)),
            ]
        })
        .collect();
    let figure_row = |label: &str, figure: &'a Figure| {
        vec![
            text(label),
            LayoutCell::Figure(figure),
            text(&figure.unit),
            text(&figure.working),
        ]
    };
    let check_row = |label: &str, check: &'a Check| {
        vec![
            text(label),
            LayoutCell::Check(check),
            text(&check.source),
            text(&check.sentence()),
        ]
    };
    if appendix_c {
        replicate_rows(&mut rows, study);
        for (label, key) in APPENDIX_C {
            let found = evaluation.find(key).map(|figure| figure_row(label, figure));
            rows.push(
                found
                    .or_else(|| {
                        evaluation
                            .check(key)
                            .filter(|_| key.ends_with("spike"))
                            .map(|check| check_row(label, check))
                    })
                    .unwrap_or_else(|| vec![text(label)]),
            );
        }
    }
    rows.push(vec![]);
    let in_force = &evaluation.guidance.in_force;
    if evaluation.is_forecast() {
        rows.extend([
            vec![LayoutCell::Heading("Limit in force"), text(&in_force.to_string())],
            vec![text("Forecast"), text("The figures on this sheet are what its data give now. They change no limit until they are adopted.")],
        ]);
    }
    rows.push(vec![
        LayoutCell::Heading("Verdict"),
        text(&evaluation.heading),
    ]);
    rows.extend(
        evaluation
            .findings
            .iter()
            .map(|finding| vec![text("Finding"), text(finding)]),
    );
    let shown_above = |key: &str| appendix_c && APPENDIX_C.iter().any(|(_, shown)| *shown == key);
    rows.extend([vec![], vec![LayoutCell::Heading("Figures")]]);
    rows.extend(
        evaluation
            .figures
            .iter()
            .filter(|figure| !shown_above(&figure.key))
            .map(|figure| figure_row(&figure.label, figure)),
    );
    rows.extend([vec![], vec![LayoutCell::Heading("Checks")]]);
    rows.extend(
        evaluation
            .checks
            .iter()
            .filter(|check| !(shown_above(&check.key) && check.key.ends_with("spike")))
            .map(|check| check_row(&check.label, check)),
    );
    setting_rows(&mut rows, study, evaluation);
    result_rows(&mut rows, study, evaluation, appendix_c);

    for table in evaluation
        .tables
        .iter()
        .chain([&adopted_limits(study)])
        .filter(|table| !table.rows.is_empty())
    {
        table_rows(&mut rows, table);
    }
    rows.extend([
        vec![],
        vec![text("Basis"), text(&evaluation.basis)],
        vec![text("Note"), text(&evaluation.notice)],
        vec![text("Made by"), text(&format!("{PRODUCT} {VERSION}"))],
        vec![text(FORMAT_LABEL), text(&FORMAT.to_string())],
    ]);
    rows
}

pub(super) fn table_rows(rows: &mut LayoutRows<'_>, table: &Table) {
    rows.extend([vec![], vec![text(&table.title)]]);
    if table.rows.is_empty() {
        return rows.push(vec![text("None")]);
    }
    for row in [&table.headings].into_iter().chain(&table.rows) {
        rows.push(row.iter().map(|cell| text(cell)).collect());
    }
}

fn adopted_limits(study: &Study) -> Table {
    let adopted = study.adopted.iter().map(|record| {
        vec![
            record.effective.to_string(),
            describe(&record.evaluation.limits),
            record.expires.to_string(),
            record.by.clone(),
        ]
    });
    Table::new(
        "Adopted limits",
        &["Effective", "Limits", "Expires", "Adopted by"],
        adopted.collect(),
    )
}

/// A replicate's other cells follow its result as `Heading: value`.
fn replicate_rows(rows: &mut LayoutRows<'_>, study: &Study) {
    let replicates: Vec<_> = study.of_kind(Kind::Spike).collect();
    for place in 0..replicates.len().max(8) {
        let mut cells = vec![text(&format!("Replicate {}", place + 1))];
        if let Some((index, row)) = replicates.get(place) {
            cells.push(LayoutCell::Result(*index));
            let others = Column::ALL[1..]
                .iter()
                .filter(|column| !row.typed(**column).is_empty());
            cells.extend(
                others.map(|column| text(&format!("{}: {}", column.heading(), row.typed(*column)))),
            );
        }
        rows.push(cells);
    }
}

/// Column C holds the key under which a value is stored.
fn setting_rows<'a>(rows: &mut LayoutRows<'a>, study: &'a Study, evaluation: &'a Evaluation) {
    let procedure = Procedure::of(study);
    rows.extend([
        vec![],
        vec![LayoutCell::Heading(SETTINGS)],
        vec![
            text("Procedure"),
            text(procedure.title),
            text(PROCEDURE_KEY),
        ],
    ]);
    for (key, value) in study
        .fields
        .iter()
        .filter(|(key, _)| field::HEADER.iter().all(|field| field.key != *key))
    {
        let field = all_fields()
            .chain(crate::reporting::REPORT.form.fields())
            .find(|field| field.key == key);
        rows.push(vec![
            text(field.map_or(key, |field| field.label)),
            LayoutCell::Field(key, field.map_or(value, |field| field.wording(value))),
            text(key),
        ]);
    }
    for (label, value) in &evaluation.settings {
        match procedure.form.fields().find(|field| field.label == label) {
            Some(field) if study.fields.contains_key(field.key) => {}
            field => {
                rows.push(vec![
                    text(label),
                    LayoutCell::Field(field.map_or("", |field| field.key), value),
                    text(DEFAULT),
                ]);
            }
        }
    }
}

fn result_rows(
    rows: &mut LayoutRows<'_>,
    study: &Study,
    evaluation: &Evaluation,
    appendix_c: bool,
) {
    let listed: Vec<_> = Kind::ALL[usize::from(appendix_c)..]
        .iter()
        .flat_map(|kind| study.of_kind(*kind))
        .collect();
    if listed.is_empty() {
        return;
    }
    let columns: Vec<_> = Column::ALL[1..]
        .iter()
        .filter(|column| {
            listed
                .iter()
                .any(|(_, row)| !row.typed(**column).is_empty())
        })
        .collect();
    // A CSV gains columns only at its end.
    let (newer, older): (Vec<&Column>, Vec<_>) = columns
        .into_iter()
        .partition(|column| **column >= Column::Cause);
    let headings = [RESULTS, Column::Result.heading()]
        .into_iter()
        .chain(older.iter().map(|column| column.heading()))
        .chain(["Standing", "Remark"])
        .chain(newer.iter().map(|column| column.heading()));
    rows.extend([vec![], headings.map(LayoutCell::Heading).collect()]);
    for (index, row) in listed {
        let outcome = &evaluation.rows[index];
        let mut cells = vec![text(row.kind.name()), LayoutCell::Result(index)];
        cells.extend(older.iter().map(|column| text(row.typed(**column))));
        cells.extend([
            text(outcome.standing.word()),
            text(if row.is_excluded() { "" } else { &outcome.note }),
        ]);
        cells.extend(newer.iter().map(|column| text(row.typed(**column))));
        rows.push(cells);
    }
}
