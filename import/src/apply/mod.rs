//! Step three: from cells and a layout to results. Nothing here is a guess.

pub(crate) mod cells;
mod outcome;
mod reader;
mod repeats;
mod stray_blanks;
mod studies;

pub(super) use outcome::{FoundResult, FoundStudy, Outcome, ParsedResult, ResultLocation};
pub(super) use reader::ResultReader;

use crate::layout::{Grouping, Lookup, Skip, SkippedRow, Source, TableLayout};
use crate::names::Analytes;
use crate::read::{Refusal, Row, SourceFile};
use crate::role::Role;
use studies::{OwnStudy, StudyBuilder};

pub(super) fn layout(
    file: &SourceFile,
    tables: &[TableLayout],
    analytes: &Analytes<'_>,
) -> Result<Outcome, Refusal> {
    let (mut studies, mut skipped) = (StudyBuilder::new(analytes), Vec::new());
    for (number, table) in tables.iter().enumerate() {
        skipped.push(add_table(file, (number, table), &mut studies)?);
    }
    let mut outcome = Outcome {
        skipped,
        ..studies.finish()
    };
    if tables.iter().any(|table| table.joins_repeats) {
        outcome
            .studies
            .iter_mut()
            .for_each(|found| repeats::join(found, tables));
    }
    Ok(outcome)
}

/// Gives the row or the column that is a study of its own. Forms may stand under one another.
fn own_study(
    (number, table): (usize, &TableLayout),
    source: &Source,
    row: &Row<'_>,
) -> Option<OwnStudy> {
    let named_in = source
        .all(Role::Analyte)
        .find_map(|detail| match &detail.lookup {
            Lookup::Above(names) => Some(names.partition_point(|name| name.0 <= row.number)),
            _ => None,
        });
    let [row, column] = match table.grouping {
        Grouping::Names if source.role != Role::Series || named_in.is_some() => return None,
        Grouping::Rows => [row.number, 0],
        _ => [named_in.unwrap_or(0), source.column],
    };
    Some(OwnStudy {
        table: number,
        row,
        column,
    })
}

/// Adds one table's results to the studies, and returns the rows that gave none.
fn add_table<'a>(
    file: &'a SourceFile,
    (number, table): (usize, &'a TableLayout),
    studies: &mut StudyBuilder<'a>,
) -> Result<Vec<SkippedRow>, Refusal> {
    let (cells, mut reader) = (table.cells(file), ResultReader::new(table));
    let mut reasons = vec![Some(Skip::NoResult); table.data.len()];
    let sources: Vec<_> = table.sources.iter().enumerate().collect();
    // Replicates and a log's blanks are read across each row, and lists down each column.
    let is_across =
        sources.iter().any(|it| it.1.role.holds_one_kind()) && table.grouping != Grouping::Columns;
    for sources in sources.chunks(if is_across { sources.len() } else { 1 }) {
        for (place, reason) in table.data.iter().copied().zip(&mut reasons) {
            let row = cells.row(place);
            for (order, source) in sources.iter().copied() {
                match reader.read(source, &row) {
                    Ok(read) => {
                        let location = ResultLocation {
                            table: number,
                            source: order,
                            place,
                        };
                        studies.add(
                            read,
                            (source, &row),
                            location,
                            own_study((number, table), source, &row),
                        )?;
                        *reason = None;
                    }
                    Err(skip) if *reason == Some(Skip::NoResult) => *reason = Some(skip),
                    Err(_) => {}
                }
            }
        }
    }
    let skipped = table.data.iter().zip(reasons);
    Ok(skipped
        .filter_map(|(&place, why)| Some(SkippedRow { place, why: why? }))
        .collect())
}
