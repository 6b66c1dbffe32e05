//! The browser's services: clock, events, files, storage and the worker.

pub(crate) mod clock;
mod database;
pub(crate) mod dom;
pub(crate) mod events;
pub(crate) mod files;
pub(crate) mod handle;
pub(crate) mod host;
pub(crate) mod js;
pub(crate) mod notes;
mod old_store;
pub(crate) mod store;
pub(crate) mod tabs;
pub(crate) mod worker;
