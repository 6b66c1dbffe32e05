//! The choice of procedure, and what can be done with the study.

use leptos::prelude::*;
use mdl_engine::examples::EXAMPLES;

use mdl_engine::procedures::{MENU, Procedure};

use crate::components::{HistoryButton, ImportButton, UndoButton};
use crate::paper::PrintButton;
use crate::state::{Downloads, Editor, OpenStudy, Route};

#[component]
pub(super) fn Toolbar() -> impl IntoView {
    let editor: Editor = expect_context();
    let downloads: Downloads = expect_context();
    view! {
        <div class="toolbar">
            <ProcedureMenu />
            <div class="actions">
                <UndoButton />
                <HistoryButton route=Route::History />
                <button type="button" on:click=move |_| editor.new_study()>
                    "New study"
                </button>
                <ExampleMenu />
                <ImportButton />
                <button type="button" on:click=move |_| downloads.study_csv()>
                    "Export CSV"
                </button>
                <button type="button" on:click=move |_| downloads.workbook()>
                    "Export Excel"
                </button>
                <PrintButton />
            </div>
        </div>
    }
}

#[component]
fn ProcedureMenu() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let option = |&procedure: &&'static Procedure| {
        let is_chosen = move || open.procedure.get() == procedure;
        view! {
            <option value=procedure.id.name() prop:selected=is_chosen>
                {procedure.title}
            </option>
        }
    };
    let groups = MENU.map(|(title, procedures)| view! { <optgroup label=title>{procedures.iter().map(option).collect_view()}</optgroup> });
    let choose = move |event| {
        if let Ok(procedure) = event_target_value(&event).parse() {
            editor.edit(|study| study.procedure = procedure);
        }
    };
    view! {
        <div class="field choice">
            <label for="procedure">"Procedure"</label>
            <select id="procedure" on:change=choose>
                {groups.collect_view()}
            </select>
        </div>
    }
}

/// It goes back to its own name after each choice, so that the same one can be made again.
#[component]
fn ExampleMenu() -> impl IntoView {
    let editor: Editor = expect_context();
    let group = |procedure: &'static Procedure| {
        let own = EXAMPLES
            .iter()
            .filter(|example| example.procedure == procedure.id);
        let options = own.map(|example| view! { <option>{example.title}</option> });
        view! { <optgroup label=procedure.title>{options.collect_view()}</optgroup> }
    };
    let (value, set_value) = signal("");
    let choose = move |event| {
        let title = event_target_value(&event);
        if let Some(example) = EXAMPLES.iter().find(|example| example.title == title) {
            editor.load_example(example);
        }
        set_value.set("");
    };
    view! {
        <select
            class="menu"
            aria-label="Load example"
            on:change=choose
            prop:value=move || value.get()
        >
            <option value="">"Load example"</option>
            {Procedure::all().map(group).collect_view()}
        </select>
    }
}
