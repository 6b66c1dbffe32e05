//! A flag, a remark or a code that changes what a result means: not detected, rejected, a summary,
//! another basis.

use std::collections::HashSet;

use super::doubt::{Change, Doubt, ReviewContext, grouped, locations};
use super::unused_columns::{self, TextGroup, UnusedColumn};
use crate::apply::FoundResult;
use crate::cell_patterns::{Statistic, says_not_detected, statistic, yes_or_no};
use crate::kept;
use crate::layout::{Exception, Skip};
use crate::question::{Answer, Need, Topic};
use crate::role::{COMMENT, Role};
use crate::vocabulary::{
    APPROVED, BASIS, HOUSEKEEPING, JUDGING, NEGATION, QUESTIONED, REJECTED, SUMMARY, Words, words,
};
use mdl_engine::study::Kind;
use mdl_engine::words::quoted;

/// A longer column is one of names or IDs, of which this many are enough to look through.
const MOST_TEXTS: usize = 5000;
/// With more texts than this, a column is a list of names and sorts nothing.
const MOST_GROUPS: usize = 12;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Flag {
    NotDetected,
    Rejected,
    Summary,
    Questioned,
}

/// Whether a text has one of the words and does not negate it, as "No contamination seen" does.
fn affirms(words: &[String], known: Words) -> bool {
    (0..words.len())
        .any(|place| known.has(&words[place]) && (place == 0 || !NEGATION.has(&words[place - 1])))
}

fn flag(text: &str, role: Role) -> Option<Flag> {
    let words = words(text);
    if text.is_empty() {
        None
    } else if role != Role::Qualifier && says_not_detected(text) {
        Some(Flag::NotDetected)
    } else if affirms(&words, REJECTED)
        || REJECTED.is(text)
        || (role == Role::Qualifier && text.split([',', ' ']).any(|it| it == "R"))
    {
        Some(Flag::Rejected)
    } else if SUMMARY.any(&words)
        && words != ["total"]
        && statistic(text) == Some(Statistic::Surely)
    {
        Some(Flag::Summary)
    } else {
        affirms(&words, QUESTIONED).then_some(Flag::Questioned)
    }
}

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for unused in unused_columns::each(context, &[Role::Ignored, Role::Qualifier, COMMENT]) {
        let flagged = unused
            .groups
            .iter()
            .take(MOST_TEXTS)
            .filter_map(|it| Some((flag(it.text, unused.role)?, it)));
        for (flag, groups) in grouped(flagged, |it| it.0) {
            let results = groups.iter().flat_map(|it| it.1.results()).collect();
            let is_everywhere = groups.len() == unused.groups.len();
            doubts.extend(of_flag(
                context,
                &unused,
                (flag, groups[0].1.text, is_everywhere),
                results,
            ));
        }
    }
    doubts
}

fn of_flag(
    context: &ReviewContext<'_>,
    unused: &UnusedColumn<'_>,
    (flag, text, is_everywhere): (Flag, &str, bool),
    mut results: Vec<&FoundResult>,
) -> Option<Doubt> {
    let (column, under) = (
        unused.column,
        context.column_name(unused.table, unused.column),
    );
    if flag == Flag::NotDetected {
        // A flag belongs to the nearest column of results, and a raw result always wins.
        let sources = context.tables[unused.table].sources.iter().rev();
        let nearest = sources.min_by_key(|source| source.column.abs_diff(column))?;
        results.retain(|it| {
            context.column(it.location) == nearest.column
                && it.number().is_some()
                && !nearest.reading(&context.row(it.location)).is_raw
        });
        (!is_everywhere || results.iter().all(|it| it.kind() != Kind::Spike)).then_some(())?;
        let doubt = context.doubt(Topic::NotDetectedFlag(column), locations(results), |rows| {
            format!(
                "Under {under}, {} stands beside a number in {rows}. What is that number?",
                quoted(text)
            )
        });
        return Some(
            doubt?
                .or_non_detects("A limit, so the result is a non-detect")
                .or_keep("A reading, which counts"),
        );
    }
    let topic = match (flag, text.to_owned()) {
        // A remark is about its own row, so no answer to one holds for the next file.
        _ if unused.role == COMMENT => Topic::Remark {
            column,
            is_plain: flag != Flag::Questioned,
        },
        (Flag::Questioned, text) => Topic::Questioned { column, text },
        (_, text) => Topic::Rejected { column, text },
    };
    let is_of_a_period = results.iter().any(|it| it.kind() == Kind::Sample);
    let flags = context.cells_beside(&results, column);
    let doubt = context.doubt(topic, locations(results), |rows| {
        format!(
            "Under {under}, the file says {} of {rows}. Does such a result count?",
            quoted(text)
        )
    })?;
    let doubt = doubt
        .about(flags)
        .or_exclude(&format!("The file says: {text}"))
        .or_leave_out("Leave it out", Skip::Answer)
        .or_keep("Use it");
    Some(match flag {
        // A monitoring report holds a month's figures, which would pass for single samples.
        Flag::Summary if is_everywhere && is_of_a_period => (doubt, Need::Answer),
        // Where every result is a mean, each is that of its own injections.
        Flag::Summary if is_everywhere => (doubt.likeliest(Answer::Keep), Need::Look),
        Flag::Summary => (doubt.likeliest(Answer::LeaveOut), Need::Look),
        Flag::Questioned if unused.role == COMMENT => (doubt.likeliest(Answer::Keep), Need::Look),
        Flag::Questioned => (doubt.likeliest(Answer::Keep), Need::Answer),
        _ => (doubt, Need::Answer),
    })
    .map(|(doubt, need)| doubt.needing(need))
}

/// Asks about a code with no known meaning, where it sets a few of a study's results apart.
pub(super) fn marks(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    let mut asked = HashSet::new();
    for mut unused in
        unused_columns::each(context, &[Role::Ignored]).filter(|it| it.groups.len() <= MOST_GROUPS)
    {
        unused
            .groups
            .retain(|it| flag(it.text, Role::Ignored).is_none());
        let Some((odd, likeliest)) = odd_groups(context, &unused) else {
            continue;
        };
        let marked: Vec<_> = odd.iter().flat_map(|it| it.results()).collect();
        let results = locations(marked.iter().copied());
        // Two columns may say the same of the same rows.
        if !asked.insert(
            results
                .iter()
                .map(|it| (it.table, it.place))
                .collect::<Vec<_>>(),
        ) {
            continue;
        }
        let (column, text) = (unused.column, odd[0].text);
        let doubt = context.doubt(Topic::Mark { column, text: text.into() }, results, |rows| {
            format!("Under {}, the file has {} in {rows}, unlike the other results. What does that mean?", context.column_name(unused.table, column), quoted(text))
        });
        let apart = odd.iter().map(|it| {
            Change::Except(
                locations(it.results()),
                Exception::SeparateStudy(it.text.into()),
            )
        });
        doubts.extend(doubt.map(|it| {
            it.about(context.cells_beside(&marked, column))
                .or_keep("Nothing: they count like the rest")
                .or_non_detects("They are non-detects")
                .or_leave_out("They do not belong: leave them out", Skip::Answer)
                .answer(Answer::Apart, "They are another test", apart)
                .likeliest(likeliest)
        }));
    }
    doubts
}

/// Finds the texts that may change what their results mean, and the likeliest meaning.
fn odd_groups<'a>(
    context: &ReviewContext<'_>,
    unused: &'a UnusedColumn<'a>,
) -> Option<(Vec<&'a TextGroup<'a>>, Answer)> {
    let kept = context
        .request
        .layouts
        .get(&context.tables[unused.table].signature);
    let is_kept = |it: &&TextGroup<'_>| {
        let key = kept::key(&Topic::Mark {
            column: unused.column,
            text: it.text.into(),
        });
        kept.zip(key)
            .is_some_and(|(kept, key)| kept.contains_key(&key))
    };
    if let Some(known) = unused.groups.iter().find(is_kept) {
        return Some((vec![known], Answer::Keep));
    }
    let usual = unused
        .groups
        .iter()
        .rev()
        .max_by_key(|it| it.results.len())?;
    let shares_a_list = |other: &TextGroup<'_>, by_kind: bool| {
        let list = |it: &(usize, &FoundResult)| (it.0, by_kind.then(|| it.1.kind()));
        let lists: HashSet<_> = usual.results.iter().map(list).collect();
        other.results.iter().any(|it| lists.contains(&list(it)))
    };
    let odd: Vec<_> = unused
        .groups
        .iter()
        .filter(|it| it.text != usual.text && !it.text.is_empty())
        .collect();
    let is_basis =
        |it: &TextGroup<'_>| it.text.to_lowercase().starts_with("as ") || BASIS.is(it.text);
    if (BASIS.is_in(unused.heading) || unused.groups.iter().any(is_basis))
        && odd.iter().any(|it| shares_a_list(it, false))
    {
        // Blanks alone make no study.
        let are_blanks = odd
            .iter()
            .flat_map(|it| it.results())
            .all(|it| it.kind() == Kind::Blank);
        return Some((
            odd,
            if are_blanks {
                Answer::LeaveOut
            } else {
                Answer::Apart
            },
        ));
    }
    let is_judging = JUDGING.is_in(unused.heading);
    if (HOUSEKEEPING.is_in(unused.heading)) || !odd.iter().any(|it| shares_a_list(it, true)) {
        return None;
    }
    // A limit is one number in each study.
    let is_a_limit = |group: &&TextGroup<'_>| {
        let studies = grouped(&group.results, |it| it.0);
        group
            .results()
            .all(|it| it.kind() != Kind::Spike && it.number() > Some(0.0))
            && studies.iter().all(|(_, own)| {
                own.len() >= 2 && own.iter().all(|it| it.1.number() == own[0].1.number())
            })
    };
    if let Some(limits) = unused
        .groups
        .iter()
        .find(is_a_limit)
        .filter(|it| unused.groups.len() <= 3 && !it.text.is_empty())
    {
        return Some((vec![limits], Answer::NonDetect));
    }
    let are_few = odd.iter().map(|it| it.results.len()).sum::<usize>() * 10 <= usual.results.len();
    let are_marks = usual.text.is_empty() && are_few;
    let is_judged = (is_judging || yes_or_no(usual.text).is_some())
        && !odd.iter().all(|it| APPROVED.is(it.text));
    (are_marks || is_judged).then_some((odd, Answer::Keep))
}
