//! A daily log's "Spike" is usually a sample that was spiked to check its recovery. An MDL needs
//! spikes in clean water.

use super::doubt::{Doubt, ReviewContext, locations};
use crate::apply::FoundResult;
use crate::cell_patterns::{SAMPLING_POINTS, mentions, number, words};
use crate::layout::{Block, ID, Role, Skip};
use mdl_engine::study::{Column, Kind};
use mdl_engine::text::among;
use mdl_engine::words::quoted;

const SPIKE: &str = "spike spikes spiked spk";
const DUPLICATE: &str = "dup duplicate unspiked";
/// These add nothing to a name.
const PLAIN: &str = "sample samples result results conc concentration value final mg ug ppm ppb";

/// Whether a name has no word but plain ones and these.
fn has_only(name: &str, lists: [&str; 2]) -> bool {
    let is_plain = |word: &String| among(word, PLAIN) || lists.iter().any(|list| among(word, list));
    words(&name.replace("/L", "").replace("/l", ""))
        .iter()
        .all(is_plain)
}

/// Whether nothing in its heading or its row says more than that it is a spike.
fn is_bare(context: &ReviewContext<'_>, spike: &FoundResult) -> bool {
    let (block, row) = (
        &context.blocks[spike.location.block],
        context.row(spike.location),
    );
    let source = &block.sources[spike.location.source];
    let name = match source.role {
        Role::Replicate => block.headings[source.column].clone(),
        _ => [Role::Type, ID]
            .map(|role| source.get(&row, role))
            .join(" "),
    };
    mentions(&name, SPIKE)
        && has_only(&name, [SPIKE, SAMPLING_POINTS])
        && !row.filled().any(|cell| mentions(cell.1, "mdl lod"))
}

/// A matrix spike is higher than its sample, and nearer that and its level together than its level alone.
fn is_on_top_of(sample: f64, spike: &FoundResult) -> bool {
    let level = number(spike.get(Column::Level));
    spike.number() > Some(level.map_or(sample, |level| level + sample / 2.0))
}

/// The heading of a column of samples' results that is not read, and that most spikes are on top of.
fn column_of_samples<'a>(
    context: &ReviewContext<'_>,
    block: &'a Block,
    spikes: &[&FoundResult],
) -> Option<&'a str> {
    let is_one = |(column, heading): &(usize, &String)| {
        let is_on_top = |spike: &&&FoundResult| {
            let text = context.row(spike.location).get(*column);
            text.contains(['.', ','])
                && number(text).is_some_and(|sample| is_on_top_of(sample, spike))
        };
        [SAMPLING_POINTS, DUPLICATE, "sample"]
            .iter()
            .any(|list| mentions(heading, list))
            && has_only(heading, [SAMPLING_POINTS, DUPLICATE])
            && matches!(block.roles[*column], Role::Ignored | ID)
            && spikes.iter().filter(is_on_top).count() * 2 > spikes.len()
    };
    let found = block.headings.iter().enumerate().find(is_one);
    found.map(|found| found.1.as_str())
}

fn of_table(context: &ReviewContext<'_>, (table, block): (usize, &Block)) -> Option<Doubt> {
    let mut left_out = context.remarks[table].left_out.iter();
    let duplicates = left_out.find(|label| mentions(&label.text, DUPLICATE));
    let mut sources = block.sources.iter();
    (duplicates.is_some() || sources.any(|source| source.role == Role::Replicate)).then_some(())?;
    let spikes = context
        .studies()
        .flat_map(|found| found.of_kind(Kind::Spike));
    let spikes: Vec<_> = spikes
        .filter(|result| result.location.block == table)
        .collect();
    let first = spikes
        .first()
        .filter(|_| spikes.iter().all(|spike| is_bare(context, spike)))?;
    let is_at_its_level = |result: &&FoundResult| {
        number(result.get(Column::Level)).is_some_and(|level| result.number() < Some(1.5 * level))
    };
    let beside = column_of_samples(context, block, &spikes).or_else(|| {
        let duplicates = duplicates.filter(|_| !spikes.iter().any(is_at_its_level));
        duplicates.map(|label| label.text.as_str())
    })?;
    let text = format!(
        "The spikes stand beside {}, so they may be matrix spikes. Are they MDL spikes, made in clean water?",
        quoted(beside)
    );
    let doubt = Doubt::new(
        context.layout_key(first.location, "matrix-spikes".into()),
        text,
    );
    let locations = locations(spikes.iter().copied());
    Some(
        doubt
            .or_leave_out("No: leave them out", &locations, Skip::Answer)
            .or_keep("Yes: they are MDL spikes"),
    )
}

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let tables = context.tables().take(200);
    tables
        .filter_map(|table| of_table(context, table))
        .collect()
}
