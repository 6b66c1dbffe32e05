//! The choice of procedure, and what can be done with the study.

use leptos::prelude::*;
use mdl_engine::ProcedureId;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::procedures::{MENU, Procedure, choose_procedure};

use super::examples::ExampleMenu;
use crate::components::{HistoryButton, ImportButton, Keyed, UndoButton};
use crate::paper::PrintButton;
use crate::state::{Downloads, Editor, OpenStudy, Route};

#[component]
pub(super) fn Toolbar() -> impl IntoView {
    let editor: Editor = expect_context();
    let downloads: Downloads = expect_context();
    view! {
        <div class="toolbar">
            <ProcedureMenu />
            <div class="tools">
                <div role="group" aria-label="Changes">
                    <UndoButton />
                    <HistoryButton route=Route::History />
                </div>
                <div role="group" aria-label="Start">
                    <button type="button" on:click=move |_| editor.new_study()>
                        "New study"
                    </button>
                    <ExampleMenu />
                    <ImportButton />
                </div>
                <div role="group" aria-label="Copies">
                    <button type="button" on:click=move |_| downloads.study_csv()>
                        "Export CSV"
                    </button>
                    <button type="button" on:click=move |_| downloads.workbook()>
                        "Export Excel"
                    </button>
                    <PrintButton />
                </div>
            </div>
        </div>
    }
}

#[component]
fn ProcedureMenu() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let option = move |&procedure: &&'static Procedure| {
        let is_chosen = move || open.procedure.get() == procedure;
        view! {
            <option value=procedure.id.name() prop:selected=is_chosen>
                {procedure.title}
            </option>
        }
    };
    let groups = MENU.map(|(title, procedures)| view! { <optgroup label=title>{procedures.iter().map(option).collect_view()}</optgroup> });
    // Only a test whose limits come from elsewhere can go without a study.
    let without_study = move || {
        let procedure = Procedure::with_id(ProcedureId::NoStudy);
        let is_offered = open.study.read().test().source() != LimitSource::OwnStudy;
        (is_offered || open.procedure.get() == procedure).then_some(procedure)
    };
    let choose = move |event| {
        if let Ok(procedure) = event_target_value(&event).parse() {
            editor.edit(|study| choose_procedure(study, procedure));
        }
    };
    view! {
        <div class="field choice">
            <label for="procedure">"Procedure"</label>
            <select id="procedure" on:change=choose>
                <Keyed value=without_study children=move |procedure| option(&procedure) />
                {groups.collect_view()}
            </select>
        </div>
    }
}
