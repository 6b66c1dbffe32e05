//! Each result as it is written, and the tables of results and of months.

use super::rules::codes::{Code, Outcome};
use super::rules::months::{Month, NonDetect};
use super::rules::qualify::ReportAs;
use super::rules::{Findings, Reportable};
use crate::evaluation::sheet::{Sheet, Written};
use crate::evaluation::{Finding, Rule, Table};
use crate::stats::number::show;
use crate::study::reading::Parts;
use crate::study::{Column, units};
use crate::words::count;

const WITHIN: Rule = Rule::new("standard", "Permit limit or standard", "Guidance, part VI");
const IN_DATE: Rule = Rule::new("limit-in-date", "Limits in date", "Guidance 3.3");

/// Users' scripts rely on these. Add only at the end.
const HEADINGS: [&str; 10] = [
    "Sample ID",
    "Date",
    "Result",
    "Dilution",
    "Report as",
    "MDL",
    "LOQ",
    "Units",
    "Outcome",
    "Notes",
];

impl Written for Findings<'_> {
    fn write(&self, sheet: &mut Sheet<'_>) {
        if !self.has_limit {
            sheet.want("Adopt a limit on this study's worksheet first.");
        } else if self.results.is_empty() {
            sheet.want("Enter a sample's result and date.");
        }
        let results = count(self.results.len(), "result");
        sheet.conclude(&format!(
            "{results} qualified against the limits in force on their dates."
        ));
        let rows: Vec<_> = self
            .results
            .iter()
            .map(|result| row(sheet, result, self.code))
            .collect();
        if !rows.is_empty() {
            sheet.out.tables.push(Table {
                repeats_the_list: true,
                ..Table::new("Results to report", &HEADINGS, rows)
            });
        }
        months(sheet, self);

        let lapsed = self.lapsed();
        if !lapsed.is_met() {
            let detail = format!(
                "The limit was out of date for {}.",
                count(lapsed.0, "result")
            );
            sheet.check(&IN_DATE, &lapsed, &detail, "Renew it.");
        }
        for outcome in [Outcome::Exceeded, Outcome::Confirm] {
            let found = self.with_outcome(outcome);
            let Some(standard) = self.standard.filter(|_| !found.is_met()) else {
                continue;
            };
            let what = count(found.0, if self.monthly { "month" } else { "result" });
            let detail = format!(
                "{}: {what}, against {}.",
                word(Some(outcome), self.code),
                sheet.amount(standard)
            );
            sheet.check(&WITHIN, &found, &detail, "");
        }
    }
}

fn word(outcome: Option<Outcome>, code: Code) -> &'static str {
    match (outcome, code) {
        (None, _) => "",
        (Some(Outcome::Confirm), _) => "Needs confirmation",
        (Some(Outcome::Met), Code::Nr106) => "Complies",
        (Some(Outcome::Met), Code::Nr140) => "Not attained",
        (Some(Outcome::Met), _) => "Not exceeded",
        (Some(Outcome::Exceeded), Code::Nr140) => "Attained or exceeded",
        (Some(Outcome::Exceeded), _) => "Exceeded",
    }
}

/// The lab's own qualifier, such as B for a contaminated blank, goes out with the result.
fn reported(Reportable { result, sample, .. }: &Reportable<'_>) -> String {
    let (text, says_already) = match sample.report_as() {
        ReportAs::Value(value) => (value.to_string(), [].as_slice()),
        ReportAs::Estimate(value) => (format!("{value} J"), ["J"].as_slice()),
        ReportAs::DetectedNotQuantified => ("DNQ".into(), ["DNQ", "Q"].as_slice()),
        ReportAs::NotDetected => ("ND".into(), ["D"].as_slice()),
        ReportAs::LessThan {
            limit,
            reading: None,
        } => (format!("<{limit}"), [].as_slice()),
        ReportAs::LessThan {
            limit,
            reading: Some(reading),
        } => (format!("<{limit} ({reading})"), [].as_slice()),
    };
    let (_, own) = Parts::of(result.row.get(Column::Result)).unit_and_qualifier();
    if result.value.is_none() || own.is_empty() || says_already.contains(&own) {
        text
    } else {
        format!("{text} {own}")
    }
}

/// Also notes it at its own row of the list.
fn row(sheet: &mut Sheet<'_>, reportable: &Reportable<'_>, code: Code) -> Vec<String> {
    let Reportable {
        result,
        sample,
        lapse,
        outcome,
    } = reportable;
    let (reported, outcome) = (reported(reportable), word(*outcome, code));
    let restart = lapse
        .restart
        .map(|cause| format!("The limit had to be redetermined, because {cause}."));
    let expiry = lapse
        .is_expired
        .then(|| "The limit had expired.".to_owned());
    let notes = restart
        .into_iter()
        .chain(expiry)
        .collect::<Vec<_>>()
        .join(" ");
    let parts: Vec<_> = [&reported, outcome, &notes]
        .into_iter()
        .filter(|part| !part.is_empty())
        .collect();
    sheet.out.rows[result.index].note = parts.join(" · ").into();

    let cell = |column| result.row.get(column).to_owned();
    vec![
        cell(Column::SampleId),
        sample.day.to_string(),
        match result.row.get(Column::Units) {
            own if units::into(own, sheet.units) == Some(0) => cell(Column::Result),
            own => format!("{} {own}", cell(Column::Result)),
        },
        cell(Column::Dilution),
        reported,
        sample.mdl.to_string(),
        sample.loq.map(|loq| loq.to_string()).unwrap_or_default(),
        sheet.units.into(),
        outcome.into(),
        notes,
    ]
}

fn months(sheet: &mut Sheet<'_>, findings: &Findings<'_>) {
    let row = |month: &Month| {
        let (average, outcome) = match month.average {
            Some(average) => (show(average), word(month.outcome, findings.code)),
            None => (
                String::new(),
                "A result in this month must be corrected first",
            ),
        };
        vec![
            month.start.month_name(),
            month.results.to_string(),
            month.non_detects.to_string(),
            average,
            outcome.into(),
        ]
    };
    let counts_as = match findings.non_detect {
        NonDetect::Zero if findings.code == Code::Nr809 => "zero, as NR 809 requires",
        NonDetect::Zero => "zero",
        NonDetect::HalfTheLimit => "half the limit",
        NonDetect::TheLimit => "the limit",
    };
    sheet.table(
        &format!("Monthly averages, with a non-detect as {counts_as}"),
        &["Month", "Results", "Non-detects", "Average", "Outcome"],
        findings.months.iter().map(row).collect(),
    );
}
