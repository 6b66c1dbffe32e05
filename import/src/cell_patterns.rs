//! What a cell's text looks like, whatever its heading says.

use std::collections::HashSet;
use std::sync::LazyLock;

use crate::read::Row;
use crate::read::superscript::without_superscript;
use crate::vocabulary::{self, words};
use mdl_engine::study::reading::{
    Comma, NumberParts, Reading, is_flag_u, is_non_detect, over_range, read,
};
use mdl_engine::study::{dates, units};
use mdl_engine::text::folded;

/// Whether a text is a number or a non-detect. A percentage is not, since it is more often a
/// recovery.
pub(super) fn is_value(text: &str) -> bool {
    let text = over_range(text).unwrap_or(text);
    let unsigned = text.strip_prefix('-').unwrap_or(text).as_bytes();
    if unsigned.first().is_some_and(u8::is_ascii_digit)
        && unsigned
            .iter()
            .all(|byte| byte.is_ascii_digit() || *byte == b'.')
    {
        return unsigned.splitn(3, |byte| *byte == b'.').count() < 3;
    }
    let text = without_superscript(text);
    let parts = NumberParts::of(&text);
    if !parts.has_digits() {
        return parts.less_than && !parts.rest.is_empty()
            || (text.len() > 1 && read(&text, "", Comma::Open).is_ok());
    }
    let (unit, _) = parts.unit_and_qualifier();
    // A caption may start with a number and a date's slashes look like a unit's.
    let is_dated = parts.rest.split(' ').any(is_date);
    parts.less_than || unit.is_empty() || (units::looks_like_unit(unit) && unit != "%" && !is_dated)
}

/// Reads a number well enough to judge a column by, before the meaning of its commas is settled.
pub(super) fn number(text: &str) -> Option<f64> {
    let text = without_superscript(text);
    let parts = NumberParts::of(&text);
    let comma = if text.contains(',') && !text.contains('.') {
        Comma::Decimal
    } else {
        Comma::Thousands
    };
    match read(&text, parts.unit_and_qualifier().0, comma) {
        Ok(Reading::Number(value)) if is_value(&text) || text.ends_with('%') => {
            Some(value.as_f64())
        }
        _ => None,
    }
}

/// Whether a text is written as a date. A bare serial number is not, since it could be anything.
pub(super) fn is_date(text: &str) -> bool {
    text.len() >= 6 && !is_value(text) && matches!(dates::read_alone(text), Ok(Some(_)))
}

/// Strips a unit of its brackets, and of the axis that an ICP-MS puts before it, as in `Y (ppb)`.
pub(super) fn bare_unit(text: &str) -> &str {
    text.trim_start_matches("Y (")
        .trim_matches(['(', ')', '[', ']', ' '])
}

/// Whether a text is a unit, such as `mg/L`, `cps` or `gpm`, with or without brackets.
pub(super) fn is_unit(text: &str) -> bool {
    let text = bare_unit(text);
    let is_listed = || {
        vocabulary::SIGNAL.has(&text.to_ascii_lowercase())
            || (text.len() > 1 && text.len() <= 5 && vocabulary::OTHER_UNITS.is(text))
    };
    units::is_concentration(text) || is_listed() || text.to_ascii_lowercase().ends_with("/day")
}

/// Parts a heading from its units: `Result (mg/L)` and `Result, mg/L` give `Result` and `mg/L`.
pub(super) fn split_units(heading: &str) -> (&str, &str) {
    if units::is_concentration(heading) {
        return ("", heading);
    }
    let bracketed = heading
        .rsplit_once(['(', '['])
        .map(|(name, rest)| (name, rest.trim_end_matches([')', ']', ':', ' ']).trim()))
        .filter(|(_, unit)| is_unit(unit) || units::looks_like_unit(unit));
    let spaced = heading
        .match_indices([' ', '_', '\n'])
        .map(|(at, _)| (&heading[..at], &heading[at + 1..]))
        .take(8)
        .find(|(_, unit)| units::is_concentration(unit));
    bracketed.or(spaced).map_or((heading, ""), |(name, unit)| {
        (name.trim_end_matches([' ', ',', '\n', '\r']), unit)
    })
}

/// Whether a heading or a unit is that of an instrument's signal.
pub(super) fn says_signal(text: &str) -> bool {
    vocabulary::SIGNAL.is_in(text) || text.contains("c/s")
}

/// Whether a row has a number or a non-detect. In a row of units, `n.a.` is a column that has none.
pub(super) fn has_value(row: Row<'_>) -> bool {
    let texts = || row.texts();
    let is_of_units = || texts().any(is_unit) && texts().all(|it| is_unit(it) || it == "n.a.");
    texts().any(|text| text.starts_with(|c: char| c.is_ascii_digit()) && is_value(text))
        || (texts().any(is_value) && !is_of_units())
}

/// Whether a flag says that the number beside it is a limit.
pub(super) fn censors(flag: &str) -> bool {
    flag.starts_with(['<', '≤'])
        || vocabulary::CENSORED.is(flag)
        || (is_non_detect(flag) && !could_flag_a_reading(flag))
}

/// Whether a flag is used both for a limit and for a reading below it.
pub(super) fn could_flag_a_reading(flag: &str) -> bool {
    is_flag_u(flag) || vocabulary::BELOW_A_LIMIT.is(flag)
}

/// Whether a flag or a remark says that nothing was found.
pub(super) fn says_not_detected(text: &str) -> bool {
    let (plain, mut phrases) = (folded(text), vocabulary::NOT_DETECTED.0.split(' '));
    (censors(text) && !text.contains(|c: char| c.is_ascii_digit()))
        || could_flag_a_reading(text)
        || phrases.any(|phrase| plain.contains(phrase))
}

pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    let text = Some(text).filter(|text| (1..=6).contains(&text.len()))?;
    let text = text.to_ascii_lowercase();
    (vocabulary::YES.has(&text) || vocabulary::NO.has(&text)).then(|| vocabulary::YES.has(&text))
}

pub(super) fn is_no(flag: &str) -> bool {
    !flag.is_empty() && (yes_or_no(flag) == Some(false) || flag == "0" || is_non_detect(flag))
}

/// Whether a spike level is zero, `N/A` or empty.
pub(super) fn is_zero(text: &str) -> bool {
    text.bytes().all(|byte| b"0.,-".contains(&byte))
        || (text.len() <= 4 && text.starts_with(['n', 'N']) && folded(text) == "na")
}

pub(super) fn is_day_of_month(text: &str) -> bool {
    text.trim_end_matches(".0")
        .parse()
        .is_ok_and(|day: u8| (1..=31).contains(&day))
}

/// Finds a month and its year in a title, as in `Report for March 2026`.
pub(super) fn month_in(text: &str) -> Option<String> {
    let pieces: Vec<_> = text.split(|c: char| !c.is_alphanumeric()).collect();
    let pieces: Vec<_> = pieces.into_iter().filter(|it| !it.is_empty()).collect();
    let is_month =
        |pair: &&[&str]| pair[1].len() == 4 && is_date(&format!("1 {} {}", pair[0], pair[1]));
    pieces.windows(2).find(is_month).map(|pair| pair.join(" "))
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Statistic {
    Surely,
    /// The label could also name a sample, a type or an element.
    Maybe,
}

/// Whether a label is that of a statistic, such as `Mean =`, `Monthly Avg` or `MDL`.
pub(super) fn statistic(label: &str) -> Option<Statistic> {
    // This runs for every row, so the lists are not searched.
    static KNOWN: LazyLock<[HashSet<&str>; 2]> = LazyLock::new(|| {
        [vocabulary::STATISTIC, vocabulary::MAYBE_STATISTIC].map(|it| it.0.split(' ').collect())
    });
    let name = label.split([':', '=', '(']).next()?;
    let name = folded(Some(name).filter(|name| name.len() < 30)?);
    let mut starts = vocabulary::STATISTIC_STARTS.0.split(' ');
    let is_summary = || {
        let words = words(label);
        vocabulary::PERIOD_OF_SUMMARY.any(&words) && vocabulary::SUMMARY.any(&words)
    };
    if KNOWN[0].contains(&*name)
        || label.starts_with('%')
        || starts.any(|start| name.starts_with(start))
        || (label.contains(' ') && is_summary())
    {
        Some(Statistic::Surely)
    } else {
        KNOWN[1].contains(&*name).then_some(Statistic::Maybe)
    }
}

/// Gives a row's name without its running number. `MB 0412` and `MB-0413` have one name.
/// `chk 0.5` and `chk 0.05` have two, since that is a level.
pub(super) fn unnumbered(text: &str) -> String {
    let is_level = |word: &str| {
        word.split_once('.').is_some_and(|(whole, part)| {
            let mut digits = whole.bytes().chain(part.bytes());
            whole.len() <= 2 && !part.is_empty() && digits.all(|byte| byte.is_ascii_digit())
        })
    };
    let words = text.split([' ', '-', '_']).flat_map(|word| {
        let keeps = is_level(word);
        word.split(move |c: char| !keeps && (c.is_ascii_digit() || "#./:".contains(c)))
    });
    let words: Vec<_> = words.filter(|word| !word.is_empty()).collect();
    match words.join(" ") {
        name if !name.is_empty() => name.chars().take(60).collect(),
        _ if text.len() > 2 => "(a number)".into(),
        _ => text.into(),
    }
}
