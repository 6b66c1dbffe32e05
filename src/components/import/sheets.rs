//! A workbook's tabs, and which of its sheets are used.

use leptos::prelude::*;
use mdl_import::request::Step;

use super::grid::FileGrid;
use crate::components::redraw::ForRange;
use crate::state::Importer;

#[component]
pub(super) fn SheetTabs(grid: FileGrid) -> impl IntoView {
    let importer: Importer = expect_context();
    let sheets = Memo::new(move |_| grid.with_view(|view| view.sheets.clone()));
    let sheet_at = move |place: usize| sheets.read().get(place).cloned().unwrap_or_default();
    let shown = move || sheet_at(grid.sheet.get());
    let tab = move |place: usize| {
        view! {
            <button
                type="button"
                aria-current=move || (grid.sheet.get() == place).then_some("true")
                class:unused=move || !sheet_at(place).is_used
                on:click=move |_| grid.show_sheet(place)
            >
                {move || sheet_at(place).name}
                <small>{move || (!sheet_at(place).is_used).then_some(" (not used)")}</small>
            </button>
        }
    };
    let toggle = move |_| {
        let (sheet, is_used) = (grid.sheet.get(), !shown().is_used);
        let verb = if is_used { "chose to use" } else { "left out" };
        let deed = format!("{verb} the sheet “{}”", shown().name);
        importer.take_step(Step::UseSheet { sheet, is_used }, deed);
    };
    let use_alone = move |_| {
        let deed = format!("chose to use only the sheet “{}”", shown().name);
        importer.take_step(Step::OnlySheet(grid.sheet.get()), deed);
    };
    view! {
        <Show when=move || { sheets.read().len() > 1 }>
            <div class="sheets">
                <div class="tabs" role="group" aria-label="Sheets">
                    <ForRange each=move || 0..sheets.read().len() children=tab />
                </div>
                <button type="button" class="link" on:click=use_alone>
                    "Use only this sheet"
                </button>
                <button type="button" class="link" on:click=toggle>
                    {move || {
                        if shown().is_used { "Leave this sheet out" } else { "Use this sheet" }
                    }}
                </button>
            </div>
        </Show>
    }
}
