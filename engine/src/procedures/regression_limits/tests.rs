use crate::procedures::regression_limits;
use crate::procedures::regression_limits::rules::lcmrl::Lcmrl;
use crate::procedures::regression_limits::rules::line::{LimitSearch, Slope};
use crate::test_support::*;
use Status::{Advice, Needed};
use Verdict::{Incomplete, NotReportable, Reportable};

const SCATTER: [f64; 7] = [-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3];

fn levels(spikes: &[f64], scatter: &[f64], response: fn(f64) -> f64) -> Study {
    let results = |spike: f64| {
        scatter
            .iter()
            .map(|error| format!("{:.4}", response(spike) + error))
            .collect::<Vec<_>>()
            .join(" ")
    };
    spikes
        .iter()
        .fold(Study::new(ProcedureId::Calibration), |study, spike| {
            study.at(Kind::Spike, &spike.to_string(), &results(*spike))
        })
}

/// Where the LCMRL lies among the spiked levels.
fn place_of_lcmrl(study: &Study) -> Option<LimitSearch> {
    match study.found(regression_limits::assess).lcmrl? {
        Lcmrl::Fitted { fit, .. } => Some(fit?.found),
        _ => None,
    }
}

/// Expected values are from statsmodels' prediction intervals.
#[test]
fn regression_limits() {
    let four = levels(&[1.0, 2.0, 4.0, 8.0], &SCATTER, |x| x);
    four.run()
        .is(Reportable)
        .has("lcmrl", 1.192_141)
        .has("lc-response", 0.606_405_8)
        .has("ld", 1.202_403);
    four.with("regression-limit=hubaux-vos|band-sides=one")
        .run()
        .has("lc", 0.540_917_5)
        .has("ld", 1.073_384);
}

#[test]
fn why_a_regression_gives_no_number() {
    for too_few in [
        levels(&[1.0, 2.0], &SCATTER, |x| x),
        levels(&[1.0, 2.0, 4.0], &SCATTER[1..], |x| x),
    ] {
        too_few
            .run()
            .is(Incomplete)
            .finds("design", Needed)
            .lacks("lcmrl")
            .lacks("ld");
    }
    levels(&[1.0, 2.0, 3.0, 4.0, 8.0], &[-0.3, -0.1, 0.1, 0.3], |x| x)
        .run()
        .finds("design", Advice);

    let refused = |study: Study| {
        study.run().is(NotReportable).lacks("lcmrl").lacks("ld");
        study
    };
    let found = |study| refused(study).found(regression_limits::assess);
    for response in [|_| 2.0, |x| 9.0 - x] {
        let lcmrl = found(levels(&[1.0, 2.0, 4.0], &SCATTER, response)).lcmrl;
        assert!(matches!(
            lcmrl,
            Some(Lcmrl::NotRising(Slope::FlatOrFalling))
        ));
    }
    let exact = found(levels(&[1.0, 2.0, 4.0], &[0.0; 7], |x| x));
    assert!(matches!(exact.lcmrl, Some(Lcmrl::NoSpreadAt(_))));
    assert_eq!(exact.hubaux_vos.unwrap().slope, Slope::NoScatter);
    for (spikes, place) in [
        ([10.0, 20.0, 40.0], LimitSearch::BelowLowest),
        ([0.2, 0.4, 0.8], LimitSearch::AboveHighest),
    ] {
        assert_eq!(
            place_of_lcmrl(&refused(levels(&spikes, &SCATTER, |x| x))),
            Some(place)
        );
    }
}

#[test]
#[ignore = "needs MDL_REFERENCE_DATA"]
fn epas_cadmium_and_lcmrl_data() {
    let cadmium =
        imported(reference("epa-cadmium.csv").as_bytes()).with("regression-limit=hubaux-vos");
    cadmium
        .run()
        .is(Verdict::Reportable)
        .has("lc-response", 7.677_842)
        .has("ld", 12.364_67);

    let studies = all_imported(reference("epa-lcmrl.csv").as_bytes());
    studies[0].run().has("lcmrl", 1.957);
    assert_eq!(place_of_lcmrl(&studies[1]), Some(LimitSearch::BelowLowest));
    studies[2].run().has("lcmrl", 2.911);
    assert_eq!(place_of_lcmrl(&studies[3]), Some(LimitSearch::AboveHighest));
    studies[4].run().has("lcmrl", 13.60);
}
