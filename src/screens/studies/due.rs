//! What is due soon, across the lab.

use std::sync::Arc;

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::Day;
use mdl_engine::evaluation::{Due, Status};
use mdl_engine::lab::listing::Listing;

use crate::components::{Badge, Card, StudyLink};
use crate::state::Downloads;

/// The list looks about three months ahead.
const DAYS_AHEAD: i32 = 92;
const MOST_SHOWN: usize = 12;

#[component]
pub(super) fn WhatIsDue(listings: Vec<Arc<Listing>>, today: Day) -> impl IntoView {
    let downloads: Downloads = expect_context();
    let mut tasks: Vec<_> = listings
        .iter()
        .flat_map(|listing| listing.due.iter().map(move |due| (due, listing)))
        .collect();
    tasks.sort_by_key(|(due, _)| due.by);
    let next = tasks.first().map(|(due, _)| due.by)?;
    let soon = tasks.partition_point(|(due, _)| due.by <= today.plus_days(DAYS_AHEAD));

    let list = if soon == 0 {
        let nothing =
            format!("Nothing is due in the next three months. The next due date is {next:#}.");
        Either::Left(view! { <p>{nothing}</p> })
    } else {
        let shown = tasks.into_iter().take(soon.min(MOST_SHOWN));
        let rows = shown
            .map(
                |(due, listing)| view! { <DueRow due=due.clone() listing=listing.clone() today /> },
            )
            .collect_view();
        Either::Right(view! {
            <div class="due-list" role="group" aria-label="What is due">
                {rows}
            </div>
        })
    };
    let rest = (soon > MOST_SHOWN).then(|| {
        format!(
            "And {} more. To see them all, sort the list by Next due.",
            soon - MOST_SHOWN
        )
    });
    Some(view! {
        <Card title="What is due">
            {list} {rest.map(|rest| view! { <p class="muted">{rest}</p> })}
            <button type="button" class="link" on:click=move |_| downloads.calendar()>
                "Export calendar"
            </button>
        </Card>
    })
}

#[component]
fn DueRow(due: Due, listing: Arc<Listing>, today: Day) -> impl IntoView {
    let (status, text) = if due.by < today {
        (Status::Fail, format!("Overdue since {:#}", due.by))
    } else {
        (Status::Needed, format!("Due by {:#}", due.by))
    };
    view! {
        <div>
            <Badge status text />
            <p>
                <StudyLink id=listing.id.clone() name=listing.name.clone() />
                {format!(": {}", due.task)}
            </p>
        </div>
    }
}
