//! The grid itself: days down, tests across, and the figures at the foot.

use leptos::prelude::*;
use mdl_engine::reporting::Compliance;
use mdl_engine::reporting::grid::{CellPlace, FootCell, FootRow, GridCell};
use mdl_engine::study::Column;

use super::keys::GridKeys;
use super::sheet_state::{BOX_ID, Explained, SheetState};
use crate::browser::dom;
use crate::components::{IndexedSignals, MarkBadge};
use crate::state::{OpenStudy, Records, Route};

#[component]
pub(super) fn MonthTable(state: SheetState) -> impl IntoView {
    let keys = GridKeys::new(state);
    let Records { today, .. } = expect_context();
    let columns = || 0..state.column_count();
    let cells: Vec<_> = columns()
        .map(|column| IndexedSignals::new(move |day| Some(state.cell(CellPlace { day, column }))))
        .collect();
    let row = |day: usize| {
        let date = state.grid.read_value().day(day);
        let cell = |(column, signals): (usize, &IndexedSignals<GridCell>)| {
            Some(view! { <Cell state place=CellPlace { day, column } content=signals.at(day)? /> })
        };
        view! {
            <tr class:sunday=date.is_sunday() class:today=move || today.get() == date>
                <th scope="row">{date.weekday_and_day()}</th>
                {cells.iter().enumerate().map(cell).collect_view()}
            </tr>
        }
    };
    let days = (0..state.grid.read_value().day_count())
        .map(row)
        .collect_view();
    Effect::new(move || {
        if let Some(day) = state.grid.read_value().place_of_day(today.get_untracked()) {
            let cell = SheetState::cell_id(CellPlace { day, column: 0 });
            dom::scroll_clear_of_frozen_rows(BOX_ID, &cell);
        }
    });
    let foot = Memo::new(move |_| FootRow::used_by(&state.all_columns()));
    // A first result brings its figures, which must not cover the cell that is being typed in.
    Effect::new(move || {
        foot.with(|_| ());
        request_animation_frame(|| {
            if let Some(id) = dom::focused_id().filter(|id| SheetState::place_in(id).is_some()) {
                dom::scroll_clear_of_frozen_rows(BOX_ID, &id);
            }
        });
    });
    let width = |column| match state.holds(column) {
        Column::Result => None,
        _ => Some("narrow"),
    };
    view! {
        <div
            id=BOX_ID
            class="month-grid"
            on:focusin=move |event| keys.focus_in(&event)
            on:input=move |event| keys.type_in(&event)
            on:keydown=move |event| keys.key_down(&event)
            on:mousedown=move |event| keys.mouse_down(&event)
            on:mouseover=move |event| keys.mouse_over(&event)
            on:copy=move |event| keys.copy(&event)
            on:paste=move |event| keys.paste(&event)
            on:beforeinput=move |event| keys.paste(&event)
        >
            <table>
                <thead>
                    <tr>
                        <th scope="col">"Day"</th>
                        {columns()
                            .map(|column| {
                                view! {
                                    <th scope="col" class=width(column)>
                                        <Heading state column />
                                    </th>
                                }
                            })
                            .collect_view()}
                    </tr>
                </thead>
                <tbody>{days}</tbody>
                <tfoot>
                    <For each=move || foot.get() key=|row| row.label() let:row>
                        <FootLine state row />
                    </For>
                </tfoot>
            </table>
        </div>
    }
}

#[component]
fn Heading(state: SheetState, column: usize) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let content = state.column(column);
    let name = Memo::new(move |_| content.read().name.clone());
    let units = Memo::new(move |_| content.read().units_in_heading());
    let test = state.grid.read_value().columns[column].test.clone();
    match (state.holds(column), test) {
        (Column::Result, Some(id)) => view! {
            <a href=Route::Results.address() on:click=move |_| open.open(id.clone())>
                {name}
            </a>
            <small>{units}</small>
        }
        .into_any(),
        (limit, Some(_)) => view! {
            {limit.heading()}
            <small>{name}</small>
        }
        .into_any(),
        (_, None) => view! {
            {name}
            <small>{units}</small>
        }
        .into_any(),
    }
}

/// The input shows what was typed while it has the focus, and otherwise lets the reported result
/// show through. A cell has no listeners of its own, because the grid handles the events of them all.
#[component]
fn Cell(state: SheetState, place: CellPlace, content: RwSignal<GridCell>) -> impl IntoView {
    let id = SheetState::cell_id(place);
    let shown_id = format!("{id}-shown");
    let is_selected = move || {
        state
            .selection
            .get()
            .is_some_and(|range| range.contains(place))
    };
    view! {
        <td
            data-selected=is_selected
            data-status=move || content.read().mark.map(|mark| mark.status().name())
        >
            <input
                class="cell"
                id=id
                autocomplete="off"
                spellcheck="false"
                enterkeyhint="next"
                aria-label=state.cell_name(place)
                aria-describedby=format!("{shown_id} month-remarks")
                aria-invalid=move || content.read().is_at_fault.then_some("true")
                readonly=move || content.read().is_locked
                prop:value=move || content.read().typed.clone()
            />
            <div id=shown_id>
                <span>{move || content.read().shown.clone()}</span>
                {move || content.read().mark.map(|mark| view! { <MarkBadge mark /> })}
            </div>
        </td>
    }
}

#[component]
fn FootLine(state: SheetState, row: FootRow) -> impl IntoView {
    let places = state.main_columns();
    let ends = places.iter().skip(1).copied().chain([state.column_count()]);
    let cell = |(&column, end): (&usize, usize)| {
        let content = state.column(column);
        let figure = Memo::new(move |_| content.read().foot(row).cloned());
        view! {
            <td
                colspan=end - column
                data-status=move || Some(figure.read().as_ref()?.mark?.status().name())
            >
                <Show when=move || figure.read().is_some()>
                    <FigureButton state column row figure />
                </Show>
            </td>
        }
    };
    view! {
        <tr>
            <th scope="row">{row.label()}</th>
            {places.iter().zip(ends).map(cell).collect_view()}
        </tr>
    }
}

#[component]
fn FigureButton(
    state: SheetState,
    column: usize,
    row: FootRow,
    figure: Memo<Option<FootCell>>,
) -> impl IntoView {
    let value = move || figure.read().as_ref()?.value;
    let key = match row {
        FootRow::Figure(id) => Some(id.field().key),
        FootRow::Limits => None,
    };
    let explained = Some(Explained::Figure { column, row });
    view! {
        <button
            type="button"
            data-test=state.column(column).read_untracked().name.clone()
            data-figure=move || value().and(key)
            data-value=move || value().map(|value| value.to_string())
            data-outcome=move || figure.read().as_ref()?.outcome.map(Compliance::name)
            aria-controls="month-explained"
            on:click=move |_| state.explained.set(explained)
        >
            <span>{move || figure.read().as_ref().map(|figure| figure.text.clone())}</span>
            {move || {
                let counted = figure.read().as_ref()?.counted_as.clone()?;
                Some(
                    view! {
                        <small title="What it counts as in an average">
                            {format!(" as {counted}")}
                        </small>
                    },
                )
            }}
            " "
            {move || Some(view! { <MarkBadge mark=figure.read().as_ref()?.mark? /> })}
        </button>
    }
}
