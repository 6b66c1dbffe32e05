//! A flag or a remark that says "not detected", or "rejected".

use super::doubt::{Doubt, ReviewContext, locations};
use super::unused_columns::UnusedColumn;
use crate::apply::FoundResult;
use crate::asking::Key;
use crate::cell_patterns::{says_not_detected, words};
use crate::layout::{Role, Skip};
use mdl_engine::study::{Column, Kind};
use mdl_engine::text::{among, folded};
use mdl_engine::words::quoted;

const REJECTED: &str = "reject rejected void voided invalid cancelled canceled deleted discard discarded omit omitted \
                        exclude excluded superseded spilled spilt unusable";
const QUESTIONED: &str = "fail failed rerun redo repeat repeated reanalyze reanalyzed outlier suspect contaminated \
                          contamination error bad wrong";

/// A longer column is one of names or IDs, of which this many are enough to look through.
const MOST_TEXTS: usize = 5000;

/// Whether a text has one of the words and does not negate it, as "No contamination seen" does.
fn affirms(text: &str, known: &str) -> bool {
    let said = words(text);
    (0..said.len()).any(|place| {
        among(&said[place], known) && (place == 0 || !among(&said[place - 1], "no not without"))
    })
}

pub(super) fn is_flag(text: &str) -> bool {
    says_not_detected(text) || affirms(text, REJECTED) || affirms(text, QUESTIONED)
}

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for unused in UnusedColumn::each(context, |role| {
        matches!(
            role,
            Role::Ignored | Role::Qualifier | Role::Cell(Column::Comment)
        )
    }) {
        doubts.extend(
            [
                unused.non_detects(),
                unused.rejections(true),
                unused.rejections(false),
            ]
            .into_iter()
            .flatten(),
        );
    }
    doubts
}

impl<'a> UnusedColumn<'a> {
    /// The first text that passes the test, and the results beside all that do.
    fn saying(&self, test: impl Fn(&str) -> bool) -> Option<(&'a str, Vec<&'a FoundResult>)> {
        let groups = self.groups.iter().take(MOST_TEXTS);
        let groups: Vec<_> = groups
            .filter(|group| !group.text.is_empty() && test(group.text))
            .collect();
        let results = groups
            .iter()
            .flat_map(|group| &group.results)
            .map(|(_, result)| *result);
        Some((groups.first()?.text, results.collect()))
    }

    fn non_detects(&self) -> Option<Doubt> {
        let (text, mut results) = self
            .saying(says_not_detected)
            .filter(|_| self.block.roles[self.column] != Role::Qualifier)?;
        // A flag belongs to the nearest column of results, and a raw result always wins.
        let nearest = self
            .block
            .sources
            .iter()
            .rev()
            .min_by_key(|source| source.column.abs_diff(self.column))?;
        results.retain(|result| {
            self.context.column(result.location) == nearest.column
                && result.number().is_some()
                && !nearest.reading(&self.context.row(result.location)).is_raw
        });
        results.first().filter(|_| {
            self.groups.len() > 1 || results.iter().all(|result| result.kind() != Kind::Spike)
        })?;
        let locations = locations(results);
        let text = format!(
            "Under {}, {} stands beside a number in {}. What is that number?",
            self.block.column_name(self.column),
            quoted(text),
            self.context.rows(&locations)
        );
        Some(
            Doubt::new(self.key("non-detects"), text)
                .or_non_detects("A limit, so the result is a non-detect", &locations)
                .or_keep("A reading, which counts"),
        )
    }

    fn rejections(&self, is_plain: bool) -> Option<Doubt> {
        let is_rejected = |text: &str| {
            affirms(text, REJECTED)
                || folded(text).contains("donotuse")
                || (self.block.roles[self.column] == Role::Qualifier
                    && text.split([',', ' ']).any(|flag| flag == "R"))
        };
        let (text, results) = self.saying(|text| {
            if is_plain {
                is_rejected(text)
            } else {
                affirms(text, QUESTIONED) && !is_rejected(text)
            }
        })?;
        let locations = locations(results);
        let said = format!(
            "Under {}, the file says {} of {}. Does such a result count?",
            self.block.column_name(self.column),
            quoted(text),
            self.context.rows(&locations)
        );
        // A remark is about its own row, so no answer to one holds for the next file.
        let key = match (self.block.roles[self.column], is_plain) {
            (Role::Cell(_), _) => Key::of_file(format!("remark:{}:{is_plain}", self.column)),
            (_, true) => self.key(&format!("rejected:{}", text.to_lowercase())),
            (_, false) => self.key(&format!("questioned:{}", text.to_lowercase())),
        };
        // A result counts unless it is plainly rejected.
        let is_remark = matches!(self.block.roles[self.column], Role::Cell(_));
        let doubt = Doubt::new(key, said)
            .safe_if(is_remark && !is_plain)
            .or_exclude(&locations, format!("The file says: {text}"))
            .or_leave_out("Leave it out", &locations, Skip::Answer);
        Some(
            doubt
                .or_keep("Use it")
                .likeliest(if is_plain { "exclude" } else { "keep" }),
        )
    }
}
