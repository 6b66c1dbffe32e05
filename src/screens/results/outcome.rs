//! Shows the verdict on the samples, its warnings and the monthly figures.

use leptos::prelude::*;
use mdl_engine::evaluation::Check;

use super::months::MonthCards;
use crate::components::{Badge, Card, ExplainChangeButton, LimitInForce, Questions, VerdictBox};
use crate::state::OpenStudy;

#[component]
pub(super) fn ResultsOutcome() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let checks = open.part(|report| report.checks.clone());
    let warning = |check: Check| view! { <Badge status=check.status text=check.sentence() /> };
    view! {
        <Card title="Result">
            <LimitInForce />
            <VerdictBox />
            <ExplainChangeButton />
            <div class="warnings">
                {move || checks.get().into_iter().map(warning).collect_view()}
            </div>
            <Questions />
        </Card>
        <MonthCards />
    }
}
