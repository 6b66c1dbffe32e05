//! Whole files, from bytes to studies. The cells that each kind of file gives are tested in `src/read/`.

use super::fuzz_checks::{cells, dates, lab_files, tables, workbooks};

use super::*;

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
        let tabs = found
            .file
            .grid_view(mdl_import::preview::Viewport::default())
            .sheets;
        let sheet = tabs.iter().position(|it| it.name == "Lead").unwrap();
        let without = previewed(
            "",
            &bytes,
            &request(&[Step::UseSheet {
                sheet,
                is_used: false,
            }]),
        );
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
    refused(b"Dear operator\nThank you", "No column of results");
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
fn at_and_past_the_limit_of_studies() {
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
