//! Why an MDL is high, as the worksheet, Today and the verification all say it.

use leptos::prelude::*;
use mdl_engine::advice::Diagnosis;

use super::redraw::{EachInPlace, part_of};

#[derive(Clone, PartialEq)]
struct Paragraph {
    /// This is the name in `data-cause`, if the paragraph gives a cause.
    cause: Option<&'static str>,
    text: String,
}

/// Gives the causes, or says that nothing stands out.
#[component]
pub(crate) fn Causes(
    diagnosis: Signal<Option<Diagnosis>>,
    /// The worksheet behind a dialog has the same causes, and alone carries `data-cause`.
    #[prop(optional)]
    is_repeat: bool,
) -> impl IntoView {
    let paragraphs = part_of(diagnosis, |found| {
        let causes = found.causes.iter().map(|cause| Paragraph {
            cause: Some(cause.name()),
            text: found.sentence(cause),
        });
        let remarks = [found.nothing_stands_out(), found.cannot_tell_apart()];
        let remarks = remarks
            .into_iter()
            .flatten()
            .map(|text| Paragraph { cause: None, text });
        causes.chain(remarks).collect::<Vec<_>>()
    });
    view! {
        <EachInPlace items=paragraphs let:paragraph>
            <p
                class:cause=move || paragraph.read().cause.is_some()
                data-cause=move || paragraph.read().cause.filter(|_| !is_repeat)
            >
                {move || paragraph.read().text.clone()}
            </p>
        </EachInPlace>
    }
}

#[component]
pub(crate) fn BenchChecks(diagnosis: Signal<Option<Diagnosis>>) -> impl IntoView {
    let checks = part_of(diagnosis, Diagnosis::bench_checks);
    view! {
        <ul class="bench-checks">
            <EachInPlace items=checks let:check>
                <li>{move || check.get()}</li>
            </EachInPlace>
        </ul>
    }
}
