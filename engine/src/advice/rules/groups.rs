//! Trying each analyst, instrument and change of date against the rest of the results.

use std::mem::discriminant;

use super::comparison::Comparison;
use super::examined::{Examined, FALSE_ALARM_RATE};
use super::periods::{Days, Period};
use crate::advice::findings::{Cause, Group, Named, Pattern};
use crate::procedures::analysis::Analysis;
use crate::study::Column;
use crate::study::set_limit::UNNAMED;
use crate::text::same_name;

/// A group and the rest each need this many results.
const LEAST_RESULTS: usize = 3;
/// Results with any further name count among the rest, which bounds the work.
const MOST_NAMES: usize = 24;
/// One fit is clearly better than another from this difference, which is odds of about 50 to 1.
const CLEARLY_BETTER: f64 = 8.0;

struct Candidate {
    group: Group,
    /// Each result's place says whether it is in the group.
    members: Vec<bool>,
    /// This many groups of its kind were tried, and its chance must allow for that.
    tries: f64,
}

struct Judged {
    candidate: Candidate,
    chance: f64,
    fit: f64,
    error: f64,
}

/// Gives the strongest group, and then any of another kind that holds much the same results.
pub(super) fn causes<'a>(examined: &Examined<'a>, outlier: Option<usize>) -> Vec<Cause> {
    let comparison = Comparison::new(examined, outlier);
    let analyst = |result: &Analysis<'a>| match result.row.get(Column::Analyst) {
        "" => examined.context.usual_analyst,
        own => own,
    };
    let analysts = examined.results.iter().map(analyst);
    let instruments = examined.results.iter().map(|result| result.instrument);
    let candidates = (by_name(analysts, Group::Analyst).into_iter())
        .chain(by_name(instruments, Group::Instrument))
        .chain(by_date(examined, &comparison));
    let mut judged: Vec<_> = candidates
        .filter_map(|candidate| Judged::of(candidate, &comparison))
        .collect();
    // A group and its opposite fit equally well, and the one further from the truth is named.
    judged.sort_by(|a, b| b.fit.total_cmp(&a.fit).then(b.error.total_cmp(&a.error)));

    let cause_of = |judged: &Judged| judged.cause(examined, &comparison);
    let mut beyond_chance = judged.iter().filter(|judged| judged.is_beyond_chance());
    let Some((strongest, cause)) = beyond_chance.find_map(|it| Some((it, cause_of(it)?))) else {
        return vec![];
    };
    let (mut named, mut causes) = (vec![strongest], vec![cause]);
    for other in judged.iter().filter(|other| other.resembles(strongest)) {
        if named.iter().all(|named| !named.is_same_kind(other)) {
            named.push(other);
            causes.extend(cause_of(other));
        }
    }
    causes
}

impl Judged {
    /// Returns `None` for a group that is too small, or would not stand out even if it were the
    /// only one tried.
    fn of(candidate: Candidate, comparison: &Comparison<'_>) -> Option<Self> {
        let members = &candidate.members;
        let chance = has_enough(members).then(|| comparison.chance(members))?;
        (chance < FALSE_ALARM_RATE).then(|| Self {
            chance,
            fit: comparison.fit(&candidate.members),
            error: comparison.error(&candidate.members),
            candidate,
        })
    }

    fn is_beyond_chance(&self) -> bool {
        self.chance * self.candidate.tries < FALSE_ALARM_RATE
    }

    fn is_same_kind(&self, other: &Self) -> bool {
        let kind = |judged: &Self| match &judged.candidate.group {
            named @ (Group::Analyst(_) | Group::Instrument(_)) => Some(discriminant(named)),
            Group::Since(_) | Group::Before(_) | Group::Between(..) => None,
        };
        kind(self) == kind(other)
    }

    /// Whether too few results are in only one of the two groups to say which is the cause.
    fn resembles(&self, strongest: &Self) -> bool {
        let (ours, theirs) = (&self.candidate.members, &strongest.candidate.members);
        let apart = ours.iter().zip(theirs).filter(|(a, b)| a != b).count();
        let size = size(theirs).min(theirs.len() - size(theirs));
        apart <= (size / 10).max(2)
            || (apart <= size / 2 && strongest.fit - self.fit < CLEARLY_BETTER)
    }

    fn cause(&self, examined: &Examined<'_>, comparison: &Comparison<'_>) -> Option<Cause> {
        let Candidate { group, members, .. } = &self.candidate;
        let pattern =
            |high_from| Pattern::Group(group.clone(), comparison.contrast(members, high_from));
        let cause = examined.cause(&|place| members[place], &pattern);
        examined.is_raised_by(&cause).then_some(cause)
    }
}

fn size(members: &[bool]) -> usize {
    members.iter().filter(|is_member| **is_member).count()
}

fn has_enough(members: &[bool]) -> bool {
    (LEAST_RESULTS..=members.len().saturating_sub(LEAST_RESULTS)).contains(&size(members))
}

/// Results with no name are never a group, since nothing is known of them.
fn by_name<'a>(each: impl Iterator<Item = &'a str>, group: fn(Named) -> Group) -> Vec<Candidate> {
    let mut names: Vec<&str> = vec![];
    let place_of = |name: &'a str| {
        if name.is_empty() || name == UNNAMED {
            return None;
        }
        let exact = names.iter().position(|known| *known == name);
        let known = exact.or_else(|| names.iter().position(|known| same_name(known, name)));
        known.or_else(|| {
            (names.len() < MOST_NAMES).then(|| {
                names.push(name);
                names.len() - 1
            })
        })
    };
    let places: Vec<_> = each.map(place_of).collect();
    if names.len() < 2 {
        return vec![];
    }
    let is_pair = names.len() == 2 && !places.contains(&None);
    let candidate = |(place, name): (usize, &&str)| Candidate {
        group: group(Named {
            name: (*name).into(),
            other: is_pair.then(|| names[1 - place].into()),
        }),
        members: places.iter().map(|own| *own == Some(place)).collect(),
        tries: names.len() as f64,
    };
    names.iter().enumerate().map(candidate).collect()
}

fn by_date(examined: &Examined<'_>, comparison: &Comparison<'_>) -> Vec<Candidate> {
    let days = Days::of(&examined.results, &comparison.values);
    let Some([before, after]) = days.before_and_after_step(LEAST_RESULTS) else {
        return vec![];
    };
    let candidate = |group, period: &Period, tries| Candidate {
        group,
        members: (0..examined.results.len())
            .map(|place| period.places.contains(&place))
            .collect(),
        tries,
    };
    let steps = (days.count() - 1) as f64;
    let mut candidates = vec![
        candidate(Group::Since(after.first), &after, steps),
        candidate(Group::Before(after.first), &before, steps),
    ];
    // A change that came and went has two dates to choose, so it must fit clearly better than a step.
    let least_fit = comparison.fit(&candidates[0].members) + CLEARLY_BETTER;
    let episodes = [1.0, -1.0]
        .into_iter()
        .filter_map(|sign| days.episode(sign));
    let episodes =
        episodes.map(|it| candidate(Group::Between(it.first, it.last), &it, steps * steps / 2.0));
    candidates.extend(
        episodes.filter(|it| has_enough(&it.members) && comparison.fit(&it.members) > least_fit),
    );
    candidates
}
