//! The studies that an import would make or add to, each with a dot plot of its results.

use leptos::prelude::*;
use mdl_engine::study::field;
use mdl_engine::words::count;
use mdl_import::merger::MergePlan;
use mdl_import::preview::{DotPlot, DotSeries};

use crate::state::Importer;

fn study(plan: &MergePlan, dot_plot: &DotPlot) -> impl IntoView + use<> {
    let study = &plan.study;
    let details = [study.get(&field::METHOD), study.get(&field::UNITS)].join(" ");
    let dots = dot_plot
        .iter()
        .map(|series| view! { <path class=series.class.clone() d=series.path.clone() /> });
    let ranges = dot_plot
        .iter()
        .map(|DotSeries { class, caption, .. }| view! { <p class=format!("range {class}")>{caption.clone()}</p> });
    view! {
        <li>
            <p>
                <b>{study.name().to_owned()}</b>
                <span class="muted">{details}</span>
            </p>
            <p>{plan.description.clone()}</p>
            <svg viewBox="0 0 240 44" aria-hidden="true">
                {dots.collect_view()}
            </svg>
            {ranges.collect_view()}
        </li>
    }
}

#[component]
pub(super) fn PlannedStudies() -> impl IntoView {
    let dialog = expect_context::<Importer>().dialog;
    // The worker's progress and the grid change far more often than the studies do.
    let planned = Memo::new_with_compare(
        move |_| {
            (
                dialog.read().merge_plans.clone(),
                dialog.read().preview.clone().unwrap_or_default(),
            )
        },
        |before, now| {
            before
                .zip(now)
                .is_none_or(|(before, now)| !std::sync::Arc::ptr_eq(&before.0, &now.0))
        },
    );
    move || {
        let (merge_plans, preview) = planned.get();
        let (all, listed) = (
            merge_plans.len(),
            merge_plans.len().min(preview.dot_plots.len()),
        );
        let rest = Some(all - listed).filter(|rest| *rest > 0);
        let studies = merge_plans
            .iter()
            .zip(&preview.dot_plots)
            .map(|(merge_plan, dot_plot)| study(merge_plan, dot_plot));
        view! {
            <h3>{count(all, "study")}</h3>
            <ul>{studies.collect_view()}</ul>
            <p class="muted">{rest.map(|rest| format!("And {rest} more."))}</p>
        }
    }
}
