//! Keeping the lab: in the browser's storage, by the [`Saver`], and in the kept file, by the [`Keeper`].
//!
//! Both reach the outside only through [`Storage`], [`KeptFile`] and [`Page`], so they are tested
//! natively, with faults.

// Everything runs on one thread, and each error's type says what can go wrong.
#![allow(async_fn_in_trait, clippy::missing_errors_doc)]

mod keeper;
mod kept_file;
mod page;
mod race;
mod saver;
mod storage;

pub use keeper::Keeper;
pub use kept_file::{
    Confirmation, FileChoice, FileTrouble, FileVersion, KeptFile, KeptFileStatus, PreparedWrite,
    Unreachable,
};
pub use page::{Event, Loaded, Page, Saving, Scheduler, UnreadableWork};
pub use saver::Saver;
pub use storage::{
    Failure, FirstRelease, FirstReleaseStudy, Storage, Survey, TAB_PREFIX, TabNote, Write,
};
