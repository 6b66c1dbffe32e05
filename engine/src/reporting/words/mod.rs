//! The wording of a test's results, and of its months.

pub(super) mod counting;
pub(super) mod month;
mod notes;
mod permit;
mod reasons;
pub(super) mod results;
mod working;

use super::counting::LabRules;
use super::findings::{AttentionCount, Findings, Month, SampleRow, waiting};
use super::permits::NewPoint;
use super::rules::codes::Compliance;
use super::rules::figures::FigureId;
use super::rules::months::{AveragingPeriod, Rank, Span, Withheld};
use super::rules::qualify::SampleNote;
use crate::catalogue::Averaging;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Rule};
use crate::stats::number::show;
use crate::words::{count, is_or_are, quoted};
use results::{HEADINGS, word};

const WITHIN: Rule = Rule::new("standard", "Permit limit or standard", "Guidance, part VI");
const IN_DATE: Rule = Rule::new("limit-in-date", "MDL up to date", "Guidance 3.3");
const NOTED: Rule = Rule::new("sample-notes", "Notes", "");

/// Users' scripts rely on these. Add only at the end.
const MONTHS: [&str; 12] = [
    "Month",
    "Results",
    "Non-detects",
    "Average",
    "Outcome",
    "Sampling point",
    "Daily maximum",
    "Weekly average",
    "Monthly load",
    "Daily minimum",
    "Percent removal",
    "Share of high results",
];

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let mut waiting = waiting(&self.rows);
        match self.lacks {
            _ if !self.rows.is_empty() => {}
            Some(missing) => _ = waiting.insert(missing, 0),
            None => sheet.request_entry("Enter a sample's result and date."),
        }
        sheet.evaluation.guidance.missing_limit = waiting.keys().next().map(|first| first.cure());
        for (missing, results) in waiting {
            sheet.request_entry(&missing.sentence(self.name, results));
        }
        let verb = is_or_are(self.rows.len());
        let results = count(self.rows.len(), "result");
        sheet.conclude(&format!("{results} {verb} ready to report."));
        self.new_points.write(sheet);
        for permit in &self.permits {
            for problem in permit.problems(sheet.units) {
                sheet.problem(format!("{}. {problem}", permit.key()));
            }
            sheet
                .evaluation
                .settings
                .push((permit.key(), permit.in_words(sheet.units, self.averaging)));
        }
        self.name_lab_rules(sheet);
        let results = self
            .rows
            .iter()
            .map(|row| results::row(sheet, row))
            .collect();
        let months = self.months.iter().map(month_row).collect();
        sheet.table("Results to report", &HEADINGS, results);
        sheet.table("Monthly averages", &MONTHS, months);
        self.attention(sheet);
    }
}

impl Findings<'_> {
    /// Names each of the lab's choices of rules that one of the months was worked out by.
    fn name_lab_rules(&self, sheet: &mut EvaluationSheet<'_>) {
        let mut used = Vec::new();
        for month in &self.months {
            let chosen = LabRules::in_month(&self.lab_rules, Some(month.start));
            let follows =
                month.permit.settings.follows_lab && self.averaging != Averaging::Extremes;
            used.extend((follows && !used.contains(&chosen)).then_some(chosen));
        }
        used.sort_by_key(|chosen| chosen.from);
        let said = used
            .iter()
            .map(|chosen| (chosen.key(), chosen.rules.in_words()));
        sheet.evaluation.settings.extend(said);
    }

    fn attention(&self, sheet: &mut EvaluationSheet<'_>) {
        let noted = |is_lapse: bool| {
            let is_such = |note: &SampleNote| {
                matches!(note, SampleNote::Restart(_) | SampleNote::Expired) == is_lapse
            };
            AttentionCount {
                count: self
                    .rows
                    .iter()
                    .filter(|row: &&SampleRow<'_>| row.notes.iter().any(is_such))
                    .count(),
            }
        };
        let (lapsed, others) = (noted(true), noted(false));
        if !lapsed.is_met() {
            let detail = format!(
                "The MDL was out of date for {}.",
                count(lapsed.count, "result")
            );
            sheet.check(
                &IN_DATE,
                &lapsed,
                &detail,
                "Renew the MDL on the test's worksheet.",
            );
        }
        if !others.is_met() {
            let detail = format!("Read the note beside {}.", count(others.count, "result"));
            sheet.check(&NOTED, &others, &detail, "");
        }
        for outcome in [Compliance::Exceeded, Compliance::Confirm] {
            let has_it = |month: &&Month| {
                let mut figures = month.figure_ids().filter_map(|id| month.figure(id).ok()?);
                figures.any(|figure| figure.outcome() == Some(outcome))
            };
            let months = self.months.iter().filter(has_it);
            if let Some(latest) = months.clone().max_by_key(|month| month.start) {
                let found = AttentionCount {
                    count: months.count(),
                };
                let last = latest.start.month_in_words();
                let when = match found.count {
                    1 => last,
                    months => format!("{months} months, most recently {last}"),
                };
                let detail = match outcome {
                    Compliance::Exceeded => {
                        format!("A permit limit or standard was not met in {when}.")
                    }
                    _ => format!("A figure needs confirmation in {when}."),
                };
                sheet.check(&WITHIN, &found, &detail, "");
            }
        }
    }
}

impl WriteToSheet for NewPoint {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (limits, here) = match (self.other.as_str(), self.point.as_str()) {
            ("", point) => (
                "this test's permit limits".into(),
                format!("at {}", quoted(point)),
            ),
            (other, "") => (
                format!("the permit limits of {}", quoted(other)),
                "to results with no sampling point".into(),
            ),
            (other, point) => (
                format!("the permit limits of {}", quoted(other)),
                format!("at {}", quoted(point)),
            ),
        };
        let one_place = if self.other.is_empty() || self.point.is_empty() {
            ""
        } else {
            " If the two are one place, join them with Rename on the month's sheet instead."
        };
        sheet.request_entry(&format!("Say which permit limits apply {here}."));
        sheet.ask(
            &self.key(),
            &format!("Do {limits} apply {here}?{one_place}"),
            &[
                (self.answer(true), "Yes"),
                (self.answer(false), "No: it has its own, or none"),
            ],
        );
    }
}

fn month_row(month: &Month) -> Vec<String> {
    let spans = month.spans(AveragingPeriod::Month);
    let samples = spans.iter().flat_map(Span::samples);
    let non_detects = samples
        .clone()
        .filter(|sample| Rank::of(sample) == Rank::NotDetected);
    let [daily, weekly, average, load, lowest, removal, share] = [
        FigureId::DailyMaximum,
        FigureId::WeeklyAverage,
        FigureId::MonthlyAverage,
        FigureId::MonthlyLoad,
        FigureId::DailyMinimum,
        FigureId::PercentRemoval,
        FigureId::ShareAbove,
    ]
    .map(|id| {
        let is_listed = month.figure_ids().any(|own| own == id);
        let Some(figure) = month.figure(id).ok().flatten().filter(|_| is_listed) else {
            return String::new();
        };
        let is_single = id.is_single_result(month.terms.averaging);
        let sign = match figure.amount.rank {
            Rank::NotDetected if is_single => "<",
            _ => figure.amount.bound.sign(),
        };
        format!("{sign}{}", show(figure.amount.value))
    });
    let outcome = match month.figure(FigureId::MonthlyAverage) {
        Ok(figure) => word(figure.and_then(|figure| figure.outcome()), month.terms.code),
        Err(Withheld::HeldResult) => "A result in this month must be corrected first",
        Err(_) => "",
    };
    vec![
        month.start.month_name(),
        samples.count().to_string(),
        non_detects.count().to_string(),
        average,
        outcome.into(),
        month.point.clone(),
        daily,
        weekly,
        load,
        lowest,
        removal,
        share,
    ]
}
