//! What the samples come to.

use leptos::prelude::*;
use mdl_engine::evaluation::Check;

use super::months::Months;
use crate::components::{Badge, Card, LimitInForce, OpenChange, Questions, VerdictBox};
use crate::state::OpenStudy;

#[component]
pub(super) fn Outcome() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let checks = open.part(|report| report.checks.clone());
    let warning = |check: Check| view! { <Badge status=check.status text=check.sentence() /> };
    view! {
        <Card title="Result">
            <LimitInForce />
            <VerdictBox />
            <OpenChange />
            <div class="warnings">
                {move || checks.get().into_iter().map(warning).collect_view()}
            </div>
            <Questions />
        </Card>
        <Months />
    }
}
