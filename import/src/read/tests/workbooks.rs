//! A workbook's cells, as the user sees them.

use calamine::{Data, Reader};
use rust_xlsxwriter::{Format, Workbook};

use super::*;
use crate::read::CellMarks;
use crate::test_support::day;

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
        ("General", 0.0, "0"),
        ("0.000;-0.000;;@", 0.0, ""),
        ("0.000;-0.000;;@", -0.002, "-0.002"),
        ("General;-General;", 0.0, ""),
        ("0.0;-0.0;\"\"", 0.0, ""),
        ("0.0_);(0.0);\" \"_)", 0.0, ""),
        ("[=0]\"\";0.00", 0.0, ""),
        ("[=0]\"\";0.00", 0.2, "0.20"),
        ("#,###", 0.0, ""),
        ("m/d/yy;;", 0.0, ""),
        ("0.00;", 0.0, "0.00"),
        ("[Blue]", 0.0, "0"),
        ("@", 0.0, "0"),
        // Only a zero is taken for no entry. Any other number would be lost without a word.
        ("0.00;;", -0.05, "-0.05"),
    ];
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    for (row, (code, number, _)) in (0..).zip(cases) {
        sheet
            .write_number_with_format(row, 0, number, &Format::new().set_num_format(code))
            .unwrap();
        sheet.write(row, 1, code).unwrap();
    }
    let book = read(&workbook.save_to_buffer().unwrap()).unwrap();
    for (row, (code, _, expected)) in book.sheets[0].table.rows_from(0).zip(cases) {
        assert_eq!(row.get(0), expected, "{code}");
    }
    assert_eq!(book.sheets[0].table.len(), cases.len());
}

/// The .xls and .ods files were saved from the .xlsx by `LibreOffice`. Rows 6 and 11 hold the zeros.
#[test]
fn zeros_that_the_format_or_the_sheet_hides_are_empty() {
    let blanks = [
        0.011, 0.014, 0.009, 0.016, 0.013, 0.01, 0.011, 0.014, 0.016, 0.012, 0.013, 0.01,
    ];
    for name in ["hidden-zero-format", "hidden-zero-sheet"] {
        for path in [
            format!("cases/plants/{name}.xlsx"),
            format!("workbooks/{name}.xls"),
            format!("workbooks/{name}.ods"),
        ] {
            let book = read(&fixture(&path)).unwrap();
            let column = book.sheets[0].table.rows_from(1).map(|row| row.get(1));
            let filled = column.filter(|text| !text.is_empty());
            let found: Vec<f64> = filled.map(|text| text.parse().unwrap()).collect();
            assert_eq!(found, blanks, "{path}");
        }
    }
}

/// `zeros.*` was saved by `LibreOffice`. Its zeros are typed, shown as ND and calculated.
#[test]
fn zeros_that_can_be_seen_are_kept() {
    for kind in ["xlsx", "xls", "ods"] {
        let shown = "Blank|0.011|0|0|ND|0|-0.002";
        let by_format = "Blank|0.011|||ND||-0.002";
        assert_eq!(
            cells(fixture(&format!("workbooks/zeros.{kind}"))),
            [shown, by_format, shown],
            "{kind}"
        );
    }
}

#[test]
fn a_sheet_hides_its_own_zeros_unless_their_format_names_them() {
    let row = r#"<row><c><v>0</v></c><c s="1"><v>0</v></c><c><v>1</v></c></row>"#;
    let sheet = |shows: &str| format!(r#"<w><sheetView showZeros="{shows}"/>{row}</w>"#);
    let styles = r#"<s><numFmts><numFmt numFmtId="164" formatCode='0;-0;"ND"'/></numFmts>
        <cellXfs><xf/><xf numFmtId="164"/></cellXfs></s>"#;
    let relationships = r#"<r><Relationship Id="a" Type="worksheet" Target="a.xml"/>
        <Relationship Id="b" Type="worksheet" Target="b.xml"/></r>"#;
    let book = zipped(&[
        (
            "xl/workbook.xml",
            r#"<w><sheet name="A" id="a"/><sheet name="B" id="b"/></w>"#,
        ),
        ("xl/_rels/workbook.xml.rels", relationships),
        ("xl/styles.xml", styles),
        ("xl/a.xml", &sheet("false")),
        ("xl/b.xml", &sheet("1")),
    ]);
    assert_eq!(cells(book), ["|ND|1", "0|ND|1"]);
}

/// Gives the address of each cell that has the mark.
fn marked(sheet: &Sheet, mark: CellMarks) -> String {
    let mut found = Vec::new();
    for row in sheet.table.rows_from(0) {
        let columns = row
            .columns()
            .filter(|column| row.marks(*column).contains(mark));
        found.extend(
            columns.map(|column| format!("{}{}", crate::read::letters(column), row.number)),
        );
    }
    found.join(" ")
}

#[test]
fn formats_merged_cells_and_what_is_hidden_or_struck_out() {
    let expected = [
        "Analyte|Date|Type|Result",
        "Ammonia|2026-09-14|spike|0.20",
        "Ammonia|2026-09-14|spike|0.2137",
        "Ammonia|2026-09-14|spike|0.29",
        "Ammonia|2026-09-14|spike|0.11",
        "Ammonia|2026-09-21|blank|<0.05",
        "Ammonia|2026-09-21|blank|0.03¹",
        "Ammonia|2026-09-21|blank|1.2×10⁻³",
        "Solids|2026-09-14|spike|0.20%",
        "Solids|2026-09-14|spike|0.21%",
    ];
    for kind in ["xlsx", "xls", "ods"] {
        let book = read(&fixture(&format!("workbooks/looks.{kind}"))).unwrap();
        let listed = book
            .sheets
            .iter()
            .map(|sheet| (sheet.name.as_str(), sheet.is_hidden));
        assert_eq!(
            listed.collect::<Vec<_>>(),
            [("Old", true), ("MDL", false)],
            "{kind}"
        );
        let sheet = &book.sheets[1];
        assert_eq!(lines(sheet), expected, "{kind}");
        assert_eq!(
            marked(sheet, CellMarks::HIDDEN_ROW),
            "A4 B4 C4 D4",
            "{kind}"
        );
        assert_eq!(marked(sheet, CellMarks::STRUCK), "D5", "{kind}");
        let merged = "A3 B3 A4 B4 A5 B5 A6 A7 B7 A8 B8 A10 B10";
        assert_eq!(marked(sheet, CellMarks::MERGED), merged, "{kind}");
    }
}

/// `zeros.*` hides column B of its last sheet.
#[test]
fn a_hidden_column_is_read_and_marked() {
    for kind in ["xlsx", "xls", "ods"] {
        let book = read(&fixture(&format!("workbooks/zeros.{kind}"))).unwrap();
        let hidden = book
            .sheets
            .iter()
            .map(|sheet| marked(sheet, CellMarks::HIDDEN_COLUMN));
        assert_eq!(hidden.collect::<Vec<_>>(), ["", "", "B1"], "{kind}");
    }
}

/// The file has three sheets, a formula, a number stored as text and date cells.
#[test]
fn the_three_kinds_of_workbook_give_the_same_cells() {
    let [xlsx, xls, ods] =
        ["xlsx", "xls", "ods"].map(|kind| cells(fixture(&format!("workbooks/ammonia.{kind}"))));
    assert_eq!(xlsx, xls);
    assert_eq!(xlsx, ods);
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
    compound("Book", &stream.concat())
}

#[test]
fn a_workbook_of_excel_95() {
    assert_eq!(cells(excel_95()), ["Result (µg/L)", "0.21", "0.25", "ND"]);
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
        for sheet in read(&bytes).unwrap().sheets {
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
