//! Revision 2's ongoing data and annual verification.

use super::findings;
use crate::evaluation::Restart;
use crate::procedures::revision2::rules::design::ResultsNeeded;
use crate::procedures::revision2::rules::instruments::Validation;
use crate::procedures::revision2::rules::limits::KeepDecision;
use crate::procedures::revision2::rules::quarters::{QuarterState, SamplesAnswer};
use crate::procedures::revision2::rules::stage::StudyStage;
use crate::test_support::revision2::{CLEAN, dated, study};
use crate::test_support::*;
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

fn plant() -> Study {
    case("plant-two-years.csv")
}

fn decision(study: &Study) -> Option<KeepDecision> {
    Some(findings(study).limits?.keep?.decision)
}

#[test]
fn the_plants_two_years() {
    let other_level = findings(&plant()).design.level.unwrap().others;
    assert_eq!(
        (plant().left_out(LeftOut::OverMonthsOld(24)), other_level),
        (15, 1)
    );
    for (fields, expected) in [
        ("existing-mdl=0.03", KeepDecision::MayBeKept),
        ("existing-mdl=0.03|keep=keep", KeepDecision::Kept),
        ("existing-mdl=0.013|keep=keep", KeepDecision::MustChange),
        ("existing-mdl=0.06", KeepDecision::MustChange),
    ] {
        assert_eq!(decision(&plant().with(fields)), Some(expected), "{fields}");
    }
    plant()
        .with("existing-mdl=0.03")
        .run()
        .has("mdl-reported", 0.021);
}

#[test]
fn daily_blanks_use_six_months() {
    let daily = (0..400).fold(study(AMMONIA, ""), |study, back| {
        study.rows(
            Kind::Blank,
            "0",
            &[(Column::Date, &today().plus_days(-back).to_string())],
        )
    });
    // 29 March to 29 September, both included.
    daily
        .with("blank-window=recent")
        .run()
        .has("blank-n", 185.0);
}

#[test]
fn the_window_includes_its_first_day() {
    for (on, date, n) in [
        ("2026-09-29", "2024-09-29", 8.0),
        ("2026-09-29", "2024-09-28", 7.0),
        ("2028-02-29", "2026-02-28", 8.0),
        ("2028-02-29", "2026-02-27", 7.0),
    ] {
        study(AMMONIA, CLEAN)
            .rows(Kind::Spike, "0.2", &[(Column::Date, date)])
            .with(&format!("evaluation-date={on}"))
            .run()
            .has("n", n);
    }
    let leap = |on: &str| {
        study("", "")
            .rows(Kind::Spike, "1 2", &[(Column::Date, "2024-02-29")])
            .with(&format!("evaluation-date={on}"))
            .run()
    };
    leap("2026-02-28").has("n", 2.0);
    leap("2026-03-01").lacks("n");
}

#[test]
fn the_limits_on_keeping() {
    // The highest blank makes the verified MDL exactly 0.1.
    for (existing, status) in [
        ("0.2", Pass),
        ("0.2001", Advice),
        ("0.05", Pass),
        ("0.0499", Advice),
    ] {
        study(AMMONIA, &format!("{CLEAN} 0.1"))
            .with(&format!("existing-mdl={existing}"))
            .run()
            .finds("keep-ratio", status);
    }
    for (non_detects, status) in [(96, Advice), (97, Pass)] {
        let blanks = "ND ".repeat(non_detects) + "0.05 0.06 0.06 0.06";
        study(AMMONIA, &blanks)
            .with("existing-mdl=0.05")
            .run()
            .has("blanks-above", 3.0)
            .finds("keep-blanks", status);
    }
}

#[test]
fn over_five_percent_failed_restarts_the_study() {
    let with = |good: usize| {
        study(&format!("{} 0.21 ND", "0.2 ".repeat(good - 1)), CLEAN)
            .with("existing-mdl=0.007|keep=keep")
    };
    with(19).run().is(Reportable).has("mdl-reported", 0.007);
    assert_eq!(findings(&with(19)).stage, StudyStage::Verification);
    with(18)
        .run()
        .is(NotReportable)
        .finds("failed-spikes", Fail)
        .lacks("mdl-ratio");
    assert_eq!(
        findings(&with(18)).stage,
        StudyStage::Restarted(Some(Restart::SpikesFailed))
    );
}

#[test]
fn a_method_change_restarts_the_data() {
    let changed = |day| {
        plant().with(&format!(
            "existing-mdl=0.03|existing-date=2026-01-05|method-changed={day}"
        ))
    };
    let since = changed("2026-06-01");
    since.run().is(Incomplete);
    assert_eq!(
        since.remark(Kind::Spike, 10),
        Some(RowRemark::LeftOut(LeftOut::BeforeMethodChange))
    );
    assert_eq!(
        findings(&since).stage,
        StudyStage::Restarted(Some(Restart::MethodChanged))
    );
    assert_eq!(findings(&changed("2025-01-01")).stage, StudyStage::Forecast);
}

#[test]
fn a_new_instrument() {
    let with = |spikes, blanks| {
        let cells = [(Column::Date, "2026-09-20"), (Column::Instrument, "Spec 2")];
        plant()
            .with("existing-mdl=0.03|new-instrument=Spec 2")
            .rows(Kind::Spike, spikes, &cells)
            .rows(Kind::Blank, blanks, &cells)
    };
    let begun = with("0.1", "");
    begun.run().finds("new-instrument", Needed);
    assert_eq!(
        findings(&begun).new_instruments[0].validation,
        Validation::Awaiting(ResultsNeeded {
            spikes: 1,
            blanks: 2
        })
    );

    let validated = with("0.1 0.099", "0.029 ND");
    validated.run().finds("new-instrument", Pass).is(Reportable);
    assert_eq!(decision(&validated), Some(KeepDecision::MayBeKept));
    for failed in [with("0.1 0.099", "0.03 ND"), with("0.15 0.05", "0 0")] {
        failed
            .run()
            .finds("new-instrument", Advice)
            .lacks("mdl-ratio");
        assert_eq!(
            findings(&failed).stage,
            StudyStage::Restarted(Some(Restart::InstrumentFailed))
        );
    }
}

fn second_quarter() -> Quarter {
    Quarter {
        start: day("2025-04-01"),
        instrument: "Spec 1".into(),
    }
}

fn state_of_second_quarter(study: &Study) -> QuarterState {
    let quarters = findings(study).quarters.unwrap();
    quarters
        .all()
        .find(|judged| judged.quarter == second_quarter())
        .unwrap()
        .state
}

fn without(mut study: Study, gone: impl Fn(Kind, &str) -> bool) -> Study {
    study
        .measurements
        .retain(|row| !gone(row.kind, row.get(Column::Date)));
    study.with("existing-mdl=0.03")
}

#[test]
fn a_missed_quarter_needs_a_note_before_adopting() {
    let missed = without(plant(), |kind, date| {
        kind == Kind::Spike && ("2025-04".."2025-07").contains(&date)
    });
    missed.run().is(Reportable).finds("quarters", Advice);
    assert_eq!(state_of_second_quarter(&missed), QuarterState::Missed);
    let (mut lab, id) = lab_with(missed.with("existing-date=2025-01-05"));
    let note = Prerequisite::NoteOnMissedSpikes(second_quarter());
    assert_eq!(
        lab.adopt(&id, "2026-09-29", "QA", today()),
        Err(NotAdopted::Unanswered(vec![note]))
    );
    lab.edit(&id, |study| {
        study.set("Note on 2025 Q2 on Spec 1", "Out of standard");
    });
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let deviations = &lab.study(&id).adopted[0].evaluation.tables[1];
    assert_eq!(deviations.rows[0][2], "Out of standard");
}

#[test]
fn empty_running_and_one_batch_quarters() {
    let empty = without(plant(), |_, date| ("2025-04".."2025-07").contains(&date))
        .with("existing-date=2025-01-05");
    assert_eq!(
        empty.run().guidance.before_adopting,
        [Prerequisite::WhetherSamplesRan(second_quarter())]
    );
    assert!(
        empty
            .clone()
            .with("Samples in 2025 Q2 on Spec 1=none")
            .run()
            .finds("quarters", Pass)
            .guidance
            .before_adopting
            .is_empty()
    );
    let confirmed = empty.clone().with("Samples in 2025 Q2 on Spec 1=none");
    assert_eq!(
        state_of_second_quarter(&confirmed),
        QuarterState::Empty(Some(SamplesAnswer::NoSamples))
    );
    let one_batch = empty.rows(
        Kind::Spike,
        "0.1",
        &[(Column::Date, "2025-05-05"), (Column::Instrument, "Spec 1")],
    );
    assert!(
        one_batch
            .run()
            .finds("quarters", Advice)
            .guidance
            .before_adopting
            .is_empty()
    );

    assert_eq!(state_of_second_quarter(&one_batch), QuarterState::OneBatch);

    let running = without(plant(), |kind, date| {
        kind == Kind::Spike && date >= "2026-07"
    })
    .with("existing-date=2025-08-31")
    .run()
    .finds("quarters", Pass);
    let spikes = Task::QuarterlySpikes {
        instrument: "Spec 1".into(),
        done: 0,
        left: 2,
    };
    let due: Vec<_> = running
        .guidance
        .due
        .into_iter()
        .map(|due| (due.by, due.task))
        .collect();
    assert_eq!(
        due,
        [spikes, Task::AnnualVerification].map(|task| (day("2026-09-30"), task))
    );
    assert_eq!(
        plant().with("existing-mdl=0.03").run().guidance.due[0].by,
        day("2026-12-31")
    );
    plant()
        .with("existing-mdl=0.03|existing-date=2025-08-31|interval=12")
        .run()
        .finds("verification-due", Advice);
}

#[test]
fn adopting_starts_the_next_period() {
    let (mut lab, id) = lab_with(plant());
    lab.adopt(&id, "2025-09-30", "QA", today()).unwrap();
    let first = lab.study(&id).adopted[0].clone();
    assert_eq!(
        (findings(&first.study).stage, first.expires),
        (StudyStage::Initial, day("2026-10-30"))
    );
    lab.edit(&id, |study| study.set("keep", "keep"));
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let study = lab.study(&id);
    assert_eq!(study.adopted[1].evaluation.limits, first.evaluation.limits);
    assert_eq!(
        (study.typed("existing-date"), study.typed("keep")),
        ("2026-09-29", "")
    );

    let (mut lab, id) = lab_with(case("ammonia.csv"));
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let continued = Study::clone(&lab.study(&id)).with("procedure=revision2");
    assert_eq!(findings(&continued).stage, StudyStage::Initial);
}

#[test]
fn changing_the_header_never_relabels_adopted_rows() {
    let (mut lab, id) = lab_with(study(AMMONIA, CLEAN).with("instrument=Old"));
    lab.adopt(&id, "2026-09-10", "QA", today()).unwrap();
    let adopted = Study::clone(&lab.study(&id));
    let (before, now) = (exact("0.25"), exact("0.5"));
    let raised = adopted.clone().with("spike=0.5");
    raised.run().is(Incomplete);
    assert_eq!(
        raised.left_out(LeftOut::OtherLevel {
            own: before,
            study: now
        }),
        7
    );
    assert_eq!(
        row_problem(&dated(raised, Kind::Spike, "0.2").read()),
        (8, RowProblem::LevelChanged { before, now })
    );
    adopted
        .with("instrument=New|new-instrument=New")
        .run()
        .finds("new-instrument", Needed);
}

#[test]
fn a_fresh_adoption_stays_on_show_and_can_be_withdrawn() {
    let (mut lab, id) =
        lab_with(plant().with("existing-mdl=0.03|existing-date=2025-10-01|keep=keep"));
    let before = lab.study(&id);
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let adopted = Study::clone(&lab.study(&id));
    let is_adopted = |study: &Study, day| evaluate(study, day).guidance.is_adopted;
    assert!(is_adopted(&adopted, today()) && !is_adopted(&adopted, day("2027-01-01")));
    evaluate(&adopted, today()).has("mdl-reported", 0.03);
    assert!(!is_adopted(&adopted.clone().blanks("0"), today()));
    let entered_late = adopted.with("method-changed=2025-01-01");
    assert_eq!(
        findings(&entered_late).stage,
        StudyStage::Restarted(Some(Restart::MethodChanged))
    );
    withdraw(&mut lab, &id);
    assert_eq!(lab.study(&id), before);
}

#[test]
fn what_a_verification_must_not_let_through() {
    let verified = || plant().with("existing-mdl=0.03|existing-date=2026-01-05");
    let excluded = |reason| {
        verified()
            .cell(Kind::Spike, 10, Column::Excluded, reason)
            .run()
    };
    excluded("Grubbs outlier").is(Incomplete);
    excluded("Outlier: cracked vial").is(Reportable);
    let undeclared = verified().rows(
        Kind::Blank,
        "0",
        &[(Column::Date, "2026-09-20"), (Column::Instrument, "Spec 2")],
    );
    undeclared.run().finds("new-instrument", Needed);
    let retired = undeclared.with("retired=spec 2");
    retired.run().is(Reportable);
    assert_eq!(retired.left_out(LeftOut::RetiredInstrument), 1);
    verified()
        .cell(Kind::Blank, 0, Column::Units, "ug/L")
        .run()
        .is(Reportable);

    let empty = without(plant(), |_, date| ("2025-04".."2025-07").contains(&date))
        .with("Samples in 2025 Q2 on Spec 1=none");
    let sampled = empty.rows(Kind::Sample, "1", &[(Column::Date, "2025-05-05")]);
    assert_eq!(state_of_second_quarter(&sampled), QuarterState::Missed);
}
