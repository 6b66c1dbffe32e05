//! xlsx, xls and ods, through calamine, with the limits checked before it spends memory.

use std::io::{self, BufReader, Cursor, Read};

use calamine::{Data, Ods, Reader, Xls, Xlsx};
use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use super::limits;
use super::table::Table;
use crate::stats::number::scaled;

type Sheets = Vec<(String, Result<Table, String>)>;
type Bytes<'a> = Cursor<&'a [u8]>;

const ZIP: &[u8] = b"PK\x03\x04";
const COMPOUND: &[u8] = b"\xD0\xCF\x11\xE0";
const PROTECTED: &str = "The workbook is protected by a password. Save a copy without one.";

pub(super) fn looks_like_one(bytes: &[u8]) -> bool {
    bytes.starts_with(ZIP) || bytes.starts_with(COMPOUND)
}

fn unreadable(cause: impl std::fmt::Display) -> String {
    let cause = cause.to_string();
    if cause.to_ascii_lowercase().contains("password") {
        PROTECTED.into()
    } else {
        format!("The workbook is damaged or cut off ({cause}).")
    }
}

pub(super) fn read(bytes: &[u8], progress: &dyn Fn(String)) -> Result<Sheets, String> {
    let mut sheets = if bytes.starts_with(COMPOUND) {
        let encrypted: Vec<u8> = "EncryptedPackage"
            .bytes()
            .flat_map(|byte| [byte, 0])
            .collect();
        if bytes
            .windows(encrypted.len())
            .any(|window| window == encrypted)
        {
            return Err(PROTECTED.into());
        }
        whole(Xls::new(Cursor::new(bytes)).map_err(unreadable)?)
    } else {
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(unreadable)?;
        check_unpacked(&mut archive)?;
        if archive.index_for_name("content.xml").is_some() {
            check_ods(&mut archive)?;
            whole(Ods::new(Cursor::new(bytes)).map_err(unreadable)?)
        } else if archive.index_for_name("xl/workbook.bin").is_some() {
            return Err("It is an .xlsb workbook. Save it as .xlsx.".into());
        } else if archive.index_for_name("[Content_Types].xml").is_none()
            || archive.index_for_name("word/document.xml").is_some()
        {
            return Err("It is a zip file or a document, not a workbook.".into());
        } else {
            streamed(Xlsx::new(Cursor::new(bytes)).map_err(unreadable)?, progress)
        }
    };
    sheets.retain(|(_, table)| !table.as_ref().is_ok_and(|table| table.len() == 0));
    Ok(sheets)
}

/// The sizes that the archive states are added up, and then held to.
fn check_unpacked(archive: &mut ZipArchive<Bytes<'_>>) -> Result<(), String> {
    let mut total = 0_u64;
    for index in 0..archive.len() {
        total = total.saturating_add(archive.by_index_raw(index).map_err(unreadable)?.size());
    }
    if total > limits::UNPACKED_BYTES {
        return Err(limits::too_large_unpacked());
    }
    for index in 0..archive.len() {
        let part = archive.by_index(index).map_err(unreadable)?;
        let stated = part.size();
        if io::copy(&mut part.take(stated + 1), &mut io::sink()).map_err(unreadable)? > stated {
            return Err(unreadable("a part is larger than it says"));
        }
    }
    Ok(())
}

/// calamine lays an ods sheet out in full, so its extent is measured first.
fn check_ods(archive: &mut ZipArchive<Bytes<'_>>) -> Result<(), String> {
    let mut xml = quick_xml::Reader::from_reader(BufReader::new(
        archive.by_name("content.xml").map_err(unreadable)?,
    ));
    let attribute = |tag: &BytesStart<'_>, name: &str| {
        tag.try_get_attribute(name)
            .ok()
            .flatten()
            .map(|found| found.value.to_string())
    };
    let repeats = |tag: &BytesStart<'_>, name: &str| {
        attribute(tag, name)
            .and_then(|count| count.parse().ok())
            .unwrap_or(1_usize)
    };
    let (mut row, mut column, mut width, mut area, mut earlier) = (0_usize, 0_usize, 0, 0, 0);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        let tag = match xml.read_event_into(&mut buffer) {
            Ok(Event::Start(tag) | Event::Empty(tag)) => tag,
            // calamine names the cause of an error, which may be a password.
            Ok(Event::Eof) | Err(_) => return Ok(()),
            Ok(_) => continue,
        };
        match tag.name().as_ref() {
            "table:table" => (row, width, earlier, area) = (0, 0, earlier + area, 0),
            "table:table-row" => {
                (row, column) = (
                    row.saturating_add(repeats(&tag, "table:number-rows-repeated")),
                    0,
                );
            }
            "table:table-cell" | "table:covered-table-cell" => {
                column = column.saturating_add(repeats(&tag, "table:number-columns-repeated"));
                if attribute(&tag, "office:value-type")
                    .or_else(|| attribute(&tag, "table:formula"))
                    .is_some()
                {
                    limits::check_place(row, column)?;
                    width = column.max(width);
                    area = row * width;
                    // A laid-out cell takes about five times the room of one of ours.
                    limits::check_cells((earlier + area).saturating_mul(5)).map_err(|_| "Its filled cells span more than 5 million, which is the limit for .ods. Save it as .xlsx or CSV.")?;
                }
            }
            _ => {}
        }
    }
}

fn whole<'a, Book: Reader<Bytes<'a>>>(mut book: Book) -> Sheets
where
    Book::Error: std::fmt::Display,
{
    let names = book.sheet_names();
    let sheet = |name: String| {
        let table = book
            .worksheet_range(&name)
            .map_err(unreadable)
            .and_then(|range| {
                let (mut table, (top, left)) =
                    (Table::default(), range.start().unwrap_or_default());
                range
                    .used_cells()
                    .try_for_each(|(row, column, value)| {
                        table.push(top as usize + row + 1, left as usize + column, &text(value))
                    })
                    .map(|()| table)
            });
        (name, table)
    };
    names.into_iter().map(sheet).collect()
}

fn streamed(mut book: Xlsx<Bytes<'_>>, progress: &dyn Fn(String)) -> Sheets {
    let names = book
        .sheets_metadata()
        .iter()
        .filter(|sheet| sheet.typ == calamine::SheetType::WorkSheet)
        .map(|sheet| sheet.name.clone())
        .collect::<Vec<_>>();
    let mut read = |name: &str| {
        let (mut cells, mut table) = (
            book.worksheet_cells_reader(name).map_err(unreadable)?,
            Table::default(),
        );
        while let Some(cell) = cells.next_cell().map_err(unreadable)? {
            let (row, column) = cell.get_position();
            table.push(
                (row as usize).saturating_add(1),
                column as usize,
                &text(&cell.get_value().clone().into()),
            )?;
            if row % 10_000 == 0 && column == 0 {
                progress(format!("Reading row {} of {name}", row + 1));
            }
        }
        Ok(table)
    };
    names
        .into_iter()
        .map(|name| (name.clone(), read(&name)))
        .collect()
}

fn text(value: &Data) -> String {
    match value {
        Data::Float(number) => fifteen_digits(*number),
        Data::DateTime(date) if date.is_datetime() && date.as_f64() >= 1.0 => {
            let (year, month, day, ..) = date.to_ymd_hms_milli();
            format!("{year:04}-{month:02}-{day:02}")
        }
        other => other.to_string(),
    }
}

/// What Excel itself shows: the further digits of a stored number are binary noise.
fn fifteen_digits(number: f64) -> String {
    let scientific = format!("{number:.14e}");
    let exact = scientific.split_once('e').and_then(|(digits, power)| {
        scaled(
            digits.replace('.', "").parse().ok()?,
            power.parse::<i32>().ok()? - 14,
        )
    });
    exact
        .filter(|exact| exact.is_zero() == (number == 0.0))
        .map_or(scientific, |exact| exact.normalize().to_string())
}
