//! Printing. The paper is drawn only while the browser prints, so it costs nothing as the user types.

use std::any::Any;
use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::evaluation::Evaluation;
use mdl_engine::study::Study;

use super::audit::AuditPack;
use super::bench_sheet::BenchPaper;
use super::history::HistoryPaper;
use super::month::MonthPaper;
use super::samples::SampleResults;
use super::study::{AdoptedRecord, StudyRecord};
use super::summary::LabSummary;
use crate::browser::{dom, events};
use crate::state::{
    Editor, Loaded, Navigation, OpenStudy, Records, Route, StudySelection, TodayForm,
};

#[derive(Clone, Copy)]
pub(crate) struct Printer {
    /// The paper is mounted apart from the page, and takes its context from this.
    owner: StoredValue<Option<Owner>>,
    /// Dropping it takes the paper off the page.
    mounted: StoredValue<Option<Box<dyn Any>>, LocalStorage>,
}

impl Printer {
    pub(crate) fn provide() {
        let records: Records = expect_context();
        let navigation: Navigation = expect_context();
        let open: OpenStudy = expect_context();
        let printer = Self {
            owner: StoredValue::new(Owner::current()),
            mounted: StoredValue::new_local(None),
        };
        let editor: Editor = expect_context();
        events::on_print(move |printing| {
            editor.finish();
            printer.show(printing);
        });
        Effect::new(move || {
            records.changed.track();
            navigation.route.track();
            open.id.track();
            if dom::is_print_media() {
                printer.show(true);
            }
        });
        provide_context(printer);
    }

    /// Mounts or removes the paper at once, since a browser does not wait for the page before it
    /// prints.
    fn show(self, printing: bool) {
        self.mounted.set_value(None);
        if let (Some(place), Some(owner)) = (dom::element("paper"), self.owner.get_value())
            && (printing || dom::is_print_media())
        {
            let paper = owner.with(|| leptos::mount::mount_to(place, PaperForScreen));
            self.mounted.set_value(Some(Box::new(paper)));
        }
    }
}

/// Draws the current screen's paper, or nothing where the screen itself is what prints.
#[component]
fn PaperForScreen() -> impl IntoView {
    let open: OpenStudy = expect_context();
    let records: Records = expect_context();
    let selection: StudySelection = expect_context();
    let study = open.study.get();
    let evaluation = open.evaluation.get();
    let is_loaded = records.loaded.get() == Loaded::All;
    Some(match expect_context::<Navigation>().route.get() {
        Route::Worksheet => view! { <LatestRecord study evaluation /> }.into_any(),
        Route::Record(place) => {
            let record = records.peek(|lab| lab.records(&study.id).get(place).cloned())?;
            view! { <AdoptedRecord id=study.id.clone() record /> }.into_any()
        }
        Route::Results => view! { <SampleResults study=&study report=&evaluation /> }.into_any(),
        Route::Today if is_loaded && expect_context::<TodayForm>().prints_bench_sheet.get() => {
            view! { <BenchPaper /> }.into_any()
        }
        Route::Today if is_loaded => {
            let pack = expect_context::<TodayForm>().pack()?;
            view! { <AuditPack pack /> }.into_any()
        }
        Route::MonthSheet if is_loaded => view! { <MonthPaper /> }.into_any(),
        Route::Studies if is_loaded && selection.is_on_paper.get() => {
            let today = records.today.get();
            let one = |id: String| {
                let study = records.peek(|lab| lab.study(&id));
                let evaluation = Arc::new(records.peek(|lab| lab.evaluate(&study, today)));
                view! { <LatestRecord study evaluation /> }
            };
            view! { <div class="several-records">{selection.ids().into_iter().map(one).collect_view()}</div> }.into_any()
        }
        Route::Studies if is_loaded => view! { <LabSummary /> }.into_any(),
        route @ (Route::History | Route::LabHistory) => {
            view! { <HistoryPaper is_of_lab=route == Route::LabHistory /> }.into_any()
        }
        Route::Today | Route::MonthSheet | Route::Studies | Route::SetUp | Route::Help => {
            return None;
        }
    })
}

/// A study that is just as it was adopted prints its locked copy.
#[component]
fn LatestRecord(study: Arc<Study>, evaluation: Arc<Evaluation>) -> impl IntoView {
    let latest = expect_context::<Records>().peek(|lab| lab.latest_record(&study.id).cloned());
    match latest.filter(|_| evaluation.guidance.is_adopted) {
        Some(record) => view! { <AdoptedRecord id=study.id.clone() record /> }.into_any(),
        None => {
            view! { <StudyRecord id=&study.id study=&study evaluation=&evaluation /> }.into_any()
        }
    }
}

#[component]
pub(crate) fn PrintButton(
    #[prop(default = "Print")] label: &'static str,
    /// On Studies, this button prints the records of the selected studies, and not the summary.
    #[prop(optional)]
    is_of_selection: bool,
    /// On Today, this button prints the bench sheet, and not the audit pack.
    #[prop(optional)]
    is_bench_sheet: bool,
) -> impl IntoView {
    let selection: StudySelection = expect_context();
    let today_form: TodayForm = expect_context();
    let printer: Printer = expect_context();
    let editor: Editor = expect_context();
    let print = move |_| {
        if editor.finish() {
            selection.is_on_paper.set(is_of_selection);
            today_form.prints_bench_sheet.set(is_bench_sheet);
            printer.show(true);
            _ = window().print();
        }
    };
    view! {
        <button type="button" on:click=print>
            {label}
        </button>
    }
}
