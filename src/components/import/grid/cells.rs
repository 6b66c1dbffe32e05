//! The grid's letters, numbers and cells. The letters are its first row, and the numbers its first column.

use leptos::prelude::*;
use mdl_import::area::Area;
use mdl_import::preview::{CellUse, GridCell, GridLine, GridView};

use super::geometry::ROW_HEIGHT;
use super::selection::Place;
use super::state::{CORNER, FileGrid};
use crate::components::redraw::ForRange;

/// A long text runs on over at most this many empty cells, as it does in Excel.
const MOST_CELLS_RUN_OVER: usize = 8;

pub(super) fn pixels(length: i32) -> String {
    format!("{length}px")
}

pub(super) fn cell_id(place: Place) -> String {
    format!("import-{}", Area::cell(0, place.row, place.column).name())
}

fn line(view: &GridView, row: usize) -> Option<&GridLine> {
    view.lines.get(row.checked_sub(view.lines.first()?.number)?)
}

/// One cell, as it is drawn.
#[derive(Clone, Default, PartialEq)]
struct DrawnCell {
    cell: GridCell,
    left: i32,
    width: i32,
    /// The text may be this wide.
    room: i32,
}

impl DrawnCell {
    fn at(grid: FileGrid, Place { row, column }: Place) -> Self {
        let geometry = grid.geometry.read();
        grid.with_view(|view| {
            let onward = line(view, row)
                .zip(column.checked_sub(view.viewport.column))
                .and_then(|(line, place)| line.cells.get(place..));
            let mut onward = onward.unwrap_or_default().iter();
            let cell = onward.next().cloned().unwrap_or_default();
            let next_filled = onward.position(|cell| !cell.text.is_empty());
            let empty = next_filled.unwrap_or(usize::MAX).min(MOST_CELLS_RUN_OVER);
            let own = geometry.cell(Place { row, column });
            let run = geometry.rectangle(&(row..row), &(column..column + 1 + empty));
            Self {
                room: if is_number(&cell.text) { own } else { run }.width,
                left: own.left,
                width: own.width,
                cell,
            }
        })
    }

    fn class(&self) -> String {
        let taken_for = match self.cell.taken_for {
            CellUse::NotUsed => "unused".into(),
            CellUse::Heading => "heading".into(),
            CellUse::Detail => "detail".into(),
            CellUse::Result(kind) => format!("taken as-{}", kind.name()),
            CellUse::Excluded => "left-out".into(),
        };
        let class_if = |is_so, class| if is_so { class } else { "" };
        let looks = [
            class_if(is_number(&self.cell.text), " numeric"),
            class_if(self.cell.is_struck, " struck"),
            class_if(self.cell.is_hidden, " concealed"),
        ];
        taken_for + &looks.concat()
    }

    /// The tip gives the whole text, and says in words what the color means.
    fn tip(&self) -> Option<String> {
        let taken_for = match self.cell.taken_for {
            CellUse::NotUsed => "not used",
            CellUse::Heading => "heading",
            CellUse::Detail => "detail of a result",
            CellUse::Result(kind) => kind.name(),
            CellUse::Excluded => "excluded",
        };
        let text = &self.cell.text;
        let hidden = if self.cell.is_hidden {
            ", hidden in the file"
        } else {
            ""
        };
        (!text.is_empty()).then(|| format!("{text} ({taken_for}{hidden})"))
    }
}

/// This only decides which way a text is aligned.
fn is_number(text: &str) -> bool {
    let digits = text.trim_start_matches(['<', '>', ' ']);
    digits.replace(',', "").parse::<f64>().is_ok()
}

#[component]
fn Cell(grid: FileGrid, selected: Memo<Vec<Area>>, place: Place) -> impl IntoView {
    let drawn = Memo::new(move |_| DrawnCell::at(grid, place));
    let is_selected = move || {
        selected
            .read()
            .iter()
            .any(|area| area.has(place.row, place.column))
    };
    // The page's policy forbids style attributes, so styles are set as properties.
    let style = move || {
        let DrawnCell {
            left, width, room, ..
        } = *drawn.read();
        format!("left:{left}px;width:{width}px;--room:{room}px")
    };
    view! {
        <div
            role="gridcell"
            id=cell_id(place)
            aria-colindex=place.column + 2
            aria-selected=move || is_selected().to_string()
            class=move || drawn.read().class()
            title=move || drawn.read().tip()
            prop:style=style
        >
            <span>{move || drawn.read().cell.text.clone()}</span>
        </div>
    }
}

#[component]
pub(super) fn Row(grid: FileGrid, selected: Memo<Vec<Area>>, row: usize) -> impl IntoView {
    let taken_for =
        Memo::new(move |_| grid.with_view(|view| Some(line(view, row)?.taken_for.clone())));
    let columns = Memo::new(move |_| grid.drawn.read().columns.clone());
    let cell = move |column| {
        let place = Place { row, column };
        view! { <Cell grid selected place /> }
    };
    view! {
        <div role="row" aria-rowindex=row + 1 style:top=pixels((row as i32 - 1) * ROW_HEIGHT)>
            <div
                role="rowheader"
                id=format!("import-row-{row}")
                aria-colindex="1"
                title=move || taken_for.get()
                class:touched=move || selected.read().iter().any(|area| area.rows.contains(&row))
            >
                <small>{move || taken_for.get()}</small>
                <b>{row}</b>
            </div>
            <ForRange each=move || columns.get() children=cell />
        </div>
    }
}

#[component]
pub(super) fn Letters(grid: FileGrid, selected: Memo<Vec<Area>>) -> impl IntoView {
    let letter = move |column: usize| {
        let own = Memo::new(move |_| {
            grid.with_view(|view| view.columns.get(column).cloned())
                .unwrap_or_default()
        });
        let rectangle = move || grid.geometry.read().cell(Place { row: 1, column });
        let is_touched = move || {
            selected
                .read()
                .iter()
                .any(|area| area.columns.contains(&column))
        };
        view! {
            <div
                role="columnheader"
                id=move || format!("import-column-{}", own.read().letters)
                aria-colindex=column + 2
                title=move || own.get().taken_for
                class:touched=is_touched
                style:left=move || pixels(rectangle().left)
                style:width=move || pixels(rectangle().width)
            >
                <b>{move || own.get().letters}</b>
                <small>{move || own.get().taken_for}</small>
            </div>
        }
    };
    view! {
        <div role="row" class="letters" aria-rowindex="1">
            <div role="columnheader" id=CORNER aria-colindex="1" title="Select all">
                <span>"Row"</span>
            </div>
            <ForRange each=move || grid.drawn.read().columns.clone() children=letter />
        </div>
    }
}

/// Like Excel's formula bar, this gives the whole text of a cell that may be cut short.
#[component]
pub(super) fn CellBar(grid: FileGrid) -> impl IntoView {
    let anchor = move || Some(grid.selection.read().current()?.anchor);
    view! {
        <div class="cell-bar">
            <b>{move || anchor().map(|it| Area::cell(0, it.row, it.column).name())}</b>
            <span>{move || DrawnCell::at(grid, anchor()?).tip()}</span>
        </div>
    }
}
