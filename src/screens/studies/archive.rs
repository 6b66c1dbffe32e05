//! Deleted studies, which can be restored at any time.

use leptos::ev::MouseEvent;
use leptos::prelude::*;
use mdl_engine::study::field;
use mdl_engine::words::count;

use crate::components::{Fold, Table, TextCells};
use crate::state::{Editor, Messages, Records};

#[derive(Clone, PartialEq)]
struct ArchivedStudy {
    id: String,
    name: String,
    method: String,
    results: usize,
}

#[component]
pub(super) fn ArchiveCard() -> impl IntoView {
    let records: Records = expect_context();
    let archived = Memo::new(move |_| {
        records.watch_entries(|lab| {
            let lines = lab.archived().map(|study| {
                let results = study
                    .measurements
                    .iter()
                    .filter(|row| !row.is_empty())
                    .count();
                ArchivedStudy {
                    id: study.id.clone(),
                    name: study.name().into(),
                    method: study.get(&field::METHOD).into(),
                    results,
                }
            });
            lines.collect::<Vec<_>>()
        })
    });
    let rows = move || {
        archived
            .get()
            .into_iter()
            .map(|study| view! { <ArchivedRow study /> })
            .collect_view()
    };
    view! {
        <Show when=move || !archived.read().is_empty()>
            <div class="card settings">
                <Fold title="Archive: deleted studies" open=archived.read_untracked().len() <= 5>
                    <Table title="Archive" headings=&["Analyte", "Method", "Holds", "Actions"]>
                        {rows}
                    </Table>
                </Fold>
            </div>
        </Show>
    }
}

#[component]
fn ArchivedRow(study: ArchivedStudy) -> impl IntoView {
    let messages: Messages = expect_context();
    let editor: Editor = expect_context();
    let ArchivedStudy {
        id,
        name,
        method,
        results,
    } = study;
    let cells = [name.clone(), method, count(results, "result")];
    let restore = move |event: MouseEvent| {
        if event.detail() < 2 {
            editor.change(|lab| lab.restore(&id));
            messages.say(format!("Restored {name}."));
        }
    };
    view! {
        <tr>
            <TextCells of=cells />
            <td>
                <button type="button" class="link" on:click=restore>
                    "Restore"
                </button>
            </td>
        </tr>
    }
}
