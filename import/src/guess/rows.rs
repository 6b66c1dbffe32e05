//! Which of a table's rows hold results, and which are captions, repeated headings or statistics.

use super::labelled;
use super::table::ScoredTable;
use super::tables::repeats;
use crate::cell_patterns::{Statistic, has_value, is_date, is_value, statistic, unnumbered};
use crate::layout::{Exception, PointedCells, Skip, SkippedRow, TableLayout};
use crate::read::Row;
use crate::role::{BATCH, COLLECTED, DATE, ID, POINT, Role};
use crate::row_names::{of_title, says};
use crate::vocabulary::FORTIFIED;
use mdl_engine::study::Kind;

struct RowSorter<'a, 'b> {
    table: &'a ScoredTable<'a>,
    layout: &'b mut TableLayout,
    results: Vec<usize>,
    /// The last row was a statistic, and had this many cells.
    after_statistic: Option<usize>,
}

pub(super) fn sort(table: &ScoredTable<'_>, layout: &mut TableLayout) {
    let mut sorter = RowSorter {
        table,
        results: layout.result_columns(),
        layout,
        after_statistic: None,
    };
    let (said, header) = (&table.said, &table.header.rows);
    for place in table.places.clone().filter(|it| !header.contains(it)) {
        let row = table.band.row(place);
        let Some(first) = row.filled().next() else {
            continue;
        };
        let is_caption = said.captions.iter().any(|it| it.row == row.number);
        let why = if is_caption {
            Some(Skip::Caption)
        } else {
            sorter.reason_to_skip(place, row, first)
        };
        // A statistic that is selected along with its results is still a statistic.
        let is_pointed_at = |it: &PointedCells| {
            let is_meant = why != Some(Skip::Total) || it.area.rows.len() == 1;
            it.kind.is_some() && it.area.rows.contains(&row.number) && is_meant && has_value(row)
        };
        let is_data = said.cells.iter().any(is_pointed_at);
        let why = why.filter(|_| !is_data);
        sorter.after_statistic = (why == Some(Skip::Total)).then(|| row.count());
        match why {
            Some(why) => sorter.layout.not_data.push(SkippedRow { place, why }),
            None => sorter.layout.data.push(place),
        }
    }
}

impl<'a> RowSorter<'a, '_> {
    fn role_of(&self, column: usize) -> Role {
        *self.layout.roles.get(column).unwrap_or(&Role::Ignored)
    }

    /// Whether the last row of data or the next row has the same name in this column.
    fn is_a_name(&self, place: usize, (column, text): (usize, &str)) -> bool {
        let band = &self.table.band;
        let before = self.layout.data.last().map(|place| band.row(*place));
        let mut others = before.into_iter().chain(band.rows(place + 1..place + 2));
        others.any(|other| unnumbered(other.get(column)) == unnumbered(text))
    }

    fn repeats_headings(&self, row: Row<'_>) -> bool {
        let mut headings = self.table.band.rows(self.table.header.rows.clone());
        headings.any(|headings| repeats(row, headings))
    }

    fn reason_to_skip(&mut self, place: usize, row: Row<'a>, first: (usize, &str)) -> Option<Skip> {
        let (delimited, header) = (&self.table.band.cells.delimited, &self.table.header);
        let has_result = self.results.iter().any(|it| is_value(row.get(*it)));
        let counts = delimited
            .as_ref()
            .and_then(|it| it.field_counts.get(header.rows.clone()));
        let fields = counts.and_then(|it| it.iter().max()).filter(|it| **it > 1);
        if place < header.rows.start {
            Some(Skip::Above)
        } else if fields.is_some_and(|it| row.width() > it + usize::from(header.is_shifted)) {
            Some(Skip::TooWide)
        } else if !has_result && self.repeats_headings(row) {
            Some(Skip::HeadingsAgain)
        } else if self.is_caption(row, first) {
            Some(Skip::Caption)
        } else if !has_result && !has_value(row) && self.is_title(place, row) {
            Some(Skip::Title)
        } else if self.is_statistic(place, row) {
            Some(Skip::Total)
        } else {
            self.is_alone(row, first).then_some(Skip::Alone)
        }
    }

    /// `Analyte: Lead` is a caption. A result of the analyte `Test`, or of the type `Spike`, is not.
    fn is_caption(&self, row: Row<'a>, first: (usize, &str)) -> bool {
        let may_be_a_type = FORTIFIED.is(first.1) && !self.table.is_form;
        let may_be_a_name = self.role_of(first.0).describes_a_study() && has_value(row);
        (first.1.contains([':', '=']) || !(may_be_a_type || may_be_a_name))
            && labelled::leading(row).is_some()
    }

    /// A row of words is a title, unless it is a row of data that has no result.
    fn is_title(&self, place: usize, row: Row<'a>) -> bool {
        let mut below = self.table.band.rows(place + 1..place + 3);
        let is_over_headings = below.any(|next| self.repeats_headings(next));
        let is_over_the_data = self.layout.data.is_empty() && self.table.heading.is_none();
        let says_what = |text: &str| self.table.analytes.knows(text) || of_title(text).is_some();
        let is_a_title = |cell: (usize, &str)| match self.role_of(cell.0) {
            Role::Analyte | Role::Qualifier | Role::Detected => false,
            // A word among the results may be a slip of the finger, and is marked there.
            role if role.holds_results() => says_what(cell.1),
            Role::Type | ID if row.count() > 1 => false,
            _ => (row.count() == 1 || says_what(cell.1)) && !self.is_a_name(place, cell),
        };
        is_over_headings || is_over_the_data || row.filled().all(is_a_title)
    }

    /// Each list of results has its label or its date before it, or else goes with the list on its left.
    fn is_statistic(&mut self, place: usize, row: Row<'a>) -> bool {
        let (mut statistics, mut has_result) = (Vec::new(), false);
        let (mut start, mut is_statistic) = (0, false);
        let is_a_word = |text: &str| text.starts_with(char::is_alphabetic) || !is_value(text);
        for column in self.results.iter().copied() {
            let before = row.within(&(start..column));
            let mut words = before.filled().filter(|it| is_a_word(it.1)).take(2);
            if words.clone().next().is_some() {
                is_statistic = words.any(|cell| self.labels_a_statistic(place, before, cell));
            }
            statistics.extend(is_statistic.then_some(column));
            has_result |= !is_statistic && is_value(row.get(column));
            start = column + 1;
        }
        // Of two lists side by side, the shorter has its statistics beside the other's results.
        for column in statistics.iter().filter(|_| has_result) {
            self.layout
                .except(row.number, *column, Exception::LeaveOut(Skip::Total));
        }
        !statistics.is_empty() && !has_result
    }

    fn labels_a_statistic(&self, place: usize, before: Row<'_>, cell: (usize, &str)) -> bool {
        let role = self.role_of(cell.0);
        let is_dated = || before.filled().any(|it| is_date(it.1));
        let is_unheaded = self.layout.headings[cell.0].is_empty();
        let could_be =
            || role != Role::Analyte && (role != Role::Type || is_unheaded) && !is_dated();
        // Statistics come together, and not every one has a label that is known.
        let goes_on = || {
            let filled = self.table.band.row(place).count();
            self.after_statistic.is_some_and(|cells| filled <= cells)
                && !says(cell.1).is(Kind::Blank)
        };
        let seems_one = match statistic(cell.1) {
            Some(Statistic::Surely) => role != POINT || !is_dated(),
            Some(Statistic::Maybe) => could_be(),
            None => goes_on() && could_be(),
        };
        seems_one && role != Role::Fraction && !self.is_a_name(place, cell)
    }

    /// A number by itself, under rows that have dates or names, is their mean or their total.
    fn is_alone(&self, row: Row<'a>, first: (usize, &str)) -> bool {
        let details = [Role::Type, DATE, COLLECTED, POINT, ID, BATCH];
        let identifies = |column| details.contains(&self.role_of(column));
        let is_identified = |place: &usize| self.table.band.row(*place).columns().any(identifies);
        row.count() == 1
            && self.results == [first.0]
            && is_value(first.1)
            && self.layout.data.len() >= 2
            && self.layout.data.iter().rev().take(2).all(is_identified)
    }
}
