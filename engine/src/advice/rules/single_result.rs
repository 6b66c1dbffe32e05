//! Whether one result stands apart from all the others.

use super::examined::{Examined, FALSE_ALARM_RATE, ResultSet};
use crate::stats::critical;

/// A result within this many steps of the last digit from its neighbor may be only rounding.
const LEAST_STEPS_APART: f64 = 1.5;
/// The gap above the highest blank but one is compared with at most this many gaps below it.
const MOST_GAPS: usize = 20;
/// Among many blanks a tail that is longer than exponential shows more often, so the test is stricter.
const TAIL_RATE_AMONG_MANY: f64 = 0.002;
const TAIL_RATE_AMONG_FEW: f64 = 0.01;

/// Gives the result's place.
pub(super) fn find(examined: &Examined<'_>) -> Option<usize> {
    let Examined {
        values,
        rising,
        all,
        step,
        ..
    } = examined;
    let (lowest, highest) = (*rising.first()?, *rising.last()?);
    let is_high = values[highest] - all.mean >= all.mean - values[lowest];
    let place = if is_high { highest } else { lowest };
    let inward = |rank: usize| values[rising[if is_high { all.n - 1 - rank } else { rank }]];
    let gaps = (1..all.n).map(|rank| (inward(rank - 1) - inward(rank)).abs());
    let gaps: Vec<_> = gaps.take(MOST_GAPS + 1).collect();
    if *gaps.first()? < LEAST_STEPS_APART * step || examined.results[place].value.is_none() {
        return None;
    }
    let distance = (values[place] - all.mean).abs() / all.sd;
    let is_outlier = match examined.context.set {
        // The worksheet shows this very test, and the two must not disagree.
        ResultSet::Replicates => distance > critical::grubbs(all.n),
        ResultSet::Spikes => grubbs_chance(distance, all.n) < FALSE_ALARM_RATE,
        ResultSet::Blanks(_) => {
            let rate = if gaps.len() > MOST_GAPS {
                TAIL_RATE_AMONG_MANY
            } else {
                TAIL_RATE_AMONG_FEW
            };
            grubbs_chance(distance, all.n) < FALSE_ALARM_RATE
                && long_tail_chance(&gaps, *step) < rate
        }
    };
    is_outlier.then_some(place)
}

/// Grubbs' test, two-sided. `distance` is from the mean, in standard deviations.
fn grubbs_chance(distance: f64, n: usize) -> f64 {
    let (count, squared) = (n as f64, distance * distance);
    let room = ((count - 1.0).powi(2) - count * squared).max(f64::MIN_POSITIVE);
    count * critical::f_tail(count * (count - 2.0) * squared / room, 1, n - 2)
}

/// Blanks often trail off upward, which Grubbs' test would take for an outlier. In an exponential
/// tail each gap times its rank has the same mean, so the first over the mean of the others follows F.
fn long_tail_chance(gaps: &[f64], step: f64) -> f64 {
    let weighted = (2..)
        .zip(&gaps[1..])
        .map(|(rank, gap)| f64::from(rank) * gap);
    let others = gaps.len() - 1;
    let usual = (weighted.sum::<f64>() / others as f64).max(step / 2.0);
    critical::f_tail(gaps[0] / usual, 2, 2 * others)
}
