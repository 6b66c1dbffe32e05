//! All of a test's permits, and which one holds at a sampling point in a month.

use super::counting::LabRules;
use super::permit::Permit;
use super::rules::points::Influent;
use super::stored_permit::PREFIX;
use crate::Day;
use crate::study::Study;
use crate::study::field::{UNITS, YES};
use crate::text::same_name;

const LINK_PREFIX: &str = "Limits of ";
const LINK_AT: &str = " apply at ";
const NO: &str = "no";
/// Release 2.0.0 stored [`NO`] for samples with no point too, and reported them apart from the
/// month's others. This answer only says that they have no limits.
const NO_LIMITS: &str = "none";

/// Whether the field with this key holds a permit, or an answer about which permit applies.
pub(crate) fn is_key(key: &str) -> bool {
    key.starts_with(PREFIX) || key.starts_with(LINK_PREFIX)
}

/// Removes the point's permit that begins in this month, however it spells the point.
pub(crate) fn remove(study: &mut Study, point: &str, from: Option<Day>) {
    for permit in Permits::of(study, "").all {
        if permit.from == from && same_name(&permit.point, point) {
            study.set(&permit.key(), "");
        }
    }
}

/// Moves a point's permits to its new name. Where that name has limits already, those are kept.
/// The permit of samples that name no point also stays where it is, since other points use its settings.
pub(crate) fn rename_point(study: &mut Study, from: &str, to: &str) {
    let before = study.clone();
    let permits = Permits::of(&before, before.get(&UNITS));
    let has_any = |point: &str| {
        let mut all = permits.all.iter();
        all.any(|permit| same_name(&permit.point, point)) || permits.link(point).is_some()
    };
    let are_moved = same_name(from, to)
        || !has_any(to)
        || (permits.has_limits_at(from, to) && !permits.has_limits_at(to, from));
    // This gives the point that a permit or an answer ends up at, if it is kept.
    let destination = |point: &str| match (same_name(point, from), same_name(point, to)) {
        (true, _) => are_moved.then(|| to.to_owned()),
        (false, true) => (!are_moved).then(|| to.to_owned()),
        (false, false) => Some(point.to_owned()),
    };
    let mut fields = Vec::new();
    for permit in &permits.all {
        let point = destination(&permit.point);
        if point.as_ref() == Some(&permit.point) {
            continue;
        }
        if !permit.point.is_empty() {
            study.set(&permit.key(), "");
        }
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
    for link in &permits.links {
        study.set(&link.key, "");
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
        study.set(&key, &text);
    }
}

pub struct Permits {
    pub all: Vec<Permit>,
    links: Vec<Link>,
    pub(super) lab_rules: Vec<LabRules>,
    pub(crate) influent: Influent,
}

/// The user's answer to whether another point's limits apply at a point with no permit of its own.
struct Link {
    key: String,
    point: String,
    other: String,
    answer: String,
}

impl Link {
    fn from_field(key: &str, answer: &str) -> Option<Self> {
        let (other, point) = key.strip_prefix(LINK_PREFIX)?.split_once(LINK_AT)?;
        let [other, point] = [other, point].map(|name| name.trim_matches(['“', '”']).into());
        Some(Self {
            key: key.into(),
            point,
            other,
            answer: answer.into(),
        })
    }
}

/// A point that has no permit of its own, and another whose limits might be meant for it.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct NewPoint {
    pub(crate) point: String,
    pub(crate) other: String,
}

impl NewPoint {
    /// Gives the text that is stored for whether the other point's limits apply.
    pub(crate) fn answer(&self, applies: bool) -> &'static str {
        match applies {
            true => YES,
            false if self.point.is_empty() => NO_LIMITS,
            false => NO,
        }
    }

    /// Returns the key of the field that holds the answer.
    pub(crate) fn key(&self) -> String {
        format!("{LINK_PREFIX}“{}”{LINK_AT}“{}”", self.other, self.point)
    }
}

impl Permits {
    /// Reads a study's permits. `units` are the units of the test's results.
    pub fn of(study: &Study, units: &str) -> Self {
        let mut all = Vec::from_iter(Permit::of_first_release(study, units));
        let mut links = Vec::new();
        for (key, text) in study.fields.iter() {
            links.extend(Link::from_field(key, text));
            if let Some(permit) = Permit::from_field(key, text, units) {
                all.retain(|other| {
                    other.from != permit.from || !same_name(&other.point, &permit.point)
                });
                all.push(permit);
            }
        }
        all.sort_by_cached_key(|permit| (permit.point.to_lowercase(), permit.from));
        Self {
            all,
            links,
            lab_rules: LabRules::all_in(study),
            influent: Influent::of(study),
        }
    }

    fn own(&self, point: &str, month: Option<Day>) -> Option<&Permit> {
        let own = self
            .all
            .iter()
            .filter(|permit| same_name(&permit.point, point));
        own.filter(|permit| permit.from <= month)
            .max_by_key(|permit| permit.from)
    }

    fn link(&self, point: &str) -> Option<&Link> {
        self.links.iter().find(|link| same_name(&link.point, point))
    }

    /// Whether a point has limits in any month, leaving aside those that it shares with `apart_from`.
    pub(crate) fn has_limits_at(&self, point: &str, apart_from: &str) -> bool {
        let is_shared = |link: &Link| link.answer == YES && !same_name(&link.other, apart_from);
        let mut own = self.all.iter().filter(|own| same_name(&own.point, point));
        own.any(Permit::has_limits) || self.link(point).is_some_and(is_shared)
    }

    /// Whether the user told release 2.0.0 that samples with no point are of some place apart from the others.
    pub(crate) fn is_unnamed_point_apart(&self) -> bool {
        self.link("").is_some_and(|link| link.answer == NO)
    }

    /// The influent is not asked about a named point's limits, which are never meant for it.
    pub(crate) fn question(&self, point: &str) -> Option<NewPoint> {
        let is_settled = self.link(point).is_some()
            || self
                .all
                .iter()
                .any(|permit| same_name(&permit.point, point));
        let limited = self
            .all
            .iter()
            .filter(|permit| permit.has_limits() && !is_settled);
        let other = &limited.min_by_key(|permit| !permit.point.is_empty())?.point;
        (other.is_empty() || !self.influent.may_be(point)).then(|| NewPoint {
            point: point.into(),
            other: other.clone(),
        })
    }

    /// Finds the permit in force in a month, or at the start. A point with none takes the settings of samples that name no
    /// point. It takes their limits only if it is the test's only point and nobody has said
    /// otherwise.
    pub fn at(&self, point: &str, month: impl Into<Option<Day>>, is_only_point: bool) -> Permit {
        let month = month.into();
        let link = self.link(point);
        let shared = || self.own(&link.filter(|link| link.answer == YES)?.other, month);
        let permit = match (self.own(point, month).or_else(shared), self.own("", month)) {
            (Some(own), _) => own.clone(),
            (None, Some(unnamed)) if is_only_point && link.is_none() => unnamed.clone(),
            (None, Some(unnamed)) => unnamed.clone().without_limits(),
            (None, None) => Permit::none(),
        };
        permit.under(LabRules::in_month(&self.lab_rules, month))
    }
}
