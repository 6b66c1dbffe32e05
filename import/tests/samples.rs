//! Sample results from a file, against an MDL of 0.043 and a monthly limit of 0.5.

use mdl_engine::study::Measurement;
use std::sync::Arc;

use super::*;
use crate::support::samples::*;
use mdl_engine::reporting::{months, report};
use mdl_import::merger::{ImportMerger, MergeAnswers, MergeContext};
use mdl_import::question::PointSource;

/// The topics of the questions that block it, and each test's study afterwards.
fn landed(bytes: &[u8], answers: &[(&str, Answer)], tests: &[Study]) -> (Vec<String>, Vec<Study>) {
    let mut request = Request {
        expected: Some(Kind::Sample),
        analytes: tests.iter().map(|test| test.name().into()).collect(),
        ..Request::new(december())
    };
    for (topic, answer) in answers {
        let step = previewed("", bytes, &request).answer(topic, answer.clone());
        request.steps.push(step);
    }
    let Previewed {
        preview, incoming, ..
    } = previewed("", bytes, &request);
    let blocking = preview
        .questions
        .iter()
        .filter(|question| question.need == Need::Answer);
    let lab: Vec<_> = tests.iter().cloned().map(Arc::new).collect();
    let empty_lab = Lab::new(1, 1);
    let context = MergeContext {
        lab: &lab,
        record: empty_lab.record(),
        open: &tests[0].id,
        is_pasted: false,
        layouts: &request.layouts,
        answers: &MergeAnswers::default(),
        today: december(),
    };
    let mut merger = ImportMerger::new(context, preview.layouts.clone());
    for table in &incoming {
        merger.add(table);
    }
    let changes = merger.finish().changes;
    (
        blocking.map(topic).collect(),
        changes.into_iter().map(|change| change.study).collect(),
    )
}

const FLOW_UNREADABLE: &str = "0.30 · The day's flow cannot be read as MGD, so there is no load.";

fn notes(study: &Study) -> Vec<String> {
    let rows = report(study, december()).rows;
    let samples = study.of_kind(Kind::Sample);
    samples
        .map(|(index, _)| rows[index].note.to_string())
        .collect()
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
    assert_eq!(landed(&bytes, &[], &[ammonia()]).0, ["Dilution"]);
    for (answer, reported) in [(Answer::Included, "0.45 J"), (Answer::Multiply, "2.25")] {
        let (_, studies) = landed(&bytes, &[("Dilution", answer)], &[ammonia()]);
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
    assert_eq!(landed(unknown, &[], &[ammonia()]).0, ["Points"]);
}

#[test]
fn a_flow_in_other_units_is_never_taken_for_mgd() {
    // A US gallon is 3.785411784 liters (NIST Handbook 44, Appendix C).
    for (heading, mgd) in [
        ("Flow (gpd)", "0.0012"),
        ("Flow, gpm", "1.728"),
        ("Flow m3/d", "0.3170065"),
        ("Flow (L/s)", "27.38936"),
        ("Flow (cfs)", "775.5803"),
    ] {
        let study = clean(format!("Date,\"{heading}\",Result\n11/16/2026,1200,0.30").as_bytes());
        assert_eq!(
            study.measurements.last().unwrap().get(Column::Flow),
            mgd,
            "{heading}"
        );
    }
    for heading in ["Flow (x1000)", "Flow (1000 gal)"] {
        let study = clean(
            format!("Date,{heading},Result\n11/16/2026,1200,0.30\n11/17/2026,1100,0.30").as_bytes(),
        );
        assert_eq!(notes(&study), [FLOW_UNREADABLE; 2], "{heading}");
    }
}

#[test]
fn a_flow_that_no_plant_has_is_not_in_mgd() {
    let study = clean(b"Date,Flow,Result\n11/16/2026,85000,0.30\n11/17/2026,91000,0.30");
    assert_eq!(notes(&study), [FLOW_UNREADABLE; 2]);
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

/// Each sample of the first test as `point result flow`, and the questions that block the file.
fn placed(text: &str, answers: &[(&str, Answer)]) -> (Vec<String>, String) {
    let (asked, studies) = landed(text.as_bytes(), answers, &[ammonia()]);
    assert_eq!(studies.len(), 1, "{text}");
    let said = |(_, row): (usize, &Measurement)| {
        let cells = [Column::Point, Column::Result, Column::Flow].map(|column| row.get(column));
        cells.join(" ").trim().to_owned()
    };
    let rows: Vec<_> = studies[0].of_kind(Kind::Sample).map(said).collect();
    (asked, rows.join("; "))
}

#[test]
fn points_are_found_under_any_heading_or_in_titles() {
    for text in [
        "Client Sample ID,Lab ID,Collected,Ammonia\nInfluent,L1001,11/16/2026,24\nEffluent,L1002,11/17/2026,0.3",
        "Date,Source,Ammonia\n11/16/2026,Influent,24\n11/16/2026,Effluent,0.3",
        "Site,Sample Name,Date,Ammonia\nThe plant,Influent,11/16/2026,24\nThe plant,Effluent,11/16/2026,0.3",
    ] {
        assert_eq!(
            placed(text, &[]),
            (vec![], "Influent 24; Effluent 0.3".into()),
            "{text}"
        );
    }
    let both = "Influent 24; Influent 25; Effluent 0.3; Effluent 0.4";
    for text in [
        "Influent\nDate,Ammonia\n11/16/2026,24\n11/17/2026,25\n\nEffluent\nDate,Ammonia\n11/16/2026,0.3\n11/17/2026,0.4",
        "Date,Location,Ammonia\n11/16/2026,Influent,24\n11/17/2026,,25\n11/16/2026,Effluent,0.3\n11/17/2026,,0.4",
    ] {
        assert_eq!(placed(text, &[]), (vec![], both.into()), "{text}");
    }
    let unknown = "Date,Source,Ammonia\n11/16/2026,Cell A,24\n11/16/2026,Cell B,0.3";
    assert_eq!(placed(unknown, &[]).0, ["Points"]);
    assert_eq!(
        placed(unknown, &[("Points", Answer::PointBy(PointSource::Other))]).1,
        "Cell A 24; Cell B 0.3"
    );
}

#[test]
fn a_heading_names_its_point_and_finds_its_flow() {
    let rows = "11/16/2026,2.0,24,1.0,0.3\n11/17/2026,2.1,25,1.1,0.4";
    for (headings, first, second) in [
        (
            "Date,Raw Flow,Raw Ammonia,Final Flow,Final Ammonia",
            "Raw",
            "Final",
        ),
        (
            "Date,Outfall 001 Flow,Outfall 001 Ammonia,Flow Outfall 002,Ammonia Outfall 002",
            "Outfall 001",
            "Outfall 002",
        ),
        (
            ",Lagoon,,Wetland,\nDate,Flow,Ammonia,Flow,Ammonia",
            "Lagoon",
            "Wetland",
        ),
    ] {
        let expected =
            format!("{first} 24 2.0; {first} 25 2.1; {second} 0.3 1.0; {second} 0.4 1.1");
        assert_eq!(
            placed(&format!("{headings}\n{rows}"), &[]),
            (vec![], expected)
        );
    }
}

#[test]
fn a_load_is_never_worked_from_a_guess_among_flows() {
    let rows = "11/16/2026,1.0,0.4,0.3\n11/17/2026,1.1,0.5,0.2";
    let returned = format!("Date,Plant Flow,RAS Flow,Ammonia\n{rows}");
    assert_eq!(placed(&returned, &[]), (vec![], "0.3 1.0; 0.2 1.1".into()));
    let two = format!("Date,Influent Flow,Effluent Flow,Ammonia\n{rows}");
    assert_eq!(placed(&two, &[]).0, ["FlowColumn"]);
    assert_eq!(
        placed(&two, &[("FlowColumn", Answer::Columns(vec![2]))]).1,
        "0.3 0.4; 0.2 0.5"
    );
    let listed = "Location,Date,Parameter,Result,Units\nWeir,11/16/2026,Flow,1.2,MGD\nWeir,11/16/2026,Ammonia,0.3,mg/L\n\
        Weir,11/17/2026,Ammonia,0.2,mg/L";
    assert_eq!(
        placed(listed, &[]),
        (vec![], "Weir 0.3 1.2; Weir 0.2".into())
    );
}

#[test]
fn a_plain_date_beside_that_of_analysis_decides_the_month() {
    let study =
        clean(b"Date,Date Analyzed,Result\n11/16/2026,11/17/2026,0.30\n11/30/2026,12/2/2026,0.90");
    assert_eq!(averages(&study, december()), ["2026-11 : 0.60 exceeded"]);
}

#[test]
fn a_bare_non_detect_is_below_the_files_own_limit() {
    let text = |heading| {
        format!(
            "Date,Analyte,Result,{heading}\n11/16/2026,Ammonia,ND,0.5\n11/17/2026,Ammonia,0.9,0.5"
        )
    };
    for heading in ["Lab's MDL", "Lab's RL"] {
        let study = clean(text(heading).as_bytes());
        assert_eq!(column(&report(&study, december()), 4), ["<0.5", "0.9"]);
    }
}

#[test]
fn another_labs_name_for_a_test_reaches_ours() {
    let bytes = b"Date,Analyte,Result\n11/16/2026,NH3-N,0.30\n11/17/2026,NH3-N,0.40";
    let (_, studies) = landed(bytes, &[], &[ammonia()]);
    assert_eq!(
        averages(&studies[0], december()),
        ["2026-11 : 0.35 complies"]
    );
}

#[test]
fn a_sheets_own_averages_and_limits_are_no_samples() {
    let text = "Date,Flow,Ammonia\n11/16/2026,1.0,0.3\n11/17/2026,1.0,0.5\nWeekly Avg,1.0,0.4\n11/23/2026,1.0,0.7\nPermit limit,,2.0";
    assert_eq!(
        placed(text, &[]),
        (vec![], "0.3 1.0; 0.5 1.0; 0.7 1.0".into())
    );
}
