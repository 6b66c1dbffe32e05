//! Help: the guide, the t table and the self-check.

use leptos::prelude::*;

use super::state::app;
use super::widgets::{all_words, badge, button, card, group, table, text};
use super::worksheet::load_example;
use mdl_engine::VERSION;
use mdl_engine::evaluation::Status;
use mdl_engine::examples::self_check;
use mdl_engine::procedures::Procedure;
use mdl_engine::stats::critical;

fn written(html: &'static str) -> AnyView {
    view! { <div inner_html=html></div> }.into_any()
}

pub(super) fn screen() -> AnyView {
    let example = |label, title: &'static str| button(label, "", move || load_example(title));
    let procedures = Procedure::all()
        .map(|procedure| all_words(&[procedure.title, procedure.notice]))
        .collect();
    let cards = vec![
        card(
            "Run a study",
            vec![
                written(include_str!("help/study.html")),
                example("Open the ammonia example", "Ammonia"),
            ],
        ),
        card(
            "A small plant's year under Revision 2",
            vec![
                written(include_str!("help/year.html")),
                example("Open the plant's example", "A small plant's two years"),
            ],
        ),
        card(
            "Report results",
            vec![written(include_str!("help/results.html"))],
        ),
        card(
            "Keep your records",
            vec![written(include_str!("help/records.html"))],
        ),
        card("Terms", vec![written(include_str!("help/terms.html"))]),
        card(
            "Which procedure",
            vec![table(
                "Procedures",
                all_words(&["Procedure", "Who needs it"]),
                procedures,
            )],
        ),
        card(
            "The t table",
            vec![
                text(
                    "",
                    "Student's t, one-sided at 99%, and Grubbs' critical value, one-sided at 1%.",
                ),
                t_table(),
            ],
        ),
        card("Self-check", self_check()),
    ];
    group("help", cards)
}

fn t_table() -> AnyView {
    let row = |n: usize| {
        all_words(&[
            n.to_string(),
            (n - 1).to_string(),
            format!("{:.3}", critical::t99(n - 1)),
            format!("{:.2}", critical::grubbs(n)),
        ])
    };
    table(
        "Critical values",
        all_words(&["Replicates", "Degrees of freedom", "t", "Grubbs"]),
        (7..=14).chain([16, 21, 26, 31, 61, 101]).map(row).collect(),
    )
}

fn self_check() -> Vec<AnyView> {
    let lines = self_check::run(app().today.get_untracked());
    let agreeing = lines.iter().filter(|line| line.agrees()).count();
    let status = |agrees| if agrees { Status::Pass } else { Status::Fail };
    let row = |line: &self_check::Line| {
        let mut cells = all_words(&[line.case, &line.figure, line.expected, &line.computed]);
        cells.push(badge(
            status(line.agrees()),
            if line.agrees() { "Agrees" } else { "Differs" },
        ));
        cells
    };
    let outcome = status(agreeing == lines.len());
    vec![
        view! { <p data-self-check=outcome.name()>{badge(outcome, &format!("{agreeing} of {} figures agree", lines.len()))}</p> }.into_any(),
        text("", format!("MDL Calculator {VERSION} has just run these published data in this browser. The expected values were worked out separately, with SciPy. The guidance prints 0.041 for ammonia and 0.41 for lead because it rounds s before multiplying.")),
        table("Self-check", all_words(&["Study", "Figure", "Expected", "Computed", "Outcome"]), lines.iter().map(row).collect()),
    ]
}
