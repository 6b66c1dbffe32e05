//! All that the rules find in one study.

use rust_decimal::Decimal;

use super::rules::blanks::{CoarseBlanks, FromBlanks};
use super::rules::design::{
    Batches, EnteredLate, Instrument, MixedLevels, SpikeLevel, StraySpikes, Undated,
};
use super::rules::exclusions::Exclusions;
use super::rules::instruments::{FirstNamed, NewInstrument};
use super::rules::limits::{Greater, Keep, Loq, LoqAboveMdl, TniLoq};
use super::rules::quarters::Quarters;
use super::rules::scope::{BlanksOnly, Documentation, OutOfScope};
use super::rules::spikes::{FailedSpikes, FromSpikes, Matrix};
use super::rules::stage::{LevelNotRaised, OnTime, SpikesAhead, Stage};
use super::rules::window::Data;
use crate::Day;
use crate::evaluation::{Due, EarlyWarning, Prerequisite};
use crate::procedures::common::rules::{Count, Reported, RequiredLimits};

pub(crate) type Outcome<'a> = Result<Findings<'a>, OutOfScope<'a>>;

pub(crate) struct Findings<'a> {
    pub(crate) data: Data<'a>,
    pub(crate) stage: Stage,
    /// Whether the user fixed the evaluation date.
    pub(crate) pinned: bool,
    pub(crate) is_adopting: bool,
    pub(crate) blanks_only: Option<BlanksOnly>,
    pub(crate) design: Design<'a>,
    pub(crate) matrix: Option<Matrix>,
    pub(crate) from_spikes: Option<FromSpikes>,
    pub(crate) from_blanks: FromBlanks,
    pub(crate) coarse_blanks: Option<CoarseBlanks>,
    pub(crate) first_named: Option<FirstNamed<'a>>,
    pub(crate) new_instruments: Vec<NewInstrument<'a>>,
    pub(crate) failed_spikes: Option<FailedSpikes>,
    pub(crate) level_not_raised: Option<LevelNotRaised>,
    pub(crate) greater: Option<Greater>,
    pub(crate) limits: Option<Limits>,
    pub(crate) quarters: Option<Quarters<'a>>,
    pub(crate) on_time: Option<OnTime>,
    pub(crate) spikes_ahead: Option<SpikesAhead>,
    pub(crate) due: Vec<Due>,
    pub(crate) warnings: Vec<EarlyWarning>,
    pub(crate) before_adopting: Vec<Prerequisite>,
    pub(crate) documentation: Documentation,
    /// Each MDL that has taken effect, and from when.
    pub(crate) set_mdls: Vec<(Day, Decimal)>,
}

pub(crate) struct Design<'a> {
    /// `None` in a blanks-only study.
    pub(crate) spikes: Option<Spread>,
    pub(crate) blanks: Spread,
    pub(crate) undated: Undated,
    pub(crate) instruments: Vec<Instrument<'a>>,
    pub(crate) level: Option<SpikeLevel>,
    pub(crate) mixed_levels: Option<MixedLevels<'a>>,
    pub(crate) entered_late: EnteredLate,
    pub(crate) stray_spikes: Option<StraySpikes<'a>>,
    pub(crate) exclusions: Exclusions<'a>,
}

pub(crate) struct Spread {
    pub(crate) batches: Batches,
    pub(crate) too_few_preparations: Option<Count>,
}

pub(crate) struct Limits {
    pub(crate) mdl: f64,
    /// Only in a verification.
    pub(crate) keep: Option<Keep>,
    pub(crate) reported_mdl: Option<AsReported>,
    pub(crate) loq: Option<Loq>,
    pub(crate) reported_loq: Option<AsReported>,
    pub(crate) order: Option<LoqAboveMdl>,
    pub(crate) tni: Option<TniLoq>,
    pub(crate) required: RequiredLimits,
}

#[derive(Clone, Copy)]
pub(crate) enum AsReported {
    Rounded(Reported),
    /// A kept MDL, or an LOQ whose rule gives it its own digits.
    Unchanged(Decimal),
}

impl AsReported {
    pub(crate) fn value(self) -> Decimal {
        match self {
            Self::Rounded(reported) => reported.rounded,
            Self::Unchanged(value) => value,
        }
    }
}
