//! The rules for sample results.

pub(crate) mod codes;
pub(crate) mod figures;
pub(crate) mod months;
pub(crate) mod qualify;
pub(crate) mod weeks;
