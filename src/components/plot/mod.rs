//! A plot as SVG.

mod drawing;

use leptos::prelude::*;
use mdl_engine::evaluation::Plot;
use mdl_engine::stats::number::show;

use crate::browser::dom;
use drawing::{Drawing, Label, style_class};

#[component]
pub(crate) fn PlotFigure(
    plot: Plot,
    /// In the drawing's own units, which decide how large its words look.
    #[prop(default = if dom::is_narrow() { 310.0 } else { 500.0 })]
    width: f64,
) -> impl IntoView {
    let Drawing {
        height,
        paths,
        labels,
        ..
    } = Drawing::of(&plot, width);
    let marks: Vec<_> = plot
        .marks
        .iter()
        .map(|mark| format!("{} {}", mark.label, show(mark.value)))
        .collect();
    let description = format!("{}. {}", plot.title, marks.join(", "));
    let needs_key = plot.series.len() > 1;
    let key = plot
        .series
        .into_iter()
        .filter(|series| needs_key && !series.name.is_empty())
        .map(|series| {
            view! { <span class=format!("key {}", style_class(series.style))>{series.name}</span> }
        });
    let path = |(class, outline): (&'static str, String)| view! { <path class=class d=outline /> };
    let label = |Label { x, y, class, text }: Label| {
        view! {
            <text x=format!("{x:.1}") y=format!("{y:.1}") class=class>
                {text}
            </text>
        }
    };
    view! {
        <figure class="plot">
            <figcaption>
                <b>{plot.title}</b>
                {key.collect_view()}
            </figcaption>
            <svg viewBox=format!("0 0 {width} {height}") role="img" aria-label=description>
                {paths.into_iter().map(path).collect_view()}
                {labels.into_iter().map(label).collect_view()}
            </svg>
        </figure>
    }
}
