//! Sample results, as they must be reported against the limits in force on their dates.

mod codes;
mod months;
mod qualify;

use crate::evaluation::{Evaluation, Limits};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid};
use crate::procedures::sheet::{Entry, Rule, Sheet};
use crate::study::field::Input;
use crate::study::reading::{Parts, Unreadable, read_number};
use crate::study::{Column, Field, Kind, Study, units};
use crate::words::{count, same_name};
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
    Input::Choice(&[("zero", "Zero"), ("half", "Half the limit"), ("limit", "The limit")]),
);
static STANDARD: Field = Field::new("standard", "Permit limit or standard", Input::Concentration);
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
pub(crate) static REPORT: Procedure = Procedure {
    name: "results",
    title: "Sample results",
    notice: "The compliance rules are Wisconsin's as printed in 1996. Your permit governs.",
    source: "Wisconsin DNR's 1996 guidance, part VI; consensus draft, section 6",
    verdicts: ["Ready to report", ""],
    form: Form {
        header: &[],
        inputs: &[&STYLE, &NON_DETECTS, &STANDARD, &CODE],
        grids: &[Grid::new(Kind::Sample, "Samples", "Sample", 5).with(
            &[Column::Result, Column::Date, Column::Dilution, Column::SampleId],
            &[Column::Instrument, Column::Analyst, Column::Units],
        )],
        sections: &[],
        applies: |study, field| field != &NON_DETECTS || study.get(&CODE) != "809",
    },
    run,
    ..Procedure::USUAL
};

const IN_DATE: Rule = Rule::new("limit-in-date", "Limits in date", "Guidance 3.3");

pub(crate) const RESULTS_TITLE: &str = "Results to report";
const HEADINGS: [&str; 9] = ["Sample ID", "Date", "Result", "Dilution", "Report as", "MDL", "LOQ", "Units", "Outcome"];

pub(crate) fn report(study: &Study, today: Day) -> Evaluation {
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
    let standard = sheet.exact(&STANDARD);
    let (mut samples, mut rows, mut expired) = (Vec::new(), Vec::new(), 0);
    let mut outcomes = Vec::new();
    for entry in sheet.entries(Kind::Sample) {
        let (sample, lapsed) = match read(sheet, &entry) {
            Ok(read) => read,
            Err(problem) => {
                sheet.refuse(&entry, problem);
                continue;
            }
        };
        let mut reported = sample.reported(sheet.get(&STYLE));
        // The lab's own qualifiers, such as B for a contaminated blank, go out with the result.
        match Parts::of(entry.row.get(Column::Result)).unit_and_qualifier().1 {
            qualifier if entry.value.is_none() || qualifier.is_empty() || reported.ends_with(qualifier) => {}
            qualifier => reported = format!("{reported} {qualifier}"),
        }
        let outcome = standard.map(|standard| codes::judge(sheet.get(&CODE), &sample, standard));
        let word = outcome.map_or("", |outcome| outcome.word(sheet.get(&CODE)));
        let note = [reported.as_str(), word, if lapsed { "the limit had expired" } else { "" }];
        let row = &mut sheet.out.rows[entry.index];
        row.note = note.into_iter().filter(|part| !part.is_empty()).collect::<Vec<_>>().join(" · ");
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
            format!("The limit had expired for {}.", count(expired, "result")),
            "Renew it.",
        );
    }
    sheet.conclusions.push(format!("{} qualified against the adopted limits.", count(samples.len(), "result")));
    for outcome in [Outcome::Exceeded, Outcome::Confirm] {
        let found = outcomes.iter().filter(|other| **other == outcome).count();
        sheet.conclusions.extend((found > 0).then(|| format!("{}: {found}.", outcome.word(sheet.get(&CODE)))));
    }
    sheet.table(RESULTS_TITLE, &HEADINGS, rows);
    months::averages(sheet, &samples, standard);
}

/// The sample after dilution, and whether its limits had expired.
fn read(sheet: &Sheet<'_>, entry: &Entry<'_>) -> Result<(Sample, bool), String> {
    let day = entry.day.ok_or("Enter its date, which decides the limits.")?;
    if day > sheet.today {
        return Err(format!("{day} is in the future."));
    }
    let record = sheet.study.in_force(day).ok_or_else(|| match sheet.study.adopted.first() {
        Some(first) => format!("It is dated before the first adopted limit, of {}.", first.effective),
        None => "No limit has been adopted.".into(),
    })?;
    let holds = |limits: &&Limits| {
        limits.only_for.is_empty()
            || [entry.instrument, entry.row.get(Column::Analyst)].iter().any(|name| same_name(name, &limits.only_for))
    };
    let limits = record
        .evaluation
        .limits
        .iter()
        .find(holds)
        .ok_or("The limits differ by instrument or analyst. Name one that has a limit.")?;
    if !limits.units.is_empty() && !units::same(&limits.units, sheet.units) {
        return Err(format!("The limit of {} {}.", record.effective, Unreadable::units(&limits.units, sheet.units)));
    }
    let dilution = read_number(entry.row.get(Column::Dilution).trim_end_matches(['x', 'X', '×']), "", sheet.comma)
        .map_err(|why| format!("The dilution {why}"))?;
    if dilution.is_some_and(|dilution| dilution <= Decimal::ZERO) {
        return Err("The dilution must be greater than zero. Leave it empty for none.".into());
    }
    let diluted = |value: Decimal| qualify::diluted(value, dilution).ok_or("The dilution is too large or too small.");
    let mdl = limits.detection.parse().map_err(|_| "The adopted limit cannot be read.")?;
    if let Some(limit) = entry.censored_at.filter(|limit| *limit > mdl) {
        return Err(format!(
            "“<{limit}” does not show that it is at or below the MDL of {mdl}. Enter the reading, before any dilution."
        ));
    }
    let (value, loq) =
        (entry.value.map(diluted).transpose()?, limits.quantitation.parse().ok().map(diluted).transpose()?);
    let estimates_only = loq.is_none() && record.study.procedure == "critical-level";
    Ok((
        Sample { day, value, mdl: diluted(mdl)?, loq, estimates_only, consensus: sheet.get(&STYLE) != "wisconsin" },
        day > record.expires,
    ))
}
