//! Importing: from a picked, dropped or pasted file to the preview, and from there into the lab.

mod accepting;
mod dialog_state;
mod lab_file;
mod merge_plan;
mod reading;

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::journal::Id;
use mdl_import::incoming::Incoming;
use mdl_import::merger::MergeAnswers;
use mdl_import::preview::{Preview, Request, Viewport};

use super::editor::Editor;
use super::keeper::Keeper;
use super::last_file::LastFile;

use super::messages::Messages;
use super::months::ReportMonth;
use super::navigation::Navigation;
use super::open_study::OpenStudy;
use super::records::Records;
use crate::browser::files::Upload;
use crate::browser::handle::Handle;
use crate::browser::worker::Worker;
pub(crate) use dialog_state::{DialogState, OfferedLabFile};

pub(crate) const DIALOG: &str = "import";

/// A pasted table has this in place of a file name.
const PASTED: &str = "The pasted table";

/// One file's import. Dropping it ends the worker.
struct ActiveImport {
    request: Request,
    merge_answers: MergeAnswers,
    /// The table was pasted into one of the open study's lists or boxes.
    is_pasted_into_study: bool,
    worker: Option<Worker>,
    /// This is the part of the file that the grid last asked for.
    viewport: Viewport,
    /// This counts the jobs sent and not yet answered. Only the last one's answer is shown.
    pending_jobs: usize,
    arriving: Vec<Incoming>,
    /// These are the latest preview, its tables, and the lab's checksum when their merge was planned.
    preview: Arc<Preview>,
    tables: Arc<Vec<Incoming>>,
    planned_against: Id,

    /// This lab file becomes the kept file, once it is merged.
    to_keep: Option<Handle>,
    /// Import was chosen while a changed answer was still being applied.
    accepted: bool,
}

#[derive(Default)]
struct ImportQueue {
    /// Counts imports, so that a cancelled one's late answers are dropped.
    number: u32,
    active: Option<ActiveImport>,
    /// When several files are picked, the rest wait here.
    waiting: Vec<Upload>,
}

#[derive(Clone, Copy)]
pub(crate) struct Importer {
    pub(crate) dialog: RwSignal<DialogState>,
    queue: StoredValue<ImportQueue, LocalStorage>,
    messages: Messages,
    navigation: Navigation,
    records: Records,
    open: OpenStudy,

    last_file: LastFile,
    keeper: Keeper,
    editor: Editor,
    months: StoredValue<ReportMonth>,
}

impl Importer {
    pub(super) fn new() -> Self {
        Self {
            dialog: RwSignal::default(),
            queue: StoredValue::new_local(ImportQueue::default()),
            messages: expect_context(),
            navigation: expect_context(),
            records: expect_context(),
            open: expect_context(),

            last_file: expect_context(),
            keeper: expect_context(),
            editor: expect_context(),
            months: StoredValue::new(expect_context()),
        }
    }

    fn current(self) -> u32 {
        self.queue.read_value().number
    }

    /// Changes the import with this number, or returns `None` if that import is over.
    fn with_active<T>(self, number: u32, change: impl FnOnce(&mut ActiveImport) -> T) -> Option<T> {
        let mut queue = self.queue.write_value();
        let is_current = queue.number == number;
        queue.active.as_mut().filter(|_| is_current).map(change)
    }
}
