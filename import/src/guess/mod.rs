//! Step two: from a file's cells to a layout. It only proposes one, and asks where it has no evidence.

mod blocks;
mod candidates;
mod captions;
mod classification;
mod columns;
mod combined_names;
pub(super) mod contents;
mod conventions;
mod daily_logs;
mod header;
mod headings;
pub(super) mod kinds;
mod labels;
mod non_results;
mod profile;
mod questions;
mod raw_results;
mod result_options;
mod results;
mod rows;
mod samples;
mod sampling_points;
mod shared_captions;
mod side_by_side;
mod sources;
mod table;
mod table_defaults;
mod transposed;

use std::collections::{BTreeMap, HashSet};

use super::asking::{Asker, Key};
use super::cell_patterns::mentions;
use super::layout::{Block, Layout, is_our_results_csv};
use super::names::Analytes;
use super::preview::{Need, Question};
use super::read::{Refusal, SourceFile, letters, limits};
use blocks::{TableFinder, TableSpan, signature_of};
use mdl_engine::words::quoted;
use table::{Evidence, Guesser};
pub(super) use table_defaults::TableRemarks;

/// Lays out the `sheets`, and gives remarks on each table.
pub(super) fn layout(
    file: &SourceFile,
    sheets: &[usize],
    asker: &mut Asker<'_>,
) -> Result<(Layout, Vec<TableRemarks>), Refusal> {
    let analytes = Analytes::new(&asker.request.analytes);
    let mut found = Vec::new();
    for sheet in sheets {
        found.extend(of_sheet(file, *sheet, &analytes, asker));
    }
    // The tables below the first of our own results CSV hold figures that were worked out from it.
    if let [(first, ..), rest @ ..] = &mut found[..]
        && is_our_results_csv(&first.headings)
    {
        for table in rest {
            table.1 = Evidence::Nothing;
        }
    }
    let is_visible = |block: &Block| !file.sheets[block.sheet].is_hidden;
    let best = found
        .iter()
        .filter(|found| is_visible(&found.0))
        .map(|found| found.1)
        .max();
    let (mut blocks, mut remarks) = (Vec::new(), Vec::new());
    for (mut block, evidence, asked) in found {
        let mut own = TableRemarks::default();
        block.is_read = is_read(&block, file, (evidence, best), &mut own, asker);
        // What was asked of a table matters only if it is read.
        if block.is_read {
            asked
                .questions
                .into_iter()
                .for_each(|question| asker.repeat(question));
            asked.notes.into_iter().for_each(|note| asker.note(note));
        }
        own.settings
            .push(heading_position_key(block.sheet).question(
                "Headings",
                &HEADING_POSITIONS,
                HEADING_POSITIONS[usize::from(block.is_transposed)].0,
            ));
        blocks.push(block);
        remarks.push(own);
    }
    let sheets_read: HashSet<_> = blocks
        .iter()
        .filter(|block| block.is_read)
        .map(|block| block.sheet)
        .collect();
    let mut results = 0_usize;
    for (block, remarks) in blocks
        .iter_mut()
        .zip(&mut remarks)
        .filter(|found| found.0.is_read)
    {
        results = results.saturating_add(block.data.len().saturating_mul(block.sources.len()));
        limits::check_cells(results)?;
        table_defaults::name_analyte(
            block,
            file,
            (&analytes, sheets_read.len() > 1),
            remarks,
            asker,
        );
        table_defaults::sort(block, file, remarks, asker);
    }
    shared_captions::name_from_neighbours(&mut blocks, file);
    conventions::settle(&mut blocks, file, asker);
    Ok((blocks, remarks))
}

/// These words in a sheet's name suggest that its numbers are not results.
const NOT_RESULTS: &str = "summary notes instructions readme info information calibration cal curve limits lists settings setup lookup";
const HEADING_POSITIONS: [(&str, &str); 2] = [("top", "Across the top"), ("side", "Down the side")];

fn heading_position_key(sheet: usize) -> Key {
    Key::of_file(format!("headings:{sheet}"))
}

/// The questions and notes about one table, which are held back until it is known to be read.
struct Asked {
    questions: Vec<Question>,
    notes: Vec<String>,
}

fn of_sheet(
    file: &SourceFile,
    sheet: usize,
    analytes: &Analytes<'_>,
    asker: &mut Asker<'_>,
) -> Vec<(Block, Evidence, Asked)> {
    let (request, own) = (asker.request, &file.sheets[sheet]);
    let said: BTreeMap<_, _> = request
        .answers
        .iter()
        .filter_map(|(key, answer)| {
            let row = key.strip_prefix(&format!("row:{sheet}:"))?.parse().ok()?;
            Some((row, answer.as_str())).filter(|_| !answer.is_empty())
        })
        .collect();
    let is_kept = |signature: &str| request.layouts.contains_key(signature);
    let kept_side = || {
        let has_any = request
            .layouts
            .values()
            .any(|layout| layout.contains_key("headings"));
        let mut rows = has_any.then(|| own.transposed()).flatten()?.rows(0..3);
        rows.find(|row| {
            request
                .layouts
                .get(&signature_of(*row))
                .is_some_and(|layout| layout.contains_key("headings"))
        })
        .map(|row| row.number - 1)
    };
    let side = match asker.corrected(&heading_position_key(sheet)) {
        Some("top") => None,
        Some(_) => {
            transposed::labels(&own.table).or_else(|| Some(own.transposed()?.row(0).number - 1))
        }
        None => kept_side().or_else(|| transposed::labels(&own.table)),
    };
    let transposed = side.and_then(|column| Some((column, own.transposed()?.place_of(column + 1))));
    let (slices, aside) = match transposed {
        Some(_) => Default::default(),
        None => side_by_side::of(&own.table, analytes, !asker.are_samples()),
    };
    let mut all = Vec::new();
    let is_whole = slices.is_empty();
    for slice in slices.iter().map(Some).chain(is_whole.then_some(None)) {
        let table = slice.map_or(&own.table, |slice| &slice.cells);
        let guesser = Guesser {
            name: &own.name,
            table: transposed.and_then(|_| own.transposed()).unwrap_or(table),
            sheet,
            slice,
            is_transposed: transposed.is_some(),
            analytes,
            said: &said,
            captions: vec![],
        };
        let tables = match transposed {
            Some((column, heading)) => transposed::tables(table, column, heading),
            None => TableFinder {
                table,
                analytes,
                is_kept: &is_kept,
                is_said: &|row| said.get(&row).map(|said| *said == "headings"),
            }
            .tables(),
        };
        all.extend(of_tables(&tables, guesser, file, asker));
    }
    if let (Some(column), Some((_, _, Asked { notes, .. }))) = (aside.first(), all.first_mut()) {
        notes.push(format!(
            "The statistics that start in column {} are not read.",
            letters(*column)
        ));
    }
    all
}

fn of_tables(
    tables: &[TableSpan],
    mut guesser: Guesser<'_>,
    file: &SourceFile,
    asker: &mut Asker<'_>,
) -> Vec<(Block, Evidence, Asked)> {
    let (said, sheet) = (guesser.said, guesser.sheet);
    let guess = |found| {
        let before = (
            std::mem::take(&mut asker.preview.questions),
            std::mem::take(&mut asker.preview.notes),
        );
        let (block, evidence) = guesser.block(found, asker);
        let asked = Asked {
            questions: std::mem::replace(&mut asker.preview.questions, before.0),
            notes: std::mem::replace(&mut asker.preview.notes, before.1),
        };
        // Saying where the headings are is a correction too.
        let is_headed_so = block
            .upright(file)
            .rows(block.heading_rows.clone())
            .any(|row| said.get(&row.number) == Some(&"headings"));
        if is_headed_so
            || (block.is_transposed && asker.corrected(&heading_position_key(sheet)).is_some())
        {
            asker.keep(&block.signature);
        }
        (block, evidence, asked)
    };
    tables.iter().map(guess).collect()
}

/// Every visible table that has results is read, unless others have better evidence of them.
fn is_read(
    block: &Block,
    file: &SourceFile,
    (evidence, best): (Evidence, Option<Evidence>),
    remarks: &mut TableRemarks,
    asker: &mut Asker<'_>,
) -> bool {
    let (sheet, name) = (&file.sheets[block.sheet], block.name(file));
    let key = Key::of_layout(&block.signature, format!("read:{}", sheet.name));
    let options = [("no", "Leave it out"), ("yes", "Read it")];
    let is_read = match evidence {
        Evidence::Nothing => {
            !block.sources.is_empty()
                && asker
                    .said(&key)
                    .map_or(best == Some(evidence) && !sheet.is_hidden, |said| {
                        said == "yes"
                    })
        }
        _ if asker.request.samples
            && contents::is_log(block, file)
            && asker.said(&key).is_none() =>
        {
            let name = if name.is_empty() {
                "The file".into()
            } else {
                quoted(&name)
            };
            asker.note(format!(
                "{name} holds spikes or blanks, so it is not read as samples."
            ));
            false
        }
        _ if sheet.is_hidden => {
            asker.ask(
                &key,
                Need::Look,
                &format!(
                    "The sheet {} is hidden. Should it be read?",
                    quoted(&sheet.name)
                ),
                &options,
                0,
            ) == 1
        }
        Evidence::Numbers if best > Some(evidence) && mentions(&sheet.name, NOT_RESULTS) => {
            asker.said(&key) == Some("yes")
        }
        Evidence::Numbers if best > Some(evidence) => {
            let text = format!(
                "{} has numbers, but nothing says that they are MDL results. Should it be read?",
                quoted(&name)
            );
            asker.ask(&key, Need::Answer, &text, &options, 0) == 1
        }
        Evidence::Counts if best > Some(evidence) && asker.said(&key).is_none() => {
            asker.note(format!(
                "{} holds an instrument's signal or statistics, so it is not read.",
                quoted(&name)
            ));
            false
        }
        _ => asker.said(&key) != Some("no"),
    };
    if !name.is_empty() {
        remarks.settings.push(key.question(
            "This table",
            &options,
            options[usize::from(is_read)].0,
        ));
    }
    is_read
}
