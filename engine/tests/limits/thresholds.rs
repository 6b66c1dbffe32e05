//! Each threshold of the year, from both sides. Those of 4(f) are in `verification.rs`.

use super::*;
use LimitStatus::{Due, Expired, InForce, Redetermine};
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};
use mdl_engine::lab::proposal::AdoptionWarning;
use mdl_engine::reporting::report;
use mdl_engine::study::ExclusionCause;

const ADOPTED: &str = "0.043 / 0.15 mg/L";

#[test]
fn a_limit_goes_from_none_to_expired() {
    let mut plant = Plant::usual();
    plant.on("2025-11-19").stands("", LimitStatus::None);
    for (today, status) in [
        ("2025-11-20", InForce),
        ("2026-10-20", InForce),
        ("2026-10-21", Due),
        ("2026-12-20", Due),
        ("2026-12-21", Expired),
    ] {
        plant.on(today).stands(ADOPTED, status);
    }
    plant
        .set("interval=12")
        .on("2026-11-20")
        .stands(ADOPTED, Due);
    plant.on("2026-11-21").stands(ADOPTED, Expired);
}

#[test]
fn a_typed_mdl_counts_from_its_date_for_samples_too() {
    let mut plant = Plant::open("skipped-quarters");
    plant.on("2025-11-30").stands("", LimitStatus::None);
    // 10/3 of 0.043 is 0.1433.
    plant.on("2025-12-01").stands(ADOPTED, InForce);
    plant
        .set("existing-loq=0.6")
        .was_mistyped()
        .on("2027-01-01")
        .stands("0.043 / 0.6 mg/L", Due);
    plant.on("2027-01-02").stands("0.043 / 0.6 mg/L", Expired);

    plant
        .on("2026-12-21")
        .set("Note on 2026 Q1 on A=Ill|Note on 2026 Q2 on A=Ill|Note on 2026 Q3 on A=Ill");
    plant.set("keep=").adopt("2026-12-21").unwrap();
    plant.stands(ADOPTED, InForce);
    assert_eq!(
        report(&plant.study(), plant.today).tables[0].rows[0][4],
        "0.5 J"
    );

    let mut undated = Plant::open("two-retirements");
    undated
        .set("existing-date=")
        .was_mistyped()
        .stands("", LimitStatus::None);
    assert_eq!(
        undated.adopt("2026-12-21"),
        Err(NotAdopted::Unanswered(vec![
            Prerequisite::DateOfExistingMdl
        ]))
    );
}

#[test]
fn a_verification_adopted_on_time_bridges_to_the_new_limit() {
    let mut plant = Plant::usual();
    assert_eq!(
        plant.on("2026-12-20").adopt("2027-03-21"),
        Err(NotAdopted::TooFarAhead(day("2027-03-21")))
    );
    plant.adopt("2027-03-20").unwrap();
    plant.on("2026-12-19").stands(ADOPTED, Due);
    for today in ["2026-12-20", "2027-03-19"] {
        plant.on(today).stands(ADOPTED, InForce);
    }
    plant.log(Kind::Sample, "0.04", "2027-03-19", "");
    assert_eq!(
        report(&plant.study(), plant.today).tables[0].rows[0][4..10],
        ["<0.043", "0.043", "0.15", "mg/L", "", ""]
    );
}

#[test]
fn failed_spikes_are_judged_from_sixty_days_before() {
    let mut plant = Plant::open("midyear-one-nd");
    plant
        .on("2026-10-20")
        .stands(ADOPTED, InForce)
        .run()
        .is(Reportable)
        .finds("failed-spikes", Advice);
    plant
        .on("2026-10-21")
        .restarts(Restart::SpikesFailed)
        .is(NotReportable)
        .finds("failed-spikes", Fail);

    // It has 9 spikes. One in 19 is over 5%, and one in 20 is not.
    plant
        .log(Kind::Spike, &"0.22 ".repeat(10), "2026-06-01", "A")
        .stands(ADOPTED, Redetermine);
    plant
        .log(Kind::Spike, "0.21", "2026-07-01", "A")
        .stands(ADOPTED, Due);
}

#[test]
fn once_judged_only_the_routine_spikes_dilute_a_failure() {
    for (before, status) in [(8, Redetermine), (9, Due)] {
        let mut plant = Plant::open("midyear-one-nd");
        plant.log(Kind::Spike, &"0.22 ".repeat(before), "2026-06-01", "A");
        plant.log(Kind::Spike, "0.21 0.22 0.23 0.21", "2026-11-01", "A");
        plant.on("2026-12-01").stands(ADOPTED, status);
    }
}

#[test]
fn after_too_many_failures_the_level_must_go_up() {
    for (level, verdict) in [("0.24", Incomplete), ("0.26", Reportable)] {
        let mut plant = Plant::open("midyear-one-nd");
        plant
            .on("2026-11-01")
            .set(&format!("tni=yes|spike={level}"))
            .means_from("2026-11-01");
        assert_eq!(plant.run().guidance.due[0].by, day("2026-11-20"));
        plant
            .set("tni=")
            .log(Kind::Spike, AMMONIA, "2026-11-02", "A");
        plant
            .on("2026-11-10")
            .restarts(Restart::SpikesFailed)
            .is(verdict);
    }
}

#[test]
fn choosing_to_start_again_or_to_use_later_results_excuses_nothing() {
    Plant::open("exclusion-reasons")
        .set("stage=initial")
        .run()
        .is(Incomplete);
    for fields in ["stage=initial", "data-from=2026-12-01"] {
        let evaluation = Plant::open("skipped-quarters").set(fields).run();
        assert_eq!(evaluation.guidance.before_adopting.len(), 3, "{fields}");
    }
}

#[test]
fn a_typed_loq_must_be_above_its_mdl() {
    for (loq, verdict) in [("0.043", Incomplete), ("0.044", Reportable)] {
        let mut plant = Plant::open("skipped-quarters");
        plant
            .set(&format!("existing-loq={loq}"))
            .was_mistyped()
            .run()
            .is(verdict);
        report(&plant.study(), plant.today).is(verdict);
    }
}

#[test]
fn what_comes_after_a_verification_does_not_reach_back() {
    let mut plant = Plant::usual();
    plant.on("2026-12-01").adopt("2027-01-01").unwrap();
    plant
        .log(Kind::Spike, "ND", "2026-12-15", "A")
        .on("2026-12-31")
        .stands(ADOPTED, InForce);
    plant
        .set("interval=12")
        .on("2026-11-30")
        .stands(ADOPTED, Due);
}

#[test]
fn a_failed_spike_is_not_cured_by_age_or_by_excluding_it() {
    let mut plant = Plant::usual();
    plant
        .log(Kind::Spike, "ND", "2024-10-20", "A")
        .on("2026-12-01")
        .stands(ADOPTED, Due);
    plant.log(Kind::Spike, "ND", "2024-10-21", "A");
    plant
        .restarts(Restart::SpikesFailed)
        .is(Incomplete)
        .finds("level-raised", Needed);

    let mut plant = Plant::open("midyear-one-nd");
    for (cause, status) in [
        (ExclusionCause::NoGrossFailure, Redetermine),
        (ExclusionCause::Spilled, Due),
    ] {
        plant.lab.edit(&plant.id, |study| {
            study
                .row_mut(Kind::Spike, 7)
                .set(Column::Excluded, "Not seen");
            study
                .row_mut(Kind::Spike, 7)
                .set(Column::Cause, cause.key());
        });
        plant.on("2026-12-01").stands(ADOPTED, status);
    }
}

#[test]
fn a_new_instrument_passes_or_fails_by_its_first_two_of_each() {
    // With the plant's 15 spikes, 0.13 and 0.302 give an MDLs of 0.08429, and 0.13 and 0.303 give
    // 0.08471. Twice the adopted 0.04228 is 0.08456.
    for (spikes, blanks, passes) in [
        ("0.21 0.22 ND", "0.042 ND 0.9", true),
        ("0.21 0.22", "0.043 ND", false),
        ("0.21 0.22", "ND 0.043", false),
        ("0.21 ND", "ND ND", false),
        ("0.13 0.302", "ND ND", true),
        ("0.13 0.303", "ND ND", false),
    ] {
        let mut plant = Plant::usual();
        plant.log(Kind::Spike, spikes, "2026-12-01", "B").log(
            Kind::Blank,
            blanks,
            "2026-12-01",
            "B",
        );
        if passes {
            plant
                .on("2026-12-02")
                .stands(ADOPTED, Due)
                .run()
                .finds("new-instrument", Pass);
        } else {
            plant.on("2026-11-30").stands(ADOPTED, Due);
            plant
                .lab
                .retire(&plant.id, "2026-12-03", "B", "Sent back", day("2026-12-03"))
                .unwrap();
            plant.on("2026-12-03").restarts(Restart::InstrumentFailed);
        }
    }
}

#[test]
fn an_instrument_is_new_from_the_day_after_a_typed_mdl() {
    for (first, is_new) in [("2025-12-01", false), ("2025-12-02", true)] {
        let mut plant = Plant::open("two-retirements");
        let evaluation = plant.log(Kind::Blank, "0", first, "C").run();
        assert_eq!(evaluation.check("new-instrument").is_some(), is_new);
    }
    // With no results before it, the first instrument is the one that it was found on.
    assert_eq!(
        Plant::open("skipped-quarters")
            .run()
            .check("new-instrument"),
        None
    );
}

#[test]
fn the_quarter_of_an_initial_or_typed_mdl_is_not_judged() {
    let missed = |since: &str| {
        let mut plant = Plant::open("skipped-quarters");
        plant
            .set(&format!("existing-date={since}"))
            .was_mistyped()
            .run()
            .guidance
            .before_adopting
            .len()
    };
    assert_eq!(
        ["2025-12-31", "2026-01-01", "2026-03-31", "2026-04-01"].map(missed),
        [3, 2, 2, 1]
    );

    // The quarter in which a verification is adopted is judged.
    let mut plant = Plant::usual();
    plant.on("2027-01-01").adopt("2027-01-01").unwrap();
    assert_eq!(plant.on("2027-03-31").run().guidance.before_adopting, []);
    assert_eq!(
        plant.on("2027-04-01").run().guidance.before_adopting.len(),
        1
    );
}

#[test]
fn spikes_that_will_be_too_old_are_asked_for_long_before() {
    for (since, left) in [
        ("2025-12-02", None),
        ("2026-10-03", None),
        ("2026-10-04", Some(3)),
    ] {
        let study = Study::new(ProcedureId::Revision2)
            .with(&format!(
                "spike=0.25|existing-mdl=0.043|existing-date={since}"
            ))
            .rows(
                Kind::Spike,
                "0.20 0.21 0.22",
                &[(Column::Date, "2025-11-03")],
            )
            .rows(
                Kind::Spike,
                "0.22 0.24 0.21 0.23",
                &[(Column::Date, "2025-12-01")],
            );
        let due = evaluate(&study, day("2026-10-05")).guidance.due;
        let asked = due.iter().find_map(|due| match due.task {
            Task::SpikesToVerify(left) => Some(left),
            _ => None,
        });
        assert_eq!(asked, left, "{since}");
    }
}

#[test]
fn levels_seem_mixed_above_three_times() {
    for (highest, is_mixed) in [("0.60", false), ("0.601", true)] {
        let study = revision2::study(&format!("{AMMONIA} {highest}"), "ND");
        assert_eq!(study.run().check("mixed-levels").is_some(), is_mixed);
    }
}

#[test]
fn data_are_stale_after_a_year() {
    let plant = Plant::open("adopt-stale");
    let warnings = |today| {
        plant
            .lab
            .propose(&plant.id, today, day(today))
            .unwrap()
            .warnings
    };
    assert_eq!(warnings("2020-03-01"), []);
    assert_eq!(
        warnings("2020-03-02"),
        [AdoptionWarning::Stale(day("2019-03-01"))]
    );
}

#[test]
fn restating_a_limit_does_not_renew_it() {
    let mut plant = Plant::usual();
    plant.lab.edit(&plant.id, |study| {
        study.procedure = ProcedureId::MinimumLevel;
    });
    plant.on("2026-12-01").adopt("2026-12-01").unwrap();
    plant.stands("0.043 / 0.1 mg/L", Due);
    plant.on("2026-12-21").stands("0.043 / 0.1 mg/L", Expired);
}

#[test]
fn the_two_rules_for_a_tni_lab() {
    let mut plant = Plant::usual();
    plant
        .set("tni=yes|loq-rule=stated|stated-loq=0.25")
        .run()
        .finds("tni-loq", Needed);
    for (fields, status) in [
        ("lowest-standard=0.25", Pass),
        ("lowest-standard=0.251", Fail),
        ("lowest-standard=0.1|stated-loq=0.249", Fail),
    ] {
        plant.set(fields).run().finds("tni-loq", status);
    }
    for (fields, by) in [("tni=", "2026-10-21"), ("tni=yes", "2026-11-20")] {
        let due = Plant::open("midyear-one-nd").set(fields).run().guidance.due;
        assert_eq!((due[0].by, &due[0].task), (day(by), &Task::InitialStudy));
    }
}

#[test]
fn an_unreadable_evaluation_date_is_not_taken_for_none() {
    let mut plant = Plant::usual();
    let refusal = plant
        .set("evaluation-date=2026-13-45")
        .adopt("2026-12-21")
        .unwrap_err();
    assert!(matches!(refusal, NotAdopted::UnreadableEvaluationDate(_)));
    assert!(refusal.to_string().contains("2026-13-45"), "{refusal}");
    plant.set("evaluation-date=").adopt("2026-12-21").unwrap();
}

#[test]
fn renewing_with_the_same_undated_results_brings_a_warning() {
    let sheet = Study::new(ProcedureId::Replicates)
        .with("spike=0.25")
        .spikes(AMMONIA);
    let (mut lab, id) = lab_with(sheet);
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let warnings = |on: &str| lab.propose(&id, on, day(on)).unwrap().warnings;
    assert_eq!(warnings("2026-10-01"), []);
    assert_eq!(
        warnings("2027-10-01"),
        [AdoptionWarning::SameResults(today())]
    );
}

#[test]
fn a_date_before_a_first_studys_results_asks_for_a_later_date_and_not_for_results() {
    let (lab, id) = lab_with(super::super::revision2::study(
        AMMONIA,
        super::super::revision2::CLEAN,
    ));
    let objection = lab.propose(&id, "2026-08-01", today()).unwrap().objection;
    assert_eq!(
        objection,
        Some(NotAdopted::BeforeResults(day("2026-09-03")))
    );
}

#[test]
fn adopting_an_mdl_above_its_spike_level_is_warned_of() {
    // The scattered spikes have a standard deviation of 0.09, and so an MDL of 0.28.
    for (spikes, is_warned) in [
        (AMMONIA, false),
        ("0.05 0.10 0.20 0.30 0.15 0.25 0.10", true),
    ] {
        let study = revision2::study(spikes, revision2::CLEAN).with("spike=0.25");
        let (lab, id) = lab_with(study);
        let proposal = lab.propose(&id, &today().to_string(), today()).unwrap();
        assert_eq!(proposal.objection, None);
        assert_eq!(
            proposal
                .warnings
                .contains(&AdoptionWarning::AboveSpikeLevel),
            is_warned
        );
    }
}

#[test]
fn results_and_their_dates_are_asked_for_in_one_sentence() {
    let one_day = [(Column::Date, "2026-09-01")];
    let study = Study::new(ProcedureId::Revision2)
        .with("spike=0.2")
        .rows(Kind::Spike, "0.20 0.21", &one_day)
        .rows(Kind::Blank, "0.01 0.02", &one_day);
    assert_eq!(
        study.run().findings,
        [
            "Enter 5 more spikes, on two more dates.",
            "Enter 5 more blanks, on two more dates."
        ]
    );
}
