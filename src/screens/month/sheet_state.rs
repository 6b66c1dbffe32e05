//! What one point's grid shows, and where the user is in it.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::lab::{Lab, Overtyped};
use mdl_engine::reporting::Flows;
use mdl_engine::reporting::grid::{
    CellPlace, CellRange, FootRow, GridCell, MonthColumn, MonthGrid, TypedFlow,
};
use mdl_engine::study::{Column, Study};

use crate::browser::dom;
use crate::state::{Editor, Records, ReportMonth, memo_by_pointer};

pub(super) const BOX_ID: &str = "month-grid";
const CELL_PREFIX: &str = "day-";

pub(super) type ColumnMemo = Memo<Arc<MonthColumn>>;

/// What the side panel explains.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Explained {
    Cell(CellPlace),
    Figure { column: usize, row: FootRow },
}

#[derive(Clone, Copy)]
pub(super) struct SheetState {
    pub(super) grid: StoredValue<MonthGrid>,
    // These are stored, since every cell holds a copy of the state.
    editor: StoredValue<Editor>,
    months: StoredValue<ReportMonth>,
    /// There is one for each of the grid's columns. A result's own limits share their test's.
    columns: StoredValue<Vec<ColumnMemo>>,
    pub(super) explained: RwSignal<Option<Explained>>,
    /// The focus stays on the selection's anchor. There is none for a single cell.
    pub(super) selection: RwSignal<Option<CellRange>>,
    /// Remembers the cell where a run of Tabs began, since Enter returns to its column.
    pub(super) tabbed_from: StoredValue<Option<CellPlace>>,
    pub(super) dragged_from: StoredValue<Option<CellPlace>>,
    /// This is the cell whose details are open.
    pub(super) detailed: RwSignal<Option<CellPlace>>,
    /// This is the point whose permit a note has opened.
    pub(super) permit_point: RwSignal<Option<String>>,
    pub(super) overtyped: RwSignal<Option<Overtyped>>,
}

/// A chain of memos, so that a test is assessed again only when its own samples or flows differ.
fn test_memo(
    id: String,
    grid: StoredValue<MonthGrid>,
    flows: Memo<Arc<Flows>>,
    typed_flow: Memo<Option<TypedFlow>>,
) -> ColumnMemo {
    let records: Records = expect_context();
    let study = memo_by_pointer(move || records.watch(|lab| lab.study(&id)));
    let near = memo_by_pointer(move || grid.read_value().near_month(&study.read()));
    let to_report = Memo::new_with_compare(
        move |_| {
            let (near, flows) = (near.get(), flows.get());
            let study = records.peek(|lab| lab.for_reporting(&near, &flows));
            match &*typed_flow.read() {
                Some(typed) => typed.lay_over(study),
                None => study,
            }
        },
        |before: Option<&Arc<Study>>, after| {
            before.zip(after).is_none_or(|(a, b)| !a.shallow_eq(b))
        },
    );
    memo_by_pointer(move || {
        Arc::new(
            grid.read_value()
                .test_column(&to_report.read(), records.today.get()),
        )
    })
}

impl SheetState {
    pub(super) fn new(layout: MonthGrid) -> Self {
        let records: Records = expect_context();
        let months: ReportMonth = expect_context();
        let grid = StoredValue::new(layout.clone());
        let flows = memo_by_pointer(move || Arc::new(records.watch_entries(Lab::flows)));
        let typed_flow = Memo::new(move |_| records.watch(Lab::typed_flow));
        let mut latest = memo_by_pointer(move || {
            let (studies, flows, typed) = (months.stored_studies(), flows.get(), typed_flow.get());
            let grid = grid.read_value();
            Arc::new(
                records
                    .peek(|lab| grid.flow_column(lab.record(), &studies, &flows, typed.as_ref())),
            )
        });
        let mut columns = Vec::new();
        for column in layout.columns {
            if let Some(id) = column.test.filter(|_| column.column == Column::Result) {
                latest = test_memo(id, grid, flows, typed_flow);
            }
            columns.push(latest);
        }
        Self {
            grid,
            editor: StoredValue::new(expect_context()),
            months: StoredValue::new(months),
            columns: StoredValue::new(columns),
            explained: RwSignal::new(None),
            selection: RwSignal::new(None),
            tabbed_from: StoredValue::new(None),
            dragged_from: StoredValue::new(None),
            detailed: RwSignal::new(None),
            permit_point: RwSignal::new(None),
            overtyped: RwSignal::new(None),
        }
    }

    pub(super) fn column(self, place: usize) -> ColumnMemo {
        self.columns.read_value()[place]
    }

    /// Says whether a column holds flows, results, or the results' own MDLs or LOQs.
    pub(super) fn holds(self, place: usize) -> Column {
        self.grid.read_value().columns[place].column
    }

    pub(super) fn column_count(self) -> usize {
        self.columns.read_value().len()
    }

    /// Lists the places of the flows and of each test's results.
    pub(super) fn main_columns(self) -> Vec<usize> {
        let is_main = |place: &usize| !matches!(self.holds(*place), Column::Mdl | Column::Loq);
        (0..self.column_count()).filter(is_main).collect()
    }

    pub(super) fn all_columns(self) -> Vec<Arc<MonthColumn>> {
        let places = self.main_columns().into_iter();
        places.map(|place| self.column(place).get()).collect()
    }

    pub(super) fn cell(self, place: CellPlace) -> GridCell {
        let column = self.column(place.column).get();
        column
            .cell(self.holds(place.column), place.day)
            .cloned()
            .unwrap_or_default()
    }

    /// Reads like `BOD, March 3` or `Copper MDL, March 3`.
    pub(super) fn cell_name(self, place: CellPlace) -> String {
        let name = self.column(place.column).read_untracked().name.clone();
        let day = self.grid.read_value().day(place.day).month_and_day();
        match self.holds(place.column) {
            limit @ (Column::Mdl | Column::Loq) => format!("{name} {}, {day}", limit.heading()),
            _ => format!("{name}, {day}"),
        }
    }

    pub(super) fn cell_id(place: CellPlace) -> String {
        format!("{CELL_PREFIX}{}-{}", place.day, place.column)
    }

    pub(super) fn place_in(id: &str) -> Option<CellPlace> {
        let (day, column) = id.strip_prefix(CELL_PREFIX)?.split_once('-')?;
        Some(CellPlace {
            day: day.parse().ok()?,
            column: column.parse().ok()?,
        })
    }

    pub(super) fn focus(place: CellPlace) {
        dom::focus(&Self::cell_id(place));
    }

    /// Once the user has entered something, no entry may turn the grid to another month or point.
    pub(super) fn change<T>(self, change: impl FnOnce(&mut Lab, &MonthGrid) -> T) -> T {
        self.months
            .get_value()
            .keep_in_view(&self.grid.read_value());
        self.editor
            .get_value()
            .change(|lab| change(lab, &self.grid.read_value()))
    }

    /// Every cell reads the selection, so it is set only when it differs.
    pub(super) fn select(self, range: Option<CellRange>) {
        let range = range.filter(|range| range.anchor != range.end);
        self.selection
            .maybe_update(|own| std::mem::replace(own, range) != range);
    }

    /// Gives the selection, or else the one cell.
    pub(super) fn range_at(self, place: CellPlace) -> CellRange {
        self.selection
            .get_untracked()
            .unwrap_or(CellRange::of_one(place))
    }

    /// A flow has no details.
    pub(super) fn open_details(self, place: CellPlace) {
        if self.holds(place.column) != Column::Flow && self.editor.get_value().finish() {
            self.detailed.set(Some(place));
        }
    }
}
