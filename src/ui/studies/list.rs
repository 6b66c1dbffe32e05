//! The list of studies, searched, sorted and shown a page at a time.

use std::cmp::Ordering;

use leptos::prelude::*;

use super::{Listings, link};
use crate::ui::state::{app, lab};
use crate::ui::widgets::{
    all_words, badge, button, group, live, nothing, select, status_of, table, text, words,
};
use mdl_engine::lab::Edit;
use mdl_engine::lab::listing::Listing;
use mdl_engine::words::count;

const PAGE: usize = 100;

type Order = fn(&Listing, &Listing) -> Ordering;

const ORDERS: [(&str, Order); 5] = [
    ("Analyte", |a, b| {
        a.name
            .chars()
            .flat_map(char::to_lowercase)
            .cmp(b.name.chars().flat_map(char::to_lowercase))
    }),
    ("Newest date", |a, b| b.date.cmp(&a.date)),
    ("Verdict", |a, b| (b.verdict as u8).cmp(&(a.verdict as u8))),
    ("Next due", |a, b| {
        (a.due.is_empty(), a.due.first().map(|due| due.by))
            .cmp(&(b.due.is_empty(), b.due.first().map(|due| due.by)))
    }),
    ("Last added", |a, b| b.id.cmp(&a.id)),
];

pub(super) fn list(listings: RwSignal<Option<Listings>>) -> AnyView {
    let (search, order, shown) = (
        RwSignal::new(String::new()),
        RwSignal::new(ORDERS[0].0.to_owned()),
        RwSignal::new(PAGE),
    );
    let search_box = view! {
        <div class="field">
            <label for="search">"Search"</label>
            <input id="search" type="search" autocomplete="off" on:input=move |event| search.set(event_target_value(&event)) />
        </div>
    };
    let sort = select(
        "order".into(),
        "Sort by",
        "",
        ORDERS.map(|(name, _)| (name.into(), name.into())).into(),
        order.into(),
        Box::new(move |name| order.set(name)),
    );
    let rows = live(move || {
        let Some(mut found) = listings.get() else {
            return text("muted", "Evaluating…");
        };
        if found.is_empty() {
            return text(
                "muted",
                "No studies yet. What you type on the worksheet appears here.",
            );
        }
        let (all, search) = (found.len(), search.get());
        found.retain(|listing| listing.matches(&search));
        let by = ORDERS
            .iter()
            .find(|known| known.0 == *order.read())
            .map_or(ORDERS[0].1, |known| known.1);
        found.sort_by(|a, b| by(a, b));
        let headings = all_words(&[
            "Analyte",
            "Procedure",
            "MDL / LOQ",
            "Verdict",
            "Date",
            "Adopted",
            "Next due",
            "Actions",
        ]);
        let rows = table(
            "Studies list",
            headings,
            found
                .iter()
                .take(shown.get())
                .map(|listing| row(listing))
                .collect(),
        );
        let more = if found.len() > shown.get() {
            button("Show more", "", move || {
                shown.update(|shown| *shown += PAGE)
            })
        } else {
            nothing()
        };
        let counted = if found.len() == all {
            count(all, "study")
        } else {
            format!("{} of {}", found.len(), count(all, "study"))
        };
        group(
            "studies",
            vec![
                rows,
                group("under-grid", vec![text("muted", counted), more]),
            ],
        )
    });
    group(
        "",
        vec![group("fields", vec![search_box.into_any(), sort]), rows],
    )
}

fn row(listing: &Listing) -> Vec<AnyView> {
    let (id, copied, name) = (listing.id.clone(), listing.id.clone(), listing.name.clone());
    let delete = move || {
        app().change(|lab| lab.apply(Edit::Other, vec![], std::slice::from_ref(&id)));
        app().done(format!("Deleted {name}."));
    };
    // A copy is for a new study, so it does not claim the original's adopted limits.
    let duplicate = move || {
        let copy = mdl_engine::study::Study {
            adopted: vec![],
            ..lab(|lab| lab.study(&copied)).copy("copy")
        };
        let name = copy.name().to_owned();
        app().change(|lab| lab.apply(Edit::Other, vec![copy], &[]));
        app().done(format!("Added {name}."));
    };
    let date =
        |day: Option<mdl_engine::Day>| words(&day.map(|day| day.to_string()).unwrap_or_default());
    vec![
        group(
            "",
            vec![
                link(listing),
                text("muted", &listing.method),
                text("muted", if listing.is_example { "Example" } else { "" }),
            ],
        ),
        words(listing.procedure),
        words(&listing.limits),
        badge(status_of(listing.verdict), &listing.heading),
        date(listing.date),
        words(&listing.in_force),
        date(listing.due.first().map(|due| due.by)),
        group(
            "row-actions",
            vec![
                button("Duplicate", "link", duplicate),
                button("Delete", "link", delete),
            ],
        ),
    ]
}
