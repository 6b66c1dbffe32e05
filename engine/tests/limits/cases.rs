//! Each file of `tests/cases/limits/`. They are format 1 lab files that the first release got wrong.

use mdl_engine::lab::proposal::AdoptionWarning;
use mdl_engine::study::label::Label;
use serde::Deserialize;

use super::*;
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};
use mdl_engine::evaluation::describe;
use mdl_engine::study::ExclusionCause;

#[test]
fn replicates_odd() {
    let [unseen, bod, coarse] = &Plant::each("replicates-odd")[..] else {
        panic!()
    };
    unseen
        .run()
        .is(NotReportable)
        .lacks("mdl")
        .finds("spike-seen", Fail);
    bod.run().is(Reportable).finds("applicability", Advice);
    coarse.run().is(NotReportable).finds("loq", Fail);
}

#[test]
fn lc_above_ql() {
    let evaluation = Plant::open("lc-above-ql").run();
    evaluation
        .is(NotReportable)
        .finds("loq", Fail)
        .has("lc-reported", 0.6)
        .has("ql-reported", 0.5);
}

#[test]
fn required_rounding() {
    let evaluation = Plant::open("required-rounding").run();
    evaluation
        .is(Reportable)
        .finds("required-limit", Pass)
        .has("loq-reported", 0.125);
}

#[test]
fn exclusion_reasons() {
    let mut plants = Plant::each("exclusion-reasons");
    let restored = plants.remove(6).run();
    restored
        .is(Reportable)
        .finds("keep-ratio", Advice)
        .has("mdl-reported", 0.16);
    assert_eq!(plants.len(), 7);
    for mut plant in plants {
        let asked = plant
            .run()
            .is(Incomplete)
            .finds("exclusions", Needed)
            .guidance
            .questions;
        for (cause, verdict) in [
            (ExclusionCause::NoGrossFailure, Incomplete),
            (ExclusionCause::Spilled, Reportable),
        ] {
            plant.lab.edit(&plant.id, |study| {
                study.answer(&asked[0].target, cause.key());
            });
            plant.run().is(verdict);
        }
    }
}

#[test]
fn units_relabel_from_now_on() {
    let mut plant = Plant::open("units-relabel");
    plant
        .on("2026-12-19")
        .set("units=ug/L")
        .stands("0.043 / 0.15 mg/L", LimitStatus::Due);
    assert_eq!(plant.lab.held_change().unwrap().change.label, Label::Units);
    plant
        .means_from("2026-12-19")
        .stands("43 / 150 ug/L", LimitStatus::Due);
    plant
        .may_keep()
        .has("mdl", 33.19)
        .has("mdl-reported", 43.0)
        .has("spike-level", 250.0);
    let record = plant.lab.latest_record(&plant.id).unwrap();
    assert_eq!(plant.lab.corrections(&plant.id, record), []);
}

#[test]
fn units_relabel_mislabelled() {
    let mut plant = Plant::open("units-relabel");
    plant
        .set("units=ug/L")
        .means(ChangeMeaning::Mislabelled)
        .unwrap();
    plant.may_keep().has("mdl", 0.033_19);
    let record = plant.lab.latest_record(&plant.id).unwrap();
    assert_eq!(
        describe(&record.adopted.evaluation.limits),
        "0.043 / 0.15 mg/L"
    );
    let corrections = plant.lab.corrections(&plant.id, record);
    assert_eq!(corrections[0].change.to_string(), "Units: mg/L → ug/L");
    assert_eq!(
        plant.in_force().limit.unwrap().as_adopted.as_ref(),
        Some(&record.adopted.evaluation.limits)
    );
}

#[test]
fn units_mixed() {
    let mut plant = Plant::open("units-mixed");
    plant
        .may_keep()
        .has("mdl-blanks", 18.90)
        .has("mdl", 33.19)
        .has("existing-mdl", 43.0);
    plant.set("keep=keep").adopt("2026-12-21").unwrap();
    plant
        .stands("43 / 150 ug/L", LimitStatus::InForce)
        .may_keep()
        .has("mdl-blanks", 18.90);

    // A program that reads the study's JSON itself must get the same answer.
    let file: serde_json::Value =
        serde_json::from_slice(&fixture("cases/limits/units-mixed.json")).unwrap();
    let study = Study::deserialize(&file["studies"][0]).unwrap();
    evaluate(&study, plant.today).has("mdl-blanks", 18.90);
}

#[test]
fn new_instrument_blind() {
    Plant::open("new-instrument-blind")
        .restarts(Restart::InstrumentFailed)
        .is(NotReportable);
}

#[test]
fn replaced_instrument() {
    let plants = Plant::each("replaced-instrument");
    assert_eq!(plants.len(), 3);
    for (plant, mdl) in plants.iter().zip([0.035, 0.031, 0.035]) {
        plant
            .restarts(Restart::InstrumentFailed)
            .is(Reportable)
            .has("mdl-reported", mdl);
    }
}

#[test]
fn new_instrument_old_unnamed() {
    let mut plant = Plant::open("new-instrument-old-unnamed");
    let asked = plant
        .run()
        .is(Incomplete)
        .finds("new-instrument", Needed)
        .guidance
        .questions;
    let mut answer = |text| {
        plant
            .lab
            .edit(&plant.id, |study| study.answer(&asked[0].target, text));
        plant.run()
    };
    assert_eq!(
        answer("yes").is(Reportable).stage,
        Some(Stage::Verification)
    );
    answer("no").is(Incomplete);
    plant.restarts(Restart::InstrumentFailed);
}

#[test]
fn skipped_quarters() {
    let mut plant = Plant::open("skipped-quarters");
    let notes = ["2026-01-01", "2026-04-01", "2026-07-01"].map(|start| {
        Prerequisite::NoteOnMissedSpikes(Quarter {
            start: day(start),
            instrument: "A".into(),
        })
    });
    assert_eq!(
        plant.adopt("2026-12-21"),
        Err(NotAdopted::Unanswered(notes.into()))
    );
    plant.set("Note on 2026 Q1 on A=Ill|Note on 2026 Q2 on A=Ill|Note on 2026 Q3 on A=Ill");
    plant.adopt("2026-12-21").unwrap();
    assert_eq!(plant.study().adopted[0].evaluation.tables[1].rows.len(), 3);
}

#[test]
fn level_changed_and_five_percent_ages_out() {
    for (case, cause, mdl) in [
        ("level-changed", Restart::LevelChanged, 0.076_853),
        ("five-percent-ages-out", Restart::SpikesFailed, 0.042_279),
    ] {
        Plant::open(case)
            .restarts(cause)
            .is(Reportable)
            .has("mdl", mdl);
    }
}

#[test]
fn header_raised_pools() {
    let evaluation = Plant::open("header-raised-pools")
        .run()
        .finds("mixed-levels", Advice);
    assert_eq!(
        evaluation.check("mixed-levels").unwrap().detail,
        "Two spike levels seem to be mixed: spikes 1 to 7 (0.06 or less), and spikes 8 to 14 (0.20 or more)."
    );
}

#[test]
fn two_retirements() {
    let plants = Plant::each("two-retirements");
    assert_eq!(plants.len(), 2);
    for mut plant in plants {
        plant
            .may_keep()
            .has("mdl", 0.033_191)
            .has("existing-mdl", 0.043);
        plant.adopt("2026-12-21").unwrap();
    }
}

#[test]
fn midyear() {
    for (case, today, advice, forecast) in [
        ("midyear-must-change", "2025-12-02", "keep-blanks", 0.055),
        ("midyear-one-nd", "2026-02-21", "failed-spikes", 0.038),
    ] {
        let mut plant = Plant::open(case);
        let evaluation = plant
            .on(today)
            .stands("0.043 / 0.15 mg/L", LimitStatus::InForce)
            .run();
        assert_eq!(evaluation.stage, Some(Stage::Verification));
        evaluation
            .is(Reportable)
            .finds(advice, Advice)
            .has("mdl-reported", forecast);
    }
    // On adopting, the failed spike is judged.
    let early = Plant::open("midyear-one-nd")
        .on("2026-02-21")
        .adopt("2026-02-21");
    assert!(matches!(early, Err(NotAdopted::NoLimit(..))));
}

#[test]
fn adopt_ahead() {
    let mut plant = Plant::open("adopt-ahead");
    plant.on("2026-12-21").adopt("2027-03-21").unwrap();
    assert_eq!(plant.study().adopted[1].expires, day("2028-01-21"));
    let due = plant.run().guidance.due.pop().unwrap();
    assert_eq!(
        (due.by, due.task),
        (day("2028-01-21"), Task::AnnualVerification)
    );
    // That was a day late, so the old limit is not bridged.
    plant
        .on("2027-03-20")
        .stands("0.043 / 0.15 mg/L", LimitStatus::Expired);
    plant
        .on("2027-03-21")
        .stands("0.034 / 0.12 mg/L", LimitStatus::InForce);
}

#[test]
fn adopt_before_study_and_adopt_stale() {
    let mut plant = Plant::open("adopt-before-study");
    for early in ["2026-01-01", "2026-12-17"] {
        assert_eq!(
            plant.adopt(early),
            Err(NotAdopted::BeforeResults(day("2026-12-18")))
        );
    }
    plant.adopt("2026-12-18").unwrap();
    let (record, made) = (&plant.study().adopted[0], plant.today);
    let backdated = AdoptionWarning::Backdated {
        made,
        effective: record.effective,
    };
    assert_eq!(
        (record.made, record.evaluation.findings.last()),
        (Some(made), Some(&backdated.to_string()))
    );

    let mut plant = Plant::open("adopt-stale");
    let stale = AdoptionWarning::Stale(day("2019-03-01"));
    assert_eq!(
        plant
            .lab
            .propose(&plant.id, "2026-12-21", made)
            .unwrap()
            .warnings,
        [stale]
    );
    plant.adopt("2026-12-21").unwrap();
    assert!(
        plant.study().adopted[0]
            .evaluation
            .findings
            .contains(&stale.to_string())
    );
}

#[test]
fn renew_by_minimum_level() {
    let mut plant = Plant::open("renew-by-minimum-level");
    plant.restarts(Restart::MethodChanged);
    plant.lab.edit(&plant.id, |study| {
        study.procedure = ProcedureId::MinimumLevel;
    });
    assert_eq!(plant.adopt("2026-12-21"), Err(NotAdopted::CannotRenew));
    plant.stands("0.043 / 0.15 mg/L", LimitStatus::Redetermine);
}

#[test]
fn blanks_only_any() {
    let mut plant = Plant::open("blanks-only-any");
    for analyte in ["Ammonia", "TSS"] {
        let evaluation = plant.set(&format!("analyte={analyte}")).run();
        assert_eq!(
            evaluation
                .is(Incomplete)
                .finds("blanks-only", Needed)
                .guidance
                .questions
                .len(),
            1
        );
    }
    plant.set("gravimetric=yes").run().is(Reportable);
}
