//! Asking whether a changed permit limit was mistyped, or is new from a month.

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::permit_table::{ChangedBox, PermitChange, PermitTable};

use super::choices::FromMonth;
use crate::browser::dom;
use crate::components::change_dialog::{Answer, ChangeDialog};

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
pub(super) fn PermitChangeDialog(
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
        <ChangeDialog
            id=ID
            title="Is this a new permit limit, or a correction?"
            cancel_label="Back"
            on_cancel=close
        >
            <ul>{table.changes().map(line).collect_view()}</ul>
            <Answer
                slot:real_change
                effect="The permit changed, or a new season begins. Earlier months keep their permit limits."
                button="New from that month"
                on_choose=is_new
            >
                <FromMonth id="permit-from" from />
            </Answer>
            <Answer
                slot:mistake
                effect="The permit limit was mistyped or left out. Every month that had it wrong is checked again, and History notes the correction."
                button="Mistyped"
                on_choose=move || answer(PermitChange::Correction)
            />
        </ChangeDialog>
    }
}
