//! The wording, working and workbook formulas of the shared rules.

pub(crate) mod formulas;
pub(crate) mod grubbs;
pub(crate) mod limits;
pub(crate) mod results;
