//! Results that are hidden, struck out, uncalculated or footnoted, and rows that were split wrongly.

use super::context::ReviewContext;
use super::doubt::Doubt;
use crate::apply::FoundResult;
use crate::apply::ResultLocation;
use crate::cell_patterns::is_value;
use crate::layout::Skip;
use crate::question::Topic;
use crate::read::CellMarks;
use crate::read::superscript::without_superscript;
use mdl_engine::words::quoted;

pub(super) fn too_wide(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let mut rows = Vec::new();
    for (table, layout) in context.tables.iter().enumerate() {
        let wide = layout
            .not_data
            .iter()
            .filter(|row| row.why == Skip::TooWide && !layout.sources.is_empty());
        rows.extend(wide.map(|row| ResultLocation {
            table,
            source: 0,
            place: row.place,
        }));
    }
    let doubt = Doubt::new(context, Topic::TooWide, rows, |rows| {
        format!(
            "There are more cells than headings in {rows}. A name or number with a comma in it needs quotation marks. Correct the file, and import it again."
        )
    });
    vec![doubt.or_keep("Import it now, without those rows")]
}

pub(super) fn marked(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let with = |mark: CellMarks| {
        let mut sheets = context.file.sheets.iter();
        let is_anywhere = sheets.any(|sheet| sheet.table.marks.intersects(mark));
        let marks = |it| context.row(it).marks(context.source(it).column);
        let results = context.results().take_while(move |_| is_anywhere);
        results.filter(move |it| marks(it).intersects(mark))
    };
    let hidden = with(CellMarks::HIDDEN_ROW | CellMarks::HIDDEN_COLUMN);
    let hidden = Doubt::new(context, Topic::Hidden, hidden, |rows| {
        format!("Results are hidden in {rows}. Do they count?")
    });
    let struck = Doubt::new(context, Topic::Struck, with(CellMarks::STRUCK), |rows| {
        format!("A result is struck out in {rows}. What should be done with it?")
    });
    let formulas = with(CellMarks::UNCALCULATED);
    let formulas = Doubt::new(context, Topic::Uncalculated, formulas, |rows| {
        format!(
            "A formula has no result in {rows}. The workbook must be recalculated and saved: open it in Excel, press Ctrl+Alt+F9, save it, and import it again."
        )
    });
    vec![
        hidden
            .or_leave_out("No: leave them out", Skip::Hidden)
            .or_keep("Yes: they are hidden only to tidy the sheet"),
        struck
            .or_leave_out("Leave it out", Skip::Struck)
            .or_exclude("Struck out in the file")
            .or_keep("Use it"),
        formulas.or_keep("Import it now, and mark those results to be typed in"),
    ]
}

/// A footnote mark needs no answer, so it only gives a note.
pub(super) fn footnotes(context: &ReviewContext<'_>) -> Vec<String> {
    let note = |result: &FoundResult| {
        let text = context.row(result).get(context.source(result).column);
        let plain = without_superscript(text);
        (plain != text && text.starts_with(&*plain) && is_value(&plain)).then(|| {
            let (cell, plain) = (context.cell(result.location).name(), quoted(&plain));
            format!("{cell} is read as {plain}, with a footnote mark after it.")
        })
    };
    context.results().filter_map(note).take(5).collect()
}
