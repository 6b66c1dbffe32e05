//! What the saver keeps between one write and the next.

use mdl_engine::journal::packs::PackIndex;
use mdl_engine::lab::Draft;

use crate::kept_file::FileChoice;
use crate::page::{Saving, UnreadableWork};
use crate::storage::Write;

#[expect(
    clippy::struct_excessive_bools,
    reason = "each is a separate request or fact"
)]
pub(super) struct SaverState<File> {
    pub(super) saving: Saving,
    pub(super) packs: PackIndex,
    /// These go with the next entries, all or nothing.
    pub(super) other_writes: Vec<Write<File>>,
    /// The draft that the database has in this tab's note.
    pub(super) stored_draft: Option<Draft>,
    /// This goes up with each note that the tab leaves, so that the later of two can be told.
    pub(super) note_serial: u32,
    /// All that is not yet in the database is in this tab's quick note.
    pub(super) is_noted: bool,
    pub(super) is_connected: bool,
    /// One task at a time talks to the database, so that a read never overtakes a write.
    pub(super) is_running: bool,
    pub(super) must_read: bool,
    pub(super) must_read_first_release: bool,
    pub(super) has_written: bool,
    /// The choice is as of the last survey.
    pub(super) file_choice: FileChoice<File>,
    /// A closed tab's draft waits for this, since another PC may have changed its cell.
    pub(super) has_tried_kept_file: bool,
    pub(super) unreadable_notes: Vec<UnreadableWork>,
    pub(super) unreadable_studies: Vec<UnreadableWork>,
}

impl<File> SaverState<File> {
    pub(super) fn new() -> Self {
        Self {
            saving: Saving::Busy,
            packs: PackIndex::default(),
            other_writes: vec![],
            stored_draft: None,
            note_serial: 0,
            is_noted: false,
            is_connected: false,
            is_running: false,
            must_read: false,
            must_read_first_release: false,
            has_written: false,
            file_choice: FileChoice::default(),
            has_tried_kept_file: false,
            unreadable_notes: vec![],
            unreadable_studies: vec![],
        }
    }
}
