//! The record: entries that are only ever added, and the lab file that holds them.
//!
//! `docs/formats.md` describes what is stored. What the entries add up to is in `lab/`.

mod action;
mod changes;
mod entry;
pub mod file;
pub mod format1;
mod frozen;
mod id;
mod line;
mod log;
mod origins;
pub mod packs;
mod saved_as;
mod stored_entry;

pub(crate) use changes::{Changes, KEPT, Location};
pub use entry::{Choices, Stamp};
pub(crate) use entry::{ConfirmedLayout, Entry, EntryKind};
pub(crate) use frozen::Frozen;
pub use id::Id;
pub use line::{Cause, Line};
pub(crate) use line::{Flaw, Sealed};
pub(crate) use log::Log;
pub use origins::Origins;
