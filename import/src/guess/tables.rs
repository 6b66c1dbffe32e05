//! Stage one: finding a sheet's tables, and the rows that head them.

use std::collections::HashSet;
use std::ops::Range;

use super::headings::{Numbered, listed, meaning};
use super::labelled;
use crate::area::Area;
use crate::cell_patterns::{has_value, is_date, is_unit, is_value, statistic, unnumbered};
use crate::kept::signature;
use crate::names::Analytes;
use crate::read::{Row, Table};
use crate::role::{ID, RESULT, Role};
use crate::row_names::{of_title, says};
use mdl_engine::text::same_name;

/// How far down the first headings are looked for.
const TOP: usize = 100;
/// Further headings are taken for rows of the last table.
const MOST_TABLES: usize = 200;
/// Nobody sets tables side by side in a longer sheet.
const MOST_ROWS_OF_A_FORM: usize = 5000;
/// A row scores this for heading some results, and far less for anything else.
const HEADS_RESULTS: usize = 10;

/// Some of a sheet's columns, which are read as if the others were not there.
#[derive(Clone)]
pub(super) struct Band<'a> {
    pub(super) cells: &'a Table,
    pub(super) columns: Range<usize>,
}

impl<'a> Band<'a> {
    pub(super) fn row(&self, place: usize) -> Row<'a> {
        self.cells.row(place).within(&self.columns)
    }

    /// Gives the rows at these places that have anything in the band.
    pub(super) fn rows(
        &self,
        places: Range<usize>,
    ) -> impl DoubleEndedIterator<Item = Row<'a>> + Clone {
        let rows = self.cells.rows(places).map(|row| row.within(&self.columns));
        rows.filter(|row| row.count() > 0)
    }
}

pub(super) struct FoundTable<'a> {
    pub(super) band: Band<'a>,
    pub(super) area: Area,
    pub(super) places: Range<usize>,
    /// This is the place of the main row of headings.
    pub(super) heading: Option<usize>,
}

pub(super) struct TableFinder<'a, 'b> {
    pub(super) sheet: usize,
    pub(super) cells: &'a Table,
    pub(super) analytes: &'a Analytes<'a>,
    /// Whether the lab has confirmed a layout with this signature.
    pub(super) is_kept: &'b dyn Fn(&str) -> bool,
    /// What the user has said of this row of a band: that it is headings, or that it is not.
    pub(super) is_said: &'b dyn Fn(Row<'_>) -> Option<bool>,
}

pub(super) fn signature_of(row: Row<'_>) -> String {
    signature((0..row.width()).map(|column| row.get(column)))
}

/// Whether a row says nothing but what the headings do.
pub(super) fn repeats(row: Row<'_>, headings: Row<'_>) -> bool {
    row.filled().all(|it| same_name(headings.get(it.0), it.1))
}

/// Whether the numbers in a row count up from 1, perhaps several times over.
pub(super) fn counts_up<'a>(numbers: impl Iterator<Item = &'a str>) -> bool {
    let mut last = 0;
    numbers.into_iter().all(|text| {
        let before = std::mem::replace(&mut last, text.parse::<u8>().map_or(0, usize::from));
        last == 1 || last == before + 1
    })
}

/// Whether a row is a label and its values, as the rows of Appendix C are, and so no headings.
fn is_labelled(band: &Band<'_>, place: usize) -> bool {
    let row = band.row(place);
    let column = row.columns().next().unwrap_or(0);
    let below = band.rows(place + 1..place + 5).map(|row| row.get(column));
    let is_label = |text: &&str| {
        let is_known = listed(text).is_some() || Numbered::role_of(text).is_some();
        is_known || says(text).is_spike_or_blank() || statistic(text).is_some()
    };
    let is_heading =
        |text: &str| meaning(text).is_some_and(|it| it.role != Role::Analyte) && !is_unit(text);
    labelled::leading(row).is_some()
        && row
            .texts()
            .skip(1)
            .all(|it| !is_heading(it) || it.ends_with(':'))
        && (row.label().contains(':') || below.filter(is_label).count() >= 2)
}

/// Whether a band is a panel of statistics, or a list under a title such as "Blanks".
fn stands_alone(band: &Band<'_>, heading: Option<usize>) -> bool {
    let (top, rows) = (heading.unwrap_or(0), |places| band.rows(places));
    let statistics = rows(top..TOP).filter(|row| statistic(row.label()).is_some());
    let over = rows(0..top).next_back();
    statistics.count() * 3 > rows(top..TOP).count() * 2
        || over.is_some_and(|row| row.texts().any(|it| of_title(it).is_some()))
}

impl<'a> TableFinder<'a, '_> {
    /// Scores how much a row is like headings, or gives `None` if it cannot be.
    pub(super) fn score(&self, band: &Band<'_>, place: usize) -> Option<usize> {
        let row = band.row(place);
        let (texts, numbers) = (|| row.texts(), || row.texts().filter(|it| is_value(it)));
        let may_be_numbered = match texts().find_map(listed).map(|it| it.role) {
            Some(Role::Analyte | ID) => numbers().count() >= 3,
            role => role == Some(RESULT),
        };
        if !(numbers().count() == 0 || (may_be_numbered && counts_up(numbers())))
            || (1..3).contains(&texts().filter(|text| is_date(text)).count())
            || (row.count() > 1 && texts().all(is_unit))
            || is_labelled(band, place)
        {
            return None;
        } else if (self.is_kept)(&signature_of(row)) {
            return Some(usize::MAX);
        }
        let with_values = |places| band.rows(places).filter(|row| has_value(*row));
        let below: Vec<_> = with_values(place + 1..place + 8).take(3).collect();
        let near = below.iter().copied();
        let near = near.chain(with_values(place.saturating_sub(1)..place));
        let is_data = |(column, text): (usize, &str)| {
            let is_like = |other: &str| !is_value(other) && unnumbered(other) == unnumbered(text);
            near.clone().any(|other| is_like(other.get(column)))
        };
        let roles: Vec<_> = texts().filter_map(meaning).map(|it| it.role).collect();
        let width = below.iter().map(|row| row.count()).max();
        // A row that says what its neighbors do is data, unless it has several known headings.
        if (roles.len() < 3 && row.filled().any(is_data) && !roles.contains(&RESULT))
            || (roles.len() < 2 && width.map_or(place > 0, |width| row.count() * 2 <= width))
        {
            return None;
        }
        let heads_values = |cell: &(usize, &str)| {
            let mut texts = below.iter().map(|row| row.get(cell.0));
            texts.any(|text| is_value(text) || is_date(text))
        };
        let over_values: Vec<_> = row.filled().filter(heads_values).take(10).collect();
        let heads_results = roles.iter().any(|role| role.holds_results())
            || numbers().count() >= 3
            || (over_values.iter().any(|cell| self.analytes.knows(cell.1)));
        Some(roles.len() + 2 * over_values.len() + HEADS_RESULTS * usize::from(heads_results))
    }

    /// The best row near the top is the first headings. Once it has rows of its own, it gives way
    /// only as an instrument's settings do to the far wider table of results under them.
    fn first_heading(&self, band: &Band<'_>) -> Option<usize> {
        let (mut best, mut rows_since) = (None::<(usize, usize)>, 0);
        for place in 0..self.cells.len().min(TOP) {
            let row = band.row(place);
            let score = match (self.is_said)(row) {
                Some(true) => return Some(self.best_said(band, place)),
                Some(false) => None,
                None => self.score(band, place),
            };
            let displaces = |score: usize| {
                best.is_none_or(|(other, its_score)| match rows_since {
                    0 => score >= its_score,
                    1..3 => score > its_score,
                    _ => {
                        let is_far_wider = row.count() > 2 * band.row(other).count();
                        let mut roles = band.row(other).filled().filter_map(|it| listed(it.1));
                        is_far_wider && roles.all(|it| it.role != RESULT)
                    }
                })
            };
            match score.filter(|score| displaces(*score)) {
                Some(score) => (best, rows_since) = (Some((place, score)), 0),
                None => rows_since += usize::from(best.is_some() && has_value(row)),
            }
            if rows_since > 8 {
                break;
            }
        }
        best.map(|best| best.0)
    }

    /// Of several rows that the user has said are headings, this finds the main one.
    fn best_said(&self, band: &Band<'_>, first: usize) -> usize {
        let is_said = |place: &usize| (self.is_said)(band.row(*place)) == Some(true);
        let said = (first..self.cells.len()).take(8).take_while(is_said);
        said.max_by_key(|place| self.score(band, *place))
            .unwrap_or(first)
    }

    /// Whether a row starts another table, under one that has these `headings`.
    fn starts_another(&self, band: &Band<'_>, place: usize, headings: Option<Row<'_>>) -> bool {
        let row = band.row(place);
        if row.count() < 2 || headings.is_some_and(|headings| repeats(row, headings)) {
            return false;
        } else if let Some(is_said) = (self.is_said)(row) {
            return is_said;
        } else if has_value(row)
            || row
                .texts()
                .all(|it| statistic(it).is_some() || it.ends_with('%'))
        {
            return false;
        }
        let first = band.rows(place + 1..place + 4).find(|row| has_value(*row));
        let over_numbers = row
            .filled()
            .filter(|cell| first.is_some_and(|it| is_value(it.get(cell.0))));
        let texts: HashSet<_> = over_numbers.map(|cell| cell.1).collect();
        let says_what = |text: &&str| {
            self.analytes.knows(text) || meaning(text).is_some_and(|it| it.role.holds_results())
        };
        let is_set_apart = self.cells.row(place - 1).number + 1 < row.number;
        !texts.is_empty()
            && (is_set_apart || texts.len() > 1 || texts.iter().any(says_what))
            && self.score(band, place).is_some()
    }

    /// Cuts a band into the tables that stand under one another.
    fn stacked(&self, band: &Band<'a>) -> Vec<FoundTable<'a>> {
        let mut heading = self.first_heading(band);
        let (mut found, mut start, mut last_value) = (Vec::new(), 0, None::<usize>);
        for place in heading.map_or(0, |place| place + 1)..self.cells.len() {
            let row = band.row(place);
            if let Some(last) = last_value.filter(|_| found.len() < MOST_TABLES)
                && self.starts_another(band, place, heading.map(|it| band.row(it)))
            {
                // The titles and captions over the headings are the new table's.
                let next = (last + 1).max(place.saturating_sub(8));
                found.push(self.table(band, start..next, heading));
                (start, heading, last_value) = (next, Some(place), None);
            } else if has_value(row) {
                last_value = Some(place);
            }
        }
        found.push(self.table(band, start..self.cells.len(), heading));
        found
    }

    pub(super) fn table(
        &self,
        band: &Band<'a>,
        places: Range<usize>,
        heading: Option<usize>,
    ) -> FoundTable<'a> {
        let number = |place: usize| match place {
            0 => Area::ALL_ROWS.start,
            _ if place == self.cells.len() => Area::ALL_ROWS.end,
            _ => self.cells.row(place).number,
        };
        let area = Area {
            sheet: self.sheet,
            rows: number(places.start)..number(places.end),
            columns: band.columns.clone(),
        };
        FoundTable {
            band: band.clone(),
            area,
            places,
            heading,
        }
    }

    pub(super) fn band(&self, columns: Range<usize>) -> Band<'a> {
        let cells = self.cells;
        Band { cells, columns }
    }

    /// Gives the runs of columns that have empty ones between them.
    fn runs_of_columns(&self) -> Vec<Range<usize>> {
        // Fewer cells in a column are a title or a remark, which may stand between two tables.
        const LEAST_CELLS: usize = 3;
        let mut counts = Vec::<usize>::new();
        let rows = self.cells.rows_from(0);
        for row in rows.take_while(|_| self.cells.len() <= MOST_ROWS_OF_A_FORM) {
            counts.resize(counts.len().max(row.width()), 0);
            for column in row.columns() {
                // A wide table's heading joins its neighbors, though nothing is under it.
                let is_between = row.within(&(column.saturating_sub(1)..column + 2)).count() == 3;
                counts[column] += if is_between && row.count() > 6 {
                    LEAST_CELLS
                } else {
                    1
                };
            }
        }
        let is_used = |column: &usize| counts[*column] >= LEAST_CELLS;
        let used: Vec<_> = (0..counts.len()).filter(is_used).collect();
        let runs = used.chunk_by(|a, b| a + 1 == *b).take(MOST_TABLES);
        runs.map(|run| run[0]..run[run.len() - 1] + 1).collect()
    }

    /// An empty column parts two tables, unless their headings or their data start in one row.
    fn side_by_side(&self) -> Vec<Band<'a>> {
        let runs = self.runs_of_columns();
        let (mut starts, mut left) = (vec![0], None::<[Option<usize>; 2]>);
        for run in runs.iter().take_while(|_| runs.len() > 1) {
            let band = self.band(run.clone());
            let heading = self.first_heading(&band);
            let mut places = heading.map_or(0, |it| it + 1)..self.cells.len();
            let data = places.find(|it| has_value(band.row(*it)));
            let goes_on = left.is_some_and(|left| heading == left[0] || data == left[1]);
            // Names alone, with no numbers, are columns of the table beside them.
            if (!goes_on || stands_alone(&band, heading)) && data.is_some() {
                starts.extend(left.map(|_| run.start));
                left = Some([heading, data]);
            }
        }
        starts.push(Area::ALL_COLUMNS.end);
        starts
            .windows(2)
            .map(|it| self.band(it[0]..it[1]))
            .collect()
    }

    pub(super) fn tables(&self) -> Vec<FoundTable<'a>> {
        let bands = self.side_by_side();
        bands.iter().flat_map(|band| self.stacked(band)).collect()
    }
}
