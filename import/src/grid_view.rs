//! The user's own file as a grid, with what each cell was taken for.

use crate::apply::ResultReader;
use crate::layout::{Skip, TableLayout};
use crate::preview::{CellUse, GridCell, GridColumn, GridLine, GridView, SheetTab, Viewport};
use crate::read::{CellMarks, Row, SourceFile, Table, letters};
use crate::role::Role;

const LONGEST_TEXT: usize = 80;
/// A column's width is judged by this many rows from the top.
const MEASURED_ROWS: usize = 200;

/// Marks the cells of one row that belong to a table. It gives why the row has no result, if it has none.
fn mark<'a>(
    (table, reader): &mut (&'a TableLayout, ResultReader<'a>),
    (place, row): (usize, Row<'a>),
    mark: &mut dyn FnMut(usize, CellUse),
) -> Option<String> {
    let (own, mut why) = (row.within(&table.area.columns), Skip::NoResult);
    if !table.is_read {
        return Some(Skip::NotRead.in_brief().into());
    } else if table.heading_rows.contains(&place) {
        own.columns()
            .for_each(|column| mark(column, CellUse::Heading));
        return Some("Headings".into());
    }
    let captions = table
        .captions
        .iter()
        .filter(|it| it.row == row.number && it.role != Role::Title);
    captions.for_each(|caption| mark(caption.column, CellUse::Detail));
    if let Ok(found) = table.not_data.binary_search_by_key(&place, |it| it.place) {
        return Some(table.not_data[found].why.in_brief().into());
    }
    let mut has_result = false;
    for source in table.sources.iter().filter(|_| own.count() > 0) {
        match reader.read(source, &row).map(|read| read.measurement) {
            Ok(result) => {
                let is_detail = |it: &usize| {
                    table.roles[*it] != Role::Ignored && !table.roles[*it].holds_results()
                };
                let parts = source
                    .details
                    .iter()
                    .filter_map(|it| it.lookup.column(row.number));
                for column in own
                    .columns()
                    .filter(is_detail)
                    .chain(parts)
                    .filter(|_| !has_result)
                {
                    mark(column, CellUse::Detail);
                }
                let taken_for = if result.is_excluded() {
                    CellUse::Excluded
                } else {
                    CellUse::Result(result.kind)
                };
                mark(source.column, taken_for);
                has_result = true;
            }
            Err(skip) if why == Skip::NoResult => why = skip,
            Err(_) => {}
        }
    }
    (!has_result && !table.sources.is_empty()).then(|| why.in_brief().into())
}

fn line<'a>(
    cells: &'a Table,
    tables: &mut [(&'a TableLayout, ResultReader<'a>)],
    number: usize,
    first: usize,
) -> GridLine {
    let (place, empty) = (cells.place_of(number), GridLine::default());
    let Some(row) = cells.numbered(number) else {
        return GridLine { number, ..empty };
    };
    let mut uses = vec![CellUse::NotUsed; row.width()];
    let mut set = |column: usize, taken_for| {
        if let Some(own) = uses.get_mut(column) {
            *own = taken_for;
        }
    };
    let own = tables
        .iter_mut()
        .filter(|it| it.0.area.rows.contains(&number));
    let reasons: Vec<_> = own
        .filter_map(|table| mark(table, (place, row), &mut set))
        .collect();
    let mut kinds: Vec<_> = uses
        .iter()
        .filter_map(|it| match it {
            CellUse::Result(kind) => Some(kind.name()),
            CellUse::Excluded => Some("excluded"),
            _ => None,
        })
        .collect();
    kinds.sort_unstable();
    kinds.dedup();
    let mut taken_for = if kinds.is_empty() {
        reasons.into_iter().next().unwrap_or_default()
    } else {
        kinds.join(", ")
    };
    taken_for.get_mut(..1).map(str::make_ascii_uppercase);
    let cell = |column: usize| GridCell {
        text: row.get(column).chars().take(LONGEST_TEXT).collect(),
        taken_for: uses[column],
        is_struck: row.marks(column).contains(CellMarks::STRUCK),
        is_hidden: row
            .marks(column)
            .intersects(CellMarks::HIDDEN_ROW | CellMarks::HIDDEN_COLUMN),
    };
    GridLine {
        number,
        taken_for,
        cells: (first..row.width().min(first + GridView::COLUMNS))
            .map(cell)
            .collect(),
    }
}

/// Gives the length of each column's usual texts, and of those at its top.
pub(super) fn widths(cells: &Table) -> Vec<usize> {
    let width = cells.rows_from(0).map(|row| row.width()).max().unwrap_or(0);
    let mut lengths = vec![Vec::new(); width];
    // A title alone in its row runs on over the cells beside it.
    for row in cells
        .rows(0..MEASURED_ROWS)
        .filter(|row| row.count() > 1 || width == 1)
    {
        row.filled()
            .for_each(|(column, text)| lengths[column].push(text.chars().count()));
    }
    let usual = |mut lengths: Vec<usize>| {
        let top = lengths.first().copied();
        lengths.sort_unstable();
        lengths
            .get(lengths.len() * 9 / 10)
            .copied()
            .max(top)
            .unwrap_or(0)
    };
    lengths.into_iter().map(usual).collect()
}

fn columns(widths: &[usize], tables: &[&TableLayout]) -> Vec<GridColumn> {
    let column = |(column, &width): (usize, &usize)| {
        let roles = tables
            .iter()
            .filter(|it| it.area.columns.contains(&column))
            .filter_map(|it| it.roles.get(column));
        GridColumn {
            letters: letters(column),
            width,
            taken_for: match roles.copied().find(|role| *role != Role::Ignored) {
                None => "",
                Some(Role::Replicate) => "Spikes",
                Some(Role::Blank) => "Blanks",
                Some(role) if role.holds_results() => "Results",

                Some(crate::role::FLOW) => "Flow",
                Some(role) => role.name(),
            }
            .into(),
        }
    };
    widths.iter().enumerate().map(column).collect()
}

/// `widths` has those of each sheet.
pub(super) fn of(
    file: &SourceFile,
    widths: &[Vec<usize>],
    tables: &[TableLayout],
    viewport: Viewport,
) -> GridView {
    let is_used = |sheet: usize| {
        let mut own = tables.iter().filter(|it| it.area.sheet == sheet).peekable();
        own.peek().is_none() || own.any(|it| it.is_read)
    };
    let first_used = (0..file.sheets.len()).find(|sheet| is_used(*sheet));
    let sheet = viewport
        .sheet
        .filter(|it| *it < file.sheets.len())
        .or(first_used)
        .unwrap_or(0);
    let cells = &file.sheets[sheet].table;
    let last_row = cells.row(cells.len() - 1).number;
    let row = viewport
        .row
        .clamp(1, last_row.saturating_sub(GridView::ROWS) + 1);
    let rows = row..(row + GridView::ROWS).min(last_row + 1);
    let is_in_view = |it: &&TableLayout| {
        it.area.sheet == sheet && it.area.rows.start < rows.end && rows.start < it.area.rows.end
    };
    let in_view: Vec<_> = tables.iter().filter(is_in_view).collect();
    let columns = columns(&widths[sheet], &in_view);
    let column = viewport
        .column
        .min(columns.len().saturating_sub(GridView::COLUMNS));
    let mut readers: Vec<_> = in_view
        .iter()
        .map(|it| (*it, ResultReader::new(it)))
        .collect();
    let tab = |(place, own): (usize, &crate::read::Sheet)| SheetTab {
        name: own.name.clone(),
        is_used: is_used(place),
    };
    GridView {
        viewport: Viewport {
            sheet: Some(sheet),
            row,
            column,
        },
        sheets: file.sheets.iter().enumerate().map(tab).collect(),
        last_row,
        columns,
        lines: rows
            .map(|number| line(cells, &mut readers, number, column))
            .collect(),
    }
}
