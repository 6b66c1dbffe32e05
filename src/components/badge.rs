//! Status as an icon and a word, never colour alone. The icon is drawn by the style sheet.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::evaluation::Status;
use mdl_engine::reporting::grid::CellMark;

#[component]
pub(crate) fn Badge(
    status: Status,
    #[prop(into)] text: String,
    /// The date follows the text, and is not broken across lines.
    #[prop(default = None)]
    date: Option<Day>,
) -> impl IntoView {
    let kind = match status {
        Status::Needed => "needed",
        other => other.name(),
    };
    view! {
        <span class=format!(
            "badge {kind}",
        )>
            {text}
            {date.map(|day| view! { <time datetime=day.to_string()>{format!("{day:#}")}</time> })}
        </span>
    }
}

/// Marks a cell of the month's grid.
#[component]
pub(crate) fn MarkBadge(mark: CellMark) -> impl IntoView {
    view! { <Badge status=mark.status() text=mark.word() /> }
}
