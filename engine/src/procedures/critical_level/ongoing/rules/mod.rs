//! Section 5's rules, each under its number, and all that they find.

pub(super) mod blanks;
pub(super) mod checks;

use crate::procedures::common::rules::Count;
use blanks::Review;
use checks::Checks;

pub(super) struct Findings {
    pub(super) blanks: Count,
    /// Whether there are an Lc and a QL to verify.
    pub(super) has_limits: bool,
    pub(super) verification: Option<Verification>,
}

pub(super) struct Verification {
    pub(super) review: Review,
    pub(super) check_count: Count,
    pub(super) checks: Option<Checks>,
}
