//! A point's flows for a month and their figures, as the exports take them from the grid.

use serde::{Deserialize, Serialize};

use super::column::{FootRow, MonthColumn};
use super::layout::MonthGrid;
use crate::Day;
use crate::reporting::rules::figures::FigureId;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct PointFlows {
    pub(crate) point: String,
    /// These are only the days that have a flow.
    pub(crate) days: Vec<DayFlow>,
    pub(crate) highest: FlowFigure,
    pub(crate) average: FlowFigure,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct DayFlow {
    pub(crate) day: Day,
    pub(crate) flow: FlowFigure,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FlowFigure {
    pub(crate) text: String,
    /// This is `None` while the flow is held, or the figure withheld.
    pub(crate) mgd: Option<f64>,
}

impl PointFlows {
    /// Returns `None` if the point has no flows in the month.
    pub(crate) fn of(grid: &MonthGrid, flows: &MonthColumn) -> Option<Self> {
        let figure = |id| {
            let cell = flows.foot(FootRow::Figure(id))?;
            Some(FlowFigure {
                text: cell.text.clone(),
                mgd: cell.value,
            })
        };
        let given = flows.cells.iter().enumerate();
        let days = given
            .filter(|(_, cell)| !cell.shown.is_empty())
            .map(|(place, cell)| DayFlow {
                day: grid.day(place),
                flow: FlowFigure {
                    text: if cell.is_at_fault {
                        "Held".into()
                    } else {
                        cell.shown.clone()
                    },
                    mgd: cell.mgd.filter(|_| !cell.is_at_fault),
                },
            });
        Some(Self {
            point: grid.point.clone(),
            days: days.collect(),
            highest: figure(FigureId::DailyMaximum)?,
            average: figure(FigureId::MonthlyAverage)?,
        })
    }

    pub(crate) fn figures(&self) -> [(FigureId, &FlowFigure); 2] {
        [
            (FigureId::DailyMaximum, &self.highest),
            (FigureId::MonthlyAverage, &self.average),
        ]
    }
}
