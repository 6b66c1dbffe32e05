//! Why a cell cannot be read. Each message continues a sentence that begins with the cell.

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("is not a number. Correct it, or type ND if nothing was detected")]
    NotANumber,
    #[error("has more than one decimal point. Correct it")]
    TwoMarks,
    #[error("has a letter in place of a digit. Correct it")]
    LetterForDigit,
    #[error("is above the test's range, so it is not a measured value. Enter a measured result")]
    OverRange,
    #[error(
        "means too many to count. Type > and the highest count that your test can read, like >2419.6"
    )]
    TooManyToCount,
    #[error("is not a result. If nothing was measured, leave the cell empty")]
    NoResult,
    #[error("is a spreadsheet error, not a result. Enter the result itself")]
    SpreadsheetError,
    #[error("is too large or too small to be a result")]
    OutOfRange,
    #[error("could be a decimal or a number in the thousands. Write it like 1234 or 1.2340")]
    OpenMark,
    #[error(
        "could be a reading or a non-detect. For a reading, remove the U. For a non-detect, put < \
         in front"
    )]
    FlaggedU,
    #[error("is in {found}, but the study is in {wanted}. Enter it in {wanted}")]
    OtherUnits { found: String, wanted: String },
    #[error("is in {0}, but the study has no units. Fill in Units")]
    NoUnits(String),
}

impl Unreadable {
    pub fn units(found: &str, wanted: &str) -> Self {
        if wanted.is_empty() {
            Self::NoUnits(found.into())
        } else {
            Self::OtherUnits {
                found: found.into(),
                wanted: wanted.into(),
            }
        }
    }
}
