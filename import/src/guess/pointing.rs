//! From what the user has pointed at, to the roles, names, captions and cells of one table.

use super::corrections::{ColumnPart, ColumnRole, Corrections, NamedRows};
use super::selection::Selection;
use super::table::ScoredTable;
use super::titles;
use crate::area::Area;
use crate::cell_patterns::{has_value, is_date, is_value, unnumbered};
use crate::kept;
use crate::layout::{Caption, PointedCells};
use crate::read::Row;
use crate::request::{Meaning, Pointed};
use crate::role::{COLLECTED, DATE, ID, LOQ, MDL, RESULT, Role};
use mdl_engine::journal::{Choices, Id};
use mdl_engine::study::Kind;

fn is_results(pointed: &Pointed) -> bool {
    matches!(pointed.meaning, Meaning::Kind(_))
}

/// Gives a text that is equal where the rows that were pointed at as results are laid out alike.
pub(super) fn shape(table: &ScoredTable<'_>, all: &[Pointed]) -> String {
    let band = &table.band;
    let areas = all.iter().filter(|it| is_results(it));
    let rows = areas.flat_map(|it| band.rows(band.cells.places(&it.area.rows)));
    let word = |row: Row<'_>| {
        row.texts()
            .find(|it| !is_value(it) && !is_date(it))
            .map(unnumbered)
    };
    let names: Vec<_> = rows.map(|row| word(row).unwrap_or_default()).collect();
    Id::of(&format!("{} {names:?}", table.places.len())).fingerprint()
}

/// `anchor` is the row by which the `kept` layout places its cells.
pub(super) fn corrections(
    table: &ScoredTable<'_>,
    kept: Option<&Choices>,
    anchor: usize,
    pointed: &[Pointed],
) -> Corrections {
    let (mut all, mut before) = (Corrections::default(), Vec::new());
    if let Some(kept) = kept {
        all.kept_roles = kept_roles(table, kept);
        before = kept::cells(kept, table.area.sheet, anchor);
        if kept.get(kept::SHAPE) != Some(&shape(table, &before)) {
            before.retain(|it| !is_results(it));
        }
    }
    for Pointed { area, meaning } in before.iter().chain(pointed) {
        let Some(selection) = Selection::of(table, area) else {
            continue;
        };
        match *meaning {
            Meaning::Headings => {}
            Meaning::Detail(role) => all.add_detail(&selection, role),
            Meaning::NotUsed => all.add_unused(&selection),
            Meaning::Results => all.set_roles(selection.columns_of_numbers(), RESULT),
            Meaning::Kind(kind) => all.add_results(&selection, kind),
        }
    }
    all
}

impl Corrections {
    fn set_roles(&mut self, columns: impl IntoIterator<Item = usize>, role: Role) {
        for column in columns {
            self.roles.retain(|it| it.column != column);
            self.roles.push(ColumnRole { column, role });
            self.parts.retain(|it| it.column != column);
            self.cells.retain(|it| it.area != it.area.column(column));
            self.partly_results.retain(|it| *it != column);
            self.sample_columns.retain(|it| *it != column);
        }
    }

    fn keep(&mut self, selection: &Selection<'_>, meaning: Meaning) {
        let area = selection.area.clone();
        let pointed = Pointed { area, meaning };
        self.to_keep.retain(|it| *it != pointed);
        self.to_keep.push(pointed);
    }

    fn add_results(&mut self, selection: &Selection<'_>, kind: Kind) {
        if selection.is_whole_columns() {
            let role = match kind {
                Kind::Blank => Role::Blank,
                Kind::Sample => RESULT,
                Kind::Spike | Kind::Check => Role::Replicate,
            };
            self.set_roles(selection.columns_of_numbers(), role);
            if kind == Kind::Sample {
                self.sample_columns.extend(selection.columns_of_numbers());
            }
        } else if self.is_of_names(selection) {
            self.add_names(selection, Some(kind));
        } else {
            self.partly_results.extend(selection.columns_of_numbers());
            self.keep(selection, Meaning::Kind(kind));
            let areas = selection.columns().map(|it| selection.area.column(it));
            let kind = Some(kind);
            self.cells
                .extend(areas.map(|area| PointedCells { area, kind }));
        }
    }

    /// Whether the cells are what some rows of results are called, and no results themselves.
    fn is_of_names(&self, selection: &Selection<'_>) -> bool {
        let role = |it: usize| self.role(it).or(selection.table.columns[it].role());
        let is_name = |(column, text)| {
            matches!(role(column), Some(Role::Type | ID)) || !(is_value(text) || is_date(text))
        };
        !selection.is_whole_rows
            && selection.cells().next().is_some()
            && selection.cells().all(is_name)
    }

    fn add_names(&mut self, selection: &Selection<'_>, kind: Option<Kind>) {
        for row in selection.rows() {
            for (column, text) in row.within(&selection.area.columns).filled() {
                if let Some(kind) = kind.filter(|_| !has_value(row)) {
                    let title = Caption::new(row.number, column, Role::TitledKind, kind.name());
                    self.captions.push(title.shared_if(true));
                    self.keep(selection, Meaning::Kind(kind));
                } else {
                    let name = unnumbered(text).to_lowercase();
                    self.names
                        .retain(|it| (it.column, &it.name) != (column, &name));
                    self.names.push(NamedRows { column, name, kind });
                }
            }
        }
    }

    fn add_unused(&mut self, selection: &Selection<'_>) {
        let mut area = selection.area.clone();
        self.captions.retain(|it| !area.has(it.row, it.column));
        if selection.is_whole_columns() {
            return self.set_roles(selection.columns(), Role::Ignored);
        } else if !selection.rows().all(has_value) {
            self.keep(selection, Meaning::NotUsed);
        } else if self.is_of_names(selection) {
            // A row that is named `MDL 3` is left out alone, and not with the other `MDL` rows.
            if !selection.cells().any(|it| it.1.contains(char::is_numeric)) {
                return self.add_names(selection, None);
            }
            area.columns = Area::ALL_COLUMNS;
        }
        self.cells.push(PointedCells { area, kind: None });
    }

    fn add_detail(&mut self, selection: &Selection<'_>, role: Role) {
        let (table, area) = (selection.table, &selection.area);
        if area.rows.len() == 1 && !selection.stands_for_its_column(role) {
            self.captions.retain(|it| !area.has(it.row, it.column));
            let rows = selection.rows().map(|row| row.within(&area.columns));
            self.captions
                .extend(rows.flat_map(|row| titles::pointed(row, role, table.analytes)));
            return self.keep(selection, Meaning::Detail(role));
        }
        for column in selection.columns() {
            let profile = &table.columns[column].profile;
            let are_days =
                matches!(role, DATE | COLLECTED) && profile.mostly(profile.days_of_month);
            let role = if are_days { Role::Day } else { role };
            if selection.is_whole_columns() || area.rows.len() == 1 {
                self.set_roles([column], role);
            } else {
                let rows = area.rows.clone();
                self.parts.push(ColumnPart { column, rows, role });
                self.keep(selection, Meaning::Detail(role));
            }
        }
    }
}

fn kept_roles(table: &ScoredTable<'_>, kept: &Choices) -> Vec<ColumnRole> {
    let role = |column: usize| {
        let role = Role::named(kept.get(&kept::column_key(column))?)?;
        // Release 2.0.0 never had the chance to use a sample's own limits.
        let headed = table.columns[column].role();
        let is_outdated = role == Role::Ignored
            && !kept.contains_key(kept::LIMITS)
            && matches!(headed, Some(MDL | LOQ | Role::LimitUnits));
        (!is_outdated).then_some(ColumnRole { column, role })
    };
    (0..table.columns.len()).filter_map(role).collect()
}
