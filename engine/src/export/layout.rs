//! A study as rows of cells, in Appendix C's order. The CSV and the workbook share it, and the import reads it back.

use crate::evaluation::describe;
use crate::evaluation::{Check, Evaluation, Figure, Standing, Table};
use crate::lab::field_words::{FieldWords, field_with_key, formless};
use crate::procedures::{Procedure, replicates};
use crate::reporting::counting;
use crate::study::{Column, Kind, Measurement, Study, field};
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

const FORECAST: &str = "The figures on this sheet are what the results so far would give. Your \
                        MDL does not change until you adopt a new one.";

/// Appendix C has rows for this many replicates, however few there are.
pub(super) const APPENDIX_C_REPLICATES: usize = 8;

pub(super) enum LayoutCell<'a> {
    Text(String),
    Heading(&'a str),
    /// This is a key or a stored value, which only the import needs.
    Stored(&'a str),
    /// These words may be untrue once a result is changed in the workbook.
    AsExported(String),
    Table(TableCell),
    /// A field's key, which only the workbook needs, and its value.
    Field(&'a str, &'a str),
    /// The result of the measurement with this index.
    Result(usize),
    /// One of Appendix C's rows that has no replicate.
    SpareResult,
    /// Another cell of the measurement with this index.
    Entry(usize, Column),
    /// The same, as `Heading: value`.
    HeadedEntry(usize, Column),
    Standing(Standing),
    FigureLabel(&'a Figure),
    Figure(&'a Figure),
    Check(&'a Check),
    Verdict(&'a str),
    FirstFinding(&'a str),
}

pub(super) struct TableCell {
    pub(super) text: String,
    pub(super) is_heading: bool,
    /// A table that was worked out from the results shows this instead once one is changed.
    pub(super) after_a_change: Option<String>,
}

/// A workbook also lists the figures that a changed result could newly give, and the requirements that
/// it could newly break.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Csv,
    Workbook,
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

pub(super) fn rows<'a>(
    study: &'a Study,
    evaluation: &'a Evaluation,
    medium: Medium,
) -> LayoutRows<'a> {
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
    let live = (evaluation.live_verdict.iter()).filter(|_| medium == Medium::Workbook);
    let figures = (evaluation.figures.iter()).chain(live.clone().flat_map(|live| &live.pending));
    let figure_row = |label: LayoutCell<'a>, figure: &'a Figure| {
        vec![
            label,
            LayoutCell::Figure(figure),
            text(&figure.unit),
            LayoutCell::AsExported(figure.working.clone()),
        ]
    };
    let check_row = |label: &str, check: &'a Check| {
        vec![
            text(label),
            LayoutCell::Check(check),
            text(&check.source),
            LayoutCell::AsExported(check.sentence()),
        ]
    };
    if appendix_c {
        replicate_rows(&mut rows, study);
        for (label, key) in APPENDIX_C {
            let found = figures
                .clone()
                .find(|figure| figure.key == key)
                .map(|figure| figure_row(text(label), figure));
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
    if in_force.limit.is_some() || in_force.next.is_some() {
        rows.push(vec![
            LayoutCell::Heading("Limit in force"),
            text(&in_force.to_string()),
        ]);
    }
    if evaluation.is_forecast() {
        rows.push(vec![text("Forecast"), text(FORECAST)]);
    }
    verdict_rows(&mut rows, evaluation);
    let shown_above = |key: &str| appendix_c && APPENDIX_C.iter().any(|(_, shown)| *shown == key);
    rows.extend([vec![], vec![LayoutCell::Heading("Figures")]]);
    rows.extend(
        figures
            .filter(|figure| !shown_above(&figure.key))
            .map(|figure| figure_row(LayoutCell::FigureLabel(figure), figure)),
    );
    rows.extend([vec![], vec![LayoutCell::Heading("Checks")]]);
    rows.extend(
        evaluation
            .checks
            .iter()
            .chain(live.flat_map(|live| &live.unlisted))
            .filter(|check| !(shown_above(&check.key) && check.key.ends_with("spike")))
            .map(|check| check_row(&check.label, check)),
    );
    setting_rows(&mut rows, study, evaluation);
    result_rows(&mut rows, study, evaluation, appendix_c);

    for table in evaluation
        .tables
        .iter()
        .filter(|table| !table.rows.is_empty())
    {
        table_rows(&mut rows, table, true);
    }
    if !study.adopted.is_empty() {
        table_rows(&mut rows, &adopted_limits(study), false);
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

fn verdict_rows<'a>(rows: &mut LayoutRows<'a>, evaluation: &'a Evaluation) {
    rows.push(vec![
        LayoutCell::Heading("Verdict"),
        LayoutCell::Verdict(&evaluation.heading),
    ]);
    for (place, finding) in evaluation.findings.iter().enumerate() {
        rows.push(match place {
            0 => vec![text("Finding"), LayoutCell::FirstFinding(finding)],
            _ => ["Finding", finding]
                .map(|text| LayoutCell::AsExported(text.into()))
                .into(),
        });
    }
}

pub(super) fn table_rows(rows: &mut LayoutRows<'_>, table: &Table, is_of_results: bool) {
    let cell = |text: &str, is_heading: bool, afterward: &str| {
        LayoutCell::Table(TableCell {
            text: text.into(),
            is_heading,
            after_a_change: is_of_results.then(|| afterward.into()),
        })
    };
    let gone = format!(
        "{}: out of date, because this sheet has been changed",
        table.title
    );
    rows.extend([vec![], vec![cell(&table.title, true, &gone)]]);
    if table.rows.is_empty() {
        return rows.push(vec![text("None")]);
    }
    rows.push(
        table
            .headings
            .iter()
            .map(|text| cell(text, true, ""))
            .collect(),
    );
    for row in &table.rows {
        rows.push(row.iter().map(|text| cell(text, false, "")).collect());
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
    for place in 0..replicates.len().max(APPENDIX_C_REPLICATES) {
        let mut cells = vec![text(&format!("Replicate {}", place + 1))];
        if let Some((index, row)) = replicates.get(place) {
            cells.push(LayoutCell::Result(*index));
            let others = Column::ALL[1..]
                .iter()
                .filter(|column| !row.typed(**column).is_empty());
            cells.extend(others.map(|column| LayoutCell::HeadedEntry(*index, *column)));
        } else {
            cells.push(LayoutCell::SpareResult);
        }
        rows.push(cells);
    }
}

pub(super) fn headed_entry(row: &Measurement, column: Column) -> String {
    format!(
        "{}: {}",
        column.heading(),
        column.wording(row.typed(column))
    )
}

/// Column C holds the key under which a value is stored. Column D holds the value, where the import could
/// not get it back from the words in column B.
fn setting_rows<'a>(rows: &mut LayoutRows<'a>, study: &'a Study, evaluation: &'a Evaluation) {
    let procedure = Procedure::of(study);
    rows.extend([
        vec![],
        vec![LayoutCell::Heading(SETTINGS)],
        vec![
            text("Procedure"),
            text(procedure.title),
            LayoutCell::Stored(PROCEDURE_KEY),
        ],
    ]);
    for (key, value) in study
        .fields
        .iter()
        .filter(|(key, _)| field::HEADER.iter().all(|field| field.key != *key))
        // These are the lab's, and must not become the study's own when it is imported.
        .filter(|(key, _)| !counting::is_key(key))
    {
        rows.push(if let Some(field) = field_with_key(key) {
            let words = LayoutCell::Field(key, field.wording(value));
            vec![text(field.label), words, LayoutCell::Stored(key)]
        } else {
            let FieldWords { label, text: words } = formless(study, key, value);
            let mut cells = vec![text(&label), text(&words), LayoutCell::Stored(key)];
            cells.extend((words != *value).then_some(LayoutCell::Stored(value)));
            cells
        });
    }
    for (label, value) in &evaluation.settings {
        match procedure.form.fields().find(|field| field.label == label) {
            Some(field) if study.fields.contains_key(field.key) => {}
            Some(field) => rows.push(vec![
                text(label),
                LayoutCell::Field(field.key, value),
                text(DEFAULT),
            ]),
            None => rows.push(vec![text(label), text(value), text(DEFAULT)]),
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
        cells.extend(
            older
                .iter()
                .map(|column| LayoutCell::Entry(index, **column)),
        );
        cells.extend([
            LayoutCell::Standing(outcome.standing),
            match outcome.standing {
                _ if row.is_excluded() => text(""),
                Standing::LeftOut => text(&outcome.note),
                _ => LayoutCell::AsExported(outcome.note.to_string()),
            },
        ]);
        cells.extend(
            newer
                .iter()
                .map(|column| LayoutCell::Entry(index, **column)),
        );
        rows.push(cells);
    }
}
