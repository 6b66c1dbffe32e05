//! When two spellings are one analyte, and whether some words name one at all.

use std::collections::{HashMap, HashSet};

use unicode_normalization::UnicodeNormalization;

use super::cell_patterns::words;
use mdl_engine::text::among;

const ANALYTES: &str = "ammonia amm ammonium nh3 nh4 nitrate nitrite no2 no3 nox nitrogen tkn kjeldahl tn phosphorus \
    phosphorous phos phosphate orthophosphate po4 tp chlorine trc chloride cl2 fluoride fluorine bromide bromate sulfate sulphate \
    so4 sulfide sulfite cyanide solids residue tss tds vss tvs bod bod5 cbod cod toc doc npoc carbon oil grease hem \
    phenol phenols phenolics alkalinity hardness turbidity silica surfactants mbas perchlorate aluminum aluminium \
    antimony arsenic barium beryllium boron cadmium calcium chromium cobalt copper iron lead lithium magnesium \
    manganese mercury molybdenum nickel potassium selenium silver sodium strontium thallium tin titanium uranium \
    vanadium zinc toluene xylene xylenes pfoa pfos pcb pcbs gro dro";
/// Element symbols match only in their own case, because "as" and "be" are words.
const SYMBOLS: &str = "Ag Al As Ba Be Ca Cd Co Cr Cu Fe Hg Li Mg Mn Mo Na Ni Pb Sb Se Sr Ti Tl Zn";
const ORGANIC: [&str; 9] = [
    "chloro", "bromo", "fluoro", "methyl", "ethyl", "benz", "azine", "phthal", "thracene",
];
/// Words of a title or a sheet's name that say nothing of what was measured.
const GENERIC: &str = "mdl mdls lod dl study studies log calculation calculations calc determination verification \
    initial annual ongoing method detection limit limits result results data sheet tabelle feuil hoja table for of the \
    spike spikes spiked blank blanks mb replicate replicates sample samples qc export report summary worksheet form bench \
    raw final copy old new conc concentration concentrations";
const PERIODS: &str = "q qtr quarter year spring summer fall autumn winter jan january feb february mar march apr april \
    may jun june jul july aug august sep sept september oct october nov november dec december";

/// Whether a word names a period, as `Q1`, `2nd`, `Jan-Mar` and `2026` do.
pub(super) fn is_period(word: &str) -> bool {
    let is_ordinal = |letters: &str| {
        word.starts_with(|c: char| c.is_ascii_digit()) && among(letters, "st nd rd th")
    };
    words(word)
        .iter()
        .all(|letters| among(letters, PERIODS) || is_ordinal(letters))
}

/// Gives one key to spellings that differ only by case, a kind of space, Unicode form or a final
/// point.
pub(super) fn key(name: &str) -> String {
    let plain: String = name
        .nfkc()
        .filter(|c| !matches!(c, '\u{200b}' | '\u{feff}' | '\u{ad}'))
        .collect();
    let words: Vec<_> = plain.split_whitespace().collect();
    words.join(" ").trim_end_matches(['.', ' ']).to_lowercase()
}

/// The lab's own analytes, and the usual ones.
pub(super) struct Analytes<'a>(HashMap<String, &'a str>);

impl<'a> Analytes<'a> {
    pub(super) fn new(of_the_lab: &'a [String]) -> Self {
        Self(
            of_the_lab
                .iter()
                .filter(|name| !name.is_empty())
                .map(|name| (key(name), name.as_str()))
                .collect(),
        )
    }

    /// Gives the name as the lab spells it, so that the results find their study.
    pub(super) fn spelled(&self, name: &str) -> String {
        self.0.get(&key(name)).copied().unwrap_or(name).into()
    }

    pub(super) fn knows(&self, text: &str) -> bool {
        let lower = key(text);
        let has = |text: &str, list| {
            text.split(|c: char| !c.is_ascii_alphanumeric())
                .any(|word| !word.is_empty() && among(word, list))
        };
        self.0.contains_key(&lower)
            || has(&lower, ANALYTES)
            || ORGANIC.iter().any(|part| lower.contains(part))
            || (text.split_whitespace().count() <= 5
                && has(&text.replace(|c: char| c.is_ascii_digit(), " "), SYMBOLS))
    }

    /// Finds the one analyte in a title, such as `Total Phosphorus` in
    /// `Example plant - Total Phosphorus MDL log`.
    pub(super) fn within(&self, title: &str) -> Option<String> {
        let pieces = title
            .split(" - ")
            .flat_map(|piece| piece.split([':', '–', '—', '|']));
        let known: HashSet<_> = pieces
            .map(without_generic_words)
            .filter(|piece| piece.split(' ').count() <= 4 && self.knows(piece))
            .collect();
        known.iter().next().filter(|_| known.len() == 1).cloned()
    }
}

/// Trims generic words, years and dates from both ends of a title.
pub(super) fn without_generic_words(title: &str) -> String {
    let is_generic = |word: &&str| {
        let letters = word
            .trim_matches(|c: char| !c.is_alphabetic())
            .to_lowercase();
        among(&letters, GENERIC) || is_period(word)
    };
    let words: Vec<_> = title.split([' ', '_']).collect();
    let first = words.iter().position(|word| !is_generic(word));
    let last = words.iter().rposition(|word| !is_generic(word));
    let Some((first, last)) = first.zip(last) else {
        return String::new();
    };
    // The number in "Aroclor 1260" or "Meter 2" is part of the name.
    let is_number = |word: &&&str| {
        word.parse::<u16>()
            .is_ok_and(|number| !(1990..2100).contains(&number))
    };
    let end = last + 1 + words[last + 1..].iter().take_while(is_number).count();
    words[first..end]
        .join(" ")
        .trim_end_matches([',', ':'])
        .into()
}
