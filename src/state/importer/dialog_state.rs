//! What the import's dialog shows.

use std::sync::Arc;

use mdl_engine::journal::file::LabFile;
use mdl_import::merger::{Joining, MergePlan};
use mdl_import::preview::{GridView, Need, Preview};

#[derive(Clone, Default)]
pub(crate) struct DialogState {
    /// The file's name. `None` while there is no import.
    pub(crate) name: Option<String>,
    /// Empty when the worker is done.
    pub(crate) progress: String,
    /// The file holds sample results to report.
    pub(crate) samples: bool,
    /// It is one of our own exports.
    pub(crate) is_exported: bool,
    pub(crate) destination: Joining,
    pub(crate) preview: Option<Arc<Preview>>,
    /// Where each of the preview's studies would go.
    pub(crate) merge_plans: Arc<Vec<MergePlan>>,
    /// What the grid shows of the file.
    pub(crate) grid_view: Option<Arc<GridView>>,
    pub(crate) lab_file: Option<Arc<OfferedLabFile>>,
}

impl DialogState {
    pub(crate) fn is_in_view(&self) -> bool {
        !self.progress.is_empty() || self.preview.is_some() || self.lab_file.is_some()
    }

    /// How many questions must be answered before anything is imported.
    pub(crate) fn open_questions(&self) -> usize {
        let questions = self.preview.iter().flat_map(|preview| &preview.questions);
        questions
            .filter(|question| question.need == Need::Answer)
            .count()
    }
}

pub(crate) struct OfferedLabFile {
    pub(crate) file: LabFile,
    /// The id of each that it has in view.
    pub(crate) studies: Vec<String>,
    /// How many this browser holds, with its archive.
    pub(crate) studies_here: usize,
    pub(crate) is_same_lab: bool,
    /// It is to be the kept file.
    pub(crate) is_to_keep: bool,
}
