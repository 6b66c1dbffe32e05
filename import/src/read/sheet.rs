//! One sheet of a file. A text file has one, with no name.

use std::cell::OnceCell;

use super::table::Table;

pub(crate) struct Sheet {
    pub(crate) name: String,
    pub(crate) is_hidden: bool,
    pub(crate) table: Table,
    transposed: OnceCell<Option<Table>>,
}

impl Sheet {
    pub(super) fn new(name: String, is_hidden: bool, table: Table) -> Self {
        Self {
            name,
            is_hidden,
            table,
            transposed: OnceCell::new(),
        }
    }

    /// Gives the table with its columns as rows, for labels that run down the side.
    pub(crate) fn transposed(&self) -> Option<&Table> {
        self.transposed
            .get_or_init(|| self.table.transposed())
            .as_ref()
    }
}
