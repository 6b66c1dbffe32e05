//! MDL Calculator's engine: pure functions, with no browser, clock or I/O.
//!
//! **This crate is internal.** Anything in it may change in any release. Programs use the
//! `mdl-calculator` crate, whose names are stable.

// Only the page calls this crate, and each error's type says what can go wrong.
#![allow(clippy::missing_errors_doc, clippy::return_self_not_must_use)]

// The shared test helpers call this crate by its name.
#[cfg(test)]
extern crate self as mdl_engine;

pub mod advice;
pub mod catalogue;
pub mod daily_log;
mod day;
pub mod encoding;
pub mod evaluate;
pub mod evaluation;
pub mod examples;
pub mod export;
pub mod journal;
pub mod json;
pub mod lab;
pub mod limits;

mod procedure_id;
pub mod procedures;
pub mod reporting;
pub mod stats;
pub mod study;
#[cfg(test)]
mod test_support;
pub mod text;
pub mod words;

pub use day::Day;
pub use procedure_id::{ProcedureId, UnknownProcedure};

pub const PRODUCT: &str = "MDL Calculator";
pub const VERSION: &str = env!("CARGO_PKG_VERSION");
