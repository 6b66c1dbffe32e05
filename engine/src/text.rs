//! Comparing what people have typed.

/// Lower-case ASCII letters and digits only, so that `QC Type`, `qc_type` and `QCType` are one word.
/// Stored layouts and calendar ids are made with this, so it never changes.
pub fn folded(text: &str) -> String {
    text.chars()
        .filter(char::is_ascii_alphanumeric)
        .map(|c| c.to_ascii_lowercase())
        .collect()
}

/// Whether two names differ only in case or in the spaces around them.
pub fn same_name(a: &str, b: &str) -> bool {
    unicase::eq(a.trim(), b.trim())
}

/// Whether `word` is one of the space-separated `words`.
pub fn among(word: &str, words: &str) -> bool {
    // Most cells have nothing after their number, and need no search.
    !word.is_empty()
        && words
            .split_ascii_whitespace()
            .any(|candidate| candidate == word)
}

/// Whether `name` is one of the `names` that the user wrote with commas between.
pub(crate) fn listed(name: &str, names: &str) -> bool {
    !name.is_empty()
        && !names.is_empty()
        && names.split([',', ';']).any(|other| same_name(other, name))
}

#[cfg(test)]
mod tests {
    use super::same_name;

    #[test]
    fn case_and_outer_spaces_do_not_tell_names_apart_in_any_alphabet() {
        assert!(same_name(" Meter A", "meter a "));
        assert!(same_name("ÉTALON", "étalon"));
        assert!(!same_name("Étalon", "Etalon"));
    }
}
