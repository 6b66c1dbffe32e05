//! Excel's workbooks from 1993 to 2003 ([MS-XLS]). A sheet is never laid out in full, so a stray
//! cell in its far corner costs nothing.

mod records;

use std::collections::HashSet;
use std::io::{Cursor, Read};

use super::cell_style::{CellText, CellValue, ExcelLists, Font};
use super::limits;
use super::number_format::NumberFormat;
use super::refusal::{OtherFormat, Refusal};
use super::sheet::Sheet;
use super::sheet_builder::SheetBuilder;
use super::signature::is_early_excel;
use records::Record;

// The kinds of record, by their names in section 2.3.
const BOF: u16 = 0x809;
const EOF: u16 = 0x0A;
const FILE_PASS: u16 = 0x2F;
const DATE_1904: u16 = 0x22;
const FONT: u16 = 0x31;
const FORMAT: u16 = 0x41E;
const XF: u16 = 0xE0;
const BOUND_SHEET: u16 = 0x85;
const SST: u16 = 0xFC;
const WINDOW_2: u16 = 0x23E;
const ROW: u16 = 0x208;
const COL_INFO: u16 = 0x7D;
const MERGE_CELLS: u16 = 0xE5;
const NUMBER: u16 = 0x203;
const RK: u16 = 0x27E;
const MUL_RK: u16 = 0xBD;
const LABEL_SST: u16 = 0xFD;
const LABEL: u16 = 0x204;
const R_STRING: u16 = 0xD6;
const BOOL_ERR: u16 = 0x205;
const FORMULA: u16 = 0x06;
const STRING: u16 = 0x207;

pub(super) fn read(bytes: &[u8]) -> Result<Vec<Sheet>, Refusal> {
    let mut file =
        cfb::CompoundFile::open(Cursor::new(bytes)).map_err(|_| Refusal::no_contents())?;
    if file.is_stream("EncryptedPackage") {
        return Err(Refusal::Protected);
    }
    let name = ["Workbook", "Book"]
        .into_iter()
        .find(|name| file.is_stream(name));
    let name = name.ok_or(Refusal::NotAWorkbook)?;
    let mut stream = Vec::new();
    file.open_stream(name)
        .and_then(|part| part.take(bytes.len() as u64).read_to_end(&mut stream))
        .map_err(|_| Refusal::Damaged("some of its data is missing".into()))?;
    if is_early_excel(&stream) && !stream.starts_with(&BOF.to_le_bytes()) {
        return Err(OtherFormat::EarlyExcel.into());
    }

    let (mut book, mut rest) = (XlsWorkbook::default(), stream.as_slice());
    loop {
        let mut record = records::next(&mut rest).ok_or_else(Refusal::no_contents)?;
        match record.kind {
            EOF => break,
            FILE_PASS => return Err(Refusal::Protected),
            _ => book.take(&mut record).ok_or_else(Refusal::no_contents)?,
        }
        limits::check_shared_strings(book.lists.strings.len())?;
    }
    let (mut sheets, mut builder, mut unread) = (Vec::new(), SheetBuilder::default(), stream.len());
    for listed in &book.listed {
        let lost = || Refusal::lost_sheet(&listed.name);
        let mut rest = stream.get(listed.start..).ok_or_else(lost)?;
        let cells = XlsSheet::read(&book, &mut rest, &mut builder).ok_or_else(lost)?;
        // Sheets that overlap could make a small file take hours to read.
        unread = unread
            .checked_sub(stream.len() - listed.start - rest.len())
            .ok_or_else(lost)?;
        cells.add_to(&mut builder, &book.lists)?;
        sheets.push(builder.finish(listed.name.clone(), listed.is_hidden)?);
    }
    Ok(sheets)
}

#[derive(Default)]
struct XlsWorkbook {
    /// Excel 95 and earlier write their strings differently.
    is_excel_95: bool,
    lists: ExcelLists,
    listed: Vec<ListedSheet>,
}

struct ListedSheet {
    name: String,
    is_hidden: bool,
    /// The sheet's records start at this byte of the stream.
    start: usize,
}

impl XlsWorkbook {
    fn text(&self, record: &mut Record<'_>, length: usize) -> Option<CellText> {
        match length {
            0 => Some(CellText::default()),
            _ if self.is_excel_95 => record.excel_95_text(length),
            _ => record.text(length, &self.lists.fonts),
        }
    }

    fn take(&mut self, record: &mut Record<'_>) -> Option<()> {
        match record.kind {
            BOF => self.is_excel_95 = record.read_u16()? < 0x600,
            DATE_1904 => self.lists.is_1904 = record.read_u16()? == 1,
            FONT => {
                let [_, _, flags, _, _, _, _, _, script] = record.bytes()?;
                let fonts = &mut self.lists.fonts;
                // No font has the number 4.
                fonts.extend((fonts.len() == 4).then(Font::default));
                fonts.push(Font {
                    is_struck: flags & 8 != 0,
                    is_superscript: script == 1,
                });
            }
            FORMAT => {
                let number = record.read_u16()? as u32;
                let length = if self.is_excel_95 {
                    record.byte()?.into()
                } else {
                    record.read_u16()?
                };
                let format = NumberFormat::parse(&self.text(record, length)?.shown);
                self.lists.formats.insert(number, format);
            }
            XF => self
                .lists
                .add_style(record.read_u16()?, record.read_u16()? as u32),
            BOUND_SHEET => {
                let (start, [state, kind, length]) = (record.read_u32()?, record.bytes()?);
                let name = self.text(record, length.into())?.shown;
                self.listed.extend((kind == 0).then_some(ListedSheet {
                    name,
                    is_hidden: state & 3 != 0,
                    start: start as usize,
                }));
            }
            SST => {
                record.bytes::<8>()?;
                while let Some(length) = record.read_u16() {
                    self.lists
                        .strings
                        .push(record.text(length, &self.lists.fonts)?);
                }
            }
            _ => {}
        }
        Some(())
    }
}

fn boolean_or_error(value: u8, is_error: bool) -> CellValue {
    CellValue::plain(match (is_error, value) {
        (false, 0) => "FALSE",
        (false, _) => "TRUE",
        (true, 0x07) => "#DIV/0!",
        (true, 0x17) => "#REF!",
        (true, 0x1D) => "#NAME?",
        (true, 0x24) => "#NUM!",
        (true, 0x2A) => "#N/A",
        (true, _) => "#VALUE!",
    })
}

/// A filled cell, whose row and column count from 0.
struct XlsCell {
    row: u16,
    column: u16,
    style: u16,
    value: CellValue,
}

#[derive(Default)]
struct XlsSheet {
    filled: Vec<XlsCell>,
    hidden_rows: HashSet<usize>,
    /// The sheet has a setting for each window, and the first is the one that opens.
    hides_zeros: Option<bool>,
}

impl XlsSheet {
    fn read(book: &XlsWorkbook, stream: &mut &[u8], builder: &mut SheetBuilder) -> Option<Self> {
        // A chart has a beginning and an end of its own.
        let (mut cells, mut depth) = (Self::default(), 0);
        loop {
            let mut record = records::next(stream)?;
            match record.kind {
                BOF => depth += 1,
                EOF if depth <= 1 => return Some(cells),
                EOF => depth -= 1,
                _ if depth == 1 => cells.take(book, &mut record, builder)?,
                _ => {}
            }
        }
    }

    fn take(
        &mut self,
        book: &XlsWorkbook,
        record: &mut Record<'_>,
        builder: &mut SheetBuilder,
    ) -> Option<()> {
        match record.kind {
            WINDOW_2 => _ = self.hides_zeros.get_or_insert(record.byte()? & 0x10 == 0),
            ROW => {
                let (row, [.., flags]) = (record.read_u16()?, record.bytes::<11>()?);
                self.hidden_rows.extend((flags & 0x20 != 0).then_some(row));
            }
            COL_INFO => {
                let (first, last, [.., flags]) =
                    (record.read_u16()?, record.read_u16()?, record.bytes::<5>()?);
                if flags & 1 != 0 {
                    builder.hide_columns(first..last + 1);
                }
            }
            MERGE_CELLS => {
                for _ in 0..record.read_u16()? {
                    let [first, last, column, _] = [
                        record.read_u16()?,
                        record.read_u16()?,
                        record.read_u16()?,
                        record.read_u16()?,
                    ];
                    builder.merge(first + 1..=last + 1, column);
                }
            }
            MUL_RK => {
                let (row, first) = (record.read_u16()? as u16, record.read_u16()? as u16);
                for column in first..=u16::MAX {
                    let Some((style, number)) = record.read_u16().zip(record.rk_number()) else {
                        break;
                    };
                    self.filled.push(XlsCell {
                        row,
                        column,
                        style: style as u16,
                        value: CellValue::Number(number),
                    });
                }
            }
            // This record holds the result of the formula before it.
            STRING => {
                let length = record.read_u16()?;
                let text = book.text(record, length)?;
                self.filled.last_mut()?.value = CellValue::Text(text);
            }
            NUMBER | RK | LABEL_SST | LABEL | R_STRING | BOOL_ERR | FORMULA => {
                let place = [record.read_u16()?, record.read_u16()?, record.read_u16()?];
                let [row, column, style] = place.map(|number| number as u16);
                self.filled.push(XlsCell {
                    row,
                    column,
                    style,
                    value: value(book, record)?,
                });
            }
            _ => {}
        }
        Some(())
    }

    fn add_to(mut self, builder: &mut SheetBuilder, lists: &ExcelLists) -> Result<(), Refusal> {
        // If a cell has two values, the later one stands.
        self.filled.reverse();
        self.filled.sort_by_key(|cell| (cell.row, cell.column));
        self.filled.dedup_by_key(|cell| (cell.row, cell.column));
        for cell in self.filled {
            let [row, column, style] = [cell.row, cell.column, cell.style].map(usize::from);
            (builder.row, builder.is_row_hidden) = (row + 1, self.hidden_rows.contains(&row));
            let text = lists.show(cell.value, style, self.hides_zeros == Some(true));
            builder.push(column, &text.ok_or_else(|| Refusal::lost_text(row + 1))?)?;
        }
        Ok(())
    }
}

fn value(book: &XlsWorkbook, record: &mut Record<'_>) -> Option<CellValue> {
    Some(match record.kind {
        NUMBER => CellValue::Number(f64::from_le_bytes(record.bytes()?)),
        RK => CellValue::Number(record.rk_number()?),
        LABEL_SST => CellValue::Shared(record.read_u32()? as usize),
        BOOL_ERR => boolean_or_error(record.byte()?, record.byte()? != 0),
        FORMULA => match record.bytes::<8>()? {
            [kind @ (1 | 2), _, value, .., 0xFF, 0xFF] => boolean_or_error(value, kind == 2),
            [.., 0xFF, 0xFF] => CellValue::Text(CellText::default()),
            bytes => CellValue::Number(f64::from_le_bytes(bytes)),
        },
        _ => {
            let length = record.read_u16()?;
            CellValue::Text(book.text(record, length)?)
        }
    })
}
