//! What a heading or a label is likely to mean, by the vocabulary.

use std::collections::HashMap;
use std::sync::LazyLock;

use crate::cell_patterns::split_units;
use crate::role::{RESULT, Role};
use crate::row_names::of_title;
use crate::vocabulary::{
    AMOUNT, BLANK_STEMS, HEADINGS, HEADINGS_BY_WORDS, LIKELY, PLAIN_IN_HEADING, SPIKE_STEMS, SURE,
    Strength, WORDED, words,
};
use mdl_engine::study::{Kind, units};
use mdl_engine::text::folded;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct RoleScore {
    pub(super) role: Role,
    pub(super) strength: Strength,
}

pub(super) fn score(role: Role, strength: Strength) -> RoleScore {
    RoleScore { role, strength }
}

/// A heading that ends in a running number, such as `Rep 3`.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Numbered {
    pub(super) stem: String,
    pub(super) number: usize,
}

impl Numbered {
    pub(super) fn of(heading: &str) -> Option<Self> {
        let name = folded(split_units(heading).0);
        let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let number = name[stem.len()..].parse().ok().filter(|it| *it < 1000)?;
        let stem = stem.into();
        (!heading.contains('%') && !split_units(heading).0.contains('('))
            .then_some(Self { stem, number })
    }

    pub(super) fn role_of(heading: &str) -> Option<Role> {
        Self::of(heading)?.role()
    }

    /// Gives the role that the stem says, if it is a known one.
    pub(super) fn role(&self) -> Option<Role> {
        if BLANK_STEMS.has(&self.stem) {
            Some(Role::Blank)
        } else {
            SPIKE_STEMS.has(&self.stem).then_some(Role::Replicate)
        }
    }
}

/// Looks a whole heading up in the vocabulary.
pub(super) fn listed(heading: &str) -> Option<RoleScore> {
    static ROLES: LazyLock<HashMap<&str, RoleScore>> = LazyLock::new(|| {
        let lines = HEADINGS.iter().flat_map(|(role, strength, names)| {
            let names = names.0.split_ascii_whitespace();
            names.map(|name| (name, score(*role, *strength)))
        });
        lines.collect()
    });
    if matches!(heading, "<" | "</>" | "<>") {
        return Some(score(Role::Qualifier, SURE));
    }
    let name = split_units(Some(heading).filter(|it| it.len() <= 60)?).0;
    ROLES
        .get(&*folded(name))
        .copied()
        .filter(|_| !name.contains('%'))
}

pub(super) fn meaning(heading: &str) -> Option<RoleScore> {
    let name = split_units(Some(heading).filter(|it| it.len() <= 80)?).0;
    if let Some(found) = listed(heading) {
        return Some(found);
    } else if units::is_concentration(heading) && heading != "%" {
        return Some(score(RESULT, LIKELY));
    } else if let Some(role) = Numbered::role_of(heading) {
        return Some(score(role, WORDED));
    }
    let mut words = words(name);
    // `Low Level Hg` has no spike level in it.
    words.dedup_by(|word, before| word == "level" && before == "low");
    let rule = HEADINGS_BY_WORDS
        .iter()
        .find(|rule| rule.one.any(&words) && (rule.other.0.is_empty() || rule.other.any(&words)));
    match rule {
        // `Spike - Blank` is neither, and `Cal Blank` is other quality control.
        Some(rule) if matches!(rule.role, Role::Replicate | Role::Blank) => {
            let role = match of_title(name) {
                Some(Kind::Blank) => Role::Blank,
                None if !rule.other.any(&words) => return None,
                _ => Role::Replicate,
            };
            Some(score(role, rule.strength))
        }
        Some(rule) => Some(score(rule.role, rule.strength)),
        // `Date (d/m/y)`
        None => listed(name.split_once('(')?.0),
    }
}

/// Gives what a heading of results says besides, such as `NPOC` in `Result(NPOC)`.
pub(super) fn other_words(heading: &str) -> String {
    let pieces = split_units(heading).0.split([' ', '_', '(', ')', '\n']);
    let is_other = |piece: &&str| {
        let is_plain = |word: &String| AMOUNT.has(word) || PLAIN_IN_HEADING.has(word);
        !words(piece).iter().all(is_plain)
    };
    pieces.filter(is_other).collect::<Vec<_>>().join(" ")
}
