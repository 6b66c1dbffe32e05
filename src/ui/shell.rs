//! What surrounds every screen: the navigation, the state of saving, messages, and the keys and drops that work anywhere.

use leptos::prelude::*;

use super::saving::{self, Saving};
use super::state::{Route, app, lab};
use super::widgets::{badge, button, group, keyed, live, nothing, text, when};
use super::{adopted, downloads, help, import, samples, studies, worksheet};
use crate::browser::{self, dom};
use mdl_engine::evaluation::Status;
use mdl_engine::lab::Lab;
use mdl_engine::words::count;

const PLACES: [(Route, &str); 4] = [
    (Route::Worksheet, "Worksheet"),
    (Route::Studies, "Studies"),
    (Route::Results, "Report results"),
    (Route::Help, "Help"),
];

pub(super) fn shell() -> impl IntoView {
    listen_anywhere();
    let link = |(route, name): (Route, &'static str)| {
        view! { <a href=route.address() aria-current=move || (app().route.get() == route).then_some("page")>{name}</a> }
    };
    let screen = keyed(
        || Some(app().route.get()).filter(|_| *app().saving.read() != Saving::Loading),
        |route| match route {
            None => text("muted", "Opening your studies…"),
            Some(Route::Worksheet) => worksheet::screen(),
            Some(Route::Studies) => studies::screen(),
            Some(Route::Results) => samples::screen(),
            Some(Route::Help) => help::screen(),
            Some(Route::Record(place)) => adopted::screen(place),
        },
    );
    view! {
        <header>
            <h1>"MDL Calculator"</h1>
            <nav>{PLACES.map(link).into_iter().collect::<Vec<_>>()}</nav>
            <div id="saving">{live(saving_state)}</div>
        </header>
        <main>
            <div role="alert">{storage_warning()}{unreadable_warning()}{live(problem)}</div>
            {screen}
            {import::dialog()}
            <div class="toasts" aria-live="polite">{keyed(|| app().toast.get(), toast)}</div>
        </main>
    }
}

fn saving_state() -> AnyView {
    let app = app();
    app.changed.track();
    let state = match app.saving.get() {
        Saving::Failed(_) => badge(Status::Fail, "Not saved"),
        Saving::Busy => badge(Status::Needed, "Saving"),
        Saving::Saved if lab(|lab| lab.studies().len() > 0) => {
            badge(Status::Pass, "Saved in this browser")
        }
        _ => return nothing(),
    };
    let file = app
        .changed_since_file
        .get()
        .then(|| view! { <a href=Route::Studies.address()>"Not yet in a lab file"</a> });
    view! { {state}{file} }.into_any()
}

fn storage_warning() -> AnyView {
    let why = || {
        if let Saving::Failed(why) = app().saving.get() {
            Some(why)
        } else {
            None
        }
    };
    keyed(why, |why| {
        let warning = |why| {
            text(
                "",
                format!(
                    "Your work is not being saved, because {why}. The calculator still works: save a lab file before you close it."
                ),
            )
        };
        why.map_or_else(nothing, |why| {
            group(
                "banner",
                vec![
                    warning(why),
                    button("Save lab file", "", downloads::lab_file),
                ],
            )
        })
    })
}

fn unreadable_warning() -> AnyView {
    let found = || {
        app().changed.track();
        saving::unreadable().len()
    };
    keyed(found, |found| {
        let Some(first) = saving::unreadable().into_iter().next() else {
            return nothing();
        };
        let dismissed = RwSignal::new(false);
        let warning = format!(
            "{} in this browser cannot be read, and is left untouched. It {}.",
            count(found, "stored study"),
            first.why
        );
        let download = || {
            browser::files::download(
                "MDL-unreadable-data.txt",
                saving::unreadable()
                    .iter()
                    .map(|record| record.text.as_str())
                    .collect::<Vec<_>>()
                    .join("\n")
                    .as_bytes(),
            );
        };
        when(
            move || !dismissed.get(),
            move || {
                group(
                    "banner",
                    vec![
                        text("", &warning),
                        button("Download it", "", download),
                        button("Dismiss", "", move || dismissed.set(true)),
                    ],
                )
            },
        )
    })
}

fn problem() -> AnyView {
    match app().problem.get() {
        problem if problem.is_empty() => nothing(),
        problem => group(
            "banner",
            vec![
                text("", problem),
                button("Dismiss", "", || app().problem.set(String::new())),
            ],
        ),
    }
}

fn toast(toast: Option<super::state::Toast>) -> AnyView {
    let Some(toast) = toast else { return nothing() };
    let undo = if toast.undoable {
        button("Undo", "", || app().change(Lab::undo_last))
    } else {
        nothing()
    };
    group(
        "toast",
        vec![
            text("", toast.text),
            undo,
            button("Close", "", || app().toast.set(None)),
        ],
    )
}

fn listen_anywhere() {
    _ = window_event_listener(leptos::ev::keydown, |event| {
        let on_a_sheet = matches!(
            app().route.get_untracked(),
            Route::Worksheet | Route::Results
        ) && !dom::in_modal();
        let redo = match event.key().to_ascii_lowercase().as_str() {
            _ if !on_a_sheet || !(event.ctrl_key() || event.meta_key()) || event.alt_key() => {
                return;
            }
            "z" => event.shift_key(),
            "y" => true,
            _ => return,
        };
        event.prevent_default();
        if redo {
            app().change(|lab| lab.redo(&app().open.get_untracked()))
        } else {
            app().undo()
        }
    });
    for name in ["dragover", "drop"] {
        browser::events::on_window(name, move |event| {
            if crate::browser::events::carries_files(&event) {
                event.prevent_default();
                if name == "drop" {
                    import::files(crate::browser::events::take_files(&event));
                }
            }
        });
    }
    // Cells deal with their own pastes. Anywhere else, a table goes to the import.
    browser::events::on_window("paste", |event| {
        let table = crate::browser::events::carried_text(&event).filter(|text| {
            text.trim().lines().count() > 2
                && (text.contains('\t') || crate::browser::events::target_id(&event).is_empty())
                && !event.default_prevented()
                && !dom::in_modal()
        });
        if let Some(table) = table {
            event.prevent_default();
            import::pasted(&table, None);
        }
    });
}
