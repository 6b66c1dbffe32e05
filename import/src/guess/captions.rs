//! Gathering all that is written over a table's results, and lending it to its neighbors.

use super::corrections::Corrections;
use super::headings::Numbered;
use super::scored::{Naming, ScoredTable};
use super::{labelled, titles};
use crate::cell_patterns::{is_date, is_value, split_units};
use crate::layout::{Caption, Skip, TableLayout};
use crate::names::{Analytes, split_place, without_generic_words};
use crate::role::{DATE, LEVEL, LOQ, MDL, POINT, Role, UNITS};
use crate::row_names::of_title;
use mdl_engine::study::Kind;

/// Gives the captions in the rows that are not data. A label's value beats a name in a title.
fn of_rows(table: &ScoredTable<'_>, layout: &TableLayout, analytes: &Analytes<'_>) -> Vec<Caption> {
    let (band, header) = (&table.found.band, &table.header);
    let wordy = layout
        .not_data
        .iter()
        .filter(|it| matches!(it.why, Skip::Above | Skip::Caption | Skip::Title));
    let over = header.rows.start..table.found.heading.unwrap_or(0);
    let (mut labelled, mut titled) = (Vec::new(), Vec::new());
    for place in wordy.map(|it| it.place).chain(over) {
        // A label's value may stand in the empty column after its table.
        let row = band
            .cells
            .row(place)
            .within(&(band.columns.start..band.columns.end + 1));
        let below = band.rows(place + 1..place + 2).next();
        let own = labelled::captions(row, below);
        if own.is_empty() {
            let cells = band.row(place).filled();
            titled.extend(cells.flat_map(|cell| titles::of_title_cell(row.number, cell, analytes)));
        }
        labelled.extend(own);
    }
    let last = layout
        .data
        .last()
        .map_or(0, |place| band.row(*place).number);
    let is_labelled = |role| labelled.iter().any(|it| it.role == role);
    titled.retain(|it| it.row < last && !is_labelled(it.role));
    labelled.extend(titled);
    labelled
}

/// Gives the sampling point that a column's heading names, or else the words over it.
pub(super) fn place_of(table: &ScoredTable<'_>, column: usize) -> String {
    let header = &table.header;
    let (heading, label) = (
        &header.headings[column],
        split_units(header.label_over(column)).0,
    );
    let has_stages = table.columns[column]
        .meaning
        .is_none_or(|it| !it.role.holds_results());
    let has_twin = header
        .headings
        .iter()
        .filter(|other| *other == heading)
        .count()
        > 1;
    match split_place(split_units(heading).0, has_stages).place {
        place if !place.is_empty() => place,
        _ if has_twin && has_stages => label.into(),
        _ => split_place(label, has_stages).place,
    }
}

/// Gives the analyte that a column's heading or label names.
fn name_of(
    table: &ScoredTable<'_>,
    roles: &[Role],
    column: usize,
    analytes: &Analytes<'_>,
) -> Option<String> {
    let (own, header) = (&table.columns[column], &table.header);
    let (label, role) = (split_units(&header.labels[column]).0, roles[column]);
    let has_fellows = roles.iter().filter(|it| **it == role).count() > 1;
    let is_numbered = Numbered::of(&header.headings[column]).is_some();
    let is_a_name = match own.naming {
        _ if role == Role::Series => !analytes.knows(label),
        _ if roles.contains(&Role::Analyte) => return None,
        Naming::Analyte | Naming::Reading => true,

        Naming::Unknown => {
            (has_fellows || (roles.len() <= 2 && !roles.contains(&Role::Blank))) && !is_numbered
        }
        Naming::Nothing => false,
    };
    if is_a_name {
        let rest = split_place(&own.name, own.naming != Naming::Unknown).rest;
        return Some(if rest.is_empty() {
            own.name.clone()
        } else {
            rest
        });
    }
    let is_labelled = analytes.knows(label)
        || (has_fellows
            && !without_generic_words(label).is_empty()
            && split_place(label, false).place.is_empty());
    (is_labelled && of_title(label).is_none()).then(|| label.trim_end_matches(" Results").into())
}

/// Gives what the headings of the columns of results say.
fn of_headings(table: &ScoredTable<'_>, roles: &[Role], analytes: &Analytes<'_>) -> Vec<Caption> {
    let Some(row) = table
        .found
        .heading
        .map(|place| table.found.band.row(place).number)
    else {
        return vec![];
    };
    let mut found = Vec::new();
    for column in (0..roles.len()).filter(|it| roles[*it].holds_results()) {
        let (heading, label) = (&table.header.headings[column], &table.header.labels[column]);
        // `MDL spike (0.5)`
        let level = heading
            .split(['(', ')'])
            .nth(1)
            .filter(|it| it.contains('.') && is_value(it));
        let is_spikes = roles[column] == Role::Replicate && Numbered::of(heading).is_none();
        let said = [
            (Role::Analyte, name_of(table, roles, column, analytes)),
            (UNITS, Some(table.header.units[column].clone())),
            (POINT, Some(place_of(table, column))),
            (DATE, Some(heading.clone()).filter(|it| is_date(it))),
            (LEVEL, level.map(String::from)),
            (
                Role::TitledKind,
                of_title(label)
                    .or(is_spikes.then_some(Kind::Spike))
                    .map(|it| it.name().into()),
            ),
        ];
        let said = said
            .into_iter()
            .filter_map(|(role, text)| Some((role, text.filter(|it| !it.is_empty())?)));
        found.extend(said.map(|(role, text)| Caption {
            row,
            column,
            role,
            text,
            is_shared: false,
        }));
    }
    found
}

pub(super) fn of_table(
    table: &ScoredTable<'_>,
    layout: &TableLayout,
    said: &Corrections,
    analytes: &Analytes<'_>,
) -> Vec<Caption> {
    let mut all = Vec::new();
    if !said.is_cleared {
        all = of_rows(table, layout, analytes);
        all.extend(of_headings(table, &layout.roles, analytes));
    }
    let is_unused = |it: &Caption| {
        said.cells
            .iter()
            .any(|cells| cells.kind.is_none() && cells.area.has(it.row, it.column))
    };
    // What is pointed at replaces what was guessed over the same results.
    let gap = |it: &Caption| {
        layout
            .data
            .partition_point(|place| table.found.band.row(*place).number < it.row)
    };
    let is_replaced = |it: &Caption| {
        let is_over_results = |other: &Caption| {
            layout
                .roles
                .get(other.column)
                .is_some_and(|it| it.holds_results())
        };
        let mut own = said
            .captions
            .iter()
            .filter(|other| other.role == it.role && gap(other) == gap(it));
        own.any(|other| other.column == it.column || !is_over_results(other))
    };
    all.retain(|it| !is_unused(it) && !is_replaced(it));
    all.extend(said.captions.iter().cloned());
    // A limit over a column of several analytes cannot be the limit of each.
    all.retain(|it| !matches!(it.role, MDL | LOQ) || !layout.roles.contains(&Role::Analyte));
    for caption in all
        .iter_mut()
        .filter(|it| table.is_form && it.role != Role::Analyte)
    {
        caption.is_shared &= !layout
            .roles
            .get(caption.column)
            .is_some_and(|it| it.holds_results());
    }

    all
}

/// Names a sheet's tables after it, where it is named for an analyte and its titles name no others.
/// With `is_any_name`, the analyte need not be a known one.
pub(super) fn name_after_sheet(
    tables: &mut [TableLayout],
    sheet: &str,
    is_any_name: bool,
    analytes: &Analytes<'_>,
) {
    let name = without_generic_words(sheet);
    let mut names = tables
        .iter()
        .flat_map(|it| &it.captions)
        .filter(|it| it.role == Role::Analyte);
    let is_named = names.next().is_some();
    if !is_named && !name.is_empty() && (analytes.knows(&name) || is_any_name) {
        for table in tables {
            let caption = Caption {
                row: 0,
                column: table.area.columns.start,
                role: Role::Analyte,
                text: name.clone(),
                is_shared: true,
            };
            table.captions.insert(0, caption);
        }
    }
}

/// Gives each of a sheet's tables what it lacks and its neighbors say of the whole study. It takes
/// that from beside it, and otherwise from above.
pub(super) fn lend(tables: &mut [TableLayout]) {
    let lent = |table: &TableLayout, role: Role| {
        let is_lent = |it: &&Caption| it.role == role && it.is_shared;
        table
            .captions
            .iter()
            .filter(is_lent)
            .cloned()
            .collect::<Vec<_>>()
    };
    let mut loans = Vec::new();
    for (place, table) in tables.iter().enumerate() {
        let roles = Role::details().filter(|role| role.describes_a_study() || *role == Role::Month);
        for role in roles.filter(|role| table.captions.iter().all(|it| it.role != *role)) {
            let start = table.area.columns.start;
            let lenders: Vec<_> = tables
                .iter()
                .filter(|other| !lent(other, role).is_empty())
                .collect();
            // Tables stand in pairs, each in the order of the sheet's first.
            let looks_left = lenders.first().is_some_and(|it| it.area.columns.start == 0);
            let distance = |other: usize| {
                (
                    other != start,
                    (other < start) != looks_left,
                    other.abs_diff(start),
                )
            };
            let bands = lenders.iter().map(|it| it.area.columns.start);
            let nearest = bands.min_by_key(|other| distance(*other));
            let own = lenders
                .iter()
                .filter(|it| Some(it.area.columns.start) == nearest);
            loans.extend(
                own.flat_map(|it| lent(it, role))
                    .map(|caption| (place, caption)),
            );
        }
    }
    for (place, caption) in loans {
        tables[place].captions.push(caption);
    }
}
