//! The import's preview: what was understood, what would change, and what is still open.

use leptos::prelude::*;
use mdl_engine::procedures::Procedure;
use mdl_import::preview::{Preview, Request, SkippedRows};

use super::cells::FileCells;
use super::destinations::Destinations;
use super::questions::{Pickers, Questions};
use crate::components::controls::Select;
use crate::components::table::TextTable;
use crate::state::Importer;

/// One part of the preview, whose readers wake only when that part differs.
fn part<T: PartialEq + Send + Sync + 'static>(pick: fn(&Preview) -> T) -> Memo<T> {
    let dialog = expect_context::<Importer>().dialog;
    Memo::new(move |_| pick(&dialog.read().preview.clone().unwrap_or_default()))
}

#[component]
pub(super) fn ImportPreview() -> impl IntoView {
    let dialog = expect_context::<Importer>().dialog;
    let questions = Memo::new(move |_| dialog.read().questions().cloned().collect());
    let notes = part(|preview| preview.notes.clone());
    let types = part(|preview| preview.types.clone());
    let skipped = part(|preview| preview.skipped.clone());
    let grid_view = Memo::new(move |_| dialog.read().grid_view.clone().unwrap_or_default());
    let settings = Memo::new(move |_| grid_view.read().settings.clone());

    let note = |note| view! { <p>{note}</p> };
    view! {
        <div class="preview">
            <Questions questions />
            <div class="notes">{move || notes.get().into_iter().map(note).collect_view()}</div>
            <div class="file">
                <Pickers name="setting" pickers=settings />
                <FileCells grid_view />
                <Show when=move || !types.read().is_empty()>
                    <h3>"Types"</h3>
                </Show>
                <Pickers name="type" pickers=types />
                {move || view! { <Skipped skipped=skipped.get() /> }}
            </div>
            <div class="made" hidden=move || dialog.read().preview.is_none()>
                <ImportAs />
                <Destinations />
            </div>
        </div>
    }
}

#[component]
fn ImportAs() -> impl IntoView {
    let importer: Importer = expect_context();
    let options = Procedure::all()
        .map(|procedure| (procedure.id.name().into(), procedure.title.into()))
        .chain([(Request::SAMPLES.into(), "Samples to report".into())])
        .collect();
    let chosen = part(|preview| {
        let procedure = preview.procedure.name();
        String::from(if preview.samples {
            Request::SAMPLES
        } else {
            procedure
        })
    });
    let on_choose = move |name| importer.answer(Request::PROCEDURE, name);
    view! { <Select id="import-as" label="Import as" options chosen on_choose /> }
}

#[component]
fn Skipped(skipped: Vec<SkippedRows>) -> impl IntoView {
    let rows: Vec<_> = skipped
        .into_iter()
        .map(|SkippedRows { rows, reason }| vec![reason, rows])
        .collect();
    (!rows.is_empty()).then(|| {
        view! {
            <div>
                <h3>"Skipped"</h3>
                <TextTable title="Skipped rows" headings=&["Why", "Where"] rows />
            </div>
        }
    })
}
