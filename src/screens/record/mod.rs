//! One of the open study's adopted records, as it was frozen.

use leptos::either::Either;
use leptos::prelude::*;

use crate::components::Card;
use crate::paper::{AdoptedRecord, PrintButton};
use crate::state::{Downloads, Navigation, OpenStudy, Route};

/// `place` counts from the oldest.
#[component]
pub(crate) fn Record(place: usize) -> impl IntoView {
    let open: OpenStudy = expect_context();
    move || {
        let Some(record) = open.study.read().adopted.get(place).cloned() else {
            return Either::Left(view! {
                <Card title="Adopted record">
                    <p>"This study has no such record."</p>
                    <BackButton />
                </Card>
            });
        };
        let paper = view! { <AdoptedRecord record=&record /> };
        let export = move |_| Downloads::record_csv(&record.study, &record.evaluation);
        Either::Right(view! {
            <div>
                <div class="toolbar">
                    <BackButton />
                    <div class="actions">
                        <button type="button" on:click=export>
                            "Export CSV"
                        </button>
                        <PrintButton />
                    </div>
                </div>
                <div class="card frozen">{paper}</div>
            </div>
        })
    }
}

#[component]
fn BackButton() -> impl IntoView {
    let navigation: Navigation = expect_context();
    view! {
        <button type="button" on:click=move |_| navigation.go(Route::Worksheet)>
            "Back to the worksheet"
        </button>
    }
}
