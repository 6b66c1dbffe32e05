//! From bytes to cells. What the cells then become is tested in the crate's `tests/`.

mod packages;
mod refusals;
mod text_files;
mod workbooks;

use std::io::{Cursor, Write};

use super::{Refusal, Sheet, SourceFile};
use crate::test_support::fixture;

fn read(bytes: &[u8]) -> Result<SourceFile, Refusal> {
    SourceFile::read("", bytes, &|_| {})
}

/// Gives a line for each filled row, with a bar between its cells.
fn lines(sheet: &Sheet) -> Vec<String> {
    let rows = sheet.table.rows_from(0);
    rows.map(|row| {
        let cells: Vec<_> = (0..row.width()).map(|column| row.get(column)).collect();
        cells.join("|")
    })
    .collect()
}

/// Gives the lines of every sheet.
#[track_caller]
fn cells(bytes: impl AsRef<[u8]>) -> Vec<String> {
    read(bytes.as_ref())
        .unwrap()
        .sheets
        .iter()
        .flat_map(lines)
        .collect()
}

#[track_caller]
fn refused(bytes: impl AsRef<[u8]>, cause: &str) {
    let message = read(bytes.as_ref()).err().expect("a refusal").to_string();
    assert!(message.contains(cause), "{message}");
}

fn zipped(parts: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, part) in parts {
        archive
            .start_file(*name, zip::write::SimpleFileOptions::default())
            .unwrap();
        archive.write_all(part.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

fn compound(name: &str, stream: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(name).unwrap().write_all(stream).unwrap();
    file.into_inner().into_inner()
}

fn utf_16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}
