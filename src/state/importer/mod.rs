//! Importing: from a picked, dropped or pasted file to the preview, and from there into the lab.

mod accepting;
mod dialog_state;
mod grid_window;
mod lab_file;
mod merge_plan;
mod reading;
mod stepping;

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::journal::Id;
use mdl_import::incoming::Incoming;
use mdl_import::preview::{GridView, Preview, Viewport};
use mdl_import::request::{Request, Step};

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
    /// The first so many steps are the page's own, and are never undone.
    preset_steps: usize,
    /// There is one for each step that can be undone, oldest first.
    history: Vec<TakenStep>,
    /// The table was pasted into one of the open study's lists or boxes.
    is_pasted_into_study: bool,
    worker: Option<Worker>,
    /// This is the part of the file that the grid wants.
    viewport: Viewport,
    /// The worker is drawing up this part. It is asked for one at a time, so that it never lags
    /// behind a scroll.
    awaited_viewport: Option<Viewport>,
    on_landing: Option<Box<dyn FnOnce(usize)>>,
    /// This counts the jobs sent and not yet answered. Only the last one's answer is shown.
    pending_jobs: usize,
    arriving: Vec<Incoming>,
    /// These are the latest preview, its tables, and the lab's checksum when their merge was planned.
    preview: Option<Arc<Preview>>,
    tables: Arc<Vec<Incoming>>,
    planned_against: Id,

    /// This lab file becomes the kept file, once it is merged.
    to_keep: Option<Handle>,
    /// Import was chosen while a changed answer was still being applied.
    accepted: bool,
}

struct TakenStep {
    steps_before: Vec<Step>,
    /// This follows "You", as in "marked B2:B8 as spikes".
    deed: String,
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
    /// This changes with each scroll, so it is apart from the rest of the dialog.
    pub(crate) grid_view: RwSignal<Option<GridView>>,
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
            grid_view: RwSignal::default(),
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
