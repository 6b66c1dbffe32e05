//! Small pieces of English that messages share.

/// `1 blank`, `2 blanks`, `3 batches`, `4 studies`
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

/// `2 more blanks`
pub fn more(n: usize, noun: &str) -> String {
    count(n, &format!("more {noun}"))
}

/// `a, b and c`
pub fn list(items: &[String]) -> String {
    match items {
        [] => String::new(),
        [only] => only.clone(),
        [rest @ .., last] => format!("{} and {last}", rest.join(", ")),
    }
}

/// The user's text in quotation marks, cut short so that it cannot swamp a message.
pub fn quoted(text: &str) -> String {
    match text.char_indices().nth(40) {
        Some((end, _)) => format!("“{}…”", &text[..end]),
        None => format!("“{text}”"),
    }
}

/// Lower-case letters and digits only, so that `QC Type`, `qc_type` and `QCType` are one.
pub fn folded(text: &str) -> String {
    text.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

/// Whether two names differ only in case or in the spaces around them.
pub fn same_name(a: &str, b: &str) -> bool {
    a.trim().eq_ignore_ascii_case(b.trim())
}

/// Whether `word` is one of the space-separated `words`.
pub fn among(word: &str, words: &str) -> bool {
    // The search rules out most words several times faster than the split.
    words.contains(word)
        && words
            .split_ascii_whitespace()
            .any(|candidate| candidate == word)
}

/// As `str::trim`, which decodes characters and is too slow for every cell on every keystroke.
pub fn trimmed(text: &str) -> &str {
    let plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if plain(text.as_bytes().first()) && plain(text.as_bytes().last()) {
        text
    } else {
        text.trim()
    }
}

/// Whether `name` is one of the `names` that the user wrote with commas between.
pub fn listed(name: &str, names: &str) -> bool {
    !name.is_empty()
        && !names.is_empty()
        && names.split([',', ';']).any(|other| same_name(other, name))
}
