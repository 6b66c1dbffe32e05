use crate::procedures::verification;
use crate::procedures::verification::rules::{AtMdl, BelowMdl};
use crate::test_support::*;
use Verdict::{Incomplete, NotReportable, Reportable};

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
