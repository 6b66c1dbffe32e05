//! The audit pack: a cover sheet, and then each test's log and records.

use leptos::prelude::*;
use mdl_engine::evaluation::Table;
use mdl_engine::lab::audit::{AuditPeriod, AuditReport, Chapter};
use mdl_engine::study::field;

use super::parts::{HeaderFacts, Paper, Plots, Tables};
use super::results::ResultLists;
use super::study::RecordInPack;
use crate::components::Paragraphs;

const ABOUT: &str = "Each numbered test follows: first its log for the period, then each adopted record with the \
                     data behind it. A fingerprint is a short code for an entry and all of that test's entries before \
                     it. If History finds the fingerprint, none of those entries has been altered.";

#[component]
pub(super) fn AuditPack(pack: AuditReport) -> impl IntoView {
    let AuditReport {
        period,
        lab,
        fingerprint,
        cover,
        mut omissions,
        chapters,
    } = pack;
    let title = if lab.is_empty() {
        "Audit pack".into()
    } else {
        format!("Audit pack: {lab}")
    };
    omissions.push(ABOUT.into());
    view! {
        <Paper title basis=format!("Method detection limits, {period:#}") fingerprint>
            <TablesOrNone tables=cover />
            <div class="about">
                <Paragraphs of=omissions />
            </div>
        </Paper>
        {chapters
            .into_iter()
            .map(|chapter| view! { <TestChapter chapter period /> })
            .collect_view()}
    }
}

/// An empty table says so, since that too is an answer.
#[component]
fn TablesOrNone(tables: Vec<Table>) -> impl IntoView {
    let one = |table: Table| {
        if table.rows.is_empty() {
            view! {
                <p class="none">
                    <b>{table.title}</b>
                    ": none."
                </p>
            }
            .into_any()
        } else {
            view! { <Tables tables=vec![table] /> }.into_any()
        }
    };
    tables.into_iter().map(one).collect_view()
}

#[component]
fn TestChapter(chapter: Chapter, period: AuditPeriod) -> impl IntoView {
    let Chapter {
        title,
        fingerprint,
        study,
        evaluation,
        is_unrecorded,
        plots,
        tables,
        records,
        ..
    } = chapter;
    let fields = [
        &field::METHOD,
        &field::INSTRUMENT,
        &field::SPIKE,
        &field::UNITS,
    ];
    let mut header = Vec::from(fields.map(|field| (field.label, study.get(field).to_owned())));
    header.retain(|(_, value)| !value.is_empty());
    let which = match (is_unrecorded.contains(&true), records.is_empty()) {
        (true, true) => "The period's results follow.",
        (true, false) => {
            "These are the period's results that no record used. The others are in the records that follow."
        }
        (false, true) => "The period has no spikes or blanks.",
        (false, false) => "Any results of the period are in the records that follow.",
    };
    let is_listed = |index: usize| is_unrecorded[index];
    let body = view! {
        <p class="adoption">
            {format!(
                "MDL / LOQ or reporting limit on {:#}: {}",
                period.to,
                evaluation.guidance.in_force,
            )}
        </p>
        <HeaderFacts header settings=vec![] />
        <Plots plots />
        <TablesOrNone tables />
        <p class="none muted">{which}</p>
        <ResultLists study=&study evaluation=&evaluation is_listed=&is_listed />
    };
    let record = |audited| view! { <RecordInPack id=study.id.clone() audited /> };
    view! {
        <Paper title basis=format!("Log for {period:#}") fingerprint is_unsigned=true>
            {body}
        </Paper>
        {records.into_iter().map(record).collect_view()}
    }
}
