//! Section 4's rules, each under its number.

pub(crate) mod data;
pub(crate) mod lc;
pub(crate) mod pooling;
pub(crate) mod ql;
