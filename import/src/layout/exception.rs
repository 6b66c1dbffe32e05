//! What holds for some of a table's results, and not for the rest.

use std::rc::Rc;

use mdl_engine::study::Kind;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Exception {
    LeaveOut(Skip),
    /// The result is imported as excluded, for this reason.
    Exclude(Rc<str>),
    NonDetect,
    Kind(Kind),
    Point(Rc<str>),
    /// The flow is written with its units, unless they are MGD.
    Flow(Rc<str>),
    /// The limits beside the result are not its own.
    WithoutLimits,
    /// The result has been multiplied by its dilution already.
    DilutionIncluded,
    /// The result goes to a separate study, which has this text after its name.
    SeparateStudy(Rc<str>),
}

/// A row that gives no result, by its place among the sheet's filled rows.
pub(crate) struct SkippedRow {
    pub(crate) place: usize,
    pub(crate) why: Skip,
}

/// Why a row gives no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Skip {
    #[error("Empty")]
    Empty,
    #[error("Above the headings")]
    Above,
    #[error("The headings again")]
    HeadingsAgain,
    #[error("A caption, which is applied to the results")]
    Caption,
    #[error("A title or a remark")]
    Title,
    #[error("A total or a statistic")]
    Total,
    #[error("A number alone, with nothing to say what it is")]
    Alone,
    #[error("More cells than there are headings")]
    TooWide,
    #[error("No result")]
    NoResult,
    #[error("Nothing says what kind of result it is")]
    NoKind,
    #[error("The rows named {0} are not used")]
    Type(Rc<str>),
    #[error("A flow, which goes with its day's results")]
    Flow,
    #[error("A surrogate or an internal standard")]
    Surrogate,
    #[error("A row of the form that is not yet used")]
    Unused,
    #[error("Hidden")]
    Hidden,
    #[error("Struck out")]
    Struck,
    #[error("It repeats another row's result")]
    Repeat,
    #[error("Left out by your choice")]
    Answer,
    #[error("This table is not read")]
    NotRead,
}

impl Skip {
    /// This fits in the grid's margin.
    pub(crate) fn in_brief(&self) -> &'static str {
        match self {
            Self::Above | Self::Caption | Self::Title => "",
            Self::HeadingsAgain => "Headings",
            Self::Total => "A statistic",
            Self::NoResult | Self::Empty => "No result",
            Self::Flow => "A flow",
            _ => "Not used",
        }
    }
}
