//! Exceptions: what the user has said of some of a table's results.

use std::collections::HashSet;
use std::rc::Rc;

use mdl_engine::study::Kind;

#[derive(Clone, Debug)]
pub(crate) struct Rule {
    pub(crate) when: When,
    pub(crate) then: Then,
}

#[derive(Clone, Debug)]
pub(crate) enum When {
    /// The rule holds in the row with this number.
    Row(usize),
    /// The rule holds in these cells, each given by its row number and column.
    Among(HashSet<(usize, usize)>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Then {
    LeaveOut(Skip),
    /// The result is imported as excluded, for this reason.
    Exclude(String),
    NonDetect,
    Kind(Kind),
    Level(String),
    Point(String),
    /// The flow is written with its units, unless they are MGD.
    Flow(String),
    /// The result is a non-detect below this limit.
    Below(String),
    /// The limits beside the result are not its own.
    WithoutLimits,
    /// The result has been multiplied by its dilution already.
    DilutionIncluded,
    /// The result goes to the study of each of these methods and matrices, and not to its own.
    MoveTo(Vec<[String; 2]>),
    /// The result goes to a separate study, which has this text after its name.
    SeparateStudy(String),
}

/// A row that gives no result, by its place among the table's filled rows.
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
    #[error(
        "It has more cells than there are headings. A name or number with a comma in it needs quotation marks"
    )]
    TooWide,
    #[error("It has no results, or names no analyte")]
    NoStudy,
    #[error("Its label is not one that is read")]
    Unlabelled,
    #[error("No result")]
    NoResult,
    #[error("The type {0} is ignored")]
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
    #[error("Left out by an answer")]
    Answer,
    #[error("This table is not read")]
    NotRead,
}
