//! What is about to be adopted, step by step: the data, the tests for keeping the MDL, the choice
//! and the very number.

use leptos::prelude::*;
use mdl_engine::evaluation::{Check, Status, describe};
use mdl_engine::lab::displacement::Displacement;
use mdl_engine::lab::proposal::{NotAdopted, Proposal};

use crate::components::{Badge, BenchChecks, Causes, Keyed, Paragraphs, Questions};
use crate::state::Records;

/// The dialog gives this many lines about the data, and refers to the worksheet for the rest.
const LINES_OF_DATA: usize = 6;
const KEEP_CHECKS: [&str; 2] = ["keep-ratio", "keep-blanks"];

#[component]
pub(super) fn ProposalSteps(proposal: Memo<Result<Proposal, NotAdopted>>) -> impl IntoView {
    let part =
        move |pick: fn(&Proposal) -> AnyView| move || proposal.read().as_ref().ok().map(pick);
    let questions = Memo::new(move |_| {
        let proposal = proposal.read();
        let asked = proposal
            .as_ref()
            .map(|proposal| proposal.evaluation.guidance.questions.clone());
        asked.unwrap_or_default()
    });
    view! {
        <div class="proposal">
            {part(data)} {part(advice)} {part(keep_checks)} <WhyItIsHigh proposal />
            <Show when=move || !questions.read().is_empty()>
                <h3>"Your answers"</h3>
                <Questions questions id="adoption-question" />
            </Show> {part(limit)}
        </div>
    }
}

/// A cause is worth knowing before the MDL that it raised is adopted.
#[component]
fn WhyItIsHigh(proposal: Memo<Result<Proposal, NotAdopted>>) -> impl IntoView {
    let Records { today, .. } = expect_context();
    let found = Memo::new(move |_| {
        let found = proposal.read().as_ref().ok()?.diagnosis(today.get())?;
        (found.is_high || !found.causes.is_empty()).then_some(found)
    });
    let diagnosis = Signal::from(found);
    view! {
        <Keyed value=move || found.get() let:found>
            <h3>{found.heading()}</h3>
            <p>{found.what_sets_the_mdl()}</p>
            <Causes diagnosis is_repeat=true />
            <BenchChecks diagnosis />
        </Keyed>
    }
}

/// The box is cleared whenever either limit changes, since the user confirms those very numbers.
#[component]
pub(super) fn ConfirmDisplacement(
    proposal: Memo<Result<Proposal, NotAdopted>>,
    confirmed: RwSignal<Option<Displacement>>,
) -> impl IntoView {
    let displaces = move || {
        let proposal = proposal.read();
        let adoptable = proposal
            .as_ref()
            .ok()
            .filter(|proposal| proposal.objection.is_none());
        adoptable?.displaces.clone()
    };
    let ask = move |asked: Displacement| {
        let (text, label) = (asked.to_string(), asked.confirmation());
        let asked = StoredValue::new(asked);
        let is_checked = move || *confirmed.read() == Some(asked.get_value());
        let toggle =
            move |event| confirmed.set(event_target_checked(&event).then(|| asked.get_value()));
        view! {
            <div class="caution tick">
                <Badge status=Status::Advice text="You already have a Revision 2 MDL" />
                <p>{text}</p>
                <label>
                    <input type="checkbox" prop:checked=is_checked on:change=toggle />
                    {label}
                </label>
            </div>
        }
    };
    view! { <Keyed value=displaces children=ask /> }
}

fn data(proposal: &Proposal) -> AnyView {
    let mut lines = proposal.results_summary();
    if lines.len() > LINES_OF_DATA {
        lines.splice(LINES_OF_DATA.., ["The worksheet marks the rest.".into()]);
    }
    (!lines.is_empty())
        .then(|| {
            view! {
                <h3>"The data"</h3>
                <Paragraphs of=lines />
            }
        })
        .into_any()
}

/// Advice is easier to follow before the record is locked than after.
fn advice(Proposal { evaluation, .. }: &Proposal) -> AnyView {
    let unmet = evaluation.checks.iter().filter(|check| {
        check.status == Status::Advice && !KEEP_CHECKS.contains(&check.key.as_str())
    });
    let lines: Vec<_> = unmet
        .map(|check| format!("{}: {}", check.label, check.sentence()))
        .collect();
    (!lines.is_empty())
        .then(|| {
            view! {
                <h3>"Advice that the record will show"</h3>
                <Paragraphs of=lines />
            }
        })
        .into_any()
}

fn keep_checks(Proposal { evaluation, .. }: &Proposal) -> AnyView {
    let line = |check: &Check| {
        view! {
            <div class="check">
                <Badge
                    status=check.status
                    text=if check.status == Status::Pass { "Met" } else { "Not met" }
                />
                <p>
                    <b>{check.label.clone()}</b>
                    " "
                    {check.detail.clone()}
                </p>
            </div>
        }
    };
    let found = || {
        let verified = format!(
            "The verified MDL is {}.",
            evaluation.find("mdl")?.with_unit()
        );
        let [ratio, blanks] = KEEP_CHECKS.map(|key| evaluation.check(key));
        let checks = [ratio?, blanks?];
        Some(view! {
            <h3>"May the MDL be kept?"</h3>
            <p>{verified}</p>
            {checks.map(line)}
        })
    };
    found().filter(|_| evaluation.can_be_adopted()).into_any()
}

fn limit(proposal: &Proposal) -> AnyView {
    let Proposal {
        effective,
        expires,
        evaluation,
        warnings,
        ..
    } = proposal;
    let mut said: Vec<_> = warnings.iter().map(ToString::to_string).collect();
    said.extend(
        evaluation
            .guidance
            .warnings
            .iter()
            .filter(|warning| warning.is_missed_by_checks())
            .map(ToString::to_string),
    );
    let warnings = said
        .into_iter()
        .map(|text| view! { <Badge status=Status::Advice text /> });
    evaluation
        .can_be_adopted()
        .then(|| {
            view! {
                <h3>"The MDL / LOQ to adopt"</h3>
                <p class="to-adopt">{describe(&evaluation.limits)}</p>
                <p>
                    {format!(
                        "Valid from {effective:#} until {expires:#}. A locked copy of this study will be saved.",
                    )}
                </p>
                <div class="warnings">{warnings.collect_view()}</div>
            }
        })
        .into_any()
}
