//! One sheet of a file. A text file has one, with no name.

use super::table::Table;

pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
    pub(crate) table: Table,
}

impl Sheet {
    pub(super) fn new(name: String, is_hidden: bool, table: Table) -> Self {
        Self {
            name,
            is_hidden,
            table,
        }
    }
}
