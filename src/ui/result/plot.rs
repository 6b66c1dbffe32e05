//! A plot as SVG.

use leptos::prelude::*;

use super::drawing::{Drawing, Label, style_class};
use crate::browser::dom;
use mdl_engine::evaluation::Plot;
use mdl_engine::stats::number::show;

pub(in crate::ui) fn figure(plot: &Plot) -> AnyView {
    sized(plot, if dom::is_narrow() { 310.0 } else { 500.0 })
}

pub(in crate::ui) fn sized(plot: &Plot, width: f64) -> AnyView {
    let Drawing {
        height,
        paths,
        labels,
        ..
    } = Drawing::of(plot, width);
    let marks: Vec<_> = plot
        .marks
        .iter()
        .map(|mark| format!("{} {}", mark.label, show(mark.value)))
        .collect();
    let path = |(class, outline): (&'static str, String)| view! { <path class=class d=outline /> };
    let label = |Label { x, y, class, text }: Label| view! { <text x=format!("{x:.1}") y=format!("{y:.1}") class=class>{text}</text> };
    let named = plot
        .series
        .iter()
        .filter(|series| !series.name.is_empty() && plot.series.len() > 1);
    let key = named
        .map(|series| view! { <span class=format!("key {}", style_class(series.style))>{series.name.clone()}</span> });
    view! {
        <figure class="plot">
            <figcaption><b>{plot.title.clone()}</b>{key.collect::<Vec<_>>()}</figcaption>
            <svg viewBox=format!("0 0 {width} {height}") role="img" aria-label=format!("{}. {}", plot.title, marks.join(", "))>
                {paths.into_iter().map(path).collect::<Vec<_>>()}
                {labels.into_iter().map(label).collect::<Vec<_>>()}
            </svg>
        </figure>
    }
    .into_any()
}
