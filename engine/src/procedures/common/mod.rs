//! Settings, rules and words that several procedures share.

pub(crate) mod assess;
pub(crate) mod form;
pub mod rules;
pub(crate) mod words;
