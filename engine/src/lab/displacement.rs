//! Permits need Revision 2, so its limit gives way to another procedure's only when the user says so.

use std::fmt;

use super::Lab;
use crate::catalogue::same_method;
use crate::evaluation::{Limits, describe};
use crate::procedures::Procedure;
use crate::procedures::revision2::{self, monitor};
use crate::study::set_limit::SetLimit;
use crate::study::{Study, field};
use crate::{Day, ProcedureId};

/// A Revision 2 limit, and the limit that would take its place.
#[derive(Clone, Debug, PartialEq)]
pub struct Displacement {
    pub revision_2: Vec<Limits>,
    /// The title of the study that has the Revision 2 limit, if that is another of the same test.
    pub other_study: Option<String>,
    pub proposed: Vec<Limits>,
    pub procedure: ProcedureId,
}

impl Lab {
    /// Finds the Revision 2 limit, adopted or typed in, that adopting `proposed` would displace.
    pub(super) fn displacement(&self, study: &Study, proposed: &[Limits]) -> Option<Displacement> {
        if study.procedure == ProcedureId::Revision2 {
            return None;
        }
        let displacement = |limit: &SetLimit<'_>, other_study| Displacement {
            revision_2: monitor::with_loq(limit),
            other_study,
            proposed: proposed.into(),
            procedure: study.procedure,
        };
        if let Some(limit) = revision_2_limit(study) {
            // A check by spike or a minimum level leaves Revision 2's MDL and its dates as they are.
            let mdl = |limits: &[Limits]| limits.first().and_then(Limits::mdl);
            let only_restates =
                !limit.is_renewed_by(study.procedure) && mdl(&limit.values()) == mdl(proposed);
            return (!only_restates).then(|| displacement(&limit, None));
        }
        // An import gives its samples to any study of their test that has a limit.
        self.own_studies()
            .filter(|other| is_same_test(study, other) && !study.is_example())
            .find_map(|other| Some(displacement(&revision_2_limit(other)?, Some(other.title()))))
    }
}

fn revision_2_limit(study: &Study) -> Option<SetLimit<'_>> {
    let limit = study.determined_by(Day::FAR_AHEAD);
    limit.filter(|limit| limit.is_dated() && limit.is_of_revision_2())
}

/// A study that names no method could be of any.
fn is_same_test(study: &Study, other: &Study) -> bool {
    let [analytes, methods] =
        [&field::ANALYTE, &field::METHOD].map(|field| [study.get(field), other.get(field)]);
    !analytes.contains(&"")
        && (study.test().is_called(analytes[1]) || other.test().is_called(analytes[0]))
        && (methods.contains(&"") || same_method(methods[0], methods[1]))
}

impl Displacement {
    /// The words that the user agrees to.
    pub fn confirmation(&self) -> String {
        let [old, new] = [&self.revision_2, &self.proposed].map(|limits| describe(limits));
        format!("Yes, use {new} instead of Revision 2's {old}")
    }

    /// What the adopted record says of it.
    pub(super) fn remark(&self) -> String {
        format!(
            "The lab chose this over its MDL / LOQ of {} from {}.",
            describe(&self.revision_2),
            revision2::PROCEDURE.title
        )
    }
}

impl fmt::Display for Displacement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let old = format!(
            "an MDL / LOQ of {} from {}",
            describe(&self.revision_2),
            revision2::PROCEDURE.title
        );
        let new = format!(
            "{} from {}",
            describe(&self.proposed),
            Procedure::with_id(self.procedure).title
        );
        match &self.other_study {
            None => write!(
                f,
                "This test has {old}. Adopting would replace it with {new}."
            ),
            Some(title) => write!(
                f,
                "Your other study “{title}” has {old}. If you adopt this one, that test's samples \
                 could be reported against {new}."
            ),
        }?;
        f.write_str(" Permits need an MDL from Revision 2.")
    }
}
