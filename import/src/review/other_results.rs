//! Results that look like a study's own, and may be something else.

use super::doubt::{Doubt, ReviewContext, grouped, locations, named};
use crate::apply::{FoundResult, FoundStudy};
use crate::cell_patterns::{number, split_units, yes_or_no};
use crate::layout::{Skip, TableLayout};
use crate::question::{Need, Topic};
use crate::role::{ID, Role};
use crate::vocabulary::{
    AMOUNT, CALIBRATION, DUPLICATE, FOR_THE_MDL, FORTIFIED, INTERNAL_STANDARD, JUST_SAMPLE, PLACE,
    SAMPLE, SURROGATE, Words, words,
};
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::quoted;

/// Whether a name is a surrogate's, as `Toluene-d8`, `13C4-PFOA` and `4-Bromofluorobenzene (Surr)` are.
fn is_named_a_surrogate(name: &str) -> bool {
    let is_isotope = |word: &str| {
        let count = word.strip_prefix('d').or_else(|| word.strip_prefix("13C"));
        count.is_some_and(|count| count.parse::<u8>().is_ok_and(|count| count > 1))
    };
    SURROGATE.is_in(name)
        || name.ends_with("(IS)")
        || (name.contains('-') && name.split('-').any(is_isotope))
}

/// Compounds that are added to every sample to watch the method have no MDL.
pub(super) fn surrogates(context: &ReviewContext<'_>) -> Vec<Doubt> {
    // An unused column may say so, by a code or by a yes under its heading.
    let is_marked = |result: &FoundResult| {
        let (table, row) = (
            &context.tables[result.location.table],
            context.row(result.location),
        );
        table.columns(Role::Ignored).any(|column| {
            let (heading, text) = (&table.headings[column], row.get(column));
            (SURROGATE.is(text) && !CALIBRATION.is_in(heading))
                || (yes_or_no(text) == Some(true)
                    && SURROGATE.is(heading)
                    && !INTERNAL_STANDARD.is(heading))
        })
    };
    let is_one = |found: &&FoundStudy| {
        is_named_a_surrogate(found.study.name()) || found.results.iter().all(is_marked)
    };
    let found: Vec<_> = context.studies().filter(is_one).collect();
    let doubt = context.doubt(
        Topic::Surrogates,
        locations(found.iter().flat_map(|it| &it.results)),
        |_| {
            format!(
                "A surrogate or an internal standard has no MDL. Is that so of {}?",
                named(found.iter().copied())
            )
        },
    );
    Vec::from_iter(doubt.map(|it| {
        it.or_leave_out("Yes: leave those rows out", Skip::Surrogate)
            .or_keep("No: make a study of each")
            .needing(Need::Look)
    }))
}

/// Whether a name has a word of the list, and otherwise only words that add nothing.
fn says_only(name: &str, lists: &[Words]) -> bool {
    let name = split_units(name).0;
    let (words, is_listed) = (words(name), |word: &String| {
        lists.iter().any(|it| it.has(word))
    });
    words.iter().any(is_listed)
        && words
            .iter()
            .all(|it| is_listed(it) || AMOUNT.has(it) || SAMPLE.has(it))
}

/// Gives the name of the samples that a table's spikes stand beside, if nothing says that they are for the MDL.
fn beside_samples(
    context: &ReviewContext<'_>,
    table: &TableLayout,
    spikes: &[&FoundResult],
) -> Option<String> {
    let is_bare = |spike: &&FoundResult| {
        let (source, row) = (
            &table.sources[spike.location.source],
            context.row(spike.location),
        );
        let name = match source.role {
            Role::Replicate => table.headings[source.column].clone(),
            _ => [Role::Type, ID]
                .map(|role| source.get(&row, role))
                .join(" "),
        };
        // A matrix spike is higher than its level, by what the sample had.
        let is_at_its_level = number(spike.get(Column::Level))
            .is_some_and(|level| spike.number() < Some(1.2 * level));
        says_only(&name, &[FORTIFIED, PLACE])
            && !is_at_its_level
            && !row.filled().any(|cell| FOR_THE_MDL.is_in(cell.1))
    };
    let is_of_samples = |column: &usize| {
        matches!(table.roles[*column], Role::Ignored | ID)
            && says_only(&table.headings[*column], &[PLACE, DUPLICATE, JUST_SAMPLE])
            && context
                .row(spikes[0].location)
                .get(*column)
                .contains(['.', ','])
    };
    let column = (0..table.roles.len())
        .find(is_of_samples)
        .map(|it| &table.headings[it]);
    let name = column.or_else(|| {
        table
            .kinds
            .of_labels
            .keys()
            .filter(|it| DUPLICATE.is_in(it))
            .min()
    })?;
    spikes.iter().all(is_bare).then(|| name.clone())
}

/// A daily log's "Spike" is usually a sample that was spiked to check its recovery.
pub(super) fn matrix_spikes(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let spikes = context
        .studies()
        .flat_map(|found| found.of_kind(Kind::Spike));
    let doubt = |(table, spikes): (usize, Vec<&FoundResult>)| {
        let samples = beside_samples(context, &context.tables[table], &spikes)?;
        let doubt = context.doubt(Topic::MatrixSpikes, locations(spikes), |_| {
            format!("The spikes stand beside {}, so they may be matrix spikes. Are they MDL spikes, made in clean water?", quoted(&samples))
        });
        Some(
            doubt?
                .or_leave_out("No: leave them out", Skip::Answer)
                .or_keep("Yes: they are MDL spikes"),
        )
    };
    grouped(spikes, |it| it.location.table)
        .into_iter()
        .filter_map(doubt)
        .collect()
}

/// Only the spikes at the latest level count, so one mistyped level would leave the others out.
pub(super) fn mistyped_level(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut slips = Vec::new();
    for found in context.studies() {
        let mut levels = grouped(found.of_kind(Kind::Spike), |it| it.get(Column::Level));
        levels.sort_by_key(|level| level.1.len());
        let Some(usual) = levels.pop().and_then(|it| number(it.0)) else {
            continue;
        };
        let is_nearer = |it: &&FoundResult| {
            it.number()
                .zip(number(it.get(Column::Level)))
                .is_some_and(|(own, level)| (own - usual).abs() < (own - level).abs())
        };
        levels.retain(|(_, few)| few.iter().all(is_nearer));
        slips.extend(levels.into_iter().flat_map(|level| level.1));
    }
    let doubt = context.doubt(Topic::MistypedLevel, locations(slips.iter().copied()), |rows| {
        format!("The spike level is {} in {rows}, but the result is like those at the usual level. Is that level a slip?", slips[0].get(Column::Level))
    });
    Vec::from_iter(doubt.map(|it| {
        it.or_leave_out("Yes: leave that result out", Skip::Answer)
            .or_keep("Import it as it is, to keep or correct on the worksheet")
    }))
}
