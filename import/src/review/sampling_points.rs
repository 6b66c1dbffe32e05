//! Where samples were taken, if no column's heading says so.

use super::doubt::{Change, Doubt, ReviewContext, grouped, locations};
use super::unused_columns;
use crate::apply::FoundResult;
use crate::area::Area;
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
        (source, column): (PointSource, Option<usize>),
        text: &dyn Fn(&FoundResult) -> String,
    ) -> Self {
        let lists = || context.studies().map(|found| found.of_kind(Kind::Sample));
        let groups = grouped(lists().flatten(), |it| text(it));
        let is_short =
            |text: &str| text.bytes().filter(u8::is_ascii_digit).count() <= DIGITS_OF_A_PLACE;
        let places = groups
            .iter()
            .filter(|it| is_short(&it.0) && PLACE.is_in(&it.0) && !NEGATION.is_in(&it.0))
            .count();
        // "Grab" says how a sample was taken, and not where.
        let comes_again = |(text, results): &(String, Vec<&FoundResult>)| {
            results
                .iter()
                .any(|it| day_taken(it) != day_taken(results[0]))
                && !(text.is_empty()
                    || words(text)
                        .iter()
                        .all(|it| SAMPLE.has(it) || APPROVED.has(it)))
        };
        let splits_a_day = || {
            let mut days = lists().flat_map(|list| grouped(list, |it| day_taken(it)));
            days.any(|(_, day)| day.iter().any(|it| text(it) != text(day[0])))
        };
        let evidence = match source {
            _ if source == PointSource::Other && groups.iter().any(|it| it.0.is_empty()) => {
                Evidence::Nothing
            }
            _ if places == groups.len() => Evidence::AllArePlaces,
            _ if places > 0 => Evidence::SomeArePlaces,
            PointSource::Id
                if groups.iter().any(comes_again)
                    && groups.iter().all(|it| is_short(&it.0) || comes_again(it)) =>
            {
                Evidence::ComeAgain
            }
            PointSource::Name | PointSource::Type
                if groups.len() > 1 && groups.iter().all(comes_again) =>
            {
                Evidence::ComeAgain
            }
            _ if splits_a_day() => Evidence::SplitADay,
            PointSource::Other if groups.len() > 1 && groups.iter().all(comes_again) => {
                Evidence::Sorts
            }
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
    let all: Vec<_> = context
        .studies()
        .flat_map(|found| found.of_kind(Kind::Sample))
        .collect();
    // One name for them all may be the plant's.
    let [(site, _)] = grouped(&all, |it| it.get(Column::Point))[..] else {
        return vec![];
    };
    let of = |role: Role| {
        move |it: &FoundResult| {
            context.tables[it.location.table].sources[it.location.source]
                .get(&context.row(it.location), role)
                .to_owned()
        }
    };
    let (first, table) = (all[0].location, &context.tables[all[0].location.table]);
    let column_of = |role| table.sources[first.source].column_of(role);
    let unused = unused_columns::each(context, &[Role::Ignored]).filter(|it| {
        let are_names = it
            .groups
            .iter()
            .any(|it| it.text.contains(char::is_alphabetic));
        are_names
            && (!HOUSEKEEPING.is_in(it.heading) && !JUDGING.is_in(it.heading)
                || PLACE.is_in(it.groups[0].text))
    });
    let others = unused.map(|unused| {
        Candidate::new(context, (PointSource::Other, Some(unused.column)), &|it| {
            context.row(it.location).get(unused.column).into()
        })
    });
    let other = others
        .chain([Candidate::new(
            context,
            (PointSource::Other, None),
            &of(Role::Title),
        )])
        .min_by_key(|it| (std::cmp::Reverse(it.evidence), it.groups.len()));
    let mut candidates = vec![
        Candidate::new(context, (PointSource::Id, column_of(ID)), &of(ID)),
        Candidate::new(
            context,
            (PointSource::Type, column_of(Role::Type)),
            &of(Role::Type),
        ),
        Candidate::new(context, (PointSource::Name, column_of(ID)), &|it| {
            unnumbered(&of(ID)(it))
        }),
    ];
    candidates.extend(other);
    candidates.retain(|it| {
        it.groups.iter().any(|group| {
            group.0.contains(char::is_alphabetic) && !group.0.starts_with('(')
                || it.source != PointSource::Name && !group.0.is_empty()
        })
    });
    candidates.sort_by_key(|it| std::cmp::Reverse(it.evidence));
    let Some(best) = candidates
        .first()
        .filter(|it| site.is_empty() || (!PLACE.is_in(site) && it.evidence >= Evidence::SplitADay))
    else {
        return vec![];
    };
    let (need, likeliest) = match best.evidence {
        Evidence::Nothing => (Need::Nothing, Answer::Nothing),
        Evidence::Sorts => (Need::Look, Answer::Nothing),
        Evidence::SplitADay => (Need::Answer, Answer::Nothing),
        Evidence::ComeAgain | Evidence::SomeArePlaces => (Need::Look, Answer::PointBy(best.source)),
        Evidence::AllArePlaces => (Need::Nothing, Answer::PointBy(best.source)),
    };
    let doubt = context.doubt(Topic::Points, locations(all), |_| {
        "Each sampling point is averaged by itself. Which are the sampling points?".into()
    });
    let Some(doubt) = doubt else {
        return vec![];
    };
    let columns = candidates.iter().filter_map(|it| it.column);
    let mut doubt = doubt.about(columns.map(|column| Area {
        columns: Area::cell(0, 0, column).columns,
        ..table.area.clone()
    }));
    let mut offered = Vec::new();
    for Candidate { source, groups, .. } in candidates {
        let wording = list(&a_few(groups.iter().map(|it| quoted(&it.0))));
        if !offered.contains(&wording) {
            let changes = groups.into_iter().map(|(point, results)| {
                Change::Except(locations(results), Exception::Point(point.into()))
            });
            doubt = doubt.answer(Answer::PointBy(source), &wording, changes);
            offered.push(wording);
        }
    }
    vec![
        doubt
            .answer(Answer::Nothing, "They are all of one point", [])
            .likeliest(likeliest)
            .needing(need),
    ]
}
