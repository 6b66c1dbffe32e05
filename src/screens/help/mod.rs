//! Help: the guide, the t table and the self-check.

mod self_check;

use leptos::prelude::*;
use mdl_engine::examples::{AMMONIA, Example, PLANT};
use mdl_engine::procedures::Procedure;
use mdl_engine::stats::critical;

use crate::components::{Card, TextTable};
use crate::state::{Downloads, Editor};
use self_check::SelfCheck;

#[component]
pub(crate) fn HelpScreen() -> impl IntoView {
    let downloads: Downloads = expect_context();
    let procedures = Procedure::all()
        .map(|procedure| vec![procedure.title.into(), procedure.notice.into()])
        .collect();
    view! {
        <div class="help">
            <Card title="What is the MDL of these seven results?">
                <div inner_html=include_str!("study.html")></div>
                <ExampleButton label="Open the ammonia example" example=&AMMONIA />
            </Card>
            <Card title="Where do I put today's blank, and is anything due?">
                <div inner_html=include_str!("today.html")></div>
            </Card>
            <Card title="What do I write on the discharge report?">
                <div inner_html=include_str!("results.html")></div>
            </Card>
            <Card title="May I keep my MDL?">
                <div inner_html=include_str!("year.html")></div>
                <ExampleButton label="Open the plant's example" example=&PLANT />
            </Card>
            <Card title="Show me everything. Who changed this?">
                <div inner_html=include_str!("audit.html")></div>
            </Card>
            <Card title="Keep your records">
                <div inner_html=include_str!("records.html")></div>
            </Card>
            <Card title="Use it offline, or on another PC">
                <div inner_html=include_str!("offline.html")></div>
                <button type="button" on:click=move |_| downloads.single_file()>
                    "Download for offline use"
                </button>
            </Card>
            <Card title="Terms">
                <div inner_html=include_str!("terms.html")></div>
            </Card>
            <Card title="Which procedure">
                <TextTable
                    title="Procedures"
                    headings=&["Procedure", "Who needs it"]
                    rows=procedures
                />
            </Card>
            <Card title="The t table">
                <CriticalValues />
            </Card>
            <Card title="Self-check">
                <SelfCheck />
            </Card>
        </div>
    }
}

#[component]
fn ExampleButton(label: &'static str, example: &'static Example) -> impl IntoView {
    let editor: Editor = expect_context();
    view! {
        <button type="button" on:click=move |_| editor.load_example(example)>
            {label}
        </button>
    }
}

#[component]
fn CriticalValues() -> impl IntoView {
    let row = |n: usize| {
        vec![
            n.to_string(),
            (n - 1).to_string(),
            format!("{:.3}", critical::t99(n - 1)),
            format!("{:.2}", critical::grubbs(n)),
        ]
    };
    let rows = (7..=14).chain([16, 21, 26, 31, 61, 101]).map(row).collect();
    view! {
        <p>"Student's t, one-sided at 99%, and Grubbs' critical value, one-sided at 1%."</p>
        <TextTable
            title="Critical values"
            headings=&["Replicates", "Degrees of freedom", "t", "Grubbs"]
            rows
        />
    }
}
