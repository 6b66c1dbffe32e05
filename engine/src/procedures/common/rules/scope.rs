//! Revision 2, I(2): tests that have no MDL. The catalogue says which they are.

use crate::catalogue::Revision2Scope;
use crate::evaluation::{Finding, Status};
use crate::study::Study;

pub struct ExemptAnalyte<'a> {
    pub(crate) analyte: &'a str,
}

impl<'a> ExemptAnalyte<'a> {
    pub fn find(study: &'a Study) -> Option<Self> {
        let usual = study.test().usual()?;
        (usual.revision_2 == Revision2Scope::Exempt).then_some(Self {
            analyte: study.name(),
        })
    }
}

/// This is advice, because only Revision 2 rules such a test out.
impl Finding for ExemptAnalyte<'_> {
    fn status(&self) -> Status {
        Status::Advice
    }
}
