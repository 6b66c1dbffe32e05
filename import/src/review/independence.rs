//! Results that should not be in one study, or that count one measurement several times. The second
//! makes an MDL too low.

use std::collections::{HashMap, HashSet};

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped, locations, named};
use crate::apply::{FoundResult, FoundStudy};
use crate::asking::Key;
use crate::cell_patterns::mentions;
use crate::layout::{Direction, ID, Role, Skip, Then};
use crate::names;
use crate::read::letters;
use mdl_engine::study::{Column, Kind, field};
use mdl_engine::words::{a_few, count, list, quoted};

/// This many results in the same order do not come twice by chance.
const RUN: usize = 5;

/// A table, one of its columns, and the title over some of its rows.
type StudyPart<'a> = (usize, usize, &'a str);

fn part<'a>(context: &ReviewContext<'a>, result: &FoundResult) -> StudyPart<'a> {
    let (location, block) = (result.location, &context.blocks[result.location.block]);
    let source = &block.sources[location.source];
    let title = if source.has(Role::Title) {
        source.get(&context.row(location), Role::Title)
    } else {
        ""
    };
    (
        location.block,
        if block.direction == Direction::Down {
            location.source
        } else {
            0
        },
        title,
    )
}

/// What tells a part from the `others`.
fn part_name(
    context: &ReviewContext<'_>,
    (table, source, title): StudyPart<'_>,
    others: &[StudyPart<'_>],
) -> String {
    let block = &context.blocks[table];
    let column = block.sources[source].column;
    let has_twin = block
        .headings
        .iter()
        .filter(|heading| **heading == block.headings[column])
        .count()
        > 1;
    let on_sheet = || {
        others
            .iter()
            .filter(|other| context.blocks[other.0].sheet == block.sheet)
    };
    let has_other_column = others
        .iter()
        .any(|other| other.0 == table && other.1 != source);
    match () {
        () if on_sheet().count() == 1 && others.len() > 1 => {
            context.file.sheets[block.sheet].name.clone()
        }
        () if has_other_column && has_twin => format!("column {}", letters(column)),
        () if others.iter().any(|other| other.0 != table) => block.name(context.file),
        () if has_other_column => block.headings[column].clone(),
        () if title.is_empty() => "the first rows".into(),
        () => title.chars().take(60).collect(),
    }
}

/// Spikes and the blanks that stand beside them are one part.
fn paired<'a>(
    context: &ReviewContext<'_>,
    groups: Vec<(StudyPart<'a>, Vec<&'a FoundResult>)>,
) -> Vec<(StudyPart<'a>, Vec<&'a FoundResult>)> {
    let mut paired = Vec::<(StudyPart<'a>, Vec<&'a FoundResult>)>::new();
    for (part, results) in groups {
        let block = &context.blocks[part.0];
        let is_its_half = |(other, theirs): &&mut (StudyPart<'_>, Vec<&FoundResult>)| {
            let other = &context.blocks[other.0];
            (other.sheet == block.sheet && other.columns() != block.columns())
                && theirs
                    .iter()
                    .all(|result| result.kind() != results[0].kind())
        };
        match paired.iter_mut().take(200).find(is_its_half) {
            Some((_, theirs)) => theirs.extend(results),
            None => paired.push((part, results)),
        }
    }
    paired
}

/// Whether a name is that of a period, as `Quarter 1`, `Jan-Mar` and `Ammonia Q1` are.
fn names_a_period(name: &str, analyte: &str) -> bool {
    let rest = name.replace(analyte, "");
    // A number alone may be a method's or a meter's.
    let is_year = |word: &str| {
        word.parse()
            .is_ok_and(|year: u16| (1990..2100).contains(&year))
    };
    (rest.contains(char::is_alphabetic) || is_year(rest.trim()))
        && rest.split(' ').all(names::is_period)
}

/// Asks about columns, sheets or titled runs of rows that all go to one study.
pub(super) fn pooled(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let is_simple = |(_, block): (usize, &crate::layout::Block)| {
        block.sources.len() == 1 && block.not_data.iter().all(|row| row.why != Skip::Title)
    };
    if context.tables().count() == 1 && context.tables().all(is_simple) {
        return vec![];
    }
    let (mut studies, mut apart, mut example, mut is_safe) =
        (Vec::new(), Vec::new(), Vec::new(), true);
    for found in context.studies() {
        let mut groups = grouped(found.in_use(), |result| part(context, result));
        groups.retain(|group| !mentions(group.0.2, "page continued"));
        let groups = paired(context, groups);
        let share_a_kind = |kind: &Kind| {
            groups
                .iter()
                .filter(|group| group.1.iter().any(|result| result.kind() == *kind))
                .count()
                > 1
        };
        let points = grouped(&groups, |group| group.1[0].get(Column::Point));
        if points.len() == groups.len() || !Kind::ALL.iter().any(share_a_kind) {
            continue;
        }
        let parts: Vec<_> = groups.iter().map(|group| group.0).take(200).collect();
        let heading = |part: &StudyPart<'_>| {
            &context.blocks[part.0].headings[context.blocks[part.0].sources[part.1].column]
        };
        let is_continued = parts.iter().all(|part| {
            (part.0, part.2, heading(part)) == (parts[0].0, parts[0].2, heading(&parts[0]))
        });
        let mut days = HashMap::new();
        let is_one_log = groups.iter().all(|(part, results)| {
            results.iter().all(|result| {
                !result.measurement.date().is_empty()
                    && *days
                        .entry((result.kind(), result.measurement.date()))
                        .or_insert(part)
                        == part
            })
        });
        if is_one_log
            && parts.iter().all(|part| {
                names_a_period(
                    &part_name(context, *part, &parts),
                    found.study.get(&field::ANALYTE),
                )
            })
        {
            continue;
        }
        is_safe &= (is_continued && found.of_kind(Kind::Sample).next().is_none())
            || (is_one_log && !found.study.get(&field::ANALYTE).is_empty());
        if studies.is_empty() {
            example = a_few(
                groups
                    .iter()
                    .map(|group| quoted(&part_name(context, group.0, &parts))),
            );
        }
        studies.push(found);
        apart.extend(groups.into_iter().map(|(part, results)| {
            LayoutChange::Results(
                locations(results),
                Then::SeparateStudy(part_name(context, part, &parts)),
            )
        }));
    }
    let Some(first) = studies.first().and_then(|found| found.results.first()) else {
        return vec![];
    };
    let key = context.layout_key(first.location, "pooled".into());
    let text = format!(
        "{} all go to one study, {}. Are they one test?",
        list(&example),
        named(studies)
    );
    let doubt = Doubt::new(key, text).or_keep("Yes: one study").answer(
        "apart",
        "No: make a study for each",
        apart,
    );
    vec![
        doubt
            .safe_if(is_safe)
            .likeliest(if is_safe { "keep" } else { "apart" }),
    ]
}

/// Asks about several rows that have one sample's ID, day and batch.
pub(super) fn one_sample(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut doubts = Vec::new();
    for (table, block) in context
        .tables()
        .filter(|table| table.1.sources.iter().any(|source| source.has(ID)))
    {
        let mut samples = Vec::new();
        for found in context.studies() {
            let results = found
                .in_use()
                .filter(|result| result.location.block == table && result.sample().is_some());
            samples.extend(
                grouped(results, |result| result.sample())
                    .into_iter()
                    .map(|group| group.1),
            );
        }
        let is_copied = |results: &&Vec<&FoundResult>| {
            results
                .iter()
                .all(|result| result.get(Column::Result) == results[0].get(Column::Result))
        };
        // A sampling point may well be sampled twice in a day.
        let repeated: Vec<_> = samples
            .iter()
            .filter(|results| {
                results.len() > 1 && (results[0].kind() != Kind::Sample || is_copied(results))
            })
            .collect();
        let Some(first) = repeated.first() else {
            continue;
        };
        let others = if repeated.len() > 1 {
            format!(
                ", and {} likewise",
                count(repeated.len() - 1, "more sample")
            )
        } else {
            String::new()
        };
        let text = format!(
            "{} has {} ({}){others}. Counting one sample several times makes an MDL too low. What are they?",
            quoted(first[0].get(Column::SampleId)),
            count(first.len(), "result"),
            context.rows(&locations(first.iter().copied())),
        );
        let is_one = repeated.iter().all(is_copied)
            || (repeated.len() >= 4
                && repeated.len() * 2 > samples.len()
                && repeated.iter().all(|results| results.len() <= 5));
        let doubt = Doubt::new(
            Key::of_layout(
                &block.signature,
                if is_one { "one-sample" } else { "shared-id" },
            ),
            text,
        )
        .answer(
            "join",
            "One sample each: use its result once, or the mean of its readings",
            [LayoutChange::JoinRepeats(table)],
        )
        .or_keep("Separate samples that share a name");
        let by_column = grouped(samples.iter().flatten().copied(), |result| {
            context.column(result.location)
        });
        let apart = |(column, results): (usize, Vec<&FoundResult>)| {
            LayoutChange::Results(
                locations(results),
                Then::SeparateStudy(block.headings[column].clone()),
            )
        };
        let doubt = if first
            .iter()
            .any(|result| result.location.source != first[0].location.source)
        {
            doubt.answer(
                "apart",
                "Different tests: make a study for each column",
                by_column.into_iter().map(apart),
            )
        } else {
            doubt
        };
        doubts.push(doubt.likeliest(if is_one { "join" } else { "keep" }));
    }
    doubts
}

/// The results that repeat a run before them.
fn second_runs(found: &FoundStudy, kind: Kind) -> Vec<&FoundResult> {
    let results: Vec<_> = found
        .of_kind(kind)
        .filter(|result| result.number().is_some())
        .collect();
    let bits: Vec<_> = found.numbers(kind).into_iter().map(f64::to_bits).collect();
    let is_varied = bits.iter().take(60).collect::<HashSet<_>>().len() * 3 >= bits.len().min(60)
        && bits.len() <= 60;
    let (mut first_at, mut is_second) = (HashMap::new(), vec![false; results.len()]);
    first_at.reserve(bits.len());
    for (start, run) in bits.windows(RUN).enumerate() {
        let first = *first_at
            .entry(
                run.iter()
                    .fold(0, |hash: u64, bits| hash.rotate_left(13) ^ bits),
            )
            .or_insert(start);
        if first + RUN <= start && bits[first..first + RUN] == *run {
            let date = |place: usize| results[place].measurement.date();
            let has_same_dates = (0..RUN).all(|step| {
                !date(first + step).is_empty() && date(first + step) == date(start + step)
            });
            if run.iter().collect::<HashSet<_>>().len() >= 4 && (has_same_dates || is_varied) {
                is_second[start..start + RUN].fill(true);
            }
        }
    }
    // A copy may also have every result twice running.
    let runs: Vec<_> = results
        .chunk_by(|a, b| a.measurement == b.measurement)
        .take_while(|run| run.len() > 1)
        .collect();
    if runs.len() >= RUN
        && runs.iter().all(|run| run.len() == runs[0].len())
        && runs.len() * runs[0].len() == results.len()
    {
        return runs.iter().flat_map(|run| &run[1..]).copied().collect();
    }
    results
        .into_iter()
        .zip(is_second)
        .filter(|found| found.1)
        .map(|found| found.0)
        .collect()
}

pub(super) fn twice(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let again = locations(
        context
            .studies()
            .flat_map(|found| [Kind::Spike, Kind::Blank].map(|kind| second_runs(found, kind)))
            .flatten(),
    );
    let doubt = || {
        let text = format!(
            "The same run of results comes again in {}. Counting it twice makes an MDL too low. Is it a copy?",
            context.rows(&again)
        );
        Doubt::new(Key::of_file("twice"), text)
            .or_leave_out("Yes: use it once", &again, Skip::Repeat)
            .or_keep("No: they were measured again")
    };
    Vec::from_iter((!again.is_empty()).then(doubt))
}
