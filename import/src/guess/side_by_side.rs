//! Cutting a sheet between tables that stand side by side. Each has rows, headings and statistics of
//! its own, and a panel of statistics or a t table has no results at all.

use std::ops::Range;

use super::blocks::{TOP, has_value};
use super::headings::meaning;
use super::kinds::Says;
use super::{kinds, shared_captions};
use crate::cell_patterns::{is_date, is_total, is_unit, is_value, says_t_table};
use crate::layout::{Role, SheetSlice, name};
use crate::names::Analytes;
use crate::read::{Row, Table};
use mdl_engine::study::Kind;

/// Nobody draws up a larger sheet by hand.
const MOST_ROWS: usize = 5000;
const MOST_COLUMNS: usize = 60;
/// Fewer cells in a column are a title or a remark, which may stand between two tables.
const LEAST_CELLS: usize = 3;

/// A heading of results that has some under it.
#[derive(Clone, Copy)]
struct Anchor {
    place: usize,
    column: usize,
    /// This is the place of the first result under the heading.
    first: usize,
}

/// Columns between two empty ones.
struct Band {
    columns: Range<usize>,
    anchor: Option<Anchor>,
}

/// The words before a number, past any other numbers.
fn label(row: Row<'_>, column: usize) -> &str {
    let before = (column.saturating_sub(3)..column).rev();
    let mut texts = before.map(|column| row.get(column));
    texts
        .find(|text| !text.is_empty() && !is_value(text))
        .unwrap_or_default()
}

fn anchor(table: &Table, place: usize, (column, text): (usize, &str)) -> Option<Anchor> {
    let mut below = (place + 1..table.len().min(place + 6))
        .map(|place| (place, table.row(place)))
        .filter(|(_, row)| !row.get(column).is_empty() && !is_unit(row.get(column)));
    let rows = [below.next()?, below.next()?];
    let [one, other] = rows.map(|(_, row)| label(row, column));
    let are_statistics = one != other && is_total(one).and(is_total(other)).is_some();
    (rows.iter().all(|(_, row)| is_value(row.get(column)))
        && !is_value(text)
        && !are_statistics
        && meaning(text)?.role.holds_results())
    .then_some(Anchor {
        place,
        column,
        first: rows[0].0,
    })
}

/// The places of the tables' rows: those from `top` down, and any of a panel that starts higher.
fn body(table: &Table, top: usize) -> Range<usize> {
    let is_caption = |place: &usize| !shared_captions::over_all(table.row(*place)).is_empty();
    (0..top).rfind(is_caption).map_or(0, |last| last + 1)..table.len()
}

fn bands(table: &Table, anchors: &[Anchor]) -> Vec<Band> {
    let Some(top) = anchors.first() else {
        return vec![];
    };
    let mut cells = [0; MOST_COLUMNS];
    for place in body(table, top.place) {
        let row = table.row(place);
        let is_headings = anchors.iter().any(|anchor| anchor.place == place);
        for column in row.columns() {
            cells[column] += if is_headings { LEAST_CELLS } else { 1 };
        }
    }
    let used: Vec<_> = (0..MOST_COLUMNS)
        .filter(|column| cells[*column] >= LEAST_CELLS)
        .collect();
    let band = |run: &[usize]| Band {
        columns: run[0]..run[run.len() - 1] + 1,
        anchor: anchors
            .iter()
            .copied()
            .find(|anchor| run.contains(&anchor.column)),
    };
    used.chunk_by(|a, b| a + 1 == *b).map(band).collect()
}

impl Band {
    fn texts<'a>(&self, table: &'a Table, place: usize) -> impl Iterator<Item = &'a str> + Clone {
        let row = table.row(place);
        self.columns.clone().map(move |column| row.get(column))
    }

    /// Whether its rows have dates, numbers or names of their own.
    fn stands_alone(&self, table: &Table) -> bool {
        self.anchor.is_some_and(|anchor| {
            let own = self.columns.clone().zip(self.texts(table, anchor.first));
            own.into_iter().any(|(column, text)| {
                is_date(text)
                    || (column < anchor.column
                        && (text == "1" || matches!(kinds::says(text), Says::Kind(..))))
            })
        })
    }

    fn headings<'a>(&self, table: &'a Table) -> Vec<&'a str> {
        let headings = self.anchor.map(|anchor| self.texts(table, anchor.place));
        headings.into_iter().flatten().collect()
    }

    /// Which of the columns it has that set one study apart from another.
    fn describes(&self, table: &Table) -> [bool; 3] {
        let roles = self.headings(table).into_iter().filter_map(meaning);
        [Role::Analyte, Role::Method, Role::Matrix]
            .map(|role| roles.clone().any(|found| found.role == role))
    }

    fn is_titled_by_kind(&self, table: &Table) -> bool {
        let above = self.anchor.and_then(|anchor| anchor.place.checked_sub(1));
        above.is_some_and(|place| {
            self.texts(table, place)
                .any(|text| kinds::of_title(text).is_some())
        })
    }

    /// Whether the names of its rows tell spikes from blanks.
    fn sorts_its_rows(&self, table: &Table) -> bool {
        let places = self.anchor.map_or(0..0, |anchor| anchor.first..table.len());
        let said = places.flat_map(|place| self.texts(table, place).map(kinds::says));
        [Kind::Spike, Kind::Blank].into_iter().all(|kind| {
            let of_kind = |says: &Says| matches!(says, Says::Kind(own, _) if *own == kind);
            said.clone().filter(of_kind).nth(1).is_some()
        })
    }

    /// Whether nothing of its own says what kind its results are.
    fn is_of_no_kind(&self, table: &Table) -> bool {
        self.anchor.is_some_and(|anchor| {
            let role = meaning(table.row(anchor.place).get(anchor.column)).map(|found| found.role);
            let mut first = self.texts(table, anchor.first).map(kinds::says);
            !matches!(role, Some(Role::Replicate | Role::Blank))
                && !self.is_titled_by_kind(table)
                && !first.any(|says| matches!(says, Says::Kind(..)))
        })
    }

    fn is_aside(&self, table: &Table, top: usize) -> bool {
        let rows = body(table, top).take(TOP).map(|place| {
            let texts = self.texts(table, place);
            texts.filter(|text| !text.is_empty()).collect::<Vec<_>>()
        });
        let (numbered, worded): (Vec<_>, Vec<_>) =
            rows.partition(|texts| texts.iter().any(|text| is_value(text)));
        let labels = numbered.iter().map(|texts| texts[0]);
        let mut statistics: Vec<_> = labels.filter(|text| is_total(text).is_some()).collect();
        statistics.dedup();
        self.anchor.is_none()
            && (statistics.len() * 2 >= numbered.len().max(3)
                || worded.concat().into_iter().any(says_t_table))
    }
}

/// The first column of a panel of statistics, which may touch a table whose headings are unknown.
fn panel(table: &Table) -> Option<usize> {
    let rows = || table.rows(0..TOP).filter(|row| has_value(*row));
    let is_panel = |column: &usize| {
        let beside = rows().filter(|row| is_value(row.get(column + 1)));
        let beside: Vec<_> = beside.map(|row| row.get(*column)).collect();
        let is_statistic = |label: &&&str| !label.is_empty() && is_total(label).is_some();
        let labels: Vec<_> = beside.iter().filter(is_statistic).collect();
        // Statistics under a list are that list's own.
        let above = beside.iter().take_while(|label| !is_statistic(label));
        let above: Vec<_> = above.map(|label| name(label)).collect();
        let is_apart = rows().all(|row| row.get(column - 1).is_empty())
            || table
                .rows(0..TOP)
                .all(|row| row.get(column + 1).is_empty() || is_value(row.get(column + 1)));
        let has_results = |row: &Row<'_>| {
            row.filled()
                .any(|cell| cell.0 < *column && is_value(cell.1))
        };
        labels.len() >= 2
            && labels[0] != labels[1]
            && is_apart
            && (above.len() < 3 || above.windows(2).all(|pair| pair[0] != pair[1]))
            && rows().filter(has_results).count() >= 4
    };
    (1..rows().map(|row| row.width()).max()?.min(MOST_COLUMNS)).find(is_panel)
}

/// Whether there is a column of analytes that some table lacks, and which so serves them all.
fn share_a_column(table: &Table, anchors: &[Anchor], analytes: &Analytes<'_>) -> bool {
    let is_of_analytes = |column: usize| {
        let mut names = table
            .rows_from(anchors[0].first)
            .take(3)
            .map(|row| row.get(column));
        names.all(|name| analytes.knows(name) && kinds::says(name) == Says::Nothing)
    };
    let has_one = |band: &Band| band.columns.clone().any(is_of_analytes);
    let bands = bands(table, anchors);
    bands.iter().any(has_one)
        && bands
            .iter()
            .any(|band| band.anchor.is_some() && !has_one(band))
}

/// Finds where each slice starts, and whether it has results.
fn starts(table: &Table, anchors: &[Anchor], may_be_several: bool) -> Vec<(usize, bool)> {
    let (mut starts, bands) = (vec![(0, true)], bands(table, anchors));
    let mut bands = bands.iter().skip_while(|band| band.anchor.is_none());
    let Some(first) = bands.next() else {
        return starts;
    };
    // One list that goes on in the next columns is better read as one table.
    let goes_on = |band: &Band, before: &Band| {
        band.headings(table) == before.headings(table)
            && band.anchor.map(|anchor| anchor.place) == before.anchor.map(|anchor| anchor.place)
            && !band.is_titled_by_kind(table)
    };
    let is_shared = |band: &Band| {
        let mut before = table.row(anchors[0].place).filled();
        band.describes(table) != first.describes(table)
            || (band.is_of_no_kind(table) && first.sorts_its_rows(table))
            || before.any(|cell| cell.0 < first.columns.start && meaning(cell.1).is_some())
    };
    let has_another = bands
        .clone()
        .any(|band| band.stands_alone(table) && !goes_on(band, first));
    let is_cut = may_be_several
        && has_another
        && !bands
            .clone()
            .any(|band| band.anchor.is_some() && is_shared(band));
    let mut before = first;
    for band in bands {
        let is_another =
            band.stands_alone(table) && !goes_on(band, std::mem::replace(&mut before, band));
        let is_after_aside = starts.last().is_some_and(|last| !last.1);
        if band.is_aside(table, anchors[0].place) {
            starts.push((band.columns.start, false));
        } else if (is_cut && is_another) || (is_after_aside && band.anchor.is_some()) {
            starts.push((band.columns.start, true));
        }
    }
    starts
}

/// Cuts a sheet into slices, of which there are none if it is all one table. It also gives the
/// first column of each part that has no results.
pub(super) fn of(
    table: &Table,
    analytes: &Analytes<'_>,
    may_be_several: bool,
) -> (Vec<SheetSlice>, Vec<usize>) {
    if table.len() > MOST_ROWS {
        return Default::default();
    }
    let is_narrow = table.rows_from(0).all(|row| row.width() <= MOST_COLUMNS);
    let rows = table.rows(0..TOP).enumerate().filter(|_| is_narrow);
    let anchors: Vec<_> = rows
        .flat_map(|(place, row)| {
            row.filled()
                .filter_map(move |cell| anchor(table, place, cell))
        })
        .collect();
    let mut starts = starts(
        table,
        &anchors,
        may_be_several && !share_a_column(table, &anchors, analytes),
    );
    if starts.len() == 1 {
        starts.extend(panel(table).map(|column| (column, false)));
    }
    let top = anchors.first().map_or(0, |anchor| anchor.place);
    let is_headings = |place| {
        let mut cells = table.row(place).filled();
        cells.any(|cell| anchor(table, place, cell).is_some())
    };
    let (mut slices, mut aside) = (Vec::new(), Vec::new());
    for (order, (start, has_results)) in starts.iter().copied().enumerate() {
        let columns = start..starts.get(order + 1).map_or(usize::MAX, |next| next.0);
        if !has_results {
            aside.push(start);
        } else if starts.len() > 1 {
            let is_own = |column| columns.contains(&column);
            let cells = shared_captions::cells(table, &is_own, (top, &is_headings), analytes);
            slices.push(SheetSlice {
                columns,
                has_neighbour: starts[1..].iter().any(|start| start.1),
                cells: cells.into(),
            });
        }
    }
    (slices, aside)
}
