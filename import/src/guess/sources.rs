//! For each column of results, where the rest of each result is found: in its row, a caption above,
//! its heading or its sheet's name.

use std::collections::HashSet;

use super::captions;
use super::columns::Columns;
use super::combined_names;
use super::headings::{level_in, split_units};
use super::kinds::{self, Says};
use super::rows::Rows;
use super::sampling_points;
use crate::asking::{Asker, Key};
use crate::layout::{
    COLLECTED, DATE, ID, LEVEL, LOQ, Lookup, MDL, POINT, RESULT, Role, Source, UNITS,
};
use crate::names::without_generic_words;
use crate::preview::Need;
use crate::read::Table;
use mdl_engine::study::{Column, Kind, units};
use mdl_engine::words::quoted;

pub(super) struct Sources<'a> {
    pub(super) table: &'a Table,
    pub(super) columns: &'a Columns<'a>,
    pub(super) rows: &'a Rows<'a>,
    /// Each row is a study, so none takes anything from the one above.
    pub(super) is_study_per_row: bool,
}

impl Sources<'_> {
    /// The texts of a column that gives each only once, at the top of a run of rows.
    fn filled_down(&self, column: usize) -> Option<Vec<(usize, String)>> {
        let (role, analyte) = (self.columns.roles[column], self.columns.find(Role::Analyte));
        let rows = || self.rows.data.iter().map(|place| self.table.row(*place));
        let fills = matches!(
            role,
            Role::Analyte
                | Role::Method
                | Role::Type
                | LEVEL
                | UNITS
                | DATE
                | COLLECTED
                | POINT
                | Role::Cell(Column::Batch)
        );
        // In an instrument's run, only the standards have a level.
        let is_a_run = role == LEVEL
            && self
                .columns
                .sample
                .columns
                .iter()
                .any(|profile| profile.other_qc > 0 && profile.distinct > 1);
        let fills = fills && !is_a_run;
        let first = rows()
            .next()
            .filter(|first| fills && !self.is_study_per_row && !first.get(column).is_empty())?
            .number;
        if role == Role::Analyte {
            rows().find(|row| row.get(column).is_empty())?;
        }
        let (mut seen, mut texts, mut name) = (HashSet::new(), Vec::new(), "");
        for row in rows() {
            name = analyte
                .map(|analyte| row.get(analyte))
                .filter(|name| !name.is_empty())
                .unwrap_or(name);
            let text = row.get(column);
            if text.is_empty() {
                continue;
            }
            // Where most rows so far have their own, an empty cell is just that.
            (role == Role::Analyte
                || texts.len() < 20
                || texts.len() * 10 < (row.number - first) * 9)
                .then_some(())?;
            let is_once = (seen.insert((name, text)) || matches!(role, DATE | COLLECTED | POINT))
                && (texts.len() * 2 < self.rows.data.len() || role == POINT);
            (is_once || role == Role::Analyte).then_some(())?;
            texts.push((row.number, text.to_owned()));
        }
        (texts.len() < self.rows.data.len()).then_some(texts)
    }

    /// Where each column's own texts are.
    fn places(&self, asker: &mut Asker<'_>) -> Vec<Lookup> {
        let header = self.columns.header;
        let place = |column: usize| {
            let Some(texts) = self.filled_down(column) else {
                return Lookup::Column(column);
            };
            let heading = quoted(&header.headings[column]);
            if self.columns.roles[column] == Role::Type {
                let options = [("above", "The type of the row above"), ("none", "No type")];
                let key = Key::of_layout(&header.signature, format!("empty:{column}"));
                if asker.ask(
                    &key,
                    Need::Look,
                    &format!("What does an empty cell under {heading} mean?"),
                    &options,
                    0,
                ) == 1
                {
                    return Lookup::Column(column);
                }
            } else {
                asker.note(format!(
                    "An empty cell under {heading} is taken as the one above it."
                ));
            }
            Lookup::Above(texts)
        };
        (0..self.columns.roles.len()).map(place).collect()
    }

    /// The words over or under a heading, or over the group of columns that it is in.
    fn label(&self, results: &[usize], order: usize) -> &str {
        let (labels, column) = (&self.columns.header.labels, results[order]);
        let has_label = |column: &usize| !labels[*column].is_empty();
        let is_apart = |column: &usize| {
            self.columns.analytes.knows(&labels[*column])
                || kinds::of_title(&labels[*column]).is_some()
        };
        let found = match results {
            [_] => (0..=column)
                .rev()
                .find(has_label)
                .filter(|found| *found == column || is_apart(found)),
            _ => (0..=column).rev().find(has_label),
        };
        found.map_or("", |column| &labels[column])
    }

    /// A detail's column that is there once for each column of results goes with them in order.
    /// Otherwise one that names the same analyte does, or the nearest of several.
    fn own_column(&self, role: Role, results: &[usize], order: usize) -> Option<usize> {
        let all: Vec<_> = self.columns.all(role).collect();
        let column = results[order];
        let rest = |column: usize| {
            self.columns.meanings[column]
                .as_ref()
                .map(|meaning| &meaning.rest)
                .filter(|rest| !rest.is_empty())
        };
        let namesake = all
            .iter()
            .find(|other| rest(column).is_some() && rest(**other) == rest(column));
        match all.len() {
            _ if namesake.is_some() => namesake.copied(),
            count if count == results.len() => Some(all[order]),
            0 | 1 => all.first().copied(),
            _ if all[0] < results[0] => all.iter().rfind(|other| **other < column).copied(),
            _ => all.iter().find(|other| **other > column).copied(),
        }
    }

    /// A limit's units are in its heading, or in the next column that is for the units of limits.
    fn units_of_limit(&self, limit: Option<usize>) -> Lookup {
        let Some(limit) = limit else {
            return Lookup::Nowhere;
        };
        let mut all = self.columns.all(Role::LimitUnits);
        let column = all
            .clone()
            .find(|column| *column > limit)
            .or_else(|| all.next());
        match self.columns.header.units[limit].as_str() {
            "" => column.map_or(Lookup::Nowhere, Lookup::Column),
            units => Lookup::given(units),
        }
    }

    /// Whether the `names` beside a column of `spikes` are those of the blanks in the same rows.
    fn names_its_blank(&self, names: usize, spikes: usize) -> bool {
        let columns = self.columns;
        let mut rows = columns.sample.rows.iter();
        columns.roles[spikes] == Role::Replicate
            && columns.find(Role::Blank).is_some()
            && rows.all(|row| {
                row.get(spikes).is_empty()
                    || row.get(names).is_empty()
                    || matches!(kinds::says(row.get(names)), Says::Kind(Kind::Blank, _))
            })
    }

    /// Gives the analyte that a column's heading or its `label` names, if either does.
    fn analyte_in_header(&self, column: usize, label: &str) -> String {
        let (columns, header) = (self.columns, self.columns.header);
        let role = columns.roles[column];
        match (role, columns.named_in(column)) {
            (Role::Series, _)
                if columns.analytes.knows(&header.labels[column])
                    && !columns.analytes.knows(&header.headings[column]) =>
            {
                header.labels[column].clone()
            }
            (Role::Series, _) => split_units(&header.headings[column]).0.to_owned(),
            (_, Some(name)) => name.trim_end_matches(" Final").into(),
            _ if kinds::of_title(label).is_some() || without_generic_words(label).is_empty() => {
                columns.analytes.within(label).unwrap_or_default()
            }
            _ if role == RESULT || columns.analytes.knows(label) => {
                label.trim_end_matches(" Results").into()
            }
            _ => String::new(),
        }
    }

    pub(super) fn all(&self, asker: &mut Asker<'_>) -> Vec<Source> {
        let (columns, header) = (self.columns, self.columns.header);
        let has_results = columns.find(RESULT).is_some();
        let is_source = |role: Role| role.holds_results() && !(role == Role::Raw && has_results);
        let results: Vec<_> = (0..columns.roles.len())
            .filter(|column| is_source(columns.roles[*column]))
            .collect();
        let places = self.places(asker);
        let source = |(order, &column): (usize, &usize)| {
            let (role, (label, label_units)) = (
                columns.roles[column],
                split_units(self.label(&results, order)),
            );
            let own = |role| self.own_column(role, &results, order);
            let caption = |wanted| {
                captions::place(
                    &self.rows.captions,
                    wanted,
                    column,
                    role == Role::Series || (results.len() > 1 && matches!(wanted, LEVEL | UNITS)),
                )
            };
            let analyte = self.analyte_in_header(column, label);
            let mut source = Source::new(column, role, |wanted| match (wanted, own(wanted)) {
                (RESULT, _) => Lookup::Column(column),
                (Role::Type | ID, Some(found)) if self.names_its_blank(found, column) => {
                    Lookup::Nowhere
                }
                // One column of limits cannot be that of several analytes.
                (MDL | LOQ, _)
                    if role == Role::Series && columns.all(wanted).count() != results.len() =>
                {
                    Lookup::Nowhere
                }
                (Role::Raw, _) if role != RESULT => Lookup::Nowhere,
                (Role::Analyte, found)
                    if role == Role::Series || (found.is_none() && !analyte.is_empty()) =>
                {
                    Lookup::given(&analyte)
                }
                (UNITS, found)
                    if !header.units[column].is_empty()
                        && found.is_none_or(|found| {
                            columns.profile(found).filled == 0 || results.len() > 1
                        }) =>
                {
                    Lookup::given(&header.units[column])
                }
                (DATE, _) if !header.dates[column].is_empty() => {
                    Lookup::given(&header.dates[column])
                }
                (UNITS, None) if !label_units.is_empty() => Lookup::given(label_units),
                (LEVEL, None) if !level_in(&header.headings[column]).is_empty() => {
                    Lookup::given(level_in(&header.headings[column]))
                }
                (_, Some(found)) => places[found].clone(),
                (Role::Type, None) if kinds::of_title(label).is_some() => {
                    Lookup::given(kinds::of_title(label).map_or("", Kind::name))
                }
                (_, None) => caption(wanted),
            });
            let units_of = |role| {
                let caption = self
                    .rows
                    .captions
                    .iter()
                    .find(|caption| caption.role == role);
                own(role)
                    .map_or(caption.map_or("", |caption| caption.units), |column| {
                        &header.units[column]
                    })
                    .to_owned()
            };
            (source.level_units, source.raw_units, source.mdl_units) = (
                units_of(LEVEL),
                units_of(Role::Raw),
                units_of(Role::ExistingMdl),
            );
            source.limit_units = [MDL, LOQ].map(|role| self.units_of_limit(own(role)));
            source.qualifiers = match results.len() {
                1 => columns.all(Role::Qualifier).collect(),
                _ => own(Role::Qualifier).into_iter().collect(),
            };

            self.read_titles(&mut source);
            source
        };
        let mut sources: Vec<_> = results.iter().enumerate().map(source).collect();
        if columns.are_samples {
            sampling_points::settle(columns, &mut sources, asker);
        } else {
            combined_names::split(columns, self.table, &self.rows.data, &mut sources);
        }
        sources
    }

    /// Titles may say which rows are the blanks, or name each run of rows' analyte.
    fn read_titles(&self, source: &mut Source) {
        let Lookup::Above(titles) = source.lookup(Role::Title).clone() else {
            return;
        };
        let first_row = self
            .rows
            .data
            .first()
            .map_or(0, |place| self.table.row(*place).number);
        let said = |read: &dyn Fn(&str) -> Option<String>| -> Vec<_> {
            titles
                .iter()
                .filter_map(|(row, title)| Some((*row, read(title)?)))
                .collect()
        };
        let units = said(&|title| {
            Some(split_units(title).1)
                .filter(|units| units::is_concentration(units))
                .map(String::from)
        });
        if !source.has(UNITS) && !units.is_empty() {
            source.set(UNITS, Lookup::Above(units));
        }
        let mut kinds = said(&|title| Some(kinds::of_title(title)?.name().into()));
        let analytes = said(&|title| self.columns.analytes.within(split_units(title).0));
        let is_inside = |texts: &[(usize, String)]| texts.iter().any(|text| text.0 > first_row);
        if !source.has(Role::Type) && is_inside(&kinds) {
            // The rows before the blanks, and those under the next analyte, are spikes.
            let starts = analytes
                .iter()
                .map(|found| found.0)
                .filter(|row| kinds.iter().all(|kind| kind.0 != *row));
            let starts: Vec<_> = starts
                .chain([0])
                .map(|row| (row, Kind::Spike.name().to_owned()))
                .collect();
            kinds.extend(starts);
            kinds.sort();
            source.set(Role::Type, Lookup::Above(kinds));
        }
        if !source.has(Role::Analyte) && is_inside(&analytes) {
            source.set(Role::Analyte, Lookup::Above(analytes));
        }
    }
}
