//! Figure 15 of the Uniform Federal Policy: MDL < LOQ ≤ project limit < action level.

use rust_decimal::Decimal;

use crate::evaluation::{Finding, Status};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Limit {
    Mdl,
    Loq,
    Project,
    Action,
}

/// In the order that they should rise.
pub(super) struct Scale(pub(super) [(Limit, Option<Decimal>); 4]);

/// From one limit to the next.
pub(super) struct Step {
    pub(super) lower: (Limit, Decimal),
    pub(super) upper: (Limit, Decimal),
}

impl Scale {
    pub(super) fn is_whole(&self) -> bool {
        self.0.iter().all(|(_, value)| value.is_some())
    }

    pub(super) fn steps(&self) -> impl Iterator<Item = Step> {
        let given = |(limit, value): (Limit, Option<Decimal>)| Some((limit, value?));
        self.0.windows(2).filter_map(move |pair| {
            Some(Step {
                lower: given(pair[0])?,
                upper: given(pair[1])?,
            })
        })
    }
}

impl Finding for Step {
    fn status(&self) -> Status {
        let ((_, lower), (limit, upper)) = (self.lower, self.upper);
        Status::required(upper > lower || (upper == lower && limit == Limit::Project))
    }
}
