//! A lab's limits beside a project's.

mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::common::assess::limits_in_hand;
use super::common::form::{LOQ_IN_HAND, MDL_IN_HAND};
use super::form::{Form, UNSPIKED_HEADER};
use super::procedure::Procedure;
use super::reader::StudyReader;
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::study::Field;
use crate::study::field::Input;
use rules::{Findings, GivenLimit, LimitKind};

static PROJECT_LIMIT: Field = Field::new(
    "project-limit",
    "Project quantitation limit",
    Input::Concentration,
);
static ACTION_LEVEL: Field = Field::new("action-level", "Action level", Input::Concentration);

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::ProjectLimits,
    title: "Project limits",
    notice: "For checking that the lab can measure low enough for a project. This is federal \
             planning guidance, not a regulation.",
    source: "Uniform Federal Policy for Quality Assurance Project Plans (2005)",
    headings: Some(Headings {
        met: "In order",
        broken: "Out of order",
    }),
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&MDL_IN_HAND, &LOQ_IN_HAND, &PROJECT_LIMIT, &ACTION_LEVEL],
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

fn assess(reader: &mut StudyReader<'_>) -> Findings {
    let lab = limits_in_hand(reader, &MDL_IN_HAND, &LOQ_IN_HAND);
    let limits = [
        (LimitKind::Mdl, lab.detection),
        (LimitKind::Loq, lab.quantitation),
        (LimitKind::Project, reader.positive_decimal(&PROJECT_LIMIT)),
        (LimitKind::Action, reader.positive_decimal(&ACTION_LEVEL)),
    ];
    Findings {
        limits: limits.map(|(kind, value)| value.map(|value| GivenLimit { kind, value })),
    }
}
