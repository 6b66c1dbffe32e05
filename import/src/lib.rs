//! From a file's bytes to studies, in the worker, and from those into the lab, on the page.
//!
//! The worker's four steps are `read/`, `guess/`, `apply/` and `review/`, around a `layout/`.

// Each error's type says what can go wrong.
#![allow(clippy::missing_errors_doc)]

// The shared test helpers call this crate by its name.
#[cfg(test)]
extern crate self as mdl_import;

pub mod area;
pub mod file;
pub mod incoming;
pub mod merger;
pub mod preview;
pub mod question;
pub mod request;
pub mod role;
pub mod size_limit;

mod adjust;
mod apply;
mod asker;
mod cell_patterns;
mod dot_plot;
mod exported;
mod finish;
mod grid_view;
mod guess;
mod kept;
mod layout;
mod names;
mod printed_limits;
mod read;
mod review;
mod row_names;
mod skipped;
#[cfg(test)]
#[path = "../../engine/tests/support/mod.rs"]
mod test_support;
mod vocabulary;
