//! A daily log's "Spike" is usually a sample that was spiked to check its recovery. An MDL needs
//! spikes in clean water.

use super::doubt::{Doubt, Seen, spots};
use crate::import::apply::Taken;
use crate::import::layout::{Block, ID, Role, Skip};
use crate::import::signs::{PLACES, is_value, mentions, number};
use crate::study::{Column, Kind};
use crate::words::quoted;

/// With one of these, a spike is said to be for the MDL, or in clean water.
const FOR_THE_MDL: &str = "mdl mdls lod blank blanks low rep replicate replicates";
const DUPLICATE: &str = "dup duplicate unspiked";

/// The heading of a column of samples' results that is not read. A matrix spike is higher than its sample.
fn column_of_samples<'a>(seen: &Seen<'_>, block: &'a Block, spike: &Taken) -> Option<&'a str> {
    let row = seen.row(spike.spot);
    let is_one = |(column, heading): &(usize, &String)| {
        let text = row.get(*column);
        (mentions(heading, PLACES) || mentions(heading, DUPLICATE) || mentions(heading, "sample"))
            && !mentions(
                heading,
                "id no number volume vol size ml weight wt mass flow",
            )
            && matches!(block.roles[*column], Role::Ignored | ID)
            && (number(text) < spike.number() && is_value(text))
            && text.parse::<u32>().is_err()
    };
    let found = block.headings.iter().enumerate().find(is_one);
    found.map(|found| found.1.as_str())
}

fn of_table(seen: &Seen<'_>, (table, block): (usize, &Block)) -> Option<Doubt> {
    let mut left_out = seen.remarks[table].left_out.iter();
    let duplicates = left_out.find(|label| mentions(&label.text, DUPLICATE));
    let mut sources = block.sources.iter();
    (duplicates.is_some() || sources.any(|source| source.role == Role::Replicate)).then_some(())?;
    let name = |taken: &Taken| {
        let source = &block.sources[taken.spot.source];
        let of_row = [Role::Type, ID].map(|role| source.get(&seen.row(taken.spot), role));
        [&block.headings[source.column], of_row[0], of_row[1]].join(" ")
    };
    let mut spikes: Vec<_> = seen
        .studies()
        .flat_map(|found| found.of_kind(Kind::Spike))
        .collect();
    spikes.retain(|taken| taken.spot.block == table);
    let first = *spikes.first()?;
    let is_bare = |taken: &&Taken| {
        mentions(&name(taken), "spike spikes spiked spk") && !mentions(&name(taken), FOR_THE_MDL)
    };
    let is_at_its_level = |taken: &&Taken| {
        number(taken.get(Column::Level)).is_some_and(|level| taken.number() < Some(1.5 * level))
    };
    let beside = column_of_samples(seen, block, first).or_else(|| {
        let duplicates = duplicates.filter(|_| !spikes.iter().any(is_at_its_level));
        duplicates.map(|label| label.text.as_str())
    })?;
    let text = format!(
        "The spikes stand beside {}, so they may be matrix spikes. Are they MDL spikes, made in clean water?",
        quoted(beside)
    );
    let doubt = Doubt::new(seen.lasting(first.spot, "matrix-spikes".into()), text)
        .or_leave_out(
            "No: leave them out",
            &spots(spikes.iter().copied()),
            Skip::Answer,
        )
        .or_keep("Yes: they are MDL spikes");
    spikes.iter().all(is_bare).then_some(doubt)
}

pub(super) fn all(seen: &Seen<'_>) -> Vec<Doubt> {
    let tables = seen.tables().take(200);
    tables.filter_map(|table| of_table(seen, table)).collect()
}
