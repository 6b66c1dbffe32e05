//! The consensus draft.

use crate::evaluate::evaluate_among;
use crate::procedures::critical_level::estimate::assess;
use crate::procedures::critical_level::estimate::findings::LcEstimate;
use crate::procedures::critical_level::estimate::rules::data::NoLogarithm;
use crate::procedures::critical_level::estimate::rules::ql::{
    LevelRejection, NextSpikes, QlSearch,
};
use crate::procedures::critical_level::tolerances::OutOfTolerance;
use crate::test_support::*;
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

const BLANKS: &str = "0.609 0.309 1.439 0.09 0.062 0.434 0.248";
const AT_10: &str = "9 9 9 10 11 11 11";

fn blanks() -> Study {
    Study::new(ProcedureId::CriticalLevel).blanks(BLANKS)
}

#[test]
fn the_ql_of_an_uncensored_method() {
    blanks()
        .at(Kind::Spike, "10", AT_10)
        .run()
        .is(Reportable)
        .has("ql", 10.0);
    blanks()
        .at(Kind::Spike, "9", AT_10)
        .run()
        .is(Incomplete)
        .lacks("ql");
    blanks()
        .at(Kind::Spike, "19", AT_10)
        .run()
        .finds("first-spike", Needed)
        .lacks("ql");
    blanks()
        .at(Kind::Spike, "10", "8 8 8 10 12 12 12")
        .run()
        .has("ql", 10.0);
    let scattered = blanks().at(Kind::Spike, "10", "7.9 8 8 10 12 12 12.1");
    scattered.run().lacks("ql");
    scattered
        .clone()
        .at(Kind::Spike, "20", "19 19 19 20 21 21 21")
        .run()
        .has("ql", 20.0);
    scattered
        .with("non-quantitative=yes")
        .run()
        .is(Reportable)
        .lacks("ql");
}

#[test]
fn a_first_spike_may_be_higher_for_a_tenth_of_a_methods_analytes() {
    let analyte = |number: usize, level| {
        blanks()
            .with(&format!("method=200.7|analyte={number}"))
            .at(Kind::Spike, level, AT_10)
    };
    for (others, found) in [(8, None), (9, Some(19.0))] {
        let lab: Vec<_> = (1..=others).map(|number| analyte(number, "10")).collect();
        assert_eq!(
            evaluate_among(&analyte(0, "19"), today(), lab.iter()).figure("ql"),
            found
        );
    }
}

#[test]
fn censored_methods() {
    let numerical = |count: usize| {
        Study::new(ProcedureId::CriticalLevel)
            .blanks(
                &("0.1 0.2 ".repeat(8) + &"0.3 ".repeat(count - 16) + &"ND ".repeat(20 - count)),
            )
            .run()
    };
    numerical(17).finds("method-type", Pass).has("n", 17.0);
    numerical(16).finds("method-type", Advice).lacks("lc");
    Study::new(ProcedureId::CriticalLevel)
        .with("method-type=2d|non-quantitative=yes")
        .at(Kind::Spike, "1", "ND ND ND ND ND 0.9 0.901")
        .run()
        .is(Incomplete);
    // s is 2, so Lc is 12.202: above every result.
    let spikes = Study::new(ProcedureId::CriticalLevel).at(Kind::Spike, "10", "8 8 8 10 12 12 12");
    spikes
        .clone()
        .with("method-type=2d")
        .run()
        .has("lc", 12.202)
        .lacks("ql");
    spikes
        .clone()
        .with("method-type=2d")
        .at(Kind::Spike, "20", "19 20 21 20")
        .run()
        .has("lc", 12.202)
        .has("ql", 20.0);
    spikes.clone().with("method-type=3d").run().has("ql", 10.0);
    spikes
        .with("method-type=3d")
        .cell(Kind::Spike, 0, Column::Identified, "no")
        .run()
        .lacks("ql");
}

#[test]
fn the_mean_the_logarithms_and_rejected_blanks() {
    blanks()
        .with("test-zero-mean=yes")
        .run()
        .has("mean-t", 2.548_085)
        .has("lc", 2.887_785);
    Study::new(ProcedureId::CriticalLevel)
        .blanks("-9 -9 -9 -10 -11 -11 -11")
        .run()
        .has("lc", 6.101)
        .finds("zero-mean", Advice);
    blanks()
        .at(Kind::Spike, "10", "5 5 5 6 7 7 7")
        .run()
        .has("ld", 10.081_81);
    Study::new(ProcedureId::CriticalLevel)
        .blanks(AMMONIA)
        .with("log-transform=yes")
        .run()
        .has("lc", 0.317_057_6);
    blanks()
        .blanks("0")
        .with("log-transform=yes")
        .run()
        .is(NotReportable)
        .lacks("lc");
    blanks()
        .rows(Kind::Blank, "9 9", &[(Column::Excluded, "Dirty")])
        .run()
        .finds("rejected", Fail);
    blanks()
        .rows(Kind::Blank, "9", &[(Column::Excluded, "Grubbs outlier")])
        .run()
        .finds("rejected", Advice);
    assert!(
        blanks()
            .blanks(&"0.2 0.4 ".repeat(7))
            .run()
            .finds("normality", Advice)
            .plots
            .iter()
            .any(|plot| plot.shape == crate::evaluation::Shape::Scatter)
    );
}

#[test]
fn pooling_instruments_and_periods() {
    let two = |column, [first, later]: [&str; 2], second| {
        Study::new(ProcedureId::CriticalLevel)
            .rows(Kind::Blank, AMMONIA, &[(column, first)])
            .rows(Kind::Blank, second, &[(column, later)])
    };
    let alike = two(
        Column::Instrument,
        ["A", "B"],
        "0.20 0.25 0.22 0.19 0.25 0.21 0.23",
    );
    alike
        .run()
        .has("levene", 2.626_303)
        .has("levene-p", 0.131_069_8)
        .has("sd-pooled", 0.019_086_27)
        .has("k", 4.264);
    assert_eq!(
        alike
            .with("instrument-limits=separate")
            .run()
            .has("k", 6.101)
            .limits
            .len(),
        2
    );
    let unlike = two(
        Column::Instrument,
        ["A", "B"],
        "0.04 0.05 0.04 0.04 0.05 0.04 0.04",
    );
    unlike.run().finds("pooling", Advice).lacks("sd-pooled");
    unlike
        .with("analyte-count=several")
        .run()
        .finds("pooling", Pass);
    let periods = |second| {
        two(Column::Date, ["2026-01-01", "2026-06-01"], second)
            .with("initial-end=2026-02-01|variance-test=f")
            .run()
    };
    periods("0.20 0.25 0.22 0.19 0.25 0.21 0.23")
        .has("n", 14.0)
        .finds("sensitivity", Pass);
    periods("0.04 0.05 0.04 0.04 0.05 0.04 0.04")
        .has("n", 7.0)
        .finds("sensitivity", Advice);
}

fn ongoing(blanks: &str, checks: &str) -> Study {
    Study::new(ProcedureId::CriticalOngoing)
        .with("stated-lc=0.2|stated-ql=1.0")
        .blanks(blanks)
        .rows(Kind::Check, checks, &[])
}

#[test]
fn lc_steps_one_digit() {
    let clean = |count: usize| "0.01 ".repeat(count);
    ongoing(&(clean(98) + "0.2 0.2"), "1")
        .run()
        .is(Reportable)
        .has("lc", 0.2);
    ongoing(&(clean(97) + "0.2 0.2 0.2"), "1")
        .run()
        .is(Reportable)
        .has("lc", 0.3);
    ongoing(&format!("0.2 {}0.2 0.2", clean(98)), "1")
        .run()
        .has("lc", 0.2);
    ongoing(&(clean(97) + "0.3 0.3 0.3"), "1")
        .run()
        .is(NotReportable);
    ongoing(&(clean(99) + "1.1"), "1")
        .run()
        .finds("blank-above-ql", Fail);
    ongoing(&clean(299), "1").run().has("lc", 0.2);
    ongoing(&clean(300), "1").run().has("lc", 0.1);
    ongoing(&clean(300), "1")
        .with("stated-lc=0.1")
        .run()
        .has("lc", 0.09);
    ongoing(&(clean(297) + "0.1 0.1 0.1"), "1")
        .run()
        .has("lc", 0.2);
    ongoing("", "0.3")
        .with("stated-ql=0.3")
        .rows(Kind::Blank, "ND", &[(Column::Date, "2025-09-01")])
        .run()
        .finds("fully-censored", Fail);
}

#[test]
fn the_control_chart() {
    // A mean of 100% and an s of 5.025%.
    let chart = |rest: &str| ongoing("0", &("0.95 1.05 ".repeat(50) + rest));
    ongoing("0", "0.5 1.5").run().finds("check-recovery", Pass);
    ongoing("0", "0.49").run().finds("check-recovery", Fail);
    chart("1.15")
        .run()
        .is(Reportable)
        .has("control-high", 115.075_6);
    chart("1.16").run().finds("control-limits", Fail);
    chart("1.3 1.3 1.3 1.3 1.3 1")
        .run()
        .finds("four-deviations", Pass);
    chart("1.3 1.3 1.3 1.3 1.3 1.3 1")
        .run()
        .finds("four-deviations", Fail);
    chart("ND 1").run().finds("false-negatives", Pass);
    chart("ND 0.1 1").run().finds("false-negatives", Fail);
    for (others, status) in [(8, Fail), (9, Pass)] {
        let lab: Vec<_> = (0..others)
            .map(|number| chart("1").with(&format!("method=8270|analyte={number}")))
            .collect();
        evaluate_among(
            &chart("1.16").with("method=8270|analyte=X"),
            today(),
            lab.iter(),
        )
        .finds("control-limits", status);
    }
}

#[test]
fn matrix_demonstrations() {
    let matrix = |fields, results| {
        Study::new(ProcedureId::CriticalMatrix)
            .with(fields)
            .rows(Kind::Check, results, &[])
    };
    matrix("spike=1", "0.5 0.6").run().is(Reportable);
    matrix("spike=1", "0.49").run().is(NotReportable);
    matrix("spike=1", "0.6 1.4").run().finds("precision", Fail);
    let four = |results| {
        matrix(
            "spike=1|matrix-test=spikes|required-reporting-limit=1|clean-sd=0.01",
            results,
        )
    };
    four("0.3 0.4 0.4 0.5")
        .blanks("0.9")
        .run()
        .is(Reportable)
        .finds("f-ratio", Advice);
    four("0.3 0.4 0.4 0.4")
        .blanks("ND")
        .run()
        .finds("recovery", Fail);
    four("0.3 0.4 0.4 0.5")
        .blanks("1")
        .run()
        .finds("method-blank", Fail);
    four("0.4 0.4 0.5").blanks("ND").run().is(Incomplete);
}

fn estimate(study: &Study) -> LcEstimate<'_> {
    study.found(assess::study).estimate.unwrap()
}

fn search(study: &Study) -> QlSearch {
    estimate(study).limits.unwrap().search
}

#[test]
fn why_a_level_gives_no_ql() {
    let at = |level, results| blanks().at(Kind::Spike, level, results);
    for (study, why) in [
        (at("9", AT_10), LevelRejection::BelowFirstLq),
        (at("19", AT_10), LevelRejection::TooFarAboveFirstLq),
        (at("10", "9 10 11"), LevelRejection::TooFew(7)),
        (at("10", "9 9 9 10 11 11 ND"), LevelRejection::NotIdentified),
        (
            at("10", "7.9 8 8 10 12 12 12.1"),
            LevelRejection::Tolerance(OutOfTolerance::Spread),
        ),
        (
            at("10", "4 4 4 4.9 5 5 5"),
            LevelRejection::Tolerance(OutOfTolerance::Recovery),
        ),
        (
            at("10", "8 8 8 10 12 12 12").with("method-type=2d"),
            LevelRejection::NotAboveLc,
        ),
    ] {
        assert_eq!(search(&study).candidates[0].rejection, Some(why));
    }
    let censored = at("10", "8 8 8 10 12 12 12").with("method-type=2d");
    assert_eq!(search(&censored).next, NextSpikes::FourHigher);
    assert!(search(&censored.with("non-quantitative=yes")).is_non_quantitative());
}

#[test]
fn blanks_that_belie_the_chosen_procedure() {
    let with_zero = blanks().blanks("0").with("log-transform=yes");
    assert_eq!(estimate(&with_zero).limits.err(), Some(NoLogarithm(8)));
    blanks()
        .blanks("ND ND")
        .with("method-type=uncensored")
        .run()
        .is(NotReportable)
        .finds("method-type", Fail)
        .lacks("lc");
}
