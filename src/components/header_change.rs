//! Asking what a new header means, once results depend on the old one.

use leptos::prelude::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::lab::events::ChangeMeaning;
use mdl_engine::study::label::HeaderChange;
use mdl_engine::study::label::Label;

use super::change_dialog::{Answer, ChangeDialog};
use super::dialog::DateInput;
use super::redraw::Keyed;
use crate::browser::dom;
use crate::state::{Editor, OpenStudy, Records};

const ID: &str = "header-change";
const IF_RETIRED: &str = "The old instrument's results stay in your records, but no longer count. Your next yearly check of the MDL will need seven other spikes and seven other blanks.";
const IF_KEPT: &str = "You go on using both instruments, so each needs two spikes every quarter.";

/// Tells the user what each of the two answers would do.
struct Consequences {
    from_now_on: String,
    mistyped: String,
}

fn consequences(
    HeaderChange { label, from, to }: &HeaderChange,
    source: LimitSource,
) -> Consequences {
    let from_now_on = match (label, source) {
        (Label::Units, LimitSource::OwnStudy) => {
            format!("Earlier results stay in {from}. The MDL and LOQ are converted to {to}.")
        }
        (Label::Units, LimitSource::Fixed) => {
            format!("Earlier results stay in {from}. The reporting limit is converted to {to}.")
        }
        (Label::Units, _) => format!("Earlier results stay in {from}. New results are in {to}."),
        (Label::Level, _) => format!(
            "Earlier spikes stay at {from}. You will need a new MDL study at the new level."
        ),
        (Label::Method, LimitSource::OwnStudy) => {
            "Earlier results no longer count. You will need a new MDL study with the new method."
                .into()
        }
        (Label::Method, _) => format!("Earlier results keep the method {from}, and still count."),
        (Label::Instrument, _) => format!(
            "Earlier results keep the instrument “{from}”. Run two spikes and two blanks on the new instrument now. If they pass Revision 2's check, you keep your MDL."
        ),
    };
    let noted = if source == LimitSource::OwnStudy {
        "adopted records note"
    } else {
        "History notes"
    };
    let right = if to.is_empty() { "empty" } else { to };
    let mistyped = format!(
        "The box should have been {right} all along. No number changes, and {noted} the correction."
    );
    Consequences {
        from_now_on,
        mistyped,
    }
}

/// With `is_past`, the header was changed by the first release, on a day that only the user knows.
#[component]
pub(crate) fn HeaderChangeDialog(
    study: String,
    change: HeaderChange,
    #[prop(optional)] is_past: bool,
    #[prop(into)] on_close: Callback<()>,
) -> impl IntoView {
    let editor: Editor = expect_context();
    let records: Records = expect_context();
    let today = records.today.get_untracked();
    let source = records.peek(|lab| lab.study(&study).test().source());
    let day = RwSignal::new(if is_past {
        String::new()
    } else {
        today.to_string()
    });
    // Emptying the box names no instrument to take the old one's place.
    let retires = RwSignal::new(!change.to.is_empty());
    let problem = RwSignal::new(String::new());

    let HeaderChange { label, from, to } = change.clone();
    let title = format!(
        "{}: {from} → {}",
        label.field().label,
        if to.is_empty() { "(empty)" } else { &to }
    );
    let Consequences {
        from_now_on,
        mistyped,
    } = consequences(&change, source);
    let (study, change) = (StoredValue::new(study), StoredValue::new(change));
    let close = move || {
        dom::close_modal(ID);
        on_close.run(());
    };
    let answer = move |meaning: ChangeMeaning<'_>| {
        let (study, change) = (study.get_value(), change.get_value());
        match editor.change(|lab| lab.explain(&study, &change, meaning, today)) {
            Ok(()) => close(),
            Err(why) => problem.set(why.to_string()),
        }
    };
    let submit = move || {
        answer(ChangeMeaning::From {
            day: &day.get_untracked(),
            retires: retires.get_untracked(),
        });
    };
    let date = (is_past || label != Label::Units)
        .then(|| view! { <DateInput id="changed-on" label="Changed on" text=day /> });
    let retirement = (label == Label::Instrument).then(|| {
        view! {
            <div class="field tick">
                <label>
                    <input
                        type="checkbox"
                        prop:checked=move || retires.get()
                        on:change=move |event| retires.set(event_target_checked(&event))
                    />
                    {format!("Retire {from}")}
                </label>
                <small>{move || if retires.get() { IF_RETIRED } else { IF_KEPT }}</small>
            </div>
        }
    });
    view! {
        <ChangeDialog id=ID title problem on_cancel=close>
            <p>"Choose what this change means for the results that you already have."</p>
            <Answer
                slot:real_change
                effect=from_now_on
                button=if is_past { "From that date on" } else { "From now on" }
                on_choose=submit
            >
                {date}
                {retirement}
            </Answer>
            <Answer
                slot:mistake
                effect=mistyped
                button="Mistyped"
                on_choose=move || answer(ChangeMeaning::Mislabelled)
            />
        </ChangeDialog>
    }
}

/// Offers the dialog for a header that the first release changed without asking what that meant.
#[component]
pub(crate) fn ExplainChangeButton() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let asking = RwSignal::new(false);
    let change = Memo::new(move |_| open.study.read().open_change());
    view! {
        <Show when=move || change.read().is_some()>
            <button type="button" class="primary" on:click=move |_| asking.set(true)>
                "Say what the change means"
            </button>
        </Show>
        <Keyed value=move || change.get().filter(|_| asking.get()) let:change>
            <HeaderChangeDialog
                study=open.id.get()
                change
                is_past=true
                on_close=move || asking.set(false)
            />
        </Keyed>
    }
}
