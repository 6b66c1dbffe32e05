//! What a type, a sample's name or a title says that a result is.

use crate::names::is_analyte_word;
use crate::vocabulary::{
    BLANK, CORRECTED, FOR_THE_MDL, MATRIX_SPIKE, METHOD_BLANK, NEUTRAL, NOT_THE_METHODS,
    OF_A_SAMPLE, OTHER_QC, OTHER_QC_CODES, PLACE, SAMPLE, SPIKE, SPIKED_BLANK, STANDARD, Strength,
    Words, words,
};
use mdl_engine::study::Kind;

/// It says "MDL".
pub(crate) const FOR_A_STUDY: Strength = 100;
/// It says "method blank", in words or in a code.
pub(crate) const PLAINLY: Strength = 80;
/// It says "MDL", and names other quality control too: "MDL LCS".
pub(crate) const AS_A_STANDARD: Strength = 65;
const AS_OTHER_QC: Strength = 60;
/// It is just "Blank" or "Spike", as a calibration blank and a matrix spike are too.
pub(crate) const BARELY: Strength = 50;
/// Other words may make it something else: "Leach blank", "s2 SPK".
pub(crate) const AMONG_OTHER_WORDS: Strength = 25;
const AS_A_SAMPLE: Strength = 20;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Class {
    Kind(Kind),
    /// Quality control that is neither a method blank nor an MDL spike.
    OtherQc,
    #[default]
    Unknown,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Says {
    pub(crate) class: Class,
    pub(crate) strength: Strength,
}

impl Says {
    pub(crate) const NOTHING: Self = Self {
        class: Class::Unknown,
        strength: 0,
    };
    const OTHER_QC: Self = Self {
        class: Class::OtherQc,
        strength: AS_OTHER_QC,
    };

    pub(crate) fn kind(kind: Kind, strength: Strength) -> Self {
        let class = Class::Kind(kind);
        Self { class, strength }
    }

    pub(crate) fn is(self, kind: Kind) -> bool {
        self.class == Class::Kind(kind)
    }

    pub(crate) fn is_spike_or_blank(self) -> bool {
        self.is(Kind::Spike) || self.is(Kind::Blank)
    }
}

/// Whether one word, or two that stand together, are in the list.
fn has_phrase(list: Words, words: &[String]) -> bool {
    list.any(words) || words.windows(2).any(|pair| list.has(&pair.concat()))
}

pub(crate) fn says(text: &str) -> Says {
    let mut words = words(text);
    words.dedup_by(|word, before| word == "control" && before == "quality");
    let has = |list: Words| list.any(&words);
    let is_blank = has(BLANK) || has(METHOD_BLANK);
    let (is_spike, is_for_the_mdl) = (has(SPIKE), has(FOR_THE_MDL));
    let is_plain = |word: &String| {
        word.len() <= 2
            || [BLANK, SPIKE, NEUTRAL].iter().any(|it| it.has(word))
            || is_analyte_word(word)
    };
    let unless_among_others = |kind, strength| {
        let are_plain = words.iter().all(is_plain);
        Says::kind(
            kind,
            if are_plain {
                strength
            } else {
                AMONG_OTHER_WORDS
            },
        )
    };
    match &words[..] {
        [] => Says::NOTHING,
        // `LB` alone is a lab blank or a leach blank. With any other word it is more often pounds.
        [word] if word == "lb" => Says::kind(Kind::Blank, AMONG_OTHER_WORDS),
        [word] if BLANK.has(word) => Says::kind(Kind::Blank, BARELY),
        [word] if OTHER_QC_CODES.has(word) => Says::OTHER_QC,
        _ if has(OTHER_QC) || has_phrase(OF_A_SAMPLE, &words) => Says::OTHER_QC,
        _ if is_for_the_mdl => match (is_blank && !is_spike, has(STANDARD)) {
            (true, true) => Says::kind(Kind::Blank, AMONG_OTHER_WORDS),
            (true, false) => Says::kind(Kind::Blank, FOR_A_STUDY),
            (false, true) => Says::kind(Kind::Spike, AS_A_STANDARD),
            (false, false) => Says::kind(Kind::Spike, FOR_A_STUDY),
        },

        _ if has(STANDARD) || has(MATRIX_SPIKE) => Says::OTHER_QC,
        _ if (is_blank || is_spike) && has(NOT_THE_METHODS) => Says::OTHER_QC,
        _ if has_phrase(SPIKED_BLANK, &words) => Says::kind(Kind::Spike, AMONG_OTHER_WORDS),

        _ if has(METHOD_BLANK) => Says::kind(Kind::Blank, PLAINLY),
        _ if is_blank => unless_among_others(Kind::Blank, PLAINLY),
        _ if is_spike => unless_among_others(Kind::Spike, BARELY),
        _ if has(PLACE) || words.iter().all(|word| SAMPLE.has(word)) => {
            Says::kind(Kind::Sample, AS_A_SAMPLE)
        }
        _ => Says::NOTHING,
    }
}

/// Combines what a row's type and its names say. The type wins, except that a name can show a bare
/// "Blank" to be the calibration's, and a standard to have been run for the MDL.
pub(crate) fn together(of_type: Says, of_names: &[Says]) -> Says {
    let strongest = of_names.iter().copied().max_by_key(|it| it.strength);
    let name = strongest.unwrap_or(Says::NOTHING);
    let is_other_kind = name.is_spike_or_blank() && name.class != of_type.class;
    if of_type.is_spike_or_blank() && (of_type.strength >= PLAINLY || is_other_kind) {
        of_type
    } else if name.strength > of_type.strength {
        name
    } else {
        of_type
    }
}

/// Gives the kind that a title, a heading or a sheet's name gives its results. "MDL study" gives none.
pub(crate) fn of_title(text: &str) -> Option<Kind> {
    let words = words(text);
    let is_other = |list: &Words| list.any(&words);
    let is_blank = BLANK.any(&words) || METHOD_BLANK.any(&words);
    match (is_blank, SPIKE.any(&words) || text.starts_with("MDLs")) {
        _ if [OTHER_QC, STANDARD, NOT_THE_METHODS, CORRECTED]
            .iter()
            .any(is_other) =>
        {
            None
        }
        (true, false) => Some(Kind::Blank),
        (false, true) => Some(Kind::Spike),
        // `Spike - Blank` is a difference, and `Spikes & blanks` is both.
        _ => (has_phrase(SPIKED_BLANK, &words) && !text.contains(['/', '&', ',', '-', '−']))
            .then_some(Kind::Spike),
    }
}
