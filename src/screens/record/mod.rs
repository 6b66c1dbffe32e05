//! One of the open study's adopted records, as it was locked.

use leptos::either::Either;
use leptos::prelude::*;

use mdl_engine::lab::AdoptionRecord;

use crate::components::Card;
use crate::paper::{AdoptedRecord, PrintButton};
use crate::state::{Downloads, Navigation, OpenStudy, Records, Route};

#[derive(Clone, PartialEq)]
struct RecordWithRemarks {
    record: AdoptionRecord,
    remarks: Vec<String>,
}

/// `place` counts from the oldest, withdrawn ones included.
#[component]
pub(crate) fn RecordScreen(place: usize) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let records: Records = expect_context();
    let found = Memo::new(move |_| {
        let id = open.id.get();
        records.watch_entries(|lab| {
            let record = lab.records(&id).get(place)?;
            Some(RecordWithRemarks {
                record: record.clone(),
                remarks: lab.remarks_on(&id, record, records.today.get()),
            })
        })
    });
    move || {
        let Some(RecordWithRemarks { record, remarks }) = found.get() else {
            return Either::Left(view! {
                <Card title="Adopted record">
                    <p>
                        "This study has no such record. Go back to the worksheet, and pick one under Adopted limits."
                    </p>
                    <BackButton />
                </Card>
            });
        };
        let paper = view! { <AdoptedRecord id=open.id.get() record=record.clone() /> };
        let export = move |_| {
            let mut evaluation = record.adopted.evaluation.clone();
            evaluation.findings.splice(..0, remarks.clone());
            Downloads::record_csv(&record.adopted.study, &evaluation);
        };
        Either::Right(view! {
            <div class="stack locked-record">
                <div class="toolbar">
                    <BackButton />
                    <div class="actions">
                        <div class="tools">
                            <button type="button" on:click=export>
                                "Export CSV"
                            </button>
                        </div>
                        <PrintButton attr:class="primary" />
                    </div>
                </div>
                <div class="card">{paper}</div>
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
