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
    #[error("Enter a number greater than zero.")]
    NotPositive,
    #[error("Enter zero or a positive number.")]
    Negative,
    #[error("Enter a number that is 1 or more.")]
    BelowOne,
    #[error("Enter a number that is 100 or less.")]
    OverHundred,
    #[error("Enter a whole number from 1 to {most}.")]
    NotACount { most: i32 },
    #[error("{} cannot be reported with so few digits. Choose more digits.", show(*.0))]
    RoundsToZero(f64),
    #[error("Enter a number above the lowest recovery.")]
    NotAboveLowestRecovery,
    #[error("The existing MDL cannot be converted to these units. Check the units.")]
    NotThoseOfTheMdl,
    #[error("Enter a number above the MDL.")]
    NotAboveMdl,
    #[error("Enter a number above the critical level, Lc.")]
    NotAboveLc,
    #[error("The stock is weaker than the spike. Enter its concentration in the study's units.")]
    WeakerThanSpike,
    #[error("This detection limit is calculated in {}, which cannot be converted to these units. \
             Change the units.", .0.join(" or "))]
    NotConvertibleFrom(&'static [&'static str]),
}

#[derive(Clone, Debug, PartialEq, Error)]
pub(crate) enum RowProblem {
    #[error("{} {cause}.", quoted(.text))]
    Result { text: String, cause: Unreadable },
    #[error("The spike level {0}")]
    Level(NotANumber),
    #[error(
        "The spike level must be greater than zero. If this result was not spiked, enter it as a \
         blank."
    )]
    LevelNotPositive,
    #[error("Enter this result's spike level.")]
    NoLevel,
    #[error(
        "The study's spike level has changed from {before} to {now}. Enter this result's own \
         spike level."
    )]
    LevelChanged { before: Decimal, now: Decimal },
    #[error("This spike level differs from the rest of its round. Correct the level or the round.")]
    LevelDiffersFromRound,
    #[error(transparent)]
    Date(NotADate),
    #[error(
        "The analysis date ({analyzed:#}) is before the preparation date ({prepared:#}). Correct \
         one of them."
    )]
    AnalyzedBeforePrepared { analyzed: Day, prepared: Day },
    #[error("Under “Identified”, enter yes or no in place of {}.", quoted(.0))]
    NotYesOrNo(String),
    #[error("Enter the instrument that gave this result.")]
    NoInstrument,
    #[error("Enter the analyst who ran this result.")]
    NoAnalyst,
    #[error(transparent)]
    Sample(SampleProblem),
}

const DILUTION_HINT: &str =
    "Enter 5 for one part in five, or leave it empty if the sample was not diluted.";

/// A dilution has no units, so there are none for the user to fill in.
fn not_a_factor(typed: &NotANumber) -> String {
    match typed.cause {
        Unreadable::NoUnits(_) => format!("{} is not a plain number.", quoted(&typed.text)),
        _ => typed.to_string(),
    }
}

/// Why a sample cannot be reported as it is entered.
#[derive(Clone, Debug, PartialEq, Error)]
pub(crate) enum SampleProblem {
    #[error("Enter the sample's date. The date decides its month and which MDL applies.")]
    NoDate,
    #[error("{0:#} is in the future. Correct the date.")]
    InTheFuture(Day),
    #[error(
        "The test's units have changed, so this result's units are in doubt. Answer the question \
         on the test's worksheet."
    )]
    UnitsInDoubt,
    #[error("The adopted MDL cannot be read. Check it on the test's worksheet.")]
    LimitUnreadable,
    #[error(
        "Each instrument or analyst has its own MDL. Under “More columns”, enter the one that ran \
         this sample."
    )]
    NoLimitForInstrument,
    #[error("The MDL that took effect on {effective:#} {cause}.")]
    LimitInOtherUnits { effective: Day, cause: Unreadable },
    #[error(
        "“<{limit}” could be above the MDL of {mdl}, so it cannot count as a non-detect. Enter \
         the instrument's reading, before any dilution. If another lab ran it, enter that lab's \
         MDL with the sample."
    )]
    CensoredAboveMdl { limit: Decimal, mdl: Decimal },
    #[error("{} could be above the MDL of {mdl}, so it cannot count as a non-detect. Enter the \
             instrument's reading, before any dilution. If another lab ran it, enter that lab's \
             MDL with the sample.", quoted(.text))]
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
        "Enter this result's sampling point. The month's other results have one, and their \
         figures are on hold until this result does."
    )]
    NoPoint,
    #[error(transparent)]
    Collected(NotADate),
    #[error(
        "The analysis date ({analyzed:#}) is before the collection date ({collected:#}). Correct \
         one of them."
    )]
    AnalyzedBeforeCollected { analyzed: Day, collected: Day },
    #[error("The dilution {} {DILUTION_HINT}", not_a_factor(.0))]
    Dilution(NotANumber),
    #[error("The dilution must be greater than zero. {DILUTION_HINT}")]
    DilutionNotPositive,
    #[error("The dilution is too large or too small. {DILUTION_HINT}")]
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
