//! The open study's adopted limits over time, withdrawn ones too.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::evaluation::{Plot, describe};
use mdl_engine::lab::adoption::history_plot;
use mdl_engine::lab::{AdoptionRecord, AdoptionStatus};
use mdl_engine::study::field::UNITS;

use crate::components::{Card, Keyed, PlotFigure, ReasonDialog, Table, TextCells};
use crate::state::{Editor, Messages, OpenStudy, Records, Route};

#[derive(Clone, PartialEq)]
struct ListedRecord {
    record: AdoptionRecord,
    /// Is true if one of the record's results was corrected after it was adopted.
    is_corrected: bool,
}

#[component]
pub(super) fn AdoptedLimits() -> impl IntoView {
    let records: Records = expect_context();
    let open: OpenStudy = expect_context();
    let listed = move || {
        let (id, today) = (open.id.get(), records.today.get());
        records.watch_entries(|lab| {
            let each = lab.records(&id).iter();
            let all: Vec<_> = each
                .map(|record| ListedRecord {
                    record: record.clone(),
                    is_corrected: !lab.corrections(&id, record).is_empty(),
                })
                .collect();
            (!all.is_empty()).then(|| (all, lab.study(&id).get(&UNITS).to_owned(), today))
        })
    };
    view! {
        <Keyed value=listed let((all, _units, today))>
            <AdoptedLimitsCard all today />
        </Keyed>
    }
}

/// `all` lists the records oldest first.
#[component]
fn AdoptedLimitsCard(all: Vec<ListedRecord>, today: Day) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let study = open.study.get();
    let latest = expect_context::<Records>().peek(|lab| lab.latest_record(&study.id).cloned());
    // Each limit is a step of two points, and one flat step would only repeat the table.
    let has_steps = |plot: &Plot| plot.series.iter().any(|series| series.points.len() > 2);
    let plot = Some(history_plot(&study, today)).filter(has_steps);
    let newest_first = all.into_iter().enumerate().rev();
    let rows = newest_first
        .map(|(place, listed)| view! { <RecordRow place listed /> })
        .collect_view();
    view! {
        <Card title="Adopted limits">
            <Table title="Adopted limits" headings=&["Effective", "MDL / LOQ", "By", "Record"]>
                {rows}
            </Table>
            <div class="under-grid">{latest.map(|record| view! { <WithdrawButton record /> })}</div>
            {plot.map(|plot| view! { <PlotFigure plot=RwSignal::new(plot) /> })}
        </Card>
    }
}

#[component]
fn RecordRow(place: usize, listed: ListedRecord) -> impl IntoView {
    let ListedRecord {
        record,
        is_corrected,
    } = listed;
    let remark = match record.status {
        AdoptionStatus::Withdrawn { .. } => "Withdrawn",
        AdoptionStatus::Disputed => "In conflict",
        AdoptionStatus::Stands if is_corrected => "Corrected later",
        AdoptionStatus::Stands => "",
    };
    let adopted = record.adopted;
    let cells = [
        format!("{:#}", adopted.effective),
        describe(&adopted.evaluation.limits),
        adopted.by.clone(),
    ];
    view! {
        <tr class:muted=record.status != AdoptionStatus::Stands>
            <TextCells of=cells />
            <td>
                <a href=Route::Record(place).address()>"Open"</a>
                " "
                <span class="remark">{remark}</span>
            </td>
        </tr>
    }
}

#[component]
fn WithdrawButton(record: AdoptionRecord) -> impl IntoView {
    let messages: Messages = expect_context();
    let editor: Editor = expect_context();
    let asking = RwSignal::new(false);
    let (id, effective) = (record.id, record.adopted.effective);
    let withdraw = move |why: String| {
        asking.set(false);
        match editor.change_open(|lab, study| lab.withdraw(study, id, &why)) {
            Ok(()) => messages.say(format!("Withdrew the MDL of {effective:#}.")),
            Err(why) => messages.warn(why.to_string()),
        }
    };
    let about = StoredValue::new(format!(
        "The MDL / LOQ of {}, effective {effective:#}, will no longer be used. Its record will be kept, and marked as withdrawn.",
        describe(&record.adopted.evaluation.limits)
    ));
    view! {
        <button type="button" class="link" on:click=move |_| asking.set(true)>
            "Withdraw the latest"
        </button>
        <Show when=move || asking.get()>
            <ReasonDialog
                title="Withdraw the latest MDL"
                action="Withdraw"
                on_reason=withdraw
                on_cancel=move || asking.set(false)
            >
                <p>{about.get_value()}</p>
            </ReasonDialog>
        </Show>
    }
}
