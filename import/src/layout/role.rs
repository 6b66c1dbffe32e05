//! What a column can hold.

use mdl_engine::study::Column;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Ignored,
    /// The column holds one of several results across a row.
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
    /// A title stands over some rows, and its meaning is not known.
    Title,
    Cell(Column),
}

pub(crate) const RESULT: Role = Role::Cell(Column::Result);
pub(crate) const LEVEL: Role = Role::Cell(Column::Level);
pub(crate) const DATE: Role = Role::Cell(Column::Date);
pub(crate) const UNITS: Role = Role::Cell(Column::Units);
pub(crate) const ID: Role = Role::Cell(Column::SampleId);
pub(crate) const POINT: Role = Role::Cell(Column::Point);
pub(crate) const COLLECTED: Role = Role::Cell(Column::Collected);
pub(crate) const FLOW: Role = Role::Cell(Column::Flow);
pub(crate) const MDL: Role = Role::Cell(Column::Mdl);
pub(crate) const LOQ: Role = Role::Cell(Column::Loq);
pub(crate) const OWN_LIMITS: [Column; 2] = [Column::Mdl, Column::Loq];

impl Role {
    /// The user is offered the roles in this order. A kept layout stores these names, so none may
    /// change.
    pub(crate) const NAMED: [(Self, &str); 37] = [
        (Self::Ignored, "Not used"),
        (RESULT, "Result"),
        (Self::Analyte, "Analyte"),
        (Self::Type, "Type"),
        (UNITS, "Units"),
        (LEVEL, "Spike level"),
        (DATE, "Date analyzed"),
        (ID, "Sample ID"),
        (Self::Replicate, "A replicate"),
        (Self::Blank, "A blank"),
        (Self::Series, "Results of this analyte"),
        (Self::Raw, "Raw result"),
        (Self::Qualifier, "Qualifier"),
        (Self::Detected, "Detected (yes or no)"),
        (Self::Method, "Method"),
        (Self::Cell(Column::Batch), "Batch"),
        (Self::Cell(Column::Instrument), "Instrument"),
        (Self::Cell(Column::Analyst), "Analyst"),
        (Self::Cell(Column::Comment), "Comment"),
        (Self::Cell(Column::Prepared), "Date prepared"),
        (Self::Year, "Year"),
        (Self::Month, "Month"),
        (Self::Day, "Day"),
        (Self::Cell(Column::Excluded), "Excluded because"),
        (Self::Included, "Included (yes or no)"),
        (Self::Cell(Column::Identified), "Identified"),
        (Self::Cell(Column::Dilution), "Dilution"),
        (Self::Cell(Column::Round), "Round"),
        (Self::Matrix, "Matrix"),
        (Self::Fraction, "Fraction"),
        (Self::ExistingMdl, "Existing MDL"),
        (POINT, "Sampling point"),
        (COLLECTED, "Date collected"),
        (FLOW, "Flow (MGD)"),
        (MDL, "Sample's MDL or LOD"),
        (LOQ, "Sample's LOQ or RL"),
        (Self::LimitUnits, "Units of the MDL and LOQ"),
    ];

    pub(crate) fn name(self) -> &'static str {
        Self::NAMED
            .iter()
            .find(|named| named.0 == self)
            .map_or("", |named| named.1)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::NAMED
            .iter()
            .find(|named| named.1 == name)
            .map(|named| named.0)
    }

    pub(crate) fn holds_results(self) -> bool {
        matches!(
            self,
            RESULT | Self::Raw | Self::Replicate | Self::Blank | Self::Series
        )
    }
}
