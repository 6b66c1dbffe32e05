//! What a file holds that is not imported, gathered by reason.

use super::apply::Outcome;
use super::layout::{Block, Role, Skip};
use super::read::{SourceFile, letters};

const MOST_RUNS: usize = 30;
const MOST_REASONS: usize = 200;

/// `rows 1, 3, 60–63`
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

/// The rows of the sheet that are not read, or else its columns.
fn of_table(
    file: &SourceFile,
    block: &Block,
    skipped: &[(usize, Skip)],
) -> Vec<(bool, Skip, usize)> {
    let (sheet, table) = (block.upright(file), block.table(file));
    let rows = sheet.rows(block.span.clone()).map(|row| row.number);
    if !block.is_read {
        return rows.map(|row| (false, Skip::NotRead, row)).collect();
    }
    let mut all: Vec<_> = block
        .not_data
        .iter()
        .map(|(place, why)| (block.is_transposed, why.clone(), table.row(*place).number))
        .collect();
    if block.is_transposed {
        let unused = block.span.clone().zip(rows).filter(|(place, _)| {
            block
                .roles
                .get(*place)
                .is_none_or(|role| *role == Role::Ignored)
        });
        all.extend(unused.map(|(_, row)| (false, Skip::Unlabelled, row)));
    } else if block.slice.is_none() {
        let gaps = rows
            .clone()
            .zip(rows.skip(1))
            .flat_map(|(row, next)| row + 1..next);
        all.extend(gaps.map(|row| (false, Skip::Empty, row)));
        all.sort_by_key(|found| found.2);
    }
    all.extend(
        skipped
            .iter()
            .map(|(place, why)| (block.is_transposed, why.clone(), table.row(*place).number)),
    );
    all
}

/// Which rows, and why.
pub(super) fn list(
    file: &SourceFile,
    blocks: &[Block],
    outcome: &Outcome,
) -> Vec<(String, String)> {
    let mut reasons = Vec::<((usize, Option<String>, bool, Skip), Vec<usize>)>::new();
    for (block, skipped) in blocks.iter().zip(&outcome.skipped) {
        for (is_column, why, number) in of_table(file, block, skipped) {
            let why = if reasons.len() >= MOST_REASONS && matches!(why, Skip::Type(_)) {
                Skip::Type("of these rows".into())
            } else {
                why
            };
            let side = block.side().filter(|_| why != Skip::Above);
            let key = (block.sheet, side, is_column, why);
            match reasons.iter_mut().rfind(|known| known.0 == key) {
                Some(known) => known.1.push(number),
                None => reasons.push((key, vec![number])),
            }
        }
    }
    let describe =
        |((sheet, side, is_column, why), numbers): ((usize, Option<String>, bool, Skip), _)| {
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
            (rows + &side + &sheet, why.to_string())
        };
    reasons.into_iter().map(describe).collect()
}
