mod initial;
mod ongoing;

use super::findings::Findings;
use super::{PROCEDURE, assess};
use crate::test_support::*;

fn findings(study: &Study) -> Findings<'_> {
    study
        .found(|reader| assess::study(reader, &PROCEDURE))
        .ok()
        .expect("in scope")
}
