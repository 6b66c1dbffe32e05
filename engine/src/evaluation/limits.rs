//! The limits that an evaluation offers for adoption.

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

/// The limits as reported, which is what sample results are compared with once they are adopted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Limits {
    /// The one instrument or analyst that they hold for. Empty for the whole lab.
    pub only_for: String,
    pub detection: String,
    /// This is empty where the procedure gives no quantitation limit.
    pub quantitation: String,
    pub units: String,
}

impl Limits {
    pub fn mdl(&self) -> Option<Decimal> {
        self.detection.parse().ok()
    }

    pub fn loq(&self) -> Option<Decimal> {
        self.quantitation.parse().ok()
    }
}

/// Formats limits as `0.043 / 0.14 mg/L`, each after its instrument or analyst if it has one.
pub fn describe(limits: &[Limits]) -> String {
    let one = |limits: &Limits| {
        let name = if limits.only_for.is_empty() {
            String::new()
        } else {
            format!("{}: ", limits.only_for)
        };
        let second = if limits.quantitation.is_empty() || limits.quantitation == limits.detection {
            String::new()
        } else {
            format!(" / {}", limits.quantitation)
        };
        format!("{name}{}{second} {}", limits.detection, limits.units)
            .trim_end()
            .to_owned()
    };
    limits.iter().map(one).collect::<Vec<_>>().join("; ")
}
