//! Step three: from cells and a layout to results. Nothing here is a guess.

mod cells;
mod outcome;
mod reader;
mod repeats;
mod studies;

pub(super) use outcome::{FoundResult, FoundStudy, Outcome, ParsedResult, ResultLocation};
pub(super) use reader::ResultReader;

use super::layout::{Block, Direction, Role, Skip, SkippedRow};
use super::names::Analytes;
use super::read::{Refusal, SourceFile};
use studies::{OwnStudy, StudyBuilder};

pub(super) fn layout(
    file: &SourceFile,
    blocks: &[Block],
    analytes: &Analytes<'_>,
) -> Result<Outcome, Refusal> {
    let read = blocks.iter().filter(|block| block.is_read);
    let most = read.map(|block| block.data.len() * block.sources.len());
    let (mut studies, mut skipped) = (StudyBuilder::new(analytes, most.sum()), Vec::new());
    for (number, block) in blocks.iter().enumerate() {
        skipped.push(if block.is_read {
            table(file, (number, block), &mut studies)?
        } else {
            vec![]
        });
    }
    let mut outcome = Outcome {
        skipped,
        ..studies.finish()
    };
    if blocks.iter().any(|block| block.joins_repeats) {
        outcome
            .studies
            .iter_mut()
            .for_each(|found| repeats::join(found, blocks));
    }
    Ok(outcome)
}

/// Adds one table's results to the studies, and returns the rows that gave none.
fn table<'a>(
    file: &'a SourceFile,
    (number, block): (usize, &'a Block),
    studies: &mut StudyBuilder<'a>,
) -> Result<Vec<SkippedRow>, Refusal> {
    let (table, mut reader) = (block.table(file), ResultReader::new(block));
    let mut reasons = vec![Some(Skip::NoResult); block.data.len()];
    let sources: Vec<_> = block.sources.iter().enumerate().collect();
    let at_once = if block.direction == Direction::Down {
        1
    } else {
        sources.len().max(1)
    };
    for sources in sources.chunks(at_once) {
        for (place, reason) in block.data.iter().copied().zip(&mut reasons) {
            let row = table.row(place);
            for (order, source) in sources.iter().copied() {
                let own = match block.direction {
                    Direction::StudyPerRow => Some(OwnStudy {
                        block: number,
                        line: place,
                    }),
                    _ => (source.role == Role::Series && !source.has(Role::Analyte)).then_some(
                        OwnStudy {
                            block: number,
                            line: source.column,
                        },
                    ),
                };
                match reader.read(source, &row) {
                    Ok(read) => {
                        studies.add(
                            read,
                            (source, &row),
                            ResultLocation {
                                block: number,
                                source: order,
                                place,
                            },
                            own,
                        )?;
                        *reason = None;
                    }
                    Err(skip) if *reason == Some(Skip::NoResult) => *reason = Some(skip),
                    Err(_) => {}
                }
            }
        }
    }
    Ok(block
        .data
        .iter()
        .zip(reasons)
        .filter_map(|(place, reason)| {
            Some(SkippedRow {
                place: *place,
                why: reason?,
            })
        })
        .collect())
}
