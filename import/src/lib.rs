//! From a file's bytes to studies, in the worker, and from those into the lab, on the page.
//!
//! The worker's four steps are `read/`, `guess/`, `apply/` and `review/`, around a `layout/`.

// Each error's type says what can go wrong.
#![allow(clippy::missing_errors_doc)]

// The shared test helpers call this crate by its name.
#[cfg(test)]
extern crate self as mdl_import;

mod adjust;
pub mod incoming;
pub mod merger;
pub mod preview;
mod printed_limits;
pub mod size_limit;

mod apply;
mod asking;
mod exported;
pub mod file;
mod finish;
mod guess;
mod layout;
mod names;
mod read;

mod cell_patterns;
mod dot_plot;
mod grid_view;
mod review;
mod skipped;
#[cfg(test)]
#[path = "../../engine/tests/support/mod.rs"]
mod test_support;
