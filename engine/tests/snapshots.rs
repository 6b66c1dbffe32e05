//! What every example gives, pinned. A snapshot guards against change; it does not show that a figure is right.

use std::io::Cursor;

use calamine::{Reader, Xlsx};
use rust_xlsxwriter::utility::row_col_to_cell;
use serde::Serialize;
use serde_json::Value;

use super::*;
use mdl_engine::examples::EXAMPLES;
use mdl_engine::reporting::report;

fn pin(example: &str, part: &str, text: &str) {
    let words = example
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty());
    let name = words
        .chain([part])
        .collect::<Vec<_>>()
        .join("-")
        .to_lowercase();
    let mut settings = insta::Settings::new();
    settings.set_snapshot_path(fixture_path("snapshots"));
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    // A new version number is no change of behaviour, and insta would overlook a lost CR.
    let text = text
        .replace(mdl_engine::VERSION, "VERSION")
        .replace('\r', "␍");
    settings.bind(|| insta::assert_snapshot!(name, text));
}

/// JSON with a line for each member, and for each item of a member that is a list.
fn json(value: &impl Serialize) -> String {
    let Value::Object(members) = serde_json::to_value(value).unwrap() else {
        panic!("not an object")
    };
    let member = |(key, value): (String, Value)| match value {
        Value::Array(items) if !items.is_empty() => {
            let items: Vec<_> = items.iter().map(Value::to_string).collect();
            format!("  \"{key}\": [\n    {}\n  ]", items.join(",\n    "))
        }
        other => format!("  \"{key}\": {other}"),
    };
    format!(
        "{{\n{}\n}}",
        members
            .into_iter()
            .map(member)
            .collect::<Vec<_>>()
            .join(",\n")
    )
}

fn formulas(study: &Study, evaluation: &Evaluation) -> String {
    let bytes = export::workbook::write(study, evaluation).unwrap();
    let cells = Xlsx::new(Cursor::new(bytes))
        .unwrap()
        .worksheet_formula("MDL")
        .unwrap();
    let (top, left) = cells.start().unwrap_or_default();
    let line = |(row, column, formula): (usize, usize, &String)| {
        let cell = row_col_to_cell(top + row as u32, left as u16 + column as u16);
        format!("{cell} ={formula}")
    };
    cells.used_cells().map(line).collect::<Vec<_>>().join("\n")
}

#[test]
fn every_example() {
    for example in EXAMPLES {
        let study = example.study(today());
        let evaluation = evaluate(&study, today());
        pin(example.title, "study", &json(&study));
        pin(example.title, "evaluation", &json(&evaluation));
        pin(
            example.title,
            "csv",
            &export::csv::study(&study, &evaluation),
        );
        pin(example.title, "formulas", &formulas(&study, &evaluation));
    }
}

#[test]
fn the_summary_of_the_examples() {
    let studies: Vec<_> = EXAMPLES
        .iter()
        .map(|example| example.study(today()))
        .collect();
    pin("Summary", "csv", &summary_csv(&studies, today()));
}

#[test]
fn the_example_of_sample_results() {
    let mut lab = Lab::new(1, 1);
    let id = lab.add_results_example(today()).unwrap();
    let study = lab.study(&id);
    let evaluation = report(&study, today());
    pin("Sample results", "study", &json(&study));
    pin("Sample results", "evaluation", &json(&evaluation));
    pin(
        "Sample results",
        "csv",
        &export::csv::results(&study, &evaluation),
    );
}
