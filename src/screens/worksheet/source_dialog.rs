//! Changing where the open test's limits come from.

use leptos::prelude::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::lab::sources::{SourceChange, SourceQuestion, SourceTiming};
use mdl_engine::study::field::UNITS;
use mdl_engine::study::source_period::SourcePeriod;

use crate::browser::dom;
use crate::components::{DateInput, Dialog, DialogFooter, Select, TextInput};
use crate::state::{Editor, OpenStudy, Records};

const DIALOG: &str = "limit-source";
const FROM_A_DATE: &str = "from";
const CORRECTION: &str = "correction";

/// The dialog starts from the source that the test is offered, or else from its present one.
#[component]
pub(super) fn ChangeSourceButton(
    label: &'static str,
    #[prop(optional)] is_offer: bool,
    #[prop(optional)] is_main: bool,
) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let asking = RwSignal::new(false);
    let start = move || {
        let study = open.study.get_untracked();
        let offered = study.test().offered_source().filter(|_| is_offer);
        offered.unwrap_or_else(|| study.test().latest_period())
    };
    view! {
        <button type="button" class:primary=is_main on:click=move |_| asking.set(true)>
            {label}
        </button>
        <Show when=move || asking.get()>
            <SourceDialog start=start() asking />
        </Show>
    }
}

#[component]
fn SourceDialog(start: SourcePeriod, asking: RwSignal<bool>) -> impl IntoView {
    let editor: Editor = expect_context();
    let study = expect_context::<OpenStudy>().study.get_untracked();
    let today = expect_context::<Records>().today.get_untracked();
    let (question, units) = (study.source_question(), study.get(&UNITS).to_owned());

    let source = RwSignal::new(start.source);
    let limit = RwSignal::new(study.test().reporting_limit_to_offer());
    let is_dated = RwSignal::new(question != SourceQuestion::Nothing);
    let day = RwSignal::new(today.to_string());
    let [why, problem] = [(); 2].map(|()| RwSignal::new(String::new()));

    let close = move || {
        dom::close_modal(DIALOG);
        asking.set(false);
    };
    let submit = move || {
        let [limit, day, why] = [limit, day, why].map(|text| text.get_untracked());
        let change = SourceChange {
            source: source.get_untracked(),
            reporting_limit: &limit,
            timing: if is_dated.get_untracked() {
                SourceTiming::From { day: &day }
            } else {
                SourceTiming::Correction { why: &why }
            },
        };
        match editor.change_open(|lab, id| lab.change_source(id, change, today)) {
            Ok(()) => close(),
            Err(why) => problem.set(why.to_string()),
        }
    };
    let sources = LimitSource::ALL.map(|source| (source.name().into(), source.wording().into()));
    let timings = [
        (FROM_A_DATE, "It is new from a date"),
        (CORRECTION, "It was entered wrongly"),
    ];
    let timing = (question == SourceQuestion::CorrectionOrDate).then(|| {
        view! {
            <Select
                id="source-timing"
                label="Why are you changing it?"
                options=timings.map(|(value, wording)| (value.into(), wording.into())).into()
                chosen=Signal::derive(move || {
                    if is_dated.get() { FROM_A_DATE } else { CORRECTION }.to_owned()
                })
                on_choose=move |value: String| is_dated.set(value == FROM_A_DATE)
            />
        }
    });
    let when = move || {
        match (question, is_dated.get()) {
        (SourceQuestion::Nothing, _) => ().into_any(),
        (_, true) => view! {
            <div class="fields">
                <DateInput id="source-day" label="From" text=day />
            </div>
            <p class="muted">"Results from before this date keep the limits that they have."</p>
        }.into_any(),
        (_, false) => view! {
            <TextInput id="source-why" label="Reason" text=why />
            <p class="muted">
                "Results that you have already entered will be reported against the corrected limit."
            </p>
        }.into_any(),
    }
    };
    view! {
        <Dialog
            id=DIALOG
            title=format!("The limits of {}", study.name())
            on_submit=submit
            on_cancel=close
        >
            <div class="dialog-steps">
                <Select
                    id="source"
                    label="Its limits come from"
                    options=sources.into()
                    chosen=Signal::derive(move || source.get().name().to_owned())
                    on_choose=move |name: String| {
                        source.set(LimitSource::named(&name).unwrap_or_default());
                    }
                />
                <div class="with-units" hidden=move || source.get() != LimitSource::Fixed>
                    <TextInput id="source-limit" label="Reporting limit" text=limit />
                    <span>{units}</span>
                </div>
                {timing}
                {when}
            </div>
            <DialogFooter action="Save" problem on_cancel=close />
        </Dialog>
    }
}
