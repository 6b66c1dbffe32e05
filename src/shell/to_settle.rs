//! Lists conflicts and altered or missing entries. Studies shows them all, and every other screen
//! shows the open study's and those of the whole lab.

use leptos::prelude::*;
use mdl_engine::evaluation::Status;
use mdl_engine::lab::LAB_RECORD;
use mdl_engine::lab::to_settle::{Dispute, DisputeAnswer, Loss};
use mdl_engine::words::{count, more};

use crate::components::{Badge, Keyed, ReasonDialog};
use crate::state::{Editor, Navigation, OpenStudy, Records, Route};

/// This many are shown at a time, and the rest come up as those are settled.
const MOST_SHOWN: usize = 12;

#[derive(Clone, PartialEq)]
struct Unsettled {
    losses: Vec<Loss>,
    disputes: Vec<Dispute>,
    not_shown: usize,
}

#[component]
pub(super) fn ToSettle() -> impl IntoView {
    let records: Records = expect_context();
    let open: OpenStudy = expect_context();
    let Navigation { route } = expect_context();
    let is_studies = Memo::new(move |_| route.get() == Route::Studies);
    let unsettled = move || {
        let (shows_all, open) = (is_studies.get(), open.id.get());
        let is_shown = |id: &String| shows_all || *id == open || id == LAB_RECORD;
        records.watch_entries(|lab| {
            let mut losses = lab.losses();
            let all = losses.len() + lab.conflicts().count();
            losses.retain(|loss| loss.studies.iter().any(is_shown));
            losses.truncate(MOST_SHOWN);
            let disputes = lab
                .disputes()
                .filter(|dispute| is_shown(&dispute.conflict.study));
            let disputes: Vec<_> = disputes.take(MOST_SHOWN).collect();
            let not_shown = all - losses.len() - disputes.len();
            (all > 0).then_some(Unsettled {
                losses,
                disputes,
                not_shown,
            })
        })
    };
    view! {
        <Keyed value=unsettled let:unsettled>
            <UnsettledList unsettled />
        </Keyed>
    }
}

#[component]
fn UnsettledList(unsettled: Unsettled) -> impl IntoView {
    let Unsettled {
        losses,
        disputes,
        not_shown,
    } = unsettled;
    let rest = (not_shown > 0).then(|| {
        let counted = if losses.is_empty() && disputes.is_empty() {
            count
        } else {
            more
        };
        let text = format!(
            "{} about your records to answer, under Studies",
            counted(not_shown, "question")
        );
        view! {
            <p>
                <a href=Route::Studies.address()>
                    <Badge status=Status::Advice text />
                </a>
            </p>
        }
    });
    view! {
        <section class="to-settle" aria-label="Questions about the records">
            {losses.into_iter().map(|loss| view! { <LossCard loss /> }).collect_view()}
            {disputes.into_iter().map(|dispute| view! { <ConflictCard dispute /> }).collect_view()}
            {rest}
        </section>
    }
}

#[component]
fn ConflictCard(dispute: Dispute) -> impl IntoView {
    let editor: Editor = expect_context();
    let conflict = StoredValue::new(dispute.conflict);
    let side = move |(place, answer): (usize, DisputeAnswer)| {
        // A double click's second click is ignored, since it would land on the next conflict.
        let choose = move |event: leptos::ev::MouseEvent| {
            if event.detail() < 2 {
                editor.with_name(move || {
                    editor.change(|lab| lab.settle(&conflict.get_value(), place));
                });
            }
        };
        view! {
            <div class="side">
                <p class="muted">{answer.whose}</p>
                {answer.holds.into_iter().map(|line| view! { <p>{line}</p> }).collect_view()}
                <button type="button" on:click=choose>
                    {answer.choice}
                </button>
            </div>
        }
    };
    view! {
        <div class="card" data-conflict="">
            <Badge status=Status::Advice text=format!("A question about {}", dispute.study_name) />
            <p>{dispute.question}</p>
            <div class="sides">
                {dispute.answers.into_iter().enumerate().map(side).collect_view()}
            </div>
        </div>
    }
}

#[component]
fn LossCard(loss: Loss) -> impl IntoView {
    let editor: Editor = expect_context();
    let (studies, asking) = (StoredValue::new(loss.studies), RwSignal::new(false));
    let accept = move |why: String| {
        asking.set(false);
        editor.change(|lab| {
            studies
                .get_value()
                .iter()
                .for_each(|id| lab.accept_loss(id, &why));
        });
    };
    view! {
        <div class="card" data-altered="">
            <Badge
                status=Status::Fail
                text=format!("{}: entries are altered or missing", loss.study_name)
            />
            {loss.entries.into_iter().map(|line| view! { <p>{line}</p> }).collect_view()}
            <p class="muted">
                "Open an undamaged copy of the lab file, from a backup or another PC, and choose Merge. "
                "Until then the study is incomplete, and its MDL is in doubt."
            </p>
            <button type="button" on:click=move |_| asking.set(true)>
                "There is no undamaged copy"
            </button>
            <Show when=move || asking.get()>
                <ReasonDialog
                    title="Go on without these entries"
                    action="Accept the loss"
                    on_reason=accept
                    on_cancel=move || asking.set(false)
                >
                    <p>
                        "Check the study against your bench sheets. History will say that the loss was accepted."
                    </p>
                </ReasonDialog>
            </Show>
        </div>
    }
}
