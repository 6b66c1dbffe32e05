//! A sampling point's permit, entered as one table, and the lab's rules for non-detects and weeks.

mod change;
mod choices;
mod form;
mod limits;
mod rules;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::reporting::counting::LabRules;
use mdl_engine::reporting::permit_table::{PermitChange, PermitTable};
use mdl_engine::reporting::sheet::months_with_samples;

use super::dialog::{Dialog, DialogFooter};
use super::redraw::Keyed;
use crate::browser::dom;
use crate::state::Records;
use change::PermitChangeDialog;
use choices::{InfluentChoice, PeriodChoice, PointChoice};
use form::{PermitForm, point_in_words};
use limits::LimitsTable;
use rules::RulesDialog;

const ID: &str = "permit";

/// Opens the permit of `point`, as it is in the month that begins on `month`.
#[component]
pub(crate) fn PermitButton(
    #[prop(into)] point: Signal<String>,
    #[prop(into)] month: Signal<Day>,
) -> impl IntoView {
    let is_open = RwSignal::new(false);
    view! {
        <button type="button" on:click=move |_| is_open.set(true)>
            "Permit"
        </button>
        <Show when=move || is_open.get()>
            <PermitDialog
                point=point.get_untracked()
                month=month.get_untracked()
                on_close=move || is_open.set(false)
            />
        </Show>
    }
}

/// Shows the limits of every test at `point`, as they are in the month that begins on `month`, or
/// from the start. While an example is open, it has that example alone.
#[component]
pub(crate) fn PermitDialog(
    point: String,
    #[prop(into)] month: Option<Day>,
    #[prop(into)] on_close: Callback<()>,
) -> impl IntoView {
    let records: Records = expect_context();
    let form @ PermitForm { table, problem, .. } = PermitForm::new(point, month);
    let is_example = form.tests().iter().any(|test| test.is_example());
    let latest = || months_with_samples(&form.tests()).first().copied();
    let month = month
        .or_else(latest)
        .unwrap_or(records.today.get_untracked().month_start());
    let (is_asking, is_choosing_rules) = (RwSignal::new(false), RwSignal::new(false));

    let close = move || {
        dom::close_modal(ID);
        on_close.run(());
    };
    let save = move |change: PermitChange| {
        if form.save(change) {
            close();
        }
    };
    let submit = move || {
        if !form.is_valid() {
            return;
        }
        if table.with_untracked(PermitTable::needs_explaining) {
            is_asking.set(true);
        } else {
            save(PermitChange::Correction);
        }
    };
    let remove = move || {
        form.remove_period();
        close();
    };
    let copy = move |other: String| {
        let label = format!("Copy the limits of “{}”", point_in_words(&other));
        view! {
            <button type="button" class="link" on:click=move |_| form.copy_from(&other)>
                {label}
            </button>
        }
    };
    let lab_rules = move || {
        let all = records.watch_entries(|lab| LabRules::all_in(lab.record()));
        LabRules::in_month(&all, Some(month)).rules.in_words()
    };
    let swapped = Signal::derive(move || Some(table.read().swapped_limits()?.to_string()));
    // The table is drawn afresh for another point or period, and stays in place while it is typed in.
    let point = move || Some(table.read().point.clone());
    let shown = move || point().zip(Some(table.read().from));
    view! {
        <Dialog id=ID title="Permit limits" on_submit=submit on_cancel=close>
            <div class="choices">
                <PointChoice form />
                <Keyed value=point let:_>
                    <PeriodChoice form on_remove=remove />
                </Keyed>
                {(!is_example).then(|| view! { <InfluentChoice form /> })}
            </div>
            <p class="muted">
                "Type or paste the numbers from your permit. Leave a box empty if the permit has no such limit. "
                <Keyed value=move || table.read().point_to_copy().map(String::from) children=copy />
            </p>
            <Keyed value=shown let:_>
                <LimitsTable table problem on:input=move |_| problem.set(String::new()) />
            </Keyed>
            <p class="lab-rules" hidden=is_example>
                <b>"The lab's rules: "</b>
                {lab_rules}
                " "
                <button type="button" class="link" on:click=move |_| is_choosing_rules.set(true)>
                    "Change the rules"
                </button>
            </p>
            <DialogFooter action="Save" problem outcome=swapped on_cancel=close />
        </Dialog>
        <Show when=move || is_asking.get()>
            <PermitChangeDialog
                table=table.get_untracked()
                month
                on_answer=save
                on_close=move || is_asking.set(false)
            />
        </Show>
        <Show when=move || is_choosing_rules.get()>
            <RulesDialog tests=form.tests() month on_close=move || is_choosing_rules.set(false) />
        </Show>
    }
}
