//! Encodings, workbooks, damaged files and the limits.

use super::fuzz_checks::{cells, dates, lab_files, tables, workbooks};
use std::io::{Cursor, Write};

use super::*;

#[test]
fn any_encoding_delimiter_and_line_end() {
    let clean = format!("Analyte,Result,Units\n{}", lines("Ammonia,#,µg/L"));
    let expected = imported(clean.as_bytes());
    let mut texts = vec![
        format!("sep=;\n{}", clean.replace(',', ";")),
        clean.replace(',', ";").replace('.', ","),
    ];
    texts.extend([",", ";", "\t"].into_iter().flat_map(|mark| {
        ["\n", "\r\n", "\r"].map(|end| clean.replace(',', mark).replace('\n', end))
    }));
    for text in texts {
        let marked = format!("\u{feff}{text}");
        let utf16 = |text: &str, bytes: fn(u16) -> [u8; 2]| {
            text.encode_utf16().flat_map(bytes).collect::<Vec<_>>()
        };
        let windows = encoding_rs::WINDOWS_1252.encode(&text).0.to_vec();
        for bytes in [
            text.clone().into_bytes(),
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(&text, u16::to_le_bytes),
            windows,
        ] {
            assert_eq!(
                read_studies("named.xls", &bytes, today()).unwrap().studies,
                std::slice::from_ref(&expected),
                "{text:?}"
            );
        }
    }
}

#[test]
fn a_stray_byte_does_not_spoil_utf_8() {
    let found = read_studies(
        "",
        &["Analyte,Result\nBléi ".as_bytes(), b"\xEB,1"].concat(),
        today(),
    )
    .unwrap();
    assert!(found.studies[0].name() == "Bléi ë" && found.notes[0].contains("Windows-1252"));
}

/// Each has three sheets, a title row, a formula, a number stored as text and date cells.
#[test]
fn workbooks_from_libreoffice() {
    for extension in ["xlsx", "xls", "ods"] {
        let bytes = fixture(&format!("workbooks/ammonia.{extension}"));
        let found = preview("", &bytes, &[]);
        let study = &found.studies[0];
        assert_eq!(
            (study.results(Kind::Spike), study.typed("units")),
            (AMMONIA.replace("0.20", "0.2"), "µg/L")
        );
        assert_eq!(study.measurements[0].get(Column::Date), "2024-04-01");
        assert_eq!(found.studies[1].name(), "Lead");
        let without = preview("", &bytes, &[("read:Lead", "no")]);
        assert_eq!((found.studies.len(), without.studies.len()), (2, 1));
    }
}

#[track_caller]
fn refused(bytes: &[u8], cause: &str) {
    let message = read_studies("", bytes, today())
        .map(|found| found.studies.len())
        .unwrap_err()
        .clone();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn a_file_that_cannot_be_read_names_the_cause() {
    refused(b"", "empty");
    refused(b" \r\n\r\n", "empty");
    refused(b"%PDF-1.7\n", "PDF");
    refused(b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\x01", "not a table");
    refused(b"<html><table>", "web page");
    let lab_file = String::from_utf8(fixture("formats/lab-1.json")).unwrap();
    refused(
        format!("// backup\n{lab_file}").as_bytes(),
        "lab file that another program",
    );
    refused(b"Dear operator\nThank you", "No column of results");
    refused(
        b"Analyte,Result\n\"Lead,1\nZinc,2\n",
        "Row 2 opens a quotation mark",
    );
    refused(&fixture("workbooks/protected.xlsx"), "password");
    for extension in ["xlsx", "xls", "ods"] {
        let whole = fixture(&format!("workbooks/ammonia.{extension}"));
        refused(&whole[..whole.len() / 2], "cut off");
    }
    let exported = export::csv::study(&case("lead.csv"), &case("lead.csv").run());
    refused(&exported.as_bytes()[..exported.len() - 30], "cut off");
    refused(
        exported
            .replace("Export format,1", "Export format,2")
            .as_bytes(),
        "newer version",
    );
}

#[test]
fn just_past_each_limit() {
    refused(&vec![b'1'; (50 << 20) + 1], "50 MB");
    refused("1\n".repeat(500_001).as_bytes(), "500,000 rows");
    refused(
        format!("Result{}", ",x".repeat(1000)).as_bytes(),
        "1,000 columns",
    );
    let analytes = |count: usize| {
        (0..count).fold("Analyte,Result".to_owned(), |text, number| {
            text + "\nA" + &number.to_string() + ",1"
        })
    };
    refused(analytes(5001).as_bytes(), "5,000 studies");
    assert_eq!(
        read_studies("", analytes(5000).as_bytes(), today())
            .unwrap()
            .studies
            .len(),
        5000
    );

    refused(&fixture("workbooks/stray-cell.ods"), "row 1000003");
    let mut workbook = rust_xlsxwriter::Workbook::new();
    workbook
        .add_worksheet()
        .write(0, 0, "Result")
        .unwrap()
        .write(1_000_000, 900, 1)
        .unwrap();
    refused(
        &workbook.save_to_buffer().unwrap(),
        "row 1000001. That is in the sheet “Sheet1”",
    );
}

#[test]
fn an_archive_is_held_to_its_stated_size() {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    archive
        .start_file("content.xml", zip::write::SimpleFileOptions::default())
        .unwrap();
    archive.write_all(&vec![b' '; 100_000]).unwrap();
    let honest = archive.finish().unwrap().into_inner();
    let entry = honest
        .windows(4)
        .position(|window| window == b"PK\x01\x02")
        .unwrap();
    for (stated, cause) in [((250_u32 << 20) + 1, "250 MB"), (10, "damaged")] {
        let mut bytes = honest.clone();
        bytes[entry + 24..entry + 28].copy_from_slice(&stated.to_le_bytes());
        refused(&bytes, cause);
    }
}

#[test]
fn fuzz_seeds_and_findings_pass_every_reader() {
    let seeds = std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../fuzz/seeds")).unwrap();
    let inputs: Vec<_> = seeds
        .map(|entry| std::fs::read(entry.unwrap().path()).unwrap())
        .collect();
    assert!(!inputs.is_empty());
    for bytes in &inputs {
        for reader in [cells, dates, tables, workbooks, lab_files] {
            reader(bytes);
        }
    }
}

proptest::proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_text_panics_a_reader(text in r#"(Result|Analyte|Replicate 1|Date|ND|mg/L|[0-9]{1,4}|[-,.;<e/"|µ \t\n]|\PC){0,60}"#) {
        for target in [cells, dates, tables, lab_files] {
            target(text.as_bytes());
        }
    }
}
