//! From a file's bytes to studies, in the worker, and from those into the lab, on the page.
//!
//! The worker's four steps are `read/`, `guess/`, `apply/` and `review/`, around a `layout/`.

pub mod absorb;
mod adjust;
pub mod incoming;
mod overlap;
pub mod preview;
pub mod size;

#[cfg(feature = "files")]
mod apply;
#[cfg(feature = "files")]
mod asking;
#[cfg(feature = "files")]
mod exported;
#[cfg(feature = "files")]
pub mod file;
#[cfg(feature = "files")]
mod finish;
#[cfg(feature = "files")]
mod guess;
#[cfg(feature = "files")]
mod layout;
#[cfg(feature = "files")]
mod names;
#[cfg(feature = "files")]
pub(crate) mod read;

#[cfg(feature = "files")]
mod review;
#[cfg(feature = "files")]
mod signs;
#[cfg(feature = "files")]
mod sketch;
#[cfg(feature = "files")]
mod skipped;
#[cfg(feature = "files")]
mod window;
