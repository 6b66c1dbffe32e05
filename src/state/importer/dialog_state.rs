//! What the import's dialog shows.

use std::sync::Arc;

use mdl_engine::journal::file::LabFile;
use mdl_engine::lab::Removals;
use mdl_import::merger::MergePlan;
use mdl_import::preview::Preview;
use mdl_import::question::{Need, Question};
use mdl_import::request::ImportAs;

#[derive(Clone, Default)]
pub(crate) struct DialogState {
    /// This is the file's name, or `None` while there is no import.
    pub(crate) name: Option<String>,
    /// The progress is empty once the worker is done.
    pub(crate) progress: String,
    pub(crate) preview: Option<Arc<Preview>>,
    pub(crate) plan: Arc<MergePlan>,
    /// This says what the user's last step was, or why it was not taken.
    pub(crate) last_step: String,
    pub(crate) can_undo: bool,
    /// This says how many results of each kind the file gives.
    pub(crate) found: String,
    pub(crate) lab_file: Option<Arc<OfferedLabFile>>,
    /// The user wants the studies that a Replace removed to be deleted for every PC.
    pub(crate) deletes_replaced: bool,
}

impl DialogState {
    pub(crate) fn is_in_view(&self) -> bool {
        !self.progress.is_empty() || self.preview.is_some() || self.lab_file.is_some()
    }

    pub(crate) fn import_as(&self) -> Option<ImportAs> {
        Some(self.preview.as_ref()?.import_as)
    }

    /// The questions about the file come before those about where it goes.
    pub(crate) fn questions(&self) -> impl Iterator<Item = &Question> {
        let of_the_file = self.preview.iter().flat_map(|preview| &preview.questions);
        of_the_file.chain(&self.plan.questions)
    }

    /// How many questions must be answered before anything is imported.
    pub(crate) fn open_questions(&self) -> usize {
        let open = self.questions().filter(|it| it.need == Need::Answer);
        open.count()
    }

    pub(crate) fn can_import(&self) -> bool {
        self.open_questions() == 0 && !self.plan.changes.is_empty()
    }
}

pub(crate) struct OfferedLabFile {
    pub(crate) file: LabFile,
    /// These are the ids of the file's studies that are not archived.
    pub(crate) studies: Vec<String>,
    /// This counts the studies in this browser, archived ones included.
    pub(crate) studies_here: usize,
    pub(crate) is_same_lab: bool,
    /// These are the names of this browser's studies that the file lacks or has archived.
    pub(crate) only_here: Vec<String>,
    pub(crate) removals: Removals,
    /// The file is to become the kept lab file.
    pub(crate) is_to_keep: bool,
}

impl OfferedLabFile {
    /// Whether Replace has put another lab in this browser, and this file is the lab that it had before.
    pub(crate) fn is_way_back(&self) -> bool {
        !self.is_same_lab && self.removals.has_studies() && !self.only_here.is_empty()
    }
}
