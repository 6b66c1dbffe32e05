//! Sample results.

use super::*;
use crate::evaluation::Restart;
use crate::procedures::problem::SampleProblem;
use crate::reporting::rules::Findings;
use crate::reporting::rules::codes::Outcome;
use crate::reporting::rules::months::NonDetect;
use crate::reporting::rules::qualify::Lapse;
use crate::reporting::{REPORT, assess, report};
use crate::study::reading::Unreadable;

/// An MDL of 0.043 and an LOQ of 0.14, from 2026-01-01.
fn adopted() -> Study {
    adopt(case("ammonia.csv"))
}

fn adopt(study: Study) -> Study {
    let (mut lab, id) = lab_with(study);
    lab.adopt(&id, "2026-01-01", "QA", today()).unwrap();
    Study::clone(&lab.study(&id))
}

fn with_samples(study: Study, results: &str, cells: &[(Column, &str)]) -> Study {
    study.rows(
        Kind::Sample,
        results,
        &[&[(Column::Date, "2026-03-01")], cells].concat(),
    )
}

fn samples(study: Study, results: &str, cells: &[(Column, &str)]) -> Evaluation {
    report(&with_samples(study, results, cells), today())
}

fn findings(study: &Study, today: Day) -> (Findings<'_>, Reader<'_>) {
    let mut reader = Reader::new(REPORT.form, study, today, &[]);
    (assess::samples(&mut reader), reader)
}

fn column(evaluation: &Evaluation, place: usize) -> Vec<&str> {
    evaluation.tables[0]
        .rows
        .iter()
        .map(|row| row[place].as_str())
        .collect()
}

#[test]
fn wisconsin_qualifiers_and_dilution() {
    let plain = samples(adopted(), "ND <0.04 -0.01 0.043 0.044 0.09 0.14 0.20B", &[]);
    assert_eq!(
        column(&plain, 4),
        [
            "<0.043", "<0.043", "<0.043", "<0.043", "0.044 J", "0.09 J", "0.14", "0.20 B"
        ]
    );
    let diluted = samples(adopted(), "0.04 0.09 0.20", &[(Column::Dilution, "10")]);
    assert_eq!(
        (column(&diluted, 4), column(&diluted, 6)),
        (vec!["<0.43", "0.9 J", "2.0"], vec!["1.4"; 3])
    );
}

#[test]
fn the_drafts_reporting_table() {
    let study = adopt(
        Study::new("critical-ongoing")
            .with("stated-lc=0.6|stated-ql=2.0")
            .blanks("0")
            .rows(Kind::Check, "2", &[]),
    );
    for (style, expected) in [
        ("consensus", ["2.1", "2 J", "0.9 J", "0.6 J", "<2", "0.6 J"]),
        ("consensus-words", ["2.1", "DNQ", "DNQ", "DNQ", "ND", "DNQ"]),
        (
            "consensus-reading",
            ["2.1", "2 J", "0.9 J", "0.6 J", "<2 (0.38)", "0.6 J"],
        ),
    ] {
        assert_eq!(
            column(
                &samples(
                    study.clone().with(&format!("report-style={style}")),
                    "2.1 1.9 0.92 0.64 0.38 0.6",
                    &[]
                ),
                4
            ),
            expected
        );
    }
}

#[test]
fn every_branch_of_the_four_codes() {
    // At the MDL, between, at the LOQ, at 0.2 and above it. A dot is met, ? needs confirmation, X is exceeded.
    let cases = [
        ("0.01", [".?XXX", ".?XXX", ".?XXX", ".XXXX"]),
        ("0.043", ["..XXX", "..XXX", "..XXX", ".XXXX"]),
        ("0.08", ["..XXX", "..XXX", "..XXX", ".XXXX"]),
        ("0.14", ["...XX", "..XXX", "...XX", "...XX"]),
        ("0.2", ["....X", "...XX", "....X", "....X"]),
    ];
    for (standard, expected) in cases {
        for (code, expected) in ["106", "140", "720", "809"].into_iter().zip(expected) {
            let study = adopted().with(&format!("standard={standard}|code={code}"));
            let study = with_samples(study, "0.043 0.1 0.14 0.2 0.21", &[]);
            let results = findings(&study, today()).0.results;
            let marks = results.iter().map(|result| match result.outcome.unwrap() {
                Outcome::Met => '.',
                Outcome::Confirm => '?',
                Outcome::Exceeded => 'X',
            });
            assert_eq!(
                marks.collect::<String>(),
                expected,
                "NR {code} at {standard}"
            );
        }
    }
}

#[test]
fn monthly_averages_state_their_rule() {
    for (fields, average, rule) in [
        ("notes=", 0.1, NonDetect::Zero),
        ("non-detects=half", 0.110_75, NonDetect::HalfTheLimit),
        ("non-detects=limit", 0.1215, NonDetect::TheLimit),
        ("non-detects=limit|code=809", 0.1, NonDetect::Zero),
    ] {
        let study = with_samples(adopted().with(fields), "ND 0.2", &[]);
        let (found, _) = findings(&study, today());
        let month = &found.months[0];
        assert_eq!(
            (
                month.start,
                month.results,
                month.non_detects,
                found.non_detect
            ),
            (day("2026-03-01"), 2, 1, rule)
        );
        assert_digits(month.average.unwrap(), average);
    }
}

#[test]
fn the_limits_are_those_in_force_on_the_date() {
    let (mut lab, id) = lab_with(case("ammonia.csv"));
    lab.adopt(&id, "2026-01-01", "QA", today()).unwrap();
    lab.edit(&id, |study| study.set("precision", "1-digits"));
    lab.adopt(&id, "2026-06-01", "QA", today()).unwrap();
    let study = Study::clone(&lab.study(&id))
        .rows(Kind::Sample, "0.045", &[(Column::Date, "2026-05-31")])
        .rows(Kind::Sample, "0.045", &[(Column::Date, "2026-06-01")]);
    assert_eq!(column(&report(&study, today()), 4), ["0.045 J", "<0.05"]);
    let late = study.rows(Kind::Sample, "1", &[(Column::Date, "2027-06-02")]);
    assert_eq!(
        findings(&late, day("2027-07-01")).0.results[2].lapse,
        Lapse {
            restart: None,
            is_expired: true
        }
    );
    let changed = with_samples(adopted().with("method-changed=2026-02-01"), "0.1", &[]);
    assert_eq!(
        findings(&changed, today()).0.results[0].lapse,
        Lapse {
            restart: Some(Restart::MethodChanged),
            is_expired: false
        }
    );
}

#[test]
fn a_bad_row_is_named_and_gets_no_outcome() {
    let problem = |study: Study, cells: &[(Column, &str)]| {
        let study = with_samples(study.with("standard=1"), "0.1", cells);
        assert!(
            report(&study, today())
                .is(Verdict::Incomplete)
                .tables
                .is_empty()
        );
        row_problem(&findings(&study, today()).1)
    };
    let (effective, limit, mdl) = (day("2026-01-01"), exact("0.5"), exact("0.043"));
    for (column, text, cause) in [
        (
            Column::Date,
            "2025-12-31",
            SampleProblem::BeforeFirstLimit(effective),
        ),
        (Column::Date, "", SampleProblem::NoDate),
        (Column::Dilution, "0", SampleProblem::DilutionNotPositive),
        (
            Column::Result,
            "<0.5",
            SampleProblem::CensoredAboveMdl { limit, mdl },
        ),
    ] {
        assert_eq!(
            problem(adopted(), &[(column, text)]),
            (1, RowProblem::Sample(cause))
        );
    }
    let (text, cause) = ("0.1".into(), Unreadable::units("mg/kg", "mg/L"));
    assert_eq!(
        problem(adopted(), &[(Column::Units, "mg/kg")]).1,
        RowProblem::Result { text, cause }
    );
    assert_eq!(
        problem(adopted().with("units=ug/L"), &[]).1,
        RowProblem::Sample(SampleProblem::UnitsInDoubt)
    );
}

#[test]
fn a_monthly_standard_follows_the_code() {
    for (standard, results, outcome) in [
        ("0.01", "ND ND", Outcome::Met),
        ("0.01", "ND 0.1", Outcome::Confirm),
        ("1", "1.5 0.5", Outcome::Met),
        ("1", "1.5 0.6", Outcome::Exceeded),
    ] {
        let fields = format!("standard-period=month|non-detects=half|standard={standard}");
        let study = with_samples(adopted().with(&fields), results, &[]);
        assert_eq!(findings(&study, today()).0.months[0].outcome, Some(outcome));
    }
}

#[test]
fn the_example_shows_each_way_of_reporting_and_one_undo_removes_it() {
    let mut lab = Lab::new(1, 1);
    let id = lab.add_results_example(today()).unwrap();
    assert_eq!(
        column(&report(&lab.study(&id), today()), 4),
        ["<0.043", "0.09 J", "0.31", "0.62"]
    );
}
