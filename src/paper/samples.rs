//! The sheet of sample results.

use leptos::prelude::*;
use mdl_engine::evaluation::{Evaluation, Standing, Table};
use mdl_engine::study::{Column, Kind, Study, field};

use super::parts::{Facts, Outcome, Paper, basis, limit_in_force};
use crate::components::TitledTable;
use crate::state::Records;

const KEY: &str = "J: detected, but below the quantitation limit, so the value is an estimate. \
                   Results and limits are multiplied by the dilution.";

#[component]
pub(super) fn SampleResults<'a>(study: &'a Study, report: &'a Evaluation) -> impl IntoView + use<> {
    let fields = [&field::ANALYTE, &field::METHOD, &field::UNITS, &field::LAB];
    let header = fields
        .map(|field| (field.label, study.get(field).into()))
        .into();
    let tables = report
        .tables
        .iter()
        .cloned()
        .chain([not_reported(study, report)]);
    let tables = tables
        .filter(|table| !table.rows.is_empty())
        .map(|table| view! { <TitledTable table /> });
    let warnings = report
        .checks
        .iter()
        .map(|check| view! { <p>{check.sentence()}</p> });
    let body = view! {
        <p class="adoption">{limit_in_force(report)}</p>
        <Facts header settings=report.settings.clone() />
        <Outcome evaluation=report />
        {tables.collect_view()}
        {warnings.collect_view()}
        <p class="muted">{KEY}</p>
    };
    let fingerprint = expect_context::<Records>().peek(|lab| lab.fingerprint(Some(&study.id)));
    view! {
        <Paper title=format!("Sample results: {}", study.name()) basis=basis(report) fingerprint>
            {body}
        </Paper>
    }
}

fn not_reported(study: &Study, report: &Evaluation) -> Table {
    let mut rows = Vec::new();
    for (index, row) in study.of_kind(Kind::Sample) {
        let outcome = &report.rows[index];
        if matches!(outcome.standing, Standing::Excluded | Standing::Unreadable) {
            let [id, date, result] = [Column::SampleId, Column::Date, Column::Result]
                .map(|column| row.get(column).to_owned());
            rows.push(vec![id, date, result, outcome.note.to_string()]);
        }
    }
    Table::new(
        "Not reported",
        &["Sample ID", "Date", "Result", "Why"],
        rows,
    )
}
