//! Connecting each column of results to its details: those in its row, and those written over it.

use std::collections::HashSet;

use super::captions::place_of;
use super::profile::Profile;
use super::scored::ScoredColumn;
use super::table::ScoredTable;
use crate::asker::Asker;
use crate::kept;
use crate::layout::{Caption, Detail, Grouping, Lookup, Source, TableLayout};
use crate::question::{Answer, Topic};
use crate::read::Row;
use crate::role::{BATCH, COLLECTED, DATE, FLOW, ID, LEVEL, LOQ, MDL, POINT, Role, UNITS};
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
    asker: &mut Asker<'_>,
) -> Vec<Source> {
    let (said, roles, results) = (&table.said, &layout.roles, layout.result_columns());
    let source = |&column| Source {
        column,
        role: roles[column],
        details: vec![],
    };
    let mut sources: Vec<_> = results.iter().map(source).collect();
    let connector = Connector {
        table,
        layout,
        results,
    };
    let lookups: Vec<_> = (0..roles.len())
        .map(|it| connector.lookup(it, asker))
        .collect();
    let analytes = connector.captions(Role::Analyte, &[]);
    for role in Role::details().chain([Role::TitledKind, Role::Title]) {
        let captions = connector.captions(role, &analytes);
        for ((order, source), over) in sources.iter_mut().enumerate().zip(captions) {
            let mut add = |lookup, units| {
                source.details.push(Detail {
                    role,
                    lookup,
                    units,
                });
            };
            for part in said.parts.iter().rev().filter(|it| it.role == role) {
                add(Lookup::Part(part.column, part.rows.clone()), String::new());
            }
            // One column of units cannot be that of several columns with units in their headings.
            let has_own = (role == UNITS && connector.results.len() > 1)
                || (role, source.role) == (Role::Analyte, Role::Series);
            let columns = match role {
                _ if has_own && !over.is_empty() => vec![],
                FLOW if table.are_samples => Vec::from_iter(connector.flow(source.column, asker)),
                _ => connector.own_columns(role, order),
            };
            for column in columns.iter().copied() {
                add(lookups[column].clone(), connector.units_of(column));
            }
            if !over.is_empty() && (columns.is_empty() || role == UNITS) {
                add(Lookup::Above(over), String::new());
            }
        }
    }
    // A name that was pointed at is a type, whatever its column was taken for.
    let is_named = |it: &usize| said.names.iter().any(|own| own.column == *it);
    for column in
        (0..roles.len()).filter(|it| is_named(it) && !matches!(roles[*it], Role::Type | ID))
    {
        for source in &mut sources {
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
        let kept = asker.kept(&self.layout.signature);
        if !self.is_filled_down(column) || kept.is_some_and(|it| kept::stays_empty(it, column)) {
            return Lookup::Column(column);
        }
        let name = self.table.name(column);
        asker.note(format!(
            "An empty cell under {name} is taken as the one above it."
        ));
        let texts = self
            .table
            .data(self.layout)
            .map(|row| (row.number, row.get(column).to_owned()));
        Lookup::Above(texts.filter(|it| !it.1.is_empty()).collect())
    }

    fn is_filled_down(&self, column: usize) -> bool {
        let (layout, mut rows) = (self.layout, self.table.data(self.layout));
        let has_standards = |it: &ScoredColumn| it.profile.quality_control() > it.profile.kinds();
        let may_come_again = match layout.roles[column] {
            DATE | COLLECTED | POINT => true,
            Role::Analyte | Role::Method | Role::Type | UNITS | BATCH => false,
            // In an instrument's run, only the standards have a level.
            LEVEL if !self.table.columns.iter().any(has_standards) => false,
            _ => return false,
        };
        let is_filled = |row: &Row<'_>| !row.get(column).is_empty();
        let (analyte, mut name, mut seen) =
            (layout.columns(Role::Analyte).next(), "", HashSet::new());
        let is_new = |row| {
            let own = analyte
                .map(|it| Row::get(&row, it))
                .filter(|it| !it.is_empty());
            name = own.unwrap_or(name);
            !is_filled(&row) || seen.insert((name, row.get(column)))
        };
        // Where most rows have their own, an empty cell is just that.
        layout.grouping != Grouping::Rows
            && rows.clone().next().is_some_and(|row| is_filled(&row))
            && rows.clone().filter(is_filled).count() * 2 <= layout.data.len()
            && (may_come_again || rows.all(is_new))
    }

    fn units_of(&self, column: usize) -> String {
        let own = &self.table.columns[column].heading;
        if self.layout.roles[column] != FLOW {
            return own.units.clone();
        }
        let said = format!("{} {} {}", own.text, own.units, own.others).replace('³', "3");
        let mut words = said.split([' ', '(', ')', '[', ']', ',', '_']);
        let is_units = |word: &&str| {
            word.contains('/') || OTHER_FLOWS.is(word) || FLOW_UNITS.iter().any(|it| it.0.is(word))
        };
        let in_mgd = words.clone().find(|word| FLOW_UNITS[0].0.is(word));
        let units = in_mgd.or_else(|| words.find(is_units)).unwrap_or("");
        if units == "1000" { "x1000" } else { units }.into()
    }

    /// Finds the columns that have this detail of the results at `order`.
    fn own_columns(&self, role: Role, order: usize) -> Vec<usize> {
        let (column, results) = (self.results[order], &self.results);
        let mut all: Vec<_> = self.layout.columns(role).collect();
        // The name of a row's blank says nothing of the spike beside it.
        let names_blanks = |it: &Profile| it.naming(|says| says.is(Kind::Blank)) == it.filled;
        if role == ID && self.layout.roles[column] == Role::Replicate {
            all.retain(|it| !names_blanks(&self.table.columns[*it].profile));
        }
        let is_its_own = |it: &&usize| results.get(order + 1).is_none_or(|next| next > it);
        let before = all.iter().rfind(|other| **other < column);
        let after = all.iter().find(|other| **other > column);
        let own = match all.len() {
            _ if results.len() == 1 => return all,

            1 if matches!(role, MDL | LOQ) => None,
            1 if matches!(role, Role::Qualifier | Role::Raw | Role::Detected) => {
                after.filter(is_its_own)
            }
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
        let mut question = table.question(Topic::FlowColumn(point), &text, &all);
        for flow in &all {
            question = question.option(Answer::Columns(vec![*flow]), table.name(*flow));
        }
        let question = question.option(Answer::Nothing, "None of them");
        // Many a plant has one meter.
        match asker.ask(question.preselected_if(all.len() == 1))? {
            Answer::Columns(columns) => columns.first().copied(),
            _ => None,
        }
    }

    /// Gives each column of results its texts of this role, from the top down. `analytes` has the
    /// same for their names.
    fn captions(&self, role: Role, analytes: &[Vec<(usize, String)>]) -> Vec<Vec<(usize, String)>> {
        let mut own: Vec<_> = self.layout.captions.iter().collect();
        own.retain(|it| it.role == role);
        own.sort_by_key(|it| (it.row, it.column));
        let mut all = vec![Vec::new(); self.results.len()];
        for row in own.chunk_by(|a, b| a.row == b.row) {
            for (order, texts) in all.iter_mut().enumerate() {
                let caption = self.over(row, order, analytes);
                texts.extend(caption.map(|it| (it.row, it.text.clone())));
            }
        }
        // What is said only once holds for every row, wherever it stands.
        let only_holds_below = matches!(role, Role::TitledKind | Role::Title | POINT);
        for texts in all
            .iter_mut()
            .filter(|it| it.len() == 1 && !only_holds_below)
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
        let (column, last) = (self.results[order], self.results.len() - 1);
        let owner = |it: &Caption| {
            self.results
                .partition_point(|own| *own < it.column)
                .min(last)
        };
        let is_for_it =
            |it: &&&Caption| it.is_shared || analytes.get(owner(it)) == analytes.get(order);
        let left = row.iter().rfind(|it| it.column <= column).filter(is_for_it);
        let right = row
            .iter()
            .find(|it| it.column > column)
            .filter(|it| it.is_shared);
        left.or(right).copied()
    }
}
