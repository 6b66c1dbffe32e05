//! Ctrl and an arrow, which go to the edge of the data as they do in Excel.

use serde::{Deserialize, Serialize};

/// The row or the column that a jump runs along.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Along {
    Row(usize),
    Column(usize),
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Jump {
    pub sheet: usize,
    pub along: Along,
    pub from: usize,
    /// This is the sheet's own edge, in the direction of the jump.
    pub farthest: usize,
}

impl Jump {
    /// Gives the last of a run of filled cells, or else the next filled cell. `is_filled` takes a
    /// row and a column.
    pub(crate) fn landing(self, is_filled: impl Fn(usize, usize) -> bool) -> usize {
        let is_filled = |place: &usize| match self.along {
            Along::Row(row) => is_filled(row, *place),
            Along::Column(column) => is_filled(*place, column),
        };
        let ahead = (1..=self.from.abs_diff(self.farthest)).map(|distance| {
            if self.farthest > self.from {
                self.from + distance
            } else {
                self.from - distance
            }
        });
        let run = ahead.clone().take_while(is_filled);
        let end_of_run = is_filled(&self.from).then(|| run.last()).flatten();
        end_of_run
            .or_else(|| ahead.clone().find(is_filled))
            .unwrap_or(self.farthest)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_jump_stops_at_each_edge_of_the_data() {
        let row = b"xxx..x.xx..";
        let landing = |from, farthest| {
            let jump = Jump {
                sheet: 0,
                along: Along::Row(4),
                from,
                farthest,
            };
            jump.landing(|number, column| number == 4 && row[column] == b'x')
        };
        let rightward = [0, 2, 3, 5, 7, 8, 10].map(|from| landing(from, 10));
        assert_eq!(rightward, [2, 5, 5, 7, 8, 10, 10]);
        let leftward = [10, 8, 7, 5, 2, 0].map(|from| landing(from, 0));
        assert_eq!(leftward, [8, 7, 5, 2, 0, 0]);
    }
}
