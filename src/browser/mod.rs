//! The browser's services: clock, events, files, storage and the worker.

pub(crate) mod clock;
pub(crate) mod dom;
pub(crate) mod events;
pub(crate) mod files;
pub(crate) mod host;
mod js;
pub(crate) mod notes;
pub(crate) mod store;
pub(crate) mod worker;
