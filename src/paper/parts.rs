//! What every printout has.

use leptos::prelude::*;
use mdl_engine::evaluation::{Evaluation, Plot, Table};
use mdl_engine::examples::NOT_IN_LAB;
use mdl_engine::study::Study;
use mdl_engine::{PRODUCT, VERSION};

use crate::components::{Badge, Paragraphs, PlotFigure, TitledTable};
use crate::state::Records;

#[component]
pub(super) fn Paper(
    #[prop(into)] title: String,
    #[prop(into)] basis: String,
    /// This is the version of the product that computed the figures.
    #[prop(into, default = VERSION.into())]
    version: String,
    /// The fingerprint names the journal entry that the paper shows, to compare with History.
    fingerprint: Option<String>,
    /// A paper that is part of a larger signed document needs no signatures of its own.
    #[prop(optional)]
    is_unsigned: bool,
    /// The appendix follows the signatures, on pages of its own.
    #[prop(default = None)]
    appendix: Option<AnyView>,
    children: Children,
) -> impl IntoView {
    let fingerprint = fingerprint
        .map(|fingerprint| format!(" Fingerprint {fingerprint}."))
        .unwrap_or_default();
    let today = expect_context::<Records>().today.get();
    view! {
        <article class="paper">
            <h2>{title.clone()}</h2>
            <p class="muted">{basis}</p>
            {children()}
            <div class="sign-off">
                <div class="signatures" hidden=is_unsigned>
                    <div>
                        <p>"Analyst's signature"</p>
                        <p>"Date"</p>
                    </div>
                    <div>
                        <p>"Reviewer's signature"</p>
                        <p>"Date"</p>
                    </div>
                </div>
                // A long paper's signatures can fall on any page, which must say what is signed.
                <p>
                    <b>{title}</b>
                    ". "
                    <span class="muted">
                        {format!("{PRODUCT} {version}. Printed {today:#}.{fingerprint}")}
                    </span>
                </p>
            </div>
            {appendix}
        </article>
    }
}

#[component]
pub(super) fn Fingerprints(of: Vec<String>) -> impl IntoView {
    let count = of.len();
    let each = of.into_iter().zip(1..).map(move |(text, number)| {
        let end = if number == count { '.' } else { ';' };
        view! {
            " "
            <span class="unbroken">{format!("{text}{end}")}</span>
        }
    });
    (count > 0)
        .then(|| view! { <p class="muted">"Each record's fingerprint:" {each.collect_view()}</p> })
}

pub(super) fn basis(evaluation: &Evaluation) -> String {
    format!("{}. {}", evaluation.basis, evaluation.notice)
}

pub(super) fn limit_in_force(evaluation: &Evaluation) -> String {
    let in_force = &evaluation.guidance.in_force;
    format!("{}: {in_force}", in_force.heading())
}

pub(super) fn example_remarks(study: &Study) -> Vec<String> {
    Vec::from_iter(study.is_example().then(|| NOT_IN_LAB.into()))
}

pub(super) const QUALIFIER_KEY: &str = "J marks an estimate, which was detected but is below the LOQ. A result with < was not detected, and one with > was above the test's range.";

/// Draws what a reader must know before relying on the paper.
#[component]
pub(super) fn Remarks(of: Vec<String>) -> impl IntoView {
    view! {
        <div class="remarks">
            <Paragraphs of />
        </div>
    }
}

/// Lists the header's labels and values, and then every setting in force.
#[component]
pub(super) fn HeaderFacts(
    header: Vec<(&'static str, String)>,
    settings: Vec<(String, String)>,
) -> impl IntoView {
    let header = header
        .into_iter()
        .map(|(label, value)| (label.to_owned(), value));
    let fact = |(label, value)| {
        view! {
            <div>
                <dt>{label}</dt>
                <dd>{value}</dd>
            </div>
        }
    };
    view! { <dl class="facts">{header.chain(settings).map(fact).collect_view()}</dl> }
}

#[component]
pub(super) fn OutcomeBox<'a>(
    evaluation: &'a Evaluation,
    #[prop(optional)] is_forecast: bool,
) -> impl IntoView + use<> {
    let provisional = if evaluation.guidance.provisional {
        " (not final yet)"
    } else {
        ""
    };
    let headlines = evaluation.headlines().into_iter().map(|figure| {
        view! { <p>{format!("{} {}{provisional}", figure.label, figure.with_unit())}</p> }
    });
    view! {
        <div class="outcome-box" class:forecast=is_forecast>
            {is_forecast
                .then(|| {
                    view! {
                        <p class="muted">
                            "This is a forecast from your results so far. It is not your current MDL."
                        </p>
                    }
                })}
            <div class="answer">
                <Badge status=evaluation.verdict_status() text=evaluation.heading.clone() />
                {headlines.collect_view()}
            </div>
            <p>{evaluation.findings.join(" ")}</p>
        </div>
    }
}

#[component]
pub(super) fn Plots(plots: Vec<Plot>) -> impl IntoView {
    const WIDTH: f64 = 760.0;
    plots
        .into_iter()
        .map(|plot| view! { <PlotFigure plot=RwSignal::new(plot) width=WIDTH /> })
        .collect_view()
}

#[component]
pub(super) fn Tables(tables: Vec<Table>) -> impl IntoView {
    tables
        .into_iter()
        .map(|table| view! { <TitledTable table /> })
        .collect_view()
}
