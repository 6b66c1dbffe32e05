//! The checks that have no line of their own: those that need attention, and the rest folded into a line.

use leptos::prelude::*;
use mdl_engine::evaluation::{Check, Status};
use mdl_engine::words::count;

use crate::components::{Badge, EachInPlace};
use crate::state::OpenStudy;

#[component]
pub(super) fn Checks() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let listed = move |is_shown: bool| {
        open.part(move |evaluation| {
            let lines = open.procedure.get().lines(evaluation);
            let mut checks = evaluation.checks.clone();
            checks.retain(|check| {
                check.needs_attention() == is_shown
                    && lines.iter().all(|line| line.check.as_ref() != Some(check))
            });
            checks.sort_by_key(|check| !matches!(check.status, Status::Fail | Status::Pass));
            checks
        })
    };
    let (shown, folded) = (listed(true), listed(false));
    let summary = move || {
        let folded = folded.read();
        let passed = folded.partition_point(|check| check.status == Status::Pass);
        match (passed, folded.len() - passed) {
            (0, not_run) => format!("{} not run", count(not_run, "check")),
            (_, 0) => format!("{} passed", count(passed, "check")),
            (_, not_run) => format!("{} passed, {not_run} not run", count(passed, "check")),
        }
    };
    let line = |check| view! { <CheckLine check /> };
    view! {
        <div class="checks">
            <EachInPlace items=shown children=line />
            <details hidden=move || folded.read().is_empty()>
                <summary>{summary}</summary>
                <EachInPlace items=folded children=line />
            </details>
        </div>
    }
}

#[component]
fn CheckLine(check: RwSignal<Check>) -> impl IntoView {
    let status = Memo::new(move |_| check.read().status);
    let source = move || match status.get() {
        Status::NotRun => String::new(),
        _ => check.read().source.clone(),
    };
    // Where the label is not bold, a colon sets it apart.
    let label = move || {
        let check = check.read();
        let is_faint = check.status == Status::NotRun && !check.sentence().is_empty();
        check.label.clone() + if is_faint { ":" } else { "" }
    };
    view! {
        <div
            class="check"
            data-check=move || check.read().key.clone()
            data-status=move || status.get().name()
        >
            {move || view! { <Badge status=status.get() text=status.get().word() /> }}
            <p>
                <b>{label}</b>
                " "
                <span>{move || check.read().sentence()}</span>
                " "
                <cite>{source}</cite>
            </p>
        </div>
    }
}
