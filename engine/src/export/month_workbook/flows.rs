//! The workbook's sheet of flows. Each test's loads refer to it, so a flow is changed in one place.

use super::cells::{date, formula, headings, text};
use crate::Day;
use crate::export::xlsx::Cell;
use crate::reporting::form::FLOW_UNITS;
use crate::reporting::grid::PointFlows;
use crate::reporting::rules::figures::FigureId;
use crate::text::same_name;

pub(super) const NAME: &str = "Flows";

/// The points stand under one another, with the flows in column C.
#[derive(Clone, Copy)]
pub(super) struct FlowSheet<'a>(pub(super) &'a [PointFlows]);

impl<'a> FlowSheet<'a> {
    /// Yields each point with the number of its first row.
    fn points(self) -> impl Iterator<Item = (&'a PointFlows, usize)> {
        self.0.iter().scan(2, |next, flows| {
            Some((flows, std::mem::replace(next, *next + flows.days.len())))
        })
    }

    pub(super) fn rows(self) -> Vec<Vec<Cell>> {
        let mut rows = vec![headings(&["Sampling point", "Day", "Flow, MGD"])];
        for flows in self.0 {
            rows.extend(flows.days.iter().map(|own| {
                let flow = own.flow.mgd.map_or(text(&own.flow.text), Cell::number);
                vec![text(&flows.point), date(own.day), flow]
            }));
        }
        rows
    }

    /// Makes the cell for the flow that a test's load uses. That is a plain number if its day is of
    /// another month, or the test has a flow of its own.
    pub(super) fn cell(self, point: &str, day: Day, mgd: f64) -> Cell {
        let row = self.points().find_map(|(flows, first)| {
            let mut days = flows.days.iter().filter(|_| same_name(&flows.point, point));
            Some(first + days.position(|own| own.day == day && own.flow.mgd == Some(mgd))?)
        });
        row.map_or(Cell::number(mgd), |row| {
            formula(format!("{NAME}!C{row}"), Some(mgd))
        })
    }

    /// Makes the summary's rows for the flows' own figures.
    pub(super) fn figure_rows(self) -> Vec<Vec<Cell>> {
        let mut rows = Vec::new();
        for (flows, first) in self.points() {
            let cells = format!("{NAME}!C{first}:C{}", first + flows.days.len() - 1);
            rows.extend(flows.figures().map(|(id, figure)| {
                let function = if id == FigureId::DailyMaximum {
                    "MAX"
                } else {
                    "AVERAGE"
                };
                let live = |mgd| formula(format!("{function}({cells})"), Some(mgd));
                vec![
                    text("Flow"),
                    text(&flows.point),
                    text(id.field().label),
                    figure.mgd.map_or(text(&figure.text), live),
                    text(FLOW_UNITS),
                    text(""),
                    text(""),
                    text(&figure.text),
                ]
            }));
        }
        rows
    }
}
