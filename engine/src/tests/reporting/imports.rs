//! Sample results from a file, against an MDL of 0.043 and a monthly limit of 0.5.

use std::sync::Arc;

use super::cases::december;
use super::*;
use crate::import::absorb::Absorber;
use crate::import::file::File;
use crate::import::preview::{Need, Request};

/// The keys of the questions that block it, and each test's study afterwards.
fn landed(bytes: &[u8], answers: &[(&str, &str)], tests: &[Study]) -> (Vec<String>, Vec<Study>) {
    let request = Request {
        samples: true,
        answers: answers
            .iter()
            .map(|&(key, value)| (key.into(), value.into()))
            .collect(),
        ..Request::new(december())
    };
    let (preview, incoming) = File::read("samples.csv", bytes, &|_| {})
        .unwrap()
        .preview(&request)
        .unwrap();
    let blocking = preview
        .questions
        .iter()
        .filter(|question| question.need == Need::Answer);
    let lab: Vec<_> = tests.iter().cloned().map(Arc::new).collect();
    let mut absorber = Absorber::new(&lab, &tests[0].id, december());
    (
        blocking
            .map(|question| question.key.split('@').next().unwrap().into())
            .collect(),
        incoming
            .iter()
            .map(|incoming| absorber.land(incoming).study)
            .collect(),
    )
}

fn ammonia() -> Study {
    adopted().with("analyte=Ammonia|standard=0.5|standard-period=month")
}

#[track_caller]
fn clean(bytes: &[u8]) -> Study {
    let (asked, mut studies) = landed(bytes, &[], &[ammonia()]);
    assert_eq!((asked, studies.len()), (vec![], 1));
    studies.remove(0)
}

fn file(case: &str) -> Vec<u8> {
    fixture(&format!("cases/results/{case}.csv"))
}

#[test]
fn each_case_gives_its_average() {
    for (case, expected) in [
        (
            "analysis-date-beats-collection-date",
            &[
                "2026-11 Outfall 1: 0.60 exceeded",
                "2026-12 Outfall 1: <0.043 (counted as 0) complies",
            ][..],
        ),
        ("nd-row-dropped", &["2026-11 Outfall 1: 0.40 complies"]),
        (
            "qc-rows-without-type-column",
            &["2026-11 Outfall 1: 0.30 complies"],
        ),
        (
            "two-sites-one-average",
            &["2026-11 Influent: 26", "2026-11 Effluent: 0.25"],
        ),
    ] {
        assert_eq!(
            averages(&clean(&file(case)), december()),
            expected,
            "{case}"
        );
    }
    assert_eq!(
        column(&report(&clean(&file("bql-with-value")), december()), 4),
        ["0.09 J", "<0.043", "", "", ""]
    );
}

#[test]
fn a_dilution_column_asks_whether_it_is_included() {
    let bytes = file("dilution-already-applied");
    assert_eq!(landed(&bytes, &[], &[ammonia()]).0, ["dilution"]);
    for (answer, reported) in [("included", "0.45 J"), ("readings", "2.25")] {
        let (_, studies) = landed(&bytes, &[("dilution", answer)], &[ammonia()]);
        assert_eq!(column(&report(&studies[0], december()), 4), [reported]);
    }
}

#[test]
fn the_fixed_headings_are_understood_and_a_second_import_adds_nothing() {
    let bytes = b"Sampling point,Collected,Flow,Result\nWeir,11/16/2026,1.2,0.30\nWeir,11/23/2026,1.0,0.30\nIntake,11/23/2026,1.1,0.30";
    let study = clean(bytes);
    assert_eq!(
        averages(&study, december()),
        ["2026-11 Weir: 0.30", "2026-11 Intake: 0.30"]
    );
    assert_digits(
        months(&study, december())[0].value("monthly-load").unwrap(),
        2.7522,
    );
    assert_eq!(landed(bytes, &[], std::slice::from_ref(&study)).1, [study]);
}

#[test]
fn points_are_found_in_ids_and_types_or_asked_about() {
    for (rows, expected) in [
        (
            "INF-1116,,11/16/2026,24\nEFF-1116,,11/16/2026,0.30",
            &["2026-11 INF: 24", "2026-11 EFF: 0.30"][..],
        ),
        (
            "2611001,Influent,11/16/2026,24\n2611002,Effluent,11/16/2026,0.30",
            &["2026-11 Influent: 24", "2026-11 Effluent: 0.30"],
        ),
        (
            "Effluent,,11/16/2026,0.30\nOutfall 2,,11/16/2026,0.90",
            &["2026-11 Effluent: 0.30", "2026-11 Outfall 2: 0.90"],
        ),
        (
            "2611001,Grab,11/16/2026,0.20\n2611002,Grab,11/17/2026,0.40",
            &["2026-11 : 0.30 complies"],
        ),
    ] {
        assert_eq!(
            averages(
                &clean(format!("Sample ID,Type,Date,Result\n{rows}").as_bytes()),
                december()
            ),
            expected,
            "{rows}"
        );
    }
    let unknown = b"Sample ID,Date,Result\n2611001,11/16/2026,24\n2611002,11/16/2026,0.30";
    assert_eq!(landed(unknown, &[], &[ammonia()]).0, ["point"]);
}

#[test]
fn a_flow_in_other_units_is_never_taken_for_mgd() {
    for heading in ["Flow (gpd)", "Flow m3/d", "Flow (L/s)"] {
        let study = clean(
            format!("Date,{heading},Result\n11/16/2026,1200,0.30\n11/17/2026,1100,0.30").as_bytes(),
        );
        assert_eq!(
            notes(&study, december()),
            [[Note::FlowUnreadable]; 2],
            "{heading}"
        );
    }
}

#[test]
fn a_plants_own_sheet_fills_every_test_at_every_point() {
    let tss = Study {
        id: "tss".into(),
        ..ammonia().with("analyte=TSS|standard=")
    };
    let bytes = b"Date,Influent flow (MGD),Effluent flow (MGD),Influent TSS,Effluent TSS,Effluent Ammonia\n\
        11/16/2026,1.3,1.2,210,4.0,0.30\n11/17/2026,1.1,1.0,190,6.0,0.20\n11/18/2026,1.2,1.1,200,5.0,0.25";
    let (asked, studies) = landed(bytes, &[], &[ammonia(), tss]);
    assert_eq!(asked, [""; 0]);
    assert_eq!(
        averages(&studies[0], december()),
        ["2026-11 Influent: 200", "2026-11 Effluent: 5.0"]
    );
    assert_eq!(
        averages(&studies[1], december()),
        ["2026-11 Effluent: 0.25 complies"]
    );
    // (4.0 × 1.2 + 6.0 × 1.0 + 5.0 × 1.1) × 8.34 ÷ 3
    assert_digits(
        months(&studies[0], december())[1]
            .value("monthly-load")
            .unwrap(),
        45.314,
    );
}
