//! The detection limit record.

use std::borrow::Cow;

use leptos::prelude::*;
use mdl_engine::evaluation::{Check, Evaluation, Figure, Shape, Standing, Status};
use mdl_engine::lab::audit::AuditedRecord;
use mdl_engine::lab::{AdoptionRecord, AdoptionStatus};
use mdl_engine::procedures::Procedure;
use mdl_engine::procedures::form::Grid;
use mdl_engine::study::{Adopted, Field, Study, field};
use mdl_engine::words::count;
use mdl_engine::{Day, VERSION};

use super::parts::{
    HeaderFacts, OutcomeBox, Paper, Plots, Remarks, Tables, basis, example_remarks, limit_in_force,
};
use super::results::{ResultLists, SHORT_LIST};
use crate::components::{Badge, Paragraphs, Table, TextCells, TextTable};
use crate::state::Records;

/// With more results than this beside the figures, the page has no room for their plot.
const MOST_ROWS_WITH_PLOT: usize = 13;
/// With more rows than this in its tables, a first page has no room for them.
const ROWS_ON_FIRST_PAGE: usize = 12;
/// The signed page has room for this many results. An initial study has 14, and may repeat a few.
const RESULTS_ON_FIRST_PAGE: usize = 20;
/// In an audit pack, left-out rows older than this are counted but not listed.
const MONTHS_LISTED: i32 = 24;

/// `id` is the id of the record's study.
#[component]
pub(crate) fn AdoptedRecord(id: String, record: AdoptionRecord) -> impl IntoView {
    let records: Records = expect_context();
    let today = records.today.get();
    let remarks = records.peek(|lab| lab.remarks_on(&id, &record, today));
    let Adopted {
        study, evaluation, ..
    } = &*record.adopted;
    view! { <StudyRecord id=&id study evaluation record=&record remarks /> }
}

#[component]
pub(super) fn RecordInPack(id: String, audited: AuditedRecord) -> impl IntoView {
    let AuditedRecord {
        record, remarks, ..
    } = audited;
    let Adopted {
        study,
        evaluation,
        effective,
        ..
    } = &*record.adopted;
    let listed_from = Some(effective.plus_months(-MONTHS_LISTED));
    view! { <StudyRecord id=&id study evaluation record=&record remarks listed_from /> }
}

#[component]
pub(super) fn StudyRecord<'a>(
    id: &'a str,
    study: &'a Study,
    evaluation: &'a Evaluation,
    #[prop(optional)] record: Option<&'a AdoptionRecord>,
    /// These say what has happened to the record since it was adopted.
    #[prop(optional)]
    remarks: Vec<String>,
    #[prop(default = None)] listed_from: Option<Day>,
) -> impl IntoView + use<> {
    let records: Records = expect_context();
    let is_example = records.peek(|lab| lab.study(id).is_example());
    let (fingerprint, remarks) = records.peek(|lab| match record {
        Some(record) => (Some(record.id.fingerprint()), remarks),
        None => (lab.fingerprint(Some(id)), example_remarks(study)),
    });
    let title = format!("Detection limit record: {}", study.name());
    let is_listed = |index: usize| {
        let day = || study.day_of(&study.measurements[index]);
        evaluation.rows[index].standing != Standing::LeftOut
            || day().is_none()
            || day() >= listed_from
    };
    let lists = view! { <ResultLists study evaluation is_listed=&is_listed /> }.into_any();
    let (first, appendix) = if Procedure::of(study).has_first_page() {
        let caption = format!(
            "{title}. Fingerprint {}.",
            fingerprint.as_deref().unwrap_or("none yet")
        );
        let body = body_with_first_page(study, evaluation, caption, lists);
        (body.first_page, Some(body.appendix))
    } else {
        (continuous_body(study, evaluation, lists), None)
    };
    let judged = record.map_or_else(|| study.as_evaluated(), |_| Cow::Borrowed(study));
    let body = view! {
        {adoption_line(evaluation, record, is_example)
            .map(|line| view! { <p class="adoption">{line}</p> })}
        <Remarks of=remarks />
        <HeaderFacts header=header(&judged, evaluation) settings=evaluation.settings.clone() />
        <OutcomeBox evaluation is_forecast=evaluation.is_forecast() />
        {first}
    };
    let version = record.map_or(VERSION, |record| &record.adopted.version);
    view! {
        <Paper title basis=basis(evaluation) version fingerprint appendix>
            {body}
        </Paper>
    }
}

fn continuous_body(study: &Study, evaluation: &Evaluation, lists: AnyView) -> AnyView {
    let grids = Procedure::of(study).form.grids;
    let is_short = |grid: &Grid| {
        study.filled_rows(grid.kind) <= SHORT_LIST && grid.columns_in_use(study).len() <= 2
    };
    // Short lists stand beside the figures, which keeps a usual study on one page.
    let beside = grids.iter().any(|grid| study.has(grid.kind)) && grids.iter().all(is_short);
    let figures = view! { <CalculationTable figures=evaluation.figures.clone() /> };
    let (first, last) = if beside {
        let across = evaluation.rows.len() > SHORT_LIST;
        let both = view! {
            <div class="beside">
                <div class:across=across>{lists}</div>
                {figures}
            </div>
        };
        (both.into_any(), None)
    } else {
        (figures.into_any(), Some(lists))
    };
    let mut plots = evaluation.plots.clone();
    plots.retain(|plot| {
        !beside || plot.shape != Shape::Strip || evaluation.rows.len() <= MOST_ROWS_WITH_PLOT
    });
    view! {
        {first}
        <ChecksTable title="Checks" checks=evaluation.checks.clone() />
        <Plots plots />
        <Tables tables=evaluation.tables.clone() />
        {last}
    }
    .into_any()
}

struct SplitBody {
    first_page: AnyView,
    appendix: AnyView,
}

/// A year's record is long, so it leads with one page to sign. That page lists the results if they
/// are few, and otherwise plots them.
fn body_with_first_page(
    study: &Study,
    evaluation: &Evaluation,
    caption: String,
    lists: AnyView,
) -> SplitBody {
    let key_figures = Procedure::of(study)
        .key_figures()
        .iter()
        .filter_map(|key| evaluation.find(key));
    let rows = key_figures
        .map(|figure| vec![figure.label.clone(), figure.with_unit()])
        .collect();
    let mut attention = evaluation.checks.clone();
    attention.retain(Check::needs_attention);
    let passed = evaluation
        .checks
        .iter()
        .filter(|check| check.status == Status::Pass)
        .count();
    let results: usize = Procedure::of(study)
        .form
        .grids
        .iter()
        .map(|grid| study.filled_rows(grid.kind))
        .sum();
    let plots = view! { <Plots plots=evaluation.plots.clone() /> }.into_any();
    let (results_here, results_later, follows) = if results <= RESULTS_ON_FIRST_PAGE {
        (
            view! { <div class="few-results">{lists}</div> }.into_any(),
            plots,
            "a plot",
        )
    } else {
        (plots, lists, "the results")
    };
    let mut account = study.results_summary(evaluation);
    account.push(format!(
        "{} passed. The pages that follow have each check, the calculation and {follows}.",
        count(passed, "check")
    ));
    let (mut here, mut later) = (evaluation.tables.clone(), vec![]);
    if here.iter().map(|table| table.rows.len()).sum::<usize>() > ROWS_ON_FIRST_PAGE {
        later.append(&mut here);
    }
    let first = view! {
        <div class="across">
            <div>
                <h3>"Figures"</h3>
                <TextTable title="Figures" headings=&["Figure", "Value"] rows />
            </div>
            <div>
                <h3>"The data"</h3>
                <Paragraphs of=account />
                <Tables tables=here />
            </div>
        </div>
        <ChecksTable title="Checks that need attention" checks=attention />
        {results_here}
    };
    let rest = view! {
        <div class="appendix">
            <p class="muted">{caption}</p>
            <CalculationTable figures=evaluation.figures.clone() />
            <ChecksTable title="Checks" checks=evaluation.checks.clone() />
            <Tables tables=later />
            {results_later}
        </div>
    };
    SplitBody {
        first_page: first.into_any(),
        appendix: rest.into_any(),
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

fn adoption_line(
    evaluation: &Evaluation,
    record: Option<&AdoptionRecord>,
    is_example: bool,
) -> Option<String> {
    let Some(AdoptionRecord {
        adopted,
        status: fate,
        ..
    }) = record
    else {
        let limit = evaluation.guidance.in_force.limit.as_ref();
        return limit.map(|_| limit_in_force(evaluation));
    };
    let Adopted {
        by,
        effective,
        expires,
        made,
        ..
    } = &**adopted;
    let on = made.map(|made| format!(" on {made:#}")).unwrap_or_default();
    Some(match fate {
        _ if is_example => format!("EXAMPLE, NOT FOR REPORTING. Tried out by {by}{on}."),
        AdoptionStatus::Stands => {
            format!("Adopted by {by}{on}. Effective {effective:#}, and valid until {expires:#}.")
        }
        _ => format!("DO NOT USE. Adopted by {by}{on}, effective {effective:#}."),
    })
}

#[component]
fn CalculationTable(figures: Vec<Figure>) -> impl IntoView {
    let row = |figure: Figure| vec![figure.label.clone(), figure.with_unit(), figure.working];
    let rows: Vec<_> = figures.into_iter().map(row).collect();
    (!rows.is_empty()).then(|| {
        view! {
            <div class="worked">
                <h3>"Calculation"</h3>
                <TextTable
                    title="Calculation"
                    headings=&["Figure", "Value", "How it is worked out"]
                    rows
                />
            </div>
        }
    })
}

#[component]
fn ChecksTable(title: &'static str, checks: Vec<Check>) -> impl IntoView {
    let row = |check: Check| {
        view! {
            <tr>
                <td>{check.label.clone()}</td>
                <td>
                    <Badge status=check.status text=check.status.word() />
                </td>
                <TextCells of=[check.sentence(), check.source.clone()] />
            </tr>
        }
    };
    (!checks.is_empty()).then(|| {
        view! {
            <div class="checked">
                <h3>{title}</h3>
                <Table title headings=&["Check", "Outcome", "Detail", "Source"]>
                    {checks.into_iter().map(row).collect_view()}
                </Table>
            </div>
        }
    })
}
