//! Figures that follow each keystroke in place.

use leptos::prelude::*;
use mdl_engine::evaluation::Figure;

use crate::components::EachInPlace;
use crate::state::OpenStudy;

/// A printout leads with these too. On screen they come later, since the summary gives the current
/// MDL, and the checks say whether it may be kept.
const ABOUT_THE_CURRENT_MDL: [&str; 3] = ["existing-mdl", "mdl-ratio", "blanks-above"];

/// Selects the open study's figures that pass `wanted`, which is also given the keys of the
/// procedure's key figures. The headlines, and those on the procedure's own lines, are shown there instead.
pub(super) fn figures_where(wanted: fn(&Figure, &[&str]) -> bool) -> Memo<Vec<Figure>> {
    let open: OpenStudy = expect_context();
    open.part(move |evaluation| {
        let procedure = open.procedure.get();
        let lines = procedure.lines(evaluation);
        let is_on_a_line = |figure| {
            lines
                .iter()
                .any(|line| line.figure.as_ref() == Some(figure))
        };
        let mut keys = procedure.key_figures().to_vec();
        keys.retain(|key| !ABOUT_THE_CURRENT_MDL.contains(key));
        let all = evaluation.figures.iter();
        all.filter(|figure| !figure.headline && wanted(figure, &keys) && !is_on_a_line(figure))
            .cloned()
            .collect()
    })
}

#[component]
pub(super) fn Figures(figures: Memo<Vec<Figure>>) -> impl IntoView {
    view! {
        <EachInPlace items=figures let:figure>
            <div>
                <dt>{move || figure.read().label.clone()}</dt>
                <dd
                    data-figure=move || figure.read().key.clone()
                    data-value=move || figure.read().value.to_string()
                >
                    {move || figure.read().text.clone()}
                    " "
                    <small>{move || figure.read().unit.clone()}</small>
                </dd>
            </div>
        </EachInPlace>
    }
}
