use crate::procedures::plan;
use crate::procedures::plan::rules::Aliquots;
use crate::test_support::*;
use Verdict::{Incomplete, NotReportable, Reportable};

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
