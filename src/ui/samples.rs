//! Report results: a study's sample results against its adopted limits.

use leptos::prelude::*;

use super::state::{Route, app, lab};
use super::widgets::{button, card, group, keyed, live, select, text, titled_table};
use super::worksheet::{fields, grids, undo_button};
use super::{downloads, import, print, result};
use mdl_engine::lab::listing::describe;
use mdl_engine::reporting::REPORT;
use mdl_engine::study::{Study, field};

fn name(study: &Study) -> String {
    match study.get(&field::METHOD) {
        "" => study.name().into(),
        method => format!("{}, {method}", study.name()),
    }
}

pub(super) fn screen() -> AnyView {
    let choices = || {
        app().changed.track();
        lab(|lab| {
            lab.studies()
                .filter(|study| !study.adopted.is_empty())
                .map(|study| (study.id.clone(), name(study)))
                .collect::<Vec<_>>()
        })
    };
    keyed(choices, |choices| {
        let Some(latest) = choices.last() else {
            let why = "Sample results are reported against an adopted limit, and there is none yet. Finish a study, then choose “Adopt this limit”.";
            let actions = vec![
                button("Go to the worksheet", "primary", || {
                    app().go(Route::Worksheet)
                }),
                button("Load example", "", load_example),
            ];
            return card(
                "Report results",
                vec![text("", why), group("actions", actions)],
            );
        };
        if choices
            .iter()
            .all(|choice| choice.0 != app().open.get_untracked())
        {
            app().open_study(latest.0.clone());
        }
        let study = select(
            "reported-study".into(),
            "Study",
            "",
            choices,
            app().open.into(),
            Box::new(|id| app().open_study(id)),
        );
        let actions = vec![
            undo_button(),
            import::picker(),
            button("Export CSV", "", downloads::results_csv),
            print::button(),
        ];
        group(
            "",
            vec![
                group("toolbar", vec![study, group("actions", actions)]),
                text("notice", REPORT.notice),
                keyed(|| app().open.get(), |_| sheet()),
            ],
        )
    })
}

fn load_example() {
    match app().change(|lab| lab.add_results_example(app().today.get_untracked())) {
        Ok(id) => {
            app().open_study(id);
            app().done("Added an example to Studies.".into());
        }
        Err(problem) => app().problem.set(problem.to_string()),
    }
}

fn sheet() -> AnyView {
    let limits = live(|| {
        let study = app().study.get();
        let line = |record: &std::sync::Arc<mdl_engine::study::Adopted>| {
            text(
                "",
                format!(
                    "From {}: {}",
                    record.effective,
                    describe(&record.evaluation.limits)
                ),
            )
        };
        group(
            "muted",
            study.adopted.iter().rev().take(3).map(line).collect(),
        )
    });
    // The list itself shows each result as reported, so the table of them is left for the printout and the CSV.
    let months = live(|| {
        group(
            "",
            app()
                .evaluation
                .read()
                .tables
                .iter()
                .filter(|table| !table.repeats_the_list)
                .map(titled_table)
                .collect(),
        )
    });
    let warnings = live(|| {
        group(
            "warnings",
            app()
                .evaluation
                .read()
                .checks
                .iter()
                .map(|check| super::widgets::badge(check.status, &check.sentence()))
                .collect(),
        )
    });
    let left = vec![
        group("samples", grids(&REPORT.form)),
        card("Rules", vec![fields(REPORT.form.inputs)]),
    ];
    let right = card(
        "Result",
        vec![
            result::verdict(),
            warnings,
            result::questions(),
            super::widgets::heading("Adopted MDL / LOQ"),
            limits,
            months,
        ],
    );
    group(
        "columns",
        vec![group("entries", left), group("outcome", vec![right])],
    )
}
