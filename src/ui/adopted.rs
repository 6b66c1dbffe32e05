//! Adopting a limit, a study's adopted limits over time, and one frozen record.

use leptos::prelude::*;

use super::result::plot;
use super::state::{Route, app};
use super::widgets::{
    all_words, badge, button, card, dialog, group, keyed, live, nothing, question, submit_button,
    table, text, when,
};
use super::{downloads, print};
use crate::browser::dom;
use mdl_engine::evaluation::{Status, Verdict};
use mdl_engine::lab::adoption::history_plot;
use mdl_engine::lab::listing::describe;
use mdl_engine::study::{dates, field};

pub(super) fn adopt_button() -> AnyView {
    let asking = RwSignal::new(false);
    let fresh = || {
        app()
            .study
            .read()
            .fresh_record(app().today.get())
            .map(|record| format!("Adopted from {} by {}", record.effective, record.by))
    };
    let adoptable = || {
        app().evaluation.with(|evaluation| {
            evaluation.verdict == Verdict::Reportable && !evaluation.limits.is_empty()
        })
    };
    let control = keyed(
        move || (fresh(), adoptable()),
        move |state| match state {
            (Some(adopted), _) => group(
                "adopted",
                vec![
                    badge(Status::Pass, &adopted),
                    text("muted", "Print gives its frozen record."),
                ],
            ),
            (None, true) => button("Adopt this limit", "primary", move || asking.set(true)),
            _ => nothing(),
        },
    );
    group(
        "",
        vec![control, when(move || asking.get(), move || form(asking))],
    )
}

fn form(asking: RwSignal<bool>) -> AnyView {
    let (study, evaluation, today) = (
        app().study.get_untracked(),
        app().evaluation.get_untracked(),
        app().today.get_untracked(),
    );
    let pinned = dates::read_alone(study.get(&field::EVALUATED))
        .ok()
        .flatten()
        .filter(|_| app().procedure.get_untracked().form.has(&field::EVALUATED));
    let by = study
        .adopted
        .last()
        .map_or(study.get(&field::ANALYST), |record| &record.by);
    let problem = RwSignal::new(String::new());
    let close = move || {
        dom::close_modal("adopt");
        asking.set(false);
    };
    let adopt = move || {
        let id = app().open.get_untracked();
        match app().change(|lab| {
            lab.adopt(
                &id,
                &dom::value("effective"),
                &dom::value("adopted-by"),
                today,
            )
        }) {
            Ok(()) => {
                close();
                let record = app().study.get_untracked().adopted.last().map(|record| {
                    format!(
                        "Adopted {}, from {}.",
                        describe(&record.evaluation.limits),
                        record.effective
                    )
                });
                app().done(record.unwrap_or_default());
            }
            Err(why) => problem.set(why.to_string()),
        }
    };
    let children = vec![
        text(
            "",
            format!(
                "The limit, now {}, is worked out as of the effective date and frozen with its data. Samples from before that date cannot use it.",
                describe(&evaluation.limits)
            ),
        ),
        group(
            "fields",
            vec![
                question(
                    "effective",
                    "Effective date",
                    pinned.unwrap_or(today).to_string(),
                ),
                question("adopted-by", "Adopted by", by.into()),
            ],
        ),
        view! { <p class="problem" role="alert">{move || problem.get()}</p> }.into_any(),
        group(
            "actions",
            vec![button("Cancel", "", close), submit_button("Adopt")],
        ),
    ];
    dialog(
        "adopt",
        "Adopt this limit".into(),
        children,
        Box::new(adopt),
        Box::new(close),
    )
}

pub(super) fn history() -> AnyView {
    let records = || {
        (
            app()
                .study
                .read()
                .adopted
                .iter()
                .map(|record| std::sync::Arc::as_ptr(record).addr())
                .collect::<Vec<_>>(),
            app().today.get(),
        )
    };
    keyed(records, |(_, today)| {
        let study = app().study.get_untracked();
        let Some(latest) = study.adopted.last() else {
            return nothing();
        };
        let standing = match study.in_force(today) {
            None => badge(
                Status::Needed,
                &format!("In force from {}", study.adopted[0].effective),
            ),
            Some(record) if today > record.expires => {
                badge(Status::Fail, &format!("Expired on {}", record.expires))
            }
            Some(_) => badge(Status::Pass, &format!("In force until {}", latest.expires)),
        };
        let row = |(place, record): (usize, &std::sync::Arc<mdl_engine::study::Adopted>)| {
            let mut cells = all_words(&[
                record.effective.to_string(),
                describe(&record.evaluation.limits),
                record.by.clone(),
            ]);
            cells.push(view! { <a href=Route::Record(place).address()>"Open"</a> }.into_any());
            cells
        };
        let rows = table(
            "Adopted limits",
            all_words(&["Effective", "MDL / LOQ", "By", "Record"]),
            study.adopted.iter().enumerate().rev().map(row).collect(),
        );
        let message = format!("Withdrew the limit of {}.", latest.effective);
        let withdraw = button("Withdraw the latest", "link", move || {
            app().change(|lab| lab.withdraw(&app().open.get_untracked()));
            app().done(message.clone());
        });
        card(
            "Adopted limits",
            vec![
                group("under-grid", vec![standing, withdraw]),
                rows,
                plot::figure(&history_plot(&study, today)),
            ],
        )
    })
}

pub(super) fn screen(place: usize) -> AnyView {
    live(move || {
        let back = button("Back to the worksheet", "", || app().go(Route::Worksheet));
        let Some(record) = app().study.read().adopted.get(place).cloned() else {
            return card(
                "Adopted record",
                vec![text("", "This study has no such record."), back],
            );
        };
        let paper = print::record::study(&record.study, &record.evaluation, Some(&record));
        let export = button("Export CSV", "", move || {
            downloads::study_csv(&record.study, &record.evaluation)
        });
        group(
            "",
            vec![
                group(
                    "toolbar",
                    vec![back, group("actions", vec![export, print::button()])],
                ),
                group("card frozen", vec![paper]),
            ],
        )
    })
}
