//! Column widths and row heights that cut no text off.
//!
//! Widths are in Excel's unit, the width of a digit. A spreadsheet does not fit a row to a merged
//! cell, so the lines are counted here, generously.

use std::ops::RangeInclusive;

use super::cell::{Cell, Style, Value};

const NARROWEST: f64 = 13.0;
/// A label, a value and a sentence that runs on each get this much room before they wrap.
const LABEL_ROOM: f64 = 44.0;
const VALUE_ROOM: f64 = 28.0;
const SENTENCE_ROOM: f64 = 68.0;
/// This is Excel's limit.
const WIDEST: f64 = 255.0;
/// A sheet of this width fits a screen of 1366 pixels, and is legible across a landscape page.
const SHEET_WIDTH: f64 = 140.0;
const PADDING: f64 = 1.5;
/// Excel's tallest row holds 27 lines, and wrapping leaves some of each line empty.
const MOST_FULL_LINES: f64 = 20.0;
const LINE_POINTS: f64 = 15.0;
const TALLEST_POINTS: f64 = 409.0;

pub(super) struct Columns {
    pub(super) widths: Vec<f64>,
}

pub(super) struct RowFit {
    /// This is `None` for a row of one line.
    pub(super) height: Option<f64>,
    /// The row's last text runs on across these columns.
    pub(super) merged: Option<RangeInclusive<usize>>,
}

impl Columns {
    pub(super) fn fitted_to(rows: &[Vec<Cell>]) -> Self {
        let mut widths = Vec::new();
        for cells in rows {
            widths.resize(widths.len().max(cells.len()), NARROWEST);
            let runs_on = running_on(cells);
            for (column, cell) in cells.iter().enumerate() {
                if Some(column) != runs_on {
                    let room = if column == 0 { LABEL_ROOM } else { VALUE_ROOM };
                    widths[column] = widths[column].max(wanted(cell, room));
                }
            }
        }
        // The last column takes up what the text that runs on still needs.
        let mut extra = 0.0_f64;
        for cells in rows {
            if let Some(column) = running_on(cells) {
                let after: f64 = widths[column..].iter().sum();
                extra = extra.max(wanted_to_run_on(&cells[column], &widths[..column]) - after);
            }
        }
        if let Some(last) = widths.last_mut() {
            *last = (*last + extra).min(WIDEST);
        }
        Self { widths }
    }

    pub(super) fn row(&self, cells: &[Cell]) -> RowFit {
        let span = running_on(cells).map(|first| first..=self.last_spanned(first, &cells[first]));
        let lines_of = |(column, cell): (usize, &Cell)| match &span {
            Some(span) if *span.start() == column => {
                lines(cell, self.widths[span.clone()].iter().sum())
            }
            _ => lines(cell, self.widths[column]),
        };
        let most = cells.iter().enumerate().map(lines_of).max().unwrap_or(1);
        RowFit {
            height: (most > 1).then(|| (most as f64 * LINE_POINTS).min(TALLEST_POINTS)),
            merged: span.filter(|span| span.start() < span.end()),
        }
    }

    /// Text runs on until it fits, or has reached the edge of the screen with room to wrap in.
    fn last_spanned(&self, first: usize, cell: &Cell) -> usize {
        let wanted = wanted_to_run_on(cell, &self.widths[..first]);
        let mut room = 0.0;
        let is_enough = |column: &usize| {
            room += self.widths[*column];
            room >= wanted
        };
        (first..self.widths.len())
            .find(is_enough)
            .unwrap_or(self.widths.len() - 1)
    }
}

/// Finds the row's last cell, if it is text and so may use the empty columns after it.
fn running_on(cells: &[Cell]) -> Option<usize> {
    let last = cells.iter().rposition(|cell| !cell.is_empty())?;
    cells[last].is_text().then_some(last)
}

fn texts(cell: &Cell) -> [&str; 2] {
    match &cell.value {
        _ if cell.style == Style::Unseen => ["", ""],
        Value::Text(text) => [text, &cell.room_for],
        Value::Number(_) => ["", &cell.room_for],
    }
}

fn text_width(text: &str, style: Style) -> f64 {
    let letter_width = |letter: char| match letter {
        ' ' | '.' | ',' | ':' | ';' | '\'' | 'i' | 'j' | 'l' => 0.6,
        'm' | 'w' | 'M' | 'W' | '%' | '@' => 1.8,
        'a'..='z' | '0'..='9' | '-' | '(' | ')' | '/' => 1.05,
        '\u{1100}'..='\u{11ff}' | '\u{2e80}'.. => 2.4,
        _ => 1.4,
    };
    let boldness = if style == Style::Bold { 1.12 } else { 1.0 };
    text.chars().map(letter_width).sum::<f64>() * boldness
}

/// Gives the width that the cell needs to stand on one line.
fn width(cell: &Cell) -> f64 {
    let [own, other] = texts(cell).map(|text| text_width(text, cell.style));
    (own.max(other) + PADDING).ceil()
}

fn wanted_to_run_on(cell: &Cell, before: &[f64]) -> f64 {
    wanted(
        cell,
        SENTENCE_ROOM.max(SHEET_WIDTH - before.iter().sum::<f64>()),
    )
}

/// Text wraps within `room`, unless even the tallest row could not then show it all.
fn wanted(cell: &Cell, room: f64) -> f64 {
    let width = width(cell);
    if cell.is_text() {
        let for_tallest_row = (width / MOST_FULL_LINES).ceil();
        width.min(room).max(for_tallest_row).min(WIDEST)
    } else {
        width
    }
}

fn lines(cell: &Cell, column_width: f64) -> usize {
    let (room, space) = (column_width - PADDING, text_width(" ", cell.style));
    let wrapped = |paragraph: &str| {
        let (mut lines, mut used) = (1, 0.0);
        for word in paragraph.split(' ') {
            let word = text_width(word, cell.style);
            if used > 0.0 && used + word > room + 1e-6 {
                (lines, used) = (lines + 1, 0.0);
            }
            used += word;
            while used > room + 1e-6 {
                (lines, used) = (lines + 1, used - room);
            }
            used += space;
        }
        lines
    };
    let [own, other]: [usize; 2] = texts(cell).map(|text| text.split('\n').map(wrapped).sum());
    if cell.is_text() { own.max(other) } else { 1 }
}
