//! Early warnings.

use super::*;
use mdl_engine::evaluation::EarlyWarning;
use mdl_engine::examples::rows::Noise;

fn after(blanks: &str) -> Vec<EarlyWarning> {
    LoggedTest::ammonia()
        .blanks(QUIET)
        .blanks(QUIET)
        .blanks(blanks)
        .line()
        .warnings
}

#[test]
fn blanks_that_climb_or_sink_are_a_drift() {
    let drift = |blanks| match after(blanks)[..] {
        [EarlyWarning::Drift { from, to, .. }] => Some((format!("{from:.3}"), to)),
        _ => None,
    };
    assert_eq!(
        drift("0.008 0.011 0.012 0.016 0.018 0.021 0.025"),
        Some(("0.003".into(), 0.016))
    );
    assert_eq!(
        drift("-0.01 -0.01 -0.01 -0.01 -0.01 -0.01 -0.01"),
        Some(("0.003".into(), -0.01))
    );
}

#[test]
fn one_odd_blank_or_a_shift_of_no_consequence_is_not() {
    assert_eq!(after("0.004 0.002 0.04 0.003 0.001 0.005 0.003"), []);
    // A fifth of the MDL is 0.0086.
    assert_eq!(after(&"0.011 ".repeat(7)), []);
    assert_eq!(after(&"0.012 ".repeat(7)).len(), 1);
}

#[test]
fn steady_blanks_seldom_seem_to_drift() {
    // These blanks are as noisy as they can be under this MDL, and cover four years of working
    // days.
    let (mut noise, mut blanks, mut alarms) = (Noise(7), Vec::new(), 0);
    for _ in 0..1000 {
        blanks.push(noise.result(0.0, 0.017));
        let recent = blanks[blanks.len().saturating_sub(57)..].join(" ");
        let study = new_test("Ammonia")
            .with("existing-mdl=0.043")
            .blanks(&recent);
        let warnings = evaluate(&study, today()).guidance.warnings;
        alarms += warnings
            .iter()
            .filter(|warning| matches!(warning, EarlyWarning::Drift { .. }))
            .count();
    }
    assert!(alarms <= 10, "{alarms}");
}

#[test]
fn blanks_can_rule_out_keeping_the_mdl_before_any_spike_is_run() {
    let existing = exact("0.043");
    assert_eq!(
        after("0.05"),
        [EarlyWarning::BlanksAbove {
            above: 1,
            blanks: 15,
            existing
        }]
    );
    // One in 34 is under 3%.
    assert_eq!(
        after(&format!(
            "0.05 {QUIET} {QUIET} 0.004 0.001 0.006 0.002 0.003"
        )),
        []
    );

    // Mean 0.005714, s 0.042762, so MDLb = 0.1401.
    let wide = LoggedTest::ammonia()
        .blanks("0.04 -0.04 0.04 -0.04 0.04 -0.04 0.04")
        .line()
        .warnings;
    let [EarlyWarning::MdlMoved { now, .. }] = wide[..] else {
        panic!("{wide:?}");
    };
    assert_digits(now, 0.1401);
}

#[test]
fn an_mdl_that_has_halved_is_known_once_there_are_seven_spikes() {
    let mut logged = LoggedTest::ammonia();
    logged
        .blanks(QUIET)
        .log(Kind::Spike, "0.24 0.25 0.24 0.24 0.25 0.24", 1);
    assert_eq!(logged.line().warnings, []);
    let warnings = logged.log(Kind::Spike, "0.24", 1).line().warnings;
    let [EarlyWarning::MdlMoved { now, .. }] = warnings[..] else {
        panic!("{warnings:?}");
    };
    assert_digits(now, 0.015_336_27);
    assert_eq!(logged.line().in_force.status, LimitStatus::InForce);
}

#[test]
fn a_failed_spike_warns_of_the_five_percent() {
    let warnings = LoggedTest::ammonia()
        .log(Kind::Spike, "0.21 ND", 1)
        .line()
        .warnings;
    assert_eq!(
        warnings,
        [EarlyWarning::SpikesFailing {
            failed: 1,
            spikes: 2
        }]
    );
}
