//! Results that are hidden, struck out, uncalculated or footnoted in a workbook.

use super::doubt::{Doubt, ReviewContext, locations};
use crate::apply::ResultLocation;
use crate::asking::Key;
use crate::cell_patterns::is_value;
use crate::layout::Skip;
use crate::read::{CellMarks, superscript::without_superscript};
use mdl_engine::words::quoted;

fn marked(context: &ReviewContext<'_>, mark: CellMarks) -> Vec<ResultLocation> {
    if !context
        .file
        .sheets
        .iter()
        .any(|sheet| sheet.table.marks.intersects(mark))
    {
        return vec![];
    }
    locations(context.results().filter(|result| {
        context
            .row(result.location)
            .marks(context.column(result.location))
            .intersects(mark)
    }))
}

pub(super) fn hidden(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let locations = marked(context, CellMarks::HIDDEN_ROW | CellMarks::HIDDEN_COLUMN);
    let doubt = || {
        Doubt::new(
            Key::of_file("hidden"),
            format!(
                "Results are hidden in {}. Do they count?",
                context.rows(&locations)
            ),
        )
        .or_leave_out("No: leave them out", &locations, Skip::Hidden)
        .or_keep("Yes: they are hidden only to tidy the sheet")
    };
    Vec::from_iter((!locations.is_empty()).then(doubt))
}

pub(super) fn struck(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let locations = marked(context, CellMarks::STRUCK);
    let doubt = || {
        Doubt::new(
            Key::of_file("struck"),
            format!(
                "A result is struck out in {}. What becomes of it?",
                context.rows(&locations)
            ),
        )
        .or_leave_out("Leave it out", &locations, Skip::Struck)
        .or_exclude(&locations, "Struck out in the file".into())
        .or_keep("Use it")
    };
    Vec::from_iter((!locations.is_empty()).then(doubt))
}

pub(super) fn uncalculated(context: &ReviewContext<'_>) -> Vec<Doubt> {
    let locations = marked(context, CellMarks::UNCALCULATED);
    let doubt = |first: &ResultLocation| {
        let others = if locations.len() > 1 {
            format!(", like {} more,", locations.len() - 1)
        } else {
            String::new()
        };
        let text = format!(
            "The formula in {}{others} has no result. The workbook must be recalculated and saved: open it in Excel, \
             press Ctrl+Alt+F9, save it, and import it again.",
            context.cell(*first)
        );
        Doubt::new(Key::of_file("uncalculated"), text)
            .or_keep("Import it now, and mark those results to be typed in")
    };
    Vec::from_iter(locations.first().map(doubt))
}

/// A footnote mark needs no answer, so it only gives a note.
pub(super) fn footnotes<'a>(context: &'a ReviewContext<'a>) -> impl Iterator<Item = String> {
    let note = |location: ResultLocation| {
        let text = context.row(location).get(context.column(location));
        let plain = Some(without_superscript(text))
            .filter(|plain| plain != text && text.starts_with(&**plain) && is_value(plain))?;
        Some(format!(
            "{} is read as {}, with a footnote mark after it.",
            context.cell(location),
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
