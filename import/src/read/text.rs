//! CSV, TSV and plain text.

use std::borrow::Cow;

use super::refusal::Refusal;
use super::table::{CellMarks, Delimited, Table};
use mdl_engine::study::paste;
use mdl_engine::study::reading::{Comma, read as read_result};

/// The delimiter is judged by this many lines.
const SAMPLED_LINES: usize = 200;
/// A line of more words than this is far over the limit of columns, and is not split to find out.
const MOST_WORDS: usize = 20_000;

/// Picks the first of tab, semicolon, bar and comma that splits most lines. A comma in `0,20`
/// splits nothing.
fn delimiter(text: &str) -> Option<u8> {
    let lines: Vec<_> = text
        .lines()
        .filter(|line| !line.trim().is_empty())
        .take(SAMPLED_LINES)
        .collect();
    let splits = |mark: char| {
        lines
            .iter()
            .filter(|line| {
                line.split('"')
                    .step_by(2)
                    .any(|outside| outside.contains(mark))
            })
            .count()
    };
    let decimal_commas = lines.iter().filter(|line| line.contains(',')).all(|line| {
        line.matches(',').count() == 1
            && !line.contains('.')
            && read_result(line, "", Comma::Decimal).is_ok()
    });
    let counts = [
        (b'\t', splits('\t')),
        (b';', splits(';')),
        (b'|', splits('|')),
        (b',', if decimal_commas { 0 } else { splits(',') }),
    ];
    let most = counts.iter().map(|count| count.1).max()?;
    counts
        .iter()
        .find(|count| count.1 > 0 && count.1 * 5 >= most * 3)
        .map(|count| count.0)
}

/// Some instruments put each whole line in quotation marks, as if it were one cell.
fn unquoted(text: &str) -> Option<String> {
    let mut inside = String::new();
    for line in text.lines().map(str::trim) {
        if !line.is_empty() {
            let inner = line.strip_prefix('"')?.strip_suffix('"')?;
            if inner.replace("\"\"", "").contains('"') {
                return None;
            }
            inside += &inner.replace("\"\"", "\"");
        }
        inside.push('\n');
    }
    // A list of quoted numbers, such as "1,234", must keep its quotation marks.
    let mark = char::from(delimiter(&inside)?);
    let is_record = |line: &str| line.contains(mark) && line.contains(char::is_alphabetic);
    inside.lines().any(is_record).then_some(inside)
}

pub(super) fn read(mut text: Cow<'_, str>, progress: &dyn Fn(String)) -> Result<Table, Refusal> {
    if text.contains('\r') {
        text = text
            .replace("\r\r\n", "\n")
            .replace("\r\n", "\n")
            .replace('\r', "\n")
            .into();
    }
    let text = text.trim_end_matches(['\n', '\0', '\u{1a}']);
    let first_line = text.lines().next().unwrap_or_default();
    let (declared, text) = match first_line.trim_matches('"').as_bytes() {
        [b's' | b'S', b'e' | b'E', b'p' | b'P', b'=', mark, ..] if mark.is_ascii() => {
            (Some(*mark), &text[first_line.len()..])
        }
        _ => (None, text),
    };
    let unquoted = unquoted(text);
    let text = unquoted.as_deref().unwrap_or(text);
    match declared.or_else(|| delimiter(text)) {
        Some(delimiter) => delimited(text, delimiter, progress),
        None => space_separated(text),
    }
}

fn delimited(text: &str, delimiter: u8, progress: &dyn Fn(String)) -> Result<Table, Refusal> {
    let lines = text.lines().count();
    let mut reader = csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(delimiter)
        .from_reader(text.as_bytes());
    let (mut table, mut widths, mut record) =
        (Table::default(), Vec::new(), csv::StringRecord::new());
    while reader
        .read_record(&mut record)
        .map_err(|_| Refusal::NotATable)?
    {
        let (byte, line) = record.position().map_or((0, 1), |start| {
            (start.byte() as usize, start.line() as usize)
        });
        let raw = text
            .get(byte..reader.position().byte() as usize)
            .unwrap_or_default();
        let row = line + raw.bytes().take_while(|byte| *byte == b'\n').count();
        // An open quotation mark swallows the rows after it, which must not vanish.
        let swallows = |cell: &str| {
            cell.contains('\n')
                && (raw.matches('"').count() % 2 == 1
                    || widths.iter().max().is_some_and(|width| {
                        cell.lines().skip(1).any(|line| {
                            *width > 2 && line.matches(char::from(delimiter)).count() + 1 >= *width
                        })
                    }))
        };
        if raw.contains('"') && record.iter().any(swallows) {
            return Err(Refusal::OpenQuote(row));
        }
        for (column, cell) in record.iter().enumerate() {
            table.push(row, column, cell, CellMarks::empty())?;
        }
        if table.len() <= SAMPLED_LINES && table.len() > widths.len() {
            widths.push(record.len());
        }
        if row % 20_000 == 0 {
            progress(format!("Reading row {row} of {lines}"));
        }
    }
    table.delimited = Some(Delimited {
        delimiter,
        field_counts: widths,
    });
    Ok(table)
}

/// Reads columns that are lined up with spaces, or a plain list.
fn space_separated(text: &str) -> Result<Table, Refusal> {
    let (mut table, mut centers) = (Table::default(), Vec::new());
    for (row, line) in (1..).zip(text.lines()) {
        let column = line.split_whitespace().count();
        if column > MOST_WORDS {
            return Err(Refusal::TooManyColumns { row, column });
        }
        let cells = if line.trim().contains("  ") {
            lined_up(line, &mut centers)
        } else {
            paste::values(line).into_iter().enumerate().collect()
        };
        for (column, cell) in cells {
            table.push(row, column, cell.trim_matches('"'), CellMarks::empty())?;
        }
    }
    table.delimited = Some(Delimited::by(b' '));
    Ok(table)
}

/// A row with an empty cell is placed by the `centers` of the last full one, so that nothing shifts left.
fn lined_up(line: &str, centers: &mut Vec<usize>) -> Vec<(usize, String)> {
    let (mut cells, mut start) = (Vec::new(), 0);
    for piece in line.split("  ") {
        let length = piece.chars().count();
        cells.extend(
            (!piece.trim().is_empty()).then(|| (start + length / 2, piece.trim().to_owned())),
        );
        start += length + 2;
    }
    if cells.len() >= centers.len() {
        *centers = cells.iter().map(|cell| cell.0).collect();
    }
    let (mut next, spare) = (0, centers.len() - cells.len());
    for (place, cell) in cells.iter_mut().enumerate() {
        cell.0 = (next..=place + spare)
            .min_by_key(|column| centers[*column].abs_diff(cell.0))
            .unwrap_or(next);
        next = cell.0 + 1;
    }
    cells
}
