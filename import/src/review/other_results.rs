//! Results that look like a study's own, and may be something else.

use super::context::{ReviewContext, grouped, named};
use super::doubt::Doubt;
use crate::apply::{FoundResult, FoundStudy};
use crate::cell_patterns::{number, split_units, yes_or_no};
use crate::layout::Skip;
use crate::question::Topic;
use crate::role::{ID, Role};
use crate::vocabulary::{
    AMOUNT, CALIBRATION, DUPLICATE, FOR_THE_MDL, FORTIFIED, INTERNAL_STANDARD, JUST_SAMPLE, PLACE,
    SAMPLE, SURROGATE, SURROGATE_FLAG, Words, words,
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
    // A qualifier or an unused column may say so, by a code or by a yes under its heading.
    let is_marked = |result: &FoundResult| {
        let (table, row) = (context.table(result), context.row(result));
        let says_so = |column: usize| {
            let (heading, text) = (&table.headings[column], row.get(column));
            let is_yes = yes_or_no(text) == Some(true) && !INTERNAL_STANDARD.is(heading);
            (SURROGATE.is(text) && !CALIBRATION.is_in(heading)) || (is_yes && SURROGATE.is(heading))
        };
        SURROGATE_FLAG.is(context.detail(result, Role::Qualifier))
            || table.columns(Role::Ignored).any(says_so)
    };
    let is_one = |it: &&FoundStudy| {
        is_named_a_surrogate(it.study.name()) || it.results.iter().all(is_marked)
    };
    let found: Vec<_> = context.studies().filter(is_one).collect();
    let (results, names) = (found.iter().flat_map(|it| &it.results), named(&found));
    let doubt = Doubt::new(context, Topic::Surrogates, results, |_| {
        format!("A surrogate or an internal standard has no MDL. Is that so of {names}?")
    })
    .or_leave_out("Yes: leave those rows out", Skip::Surrogate)
    .or_keep("No: make a study of each");
    vec![doubt.preselected()]
}

/// Whether a name has a word of the list, and otherwise only words that add nothing.
fn says_only(name: &str, lists: &[Words]) -> bool {
    let words = words(split_units(name).0);
    let is_listed = |word: &String| lists.iter().any(|it| it.has(word));
    words.iter().any(is_listed)
        && words
            .iter()
            .all(|it| is_listed(it) || AMOUNT.has(it) || SAMPLE.has(it))
}

/// Gives the name of the samples that a table's spikes stand beside, if nothing says that they are for the MDL.
fn beside_samples<'a>(context: &ReviewContext<'a>, spikes: &[&FoundResult]) -> Option<&'a String> {
    let (table, first) = (context.table(spikes[0]), context.row(spikes[0]));
    let is_bare = |spike: &&FoundResult| {
        let name = match context.source(spike) {
            source if source.role == Role::Replicate => table.headings[source.column].clone(),
            _ => [Role::Type, ID]
                .map(|it| context.detail(spike, it))
                .join(" "),
        };
        // A matrix spike is higher than its level, by what the sample had.
        let level = number(spike.get(Column::Level));
        let is_at_its_level = level.is_some_and(|it| spike.number() < Some(1.2 * it));
        let says_mdl = context.row(spike).texts().any(|it| FOR_THE_MDL.is_in(it));
        says_only(&name, &[FORTIFIED, PLACE]) && !is_at_its_level && !says_mdl
    };
    let mut unused = table.columns(Role::Ignored).chain(table.columns(ID));
    let column = unused.find(|it| {
        first.get(*it).contains(['.', ','])
            && says_only(&table.headings[*it], &[PLACE, DUPLICATE, JUST_SAMPLE])
    });
    let labels = table
        .kinds
        .of_labels
        .keys()
        .filter(|it| DUPLICATE.is_in(it));
    let name = column.map(|it| &table.headings[it]).or(labels.min());
    name.filter(|_| spikes.iter().all(is_bare))
}

/// A daily log's "Spike" is usually a sample that was spiked to check its recovery.
pub(super) fn matrix_spikes(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let doubt = |(_, spikes): (usize, Vec<&FoundResult>)| {
        let samples = quoted(beside_samples(context, &spikes)?);
        let doubt = Doubt::new(context, Topic::MatrixSpikes, spikes, |_| {
            format!(
                "The spikes are beside {samples}, so they may be matrix spikes. Are they MDL spikes, made in clean water?"
            )
        });
        let doubt = doubt.or_leave_out("No: leave them out", Skip::Answer);
        Some(doubt.or_keep("Yes: they are MDL spikes"))
    };
    let tables = grouped(context.of_kind(Kind::Spike), |it| it.location.table);
    tables.into_iter().filter_map(doubt).collect()
}

/// Only the spikes at the latest level count, so one mistyped level would leave the others out.
pub(super) fn mistyped_level(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut slips = Vec::new();
    for found in context.studies() {
        let mut levels = grouped(found.of_kind(Kind::Spike), |it| it.get(Column::Level));
        levels.sort_by_key(|level| level.1.len());
        let usual = levels
            .pop()
            .filter(|it| it.1.len() >= 5)
            .and_then(|it| number(it.0));
        let is_nearer = |it: &FoundResult| {
            let (own, level) = (it.number()?, number(it.get(Column::Level))?);
            Some((own - usual?).abs() < (own - level).abs())
        };
        levels
            .retain(|(_, few)| few.len() <= 2 && few.iter().all(|it| is_nearer(it) == Some(true)));
        slips.extend(levels.into_iter().flat_map(|level| level.1));
    }
    let doubt = Doubt::new(context, Topic::MistypedLevel, slips.clone(), |rows| {
        format!("The spike level is {} in {rows}, but the result is like those at the usual level. Is that level a slip?", slips[0].get(Column::Level))
    })
    .or_leave_out("Yes: leave that result out", Skip::Answer)
    .or_keep("Import it as it is, to keep or correct on the worksheet");
    vec![doubt]
}
