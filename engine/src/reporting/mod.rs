//! Sample results, as they must be reported against the limits in force on their dates.

mod codes;
mod months;
mod qualify;

use crate::evaluation::{Evaluation, Limits};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid};
use crate::procedures::revision2::form::METHOD_CHANGED;
use crate::procedures::sheet::{Entry, Rule, Sheet};
use crate::study::field::Input;
use crate::study::reading::{Parts, Unreadable, read_number};
use crate::study::{Adopted, Column, Field, Kind, Study, dates, units};
use crate::text::same_name;
use crate::words::count;
use crate::{Day, evaluation::Standing};
use codes::Outcome;
use qualify::Sample;
use rust_decimal::Decimal;

static STYLE: Field = Field::new(
    "report-style",
    "Report as",
    Input::Choice(&[
        ("wisconsin", "Wisconsin: <MDL, or J"),
        ("consensus", "Consensus draft: <QL, or J"),
        ("consensus-reading", "Consensus draft: <QL (reading), or J"),
        ("consensus-words", "Consensus draft: ND, or DNQ"),
    ]),
);
static NON_DETECTS: Field = Field::new(
    "non-detects",
    "In averages, a non-detect is",
    Input::Choice(&[
        ("zero", "Zero"),
        ("half", "Half the limit"),
        ("limit", "The limit"),
    ]),
);
static STANDARD: Field = Field::new("standard", "Permit limit or standard", Input::Concentration);
static PERIOD: Field = Field::new(
    "standard-period",
    "It applies to",
    Input::Choice(&[("each", "Each result"), ("month", "The monthly average")]),
);
static CODE: Field = Field::new(
    "code",
    "Judged under",
    Input::Choice(&[
        ("106", "NR 106, wastewater"),
        ("140", "NR 140, groundwater"),
        ("720", "NR 720, soil"),
        ("809", "NR 809, drinking water"),
    ]),
);

/// Not in the Procedure menu: it applies to any study that has an adopted limit.
pub static REPORT: Procedure = Procedure {
    name: "results",
    title: "Sample results",
    notice: "The compliance rules are Wisconsin's as printed in 1996. Your permit governs.",
    source: "Wisconsin DNR's 1996 guidance, part VI; consensus draft, section 6",
    headings: Some(crate::evaluation::sheet::Headings {
        met: "Ready to report",
        broken: "",
    }),
    form: &Form {
        header: &[],
        inputs: &[&STYLE, &NON_DETECTS, &STANDARD, &PERIOD, &CODE],
        grids: &[Grid::new(Kind::Sample, "Samples", "Sample", 5).with(
            &[
                Column::Result,
                Column::Date,
                Column::Dilution,
                Column::SampleId,
            ],
            &[Column::Instrument, Column::Analyst, Column::Units],
        )],
        sections: &[],
        applies: |study, field| field != &NON_DETECTS || study.get(&CODE) != "809",
    },
    run: Some(run),
    ..Procedure::USUAL
};

const WITHIN: Rule = Rule::new("standard", "Permit limit or standard", "Guidance, part VI");
const IN_DATE: Rule = Rule::new("limit-in-date", "Limits in date", "Guidance 3.3");

pub const RESULTS_TITLE: &str = "Results to report";
const HEADINGS: [&str; 9] = [
    "Sample ID",
    "Date",
    "Result",
    "Dilution",
    "Report as",
    "MDL",
    "LOQ",
    "Units",
    "Outcome",
];

pub fn report(study: &Study, today: Day) -> Evaluation {
    REPORT.evaluate(study, today, &[])
}

fn run(sheet: &mut Sheet<'_>) {
    if let Some(limits) = sheet
        .study
        .adopted
        .last()
        .and_then(|record| record.evaluation.limits.first())
        .filter(|_| sheet.units.is_empty())
    {
        sheet.units = &limits.units;
    }
    let (standard, monthly) = (sheet.exact(&STANDARD), sheet.get(&PERIOD) == "month");
    let (mut samples, mut rows, mut expired) = (Vec::new(), Vec::new(), 0);
    let mut outcomes = Vec::new();
    for entry in sheet.entries(Kind::Sample) {
        let (sample, lapsed) = match read(sheet, &entry) {
            Ok(read) => read,
            Err((column, problem)) => {
                sheet.refuse(&entry, column, problem);
                continue;
            }
        };
        let mut reported = sample.reported(sheet.get(&STYLE));
        // The lab's own qualifiers, such as B for a contaminated blank, go out with the result.
        match Parts::of(entry.row.get(Column::Result))
            .unit_and_qualifier()
            .1
        {
            qualifier
                if entry.value.is_none()
                    || qualifier.is_empty()
                    || reported.ends_with(qualifier) => {}
            qualifier => reported = format!("{reported} {qualifier}"),
        }
        let outcome = standard
            .filter(|_| !monthly)
            .map(|standard| codes::judge(sheet.get(&CODE), &sample, standard));
        let word = outcome.map_or("", |outcome| outcome.word(sheet.get(&CODE)));
        let note = [reported.as_str(), word, lapsed];
        let lapsed = !lapsed.is_empty();
        let row = &mut sheet.out.rows[entry.index];
        row.note = note
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect::<Vec<_>>()
            .join(" · ");
        if lapsed || outcome.is_some_and(|outcome| outcome != Outcome::Met) {
            row.standing = Standing::Flagged;
        }
        let cell = |column| entry.row.get(column).to_owned();
        let loq = sample.loq.map(|loq| loq.to_string()).unwrap_or_default();
        let (day, mdl) = (sample.day.to_string(), sample.mdl.to_string());
        rows.push(vec![
            cell(Column::SampleId),
            day,
            cell(Column::Result),
            cell(Column::Dilution),
            reported,
            mdl,
            loq,
            sheet.units.into(),
            word.into(),
        ]);
        expired += usize::from(lapsed);
        outcomes.extend(outcome);
        samples.push(sample);
    }
    if sheet.study.adopted.is_empty() {
        sheet.wanting("Adopt a limit on this study's worksheet first.".into());
    } else if samples.is_empty() {
        sheet.wanting("Enter a sample's result and date.".into());
    }
    if expired > 0 {
        sheet.recommend(
            &IN_DATE,
            false,
            format!(
                "The limit was out of date for {}.",
                count(expired, "result")
            ),
            "Renew it.",
        );
    }
    sheet.conclusions.push(format!(
        "{} qualified against the adopted limits.",
        count(samples.len(), "result")
    ));
    sheet.table(RESULTS_TITLE, &HEADINGS, rows);
    outcomes.extend(months::averages(
        sheet,
        &samples,
        standard.filter(|_| monthly),
    ));
    for outcome in [Outcome::Exceeded, Outcome::Confirm] {
        let found = outcomes.iter().filter(|other| **other == outcome).count();
        if let Some(standard) = standard.filter(|_| found > 0) {
            let what = count(found, if monthly { "month" } else { "result" });
            let detail = format!(
                "{}: {what}, against {}.",
                outcome.word(sheet.get(&CODE)),
                sheet.amount(&standard.to_string())
            );
            sheet.recommend(&WITHIN, false, detail, "");
        }
    }
}

/// The sample after dilution, and why its limits were out of date, if they were.
fn read(sheet: &Sheet<'_>, entry: &Entry<'_>) -> Result<(Sample, &'static str), (Column, String)> {
    let (day, record) = record_for(sheet, entry).map_err(|why| (Column::Date, why))?;
    let names = [entry.instrument, entry.row.get(Column::Analyst)];
    let holds = |limits: &&Limits| {
        limits.only_for.is_empty() || names.iter().any(|name| same_name(name, &limits.only_for))
    };
    let unnamed = || {
        (
            Column::Instrument,
            "The limits differ by instrument or analyst. Name one that has a limit, under “More columns”.".into(),
        )
    };
    let limits = record
        .evaluation
        .limits
        .iter()
        .find(holds)
        .ok_or_else(unnamed)?;
    if !limits.units.is_empty() && !units::same(&limits.units, sheet.units) {
        return Err((
            Column::Result,
            format!(
                "The limit of {} {}.",
                record.effective,
                Unreadable::units(&limits.units, sheet.units)
            ),
        ));
    }
    let bad_dilution = |why: &str| {
        (
            Column::Dilution,
            format!("The dilution {why} Enter 5 for one part in five, or nothing for none."),
        )
    };
    let dilution = read_number(
        entry
            .row
            .get(Column::Dilution)
            .trim_end_matches(['x', 'X', '×']),
        "",
        sheet.comma,
    )
    .map_err(|why| bad_dilution(&why.to_string()))?;
    if dilution.is_some_and(|dilution| dilution <= Decimal::ZERO) {
        return Err(bad_dilution("must be greater than zero."));
    }
    let diluted = |value: Decimal| {
        qualify::diluted(value, dilution).ok_or_else(|| bad_dilution("is out of range."))
    };
    let mdl = limits
        .detection
        .parse()
        .map_err(|_| (Column::Date, "The adopted limit cannot be read.".into()))?;
    if let Some(limit) = entry.censored_at.filter(|limit| *limit > mdl) {
        return Err((
            Column::Result,
            format!(
                "“<{limit}” does not show that it is at or below the MDL of {mdl}. Enter the reading, before any dilution."
            ),
        ));
    }
    let (value, loq) = (
        entry.value.map(diluted).transpose()?,
        limits.quantitation.parse().ok().map(diluted).transpose()?,
    );
    let estimates_only = loq.is_none() && record.study.procedure == "critical-level";
    let changed = dates::read_alone(sheet.study.get(&METHOD_CHANGED))
        .ok()
        .flatten();
    let lapsed = match changed {
        Some(changed) if record.effective < changed && changed <= day => {
            "the method had changed since the limit was adopted"
        }
        _ if day > record.expires => "the limit had expired",
        _ => "",
    };
    Ok((
        Sample {
            day,
            value,
            mdl: diluted(mdl)?,
            loq,
            estimates_only,
            consensus: sheet.get(&STYLE) != "wisconsin",
        },
        lapsed,
    ))
}

fn record_for<'a>(sheet: &Sheet<'a>, entry: &Entry<'_>) -> Result<(Day, &'a Adopted), String> {
    let day = entry
        .day
        .ok_or("Enter its date, which decides the limits.")?;
    match (sheet.study.in_force(day), sheet.study.adopted.first()) {
        _ if day > sheet.today => Err(format!("{day} is in the future.")),
        (Some(record), _) => Ok((day, record)),
        (_, Some(first)) => Err(format!(
            "It is dated before the first adopted limit, of {}. If that date is wrong, withdraw the limit on the worksheet and adopt it again.",
            first.effective
        )),
        _ => Err("No limit has been adopted.".into()),
    }
}
