//! Whether the numbers are like those of an MDL study at all.

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped, locations, named};
use super::summary_stats::{SummaryStats, step};
use crate::apply::{FoundResult, FoundStudy};
use crate::asking::Key;
use crate::cell_patterns::{number, says_counts};
use crate::layout::{LEVEL, Skip, Then};
use mdl_engine::stats::median;
use mdl_engine::stats::number::brief;
use mdl_engine::study::{Column, Kind, field, units};
use mdl_engine::words::quoted;

/// A recovery outside 1/3 to 3 is more likely a wrong column or unit.
const MOST_TIMES: f64 = 3.0;
/// No MDL spike is this large in the units that a lab would report it in.
const LIKE_COUNTS: f64 = 1000.0;

/// A study's numerical spikes at each level.
fn by_level(found: &FoundStudy) -> Vec<(Option<f64>, Vec<&FoundResult>)> {
    let spikes = found
        .of_kind(Kind::Spike)
        .filter(|result| result.number().is_some());
    let written = grouped(spikes, |result| result.get(Column::Level));
    let levels = grouped(written, |group| number(group.0).map(f64::to_bits));
    levels
        .into_iter()
        .map(|(level, groups)| {
            (
                level.map(f64::from_bits),
                groups.into_iter().flat_map(|group| group.1).collect(),
            )
        })
        .collect()
}

fn numbers(results: &[&FoundResult]) -> Vec<f64> {
    results
        .iter()
        .filter_map(|result| result.number())
        .collect()
}

/// Spikes at a level that few have, and those at the usual one.
struct MistypedLevel<'a> {
    few: Vec<&'a FoundResult>,
    usual: &'a FoundResult,
}

/// A level that one or two spikes have, whose results are nearer the level of all the others.
fn slips(found: &FoundStudy) -> Vec<MistypedLevel<'_>> {
    let mut levels = by_level(found);
    levels.sort_by_key(|level| level.1.len());
    let Some((Some(usual), most)) = levels.pop().filter(|level| level.1.len() >= 5) else {
        return vec![];
    };
    let is_nearer = |level: f64, few: &[&FoundResult]| {
        numbers(few)
            .iter()
            .all(|result| (result - usual).abs() < (result - level).abs())
    };
    levels
        .retain(|(level, few)| few.len() <= 2 && level.is_some_and(|level| is_nearer(level, few)));
    levels
        .into_iter()
        .map(|(_, few)| MistypedLevel {
            few,
            usual: most[0],
        })
        .collect()
}

pub(super) fn mistyped_level(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let doubt = |(_, slips): (_, Vec<MistypedLevel<'_>>)| {
        let (level, usual) = (
            slips[0].few[0].get(Column::Level),
            slips[0].usual.get(Column::Level),
        );
        let all = locations(slips.iter().flat_map(|slip| slip.few.iter().copied()));
        let text = format!(
            "The spike level is {level} in {}, but the result is like those at {usual}. Is that level a slip?",
            context.rows(&all)
        );
        let correct = |MistypedLevel { few, usual }: &MistypedLevel<'_>| {
            // The level is taken as the file writes it, so that it is converted as the others are.
            let source = &context.blocks[usual.location.block].sources[usual.location.source];
            LayoutChange::Results(
                locations(few.iter().copied()),
                Then::Level(source.get(&context.row(usual.location), LEVEL).into()),
            )
        };
        Doubt::new(
            Key::of_file(format!("level@{}", context.cell(all[0]))),
            text,
        )
        .or_leave_out("Leave that result out", &all, Skip::Answer)
        .answer(
            "correct",
            "Yes: it was the same as the others",
            slips.iter().map(correct),
        )
        .or_keep("No: the level was changed")
    };
    // One slip in a sample's level touches each of its analytes.
    let by_day = grouped(context.studies().flat_map(slips), |slip| {
        (
            slip.few[0].get(Column::Date),
            slip.few[0].get(Column::SampleId),
        )
    });
    by_day.into_iter().take(20).map(doubt).collect()
}

/// An analyte's second row, with no level and far below its first, may hold its blanks.
pub(super) fn low_namesakes(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let by_name = grouped(context.studies(), |found| {
        let instrument = found
            .results
            .first()
            .map(|result| result.get(Column::Instrument));
        (
            found.study.title(),
            found.study.get(&field::MATRIX),
            instrument,
        )
    });
    let is_low = |second: &FoundStudy, first: &FoundStudy| {
        let usual = |found: &FoundStudy| median(found.numbers(Kind::Spike));
        [first, second]
            .iter()
            .all(|found| found.of_kind(Kind::Blank).next().is_none())
            && second
                .in_use()
                .all(|result| result.get(Column::Level).is_empty())
            && units::shift_if_needed(
                second.study.get(&field::UNITS),
                first.study.get(&field::UNITS),
            ) == Some(0)
            && usual(first).is_some_and(|spike| usual(second) < Some(spike / 2.0))
    };
    let low: Vec<_> = by_name
        .iter()
        .filter_map(|(_, studies)| match studies[..] {
            [first, second] if is_low(second, first) => Some(second),
            _ => None,
        })
        .collect();
    let locations = locations(low.iter().flat_map(|found| found.of_kind(Kind::Spike)));
    let doubt = || {
        let text = format!(
            "{} comes again in {}, with no spike level and far lower results. What are those?",
            named(low.iter().copied()),
            context.rows(&locations)
        );
        let blanks = LayoutChange::Results(locations.clone(), Then::Kind(Kind::Blank));
        Doubt::new(Key::of_file("low-namesakes"), text)
            .answer("blanks", "Its method blanks", [blanks])
            .or_keep("The spikes of another study")
    };
    Vec::from_iter((!locations.is_empty()).then(doubt))
}

/// The lower and the higher results, where a wide gap parts them.
fn clusters<'a>(spikes: &[&'a FoundResult]) -> Option<[Vec<&'a FoundResult>; 2]> {
    let mut sorted = numbers(spikes);
    sorted.sort_unstable_by(f64::total_cmp);
    let cut = (1..sorted.len())
        .filter(|_| sorted.len() >= 6)
        .max_by(|a, b| (sorted[*a] - sorted[a - 1]).total_cmp(&(sorted[*b] - sorted[b - 1])))?;
    let (low, high) = (
        SummaryStats::of(&sorted[..cut])?,
        SummaryStats::of(&sorted[cut..])?,
    );
    // One result alone is for the study to query, as it would be if it were typed.
    let is_parted = low.n.min(high.n) > 1
        && low.gap(high) > (3.0 * (low.sd + high.sd)).max(3.5 * step(spikes.iter().copied()))
        && high.mean > 1.8 * low.mean.abs();
    is_parted.then(|| {
        [true, false].map(|is_low| {
            spikes
                .iter()
                .copied()
                .filter(|result| (result.number() <= Some(low.most)) == is_low)
                .collect()
        })
    })
}

pub(super) fn two_clusters(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let each = context.studies().flat_map(|found| {
        by_level(found)
            .into_iter()
            .filter_map(move |level| Some((found, clusters(&level.1)?)))
    });
    // One answer cannot serve both the studies whose odd group is high and those whose is low.
    let sides = grouped(each, |(_, [low, high])| low.len() >= high.len());
    sides
        .iter()
        .enumerate()
        .map(|(place, side)| of_clusters(context, &side.1, place))
        .collect()
}

fn of_clusters(
    context: &ReviewContext<'_>,
    found: &[(&FoundStudy, [Vec<&FoundResult>; 2])],
    place: usize,
) -> Doubt {
    let (first, groups) = &found[0];
    let [low, high] = groups
        .each_ref()
        .map(|group| median(numbers(group)).unwrap_or_default());
    let text = format!(
        "The spikes of {} fall into two groups, such as {} near {} ({}) and {} near {}. Which are the MDL spikes?",
        named(found.iter().map(|found| found.0)),
        groups[0].len(),
        brief(low),
        context.rows(&locations(groups[0].iter().copied())),
        groups[1].len(),
        brief(high),
    );
    let [lower, higher] =
        [0, 1].map(|side| locations(found.iter().flat_map(|found| found.1[side].iter().copied())));
    let likeliest = match (groups[0].len(), groups[1].len()) {
        (3.., _)
            if low < high / 4.0
                && first.of_kind(Kind::Blank).next().is_none()
                && SummaryStats::of(&numbers(&groups[0]))
                    .is_some_and(|low| low.sd > 0.3 * low.mean) =>
        {
            "blanks"
        }
        (low, high) if low >= high => "lower",
        _ => "higher",
    };
    let [low, high] = [low, high].map(brief);
    let leave_out = |locations: &Vec<_>| {
        [LayoutChange::Results(
            locations.clone(),
            Then::LeaveOut(Skip::Answer),
        )]
    };
    let doubt = Doubt::new(Key::of_file(format!("clusters@{place}")), text)
        .answer(
            "lower",
            &format!("Those near {low}: leave the others out"),
            leave_out(&higher),
        )
        .answer(
            "higher",
            &format!("Those near {high}: leave the others out"),
            leave_out(&lower),
        )
        .answer(
            "blanks",
            &format!("Those near {high}; those near {low} are method blanks"),
            [LayoutChange::Results(lower, Then::Kind(Kind::Blank))],
        );
    doubt.or_keep("All of them").likeliest(likeliest)
}

/// Asks of every study that `fault` describes, in the words that it gives for the first.
fn of_studies(
    context: &ReviewContext<'_>,
    key: &str,
    fault: impl Fn(&FoundStudy) -> Option<String>,
) -> Option<Doubt> {
    let found: Vec<_> = context
        .studies()
        .filter_map(|found| Some((found, fault(found)?)))
        .collect();
    let text = format!(
        "{}: {}",
        named(found.iter().map(|found| found.0)),
        found.first()?.1
    );
    let locations = locations(found.iter().flat_map(|found| &found.0.results));
    let wording = if found.len() == 1 {
        "Leave this study out"
    } else {
        "Leave these studies out"
    };
    Some(
        Doubt::new(Key::of_file(key), text)
            .or_keep("It is right as it is")
            .or_leave_out(wording, &locations, Skip::Answer),
    )
}

pub(super) fn sizes(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let counts = |found: &FoundStudy| {
        let (units, location) = (
            found.study.get(&field::UNITS),
            found.results.first()?.location,
        );
        let block = &context.blocks[location.block];
        let heading = &block.headings[context.column(location)];
        let usual =
            median(found.numbers(Kind::Spike)).or_else(|| median(found.numbers(Kind::Blank)))?;
        let has_level = found
            .in_use()
            .any(|result| !result.get(Column::Level).is_empty());
        let is_said = says_counts(units)
            || says_counts(heading)
            || (units.is_empty() && says_counts(&context.file.sheets[block.sheet].name));
        (is_said || (usual >= LIKE_COUNTS && !has_level && !units.starts_with(['n', 'p']))).then(|| {
            format!("the results under {}, near {}, look like an instrument's signal, and an MDL needs concentrations. If the file has those, choose their column below.", quoted(heading), brief(usual))
        })
    };
    let far = |found: &FoundStudy| {
        let mut levels = by_level(found).into_iter().filter_map(|(level, spikes)| {
            Some((
                level.filter(|level| *level > 0.0)?,
                median(numbers(&spikes))?,
            ))
        });
        let (level, usual) = levels
            .find(|(level, usual)| !(level / MOST_TIMES..=level * MOST_TIMES).contains(usual))
            .filter(|_| counts(found).is_none())?;
        Some(format!(
            "the spike level is {}, but the results are near {}. If a column or its units are taken wrongly, correct that below.",
            brief(level),
            brief(usual)
        ))
    };
    let swapped = |found: &FoundStudy| {
        let (blanks, spikes) = (found.numbers(Kind::Blank), found.numbers(Kind::Spike));
        let is_enough = blanks.len() >= 2
            && spikes.len() >= 2
            && blanks.len() * 2 > found.of_kind(Kind::Blank).count();
        let (blank, spike) = median(blanks)
            .zip(median(spikes))
            .filter(|(blank, spike)| is_enough && *blank >= 0.8 * spike)?;
        Some(format!(
            "the blanks, near {}, are about as high as the spikes, near {}. If a type or a column is taken wrongly, correct that below.",
            brief(blank),
            brief(spike)
        ))
    };
    [
        of_studies(context, "counts", counts),
        of_studies(context, "far", far),
        of_studies(context, "swapped", swapped),
    ]
    .into_iter()
    .flatten()
    .collect()
}
