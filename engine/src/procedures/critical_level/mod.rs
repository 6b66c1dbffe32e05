//! The critical level (Lc) and the quantitation limit (QL) of the Consensus Group's 2006 draft.
//! Section numbers in this folder are the draft's.

pub(crate) mod estimate;
pub(super) mod matrix;
pub(super) mod ongoing;
mod shared;
#[cfg(test)]
mod tests;
pub(crate) mod tolerances;
