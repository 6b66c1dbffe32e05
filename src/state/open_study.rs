//! The study in view, and its evaluation as it follows each keystroke.

use std::sync::Arc;

use leptos::prelude::*;
use mdl_engine::evaluation::Evaluation;
use mdl_engine::lab::Lab;
use mdl_engine::procedures::Procedure;
use mdl_engine::reporting::{REPORT, report};
use mdl_engine::study::Study;

use super::navigation::{Navigation, Route};
use super::records::Records;
use crate::browser::notes::Note;

#[derive(Clone, Copy)]
pub(crate) struct OpenStudy {
    pub(crate) id: RwSignal<String>,
    /// On Report results, its samples have their flows filled in.
    pub(crate) study: Memo<Arc<Study>>,
    /// This is the study's own procedure, except on Report results, where it is `REPORT`.
    pub(crate) procedure: Memo<&'static Procedure>,
    pub(crate) evaluation: Memo<Arc<Evaluation>>,
    /// Is true while the dialog for adopting the study's limit is open.
    pub(crate) adopting: RwSignal<bool>,
    /// The id of a row to go to. The list that has the row focuses it, and empties this.
    pub(crate) wanted_row: RwSignal<Option<u32>>,
}

/// Makes a memo that compares by pointer, since comparing thousands of rows would cost more than it
/// saves.
pub(crate) fn memo_by_pointer<T: Send + Sync + 'static>(
    compute: impl Fn() -> Arc<T> + Send + Sync + 'static,
) -> Memo<Arc<T>> {
    Memo::new_with_compare(
        move |_| compute(),
        |before, after| before.map(Arc::as_ptr) != after.map(Arc::as_ptr),
    )
}

impl OpenStudy {
    pub(super) fn new() -> Self {
        let records: Records = expect_context();
        let Navigation { route } = expect_context();

        let remembered = Some(Note::OpenStudy.get()).filter(|id| !id.is_empty());
        let id = RwSignal::new(remembered.unwrap_or_else(|| records.alter(Lab::new_id)));
        let flows = memo_by_pointer(move || Arc::new(records.watch_entries(Lab::flows)));
        let is_reporting = Memo::new(move |_| route.get() == Route::Results);
        let study = memo_by_pointer(move || {
            let study = records.watch(|lab| lab.study(&id.read()));
            if !is_reporting.get() {
                return study;
            }
            let flows = flows.get();
            records.peek(|lab| lab.for_reporting(&study, &flows))
        });
        let procedure = Memo::new(move |_| match route.get() {
            Route::Results => &REPORT,
            _ => Procedure::of(&study.read()),
        });
        let evaluation = memo_by_pointer(move || {
            let (study, today) = (study.get(), records.today.get());
            Arc::new(if procedure.get() == &REPORT {
                report(&study, today)
            } else {
                records.peek(|lab| lab.evaluate(&study, today))
            })
        });
        let open = Self {
            id,
            study,
            procedure,
            evaluation,
            adopting: RwSignal::new(false),
            wanted_row: RwSignal::new(None),
        };
        Effect::new(move || {
            if route.get() != Route::Worksheet {
                open.adopting.set(false);
            }
        });
        // What is typed after a study is deleted is a new study, and never joins that one.
        Effect::new(move || {
            if records.watch_entries(|lab| lab.is_archived(&id.read())) {
                open.open(records.alter(Lab::new_id));
            }
        });
        open
    }

    pub(crate) fn open(self, id: String) {
        Note::OpenStudy.set(&id);
        self.id.set(id);
    }

    /// Makes a memo of one part of the evaluation, whose readers run again only when that part
    /// differs.
    pub(crate) fn part<T: PartialEq + Send + Sync + 'static>(
        self,
        pick: impl Fn(&Evaluation) -> T + Send + Sync + 'static,
    ) -> Memo<T> {
        Memo::new(move |_| pick(&self.evaluation.read()))
    }
}
