//! Early warnings, which are the app's own and not the regulation's. None of them changes a
//! verdict.

use rust_decimal::Decimal;

use super::design::LEAST_RESULTS;
use super::limits::{KeepBlanks, KeepRatio};
use super::spikes::FailedSpikes;
use super::window::SelectedResults;
use crate::evaluation::{EarlyWarning, Finding};
use crate::procedures::analysis::{Analysis, by_instrument};
use crate::stats::{Summary, critical};

// Drift: the median of the latest blanks has left the mean of those before. A median, so that one
// high blank is not a drift.

const LATEST: usize = 7;
const MOST_BEFORE: usize = 50;
/// The test is one-sided. It runs every day, so a lower confidence would raise false alarms.
const CONFIDENCE: f64 = 0.999;
/// A median of seven normal values has about this many times the variance of their mean.
const MEDIAN_VARIANCE: f64 = 1.5;
/// A smaller shift is of no consequence, however sure it is.
const LEAST_SHARE_OF_MDL: f64 = 0.2;

/// Looks for drift on each instrument. A non-detect counts as zero.
pub(crate) fn drifts(blanks: &[Analysis<'_>], mdl: Option<f64>) -> Vec<EarlyWarning> {
    let (groups, mut found) = (by_instrument(blanks), Vec::new());
    let are_several = groups.len() > 1;
    for mut group in groups {
        if !group.results.is_sorted_by_key(|blank| blank.day) {
            group.results.sort_by_key(|blank| blank.day);
        }
        let newest_first = group.results.iter().rev().take(LATEST + MOST_BEFORE);
        let mut values: Vec<_> = newest_first
            .map(|blank| blank.number().unwrap_or(0.0))
            .collect();
        if values.len() < LATEST + LEAST_RESULTS {
            continue;
        }
        let (latest, before) = values.split_at_mut(LATEST);
        latest.sort_by(f64::total_cmp);
        let (to, Some(before)) = (latest[LATEST / 2], Summary::of_floats(before)) else {
            continue;
        };
        let error = before.sd * (MEDIAN_VARIANCE / LATEST as f64 + 1.0 / before.n as f64).sqrt();
        let shift = (to - before.mean).abs();
        if shift > LEAST_SHARE_OF_MDL * mdl.unwrap_or(0.0)
            && shift > critical::t(CONFIDENCE, before.df()) * error
        {
            let instrument = if are_several { group.name } else { "" };
            found.push(EarlyWarning::Drift {
                instrument: instrument.into(),
                from: before.mean,
                to,
            });
        }
    }
    found
}

// 3(c) and 4(f) are tried before the verification is due. The blanks can rule out keeping the MDL
// before there are seven spikes to verify it with.

pub(crate) struct Outlook<'a, 'b> {
    pub(crate) data: &'b SelectedResults<'a>,
    pub(crate) existing: Decimal,
    pub(crate) mdl: Option<f64>,
    pub(crate) mdl_blanks: Option<f64>,
    pub(crate) failed: &'b FailedSpikes,
}

impl Outlook<'_, '_> {
    pub(crate) fn warnings(&self) -> impl Iterator<Item = EarlyWarning> {
        let FailedSpikes { failed, spikes, .. } = *self.failed;
        let failing =
            (!self.failed.is_met()).then_some(EarlyWarning::SpikesFailing { failed, spikes });
        [self.against_keeping(), failing].into_iter().flatten()
    }

    fn against_keeping(&self) -> Option<EarlyWarning> {
        let (data, existing) = (self.data, self.existing);
        if data.blanks.len() < LEAST_RESULTS {
            return None;
        }
        let share = KeepBlanks::among(&data.blanks, existing);
        if !share.is_met() {
            let KeepBlanks { above, blanks } = share;
            return Some(EarlyWarning::BlanksAbove {
                above,
                blanks,
                existing,
            });
        }
        // More spikes could raise a low figure, but never lower a high one.
        let now = if data.blanks_only || data.spikes.len() >= LEAST_RESULTS {
            self.mdl?
        } else {
            self.mdl_blanks.filter(|mdl| *mdl > existing.as_f64())?
        };
        let ratio = KeepRatio {
            verified: now,
            existing,
        };
        (!ratio.is_met()).then_some(EarlyWarning::MdlMoved { now, existing })
    }
}
