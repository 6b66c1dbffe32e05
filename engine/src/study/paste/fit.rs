//! Whether pasted columns with no headings plainly fit a grid's own.

use super::content::{Content, column_at, is_date, number_in, width_of};
use crate::stats::number::Band;
use crate::study::{Column, Study, field};

/// A spike's result is near its level when it recovers from 50 to 150%.
const NEAR: Band = Band::new(0.5, 1.5);
/// A study runs each level at least this many times in a row. Blanks seldom repeat so.
const LEAST_REPEATS: usize = 3;
/// Blanks do not follow the spikes over a range this wide, as a series of levels does.
const LEAST_SERIES_RANGE: f64 = 4.0;

/// Gives the grid column for each pasted one, or `None` if that is in doubt. `grid` lists the
/// columns from the cursor to the edge.
pub(super) fn columns_for(
    rows: &[Vec<String>],
    grid: &[Column],
    study: &Study,
) -> Option<Vec<Column>> {
    let width = width_of(rows);
    let mut columns = grid.get(..width)?.to_vec();
    let contents: Vec<_> = (0..width)
        .map(|place| Content::of_column(column_at(rows, place)))
        .collect();

    // Beside results, the dates may stand anywhere: most bench sheets begin with them.
    let misplaced_dates = contents
        .iter()
        .position(|content| *content == Content::Dates)
        .filter(|place| !columns[*place].holds_dates())
        .filter(|_| grid[0] == Column::Result && grid.contains(&Column::Date));
    if let Some(place) = misplaced_dates {
        columns.retain(|column| *column != Column::Date);
        columns.insert(place, Column::Date);
        columns.truncate(width);
    }

    let fits = |(place, column): (usize, &Column)| {
        let mut filled = column_at(rows, place).filter(|cell| !cell.is_empty());
        match (*column, contents[place]) {
            (Column::Result, content) => content == Content::Values,
            (Column::Level, Content::Values) => {
                let results = columns.iter().position(|column| *column == Column::Result);
                are_levels(rows, place, results, study)
            }
            (Column::Date, Content::Dates) => true,
            // The paste is not in the grid's order, so nothing says what its other columns are.
            _ if misplaced_dates.is_some() => false,
            (_, Content::Empty) | (Column::Batch, Content::Dates) => true,
            (_, Content::Values) if column.holds_dates() => filled.all(is_date),
            (_, content) if column.holds_dates() => content == Content::Dates,
            (Column::Dilution | Column::Flow | Column::Mdl | Column::Loq, content) => {
                content == Content::Values
            }
            (Column::Level, _) | (_, Content::Dates) => false,
            // A batch or an instrument may go by a number, but not by one that looks measured.
            (_, Content::Values) => filled.all(is_label),
            (_, Content::Words) => true,
        }
    };
    // With one column, the cursor says what it is.
    (width == 1 || columns.iter().enumerate().all(fits)).then_some(columns)
}

fn is_label(text: &str) -> bool {
    Content::of_cell(text) != Content::Values || text.parse::<u64>().is_ok_and(|number| number > 0)
}

/// Whether a column of numbers can only be spike levels, and not blanks or further results.
fn are_levels(rows: &[Vec<String>], place: usize, results: Option<usize>, study: &Study) -> bool {
    let filled = column_at(rows, place).filter(|cell| !cell.is_empty());
    let levels = filled.map(|cell| number_in(cell).filter(|level| *level > 0.0));
    let Some(levels) = levels.collect::<Option<Vec<_>>>() else {
        return false;
    };
    // With no results in the paste, the user has put the cursor on the levels.
    let Some(results) = results else { return true };
    let of_study = study.amount_in(&field::SPIKE).map(|level| level.as_f64());
    if levels.iter().all(|level| Some(*level) == of_study) {
        return true;
    }

    let spikes: Vec<_> = column_at(rows, results)
        .zip(column_at(rows, place))
        .filter_map(|(result, level)| number_in(result).zip(number_in(level)))
        .collect();
    let recovered: Vec<_> = spikes
        .iter()
        .filter(|(result, level)| NEAR.holds(result / level))
        .map(|(_, level)| *level)
        .collect();
    let lowest = recovered.iter().copied().fold(f64::INFINITY, f64::min);
    let is_series = recovered
        .iter()
        .any(|level| *level >= LEAST_SERIES_RANGE * lowest);
    let is_repeated = levels
        .chunk_by(|one, next| one.total_cmp(next).is_eq())
        .all(|run| run.len() >= LEAST_REPEATS);
    recovered.len() * 2 > spikes.len() && (is_repeated || is_series)
}
