//! A folder a screen.

mod help;
mod history;
mod month;
mod record;
mod results;
mod set_up;
mod studies;
mod today;
mod worksheet;

pub(crate) use help::Help;
pub(crate) use history::History;
pub(crate) use month::MonthSheet;
pub(crate) use record::Record;
pub(crate) use results::Results;
pub(crate) use set_up::SetUp;
pub(crate) use studies::Studies;
pub(crate) use today::Today;
pub(crate) use worksheet::Worksheet;
