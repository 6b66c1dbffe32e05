//! Results that are hidden, struck out, uncalculated or footnoted, and rows that were split wrongly.

use super::doubt::{Doubt, ReviewContext, locations};
use crate::apply::ResultLocation;
use crate::cell_patterns::is_value;
use crate::layout::Skip;
use crate::question::Topic;
use crate::read::CellMarks;
use crate::read::superscript::without_superscript;
use mdl_engine::words::quoted;

pub(super) fn too_wide(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let rows = context.read_tables().flat_map(|(table, layout)| {
        let wide = layout
            .not_data
            .iter()
            .filter(|row| row.why == Skip::TooWide);
        wide.map(move |row| ResultLocation {
            table,
            source: 0,
            place: row.place,
        })
    });
    let doubt = context.doubt(Topic::TooWide, rows.collect(), |rows| {
        format!("There are more cells than headings in {rows}. A name or number with a comma in it needs quotation marks. Correct the file, and import it again.")
    });
    Vec::from_iter(doubt.map(|it| it.or_keep("Import it now, without those rows")))
}

pub(super) fn marked(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let with = |mark: CellMarks| {
        let is_anywhere = context
            .file
            .sheets
            .iter()
            .any(|sheet| sheet.table.marks.intersects(mark));
        let results = context.results().take_while(|_| is_anywhere);
        locations(results.filter(|it| {
            context
                .row(it.location)
                .marks(context.column(it.location))
                .intersects(mark)
        }))
    };
    let hidden = context.doubt(
        Topic::Hidden,
        with(CellMarks::HIDDEN_ROW | CellMarks::HIDDEN_COLUMN),
        |rows| format!("Results are hidden in {rows}. Do they count?"),
    );
    let struck = context.doubt(Topic::Struck, with(CellMarks::STRUCK), |rows| {
        format!("A result is struck out in {rows}. What becomes of it?")
    });
    let uncalculated = context.doubt(Topic::Uncalculated, with(CellMarks::UNCALCULATED), |rows| {
        format!("A formula has no result in {rows}. The workbook must be recalculated and saved: open it in Excel, press Ctrl+Alt+F9, save it, and import it again.")
    });
    let all = [
        hidden.map(|it| {
            it.or_leave_out("No: leave them out", Skip::Hidden)
                .or_keep("Yes: they are hidden only to tidy the sheet")
        }),
        struck.map(|it| {
            it.or_leave_out("Leave it out", Skip::Struck)
                .or_exclude("Struck out in the file")
                .or_keep("Use it")
        }),
        uncalculated.map(|it| it.or_keep("Import it now, and mark those results to be typed in")),
    ];
    all.into_iter().flatten().collect()
}

/// A footnote mark needs no answer, so it only gives a note.
pub(super) fn footnotes<'a>(context: &'a ReviewContext<'a>) -> impl Iterator<Item = String> {
    let note = |location: ResultLocation| {
        let text = context.row(location).get(context.column(location));
        let plain = Some(without_superscript(text))
            .filter(|plain| plain != text && text.starts_with(&**plain) && is_value(plain))?;
        Some(format!(
            "{} is read as {}, with a footnote mark after it.",
            context.cell(location).name(),
            quoted(&plain)
        ))
    };
    let results = context
        .results()
        .take_while(|_| !context.file.sheets[0].name.is_empty());
    results
        .filter_map(move |result| note(result.location))
        .take(5)
}
