//! A file on a shared drive.

use std::cell::{Cell, RefCell};
use std::ops::Deref;
use std::rc::Rc;

use mdl_storage::{FileVersion, KeptFile, Unreachable};

#[derive(Clone, Default)]
pub(crate) struct SharedFile(Rc<FileState>);

#[derive(Default)]
pub(crate) struct FileState {
    text: RefCell<String>,
    modified: Cell<u32>,
    pub(crate) reads: Cell<u32>,
    pub(crate) needs_permission: Cell<bool>,
    pub(crate) is_disconnected: Cell<bool>,
    pub(crate) is_read_only: Cell<bool>,
}

impl Deref for SharedFile {
    type Target = FileState;

    fn deref(&self) -> &FileState {
        &self.0
    }
}

impl SharedFile {
    pub(crate) fn text(&self) -> String {
        self.text.borrow().clone()
    }

    pub(crate) fn set_text(&self, text: &str) {
        self.text.replace(text.into());
        self.modified.update(|time| time + 1);
    }
}

impl KeptFile for SharedFile {
    fn name(&self) -> String {
        "lab.json".into()
    }

    async fn is_allowed(&self) -> bool {
        !self.needs_permission.get()
    }

    async fn version(&self) -> Result<FileVersion, Unreachable> {
        if self.is_disconnected.get() {
            return Err(Unreachable("disconnected".into()));
        }
        Ok(FileVersion {
            size: self.text().len(),
            modified: self.modified.get().into(),
        })
    }

    async fn read(&self) -> Result<Vec<u8>, Unreachable> {
        self.reads.update(|reads| reads + 1);
        Ok(self.text().into_bytes())
    }

    async fn write(&self, text: &str) -> Result<(), Unreachable> {
        if self.is_read_only.get() {
            return Err(Unreachable("read-only".into()));
        }
        self.set_text(text);
        Ok(())
    }
}
