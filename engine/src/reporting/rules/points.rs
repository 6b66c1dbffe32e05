//! Which sampling point is the influent, and which points have a percent removal.

use crate::catalogue::spelling;
use crate::text::{among, same_name};

const INFLUENT_WORDS: &str = "influent inf infl headworks";
/// “Raw” counts only in these names, since raw sludge is no influent.
const RAW_NAMES: [&str; 3] = ["raw", "raw sewage", "raw wastewater"];
const EFFLUENT_WORDS: &str = "effluent eff effl final outfall discharge";

/// What the lab has said of its influent.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Influent {
    /// A usual name says which point it is.
    #[default]
    ByName,
    At(String),
    NotSampled,
}

fn has_word(point: &str, words: &str) -> bool {
    spelling(point).split(' ').any(|word| among(word, words))
}

fn has_influents_name(point: &str) -> bool {
    has_word(point, INFLUENT_WORDS) || RAW_NAMES.contains(&spelling(point).as_str())
}

impl Influent {
    /// Finds the influent among some points. Of two with a usual name, the lab must say which.
    pub fn among<'a>(&self, points: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        let mut found = points.into_iter().filter(|point| self.may_be(point));
        found.next().filter(|_| found.next().is_none())
    }

    pub(crate) fn may_be(&self, point: &str) -> bool {
        match self {
            Self::ByName => has_influents_name(point),
            Self::At(named) => same_name(named, point),
            Self::NotSampled => false,
        }
    }

    /// Gives what the lab must say for its influent to stay so when one of `points` is renamed.
    pub(crate) fn after_renaming(&self, points: &[String], from: &str, to: &str) -> Option<Self> {
        let is_influent = if let Self::At(named) = self {
            same_name(named, from)
        } else {
            let found = self.among(points.iter().map(String::as_str));
            found.is_some_and(|point| same_name(point, from))
                && !has_influents_name(to)
                && !has_word(to, EFFLUENT_WORDS)
        };
        is_influent.then(|| Self::At(to.into()))
    }

    /// Finds the influent among two points, if the other has an effluent's name.
    pub(crate) fn beside_effluent<'a>(&self, points: [&'a str; 2]) -> Option<&'a str> {
        let influent = self.among(points)?;
        let mut others = points.into_iter().filter(|point| *point != influent);
        others
            .any(|point| has_word(point, EFFLUENT_WORDS))
            .then_some(influent)
    }

    /// Whether a point has a removal even if its permit asks for none. It does if it has an
    /// effluent's name, or if the test has no third point, but a stream or a tank does not.
    pub(crate) fn is_effluent(&self, point: &str, all: &[&str]) -> bool {
        !self.may_be(point) && (has_word(point, EFFLUENT_WORDS) || all.len() == 2)
    }
}
