//! Planning, iteration, several instruments, verification and calculated limits.

use super::*;
use crate::procedures::plan::rules::Aliquots;
use crate::procedures::verification::rules::{AtMdl, BelowMdl};
use crate::procedures::{instruments, plan, verification};
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

const CLOSE: &str = "0.05 0.03 0.04 0.06 0.05 0.03 0.04";
const WIDER: &str = "0.20 0.25 0.22 0.19 0.25 0.21 0.23";
const NARROW: &str = "0.04 0.05 0.04 0.04 0.05 0.04 0.04";

fn rounds(second: &str, level: &str) -> Study {
    Study::new(ProcedureId::Iterated)
        .with("spike=0.25")
        .spikes(AMMONIA)
        .rows(
            Kind::Spike,
            second,
            &[(Column::Round, "2"), (Column::Level, level)],
        )
}

#[test]
fn iteration() {
    rounds(CLOSE, "0.03").run().finds("low-spike", Fail);
    rounds("", "").run().is(Incomplete).finds("rounds", Needed);
    rounds(CLOSE, "0.043")
        .with("required-mdl=0.034")
        .run()
        .is(Reportable);
    rounds(CLOSE, "0.043")
        .cell(Kind::Spike, 0, Column::Identified, "no")
        .run()
        .is(NotReportable)
        .finds("identified", Fail);
    let third = rounds(NARROW, "0.043").rows(
        Kind::Spike,
        CLOSE,
        &[(Column::Round, "3"), (Column::Level, "0.043")],
    );
    third.run().has("f-ratio", 5.2);
    assert_eq!(third.left_out(LeftOut::EarlierRound), 7);
}

#[test]
fn a_round_that_cannot_be_identified() {
    let lost = rounds("0.04 ND 0.04 0.05 ND 0.03 0.04", "0.043");
    lost.run()
        .is(Incomplete)
        .lacks("mdl")
        .finds("identified", Needed);
    lost.clone()
        .with("identified-at=0.08")
        .run()
        .is(Reportable)
        .has("mdl", 0.08);
    lost.with("identified-at=0.04").run().is(NotReportable);
}

fn meters(first: &str, second: &str, level: &str) -> Study {
    let on = |name| [(Column::Instrument, name)];
    Study::new(ProcedureId::Instruments)
        .rows(Kind::Spike, first, &[on("A")[0], (Column::Level, "0.25")])
        .rows(Kind::Spike, second, &[on("B")[0], (Column::Level, level)])
}

#[test]
fn which_mdl_is_reported_for_two_instruments() {
    let wider = meters(AMMONIA, WIDER, "0.25");
    assert_eq!(
        wider
            .run()
            .lacks("mdl")
            .has("mdl-2", 0.073_550_17)
            .limits
            .len(),
        2
    );
    wider
        .clone()
        .with("equivalence-test=f-ratio")
        .run()
        .has("mdl", 0.073_550_17);
    wider
        .clone()
        .with("equivalence-test=f-ratio|combine=pooled")
        .run()
        .has("mdl", 0.051_170_29);
    // The pooled MDL meets the required limit, but B's own does not.
    let required = wider
        .clone()
        .with("equivalence-test=f-ratio|combine=pooled|required-mdl=0.06");
    required
        .run()
        .is(NotReportable)
        .finds("required-limit", Fail);
    let screening = wider.with("screening=b");
    screening.run().is(Incomplete);
    assert_eq!(screening.found(instruments::assess::study).named, 1);
    assert_eq!(screening.left_out(LeftOut::ScreeningInstrument), 7);
}

#[test]
fn the_guidances_lead_example() {
    // s is the step, so these give MDLs of 0.5 and, below, 1.0 and 1.2.
    let set = |step: f64| {
        [-1.0, -1.0, -1.0, 0.0, 1.0, 1.0, 1.0]
            .map(|sign| format!("{:.9}", 2.0 + sign * step / 3.143))
            .join(" ")
    };
    let lead = |second| {
        Study::new(ProcedureId::Instruments)
            .with("spike=2|required-mdl=1.5|equivalence-test=upper-limit|compare-by=analyst|rounding=nearest")
            .rows(Kind::Spike, &set(0.5), &[(Column::Analyst, "1")])
            .rows(Kind::Spike, &set(second), &[(Column::Analyst, "2")])
            .run()
    };
    lead(1.0)
        .is(Reportable)
        .has("lowest-ucl", 1.1)
        .has("mdl-reported", 1.0);
    lead(1.2).finds("upper-limit", Advice).lacks("mdl-reported");
}

#[test]
fn planning() {
    let plan = |fields| Study::new(ProcedureId::Plan).with(fields);
    plan("instrument-limit=0.05")
        .run()
        .has("spike-low", 0.1)
        .has("spike-high", 0.5)
        .is(Incomplete);
    plan("low-standard=1|standard-signal=30")
        .run()
        .has("estimate", 0.1);
    plan("notes=").blanks("1 2 3").run().has("estimate", 5.0);
    plan("slope-break=2")
        .rows(Kind::Check, "1 2 3", &[])
        .run()
        .has("estimate", 3.0);
    let ammonia =
        || plan("plan-for=1.11|instrument-limit=0.05|spike=0.25|stock=100|final-volume=1000");
    ammonia()
        .spikes("0.20 0.21")
        .run()
        .is(Reportable)
        .has("spike-high", 0.25)
        .has("stock-volume", 2.5);
    let aliquots = |results, verdict| {
        let study = ammonia().spikes(results);
        study.run().is(verdict);
        study.found(plan::assess).trial.unwrap().aliquots.unwrap()
    };
    assert!(matches!(
        aliquots("0.25 0.25", Reportable),
        Aliquots::InRange(_)
    ));
    assert!(matches!(
        aliquots("0.26 0.27", NotReportable),
        Aliquots::TooHigh(_)
    ));
    assert!(matches!(
        aliquots("0.04 0.05", NotReportable),
        Aliquots::TooLow(_)
    ));
    assert_eq!(aliquots("ND 0.2", NotReportable), Aliquots::NotDetected);
}

#[test]
fn verifying_by_spike_and_dilution() {
    let check = || Study::new(ProcedureId::Verification).with("stated-mdl=0.04");
    let found = |study: Study, verdict| {
        study.run().is(verdict);
        study.found(verification::assess).series.unwrap()
    };
    let at_mdl = check().at(Kind::Check, "", "0.03");
    assert_eq!(found(at_mdl.clone(), Reportable).at_mdl, AtMdl::Detected);
    assert_eq!(
        found(at_mdl.blanks("0.03"), NotReportable).at_mdl,
        AtMdl::Missed(exact("0.04"))
    );
    assert_eq!(
        found(check().at(Kind::Check, "0.4", "0.4"), Incomplete).at_mdl,
        AtMdl::NotTried
    );

    let series = || {
        check()
            .at(Kind::Check, "0.4", "0.4")
            .at(Kind::Check, "0.1", "0.1")
    };
    assert_eq!(
        found(series().at(Kind::Check, "0.04", "ND"), NotReportable).lowest_seen,
        Some(exact("0.1"))
    );
    let lower = series().at(Kind::Check, "0.01", "0.01");
    for (study, reached_the_end) in [
        (lower.clone(), false),
        (lower.at(Kind::Check, "0.005", "ND"), true),
    ] {
        assert_eq!(
            found(study, Reportable).below_mdl,
            Some(BelowMdl {
                lowest: exact("0.01"),
                reached_the_end
            })
        );
    }
}

#[test]
fn calculated_limits() {
    let titration = "drop-volume=0.05|normality=0.02|equivalent-weight=14.007|sample-volume=250";
    let limit = |fields: &str| Study::new(ProcedureId::Calculated).with(fields).run();
    limit(titration).is(Reportable).has("mdl", 0.056_028);
    limit(&format!(
        "{titration}|units=µg/L|drop-volume=0.04 0.06 0.05 0.05 0.05"
    ))
    .has("mdl", 56.028)
    .finds("drop-count", Pass);
    limit(&format!("{titration}|units=mg/kg"))
        .is(Incomplete)
        .lacks("mdl");
    limit(&format!("{titration}|sample-volume=0"))
        .is(Incomplete)
        .lacks("mdl");
    limit("limit-kind=gravimetric|least-mass=1|sample-volume=500")
        .has("mdl", 2.0)
        .finds("expected-limit", Advice);
    limit("limit-kind=bod").has("mdl", 2.0);
    limit("limit-kind=bod|least-dilution=3").has("mdl", 6.0);
    limit("limit-kind=chlorine").has("mdl", 0.05);
    limit("limit-kind=chlorine|achieved-limit=51|units=ug/L")
        .has("mdl", 51.0)
        .finds("expected-limit", Advice);
    limit("limit-kind=resolution|resolution=0.01").has("mdl", 0.01);
    let isotope = "limit-kind=isotope|noise=40|internal-standard=2|standard-height=10000|response-factor=0.8|amount-extracted=10|percent-solids=50|units=ng/g";
    limit(isotope).has("mdl", 0.005);
    limit(&format!("{isotope}|stated-ld=0.007"))
        .has("edl", 0.005)
        .has("mdl", 0.007);
}
