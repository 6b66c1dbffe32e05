//! What only sample results leave open: where they were taken, and whether they include their dilution.

use super::doubt::{Change, Doubt, Seen, grouped, spots};
use crate::import::apply::Taken;
use crate::import::layout::{ID, Role, Then, name};
use crate::import::signs::{PLACES, mentions, number};
use crate::reporting::form::INCLUDED;
use crate::study::{Column, Kind};
use crate::words::{a_few, count, list, quoted};

/// Types that say how a sample was taken, and not where.
const HOW_TAKEN: &str = "sample samples grab composite comp routine regular normal field";
/// An ID with more digits than this is one sample's, and not a place's.
const DIGITS_OF_A_PLACE: usize = 3;

fn samples<'a>(seen: &Seen<'a>) -> impl Iterator<Item = &'a Taken> + use<'a> {
    let all = seen.studies().flat_map(|found| &found.results);
    all.filter(|taken| taken.kind() == Kind::Sample)
}

/// With no column for the point, a sample ID or a type that repeats is proposed for it.
pub(super) fn points(seen: &Seen<'_>) -> Vec<Doubt> {
    let unplaced: Vec<_> = samples(seen)
        .filter(|taken| taken.get(Column::Point).is_empty())
        .collect();
    let Some(first) = unplaced
        .first()
        .filter(|_| unplaced.len() == samples(seen).count())
    else {
        return vec![];
    };
    let text_of = |taken: &Taken, role: Role| {
        let source = &seen.blocks[taken.spot.block].sources[taken.spot.source];
        source.get(&seen.row(taken.spot), role).to_owned()
    };
    let (ids, types) = (
        grouped(unplaced.clone(), |taken| text_of(taken, ID)),
        grouped(unplaced.clone(), |taken| text_of(taken, Role::Type)),
    );
    let names = grouped(unplaced.clone(), |taken| name(&text_of(taken, ID)));

    let repeats = |results: &[&Taken]| {
        results
            .iter()
            .any(|taken| taken.measurement.date() != results[0].measurement.date())
    };
    let is_place = |(text, results): &(String, Vec<&Taken>)| {
        let is_short = text.bytes().filter(u8::is_ascii_digit).count() <= DIGITS_OF_A_PLACE;
        !text.is_empty() && (repeats(results) || (is_short && mentions(text, PLACES)))
    };
    let has_no_date = |(text, _): &(String, Vec<&Taken>)| {
        text.bytes().filter(u8::is_ascii_digit).count() <= DIGITS_OF_A_PLACE
    };
    let likeliest = if ids.iter().any(is_place)
        && (ids.iter().all(has_no_date) || ids.iter().all(is_place))
    {
        "id"
    } else if types.iter().any(|group| {
        is_place(group)
            && (mentions(&group.0, PLACES) || (types.len() > 1 && !mentions(&group.0, HOW_TAKEN)))
    }) {
        "type"
    } else if names
        .iter()
        .any(|group| is_place(group) && (names.len() > 1 || mentions(&group.0, PLACES)))
    {
        "name"
    } else {
        "none"
    };
    // One test's results of one day are averaged, which is wrong for two places.
    let shares_a_day = seen.studies().any(|found| {
        let days = grouped(found.of_kind(Kind::Sample), |taken| {
            taken.measurement.date()
        });
        days.iter().any(|(_, day)| {
            day.iter()
                .any(|taken| text_of(taken, ID) != text_of(day[0], ID))
        })
    });
    if likeliest == "none" && !shares_a_day {
        return vec![];
    }

    let text = "The file has no column for the sampling point. Each point is averaged by itself. Which are they?";
    let mut doubt = Doubt::new(seen.lasting(first.spot, "point".into()), text.into());
    let mut offered = Vec::new();
    for (value, groups) in [("id", ids), ("type", types), ("name", names)] {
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

/// A lab's report usually has it multiplied in, and a bench sheet usually has not.
pub(super) fn dilutions(seen: &Seen<'_>) -> Vec<Doubt> {
    let is_diluted = |taken: &&Taken| {
        let factor = taken.get(Column::Dilution);
        !factor.is_empty() && !factor.ends_with(INCLUDED) && number(factor) != Some(1.0)
    };
    let diluted: Vec<_> = samples(seen).filter(is_diluted).collect();
    let Some(first) = diluted.first() else {
        return vec![];
    };
    let text = format!(
        "Diluted: {}, such as {} with a dilution of {}. Do the results already include the dilution?",
        count(diluted.len(), "sample"),
        quoted(first.get(Column::Result)),
        quoted(first.get(Column::Dilution)),
    );
    let included = Change::Results(spots(diluted.iter().copied()), Then::DilutionIncluded);
    let doubt = Doubt::new(seen.lasting(first.spot, "dilution".into()), text);
    vec![
        doubt
            .answer("included", "Yes: they are final results", [included])
            .answer("readings", "No: multiply them by it", [])
            .likeliest("readings"),
    ]
}
