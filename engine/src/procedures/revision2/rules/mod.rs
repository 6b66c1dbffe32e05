//! The regulation's rules, each under its paragraph number, in the regulation's order.

pub(crate) mod blanks;
pub(crate) mod design;
pub(crate) mod exclusions;
pub(crate) mod instruments;
pub(crate) mod limits;
pub(crate) mod outlook;
pub(crate) mod quarters;
pub(crate) mod restart;
pub(crate) mod scope;
pub(crate) mod spikes;
pub(crate) mod stage;
pub(crate) mod window;
