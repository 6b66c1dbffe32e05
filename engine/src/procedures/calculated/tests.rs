use crate::test_support::*;
use Status::{Advice, Pass};
use Verdict::{Incomplete, Reportable};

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
