//! The import's preview: what was understood, what would change, and what is still open.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::import::absorb::Landing;
use mdl_engine::import::preview::{Preview, Question};
use mdl_engine::procedures::Procedure;
use mdl_engine::study::field;
use mdl_engine::words::count;

use crate::components::controls::Select;
use crate::components::flow::Keyed;
use crate::components::layout::Fold;
use crate::components::table::TextTable;
use crate::state::importer::DESTINATION;
use crate::state::{Importer, Navigation, OpenStudy, Records, Route};

const STUDIES_SHOWN: usize = 200;

/// One part of the preview, whose readers wake only when that part differs.
fn part<T: PartialEq + Send + Sync + 'static>(pick: fn(&Preview) -> T) -> Memo<T> {
    let shown = expect_context::<Importer>().shown;
    Memo::new(move |_| pick(&shown.read().preview.clone().unwrap_or_default()))
}

#[component]
pub(super) fn ImportPreview() -> impl IntoView {
    let shown = expect_context::<Importer>().shown;
    let has_studies = expect_context::<Records>().peek(|lab| lab.studies().next().is_some());
    let notes = part(|preview| preview.notes.clone());
    let types = part(|preview| preview.types.clone());
    let columns = part(|preview| preview.columns.clone());
    let skipped = part(|preview| preview.skipped.clone());
    let note = |note| view! { <p>{note}</p> };
    view! {
        <div class="preview">
            <div class="fields">
                {(!shown.read().samples).then(|| view! { <ImportAs /> })}
                {has_studies.then(|| view! { <Destination /> })}
                <Asked name="question" questions=part(|preview| preview.questions.clone()) />
            </div>
            <div class="notes">{move || notes.get().into_iter().map(note).collect_view()}</div>
            {move || view! { <Landings landings=shown.read().landings.clone() /> }}
            <Show when=move || !types.read().is_empty()>
                <div>
                    <h3>"Types"</h3>
                    <div class="fields compact">
                        <Asked name="type" questions=types />
                    </div>
                </div>
            </Show>
            <Show when=move || !columns.read().is_empty()>
                <Fold title="Columns" open=true>
                    <div class="fields compact">
                        <Asked name="column" questions=columns />
                    </div>
                </Fold>
            </Show>
            {move || view! { <Skipped skipped=skipped.get() /> }}
        </div>
    }
}

#[component]
fn ImportAs() -> impl IntoView {
    let importer: Importer = expect_context();
    let options = Procedure::all()
        .map(|procedure| (procedure.name.into(), procedure.title.into()))
        .collect();
    let chosen = part(|preview| preview.procedure.clone());
    let on_choose = move |name| importer.answer("procedure", name);
    view! { <Select id="import-as" label="Import as" options chosen on_choose /> }
}

#[component]
fn Destination() -> impl IntoView {
    let importer: Importer = expect_context();
    let records: Records = expect_context();
    let navigation: Navigation = expect_context();
    let open: OpenStudy = expect_context();

    let usual = [
        ("matching", "Add new rows to studies that match"),
        ("all", "Add every row to studies that match"),
        ("new", "Make new studies"),
    ];
    let mut options = Vec::from(usual.map(|(value, wording)| (value.into(), wording.into())));
    if let Some(study) = records.peek(|lab| lab.get(&open.id.read()).cloned())
        && !navigation.is_at(Route::Studies)
        && !part(|preview| preview.exported).get()
    {
        options.push((
            "open".into(),
            format!("Add to the open study, {}", study.name()),
        ));
    }
    let chosen = Memo::new(move |_| importer.shown.read().destination.clone());
    let on_choose = move |value| importer.answer(DESTINATION, value);
    view! { <Select id=DESTINATION label="Where it goes" options chosen on_choose /> }
}

/// A question keeps its element while its answer changes, and so keeps the focus.
#[component]
fn Asked(name: &'static str, questions: Memo<Vec<Question>>) -> impl IntoView {
    let importer: Importer = expect_context();
    let at = move |place: usize| questions.read().get(place).cloned();
    let unanswered = move |place| {
        at(place).map(|question| Question {
            chosen: String::new(),
            ..question
        })
    };
    view! {
        <For each=move || 0..questions.read().len() key=|place| *place let:place>
            <Keyed value=move || unanswered(place) let:question>
                <Select
                    id=format!("import-{name}-{place}")
                    label=question.label
                    hint=question.example
                    options=question.options
                    chosen=Memo::new(move |_| at(place).map(|now| now.chosen).unwrap_or_default())
                    on_choose=move |value| importer.answer(&question.key, value)
                />
            </Keyed>
        </For>
    }
}

#[component]
fn Landings(landings: Arc<Vec<Landing>>) -> impl IntoView {
    let row = |Landing { study, what, .. }: &Landing| {
        [
            study.name(),
            study.get(&field::METHOD),
            study.get(&field::UNITS),
            what,
        ]
        .map(String::from)
        .into()
    };
    let rows = landings.iter().take(STUDIES_SHOWN).map(row).collect();
    let rest = landings.len().saturating_sub(STUDIES_SHOWN);
    (!landings.is_empty()).then(|| {
        view! {
            <div>
                <h3>{count(landings.len(), "study")}</h3>
                <TextTable
                    title="Studies to import"
                    headings=&["Analyte", "Method", "Units", "What happens"]
                    rows
                />
                {(rest > 0).then(|| view! { <p class="muted">{format!("And {rest} more.")}</p> })}
            </div>
        }
    })
}

/// Which rows, and why.
#[component]
fn Skipped(skipped: Vec<(String, String)>) -> impl IntoView {
    let rows: Vec<_> = skipped
        .into_iter()
        .map(|(rows, reason)| vec![reason, rows])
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
