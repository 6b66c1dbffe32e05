//! What becomes of one test's permits when a sampling point is renamed, or joined to another.

use super::assess::points;
use super::permit::Permit;
use super::permits::{NewPoint, Permits};
use crate::Day;
use crate::study::Study;
use crate::study::field::{UNITS, YES};
use crate::text::same_name;

/// `from` is empty for the samples that name no point.
#[derive(Clone, Copy)]
pub(crate) struct PermitMove<'a> {
    pub(crate) from: &'a str,
    pub(crate) to: &'a str,
    /// The influent never takes the limits of samples that name no point.
    pub(crate) is_to_influent: bool,
}

/// A test's permits, with its points that have results.
struct PermitsInUse<'a> {
    permits: Permits,
    sampled: Vec<&'a str>,
    units: &'a str,
}

impl<'a> PermitsInUse<'a> {
    fn of(test: &'a Study) -> Self {
        let units = test.get(&UNITS);
        Self {
            permits: Permits::of(test, units),
            sampled: points(test),
            units,
        }
    }

    /// Yields the start, and each month in which any permit begins.
    fn periods(&self) -> impl Iterator<Item = Option<Day>> {
        let later = self.permits.all.iter().map(|permit| permit.from);
        [None].into_iter().chain(later)
    }

    fn at(&self, point: &str, month: Option<Day>) -> Permit {
        let is_only_point = matches!(self.sampled[..], [only] if same_name(only, point));
        self.permits.at(point, month, is_only_point)
    }

    fn has_limits(&self, point: &str) -> bool {
        self.periods()
            .any(|month| self.at(point, month).has_limits())
    }

    /// Whether the user said that `other`'s limits apply at `point`.
    fn shares(&self, point: &str, other: &str) -> bool {
        let link = self.permits.link(point);
        link.is_some_and(|own| own.answer == YES && same_name(&own.other, other))
    }

    fn is_sampled(&self, point: &str) -> bool {
        self.sampled.iter().any(|own| same_name(own, point))
    }

    fn is_known(&self, point: &str) -> bool {
        let mut all = self.permits.all.iter();
        self.is_sampled(point)
            || self.permits.link(point).is_some()
            || all.any(|permit| same_name(&permit.point, point))
    }
}

/// Whether `point` had limits or rules of its own which differ, in any month, from those that
/// `name_after` has in the test as it will be.
pub(crate) fn loses_terms(before: &Study, point: &str, after: &Study, name_after: &str) -> bool {
    let [before, after] = [before, after].map(PermitsInUse::of);
    before.is_known(point)
        && before.periods().any(|month| {
            let (old, new) = (before.at(point, month), after.at(name_after, month));
            (old.has_limits() || !old.settings.follows_lab)
                && old.to_form(before.units) != new.to_form(after.units)
        })
}

impl PermitMove<'_> {
    /// Whether the old name's permits replace those of the new one.
    fn prevails(&self, test: &PermitsInUse<'_>) -> bool {
        let Self { from, to, .. } = *self;
        let answer = test.permits.link(to);
        let is_declined = answer.is_some_and(|own| own.answer != YES);
        if test.shares(from, to) || (from.is_empty() && (self.is_to_influent || is_declined)) {
            return false;
        }
        same_name(from, to)
            || !test.is_known(to)
            || (test.has_limits(from) && (test.shares(to, from) || !test.has_limits(to)))
    }

    /// `before` is the test while its samples still have the old name.
    pub(crate) fn apply(&self, before: &Study, after: &mut Study) {
        let (test, Self { from, to, .. }) = (PermitsInUse::of(before), *self);
        let prevails = self.prevails(&test);
        if from.is_empty() && !(prevails && test.is_sampled(from)) {
            return;
        }
        // This gives the point that a permit or an answer ends up at, if it is kept.
        let destination = |point: &str| match (same_name(point, from), same_name(point, to)) {
            (true, _) => prevails.then(|| to.to_owned()),
            (false, true) => (!prevails).then(|| point.to_owned()),
            (false, false) => Some(point.to_owned()),
        };
        // Shared limits held only until the point was given a permit of its own.
        let own = test
            .permits
            .all
            .iter()
            .filter(|own| same_name(&own.point, to));
        let own_since = own
            .map(|own| own.from)
            .min()
            .filter(|_| test.shares(to, from));
        let mut fields = Vec::new();
        for permit in &test.permits.all {
            let point = match own_since {
                Some(_) if same_name(&permit.point, to) => continue,
                Some(since) if same_name(&permit.point, from) && permit.from >= since => None,
                _ => destination(&permit.point),
            };
            if point.as_ref() == Some(&permit.point) {
                continue;
            }
            // Points with no permit go on using the settings of samples that name none.
            let left = permit
                .point
                .is_empty()
                .then(|| permit.clone().without_limits());
            after.set(
                &permit.key(),
                &left.map(|left| left.stored_text()).unwrap_or_default(),
            );
            if let Some(point) = point {
                let mut moved = permit.clone();
                moved.point = point;
                // The first release's standard has no field of its own.
                let text = match before.typed(&permit.key()) {
                    "" => permit.stored_text(),
                    text => text.into(),
                };
                fields.push((moved.key(), text));
            }
        }
        for link in &test.permits.links {
            after.set(&link.key, "");
            let other = if same_name(&link.other, from) {
                to
            } else {
                &link.other
            };
            if let Some(point) = destination(&link.point).filter(|point| !same_name(point, other)) {
                let other = other.into();
                fields.push((NewPoint { point, other }.key(), link.answer.clone()));
            }
        }
        for (key, text) in fields {
            after.set(&key, &text);
        }
    }
}
