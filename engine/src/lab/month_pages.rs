//! The month's grids as they are printed, and their flows as they are exported.

use std::sync::Arc;

use super::Lab;
use crate::Day;
use crate::reporting::grid::{MonthGrid, PointFlows, PointPage, points_to_offer};
use crate::study::Study;

impl Lab {
    /// Gives the flows of each point that has any in the month. `studies` are as they are stored.
    pub fn month_flows(&self, studies: &[Arc<Study>], start: Day) -> Vec<PointFlows> {
        let flows = self.flows();
        let at = |point: String| {
            let grid = MonthGrid::new(studies, start, &point);
            PointFlows::of(
                &grid,
                &grid.flow_column(self.record(), studies, &flows, None),
            )
        };
        let points = points_to_offer(studies, self.record(), start);
        points.into_iter().filter_map(at).collect()
    }

    /// Gives a page for each point that has results. `studies` are the lab's own, or one example.
    pub fn month_pages(&self, studies: &[Arc<Study>], start: Day, today: Day) -> Vec<PointPage> {
        let flows = self.flows();
        let pages = |point: String| {
            let grid = MonthGrid::new(studies, start, &point);
            let tests = grid.tests().map(|id| {
                let near = grid.near_month(&self.study(id));
                grid.test_column(&self.for_reporting(&near, &flows), today)
            });
            let flow = grid.flow_column(self.record(), studies, &flows, None);
            PointPage::all_of(&grid, [flow].into_iter().chain(tests).collect())
        };
        let points = points_to_offer(studies, self.record(), start);
        points.into_iter().flat_map(pages).collect()
    }
}
