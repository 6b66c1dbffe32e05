//! One cause gets one note, with its cure.

use super::*;
use crate::reporting::{Cure, MonthNote, Weight};

fn notes_of(studies: &[Study]) -> Vec<MonthNote> {
    let all: Vec<_> = studies
        .iter()
        .flat_map(|study| months(study, today()))
        .collect();
    MonthNote::of(&all)
}

fn only_note(studies: &[Study]) -> MonthNote {
    let [note] = notes_of(studies).try_into().unwrap();
    note
}

#[test]
fn missing_flows_are_one_note_for_every_test_at_the_point() {
    let samples = "03-02 10 Effluent 0.4, 03-03 11 Effluent, 03-04 12 Effluent";
    let note = only_note(&["BOD", "TSS"].map(|test| at_points(test, "monthly-load 99", samples)));
    assert_eq!(
        note.to_string(),
        "Effluent, March 3 and March 4: The day has no usable flow, and so no load."
    );
    let (point, day) = ("Effluent".into(), day("2026-03-03"));
    assert_eq!(note.cure(), Some(Cure::Flow { point, day }));
    assert_eq!(
        (note.weight(), note.cure_label()),
        (Weight::Withholds, Some("Enter the flow"))
    );
}

#[test]
fn a_missing_limit_is_one_note_for_its_test_at_every_point() {
    let samples = "03-02 10 Effluent, 03-02 11 Influent, 03-04 12 Effluent";
    let study = at_points("Ammonia", "", samples);
    let note = only_note(&[study]);
    assert_eq!(
        note.to_string(),
        "Ammonia has no MDL yet, so 3 results are on hold."
    );
    assert_eq!(
        note.cure(),
        Some(Cure::Worksheet {
            test: "ammonia".into()
        })
    );
}

#[test]
fn each_kind_of_bad_result_is_one_note_that_leads_to_its_cell() {
    let notes = notes_of(&[
        at_points("BOD", "", "03-02 >38 Effluent, 03-03 >40 Effluent"),
        at_points("pH", "", "03-02 72 Effluent, 03-03 69 Effluent"),
        at_points("E. coli", "", "03-04 -5 Effluent"),
    ]);
    let said: Vec<_> = notes.iter().map(ToString::to_string).collect();
    assert_eq!(said.len(), 3, "{said:#?}");
    assert!(said[0].starts_with("pH at Effluent, March 2 and March 3: A pH must be"));
    assert!(said[1].starts_with("E. coli at Effluent, March 4: A count of bacteria cannot"));
    assert!(matches!(
        notes[1].cure(),
        Some(Cure::Result { day: found, column: Column::Result, .. }) if found == day("2026-03-04")
    ));
    assert_eq!(
        (notes[2].weight(), notes[2].cure()),
        (Weight::Information, None)
    );
}

#[test]
fn a_permit_limit_that_cannot_be_used_is_never_passed_over_in_silence() {
    let note = only_note(&[at_points(
        "BOD",
        "monthly-average lots",
        "03-02 10 Effluent",
    )]);
    assert_eq!(
        note.cure(),
        Some(Cure::Permit {
            point: "Effluent".into()
        })
    );
}

#[test]
fn a_flow_a_hundred_times_the_others_is_queried() {
    let with_flow = |flow: &str| {
        let samples =
            format!("03-02 10 Effluent 0.412, 03-03 10 Effluent {flow}, 03-04 10 Effluent 0.45");
        [at_points("BOD", "", &samples)]
    };
    let note = only_note(&with_flow("39.8"));
    assert_eq!(
        note.to_string(),
        "Effluent, March 3: The day's flow (39.8) is far above the point's usual flow (0.45). Check that it is in MGD."
    );
    assert_eq!(note.weight(), Weight::Check);
    // A storm, and a day with no discharge, are not slips.
    assert_eq!(
        [notes_of(&with_flow("4.1")), notes_of(&with_flow("0"))],
        [[], []]
    );
}

#[test]
fn a_result_with_no_point_never_just_falls_out_of_the_figures() {
    let samples =
        "02-02 15 -, 03-02 10 Effluent, 03-09 40 Effluent, 03-16 800 -, 04-06 20 Effluent";
    let study = at_points("E. coli", "", samples);
    report(&study, today()).is(Verdict::Incomplete);
    let highest = |study: &Study| {
        let all = months(study, today()).into_iter();
        all.map(|month| format!("{}: {}", month.title(), month.said("daily-maximum")))
            .collect::<Vec<_>>()
    };
    assert_eq!(
        highest(&study),
        [
            "February 2026: 15",
            "March 2026: Withheld",
            "March 2026, Effluent: Withheld",
            "April 2026, Effluent: 20"
        ]
    );
    let note = only_note(std::slice::from_ref(&study));
    assert!(
        note.to_string()
            .starts_with("E. coli, March 16: A result has no sampling point")
    );
    assert!(matches!(
        note.cure(),
        Some(Cure::Result {
            column: Column::Point,
            ..
        })
    ));

    // No question about limits offers a way around it.
    let limited = at_points(
        "E. coli",
        "daily-maximum 410",
        "03-09 40 Effluent, 03-16 800 -",
    );
    assert_eq!(report(&limited, today()).guidance.questions, []);
    let mut asked = study
        .clone()
        .with("Permit from the start at Effluent=daily-maximum 410");
    let question = report(&asked, today()).guidance.questions.remove(0);
    for (answer, _) in question.answers {
        asked.answer(&question.target, answer);
        report(&asked, today()).is(Verdict::Incomplete);
    }
    // A lab that told release 2.0.0 to keep them apart keeps its figures.
    asked.answer(&question.target, "no");
    assert_eq!(
        month_at(&asked, "Effluent").value("daily-maximum"),
        Some(40.0)
    );

    let named = study.cell(Kind::Sample, 3, Column::Point, "Effluent");
    report(&named, today()).is(Verdict::Reportable);
    assert_eq!(highest(&named)[1], "March 2026, Effluent: 800");
}

#[test]
fn a_fixed_reporting_limit_is_called_that() {
    let study = at_points("BOD", "monthly-average 1", "03-02 <2 Effluent");
    let mut results = report(&study, today()).tables.remove(0);
    crate::reporting::name_reporting_limit(&mut results);
    assert_eq!(results.headings[5..7], ["Reporting limit", "Units"]);
    assert_eq!(results.rows[0][5..7], ["2", "mg/L"]);
    let both = [
        study.clone(),
        at_points("TSS", "monthly-average 1.5", "03-02 <2 Effluent"),
    ];
    assert!(
        only_note(&both)
            .to_string()
            .starts_with("BOD and TSS at Effluent: For each of these, the LOQ or reporting limit")
    );
    let note = only_note(&[study]).to_string();
    assert!(
        note.contains("The reporting limit (2) is above a permit limit (1)"),
        "{note}"
    );
}

#[test]
fn an_mdl_that_was_typed_without_its_date_asks_for_the_date() {
    let test = listed(usual("Ammonia").with("existing-mdl=0.05"), &[], "03-02 0.3");
    let [note] = MonthNote::of(&months(&test, today())).try_into().unwrap();
    assert_eq!(note.cure_label(), Some("Enter the MDL's date"));
}
