//! The detection limit record.

use leptos::either::Either;
use leptos::prelude::*;
use mdl_engine::VERSION;
use mdl_engine::evaluation::{Check, Evaluation, Figure, Plot, Shape};
use mdl_engine::lab::{Fate, Record};
use mdl_engine::procedures::Procedure;
use mdl_engine::procedures::form::Grid;
use mdl_engine::study::{Adopted, Field, Study, field};

use super::parts::{Facts, Outcome, Paper, basis, limit_in_force};
use super::results::{ResultList, SHORT_LIST};
use crate::components::{Badge, Cells, PlotFigure, Table, TextTable, TitledTable};
use crate::state::{OpenStudy, Records};

/// With more results than this beside the figures, the page has no room for their plot.
const PLOTTED: usize = 13;
const PLOT_WIDTH: f64 = 760.0;

#[component]
pub(crate) fn AdoptedRecord(record: Record) -> impl IntoView {
    let Adopted {
        study, evaluation, ..
    } = &*record.adopted;
    view! { <StudyRecord study evaluation record=&record /> }
}

#[component]
pub(super) fn StudyRecord<'a>(
    study: &'a Study,
    evaluation: &'a Evaluation,
    #[prop(optional)] record: Option<&'a Record>,
) -> impl IntoView + use<> {
    let records: Records = expect_context();
    let id = expect_context::<OpenStudy>().id.get_untracked();
    let today = records.today.get();
    let (fingerprint, remarks) = records.peek(|lab| match record {
        Some(record) => (
            Some(record.id.fingerprint()),
            lab.remarks_on(&id, record, today),
        ),
        None => (lab.fingerprint(Some(&id)), vec![]),
    });
    let remarks = remarks
        .into_iter()
        .map(|remark| view! { <p class="afterwards">{remark}</p> });
    let grids = Procedure::of(study).form.grids;
    let is_short = |grid: &Grid| {
        study.filled_rows(grid.kind) <= SHORT_LIST && grid.columns_in_use(study).len() <= 2
    };
    let in_use = || grids.iter().filter(|grid| study.has(grid.kind));
    // Short lists stand beside the figures, which keeps a usual study on one page.
    let beside = in_use().next().is_some() && grids.iter().all(is_short);

    let lists = in_use()
        .map(|grid| view! { <ResultList study evaluation grid /> })
        .collect_view();
    let figures = view! { <Calculation figures=evaluation.figures.clone() /> };
    let (first, last) = if beside {
        let across = evaluation.rows.len() > SHORT_LIST;
        (
            Either::Left(view! {
                <div class="beside">
                    <div class:across=across>{lists}</div>
                    {figures}
                </div>
            }),
            None,
        )
    } else {
        (Either::Right(figures), Some(lists))
    };
    let has_room =
        |plot: &&Plot| !beside || plot.shape != Shape::Strip || evaluation.rows.len() <= PLOTTED;
    let plots = evaluation
        .plots
        .iter()
        .filter(has_room)
        .map(|plot| view! { <PlotFigure plot=plot.clone() width=PLOT_WIDTH /> });
    let tables = evaluation
        .tables
        .iter()
        .map(|table| view! { <TitledTable table=table.clone() /> });
    let body = view! {
        {standing(evaluation, record).map(|standing| view! { <p class="adoption">{standing}</p> })}
        {remarks.collect_view()}
        <Facts header=header(study, evaluation) settings=evaluation.settings.clone() />
        <Outcome evaluation is_forecast=evaluation.is_forecast() />
        {first}
        <Checks checks=evaluation.checks.clone() />
        {plots.collect_view()}
        {tables.collect_view()}
        {last}
    };
    let title = format!("Detection limit record: {}", study.name());
    let version = record.map_or(VERSION, |record| &record.adopted.version);
    view! {
        <Paper title basis=basis(evaluation) version fingerprint>
            {body}
        </Paper>
    }
}

fn header(study: &Study, evaluation: &Evaluation) -> Vec<(&'static str, String)> {
    let form = Procedure::of(study).form;
    let fields = form
        .header
        .iter()
        .filter(|field| field::HEADER.contains(field) && (form.applies)(study, field));
    let fact = |field: &&Field| match study.get(field) {
        "" if *field == &field::SPIKE => (field.label, evaluation.spike_level().into()),
        value => (field.label, value.into()),
    };
    fields.map(fact).collect()
}

fn standing(evaluation: &Evaluation, record: Option<&Record>) -> Option<String> {
    let Some(Record { adopted, fate, .. }) = record else {
        return evaluation.is_forecast().then(|| limit_in_force(evaluation));
    };
    let Adopted {
        by,
        effective,
        expires,
        made,
        ..
    } = &**adopted;
    let on = made.map(|made| format!(" on {made}")).unwrap_or_default();
    Some(match fate {
        Fate::Stands => {
            format!("Adopted by {by}{on}. In force from {effective}; expires {expires}.")
        }
        _ => format!("NOT IN FORCE. Adopted by {by}{on}, from {effective}."),
    })
}

#[component]
fn Calculation(figures: Vec<Figure>) -> impl IntoView {
    let row = |figure: Figure| vec![figure.label.clone(), figure.with_unit(), figure.working];
    let rows: Vec<_> = figures.into_iter().map(row).collect();
    (!rows.is_empty()).then(|| {
        view! {
            <div class="worked">
                <h3>"Calculation"</h3>
                <TextTable title="Calculation" headings=&["Figure", "Value", "Working"] rows />
            </div>
        }
    })
}

#[component]
fn Checks(checks: Vec<Check>) -> impl IntoView {
    let row = |check: Check| {
        view! {
            <tr>
                <td>{check.label.clone()}</td>
                <td>
                    <Badge status=check.status text=check.status.word() />
                </td>
                <Cells of=[check.sentence(), check.source.clone()] />
            </tr>
        }
    };
    (!checks.is_empty()).then(|| {
        view! {
            <div class="checked">
                <h3>"Checks"</h3>
                <Table title="Checks" headings=&["Check", "Outcome", "Detail", "Source"]>
                    {checks.into_iter().map(row).collect_view()}
                </Table>
            </div>
        }
    })
}
