//! Gathering all that is written over a table's results, and lending it to its neighbors.

use super::headings::Numbered;
use super::scored::Naming;
use super::scored::ScoredColumn;
use super::table::ScoredTable;
use super::{labelled, titles};
use crate::asker::Asker;
use crate::cell_patterns::{is_date, is_value, split_units};
use crate::kept;
use crate::layout::SkippedRow;
use crate::layout::{Caption, Skip, TableLayout};
use crate::names::{Analytes, split_place, without_generic_words};
use crate::read::SourceFile;
use crate::role::{DATE, LEVEL, LOQ, MDL, POINT, Role, UNITS};
use crate::row_names::of_title;
use mdl_engine::study::Kind;

/// Gives the captions in the rows that are not data. A label's value beats a name in a title.
fn of_rows(table: &ScoredTable<'_>, layout: &TableLayout) -> Vec<Caption> {
    let band = &table.band;
    let is_wordy = |it: &&SkippedRow| matches!(it.why, Skip::Above | Skip::Caption | Skip::Title);
    let wordy = layout.not_data.iter().filter(is_wordy).map(|it| it.place);
    let (mut labelled, mut titled) = (Vec::new(), Vec::new());
    for place in wordy.chain(table.header.rows.start..table.heading.unwrap_or(0)) {
        // A label's value may stand in the empty column after its table.
        let row = band
            .cells
            .row(place)
            .within(&(band.columns.start..band.columns.end + 1));
        let own = labelled::captions(row, band.rows(place + 1..place + 2).next());
        for (column, text) in band.row(place).filled().filter(|_| own.is_empty()) {
            titled.extend(titles::of_cell(row.number, column, text, table.analytes));
        }
        labelled.extend(own);
    }
    let last = layout.data.last().map_or(0, |it| band.row(*it).number);
    titled.retain(|it| it.row < last && labelled.iter().all(|other| other.role != it.role));
    [labelled, titled].concat()
}

/// Gives the sampling point that a column's heading names, or else the words over its group of columns.
pub(super) fn place_of(table: &ScoredTable<'_>, column: usize) -> String {
    let (own, headings) = (
        &table.columns[column],
        table.columns.iter().map(|it| &it.heading),
    );
    let over = headings
        .clone()
        .take(column + 1)
        .rfind(|it| !it.label.is_empty());
    let label = over.map_or("", |it| split_units(&it.label).0);
    let has_stages = !own.role().is_some_and(Role::holds_results);
    let has_twin = headings.filter(|it| it.text == own.heading.text).count() > 1;
    match split_place(split_units(&own.heading.text).0, has_stages).place {
        place if !place.is_empty() => place,
        _ if has_twin && has_stages => label.into(),
        _ => split_place(label, has_stages).place,
    }
}

/// Gives the analyte that a column's heading or label names, if either does.
fn name_of(table: &ScoredTable<'_>, roles: &[Role], own: &ScoredColumn) -> String {
    let (label, role) = (split_units(&own.heading.label).0, roles[own.index]);
    let has_fellows = roles.iter().filter(|it| **it == role).count() > 1;
    let is_alone = roles.len() <= 2 && !roles.contains(&Role::Blank);
    let is_a_name = match own.naming {
        _ if role == Role::Series => !table.analytes.knows(label),
        _ if roles.contains(&Role::Analyte) => return String::new(),
        Naming::Unknown => (has_fellows || is_alone) && Numbered::of(&own.heading.text).is_none(),
        naming => naming != Naming::Nothing,
    };
    let is_telling =
        !without_generic_words(label).is_empty() && split_place(label, false).place.is_empty();
    let is_labelled = table.analytes.knows(label) || (has_fellows && is_telling);
    match split_place(&own.name, own.naming != Naming::Unknown).rest {
        rest if is_a_name && rest.is_empty() => own.name.clone(),
        rest if is_a_name => rest,
        _ if is_labelled && of_title(label).is_none() => label.trim_end_matches(" Results").into(),
        _ => String::new(),
    }
}

/// Gives what the headings of the columns of results say.
fn of_headings(table: &ScoredTable<'_>, roles: &[Role], row: usize) -> Vec<Caption> {
    let mut found = Vec::new();
    for own in table
        .columns
        .iter()
        .filter(|it| roles[it.index].holds_results())
    {
        let heading = own.heading.text.as_str();
        // `MDL spike (0.5)`
        let level = heading
            .split(['(', ')'])
            .nth(1)
            .filter(|it| it.contains('.') && is_value(it));
        let is_spikes = roles[own.index] == Role::Replicate && Numbered::of(heading).is_none();
        let kind = of_title(&own.heading.label).or(is_spikes.then_some(Kind::Spike));
        let said = [
            (Role::Analyte, &*name_of(table, roles, own)),
            (UNITS, &own.heading.units),
            (POINT, &place_of(table, own.index)),
            (DATE, if is_date(heading) { heading } else { "" }),
            (LEVEL, level.unwrap_or("")),
            (Role::TitledKind, kind.map_or("", Kind::name)),
        ]
        .map(|(role, text)| Caption::new(row, own.index, role, text));
        found.extend(said.into_iter().filter(|it| !it.text.is_empty()));
    }
    found
}

pub(super) fn of_table(table: &ScoredTable<'_>, layout: &TableLayout) -> Vec<Caption> {
    let (said, mut all) = (&table.said, Vec::new());
    let number = |place: usize| table.band.row(place).number;
    if !said.is_cleared {
        all = of_rows(table, layout);
        let of_heading = |place| of_headings(table, &layout.roles, number(place));
        all.extend(table.heading.into_iter().flat_map(of_heading));
    }
    let is_over_results = |it: &Caption| {
        layout
            .roles
            .get(it.column)
            .is_some_and(|it| it.holds_results())
    };
    let gap = |it: &Caption| layout.data.partition_point(|place| number(*place) < it.row);
    for cells in said.cells.iter().filter(|it| it.kind.is_none()) {
        all.retain(|it| !cells.area.has(it.row, it.column));
    }
    // What is pointed at replaces what was guessed over the same results.
    for own in &said.captions {
        let is_apart = |it: &Caption| it.column != own.column && is_over_results(own);
        all.retain(|it| it.role != own.role || gap(it) != gap(own) || is_apart(it));
    }
    all.extend(said.captions.iter().cloned());
    // A limit over a column of several analytes cannot be the limit of each.
    all.retain(|it| !matches!(it.role, MDL | LOQ) || !layout.roles.contains(&Role::Analyte));
    for caption in all.iter_mut().filter(|_| table.is_form) {
        caption.is_shared &= caption.role == Role::Analyte || !is_over_results(caption);
    }
    all
}

/// Gives each table what it lacks and its neighbors say, and then what its sheet's name says. Among
/// several sheets, the name need not be that of a known analyte.
pub(super) fn share(
    tables: &mut [TableLayout],
    file: &SourceFile,
    analytes: &Analytes<'_>,
    asker: &Asker<'_>,
) {
    let read = || {
        tables
            .iter()
            .filter(|it| it.is_read)
            .map(|it| it.area.sheet)
    };
    let are_several = read().min() != read().max();
    for of_sheet in tables.chunk_by_mut(|a, b| a.area.sheet == b.area.sheet) {
        lend(of_sheet);
        let sheet = &file.sheets[of_sheet[0].area.sheet].name;
        let (name, kept) = (
            without_generic_words(sheet),
            asker.kept(&of_sheet[0].signature),
        );
        let mut captions = of_sheet.iter().flat_map(|it| &it.captions);
        let is_unnamed = captions.all(|it| it.role != Role::Analyte);
        let told = kept.and_then(|it| kept::is_named_by_sheet(it, sheet));
        let is_taken = told.unwrap_or(is_unnamed && (are_several || analytes.knows(&name)));
        for table in of_sheet.iter_mut().filter(|_| is_taken && !name.is_empty()) {
            let caption = Caption::new(0, table.area.columns.start, Role::Analyte, &name);
            table.captions.retain(|it| it.role != Role::Analyte);
            table.captions.push(caption.shared_if(true));
        }
    }
}

/// A table takes what describes the whole study from above or below it, and otherwise from beside it.
fn lend(tables: &mut [TableLayout]) {
    for role in Role::details().filter(|it| it.describes_a_study() || *it == Role::Month) {
        let mut offers = Vec::new();
        for table in &*tables {
            let own = table
                .captions
                .iter()
                .filter(|it| it.role == role && it.is_shared);
            offers.extend(own.map(|it| (table.area.columns.start, it.clone())));
        }
        // Tables stand in pairs, each in the order of the sheet's first.
        let looks_left = offers.first().is_some_and(|it| it.0 == 0);
        for table in &mut *tables {
            let start = table.area.columns.start;
            let distance = |it: &usize| {
                (
                    *it != start,
                    (*it < start) != looks_left,
                    it.abs_diff(start),
                )
            };
            let nearest = offers.iter().map(|it| it.0).min_by_key(distance);
            if table.captions.iter().all(|it| it.role != role) {
                let loans = offers.iter().filter(|it| Some(it.0) == nearest);
                table.captions.extend(loans.map(|it| it.1.clone()));
            }
        }
    }
}
