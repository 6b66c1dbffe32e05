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

/// The four limits, in the order that they should rise.
pub(super) struct Findings(pub(super) [(LimitKind, Option<Decimal>); 4]);

/// Two limits that are next to each other in that order.
pub(super) struct AdjacentLimits {
    pub(super) lower: (LimitKind, Decimal),
    pub(super) upper: (LimitKind, Decimal),
}

impl Findings {
    pub(super) fn is_complete(&self) -> bool {
        self.0.iter().all(|(_, value)| value.is_some())
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = AdjacentLimits> {
        let given = |(limit, value): (LimitKind, Option<Decimal>)| Some((limit, value?));
        self.0.windows(2).filter_map(move |pair| {
            Some(AdjacentLimits {
                lower: given(pair[0])?,
                upper: given(pair[1])?,
            })
        })
    }
}

impl Finding for AdjacentLimits {
    fn status(&self) -> Status {
        let ((_, lower), (limit, upper)) = (self.lower, self.upper);
        Status::required(upper > lower || (upper == lower && limit == LimitKind::Project))
    }
}
