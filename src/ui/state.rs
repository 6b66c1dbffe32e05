//! The lab, and the signals that follow from it.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use leptos::prelude::*;

use super::saving::{self, Saving};
use crate::browser::{self, notes::Note};
use mdl_engine::evaluation::Evaluation;
use mdl_engine::lab::{Edit, Lab, file};
use mdl_engine::procedures::Procedure;
use mdl_engine::study::{Kind, Study};
use mdl_engine::{Day, reporting};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Route {
    Worksheet,
    Studies,
    Results,
    Help,
    /// One of the open study's adopted records.
    Record(usize),
}

impl Route {
    pub(super) fn address(self) -> String {
        match self {
            Self::Worksheet => "#/worksheet".into(),
            Self::Studies => "#/studies".into(),
            Self::Results => "#/results".into(),
            Self::Help => "#/help".into(),
            Self::Record(place) => format!("#/record/{}", place + 1),
        }
    }

    fn current() -> Self {
        let address = window().location().hash().unwrap_or_default();
        let record = address
            .strip_prefix("#/record/")
            .and_then(|number| number.parse::<usize>().ok()?.checked_sub(1))
            .map(Self::Record);
        [Self::Studies, Self::Results, Self::Help]
            .into_iter()
            .find(|route| route.address() == address)
            .or(record)
            .unwrap_or(Self::Worksheet)
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Toast {
    pub(super) text: String,
    pub(super) undoable: bool,
}

#[derive(Clone, Copy)]
pub(super) struct App {
    /// Fires at every change to the lab.
    pub(super) changed: Trigger,
    pub(super) route: RwSignal<Route>,
    pub(super) open: RwSignal<String>,
    pub(super) today: RwSignal<Day>,
    pub(super) study: Memo<Arc<Study>>,
    /// The open study's procedure, or the reporting of its samples on that page.
    pub(super) procedure: Memo<&'static Procedure>,
    pub(super) evaluation: Memo<Arc<Evaluation>>,
    pub(super) toast: RwSignal<Option<Toast>>,
    /// Something that went wrong, shown until it is dismissed.
    pub(super) problem: RwSignal<String>,
    pub(super) saving: RwSignal<Saving>,
    pub(super) changed_since_file: RwSignal<bool>,
}

thread_local! {
    static APP: Cell<Option<App>> = const { Cell::new(None) };
    static LAB: RefCell<Lab> = RefCell::new({
        let (time, random) = browser::clock::seed();
        Lab::new(time, random)
    });
}

pub(super) fn app() -> App {
    APP.get()
        .expect("the app is started before anything is drawn")
}

/// Reads the lab without subscribing to it.
pub(super) fn lab<T>(read: impl FnOnce(&Lab) -> T) -> T {
    LAB.with_borrow(read)
}

/// For bookkeeping. The user's changes go through [`App::change`].
pub(super) fn lab_mut<T>(change: impl FnOnce(&mut Lab) -> T) -> T {
    LAB.with_borrow_mut(change)
}

pub(super) fn lab_file_if_intact() -> Option<String> {
    LAB.with(|lab| {
        Some(file::write(
            lab.try_borrow()
                .ok()
                .filter(|lab| lab.studies().len() > 0)?
                .studies()
                .map(Arc::as_ref),
            browser::clock::today(),
        ))
    })
}

fn shared<T: Send + Sync + 'static>(
    compute: impl Fn() -> Arc<T> + Send + Sync + 'static,
) -> Memo<Arc<T>> {
    Memo::new_with_compare(
        move |_| compute(),
        |before, after| before.map(Arc::as_ptr) != after.map(Arc::as_ptr),
    )
}

impl App {
    pub(super) fn start() {
        let (changed, route, today) = (
            Trigger::new(),
            RwSignal::new(Route::current()),
            RwSignal::new(browser::clock::today()),
        );
        let open = RwSignal::new(
            Some(Note::OpenStudy.get())
                .filter(|id| !id.is_empty())
                .unwrap_or_else(|| lab_mut(Lab::new_id)),
        );
        let study = shared(move || {
            changed.track();
            open.with(|id| lab(|lab| lab.study(id)))
        });
        let procedure = Memo::new(move |_| {
            if route.get() == Route::Results {
                &reporting::REPORT
            } else {
                Procedure::of(&study.read())
            }
        });
        let evaluation = shared(move || {
            let (study, today) = (study.get(), today.get());
            Arc::new(if procedure.get() == &reporting::REPORT {
                reporting::report(&study, today)
            } else {
                lab(|lab| lab.evaluate(&study, today))
            })
        });
        let (toast, problem, saving) = (
            RwSignal::new(None),
            RwSignal::default(),
            RwSignal::new(Saving::Loading),
        );
        let changed_since_file = RwSignal::new(!Note::ChangedSinceFile.get().is_empty());
        APP.set(Some(Self {
            changed,
            route,
            open,
            today,
            study,
            procedure,
            evaluation,
            toast,
            problem,
            saving,
            changed_since_file,
        }));

        browser::events::on_window("hashchange", move |_| {
            // A message belongs to the screen that it was given on.
            if route.get_untracked() != Route::current() {
                toast.set(None);
            }
            app().arrive(Route::current());
        });
        // The page may stay open for weeks.
        for event in ["focus", "pointerdown", "keydown"] {
            browser::events::on_window(event, move |_| {
                today.maybe_update(|day| std::mem::replace(day, browser::clock::today()) != *day);
            });
        }
    }

    fn arrive(self, route: Route) {
        if self.route.get_untracked() != route {
            self.route.set(route);
            window().scroll_to_with_x_and_y(0.0, 0.0);
        }
    }

    pub(super) fn go(self, route: Route) {
        self.arrive(route);
        _ = window().location().set_hash(&route.address());
    }

    pub(super) fn open_study(self, id: String) {
        Note::OpenStudy.set(&id);
        self.open.set(id);
    }

    /// Changes the lab, and saves it.
    pub(super) fn change<T>(self, change: impl FnOnce(&mut Lab) -> T) -> T {
        let result = lab_mut(change);
        self.changed.notify();
        // Its Undo would now undo this instead.
        if self.toast.read_untracked().is_some() {
            self.toast.set(None);
        }
        self.mark_file(true);
        saving::save();
        result
    }

    pub(super) fn mark_file(self, changed: bool) {
        if self.changed_since_file.get_untracked() != changed {
            Note::ChangedSinceFile.set(if changed { "yes" } else { "" });
            self.changed_since_file.set(changed);
        }
    }

    /// Edits the open study.
    pub(super) fn edit(self, edit: Edit, change: impl FnOnce(&mut Study)) {
        let id = self.open.get_untracked();
        if lab(|lab| lab.get(&id).is_none()) {
            Note::OpenStudy.set(&id);
        }
        self.change(|lab| lab.edit(&id, edit, change));
    }

    pub(super) fn set_field(self, key: &str, text: &str) {
        self.edit(Edit::Typing(key.into()), |study| study.set(key, text));
    }

    /// Under Report results, an edit that was made on the worksheet is out of sight, and so is left alone.
    pub(super) fn undo(self) {
        let (id, before) = (self.open.get_untracked(), self.study.get_untracked());
        self.change(|lab| lab.undo(&id));
        let after = self.study.get_untracked();
        let same_rules = reporting::REPORT
            .form
            .fields()
            .all(|field| before.get(field) == after.get(field));
        if self.route.get_untracked() == Route::Results
            && same_rules
            && before.same_rows(&after, Kind::Sample)
            && before != after
        {
            self.change(|lab| lab.redo(&id));
            self.say("There is nothing more to undo on this page.".into());
        }
    }

    /// Says what was just done, and offers to undo it.
    pub(super) fn done(self, text: String) {
        self.toast.set(Some(Toast {
            text,
            undoable: true,
        }));
    }

    pub(super) fn say(self, text: String) {
        self.toast.set(Some(Toast {
            text,
            undoable: false,
        }));
    }
}
