//! Deciding what a cell alone leaves open: commas, the order of a date, and flags.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::area::Area;
use crate::asker::Asker;
use crate::cell_patterns::{censors, could_flag_a_reading};
use crate::layout::{Conventions, Source, TableLayout, WrittenResult};
use crate::question::{Answer, Need, Question, Topic};
use crate::read::{Row, SourceFile};
use crate::role::{COLLECTED, DATE, LEVEL, PREPARED, Role};
use mdl_engine::study::dates::DateOrder;
use mdl_engine::study::reading::{Comma, NumberParts, Unreadable, is_flag_u};
use mdl_engine::words::quoted;

fn cells<'a>(
    table: &'a TableLayout,
    file: &'a SourceFile,
) -> impl Iterator<Item = (&'a Source, Row<'a>)> + Clone {
    let rows = move |source| table.rows(file).map(move |row| (source, row));
    table.sources.iter().flat_map(rows)
}

/// Finds the first of a table's cells that has this text.
fn cell_with(table: &TableLayout, file: &SourceFile, text: &str) -> Option<Area> {
    table.rows(file).find_map(|row| {
        let (column, _) = row.filled().find(|it| it.1 == text)?;
        Some(Area::cell(table.area.sheet, row.number, column))
    })
}

fn comma(table: &TableLayout, file: &SourceFile, asker: &mut Asker<'_>) -> Comma {
    if !table.cells(file).has_comma() {
        return Comma::Open;
    }
    let numbers = || {
        cells(table, file)
            .flat_map(|(source, row)| [source.reading(&row).text, source.get(&row, LEVEL)])
    };
    let delimited = table.cells(file).delimited.as_ref();
    let conventions = Conventions {
        comma: Comma::of_column(numbers()),
        from_workbook: delimited.is_none(),
        ..Conventions::default()
    };
    let is_open = |text: &&str| {
        NumberParts::of(text).number(conventions.comma_in(text)) == Err(Unreadable::OpenMark)
    };
    let Some(open) = numbers().find(is_open) else {
        return conventions.comma;
    };
    let is_european = delimited.is_some_and(|it| it.delimiter == b';');
    let text = format!(
        "{} can be read two ways. What is a comma here?",
        quoted(open)
    );
    let question = Question::new(Topic::Comma.of_layout(&table.signature), text)
        .about(cell_with(table, file, open))
        .option(Answer::Thousands, "A thousands mark: 1,234 is 1234")
        .option(Answer::Decimal, "The decimal mark: 1,234 is 1.234");
    match asker.ask(if is_european {
        question.likeliest(Answer::Decimal)
    } else {
        question
    }) {
        Some(Answer::Decimal) => Comma::DecimalAndPointGroups,
        _ => Comma::Thousands,
    }
}

fn dates<'a>(table: &'a TableLayout, file: &'a SourceFile) -> impl Iterator<Item = &'a str> {
    let roles = [DATE, COLLECTED, PREPARED]
        .into_iter()
        .filter(|role| table.has(*role));
    roles.flat_map(move |role| cells(table, file).map(move |(source, row)| source.get(&row, role)))
}

fn ask_order(
    table: &TableLayout,
    file: &SourceFile,
    [open, signature]: [&str; 2],
    asker: &mut Asker<'_>,
) -> DateOrder {
    let is_day_first = DateOrder::usual_for(open) == DateOrder::DayFirst;
    let text = format!(
        "The date {} can be read two ways. Which comes first?",
        quoted(open)
    );
    let question = Question::new(Topic::DateOrder.of_layout(signature), text)
        .about(cell_with(table, file, open))
        .option(Answer::MonthFirst, "The month")
        .option(Answer::DayFirst, "The day")
        .likeliest(if is_day_first {
            Answer::DayFirst
        } else {
            Answer::MonthFirst
        });
    match asker.ask(question.needing(Need::Look)) {
        Some(Answer::DayFirst) => DateOrder::DayFirst,
        _ => DateOrder::MonthFirst,
    }
}

fn flagged_is_limit(table: &TableLayout, file: &SourceFile, asker: &mut Asker<'_>) -> bool {
    let (mut flagged, mut lit) = (Vec::new(), Vec::new());
    for (source, row) in cells(table, file) {
        let (WrittenResult { text, is_raw }, flags) = (source.reading(&row), source.flags(&row));
        if is_raw || (flags.is_empty() && text.ends_with(|c: char| c.is_ascii_digit())) {
            continue;
        }
        let parts = NumberParts::of(text);
        let is_flagged = is_flag_u(parts.unit_and_qualifier().1)
            || flags.iter().any(|it| could_flag_a_reading(it));
        if parts.has_digits()
            && !parts.less_than
            && is_flagged
            && !flags.iter().any(|it| censors(it))
        {
            flagged.push((source.get(&row, Role::Analyte), parts.digits));
            lit.push(Area::cell(table.area.sheet, row.number, source.column));
        }
    }
    let Some((_, number)) = flagged.first() else {
        return false;
    };
    // A limit repeats, and readings seldom do.
    let (analytes, values): (HashSet<_>, HashSet<_>) = flagged.iter().map(|it| (it.0, *it)).unzip();
    let repeats = values.len() == analytes.len();
    let text = format!(
        "Some numbers are flagged U, or as not detected, such as {number} in row {}. What is such a number?",
        lit[0].rows.start
    );
    let question = Question::new(Topic::FlaggedU.of_layout(&table.signature), text)
        .about(lit)
        .option(
            Answer::Reading,
            "A reading, which counts even below the MDL",
        )
        .option(Answer::Limit, "A limit, so the result is a non-detect")
        .likeliest(if repeats {
            Answer::Limit
        } else {
            Answer::Reading
        });
    asker.ask(question) == Some(Answer::Limit)
}

/// Gives the conventions of each table. One whose own dates cannot decide goes by the rest of the file.
pub(super) fn of(
    tables: &[TableLayout],
    file: &SourceFile,
    asker: &mut Asker<'_>,
) -> Vec<Conventions> {
    let of_all = OnceCell::new();
    let everywhere = || DateOrder::of_column(tables.iter().flat_map(|it| dates(it, file))).ok();
    let first = tables
        .iter()
        .find(|it| it.is_read)
        .map_or("", |it| &it.signature);
    let of_table = |table: &TableLayout| Conventions {
        comma: comma(table, file, asker),
        from_workbook: table.cells(file).delimited.is_none(),
        order: DateOrder::of_column(dates(table, file))
            .or_else(|open| of_all.get_or_init(everywhere).ok_or(open))
            .unwrap_or_else(|open| ask_order(table, file, [open, first], asker)),
        flagged_is_limit: flagged_is_limit(table, file, asker),
    };
    tables.iter().map(of_table).collect()
}
