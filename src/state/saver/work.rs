//! What the saver keeps between one write and the next.

use mdl_engine::journal::packs::Shelves;
use mdl_engine::lab::Draft;

use crate::browser::store::{Store, Write};
use crate::browser::tabs::Tabs;

/// How the name of a tab, and so of its note, begins.
pub(super) const TAB: &str = "tab.";
pub(super) const KEPT_FILE: &str = "kept-file";
pub(super) const LAST_STUDY: &str = "last-study";

#[derive(Default)]
#[expect(
    clippy::struct_excessive_bools,
    reason = "each is a separate request or fact"
)]
pub(super) struct Work {
    pub(super) tab: String,
    pub(super) tabs: Option<Tabs>,
    pub(super) store: Option<Store>,
    pub(super) shelves: Shelves,
    pub(super) stored_draft: Option<Draft>,
    /// Goes up with each note that this tab leaves, so that the later of two can be told.
    pub(super) serial: u32,
    /// All that is not yet in the store is in this tab's note.
    pub(super) is_noted: bool,
    /// To go with the next entries, all or nothing.
    pub(super) other_writes: Vec<Write>,
    /// One task at a time talks to the store, so that a read never overtakes a write.
    pub(super) is_running: bool,
    pub(super) must_look: bool,
    pub(super) must_look_at_old: bool,
    pub(super) has_written: bool,
    /// Another PC may have changed a closed tab's cell, which the kept file will show.
    pub(super) has_tried_kept_file: bool,
}

impl Work {
    pub(super) fn new(tab: String) -> Self {
        Self {
            tab,
            ..Self::default()
        }
    }

    /// A store that never answers is not.
    pub(super) fn is_waited_for(&self) -> bool {
        self.is_running && self.store.is_some()
    }
}
