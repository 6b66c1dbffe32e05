//! Joining two studies of one test.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::evaluation::Status;
use mdl_engine::lab::Lab;
use mdl_engine::limits::Timeline;
use mdl_engine::procedures::Procedure;
use mdl_engine::study::{Kind, Study};
use mdl_engine::words::count;
use mdl_import::merger::JoinPlan;

use crate::browser::dom;
use crate::components::{Badge, Dialog, DialogFooter, Keyed, Paragraphs, Select};
use crate::state::{Editor, Messages, OpenStudy, Records};

const DIALOG: &str = "join";
/// A lab with more doubled tests than this is shown the rest as it joins these.
const MOST_SHOWN: usize = 10;

/// A test that is on Today twice is offered for joining. A lab may well keep an old worksheet
/// beside its test, so any other two are joined by selecting them.
#[component]
pub(super) fn DoubledTests() -> impl IntoView {
    let records: Records = expect_context();
    let pairs = Memo::new(move |_| {
        let groups = records.watch_entries(Lab::studies_of_one_test);
        let pair = |group: Vec<Arc<Study>>| {
            let mut tests = group.iter().filter(|study| study.was_set_up());
            Some([tests.next()?.id.clone(), tests.next()?.id.clone()])
        };
        groups
            .into_iter()
            .filter_map(pair)
            .take(MOST_SHOWN)
            .collect::<Vec<_>>()
    });
    let line = move |ids: [String; 2]| {
        let name = records.peek(|lab| lab.study(&ids[0]).name().to_owned());
        view! {
            <div class="actions">
                <Badge status=Status::Advice text=format!("Your lab has two studies of {name}.") />
                <JoinButton ids label=format!("Join the two studies of {name}") />
            </div>
        }
    };
    view! {
        <section
            class="card doubled"
            aria-label="Tests that the lab has twice"
            hidden=move || pairs.read().is_empty()
        >
            <For each=move || pairs.get() key=Clone::clone children=line />
        </section>
    }
}

#[component]
pub(super) fn JoinButton(ids: [String; 2], #[prop(into)] label: String) -> impl IntoView {
    let (ids, asking) = (StoredValue::new(ids), RwSignal::new(false));
    view! {
        <button type="button" aria-label=label on:click=move |_| asking.set(true)>
            "Join the two studies"
        </button>
        <Show when=move || asking.get()>
            <JoinDialog ids=ids.get_value() asking />
        </Show>
    }
}

/// Tells two studies of one name apart.
fn description(study: &Study, today: Day) -> String {
    let in_force = Timeline::of(study).on(today);
    let limit = match in_force.values() {
        values if values.is_empty() => in_force.word().to_owned(),
        values => values,
    };
    let results = Kind::ALL.map(|kind| study.filled_rows(kind)).iter().sum();
    format!(
        "{}: {limit}; {}; {}",
        study.title(),
        count(results, "result"),
        Procedure::of(study).title
    )
}

#[component]
fn JoinDialog(ids: [String; 2], asking: RwSignal<bool>) -> impl IntoView {
    let editor: Editor = expect_context();
    let messages: Messages = expect_context();
    let records: Records = expect_context();
    let open: OpenStudy = expect_context();
    let today = records.today.get_untracked();
    let at_first = records.peek(|lab| ids.each_ref().map(|id| lab.study(id)));
    // Where only one has a limit, that one's is the one to go on with.
    let chosen = RwSignal::new(match at_first.each_ref().map(|study| study.has_limit()) {
        [true, true] => String::new(),
        [false, true] => ids[1].clone(),
        [_, false] => ids[0].clone(),
    });
    let unchosen = chosen
        .read_untracked()
        .is_empty()
        .then(|| (String::new(), "Choose…".to_owned()));
    let options = at_first
        .iter()
        .map(|study| (study.id.clone(), description(study, today)));
    let options = unchosen.into_iter().chain(options).collect();
    let studies = Memo::new(move |_| {
        let place = ids.iter().position(|id| *id == *chosen.read())?;
        Some(records.watch_entries(|lab| [place, 1 - place].map(|place| lab.study(&ids[place]))))
    });
    let plan = Memo::new(move |_| {
        let [continuing, other] = studies.get()?;
        Some(records.watch_entries(|lab| JoinPlan::new(&continuing, &other, lab.record(), today)))
    });
    let problem = RwSignal::new(String::new());
    let close = move || {
        dom::close_modal(DIALOG);
        asking.set(false);
    };
    let submit = move || {
        let Some(([continuing, other], plan)) = studies.get_untracked().zip(plan.get_untracked())
        else {
            return problem.set("Choose the study whose MDL and LOQ you will go on using.".into());
        };
        let was_open = open.id.get_untracked() == other.id;
        match plan
            .and_then(|plan| editor.change(|lab| lab.join([&continuing, &other], &plan.joined)))
        {
            Ok(()) => {
                close();
                if was_open {
                    open.open(continuing.id.clone());
                }
                messages.say(format!("Joined the two studies of {}.", continuing.name()));
            }
            Err(why) => problem.set(why.to_string()),
        }
    };
    let shown_problem = Signal::derive(move || match &*plan.read() {
        Some(Err(why)) => why.to_string(),
        _ => problem.get(),
    });
    let choose = move |id| {
        problem.set(String::new());
        chosen.set(id);
    };
    let caution = |text: String| view! { <Badge status=Status::Advice text /> };
    view! {
        <Dialog id=DIALOG title="Join two studies" on_submit=submit on_cancel=close>
            <div class="dialog-steps">
                <Select
                    id="continuing"
                    label="Whose MDL and LOQ will you go on using?"
                    options
                    chosen
                    on_choose=choose
                />
                <Keyed value=move || plan.get()?.ok() let:plan>
                    <Paragraphs of=plan.outcome />
                    {plan.cautions.into_iter().map(caution).collect_view()}
                </Keyed>
            </div>
            <DialogFooter action="Join" problem=shown_problem on_cancel=close />
        </Dialog>
    }
}
