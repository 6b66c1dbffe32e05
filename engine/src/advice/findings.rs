//! What the advice finds.

use rust_decimal::Decimal;

use crate::Day;
use crate::procedures::spiking::{NoRecipe, Recipe};
use crate::study::Kind;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Advice {
    pub diagnosis: Option<Diagnosis>,
    pub next_spike: Option<NextSpike>,
    /// This is for the next spike if that is to be run, and otherwise for the study's own level.
    pub recipe: Option<SpikeRecipe>,
}

/// Which results set the MDL, and what stands out among them.
#[derive(Clone, Debug, PartialEq)]
pub struct Diagnosis {
    /// The MDL fails a check by being too high, or is too high to be kept.
    pub is_high: bool,
    pub(super) units: String,
    pub(super) focus: Focus,
    /// This is the MDL that the examined results give by themselves.
    pub(super) mdl: f64,
    /// Under Revision 2, the other kind of result gives this MDL.
    pub(super) other_mdl: Option<f64>,
    /// The strongest cause is first. Any others cannot be told apart from it.
    pub causes: Vec<Cause>,
    pub(super) missing: Vec<MissingDetail>,
}

impl Diagnosis {
    /// Whether it says more about drifting blanks than that they have changed.
    pub(crate) fn explains_drift(&self) -> bool {
        let is_named = |cause: &Cause| {
            matches!(
                cause.pattern,
                Pattern::Group(Group::Analyst(_) | Group::Instrument(_), _)
            )
        };
        self.focus.kind() == Kind::Blank && self.causes.iter().any(is_named)
    }
}

/// The results that were examined, and why.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Focus {
    Replicates,
    SpikesSetMdl,
    BlanksSetMdl,
    /// There are too few spikes for an MDL so far.
    BlanksSoFar,
    /// The spikes set the MDL, but too many blanks are above the existing one for it to be kept.
    BlanksAboveMdl,
}

impl Focus {
    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Replicates | Self::SpikesSetMdl => Kind::Spike,
            Self::BlanksSetMdl | Self::BlanksSoFar | Self::BlanksAboveMdl => Kind::Blank,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum MissingDetail {
    Analysts,
    Dates,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Cause {
    pub(super) pattern: Pattern,
    /// The other results of the same kind give this MDL by themselves.
    pub(super) mdl_of_others: Option<f64>,
    /// These are the numerical results that the cause is about.
    pub(super) results: Vec<DatedValue>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct DatedValue {
    pub(super) day: Option<Day>,
    pub(super) value: f64,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Pattern {
    Group(Group, Contrast),
    SingleResult {
        /// Its row number in its grid.
        position: usize,
        text: String,
        day: Option<Day>,
    },
    Digits {
        step: f64,
        sd: f64,
    },
}

/// Some of the results, which are compared with the rest.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Group {
    Analyst(Named),
    Instrument(Named),
    Since(Day),
    Before(Day),
    /// The period includes both days.
    Between(Day, Day),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Named {
    pub(super) name: String,
    /// This is given where the rest of the results all have one name.
    pub(super) other: Option<String>,
}

/// How a group differs from the rest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Contrast {
    pub(super) inside: Side,
    pub(super) outside: Side,
    pub(super) difference: Difference,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Side {
    pub(super) n: usize,
    pub(super) mean: f64,
    pub(super) variance: f64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Difference {
    Level,
    Spread,
    /// The group has `inside` of `all` the blanks that are above `limit`.
    HighBlanks {
        inside: usize,
        all: usize,
        limit: f64,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct NextSpike {
    pub level: Decimal,
    pub(super) units: String,
    /// This is the level that the study has now.
    pub(super) present: Option<Decimal>,
    pub(super) is_revision_2: bool,
    /// In a matrix the level includes what the sample already holds, so no recipe gives it.
    pub(super) is_in_water: bool,
    pub(super) reason: SpikeReason,
    /// The MDL is too high for a cause that was found, and the level is worked out from that MDL.
    pub(super) awaits_a_cure: bool,
    pub(super) chance: Option<PassChance>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum SpikeReason {
    /// Nothing is wrong with the present level.
    NextStudy,
    SpikeCheckFailed,
    NotDetected,
    LevelBelowMdl {
        mdl: f64,
    },
}

/// The chance that seven new replicates pass both of Appendix C's spike checks.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct PassChance {
    pub(super) at_suggested: f64,
    pub(super) at_present: Option<f64>,
    /// Each point is a level and its chance.
    pub(super) curve: Vec<[f64; 2]>,
}

impl NextSpike {
    /// Whether the present level will not do.
    pub fn is_needed(&self) -> bool {
        self.reason != SpikeReason::NextStudy
    }

    /// A new level ends a Revision 2 MDL, so it is offered only where the present one will not do.
    pub fn can_start(&self) -> bool {
        self.is_in_water && (self.is_needed() || !self.is_revision_2)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct SpikeRecipe {
    pub level: Decimal,
    pub(super) units: String,
    /// The steps are in the units that the stock was typed with.
    pub(super) stock_units: String,
    pub(super) lot: String,
    pub recipe: Result<Recipe, NoRecipe>,
}
