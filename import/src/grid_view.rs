//! The user's own file as a grid, with what each cell was taken for.

use std::ops::Range;

use super::apply::ResultReader;
use super::asking::Key;
use super::layout::{Block, Role, Skip};
use super::preview::{AnswerOption, GridCell, GridLine, GridView, Question, Viewport};
use super::read::{CellMarks, Row, SourceFile, Table, letters};
use mdl_engine::journal::Choices;
use mdl_engine::study::reading::{self, Comma, Reading};
use mdl_engine::study::{Column, Kind};

/// A wider table is shown a page of columns at a time.
const COLUMNS: usize = 50;
const LONGEST_TEXT: usize = 60;
const ROW_OPTIONS: [(&str, &str); 5] = [
    ("spike", "Spike"),
    ("blank", "Blank"),
    ("sample", "Sample"),
    ("headings", "Headings"),
    ("ignored", "Leave out"),
];

/// What became of one of a table's rows.
struct RowStatus {
    /// This is the kind of result, such as `Spike`, or the reason that the row is skipped.
    wording: String,
    /// There is a CSS class for each column of results. The list is empty if the row is not data.
    results: Vec<&'static str>,
    /// A row that gives no result has this one class for all its cells.
    class: Option<&'static str>,
}

fn row_status<'a>(
    block: &'a Block,
    reader: &mut ResultReader<'a>,
    place: usize,
    row: &Row<'a>,
) -> RowStatus {
    let whole = |wording: String, class| RowStatus {
        wording,
        results: vec![],
        class: Some(class),
    };
    if !block.is_read {
        return whole("Not read".into(), "unused");
    } else if block.heading_rows.contains(&place) {
        return whole("Headings".into(), "heading");
    } else if block.data.binary_search(&place).is_err() {
        return match block
            .not_data
            .iter()
            .find(|row| row.place == place)
            .map(|row| &row.why)
        {
            Some(Skip::Caption) => whole("Caption".into(), "detail"),
            why => whole(why.unwrap_or(&Skip::Above).to_string(), "unused"),
        };
    }
    let read: Vec<_> = block
        .sources
        .iter()
        .map(|source| {
            reader
                .read(source, row)
                .map(|read| (read.measurement.kind, read.measurement.is_excluded()))
        })
        .collect();
    let mut names: Vec<_> = read
        .iter()
        .flatten()
        .map(|found| if found.1 { "excluded" } else { found.0.name() })
        .collect();
    names.sort_unstable();
    names.dedup();
    if names.is_empty() {
        let why = read
            .into_iter()
            .filter_map(Result::err)
            .find(|why| *why != Skip::NoResult);
        return whole(why.unwrap_or(Skip::NoResult).to_string(), "unused");
    }
    let class = |read: &Result<(Kind, bool), Skip>| match read {
        Ok((kind, false)) => kind.name(),
        Ok((_, true)) => "excluded",
        Err(_) => "unused",
    };
    let is_non_detect = |source| {
        reader.read(source, row).is_ok_and(|read| {
            matches!(
                reading::read(read.measurement.get(Column::Result), "", Comma::Open),
                Ok(Reading::NonDetect(_))
            )
        })
    };
    names.extend(block.sources.iter().all(is_non_detect).then_some("ND"));
    let mut wording = names.join(", ");
    wording[..1].make_ascii_uppercase();
    RowStatus {
        wording,
        results: read.iter().map(class).collect(),
        class: None,
    }
}

/// Gives a cell's CSS class. In a transposed table, `column` is the place of a row of the sheet.
fn class(block: &Block, row_status: &RowStatus, column: usize) -> &'static str {
    let source = block
        .sources
        .iter()
        .position(|source| source.column == column);
    match (row_status.class, source, block.roles.get(column)) {
        (Some(class), ..) => class,
        (_, Some(source), _) => row_status.results[source],
        (.., None | Some(Role::Ignored)) => "unused",
        _ => "detail",
    }
}

fn cell(row: &Row<'_>, column: usize, class: &str) -> GridCell {
    let marks = row.marks(column);
    let struck = if marks.contains(CellMarks::STRUCK) {
        " struck"
    } else {
        ""
    };
    let hidden = if marks.intersects(CellMarks::HIDDEN_ROW | CellMarks::HIDDEN_COLUMN) {
        " hidden"
    } else {
        ""
    };
    GridCell {
        class: format!("{class}{struck}{hidden}"),
        text: row.get(column).chars().take(LONGEST_TEXT).collect(),
    }
}

/// `name` is a column's letter or a row's number.
fn role_picker(block: &Block, column: usize, name: &str) -> Question {
    let label = block
        .headings
        .get(column)
        .filter(|heading| !heading.is_empty());
    let label = label.map_or_else(
        || format!("Column {name}"),
        |heading| heading.chars().take(LONGEST_TEXT).collect(),
    );
    let role = block.roles.get(column).copied().unwrap_or(Role::Ignored);
    if column >= block.roles.len() {
        return Question {
            example: name.into(),
            ..Question::default()
        };
    }
    let picker = Key::column(&block.signature, column).question(
        &label,
        &Role::NAMED.map(|role| (role.1, role.1)),
        role.name(),
    );
    Question {
        example: name.into(),
        ..picker
    }
}

fn view_settings(
    file: &SourceFile,
    blocks: &[Block],
    viewport: Viewport,
    width: usize,
) -> Vec<Question> {
    let name = |(place, block): (usize, &Block)| {
        (
            place.to_string(),
            block.name(file) + if block.is_read { "" } else { " (not read)" },
        )
    };
    let tables: Vec<_> = blocks.iter().enumerate().map(name).collect();
    let page = |first: usize| {
        (
            first.to_string(),
            format!(
                "{} to {}",
                letters(first),
                letters((first + COLUMNS).min(width) - 1)
            ),
        )
    };
    let pages: Vec<_> = (0..width).step_by(COLUMNS).map(page).collect();
    let mut settings = vec![
        Key::of_file(GridView::TABLE).question(
            "Show",
            &tables,
            &viewport.table.unwrap_or(0).to_string(),
        ),
        Key::of_file(GridView::COLUMNS).question("Columns", &pages, &viewport.column.to_string()),
    ];
    settings.retain(|setting| setting.options.len() > 1);
    settings
}

/// Draws up the cells in the viewport. `settings` has one list for each table.
pub(super) fn of(
    file: &SourceFile,
    blocks: &[Block],
    settings: &[Vec<Question>],
    answers: &Choices,
    viewport: Viewport,
) -> GridView {
    let first_read = blocks.iter().position(|block| block.is_read).unwrap_or(0);
    let number = viewport
        .table
        .filter(|table| *table < blocks.len())
        .unwrap_or(first_read);
    let Some(block) = blocks.get(number) else {
        return GridView::default();
    };
    let (sheet, table) = (&file.sheets[block.sheet].table, block.table(file));
    // Tables that stand side by side are shown together, as the file has them.
    let (span, mut shown) = (block.span.clone(), vec![block]);
    let span = if block.slice.is_some() {
        shown.extend(blocks.iter().filter(|other| other.sheet == block.sheet));
        0..sheet.len()
    } else {
        span
    };
    let width = if block.is_transposed {
        table.row(table.len() - 1).number
    } else {
        let widths = shown.iter().map(|block| block.headings.len());
        widths.max().unwrap_or(0)
    };
    let width = sheet
        .rows(span.clone())
        .take(GridView::ROWS)
        .map(|row| row.width())
        .fold(width, usize::max);
    let viewport = Viewport {
        table: Some(number),
        row: viewport.row.min(span.len().saturating_sub(GridView::ROWS)),
        column: if viewport.column < width {
            viewport.column
        } else {
            0
        },
    };
    let columns = viewport.column..width.min(viewport.column + COLUMNS);
    let places = span.clone().skip(viewport.row).take(GridView::ROWS);
    let mut grid_view = GridView {
        viewport,
        rows: span.len(),
        settings: view_settings(file, blocks, viewport, width),
        ..GridView::default()
    };
    grid_view.settings.extend(settings[number].iter().cloned());

    let rows = places.map(|place| (place, sheet.row(place)));
    if block.is_transposed {
        fill_transposed(&mut grid_view, (block, table), rows, columns);
    } else {
        let rows = rows.map(|(_, row)| row);
        fill(&mut grid_view, (file, &shown, answers), rows, columns);
    }
    grid_view
}

/// Each of the sheet's rows has a role, and each of its columns is a study.
fn fill_transposed<'a>(
    grid_view: &mut GridView,
    (block, table): (&Block, &Table),
    rows: impl Iterator<Item = (usize, Row<'a>)>,
    columns: Range<usize>,
) {
    let mut reader = ResultReader::new(block);
    let of_column = |column: usize| {
        let row = table
            .rows_from(table.place_of(column + 1))
            .next()
            .filter(|row| row.number == column + 1)?;
        Some(row_status(
            block,
            &mut reader,
            table.place_of(column + 1),
            &row,
        ))
    };
    let statuses: Vec<_> = columns.clone().map(of_column).collect();
    grid_view.columns = columns
        .clone()
        .map(|column| Question {
            example: letters(column),
            ..Question::default()
        })
        .collect();
    for (place, row) in rows {
        let cells = columns.clone().zip(&statuses).map(|(column, row_status)| {
            cell(
                &row,
                column,
                row_status
                    .as_ref()
                    .map_or("unused", |row_status| class(block, row_status, place)),
            )
        });
        let mut picker = role_picker(block, place, &row.number.to_string());
        picker.label = format!("Row {}", row.number);
        grid_view.lines.push(GridLine {
            picker,
            cells: cells.collect(),
        });
    }
}

/// A cell belongs to the first of the `blocks` that has it.
fn fill<'a>(
    grid_view: &mut GridView,
    (file, blocks, answers): (&'a SourceFile, &[&'a Block], &Choices),
    rows: impl Iterator<Item = Row<'a>>,
    columns: Range<usize>,
) {
    let mut readers: Vec<_> = blocks
        .iter()
        .map(|block| ResultReader::new(block))
        .collect();
    let picker = |column| {
        let own = blocks
            .iter()
            .find(|block| block.columns().contains(&column));
        role_picker(own.unwrap_or(&blocks[0]), column, &letters(column))
    };
    grid_view.columns = columns.clone().map(picker).collect();
    for row in rows {
        let of_block = |(block, reader): (&&'a Block, &mut ResultReader<'a>)| {
            let table = block.table(file);
            let place = Some(table.place_of(row.number)).filter(|at| block.span.contains(at))?;
            let own = Some(table.row(place)).filter(|own| own.number == row.number)?;
            Some((*block, row_status(block, reader, place, &own)))
        };
        let mut statuses: Vec<_> = blocks
            .iter()
            .zip(&mut readers)
            .filter_map(of_block)
            .collect();
        statuses
            .sort_by_key(|(block, row_status)| (row_status.class.is_some(), block.columns().start));
        let mut picker = Key::row(blocks[0].sheet, row.number).question(
            &format!("Row {}", row.number),
            &ROW_OPTIONS,
            "",
        );
        picker.chosen = answers.get(&picker.key).cloned().unwrap_or_default();
        let guessed = if picker.chosen.is_empty() {
            wording(statuses.iter().map(|found| &found.1))
        } else {
            "As it was guessed".into()
        };
        picker.options.insert(0, AnswerOption::new("", guessed));
        picker.example = row.number.to_string();
        let cells = columns.clone().map(|column| {
            let own = statuses
                .iter()
                .find(|own| own.0.columns().contains(&column));
            let class = own.map_or("unused", |(block, row_status)| {
                class(block, row_status, column)
            });
            cell(&row, column, class)
        });
        grid_view.lines.push(GridLine {
            picker,
            cells: cells.collect(),
        });
    }
}

/// Describes a row by what the first table makes of it, and by any other table that has a result
/// there.
fn wording<'a>(mut statuses: impl Iterator<Item = &'a RowStatus>) -> String {
    let first = statuses.next();
    let mut all = vec![
        first
            .map_or("Not read", |row_status| &row_status.wording)
            .to_owned(),
    ];
    for row_status in statuses.filter(|row_status| row_status.class.is_none()) {
        if !all
            .iter()
            .any(|said| said.eq_ignore_ascii_case(&row_status.wording))
        {
            all.push(row_status.wording[..1].to_ascii_lowercase() + &row_status.wording[1..]);
        }
    }
    all.join(", ")
}
