//! Numbers that cannot be right, or that are unlikely to be.

use rust_decimal::Decimal;

use super::qualify::SampleResult;

const HIGHEST_PH: u8 = 14;
/// No storm does this. A slip of two decimal places gives about a hundred times the usual flow, and
/// the line is drawn at half of that so that a slip on a day of low flow is caught too.
const TIMES_THE_USUAL_FLOW: u8 = 50;

pub(crate) fn is_on_ph_scale(sample: &SampleResult) -> bool {
    let scale = Decimal::ZERO..=HIGHEST_PH.into();
    sample.size().is_some_and(|ph| scale.contains(&ph))
}

/// The middle one of a point's flows, which one slip cannot move.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct UsualFlow(pub(crate) Decimal);

impl UsualFlow {
    /// Days with no discharge say nothing of the usual flow.
    pub(crate) fn of(flows: impl Iterator<Item = Decimal>) -> Option<Self> {
        let mut flows: Vec<_> = flows.filter(|flow| *flow > Decimal::ZERO).collect();
        flows.sort();
        Some(Self(flows[flows.len().checked_sub(1)? / 2]))
    }

    pub(crate) fn queries(self, flow: Decimal) -> bool {
        flow / Decimal::from(TIMES_THE_USUAL_FLOW) >= self.0
    }
}
