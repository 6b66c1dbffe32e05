//! Lists of results that behave like a spreadsheet.

mod exclusion;
mod keep_focus;
mod keys;
mod row;
mod selection;
mod state;

use leptos::either::Either;
use leptos::ev::Event;
use leptos::prelude::*;

use mdl_engine::procedures::form::{Form, Grid};
use mdl_engine::study::{Column, Kind};

use super::layout::{Card, Fold};
use super::redraw::Keyed;
use crate::browser::dom;
use crate::state::{Editor, Importer, OpenStudy, Records};
use exclusion::ExclusionDialog;
use row::{GridRows, cell_class};
use state::GridState;

/// Longer lists scroll in their own box.
const SCROLLS_FROM: usize = 16;
const DATE_HINT: &str = "Type a date like 12/1. Ctrl+D fills down.";

/// Draws each of a form's grids. One that starts with no rows is folded away until it is used.
#[component]
pub(crate) fn Grids(form: &'static Form) -> impl IntoView {
    let study = expect_context::<OpenStudy>().study.get_untracked();
    let one = |grid: &'static Grid| {
        let open = study.has(grid.kind);
        match grid.rows {
            0 => Either::Left(view! {
                <div class="card settings">
                    <Fold title=grid.title open>
                        <ResultGrid grid />
                    </Fold>
                </div>
            }),
            _ => Either::Right(view! {
                <Card title=grid.title>
                    <ResultGrid grid />
                </Card>
            }),
        }
    };
    form.grids.iter().map(one).collect_view()
}

#[component]
fn ResultGrid(grid: &'static Grid) -> impl IntoView {
    let editor: Editor = expect_context();
    let importer: Importer = expect_context();
    let Records { today, .. } = expect_context();
    let state = GridState::new(grid);
    let paste =
        move |event: &Event| keys::paste(state, editor, &importer, today.get_untracked(), event);
    keep_focus::keep_focus_on_its_row(state);
    // Dated results come in day by day, so the list starts scrolled to its newest rows.
    let routine = grid.columns.contains(&Column::Date);
    if routine {
        Effect::new(move || {
            if let Some(list) = dom::element(&state.list_id()) {
                list.set_scroll_top(list.scroll_height());
            }
        });
    }
    Effect::new(move || {
        let Some(id) = state.open.wanted_row.get() else {
            return;
        };
        let study = state.open.study.get_untracked();
        if let Some(position) = study.of_kind(grid.kind).position(|(_, row)| row.id == id) {
            state.open.wanted_row.set(None);
            state.reveal(position, 0);
        }
    });
    let has_more_columns = move || {
        grid.columns.len() > 1
            && state.column_count() < grid.columns.len() + grid.optional().count()
    };
    view! {
        <div>
            <div
                id=state.list_id()
                class="grid"
                class:single=move || state.column_count() == 1
                class:crowded=move || { state.column_count() > 2 }
                class:scrolls=move || { state.count.get() >= SCROLLS_FROM }
                class:windowed=move || state.is_windowed()
                on:scroll=move |_| state.record_scroll()
                on:keydown=move |event| {
                    selection::fill_or_clear(state, editor, &event);
                    keys::move_focus(state, &event);
                }
                on:mousedown=move |event| selection::click(state, &event)
                on:focusout=move |event| selection::follow_focus(state, &event)
                on:input=move |event| keys::type_in(state, editor, &event)
                on:paste=move |event| paste(&event)
                on:beforeinput=move |event| paste(&event)
            >
                <Headings columns=state.columns is_of_samples=grid.kind == Kind::Sample />
                <div
                    style:padding-top=move || format!("{}px", state.height_above())
                    style:padding-bottom=move || format!("{}px", state.height_below())
                >
                    <GridRows state />
                </div>
            </div>
            <div class="under-grid">
                {routine.then(|| view! { <AddToday state /> })}
                {routine.then(|| view! { <span class="hint">{DATE_HINT}</span> })}
                <Show when=has_more_columns>
                    <button
                        type="button"
                        class="link"
                        on:click=move |_| state.all_columns.set(true)
                    >
                        "More columns"
                    </button>
                </Show>
            </div>
            <Keyed value=move || state.excluding.get() let:row>
                <ExclusionDialog state row />
            </Keyed>
        </div>
    }
}

#[component]
fn Headings(columns: RwSignal<Vec<Column>>, is_of_samples: bool) -> impl IntoView {
    let heading = move |column: Column| {
        view! {
            <p class=cell_class(
                column,
            )>
                {match column {
                    Column::Flow => "Flow, MGD",
                    Column::Date if is_of_samples => "Analyzed",
                    other => other.heading(),
                }}
            </p>
        }
    };
    view! {
        <div class="row headings">
            <div class="cells">
                <p class="number"></p>
                {move || columns.get().into_iter().map(heading).collect_view()}
                <p class="after"></p>
            </div>
        </div>
    }
}

#[component]
fn AddToday(state: GridState) -> impl IntoView {
    let records: Records = expect_context();
    let editor: Editor = expect_context();
    let grid = state.grid;
    let add = move |_| {
        let mut position = 0;
        let (today, evaluation) = (
            records.today.get_untracked(),
            state.open.evaluation.get_untracked(),
        );
        editor.edit(|study| {
            position =
                study.start_todays_row(grid.kind, today, grid.columns, evaluation.spike_level());
        });
        state.reveal(position, 0);
    };
    view! {
        <button type="button" on:click=add>
            {format!("Add today's {}", grid.noun.to_lowercase())}
        </button>
    }
}
