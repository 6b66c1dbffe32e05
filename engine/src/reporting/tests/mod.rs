//! Sample results.

mod cases;
mod counting;
mod flows;
mod grid;
mod kinds;
mod months;
mod notes;
mod over_range;
mod permit_table;
mod permits;
mod reasons;
mod removal;
mod renamed_points;
mod second_results;
mod sheet;
mod sources;

use crate::catalogue::{self, LimitSource};
use crate::evaluation::Restart;
use crate::procedures::problem::SampleProblem;
use crate::reporting::findings::Findings;
use crate::reporting::rules::qualify::SampleNote;
use crate::reporting::{Compliance, FigureId, Month, MonthFigure, REPORT, assess, months, report};
use crate::study::Measurement;
use crate::study::reading::Unreadable;
use crate::test_support::samples::*;
use crate::test_support::*;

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

/// Makes the catalogue's test of this name, as set-up does.
fn usual(name: &str) -> Study {
    Study::for_test(name, catalogue::named(name).unwrap().source)
}

/// Each of `samples` is a day of 2026, a result, and then the texts of `columns`. A dash is empty.
fn listed(mut study: Study, columns: &[Column], samples: &str) -> Study {
    for sample in samples.split(", ") {
        let mut words = sample.split(' ');
        let date = format!("2026-{}", words.next().unwrap());
        let mut row = Measurement::new(Kind::Sample).with(Column::Collected, &date);
        for (column, text) in [Column::Result].iter().chain(columns).zip(words) {
            row.set(*column, if text == "-" { "" } else { text });
        }
        study.push(row);
    }
    study
}

fn only_month(study: Study, permit: &str, samples: &str) -> Month {
    let mut study = listed(study, &[Column::Flow, Column::Dilution], samples);
    study.set("Permit from the start", permit);
    let [month] = months(&study, today()).try_into().unwrap();
    month
}

/// Each of `samples` is a day of 2026, a result, a point and any flow.
fn at_points(test: &str, effluents_permit: &str, samples: &str) -> Study {
    let mut study = listed(usual(test), &[Column::Point, Column::Flow], samples);
    study.id = test.to_lowercase();
    study.set("Permit from the start at Effluent", effluents_permit);
    study
}

fn month_at(study: &Study, point: &str) -> Month {
    let mut all = months(study, today()).into_iter();
    all.find(|month| month.point == point).unwrap()
}

fn figure(month: &Month, key: &str) -> MonthFigure {
    let mut all = month.figures().into_iter();
    all.find(|figure| figure.key == key).unwrap()
}

fn findings(study: &Study, today: Day) -> (Findings<'_>, StudyReader<'_>) {
    let mut reader = StudyReader::new(REPORT.form, study, today, &[]);
    (assess::study(&mut reader), reader)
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
        Study::new(ProcedureId::CriticalOngoing)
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
            let rows = findings(&study, today()).0.rows;
            let marks = rows
                .iter()
                .map(|row| match row.assessed.unwrap().outcome().unwrap() {
                    Compliance::Met => '.',
                    Compliance::Confirm => '?',
                    Compliance::Exceeded => 'X',
                });
            assert_eq!(
                marks.collect::<String>(),
                expected,
                "NR {code} at {standard}"
            );
        }
    }
}

fn notes(study: &Study, today: Day) -> Vec<Vec<SampleNote>> {
    findings(study, today)
        .0
        .rows
        .into_iter()
        .map(|row| row.notes)
        .collect()
}

#[test]
fn the_first_releases_settings_still_hold() {
    for (fields, average) in [
        ("notes=", 0.1),
        ("non-detects=half", 0.110_75),
        ("non-detects=limit", 0.1215),
        ("non-detects=limit|code=809", 0.1),
    ] {
        let study = with_samples(adopted().with(fields), "ND 0.2", &[]);
        assert_digits(
            months(&study, today())[0].value("monthly-average").unwrap(),
            average,
        );
    }
}

#[test]
fn a_high_blank_of_its_day_or_batch_is_noted() {
    let noted = |blank: &str, cells: &[(Column, &str)], result| {
        let study = with_samples(
            adopted().rows(Kind::Blank, blank, cells),
            result,
            &[(Column::Batch, "B7")],
        );
        notes(&study, today()) == [[SampleNote::HighBlank(exact(blank))]]
    };
    let (same_day, next_day) = ((Column::Date, "2026-03-01"), (Column::Date, "2026-03-02"));
    assert!(noted("0.05", &[same_day], "0.50") && noted("0.05", &[same_day], "ND"));
    assert!(noted("0.05", &[next_day, (Column::Batch, "b7")], "0.2"));
    assert!(!noted("0.05", &[same_day], "0.51"), "under a tenth of it");
    assert!(!noted("0.043", &[same_day], "0.2"));
    assert!(!noted("0.05", &[next_day], "0.2"));
    assert!(!noted(
        "0.05",
        &[(Column::Date, "2026-08-01"), (Column::Batch, "B7")],
        "0.2"
    ));
}

#[test]
fn collection_decides_the_month_and_analysis_the_limits() {
    let cells = |collected| [(Column::Collected, collected), (Column::Date, "2026-01-02")];
    let study = adopted().rows(Kind::Sample, "0.2", &cells("2025-12-31"));
    assert_eq!(averages(&study, today()), ["2025-12 : 0.2"]);
    let alone = adopted().rows(Kind::Sample, "0.2", &[(Column::Collected, "2026-01-02")]);
    assert_eq!(column(&report(&alone, today()), 1), ["2026-01-02"]);
    report(
        &adopted().rows(Kind::Sample, "0.2", &cells("2026-01-03")),
        today(),
    )
    .is(Verdict::Incomplete);
}

#[test]
fn a_result_that_includes_its_dilution_is_not_multiplied_again() {
    let report = samples(adopted(), "1.0", &[(Column::Dilution, "3 included")]);
    assert_eq!(
        report.tables[0].rows[0][2..7],
        ["0.3333333333", "3", "1.0", "0.129", "0.42"]
    );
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
    assert_eq!(notes(&late, day("2027-07-01"))[2], [SampleNote::Expired]);
    let changed = with_samples(adopted().with("method-changed=2026-02-01"), "0.1", &[]);
    assert_eq!(
        notes(&changed, today()),
        [[SampleNote::Restart(Restart::MethodChanged)]]
    );
}

#[test]
fn a_bad_row_is_named_and_gets_no_outcome() {
    let problem = |study: Study, cells: &[(Column, &str)]| {
        let study = with_samples(study.with("standard=1"), "0.1", cells);
        let report = report(&study, today()).is(Verdict::Incomplete);
        assert_eq!([column(&report, 4), column(&report, 8)], [[""]; 2]);
        assert!(
            months(&study, today())
                .iter()
                .all(|month| month.value("monthly-average").is_none())
        );
        row_problem(&findings(&study, today()).1)
    };
    let (limit, mdl) = (exact("0.5"), exact("0.043"));
    for (column, text, cause) in [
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
        ("0.01", "ND ND", Compliance::Met),
        ("0.01", "ND 0.1", Compliance::Confirm),
        ("1", "1.5 0.5", Compliance::Met),
        ("1", "1.5 0.6", Compliance::Exceeded),
    ] {
        let fields = format!("standard-period=month|non-detects=half|standard={standard}");
        let study = with_samples(adopted().with(&fields), results, &[]);
        assert_eq!(
            months(&study, today())[0]
                .figure(FigureId::MonthlyAverage)
                .unwrap()
                .unwrap()
                .outcome(),
            Some(outcome)
        );
    }
}

#[test]
fn the_example_shows_each_way_of_reporting() {
    let mut lab = Lab::new(1, 1);
    let id = lab.add_results_example(today()).unwrap();
    assert_eq!(
        column(&report(&lab.study(&id), today()), 4),
        ["<0.043", "0.09 J", "0.31", "0.62"]
    );
}
