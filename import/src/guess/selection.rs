//! The selected cells that are in one table, and how much of it they stand for.

use super::table::ScoredTable;
use crate::area::Area;
use crate::cell_patterns::{Statistic, has_value, is_value, statistic};
use crate::read::Row;
use crate::role::{FLOW, LEVEL, POINT, Role};
use std::ops::Range;

pub(super) struct Selection<'a> {
    pub(super) table: &'a ScoredTable<'a>,
    pub(super) area: Area,
    pub(super) is_whole_rows: bool,
}

impl<'a> Selection<'a> {
    pub(super) fn of(table: &'a ScoredTable<'a>, area: &Area) -> Option<Self> {
        Some(Self {
            table,
            is_whole_rows: area.columns == Area::ALL_COLUMNS,
            area: area.overlap(&table.area)?,
        })
    }

    fn places(&self) -> Range<usize> {
        self.table.band.cells.places(&self.area.rows)
    }

    pub(super) fn rows(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.table.band.rows(self.places())
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.rows()
            .flat_map(|row| row.within(&self.area.columns).filled())
    }

    pub(super) fn columns(&self) -> Range<usize> {
        self.area.columns.start..self.area.columns.end.min(self.table.columns.len())
    }

    /// A selection may take in the names, dates and levels beside its results. Whole rows take in
    /// everything, and so say nothing of the columns.
    pub(super) fn columns_of_numbers(&self) -> Vec<usize> {
        let has_values =
            |it: &usize| self.is_in_headings() || self.rows().any(|row| is_value(row.get(*it)));
        let mut columns: Vec<_> = self
            .columns()
            .filter(|it| !self.is_whole_rows && has_values(it))
            .collect();
        let is_detail = |column: &usize| {
            let (details, profile) = (
                &self.table.columns[*column].details,
                &self.table.columns[*column].profile,
            );
            (profile.counts_up && *column == self.table.area.columns.start)
                || (profile.is_words() && profile.fractions == 0)
                || details
                    .iter()
                    .any(|it| it.role != LEVEL || profile.is_steady())
        };
        if !columns.iter().all(is_detail) {
            columns.retain(|column| !is_detail(column));
        }
        columns
    }

    fn is_in_headings(&self) -> bool {
        let (places, headings) = (self.places(), &self.table.header.rows);
        !places.is_empty() && headings.start <= places.start && places.end <= headings.end
    }

    /// A column's heading stands for it, and so do all its rows of data.
    pub(super) fn is_whole_columns(&self) -> bool {
        let (table, places) = (self.table, self.places());
        let above = table.band.rows(table.header.rows.end..places.start);
        let mut others = above.chain(table.band.rows(places.end..table.places.end));
        let is_data = |row: Row<'_>| {
            let is_filled = row.within(&self.area.columns).count() > 0;
            is_filled && has_value(row) && statistic(row.label()) != Some(Statistic::Surely)
        };
        let has_cells = self.cells().next().is_some();
        !self.is_whole_rows && (self.is_in_headings() || (has_cells && !others.any(is_data)))
    }

    /// Whether cells in one row stand for their columns. Otherwise they are captions, which say
    /// something of the results under them.
    pub(super) fn stands_for_its_column(&self, role: Role) -> bool {
        let Some((column, text)) = self.cells().next() else {
            return false;
        };
        let (table, profile) = (self.table, &self.table.columns[column].profile);
        let is_like_its_column = match role {
            FLOW => return true,
            _ if role.holds_amounts() => return !text.contains(char::is_numeric),
            _ if role.holds_dates() => profile.mostly(profile.dates + profile.days_of_month),
            _ => !profile.is_numbers() || !(role.describes_a_study() || role == POINT),
        };
        let is_data = table
            .sample
            .iter()
            .any(|row| self.area.has(row.number, column));
        is_like_its_column && (is_data || self.is_in_headings())
    }
}
