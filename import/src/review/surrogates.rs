//! Compounds that are added to every sample to watch the method. They have no MDL.

use super::doubt::{Doubt, ReviewContext, grouped, locations, named};
use crate::apply::{FoundResult, FoundStudy};
use crate::cell_patterns::{mentions, yes_or_no};
use crate::layout::{Role, Skip};
use crate::preview::Need;
use mdl_engine::text::{among, folded};

const WORDS: &str = "surrogate surrogates surr istd";
const CODES: &str = "surrogate surr sur istd is internalstandard";

/// Whether a name is a surrogate's, as `Toluene-d8`, `13C4-PFOA` and `4-Bromofluorobenzene (Surr)`
/// are.
fn is_named_so(name: &str) -> bool {
    let is_isotope = |word: &str| {
        let count = word.strip_prefix('d').or_else(|| word.strip_prefix("13C"));
        count.is_some_and(|count| count.parse::<u8>().is_ok_and(|count| count > 1))
    };
    mentions(name, WORDS)
        || name.ends_with("(IS)")
        || (name.contains('-') && name.split('-').any(is_isotope))
}

/// Whether an unused column says so, by a code or by a yes under its heading.
fn is_marked(context: &ReviewContext<'_>, found: &FoundStudy) -> bool {
    let marks = |result: &FoundResult| {
        let block = &context.blocks[result.location.block];
        context.row(result.location).filled().any(|(column, text)| {
            let Some(heading) = block.headings.get(column) else {
                return false;
            };
            // `Cal Type` and `ISTD` say how an analyte was quantified.
            let is_of_compound = mentions(heading, "type class")
                && mentions(heading, "analyte compound parameter result");
            block.roles[column] == Role::Ignored
                && ((is_of_compound && among(&folded(text), CODES))
                    || (among(&folded(heading), "surrogate surr issurrogate")
                        && yes_or_no(text) == Some(true)))
        })
    };
    !found.results.is_empty() && found.results.iter().all(marks)
}

pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let each = context.studies().filter_map(|found| {
        let is_marked = is_marked(context, found);
        (is_marked || is_named_so(found.study.name())).then_some((is_marked, found))
    });
    let doubt = |(is_marked, found): (bool, Vec<(bool, &FoundStudy)>)| {
        let studies = || found.iter().map(|found| found.1);
        let locations = locations(studies().flat_map(|found| &found.results));
        let text = format!(
            "A surrogate or an internal standard has no MDL. Is that so of {}?",
            named(studies())
        );
        let key = context.layout_key(locations[0], format!("surrogates:{is_marked}"));
        Doubt {
            // What the file says itself is only shown.
            need: if is_marked { Need::Nothing } else { Need::Look },
            ..Doubt::new(key, text)
        }
        .or_leave_out("Yes: leave those rows out", &locations, Skip::Surrogate)
        .or_keep("No: make a study of each")
    };
    grouped(each, |found| found.0)
        .into_iter()
        .map(doubt)
        .collect()
}
