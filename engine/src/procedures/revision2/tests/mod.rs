mod initial;
mod ongoing;

use super::assess;
use super::findings::Findings;
use crate::test_support::*;

fn findings(study: &Study) -> Findings<'_> {
    study.found(assess::study).ok().expect("in scope")
}
