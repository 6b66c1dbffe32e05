//! A folder a screen.

mod help;
mod history;
mod record;
mod results;
mod studies;
mod worksheet;

pub(crate) use help::Help;
pub(crate) use history::History;
pub(crate) use record::Record;
pub(crate) use results::Results;
pub(crate) use studies::Studies;
pub(crate) use worksheet::Worksheet;
