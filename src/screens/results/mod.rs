//! Report results: a test's sample results against its limits.

mod months;
mod outcome;
mod permit;

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::reporting::{REPORT, form};
use mdl_engine::study::field::UNITS;

use crate::components::{ExampleNotice, Grids, ImportButton, Keyed, NoTestYet, Select, UndoButton};
use crate::paper::PrintButton;
use crate::state::{Downloads, Navigation, OpenStudy, Records, Route};
use outcome::ResultsOutcome;
use permit::PermitCard;

#[component]
pub(crate) fn ResultsScreen() -> impl IntoView {
    let records: Records = expect_context();
    let open: OpenStudy = expect_context();
    let tests = Memo::new(move |_| {
        records.watch(|lab| {
            let studies = lab.studies().filter(|study| {
                study.test().takes_samples() && (!study.is_example() || study.id == *open.id.read())
            });
            studies
                .map(|study| (study.id.clone(), study.title()))
                .collect::<Vec<_>>()
        })
    });
    // A test that is added or renamed elsewhere must not close a dialog that is half filled.
    view! {
        <Keyed value=move || Some(tests.read().is_empty()) let:has_none>
            {if has_none {
                Either::Left(view! { <NoTestYet /> })
            } else {
                Either::Right(view! { <StudyResults studies=tests /> })
            }}
        </Keyed>
    }
}

/// `studies` holds the id and title of each of the lab's tests, oldest first.
#[component]
fn StudyResults(studies: Memo<Vec<(String, String)>>) -> impl IntoView {
    let open: OpenStudy = expect_context();
    let downloads: Downloads = expect_context();
    let navigation: Navigation = expect_context();
    let keep_one_open = move || {
        let studies = studies.get();
        if let Some((latest, _)) = studies.last()
            && studies.iter().all(|(id, _)| *id != open.id.get_untracked())
        {
            open.open(latest.clone());
        }
    };
    // The first call comes before anything is drawn, which an effect would not.
    keep_one_open();
    Effect::new(keep_one_open);
    let units = move || match open.study.read().get(&UNITS) {
        "" => None,
        units => Some(view! {
            "Enter results in "
            <b>{units.to_owned()}</b>
            "."
        }),
    };
    let has_own_limits = move || open.study.read().test().source() == LimitSource::OtherLab;
    view! {
        <div>
            <div class="toolbar">
                <Keyed value=move || Some(studies.get()) let:options>
                    <Select
                        id="reported-study"
                        label="Test"
                        options
                        chosen=open.id
                        on_choose=move |id| open.open(id)
                    />
                </Keyed>
                <div class="actions">
                    <div class="tools">
                        <UndoButton />
                        <ImportButton />
                        <button type="button" on:click=move |_| downloads.results_csv()>
                            "Export CSV"
                        </button>
                        <PrintButton />
                    </div>
                    <button
                        type="button"
                        class="primary"
                        on:click=move |_| navigation.go(Route::MonthSheet)
                    >
                        "Month's sheet"
                    </button>
                </div>
            </div>
            <div class="notice">
                <p>{units} " " {REPORT.notice}</p>
                <ExampleNotice />
            </div>
            <Keyed value=move || Some((open.id.get(), has_own_limits())) let:_>
                <div class="columns samples" class:own-limits=has_own_limits>
                    <div class="entries">
                        <Grids form=form::for_samples_of(&open.study.read_untracked()) />
                        <PermitCard />
                    </div>
                    <div class="outcome">
                        <ResultsOutcome />
                    </div>
                </div>
            </Keyed>
        </div>
    }
}
