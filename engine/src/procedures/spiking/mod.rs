//! Choosing a spike level, and making the spike from a stock standard. These aids are our own.

pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod words;

pub use rules::{NoRecipe, Recipe};
