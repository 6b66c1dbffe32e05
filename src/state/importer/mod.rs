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
use mdl_import::preview::{Request, View};

use super::editor::Editor;
use super::keeper::Keeper;
use super::last_file::LastFile;

use super::messages::Messages;
use super::navigation::Navigation;
use super::open_study::OpenStudy;
use super::records::Records;
use crate::browser::files::Upload;
use crate::browser::handle::Handle;
use crate::browser::worker::Worker;
pub(crate) use dialog_state::{Offered, Shown};

pub(crate) const DIALOG: &str = "import";
/// The key of the answer that says where the studies go.
pub(crate) const DESTINATION: &str = "destination";

/// The usual destination.
const MATCHING: &str = "matching";

/// What stands for a file's name.
const PASTED: &str = "The pasted table";

/// One file's import. Dropping it ends the worker.
struct Reading {
    request: Request,
    worker: Option<Worker>,
    /// What the grid has last asked for.
    view: View,
    /// Jobs sent and not yet answered. Only the last one's answer is shown.
    unanswered: usize,
    arriving: Vec<Incoming>,
    /// Those of the preview, and the lab's checksum when it was worked out where they would go.
    studies: Arc<Vec<Incoming>>,
    landed_on: Id,

    /// A lab file that is to be kept, once it is merged.
    to_keep: Option<Handle>,
    /// Import was chosen while a changed answer was still being applied.
    accepted: bool,
}

#[derive(Default)]
struct Work {
    /// Counts imports, so that a cancelled one's late answers are dropped.
    number: u32,
    reading: Option<Reading>,
    /// The rest of several files.
    waiting: Vec<Upload>,
}

#[derive(Clone, Copy)]
pub(crate) struct Importer {
    pub(crate) shown: RwSignal<Shown>,
    work: StoredValue<Work, LocalStorage>,
    messages: Messages,
    navigation: Navigation,
    records: Records,
    open: OpenStudy,

    last_file: LastFile,
    keeper: Keeper,
    editor: Editor,
}

impl Importer {
    pub(super) fn new() -> Self {
        Self {
            shown: RwSignal::default(),
            work: StoredValue::new_local(Work::default()),
            messages: expect_context(),
            navigation: expect_context(),
            records: expect_context(),
            open: expect_context(),

            last_file: expect_context(),
            keeper: expect_context(),
            editor: expect_context(),
        }
    }

    fn current(self) -> u32 {
        self.work.read_value().number
    }

    /// `None` if that import is over.
    fn with_reading<T>(self, number: u32, change: impl FnOnce(&mut Reading) -> T) -> Option<T> {
        let mut work = self.work.write_value();
        let is_current = work.number == number;
        work.reading.as_mut().filter(|_| is_current).map(change)
    }
}
