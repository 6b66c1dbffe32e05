//! 2(d)(iii): the MDL from method blanks.

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Analysis, numbers, summary};
use crate::stats::Summary;

/// From this many blanks, a percentile takes the place of the highest.
const LEAST_FOR_PERCENTILE: usize = 100;
const PERCENTILE: usize = 99;

/// What the lab has chosen, where the regulation lets it.
#[derive(Clone, Copy, Default)]
pub(crate) struct BlankOptions {
    /// The note to (C): the percentile, even when every blank is numerical.
    pub(crate) always_rank: bool,
    /// (B): estimate the percentile with a spreadsheet's function.
    pub(crate) interpolate: bool,
}

#[derive(Debug)]
pub(crate) enum MdlFromBlanks {
    /// (A): no blank is numerical, so the blanks give no MDL.
    NoneNumerical,
    /// (B): with under 100 blanks, their MDL is the highest of them.
    Highest { mdl: f64, numerical: usize },
    /// (B): from 100 blanks, their MDL is the 99th percentile. There is none if the blank at that
    /// rank is a non-detect.
    Ranked { rank: usize, mdl: Option<f64> },
    /// (B): the percentile lies `share` of the way from one blank to the next.
    Interpolated { low: f64, high: f64, share: f64 },
    /// (C): mean + t × s. One blank has no s.
    Spread(Option<Summary>),
}

impl MdlFromBlanks {
    pub(crate) fn of(blanks: &[Analysis<'_>], options: BlankOptions) -> Self {
        let values = numbers(blanks);
        let (all, numerical) = (blanks.len(), values.len());
        if numerical == 0 {
            Self::NoneNumerical
        } else if all >= LEAST_FOR_PERCENTILE && (numerical < all || options.always_rank) {
            if options.interpolate {
                Self::interpolated(values, all)
            } else {
                Self::ranked(values, all)
            }
        } else if numerical < all {
            Self::Highest {
                mdl: values.into_iter().fold(f64::MIN, f64::max),
                numerical,
            }
        } else {
            Self::Spread(summary(blanks))
        }
    }

    /// Takes the blank at rank n × 0.99, with halves up, and non-detects lowest.
    fn ranked(mut values: Vec<f64>, all: usize) -> Self {
        values.sort_by(f64::total_cmp);
        let (rank, non_detects) = ((PERCENTILE * all + 50) / 100, all - values.len());
        let place = rank.checked_sub(non_detects + 1);
        Self::Ranked {
            rank,
            mdl: place.map(|place| values[place]),
        }
    }

    /// Interpolates as PERCENTILE.INC does, with non-detects as zero.
    fn interpolated(mut values: Vec<f64>, all: usize) -> Self {
        values.resize(all, 0.0);
        values.sort_by(f64::total_cmp);
        let hundredths = PERCENTILE * (all - 1);
        Self::Interpolated {
            low: values[hundredths / 100],
            high: values[hundredths / 100 + 1],
            share: (hundredths % 100) as f64 / 100.0,
        }
    }

    pub(crate) fn mdl(&self) -> Option<f64> {
        match *self {
            Self::NoneNumerical => None,
            Self::Highest { mdl, .. } => Some(mdl),
            Self::Ranked { mdl, .. } => mdl,
            Self::Interpolated { low, high, share } => Some(low + share * (high - low)),
            Self::Spread(blanks) => blanks.map(|blanks| mean_or_zero(&blanks) + blanks.mdl()),
        }
    }
}

/// (C): zero stands in for a negative mean.
pub(crate) fn mean_or_zero(blanks: &Summary) -> f64 {
    blanks.mean.max(0.0)
}

/// Blanks that may hide the instrument's own readings, which (A) would count as numerical.
#[derive(Debug, PartialEq)]
pub(crate) enum CoarseBlanks {
    /// This many blanks are given as `<x`.
    Censored(usize),
    AllEqual(f64),
}

impl CoarseBlanks {
    pub(crate) fn find(blanks: &[Analysis<'_>], rule: &MdlFromBlanks) -> Option<Self> {
        let censored = blanks
            .iter()
            .filter(|blank| blank.censored_at.is_some())
            .count();
        match rule {
            MdlFromBlanks::Spread(Some(blanks)) if !blanks.has_spread() => {
                Some(Self::AllEqual(blanks.mean))
            }
            _ => (censored > 0).then_some(Self::Censored(censored)),
        }
    }
}

impl Finding for CoarseBlanks {
    fn status(&self) -> Status {
        Status::Advice
    }
}
