//! The month's sheet, for every test and point.

use leptos::prelude::*;
use mdl_engine::reporting::permit_table::known_points;
use mdl_engine::reporting::sheet::TestOnHold;

use crate::components::{ImportButton, PermitButton, Select};
use crate::paper::{MonthPaper, PrintButton};
use crate::state::{Downloads, Editor, ReportMonth, Route};

#[component]
pub(crate) fn MonthSheetScreen() -> impl IntoView {
    let months: ReportMonth = expect_context();
    let downloads: Downloads = expect_context();
    let options = months
        .all()
        .into_iter()
        .map(|start| (start.month_name(), start.month_in_words()))
        .collect();
    let editor: Editor = expect_context();
    let cure = move |TestOnHold { id, cure }| {
        view! {
            <button type="button" on:click=move |_| editor.open_worksheet(id.clone())>
                {cure}
            </button>
        }
    };
    let sheet = move || {
        let mut sheet = months.sheet();
        let on_hold = std::mem::take(&mut sheet.on_hold);
        let cures = (!on_hold.is_empty()).then(|| {
            view! { <div class="actions on-hold">{on_hold.into_iter().map(cure).collect_view()}</div> }
        });
        view! {
            {cures}
            <div class="card frozen">
                <MonthPaper sheet />
            </div>
        }
    };
    view! {
        <div>
            <div class="toolbar">
                <Select
                    id="month"
                    label="Month"
                    options
                    chosen=Signal::derive(move || months.start().month_name())
                    on_choose=move |name| months.chosen.set(name)
                />
                <div class="actions">
                    <a href=Route::Results.address()>"Back to the samples"</a>
                    <PermitButton
                        point=Signal::derive(move || {
                            known_points(&months.studies()).into_iter().next().unwrap_or_default()
                        })
                        month=Signal::derive(move || months.start())
                    />
                    <ImportButton />
                    <button type="button" on:click=move |_| Downloads::month_csv(months)>
                        "Export CSV"
                    </button>
                    <button type="button" on:click=move |_| downloads.month_workbook(months)>
                        "Export Excel"
                    </button>
                    <PrintButton />
                </div>
            </div>
            {sheet}
        </div>
    }
}
