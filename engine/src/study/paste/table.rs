//! A pasted table on its way to the import's preview.

use super::content::{Content, column_at, width_of};
use crate::Day;
use crate::study::short_date;
use crate::text::{among, folded};

/// The import refuses a wider table, so further columns are not worth reading.
const MOST_COLUMNS: usize = 1000;

pub struct PastedTable {
    /// The import never guesses a file's years, so dates that were pasted without one get it here.
    pub text: String,
    /// Several columns of values have no heading, or one is headed as spikes. Such a table is not
    /// all blanks just because it was pasted among the blanks.
    pub may_hold_spikes: bool,
}

impl PastedTable {
    pub fn of(text: &str, today: Day) -> Self {
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        // Splitting and joining again changes nothing else, even inside quotation marks.
        let mark = ["\t", ";", ","]
            .into_iter()
            .find(|mark| text.contains(mark))
            .unwrap_or("\t");
        let mut rows: Vec<Vec<String>> = text
            .split('\n')
            .map(|line| line.split(mark).map(Into::into).collect())
            .collect();
        let (mut unheaded_values, mut names_spikes) = (0, false);
        for place in 0..width_of(&rows).min(MOST_COLUMNS) {
            let top = column_at(&rows, place).find(|cell| !cell.trim().is_empty());
            let top = top.unwrap_or_default();
            match Content::of_cell(top) {
                Content::Empty => {}
                Content::Values => unheaded_values += 1,
                // Under any other heading, `1-2` may be a sample's name.
                Content::Words if !is_date_heading(top) => {
                    names_spikes |= folded(top).contains("spike");
                }
                Content::Words | Content::Dates => add_years(&mut rows, place, today),
            }
        }
        let lines: Vec<_> = rows.iter().map(|row| row.join(mark)).collect();
        Self {
            text: lines.join("\n"),
            may_hold_spikes: unheaded_values > 1 || names_spikes,
        }
    }
}

fn is_date_heading(heading: &str) -> bool {
    let heading = folded(heading);
    heading.contains("date") || among(&heading, "day analyzed prepared collected")
}

fn add_years(rows: &mut [Vec<String>], place: usize, today: Day) {
    let order = short_date::order_of_column(column_at(rows, place));
    for cell in rows.iter_mut().filter_map(|row| row.get_mut(place)) {
        if let Some(day) = short_date::complete(cell, order, today) {
            *cell = day.to_string();
        }
    }
}
