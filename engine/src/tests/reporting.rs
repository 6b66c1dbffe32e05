//! Sample results.

use super::*;
use crate::reporting::report;

/// An MDL of 0.043 and an LOQ of 0.14, from 2026-01-01.
fn adopted() -> Study {
    adopt(case("ammonia.csv"))
}

fn adopt(study: Study) -> Study {
    let (mut lab, id) = lab_with(study);
    lab.adopt(&id, "2026-01-01", "QA", today()).unwrap();
    Study::clone(&lab.study(&id))
}

fn samples(study: Study, results: &str, cells: &[(Column, &str)]) -> Evaluation {
    report(
        &study.rows(
            Kind::Sample,
            results,
            &[&[(Column::Date, "2026-03-01")], cells].concat(),
        ),
        today(),
    )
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
            let found = samples(
                adopted().with(&format!("standard={standard}|code={code}")),
                "0.043 0.1 0.14 0.2 0.21",
                &[],
            );
            let mark = |word: &str| {
                if word.starts_with("Needs") {
                    '?'
                } else if word.starts_with("Not") || word == "Complies" {
                    '.'
                } else {
                    'X'
                }
            };
            assert_eq!(
                column(&found, 8).into_iter().map(mark).collect::<String>(),
                expected,
                "NR {code} at {standard}"
            );
        }
    }
}

#[test]
fn monthly_averages_state_their_rule() {
    for (fields, average, rule) in [
        ("notes=", "0.1000", "zero"),
        ("non-detects=half", "0.1108", "half the limit"),
        ("non-detects=limit", "0.1215", "the limit"),
        ("non-detects=limit|code=809", "0.1000", "zero"),
    ] {
        let months = samples(adopted().with(fields), "ND 0.2", &[])
            .tables
            .remove(1);
        assert_eq!(months.rows[0][..4], ["2026-03", "2", "1", average]);
        assert!(months.title.contains(rule));
    }
}

#[test]
fn the_limits_are_those_in_force_on_the_date() {
    let (mut lab, id) = lab_with(adopted().with("precision=1-digits"));
    lab.adopt(&id, "2026-06-01", "QA", today()).unwrap();
    let study = Study::clone(&lab.study(&id))
        .rows(Kind::Sample, "0.045", &[(Column::Date, "2026-05-31")])
        .rows(Kind::Sample, "0.045", &[(Column::Date, "2026-06-01")]);
    assert_eq!(column(&report(&study, today()), 4), ["0.045 J", "<0.05"]);
    report(
        &study.rows(Kind::Sample, "1", &[(Column::Date, "2027-06-02")]),
        day("2027-07-01"),
    )
    .says("had expired");
}

#[test]
fn a_bad_row_is_named_and_gets_no_outcome() {
    let bad = [
        (Column::Date, "2025-12-31", "before the first adopted"),
        (Column::Date, "", "Enter its date"),
        (Column::Units, "ug/L", "is in ug/L"),
        (Column::Dilution, "0", "greater than zero"),
        (Column::Result, "<0.5", "does not show"),
    ];
    for (column, text, words) in bad {
        assert!(
            samples(adopted().with("standard=1"), "0.1", &[(column, text)])
                .is(Verdict::Incomplete)
                .says("Sample 1")
                .says(words)
                .tables
                .is_empty()
        );
    }
    samples(adopted().with("units=ug/L"), "0.1", &[]).says("is in mg/L");
}

#[test]
fn a_monthly_standard_follows_the_code() {
    let month = |fields: &str, results| {
        samples(
            adopted().with(&format!("standard-period=month|non-detects=half|{fields}")),
            results,
            &[],
        )
        .tables[1]
            .rows[0][4]
            .clone()
    };
    assert_eq!(
        [
            month("standard=0.01", "ND ND"),
            month("standard=0.01", "ND 0.1")
        ],
        ["Complies", "Needs confirmation"]
    );
    assert_eq!(
        [
            month("standard=1", "1.5 0.5"),
            month("standard=1", "1.5 0.6")
        ],
        ["Complies", "Exceeded"]
    );
    samples(adopted().with("method-changed=2026-02-01"), "0.1", &[]).says("the method had changed");
}

#[test]
fn the_example_shows_each_way_of_reporting_and_one_undo_removes_it() {
    let mut lab = Lab::new(1, 1);
    let id = lab.add_results_example(today()).unwrap();
    assert_eq!(
        column(&report(&lab.study(&id), today()), 4),
        ["<0.043", "0.09 J", "0.31", "0.62"]
    );
    lab.undo(&id);
    assert_eq!(lab.studies().len(), 0);
}
