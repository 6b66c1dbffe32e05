//! Results whose cells say more than their values.

use super::doubt::{Doubt, ReviewContext, spots};
use crate::apply::Spot;
use crate::asking::Key;
use crate::cell_patterns::is_value;
use crate::layout::Skip;
use crate::read::{Marks, superscript::lowered};
use mdl_engine::words::quoted;

fn marked(seen: &ReviewContext<'_>, mark: Marks) -> Vec<Spot> {
    if !seen
        .book
        .sheets
        .iter()
        .any(|sheet| sheet.table.marks.intersects(mark))
    {
        return vec![];
    }
    spots(seen.results().filter(|taken| {
        seen.row(taken.spot)
            .marks(seen.column(taken.spot))
            .intersects(mark)
    }))
}

pub(super) fn hidden(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let spots = marked(seen, Marks::HIDDEN_ROW | Marks::HIDDEN_COLUMN);
    let doubt = || {
        Doubt::new(
            Key::of_file("hidden"),
            format!(
                "Results are hidden in {}. Do they count?",
                seen.rows(&spots)
            ),
        )
        .or_leave_out("No: leave them out", &spots, Skip::Hidden)
        .or_keep("Yes: they are hidden only to tidy the sheet")
    };
    Vec::from_iter((!spots.is_empty()).then(doubt))
}

pub(super) fn struck(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let spots = marked(seen, Marks::STRUCK);
    let doubt = || {
        Doubt::new(
            Key::of_file("struck"),
            format!(
                "A result is struck out in {}. What becomes of it?",
                seen.rows(&spots)
            ),
        )
        .or_leave_out("Leave it out", &spots, Skip::Struck)
        .or_exclude(&spots, "Struck out in the file".into())
        .or_keep("Use it")
    };
    Vec::from_iter((!spots.is_empty()).then(doubt))
}

pub(super) fn uncalculated(seen: &ReviewContext<'_>) -> Vec<Doubt> {
    let spots = marked(seen, Marks::UNCALCULATED);
    let doubt = |first: &Spot| {
        let others = if spots.len() > 1 {
            format!(", like {} more,", spots.len() - 1)
        } else {
            String::new()
        };
        let text = format!(
            "The formula in {}{others} has no result. The workbook must be recalculated and saved: open it in Excel, \
             press Ctrl+Alt+F9, save it, and import it again.",
            seen.cell(*first)
        );
        Doubt::new(Key::of_file("uncalculated"), text)
            .or_keep("Import it now, and mark those results to be typed in")
    };
    Vec::from_iter(spots.first().map(doubt))
}

/// What the user should know, and need not answer.
pub(super) fn footnotes<'a>(seen: &'a ReviewContext<'a>) -> impl Iterator<Item = String> {
    let note = |spot: Spot| {
        let text = seen.row(spot).get(seen.column(spot));
        let plain = Some(lowered(text))
            .filter(|plain| plain != text && text.starts_with(&**plain) && is_value(plain))?;
        Some(format!(
            "{} is read as {}, with a footnote mark after it.",
            seen.cell(spot),
            quoted(&plain)
        ))
    };
    let results = seen
        .results()
        .take_while(|_| !seen.book.sheets[0].name.is_empty());
    results.filter_map(move |taken| note(taken.spot)).take(5)
}
