//! The record: entries that are only ever added, and the lab file that holds them.
//!
//! `docs/formats.md` describes what is stored. What the entries add up to is in `lab/`.

mod action;
mod adoption_snapshot;
mod changes;
mod entry;
pub mod file;
pub mod format1;
mod id;
mod line;
mod log;
mod origins;
pub mod packs;
mod saved_as;
mod stored_entry;

pub(crate) use adoption_snapshot::AdoptionSnapshot;
pub(crate) use changes::{Changes, KEPT, Location};
pub use entry::{Choices, Stamp};
pub(crate) use entry::{ConfirmedLayout, Entry, EntryKind};
pub use id::Id;
pub(crate) use line::{Flaw, HashedEntry};
pub use line::{FlawCause, JournalLine};
pub(crate) use log::EntryLog;
pub use origins::Origins;
