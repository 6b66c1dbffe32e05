//! Keeping the focus on its result when another tab or PC adds or deletes rows above it.

use leptos::prelude::*;

use super::state::{CellAddress, GridState};
use crate::browser::dom;
use crate::state::Records;

struct RowsSeen {
    ids: Vec<u32>,
    /// Counts the times that entries had arrived from another tab or PC.
    arrivals: u32,
}

pub(super) fn keep_focus_on_its_row(state: GridState) {
    let records: Records = expect_context();
    Effect::new(move |before: Option<RowsSeen>| {
        // Arrivals for other studies are counted too, or the next keystroke would be taken for one.
        records.changed.track();
        let study = state.open.study.get();
        let ids: Vec<_> = study
            .of_kind(state.grid.kind)
            .map(|(_, row)| row.id)
            .collect();
        let arrivals = records.arrivals.get_value();
        let focused = dom::focused_id().filter(|id| id.starts_with(state.grid.kind.name()));
        if let Some(before) =
            before.filter(|before| before.arrivals != arrivals && before.ids != ids)
            && let Some(CellAddress {
                row: position,
                column,
            }) = focused.as_deref().and_then(GridState::address_in)
        {
            let now = match before.ids.get(position) {
                Some(row) => ids.iter().position(|id| id == row),
                None => Some(position.max(study.filled_rows(state.grid.kind))),
            };
            match now {
                Some(now) if now == position => {}
                Some(now) => {
                    if !state.drawn.get_untracked().contains(&now) {
                        state.scroll_to(now);
                    }
                    dom::carry_focus_to(state.id(now, column));
                }
                // The next key must not go to the result that took its place.
                None => dom::drop_focus(),
            }
        }
        RowsSeen { ids, arrivals }
    });
}
