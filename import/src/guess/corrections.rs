//! What the user has said of one table: by pointing now, or of an earlier file with its headings.

use std::ops::Range;

use super::scored::ScoredTable;
use super::titles;
use crate::area::Area;
use crate::cell_patterns::{
    Statistic, has_value, is_date, is_day_of_month, is_value, statistic, unnumbered,
};
use crate::kept;
use crate::layout::{Caption, PointedCells};
use crate::names::Analytes;
use crate::read::Row;
use crate::request::{Meaning, Pointed};
use crate::role::{COLLECTED, DATE, FLOW, ID, LEVEL, LOQ, MDL, POINT, RESULT, Role};
use mdl_engine::journal::{Choices, Id};
use mdl_engine::study::Kind;

#[derive(Default)]
pub(super) struct Corrections {
    /// Nothing is guessed.
    pub(super) is_cleared: bool,
    /// These are the roles that the lab confirmed for an earlier file.
    pub(super) kept_roles: Vec<ColumnRole>,
    /// These are the whole columns that were pointed at, oldest first.
    pub(super) roles: Vec<ColumnRole>,
    /// These are parts of columns that hold a detail.
    pub(super) parts: Vec<ColumnPart>,
    pub(super) captions: Vec<Caption>,
    pub(super) cells: Vec<PointedCells>,
    pub(super) names: Vec<NamedRows>,
    /// These columns hold results in some cells, whatever was guessed of them.
    pub(super) partly_results: Vec<usize>,
    /// A whole column was said to hold samples.
    pub(super) sample_columns: Vec<usize>,
    /// A kept layout has these as cells, since they are neither whole columns nor names.
    pub(super) to_keep: Vec<Pointed>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct ColumnRole {
    pub(super) column: usize,
    pub(super) role: Role,
}

pub(super) struct ColumnPart {
    pub(super) column: usize,
    pub(super) rows: Range<usize>,
    pub(super) role: Role,
}

/// Every row with this name in this column is of this kind, or is left out.
pub(super) struct NamedRows {
    pub(super) column: usize,
    pub(super) name: String,
    pub(super) kind: Option<Kind>,
}

fn is_results(pointed: &Pointed) -> bool {
    matches!(pointed.meaning, Meaning::Kind(_))
}

/// Gives a text that is equal where the rows that were pointed at as results are laid out alike.
pub(super) fn shape(table: &ScoredTable<'_>, all: &[Pointed]) -> String {
    let band = &table.found.band;
    let areas = all.iter().filter(|it| is_results(it));
    let rows = areas.flat_map(|it| band.rows(band.cells.places(&it.area.rows)));
    let name = |row: Row<'_>| {
        let word = row.filled().find(|it| !is_value(it.1) && !is_date(it.1));
        word.map_or(String::new(), |cell| unnumbered(cell.1))
    };
    let names: Vec<_> = rows.map(name).collect();
    Id::of(&format!("{} {names:?}", table.found.places.len())).fingerprint()
}

impl Corrections {
    /// `anchor` is the row by which the kept layout places its cells.
    pub(super) fn of(
        table: &ScoredTable<'_>,
        (kept, anchor): (Option<&Choices>, usize),
        pointed: &[Pointed],
        analytes: &Analytes<'_>,
    ) -> Self {
        let mut all = Self::default();
        let mut before = Vec::new();
        if let Some(kept) = kept {
            all.kept_roles = kept_roles(table, kept);
            before = kept::cells(kept, table.found.area.sheet, anchor);
            if kept.get(kept::SHAPE) != Some(&shape(table, &before)) {
                before.retain(|it| !is_results(it));
            }
        }
        for Pointed { area, meaning } in before.iter().chain(pointed) {
            if let Some(own) = area.overlap(&table.found.area) {
                let selection = Selection::new(table, own, area.columns == Area::ALL_COLUMNS);
                all.add(&selection, *meaning, analytes);
            }
        }
        all
    }

    fn add(&mut self, selection: &Selection<'_>, meaning: Meaning, analytes: &Analytes<'_>) {
        match meaning {
            Meaning::Headings => {}
            Meaning::Detail(role) => self.add_detail(selection, role, analytes),
            Meaning::NotUsed => self.add_unused(selection),
            Meaning::Results => {
                let columns = selection.columns_of_numbers();
                columns.for_each(|column| self.set_role(column, RESULT));
            }
            Meaning::Kind(kind) => self.add_results(selection, kind),
        }
    }

    fn set_role(&mut self, column: usize, role: Role) {
        self.roles.retain(|it| it.column != column);
        self.roles.push(ColumnRole { column, role });
        self.parts.retain(|it| it.column != column);
        self.cells
            .retain(|it| it.area.columns != Area::cell(0, 0, column).columns);
        self.partly_results.retain(|it| *it != column);
        self.sample_columns.retain(|it| *it != column);
    }

    fn add_results(&mut self, selection: &Selection<'_>, kind: Kind) {
        if !selection.is_whole_columns() && self.is_of_names(selection) {
            self.add_names(selection, Some(kind));
        } else if selection.is_whole_columns() {
            for column in selection.columns_of_numbers() {
                let role = match kind {
                    Kind::Blank => Role::Blank,
                    Kind::Sample => RESULT,
                    Kind::Spike | Kind::Check => Role::Replicate,
                };
                self.set_role(column, role);
                self.sample_columns
                    .extend((kind == Kind::Sample).then_some(column));
            }
        } else {
            self.partly_results.extend(selection.columns_of_numbers());
            self.add_cells(selection, Some(kind));
            selection.keep(self, Meaning::Kind(kind));
        }
    }

    fn add_cells(&mut self, selection: &Selection<'_>, kind: Option<Kind>) {
        for column in selection.columns() {
            let mut area = selection.area.clone();
            area.columns = Area::cell(0, 0, column).columns;
            self.cells.push(PointedCells { area, kind });
        }
    }

    /// Whether the cells are what some rows of results are called, and no results themselves.
    fn is_of_names(&self, selection: &Selection<'_>) -> bool {
        let names_rows = |column: usize| {
            let said = self
                .roles
                .iter()
                .find(|it| it.column == column)
                .map(|it| it.role);
            let headed = selection.table.columns[column].meaning.map(|it| it.role);
            matches!(said.or(headed), Some(Role::Type | ID))
        };
        let is_name = |(column, text)| names_rows(column) || !(is_value(text) || is_date(text));
        !selection.is_whole_rows
            && selection.cells().next().is_some()
            && selection
                .rows()
                .all(|row| row.within(&selection.area.columns).filled().all(is_name))
    }

    fn add_names(&mut self, selection: &Selection<'_>, kind: Option<Kind>) {
        for row in selection.rows() {
            for (column, text) in row.within(&selection.area.columns).filled() {
                if let Some(kind) = kind.filter(|_| !has_value(row)) {
                    self.captions.push(titles::kind_caption(row, column, kind));
                    selection.keep(self, Meaning::Kind(kind));
                    continue;
                }
                let name = unnumbered(text).to_lowercase();
                self.names
                    .retain(|it| (it.column, &it.name) != (column, &name));
                self.names.push(NamedRows { column, name, kind });
            }
        }
    }

    fn add_unused(&mut self, selection: &Selection<'_>) {
        let area = &selection.area;
        self.captions.retain(|it| !area.has(it.row, it.column));
        let is_numbered = |(_, text): (usize, &str)| text.contains(char::is_numeric);
        let are_data = selection.rows().all(has_value);
        if selection.is_whole_columns() && !selection.is_whole_rows {
            selection
                .columns()
                .for_each(|column| self.set_role(column, Role::Ignored));
        } else if self.is_of_names(selection) && are_data && !selection.cells().any(is_numbered) {
            self.add_names(selection, None);
        } else {
            // A row that is named `MDL 3` is left out alone, and not with the other `MDL` rows.
            let is_a_name = self.is_of_names(selection) && are_data;
            let columns = if is_a_name {
                Area::ALL_COLUMNS
            } else {
                area.columns.clone()
            };
            let area = Area {
                columns,
                ..area.clone()
            };
            self.cells.push(PointedCells { area, kind: None });
            if !are_data {
                selection.keep(self, Meaning::NotUsed);
            }
        }
    }

    fn add_detail(&mut self, selection: &Selection<'_>, role: Role, analytes: &Analytes<'_>) {
        let are_days = |column: usize| {
            let profile = &selection.table.columns[column].profile;
            matches!(role, DATE | COLLECTED) && profile.mostly(profile.days_of_month)
        };
        let is_caption = selection.area.rows.len() == 1 && !selection.stands_for_its_column(role);
        for column in selection.columns().filter(|_| !is_caption) {
            let role = if are_days(column) { Role::Day } else { role };
            if selection.is_whole_columns() || selection.area.rows.len() == 1 {
                self.set_role(column, role);
            } else {
                let rows = selection.area.rows.clone();
                self.parts.push(ColumnPart { column, rows, role });
                selection.keep(self, Meaning::Detail(role));
            }
        }
        if let Some(row) = selection.rows().next().filter(|_| is_caption) {
            self.captions
                .retain(|it| !selection.area.has(it.row, it.column));
            let row = row.within(&selection.area.columns);
            self.captions.extend(titles::pointed(row, role, analytes));
            selection.keep(self, Meaning::Detail(role));
        }
    }

    pub(super) fn has_results(&self) -> bool {
        self.roles.iter().any(|it| it.role.holds_results()) || !self.partly_results.is_empty()
    }
}

fn kept_roles(table: &ScoredTable<'_>, kept: &Choices) -> Vec<ColumnRole> {
    let role = |column: usize| {
        let role = Role::named(kept.get(&kept::column_key(column))?)?;
        // Release 2.0.0 never had the chance to use a sample's own limits.
        let headed = table.columns[column].meaning.map(|it| it.role);
        let is_outdated = role == Role::Ignored
            && !kept.contains_key(kept::LIMITS)
            && matches!(headed, Some(MDL | LOQ | Role::LimitUnits));
        (!is_outdated).then_some(ColumnRole { column, role })
    };
    (0..table.columns.len()).filter_map(role).collect()
}

/// The selected cells that are in one table.
struct Selection<'a> {
    table: &'a ScoredTable<'a>,
    area: Area,
    is_whole_rows: bool,
}

impl<'a> Selection<'a> {
    fn new(table: &'a ScoredTable<'a>, area: Area, is_whole_rows: bool) -> Self {
        Self {
            table,
            area,
            is_whole_rows,
        }
    }

    fn keep(&self, corrections: &mut Corrections, meaning: Meaning) {
        let area = self.area.clone();
        let pointed = Pointed { area, meaning };
        corrections.to_keep.retain(|it| *it != pointed);
        corrections.to_keep.push(pointed);
    }

    fn places(&self) -> Range<usize> {
        self.table.found.band.cells.places(&self.area.rows)
    }

    fn rows(&self) -> impl Iterator<Item = Row<'a>> + Clone {
        self.table.found.band.rows(self.places())
    }

    fn cells(&self) -> impl Iterator<Item = (usize, &'a str)> {
        self.rows()
            .flat_map(|row| row.within(&self.area.columns).filled())
    }

    fn columns(&self) -> Range<usize> {
        self.area.columns.start..self.area.columns.end.min(self.table.columns.len())
    }

    /// A selection may take in the names, dates and levels beside its results. Whole rows take in
    /// everything, and so say nothing of the columns.
    fn columns_of_numbers(&self) -> impl Iterator<Item = usize> {
        let has_values = |column: &usize| {
            self.is_in_headings() || self.rows().any(|row| is_value(row.get(*column)))
        };
        let mut columns: Vec<_> = self.columns().filter(has_values).collect();
        let is_detail = |column: &usize| {
            let own = &self.table.columns[*column];
            (own.profile.counts_up && *column == self.table.found.area.columns.start)
                || (own.profile.is_words() && own.profile.fractions == 0)
                || own
                    .details
                    .iter()
                    .any(|it| it.role != LEVEL || own.profile.is_steady())
        };
        if !columns.iter().all(is_detail) {
            columns.retain(|column| !is_detail(column));
        }
        columns.into_iter().filter(|_| !self.is_whole_rows)
    }

    fn is_in_headings(&self) -> bool {
        let (places, headings) = (self.places(), &self.table.header.rows);
        !places.is_empty() && headings.start <= places.start && places.end <= headings.end
    }

    /// A column's heading stands for it, and so do all its rows of data.
    fn is_whole_columns(&self) -> bool {
        let (table, places) = (self.table, self.places());
        let band = &table.found.band;
        let above = band.rows(table.header.rows.end..places.start);
        let is_data = |row: Row<'_>| {
            let label = row.filled().next().map_or("", |cell| cell.1);
            row.within(&self.area.columns).filled().len() > 0
                && has_value(row)
                && statistic(label) != Some(Statistic::Surely)
        };
        !self.is_whole_rows
            && (self.is_in_headings()
                || (self.cells().next().is_some()
                    && !above
                        .chain(band.rows(places.end..table.found.places.end))
                        .any(is_data)))
    }

    /// Whether cells in one row stand for their columns. Otherwise they are captions, which say
    /// something of the results under them.
    fn stands_for_its_column(&self, role: Role) -> bool {
        let Some((column, text)) = self.cells().next() else {
            return false;
        };
        let profile = &self.table.columns[column].profile;
        if role.holds_dates() && is_day_of_month(text) || role == FLOW {
            return true;
        } else if role.holds_amounts() {
            return !text.contains(char::is_numeric);
        }
        let is_data = self
            .table
            .sample
            .iter()
            .any(|row| self.area.rows.contains(&row.number));
        let is_like_its_column = if role.holds_dates() {
            profile.mostly(profile.dates + profile.days_of_month)
        } else {
            !profile.is_numbers() || !(role.describes_a_study() || role == POINT)
        };
        is_like_its_column && (is_data || self.is_in_headings())
    }
}
