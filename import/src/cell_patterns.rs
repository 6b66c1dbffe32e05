//! What a cell's text looks like, whatever its heading says.

use super::read::superscript::without_superscript;
use mdl_engine::study::reading::{
    Comma, NumberParts, Reading, is_flag_u, is_non_detect, over_range, read,
};
use mdl_engine::study::{dates, units};
use mdl_engine::text::{among, folded};

/// Splits a text into lower-case words: `ResultUnit2` gives `result` and `unit`.
pub(super) fn words(text: &str) -> Vec<String> {
    let (mut words, mut last) = (Vec::<String>::new(), ' ');
    for c in text.chars().take(200) {
        if c.is_alphabetic() {
            if !last.is_alphabetic() || (last.is_lowercase() && c.is_uppercase()) {
                words.push(String::new());
            }
            if let Some(word) = words.last_mut() {
                word.extend(c.to_lowercase());
            }
        }
        last = c;
    }
    words
}

pub(super) fn mentions(text: &str, known: &str) -> bool {
    words(text).iter().any(|word| among(word, known))
}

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
    parts.less_than || unit.is_empty() || (units::looks_like_unit(unit) && unit != "%")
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

/// Whether a text is a unit of concentration or of signal, such as `cps`, with or without brackets.
pub(super) fn is_unit(text: &str) -> bool {
    let text = bare_unit(text);
    units::is_concentration(text) || among(&text.to_ascii_lowercase(), COUNTS)
}

const COUNTS: &str = "cps counts count cts intensity intensities int area height abs absorbance absorbances au mau mv \
                      response signal";

/// Whether a heading or a unit is that of an instrument's signal.
pub(super) fn says_counts(text: &str) -> bool {
    mentions(text, COUNTS) || text.contains("c/s")
}

/// Whether a flag says that the number beside it is a limit.
pub(super) fn censors(flag: &str) -> bool {
    flag.starts_with(['<', '≤'])
        || among(&folded(flag), "lt lessthan censored")
        || (is_non_detect(flag) && !could_flag_a_reading(flag))
}

/// Whether a flag is used both for a limit and for a reading below it.
pub(super) fn could_flag_a_reading(flag: &str) -> bool {
    is_flag_u(flag) || among(&folded(flag), "bql brl")
}

pub(super) fn yes_or_no(text: &str) -> Option<bool> {
    let text = Some(text)
        .filter(|text| (1..=6).contains(&text.len()) && text.is_ascii())?
        .to_ascii_lowercase();
    if among(&text, "y yes true t wahr vrai") {
        Some(true)
    } else {
        among(&text, "n no false f falsch faux").then_some(false)
    }
}

pub(super) fn is_no(flag: &str) -> bool {
    !flag.is_empty() && (yes_or_no(flag) == Some(false) || flag == "0" || is_non_detect(flag))
}

/// Gives `Some(true)` if a label surely starts a row of statistics, `Some(false)` if it could also
/// name a sample, and otherwise `None`.
pub(super) fn is_total(label: &str) -> Option<bool> {
    let name = label
        .split([':', '=', '('])
        .next()
        .filter(|name| name.len() < 30)?;
    let name = folded(name);
    let certain = "total totals grandtotal subtotal sum count average avg ave mean median stddev stdev std sd \
                   standarddeviation variance rsd tvalue studentst averagerecovery meanrecovery calculatedmdl reportedmdl \
                   moyenne carttype mittelwert standardabweichung";
    let starts = ["mean", "average", "standarddev", "stddev", "student"]
        .iter()
        .any(|start| name.starts_with(start));
    let of_a_period = mentions(label, "daily weekly monthly permit")
        && mentions(
            label,
            "avg average mean max maximum min minimum total limit limits",
        );
    if starts || of_a_period || among(&name, certain) || label.starts_with('%') {
        Some(true)
    } else {
        among(&name, "mdl mdls mdlb lod loq lor rl mrl pql t s n df sn min max minimum maximum recovery lcl ucl")
            .then(|| label.contains([':', '=']))
    }
}

/// Whether a flag or a remark says that nothing was found.
pub(super) fn says_not_detected(text: &str) -> bool {
    let phrases = [
        "not detect",
        "non-detect",
        "nondetect",
        "undetect",
        "below det",
        "below mdl",
        "below lod",
        "below the det",
    ];
    let lower = text.to_ascii_lowercase();
    (censors(text) && !text.contains(|c: char| c.is_ascii_digit()))
        || could_flag_a_reading(text)
        || phrases.iter().any(|phrase| lower.contains(phrase))
}

/// These words name the points where a plant takes its samples.
pub(crate) const SAMPLING_POINTS: &str =
    "influent effluent inf eff outfall upstream downstream intake discharge";

/// Whether a name is that of a flow from which loads are worked.
pub(super) fn is_days_flow(name: &str) -> bool {
    mentions(name, "flow mgd")
        && !mentions(
            name,
            "max maximum min minimum peak ras was return waste sludge recycle air",
        )
}

/// Whether a heading is one of a table of Student's t.
pub(super) fn says_t_table(heading: &str) -> bool {
    let name = folded(heading);
    name.starts_with("degreesoffreedom") || among(&name, "ttable tvalues studentsttable")
}
