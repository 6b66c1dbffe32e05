//! The month on paper: a landscape page for each sampling point.

use leptos::prelude::*;
use mdl_engine::reporting::grid::{FootRow, MonthColumn, PointPage};
use mdl_engine::reporting::sheet::notice;
use mdl_engine::study::Column;

use super::parts::{Fingerprints, Paper, QUALIFIER_KEY, Remarks, example_remarks};
use crate::components::{Badge, MarkBadge, Paragraphs};
use crate::state::{OpenStudy, Records, ReportMonth};

#[component]
pub(super) fn MonthPaper() -> impl IntoView {
    let months: ReportMonth = expect_context();
    let pages = months.pages();
    let nothing = pages.is_empty().then(|| {
        let title = format!("Results for {}", months.start().month_in_words());
        view! {
            <Paper title basis=notice() fingerprint=None is_unsigned=true>
                <p class="none">"No results have been entered for this month."</p>
            </Paper>
        }
    });
    view! {
        {nothing}
        {pages.into_iter().map(|page| view! { <PointPaper page /> }).collect_view()}
    }
}

#[component]
fn PointPaper(page: PointPage) -> impl IntoView {
    let records: Records = expect_context();
    let (lab, fingerprint) = records.peek(|lab| (lab.name().to_owned(), lab.fingerprint(None)));
    let fingerprints = records.peek(|lab| {
        let ids = page
            .columns
            .iter()
            .filter_map(|column| column.test.as_ref());
        let tests = ids.filter_map(|id| Some(lab.get(id)?.as_ref()));
        lab.fingerprints_of_samples(&tests.collect::<Vec<_>>())
    });
    let remarks = example_remarks(&expect_context::<OpenStudy>().study.read());
    let table = table(&page);
    let PointPage {
        title,
        overview,
        reasons,
        settings,
        ..
    } = page;
    let notes: Vec<_> = overview.notes.into_iter().map(|note| note.text).collect();
    let is_crowded = reasons.len() + notes.len() + settings.len() > 10;
    let section = |heading: &'static str, of: Vec<String>| {
        (!of.is_empty()).then(|| {
            view! {
                <h3>{heading}</h3>
                <Paragraphs of />
            }
        })
    };
    view! {
        <div class="month-page" class:crowded=is_crowded>
            <Paper
                title=format!("{title}: {lab}").trim_end_matches(": ")
                basis=notice()
                fingerprint
            >
                {table}
                <div class="margin-notes">
                    <Remarks of=remarks />
                    <p class="outcome-box">
                        <Badge status=overview.status text=overview.heading />
                    </p>
                    <Paragraphs of=reasons />
                    {section("Notes", notes)}
                    {section("Settings used", settings)}
                    <Fingerprints of=fingerprints />
                </div>
            </Paper>
        </div>
    }
}

fn table(page: &PointPage) -> impl IntoView + use<> {
    let heading = |column: &MonthColumn| {
        view! { <th scope="col">{column.name.clone()} <small>{column.units_in_heading()}</small></th> }
    };
    let day = |day: usize| {
        let (date, cells) = (page.grid.day(day), page.columns.iter());
        let cell = |column: &MonthColumn| {
            let cell = column
                .cell(Column::Result, day)
                .cloned()
                .unwrap_or_default();
            view! {
                <td data-status=cell
                    .mark
                    .map(|mark| {
                        mark.status().name()
                    })>{cell.shown} " " {cell.mark.map(|mark| view! { <MarkBadge mark /> })}</td>
            }
        };
        view! {
            <tr class:sunday=date.is_sunday()>
                <th scope="row">{date.weekday_and_day()}</th>
                {cells.map(cell).collect_view()}
            </tr>
        }
    };
    let line = |row: &FootRow| {
        let cell = |column: &MonthColumn| {
            let figure = column.foot(*row).cloned();
            let mark = figure.as_ref().and_then(|figure| figure.mark);
            let small = |word: &str, number: &str| {
                (!number.is_empty()).then(|| view! { <small>{format!("{word} {number}")}</small> })
            };
            let beneath = figure.as_ref().map(|own| {
                let counted = own.counted_as.as_deref().unwrap_or_default();
                [small("counted as", counted), small("limit", &own.limit)]
            });
            view! {
                <td data-status=mark
                    .map(|mark| {
                        mark.status().name()
                    })>
                    {figure.map(|figure| figure.text)} " "
                    {mark.map(|mark| view! { <MarkBadge mark /> })} {beneath}
                </td>
            }
        };
        view! {
            <tr>
                <th scope="row">{row.label()}</th>
                {page.columns.iter().map(cell).collect_view()}
            </tr>
        }
    };
    view! {
        <table>
            <caption>{QUALIFIER_KEY}</caption>
            <thead>
                <tr>
                    <th scope="col">"Day"</th>
                    {page.columns.iter().map(heading).collect_view()}
                </tr>
            </thead>
            <tbody>{(0..page.grid.day_count()).map(day).collect_view()}</tbody>
            // A table's foot would be printed again on a second page.
            <tbody class="figures-at-foot">{page.foot.iter().map(line).collect_view()}</tbody>
        </table>
    }
}
