//! Asking what a new header means, once a study has a limit.

use leptos::prelude::*;
use mdl_engine::lab::events::ChangeMeaning;
use mdl_engine::study::label::HeaderChange;
use mdl_engine::study::label::Label;

use super::dialog::{DateInput, Dialog};
use super::redraw::Keyed;
use crate::browser::dom;
use crate::state::{Editor, OpenStudy, Records};

const ID: &str = "header-change";

/// Tells the user what each of the two answers would do.
struct Consequences {
    from_now_on: String,
    mislabelled: String,
}

fn consequences(HeaderChange { label, from, to }: &HeaderChange) -> Consequences {
    let from_now_on = match label {
        Label::Units => {
            format!("Earlier results stay in {from}. They and the limit are converted to {to}.")
        }
        Label::Level => format!(
            "Earlier spikes stay at {from}. The MDL must be determined afresh at the new level."
        ),
        Label::Method => "Earlier results are left out. The MDL must be determined afresh.".into(),
        Label::Instrument => format!(
            "Earlier results stay those of “{from}”. Under Revision 2, a new instrument needs two spikes and two blanks."
        ),
    };
    let mislabelled = format!(
        "It was {to} all along. The results are relabelled, no number changes, and adopted records note the correction."
    );
    Consequences {
        from_now_on,
        mislabelled,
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
    let today = expect_context::<Records>().today.get_untracked();
    let day = RwSignal::new(if is_past {
        String::new()
    } else {
        today.to_string()
    });
    let (retires, problem) = (RwSignal::new(false), RwSignal::new(String::new()));

    let HeaderChange { label, from, to } = change.clone();
    let title = format!(
        "{}: {from} → {}",
        label.field().label,
        if to.is_empty() { "(empty)" } else { &to }
    );
    let Consequences {
        from_now_on,
        mislabelled,
    } = consequences(&change);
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
                        on:change=move |event| retires.set(event_target_checked(&event))
                    />
                    {format!("Retire {from}, and leave its results out")}
                </label>
            </div>
        }
    });
    view! {
        <Dialog id=ID title on_submit=submit on_cancel=close>
            <p>"This study has a limit, so say what the change means for its results."</p>
            <div class="sides">
                <div class="side">
                    <p>{from_now_on}</p>
                    {date}
                    {retirement}
                    <button type="submit">
                        {if is_past { "From that date on" } else { "From now on" }}
                    </button>
                </div>
                <div class="side">
                    <p>{mislabelled}</p>
                    <button type="button" on:click=move |_| answer(ChangeMeaning::Mislabelled)>
                        "Mislabelled"
                    </button>
                </div>
            </div>
            <p class="problem" role="alert">
                {move || problem.get()}
            </p>
            <div class="actions">
                <button type="button" autofocus on:click=move |_| close()>
                    "Cancel"
                </button>
            </div>
        </Dialog>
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
