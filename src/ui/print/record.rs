//! The records that are printed and signed.

use leptos::prelude::*;

use crate::ui::result::plot;
use crate::ui::state::{app, lab};
use crate::ui::studies::listing;
use crate::ui::widgets::{
    all_words, badge, group, heading, nothing, status_of, table, text, titled_table, words,
};
use mdl_engine::evaluation::{Evaluation, Plot, Shape, Standing, Table};
use mdl_engine::lab::listing::describe;
use mdl_engine::procedures::Procedure;
use mdl_engine::procedures::form::Grid;
use mdl_engine::stats::number::brief;
use mdl_engine::study::{Adopted, Column, Kind, Study, field};
use mdl_engine::{Day, PRODUCT, VERSION};

/// A short list stands beside the figures, which keeps a usual study on one page.
const SHORT_LIST: usize = 18;
/// With more results than this, that page has no room for their plot.
const PLOTTED: usize = 13;

fn paper(title: String, basis: &str, body: Vec<AnyView>, version: &str) -> AnyView {
    let signature = |role: &str| group("", vec![text("", role), text("", "Date")]);
    let made = format!(
        "{PRODUCT} {version}. Printed {}.",
        app().today.get_untracked()
    );
    let end = group(
        "sign-off",
        vec![
            group(
                "signatures",
                vec![
                    signature("Analyst's signature"),
                    signature("Reviewer's signature"),
                ],
            ),
            text("muted", made),
        ],
    );
    view! { <article class="paper"><h2>{title}</h2>{text("muted", basis)}{body}{end}</article> }
        .into_any()
}

fn facts<'a>(facts: impl Iterator<Item = (&'a str, &'a str)>) -> AnyView {
    let fact = |(label, value): (&str, &str)| view! { <div><dt>{label.to_owned()}</dt><dd>{value.to_owned()}</dd></div> };
    view! { <dl class="facts">{facts.map(fact).collect::<Vec<_>>()}</dl> }.into_any()
}

fn verdict(evaluation: &Evaluation) -> AnyView {
    let provisional = if evaluation.guidance.provisional {
        " (provisional)"
    } else {
        ""
    };
    let headlines = evaluation
        .figures
        .iter()
        .filter(|figure| figure.headline)
        .map(|figure| {
            text(
                "",
                format!("{} {}{provisional}", figure.label, figure.with_unit()),
            )
        });
    let top = [badge(status_of(evaluation.verdict), &evaluation.heading)]
        .into_iter()
        .chain(headlines)
        .collect();
    group(
        "outcome-box",
        vec![
            group("answer", top),
            text("", evaluation.findings.join(" ")),
        ],
    )
}

pub(in crate::ui) fn study(
    study: &Study,
    evaluation: &Evaluation,
    adopted: Option<&Adopted>,
) -> AnyView {
    let form = &Procedure::of(study).form;
    let header = form
        .header
        .iter()
        .filter(|field| field::HEADER.contains(field) && (form.applies)(study, field))
        .map(|field| match study.get(field) {
            "" if *field == &field::SPIKE => (
                field.label,
                evaluation
                    .find("spike-level")
                    .map_or("", |level| &level.text),
            ),
            value => (field.label, value),
        });
    let settings = evaluation
        .settings
        .iter()
        .map(|(label, value)| (label.as_str(), value.as_str()));
    let standing = match (adopted, study.in_force(app().today.get_untracked())) {
        (Some(record), _) => text(
            "adoption",
            format!(
                "Adopted by {}. In force from {}; expires {}.",
                record.by, record.effective, record.expires
            ),
        ),
        (_, Some(record)) => text(
            "adoption",
            format!(
                "Worksheet. The limit in force is {}, adopted from {}.",
                describe(&record.evaluation.limits),
                record.effective
            ),
        ),
        _ => nothing(),
    };

    let worked = evaluation
        .figures
        .iter()
        .map(|figure| all_words(&[&figure.label, &figure.with_unit(), &figure.working]));
    let figures = if evaluation.figures.is_empty() {
        nothing()
    } else {
        group(
            "worked",
            vec![
                heading("Calculation"),
                table(
                    "Calculation",
                    all_words(&["Figure", "Value", "Working"]),
                    worked.collect(),
                ),
            ],
        )
    };
    let check = |check: &mdl_engine::evaluation::Check| {
        vec![
            words(&check.label),
            badge(check.status, check.status.word()),
            words(&check.sentence()),
            words(&check.source),
        ]
    };
    let checks = if evaluation.checks.is_empty() {
        nothing()
    } else {
        group(
            "checked",
            vec![
                heading("Checks"),
                table(
                    "Checks",
                    all_words(&["Check", "Outcome", "Detail", "Source"]),
                    evaluation.checks.iter().map(check).collect(),
                ),
            ],
        )
    };
    let lists: Vec<_> = form
        .grids
        .iter()
        .filter(|grid| study.has(grid.kind))
        .map(|grid| results(study, evaluation, grid))
        .collect();
    let short = !lists.is_empty()
        && form.grids.iter().all(|grid| {
            study.filled_rows(grid.kind) <= SHORT_LIST && grid.columns_in_use(study).len() <= 2
        });
    let (first, last) = if short {
        (
            group(
                "beside",
                vec![
                    group(
                        if evaluation.rows.len() > SHORT_LIST {
                            "across"
                        } else {
                            ""
                        },
                        lists,
                    ),
                    figures,
                ],
            ),
            vec![],
        )
    } else {
        (figures, lists)
    };

    let mut body = vec![
        standing,
        facts(header.chain(settings)),
        verdict(evaluation),
        first,
        checks,
    ];
    let has_room =
        |shown: &&Plot| !short || shown.shape != Shape::Strip || evaluation.rows.len() <= PLOTTED;
    body.extend(
        evaluation
            .plots
            .iter()
            .filter(has_room)
            .map(|shown| plot::sized(shown, 760.0)),
    );
    body.extend(evaluation.tables.iter().map(titled_table).chain(last));
    let basis = format!("{}. {}", evaluation.basis, evaluation.notice);
    paper(
        format!("Detection limit record: {}", study.name()),
        &basis,
        body,
        adopted.map_or(VERSION, |record| &record.version),
    )
}

/// Every result, with those left out struck through and the reason beside them.
fn results(study: &Study, evaluation: &Evaluation, grid: &Grid) -> AnyView {
    let filled = |column: &Column| {
        study
            .of_kind(grid.kind)
            .any(|(_, row)| !row.get(*column).is_empty())
    };
    let columns: Vec<_> = grid
        .columns_in_use(study)
        .into_iter()
        .skip(1)
        .filter(filled)
        .collect();
    let rows: Vec<_> = study
        .of_kind(grid.kind)
        .zip(1_usize..)
        .filter(|((_, row), _)| !row.get(Column::Result).is_empty())
        .map(|((index, row), number)| (number, row, &evaluation.rows[index]))
        .collect();
    let (recoveries, notes) = (
        rows.iter().any(|row| row.2.recovery.is_some()),
        rows.iter().any(|row| !row.2.note.is_empty()),
    );
    let cells = |(number, row, outcome): &(
        usize,
        &mdl_engine::study::Measurement,
        &mdl_engine::evaluation::Row,
    )| {
        let (result, out) = (
            row.get(Column::Result).to_owned(),
            matches!(outcome.standing, Standing::Excluded | Standing::LeftOut),
        );
        let mut cells = vec![
            words(&number.to_string()),
            if out {
                view! { <s>{result}</s> }.into_any()
            } else {
                words(&result)
            },
        ];
        cells.extend(columns.iter().map(|column| words(row.get(*column))));
        cells.extend(recoveries.then(|| {
            words(
                &outcome
                    .recovery
                    .map(|recovery| format!("{}%", brief(recovery)))
                    .unwrap_or_default(),
            )
        }));
        cells.extend(notes.then(|| {
            words(&if out {
                format!("{}: {}", outcome.standing.word(), outcome.note)
            } else {
                outcome.note.clone()
            })
        }));
        cells
    };
    let headings: Vec<_> = ["No.", "Result"]
        .into_iter()
        .chain(columns.iter().map(|column| column.heading()))
        .chain(recoveries.then_some("Recovery"))
        .chain(notes.then_some("Remark"))
        .collect();
    // A long, narrow list runs in columns across the page.
    let across = if rows.len() <= SHORT_LIST {
        1
    } else {
        (12 / (headings.len() + usize::from(notes))).clamp(1, 4)
    };
    let parts = rows.chunks(rows.len().div_ceil(across).max(1)).map(|part| {
        table(
            grid.title,
            all_words(&headings),
            part.iter().map(cells).collect(),
        )
    });
    group(
        "listed",
        vec![heading(grid.title), group("across", parts.collect())],
    )
}

pub(super) fn samples(study: &Study, report: &Evaluation) -> AnyView {
    let header = [&field::ANALYTE, &field::METHOD, &field::UNITS, &field::LAB]
        .map(|field| (field.label, study.get(field)));
    let settings = report
        .settings
        .iter()
        .map(|(label, value)| (label.as_str(), value.as_str()));
    let unreported = study.of_kind(Kind::Sample).filter(|(index, _)| {
        matches!(
            report.rows[*index].standing,
            Standing::Excluded | Standing::Unreadable
        )
    });
    let row = |(index, row): (usize, &mdl_engine::study::Measurement)| {
        [
            row.get(Column::SampleId),
            row.get(Column::Date),
            row.get(Column::Result),
            &report.rows[index].note,
        ]
        .map(String::from)
        .into()
    };
    let unreported = Table::new(
        "Not reported",
        &["Sample ID", "Date", "Result", "Why"],
        unreported.map(row).collect(),
    );
    let mut body = vec![facts(header.into_iter().chain(settings)), verdict(report)];
    body.extend(
        report
            .tables
            .iter()
            .chain([&unreported])
            .filter(|table| !table.rows.is_empty())
            .map(titled_table),
    );
    body.extend(report.checks.iter().map(|check| text("", check.sentence())));
    body.push(text("muted", "J: detected, but below the quantitation limit, so the value is an estimate. Results and limits are multiplied by the dilution."));
    paper(
        format!("Sample results: {}", study.name()),
        &format!("{}. {}", report.basis, report.notice),
        body,
        VERSION,
    )
}

pub(super) fn summary(today: Day) -> AnyView {
    let studies: Vec<_> = lab(|lab| lab.studies().cloned().collect());
    let mut listings: Vec<_> = studies.iter().map(|study| listing(study, today)).collect();
    listings.sort_by(|a, b| a.name.cmp(&b.name));
    let row = |listing: &std::sync::Arc<mdl_engine::lab::listing::Listing>| {
        let due = listing
            .due
            .first()
            .map(|due| format!("{}: {}", due.by, due.task))
            .unwrap_or_default();
        let date = listing.date.map(|day| day.to_string()).unwrap_or_default();
        let marked = listing.is_example && !listing.name.ends_with("(example)");
        [
            &format!("{}{}", listing.name, if marked { " (example)" } else { "" }),
            &listing.method,
            listing.procedure,
            &listing.limits,
            &listing.heading,
            &date,
            &listing.in_force,
            &due,
        ]
        .map(String::from)
        .into()
    };
    let rows = Table::new(
        "Studies",
        &[
            "Analyte",
            "Method",
            "Procedure",
            "MDL / LOQ",
            "Verdict",
            "Date",
            "Adopted",
            "Next due",
        ],
        listings.iter().map(row).collect(),
    );
    let name = studies
        .iter()
        .map(|study| study.get(&field::LAB))
        .find(|name| !name.is_empty())
        .unwrap_or_default();
    paper(
        "Summary of detection limits".into(),
        name,
        vec![titled_table(&rows)],
        VERSION,
    )
}
