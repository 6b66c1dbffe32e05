//! The audit pack.

use std::io::Cursor;

use calamine::{DataType, Reader, Xlsx};

use super::*;
use crate::support::office::{office, without_results};
use mdl_engine::evaluation::Table;
use mdl_engine::export::audit::parts;
use mdl_engine::export::parts::as_csv;
use mdl_engine::lab::audit::{AuditPeriod, AuditReport, NotAPeriod};

impl LoggedTest {
    fn pack(&self, from: &str, to: &str) -> AuditReport {
        self.lab
            .audit(AuditPeriod::read(from, to, self.today).unwrap(), self.today)
    }

    /// A year, its verification, and then a high blank, an exclusion and a correction.
    fn eventful() -> Self {
        let mut logged = Self::a_year();
        logged.adopt().blanks("0.09 0.5");
        let ids = logged
            .lab
            .study(&logged.id)
            .measurements
            .iter()
            .map(|row| row.id)
            .collect::<Vec<_>>();
        logged
            .lab
            .type_in_row(&logged.id, ids[16], Column::Comment, "=Rerun");
        logged.lab.edit(&logged.id, |study| {
            study
                .row_mut(Kind::Blank, 9)
                .set(Column::Excluded, "Spilled");
        });
        logged
            .lab
            .type_in_row(&logged.id, ids[0], Column::Result, "0.19");
        assert!(!logged.lab.finish_draft());
        logged.lab.finish_because("Misread");
        logged
    }
}

fn column(table: &Table, place: usize) -> Vec<&str> {
    table.rows.iter().map(|row| &*row[place]).collect()
}

#[test]
fn a_period_is_the_last_24_months_unless_it_is_given() {
    let read = |from, to| AuditPeriod::read(from, to, today()).map(|period| period.to_string());
    assert_eq!(read("", "").unwrap(), "2024-09-29 to 2026-09-29");
    assert_eq!(
        read("1/1/2026", "2030-01-01").unwrap(),
        "2026-01-01 to 2026-09-29"
    );
    assert_eq!(
        read("2026-02-01", "2026-01-01"),
        Err(NotAPeriod::Backwards(day("2026-01-01")))
    );
    assert!(read("soon", "").is_err());
}

#[test]
fn the_pack_has_each_limit_and_all_that_went_wrong() {
    let logged = LoggedTest::eventful();
    let pack = logged.pack("", "");
    let record = logged.lab.latest_record(&logged.id).unwrap();
    assert_eq!(column(&pack.cover[0], 2), ["0.038 / 0.13 mg/L"]);
    assert_eq!(column(&pack.cover[1], 1), ["2026-01-05", "2026-12-30"]);
    assert_eq!(column(&pack.cover[1], 4), ["", &record.id.fingerprint()]);

    let chapter = &pack.chapters[0];
    let [_, _, queried, high, excluded, changes, corrections] = &chapter.tables[..] else {
        panic!("{:?}", chapter.tables);
    };
    assert!(column(queried, 0)[0].starts_with("Blank 9 (0.09) is far"));
    assert_eq!(high.rows, [["2026-12-31", "0.09", "0.038", "=Rerun"]]);
    assert_eq!(
        (column(excluded, 2), column(excluded, 4)),
        (vec!["0.5"], vec!["Spilled"])
    );
    assert!(changes.rows.is_empty());
    assert_eq!(column(corrections, 3), ["", "Misread"]);
    assert_eq!(
        chapter.records[0].remarks.len(),
        1,
        "the record says that it was corrected"
    );
    // Every result is printed once: in the record, or as one since.
    assert_eq!(
        chapter.is_unrecorded,
        [[false; 16].as_slice(), &[true; 2]].concat()
    );
}

#[test]
fn a_verification_does_not_hide_the_quarters_before_it() {
    let mut logged = LoggedTest::a_year();
    logged.adopt().on("2027-01-08");
    // One of the second quarter's two spikes is taken out afterwards.
    logged.lab.edit(&logged.id, |study| {
        study
            .row_mut(Kind::Spike, 2)
            .set(Column::Excluded, "Spilled");
    });
    let pack = logged.pack("", "");
    let tables = &pack.chapters[0].tables;
    assert_eq!(
        column(&tables[0], 0),
        ["2026 Q1", "2026 Q2", "2026 Q3", "2026 Q4", "2027 Q1"]
    );
    assert_eq!(
        tables[1].rows,
        [["2026 Q2", "1 done, 1 missed", "No note was made"]]
    );
    assert_eq!(
        (column(&pack.cover[0], 6), column(&pack.cover[1], 5)[1]),
        (vec!["1"], "Corrected later")
    );
}

#[test]
fn an_earlier_period_shows_its_own_limit_and_data() {
    let pack = LoggedTest::eventful().pack("2026-04-01", "2026-06-30");
    let chapter = &pack.chapters[0];
    assert_eq!(column(&pack.cover[0], 2), ["0.043 / 0.15 mg/L"]);
    assert!(chapter.records.is_empty() && chapter.tables[2].rows.is_empty());
    assert_eq!(
        chapter.is_unrecorded,
        [false, false, true, true, true, true]
    );
}

#[test]
fn a_withdrawn_record_and_a_deleted_test_are_not_hidden() {
    let mut logged = LoggedTest::a_year();
    logged.adopt();
    withdraw(&mut logged.lab, &logged.id);
    let pack = logged.pack("", "");
    assert_eq!(column(&pack.cover[0], 2), ["0.043 / 0.15 mg/L"]);
    assert_eq!(column(&pack.cover[1], 5)[1], "Withdrawn");
    logged.lab.archive(&logged.id);
    assert!(logged.pack("", "").omissions[0].contains("Ammonia"));
}

#[test]
fn its_csv_has_the_records_figures_and_keeps_text_as_text() {
    let logged = LoggedTest::eventful();
    let csv = as_csv(&parts(logged.pack("", "")));
    let fingerprint = format!(
        "Fingerprint {}",
        logged
            .lab
            .latest_record(&logged.id)
            .unwrap()
            .id
            .fingerprint()
    );
    for line in [
        &fingerprint,
        "2026-12-31,0.09,0.038,'=Rerun",
        "Verified MDL,0.0373677",
    ] {
        assert!(
            csv.lines().any(|found| found.starts_with(line)),
            "{line} in {csv}"
        );
    }
}

#[test]
fn libreoffice_recalculates_its_workbook() {
    let mut logged = LoggedTest::eventful();
    let odd = logged.lab.start(
        case("ammonia.csv").with("analyte='[x]: a/b?* with a very long name indeed'"),
        "a case",
    );
    logged
        .lab
        .adopt(&odd, "2027-01-01", "QA", logged.today)
        .unwrap();
    // The parts are serialized, as they are on their way to the worker.
    let crossed = serde_json::to_string(&parts(logged.pack("", ""))).unwrap();
    let workbook =
        export::audit_workbook::write(serde_json::from_str(&crossed).unwrap(), logged.today)
            .unwrap();
    let (emptied, formulas) = without_results(&workbook, |xml| xml);
    assert!(formulas > 40, "{formulas}");
    let (folder, mut office) = office("xlsx");
    std::fs::write(folder.join("pack.xlsx"), emptied).unwrap();
    assert!(
        office
            .arg(folder.join("pack.xlsx"))
            .output()
            .unwrap()
            .status
            .success()
    );
    let sheets = Xlsx::new(Cursor::new(
        std::fs::read(folder.join("out/pack.xlsx")).unwrap(),
    ))
    .unwrap()
    .worksheets();
    let figure = |sheet: usize, label: &str| {
        let mut rows = sheets[sheet].1.rows();
        rows.find(|row| row[0] == label).unwrap()[1]
            .get_float()
            .unwrap()
    };
    assert_eq!(sheets.len(), 7);
    assert_digits(figure(2, "Verified MDL"), 0.037_367_8);
    assert_digits(figure(5, "MDL"), AMMONIA_MDL);
    std::fs::remove_dir_all(folder).unwrap();
}

#[test]
fn an_open_query_is_in_the_pack_until_it_is_confirmed() {
    let open = |logged: &LoggedTest| {
        let tables = logged.pack("", "").chapters.remove(0).tables;
        tables
            .into_iter()
            .find(|table| table.title == "Results still to check")
    };
    let mut logged = LoggedTest::a_year();
    logged.log(Kind::Spike, "2.1", 1);
    assert!(open(&logged).unwrap().rows[0][0].starts_with("Spike 9 (2.1) is far"));
    let query = logged.line().queries.remove(0).query;
    logged.lab.confirm(&logged.id, &query, "Read twice");
    assert_eq!(open(&logged), None);
}
