//! Where samples were taken, if no column's heading says so.

use super::doubt::{Change, Doubt, ReviewContext, grouped, spots};
use super::samples::samples;
use super::unused_columns::Unused;
use crate::apply::Taken;
use crate::cell_patterns::{PLACES, mentions};
use crate::layout::{ID, Role, Then, name};
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::{a_few, list, quoted};

/// Types that say how a sample was taken, and not where.
const HOW_TAKEN: &str = "sample samples grab composite comp routine regular normal field";
/// An ID with more digits than this is one sample's, and not a place's.
const DIGITS_OF_A_PLACE: usize = 3;

/// A text, and the samples that have it.
type Group<'a> = (String, Vec<&'a Taken>);

fn is_short((text, _): &Group<'_>) -> bool {
    text.bytes().filter(u8::is_ascii_digit).count() <= DIGITS_OF_A_PLACE
}

fn names_a_place(group: &Group<'_>) -> bool {
    is_short(group) && mentions(&group.0, PLACES)
}

fn is_place(group @ (text, results): &Group<'_>) -> bool {
    let repeats = results
        .iter()
        .any(|taken| taken.measurement.date() != results[0].measurement.date());
    !text.is_empty() && (repeats || names_a_place(group))
}

fn text_of(seen: &ReviewContext<'_>, taken: &Taken, role: Role) -> String {
    let source = &seen.blocks[taken.spot.block].sources[taken.spot.source];
    source.get(&seen.row(taken.spot), role).to_owned()
}

/// Whether this tells apart one test's results of one day, which would otherwise be averaged.
fn splits_a_day(seen: &ReviewContext<'_>, text: impl Fn(&Taken) -> String) -> bool {
    seen.studies().any(|found| {
        let days = grouped(found.of_kind(Kind::Sample), |taken| {
            taken.measurement.date()
        });
        days.iter()
            .any(|(_, day)| day.iter().any(|taken| text(taken) != text(day[0])))
    })
}

/// Of the unused columns and the titles, one that names places, or else one that splits a day.
fn other<'a>(seen: &'a ReviewContext<'a>, all: &[&'a Taken]) -> Option<Vec<Group<'a>>> {
    let columns =
        Unused::each(seen, |role| role == Role::Ignored).map(|unused| Some(unused.column));
    let found = columns.chain([None]).filter_map(|column| {
        let text = |taken: &Taken| match column {
            Some(column) => seen.row(taken.spot).get(column).to_owned(),
            None => text_of(seen, taken, Role::Title),
        };
        let groups = grouped(all.iter().copied(), |taken| text(taken));
        let is_named = groups.iter().any(names_a_place);
        let is_filled = groups.iter().all(|group| !group.0.is_empty());
        (is_filled && (is_named || splits_a_day(seen, text))).then_some((!is_named, groups))
    });
    Some(
        found
            .min_by_key(|(is_unnamed, groups)| (*is_unnamed, groups.len()))?
            .1,
    )
}

/// A sample ID, a type or any other text that repeats, or names a place, is proposed.
pub(super) fn all(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let all: Vec<_> = samples(seen).collect();
    // One name for them all may be the plant's.
    let [(site, _)] = grouped(&all, |taken| taken.get(Column::Point))[..] else {
        return vec![];
    };
    let by = |text: &dyn Fn(&Taken) -> String| grouped(all.iter().copied(), |taken| text(taken));
    let ids = by(&|taken| text_of(seen, taken, ID));
    let types = by(&|taken| text_of(seen, taken, Role::Type));
    let names = by(&|taken| name(&text_of(seen, taken, ID)));
    let other = other(seen, &all).unwrap_or_default();

    let is_typed = |group: &Group<'_>| {
        is_place(group)
            && (mentions(&group.0, PLACES) || (types.len() > 1 && !mentions(&group.0, HOW_TAKEN)))
    };
    let is_named =
        |group: &Group<'_>| is_place(group) && (names.len() > 1 || mentions(&group.0, PLACES));
    let are_ids =
        ids.iter().any(is_place) && (ids.iter().all(is_short) || ids.iter().all(is_place));
    let likeliest = match () {
        () if other.iter().any(names_a_place) && !ids.iter().any(names_a_place) => "other",
        () if are_ids => "id",
        () if types.iter().any(is_typed) => "type",
        () if names.iter().any(is_named) => "name",
        () => "none",
    };
    let is_split = !other.is_empty() || splits_a_day(seen, |taken| text_of(seen, taken, ID));
    let choices = [
        ("id", ids),
        ("type", types),
        ("name", names),
        ("other", other),
    ];
    let has_places = |(value, groups): &(&str, Vec<Group<'_>>)| {
        *value == likeliest && groups.iter().filter(|group| names_a_place(group)).count() > 1
    };
    let is_settled = match site {
        "" => likeliest == "none" && !is_split,
        _ => mentions(site, PLACES) || !choices.iter().any(has_places),
    };
    if is_settled {
        return vec![];
    }

    let text = "No column's heading says that it holds the sampling points. Each point is averaged by itself. Which are they?";
    let mut doubt = Doubt::new(seen.lasting(all[0].spot, "point".into()), text.into());
    let mut offered = Vec::new();
    for (value, groups) in choices {
        let wording = list(&a_few(groups.iter().map(|group| quoted(&group.0))));
        if groups.iter().any(|group| !group.0.is_empty())
            && (value == likeliest || !offered.contains(&wording))
        {
            let changes = groups
                .into_iter()
                .map(|(point, results)| Change::Results(spots(results), Then::Point(point)));
            doubt = doubt.answer(value, &wording, changes);
            offered.push(wording);
        }
    }
    let doubt = doubt.answer("none", "They are all of one point", []);
    vec![doubt.likeliest(likeliest).safe_if(likeliest != "none")]
}
