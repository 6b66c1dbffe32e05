//! Help: the operator's guide, the reference, the t table and the self-check.

mod manual;
mod self_check;

use leptos::prelude::*;
use mdl_engine::procedures::Procedure;
use mdl_engine::stats::critical;

use crate::browser::dom;
use crate::components::{Card, Fold, TextTable};
use crate::state::Downloads;
use manual::{Heading, Page};
use self_check::SelfCheck;

#[component]
pub(crate) fn HelpScreen() -> impl IntoView {
    let in_address_bar = || window().location().hash().unwrap_or_default();
    let address = RwSignal::new(in_address_bar());
    let listener = window_event_listener(leptos::ev::hashchange, move |_| {
        address.try_set(in_address_bar());
    });
    on_cleanup(move || listener.remove());
    let page = Memo::new(move |_| Page::at(&address.read()));
    // The browser cannot find a heading by itself on a page that is not yet drawn.
    Effect::new(move || {
        let id = address.get().replacen('#', "", 1);
        request_animation_frame(move || match dom::element(&id) {
            Some(heading) => {
                _ = heading.focus();
                heading.scroll_into_view();
            }
            None => window().scroll_to_with_x_and_y(0.0, 0.0),
        });
    });
    view! {
        <div class="manual">
            <Contents page />
            <div class="manual-text">
                <article class="card" inner_html=move || page.get().html></article>
                <Show when=move || page.get() == Page::guide()>
                    <Tables />
                </Show>
            </div>
        </div>
    }
}

#[component]
fn Contents(page: Memo<&'static Page>) -> impl IntoView {
    let downloads: Downloads = expect_context();
    let section = |heading: &'static Heading| {
        view! {
            <li>
                <a href=heading.address>{heading.text}</a>
            </li>
        }
    };
    let entry = move |listed: &'static Page| {
        let is_open = move || page.get() == listed;
        view! {
            <li>
                <a href=listed.title().address aria-current=move || is_open().then_some("page")>
                    {listed.title().text}
                </a>
                <Show when=is_open>
                    <ul>{listed.sections().map(section).collect_view()}</ul>
                </Show>
            </li>
        }
    };
    view! {
        <div class="manual-contents" role="navigation" aria-label="Contents of Help">
            <button type="button" on:click=move |_| downloads.single_file()>
                "Download for offline use"
            </button>
            <Fold title="Contents" open=!dom::is_narrow()>
                <ul>{entry(Page::guide())} {Page::reference().map(entry).collect_view()}</ul>
            </Fold>
        </div>
    }
}

/// The engine writes these, so they are not in the manual's text.
#[component]
fn Tables() -> impl IntoView {
    let procedures = Procedure::all()
        .map(|procedure| vec![procedure.title.into(), procedure.notice.into()])
        .collect();
    view! {
        <Card title="Which procedure">
            <TextTable title="Procedures" headings=&["Procedure", "Who needs it"] rows=procedures />
        </Card>
        <Card title="The t table">
            <CriticalValues />
        </Card>
        <Card title="Self-check">
            <SelfCheck />
        </Card>
    }
}

#[component]
fn CriticalValues() -> impl IntoView {
    let row = |n: usize| {
        vec![
            n.to_string(),
            (n - 1).to_string(),
            format!("{:.3}", critical::t99(n - 1)),
            format!("{:.2}", critical::grubbs(n)),
        ]
    };
    let rows = (7..=14).chain([16, 21, 26, 31, 61, 101]).map(row).collect();
    view! {
        <p>"Student's t, one-sided at 99%, and Grubbs' critical value, one-sided at 1%."</p>
        <TextTable
            title="Critical values"
            headings=&["Replicates", "Degrees of freedom", "t", "Grubbs"]
            rows
        />
    }
}
