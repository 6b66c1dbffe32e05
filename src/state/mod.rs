//! What the page knows. Each part is a small `Copy` handle that components take from context.

mod downloads;
mod editor;
pub(crate) mod importer;
mod listings;
mod messages;
mod navigation;
mod open_study;
mod records;
mod saver;

use leptos::prelude::*;

pub(crate) use downloads::Downloads;
pub(crate) use editor::Editor;
pub(crate) use importer::Importer;
pub(crate) use listings::Listings;
pub(crate) use messages::Messages;
pub(crate) use navigation::{Navigation, Route};
pub(crate) use open_study::OpenStudy;
pub(crate) use records::Records;
pub(crate) use saver::{Saver, Saving};

/// Each part takes those before it from context.
pub(crate) fn provide() {
    provide_context(Messages::new());
    provide_context(Navigation::new());
    provide_context(Records::new());
    provide_context(OpenStudy::new());
    provide_context(Listings::new());
    provide_context(Saver::start());
    provide_context(Editor::new());
    provide_context(Downloads::new());
    provide_context(Importer::new());
}
