//! When two spellings are one test's name, or one method.

use unicode_normalization::UnicodeNormalization;

use crate::text::among;

/// Splits a name into its runs of letters and of digits, in lower case: `NH₃-N` is `nh`, `3`, `n`.
pub(super) fn words(name: &str) -> Vec<String> {
    let plain: Vec<_> = name.nfkc().flat_map(char::to_lowercase).collect();
    let class = |c: &char| (c.is_alphabetic(), c.is_numeric());
    let runs = plain.chunk_by(|a, b| class(a) == class(b));
    runs.filter(|run| run[0].is_alphanumeric())
        .map(String::from_iter)
        .collect()
}

/// Labs write `Ammonia nitrogen` and `Nitrogen, Ammonia` alike, so the key ignores order.
pub(super) fn key(name: &str) -> String {
    let mut words = words(name);
    words.sort();
    words.join(" ")
}

/// Methods are compared without case, spaces, punctuation, `SM` or the year of their edition.
pub fn same_method(a: &str, b: &str) -> bool {
    method_key(a) == method_key(b)
}

fn method_key(method: &str) -> String {
    let mut words = words(method);
    words.retain(|word| !among(word, "sm standard method methods"));
    // The first number is the method's own, even where it looks like a year.
    let is_number = |word: &String| word.starts_with(|c: char| c.is_ascii_digit());
    let is_year = |word: &String| {
        word.parse()
            .is_ok_and(|year: u16| (1970..2100).contains(&year))
    };
    if words.iter().filter(|word| is_number(word)).count() > 1 {
        words.pop_if(|word| is_year(word));
    }
    words.concat()
}

#[cfg(test)]
mod tests {
    use super::same_method;

    #[test]
    fn one_method_has_many_spellings() {
        for other in [
            "SM 2540D",
            "2540 d",
            "SM2540-D",
            "SM 2540 D-2015",
            "Standard Methods 2540 D (2020)",
        ] {
            assert!(same_method("SM 2540 D", other), "{other}");
        }
        assert!(same_method("SM 4500-NH3 D", "4500NH3D-2011"));
    }

    #[test]
    fn other_methods_stay_apart() {
        for (a, b) in [
            ("SM 2540 D", "SM 2540 C"),
            ("EPA 200.7", "EPA 200.8"),
            ("SM 2020", "SM 2010"),
            ("SM 2540 D", ""),
        ] {
            assert!(!same_method(a, b), "{a}, {b}");
        }
    }
}
