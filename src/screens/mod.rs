//! Each screen has a folder of its own.

mod help;
mod history;
mod month;
mod record;
mod results;
mod set_up;
mod studies;
mod today;
mod worksheet;

pub(crate) use help::HelpScreen;
pub(crate) use history::HistoryScreen;
pub(crate) use month::MonthSheetScreen;
pub(crate) use record::RecordScreen;
pub(crate) use results::ResultsScreen;
pub(crate) use set_up::SetUpScreen;
pub(crate) use studies::{LAB_FILE_ID, StudiesScreen};
pub(crate) use today::TodayScreen;
pub(crate) use worksheet::WorksheetScreen;
