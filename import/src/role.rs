//! What a column, or a caption over some results, can hold.

use serde::{Deserialize, Serialize};

use mdl_engine::study::Column;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub enum Role {
    Ignored,
    /// The column holds spikes, unless its rows are named as something else.
    Replicate,
    Blank,
    /// The column holds results of the analyte that its heading names.
    Series,
    Qualifier,
    Analyte,
    Method,
    Matrix,
    /// The column says total or dissolved, which are different tests.
    Fraction,
    Type,
    /// The column holds the instrument's own reading, beside a censored result.
    Raw,
    /// The column says yes or no to whether the analyte was detected.
    Detected,
    Included,
    Year,
    Month,
    Day,
    ExistingMdl,
    /// The column holds the units of a sample's own limits.
    LimitUnits,
    /// A title says which kind of result stands under it. No column has this role.
    TitledKind,
    /// A title stands over some rows, and its meaning is not known. No column has this role.
    Title,
    Cell(Column),
}

pub(crate) const RESULT: Role = Role::Cell(Column::Result);
pub(crate) const LEVEL: Role = Role::Cell(Column::Level);
pub const DATE: Role = Role::Cell(Column::Date);
pub(crate) const PREPARED: Role = Role::Cell(Column::Prepared);
pub(crate) const COLLECTED: Role = Role::Cell(Column::Collected);
pub(crate) const UNITS: Role = Role::Cell(Column::Units);
pub(crate) const ID: Role = Role::Cell(Column::SampleId);
pub(crate) const BATCH: Role = Role::Cell(Column::Batch);
pub(crate) const INSTRUMENT: Role = Role::Cell(Column::Instrument);
pub(crate) const ANALYST: Role = Role::Cell(Column::Analyst);
pub(crate) const COMMENT: Role = Role::Cell(Column::Comment);
pub(crate) const POINT: Role = Role::Cell(Column::Point);
pub(crate) const FLOW: Role = Role::Cell(Column::Flow);
pub(crate) const MDL: Role = Role::Cell(Column::Mdl);
pub(crate) const LOQ: Role = Role::Cell(Column::Loq);

impl Role {
    /// The user is offered the roles in this order. A kept layout stores these names, so none may
    /// change.
    const NAMED: [(Self, &str); 37] = [
        (Self::Ignored, "Not used"),
        (RESULT, "Result"),
        (Self::Replicate, "A replicate"),
        (Self::Blank, "A blank"),
        (Self::Series, "Results of this analyte"),
        (Self::Analyte, "Analyte"),
        (UNITS, "Units"),
        (LEVEL, "Spike level"),
        (POINT, "Sampling point"),
        (FLOW, "Flow (MGD)"),
        (Self::Type, "Type"),
        (ID, "Sample ID"),
        (DATE, "Date analyzed"),
        (COLLECTED, "Date collected"),
        (PREPARED, "Date prepared"),
        (Self::Qualifier, "Qualifier"),
        (Self::Raw, "Raw result"),
        (MDL, "Sample's MDL or LOD"),
        (LOQ, "Sample's LOQ or RL"),
        (Self::LimitUnits, "Units of the MDL and LOQ"),
        (Self::Cell(Column::Dilution), "Dilution"),
        (Self::Method, "Method"),
        (BATCH, "Batch"),
        (INSTRUMENT, "Instrument"),
        (ANALYST, "Analyst"),
        (COMMENT, "Comment"),
        (Self::Matrix, "Matrix"),
        (Self::Fraction, "Fraction"),
        (Self::Year, "Year"),
        (Self::Month, "Month"),
        (Self::Day, "Day"),
        (Self::Detected, "Detected (yes or no)"),
        (Self::Included, "Included (yes or no)"),
        (Self::Cell(Column::Excluded), "Excluded because"),
        (Self::Cell(Column::Identified), "Identified"),
        (Self::Cell(Column::Round), "Round"),
        (Self::ExistingMdl, "Existing MDL"),
    ];

    /// Lists all that a result can have besides its number.
    pub fn details() -> impl Iterator<Item = Self> {
        let all = Self::NAMED.into_iter().map(|named| named.0);
        all.filter(|role| *role != Self::Ignored && !role.holds_results())
    }

    pub fn name(self) -> &'static str {
        let named = Self::NAMED.iter().find(|named| named.0 == self);
        named.map_or("", |named| named.1)
    }

    pub fn named(name: &str) -> Option<Self> {
        let named = Self::NAMED.iter().find(|named| named.1 == name);
        named.map(|named| named.0)
    }

    pub(crate) fn holds_results(self) -> bool {
        matches!(self, RESULT | Self::Replicate | Self::Blank | Self::Series)
    }

    /// Whether its heading says that its results are spikes, or blanks.
    pub(crate) fn holds_one_kind(self) -> bool {
        matches!(self, Self::Replicate | Self::Blank)
    }

    pub(crate) fn holds_dates(self) -> bool {
        matches!(self, DATE | COLLECTED | PREPARED)
    }

    pub(crate) fn holds_amounts(self) -> bool {
        matches!(self, LEVEL | FLOW | MDL | LOQ | Self::ExistingMdl)
    }

    /// Whether it says what a whole study is, and so may be written once for several tables.
    pub(crate) fn describes_a_study(self) -> bool {
        use Role::{Analyte, ExistingMdl, Matrix, Method};
        matches!(
            self,
            Analyte | Method | Matrix | ExistingMdl | UNITS | LEVEL | INSTRUMENT | ANALYST
        )
    }
}

impl From<Role> for String {
    fn from(role: Role) -> Self {
        role.name().into()
    }
}

impl TryFrom<String> for Role {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        Self::named(&name).ok_or(name)
    }
}
