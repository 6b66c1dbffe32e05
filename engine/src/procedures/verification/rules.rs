//! Guidance 4.3: the analyte is detected at the MDL, and not far below it.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use crate::procedures::common::rules::Count;
use crate::stats::number::at_most;

/// A check is seen if it is detected, and is above every blank.
pub(crate) fn is_seen(check: &Analysis<'_>, highest_blank: Option<Decimal>) -> bool {
    check.is_detected() && check.value > highest_blank
}

/// One level of a series.
pub(crate) struct DilutionStep {
    pub(crate) spike: Decimal,
    /// Whether every result at it was seen.
    pub(crate) seen: bool,
    /// The indexes of its results among the study's measurements. `None` if one of them is a
    /// non-detect or is not identified.
    pub(crate) readings: Option<Vec<usize>>,
}

#[derive(Debug, PartialEq)]
pub(crate) enum AtMdl {
    Detected,
    /// The strongest spike, at or above the MDL, that was not seen.
    Missed(Decimal),
    /// Nothing was detected that low, and nothing missed above it.
    NotTried,
}

impl Finding for AtMdl {
    fn status(&self) -> Status {
        match self {
            Self::Detected => Status::Pass,
            Self::Missed(_) => Status::Fail,
            Self::NotTried => Status::Needed,
        }
    }
}

/// A series that is still detected below the MDL.
#[derive(Debug, PartialEq)]
pub(crate) struct BelowMdl {
    pub(crate) lowest: Decimal,
    /// Whether a weaker dilution went undetected.
    pub(crate) reached_the_end: bool,
}

impl Finding for BelowMdl {
    fn status(&self) -> Status {
        Status::Advice
    }
}

pub(crate) const START_TIMES_MDL: f64 = 10.0;

#[derive(Debug)]
pub(crate) struct SeriesStart {
    pub(crate) strongest: Decimal,
    pub(crate) mdl: Decimal,
}

impl Finding for SeriesStart {
    fn status(&self) -> Status {
        Status::recommended(at_most(
            START_TIMES_MDL * self.mdl.as_f64(),
            self.strongest.as_f64(),
        ))
    }
}

#[derive(Debug)]
pub(crate) struct DilutionSeries {
    /// A level counts only if every stronger one was seen too.
    pub(crate) lowest_seen: Option<Decimal>,
    pub(crate) at_mdl: AtMdl,
    pub(crate) below_mdl: Option<BelowMdl>,
    pub(crate) start: Option<SeriesStart>,
}

impl DilutionSeries {
    /// `steps` are weakest first.
    pub(crate) fn judge(steps: &[DilutionStep], mdl: Decimal) -> Option<Self> {
        let (weakest, strongest, is_series) =
            (steps.first()?, steps.last()?.spike, steps.len() > 1);
        let lowest_seen = steps
            .iter()
            .rev()
            .take_while(|step| step.seen)
            .last()
            .map(|step| step.spike);
        let at_mdl = match steps.iter().rfind(|step| !step.seen && step.spike >= mdl) {
            Some(missed) => AtMdl::Missed(missed.spike),
            None if lowest_seen.is_some_and(|lowest| lowest <= mdl) => AtMdl::Detected,
            None => AtMdl::NotTried,
        };
        let below = lowest_seen.filter(|lowest| is_series && *lowest < mdl);
        Some(Self {
            lowest_seen,
            at_mdl,
            below_mdl: below.map(|lowest| BelowMdl {
                lowest,
                reached_the_end: !weakest.seen,
            }),
            start: is_series.then_some(SeriesStart { strongest, mdl }),
        })
    }
}

pub(crate) struct Findings {
    pub(crate) count: Count,
    pub(crate) mdl: Option<Decimal>,
    pub(crate) loq: Option<Decimal>,
    pub(crate) series: Option<DilutionSeries>,
    /// The steps are weakest first.
    pub(crate) steps: Vec<DilutionStep>,
    pub(crate) has_blank: bool,
}
