//! Method detection limits for small laboratories.
//!
//! A procedure is a pure function from a [`Study`] to an [`Evaluation`]. The library has no clock and does no I/O.
//!
//! ```
//! use mdl_calculator::{Verdict, evaluate, read_studies};
//!
//! let file = "Analyte,Spike,R1,R2,R3,R4,R5,R6,R7\nAmmonia,0.25,0.20,0.21,0.22,0.22,0.24,0.21,0.23";
//! let today = "2026-01-15".parse()?;
//! let study = &read_studies("ammonia.csv", file.as_bytes(), today)?.studies[0];
//! let evaluation = evaluate(study, today);
//! assert_eq!(evaluation.figure("mdl-reported"), Some(0.043));
//! assert_eq!(evaluation.verdict(), Verdict::Reportable);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Much of the library is there for the page. The wasm32 build is the one that finds dead code.
#![cfg_attr(not(target_arch = "wasm32"), allow(dead_code, unused_imports))]

mod day;
mod evaluation;
mod export;
mod import;
mod lab;
mod procedures;
mod reporting;
mod stats;
mod study;
mod words;

pub use day::Day;
pub use evaluation::{Evaluation, Verdict};
pub use export::summary::summary_csv;
pub use import::{ImportError, Imported, read_studies};
pub use procedures::evaluate;
pub use study::Study;

const PRODUCT: &str = "MDL Calculator";
const VERSION: &str = env!("CARGO_PKG_VERSION");

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(test)]
mod tests;
#[cfg(target_arch = "wasm32")]
mod ui;

/// Entry points of the two WebAssembly modules. Not part of the library's interface.
#[cfg(target_arch = "wasm32")]
#[doc(hidden)]
pub use {browser::worker::serve as start_worker, ui::start as start_page};

#[cfg(any(test, fuzzing))]
#[doc(hidden)]
pub mod fuzz;
