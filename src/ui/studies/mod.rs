//! Studies: the lab's list, what is due, and the lab file.

mod list;

use std::cell::RefCell;
use std::collections::HashMap;
use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::state::{Route, app, lab};
use super::widgets::{all_words, badge, button, card, group, live, nothing, table, text, words};
use super::{downloads, import, print, worksheet};
use crate::browser::notes::Note;
use crate::browser::{self, clock::Pace};
use mdl_engine::evaluation::Status;
use mdl_engine::export::calendar;
use mdl_engine::lab::listing::Listing;
use mdl_engine::study::Study;
use mdl_engine::{Day, procedures};

type Listings = Vec<Arc<Listing>>;
/// A listing, with the version of its study and the date that it was made for.
type Listed = (Arc<Study>, Day, Arc<Listing>);

/// How far ahead the list of what is due looks, and how long it may get.
const DUE_DAYS: i32 = 92;
const DUE_SHOWN: usize = 12;

thread_local! {
    static LISTED: RefCell<HashMap<String, Listed>> = RefCell::default();
}

/// A study is evaluated again only when it, or the date, has changed.
pub(super) fn listing(study: &Arc<Study>, today: Day) -> Arc<Listing> {
    LISTED.with_borrow_mut(|listed| match listed.get(&study.id) {
        Some((known, day, listing))
            if Arc::ptr_eq(known, study) && *day == today && !procedures::has_peers(study) =>
        {
            listing.clone()
        }
        _ => {
            let listing = Arc::new(Listing::new(
                study,
                lab(|lab| lab.evaluate(study, today)),
                today,
            ));
            listed.insert(study.id.clone(), (study.clone(), today, listing.clone()));
            listing
        }
    })
}

fn listings() -> RwSignal<Option<Listings>> {
    let (listings, latest) = (RwSignal::new(None), StoredValue::new(0_u32));
    Effect::new(move || {
        app().changed.track();
        let (today, run) = (app().today.get(), latest.get_value() + 1);
        latest.set_value(run);
        spawn_local(async move {
            let (mut found, mut pace) = (Vec::new(), Pace::new());
            for study in lab(|lab| lab.studies().cloned().collect::<Vec<_>>()) {
                found.push(listing(&study, today));
                pace.breathe().await;
                if latest.try_get_value() != Some(run) {
                    return;
                }
            }
            listings.try_set(Some(found));
        });
    });
    listings
}

pub(super) fn open(id: &str) {
    app().open_study(id.into());
    app().go(Route::Worksheet);
}

fn link(listing: &Listing) -> AnyView {
    let id = listing.id.clone();
    button(&listing.name, "link", move || open(&id))
}

pub(super) fn screen() -> AnyView {
    let listings = listings();
    let actions = vec![
        import::picker(),
        button("Export summary CSV", "", downloads::summary_csv),
        print::button(),
    ];
    let toolbar = group(
        "toolbar",
        vec![
            button("New study", "primary", worksheet::new_study),
            group("actions", actions),
        ],
    );
    group(
        "stack",
        vec![
            toolbar,
            lab_file(),
            live(move || due(listings.get().unwrap_or_default())),
            card("All studies", vec![list::list(listings)]),
        ],
    )
}

fn lab_file() -> AnyView {
    let state = live(|| {
        match (
            app().changed_since_file.get(),
            Note::FileSaved.get().as_str(),
        ) {
            (true, "") => badge(Status::Advice, "No lab file has been saved yet"),
            (true, saved) => badge(
                Status::Advice,
                &format!("There are changes since the lab file of {saved}"),
            ),
            (false, "") => nothing(),
            (false, saved) => badge(
                Status::Pass,
                &format!("No changes since the lab file of {saved}"),
            ),
        }
    });
    let about = group(
        "",
        vec![
            state,
            text(
                "muted",
                "The lab file is your record: it holds every study, and opens on any computer. A browser can clear its own storage.",
            ),
        ],
    );
    group(
        "card lab-file",
        vec![
            about,
            group(
                "actions",
                vec![
                    import::labelled_picker("Open lab file", ".json"),
                    button("Save lab file", "", downloads::lab_file),
                ],
            ),
        ],
    )
}

fn due(listings: Listings) -> AnyView {
    let today = app().today.get();
    let mut tasks: Vec<_> = listings
        .iter()
        .flat_map(|listing| listing.due.iter().map(move |due| (due, listing)))
        .collect();
    tasks.sort_by_key(|task| task.0.by);
    let Some(next) = tasks.first().map(|task| task.0.by) else {
        return nothing();
    };
    let soon = tasks.partition_point(|task| task.0.by <= today.plus_days(DUE_DAYS));
    let row = |(due, listing): &(&mdl_engine::evaluation::Due, &Arc<Listing>)| {
        let when = if due.by < today {
            badge(Status::Fail, &format!("Overdue since {}", due.by))
        } else {
            badge(Status::Needed, &format!("Due by {}", due.by))
        };
        vec![when, link(listing), words(&due.task.to_string())]
    };
    let shown = match soon {
        0 => text(
            "",
            format!("Nothing is due in the next three months. The next date is {next}."),
        ),
        _ => table(
            "What is due",
            all_words(&["When", "Study", "What"]),
            tasks.iter().take(soon.min(DUE_SHOWN)).map(row).collect(),
        ),
    };
    let rest = if soon > DUE_SHOWN {
        text(
            "muted",
            format!(
                "And {} more: sort the list below by Next due.",
                soon - DUE_SHOWN
            ),
        )
    } else {
        nothing()
    };
    let export = move || {
        browser::files::download(
            "MDL-due-dates.ics",
            calendar::write(listings.iter().map(Arc::as_ref), today).as_bytes(),
        );
    };
    card(
        "What is due",
        vec![shown, rest, button("Export calendar", "", export)],
    )
}
