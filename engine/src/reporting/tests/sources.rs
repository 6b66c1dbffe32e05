//! Results under each source of limits: fixed, a result's own, none, and an MDL that is still to come.

use std::sync::Arc;

use super::*;
use crate::evaluation::Standing;
use crate::lab::events::ChangeMeaning;
use crate::reporting::sheet::MonthSheet;

const OWN: [Column; 4] = [Column::Mdl, Column::Loq, Column::Dilution, Column::Units];

fn written(study: &Study) -> Vec<String> {
    let report = report(study, today()).is(Verdict::Reportable);
    column(&report, 4).into_iter().map(Into::into).collect()
}

#[test]
fn a_fixed_limit_has_no_estimates_and_holds_from_the_start() {
    let long_ago = [(Column::Date, "1999-05-01")];
    let study = usual("TSS").rows(Kind::Sample, "1.4 ND <2 <1 <RL 2.0 5.5", &long_ago);
    assert_eq!(
        written(&study),
        ["<2", "<2", "<2", "<2", "<2", "2.0", "5.5"]
    );
    assert_eq!(notes(&study, today()).concat(), []);
    let diluted = listed(
        usual("BOD"),
        &[Column::Dilution],
        "03-02 1.4 3, 03-03 <2 3, 03-04 5 3",
    );
    assert_eq!(written(&diluted), ["<6", "<6", "15"]);
}

#[test]
fn less_than_4_is_a_non_detect_at_4_with_a_note() {
    for text in ["<4", "ND(4)"] {
        let report = samples(usual("BOD"), text, &[]).is(Verdict::Reportable);
        assert_eq!(
            [column(&report, 4), column(&report, 9)],
            [
                ["<4"],
                [
                    "The result is a non-detect at 4, which is above the reporting limit of 2. Report it as it is."
                ]
            ]
        );
    }
    let month = |permit, samples| only_month(usual("BOD"), permit, samples);
    // (4 ÷ 2 + 2 ÷ 2 + 6) ÷ 3
    let halves = month("non-detects half", "03-02 <4, 03-03 <2, 03-04 6");
    assert_digits(halves.value("monthly-average").unwrap(), 3.0);
    let said = |result| month("daily-maximum 30", result).said("daily-maximum");
    assert_eq!(said("03-02 <4"), "<4 (counted as 0) complies");
    assert_eq!(said("03-02 <40"), "<40 (counted as 0) confirm");
}

#[test]
fn a_new_reporting_limit_leaves_earlier_months_alone() {
    let mut study = listed(usual("TSS"), &[], "03-31 3.0, 04-01 3.0");
    let march = months(&study, today()).remove(0);
    study
        .set_source(Some(day("2026-04-01")), LimitSource::Fixed, "4")
        .unwrap();
    assert_eq!(written(&study), ["3.0", "<4"]);
    assert_eq!(months(&study, today())[0], march);
}

#[test]
fn a_blank_above_the_reporting_limit_is_noted() {
    let blank = |value| usual("TSS").rows(Kind::Blank, value, &[(Column::Date, "2026-03-01")]);
    let noted = |value| notes(&with_samples(blank(value), "5.5", &[]), today()).concat();
    assert_eq!(
        noted("2.4"),
        [SampleNote::BlankAboveReportingLimit(exact("2.4"))]
    );
    assert_eq!(noted("2"), []);
}

#[test]
fn a_result_is_written_against_its_own_limits_whatever_its_tests_are() {
    let own = [(Column::Mdl, "0.030"), (Column::Loq, "0.10")];
    let no_mdl_yet = usual("Ammonia");
    for test in [
        adopted(),
        no_mdl_yet,
        usual("BOD"),
        usual("Copper"),
        usual("DO"),
    ] {
        let mut study = with_samples(test, "ND 0.035 0.071 0.12", &own);
        let second = study.of_kind(Kind::Sample).count() - 3;
        study = study.cell(Kind::Sample, second, Column::Result, "0.035 J");
        assert_eq!(written(&study), ["<0.030", "0.035 J", "0.071 J", "0.12"]);
        // (0 + 0.035 + 0.071 + 0.12) ÷ 4
        assert_digits(
            months(&study, today())[0].value("monthly-average").unwrap(),
            0.0565,
        );
    }
}

#[test]
fn own_limits_include_the_dilution_and_take_none_of_our_notes() {
    let lapsed = adopted().with("method-changed=2026-02-01").rows(
        Kind::Blank,
        "9",
        &[(Column::Date, "2027-06-02")],
    );
    for dilution in ["10", "0.1", "10 included", "1:10"] {
        let cells = [
            (Column::Date, "2027-06-02"),
            (Column::Mdl, "0.3"),
            (Column::Loq, "1.0"),
            (Column::Dilution, dilution),
        ];
        let study = lapsed.clone().rows(Kind::Sample, "0.5", &cells);
        let report = report(&study, day("2027-07-01")).is(Verdict::Reportable);
        assert_eq!(
            report.tables[0].rows[0][2..7],
            ["0.5", dilution, "0.5 J", "0.3", "1.0"]
        );
        assert_eq!(column(&report, 9), [""]);
    }
}

#[test]
fn dilution_is_no_excuse_for_another_lab_either() {
    let outcome = |row| {
        let study = listed(usual("Copper").with("standard=5"), &OWN, row);
        findings(&study, today()).0.rows[0]
            .assessed
            .unwrap()
            .outcome()
    };
    assert_eq!(outcome("03-02 ND 20 50 100"), Some(Compliance::Confirm));
    assert_eq!(outcome("03-02 ND 2 5 10"), Some(Compliance::Met));
}

#[test]
fn one_limit_or_two_equal_ones_or_none() {
    for (row, expected) in [
        ("2.4 2.5 2.5", "<2.5"),
        ("2.5 2.5 2.5", "2.5"),
        ("<2.5 2.5 2.5", "<2.5"),
        ("0.03 0.03", "<0.03"),
        ("0.04 0.03", "0.04"),
        ("0.04J 0.03", "0.04 J"),
        ("ND - 0.10", "<0.10"),
        ("0 - 0.10", "<0.10"),
        ("0.04 - 0.10", "0.04 J"),
        ("0.10 - 0.10", "0.10"),
        ("<0.10 0.03 0.10", "<0.10"),
        ("<RL 0.03 0.10", "<0.10"),
        ("<0.01 0.03 0.10", "<0.03"),
        ("<0.5", "<0.5"),
        ("0.7", "0.7"),
        ("0.7J", "0.7 J"),
    ] {
        let study = listed(usual("Copper"), &OWN, &format!("03-02 {row}"));
        assert_eq!(written(&study), [expected], "{row}");
    }
    let alone = only_month(usual("Copper"), "non-detects half", "03-02 <5, 03-03 7.5");
    assert_digits(alone.value("monthly-average").unwrap(), 5.0);
    assert_eq!(alone.remarks(), [""; 0]);
}

#[test]
fn a_bad_limit_is_named_at_its_cell() {
    for (row, column, words) in [
        (
            "0.2 0.3 0.1",
            Column::Mdl,
            "The MDL (0.3) is above the LOQ (0.1).",
        ),
        ("0.2 abc 0.1", Column::Mdl, "The MDL “abc” is not a number."),
        ("0.2 0.03 ND", Column::Loq, "The LOQ “ND” is not a number."),
        (
            "0.2 0 0.1",
            Column::Mdl,
            "The MDL must be greater than zero.",
        ),
        (
            "0.2 0.03 -1",
            Column::Loq,
            "The LOQ must be greater than zero.",
        ),
        (
            "0.2 3mg/kg",
            Column::Mdl,
            "The MDL “3mg/kg” is in mg/kg, but",
        ),
        (
            "0.2 0.03 0.1 - mg/kg",
            Column::Units,
            "“0.2” is in mg/kg, but",
        ),
        ("ND", Column::Mdl, "A non-detect needs the other lab's MDL."),
        (
            "<LOQ 0.03",
            Column::Result,
            "“<LOQ” does not say what number",
        ),
        ("<0", Column::Result, "“<0” does not say what number"),
    ] {
        let test = Study::for_test("Ammonia", LimitSource::OtherLab);
        let study = listed(test, &OWN, &format!("03-02 {row}"));
        let report = report(&study, today()).is(Verdict::Incomplete);
        assert_eq!(
            report.guidance.cells_at_fault[0].column, column as usize,
            "{row}"
        );
        assert!(
            report.rows[0].note.starts_with(words),
            "{}",
            report.rows[0].note
        );
        assert_eq!(averages(&study, today()), ["2026-03 : Withheld"]);
        // Every cell comes back from the lab file and the study's CSV.
        study.run();
    }
}

#[test]
fn own_limits_follow_their_rows_units() {
    let rows = "03-02 35 30 100 - ug/L, 03-03 ND 30ug/L 0.10";
    let study = listed(adopted(), &OWN, rows);
    assert_eq!(written(&study), ["0.035 J", "<0.030"]);
    assert_eq!(
        report(&study, today()).tables[0].rows[0][13..],
        ["30 ug/L", "100 ug/L"]
    );

    let (mut lab, id) = lab_with(case("ammonia.csv"));
    lab.adopt(&id, "2026-01-01", "QA", today()).unwrap();
    lab.edit(&id, |study| {
        *study = listed(study.clone(), &OWN, "03-02 0.035 0.030 0.10");
    });
    lab.edit(&id, |study| study.set("units", "ug/L"));
    let change = lab.held_change().unwrap().change;
    let meaning = ChangeMeaning::From {
        day: "2026-09-01",
        retires: false,
    };
    lab.explain(&id, &change, meaning, today()).unwrap();
    let report = report(&lab.study(&id), today());
    assert_eq!(
        report.tables[0].rows[0][4..8],
        ["35 J", "30", "100", "ug/L"]
    );
}

#[test]
fn a_test_with_no_limits_reports_each_result_as_it_is() {
    for (test, results) in [
        ("pH", "7.02 0.5 12"),
        ("E. coli", "<1 0 12 >2419.6 ND"),
        ("Temperature", "-1.5 0 21.0"),
    ] {
        let report = samples(usual(test), results, &[]).is(Verdict::Reportable);
        assert_eq!(column(&report, 4).join(" "), results);
        assert!(report.checks.is_empty() && report.guidance.queries.is_empty());
        assert_eq!(
            [5, 6, 9].map(|place| column(&report, place).concat()),
            [""; 3]
        );
    }
    let diluted = samples(
        usual("E. coli"),
        "<1 12 >2419.6",
        &[(Column::Dilution, "10")],
    );
    assert_eq!(column(&diluted, 4), ["<10", "120", ">24196"]);
}

#[test]
fn a_missing_limit_is_said_once_with_its_cure() {
    let unfinished = Study::for_test("Hardness index", LimitSource::Fixed);
    let late = adopted().with("analyte=Ammonia");
    for (test, sentence, cure) in [
        (
            usual("Ammonia"),
            "Ammonia has no MDL yet, so 16 results are on hold.",
            "Enter or work out the MDL",
        ),
        (
            unfinished,
            "Hardness index has no reporting limit yet, so 16 results",
            "Enter a reporting limit",
        ),
        (
            late,
            "Ammonia has no MDL before January 1, 2026, so 16 results",
            "Enter the earlier MDL",
        ),
    ] {
        let study = test.rows(
            Kind::Sample,
            &"0.2 ".repeat(16),
            &[(Column::Date, "2025-12-02")],
        );
        let report = report(&study, today()).is(Verdict::Incomplete);
        let [only] = &report.findings[..] else {
            panic!("{:?}", report.findings)
        };
        assert!(only.starts_with(sentence), "{only}");
        assert_eq!(report.guidance.missing_limit, Some(cure));
        assert_eq!(report.rows.last().unwrap().standing, Standing::OnHold);
        assert_eq!(column(&report, 4).concat(), "");
        assert_eq!(averages(&study, today()), ["2025-12 : Withheld"]);
        let sheet = MonthSheet::of(&[Arc::new(study)], day("2025-12-01"), today());
        assert_eq!(sheet.tables[1].rows, [[only.clone()]]);
    }
    let empty = |name| {
        report(&usual(name), today())
            .guidance
            .missing_limit
            .is_some()
    };
    assert_eq!(["Ammonia", "BOD", "pH"].map(empty), [true, false, false]);
}

#[test]
fn tests_of_every_source_are_reported_with_no_adoption() {
    let mut lab = Lab::new(1, 1);
    for (name, sample) in [
        ("BOD", "03-02 >38"),
        ("pH", "03-02 7.02"),
        ("Copper", "03-02 <5"),
    ] {
        lab.start(listed(usual(name), &[], sample), "set-up");
    }
    lab.start(usual("TSS"), "set-up");
    let studies: Vec<_> = lab.studies().cloned().collect();
    let sheet = MonthSheet::of(&studies, day("2026-03-01"), today());
    assert_eq!(sheet.tables[3].rows, [["2026-03-02", ">38", "7.02", "<5"]]);
    assert_eq!(
        sheet.tables[1].rows.last().unwrap(),
        &["No samples have been entered for TSS."]
    );
}
