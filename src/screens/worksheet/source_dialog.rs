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
const AT_FIRST: &str = "at-first";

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
    let mut timings = match question {
        SourceQuestion::Nothing => vec![(CORRECTION, "It replaces the present one".to_owned())],
        SourceQuestion::CorrectionOrDate => vec![
            (FROM_A_DATE, "The limit changes on a date".into()),
            (CORRECTION, "It was entered by mistake".into()),
        ],
        SourceQuestion::Date => vec![(FROM_A_DATE, "The limit changes on a date".into())],
    };
    timings.extend(
        study
            .first_change_of_limits()
            .map(|day| (AT_FIRST, format!("It is for results before {day:#}"))),
    );
    let timing = RwSignal::new(timings[0].0.to_owned());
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
            timing: match timing.get_untracked().as_str() {
                FROM_A_DATE => SourceTiming::From { day: &day },
                AT_FIRST => SourceTiming::AtFirst { why: &why },
                _ => SourceTiming::Correction { why: &why },
            },
        };
        match editor.change_open(|lab, id| lab.change_source(id, change, today)) {
            Ok(()) => close(),
            Err(why) => problem.set(why.to_string()),
        }
    };
    let sources = LimitSource::ALL.map(|source| (source.name().into(), source.wording().into()));
    let timings = (timings.len() > 1).then(|| view! {
        <Select
            id="source-timing"
            label="Why are you changing it?"
            options=timings.into_iter().map(|(value, wording)| (value.into(), wording)).collect()
            chosen=timing
            on_choose=move |value| timing.set(value)
        />
    });
    let when = move || {
        match timing.get().as_str() {
        CORRECTION if question == SourceQuestion::Nothing => ().into_any(),
        FROM_A_DATE => view! {
            <div class="fields">
                <DateInput id="source-day" label="From" text=day />
            </div>
            <p class="muted">"Results analyzed before this date keep their earlier limits."</p>
        }.into_any(),
        _ => view! {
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
            title=format!("Change the limits of {}", study.name())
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
                {timings}
                {when}
            </div>
            <DialogFooter action="Save" problem on_cancel=close />
        </Dialog>
    }
}
