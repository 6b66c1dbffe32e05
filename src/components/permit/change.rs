//! Asking whether a changed permit limit was mistyped, or is new from a month.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::permit_table::{ChangedBox, PermitChange, PermitTable};

use super::choices::FromMonth;
use crate::browser::dom;
use crate::components::dialog::Dialog;

const ID: &str = "permit-change";

fn line(
    ChangedBox {
        row,
        field,
        before,
        now,
    }: ChangedBox<'_>,
) -> impl IntoView + use<> {
    let [before, now] = [before.as_str(), now].map(|text| match text {
        "" => "no limit",
        _ => field.wording(text),
    });
    view! { <li>{format!("{}, {}: {before} → {now}", row.name, row.label(field))}</li> }
}

/// `month` is the month in view, which a new limit is first offered from.
#[component]
pub(super) fn ChangeDialog(
    table: PermitTable,
    month: Day,
    #[prop(into)] on_answer: Callback<(PermitChange,)>,
    #[prop(into)] on_close: Callback<()>,
) -> impl IntoView {
    let from = RwSignal::new(Some(month).max(table.from));
    let close = move || {
        dom::close_modal(ID);
        on_close.run(());
    };
    let answer = move |change| {
        close();
        on_answer.run((change,));
    };
    let is_new = move || answer(PermitChange::NewFrom(from.get_untracked().unwrap_or(month)));
    view! {
        <Dialog
            id=ID
            title="Is this a new limit, or a correction?"
            on_submit=is_new
            on_cancel=close
        >
            <ul>{table.changes().map(line).collect_view()}</ul>
            <div class="sides">
                <div class="side">
                    <p>
                        "The permit changed, or a new season begins. Earlier months keep their limits."
                    </p>
                    <FromMonth id="permit-from" from />
                    <button type="submit">"New from that month"</button>
                </div>
                <div class="side">
                    <p>
                        "It was mistyped or left out. Every month that had the wrong limit is judged again, and History notes the correction."
                    </p>
                    <button type="button" on:click=move |_| answer(PermitChange::Correction)>
                        "Mistyped"
                    </button>
                </div>
            </div>
            <div class="actions">
                <button type="button" autofocus on:click=move |_| close()>
                    "Back"
                </button>
            </div>
        </Dialog>
    }
}
