//! A plot as SVG.

mod drawing;

use leptos::prelude::*;
use mdl_engine::evaluation::Plot;
use mdl_engine::stats::number::show;

use super::redraw::EachInPlace;
use crate::browser::dom;
use drawing::{Drawing, style_class};

fn description(plot: &Plot) -> String {
    let marks: Vec<_> = plot
        .marks
        .iter()
        .map(|mark| format!("{} {}", mark.label, show(mark.value)))
        .collect();
    format!("{}. {}", plot.title, marks.join(", "))
}

#[derive(Clone, PartialEq)]
struct LegendEntry {
    class: &'static str,
    name: String,
}

/// A plot of one series needs no legend.
fn legend(plot: &Plot) -> Vec<LegendEntry> {
    let named = plot
        .series
        .iter()
        .filter(|series| plot.series.len() > 1 && !series.name.is_empty());
    named
        .map(|series| LegendEntry {
            class: style_class(series.style),
            name: series.name.clone(),
        })
        .collect()
}

/// When the plot changes, only the paths and labels that differ are redrawn.
#[component]
pub(crate) fn PlotFigure(
    plot: RwSignal<Plot>,
    /// The width is in the drawing's own units, so it decides how large the labels look. Without
    /// it, each drawing suits the window as it then is.
    #[prop(optional)]
    width: Option<f64>,
) -> impl IntoView {
    let width = move || width.unwrap_or_else(|| if dom::is_narrow() { 310.0 } else { 500.0 });
    let drawing = Memo::new(move |_| Drawing::of(&plot.read(), width()));
    let legend = Memo::new(move |_| legend(&plot.read()));
    let paths = Memo::new(move |_| drawing.read().paths.clone());
    let labels = Memo::new(move |_| drawing.read().labels.clone());
    view! {
        <figure class="plot">
            <figcaption>
                <b>{move || plot.read().title.clone()}</b>
                <EachInPlace items=legend let:entry>
                    <span class=move || {
                        format!("key {}", entry.read().class)
                    }>{move || entry.read().name.clone()}</span>
                </EachInPlace>
            </figcaption>
            <svg
                viewBox=move || drawing.read().view_box()
                role="img"
                aria-label=move || description(&plot.read())
            >
                <EachInPlace items=paths let:path>
                    <path class=move || path.read().class d=move || path.read().outline.clone() />
                </EachInPlace>
                <EachInPlace items=labels let:label>
                    <text
                        x=move || label.read().x.to_string()
                        y=move || label.read().y.to_string()
                        class=move || label.read().class
                    >
                        {move || label.read().text.clone()}
                    </text>
                </EachInPlace>
            </svg>
        </figure>
    }
}
