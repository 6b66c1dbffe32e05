//! The user's own file, coloured by what each cell was taken for. Only the rows in view are drawn.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_import::preview::{GridCell, GridLine, GridView, Question};

use super::questions::Picker;
use crate::browser::dom;
use crate::state::Importer;

const ID: &str = "import-cells";
/// The height is in pixels, and must match import.css.
const ROW_HEIGHT: usize = 28;
/// The viewport moves this many rows at a time, and starts as many above the first row in view.
const STEP: usize = 5;

/// Draws the list over a column or beside a row, or just its letter or number if there is nothing
/// to choose.
fn head(id: String, picker: &Question) -> AnyView {
    if picker.options.is_empty() {
        return picker.example.clone().into_any();
    }
    let chosen = Signal::stored(picker.chosen.clone());
    view! { <Picker id picker=picker.clone() chosen /> }.into_any()
}

fn table(grid_view: &GridView) -> impl IntoView + use<> {
    let head = |of, picker: &Question| head(format!("import-{of}-{}", picker.example), picker);
    let column = |picker| view! { <th scope="col">{head("column", picker)}</th> };
    let cell =
        |GridCell { class, text }: &GridCell| view! { <td class=class.clone()>{text.clone()}</td> };
    let line = |GridLine { picker, cells }: &GridLine| {
        view! {
            <tr>
                <th scope="row">{head("row", picker)}</th>
                {cells.iter().map(cell).collect_view()}
            </tr>
        }
    };
    let room = |rows: usize| format!("{}px", rows * ROW_HEIGHT);
    let below = grid_view
        .rows
        .saturating_sub(grid_view.viewport.row + grid_view.lines.len());
    view! {
        <table style:margin-top=room(grid_view.viewport.row) style:margin-bottom=room(below)>
            <thead>
                <tr>
                    <th scope="col">"Row"</th>
                    {grid_view.columns.iter().map(column).collect_view()}
                </tr>
            </thead>
            <tbody>{grid_view.lines.iter().map(line).collect_view()}</tbody>
        </table>
    }
}

#[component]
pub(super) fn FileCells(grid_view: Memo<Arc<GridView>>) -> impl IntoView {
    let importer: Importer = expect_context();
    let scrolled = move |_| {
        let first =
            dom::element(ID).map_or(0, |cells| cells.scroll_top().max(0) as usize) / ROW_HEIGHT;
        importer
            .move_viewport(|viewport| viewport.row = (first / STEP * STEP).saturating_sub(STEP));
    };
    let shown_table = Memo::new(move |_| grid_view.read().viewport.table);
    Effect::new(move |before: Option<Option<usize>>| {
        if before.flatten().is_some() {
            dom::element(ID).inspect(|cells| cells.set_scroll_top(0));
        }
        shown_table.get()
    });
    let draw = move || {
        // A list that was just used is drawn afresh, and must not lose the focus.
        if let Some(id) = dom::focused_id()
            .filter(|id| id.starts_with("import-column") || id.starts_with("import-row"))
        {
            dom::refocus_soon(id);
        }
        table(&grid_view.read()).into_any()
    };
    view! {
        <div hidden=move || grid_view.read().lines.is_empty()>
            <p class="legend">
                "Taken for:" <span class="spike">"Spikes"</span> <span class="blank">"Blanks"</span>
                <span class="sample">"Samples"</span> <span class="detail">"Their details"</span>
                <span class="unused">"Not used"</span>
            </p>
            <div id=ID role="group" tabindex="0" aria-label="The file's cells" on:scroll=scrolled>
                {draw}
            </div>
        </div>
    }
}
