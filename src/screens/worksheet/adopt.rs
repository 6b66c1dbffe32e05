//! Putting the limit in force.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;
use mdl_engine::evaluation::{Evaluation, LimitStatus, Status, describe};
use mdl_engine::lab::Lab;
use mdl_engine::lab::proposal::{NotAdopted, Proposal};
use mdl_engine::study::{Study, field};

use super::proposal::{ConfirmDisplacement, ProposalSteps};
use crate::browser::dom;
use crate::components::{AddToLabButton, Badge, DateInput, Dialog, DialogFooter, Keyed, TextInput};
use crate::state::{Editor, Messages, OpenStudy, Records};

const DIALOG: &str = "adopt";
const UNCONFIRMED: &str = "To use this instead of your Revision 2 MDL, check the box above. To keep that MDL, choose Cancel.";

#[component]
pub(super) fn Adopt() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let asking = open.adopting;
    let is_adopted = open.part(|evaluation| evaluation.guidance.is_adopted);
    let adopted = Memo::new(move |_| {
        let study = open.study.get();
        let record = study.adopted.last().filter(|_| is_adopted.get())?;
        let how = if study.is_example() {
            "Tried out"
        } else {
            "Adopted"
        };
        Some(format!(
            "{how} by {}. Choose Print for the locked copy, to sign.",
            record.by
        ))
    });
    let is_ready = open.part(Evaluation::can_be_adopted);
    let is_wanted = move || {
        let guidance = &open.evaluation.read().guidance;
        guidance.in_force.status != LimitStatus::InForce && guidance.offer.is_none()
    };
    view! {
        <div class="adopt">
            <p class="adopted muted">{adopted}</p>
            <Show when=move || adopted.read().is_none() && is_ready.get()>
                <button type="button" class:primary=is_wanted on:click=move |_| asking.set(true)>
                    "Adopt this limit"
                </button>
            </Show>
            <Show when=move || asking.get()>
                <AdoptDialog asking />
            </Show>
        </div>
    }
}

#[component]
fn OfferToAddExample() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let offer = move || {
        let study = open.study.read();
        study.is_example().then(|| {
            if study.is_typed_over_example() {
                "You typed your own data over an example. Check that none of its rows, its method or its settings are left, and then add it to your lab."
            } else {
                "This study is an example. Unless you add it to your lab, adopting is only a tryout, and the record will say so."
            }
        })
    };
    // The button goes once it is pressed, and the focus must stay in the dialog.
    let move_on = || dom::focus_soon("adopted-by".into());
    view! {
        <Keyed value=offer let:text>
            <div class="caution">
                <Badge status=Status::Advice text="This study is not part of your lab" />
                <p>{text}</p>
                <AddToLabButton on_added=move_on />
            </div>
        </Keyed>
    }
}

/// Records what the user has seen, to detect a change from another tab or PC before adopting.
struct StudySnapshot {
    arrivals: u32,
    study: Arc<Study>,
}

#[component]
fn AdoptDialog(asking: RwSignal<bool>) -> impl IntoView {
    let messages: Messages = expect_context();
    let open: OpenStudy = expect_context();
    let editor: Editor = expect_context();
    let records: Records = expect_context();
    let (study, today) = (open.study.get_untracked(), records.today.get_untracked());

    let effective = RwSignal::new(match study.pinned_date() {
        Ok(pinned) => pinned.unwrap_or(today).to_string(),
        // The proposal says what is wrong, and today is no stand-in for the date that was meant.
        Err(_) => String::new(),
    });
    let by = study
        .adopted
        .last()
        .map_or(study.get(&field::ANALYST), |record| &record.by);
    let who = records.who.get_untracked();
    let by = RwSignal::new(if who.is_empty() { by.to_owned() } else { who });
    let confirmed = RwSignal::new(None);
    let (problem, set_problem) = signal(String::new());

    let close = move || {
        dom::close_modal(DIALOG);
        asking.set(false);
    };
    let snapshot = move || StudySnapshot {
        arrivals: records.arrivals.get_value(),
        study: open.study.get_untracked(),
    };
    let seen = StoredValue::new(snapshot());
    let adopt_now = move || {
        // The user must adopt what was on the screen, and not a change that arrived since.
        let (now, before) = (
            snapshot(),
            std::mem::replace(&mut *seen.write_value(), snapshot()),
        );
        if now.arrivals != before.arrivals && now.study != before.study {
            return set_problem.set("This study was just changed in another tab or on another PC. Check the MDL and LOQ, then choose Adopt again.".into());
        }
        let [id, effective, by] = [open.id, effective, by].map(|text| text.get_untracked());
        let confirmed = confirmed.get_untracked();
        let adopt =
            |lab: &mut Lab| lab.adopt_confirming(&id, &effective, &by, today, confirmed.as_ref());
        if let Err(why) = editor.change(adopt) {
            return set_problem.set(match why {
                NotAdopted::Unconfirmed(_) => UNCONFIRMED.into(),
                NotAdopted::NoName | NotAdopted::CorrectionWaits => why.to_string(),
                // Any other objection is on show already.
                _ => String::new(),
            });
        }
        close();
        let study = open.study.get_untracked();
        if let Some(record) = study.adopted.last() {
            let limits = describe(&record.evaluation.limits);
            messages.say(if study.is_example() {
                format!("Tried out {limits} in this example. Your lab has not changed.")
            } else {
                format!(
                    "Adopted the MDL / LOQ of {limits}, effective {:#}.",
                    record.effective
                )
            });
        }
    };
    let is_waiting = StoredValue::new(false);
    let adopt = move || {
        if !std::mem::replace(&mut *is_waiting.write_value(), true) {
            spawn_local(async move {
                editor.catch_up().await;
                // The dialog may have been cancelled meanwhile.
                if is_waiting.try_set_value(false).is_none() && asking.get_untracked() {
                    adopt_now();
                }
            });
        }
    };
    let proposal = Memo::new(move |_| {
        records.watch(|lab| lab.propose(&open.id.read(), &effective.read(), today))
    });
    Effect::new(move || {
        confirmed.track();
        set_problem.set(String::new());
    });
    // An objection shows before Adopt is pressed, and goes once it is resolved.
    let problem = Signal::derive(move || match &*proposal.read() {
        Ok(Proposal {
            objection: Some(why),
            ..
        })
        | Err(why) => why.to_string(),
        Ok(_) => problem.get(),
    });
    let outcome = Signal::derive(move || {
        let proposal = proposal.read();
        let ready = proposal.as_ref().ok().filter(|it| it.objection.is_none())?;
        Some(format!(
            "You will report {}.",
            describe(&ready.evaluation.limits)
        ))
    });
    view! {
        <Dialog
            id=DIALOG
            title="Adopt this limit"
            on_submit=adopt
            on_cancel=close
            needs_no_name=true
        >
            <p class="muted">"Adopting makes this the MDL and LOQ that your lab reports with."</p>
            <OfferToAddExample />
            <ProposalSteps proposal />
            <ConfirmDisplacement proposal confirmed />
            <div class="fields">
                <DateInput id="effective" label="Effective date" text=effective />
                <TextInput
                    id="adopted-by"
                    label="Adopted by"
                    text=by
                    suggestions=records.peek(Lab::names)
                />
            </div>
            <DialogFooter action="Adopt" outcome problem on_cancel=close />
        </Dialog>
    }
}
