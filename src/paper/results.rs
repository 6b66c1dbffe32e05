//! Every result, with those left out struck through and the reason beside them.

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::evaluation::{Evaluation, Row, Standing};
use mdl_engine::procedures::Procedure;
use mdl_engine::procedures::form::Grid;
use mdl_engine::stats::number::brief;
use mdl_engine::study::{Column, Measurement, Study};

use crate::components::{Table, TextCells};

/// A longer list runs in columns across the page, if it is narrow enough.
pub(super) const SHORT_LIST: usize = 18;
const COLUMNS_A_PAGE: usize = 12;

/// Draws a list for each of the study's grids that has results.
#[component]
pub(super) fn ResultLists<'a>(
    study: &'a Study,
    evaluation: &'a Evaluation,
    /// Decides from a measurement's index whether it is listed.
    is_listed: &'a dyn Fn(usize) -> bool,
) -> impl IntoView + use<> {
    let grids = Procedure::of(study).form.grids.iter();
    grids
        .filter(|grid| study.has(grid.kind))
        .map(|grid| view! { <ResultList study evaluation grid is_listed /> })
        .collect_view()
}

#[component]
fn ResultList<'a>(
    study: &'a Study,
    evaluation: &'a Evaluation,
    grid: &'static Grid,
    is_listed: &'a dyn Fn(usize) -> bool,
) -> impl IntoView + use<> {
    let rows: Vec<_> = (1..)
        .zip(study.of_kind(grid.kind))
        .filter(|(_, (index, row))| !row.get(Column::Result).is_empty() && is_listed(*index))
        .map(|(number, (index, row))| (number, row, &evaluation.rows[index]))
        .collect();
    let is_filled = |column: &Column| rows.iter().any(|(_, row, _)| !row.get(*column).is_empty());
    // A comment goes among the remarks, or one long one would leave room for a single column of rows.
    let mut columns = grid.columns_in_use(study).split_off(1);
    columns.retain(|column| is_filled(column) && *column != Column::Comment);
    let recoveries = rows
        .iter()
        .any(|(_, _, outcome)| outcome.recovery.is_some());
    let remarks =
        is_filled(&Column::Comment) || rows.iter().any(|(_, _, outcome)| !outcome.note.is_empty());

    let mut headings = vec!["No.", "Result"];
    headings.extend(columns.iter().map(|column| column.heading()));
    headings.extend(recoveries.then_some("Recovery"));
    headings.extend(remarks.then_some("Remark"));
    let line = |&(number, row, outcome): &(usize, &Measurement, &Row)| {
        let struck = matches!(outcome.standing, Standing::Excluded | Standing::LeftOut);
        let mut rest: Vec<_> = columns
            .iter()
            .map(|column| row.get(*column).to_owned())
            .collect();
        if recoveries {
            rest.push(
                outcome
                    .recovery
                    .map(|recovery| format!("{}%", brief(recovery)))
                    .unwrap_or_default(),
            );
        }
        if remarks {
            let why = if struck {
                format!("{}: ", outcome.standing.word())
            } else {
                String::new()
            };
            let said = [&(why + &outcome.note), row.get(Column::Comment)];
            rest.push(
                said.into_iter()
                    .filter(|said| !said.is_empty())
                    .collect::<Vec<_>>()
                    .join(". "),
            );
        }
        view! { <ResultRow number result=row.get(Column::Result).into() struck rest /> }
    };

    // A remark takes the room of two columns.
    let across = match rows.len() {
        ..=SHORT_LIST => 1,
        _ => (COLUMNS_A_PAGE / (headings.len() + usize::from(remarks))).clamp(1, 4),
    };
    let parts = rows.chunks(rows.len().div_ceil(across).max(1)).map(|part| {
        let lines = part.iter().map(line).collect_view();
        view! {
            <Table title=grid.title headings=&headings>
                {lines}
            </Table>
        }
    });
    view! {
        <div class="listed" hidden=rows.is_empty()>
            <h3>{grid.title}</h3>
            <div class="across">{parts.collect_view()}</div>
        </div>
    }
}

#[component]
fn ResultRow(number: usize, result: String, struck: bool, rest: Vec<String>) -> impl IntoView {
    let result = if struck {
        Either::Left(view! { <s>{result}</s> })
    } else {
        Either::Right(result)
    };
    view! {
        <tr>
            <td>{number}</td>
            <td>{result}</td>
            <TextCells of=rest />
        </tr>
    }
}
