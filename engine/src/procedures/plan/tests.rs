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

#[test]
fn a_plan_asks_only_for_what_can_be_pipetted() {
    let plan = |stock| {
        let study = Study::new(ProcedureId::Plan).with("instrument-limit=0.05|spike=0.2");
        study.with(stock).run().is(Reportable)
    };
    let strong = plan("stock=1000|final-volume=100").has("stock-volume", 1.0);
    assert!(strong.findings[0].ends_with("Dilute 2 mL of the 10 standard to 100 mL."));
    let weak = plan("stock=1").finds("dilution", Status::Advice);
    assert!(weak.findings[0].contains("under ten times the spike"));
    weak.lacks("stock-volume");
}
