//! The user's own file as a spreadsheet, colored by what each cell is taken for. Only the cells in
//! view are drawn.

mod cells;
mod geometry;
mod keys;
mod pointer;
mod selection;
mod state;

use leptos::ev;
use leptos::prelude::*;
use mdl_import::area::Area;

use crate::components::redraw::ForRange;
use cells::{CellBar, Letters, Row, cell_id, pixels};
use geometry::Rectangle;
use keys::Keys;
use pointer::Pointer;
use selection::{Block, Whole};
pub(super) use state::FileGrid;
use state::GRID;

/// `on_shortcut` is given each letter that is typed in the grid, as a capital.
#[component]
pub(super) fn FileCells(grid: FileGrid, on_shortcut: Callback<char>) -> impl IntoView {
    let (pointer, keys) = (Pointer::new(grid), Keys::new(grid, on_shortcut));
    let resizing = window_event_listener(ev::resize, move |_| grid.follow_scroll());
    on_cleanup(move || resizing.remove());

    let selected = Memo::new(move |_| grid.selection.read().areas(grid.sheet.get()));
    let active_cell = move || {
        let end = grid.selection.read().current()?.end;
        let is_drawn = grid.drawn.read().has(end.row, end.column);
        is_drawn.then(|| cell_id(end))
    };
    // Tab shows where the keys will start from.
    let enter = move |event: ev::KeyboardEvent| {
        if event.key() == "Tab" && grid.selection.read_untracked().current().is_none() {
            let first = Block::at(grid.first_in_view(), Whole::default());
            grid.selection.write().select(first);
        }
    };
    let sheet = move || grid.geometry.read().sheet();
    let row = move |row| view! { <Row grid selected row /> };
    view! {
        <CellBar grid />
        <div
            id=GRID
            role="grid"
            tabindex="0"
            aria-label="The file's cells"
            aria-multiselectable="true"
            aria-readonly="true"
            aria-rowcount=move || grid.geometry.read().last.row + 1
            aria-colcount=move || grid.geometry.read().last.column + 2
            aria-activedescendant=active_cell
            style=("--width", move || pixels(sheet().width))
            on:scroll=move |_| grid.follow_scroll()
            on:keydown=move |event| keys.press(&event)
            on:keyup=enter
            on:pointerdown=move |event| pointer.press(&event)
            on:pointermove=move |event| pointer.drag(&event)
            on:pointerup=move |event| pointer.release(&event)
            on:pointercancel=move |_| pointer.end()
        >
            <Letters grid selected />
            <div role="rowgroup" style:height=move || pixels(sheet().height)>
                <ForRange each=move || grid.drawn.read().rows.clone() children=row />
                <Outlines grid selected />
            </div>
        </div>
    }
}

fn placed(
    Rectangle {
        left,
        top,
        width,
        height,
    }: Rectangle,
) -> String {
    format!("left:{left}px;top:{top}px;width:{width}px;height:{height}px")
}

/// Draws over the cells those that a question lights, and the selection.
#[component]
fn Outlines(grid: FileGrid, selected: Memo<Vec<Area>>) -> impl IntoView {
    let outlines = move |class: &'static str, areas: &[Area]| {
        let (geometry, sheet) = (grid.geometry.read(), grid.sheet.get());
        let outline = |area: &Area| {
            let style = placed(geometry.rectangle(&area.rows, &area.columns));
            view! { <div class=class data-area=area.name() prop:style=style></div> }
        };
        let own = areas.iter().filter(|area| area.sheet == sheet);
        own.map(outline).collect_view()
    };
    let corner = move |pick: fn(Block) -> selection::Place| {
        let current = grid.selection.read().current();
        current.map_or("display:none".into(), |it| {
            placed(grid.geometry.read().cell(pick(it)))
        })
    };
    view! {
        <div class="outlines" aria-hidden="true">
            {move || outlines("lit", &grid.lit.read())}
            {move || outlines("selected", &selected.read())}
            <div class="anchor" prop:style=move || corner(|block| block.anchor)></div>
            <div prop:style=move || corner(|block| block.end)>
                <div class="handle"></div>
            </div>
        </div>
    }
}
