//! Each result as it is written, with its notes.

use std::fmt;

use rust_decimal::Decimal;

use crate::evaluation::Table;
use crate::evaluation::sheet::EvaluationSheet;
use crate::reporting::findings::{AssessedSample, SampleRow};
use crate::reporting::remark::MissingLimit;
use crate::reporting::rules::codes::{Compliance, WisconsinCode};
use crate::reporting::rules::qualify::{Measured, ReportAs, SampleNote, SampleResult};
use crate::stats::number::show_up_to;
use crate::study::reading::{NumberParts, qualifier_of};
use crate::study::{Column, units};
use crate::words::{count, is_or_are};

/// Users' scripts rely on these. Add only at the end.
pub(super) const HEADINGS: [&str; 15] = [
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
    "Own MDL",
    "Own LOQ",
];

/// These are the places of `MDL` and `LOQ` among the [`HEADINGS`].
const LIMITS: [usize; 2] = [5, 6];

/// The CSV has a fixed reporting limit as both the MDL and the LOQ, as a state's form asks. Paper
/// has one column under its own name, if every row of the table of results has such a limit.
pub fn name_reporting_limit(results: &mut Table) {
    let [mdl, loq] = LIMITS;
    if results.headings == HEADINGS && results.rows.iter().all(|row| row[mdl] == row[loq]) {
        results.headings[mdl] = "Reporting limit".into();
        for row in results.rows.iter_mut().chain([&mut results.headings]) {
            row.remove(loq);
        }
    }
}

impl fmt::Display for SampleNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Restart(cause) => write!(f, "The MDL needed a new study, because {cause}."),
            Self::Expired => f.write_str("The MDL had expired."),
            Self::HighBlank(blank) => write!(
                f,
                "A method blank from the same batch or day was {blank}, which is above the MDL."
            ),
            Self::BlankAboveReportingLimit(blank) => write!(
                f,
                "A method blank from the same batch or day was {blank}, which is above the \
                 reporting limit."
            ),
            Self::RaisedNonDetect { below, limits } => {
                let name = if limits.is_reporting_limit() {
                    "reporting limit"
                } else {
                    "MDL"
                };
                let limit = limits.lowest().unwrap_or_default();
                write!(
                    f,
                    "The result is a non-detect at {below}, which is above the {name} of {limit}. Report it as it is."
                )
            }
            Self::FactorBelowOne => f.write_str(
                "A dilution below 1 means that the sample was concentrated. If you diluted it one \
                 part in ten, enter 10.",
            ),
            Self::NoFlow => f.write_str("The day has no usable flow, and so no load."),
            Self::FlowUnreadable => {
                f.write_str("The day's flow cannot be read as MGD, so there is no load.")
            }
            Self::FlowsDiffer => {
                f.write_str("The day has two different flows, so there is no load.")
            }
            Self::FlowUnlikely { flow, usual } => write!(
                f,
                "The day's flow ({flow}) is far above the point's usual flow ({usual}). Check that it is in MGD."
            ),
        }
    }
}

impl MissingLimit {
    /// Says that this many of a test's results are held up.
    pub(crate) fn sentence(self, test: &str, results: usize) -> String {
        let verb = is_or_are(results);
        let held = match results {
            0 => "no result can be reported".into(),
            _ => format!("{} {verb} on hold", count(results, "result")),
        };
        match self {
            Self::Mdl => format!("{test} has no MDL yet, so {held}."),
            Self::MdlDate => format!(
                "The MDL for {test} has no date, so {held}. Enter the date under “Last determined or verified”."
            ),
            Self::MdlBefore(first) => format!(
                "{test} has no MDL before {first:#}, so {held}. If you had an MDL before then, \
                 enter it on the test's worksheet. If you had none, ask your permitting agency what to report."
            ),
            Self::ReportingLimit => format!("{test} has no reporting limit yet, so {held}."),
            Self::Loq => {
                format!("{test} has no LOQ above its MDL, so {held}.")
            }
        }
    }

    /// Gives the reason for one result, in an export.
    pub(crate) fn reason(self) -> String {
        match self {
            Self::Mdl => "The test has no MDL yet.".into(),
            Self::MdlBefore(first) => format!("The test has no MDL before {first:#}."),
            Self::MdlDate => "The test's MDL has no date.".into(),
            Self::Loq => "The test has no LOQ above its MDL.".into(),
            Self::ReportingLimit => "The test has no reporting limit yet.".into(),
        }
    }

    /// Labels the button that leads to the test's worksheet.
    pub(crate) fn cure(self) -> &'static str {
        match self {
            Self::Mdl => "Enter or work out the MDL",
            Self::MdlBefore(_) => "Enter the earlier MDL",
            Self::MdlDate => "Enter the MDL's date",
            Self::Loq => "Enter an LOQ",
            Self::ReportingLimit => "Enter a reporting limit",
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
        ReportAs::MoreThan(value) => format!(">{value} {own}"),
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
        let own = qualifier_of(self.cells.get(Column::Result));
        self.assessed
            .map(|read| reported(&read.sample, own))
            .unwrap_or_default()
    }
}

/// Makes a sample's row of the table, and writes the same outcome beside the sample in the list. A
/// held row has its reason in place of notes.
pub(super) fn row(sheet: &mut EvaluationSheet<'_>, row: &SampleRow<'_>) -> Vec<String> {
    let cell = |column| row.cells.get(column).to_owned();
    let own_units = row.cells.get(Column::Units);
    let is_converted = units::shift_if_needed(own_units, sheet.units) != Some(0);
    let [mut result, own_mdl, own_loq] = [Column::Result, Column::Mdl, Column::Loq].map(|column| {
        let text = row.cells.get(column);
        let (named, _) = NumberParts::of(text).unit_and_qualifier();
        if is_converted && !text.is_empty() && !units::looks_like_unit(named) {
            format!("{text} {own_units}")
        } else {
            text.to_owned()
        }
    });
    let (mut dilution, mut date, mut collected) = (
        cell(Column::Dilution),
        row.cells.date().to_owned(),
        cell(Column::Collected),
    );
    let (reported, mut outcome, mut limits) = (row.report_as(), "", [None; 2]);
    let mut notes = sheet.evaluation.rows[row.index].note.to_string();
    if let Some(missing) = row.waits_for {
        notes = missing.reason();
        sheet.evaluation.rows[row.index].note = "On hold".into();
    }
    if let Some(read @ AssessedSample { sample, .. }) = row.assessed {
        // These two columns hold the reading before dilution, and a plain factor.
        if let Some(factor) = read.included {
            dilution = factor.to_string();
            let reading = |value: Decimal| show_up_to(value.as_f64() / factor.as_f64(), 10);
            result = match sample.measured {
                Measured::Number(value) => reading(value),
                Measured::Above(value) => format!(">{}", reading(value)),
                Measured::Below(Some(limit)) => format!("<{}", reading(limit)),
                Measured::Below(None) => "ND".into(),
            };
        }
        (date, collected) = (
            read.analyzed.to_string(),
            row.collected.unwrap_or(read.analyzed).to_string(),
        );
        (outcome, limits) = (
            word(read.outcome(), read.code),
            [sample.limits.mdl, sample.limits.loq],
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
        own_mdl,
        own_loq,
    ]
}
