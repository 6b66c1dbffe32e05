use std::io::{Cursor, Write};

use calamine::{Data, Reader};
use rust_xlsxwriter::{Format, Workbook};

use super::SourceFile;
use crate::test_support::*;

#[test]
fn number_formats() {
    let cases = [
        ("0.00", 0.2137, "0.2137"),
        ("0.000", 0.2, "0.200"),
        ("\\<0.0", 0.5, "<0.5"),
        ("\"< \"General", 0.5, "< 0.5"),
        ("[<0.05]\"<0.05\";0.00", 0.03, "<0.05"),
        ("[<0.05]\"<0.05\";0.00", 0.05, "0.05"),
        ("0.00;\"<\"0.00", -0.05, "<0.05"),
        ("0.00;[Red](0.00)", -0.05, "-0.05"),
        ("0.00;-0.00;\"ND\"", 0.0, "ND"),
        (
            "_(* #,##0.00_);_(* \\(#,##0.00\\);_(* \"-\"??_);_(@_)",
            0.0,
            "0",
        ),
        ("0.00\" U\"", 0.03, "0.03 U"),
        ("0.0 \"mg/L\"", 0.21, "0.21 mg/L"),
        ("0.00E+00", 0.0021, "0.0021"),
        ("0.0%", 0.0021, "0.21%"),
        ("#,##0", 1234.5, "1234.5"),
        ("[$-409]d\\-mmm\\-yy h:mm AM/PM;@", 45383.9, "2024-04-01"),
        ("h:mm", 0.5, "12:00"),
        ("General", 0.1 + 0.2, "0.3"),
    ];
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, (code, number, _)) in (0..).zip(cases) {
        sheet
            .write_number_with_format(row, 0, number, &Format::new().set_num_format(code))
            .unwrap();
    }
    let book = SourceFile::read("", &workbook.save_to_buffer().unwrap(), &|_| {}).unwrap();
    let shown: Vec<_> = book.sheets[0]
        .table
        .rows_from(0)
        .map(|row| row.get(0))
        .collect();
    assert_eq!(shown, cases.map(|case| case.2));
}

/// A workbook as Excel 95 wrote it: a heading, a packed number, and a formula's number and text.
fn excel_95() -> Vec<u8> {
    let record = |kind: u16, body: &[u8]| {
        [
            &kind.to_le_bytes(),
            &(body.len() as u16).to_le_bytes(),
            body,
        ]
        .concat()
    };
    let cell = |kind, row: u8, body: &[u8]| record(kind, &[&[row, 0, 0, 0, 0, 0], body].concat());
    let formula =
        |row, value: [u8; 8]| cell(6, row, &[&value[..], &[0; 6], &[3, 0, 0x1E, 1, 0]].concat());
    let stream = [
        record(0x809, &[0, 5, 5, 0, 0, 0, 0, 0]),
        record(0x42, &1252_u16.to_le_bytes()),
        record(0x85, b"\x25\0\0\0\0\0\x04Data"),
        record(0x0A, &[]),
        record(0x809, &[0, 5, 0x10, 0, 0, 0, 0, 0]),
        cell(0x204, 0, b"\x0D\0Result (\xB5g/L)"),
        cell(0x27E, 1, &(21_u32 << 2 | 3).to_le_bytes()),
        formula(2, 0.25_f64.to_le_bytes()),
        formula(3, [0, 0, 0, 0, 0, 0, 0xFF, 0xFF]),
        record(0x207, b"\x02\0ND"),
        record(0x0A, &[]),
    ];
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream("Book")
        .unwrap()
        .write_all(&stream.concat())
        .unwrap();
    file.into_inner().into_inner()
}

#[test]
fn a_workbook_of_excel_95() {
    let study = imported(&excel_95());
    assert_eq!(
        (study.results(Kind::Spike).as_str(), study.typed("units")),
        ("0.21 0.25 ND", "µg/L")
    );
}

/// `long.xls` has more text than one record holds, in narrow and wide characters.
#[test]
fn every_value_is_the_one_that_calamine_reads() {
    let names = ["xlsx", "xls", "ods"]
        .map(|kind| format!("workbooks/ammonia.{kind}"))
        .into_iter();
    let names = names.chain(
        [
            "workbooks/long.xls",
            "cases/import/a-tab-a-test.xlsx",
            "cases/import/intensity-sheet-first.xlsx",
        ]
        .map(String::from),
    );
    for bytes in names.map(|name| fixture(&name)).chain([excel_95()]) {
        let mut theirs = calamine::open_workbook_auto_from_rs(Cursor::new(&bytes)).unwrap();
        for sheet in SourceFile::read("", &bytes, &|_| {}).unwrap().sheets {
            let range = theirs.worksheet_range(&sheet.name).unwrap();
            let mut ours = 0;
            for (row, (column, text)) in sheet
                .table
                .rows_from(0)
                .flat_map(|row| row.filled().map(move |cell| (row.number, cell)))
            {
                ours += 1;
                match range.get_value((row as u32 - 1, column as u32)).unwrap() {
                    Data::Float(number) => {
                        assert!((text.parse::<f64>().unwrap() - number).abs() < 1e-14);
                    }
                    Data::DateTime(date) => assert_eq!(day(text).serial(), date.as_f64() as i32),
                    Data::DateTimeIso(date) => assert_eq!(text, &date[..10]),
                    other => assert_eq!(text, other.to_string().trim()),
                }
            }
            assert_eq!(
                ours,
                range
                    .used_cells()
                    .filter(|cell| !cell.2.to_string().trim().is_empty())
                    .count()
            );
        }
    }
}
