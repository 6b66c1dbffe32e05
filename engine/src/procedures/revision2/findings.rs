//! All that the rules find in one study.

use rust_decimal::Decimal;

use super::rules::blanks::{CoarseBlanks, MdlFromBlanks};
use super::rules::design::{
    BatchSpread, EnteredLate, InstrumentCoverage, MixedLevels, SpikeLevel, StraySpikes, Undated,
};
use super::rules::exclusions::Exclusions;
use super::rules::instruments::{FirstNamedInstrument, NewInstrument};
use super::rules::limits::{GreaterMdl, KeepExistingMdl, Loq, LoqAboveMdl, TniLoq};
use super::rules::quarters::Quarters;
use super::rules::scope::{BlanksOnly, Documentation, OutOfScope};
use super::rules::spikes::{FailedSpikes, MatrixSignal, MdlFromSpikes};
use super::rules::stage::{LevelNotRaised, OnTime, SpikesAhead, StudyStage};
use super::rules::window::SelectedResults;
use crate::Day;
use crate::evaluation::{Due, EarlyWarning, Prerequisite};
use crate::procedures::common::rules::{Count, ReportedLimit, RequiredLimits};

pub(crate) type Assessment<'a> = Result<Findings<'a>, OutOfScope<'a>>;

pub(crate) struct Findings<'a> {
    pub(crate) data: SelectedResults<'a>,
    pub(crate) stage: StudyStage,
    /// Whether the user fixed the evaluation date.
    pub(crate) pinned: bool,
    pub(crate) is_adopting: bool,
    pub(crate) blanks_only: Option<BlanksOnly>,
    pub(crate) design: StudyDesign<'a>,
    pub(crate) matrix: Option<MatrixSignal>,
    pub(crate) from_spikes: Option<MdlFromSpikes>,
    pub(crate) from_blanks: MdlFromBlanks,
    pub(crate) coarse_blanks: Option<CoarseBlanks>,
    pub(crate) first_named: Option<FirstNamedInstrument<'a>>,
    pub(crate) new_instruments: Vec<NewInstrument<'a>>,
    pub(crate) failed_spikes: Option<FailedSpikes>,
    pub(crate) level_not_raised: Option<LevelNotRaised>,
    pub(crate) greater: Option<GreaterMdl>,
    pub(crate) limits: Option<Revision2Limits>,
    pub(crate) quarters: Option<Quarters<'a>>,
    pub(crate) on_time: Option<OnTime>,
    pub(crate) spikes_ahead: Option<SpikesAhead>,
    pub(crate) due: Vec<Due>,
    pub(crate) warnings: Vec<EarlyWarning>,
    pub(crate) before_adopting: Vec<Prerequisite>,
    pub(crate) documentation: Documentation,
    /// Each MDL that has taken effect by the evaluation date.
    pub(crate) mdl_history: Vec<DatedMdl>,
}

pub(crate) struct DatedMdl {
    pub(crate) effective: Day,
    pub(crate) mdl: Decimal,
}

pub(crate) struct StudyDesign<'a> {
    /// `None` in a blanks-only study.
    pub(crate) spikes: Option<ResultDesign>,
    pub(crate) blanks: ResultDesign,
    pub(crate) undated: Undated,
    pub(crate) instruments: Vec<InstrumentCoverage<'a>>,
    pub(crate) level: Option<SpikeLevel>,
    pub(crate) mixed_levels: Option<MixedLevels<'a>>,
    pub(crate) entered_late: EnteredLate,
    pub(crate) stray_spikes: Option<StraySpikes<'a>>,
    pub(crate) exclusions: Exclusions<'a>,
}

pub(crate) struct ResultDesign {
    pub(crate) batches: BatchSpread,
    pub(crate) too_few_preparations: Option<Count>,
}

pub(crate) struct Revision2Limits {
    pub(crate) mdl: f64,
    /// This is judged only in a verification.
    pub(crate) keep: Option<KeepExistingMdl>,
    pub(crate) reported_mdl: Option<AsReported>,
    pub(crate) loq: Option<Loq>,
    pub(crate) reported_loq: Option<AsReported>,
    pub(crate) order: Option<LoqAboveMdl>,
    pub(crate) tni: Option<TniLoq>,
    pub(crate) required: RequiredLimits,
}

#[derive(Clone, Copy)]
pub(crate) enum AsReported {
    Rounded(ReportedLimit),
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
