//! What a column can hold.

use mdl_engine::study::Column;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Ignored,
    /// One of several results across a row.
    Replicate,
    Blank,
    /// Results of the analyte that the heading names.
    Series,
    Qualifier,
    Analyte,
    Method,
    Matrix,
    /// Total or dissolved, which are different tests.
    Fraction,
    Type,
    /// The instrument's own reading, beside a censored result.
    Raw,
    /// Yes or no.
    Detected,
    Included,
    Year,
    Month,
    Day,
    ExistingMdl,
    /// Words over some rows, whose meaning is not known.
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

impl Role {
    /// As the user is offered them. A kept layout stores these names, so none may change.
    pub(crate) const NAMED: [(Self, &str); 34] = [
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
