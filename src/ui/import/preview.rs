//! The import's preview: what was understood, what would change, and what is still open.

use std::sync::Arc;

use leptos::prelude::*;

use super::{Reading, answer, current, shown, with_reading};
use crate::ui::state::{Route, app, lab};
use crate::ui::widgets::{
    all_words, each, fold, group, heading, keyed, live, nothing, select, table, text, when,
};
use mdl_engine::import::preview::{Preview, Question};
use mdl_engine::procedures::Procedure;
use mdl_engine::study::field;

const DESTINATION: &str = "destination";
const STUDIES_SHOWN: usize = 200;

pub(super) fn destination(reading: &Reading) -> &str {
    reading
        .request
        .answers
        .get(DESTINATION)
        .map_or("matching", String::as_str)
}

fn preview() -> Arc<Preview> {
    shown().get().preview.unwrap_or_default()
}

pub(super) fn body() -> AnyView {
    let samples = with_reading(current(), |reading| reading.request.samples) == Some(true);
    let procedures = Procedure::all()
        .map(|procedure| (procedure.name.into(), procedure.title.into()))
        .collect();
    let chosen = Memo::new(|_| preview().procedure.clone());
    let procedure = if samples {
        nothing()
    } else {
        select(
            "import-as".into(),
            "Import as",
            "",
            procedures,
            chosen.into(),
            Box::new(|name| answer("procedure".into(), name)),
        )
    };
    let destination = Memo::new(|_| {
        shown().with(|_| {
            with_reading(current(), |reading| destination(reading).to_owned()).unwrap_or_default()
        })
    });
    let on_screen = lab(|lab| {
        lab.get(&app().open.get_untracked())
            .map(|study| format!("Add to the open study, {}", study.name()))
    });
    let on_screen = on_screen
        .filter(|_| app().route.get_untracked() != Route::Studies && !untrack(preview).exported);
    let options = [
        ("matching", "Add new rows to studies that match"),
        ("all", "Add every row to studies that match"),
        ("new", "Make new studies"),
    ];
    let options = options
        .into_iter()
        .map(|(value, wording)| (value.into(), wording.into()))
        .chain(on_screen.map(|wording| ("open".into(), wording)))
        .collect();
    let choose = Box::new(|value| answer(DESTINATION.into(), value));
    let matching = if lab(|lab| lab.studies().len() == 0) {
        nothing()
    } else {
        select(
            DESTINATION.into(),
            "Where it goes",
            "",
            options,
            destination.into(),
            choose,
        )
    };

    let children = vec![
        group(
            "fields",
            vec![
                procedure,
                matching,
                questions("question", |preview| &preview.questions),
            ],
        ),
        live(|| {
            group(
                "notes",
                preview().notes.iter().map(|note| text("", note)).collect(),
            )
        }),
        live(studies),
        when(
            || !preview().types.is_empty(),
            || {
                group(
                    "",
                    vec![
                        heading("Types"),
                        group(
                            "fields compact",
                            vec![questions("type", |preview| &preview.types)],
                        ),
                    ],
                )
            },
        ),
        when(
            || !preview().columns.is_empty(),
            || {
                fold("Columns", true, || {
                    group(
                        "fields compact",
                        vec![questions("column", |preview| &preview.columns)],
                    )
                })
            },
        ),
        live(skipped),
    ];
    group("preview", children)
}

/// A question keeps its element while its answer changes, and so keeps the focus.
fn questions(name: &'static str, pick: fn(&Preview) -> &Vec<Question>) -> AnyView {
    let one = move |place: usize| {
        let chosen = Memo::new(move |_| {
            pick(&preview())
                .get(place)
                .map(|question| question.chosen.clone())
                .unwrap_or_default()
        });
        let asked = move || {
            pick(&preview()).get(place).map(|question| Question {
                chosen: String::new(),
                ..question.clone()
            })
        };
        keyed(asked, move |question| {
            let Some(Question {
                key,
                label,
                example,
                options,
                ..
            }) = question
            else {
                return nothing();
            };
            select(
                format!("import-{name}-{place}"),
                &label,
                &example,
                options,
                chosen.into(),
                Box::new(move |value| answer(key.clone(), value)),
            )
        })
    };
    each(
        Box::new(move || (0..pick(&preview()).len()).collect()),
        Arc::new(one),
    )
}

fn studies() -> AnyView {
    shown().track();
    let found = with_reading(current(), |reading| {
        let row = |landing: &mdl_engine::import::absorb::Landing| {
            let study = &landing.study;
            all_words(&[
                study.name(),
                study.get(&field::METHOD),
                study.get(&field::UNITS),
                &landing.what,
            ])
        };
        (
            reading.landings.len(),
            reading
                .landings
                .iter()
                .take(STUDIES_SHOWN)
                .map(row)
                .collect::<Vec<_>>(),
        )
    });
    let Some((all, rows)) = found.filter(|found| found.0 > 0) else {
        return nothing();
    };
    let rest = if all > STUDIES_SHOWN {
        text("muted", format!("And {} more.", all - STUDIES_SHOWN))
    } else {
        nothing()
    };
    group(
        "",
        vec![
            heading(&mdl_engine::words::count(all, "study")),
            table(
                "Studies to import",
                all_words(&["Analyte", "Method", "Units", "What happens"]),
                rows,
            ),
            rest,
        ],
    )
}

fn skipped() -> AnyView {
    let preview = preview();
    let rows: Vec<_> = preview
        .skipped
        .iter()
        .map(|(rows, reason)| all_words(&[reason, rows]))
        .collect();
    if rows.is_empty() {
        nothing()
    } else {
        group(
            "",
            vec![
                heading("Skipped"),
                table("Skipped rows", all_words(&["Why", "Where"]), rows),
            ],
        )
    }
}
