//! Why an MDL is high, and what to run next.
//!
//! Advice is worked out from a finished evaluation and is no part of it. So it cannot change a
//! figure or a verdict, and it reaches no record or export.

mod assess;
mod findings;
mod rules;
mod words;

pub use findings::{Advice, Cause, Diagnosis, NextSpike, SpikeRecipe};
