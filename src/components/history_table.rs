//! History as a table, for the screen and for paper.

use leptos::prelude::*;
use mdl_engine::lab::history::{DescribedChange, HistoryItem, when};

use super::layout::Fold;
use super::table::{Table, TitledTable};
use crate::state::{Editor, Records, UndoAction};

/// An import lists the origins of this many results at most. The lab file has the rest.
const ORIGINS_SHOWN: usize = 5000;

#[component]
pub(crate) fn HistoryTable(
    events: Vec<HistoryItem>,
    /// The lab's history covers several studies, so each row then names its study.
    is_of_lab: bool,
    #[prop(optional)] has_actions: bool,
) -> impl IntoView {
    let rows = events
        .into_iter()
        .map(|event| view! { <HistoryRow event is_of_lab has_actions /> })
        .collect_view();
    view! {
        <div class="history">
            <Table title="History" headings=&["When", "Who", "What", "Why", "Fingerprint"]>
                {rows}
            </Table>
        </div>
    }
}

#[component]
fn HistoryRow(event: HistoryItem, is_of_lab: bool, has_actions: bool) -> impl IntoView {
    let editor: Editor = expect_context();
    let records: Records = expect_context();
    let study_id = StoredValue::new(event.study.clone());
    let import_id = event.id;
    let origins = (has_actions && event.origins > 0).then(|| {
        let table = move || {
            let study = study_id.get_value();
            records.peek(|lab| lab.origins(&study, import_id, ORIGINS_SHOWN))
        };
        view! {
            <Fold title="Where each result was in the file">
                <TitledTable table=table() />
            </Fold>
        }
    });
    let import = UndoAction::TakeBack {
        study: event.study,
        import: event.id,
    };
    let take_back = (has_actions && event.can_be_taken_back).then(|| {
        view! {
            <button type="button" class="link" on:click=move |_| editor.reverse(import.clone())>
                "Take back this import"
            </button>
        }
    });
    let study = is_of_lab.then_some(event.study_name);
    let heading: Vec<_> = study
        .into_iter()
        .chain(Some(event.action).filter(|action| !action.is_empty()))
        .collect();
    view! {
        <tr>
            <td>{when(&event.when)}</td>
            <td>{event.who}</td>
            <td>
                <b>{heading.join(": ")}</b>
                {event
                    .changes
                    .into_iter()
                    .map(|change| view! { <ChangeLine change /> })
                    .collect_view()}
                {origins}
                {take_back}
            </td>
            <td>{event.why}</td>
            <td class="muted">{event.id.fingerprint()}</td>
        </tr>
    }
}

#[component]
fn ChangeLine(change: DescribedChange) -> impl IntoView {
    view! { <p>{change.to_string()}</p> }
}
