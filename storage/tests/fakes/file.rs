//! A file on a shared drive.

use std::cell::{Cell, RefCell};
use std::future::pending;
use std::ops::Deref;
use std::rc::Rc;

use mdl_storage::{FileVersion, KeptFile, PreparedWrite, Unreachable};

use super::Clock;

#[derive(Clone)]
pub(crate) struct SharedFile {
    clock: Rc<Clock>,
    state: Rc<FileState>,
}

#[derive(Default)]
pub(crate) struct FileState {
    text: RefCell<String>,
    modified: Cell<u32>,
    pub(crate) reads: Cell<u32>,
    pub(crate) commits: Cell<u32>,
    pub(crate) needs_permission: Cell<bool>,
    pub(crate) is_disconnected: Cell<bool>,
    pub(crate) is_read_only: Cell<bool>,
    pub(crate) is_locked: Cell<bool>,
    /// Whatever is asked of the drive meanwhile is never answered.
    pub(crate) is_silent: Cell<bool>,
    /// The drive gives another time whenever it is asked.
    pub(crate) has_restless_time: Cell<bool>,
    /// A step that begins now takes this many milliseconds.
    pub(crate) read_time: Cell<u32>,
    pub(crate) prepare_time: Cell<u32>,
    pub(crate) commit_time: Cell<u32>,
}

impl Deref for SharedFile {
    type Target = FileState;

    fn deref(&self) -> &FileState {
        &self.state
    }
}

impl SharedFile {
    pub(crate) fn new(clock: &Rc<Clock>) -> Self {
        Self {
            clock: clock.clone(),
            state: Rc::default(),
        }
    }

    pub(crate) fn text(&self) -> String {
        self.text.borrow().clone()
    }

    pub(crate) fn set_text(&self, text: &str) {
        self.text.replace(text.into());
        self.modified.update(|time| time + 1);
    }

    async fn answer_after(&self, milliseconds: u32) {
        if self.is_silent.get() {
            pending::<()>().await;
        }
        self.clock.sleep(milliseconds).await;
    }
}

fn fail_if(fault: &Cell<bool>, why: Unreachable) -> Result<(), Unreachable> {
    if fault.get() { Err(why) } else { Ok(()) }
}

impl KeptFile for SharedFile {
    type Prepared = NextText;

    fn name(&self) -> String {
        "lab.json".into()
    }

    async fn is_allowed(&self) -> bool {
        !self.needs_permission.get()
    }

    async fn version(&self) -> Result<FileVersion, Unreachable> {
        self.answer_after(0).await;
        fail_if(&self.is_disconnected, Unreachable::Missing)?;
        self.modified
            .update(|time| time + u32::from(self.has_restless_time.get()));
        Ok(FileVersion {
            size: self.text().len(),
            modified: self.modified.get().into(),
        })
    }

    async fn read(&self) -> Result<Vec<u8>, Unreachable> {
        self.reads.update(|reads| reads + 1);
        let bytes = self.text().into_bytes();
        self.answer_after(self.read_time.get()).await;
        Ok(bytes)
    }

    async fn prepare_write(&self, text: &str) -> Result<Self::Prepared, Unreachable> {
        self.answer_after(self.prepare_time.get()).await;
        fail_if(&self.is_read_only, Unreachable::ReadOnlyOrLocked)?;
        Ok(NextText {
            file: self.clone(),
            text: text.into(),
        })
    }
}

pub(crate) struct NextText {
    file: SharedFile,
    text: String,
}

impl PreparedWrite for NextText {
    /// As in a browser, a commit lands even if nobody waits for it any more.
    async fn commit(self) -> Result<(), Unreachable> {
        let (file, time) = (self.file.clone(), self.file.commit_time.get());
        fail_if(&file.is_locked, Unreachable::Locked)?;
        let (landed, has_landed) = futures::channel::oneshot::channel();
        file.clock.spawn(async move {
            self.file.answer_after(time).await;
            self.file.set_text(&self.text);
            self.file.commits.update(|commits| commits + 1);
            _ = landed.send(());
        });
        has_landed.await.unwrap();
        Ok(())
    }
}
