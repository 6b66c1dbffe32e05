//! Tables. A wide one scrolls by itself, and so can take the focus.

use leptos::prelude::*;
use mdl_engine::evaluation;

/// The children are the table's rows.
#[component]
pub(crate) fn Table<'a>(
    title: &'a str,
    headings: &'a [&'a str],
    children: Children,
) -> impl IntoView + use<> {
    let heading = |heading: &&str| view! { <th scope="col">{heading.to_string()}</th> };
    view! {
        <div class="table" role="group" tabindex="0" aria-label=title.to_owned()>
            <table>
                <thead>
                    <tr>{headings.iter().map(heading).collect_view()}</tr>
                </thead>
                <tbody>{children()}</tbody>
            </table>
        </div>
    }
}

#[component]
pub(crate) fn TextCells(#[prop(into)] of: Vec<String>) -> impl IntoView {
    of.into_iter()
        .map(|text| view! { <td>{text}</td> })
        .collect_view()
}

#[component]
pub(crate) fn TextTable<'a>(
    title: &'a str,
    headings: &'a [&'a str],
    rows: Vec<Vec<String>>,
) -> impl IntoView + use<> {
    let row = |cells| {
        view! {
            <tr>
                <TextCells of=cells />
            </tr>
        }
    };
    view! {
        <Table title headings>
            {rows.into_iter().map(row).collect_view()}
        </Table>
    }
}

/// Draws an evaluation's table under its title, and leaves out the columns that are empty.
#[component]
pub(crate) fn TitledTable(table: evaluation::Table) -> impl IntoView {
    let cell = |row: &Vec<String>, place: usize| row.get(place).cloned().unwrap_or_default();
    let is_used = |place: &usize| table.rows.iter().any(|row| !cell(row, *place).is_empty());
    let columns: Vec<_> = (0..table.headings.len()).filter(is_used).collect();
    let headings: Vec<_> = columns
        .iter()
        .map(|place| table.headings[*place].as_str())
        .collect();
    let cells = |row| columns.iter().map(|place| cell(row, *place)).collect();
    let rows = table.rows.iter().map(cells).collect();
    view! {
        <div class="titled">
            <h3>{table.title.clone()}</h3>
            <TextTable title=&table.title headings=&headings rows />
        </div>
    }
}
