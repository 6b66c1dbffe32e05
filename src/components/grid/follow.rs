//! Keeping the focus on its result when another tab or PC adds or deletes rows above it.

use leptos::prelude::*;

use super::cells::Cells;
use crate::browser::dom;
use crate::state::Records;

pub(super) fn keep_focus_on_its_row(cells: Cells) {
    let records: Records = expect_context();
    // Each row's id, and how many arrivals from elsewhere there had been.
    Effect::new(move |before: Option<(Vec<u32>, u32)>| {
        // Also an arrival for another study, so that it is never put down to the next key.
        records.changed.track();
        let study = cells.open.study.get();
        let ids: Vec<_> = study
            .of_kind(cells.grid.kind)
            .map(|(_, row)| row.id)
            .collect();
        let arrivals = records.arrivals.get_value();
        let focused = dom::focused_id().filter(|id| id.starts_with(cells.grid.kind.name()));
        if let Some((old, _)) = before.filter(|(old, seen)| *seen != arrivals && *old != ids)
            && let Some((position, column)) = focused.as_deref().and_then(Cells::place_named)
        {
            let now = match old.get(position) {
                Some(row) => ids.iter().position(|id| id == row),
                None => Some(position.max(study.filled_rows(cells.grid.kind))),
            };
            match now {
                Some(now) if now == position => {}
                Some(now) => {
                    if !cells.drawn.get_untracked().contains(&now) {
                        cells.scroll_to(now);
                    }
                    dom::carry_focus_to(cells.id(now, column));
                }
                // The next key must not go to the result that took its place.
                None => dom::drop_focus(),
            }
        }
        (ids, arrivals)
    });
}
