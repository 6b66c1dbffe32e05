//! The import's preview: the file, and beside it what was understood and what is still open.

use leptos::ev;
use leptos::prelude::*;
use mdl_engine::procedures::Procedure;
use mdl_engine::words::count;
use mdl_import::preview::{Preview, SkippedRows};
use mdl_import::request::{ImportAs, Step};

use super::destinations::Destinations;
use super::grid::{FileCells, FileGrid};
use super::pickers::Picker;
use super::pointing::{Pointing, PointingPanel};
use super::questions::{Asking, Questions};
use super::sheets::SheetTabs;
use crate::components::controls::Select;
use crate::components::redraw::ForRange;
use crate::state::Importer;

/// A longer list starts folded.
const MOST_UNFOLDED: usize = 6;

/// One list of the preview, whose readers wake only when that list differs.
fn part<T: Clone + PartialEq + Send + Sync + 'static>(
    pick: fn(&Preview) -> &Vec<T>,
) -> Memo<Vec<T>> {
    let dialog = expect_context::<Importer>().dialog;
    Memo::new(move |_| {
        dialog
            .read()
            .preview
            .as_deref()
            .map(pick)
            .cloned()
            .unwrap_or_default()
    })
}

#[component]
pub(super) fn ImportPreview() -> impl IntoView {
    let importer: Importer = expect_context();
    let dialog = importer.dialog;
    let (grid, asking) = (FileGrid::new(), Asking::new());
    let pointing = Pointing::new(grid);
    let undoing = window_event_listener(ev::keydown, move |event| {
        let is_command = (event.ctrl_key() || event.meta_key()) && !event.alt_key();
        if is_command && !event.shift_key() && event.key().eq_ignore_ascii_case("z") {
            event.prevent_default();
            importer.undo_step();
        }
    });
    on_cleanup(move || undoing.remove());

    view! {
        <div class="preview" aria-busy=move || (!dialog.read().progress.is_empty()).to_string()>
            <div class="file">
                <FileCells
                    grid
                    on_shortcut=Callback::new(move |letter| pointing.shortcut(letter))
                />
                <SheetTabs grid />
            </div>
            <div class="panel">
                <PointingPanel pointing />
                <div class="understood" hidden=move || dialog.read().preview.is_none()>
                    <Questions asking grid />
                    <ImportAsList />
                    <Destinations />
                    <Notes />
                    <RowTypes />
                    <QuietChoices asking />
                    <Skipped />
                </div>
            </div>
        </div>
    }
}

#[component]
fn ImportAsList() -> impl IntoView {
    let importer: Importer = expect_context();
    let all = || {
        let studies = Procedure::all().map(|it| (ImportAs::Study(it.id), it.title));
        studies.chain([(ImportAs::Samples, "Samples to report")])
    };
    let value = |import_as| match import_as {
        ImportAs::Study(procedure) => procedure.name().to_owned(),
        ImportAs::Samples => "samples".into(),
    };
    let options = all().map(|(it, title)| (value(it), title.into())).collect();
    let chosen = Memo::new(move |_| {
        let import_as = importer.dialog.read().import_as();
        import_as.map(value).unwrap_or_default()
    });
    let on_choose = move |chosen: String| {
        if let Some((import_as, title)) = all().find(|(it, _)| value(*it) == chosen) {
            importer.take_step(Step::ImportAs(import_as), format!("chose “{title}”"));
        }
    };
    view! { <Select id="import-as" label="Import as" options chosen on_choose /> }
}

/// A list under a title, which starts folded if it is long.
#[component]
fn Fold(
    title: &'static str,
    #[prop(into)] length: Signal<usize>,
    #[prop(default = MOST_UNFOLDED)] most_unfolded: usize,
    /// This is whether the user has unfolded the list, once they have touched it.
    #[prop(optional)]
    chosen: RwSignal<Option<bool>>,
    children: Children,
) -> impl IntoView {
    let is_open = Memo::new(move |_| chosen.get().unwrap_or(length.get() <= most_unfolded));
    let toggle = move |event: ev::MouseEvent| {
        event.prevent_default();
        chosen.set(Some(!is_open.get()));
    };
    view! {
        <details open=is_open hidden=move || length.get() == 0>
            <summary on:click=toggle>{move || format!("{title} ({})", length.get())}</summary>
            {children()}
        </details>
    }
}

#[component]
fn Notes() -> impl IntoView {
    let notes = part(|preview| &preview.notes);
    let note = |note| view! { <p>{note}</p> };
    view! {
        <Fold title="Notes" length=Signal::derive(move || notes.read().len())>
            {move || notes.get().into_iter().map(note).collect_view()}
        </Fold>
    }
}

#[component]
fn RowTypes() -> impl IntoView {
    let types = part(|preview| &preview.types);
    let length = Signal::derive(move || types.read().len());
    // An instrument's run may have hundreds, which are drawn only if the user looks.
    let chosen = RwSignal::new(None);
    let drawn = move || match length.get() {
        all if all <= MOST_UNFOLDED || chosen.get().is_some() => 0..all,
        _ => 0..0,
    };
    let row_type = move |place: usize| {
        let question = Memo::new(move |_| types.read().get(place).map(|it| it.question.clone()));
        view! {
            <div class="row-type">
                <Picker id=format!("import-type-{place}") question />
                <small>{move || types.read().get(place).map(|it| count(it.rows, "row"))}</small>
            </div>
        }
    };
    view! {
        <Fold title="Types of row" length chosen>
            <ForRange each=drawn children=row_type />
        </Fold>
    }
}

#[component]
fn QuietChoices(asking: Asking) -> impl IntoView {
    let length = Signal::derive(move || asking.quiet.read().len());
    let choice = move |place: usize| {
        let question = Memo::new(move |_| asking.quiet.read().get(place).cloned());
        view! { <Picker id=format!("import-choice-{place}") question /> }
    };
    view! {
        <Fold title="Other choices" length most_unfolded=0>
            <ForRange each=move || 0..length.get() children=choice />
        </Fold>
    }
}

#[component]
fn Skipped() -> impl IntoView {
    let skipped = part(|preview| &preview.skipped);
    let item = |SkippedRows { rows, reason }| {
        view! {
            <dt>{reason}</dt>
            <dd>{rows}</dd>
        }
    };
    view! {
        <Fold title="Skipped" length=Signal::derive(move || skipped.read().len())>
            <dl>{move || skipped.get().into_iter().map(item).collect_view()}</dl>
        </Fold>
    }
}
