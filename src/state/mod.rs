//! What the page knows. Each part is a small `Copy` handle that components take from context.

mod downloads;
mod editor;
mod history;
pub(crate) mod importer;
mod keeper;
mod last_file;
mod listings;
mod messages;
mod months;
mod navigation;
mod open_study;
mod records;
mod save_status;
mod saver;
mod selection;
mod set_up_form;
mod today_form;

use leptos::prelude::*;

pub(crate) use downloads::Downloads;
pub(crate) use editor::Editor;
pub(crate) use history::{HistoryList, HistoryPage};
pub(crate) use importer::Importer;
pub(crate) use keeper::Keeper;
pub(crate) use last_file::How;
pub(crate) use listings::Listings;
pub(crate) use mdl_storage::Loaded;
pub(crate) use messages::{Messages, UndoAction, summarize_remarks};
pub(crate) use months::ReportMonth;
pub(crate) use navigation::{Navigation, Route};
pub(crate) use open_study::{OpenStudy, memo_by_pointer};
pub(crate) use records::Records;
pub(crate) use save_status::SaveStatus;
pub(crate) use saver::Saver;
pub(crate) use selection::StudySelection;
pub(crate) use set_up_form::SetUpForm;
pub(crate) use today_form::TodayForm;

/// Each part takes those before it from context.
pub(crate) fn provide() {
    provide_context(Messages::new());
    provide_context(Navigation::new());
    provide_context(Records::new());
    provide_context(OpenStudy::new());
    provide_context(Listings::new());
    provide_context(SetUpForm::new());
    provide_context(StudySelection::new());
    provide_context(TodayForm::new());
    provide_context(ReportMonth::new());
    provide_context(HistoryList::new());
    provide_context(last_file::LastFile::new());
    provide_context(Saver::start());
    provide_context(Keeper::start());
    provide_context(Editor::new());
    provide_context(Downloads::new());
    provide_context(Importer::new());
}
