//! The user picks the audit pack's period, and takes it on paper, as CSV or as a workbook.

use leptos::prelude::*;
use mdl_engine::lab::audit::AuditReport;

use crate::components::{Card, DateInput};
use crate::paper::PrintButton;
use crate::state::{Downloads, Editor, TodayForm};

#[component]
pub(super) fn AuditPackCard() -> impl IntoView {
    let today_form: TodayForm = expect_context();
    let editor: Editor = expect_context();
    let downloads: Downloads = expect_context();
    let about = move || match today_form.period() {
        Ok(period) => format!(
            "The pack covers {period:#}. It lists your MDLs, and then each test's records, results, quarterly spikes, exclusions and corrections."
        ),
        Err(problem) => problem.to_string(),
    };
    let is_wrong = move || today_form.period().is_err();
    let export = move |save: &dyn Fn(AuditReport)| {
        if let Some(pack) = editor.finish().then(|| today_form.pack()).flatten() {
            save(pack);
        }
    };
    view! {
        <Card title="Audit pack">
            <p class:problem=is_wrong>{about}</p>
            <div class="beside-a-box">
                <DateInput
                    id="audit-from"
                    label="From"
                    text=today_form.audit_from
                    placeholder="Two years back"
                />
                <DateInput id="audit-to" label="To" text=today_form.audit_to placeholder="Today" />
                <fieldset class="actions" disabled=is_wrong>
                    <PrintButton label="Print audit pack" />
                    <button type="button" on:click=move |_| export(&Downloads::audit_csv)>
                        "Export CSV"
                    </button>
                    <button
                        type="button"
                        on:click=move |_| export(&|pack| downloads.audit_workbook(pack))
                    >
                        "Export Excel"
                    </button>
                </fieldset>
            </div>
        </Card>
    }
}
