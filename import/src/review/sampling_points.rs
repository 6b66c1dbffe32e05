//! Where samples were taken, if no column's heading says so.

use super::doubt::{Doubt, LayoutChange, ReviewContext, grouped, locations};
use super::samples::samples;
use super::unused_columns::UnusedColumn;
use crate::apply::FoundResult;
use crate::cell_patterns::{SAMPLING_POINTS, mentions};
use crate::layout::{ID, Role, Then, name};
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::{a_few, list, quoted};

/// Types that say how a sample was taken, and not where.
const HOW_TAKEN: &str = "sample samples grab composite comp routine regular normal field";
/// An ID with more digits than this is one sample's, and not a place's.
const DIGITS_OF_A_PLACE: usize = 3;

/// A text, and the samples that have it.
type PointGroup<'a> = (String, Vec<&'a FoundResult>);

fn is_short((text, _): &PointGroup<'_>) -> bool {
    text.bytes().filter(u8::is_ascii_digit).count() <= DIGITS_OF_A_PLACE
}

fn names_a_place(group: &PointGroup<'_>) -> bool {
    is_short(group) && mentions(&group.0, SAMPLING_POINTS)
}

fn is_place(group @ (text, results): &PointGroup<'_>) -> bool {
    let repeats = results
        .iter()
        .any(|result| result.measurement.date() != results[0].measurement.date());
    !text.is_empty() && (repeats || names_a_place(group))
}

fn text_of(context: &ReviewContext<'_>, result: &FoundResult, role: Role) -> String {
    let source = &context.blocks[result.location.block].sources[result.location.source];
    source.get(&context.row(result.location), role).to_owned()
}

/// Whether this tells apart one test's results of one day, which would otherwise be averaged.
fn splits_a_day(context: &ReviewContext<'_>, text: impl Fn(&FoundResult) -> String) -> bool {
    context.studies().any(|found| {
        let days = grouped(found.of_kind(Kind::Sample), |result| {
            result.measurement.date()
        });
        days.iter()
            .any(|(_, day)| day.iter().any(|result| text(result) != text(day[0])))
    })
}

/// Of the unused columns and the titles, one that names places, or else one that splits a day.
fn other<'a>(
    context: &'a ReviewContext<'a>,
    all: &[&'a FoundResult],
) -> Option<Vec<PointGroup<'a>>> {
    let columns =
        UnusedColumn::each(context, |role| role == Role::Ignored).map(|unused| Some(unused.column));
    let found = columns.chain([None]).filter_map(|column| {
        let text = |result: &FoundResult| match column {
            Some(column) => context.row(result.location).get(column).to_owned(),
            None => text_of(context, result, Role::Title),
        };
        let groups = grouped(all.iter().copied(), |result| text(result));
        let is_named = groups.iter().any(names_a_place);
        let is_filled = groups.iter().all(|group| !group.0.is_empty());
        (is_filled && (is_named || splits_a_day(context, text))).then_some((!is_named, groups))
    });
    Some(
        found
            .min_by_key(|(is_unnamed, groups)| (*is_unnamed, groups.len()))?
            .1,
    )
}

/// A sample ID, a type or any other text that repeats, or names a place, is proposed.
pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let all: Vec<_> = samples(context).collect();
    // One name for them all may be the plant's.
    let [(site, _)] = grouped(&all, |result| result.get(Column::Point))[..] else {
        return vec![];
    };
    let by =
        |text: &dyn Fn(&FoundResult) -> String| grouped(all.iter().copied(), |result| text(result));
    let ids = by(&|result| text_of(context, result, ID));
    let types = by(&|result| text_of(context, result, Role::Type));
    let names = by(&|result| name(&text_of(context, result, ID)));
    let other = other(context, &all).unwrap_or_default();

    let is_typed = |group: &PointGroup<'_>| {
        is_place(group)
            && (mentions(&group.0, SAMPLING_POINTS)
                || (types.len() > 1 && !mentions(&group.0, HOW_TAKEN)))
    };
    let is_named = |group: &PointGroup<'_>| {
        is_place(group) && (names.len() > 1 || mentions(&group.0, SAMPLING_POINTS))
    };
    let are_ids =
        ids.iter().any(is_place) && (ids.iter().all(is_short) || ids.iter().all(is_place));
    let likeliest = match () {
        () if other.iter().any(names_a_place) && !ids.iter().any(names_a_place) => "other",
        () if are_ids => "id",
        () if types.iter().any(is_typed) => "type",
        () if names.iter().any(is_named) => "name",
        () => "none",
    };
    let is_split =
        !other.is_empty() || splits_a_day(context, |result| text_of(context, result, ID));
    let choices = [
        ("id", ids),
        ("type", types),
        ("name", names),
        ("other", other),
    ];
    let has_places = |(value, groups): &(&str, Vec<PointGroup<'_>>)| {
        *value == likeliest && groups.iter().filter(|group| names_a_place(group)).count() > 1
    };
    let is_settled = match site {
        "" => likeliest == "none" && !is_split,
        _ => mentions(site, SAMPLING_POINTS) || !choices.iter().any(has_places),
    };
    if is_settled {
        return vec![];
    }

    let text = "No column's heading says that it holds the sampling points. Each point is averaged by itself. Which are they?";
    let mut doubt = Doubt::new(
        context.layout_key(all[0].location, "point".into()),
        text.into(),
    );
    let mut offered = Vec::new();
    for (value, groups) in choices {
        let wording = list(&a_few(groups.iter().map(|group| quoted(&group.0))));
        if groups.iter().any(|group| !group.0.is_empty())
            && (value == likeliest || !offered.contains(&wording))
        {
            let changes = groups.into_iter().map(|(point, results)| {
                LayoutChange::Results(locations(results), Then::Point(point))
            });
            doubt = doubt.answer(value, &wording, changes);
            offered.push(wording);
        }
    }
    let doubt = doubt.answer("none", "They are all of one point", []);
    vec![doubt.likeliest(likeliest).safe_if(likeliest != "none")]
}
