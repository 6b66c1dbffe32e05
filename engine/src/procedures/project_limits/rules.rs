//! Figure 15 of the Uniform Federal Policy: MDL < LOQ ≤ project limit < action level.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum LimitKind {
    Mdl,
    Loq,
    Project,
    Action,
}

#[derive(Clone, Copy)]
pub(super) struct GivenLimit {
    pub(super) kind: LimitKind,
    pub(super) value: Decimal,
}

pub(super) struct Findings {
    /// The four limits, in the order that they should rise. Each is `None` until it is given.
    pub(super) limits: [Option<GivenLimit>; 4],
}

/// Two limits that are next to each other in that order.
pub(super) struct AdjacentLimits {
    pub(super) lower: GivenLimit,
    pub(super) upper: GivenLimit,
}

impl Findings {
    pub(super) fn is_complete(&self) -> bool {
        self.limits.iter().all(Option::is_some)
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = AdjacentLimits> {
        self.limits.windows(2).filter_map(|pair| {
            Some(AdjacentLimits {
                lower: pair[0]?,
                upper: pair[1]?,
            })
        })
    }
}

impl Finding for AdjacentLimits {
    fn status(&self) -> Status {
        let (lower, upper) = (self.lower.value, self.upper.value);
        Status::required(upper > lower || (upper == lower && self.upper.kind == LimitKind::Project))
    }
}
