//! What a file holds that is not imported, gathered by reason.

use std::fmt::Write;

use super::apply::Outcome;
use super::layout::{Skip, TableLayout};
use super::preview::SkippedRows;
use super::read::{SourceFile, letters};
use crate::area::Area;
use mdl_engine::words::more;

const MOST_RUNS: usize = 30;
const MOST_REASONS: usize = 200;

/// Names rows in runs, as in `rows 1, 3, 60–63`.
fn runs(mut numbers: Vec<usize>) -> String {
    numbers.sort_unstable();
    let runs: Vec<_> = numbers.chunk_by(|a, b| a + 1 == *b).collect();
    let describe = |run: &&[usize]| match **run {
        [first, .., last] => format!("{first}–{last}"),
        _ => run[0].to_string(),
    };
    let mut named: Vec<_> = runs.iter().take(MOST_RUNS).map(describe).collect();
    let rest = runs
        .iter()
        .skip(MOST_RUNS)
        .map(|run| run.len())
        .sum::<usize>();
    named.extend((rest > 0).then(|| format!("and {}", more(rest, "row"))));
    format!(
        "{} {}",
        if numbers.len() == 1 { "row" } else { "rows" },
        named.join(", ")
    )
}

/// Lists the skipped rows of every table, gathered by reason.
pub(super) fn list(
    file: &SourceFile,
    tables: &[TableLayout],
    outcome: &Outcome,
) -> Vec<SkippedRows> {
    let mut reasons = Vec::<((String, Skip), Vec<usize>)>::new();
    for (table, skipped) in tables.iter().zip(&outcome.skipped) {
        let (cells, area) = (table.cells(file), &table.area);
        let mut place = String::new();
        if area.columns != Area::ALL_COLUMNS {
            _ = write!(
                place,
                " of the table at column {}",
                letters(area.columns.start)
            );
        }
        if file.sheets.len() > 1 {
            _ = write!(place, " of {}", file.sheets[area.sheet].name);
        }
        let numbers = cells.rows(cells.places(&area.rows)).map(|row| row.number);
        let gaps = numbers
            .clone()
            .zip(numbers.skip(1))
            .flat_map(|(row, next)| row + 1..next);
        let gaps = gaps.filter(|_| table.is_read && area.columns == Area::ALL_COLUMNS);
        let rows = table.not_data.iter().chain(skipped).map(|it| {
            let why = if table.is_read {
                it.why.clone()
            } else {
                Skip::NotRead
            };
            (cells.row(it.place).number, why)
        });
        for (number, why) in rows.chain(gaps.map(|row| (row, Skip::Empty))) {
            let why = match why {
                Skip::Type(_) if reasons.len() >= MOST_REASONS => {
                    Skip::Type("in other ways".into())
                }
                why => why,
            };
            match reasons
                .iter_mut()
                .rfind(|known| known.0.1 == why && known.0.0 == place)
            {
                Some(known) => known.1.push(number),
                None => reasons.push(((place.clone(), why), vec![number])),
            }
        }
    }
    let describe = |((place, why), numbers): ((String, Skip), _)| SkippedRows {
        rows: runs(numbers) + &place,
        reason: why.to_string(),
    };
    reasons.into_iter().map(describe).collect()
}
