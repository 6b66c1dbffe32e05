//! Each of the file's tables, with the test that it goes to and a dot plot of its results.

use leptos::prelude::*;
use mdl_engine::words::more;
use mdl_import::merger::{Destination, TablePlan};
use mdl_import::preview::{DotPlot, DotSeries};

use super::pickers::Picker;
use crate::components::redraw::ForRange;
use crate::state::Importer;

/// This many tables are listed at first, and as many more each time that the user asks.
const TABLES_AT_ONCE: usize = 50;
/// A longer list of tests is filled only when the user comes to it.
const MOST_TESTS_AT_ONCE: usize = 100;

#[component]
pub(super) fn Destinations() -> impl IntoView {
    let dialog = expect_context::<Importer>().dialog;
    let all = Memo::new(move |_| dialog.read().plan.tables.len());
    let listed = RwSignal::new(TABLES_AT_ONCE);
    let rest = move || all.get().saturating_sub(listed.get());
    let table = move |place: usize| view! { <PlannedTable place /> };
    view! {
        <h3 hidden=move || all.get() == 0>"Where the results go"</h3>
        <ul class="made">
            <ForRange each=move || 0..all.get().min(listed.get()) children=table />
        </ul>
        <Show when=move || rest() != 0>
            <button type="button" on:click=move |_| *listed.write() += TABLES_AT_ONCE>
                {move || { format!("Show {}", more(rest().min(TABLES_AT_ONCE), "table")) }}
            </button>
        </Show>
    }
}

#[component]
fn PlannedTable(place: usize) -> impl IntoView {
    let dialog = expect_context::<Importer>().dialog;
    let table = Memo::new(move |_| dialog.read().plan.tables.get(place).cloned());
    let text = move |pick: fn(TablePlan) -> String| move || table.get().map(pick);
    let known_rows = Memo::new(move |_| table.get().and_then(|table| table.known_rows));
    let dot_plot = Memo::new(move |_| {
        let preview = dialog.read().preview.clone();
        preview.and_then(|preview| preview.dot_plots.get(place).cloned())
    });
    view! {
        <li>
            <GoesTo place table />
            <p>{text(|table| table.description)}</p>
            <p class="warning">{text(|table| table.warning)}</p>
            <Picker id=format!("import-known-{place}") question=known_rows />
            {move || dot_plot.get().map(plot)}
        </li>
    }
}

fn option_value(destination: &Destination) -> String {
    match destination {
        Destination::Test(id) => format!("test:{id}"),
        Destination::NewTest => "new".into(),
        Destination::LeftOut => "out".into(),
    }
}

#[component]
fn GoesTo(place: usize, table: Memo<Option<TablePlan>>) -> impl IntoView {
    let importer: Importer = expect_context();
    let is_visited = RwSignal::new(false);
    let chosen = Memo::new(move |_| table.get().map(|table| table.destination));
    let options = Memo::new(move |_| {
        let plan = importer.dialog.read().plan.clone();
        let is_whole = is_visited.get() || plan.tests.len() <= MOST_TESTS_AT_ONCE;
        let own = plan.tables.get(place).map(|table| &table.destination);
        let is_own = |id: &String| matches!(own, Some(Destination::Test(own)) if own == id);
        let offered = plan
            .tests
            .iter()
            .filter(|test| test.first_table <= place && (is_whole || is_own(&test.id)));
        offered
            .map(|test| (Destination::Test(test.id.clone()), test.wording.clone()))
            .chain([
                (Destination::NewTest, "A new test".into()),
                (Destination::LeftOut, "Nowhere: leave it out".into()),
            ])
            .collect::<Vec<_>>()
    });
    let option = move |(destination, wording): (Destination, String)| {
        let value = option_value(&destination);
        let is_chosen = move || chosen.read().as_ref() == Some(&destination);
        view! {
            <option value=value prop:selected=is_chosen>
                {wording}
            </option>
        }
    };
    let choose = move |event| {
        let (value, mut options) = (event_target_value(&event), options.get().into_iter());
        let found = options.find(|(destination, _)| option_value(destination) == value);
        if let Some((table, (destination, wording))) = table.get().zip(found) {
            importer.answer(table.id, destination.answer(), &wording);
        }
    };
    let id = format!("import-goes-to-{place}");
    view! {
        <div class="field choice">
            <label for=id.clone()>{move || table.get().map(|table| table.label)}</label>
            <select
                id=id.clone()
                aria-describedby=format!("{id}-hint")
                on:change=choose
                on:focus=move |_| is_visited.set(true)
                on:pointerenter=move |_| is_visited.set(true)
            >
                <For
                    each=move || options.get()
                    key=|(destination, wording)| (option_value(destination), wording.clone())
                    children=option
                />
            </select>
            <small id=format!("{id}-hint")>{move || table.get().map(|table| table.details)}</small>
        </div>
    }
}

fn plot(dot_plot: DotPlot) -> impl IntoView {
    let dots = dot_plot
        .iter()
        .map(|series| view! { <path class=format!("as-{}", series.class) d=series.path.clone() /> })
        .collect_view();
    let range = |DotSeries { class, caption, .. }| {
        view! { <p class=format!("range as-{class}")>{caption}</p> }
    };
    view! {
        <svg viewBox="0 0 240 44" aria-hidden="true">
            {dots}
        </svg>
        {dot_plot.into_iter().map(range).collect_view()}
    }
}
