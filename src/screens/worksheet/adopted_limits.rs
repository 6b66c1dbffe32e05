//! The open study's adopted limits over time.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::evaluation::Status;
use mdl_engine::lab::adoption::history_plot;
use mdl_engine::lab::listing::describe;
use mdl_engine::study::Adopted;

use crate::components::{Badge, Card, Cells, Keyed, PlotFigure, Table};
use crate::state::{Editor, Messages, OpenStudy, Records, Route};

#[component]
pub(super) fn AdoptedLimits() -> impl IntoView {
    let records: Records = expect_context();
    let open: OpenStudy = expect_context();
    // A record never changes, so its address is enough to know it by.
    let addresses = move || {
        let study = open.study.get();
        study
            .adopted
            .iter()
            .map(|record| Arc::as_ptr(record).addr())
            .collect::<Vec<_>>()
    };
    view! {
        <Keyed value=move || Some((addresses(), records.today.get())) let((_, today))>
            <History today />
        </Keyed>
    }
}

#[component]
fn History(today: Day) -> impl IntoView {
    let messages: Messages = expect_context();
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let study = open.study.get();
    let (first, latest) = (study.adopted.first()?, study.adopted.last()?);
    let (status, text) = match study.in_force(today) {
        None => (Status::Needed, format!("In force from {}", first.effective)),
        Some(record) if today > record.expires => {
            (Status::Fail, format!("Expired on {}", record.expires))
        }
        Some(_) => (Status::Pass, format!("In force until {}", latest.expires)),
    };
    let effective = latest.effective;
    let withdraw = move |_| {
        editor.change(|lab| lab.withdraw(&open.id.get_untracked()));
        messages.done(format!("Withdrew the limit of {effective}."));
    };
    let newest_first = study.adopted.iter().cloned().enumerate().rev();
    let rows = newest_first
        .map(|(place, record)| view! { <Line place record /> })
        .collect_view();
    Some(view! {
        <Card title="Adopted limits">
            <div class="under-grid">
                <Badge status text />
                <button type="button" class="link" on:click=withdraw>
                    "Withdraw the latest"
                </button>
            </div>
            <Table title="Adopted limits" headings=&["Effective", "MDL / LOQ", "By", "Record"]>
                {rows}
            </Table>
            <PlotFigure plot=history_plot(&study, today) />
        </Card>
    })
}

#[component]
fn Line(place: usize, record: Arc<Adopted>) -> impl IntoView {
    let limits = describe(&record.evaluation.limits);
    view! {
        <tr>
            <Cells of=[record.effective.to_string(), limits, record.by.clone()] />
            <td>
                <a href=Route::Record(place).address()>"Open"</a>
            </td>
        </tr>
    }
}
