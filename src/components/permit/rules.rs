//! Choosing the lab's rules for non-detects and weeks, beside a worked example.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::counting::LabRules;
use mdl_engine::reporting::permit_table::tests_with_own_rules;
use mdl_engine::reporting::sheet::months_with_samples;
use mdl_engine::study::{Field, Study};
use mdl_engine::words::list;

use super::choices::{FromMonth, SettingChoice, month_in_words};
use crate::browser::dom;
use crate::components::dialog::{Dialog, DialogFooter};
use crate::components::table::TitledTable;
use crate::state::{Editor, Records};

const ID: &str = "lab-rules";

/// A change is offered from `month` on, so that no earlier month moves unless the user says so. A
/// new lab's first choice is offered from the start.
#[component]
pub(super) fn RulesDialog(
    tests: Vec<Arc<Study>>,
    month: Day,
    #[prop(into)] on_close: Callback<()>,
) -> impl IntoView {
    let editor: Editor = expect_context();
    let records: Records = expect_context();
    let all = Memo::new(move |_| records.watch_entries(|lab| LabRules::all_in(lab.record())));
    let rules = RwSignal::new(LabRules::in_month(&all.get_untracked(), Some(month)).rules);
    let has_past = months_with_samples(&tests)
        .iter()
        .any(|start| *start < month);
    let from = RwSignal::new((has_past || !all.read_untracked().is_empty()).then_some(month));
    let close = move || {
        dom::close_modal(ID);
        on_close.run(());
    };
    let save = move || {
        let chosen = LabRules::new(from.get_untracked(), rules.get_untracked());
        close();
        editor.change(|lab| lab.choose_rules(&chosen));
    };
    let rule = move |(place, (field, _)): (usize, (&'static Field, _))| {
        view! {
            <SettingChoice
                id=format!("lab-{}", field.key)
                field
                chosen=Signal::derive(move || rules.read().boxes()[place].1.to_owned())
                on_choose=move |stored: String| _ = rules.write().set(field.key, &stored)
            />
        }
    };
    let example = move || {
        let example = rules.get().example(from.get().unwrap_or(month));
        view! {
            <p>{example.introduction}</p>
            <TitledTable table=example.results />
            <p>{example.conclusion}</p>
        }
    };
    let exceptions = move || {
        let names = tests_with_own_rules(&tests, from.get().unwrap_or(month));
        (!names.is_empty()).then(|| {
            let names = list(&names);
            format!("These rules do not apply to {names}, where the permit has its own. To change that, use the Rules column of the permit's table.")
        })
    };
    let stored = move |chosen: LabRules| {
        let (from, words) = (month_in_words(chosen.from), chosen.rules.in_words());
        let label = format!("Remove the rules from {from}");
        view! {
            <p class="muted">
                <b>{from} ": "</b>
                {words}
                " "
                <button
                    type="button"
                    class="link"
                    aria-label=label
                    on:click=move |_| editor.change(|lab| lab.remove_rules(&chosen))
                >
                    "Remove"
                </button>
            </p>
        }
    };
    view! {
        <Dialog
            id=ID
            title="The lab's rules for non-detects and weeks"
            on_submit=save
            on_cancel=close
        >
            <p class="muted">
                "States differ, so take these rules from your permit. For BOD and TSS, read “MDL” as the reporting limit."
            </p>
            <div class="sides">
                <div class="rule-list">
                    {rules.get_untracked().boxes().into_iter().enumerate().map(rule).collect_view()}
                    <FromMonth id="rules-from" from with_start=true />
                </div>
                <div class="side" role="status">
                    {example}
                </div>
            </div>
            <p>{exceptions}</p>
            {move || all.get().into_iter().map(stored).collect_view()}
            <DialogFooter action="Save the rules" problem=String::new() on_cancel=close />
        </Dialog>
    }
}
