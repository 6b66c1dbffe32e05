//! A change to the header, to a typed MDL, to an excluded result, or to a result that an adopted
//! record used, waits for the user's answer. So does a day's second result.

use leptos::prelude::*;
use mdl_engine::lab::{Lab, RetypedExclusion};
use mdl_engine::words::{more, quoted};

use super::mdl_change::MdlChangeDialog;
use crate::browser::dom;
use crate::components::{Dialog, HeaderChangeDialog, Keyed, Paragraphs, ReasonDialog};
use crate::state::{Editor, Records};

const CHANGES_LISTED: usize = 5;

#[component]
pub(super) fn CorrectionDialogs() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let is_of_a_box = |lab: &Lab| lab.held_change().is_some() || lab.held_mdl_change().is_some();
    let retyped = move || {
        let all = records.watch(|lab| (!is_of_a_box(lab)).then(|| lab.held_exclusions()));
        all.filter(|all| !all.is_empty())
    };
    let seconds = move || {
        let all = records.watch(|lab| {
            lab.held_exclusions()
                .is_empty()
                .then(|| lab.held_second_results())
        });
        all.filter(|all| !all.is_empty())
    };
    let held = move || {
        records.watch(|lab| {
            let is_next = !is_of_a_box(lab)
                && lab.held_exclusions().is_empty()
                && lab.held_second_results().is_empty();
            lab.held().filter(|_| is_next).cloned()
        })
    };
    view! {
        <Keyed value=move || records.watch(Lab::held_change) let:held>
            <HeaderChangeDialog
                study=held.study
                change=held.change
                on_close=move || editor.change(Lab::discard_draft)
            />
        </Keyed>
        <Keyed value=move || records.watch(Lab::held_mdl_change) let:held>
            <MdlChangeDialog held />
        </Keyed>
        <Keyed value=retyped let:retyped>
            <RetypedExclusionDialog retyped />
        </Keyed>
        <Keyed value=seconds let:sentences>
            <SecondResultDialog sentences />
        </Keyed>
        <Keyed value=held let:_>
            <CorrectionReasonDialog />
        </Keyed>
    }
}

#[component]
fn RetypedExclusionDialog(retyped: Vec<RetypedExclusion>) -> impl IntoView {
    let (title, yes, no) = match retyped.as_slice() {
        [one] => (
            format!("Does {} count?", quoted(&one.new)),
            "Yes, count it",
            "No, keep it excluded",
        ),
        _ => (
            "Do the new results count?".into(),
            "Yes, count them",
            "No, keep them excluded",
        ),
    };
    let line = |RetypedExclusion { old, new, reason }: &RetypedExclusion| match old.as_str() {
        "" => format!("{new} is in a row that was excluded for this reason: {reason}"),
        _ => format!("{new} replaces {old}, which was excluded for this reason: {reason}"),
    };
    let lines = first_few(retyped.iter().map(line));
    view! {
        <TwoAnswerDialog id="retyped" title lines main=yes other=no answer=Lab::answer_exclusions>
            "The old result and its reason stay in History. If you ran the sample again, cancel and use an empty row, so that the printout shows both results."
        </TwoAnswerDialog>
    }
}

#[component]
fn SecondResultDialog(sentences: Vec<String>) -> impl IntoView {
    let (title, replace, keep_both) = match sentences.len() {
        1 => (
            "Does this result replace the first?",
            "It replaces the first",
            "It is another sample",
        ),
        _ => (
            "Do these results replace the earlier ones?",
            "They replace them",
            "They are other samples",
        ),
    };
    let lines = first_few(sentences.into_iter());
    let answer = |lab: &mut Lab, keeps_both: bool| lab.answer_second_results(!keeps_both);
    view! {
        <TwoAnswerDialog id="second-result" title lines main=keep_both other=replace answer>
            "A result that is replaced stays in the list, and is excluded. If it is another sample, both results count for that day."
        </TwoAnswerDialog>
    }
}

/// Asks about the held draft, which Cancel discards. `answer` is given true for the main answer.
#[component]
fn TwoAnswerDialog(
    id: &'static str,
    #[prop(into)] title: String,
    lines: Vec<String>,
    main: &'static str,
    other: &'static str,
    answer: fn(&mut Lab, bool),
    children: Children,
) -> impl IntoView {
    let editor: Editor = expect_context();
    let choose = move |is_main| {
        dom::close_modal(id);
        editor.change(|lab| answer(lab, is_main));
    };
    let cancel = move || {
        dom::close_modal(id);
        editor.change(Lab::discard_draft);
    };
    view! {
        <Dialog id title on_submit=move || choose(true) on_cancel=cancel>
            <div class="notes">
                <Paragraphs of=lines />
            </div>
            <p>{children()}</p>
            <div class="actions">
                <button type="button" on:click=move |_| cancel()>
                    "Cancel"
                </button>
                <button type="button" on:click=move |_| choose(false)>
                    {other}
                </button>
                <button type="submit" class="primary">
                    {main}
                </button>
            </div>
        </Dialog>
    }
}

fn first_few(mut changes: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let mut lines: Vec<_> = changes.by_ref().take(CHANGES_LISTED).collect();
    lines.extend((changes.len() > 0).then(|| format!("and {}", more(changes.len(), "change"))));
    lines
}

#[component]
fn CorrectionReasonDialog() -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let (name, changes) = records.peek(|lab| {
        let draft = lab.held()?;
        Some((
            lab.study(&draft.study).name().to_owned(),
            lab.changes_in(draft),
        ))
    })?;
    let lines = first_few(changes.iter().map(ToString::to_string));
    let about = format!(
        "An adopted MDL for {name} was worked out from this result. The locked record keeps its numbers, and will note that the result was corrected later."
    );
    Some(view! {
        <ReasonDialog
            title="Why is this result being changed?"
            action="Save correction"
            on_reason=move |why: String| editor.change(|lab| lab.finish_because(&why))
            on_cancel=move || editor.change(Lab::discard_draft)
        >
            <div class="notes">
                <Paragraphs of=lines />
            </div>
            <p>{about}</p>
        </ReasonDialog>
    })
}
