//! A flag, a remark or a code that changes what a result means: not detected, rejected, a summary,
//! another basis.

use std::collections::HashSet;

use super::context::{ReviewContext, grouped};
use super::doubt::{Change, Doubt};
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
    if role != Role::Qualifier && says_not_detected(text) {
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
        let groups = unused.groups.iter().take(MOST_TEXTS);
        for (flag, groups) in grouped(groups, |it| flag(it.text, unused.role)) {
            doubts.extend(match flag {
                // A code that every row has flags none of them.
                Some(Flag::NotDetected) if groups.len() == unused.groups.len() => None,
                Some(Flag::NotDetected) => Some(not_detected(context, &unused, &groups)),
                flag => flag.map(|flag| not_counted(context, &unused, flag, &groups)),
            });
        }
    }
    doubts
}

fn not_detected(
    context: &ReviewContext<'_>,
    unused: &UnusedColumn<'_>,
    groups: &[&TextGroup<'_>],
) -> Doubt {
    // A flag belongs to the nearest column of results, and a raw result always wins.
    let sources = context.tables[unused.table].sources.iter().rev();
    let nearest = sources
        .map(|it| it.column)
        .min_by_key(|it| it.abs_diff(unused.column));
    let results = groups.iter().flat_map(|it| it.results()).filter(|it| {
        let (source, row) = (context.source(it), context.row(it));
        Some(source.column) == nearest && it.number().is_some() && !source.reading(&row).is_raw
    });
    let (under, text) = (&unused.name, quoted(groups[0].text));
    Doubt::new(
        context,
        Topic::NotDetectedFlag(unused.column),
        results,
        |rows| format!("Under {under}, {text} is beside a number in {rows}. What is that number?"),
    )
    .or_non_detects("A limit, so the result is a non-detect")
    .or_keep("A reading, which counts")
}

fn not_counted(
    context: &ReviewContext<'_>,
    unused: &UnusedColumn<'_>,
    flag: Flag,
    groups: &[&TextGroup<'_>],
) -> Doubt {
    let (column, under, said) = (unused.column, &unused.name, groups[0].text);
    let (text, is_plain) = (said.to_owned(), flag != Flag::Questioned);
    let topic = match unused.role {
        // A remark is about its own row, so no answer to one holds for the next file.
        COMMENT => Topic::Remark { column, is_plain },
        _ if is_plain => Topic::Rejected { column, text },
        _ => Topic::Questioned { column, text },
    };
    let results = || groups.iter().flat_map(|it| it.results());
    let (likeliest, need) = match flag {
        Flag::Summary if groups.len() < unused.groups.len() => (Answer::LeaveOut, Need::Look),
        // A monitoring report holds a month's figures, which would pass for single samples.
        Flag::Summary if results().any(|it| it.kind() == Kind::Sample) => {
            (Answer::Exclude, Need::Answer)
        }
        // Where every result is a mean, each is that of its own injections.
        Flag::Summary => (Answer::Keep, Need::Look),
        Flag::Questioned if unused.role == COMMENT => (Answer::Keep, Need::Look),
        Flag::Questioned => (Answer::Keep, Need::Answer),
        _ => (Answer::Exclude, Need::Answer),
    };
    Doubt::new(context, topic, results(), |rows| {
        let said = quoted(said);
        format!("The file has {said} under {under}, in {rows}. Should such a result count?")
    })
    .lighting(column)
    .or_exclude(&format!("The file says: {said}"))
    .or_leave_out("Leave it out", Skip::Answer)
    .or_keep("Use it")
    .likeliest(likeliest, need)
}

/// Asks about a code with no known meaning, where it sets a few of a study's results apart.
pub(super) fn marks(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let (mut doubts, mut asked) = (Vec::new(), HashSet::new());
    let all = unused_columns::each(context, &[Role::Ignored]);
    for mut unused in all.filter(|it| it.groups.len() <= MOST_GROUPS) {
        unused
            .groups
            .retain(|it| flag(it.text, Role::Ignored).is_none());
        let Some((odd, likeliest)) = odd_groups(context, &unused) else {
            continue;
        };
        let marked = || odd.iter().flat_map(|it| it.results());
        // Two columns may say the same of the same rows.
        let rows: Vec<_> = marked().map(|it| it.location.place).collect();
        if !asked.insert((unused.table, rows)) {
            continue;
        }
        let (column, under, text) = (unused.column, &unused.name, odd[0].text.to_owned());
        let apart = |it: &&TextGroup<'_>| {
            Change::of(it.results(), Exception::SeparateStudy(it.text.into()))
        };
        let doubt = Doubt::new(context, Topic::Mark { column, text }, marked(), |rows| {
            format!("Under {under}, the file has {} in {rows}, unlike the other results. What does that mean?", quoted(odd[0].text))
        })
        .lighting(column)
        .or_keep("Nothing: they count like the rest")
        .or_non_detects("They are non-detects")
        .or_leave_out("They do not belong: leave them out", Skip::Answer)
        .answer(Answer::Apart, "They are another test", odd.iter().map(apart));
        doubts.push(doubt.likeliest(likeliest, Need::Answer));
    }
    doubts
}

/// Finds the texts that may change what their results mean, and the likeliest meaning.
fn odd_groups<'a>(
    context: &ReviewContext<'_>,
    unused: &'a UnusedColumn<'a>,
) -> Option<(Vec<&'a TextGroup<'a>>, Answer)> {
    let signature = &context.tables[unused.table].signature;
    let is_kept = |it: &&TextGroup<'_>| {
        let (column, text) = (unused.column, it.text.into());
        let key = kept::key(&Topic::Mark { column, text });
        key.zip(context.request.layouts.get(signature))
            .is_some_and(|(key, it)| it.contains_key(&key))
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
        let mut results = odd.iter().flat_map(|it| it.results());
        let are_blanks = results.all(|it| it.kind() == Kind::Blank);
        let likeliest = if are_blanks {
            Answer::LeaveOut
        } else {
            Answer::Apart
        };
        return Some((odd, likeliest));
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
