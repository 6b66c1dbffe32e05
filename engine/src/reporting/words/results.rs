//! Each result as it is written, with its notes.

use std::fmt;

use crate::evaluation::sheet::EvaluationSheet;
use crate::reporting::findings::{AssessedSample, SampleRow};
use crate::reporting::rules::codes::{Compliance, WisconsinCode};
use crate::reporting::rules::qualify::{ReportAs, SampleNote, SampleResult};
use crate::stats::number::show_up_to;
use crate::study::reading::{NumberParts, is_qualifier};
use crate::study::{Column, units};

/// Users' scripts rely on these. Add only at the end.
pub(super) const HEADINGS: [&str; 13] = [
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
    "Sampling point",
    "Collected",
    "Flow",
];

impl fmt::Display for SampleNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Restart(cause) => write!(f, "The limit had to be redetermined, because {cause}."),
            Self::Expired => f.write_str("The limit had expired."),
            Self::HighBlank(blank) => write!(
                f,
                "A method blank of its batch or day was {blank}, above the MDL."
            ),
            Self::FactorBelowOne => f.write_str(
                "A dilution below 1 means that it was concentrated. For one part in ten, enter 10.",
            ),
            Self::NoFlow => f.write_str("It has no flow, so there is no load."),
            Self::FlowUnreadable => {
                f.write_str("Its day's flow is not a number of MGD, so there is no load.")
            }
            Self::FlowsDiffer => {
                f.write_str("Its day has two different flows, so there is no load.")
            }
        }
    }
}

pub(super) fn word(outcome: Option<Compliance>, code: WisconsinCode) -> &'static str {
    match (outcome, code) {
        (None, _) => "",
        (Some(Compliance::Confirm), _) => "Needs confirmation",
        (Some(Compliance::Met), WisconsinCode::Nr106) => "Complies",
        (Some(Compliance::Met), WisconsinCode::Nr140) => "Not attained",
        (Some(Compliance::Met), _) => "Not exceeded",
        (Some(Compliance::Exceeded), WisconsinCode::Nr140) => "Attained or exceeded",
        (Some(Compliance::Exceeded), _) => "Exceeded",
    }
}

/// A detected result keeps the lab's `own` qualifier, such as B for a contaminated blank, with J once.
pub(super) fn reported(sample: &SampleResult, own: &str) -> String {
    let text = match sample.report_as() {
        ReportAs::Estimate(value) if !own.contains(['J', 'j']) => format!("{value} J {own}"),
        ReportAs::Value(value) | ReportAs::Estimate(value) => format!("{value} {own}"),
        ReportAs::DetectedNotQuantified if own.ends_with('Q') => "DNQ".into(),
        ReportAs::DetectedNotQuantified => format!("DNQ {own}"),
        ReportAs::NotDetected => "ND".into(),
        ReportAs::LessThan {
            limit,
            reading: None,
        } => format!("<{limit}"),
        ReportAs::LessThan {
            limit,
            reading: Some(reading),
        } => format!("<{limit} ({reading})"),
    };
    text.trim_end().into()
}

impl SampleRow<'_> {
    /// The text is empty while a problem keeps the result from being reported.
    pub(crate) fn report_as(&self) -> String {
        let (_, own) = NumberParts::of(self.cells.get(Column::Result)).unit_and_qualifier();
        let own = Some(own)
            .filter(|own| is_qualifier(own))
            .unwrap_or_default();
        self.assessed
            .map(|read| reported(&read.sample, own))
            .unwrap_or_default()
    }
}

/// Makes a sample's row of the table, and writes the same outcome beside the sample in the list. A
/// held row has its reason in place of notes.
pub(super) fn row(sheet: &mut EvaluationSheet<'_>, row: &SampleRow<'_>) -> Vec<String> {
    let cell = |column| row.cells.get(column).to_owned();
    let mut result = match row.cells.get(Column::Units) {
        own if units::shift_if_needed(own, sheet.units) == Some(0) => cell(Column::Result),
        own => format!("{} {own}", cell(Column::Result)),
    };
    let (mut dilution, mut date, mut collected) = (
        cell(Column::Dilution),
        row.cells.date().to_owned(),
        cell(Column::Collected),
    );
    let (reported, mut outcome, mut limits) = (row.report_as(), "", [None; 2]);
    let mut notes = sheet.evaluation.rows[row.index].note.to_string();
    if let Some(read @ AssessedSample { sample, .. }) = row.assessed {
        // These two columns hold the reading before dilution, and a plain factor.
        if let Some(factor) = read.included {
            dilution = factor.to_string();
            result = sample.value.map_or("ND".into(), |value| {
                show_up_to(value.as_f64() / factor.as_f64(), 10)
            });
        }
        (date, collected) = (
            read.analyzed.to_string(),
            row.collected.unwrap_or(read.analyzed).to_string(),
        );
        (outcome, limits) = (
            word(read.outcome, read.code),
            [Some(sample.mdl), sample.loq],
        );
        notes = row
            .notes
            .iter()
            .map(ToString::to_string)
            .collect::<Vec<_>>()
            .join(" ");
        let parts: Vec<_> = [&reported, outcome, &notes]
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect();
        sheet.evaluation.rows[row.index].note = parts.join(" · ").into();
    }
    let [mdl, loq] = limits.map(|limit| limit.map(|limit| limit.to_string()).unwrap_or_default());
    vec![
        cell(Column::SampleId),
        date,
        result,
        dilution,
        reported,
        mdl,
        loq,
        sheet.units.into(),
        outcome.into(),
        notes,
        row.point.into(),
        collected,
        cell(Column::Flow),
    ]
}
