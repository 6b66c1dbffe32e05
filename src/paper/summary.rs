//! The lab's summary sheet: a line for each study.

use leptos::prelude::*;
use mdl_engine::evaluation::{InForce, Table};
use mdl_engine::lab::listing::Listing;

use super::parts::Paper;
use crate::components::TitledTable;
use crate::state::{Listings, Records};

const HEADINGS: [&str; 9] = [
    "Analyte",
    "Method",
    "Current MDL / LOQ",
    "Procedure",
    "Results so far give",
    "Verdict",
    "Date",
    "Next due",
    "Fingerprint",
];

#[component]
pub(super) fn LabSummary() -> impl IntoView {
    let records: Records = expect_context();
    let listings: Listings = expect_context();
    let (studies, today) = (records.own_studies(), records.today.get());
    let mut listed: Vec<_> = studies
        .iter()
        .map(|study| listings.of(study, today))
        .collect();
    listed.sort_by_key(|listing| listing.name.to_lowercase());
    let table = Table::new(
        "Studies",
        &HEADINGS,
        listed
            .iter()
            .map(|listing| {
                row(
                    listing,
                    records.peek(|lab| lab.fingerprint(Some(&listing.id))),
                )
            })
            .collect(),
    );
    let lab = records.peek(|lab| lab.name().to_owned());
    view! {
        <Paper
            attr:id="lab-summary"
            title="Summary of detection limits"
            basis=lab
            fingerprint=records.peek(|lab| lab.fingerprint(None))
        >
            <TitledTable table />
        </Paper>
    }
}

fn row(listing: &Listing, fingerprint: Option<String>) -> Vec<String> {
    let verdict = listing.has_verdict().then_some(&listing.verdict.text);
    vec![
        listing.name.clone(),
        listing.method.clone(),
        in_force(&listing.in_force),
        listing.procedure.into(),
        listing.new_limits().into(),
        verdict.cloned().unwrap_or_default(),
        listing.date.map(|day| day.to_string()).unwrap_or_default(),
        listing
            .due
            .first()
            .map(|due| format!("{}: {}", due.by, due.task))
            .unwrap_or_default(),
        fingerprint.unwrap_or_default(),
    ]
}

fn in_force(in_force: &InForce) -> String {
    let status = in_force.badge().text;
    match (
        in_force.values().as_str(),
        in_force.date(|limit| limit.effective).as_str(),
    ) {
        ("", _) => status.into(),
        (values, "") => format!("{values}. {status}"),
        (values, from) => format!("{values}, from {from}. {status}"),
    }
}
