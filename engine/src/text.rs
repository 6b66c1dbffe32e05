//! Comparing what people have typed.

/// Lower-case letters and digits only, so that `QC Type`, `qc_type` and `QCType` are one.
pub(crate) fn folded(text: &str) -> String {
    text.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

/// Whether two names differ only in case or in the spaces around them.
pub(crate) fn same_name(a: &str, b: &str) -> bool {
    a.trim().eq_ignore_ascii_case(b.trim())
}

/// Whether `word` is one of the space-separated `words`.
pub(crate) fn among(word: &str, words: &str) -> bool {
    // The search rules out most words several times faster than the split.
    words.contains(word)
        && words
            .split_ascii_whitespace()
            .any(|candidate| candidate == word)
}

/// As `str::trim`, which decodes characters and is too slow for every cell on every keystroke.
pub(crate) fn trimmed(text: &str) -> &str {
    let plain = |byte: Option<&u8>| byte.is_none_or(u8::is_ascii_graphic);
    if plain(text.as_bytes().first()) && plain(text.as_bytes().last()) {
        text
    } else {
        text.trim()
    }
}

/// Whether `name` is one of the `names` that the user wrote with commas between.
pub(crate) fn listed(name: &str, names: &str) -> bool {
    !name.is_empty()
        && !names.is_empty()
        && names.split([',', ';']).any(|other| same_name(other, name))
}
