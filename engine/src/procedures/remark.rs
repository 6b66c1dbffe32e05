//! What a rule has to say about one row: why it is left out, or why it is worth a look.

use rust_decimal::Decimal;
use thiserror::Error;

use crate::stats::number::{Band, brief};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum RowRemark {
    LeftOut(LeftOut),
    Flag(Flag),
}

#[derive(Clone, Copy, Debug, PartialEq, Error)]
pub(crate) enum LeftOut {
    #[error("Dated in the future")]
    InTheFuture,
    #[error("After the evaluation date")]
    AfterEvaluationDate,
    #[error("Over {0} months old")]
    OverMonthsOld(i32),
    #[error("Over a year old")]
    OverAYearOld,
    #[error("Before the last six months")]
    BeforeLastSixMonths,
    #[error("Before the date under “Use results from”")]
    BeforePeriod,
    #[error("Before the method changed")]
    BeforeMethodChange,
    #[error("Before the sensitivity changed")]
    BeforeSensitivityChange,
    #[error("Sensitivity has changed since")]
    SensitivityChangedSince,
    #[error("Not among the latest {0}")]
    NotAmongLatest(usize),
    #[error("Retired instrument")]
    RetiredInstrument,
    #[error("Screening instrument")]
    ScreeningInstrument,
    #[error("The study uses blanks only")]
    BlanksOnly,
    #[error("Only the last two rounds are compared")]
    EarlierRound,
    #[error("Not a number")]
    NotNumerical,
    #[error("No spike level")]
    NoLevel,
    #[error("Spiked at {own}, not at the study's {study}")]
    OtherLevel { own: Decimal, study: Decimal },
    #[error("Spiked at {0}, not at the QL")]
    NotAtQl(Decimal),
    #[error("Spiked above the reporting level")]
    AboveReportingLevel,
}

#[derive(Clone, Copy, Debug, PartialEq, Error)]
pub(crate) enum Flag {
    #[error("Not detected")]
    NotDetected,
    #[error("Not identified")]
    NotIdentified,
    #[error("No date")]
    NoDate,
    #[error("Dated before the level, instrument or units changed")]
    BeforeHeaderChange,
    #[error("Grubbs outlier")]
    Outlier,
    #[error("Failed spike: {0}")]
    FailedSpike(SpikeFailure),
    #[error("Cannot be told from a blank")]
    LikeABlank,
    #[error("At or above Lc")]
    ReachesLc,
    #[error("Above the QL")]
    AboveQl,
    #[error("False negative")]
    FalseNegative,
    #[error("Recovery outside {0}%")]
    RecoveryOutside(Band),
    #[error("{} standard deviations from the mean", brief(*.0))]
    DeviationsFromMean(f64),
}

#[derive(Clone, Copy, Debug, PartialEq, Error)]
pub(crate) enum SpikeFailure {
    #[error("not detected")]
    NonDetect,
    #[error("not above zero")]
    NotAboveZero,
    #[error("not identified")]
    Unidentified,
}
