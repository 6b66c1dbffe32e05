//! The sheet of sample results.

use leptos::prelude::*;
use mdl_engine::evaluation::{Check, Evaluation, Table};
use mdl_engine::reporting::name_reporting_limit;
use mdl_engine::study::{Column, Field, Kind, Study, field};

use super::parts::{
    Fingerprints, HeaderFacts, OutcomeBox, Paper, QUALIFIER_KEY, Remarks, Tables, basis,
    example_remarks, limit_in_force,
};
use crate::components::Paragraphs;
use crate::state::Records;

const DILUTIONS: &str = "Results, MDLs and LOQs are multiplied by the dilution, except for a result with its own MDL or LOQ, which already includes it.";

#[component]
pub(super) fn SampleResults<'a>(study: &'a Study, report: &'a Evaluation) -> impl IntoView + use<> {
    let fields = [&field::ANALYTE, &field::METHOD, &field::UNITS, &field::LAB];
    let days = study
        .of_kind(Kind::Sample)
        .filter_map(|(_, row)| study.day_of(row));
    let first = days.min();
    let fact = |field: &'static Field| match first {
        Some(first) if field == &field::METHOD => (field.label, study.methods_since(first)),
        _ => (field.label, study.get(field).into()),
    };
    let header = fields.map(fact).into();
    let mut tables = report.tables.clone();
    if let Some(results) = tables.first_mut() {
        name_reporting_limit(results);
    }
    tables.extend(Some(excluded(study)).filter(|table| !table.rows.is_empty()));
    let warnings: Vec<_> = report.checks.iter().map(Check::sentence).collect();
    let settings = report.settings.iter();
    let mut said: Vec<_> = settings
        .map(|(label, value)| format!("{label}: {value}"))
        .collect();
    said.push(format!("{QUALIFIER_KEY} {DILUTIONS}"));
    let body = view! {
        <p class="adoption">{limit_in_force(report)}</p>
        <Remarks of=example_remarks(study) />
        <HeaderFacts header settings=vec![] />
        <OutcomeBox evaluation=report />
        <Remarks of=warnings />
        <Tables tables />
        <div class="about">
            <Paragraphs of=said />
        </div>
    };
    let fingerprints =
        expect_context::<Records>().peek(|lab| lab.fingerprints_of_samples(&[study]));
    let fingerprint = expect_context::<Records>().peek(|lab| lab.fingerprint(Some(&study.id)));
    view! {
        <Paper title=format!("Sample results: {}", study.name()) basis=basis(report) fingerprint>
            {body}
            <Fingerprints of=fingerprints />
        </Paper>
    }
}

fn excluded(study: &Study) -> Table {
    let columns = [
        Column::SampleId,
        Column::Point,
        Column::Collected,
        Column::Date,
        Column::Result,
        Column::Excluded,
    ];
    let rows = study
        .of_kind(Kind::Sample)
        .filter(|(_, row)| row.is_excluded());
    let rows = rows.map(|(_, row)| columns.map(|column| row.get(column).to_owned()).into());
    Table::new(
        "Not reported",
        &columns.map(Column::heading),
        rows.collect(),
    )
}
