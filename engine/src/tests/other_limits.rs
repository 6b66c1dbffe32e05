//! IUPAC, USGS, regression, reporting-level, NELAC and project limits, and the comparison of them all.

use super::*;
use crate::procedures::regression_limits::rules::lcmrl::Lcmrl;
use crate::procedures::regression_limits::rules::line::{Found, Slope};
use crate::procedures::{compare, regression_limits};
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

#[test]
fn iupac_and_the_minimum_level() {
    let fluorine = case("fluorine.csv").with("procedure=iupac");
    fluorine
        .clone()
        .with("false-positives=5")
        .run()
        .has("lc", 0.919_679_9);
    fluorine.blanks("ND").run().is(NotReportable).lacks("lc");
    for (mdl, level) in [("0.2", 0.5), ("1.4", 5.0), ("1.00", 2.0), ("1.17", 5.0)] {
        Study::new(ProcedureId::MinimumLevel)
            .with(&format!("stated-mdl={mdl}"))
            .run()
            .has("ml", level);
    }
    assert_eq!(
        [1.5, 3.5, 7.5].map(crate::stats::rounding::nearest_1_2_5),
        [Some(2.0), Some(5.0), Some(10.0)]
    );
}

#[test]
fn the_long_term_mdl() {
    let spikes = |count: usize| {
        Study::new(ProcedureId::LongTerm)
            .with("spike=0.1")
            .spikes(
                &(0..count)
                    .map(|i| format!("0.{:03}", 90 + i * 7 % 23))
                    .collect::<Vec<_>>()
                    .join(" "),
            )
            .run()
    };
    spikes(24)
        .is(Reportable)
        .has("lt-mdl", 0.017_507_44)
        .has("lrl", 0.035_014_88)
        .finds("period", Advice);
    spikes(23).is(Incomplete);
}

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

const SCATTER: [f64; 7] = [-0.3, -0.2, -0.1, 0.0, 0.1, 0.2, 0.3];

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

/// Where the LCMRL lies among the spiked levels.
pub(super) fn place_of_lcmrl(study: &Study) -> Option<Found> {
    match study.found(regression_limits::assess).lcmrl? {
        Lcmrl::Fitted { fit, .. } => Some(fit?.found),
        _ => None,
    }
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
        ([10.0, 20.0, 40.0], Found::BelowLowest),
        ([0.2, 0.4, 0.8], Found::AboveHighest),
    ] {
        assert_eq!(
            place_of_lcmrl(&refused(levels(&spikes, &SCATTER, |x| x))),
            Some(place)
        );
    }
}

#[test]
fn reporting_level_confirmation() {
    let ammonia = case("ammonia.csv").with("procedure=reporting-level");
    ammonia
        .clone()
        .at(Kind::Check, "", "0.125")
        .run()
        .is(Reportable)
        .finds("daily-check", Pass);
    ammonia
        .at(Kind::Check, "", "0.124")
        .run()
        .finds("daily-check", Fail);
}

#[test]
fn nelac_and_project_limits() {
    let spike = |study: Study, instrument, level, result, date| {
        study.rows(
            Kind::Check,
            result,
            &[
                (Column::Instrument, instrument),
                (Column::Level, level),
                (Column::Date, date),
            ],
        )
    };
    let first = spike(
        Study::new(ProcedureId::Nelac).with("stated-lod=1|claimed-loq=3"),
        "A",
        "3",
        "2.4",
        "2025-09-29",
    );
    first.run().is(Reportable).finds("loq-verified", Pass);
    spike(first.clone(), "B", "2", "ND", "2026-09-01")
        .run()
        .finds("lod-verified", Fail);
    spike(first.clone(), "B", "1.9", "2", "2026-09-01")
        .run()
        .finds("lod-verified", Needed);
    spike(first.clone(), "B", "2", "2", "2025-09-28")
        .run()
        .finds("lod-verified", Advice);
    spike(first, "A", "6", "4.7", "2026-09-01")
        .run()
        .finds("loq-verified", Fail);

    let project = Study::new(ProcedureId::ProjectLimits)
        .with("stated-mdl=1|claimed-loq=3|project-limit=3|action-level=10");
    project.run().is(Reportable);
    project
        .with("project-limit=2")
        .run()
        .is(NotReportable)
        .finds("project-limit", Fail);
}

#[test]
fn every_limit_with_the_blanks_above_it() {
    let compared = case("fluorine.csv")
        .with("procedure=compare")
        .run()
        .has("revision2-mdl", 2.441_606)
        .has("critical-level-lc", 3.343_643)
        .has("ml", 10.0);
    compared
        .lacks("long-term-lt-mdl")
        .lacks("calibration-lcmrl");
    let study = Study::new(ProcedureId::Compare)
        .with("spike=0.25")
        .spikes(AMMONIA)
        .blanks("0.01 0.05 ND");
    let found = study.found(compare::assess);
    let mdl = found
        .limits
        .iter()
        .find(|limit| limit.key == "replicates-mdl")
        .unwrap();
    assert_digits(mdl.value, AMMONIA_MDL);
    assert_eq!((found.blanks_above(mdl), found.blanks), (1, 3));
}
