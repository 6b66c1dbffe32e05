//! Each file of `tests/cases/limits/`. They are format 1 lab files that the first release got wrong.

use super::*;
use Status::{Advice, Fail, Pass};
use Verdict::{NotReportable, Reportable};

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
