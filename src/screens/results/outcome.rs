//! What the samples come to.

use leptos::prelude::*;
use mdl_engine::evaluation::Check;
use mdl_engine::lab::listing::describe;

use crate::components::{Badge, Card, Questions, TitledTable, VerdictBox};
use crate::state::OpenStudy;

const LIMITS_SHOWN: usize = 3;

#[component]
pub(super) fn Outcome() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let checks = open.part(|report| report.checks.clone());
    let tables = open.part(|report| {
        report
            .tables
            .iter()
            .filter(|table| !table.repeats_the_list)
            .cloned()
            .collect::<Vec<_>>()
    });
    let warning = |check: Check| view! { <Badge status=check.status text=check.sentence() /> };
    let table = |table| view! { <TitledTable table /> };
    let limits = move || {
        let study = open.study.get();
        let latest = study.adopted.iter().rev().take(LIMITS_SHOWN);
        latest
            .map(|record| {
                format!(
                    "From {}: {}",
                    record.effective,
                    describe(&record.evaluation.limits)
                )
            })
            .map(|line| view! { <p>{line}</p> })
            .collect_view()
    };
    view! {
        <Card title="Result">
            <VerdictBox />
            <div class="warnings">
                {move || checks.get().into_iter().map(warning).collect_view()}
            </div>
            <Questions />
            <h3>"Adopted MDL / LOQ"</h3>
            <div class="muted">{limits}</div>
            <div>{move || tables.get().into_iter().map(table).collect_view()}</div>
        </Card>
    }
}
