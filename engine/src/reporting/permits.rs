//! All of a test's permits, and which one holds at a sampling point in a month.

use super::counting::LabRules;
use super::permit::Permit;
use super::rules::points::Influent;
use super::stored_permit::PREFIX;
use crate::Day;
use crate::study::Study;
use crate::study::field::YES;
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

pub struct Permits {
    pub all: Vec<Permit>,
    pub(super) links: Vec<Link>,
    pub(super) lab_rules: Vec<LabRules>,
    pub(crate) influent: Influent,
}

/// The user's answer to whether another point's limits apply at a point with no permit of its own.
pub(super) struct Link {
    pub(super) key: String,
    pub(super) point: String,
    pub(super) other: String,
    pub(super) answer: String,
}

impl Link {
    fn from_field(key: &str, answer: &str) -> Option<Self> {
        let (other, point) = key.strip_prefix(LINK_PREFIX)?.split_once(LINK_AT)?;
        let [other, point] = [other, point].map(|name| {
            let inside = name
                .strip_prefix('“')
                .and_then(|rest| rest.strip_suffix('”'));
            inside.unwrap_or(name).into()
        });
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

    pub(super) fn link(&self, point: &str) -> Option<&Link> {
        self.links.iter().find(|link| same_name(&link.point, point))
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
