//! From a file's bytes to studies, in the worker, and from those into the lab, on the page.

pub mod absorb;
mod adjust;
#[cfg(feature = "files")]
pub mod files;
mod overlap;
pub mod preview;
pub mod size;
