//! The search for a cause among one kind of result. `docs/high-mdl.md` gives the tests and their
//! measured error rates.

mod comparison;
pub(super) mod examined;
mod groups;
mod periods;
mod single_result;

use super::findings::{Cause, Pattern};
use crate::stats::number::below;
use crate::study::Column;
use examined::Examined;

/// Gives the strongest cause, and then any that cannot be told apart from it.
pub(super) fn causes(examined: &Examined<'_>) -> Vec<Cause> {
    let outlier = single_result::find(examined);
    let of_groups = groups::causes(examined, outlier);
    let single = outlier.and_then(|place| single_cause(examined, place));
    match (single, of_groups.first()) {
        (Some(single), Some(group)) if single.mdl_of_others < group.mdl_of_others => vec![single],
        (_, Some(_)) => of_groups,
        (Some(single), None) => vec![single],
        (None, None) => Vec::from_iter(too_few_digits(examined)),
    }
}

fn single_cause(examined: &Examined<'_>, place: usize) -> Option<Cause> {
    let result = &examined.results[place];
    let pattern = |_| Pattern::SingleResult {
        position: result.position,
        text: result.row.get(Column::Result).into(),
        day: result.day,
    };
    let cause = examined.cause(&|other| other == place, &pattern);
    examined.is_raised_by(&cause).then_some(cause)
}

fn too_few_digits(examined: &Examined<'_>) -> Option<Cause> {
    let (step, sd) = (examined.step, examined.all.sd);
    (!examined.has_non_detects && below(sd, step)).then_some(Cause {
        pattern: Pattern::Digits { step, sd },
        mdl_of_others: None,
        results: vec![],
    })
}
