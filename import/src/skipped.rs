//! What a file holds that is not imported, gathered by reason.

use super::apply::Outcome;
use super::layout::{Block, Role, Skip, SkippedRow};
use super::preview::SkippedRows;
use super::read::{SourceFile, letters};

const MOST_RUNS: usize = 30;
const MOST_REASONS: usize = 200;

/// A row or a column of the sheet that is not read. Both are numbered from 1.
struct SkippedLine {
    is_column: bool,
    why: Skip,
    number: usize,
}

impl SkippedLine {
    fn row(number: usize, why: Skip) -> Self {
        Self {
            is_column: false,
            why,
            number,
        }
    }
}

/// Skipped lines that have all of this in common are listed together.
#[derive(PartialEq)]
struct Listing {
    sheet: usize,
    side: Option<String>,
    is_column: bool,
    why: Skip,
}

/// Names rows or columns in runs, as in `rows 1, 3, 60–63`.
fn runs(mut numbers: Vec<usize>, noun: &str, name: fn(usize) -> String) -> String {
    numbers.sort_unstable();
    numbers.dedup();
    let runs: Vec<_> = numbers.chunk_by(|a, b| a + 1 == *b).collect();
    let describe = |run: &&[usize]| match **run {
        [first, .., last] => format!("{}–{}", name(first), name(last)),
        _ => name(run[0]),
    };
    let named: Vec<_> = runs.iter().take(MOST_RUNS).map(describe).collect();
    let rest = runs
        .iter()
        .skip(MOST_RUNS)
        .map(|run| run.len())
        .sum::<usize>();
    let rest = if rest > 0 {
        format!(" and {rest} more")
    } else {
        String::new()
    };
    format!(
        "{noun}{} {}{rest}",
        if numbers.len() == 1 { "" } else { "s" },
        named.join(", ")
    )
}

/// Lists what is not read of one table. In a transposed table, a skipped row is a column of the
/// sheet.
fn of_table(file: &SourceFile, block: &Block, skipped: &[SkippedRow]) -> Vec<SkippedLine> {
    let (sheet, table) = (block.upright(file), block.table(file));
    let rows = sheet.rows(block.span.clone()).map(|row| row.number);
    if !block.is_read {
        return rows
            .map(|row| SkippedLine::row(row, Skip::NotRead))
            .collect();
    }
    let line = |row: &SkippedRow| SkippedLine {
        is_column: block.is_transposed,
        why: row.why.clone(),
        number: table.row(row.place).number,
    };
    let mut all: Vec<_> = block.not_data.iter().map(line).collect();
    if block.is_transposed {
        let unused = block.span.clone().zip(rows).filter(|(place, _)| {
            block
                .roles
                .get(*place)
                .is_none_or(|role| *role == Role::Ignored)
        });
        all.extend(unused.map(|(_, row)| SkippedLine::row(row, Skip::Unlabelled)));
    } else if block.slice.is_none() {
        let gaps = rows
            .clone()
            .zip(rows.skip(1))
            .flat_map(|(row, next)| row + 1..next);
        all.extend(gaps.map(|row| SkippedLine::row(row, Skip::Empty)));
        all.sort_by_key(|line| line.number);
    }
    all.extend(skipped.iter().map(line));
    all
}

/// Lists the skipped rows of every table, gathered by reason.
pub(super) fn list(file: &SourceFile, blocks: &[Block], outcome: &Outcome) -> Vec<SkippedRows> {
    let mut reasons = Vec::<(Listing, Vec<usize>)>::new();
    for (block, skipped) in blocks.iter().zip(&outcome.skipped) {
        for SkippedLine {
            is_column,
            why,
            number,
        } in of_table(file, block, skipped)
        {
            let why = if reasons.len() >= MOST_REASONS && matches!(why, Skip::Type(_)) {
                Skip::Type("of these rows".into())
            } else {
                why
            };
            let side = block.side().filter(|_| why != Skip::Above);
            let key = Listing {
                sheet: block.sheet,
                side,
                is_column,
                why,
            };
            match reasons.iter_mut().rfind(|known| known.0 == key) {
                Some(known) => known.1.push(number),
                None => reasons.push((key, vec![number])),
            }
        }
    }
    let describe = |(listing, numbers)| {
        let Listing {
            sheet,
            side,
            is_column,
            why,
        } = listing;
        let rows = if is_column {
            runs(numbers, "column", |number| letters(number - 1))
        } else {
            runs(numbers, "row", |number| number.to_string())
        };
        let sheet = if file.sheets.len() > 1 {
            format!(" of {}", file.sheets[sheet].name)
        } else {
            String::new()
        };
        let side = side.map(|side| format!(" of {side}")).unwrap_or_default();
        SkippedRows {
            rows: rows + &side + &sheet,
            reason: why.to_string(),
        }
    };
    reasons.into_iter().map(describe).collect()
}
