//! A list of results that behaves like a spreadsheet. A long one draws only the rows in view.

use std::sync::Arc;

use leptos::prelude::*;

use super::{cell_keys, exclusion, row};
use crate::browser::dom;
use crate::ui::state::app;
use crate::ui::widgets::{button, each, group, keyed, live, nothing, text, when};
use mdl_engine::lab::Edit;
use mdl_engine::procedures::form::Grid;
use mdl_engine::study::Column;

/// In CSS pixels, as in style/grid.css.
const ROW_HEIGHT: usize = 36;
const NOTE_HEIGHT: usize = 20;
/// Longer lists scroll in their own box, and much longer ones are drawn a window at a time.
const SCROLLS_FROM: usize = 16;
const WINDOWED_FROM: usize = 250;
const WINDOW: usize = 28;

#[derive(Clone, Copy)]
pub(super) struct Cells {
    pub(super) grid: &'static Grid,
    /// For each row, its index among the study's measurements.
    pub(super) indexes: Memo<Vec<usize>>,
    pub(super) columns: Memo<Vec<Column>>,
    /// The row whose exclusion is being asked about.
    pub(super) excluding: RwSignal<Option<usize>>,
    pub(super) tabbed_from: StoredValue<Option<(usize, usize)>>,
    /// Rows with a note under them, in a windowed list.
    tall: Memo<Vec<usize>>,
    scrolled: RwSignal<usize>,
}

fn list_id(grid: &Grid) -> String {
    format!("{}-list", grid.kind.name())
}

impl Cells {
    /// Past the last column is the row's button.
    pub(super) fn id(self, position: usize, column: usize) -> String {
        format!("{}-{position}-{column}", self.grid.kind.name())
    }

    fn top_of(self, position: usize) -> usize {
        position * ROW_HEIGHT
            + self.tall.read().partition_point(|tall| *tall < position) * NOTE_HEIGHT
    }

    /// Brings a row into view, drawn or not, and focuses its cell.
    pub(super) fn reveal(self, position: usize, column: usize) {
        if !dom::focus(&self.id(position, column)) {
            let top = untrack(|| self.top_of(position.saturating_sub(8)));
            self.scrolled.set(top);
            dom::element(&list_id(self.grid)).inspect(|list| list.set_scroll_top(top as i32));
            dom::focus_soon(self.id(position, column));
        }
    }
}

pub(super) fn grid(grid: &'static Grid) -> AnyView {
    let all_columns = RwSignal::new(false);
    let indexes = Memo::new(move |_| {
        app()
            .study
            .read()
            .of_kind(grid.kind)
            .map(|(index, _)| index)
            .collect::<Vec<_>>()
    });
    let count = Memo::new(move |_| {
        (app().study.read().filled_rows(grid.kind) + 1)
            .max(grid.rows)
            .max(2)
    });
    // A column stays once it has shown, so that clearing its last cell does not take the focus away.
    let columns = Memo::new(move |before: Option<&Vec<Column>>| {
        let in_use = grid.columns_in_use(&app().study.read());
        let shown = |column: &&Column| {
            all_columns.get()
                || in_use.contains(column)
                || before.is_some_and(|before| before.contains(column))
        };
        grid.columns
            .iter()
            .chain(grid.optional)
            .filter(shown)
            .copied()
            .collect::<Vec<_>>()
    });
    let tall = Memo::new(move |_| {
        let (evaluation, indexes) = (app().evaluation.read(), indexes.read());
        let noted = |position: &usize| {
            evaluation
                .rows
                .get(indexes[*position])
                .is_some_and(|row| !row.note.is_empty())
        };
        if count.get() < WINDOWED_FROM {
            vec![]
        } else {
            (0..indexes.len()).filter(noted).collect()
        }
    });
    let cells = Cells {
        grid,
        indexes,
        columns,
        tall,
        excluding: RwSignal::new(None),
        tabbed_from: StoredValue::new(None),
        scrolled: RwSignal::new(0),
    };
    let drawn = Memo::new(move |_| match count.get() {
        count if count < WINDOWED_FROM => 0..count,
        count => {
            let (scrolled, mut low, mut high) = (cells.scrolled.get(), 0, count);
            while low < high {
                let middle = usize::midpoint(low, high);
                if cells.top_of(middle) < scrolled {
                    low = middle + 1
                } else {
                    high = middle
                }
            }
            let first = low.saturating_sub(7).min(count - WINDOW);
            first..first + WINDOW
        }
    });

    let routine = grid.columns.contains(&Column::Date);
    if routine {
        // The newest rows are the ones that are worked on.
        Effect::new(move || {
            _ = dom::element(&list_id(grid))
                .inspect(|list| list.set_scroll_top(list.scroll_height()))
        });
    }
    let headings = live(move || {
        let names = columns.get().into_iter().map(|column| {
            text(
                if column.holds_dates() {
                    "cell date"
                } else {
                    "cell"
                },
                column.heading(),
            )
        });
        group(
            "row headings",
            vec![group(
                "cells",
                [text("number", "")]
                    .into_iter()
                    .chain(names)
                    .chain([text("after", "")])
                    .collect(),
            )],
        )
    });
    let add = move || {
        let mut position = 0;
        app().edit(Edit::Other, |study| {
            position = study.start_todays_row(grid.kind, app().today.get_untracked(), grid.columns);
        });
        cells.reveal(position, 0);
    };
    let actions = vec![
        if routine {
            button(
                &format!("Add today's {}", grid.noun.to_lowercase()),
                "",
                add,
            )
        } else {
            nothing()
        },
        when(
            move || {
                grid.columns.len() > 1
                    && columns.read().len() < grid.columns.len() + grid.optional.len()
            },
            move || button("More columns", "link", move || all_columns.set(true)),
        ),
    ];
    let list = view! {
        <div
            id=list_id(grid)
            class=move || format!("grid{}{}{}", if columns.read().len() == 1 { " single" } else { "" }, if count.get() >= SCROLLS_FROM { " scrolls" } else { "" }, if count.get() >= WINDOWED_FROM { " windowed" } else { "" })
            on:scroll=move |_| cells.scrolled.set(dom::element(&list_id(grid)).map_or(0, |list| list.scroll_top().max(0) as usize))
            on:keydown=move |event| cell_keys::move_focus(cells, &event)
            on:input=move |event| cell_keys::type_in(cells, &event)
            on:paste=move |event| cell_keys::paste(cells, &event)
            on:beforeinput=move |event| cell_keys::paste(cells, &event)
        >
            {headings}
            <div style:padding-top=move || format!("{}px", cells.top_of(drawn.get().start)) style:padding-bottom=move || format!("{}px", cells.top_of(count.get()) - cells.top_of(drawn.get().end))>
                {each(Box::new(move || drawn.get().collect()), Arc::new(move |position| row::row(cells, position)))}
            </div>
        </div>
    };
    let asking = keyed(
        move || cells.excluding.get(),
        move |position| position.map_or_else(nothing, |position| exclusion::ask(cells, position)),
    );
    group(
        "",
        vec![list.into_any(), group("under-grid", actions), asking],
    )
}
