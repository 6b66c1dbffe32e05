//! Shows the verdict on the samples, its warnings and the monthly figures.

use leptos::prelude::*;
use mdl_engine::evaluation::Check;

use super::months::MonthCards;
use crate::components::{Badge, ExplainChangeButton, LimitInForce, Questions, VerdictBox};
use crate::state::{Editor, OpenStudy};

#[component]
pub(super) fn ResultsOutcome() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let missing_limit = open.part(|report| report.guidance.missing_limit);
    let cure = move |label: &'static str| {
        let go = move |_| editor.open_worksheet(open.id.get_untracked());
        view! {
            <div class="actions">
                <button type="button" on:click=go>
                    {label}
                </button>
            </div>
        }
    };
    let checks = open.part(|report| report.checks.clone());
    let warning = |check: Check| view! { <Badge status=check.status text=check.sentence() /> };
    view! {
        <section class="card">
            <h2>{move || open.study.read().name().to_owned()}</h2>
            <LimitInForce />
            <VerdictBox />
            {move || missing_limit.get().map(cure)}
            <ExplainChangeButton />
            <div class="warnings">
                {move || checks.get().into_iter().map(warning).collect_view()}
            </div>
            <Questions />
        </section>
        <MonthCards />
    }
}
