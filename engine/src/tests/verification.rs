//! Revision 2's ongoing data and annual verification.

use super::revision2::{CLEAN, dated, study};
use super::*;
use crate::evaluation::Standing;
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

fn plant() -> Study {
    case("plant-two-years.csv")
}

fn stage(evaluation: &Evaluation) -> &str {
    &evaluation
        .settings
        .iter()
        .find(|setting| setting.0.starts_with("Stage of"))
        .unwrap()
        .1
}

#[test]
fn the_plants_two_years() {
    let evaluation = plant()
        .run()
        .is(Reportable)
        .has("n", 16.0)
        .has("blank-n", 105.0)
        .has("mdl-spikes", 0.014_353_32)
        .has("mdl-blanks", 0.020_781_19)
        .finds("quarters", Pass);
    let left_out = |reason: &str| {
        evaluation
            .rows
            .iter()
            .filter(|row| row.standing == Standing::LeftOut && row.note.starts_with(reason))
            .count()
    };
    assert_eq!((left_out("Over 24 months"), left_out("Spiked at")), (15, 1));
    plant()
        .with("existing-mdl=0.03")
        .run()
        .says("may be kept")
        .has("mdl-reported", 0.021)
        .finds("quarters", Pass);
    plant()
        .with("existing-mdl=0.03|keep=keep")
        .run()
        .has("mdl-reported", 0.03)
        .has("loq", 0.1);
    plant()
        .with("existing-mdl=0.013|keep=keep")
        .run()
        .says("must change")
        .has("blanks-above", 10.0)
        .has("mdl-reported", 0.021);
    plant()
        .with("existing-mdl=0.06")
        .run()
        .says("must change")
        .says("0.346");
    plant()
        .with("blank-window=recent")
        .run()
        .has("blank-n", 50.0)
        .has("mdl-blanks", 0.021_856_50);
    plant()
        .with("rank-blanks=yes")
        .run()
        .has("mdl-blanks", 0.018);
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
    assert_eq!(
        stage(&with(19).run().is(Reportable).has("mdl-reported", 0.007)),
        "Annual verification"
    );
    let failed = with(18)
        .run()
        .is(NotReportable)
        .finds("failed-spikes", Fail)
        .lacks("mdl-ratio");
    assert!(stage(&failed).starts_with("Initial"));

    let mut raised = with(18);
    crate::procedures::go_on_with(&mut raised, "revision2");
    let raised = dated(raised.with("spike=0.3"), Kind::Spike, AMMONIA)
        .run()
        .is(Reportable)
        .has("mdl-reported", 0.043);
    assert!(stage(&raised).starts_with("Initial"));
}

#[test]
fn a_method_change_restarts_the_data() {
    let changed = plant()
        .with("existing-mdl=0.03|existing-date=2026-01-05|method-changed=2026-06-01|keep=keep")
        .run()
        .is(Incomplete)
        .says("Before the method changed");
    assert_eq!(stage(&changed), "Initial study, because the method changed");
    assert_eq!(
        stage(
            &plant()
                .with("existing-mdl=0.03|existing-date=2026-01-05|method-changed=2025-01-01")
                .run()
        ),
        "Annual verification"
    );
}

#[test]
fn a_new_instrument() {
    let with = |spikes, blanks| {
        let cells = [(Column::Date, "2026-09-20"), (Column::Instrument, "Spec 2")];
        plant()
            .with("existing-mdl=0.03|new-instrument=Spec 2")
            .rows(Kind::Spike, spikes, &cells)
            .rows(Kind::Blank, blanks, &cells)
            .run()
    };
    with("0.1", "")
        .finds("new-instrument", Needed)
        .says("1 more spike and 2 more blanks");
    with("0.1 0.099", "0.029 ND")
        .finds("new-instrument", Pass)
        .is(Reportable)
        .says("may be kept");
    with("0.1 0.099", "0.03 ND")
        .finds("new-instrument", Advice)
        .lacks("mdl-ratio");
    with("0.15 0.05", "0 0")
        .finds("new-instrument", Advice)
        .lacks("mdl-ratio");
}

fn second_quarter() -> Quarter {
    Quarter {
        start: day("2025-04-01"),
        instrument: "Spec 1".into(),
    }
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
    missed
        .run()
        .is(Reportable)
        .finds("quarters", Advice)
        .says("2025 Q2 on Spec 1: 0 done, 2 missed");
    let (mut lab, id) = lab_with(missed);
    let note = Prerequisite::NoteOnMissedSpikes(second_quarter());
    assert_eq!(
        lab.adopt(&id, "2026-09-29", "QA", today()),
        Err(NotAdopted::Unanswered(today(), vec![note]))
    );
    lab.edit(&id, Edit::Other, |study| {
        study.set("Note on 2025 Q2 on Spec 1", "Out of standard")
    });
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    lab.study(&id).adopted[0]
        .evaluation
        .clone()
        .says("2 missed | Out of standard");
}

#[test]
fn empty_running_and_one_batch_quarters() {
    let empty = without(plant(), |_, date| ("2025-04".."2025-07").contains(&date));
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
        (stage(&first.evaluation), first.expires),
        ("Initial study", day("2026-10-30"))
    );
    lab.edit(&id, Edit::Other, |study| study.set("keep", "keep"));
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let study = lab.study(&id);
    assert_eq!(study.adopted[1].evaluation.limits, first.evaluation.limits);
    assert_eq!(
        (study.typed("existing-date"), study.typed("keep")),
        ("2026-09-29", "")
    );

    let (mut lab, id) = lab_with(case("ammonia.csv"));
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    assert_eq!(
        stage(
            &Study::clone(&lab.study(&id))
                .with("procedure=revision2")
                .run()
        ),
        "Initial study"
    );
}

#[test]
fn changing_the_header_never_relabels_adopted_rows() {
    let (mut lab, id) = lab_with(study(AMMONIA, CLEAN).with("instrument=Old"));
    lab.adopt(&id, "2026-09-10", "QA", today()).unwrap();
    let adopted = Study::clone(&lab.study(&id));
    adopted
        .clone()
        .with("spike=0.5")
        .run()
        .is(Incomplete)
        .says("Spiked at 0.25, not 0.5");
    dated(adopted.clone(), Kind::Spike, "0.2")
        .with("spike=0.5")
        .run()
        .says("Spike 8: The spike level has changed");
    adopted
        .with("instrument=New|new-instrument=New")
        .run()
        .finds("new-instrument", Needed);
}

#[test]
fn a_fresh_adoption_stays_on_show_and_can_be_withdrawn() {
    let (mut lab, id) = lab_with(plant().with("existing-mdl=0.03|keep=keep"));
    let before = lab.study(&id);
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let adopted = Study::clone(&lab.study(&id));
    assert!(
        adopted.fresh_record(today()).is_some()
            && adopted.fresh_record(day("2027-01-01")).is_none()
    );
    evaluate(&adopted, today()).has("mdl-reported", 0.03);
    assert!(adopted.clone().blanks("0").fresh_record(today()).is_none());
    assert!(
        stage(&evaluate(
            &adopted.with("method-changed=2025-01-01"),
            today()
        ))
        .contains("method changed")
    );
    lab.withdraw(&id);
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
    undeclared
        .with("retired=spec 2")
        .run()
        .is(Reportable)
        .says("Retired instrument");
    verified()
        .cell(Kind::Blank, 0, Column::Units, "ug/L")
        .run()
        .is(Reportable);

    let empty = without(plant(), |_, date| ("2025-04".."2025-07").contains(&date))
        .with("Samples in 2025 Q2 on Spec 1=none");
    empty
        .rows(Kind::Sample, "1", &[(Column::Date, "2025-05-05")])
        .run()
        .says("2 missed");
}
