//! Each refusal names its true cause.

use super::*;
use crate::read::limits;

#[test]
fn other_formats_are_refused_by_name() {
    let case = |name: &str| fixture(&format!("cases/plants/{name}"));
    let xlsb = r#"<Relationship Type="a/officeDocument" Target="xl/workbook.bin"/>"#;
    let excel_2003_xml = r#"<?xml version="1.0"?><Workbook xmlns:html="a"><Table/></Workbook>"#;
    for (bytes, name) in [
        (case("sylk-export.slk"), "a SYLK file"),
        (case("biff2.xls"), "Excel 2 to 4"),
        (b"\x09\x02\x06\0\0\0\x10\0\0\0".into(), "Excel 2 to 4"),
        (b"\x09\x04\x06\0\0\0\x10\0\0\0".into(), "Excel 2 to 4"),
        (
            compound("Book", b"\x09\x04\x06\0\0\0\x10\0\0\0"),
            "Excel 2 to 4",
        ),
        (case("gridview.xls"), "a web page"),
        (
            utf_16("\u{feff}\r\n<HTML><body>", u16::to_le_bytes),
            "a web page",
        ),
        (
            format!("<style>{}</style><table>", " ".repeat(9000)).into(),
            "a web page",
        ),
        (
            "MIME-Version: 1.0\n\n<html xmlns:x=3D\"a\">".into(),
            "a web page",
        ),
        (excel_2003_xml.into(), "an XML file"),
        ("<Results><Lead>1</Lead></Results>\n".into(), "an XML file"),
        (zipped(&[("_rels/.rels", xlsb)]), "an .xlsb workbook"),
    ] {
        refused(&bytes, name);
        refused(&bytes, "Open it in Excel and save it as .xlsx.");
    }
}

#[test]
fn what_is_no_workbook_is_not_called_damaged() {
    refused("", "empty");
    refused(" \r\n\r\n", "empty");
    refused("%PDF-1.7\n", "PDF");
    refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01", "not a table");
    let lab_file = [b"// backup\n".to_vec(), fixture("formats/lab-1.json")].concat();
    refused(lab_file, "lab file that another program");
    refused(
        "Analyte,Result\n\"Lead,1\nZinc,2\n",
        "Row 2 opens a quotation mark",
    );
    let word = r#"<Relationship Type="a/officeDocument" Target="word/document.xml"/>"#;
    for document in [
        zipped(&[("results.csv", "Result\n1")]),
        zipped(&[("_rels/.rels", word), ("word/document.xml", "<document/>")]),
        zipped(&[("content.xml", "<text><p>Dear operator</p></text>")]),
        compound("WordDocument", b"text"),
    ] {
        refused(document, "a zip file or a document");
    }
}

#[test]
fn a_protected_workbook() {
    refused(fixture("workbooks/protected.xlsx"), "password");
    refused(
        compound("Workbook", b"\x09\x08\x02\0\0\x06\x2F\0\0\0"),
        "password",
    );
    let manifest = ("META-INF/manifest.xml", "<encryption-data/>");
    refused(zipped(&[manifest, ("content.xml", "?")]), "password");
}

#[test]
fn a_workbook_that_is_cut_off() {
    for kind in ["xlsx", "xls", "ods"] {
        let whole = fixture(&format!("workbooks/ammonia.{kind}"));
        refused(&whole[..whole.len() / 2], "cut off");
    }
}

/// Makes an archive of one part, and changes the bytes at `offset` in its entry of the contents.
fn with_entry_changed(offset: usize, to: &[u8]) -> Vec<u8> {
    let mut bytes = zipped(&[("content.xml", vec![b' '; 100_000])]);
    let entry = bytes
        .windows(4)
        .position(|four| four == b"PK\x01\x02")
        .unwrap();
    bytes[entry + offset..][..to.len()].copy_from_slice(to);
    bytes
}

#[test]
fn an_archive_is_held_to_its_stated_size() {
    let stating = |size: u32| with_entry_changed(24, &size.to_le_bytes());
    refused(stating((250 << 20) + 1), "unpacks to more than 250 MB");
    refused(stating(10), "damaged");
}

#[test]
fn another_compression_is_no_damage() {
    let deflate_64 = 9;
    refused(
        with_entry_changed(10, &[deflate_64]),
        "compressed in an unusual way",
    );
}

#[test]
fn at_and_past_each_limit() {
    refused(vec![b'1'; (50 << 20) + 1], "50 MB");
    let in_row = |row: usize| format!("{}1,2", "\n".repeat(row - 1));
    assert_eq!(cells(in_row(500_000).replace("1,2", "a,b")), ["a|b"]);
    refused(
        in_row(500_001),
        "500,000 rows, which is the limit. Something is in row 500001.",
    );
    let in_column = |column: usize| format!("a{}b", ",".repeat(column - 1));
    assert_eq!(cells(in_column(1000))[0].len(), 1001);
    refused(
        in_column(1001),
        "1,000 columns, which is the limit. Something is in column 1001 of row 1.",
    );
    refused("1 ".repeat(30_000), "column 30000 of row 1");

    refused(fixture("workbooks/stray-cell.ods"), "row 1000003");
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook.add_worksheet().write(1_000_000, 900, 1).unwrap();
    refused(
        workbook.save_to_buffer().unwrap(),
        "row 1000001. That is in the sheet “Sheet1”",
    );
}

#[test]
fn a_small_file_that_repeats_its_cells() {
    let repeated = |rows: usize, text: &str| {
        let cell =
            format!(r#"<table-cell number-columns-repeated="1000"><p>{text}</p></table-cell>"#);
        let table = format!(
            r#"<table><table-row number-rows-repeated="{rows}">{cell}</table-row></table>"#
        );
        zipped(&[("content.xml", table)])
    };
    refused(repeated(25_001, "1"), "25 million cells");
    refused(
        repeated(1, &"x".repeat(270_000)),
        "250 MB of text in its cells",
    );
}

/// A file that reaches it takes too long to make.
#[test]
fn the_limit_on_shared_strings_names_itself() {
    assert!(limits::check_shared_strings(5_000_000).is_ok());
    let message = limits::check_shared_strings(5_000_001)
        .unwrap_err()
        .to_string();
    assert!(message.contains("5 million different texts"), "{message}");
}

#[test]
fn merged_cells_and_earlier_sheets_count_towards_the_limits() {
    let long = format!("<p>{}</p>", "x".repeat(1 << 20));
    let merged = format!(
        r#"<table><table-row><table-cell number-rows-spanned="130">{long}</table-cell></table-row>
        <table-row number-rows-repeated="129"><covered-table-cell/><table-cell><p>1</p></table-cell></table-row></table>"#
    );
    assert!(read(&zipped(&[("content.xml", &merged)])).is_ok());
    refused(
        zipped(&[("content.xml", merged.repeat(2))]),
        "250 MB of text",
    );
}
