//! What an import would do, as the preview shows it and the lab takes it in.

use std::collections::BTreeMap;

use super::answers::Destination;
use crate::question::{Question, QuestionId};
use mdl_engine::journal::{Choices, Origins};
use mdl_engine::study::Study;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct MergePlan {
    /// There is one for each of the file's tables, in their order.
    pub tables: Vec<TablePlan>,
    /// Any table may be sent to one of these.
    pub tests: Vec<OfferedTest>,
    pub questions: Vec<Question>,
    pub changes: Vec<StudyChange>,
    /// These are the layouts for the lab to keep.
    pub layouts: BTreeMap<String, Choices>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct TablePlan {
    /// The answer to this says where the table goes.
    pub id: QuestionId,
    /// The label names the table as the file does: `NH3-N goes to`.
    pub label: String,
    /// These are the table's method, matrix and units.
    pub details: String,
    pub destination: Destination,
    pub description: String,
    /// The warning is empty unless there is something to check.
    pub warning: String,
    /// Where the test has some of the rows already, the user can add them all the same.
    pub known_rows: Option<Question>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct OfferedTest {
    pub id: String,
    pub wording: String,
    /// A test that the file makes is offered from this table on. The lab's are offered from 0.
    pub first_table: usize,
}

/// One study that the import makes, changes, or finds complete.
#[derive(Clone, Debug, PartialEq)]
pub struct StudyChange {
    /// This is the study after the import. It has an id only if it is in the lab already.
    pub study: Study,
    /// The origins say where in the file each added row came from.
    pub origins: Origins,
    pub is_changed: bool,
    /// This is false for a test that only gives up a name to another.
    pub takes_a_table: bool,
}
