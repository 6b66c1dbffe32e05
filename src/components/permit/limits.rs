//! A permit's table: tests down, and limits across.

use leptos::ev::{Event, KeyboardEvent};
use leptos::prelude::*;
use mdl_engine::catalogue::Averaging;
use mdl_engine::reporting::FigureId;
use mdl_engine::reporting::form::HIGH_COUNT;
use mdl_engine::reporting::permit_table::{PermitRow, PermitTable};
use mdl_engine::study::Field;

use super::choices::SettingChoice;
use crate::browser::{dom, events};
use crate::components::layout::Fold;

struct ColumnGroup {
    heading: &'static str,
    columns: Vec<LimitColumn>,
}

#[derive(Clone, Copy)]
struct LimitColumn {
    heading: &'static str,
    field: &'static Field,
}

/// Leaves out each column that none of the tests has a box in.
fn column_groups(rows: &[PermitRow]) -> Vec<ColumnGroup> {
    let group = |heading, columns: &[(&'static str, &'static Field)]| {
        let used = columns
            .iter()
            .filter(|(_, field)| rows.iter().any(|row| row.has_box(field)));
        let columns = used
            .map(|&(heading, field)| LimitColumn { heading, field })
            .collect();
        ColumnGroup { heading, columns }
    };
    let mut groups = vec![
        group(
            "In the test's units",
            &[
                ("Daily minimum", FigureId::DailyMinimum.field()),
                ("Daily maximum", FigureId::DailyMaximum.field()),
                ("Weekly average", FigureId::WeeklyAverage.field()),
                ("Monthly average", FigureId::MonthlyAverage.field()),
            ],
        ),
        group(
            "Load, lb/day",
            &[
                ("Daily maximum", FigureId::DailyLoad.field()),
                ("Weekly average", FigureId::WeeklyLoad.field()),
                ("Monthly average", FigureId::MonthlyLoad.field()),
            ],
        ),
        group(
            "Removal",
            &[("At least, %", FigureId::PercentRemoval.field())],
        ),
        group(
            "High bacteria counts",
            &[
                ("Share allowed, %", FigureId::ShareAbove.field()),
                ("High means above", &HIGH_COUNT),
            ],
        ),
    ];
    groups.retain(|group| !group.columns.is_empty());
    groups
}

fn box_id(place: usize, field: &Field) -> String {
    format!("permit-{place}-{}", field.key)
}

#[component]
pub(super) fn LimitsTable(
    table: RwSignal<PermitTable>,
    problem: RwSignal<String>,
) -> impl IntoView {
    let rows = table.get_untracked().rows;
    let groups = column_groups(&rows);
    let columns: Vec<_> = groups
        .iter()
        .flat_map(|group| group.columns.clone())
        .collect();
    let group = |ColumnGroup { heading, columns }| {
        view! {
            <th scope="colgroup" colspan=columns.len()>
                <span>{heading}</span>
            </th>
        }
    };
    let heading = |column: &LimitColumn| view! { <th scope="col">{column.heading}</th> };
    let row = |place| view! { <TestRows table problem place columns=columns.clone() /> };
    view! {
        <div class="table limits" role="group" tabindex="0" aria-label="Limits of each test">
            <table>
                <thead>
                    <tr>
                        <th scope="col" rowspan="2" class="test-name">
                            "Test"
                        </th>
                        {groups.into_iter().map(group).collect_view()}
                        <th scope="col" rowspan="2">
                            "Rules"
                        </th>
                    </tr>
                    <tr>{columns.iter().map(heading).collect_view()}</tr>
                </thead>
                <tbody>{(0..rows.len()).map(row).collect_view()}</tbody>
            </table>
        </div>
    }
}

/// Draws a test's limits, and under them its settings once they are asked for.
#[component]
fn TestRows(
    table: RwSignal<PermitTable>,
    problem: RwSignal<String>,
    place: usize,
    columns: Vec<LimitColumn>,
) -> impl IntoView {
    let opened = table.read_untracked().rows[place].clone();
    let row = Memo::new(move |_| table.read().rows.get(place).cloned());
    let (is_open, width) = (RwSignal::new(false), columns.len() + 2);
    let fields = StoredValue::new(
        columns
            .iter()
            .map(|column| column.field)
            .collect::<Vec<_>>(),
    );
    let paste = move |event: &Event, column: usize| {
        let text = events::carried_text(event).unwrap_or_default();
        let pasted = table
            .write()
            .paste(place, &fields.read_value()[column..], &text);
        if pasted != Ok(false) {
            event.prevent_default();
        }
        problem.set(pasted.err().map(|why| why.to_string()).unwrap_or_default());
    };
    let cell = |(column, LimitColumn { field, .. })| {
        let label = format!("{} for {}", opened.label(field), opened.name);
        let input = opened.has_box(field).then(|| {
            view! {
                <input
                    id=box_id(place, field)
                    aria-label=label
                    aria-invalid=move || row.read().as_ref()?.is_at_fault(field).then_some("true")
                    inputmode="decimal"
                    autocomplete="off"
                    prop:value=move || text(row, field)
                    on:input=move |event| set(table, place, field, &event_target_value(&event))
                    on:paste=move |event| paste(&event, column)
                    on:keydown=move |event| move_in_column(&event, table, place, field)
                />
            }
        });
        view! { <td>{input}</td> }
    };
    let cells = columns.into_iter().enumerate().map(cell).collect_view();
    let whose = move || {
        let row = row.get()?;
        Some(match row.follows_lab() {
            _ if row.rule_boxes().is_empty() => "More",
            true => "Lab's rules",
            false => "Own rules",
        })
    };
    let about = match opened.averaging {
        Averaging::Geometric => format!("{}, geometric means", opened.units),
        _ => opened.units.clone(),
    };
    view! {
        <tr>
            <th scope="row" class="test-name">
                {opened.name.clone()}
                " "
                <small>{about}</small>
            </th>
            {cells}
            <td>
                <button
                    type="button"
                    class="link"
                    aria-label=move || Some(format!("{} for {}", whose()?, opened.name))
                    aria-expanded=move || is_open.get().to_string()
                    on:click=move |_| is_open.update(|is_open| *is_open = !*is_open)
                >
                    {whose}
                </button>
            </td>
        </tr>
        <Show when=move || is_open.get()>
            <tr class="settings-row">
                <td colspan=width>
                    <div class="own-settings">
                        <Settings table place row />
                    </div>
                </td>
            </tr>
        </Show>
    }
}

#[component]
fn Settings(
    table: RwSignal<PermitTable>,
    place: usize,
    row: Memo<Option<PermitRow>>,
) -> impl IntoView {
    let list = move |boxes: fn(&PermitRow) -> Vec<&'static Field>| {
        view! {
            <div class="fields">
                <For
                    each=move || row.read().as_ref().map(boxes).unwrap_or_default()
                    key=|field| field.key
                    let:field
                >
                    <SettingChoice
                        id=box_id(place, field)
                        field
                        chosen=Signal::derive(move || text(row, field))
                        on_choose=move |stored: String| set(table, place, field, &stored)
                    />
                </For>
            </div>
        }
    };
    view! {
        {list(PermitRow::rule_boxes)}
        <Fold title="Groundwater, soil, drinking water and other ways to report">
            {list(PermitRow::unusual_boxes)}
        </Fold>
    }
}

fn text(row: Memo<Option<PermitRow>>, field: &Field) -> String {
    row.read().as_ref().map_or("", |row| row.text(field)).into()
}

fn set(table: RwSignal<PermitTable>, place: usize, field: &'static Field, text: &str) {
    if let Some(row) = table.write().rows.get_mut(place) {
        row.set(field, text);
    }
}

/// Enter and the arrows move as in a spreadsheet, so Enter never saves a table that is half filled.
fn move_in_column(
    event: &KeyboardEvent,
    table: RwSignal<PermitTable>,
    place: usize,
    field: &Field,
) {
    let rows = table.get_untracked().rows;
    let has_box = |other: &usize| rows[*other].has_box(field);
    let next = match (event.key().as_str(), event.shift_key()) {
        ("ArrowUp", _) | ("Enter", true) => (0..place).rfind(has_box),
        ("ArrowDown" | "Enter", _) => (place + 1..rows.len()).find(has_box),
        _ => return,
    };
    event.prevent_default();
    dom::focus(&box_id(next.unwrap_or(place), field));
}
