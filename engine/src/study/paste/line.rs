//! The results on one line of text.

use crate::study::reading::{self, NumberParts};
use crate::study::units;

pub(super) const QUOTES: [char; 3] = ['"', '“', '”'];

pub(super) fn unquoted(cell: &str) -> &str {
    let inside = cell
        .trim()
        .strip_prefix(QUOTES)
        .and_then(|rest| rest.strip_suffix(QUOTES));
    inside.unwrap_or(cell).trim()
}

/// Splits one line into results. A lone comma between digits is a decimal mark, so `0,20` is one
/// result.
pub fn values(line: &str) -> Vec<String> {
    let line = line.trim();
    let is_quoted = line.starts_with(QUOTES) && line.trim_end_matches([',', ';']).ends_with(QUOTES);
    let pieces: Vec<&str> = if is_quoted && line.len() > 2 {
        line.split(QUOTES).skip(1).step_by(2).collect()
    } else if line.contains(['\t', ';']) {
        line.split(['\t', ';']).collect()
    } else if line.contains(", ") {
        line.split(", ").collect()
    } else if line.contains(char::is_whitespace) {
        return by_spaces(line);
    } else if line.matches([',', '.']).count() > 1
        && reading::read(line, "", reading::Comma::Thousands).is_err()
        && line.contains(',')
    {
        let could_be_decimal_commas = line
            .split(',')
            .all(|piece| piece.bytes().all(|byte| byte.is_ascii_digit()))
            && line.starts_with("0,");
        // `0,.21` is one result with a stray comma.
        let has_stray_comma =
            line.matches([',', '.']).count() == 2 && (line.contains(",.") || line.contains(".,"));
        if could_be_decimal_commas || has_stray_comma {
            vec![line]
        } else {
            line.split(',').collect()
        }
    } else {
        return vec![line.into()];
    };
    pieces
        .into_iter()
        .map(str::trim)
        .filter(|piece| !piece.is_empty())
        .map(Into::into)
        .collect()
}

fn ends_at_its_point(word: &str) -> bool {
    word.ends_with('.') && NumberParts::of(word).rest.is_empty()
}

/// Splits at spaces, but keeps `< 0.5`, `0.21 J`, `0.21 mg/L` and the slip `4. 6` whole. A line of
/// words is also kept whole, and is later marked as unreadable.
fn by_spaces(line: &str) -> Vec<String> {
    let mut values: Vec<String> = Vec::new();
    for word in line.split_whitespace() {
        let trails = units::looks_like_unit(word) || reading::is_qualifier(word);
        let is_whole_number = word.bytes().all(|byte| byte.is_ascii_digit());
        match values.last_mut() {
            Some(last)
                if last.ends_with(['<', '>', '≤', '-', '−'])
                    || (is_whole_number && ends_at_its_point(last))
                    || (trails && NumberParts::of(last).has_digits()) =>
            {
                *last = format!("{last} {word}");
            }
            _ => values.push(word.into()),
        }
    }
    let is_value = |value: &String| {
        value.contains(|c: char| c.is_ascii_digit())
            || reading::read(value, "", reading::Comma::Open).is_ok()
    };
    // `1 234,5` has a space for its thousands mark.
    let spaced_thousands = matches!(values.as_slice(), [first, second]
        if first.len() <= 3 && first.bytes().all(|byte| byte.is_ascii_digit()) && second.split([',', '.']).next().is_some_and(|group| group.len() == 3));
    if values.iter().all(is_value) && !spaced_thousands && !values.is_empty() {
        values
    } else {
        vec![line.into()]
    }
}
