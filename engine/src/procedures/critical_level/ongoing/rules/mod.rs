//! Section 5's rules, each under its number, and all that they find.

pub(super) mod blanks;
pub(super) mod checks;

use crate::procedures::common::rules::Count;
use blanks::BlankReview;
use checks::QlChecks;

pub(super) struct Findings {
    pub(super) blanks: Count,
    /// Whether there are an Lc and a QL to verify.
    pub(super) has_limits: bool,
    pub(super) verification: Option<OngoingVerification>,
}

pub(super) struct OngoingVerification {
    pub(super) review: BlankReview,
    pub(super) check_count: Count,
    pub(super) checks: Option<QlChecks>,
}
