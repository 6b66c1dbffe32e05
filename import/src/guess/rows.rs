//! Which of a table's rows hold results, and which are captions, repeated headings or statistics.

use super::corrections::Corrections;
use super::labelled;
use super::scored::ScoredTable;
use super::tables::repeats;
use crate::cell_patterns::{Statistic, has_value, is_date, is_value, statistic, unnumbered};
use crate::layout::{Skip, SkippedRow};
use crate::names::Analytes;
use crate::read::Row;
use crate::role::{BATCH, COLLECTED, DATE, ID, POINT, Role};
use crate::row_names::{of_title, says};
use crate::vocabulary::FORTIFIED;
use mdl_engine::study::Kind;

#[derive(Default)]
pub(super) struct Rows {
    /// These are places.
    pub(super) data: Vec<usize>,
    pub(super) not_data: Vec<SkippedRow>,
    /// Of two lists side by side, the shorter has its statistics beside the other's results. Each
    /// is a row's number and a column.
    pub(super) statistics: Vec<[usize; 2]>,
}

struct RowSorter<'a> {
    table: &'a ScoredTable<'a>,
    roles: &'a [Role],
    analytes: &'a Analytes<'a>,
    results: Vec<usize>,
    rows: Rows,
    /// The last row was a statistic, and had this many cells.
    after_statistic: Option<usize>,
}

pub(super) fn sort(
    table: &ScoredTable<'_>,
    roles: &[Role],
    said: &Corrections,
    analytes: &Analytes<'_>,
) -> Rows {
    let has_results = roles.iter().any(|role| role.holds_results());
    let is_results = |column: &usize| {
        roles[*column].holds_results() || (roles[*column] == Role::Raw && !has_results)
    };
    let mut sorter = RowSorter {
        table,
        roles,
        analytes,
        results: (0..roles.len()).filter(is_results).collect(),
        rows: Rows::default(),
        after_statistic: None,
    };
    for place in table
        .found
        .places
        .clone()
        .filter(|it| !table.header.rows.contains(it))
    {
        let row = table.found.band.row(place);
        if row.filled().len() == 0 {
            continue;
        }
        // A statistic that is selected along with its results is still a statistic.
        let is_pointed_at = |why: &Skip| {
            let mut pointed = said
                .cells
                .iter()
                .filter(|it| it.kind.is_some() && it.area.rows.contains(&row.number));
            has_value(row) && pointed.any(|it| *why != Skip::Total || it.area.rows.len() == 1)
        };
        let is_caption = said.captions.iter().any(|it| it.row == row.number);
        let why = if is_caption {
            Some(Skip::Caption)
        } else {
            sorter.reason_to_skip(place, row)
        };
        let why = why.filter(|why| !is_pointed_at(why));
        sorter.after_statistic = (why == Some(Skip::Total)).then(|| row.filled().len());
        match why {
            Some(why) => sorter.rows.not_data.push(SkippedRow { place, why }),
            None => sorter.rows.data.push(place),
        }
    }
    sorter.rows
}

impl<'a> RowSorter<'a> {
    fn role_of(&self, column: usize) -> Role {
        self.roles.get(column).copied().unwrap_or(Role::Ignored)
    }

    /// Whether the last row of data or the next row has the same name in this column.
    fn is_a_name(&self, place: usize, (column, text): (usize, &str)) -> bool {
        let band = &self.table.found.band;
        let before = self.rows.data.last().map(|place| band.row(*place));
        let mut others = before.into_iter().chain(band.rows(place + 1..place + 2));
        others.any(|other| unnumbered(other.get(column)) == unnumbered(text))
    }

    fn reason_to_skip(&mut self, place: usize, row: Row<'a>) -> Option<Skip> {
        let (band, header) = (&self.table.found.band, &self.table.header);
        let has_result = self.results.iter().any(|column| is_value(row.get(*column)));
        let first = row.filled().next()?;
        let counts = band
            .cells
            .delimited
            .as_ref()
            .and_then(|it| it.field_counts.get(header.rows.clone()));
        let fields = counts
            .and_then(|counts| counts.iter().max())
            .filter(|fields| **fields > 1);
        if place < header.rows.start {
            Some(Skip::Above)
        } else if fields.is_some_and(|fields| row.width() > fields + usize::from(header.is_shifted))
        {
            Some(Skip::TooWide)
        } else if !has_result
            && band
                .rows(header.rows.clone())
                .any(|headings| repeats(row, headings))
        {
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
        labelled::leading(row).is_some()
            && (first.1.contains([':', '=']) || !(may_be_a_type || may_be_a_name))
    }

    /// A row of words is a title, unless it is a row of data that has no result.
    fn is_title(&self, place: usize, row: Row<'a>) -> bool {
        let (band, header) = (&self.table.found.band, &self.table.header);
        let is_over_headings = band.rows(place + 1..place + 3).any(|next| {
            band.rows(header.rows.clone())
                .any(|headings| repeats(next, headings))
        });
        let is_over_the_data = self.rows.data.is_empty() && self.table.found.heading.is_none();
        let says_what = |text: &str| self.analytes.knows(text) || of_title(text).is_some();
        let is_a_title = |cell: (usize, &str)| match self.role_of(cell.0) {
            Role::Analyte | Role::Qualifier | Role::Detected => false,
            // A word among the results may be a slip of the finger, and is marked there.
            role if role.holds_results() => says_what(cell.1),
            Role::Type | ID if row.filled().len() > 1 => false,
            _ => (row.filled().len() == 1 || says_what(cell.1)) && !self.is_a_name(place, cell),
        };
        is_over_headings || is_over_the_data || row.filled().all(is_a_title)
    }

    /// Each list of results has its label or its date before it, or else goes with the list on its left.
    fn is_statistic(&mut self, place: usize, row: Row<'a>) -> bool {
        let (mut statistics, mut has_result) = (Vec::new(), false);
        let (mut start, mut is_statistic) = (0, false);
        for column in self.results.iter().copied() {
            let before = row.within(&(start..column));
            let mut words = before
                .filled()
                .filter(|it| !is_value(it.1))
                .take(2)
                .peekable();
            if words.peek().is_some() {
                is_statistic = words.any(|cell| self.labels_a_statistic(place, before, cell));
            }
            if is_statistic {
                statistics.push([row.number, column]);
            }
            has_result |= !is_statistic && is_value(row.get(column));
            start = column + 1;
        }
        let is_statistic = !statistics.is_empty() && !has_result;
        self.rows
            .statistics
            .extend(statistics.into_iter().filter(|_| has_result));
        is_statistic
    }

    fn labels_a_statistic(&self, place: usize, before: Row<'_>, cell: (usize, &str)) -> bool {
        let role = self.role_of(cell.0);
        let is_dated = || before.filled().any(|it| is_date(it.1));
        let is_unheaded = self.table.header.headings[cell.0].is_empty();
        let could_be =
            || role != Role::Analyte && (role != Role::Type || is_unheaded) && !is_dated();
        // Statistics come together, and not every one has a label that is known.
        let goes_on = || {
            let filled = self.table.found.band.row(place).filled().len();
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
        let identifies = |column| {
            matches!(
                self.role_of(column),
                Role::Type | DATE | COLLECTED | POINT | ID | BATCH
            )
        };
        let is_identified =
            |place: &usize| self.table.found.band.row(*place).columns().any(identifies);
        row.filled().len() == 1
            && self.results == [first.0]
            && is_value(first.1)
            && self.rows.data.len() >= 2
            && self.rows.data.iter().rev().take(2).all(is_identified)
    }
}
