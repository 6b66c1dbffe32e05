//! Statistics that know nothing of studies or regulations.

pub mod critical;
pub(crate) mod normality;
pub mod number;
pub(crate) mod regression;
pub(crate) mod rounding;
mod summary;
#[cfg(test)]
mod tests;
pub(crate) mod variance;

pub(crate) use summary::Summary;
pub use summary::median;
