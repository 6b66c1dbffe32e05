//! Which of a grid's rows and columns are drawn, and where. A long list draws only those in view.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::lab::TypedDate;
use mdl_engine::procedures::form::Grid;
use mdl_engine::study::{Column, Measurement};
use web_sys::Event;

use crate::browser::{dom, events};
use crate::state::{Messages, OpenStudy, Records};

/// These heights are in CSS pixels, and must match style/grid.css.
const ROW_HEIGHT: usize = 36;
const NOTE_HEIGHT: usize = 20;
const WINDOWED_FROM: usize = 250;
/// A windowed list draws `WINDOW` rows, of which `ROWS_ABOVE` are above the top of its box.
const WINDOW: usize = 28;
const ROWS_ABOVE: usize = 7;

/// Locates a cell by its row's position in the grid and its place among the columns on show.
#[derive(Clone, Copy)]
pub(super) struct CellAddress {
    pub(super) row: usize,
    pub(super) column: usize,
}

/// A run of cells in one column, from the row where it was begun to the row that has the focus.
#[derive(Clone, Copy, PartialEq)]
pub(super) struct Selection {
    pub(super) column: usize,
    pub(super) anchor: usize,
    pub(super) end: usize,
}

impl Selection {
    pub(super) fn rows(self) -> RangeInclusive<usize> {
        self.anchor.min(self.end)..=self.anchor.max(self.end)
    }
}

#[derive(Clone, Copy)]
pub(super) struct GridState {
    pub(super) grid: &'static Grid,
    pub(super) open: OpenStudy,
    pub(super) messages: Messages,
    /// Maps each row's position to its index among the study's measurements.
    pub(super) indexes: Memo<Vec<usize>>,
    /// Counts the rows, including the empty ones at the end.
    pub(super) count: Memo<usize>,
    pub(super) drawn: Memo<Range<usize>>,
    /// Every cell reads this, so it is set only when it differs.
    pub(super) columns: RwSignal<Vec<Column>>,
    pub(super) all_columns: RwSignal<bool>,
    /// Names the row that the exclusion dialog is open for, by id since its position may change.
    pub(super) excluding: RwSignal<Option<u32>>,
    /// Remembers the cell where a run of Tabs began, since Enter returns to its column.
    pub(super) tabbed_from: StoredValue<Option<CellAddress>>,
    pub(super) selection: RwSignal<Option<Selection>>,
    typed_date: Memo<Option<TypedDate>>,
    /// A note makes its row taller, which a windowed list must allow for.
    rows_with_notes: Memo<Vec<usize>>,
    scrolled: RwSignal<usize>,
}

fn top_of(position: usize, rows_with_notes: &[usize]) -> usize {
    position * ROW_HEIGHT + rows_with_notes.partition_point(|row| *row < position) * NOTE_HEIGHT
}

/// Finds the first row whose top is at or below `offset`.
fn row_at(offset: usize, count: usize, rows_with_notes: &[usize]) -> usize {
    let (mut low, mut high) = (0, count);
    while low < high {
        let middle = usize::midpoint(low, high);
        if top_of(middle, rows_with_notes) < offset {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    low
}

impl GridState {
    pub(super) fn new(grid: &'static Grid) -> Self {
        let open: OpenStudy = expect_context();
        let records: Records = expect_context();
        let (all_columns, scrolled) = (RwSignal::new(false), RwSignal::new(0));
        let indexes = Memo::new(move |_| {
            open.study
                .read()
                .of_kind(grid.kind)
                .map(|(index, _)| index)
                .collect::<Vec<_>>()
        });
        let count = Memo::new(move |_| {
            (open.study.read().filled_rows(grid.kind) + 1)
                .max(grid.rows)
                .max(2)
        });
        // A column stays once it has shown, so that clearing its last cell does not lose the focus.
        let wanted = Memo::new(move |before: Option<&Vec<Column>>| {
            let in_use = grid.columns_on_screen(&open.study.read());
            let shown = |column: &&Column| {
                all_columns.get()
                    || in_use.contains(column)
                    || before.is_some_and(|before| before.contains(column))
            };
            grid.columns
                .iter()
                .chain(grid.optional())
                .filter(shown)
                .copied()
                .collect::<Vec<_>>()
        });
        let columns = RwSignal::new(wanted.get_untracked());
        Effect::new(move || {
            if *columns.read_untracked() != *wanted.read() {
                columns.set(wanted.get());
            }
        });
        let rows_with_notes = open.part(move |evaluation| {
            if count.get() < WINDOWED_FROM {
                return vec![];
            }
            let has_note = |index: usize| {
                evaluation
                    .rows
                    .get(index)
                    .is_some_and(|row| !row.note.is_empty())
            };
            let indexes = indexes.read();
            (0..indexes.len())
                .filter(|position| has_note(indexes[*position]))
                .collect()
        });
        let drawn = Memo::new(move |_| match count.get() {
            count if count < WINDOWED_FROM => 0..count,
            count => {
                let top = row_at(scrolled.get(), count, &rows_with_notes.read());
                let first = top.saturating_sub(ROWS_ABOVE).min(count - WINDOW);
                first..first + WINDOW
            }
        });
        Self {
            grid,
            open,
            messages: expect_context(),
            indexes,
            count,
            drawn,
            columns,
            all_columns,
            excluding: RwSignal::new(None),
            tabbed_from: StoredValue::new(None),
            selection: RwSignal::new(None),
            typed_date: Memo::new(move |_| records.watch(|lab| lab.typed_date(&open.id.read()))),
            rows_with_notes,
            scrolled,
        }
    }

    pub(super) fn list_id(self) -> String {
        format!("{}-list", self.grid.kind.name())
    }

    /// Returns a cell's DOM id. The column after the last is the row's button.
    pub(super) fn id(self, position: usize, column: usize) -> String {
        format!("{}-{position}-{column}", self.grid.kind.name())
    }

    /// Finds the cell that an event happened in.
    pub(super) fn address_of(event: &Event) -> Option<CellAddress> {
        Self::address_in(&events::target_id(event))
    }

    pub(super) fn address_in(id: &str) -> Option<CellAddress> {
        let mut parts = id.split('-').skip(1).map(str::parse);
        Some(CellAddress {
            row: parts.next()?.ok()?,
            column: parts.next()?.ok()?,
        })
    }

    pub(super) fn row_id(self, position: usize) -> Option<u32> {
        let study = self.open.study.get_untracked();
        Some(study.of_kind(self.grid.kind).nth(position)?.1.id)
    }

    /// The study has a date in full as soon as it can be read, but typing must be able to go on.
    pub(super) fn as_typed(self, row: &Arc<Measurement>) -> Arc<Measurement> {
        match self.typed_date.get().filter(|typed| typed.row == row.id) {
            Some(typed) => Arc::new(Measurement::clone(row).with(typed.column, &typed.text)),
            None => row.clone(),
        }
    }

    pub(super) fn column_at(self, place: usize) -> Option<Column> {
        self.columns.read_untracked().get(place).copied()
    }

    pub(super) fn is_selected(self, position: usize, place: usize) -> bool {
        let selection = self.selection.get();
        selection.is_some_and(|run| run.column == place && run.rows().contains(&position))
    }

    /// Returns a name such as `Replicate 3`.
    pub(super) fn row_name(self, position: usize) -> String {
        format!("{} {}", self.grid.noun, position + 1)
    }

    pub(super) fn column_count(self) -> usize {
        self.columns.read().len()
    }

    pub(super) fn is_windowed(self) -> bool {
        self.count.get() >= WINDOWED_FROM
    }

    pub(super) fn height_above(self) -> usize {
        top_of(self.drawn.get().start, &self.rows_with_notes.read())
    }

    pub(super) fn height_below(self) -> usize {
        let (count, end) = (self.count.get(), self.drawn.get().end);
        self.rows_with_notes
            .with(|rows_with_notes| top_of(count, rows_with_notes) - top_of(end, rows_with_notes))
    }

    pub(super) fn record_scroll(self) {
        let top = dom::element(&self.list_id()).map_or(0, |list| list.scroll_top());
        self.scrolled.set(top.max(0) as usize);
    }

    /// Brings a row into view, drawn or not, and focuses its cell.
    pub(super) fn reveal(self, position: usize, column: usize) {
        if !dom::focus(&self.id(position, column)) {
            self.scroll_to(position);
            dom::focus_soon(self.id(position, column));
        }
    }

    pub(super) fn scroll_to(self, position: usize) {
        let top = top_of(
            position.saturating_sub(ROWS_ABOVE + 1),
            &self.rows_with_notes.read_untracked(),
        );
        self.scrolled.set(top);
        if let Some(list) = dom::element(&self.list_id()) {
            list.set_scroll_top(top as i32);
        }
    }
}
