//! Writes rows of cells as a sheet of an .xlsx file, with room for every word on screen and on paper.

mod cell;
mod fit;

use rust_xlsxwriter::{Format, FormatAlign, Formula, Workbook, Worksheet, XlsxError};

pub(super) use cell::{Cell, literal};
use cell::{Style, Value};
use fit::Columns;

/// Excel's limit on a sheet's name, less the room for a number that keeps the names apart.
const LONGEST_NAME: usize = 26;
/// Excel's number for US Letter.
const LETTER_PAPER: u8 = 1;
const MARGIN_INCHES: f64 = 0.5;

/// Cells for formulas and the import. They stand right of all that is printed.
#[derive(Default)]
pub(super) struct Helpers {
    /// Each cell comes after its row and its column, both from 0.
    pub(super) cells: Vec<(u32, u16, Cell)>,
    pub(super) first_hidden: u16,
}

pub(super) fn workbook_bytes(
    fill: impl FnOnce(&mut Workbook) -> Result<(), XlsxError>,
) -> Result<Vec<u8>, String> {
    let mut workbook = Workbook::new();
    let written = fill(&mut workbook).and_then(|()| workbook.save_to_buffer());
    written.map_err(|cause| format!("The workbook could not be written: {cause}"))
}

/// Makes a name such as `3 TSS record of 2026-01-05`, with no character that Excel refuses.
pub(super) fn sheet_name(number: usize, title: &str) -> String {
    let is_kept = |letter: &char| {
        letter.len_utf16() == 1 && (letter.is_alphanumeric() || " -+,".contains(*letter))
    };
    let name: String = title.chars().filter(is_kept).take(LONGEST_NAME).collect();
    format!("{number} {}", name.trim())
}

pub(super) fn add_sheet(
    workbook: &mut Workbook,
    name: &str,
    rows: &[Vec<Cell>],
    helpers: &Helpers,
) -> Result<(), XlsxError> {
    let sheet = workbook.add_worksheet().set_name(name)?;
    let columns = Columns::fitted_to(rows);
    for (column, width) in (0..).zip(&columns.widths) {
        sheet.set_column_width(column, *width)?;
    }
    let last_column = columns.widths.len().saturating_sub(1) as u16;
    sheet
        .set_landscape()
        .set_paper_size(LETTER_PAPER)
        .set_margins(
            MARGIN_INCHES,
            MARGIN_INCHES,
            MARGIN_INCHES,
            MARGIN_INCHES,
            0.0,
            0.0,
        )
        .set_print_fit_to_pages(1, 0)
        .set_print_area(0, 0, rows.len().saturating_sub(1) as u32, last_column)?;

    for (row, cells) in (0..).zip(rows) {
        let fit = columns.row(cells);
        if let Some(height) = fit.height {
            sheet.set_row_height(row, height)?;
        }
        if let Some(span) = fit.merged {
            let (first, last) = span.into_inner();
            sheet.merge_range(row, first as u16, row, last as u16, "", &Format::new())?;
        }
        for (column, cell) in (0..).zip(cells) {
            write(sheet, row, column, cell, cell.is_text())?;
        }
    }
    for (row, column, cell) in &helpers.cells {
        write(sheet, *row, *column, cell, false)?;
    }
    let last_helper = helpers.cells.iter().map(|(_, column, _)| *column).max();
    for column in last_helper
        .into_iter()
        .flat_map(|last| helpers.first_hidden..=last)
    {
        sheet.set_column_hidden(column)?;
    }
    Ok(())
}

fn write(
    sheet: &mut Worksheet,
    row: u32,
    column: u16,
    cell: &Cell,
    wraps: bool,
) -> Result<(), XlsxError> {
    let mut format = Format::new()
        .set_align(FormatAlign::Left)
        .set_align(FormatAlign::Top);
    if wraps {
        format = format.set_text_wrap();
    }
    if !cell.number_format.is_empty() {
        format = format.set_num_format(&cell.number_format);
    }
    let format = match cell.style {
        Style::Plain => format,
        Style::Bold => format.set_bold(),
        Style::Struck => format.set_font_strikethrough(),
        Style::Unseen => format.set_num_format(";;;"),
    };
    match (&cell.formula, &cell.value) {
        (Some(formula), value) => {
            let formula = Formula::new(formula).set_result(value.stored());
            sheet.write_formula_with_format(row, column, formula, &format)
        }
        (None, Value::Text(text)) if text.is_empty() => return Ok(()),
        (None, Value::Text(text)) => sheet.write_string_with_format(row, column, text, &format),
        (None, Value::Number(number)) => {
            sheet.write_number_with_format(row, column, *number, &format)
        }
    }
    .map(drop)
}
