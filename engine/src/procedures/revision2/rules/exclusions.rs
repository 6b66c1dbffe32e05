//! 2(b) and 4(b): only a documented gross failure is excluded.

use super::spikes::failure;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Excluded;
use crate::study::Kind;

pub(crate) struct Exclusions<'a> {
    /// The excluded results that would otherwise have counted.
    pub(crate) all: Vec<Excluded<'a>>,
    pub(crate) verifying: bool,
}

impl<'a> Exclusions<'a> {
    pub(crate) fn without_ground(&self) -> impl Iterator<Item = &Excluded<'a>> {
        self.all
            .iter()
            .filter(|excluded| !excluded.is_gross_failure())
    }
}

impl Finding for Exclusions<'_> {
    /// Section 2 says "should not", and section 4 "only". But to drop a failed spike evades 2(c).
    fn status(&self) -> Status {
        let is_failed_spike = |excluded: &Excluded<'_>| {
            excluded.row.kind == Kind::Spike && excluded.result.as_ref().and_then(failure).is_some()
        };
        if self.verifying || self.without_ground().any(is_failed_spike) {
            Status::needed(self.without_ground().next().is_none())
        } else {
            Status::recommended(self.without_ground().next().is_none())
        }
    }
}
