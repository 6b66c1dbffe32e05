//! Why a result was excluded: a cause from a list, beside the user's description.

use super::former_wording;
use super::measurement::{Column, Measurement};
use crate::text::among;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ExclusionCause {
    InstrumentFault,
    Mislabelled,
    Spilled,
    WronglyPrepared,
    Rejected,
    OtherGrossFailure,
    NoGrossFailure,
}

struct StoredCause {
    cause: ExclusionCause,
    /// Lab files store this key, so it never changes.
    key: &'static str,
    /// Exports hold this wording, so any that is replaced is added to `former_wording`.
    wording: &'static str,
}

/// The causes are in the order of the enum's variants.
const CAUSES: [StoredCause; 7] = [
    StoredCause {
        cause: ExclusionCause::InstrumentFault,
        key: "instrument-fault",
        wording: "Instrument fault",
    },
    StoredCause {
        cause: ExclusionCause::Mislabelled,
        key: "mislabelled",
        wording: "Mislabeled sample",
    },
    StoredCause {
        cause: ExclusionCause::Spilled,
        key: "spilled",
        wording: "Spilled sample or cracked vial",
    },
    StoredCause {
        cause: ExclusionCause::WronglyPrepared,
        key: "wrongly-prepared",
        wording: "Wrongly prepared sample",
    },
    StoredCause {
        cause: ExclusionCause::Rejected,
        key: "rejected",
        wording: "Rejected batch or calibration",
    },
    StoredCause {
        cause: ExclusionCause::OtherGrossFailure,
        key: "gross-failure",
        wording: "Another clear lab error",
    },
    StoredCause {
        cause: ExclusionCause::NoGrossFailure,
        key: "none-known",
        wording: "An outlier, or no known failure",
    },
];

/// A description names the cause if one of `words` stands next to one of `beside`. If `beside` is
/// empty, one of `words` is enough.
struct Phrase {
    cause: ExclusionCause,
    words: &'static str,
    beside: &'static str,
}

const PHRASES: [Phrase; 7] = [
    Phrase {
        cause: ExclusionCause::InstrumentFault,
        words: "malfunction malfunctioned",
        beside: "",
    },
    Phrase {
        cause: ExclusionCause::InstrumentFault,
        words: "instrument meter probe electrode lamp power",
        beside: "fault failure outage",
    },
    Phrase {
        cause: ExclusionCause::Mislabelled,
        words: "mislabelled mislabeled",
        beside: "",
    },
    Phrase {
        cause: ExclusionCause::Spilled,
        words: "spilled spilt spill spillage cracked",
        beside: "",
    },
    Phrase {
        cause: ExclusionCause::Spilled,
        words: "vial tube flask bottle beaker",
        beside: "broke broken leaked leaking",
    },
    Phrase {
        cause: ExclusionCause::WronglyPrepared,
        words: "prep preparation prepared spiked",
        beside: "error wrong wrongly incorrectly twice",
    },
    Phrase {
        cause: ExclusionCause::Rejected,
        words: "batch calibration",
        beside: "rejected",
    },
];
/// A description with one of these words is too uncertain to name a cause.
const HEDGES: &str = "no not nor never without t if or maybe may might could perhaps possible \
                      possibly probable probably likely unlikely suspect suspected assume \
                      assumed assuming presumably unknown must think thought guess seem seems \
                      seemed look looks looked like appears appeared apparently";

impl Column {
    /// Gives a cell's text as a person reads it. Only a cause is stored as a code.
    pub fn wording(self, text: &str) -> &str {
        let cause = CAUSES
            .iter()
            .find(|cause| self == Self::Cause && cause.key == text);
        cause.map_or(text, |cause| cause.wording)
    }

    /// Gives what to store for a cell's wording.
    pub fn value_of(self, text: &str) -> &str {
        let cause = CAUSES
            .iter()
            .find(|cause| self == Self::Cause && cause.wording == former_wording::updated(text));
        cause.map_or(text, |cause| cause.key)
    }
}

impl ExclusionCause {
    /// Lists each cause's key and wording, for the user to pick from.
    pub fn choices() -> [(&'static str, &'static str); CAUSES.len()] {
        CAUSES.map(|stored| (stored.key, stored.wording))
    }

    pub fn key(self) -> &'static str {
        CAUSES[self as usize].key
    }

    pub(crate) fn wording(self) -> &'static str {
        CAUSES[self as usize].wording
    }

    /// Only a gross failure justifies an exclusion under Revision 2, 2(b) and 4(b).
    pub(crate) fn is_gross_failure(self) -> bool {
        self != Self::NoGrossFailure
    }

    pub(crate) fn picked_for(row: &Measurement) -> Option<Self> {
        let key = row.get(Column::Cause);
        CAUSES
            .iter()
            .find(|stored| stored.key == key)
            .map(|stored| stored.cause)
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
        let named = PHRASES
            .iter()
            .find(|phrase| says(phrase.words, phrase.beside));
        named.map(|phrase| phrase.cause)
    }
}
