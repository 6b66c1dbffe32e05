//! The rules for sample results.

pub(crate) mod codes;
pub(crate) mod figures;
pub(crate) mod months;
pub(crate) mod plausible;
pub(crate) mod points;
pub(crate) mod qualify;
pub(crate) mod removal;
pub(crate) mod share;
pub(crate) mod weeks;
