//! The ways in which a table's results may be read, and how a spike level decides among them.

use super::columns::Columns;
use crate::layout::Role;

/// One way to read the table's results: these columns have this role.
#[derive(Clone, PartialEq)]
pub(super) struct ResultOption {
    pub(super) role: Role,
    pub(super) columns: Vec<usize>,
}

/// The ways that the results may be read, with the likeliest first.
#[derive(Default)]
pub(super) struct ResultOptions {
    pub(super) all: Vec<ResultOption>,
    pub(super) is_sure: bool,
}

pub(super) fn sure(role: Role, columns: Vec<usize>) -> ResultOptions {
    ResultOptions {
        all: vec![ResultOption { role, columns }],
        is_sure: true,
    }
}

impl Columns<'_> {
    /// Of several columns, only one may stay near the spike level.
    pub(super) fn by_level(&mut self, mut ways: Vec<ResultOption>) -> ResultOptions {
        let firsts: Vec<_> = ways.iter().map(|way| way.columns[0]).collect();
        let level = self.find_level(&firsts);
        let is_near = |way: &ResultOption| {
            level
                .and_then(|level| self.sample.near(way.columns[0], level))
                .is_some_and(|share| share >= 0.6)
        };
        ways.retain(|way| Some(way.columns[0]) != level);
        ways.sort_by_key(|way| !is_near(way));
        let is_sure = ways.len() == 1 || ways.iter().filter(|way| is_near(way)).count() == 1;
        ResultOptions { all: ways, is_sure }
    }
}
