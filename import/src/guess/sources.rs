//! Connecting each column of results to its details: those in its row, and those written over it.

use std::collections::HashSet;

use super::captions::place_of;
use super::corrections::Corrections;
use super::scored::ScoredTable;
use crate::area::Area;
use crate::asker::Asker;
use crate::layout::{Caption, Detail, Grouping, Lookup, Source, TableLayout, column_name};
use crate::question::{Answer, Question, Topic};
use crate::role::{BATCH, COLLECTED, DATE, FLOW, ID, LEVEL, LOQ, MDL, POINT, Role, UNITS};
use crate::row_names::Class;
use crate::vocabulary::{FLOW_UNITS, OTHER_FLOWS};
use mdl_engine::study::Kind;
use mdl_engine::text::same_name;
use mdl_engine::words::quoted;

struct Connector<'a> {
    table: &'a ScoredTable<'a>,
    layout: &'a TableLayout,
    results: Vec<usize>,
}

pub(super) fn connect(
    table: &ScoredTable<'_>,
    layout: &TableLayout,
    (said, are_samples): (&Corrections, bool),
    asker: &mut Asker<'_>,
) -> Vec<Source> {
    let roles = &layout.roles;
    let mut results: Vec<_> = (0..roles.len())
        .filter(|it| roles[*it].holds_results())
        .collect();
    if results.is_empty() {
        results.extend(layout.columns(Role::Raw));
    }
    let connector = Connector {
        table,
        layout,
        results,
    };
    let lookups: Vec<_> = (0..roles.len())
        .map(|column| connector.lookup(column, asker))
        .collect();
    let analytes = connector.captions(Role::Analyte, &[]);
    let mut sources: Vec<_> = connector
        .results
        .iter()
        .map(|&column| Source {
            column,
            role: roles[column],
            details: vec![],
        })
        .collect();
    for role in Role::details().chain([Role::TitledKind, Role::Title]) {
        let captions = connector.captions(role, &analytes);
        for ((order, source), over) in sources.iter_mut().enumerate().zip(captions) {
            let columns = match role {
                FLOW if are_samples => Vec::from_iter(connector.flow(source.column, asker)),
                _ => connector.own_columns(role, order),
            };
            let parts = said.parts.iter().rev().filter(|it| it.role == role);
            source.details.extend(
                parts.map(|it| Detail::new(role, Lookup::Part(it.column, it.rows.clone()))),
            );
            let in_row = columns.iter().map(|column| Detail {
                units: connector.units_of(*column),
                ..Detail::new(role, lookups[*column].clone())
            });
            let over = (!over.is_empty()).then(|| Detail::new(role, Lookup::Above(over)));
            // One column of units cannot be that of several columns with units in their headings.
            let has_own = (role == UNITS && connector.results.len() > 1)
                || (role, source.role) == (Role::Analyte, Role::Series);
            match over {
                Some(over) if has_own || columns.is_empty() => source.details.push(over),
                over => source
                    .details
                    .extend(in_row.chain(over.filter(|_| role == UNITS))),
            }
        }
    }
    for source in &mut sources {
        let named: Vec<_> = said.names.iter().map(|it| it.column).collect();
        for column in (0..roles.len())
            .filter(|it| named.contains(it) && !matches!(roles[*it], Role::Type | ID))
        {
            source
                .details
                .push(Detail::new(Role::Type, Lookup::Column(column)));
        }
    }
    sources
}

impl Connector<'_> {
    /// A column may give each text only once, at the top of a run of rows.
    fn lookup(&self, column: usize, asker: &mut Asker<'_>) -> Lookup {
        self.filled_down(column)
            .map_or(Lookup::Column(column), |texts| {
                let name = column_name(&self.layout.headings, column);
                asker.note(format!(
                    "An empty cell under {name} is taken as the one above it."
                ));
                Lookup::Above(texts)
            })
    }

    fn filled_down(&self, column: usize) -> Option<Vec<(usize, String)>> {
        let (layout, role) = (self.layout, self.layout.roles[column]);
        let fills = match role {
            // In an instrument's run, only the standards have a level.
            LEVEL => self
                .table
                .columns
                .iter()
                .all(|it| it.profile.naming(|says| says.class == Class::OtherQc) == 0),
            role => matches!(
                role,
                Role::Analyte
                    | Role::Method
                    | Role::Type
                    | UNITS
                    | DATE
                    | COLLECTED
                    | POINT
                    | BATCH
            ),
        };
        let cells = self.table.found.band.cells;
        let rows = layout.data.iter().map(|place| cells.row(*place));
        let filled = rows.clone().filter(|row| !row.get(column).is_empty());
        let is_a_row_each = layout.grouping == Grouping::Rows;
        let first = rows.clone().next().filter(|_| fills && !is_a_row_each)?;
        let (count, all) = (filled.clone().count(), layout.data.len());
        // Where most rows have their own, an empty cell is just that.
        let is_sparse = count * 2 <= all;
        (is_sparse && !first.get(column).is_empty()).then_some(())?;
        let (analyte, mut name, mut seen) =
            (layout.columns(Role::Analyte).next(), "", HashSet::new());
        let is_once = rows.clone().all(|row| {
            name = analyte
                .map(|it| row.get(it))
                .filter(|it| !it.is_empty())
                .unwrap_or(name);
            row.get(column).is_empty() || seen.insert((name, row.get(column)))
        });
        (is_once || matches!(role, DATE | COLLECTED | POINT)).then(|| {
            filled
                .map(|row| (row.number, row.get(column).to_owned()))
                .collect()
        })
    }

    fn units_of(&self, column: usize) -> String {
        let header = &self.table.header;
        if self.layout.roles[column] != FLOW {
            return header.units[column].clone();
        }
        let said = format!(
            "{} {} {}",
            header.headings[column], header.units[column], header.others[column]
        )
        .replace('³', "3");
        let mut words = said.split([' ', '(', ')', '[', ']', ',', '_']);
        let is_units = |word: &&str| {
            word.contains('/') || OTHER_FLOWS.is(word) || FLOW_UNITS.iter().any(|it| it.0.is(word))
        };
        let known = words.clone().find(|word| FLOW_UNITS[0].0.is(word));
        known
            .or_else(|| words.find(is_units))
            .map_or("", |it| if it == "1000" { "x1000" } else { it })
            .into()
    }

    /// Finds the columns that have this detail of the results at `order`.
    fn own_columns(&self, role: Role, order: usize) -> Vec<usize> {
        let (column, results) = (self.results[order], &self.results);
        let mut all: Vec<_> = self.layout.columns(role).collect();
        // The name of a row's blank says nothing of the spike beside it.
        let names_blanks = |it: &usize| {
            let names = &self.table.columns[*it].profile;
            role == ID && names.naming(|says| says.is(Kind::Blank)) == names.filled
        };
        all.retain(|it| self.layout.roles[column] != Role::Replicate || !names_blanks(it));
        let is_of_one_result = matches!(
            role,
            Role::Qualifier | Role::Raw | Role::Detected | MDL | LOQ
        );
        let before = all.iter().rfind(|other| **other < column);
        let after = all.iter().find(|other| **other > column);
        let own = match all.len() {
            _ if results.len() == 1 => return all,

            1 if is_of_one_result => after.filter(|it| {
                results.get(order + 1).is_none_or(|next| next > it) && !matches!(role, MDL | LOQ)
            }),
            0 | 1 => all.first(),
            _ if all[0] < results[0] => before,
            _ => after,
        };
        Vec::from_iter(own.copied())
    }

    /// Finds a column's flow: the one that names its point, or the only one. Otherwise it asks.
    fn flow(&self, column: usize, asker: &mut Asker<'_>) -> Option<usize> {
        let (table, all) = (self.table, self.layout.columns(FLOW).collect::<Vec<_>>());
        let point = place_of(table, column);
        let at = |place: &str| -> Vec<_> {
            all.iter()
                .copied()
                .filter(|it| same_name(&place_of(table, *it), place))
                .collect()
        };
        match (&all[..], &at(&point)[..], &at("")[..]) {
            ([], ..) => return None,
            (_, [own], _) | ([_], _, [own]) => return Some(*own),
            _ => {}
        }
        let whose = if point.is_empty() {
            "these samples".into()
        } else {
            quoted(&point)
        };
        let text =
            format!("Loads are worked from the day's flow. Which column is the flow of {whose}?");
        let lit = all.iter().map(|it| Area {
            rows: self.layout.area.rows.clone(),
            ..Area::cell(self.layout.area.sheet, 0, *it)
        });
        let mut question = Question::new(
            Topic::FlowColumn(point).of_layout(&self.layout.signature),
            text,
        )
        .about(lit);
        for flow in &all {
            question = question.option(
                Answer::Columns(vec![*flow]),
                column_name(&self.layout.headings, *flow),
            );
        }
        // Many a plant has one meter.
        match asker.ask(
            question
                .option(Answer::Nothing, "None of them")
                .preselected_if(all.len() == 1),
        )? {
            Answer::Columns(columns) => columns.first().copied(),
            _ => None,
        }
    }

    /// Gives each column of results its texts of this role, from the top down. `analytes` has the
    /// same for their names.
    fn captions(&self, role: Role, analytes: &[Vec<(usize, String)>]) -> Vec<Vec<(usize, String)>> {
        let mut own: Vec<_> = self
            .layout
            .captions
            .iter()
            .filter(|it| it.role == role)
            .collect();
        own.sort_by_key(|it| (it.row, it.column));
        let mut all = vec![Vec::new(); self.results.len()];
        for row in own.chunk_by(|a, b| a.row == b.row) {
            for (order, texts) in all.iter_mut().enumerate() {
                texts.extend(
                    self.over(row, order, analytes)
                        .map(|it| (it.row, it.text.clone())),
                );
            }
        }
        // What is said only once holds for every row, wherever it stands.
        for texts in all
            .iter_mut()
            .filter(|it| it.len() == 1 && !matches!(role, Role::TitledKind | Role::Title | POINT))
        {
            texts[0].0 = 0;
        }
        all
    }

    /// A caption belongs to the first column of results at or after it. Any other column takes its
    /// neighbor's: from the left, unless the first column has none of its own.
    fn over<'a>(
        &self,
        row: &[&'a Caption],
        order: usize,
        analytes: &[Vec<(usize, String)>],
    ) -> Option<&'a Caption> {
        let owner = |it: &Caption| {
            self.results
                .partition_point(|column| *column < it.column)
                .min(self.results.len() - 1)
        };
        let is_of_this_analyte = |it: &&&Caption| {
            it.is_shared || analytes.is_empty() || analytes[owner(it)] == analytes[order]
        };
        let own = row
            .iter()
            .rfind(|it| owner(it) == order && it.column <= self.results[order]);
        let left = || {
            row.iter()
                .rfind(|it| owner(it) < order)
                .filter(is_of_this_analyte)
        };
        let right = || {
            row.iter()
                .find(|it| it.column > self.results[order])
                .filter(|it| it.is_shared)
        };
        let found = match row[0].role {
            Role::TitledKind | Role::Title => own.or_else(left).or_else(|| right()),

            _ => own.or_else(left).or_else(right),
        };
        found.copied()
    }
}
