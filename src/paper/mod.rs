//! The records that are printed and signed.

mod audit;
mod bench_sheet;
mod history;
mod month;
mod parts;
mod printer;
mod results;
mod samples;
mod study;
mod summary;

pub(crate) use printer::{PrintButton, Printer};
pub(crate) use study::AdoptedRecord;
