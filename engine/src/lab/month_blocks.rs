//! Pasting, clearing and filling down a block of the month's grid. Each is one action to undo.

use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

use super::month_rows::{NewSamples, is_emptied};
use super::{LAB_RECORD, Lab};
use crate::journal::{Changes, Location};
use crate::reporting::grid::{CellPlace, CellRange, GridColumn, MonthGrid};
use crate::study::{Column, Study};
use crate::words::count;

/// A pasted first column that counts up for this many rows is taken for the days.
const DAYS_IN_A_ROW: usize = 4;

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum NotPasted {
    #[error("Nothing was pasted. You copied {}, and the month has only {} from here on.", count(*.rows, "row"), count(*.room, "day"))]
    TooLong { rows: usize, room: usize },
    #[error("Nothing was pasted. You copied {}, and the sheet has room for only {room} from here on.", count(*.columns, "column"))]
    TooWide { columns: usize, room: usize },
    #[error(
        "Nothing was pasted, because the first column looks like the days of the month. Copy your results without that column."
    )]
    HasDays,
}

/// What a block of cells did. It is shown as a sentence about a paste.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Entered {
    pub values: usize,
    /// This counts the results and the flows that were changed or cleared.
    pub replaced: usize,
}

impl fmt::Display for Entered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Pasted {}.", count(self.values, "value"))?;
        match self.replaced {
            0 => Ok(()),
            replaced => write!(f, " That replaced {}.", count(replaced, "earlier value")),
        }
    }
}

struct CellEntry {
    place: CellPlace,
    text: String,
}

impl Lab {
    /// Pastes with `corner` at the top left. A block that does not fit is probably misplaced, so
    /// none of it is entered.
    pub fn paste_in_month(
        &mut self,
        grid: &MonthGrid,
        corner: CellPlace,
        rows: &[Vec<String>],
    ) -> Result<Entered, NotPasted> {
        let used = |row: &Vec<String>| {
            row.iter()
                .rposition(|cell| !cell.is_empty())
                .map(|last| last + 1)
        };
        let length = rows
            .iter()
            .rposition(|row| used(row).is_some())
            .map_or(0, |last| last + 1);
        let width = rows.iter().filter_map(used).max().unwrap_or(0);
        let (days, columns) = (
            grid.day_count().saturating_sub(corner.day),
            grid.columns.len().saturating_sub(corner.column),
        );
        let mut numbered = rows[..length].iter().zip(corner.day + 1..);
        if length >= DAYS_IN_A_ROW
            && width > 1
            && numbered.all(|(row, day)| row.first() == Some(&day.to_string()))
        {
            return Err(NotPasted::HasDays);
        }
        if length > days {
            return Err(NotPasted::TooLong {
                rows: length,
                room: days,
            });
        }
        if width > columns {
            return Err(NotPasted::TooWide {
                columns: width,
                room: columns,
            });
        }
        let mut entries = Vec::new();
        for (row, day) in rows.iter().take(days).zip(corner.day..) {
            entries.extend(
                row.iter()
                    .take(columns)
                    .zip(corner.column..)
                    .map(|(text, column)| CellEntry {
                        place: CellPlace { day, column },
                        text: text.clone(),
                    }),
            );
        }
        Ok(self.enter_cells(grid, &entries))
    }

    pub fn clear_in_month(&mut self, grid: &MonthGrid, range: CellRange) -> Entered {
        let empty = |place| CellEntry {
            place,
            text: String::new(),
        };
        self.enter_cells(grid, &range.places().map(empty).collect::<Vec<_>>())
    }

    /// Copies the top row of a range to the rest. A range of one row is filled from the nearest
    /// day above that has something, since few tests are run every day. An empty cell is not copied,
    /// and another lab's limits go only beside its results. `typed` gives a cell's text.
    pub fn fill_down_in_month(
        &mut self,
        grid: &MonthGrid,
        range: CellRange,
        typed: impl Fn(CellPlace) -> String,
    ) -> Entered {
        let (top, bottom) = range.days().into_inner();
        let (sources, first) = if top == bottom {
            (0..top, top)
        } else {
            (top..top + 1, top + 1)
        };
        let mut entries = Vec::new();
        for (column, own) in grid.columns.iter().enumerate() {
            let mut above = sources
                .clone()
                .rev()
                .map(|day| typed(CellPlace { day, column }));
            let Some(text) =
                above.find(|text| range.columns().contains(&column) && !text.trim().is_empty())
            else {
                continue;
            };
            let results = grid.place_of_column(own.test.as_deref(), Column::Result);
            let beside = results.filter(|results| !range.columns().contains(results));
            let is_wanted = |day: &usize| {
                beside.is_none_or(|column| !typed(CellPlace { day: *day, column }).is_empty())
            };
            entries.extend((first..=bottom).filter(is_wanted).map(|day| CellEntry {
                place: CellPlace { day, column },
                text: text.clone(),
            }));
        }
        self.enter_cells(grid, &entries)
    }

    /// Enters the cells as one action. A result must come before its own limits.
    fn enter_cells(&mut self, grid: &MonthGrid, entries: &[CellEntry]) -> Entered {
        if !self.finish_draft() {
            return Entered::default();
        }
        let mut by_test = BTreeMap::<_, Vec<_>>::new();
        for entry in entries
            .iter()
            .filter(|entry| entry.place.day < grid.day_count())
        {
            if let Some(GridColumn { test, column }) = grid.columns.get(entry.place.column) {
                by_test
                    .entry(test.as_deref())
                    .or_default()
                    .push((entry, *column));
            }
        }
        let mut entered = Entered {
            values: entries
                .iter()
                .filter(|entry| !entry.text.is_empty())
                .count(),
            replaced: 0,
        };
        // The flows go first, which frees the rows that held only a flow.
        self.as_one_action(|lab| {
            for (test, entries) in by_test {
                let Some(id) = test else {
                    entered.replaced +=
                        lab.enter_flows(grid, entries.iter().map(|(entry, _)| *entry));
                    continue;
                };
                let new = NewSamples::of(grid, &lab.study(id));
                lab.edit(id, |study| {
                    for (entry, column) in entries {
                        entered.replaced += enter_in_sample(study, grid, &new, entry, column);
                    }
                });
            }
        });
        entered
    }

    /// Returns how many flows were replaced.
    fn enter_flows<'a>(
        &mut self,
        grid: &MonthGrid,
        entries: impl Iterator<Item = &'a CellEntry>,
    ) -> usize {
        let (flows, mut changes, mut replaced) = (self.flows(), Changes::default(), 0);
        for CellEntry { place, text } in entries.filter(|_| !grid.is_example) {
            let at = grid.flow_at(place.day);
            replaced += usize::from(flows.text_at(&at).is_some_and(|known| known != text));
            // Even a field that stays empty is written, so that the rows' own flows are cleared.
            changes.write(Location::Field(at.key()), text);
        }
        self.begin(LAB_RECORD, changes, None);
        self.finish_draft();
        replaced
    }
}

/// Writes one cell, in which `;` parts a day's several samples. Returns how many results it replaced.
fn enter_in_sample(
    study: &mut Study,
    grid: &MonthGrid,
    new: &NewSamples,
    CellEntry { place, text }: &CellEntry,
    column: Column,
) -> usize {
    let texts: Vec<_> = text
        .split(';')
        .map(str::trim)
        .filter(|text| !text.is_empty())
        .collect();
    // Rows that this edit has added have no ids yet, so each row is found by its index.
    let wanted = grid.rows_in(study, place.day);
    let rows = study.measurements.iter().enumerate();
    let indexes: Vec<_> = rows
        .filter(|(_, row)| {
            wanted
                .iter()
                .any(|own| std::ptr::eq(*own, Arc::as_ptr(row)))
        })
        .map(|(index, _)| index)
        .collect();
    let mut replaced = 0;
    for text in texts.iter().skip(indexes.len()) {
        study.push(new.on(grid, place.day).with(column, text));
    }
    for (order, &index) in indexes.iter().enumerate().rev() {
        // One limit serves each of the day's samples.
        let text = texts
            .get(order)
            .or(texts.last().filter(|_| column != Column::Result));
        let (text, row) = (
            text.copied().unwrap_or_default(),
            &mut study.measurements[index],
        );
        if row.get(column) == text {
            continue;
        }
        replaced += usize::from(row.has(column));
        if text.is_empty() && is_emptied(row, column) {
            study.measurements.remove(index);
        } else {
            Arc::make_mut(row).set(column, text);
        }
    }
    replaced
}
