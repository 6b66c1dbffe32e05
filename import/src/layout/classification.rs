//! What tells a spike from a blank.

use std::collections::HashMap;

use super::role::{ID, LEVEL, Role};
use super::source::Source;
use crate::read::Row;
use mdl_engine::study::Kind;
use mdl_engine::text::folded;
use mdl_engine::text::same_name;

const SPIKED: &str = "With a spike level";
const UNSPIKED: &str = "Without a spike level";
const EMPTY: &str = "(empty)";
const BETWEEN: &str = " · ";

#[derive(Clone, Debug)]
pub(crate) enum Classification {
    All(Kind),
    /// Each row's label, in lower case, gives its kind. A row whose label is not in the map is left
    /// out.
    By(LabelParts, HashMap<String, Kind>),
}

/// What a row's label is made from.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LabelParts {
    pub(crate) by_type: bool,
    /// Some exports have a second column of types.
    pub(crate) second_types: Option<usize>,
    pub(crate) by_id: bool,
    pub(crate) by_level: bool,
}

/// A label is made from a row's type, second type, ID and spike level, in that order.
pub(crate) type LabelTexts<'a> = [Option<&'a str>; 4];

impl LabelParts {
    pub(crate) fn texts<'a>(self, source: &'a Source, row: &Row<'a>) -> LabelTexts<'a> {
        [
            self.by_type.then(|| source.get(row, Role::Type)),
            self.second_types.map(|column| row.get(column)),
            self.by_id.then(|| source.get(row, ID)),
            self.by_level.then(|| {
                if is_zero(source.get(row, LEVEL)) {
                    UNSPIKED
                } else {
                    SPIKED
                }
            }),
        ]
    }
}

pub(crate) fn label(texts: LabelTexts<'_>) -> String {
    let mut names: Vec<_> = texts
        .into_iter()
        .flatten()
        .filter(|text| !text.is_empty())
        .map(name)
        .collect();
    names.dedup_by(|a, b| same_name(a, b));
    if names.is_empty() {
        EMPTY.into()
    } else {
        names.join(BETWEEN)
    }
}

/// `MB 0412` and `MB-0413` are one type. `chk 0.5` and `chk 0.05` are two, since that is a level.
pub(crate) fn name(text: &str) -> String {
    let is_level = |word: &str| {
        word.split_once('.').is_some_and(|(whole, part)| {
            whole.len() <= 2
                && !part.is_empty()
                && format!("{whole}{part}")
                    .bytes()
                    .all(|byte| byte.is_ascii_digit())
        })
    };
    let words = text.split([' ', '-', '_']).flat_map(|word| {
        let keeps = is_level(word);
        word.split(move |c: char| !keeps && (c.is_ascii_digit() || "#./:".contains(c)))
    });
    match words
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ")
    {
        name if !name.is_empty() => name.chars().take(60).collect(),
        _ if text.len() > 2 => "(a number)".into(),
        _ => text.into(),
    }
}

/// Whether a spike level is zero, `N/A` or empty.
pub(crate) fn is_zero(text: &str) -> bool {
    text.bytes().all(|byte| b"0.,-".contains(&byte))
        || (text.len() <= 4 && text.starts_with(['n', 'N']) && folded(text) == "na")
}
