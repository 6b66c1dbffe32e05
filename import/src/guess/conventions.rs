//! Settling what a cell alone leaves open: commas, the order of a date, and flags.

use std::cell::OnceCell;
use std::collections::HashSet;

use crate::asking::{Asker, Key};
use crate::cell_patterns::{censors, could_flag_a_reading};
use crate::layout::{Block, COLLECTED, DATE, LEVEL, Role, Source, WrittenResult};
use crate::preview::Need;
use crate::read::{Row, SourceFile};
use mdl_engine::study::Column;
use mdl_engine::study::dates::DateOrder;
use mdl_engine::study::reading::{Comma, NumberParts, Unreadable, is_flag_u};
use mdl_engine::words::quoted;

fn cells<'a>(
    block: &'a Block,
    file: &'a SourceFile,
) -> impl Iterator<Item = (&'a Source, Row<'a>)> + Clone {
    let table = block.table(file);
    block.sources.iter().flat_map(move |source| {
        block
            .data
            .iter()
            .map(move |place| (source, table.row(*place)))
    })
}

fn comma(block: &Block, file: &SourceFile, asker: &mut Asker<'_>) -> Comma {
    let table = block.table(file);
    let numbers = || {
        cells(block, file)
            .flat_map(|(source, row)| [source.reading(&row).text, source.get(&row, LEVEL)])
    };
    if !table.has_comma() {
        return Comma::Open;
    }
    let mut conventions = block.conventions;
    conventions.comma = Comma::of_column(numbers());
    let is_open = |text: &&str| {
        NumberParts::of(text).number(conventions.comma_in(text)) == Err(Unreadable::OpenMark)
    };
    let Some(open) = numbers().find(is_open) else {
        return conventions.comma;
    };
    let is_european = conventions.comma == Comma::Decimal
        || table
            .delimited
            .as_ref()
            .is_some_and(|found| found.delimiter == b';');
    let options = [
        ("thousands", "A thousands mark: 1,234 is 1234"),
        ("decimal", "The decimal mark: 1,234 is 1.234"),
    ];
    let text = format!(
        "{} can be read two ways. What is a comma here?",
        quoted(open)
    );
    let place = asker.ask(
        &Key::of_layout(&block.signature, "comma"),
        Need::Answer,
        &text,
        &options,
        is_european.into(),
    );
    [Comma::Thousands, Comma::DecimalAndPointGroups][place]
}

fn dates<'a>(block: &'a Block, file: &'a SourceFile) -> impl Iterator<Item = &'a str> {
    let roles = [DATE, COLLECTED, Role::Cell(Column::Prepared)]
        .into_iter()
        .filter(|role| block.sources.iter().any(|source| source.has(*role)));
    roles.flat_map(move |role| cells(block, file).map(move |(source, row)| source.get(&row, role)))
}

/// A table whose own dates cannot decide goes by the rest of the file.
fn order(
    block: &Block,
    all: &[Block],
    of_all: &OnceCell<Option<DateOrder>>,
    file: &SourceFile,
    asker: &mut Asker<'_>,
) -> DateOrder {
    let everywhere = || {
        DateOrder::of_column(
            all.iter()
                .filter(|block| block.is_read)
                .flat_map(|block| dates(block, file)),
        )
        .ok()
    };
    DateOrder::of_column(dates(block, file))
        .or_else(|open| of_all.get_or_init(everywhere).ok_or(open))
        .unwrap_or_else(|open| {
            let text = format!("{} can be read two ways. Which comes first?", quoted(open));
            let options = [("month", "The month"), ("day", "The day")];
            let likeliest = usize::from(DateOrder::usual_for(open) == DateOrder::DayFirst);
            let first = all.iter().find(|block| block.is_read).unwrap_or(block);
            [DateOrder::MonthFirst, DateOrder::DayFirst][asker.ask(
                &Key::of_layout(&first.signature, "dates"),
                Need::Look,
                &text,
                &options,
                likeliest,
            )]
        })
}

fn flagged_is_limit(block: &Block, file: &SourceFile, asker: &mut Asker<'_>) -> bool {
    let (mut flagged, mut example) = (Vec::new(), None);
    for (source, row) in cells(block, file) {
        let WrittenResult { text, is_raw } = source.reading(&row);
        let flags = source.flags(&row);
        if is_raw || (flags.is_empty() && text.ends_with(|c: char| c.is_ascii_digit())) {
            continue;
        }
        let parts = NumberParts::of(text);
        let is_flagged = is_flag_u(parts.unit_and_qualifier().1)
            || flags.iter().any(|flag| could_flag_a_reading(flag));
        if parts.has_digits()
            && !parts.less_than
            && is_flagged
            && !flags.iter().any(|flag| censors(flag))
        {
            example = example.or(Some((parts.digits, row.number)));
            flagged.push((source.get(&row, Role::Analyte), parts.digits));
        }
    }
    let Some((number, row)) = example else {
        return false;
    };
    // A limit repeats, and readings seldom do.
    let (analytes, values): (HashSet<_>, HashSet<_>) =
        flagged.iter().map(|found| (found.0, *found)).unzip();
    let repeats = values.len() == analytes.len()
        || (values.len() * 3 <= flagged.len() && values.len() <= 3 * analytes.len());
    let options = [
        ("reading", "A reading, which counts even below the MDL"),
        ("limit", "A limit, so the result is a non-detect"),
    ];
    let key = Key::of_layout(&block.signature, "flag-u");
    asker.ask(
        &key,
        Need::Answer,
        &format!("A number is flagged U, or as not detected, such as {number} in row {row}. What is such a number?"),
        &options,
        repeats.into(),
    ) == 1
}

pub(super) fn settle(blocks: &mut [Block], file: &SourceFile, asker: &mut Asker<'_>) {
    let of_all = OnceCell::new();
    for place in 0..blocks.len() {
        let block = &blocks[place];
        if block.is_read {
            let settled = (
                comma(block, file, asker),
                order(block, blocks, &of_all, file, asker),
                flagged_is_limit(block, file, asker),
            );
            let conventions = &mut blocks[place].conventions;
            (
                conventions.comma,
                conventions.order,
                conventions.flagged_is_limit,
            ) = settled;
        }
    }
}
