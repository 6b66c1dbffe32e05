//! What the samples come to.

use leptos::prelude::*;
use mdl_engine::evaluation::Check;

use crate::components::{
    Badge, Card, LimitInForce, OpenChange, Questions, TitledTable, VerdictBox,
};
use crate::state::OpenStudy;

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
    view! {
        <Card title="Result">
            <LimitInForce />
            <VerdictBox />
            <OpenChange />
            <div class="warnings">
                {move || checks.get().into_iter().map(warning).collect_view()}
            </div>
            <Questions />
            <div>{move || tables.get().into_iter().map(table).collect_view()}</div>
        </Card>
    }
}
