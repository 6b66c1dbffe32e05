//! Adopting the limits of all the selected studies that are ready.

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::evaluation::{Status, describe};
use mdl_engine::lab::Lab;
use mdl_engine::lab::many_studies::{AdoptionPlan, Readiness};
use mdl_engine::words::count;

use crate::browser::dom;
use crate::components::{Badge, DateInput, Dialog, DialogFooter, Table, TextCells, TextInput};
use crate::state::{Editor, Messages, Records, StudySelection};

const DIALOG: &str = "adopt-together";

#[component]
pub(super) fn AdoptTogetherDialog(asking: RwSignal<bool>) -> impl IntoView {
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let records: Records = expect_context();
    let selection: StudySelection = expect_context();
    let (ids, today) = (untrack(|| selection.ids()), records.today.get_untracked());
    let (effective, by) = (
        RwSignal::new(today.to_string()),
        RwSignal::new(records.who.get_untracked()),
    );
    let problem = RwSignal::new(String::new());
    let plans = Memo::new(move |_| {
        records.watch_entries(|lab| lab.plan_adoptions(&ids, &effective.read(), today))
    });
    let ready = move || plans.read().iter().filter(|plan| plan.is_ready()).count();

    let close = move || {
        dom::close_modal(DIALOG);
        asking.set(false);
    };
    let adopt = move |shown: &[AdoptionPlan]| {
        let (effective, by) = (effective.get_untracked(), by.get_untracked());
        match editor.change(|lab| lab.adopt_together(shown, &effective, &by, today)) {
            Ok(0) => problem.set("None of these studies is ready to adopt.".into()),
            Ok(adopted) => {
                close();
                selection.set(
                    shown
                        .iter()
                        .filter(|plan| plan.is_ready())
                        .map(|plan| plan.id.clone()),
                );
                messages.say(format!(
                    "Adopted the limits of {}. Choose Print their records for the copies to sign.",
                    count(adopted, "study")
                ));
            }
            Err(why) => problem.set(why.to_string()),
        }
    };
    let submit = move || {
        let shown = plans.get_untracked();
        spawn_local(async move {
            editor.catch_up().await;
            // The dialog may have been canceled meanwhile.
            if asking.try_get_untracked() == Some(true) && !effective.is_disposed() {
                adopt(&shown);
            }
        });
    };
    let may_keep = move || plans.read().iter().any(AdoptionPlan::may_keep);
    let keeps = move || {
        let plans = plans.read();
        let mut keepable = plans.iter().filter(|plan| plan.may_keep());
        keepable.all(|plan| records.peek(|lab| lab.study(&plan.id).keeps_existing_mdl()))
    };
    let keep = move |event| {
        editor.change(|lab| {
            lab.keep_existing_mdls(&plans.get_untracked(), event_target_checked(&event));
        });
    };
    view! {
        <Dialog
            id=DIALOG
            title="Adopt all that are ready"
            on_submit=submit
            on_cancel=close
            needs_no_name=true
        >
            <p>
                {move || {
                    format!(
                        "Ready: {} of {}. A locked copy of each ready study will be saved.",
                        ready(),
                        plans.read().len(),
                    )
                }}
            </p>
            <Table title="Limits to adopt" headings=&["Analyte", "MDL / LOQ", "Status"]>
                {move || plans.get().into_iter().map(plan_row).collect_view()}
            </Table>
            <div class="tick" hidden=move || !may_keep()>
                <label>
                    <input type="checkbox" prop:checked=keeps on:change=keep />
                    "Keep the existing MDL wherever Revision 2 allows it"
                </label>
            </div>
            <div class="fields">
                <DateInput id="effective" label="Effective date" text=effective />
                <TextInput
                    id="adopted-by"
                    label="Adopted by"
                    text=by
                    suggestions=records.peek(Lab::names)
                />
            </div>
            <DialogFooter action="Adopt" problem on_cancel=close />
        </Dialog>
    }
}

fn plan_row(
    AdoptionPlan {
        name, readiness, ..
    }: AdoptionPlan,
) -> impl IntoView {
    let (limits, status, word, remark) = match readiness {
        Readiness::Ready {
            limits, warnings, ..
        } => {
            let warnings: Vec<_> = warnings.iter().map(ToString::to_string).collect();
            (describe(&limits), Status::Pass, "Ready", warnings.join(" "))
        }
        Readiness::AlreadyAdopted => (
            String::new(),
            Status::NotRun,
            "Adopted already",
            String::new(),
        ),
        Readiness::NeedsNoStudy => (String::new(), Status::NotRun, "Needs no MDL", String::new()),
        Readiness::NotReady(why) => (String::new(), Status::Needed, "Not ready", why.to_string()),
    };
    view! {
        <tr>
            <TextCells of=[name, limits] />
            <td>
                <Badge status text=word />
                <p class="muted">{remark}</p>
            </td>
        </tr>
    }
}
