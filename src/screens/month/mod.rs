//! Report results: the month as plants keep it, with a grid for each sampling point.

mod cures;
mod details;
mod keys;
mod points;
mod rename_point;
mod sheet_state;
mod side_panel;
mod table;

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::grid::{MonthGrid, point_name};
use mdl_engine::study::Kind;
use mdl_engine::text::same_name;

use crate::components::{
    ExampleNotice, ImportButton, Keyed, NoTestYet, PermitButton, PermitDialog, Select, UndoButton,
};
use crate::paper::PrintButton;
use crate::state::{Downloads, OpenStudy, Records, ReportMonth};
use details::DetailsDialog;
use points::PointTabs;
use sheet_state::SheetState;
use side_panel::SidePanel;
use table::MonthTable;

#[component]
pub(crate) fn MonthSheetScreen() -> impl IntoView {
    let months: ReportMonth = expect_context();
    leave_example_with_no_samples();
    let has_tests = move || {
        Some(
            months
                .stored_studies()
                .iter()
                .any(|study| study.test().takes_samples()),
        )
    };
    view! {
        <Keyed value=has_tests let:has_tests>
            {if has_tests {
                Either::Left(view! { <MonthOfTests /> })
            } else {
                Either::Right(view! { <NoTestYet /> })
            }}
        </Keyed>
    }
}

/// An example that was left open on the worksheet must not stand in the way of the lab's month.
fn leave_example_with_no_samples() {
    let open: OpenStudy = expect_context();
    let study = open.study.get_untracked();
    let studies = expect_context::<Records>().own_studies();
    if let Some(test) = studies.iter().find(|own| own.test().takes_samples())
        && study.is_example()
        && !study.has(Kind::Sample)
    {
        open.open(test.id.clone());
    }
}

#[component]
fn MonthOfTests() -> impl IntoView {
    let months: ReportMonth = expect_context();
    let downloads: Downloads = expect_context();
    let start = Memo::new(move |_| months.start());
    let points = Memo::new(move |_| months.points(start.get()));
    let point = Memo::new(move |_| {
        let (points, chosen) = (points.read(), months.chosen_point.get());
        let mut all = points.iter();
        let found = all.find(|point| {
            chosen
                .as_ref()
                .is_none_or(|chosen| same_name(chosen, point))
        });
        found.or(points.first()).cloned().unwrap_or_default()
    });
    let grid = move || {
        Some(MonthGrid::new(
            &months.stored_studies(),
            start.get(),
            &point.read(),
        ))
    };
    let options = move || {
        let all = months.all().into_iter();
        Some(
            all.map(|start| (start.month_name(), start.month_in_words()))
                .collect::<Vec<_>>(),
        )
    };
    view! {
        <div class="month-screen">
            <div class="toolbar">
                <Keyed value=options let:options>
                    <Select
                        id="month"
                        label="Month"
                        options
                        chosen=Signal::derive(move || start.get().month_name())
                        on_choose=move |name: String| {
                            months.chosen.set(Day::from_iso(&format!("{name}-01")));
                        }
                    />
                </Keyed>
                <PointTabs points point />
                <div class="actions">
                    <div class="tools">
                        <UndoButton />
                        <ImportButton />
                        <button type="button" on:click=move |_| Downloads::month_csv(months)>
                            "Export CSV"
                        </button>
                        <button type="button" on:click=move |_| downloads.month_workbook(months)>
                            "Export Excel"
                        </button>
                    </div>
                    <PermitButton point month=start />
                    <PrintButton attr:class="primary" />
                </div>
            </div>
            <ExampleNotice />
            <Keyed value=grid let:grid>
                <PointSheet grid />
            </Keyed>
        </div>
    }
}

#[component]
fn PointSheet(grid: MonthGrid) -> impl IntoView {
    let label = format!(
        "{}, {}",
        grid.start.month_in_words(),
        point_name(&grid.point)
    );
    let month = grid.start;
    let state = SheetState::new(grid);
    view! {
        <div class="point-sheet" role="tabpanel" aria-label=label>
            <MonthTable state />
            <SidePanel state />
            <Keyed value=move || state.detailed.get() let:place>
                <DetailsDialog state place />
            </Keyed>
            <Keyed value=move || state.permit_point.get() let:point>
                <PermitDialog point month on_close=move || state.permit_point.set(None) />
            </Keyed>
        </div>
    }
}
