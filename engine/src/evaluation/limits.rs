//! The limits that an evaluation offers for adoption.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// The limits as reported, which is what sample results are compared with once they are adopted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// The one instrument or analyst that they hold for. Empty for the whole lab.
    pub only_for: String,
    pub detection: String,
    /// Empty where the procedure gives none.
    pub quantitation: String,
    pub units: String,
}

impl Limits {
    pub(crate) fn mdl(&self) -> Option<Decimal> {
        self.detection.parse().ok()
    }

    pub(crate) fn loq(&self) -> Option<Decimal> {
        self.quantitation.parse().ok()
    }
}
