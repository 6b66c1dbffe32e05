//! Each file of `tests/cases/limits/`. They are format 1 lab files that the first release got wrong.

use super::*;
use crate::study::Cause;
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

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
            (Cause::NoGrossFailure, Incomplete),
            (Cause::Spilled, Reportable),
        ] {
            plant.lab.edit(&plant.id, |study| {
                study.answer(&asked[0].place, cause.key())
            });
            plant.run().is(verdict);
        }
    }
}
