//! Why a result was excluded: a cause from a list, beside the user's description.

use super::measurement::{Column, Measurement};
use crate::text::among;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Cause {
    InstrumentFault,
    Mislabelled,
    Spilled,
    WronglyPrepared,
    Rejected,
    OtherGrossFailure,
    NoGrossFailure,
}

/// Each cause, with its key in a lab file and its wording.
const CAUSES: [(Cause, &str, &str); 7] = [
    (
        Cause::InstrumentFault,
        "instrument-fault",
        "Instrument fault",
    ),
    (Cause::Mislabelled, "mislabelled", "Mislabelled sample"),
    (Cause::Spilled, "spilled", "Spilled sample or cracked vial"),
    (
        Cause::WronglyPrepared,
        "wrongly-prepared",
        "Wrongly prepared sample",
    ),
    (Cause::Rejected, "rejected", "Rejected batch or calibration"),
    (
        Cause::OtherGrossFailure,
        "gross-failure",
        "Another gross failure",
    ),
    (
        Cause::NoGrossFailure,
        "none-known",
        "An outlier, or no known failure",
    ),
];

/// A description names a cause when a word of the first list stands beside one of the second, or
/// the second is empty.
const PHRASES: [(Cause, &str, &str); 7] = [
    (Cause::InstrumentFault, "malfunction malfunctioned", ""),
    (
        Cause::InstrumentFault,
        "instrument meter probe electrode lamp power",
        "fault failure outage",
    ),
    (Cause::Mislabelled, "mislabelled mislabeled", ""),
    (Cause::Spilled, "spilled spilt spill spillage cracked", ""),
    (
        Cause::Spilled,
        "vial tube flask bottle beaker",
        "broke broken leaked leaking",
    ),
    (
        Cause::WronglyPrepared,
        "prep preparation prepared spiked",
        "error wrong wrongly incorrectly twice",
    ),
    (Cause::Rejected, "batch calibration", "rejected"),
];
/// A description with one of these words is too uncertain to name a cause.
const HEDGES: &str = "no not nor never without t if or maybe may might could perhaps possible \
                      possibly probable probably likely unlikely suspect suspected assume \
                      assumed assuming presumably unknown must think thought guess seem seems \
                      seemed look looks looked like appears appeared apparently";

impl Cause {
    /// Lists each cause's key and wording, for the user to pick from.
    pub fn choices() -> [(&'static str, &'static str); CAUSES.len()] {
        CAUSES.map(|(_, key, wording)| (key, wording))
    }

    pub fn key(self) -> &'static str {
        CAUSES[self as usize].1
    }

    pub(crate) fn wording(self) -> &'static str {
        CAUSES[self as usize].2
    }

    /// Only a gross failure justifies an exclusion under Revision 2, 2(b) and 4(b).
    pub(crate) fn is_gross_failure(self) -> bool {
        self != Self::NoGrossFailure
    }

    pub(crate) fn picked_for(row: &Measurement) -> Option<Self> {
        let key = row.get(Column::Cause);
        CAUSES
            .iter()
            .find(|cause| cause.1 == key)
            .map(|cause| cause.0)
    }

    /// Falls back on the description, which is all that the first release and imported files give.
    /// If this returns `None`, the user must be asked.
    pub(crate) fn of(row: &Measurement) -> Option<Self> {
        Self::picked_for(row).or_else(|| Self::named_by(row.get(Column::Excluded)))
    }

    pub fn named_by(description: &str) -> Option<Self> {
        let text = description.to_lowercase();
        let words = text.split(|c: char| !c.is_ascii_alphabetic());
        let words: Vec<_> = words
            .filter(|word| !word.is_empty() && !among(word, "was is the"))
            .collect();
        if text.contains('?') || words.iter().any(|word| among(word, HEDGES)) {
            return None;
        }
        let says = |one: &str, other: &str| match other {
            "" => words.iter().any(|word| among(word, one)),
            _ => words.windows(2).any(|pair| {
                (among(pair[0], one) && among(pair[1], other))
                    || (among(pair[1], one) && among(pair[0], other))
            }),
        };
        let named = PHRASES.iter().find(|(_, one, other)| says(one, other));
        named.map(|(cause, ..)| *cause)
    }
}
