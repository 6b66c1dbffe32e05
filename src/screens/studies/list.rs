//! The list of studies, searched, sorted and shown a page at a time.

use std::cmp::Ordering;
use std::sync::Arc;

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::lab::listing::Listing;
use mdl_engine::words::count;

use super::row::{HEADINGS, StudyRow};
use super::selection::SelectionBar;
use crate::components::{Card, Select, Table};

const PAGE: usize = 100;

#[derive(Clone, Copy)]
enum SortOrder {
    Analyte,
    NewestDate,
    Verdict,
    NextDue,
    LastAdded,
}

impl SortOrder {
    const ALL: [Self; 5] = [
        Self::Analyte,
        Self::NewestDate,
        Self::Verdict,
        Self::NextDue,
        Self::LastAdded,
    ];

    fn name(self) -> &'static str {
        match self {
            Self::Analyte => "Analyte",
            Self::NewestDate => "Newest date",
            Self::Verdict => "Verdict",
            Self::NextDue => "Next due",
            Self::LastAdded => "Last added",
        }
    }

    fn compare(self, a: &Listing, b: &Listing) -> Ordering {
        let due = |listing: &Listing| (listing.due.is_empty(), next_due(listing));
        match self {
            Self::Analyte => a.name.to_lowercase().cmp(&b.name.to_lowercase()),
            Self::NewestDate => b.date.cmp(&a.date),
            Self::Verdict => (b.verdict.status as u8).cmp(&(a.verdict.status as u8)),
            Self::NextDue => due(a).cmp(&due(b)),
            Self::LastAdded => b.id.cmp(&a.id),
        }
    }
}

fn next_due(listing: &Listing) -> Option<Day> {
    listing.due.first().map(|due| due.by)
}

#[component]
pub(super) fn StudyList(listings: ReadSignal<Option<Vec<Arc<Listing>>>>) -> impl IntoView {
    let (search, set_search) = signal(String::new());
    let (order, set_order) = signal(SortOrder::Analyte);
    let shown = RwSignal::new(PAGE);
    let options = SortOrder::ALL
        .map(|order| (order.name().into(), order.name().into()))
        .into();
    let sort_by = move |value: String| {
        let chosen = SortOrder::ALL
            .into_iter()
            .find(|order| order.name() == value);
        set_order.set(chosen.unwrap_or(SortOrder::Analyte));
    };
    let listed = Memo::new(move |_| {
        let (listings, search) = (listings.read(), search.read());
        let found = listings
            .iter()
            .flatten()
            .filter(|listing| !listing.is_example && listing.matches(&search));
        found.map(|listing| listing.id.clone()).collect()
    });
    let has_none = move || {
        listings
            .read()
            .iter()
            .flatten()
            .all(|listing| listing.is_example)
    };
    let list = move || {
        let note = |text| Either::Left(view! { <p class="muted">{text}</p> });
        let Some(mut found) = listings.get() else {
            return note("Working out each study…");
        };
        found.retain(|listing| !listing.is_example);
        let (all, search, order) = (found.len(), search.get(), order.get());
        if all == 0 {
            return note("No studies yet. Choose New study, or set up your lab under Today.");
        }
        found.retain(|listing| listing.matches(&search));
        found.sort_by(|a, b| order.compare(a, b));
        let matching = found.len();
        found.truncate(shown.get());
        Either::Right(view! { <SearchResults found matching all shown /> })
    };
    view! {
        <div>
            <div class="toolbar list-heading">
                <h2>"Tests and studies"</h2>
                <div class="field" hidden=has_none>
                    <label for="search">"Search"</label>
                    <input
                        id="search"
                        type="search"
                        autocomplete="off"
                        on:input=move |event| set_search.set(event_target_value(&event))
                    />
                </div>
                <Select
                    attr:hidden=has_none
                    id="order"
                    label="Sort by"
                    options
                    chosen=Signal::derive(move || order.get().name().to_owned())
                    on_choose=sort_by
                />
            </div>
            <SelectionBar listed />
            {list}
        </div>
    }
}

/// Lists the examples that have been opened, apart from the lab's own studies.
#[component]
pub(super) fn ExampleList(listings: ReadSignal<Option<Vec<Arc<Listing>>>>) -> impl IntoView {
    move || {
        let mut found = listings.get()?;
        found.retain(|listing| listing.is_example);
        (!found.is_empty()).then(|| {
            view! {
                <Card title="Examples">
                    <p class="muted">
                        "These examples are not part of your lab, and nothing is due for them."
                    </p>
                    <div class="studies">
                        <StudyTable title="Examples list" found />
                    </div>
                </Card>
            }
        })
    }
}

#[component]
fn StudyTable(title: &'static str, found: Vec<Arc<Listing>>) -> impl IntoView {
    view! {
        <Table title headings=&HEADINGS>
            {found.into_iter().map(|listing| view! { <StudyRow listing /> }).collect_view()}
        </Table>
    }
}

/// `found` holds the first `shown` of the studies `matching` the search, out of `all`.
#[component]
fn SearchResults(
    found: Vec<Arc<Listing>>,
    matching: usize,
    all: usize,
    shown: RwSignal<usize>,
) -> impl IntoView {
    let counted = match count(all, "study") {
        studies if matching == all => studies,
        studies => format!("{matching} of {studies}"),
    };
    let more = (matching > found.len()).then(|| {
        view! {
            <button type="button" on:click=move |_| *shown.write() += PAGE>
                "Show more"
            </button>
        }
    });
    view! {
        <div class="studies">
            <StudyTable title="Studies list" found />
            <div class="under-grid">
                <p class="muted">{counted}</p>
                {more}
            </div>
        </div>
    }
}
