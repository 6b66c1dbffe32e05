//! When two spellings are one analyte, and whether some words name one at all.

use std::collections::{HashMap, HashSet};
use std::sync::LazyLock;

use unicode_normalization::UnicodeNormalization;

use crate::vocabulary::{GENERIC, NO_ANALYTE, ORGANIC, PERIOD, PLACE, STAGE, words};
use mdl_engine::catalogue::{self, UsualTest};

/// Every word that names an analyte in the catalogue. One of two letters keeps its case, because
/// "as" and "be" are words.
static ANALYTE_WORDS: LazyLock<HashSet<String>> = LazyLock::new(|| {
    let names = catalogue::all().iter().flat_map(UsualTest::names);
    let words = names.flat_map(|name| name.split(|c: char| !c.is_ascii_alphanumeric()));
    let is_telling = |word: &&str| {
        word.len() > 1 && (*word == "As" || !NO_ANALYTE.has(&word.to_ascii_lowercase()))
    };
    words.filter(is_telling).map(comparable).collect()
});

/// Whether a word in lower case is in an analyte's name.
pub(super) fn is_analyte_word(word: &str) -> bool {
    ANALYTE_WORDS.contains(word)
}

fn comparable(word: &str) -> String {
    let is_symbol = word.len() == 2 && word.ends_with(|c: char| c.is_ascii_lowercase());
    if is_symbol && word.starts_with(|c: char| c.is_ascii_uppercase()) {
        word.into()
    } else {
        word.to_ascii_lowercase()
    }
}

/// Whether a word names a period, as `Q1`, `2nd`, `Jan-Mar` and `2026` do.
pub(super) fn is_period(word: &str) -> bool {
    words(word).iter().all(|letters| PERIOD.has(letters))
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
        let has = |text: &str, is_part: fn(&char) -> bool| {
            let mut words = text.split(|c| !is_part(&c));
            words.any(|word| ANALYTE_WORDS.contains(word))
        };
        self.0.contains_key(&lower)
            || has(&lower, char::is_ascii_alphanumeric)
            || ORGANIC.0.split(' ').any(|part| lower.contains(part))
            || (text.split_whitespace().count() <= 5 && has(text, char::is_ascii_alphabetic))
    }

    /// Finds the one analyte in a title, such as `Total Phosphorus` in
    /// `Example plant - Total Phosphorus MDL log`.
    pub(super) fn within(&self, title: &str) -> Option<String> {
        let pieces = title
            .split(" - ")
            .flat_map(|piece| piece.split([':', '–', '—', '|']));
        let known: HashSet<_> = pieces
            .map(without_generic_words)
            .filter(|piece| self.knows(piece))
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
        GENERIC.has(&letters) || is_period(word)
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

/// A heading's sampling point, and the rest of it.
pub(super) struct Placed {
    pub(super) place: String,
    pub(super) rest: String,
}

/// Splits `Outfall 001 BOD` into `Outfall 001` and `BOD`. Beside a test's name, a stage such as
/// `Raw` or `Final` is a sampling point too.
pub(super) fn split_place(heading: &str, has_stages: bool) -> Placed {
    let pieces: Vec<_> = heading
        .split([' ', '_'])
        .filter(|it| !it.is_empty())
        .collect();
    let is_place = |piece: &str| PLACE.is_in(piece) || (has_stages && STAGE.is(piece));
    let start = pieces.iter().position(|piece| is_place(piece));
    let start = start.unwrap_or(pieces.len());
    let goes_on =
        |piece: &&&str| is_place(piece) || piece.trim_matches(['#', ',']).parse::<u16>().is_ok();
    let end = start + pieces[start..].iter().take_while(goes_on).count();
    let tidy = |pieces: &[&str]| {
        pieces
            .join(" ")
            .trim_matches([',', ':', '-', ' '])
            .to_owned()
    };
    let place = tidy(&pieces[start..end]).replace(['(', ')'], "");
    // A database joins the plant's name to the point's, as in `WWTF-Effluent`.
    let mut parts = place.split(['-', '\\', ' ']);
    let is_joined = !parts.clone().take(1).any(is_place);
    Placed {
        place: parts
            .find(|it| is_joined && is_place(it))
            .unwrap_or(&place)
            .into(),
        rest: tidy(&[&pieces[..start], &pieces[end..]].concat()),
    }
}
