//! Where samples were taken, if no column's heading says so.

use std::cmp::Reverse;
use std::collections::HashSet;

use super::context::{ReviewContext, grouped};
use super::doubt::{Change, Doubt};
use super::unused_columns;
use crate::apply::FoundResult;
use crate::cell_patterns::unnumbered;
use crate::layout::Exception;
use crate::question::{Answer, Need, PointSource, Topic};
use crate::role::{ID, Role};
use crate::vocabulary::{APPROVED, HOUSEKEEPING, JUDGING, NEGATION, PLACE, SAMPLE, words};
use mdl_engine::study::{Column, Kind};
use mdl_engine::words::{a_few, list, quoted};

/// An ID with more digits than this is one sample's, and not a place's.
const DIGITS_OF_A_PLACE: usize = 3;

/// How much there is to say that some texts are the sampling points.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    Nothing,
    /// A few texts of an unused column come again, as two plants' names do, and the weather too.
    Sorts,
    /// They tell apart one test's results of one day, which would otherwise be averaged.
    SplitADay,
    ComeAgain,
    SomeArePlaces,
    AllArePlaces,
}

struct Candidate<'a> {
    source: PointSource,
    column: Option<usize>,
    groups: Vec<(String, Vec<&'a FoundResult>)>,
    evidence: Evidence,
}

/// One sample may be analyzed on several days.
fn day_taken(result: &FoundResult) -> &str {
    match result.get(Column::Collected) {
        "" => result.measurement.date(),
        day => day,
    }
}

impl<'a> Candidate<'a> {
    fn new(
        context: &ReviewContext<'a>,
        source: PointSource,
        column: Option<usize>,
        text: &dyn Fn(&FoundResult) -> String,
    ) -> Self {
        let groups = grouped(context.of_kind(Kind::Sample), |it| text(it));
        let is_short = |text: &str| text.matches(char::is_numeric).count() <= DIGITS_OF_A_PLACE;
        let is_place = |text: &str| is_short(text) && PLACE.is_in(text) && !NEGATION.is_in(text);
        // "Grab" says how a sample was taken, and not where.
        let comes_again = |(text, results): &(String, Vec<&FoundResult>)| {
            let says_how = words(text)
                .iter()
                .all(|it| SAMPLE.has(it) || APPROVED.has(it));
            !says_how
                && results
                    .iter()
                    .any(|it| day_taken(it) != day_taken(results[0]))
        };
        let all_come_again = groups.len() > 1 && groups.iter().all(comes_again);
        let days = context
            .studies()
            .flat_map(|it| grouped(it.of_kind(Kind::Sample), |it| day_taken(it)));
        let evidence = match source {
            PointSource::Other if groups.iter().any(|it| it.0.is_empty()) => Evidence::Nothing,
            _ if groups.iter().all(|it| is_place(&it.0)) => Evidence::AllArePlaces,
            _ if groups.iter().any(|it| is_place(&it.0)) => Evidence::SomeArePlaces,
            _ if all_come_again && source != PointSource::Other => Evidence::ComeAgain,
            _ if days
                .into_iter()
                .any(|(_, day)| day.iter().any(|it| text(it) != text(day[0]))) =>
            {
                Evidence::SplitADay
            }
            _ if all_come_again => Evidence::Sorts,
            _ => Evidence::Nothing,
        };
        Self {
            source,
            column,
            groups,
            evidence,
        }
    }
}

/// A sample ID, a type or any other text that repeats, or names a place, is proposed.
pub(super) fn all(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let all: Vec<_> = context.of_kind(Kind::Sample).collect();
    // One name for them all may be the plant's.
    let [(site, _)] = grouped(&all, |it| it.get(Column::Point))[..] else {
        return vec![];
    };
    let of_role = |source, role, tidy: fn(&str) -> String| {
        let column = context.source(all[0]).column_of(role);
        Candidate::new(context, source, column, &|it| {
            tidy(context.detail(it, role))
        })
    };
    let unused = unused_columns::each(context, &[Role::Ignored]).filter(|it| {
        let are_names = it
            .groups
            .iter()
            .any(|it| it.text.contains(char::is_alphabetic));
        let says_else = HOUSEKEEPING.is_in(it.heading) || JUDGING.is_in(it.heading);
        are_names && (!says_else || PLACE.is_in(it.groups[0].text))
    });
    let others = unused.map(|own| {
        let text = |it: &FoundResult| context.row(it).get(own.column).into();
        Candidate::new(context, PointSource::Other, Some(own.column), &text)
    });
    let others = others.chain([of_role(PointSource::Other, Role::Title, str::to_owned)]);
    let mut candidates = vec![
        of_role(PointSource::Id, ID, str::to_owned),
        of_role(PointSource::Type, Role::Type, str::to_owned),
        of_role(PointSource::Name, ID, unnumbered),
    ];
    candidates.extend(others.min_by_key(|it| (Reverse(it.evidence), it.groups.len())));
    candidates.retain(|own| {
        let is_a_name = |it: &str| it.contains(char::is_alphabetic) && !it.starts_with('(');
        own.groups
            .iter()
            .any(|it| is_a_name(&it.0) || (own.source != PointSource::Name && !it.0.is_empty()))
    });
    candidates.sort_by_key(|it| Reverse(it.evidence));
    let is_better = |it: &&Candidate<'_>| {
        site.is_empty() || (!PLACE.is_in(site) && it.evidence >= Evidence::SplitADay)
    };
    let Some(best) = candidates.first().filter(is_better) else {
        return vec![];
    };
    let (likeliest, need) = match best.evidence {
        Evidence::Nothing => (Answer::Nothing, Need::Nothing),
        Evidence::Sorts => (Answer::Nothing, Need::Look),
        Evidence::SplitADay => (Answer::Nothing, Need::Answer),
        Evidence::ComeAgain | Evidence::SomeArePlaces => (Answer::PointBy(best.source), Need::Look),
        Evidence::AllArePlaces => (Answer::PointBy(best.source), Need::Nothing),
    };
    let text = "Each sampling point is averaged by itself. Which are the sampling points?";
    let mut doubt = Doubt::new(context, Topic::Points, all.clone(), |_| text.into());
    if let Some(column) = best.column {
        doubt = doubt.lighting(column);
    }
    let mut offered = HashSet::new();
    for own in candidates {
        let wording = list(&a_few(own.groups.iter().map(|it| quoted(&it.0))));
        if offered.insert(wording.clone()) {
            let groups = own.groups.into_iter();
            let changes = groups.map(|it| Change::of(it.1, Exception::Point(it.0.into())));
            let column = own
                .column
                .map(|it| Change::PointColumn(all[0].location.table, it));
            doubt = doubt.answer(Answer::PointBy(own.source), &wording, changes.chain(column));
        }
    }
    let doubt = doubt.answer(Answer::Nothing, "They are all of one point", []);
    vec![doubt.likeliest(likeliest, need)]
}
