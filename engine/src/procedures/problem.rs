//! Why a box or a row cannot be used as it stands.

use rust_decimal::Decimal;
use thiserror::Error;

use crate::Day;
use crate::stats::number::show;
use crate::study::dates::NotADate;
use crate::study::reading::{NotANumber, Unreadable};
use crate::study::{Column, Field};
use crate::words::quoted;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Problem {
    Field(&'static Field, FieldProblem),
    Row {
        /// The row's index among all the study's measurements.
        index: usize,
        /// The row's number in its grid.
        position: usize,
        column: Column,
        cause: RowProblem,
    },
}

#[derive(Clone, Debug, PartialEq, Error)]
pub(crate) enum FieldProblem {
    #[error(transparent)]
    Number(#[from] NotANumber),
    #[error(transparent)]
    Date(#[from] NotADate),
    #[error("Choose one from the list.")]
    NotAChoice,
    #[error("It must be greater than zero.")]
    NotPositive,
    #[error("It cannot be negative.")]
    Negative,
    #[error("It must be 1 or more.")]
    BelowOne,
    #[error("It cannot be over 100.")]
    OverHundred,
    #[error("It must be a whole number from 1 to {most}.")]
    NotACount { most: i32 },
    #[error("{} cannot be reported with these digits.", show(*.0))]
    RoundsToZero(f64),
    #[error("It must be above the lowest recovery.")]
    NotAboveLowestRecovery,
    #[error("The existing MDL is in units that cannot be converted to these.")]
    NotThoseOfTheMdl,
    #[error("It must be above the MDL.")]
    NotAboveMdl,
    #[error("It must be above Lc.")]
    NotAboveLc,
    #[error("It is weaker than the spike. Give it in the study's units.")]
    WeakerThanSpike,
    #[error("This limit is calculated in {}, which cannot be converted to these units.", .0.join(" or "))]
    NotConvertibleFrom(&'static [&'static str]),
}

#[derive(Clone, Debug, PartialEq, Error)]
pub(crate) enum RowProblem {
    #[error("{} {cause}.", quoted(.text))]
    Result { text: String, cause: Unreadable },
    #[error("The spike {0}")]
    Level(NotANumber),
    #[error("The spike must be greater than zero. Enter an unspiked result as a blank.")]
    LevelNotPositive,
    #[error("Enter the level that it was spiked at.")]
    NoLevel,
    #[error("The spike level has changed from {before} to {now}. Enter this one's.")]
    LevelChanged { before: Decimal, now: Decimal },
    #[error("Its spike differs from the rest of its round.")]
    LevelDiffersFromRound,
    #[error(transparent)]
    Date(NotADate),
    #[error("It was analyzed on {analyzed}, before it was prepared on {prepared}.")]
    AnalyzedBeforePrepared { analyzed: Day, prepared: Day },
    #[error("Identified must be yes or no, not {}.", quoted(.0))]
    NotYesOrNo(String),
    #[error("Name its instrument.")]
    NoInstrument,
    #[error("Name its analyst.")]
    NoAnalyst,
    #[error(transparent)]
    Sample(SampleProblem),
}

const DILUTION_HINT: &str = "Enter 5 for one part in five, or nothing for none.";

/// Why a sample cannot be reported as it is entered.
#[derive(Clone, Debug, PartialEq, Error)]
pub(crate) enum SampleProblem {
    #[error("Enter its date, which decides its month and its limits.")]
    NoDate,
    #[error("{0} is in the future.")]
    InTheFuture(Day),
    #[error("The study's units have changed, so this one's are in doubt.")]
    UnitsInDoubt,
    #[error("The adopted limit cannot be read.")]
    LimitUnreadable,
    #[error(
        "The limits differ by instrument or analyst. Name one that has a limit, under \
         “More columns”."
    )]
    NoLimitForInstrument,
    #[error("The limit of {effective} {cause}.")]
    LimitInOtherUnits { effective: Day, cause: Unreadable },
    #[error(
        "“<{limit}” does not show that it is at or below the MDL of {mdl}. Enter the reading, \
         before any dilution."
    )]
    CensoredAboveMdl { limit: Decimal, mdl: Decimal },
    #[error("{} does not show that it is at or below the MDL of {mdl}. Enter the reading, before any dilution.", quoted(.text))]
    OnlyBelowQuantitation { text: String, mdl: Decimal },
    #[error("{} does not say what number the result is below. Type it like <0.5.", quoted(.0))]
    BelowWhat(String),
    #[error(
        "A non-detect needs the other lab's MDL. Enter that MDL, or type the result like <0.5."
    )]
    NoOwnLimit,
    #[error("The {} {}", .0.heading(), .1)]
    OwnLimit(Column, NotANumber),
    #[error("The {} must be greater than zero. Leave it empty if the lab gave none.", .0.heading())]
    OwnLimitNotPositive(Column),
    #[error("The MDL ({mdl}) is above the LOQ ({loq}). Check both against the lab's report.")]
    MdlAboveLoq { mdl: Decimal, loq: Decimal },
    #[error("A count of bacteria cannot be negative. Check it against your bench sheet.")]
    NegativeCount,
    #[error("A pH must be a number from 0 to 14. Check it against your bench sheet.")]
    NotAPh,
    #[error(
        "Enter its sampling point. The month's other results name one, and their figures are on hold until this one does."
    )]
    NoPoint,
    #[error(transparent)]
    Collected(NotADate),
    #[error("It was analyzed on {analyzed}, before it was collected on {collected}.")]
    AnalyzedBeforeCollected { analyzed: Day, collected: Day },
    #[error("The dilution {0} {DILUTION_HINT}")]
    Dilution(NotANumber),
    #[error("The dilution must be greater than zero. {DILUTION_HINT}")]
    DilutionNotPositive,
    #[error("The dilution is out of range. {DILUTION_HINT}")]
    DilutionOutOfRange,
}

impl SampleProblem {
    /// The cell to correct.
    pub(crate) fn column(&self) -> Column {
        match self {
            Self::NoDate | Self::InTheFuture(_) | Self::LimitUnreadable => Column::Date,
            Self::Collected(_) | Self::AnalyzedBeforeCollected { .. } => Column::Collected,
            Self::NoLimitForInstrument => Column::Instrument,
            Self::UnitsInDoubt
            | Self::LimitInOtherUnits { .. }
            | Self::CensoredAboveMdl { .. }
            | Self::OnlyBelowQuantitation { .. }
            | Self::BelowWhat(_)
            | Self::NegativeCount
            | Self::NotAPh => Column::Result,
            Self::NoPoint => Column::Point,
            Self::NoOwnLimit | Self::MdlAboveLoq { .. } => Column::Mdl,
            Self::OwnLimit(column, _) | Self::OwnLimitNotPositive(column) => *column,
            Self::Dilution(_) | Self::DilutionNotPositive | Self::DilutionOutOfRange => {
                Column::Dilution
            }
        }
    }
}
