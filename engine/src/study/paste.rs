//! What the clipboard holds, and where it lands in a grid.

use std::sync::Arc;

use super::dates::{self, DateOrder};
use super::reading::{self, NumberParts};
use super::{Column, Kind, Study, units};
use crate::text::{among, folded};

/// More than this belongs in a file, where the import's limits and progress apply.
const MOST_ROWS: usize = 50_000;

const QUOTES: [char; 3] = ['"', '“', '”'];

#[derive(Debug, PartialEq)]
pub enum Paste {
    /// One value, which the browser puts in as if typed.
    Text,
    /// Rows of cells, to fill down and to the right.
    Block(Vec<Vec<String>>),
    /// It has headings, or does not fit, so it needs the import preview.
    Table,
}

/// Reads text pasted into the first of `columns`, which are those from the cursor to the grid's edge.
pub fn read(text: &str, columns: &[Column]) -> Paste {
    let text = text.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<&str> = text
        .trim_end()
        .trim_start_matches(['\n', '\u{feff}'])
        .split('\n')
        .collect();
    let into_results = columns.first() == Some(&Column::Result);
    let filled = lines.iter().filter(|line| !line.trim().is_empty());
    let has_tabs = filled.clone().any(|line| line.trim().contains('\t'));
    let one_line = filled.count() == 1;

    let mut block: Vec<Vec<String>> =
        if has_tabs && !(one_line && into_results && !spans_columns(lines[0], columns)) {
            lines
                .iter()
                .map(|line| {
                    line.trim_end()
                        .split('\t')
                        .map(|cell| unquoted(cell).into())
                        .collect()
                })
                .collect()
        } else if into_results {
            lines
                .iter()
                .flat_map(|line| values(line))
                .map(|value| vec![value])
                .collect()
        } else {
            lines
                .iter()
                .map(|line| vec![unquoted(line).into()])
                .collect()
        };
    // Beside other columns, an empty line holds its row's place.
    if columns.len() == 1 && into_results {
        block.retain(|row| row.iter().any(|cell| !cell.is_empty()));
    }
    let headed = lines.len() > 1 && lines[0].split(['\t', ',', ';']).any(is_heading);
    if headed || block.len() > MOST_ROWS || block.iter().any(|row| row.len() > columns.len()) {
        Paste::Table
    } else if block.len() <= 1 && !has_tabs && !(into_results && text.starts_with(QUOTES)) {
        Paste::Text
    } else {
        Paste::Block(block)
    }
}

/// Chooses a grid column for each column of the block. One that is all dates goes to Date, wherever
/// it stands.
pub fn with_dates_in_place(block: &[Vec<String>], columns: &[Column]) -> Vec<Column> {
    let is_date = |text: &String| {
        text.contains(|c: char| c == '/' || c == '-' || c.is_alphabetic())
            && matches!(dates::read_alone(text), Ok(Some(_)))
    };
    let dated = (0..columns.len())
        .find(|place| block.iter().all(|row| row.get(*place).is_some_and(is_date)));
    let mut columns = columns.to_vec();
    if let (Some(place), Some(own)) = (
        dated.filter(|place| !columns[*place].holds_dates()),
        columns.iter().position(|column| *column == Column::Date),
    ) {
        columns.remove(own);
        columns.insert(place, Column::Date);
    }
    columns
}

fn unquoted(cell: &str) -> &str {
    let inside = cell
        .trim()
        .strip_prefix(QUOTES)
        .and_then(|rest| rest.strip_suffix(QUOTES));
    inside.unwrap_or(cell).trim()
}

fn is_heading(cell: &str) -> bool {
    among(
        &folded(cell),
        "analyte compound parameter result results conc concentration value date type method sampleid replicate1",
    )
}

/// Whether one line is a row of the grid, with a date in it, and not a run of results.
fn spans_columns(line: &str, columns: &[Column]) -> bool {
    columns.contains(&Column::Date)
        && line
            .split('\t')
            .any(|cell| matches!(dates::read_alone(cell), Ok(Some(_))))
}

/// Splits one line into results. A lone comma between digits is a decimal mark, so `0,20` is one
/// result.
pub fn values(line: &str) -> Vec<String> {
    let line = line.trim();
    let pieces: Vec<&str> = if line.starts_with(QUOTES) && line.ends_with(QUOTES) && line.len() > 2
    {
        line.split(QUOTES).skip(1).step_by(2).collect()
    } else if line.contains(['\t', ';']) {
        line.split(['\t', ';']).collect()
    } else if line.contains(", ") {
        line.split(", ").collect()
    } else if line.contains(char::is_whitespace) {
        return by_spaces(line);
    } else if line.matches([',', '.']).count() > 1
        && reading::read(line, "", reading::Comma::Thousands).is_err()
        && line.contains(',')
    {
        let could_be_decimal_commas = line
            .split(',')
            .all(|piece| piece.bytes().all(|byte| byte.is_ascii_digit()))
            && line.starts_with("0,");
        if could_be_decimal_commas {
            vec![line]
        } else {
            line.split(',').collect()
        }
    } else {
        return vec![line.into()];
    };
    pieces
        .into_iter()
        .map(str::trim)
        .filter(|piece| !piece.is_empty())
        .map(Into::into)
        .collect()
}

/// Splits at spaces, but keeps `< 0.5`, `0.21 J` and `0.21 mg/L` whole. A line of words is also
/// kept whole, and is later marked as unreadable.
fn by_spaces(line: &str) -> Vec<String> {
    let mut values: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        let trails = units::looks_like_unit(word) || reading::is_qualifier(word);
        match values.last_mut() {
            Some(last)
                if last.ends_with(['<', '>', '≤', '-', '−'])
                    || (trails && NumberParts::of(last).has_digits()) =>
            {
                *last = format!("{last} {word}");
            }
            _ => values.push(word.into()),
        }
    }
    let is_value = |value: &String| {
        value.contains(|c: char| c.is_ascii_digit())
            || reading::read(value, "", reading::Comma::Open).is_ok()
    };
    // `1 234,5` has a space for its thousands mark.
    let spaced_thousands = matches!(values.as_slice(), [first, second]
        if first.len() <= 3 && first.bytes().all(|byte| byte.is_ascii_digit()) && second.split([',', '.']).next().is_some_and(|group| group.len() == 3));
    if values.iter().all(is_value) && !spaced_thousands && !values.is_empty() {
        values
    } else {
        vec![line.into()]
    }
}

impl Study {
    /// Fills a block from row `position` down.
    pub fn fill(&mut self, kind: Kind, position: usize, columns: &[Column], block: &[Vec<String>]) {
        let rows = self.reserve_rows(kind, position + block.len());
        for (offset, column) in columns.iter().enumerate() {
            let cells = block.iter().map(|row| row.get(offset).map(String::as_str));
            let order = column
                .holds_dates()
                .then(|| DateOrder::of_column(cells.clone().flatten()).ok())
                .flatten();
            for (index, text) in rows[position..].iter().zip(cells) {
                let Some(text) = text else { continue };
                let row = Arc::make_mut(&mut self.measurements[*index]);

                match order.and_then(|order| dates::read(text, order).ok().flatten()) {
                    Some(day) => row.set(*column, &day.to_string()),
                    None => row.set(*column, text),
                }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::study::paste::{self, Paste};
    use crate::test_support::*;

    fn pasted(text: &str) -> Study {
        let Paste::Block(block) = paste::read(text, &[Column::Result]) else {
            panic!("{text:?} is not a block")
        };
        let mut study = Study::new(ProcedureId::Replicates).with("spike=0.25|units=mg/L");
        study.fill(Kind::Spike, 0, &[Column::Result], &block);
        study
    }

    #[test]
    fn ammonia_however_it_is_pasted() {
        for between in [
            "\r\n", "\n\n", "\r", "\t", " ", ";", ", ", ",", " mg/L\n", " J ",
        ] {
            pasted(&(AMMONIA.replace(' ', between) + "\r\n"))
                .run()
                .has("n", 7.0)
                .has("mdl", AMMONIA_MDL);
        }
        for between in ["\n", "\t", ";", " ", ", "] {
            pasted(&AMMONIA.replace('.', ",").replace(' ', between))
                .run()
                .has("n", 7.0)
                .has("mdl", AMMONIA_MDL);
        }
        for (between, mark) in [
            ("\n", "."),
            ("\r\n", ","),
            (",", ","),
            (", ", "."),
            ("\t", "."),
            (" ", "."),
        ] {
            let quoted = format!(
                "\"{}\"",
                AMMONIA
                    .replace('.', mark)
                    .replace(' ', &format!("\"{between}\""))
            );
            pasted(&quoted).run().has("n", 7.0).has("mdl", AMMONIA_MDL);
        }
        assert_eq!(
            paste::read("Analyte\tResult\nLead\t1", &[Column::Result]),
            Paste::Table
        );
        assert_eq!(paste::read("0,21", &[Column::Result]), Paste::Text);
    }

    #[test]
    fn a_pasted_column_of_dates_goes_to_date() {
        let grid = [Column::Result, Column::Level, Column::Date];
        for (text, expected) in [
            ("0.2\t4/1/24", [Column::Result, Column::Date]),
            ("4/1/24\t0.2", [Column::Date, Column::Result]),
        ] {
            let Paste::Block(block) = paste::read(text, &grid) else {
                panic!("{text}")
            };
            assert_eq!(paste::with_dates_in_place(&block, &grid)[..2], expected);
        }
    }

    #[test]
    fn a_comma_is_decided_by_the_column_or_asked_about() {
        pasted("1,234\n0,5").run().has("mean", 0.867);
        pasted("1,234\n999.5").run().has("mean", 1116.75);
        let open = pasted("1,234\n1,236");
        assert_eq!(
            open.run().lacks("mean").guidance.questions[0].target,
            AnswerTarget::Field("comma".into())
        );
        open.clone().with("comma=decimal").run().has("mean", 1.235);
        open.with("comma=thousands").run().has("mean", 1235.0);
    }
}
