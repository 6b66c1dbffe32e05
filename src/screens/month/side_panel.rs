//! Beside the grid: what the month comes to, what the chosen cell or figure means, and the notes.

use leptos::prelude::*;
use mdl_engine::reporting::Weight;
use mdl_engine::reporting::grid::{GridNote, Overview};
use mdl_engine::reporting::sheet::notice;
use mdl_engine::study::Column;

use super::cures::Cures;
use super::sheet_state::{Explained, SheetState};
use crate::components::{Badge, Paragraphs};
use crate::state::Records;

const HINT: &str = "Type or paste results as you would in Excel. Click a result to see how it is reported, or a figure at the bottom to see why it is OK or over.";

#[component]
pub(super) fn SidePanel(state: SheetState) -> impl IntoView {
    let overview = Memo::new(move |_| Overview::of(&state.all_columns()));
    let status = Memo::new(move |_| overview.with(|own| (own.status, own.heading.clone())));
    let notes = Memo::new(move |_| overview.read().notes.clone());
    let cures = Cures::new(state);
    let note = move |GridNote {
                         text,
                         weight,
                         cure,
                         cure_label,
                     }| {
        let button = cure.map(|cure| {
            view! {
                <button type="button" on:click=move |_| cures.follow(&cure)>
                    {cure_label}
                </button>
            }
        });
        view! {
            <li class:withholds=weight == Weight::Withholds>
                <p>{text}</p>
                {button}
            </li>
        }
    };
    view! {
        <div class="month-side" role="group" tabindex="0" aria-label="Outcome and notes">
            <p class="month-status" role="status">
                {move || {
                    let (status, text) = status.get();
                    view! { <Badge status text /> }
                }}
            </p>
            <Explanation state />
            <SecondResultQuestion state />
            <ul class="month-notes" aria-label="Notes" hidden=move || notes.read().is_empty()>
                {move || notes.get().into_iter().map(note).collect_view()}
            </ul>
            <p class="muted">{notice()}</p>
        </div>
    }
}

#[derive(Clone, PartialEq)]
struct ExplanationText {
    title: String,
    remarks: Vec<String>,
}

fn explain(state: SheetState) -> Option<ExplanationText> {
    Some(match state.explained.get()? {
        Explained::Cell(place) => {
            let (cell, holds) = (state.cell(place), state.holds(place.column));
            let hint = match holds {
                Column::Flow => {
                    "Enter the day's flow in million gallons. Every test's load in lb/day is worked out from this flow."
                }
                Column::Result => "Type the reading, like 8.4, <2 or >2419.6.",
                _ => "Copy this from the other lab's report. Ctrl+D copies the one above.",
            };
            let mut remarks = cell.remarks;
            remarks.extend(remarks.is_empty().then(|| hint.into()));
            ExplanationText {
                title: state.cell_name(place),
                remarks,
            }
        }
        Explained::Figure { column, row } => {
            let figure = state.column(column).read().foot(row)?.clone();
            ExplanationText {
                title: figure.title,
                remarks: figure.remarks,
            }
        }
    })
}

#[component]
fn Explanation(state: SheetState) -> impl IntoView {
    let text = Memo::new(move |_| explain(state));
    let remarks = move || text.get().map_or(vec![HINT.into()], |text| text.remarks);
    let sample = move || match state.explained.get()? {
        Explained::Cell(place) if state.holds(place.column) != Column::Flow => Some(place),
        _ => None,
    };
    let is_of_figure = move || matches!(state.explained.get(), Some(Explained::Figure { .. }));
    view! {
        <div id="month-explained" aria-live=move || is_of_figure().then_some("polite")>
            <h2 hidden=move || {
                text.read().is_none()
            }>{move || text.get().map(|text| text.title)}</h2>
            <div id="month-remarks">{move || view! { <Paragraphs of=remarks() /> }}</div>
            <div class="actions" hidden=move || sample().is_none()>
                <button
                    type="button"
                    aria-keyshortcuts="Alt+Enter"
                    on:click=move |_| {
                        if let Some(place) = sample() {
                            state.open_details(place);
                        }
                    }
                >
                    "Details"
                </button>
                <small>"Dilution, a second sample and more (Alt+Enter)"</small>
            </div>
        </div>
    }
}

/// Typing replaces a result at once, as in Excel, so this question never takes the focus.
#[component]
fn SecondResultQuestion(state: SheetState) -> impl IntoView {
    let records: Records = expect_context();
    let question = Memo::new(move |_| {
        let overtyped = state.overtyped.get()?;
        records.watch_entries(|lab| lab.question_about(&state.grid.read_value(), &overtyped))
    });
    let keep_both = move |_| {
        if let Some(overtyped) = state.overtyped.get_untracked() {
            state.change(|lab, grid| lab.keep_both(grid, &overtyped));
        }
        state.overtyped.set(None);
    };
    view! {
        <div aria-live="polite">
            <Show when=move || question.read().is_some()>
                <div class="second-result">
                    <p>{move || question.get()}</p>
                    <div class="actions">
                        <button type="button" on:click=move |_| state.overtyped.set(None)>
                            "It replaces the first"
                        </button>
                        <button type="button" on:click=keep_both>
                            "It is another sample"
                        </button>
                    </div>
                </div>
            </Show>
        </div>
    }
}
