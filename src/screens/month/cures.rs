//! Where a note's button leads.

use leptos::prelude::*;
use mdl_engine::reporting::Cure;
use mdl_engine::reporting::grid::CellPlace;
use mdl_engine::study::Column;
use mdl_engine::text::same_name;

use super::sheet_state::SheetState;
use crate::browser::dom;
use crate::state::{Editor, Navigation, OpenStudy, ReportMonth, Route};

#[derive(Clone, Copy)]
pub(super) struct Cures {
    state: SheetState,
    editor: StoredValue<Editor>,
    open: OpenStudy,
    navigation: Navigation,
    months: ReportMonth,
}

impl Cures {
    pub(super) fn new(state: SheetState) -> Self {
        Self {
            state,
            editor: StoredValue::new(expect_context()),
            open: expect_context(),
            navigation: expect_context(),
            months: expect_context(),
        }
    }

    pub(super) fn follow(self, cure: &Cure) {
        let grid = self.state.grid.get_value();
        match cure {
            Cure::Worksheet { test } => self.editor.get_value().open_worksheet(test.clone()),
            Cure::Samples { test, row } => self.open_samples(test, *row),
            Cure::Result {
                test,
                point,
                day,
                row,
                column,
            } => {
                let day = grid
                    .place_of_day(*day)
                    .filter(|_| same_name(point, &grid.point));
                let place_in = |column| {
                    Some(CellPlace {
                        day: day?,
                        column: grid.place_of_column(Some(test), column)?,
                    })
                };
                let is_a_detail = !matches!(column, Column::Instrument | Column::Units);
                match (place_in(*column), place_in(Column::Result)) {
                    (Some(place), _) if !self.state.cell(place).is_locked => {
                        SheetState::focus(place);
                    }
                    (_, Some(place)) if is_a_detail => {
                        SheetState::focus(place);
                        self.state.open_details(place);
                    }
                    _ => self.open_samples(test, Some(*row)),
                }
            }
            // A week may reach into another month.
            Cure::Flow { day, .. } => {
                let start = day.month_start();
                self.months.chosen.set(Some(start));
                dom::focus_soon(SheetState::cell_id(CellPlace {
                    day: (day.serial() - start.serial()) as usize,
                    column: 0,
                }));
            }
            Cure::Tab { point } => self.months.choose_point(point),
            Cure::Permit { point } => self.state.permit_point.set(Some(point.clone())),
        }
    }

    fn open_samples(self, test: &str, row: Option<u32>) {
        self.open.open(test.into());
        self.open.wanted_row.set(row);
        self.navigation.go(Route::Results);
    }
}
