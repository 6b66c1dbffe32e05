//! Small pieces of English that messages share.

/// Writes a number with its noun: `1 blank`, `2 blanks`, `3 batches`, `4 studies`.
pub fn count(n: usize, noun: &str) -> String {
    match noun.strip_suffix("dy") {
        _ if n == 1 => format!("1 {noun}"),
        Some(stem) => format!("{n} {stem}dies"),
        None => format!(
            "{n} {noun}{}",
            if noun.ends_with("ch") { "es" } else { "s" }
        ),
    }
}

/// Puts the units after a value, as in `0.43 ug/L`.
pub fn amount(value: impl std::fmt::Display, units: &str) -> String {
    format!("{value} {units}").trim_end().into()
}

/// Writes a phrase such as `2 more blanks`.
pub fn more(n: usize, noun: &str) -> String {
    count(n, &format!("more {noun}"))
}

/// Starts a sentence like `One of the 7 spikes` or `None of the 7 spikes`.
pub(crate) fn out_of(some: usize, all: usize, noun: &str) -> String {
    let the_all = count(all, noun);
    match (some, all) {
        (0, 0 | 1) => format!("No {noun}s"),
        (0, _) => format!("None of the {the_all}"),
        (1, 1) => format!("The only {noun}"),
        (1, _) => format!("One of the {the_all}"),
        _ if some == all => format!("All {the_all}"),
        _ => format!("{some} of the {the_all}"),
    }
}

pub(crate) fn is_or_are(n: usize) -> &'static str {
    if n == 1 { "is" } else { "are" }
}

pub(crate) fn was_or_were(n: usize) -> &'static str {
    if n == 1 { "was" } else { "were" }
}

/// Joins the items as `a, b and c`.
pub fn list(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

/// The first three of some names, and how many more there are.
pub fn a_few(mut names: impl ExactSizeIterator<Item = String>) -> Vec<String> {
    let mut few: Vec<_> = names.by_ref().take(3).collect();
    few.extend((names.len() > 0).then(|| format!("{} more", names.len())));
    few
}

/// The user's text in quotation marks, cut short so that it cannot swamp a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("“{}…”", &text[..end]),
        None => format!("“{text}”"),
    }
}

/// Returns `not ` when something is not so, for the middle of a sentence.
pub(crate) fn not_unless(is_so: bool) -> &'static str {
    if is_so { "" } else { "not " }
}

/// Returns `some` as a percentage of `all`, or zero if both are zero.
pub(crate) fn percent(some: usize, all: usize) -> f64 {
    100.0 * some as f64 / all.max(1) as f64
}
