//! What reporting asks for.

use rust_decimal::Decimal;

use super::rules::codes::WisconsinCode;
use super::rules::figures::{FigureId, is_arithmetic};
use super::rules::months::Average;
use super::rules::qualify::ReportStyle;
use super::rules::weeks::Week;
use crate::catalogue::{Averaging, LimitSource};
use crate::procedures::form::{Form, Grid};
use crate::study::field::Input;
use crate::study::reading::{Comma, read_number};
use crate::study::{Choice, choice};
use crate::study::{Column, Field, Kind, Measurement, Study};

pub(super) const NOTICE: &str = "Below the LOQ, outcomes follow Wisconsin's rules as printed in 1996. Your permit governs if it differs.";
const LOAD_UNITS: &str = "lb/day";
pub const FLOW_UNITS: &str = "MGD";
/// This word follows a dilution factor that the result has already been multiplied by, as in
/// `5 included`.
pub const INCLUDED: &str = "included";

/// Whether the row has a dilution that it does not say is included.
pub fn is_yet_to_be_multiplied(row: &Measurement) -> bool {
    let factor = row.get(Column::Dilution);
    !factor.is_empty() && !factor.ends_with(INCLUDED) && factor.parse() != Ok(1.0)
}

/// No plant treats more, so a larger flow is in other units.
const MOST_MGD: u16 = 2000;

pub(super) struct NotAFlow;

/// Reads a flow in MGD. An empty cell has none.
pub(super) fn read_flow(text: &str, comma: Comma) -> Result<Option<Decimal>, NotAFlow> {
    match read_number(text, FLOW_UNITS, comma).map_err(|_| NotAFlow)? {
        Some(flow) if flow < Decimal::ZERO || flow > MOST_MGD.into() => Err(NotAFlow),
        flow => Ok(flow),
    }
}

pub(super) static STYLE: Choice<ReportStyle> = choice!(
    "report-style",
    "Report as",
    [
        ("wisconsin", "Wisconsin: <MDL, or J", ReportStyle::Wisconsin),
        (
            "consensus",
            "Consensus draft: <QL, or J",
            ReportStyle::Consensus
        ),
        (
            "consensus-reading",
            "Consensus draft: <QL (reading), or J",
            ReportStyle::ConsensusWithReading
        ),
        (
            "consensus-words",
            "Consensus draft: ND, or DNQ",
            ReportStyle::ConsensusInWords
        ),
    ],
);
/// Each value is a share of the MDL.
pub(super) static NON_DETECTS: Choice<f64> = choice!(
    "non-detects",
    "A non-detect counts as",
    [
        ("zero", "Zero", 0.0),
        ("half", "Half the MDL", 0.5),
        ("limit", "The MDL", 1.0),
    ],
);
/// The value is true for a permit that follows the lab's rules. One from release 2.0.0 says nothing,
/// and so keeps its own.
pub(super) static WHOSE_RULES: Choice<bool> = choice!(
    "rules",
    "Rules for non-detects and weeks",
    [
        ("own", "This permit's own", false),
        ("lab", "The lab's", true)
    ],
);
pub(super) static CODE: Choice<WisconsinCode> = choice!(
    "code",
    "Judged under",
    [
        ("106", "NR 106, wastewater", WisconsinCode::Nr106),
        ("140", "NR 140, groundwater", WisconsinCode::Nr140),
        ("720", "NR 720, soil", WisconsinCode::Nr720),
        ("809", "NR 809, drinking water", WisconsinCode::Nr809),
    ],
);
/// Each value is a share of the MDL, or `None` where an estimate counts as itself.
pub(super) static ESTIMATES: Choice<Option<f64>> = choice!(
    "estimates",
    "A result between the MDL and the LOQ counts as",
    [
        ("itself", "Its measured value", None),
        ("zero", "Zero", Some(0.0)),
        ("limit", "The MDL", Some(1.0)),
    ],
);
pub(super) static AVERAGE: Choice<Average> = choice!(
    "average",
    "If any result is below the LOQ, report the",
    [
        ("mean", "Mean", Average::Mean),
        ("median", "Median", Average::Median),
    ],
);
pub(super) static WEEK: Choice<Week> = choice!(
    "week",
    "A week is",
    [
        (
            "cut",
            "Sunday to Saturday, cut at the month's ends",
            Week::Cut
        ),
        (
            "saturday",
            "Sunday to Saturday, in its Saturday's month",
            Week::Whole(6)
        ),
        (
            "wednesday",
            "Sunday to Saturday, in its Wednesday's month",
            Week::Whole(3)
        ),
        (
            "sevens",
            "Days 1 to 7, 8 to 14, 15 to 21 and 22 to 28",
            Week::Sevens
        ),
    ],
);
/// These are the boxes for a permit's limits, in the order of [`FigureId::ALL`].
static LIMITS: [Field; FigureId::ALL.len()] = [
    Field::new("daily-minimum", "Daily minimum", Input::Concentration),
    Field::new("daily-maximum", "Daily maximum", Input::Concentration),
    Field::new("weekly-average", "Weekly average", Input::Concentration),
    Field::new("monthly-average", "Monthly average", Input::Concentration),
    Field::new("daily-load", "Daily maximum load", Input::Number),
    Field::new("weekly-load", "Weekly average load", Input::Number),
    Field::new("monthly-load", "Monthly average load", Input::Number),
    Field::new("percent-removal", "Percent removal", Input::Number),
    Field::new("percent-above", "Share of high results", Input::Number),
];
/// A count of bacteria above this number is one of the high results whose share is limited.
pub static HIGH_COUNT: Field =
    Field::new("high-count", "A high result is above", Input::Concentration);

impl FigureId {
    /// The box that holds the permit's limit on this figure.
    pub fn field(self) -> &'static Field {
        &LIMITS[self as usize]
    }

    /// The units of the figure, for a test in `units`.
    pub fn units(self, units: &str) -> &str {
        match self {
            _ if self.is_load() => LOAD_UNITS,
            _ if self.is_percent() => "%",
            _ => units,
        }
    }

    pub fn label(self, averaging: Averaging) -> &'static str {
        match (self, averaging) {
            (Self::WeeklyAverage, Averaging::Geometric) => "Weekly geometric mean",
            (Self::MonthlyAverage, Averaging::Geometric) => "Monthly geometric mean",
            _ => self.field().label,
        }
    }
}

/// Whether a permit's setting has any effect on a test of this kind.
pub(super) fn setting_applies(setting: &Field, averaging: Averaging) -> bool {
    is_arithmetic(averaging)
        || setting.key == CODE.key
        || (setting.key == WEEK.key && averaging == Averaging::Geometric)
}

/// The first release's box for [`NON_DETECTS`]. Its CSVs hold these words, so they never change.
static FIRST_NON_DETECTS: Choice<f64> = choice!(
    "non-detects",
    "In averages, a non-detect is",
    [
        ("zero", "Zero", 0.0),
        ("half", "Half the limit", 0.5),
        ("limit", "The limit", 1.0),
    ],
);
// The first release had one limit for a study, in these two boxes.
pub(super) use crate::study::field::STANDARD;
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum StandardPeriod {
    EachResult,
    Month,
}

pub(super) static PERIOD: Choice<StandardPeriod> = choice!(
    "standard-period",
    "It applies to",
    [
        ("each", "Each result", StandardPeriod::EachResult),
        ("month", "The monthly average", StandardPeriod::Month),
    ],
);

pub(super) static FORM: Form = Form {
    header: &[],
    inputs: &[
        &STYLE.field,
        &FIRST_NON_DETECTS.field,
        &STANDARD,
        &PERIOD.field,
        &CODE.field,
    ],
    grids: &[Grid::new(Kind::Sample, "Samples", "Sample", 5).with(
        &[
            Column::Result,
            Column::Date,
            Column::Dilution,
            Column::Point,
            Column::Collected,
            Column::Flow,
        ],
        &[
            Column::Mdl,
            Column::Loq,
            Column::SampleId,
            Column::Batch,
            Column::Instrument,
            Column::Analyst,
            Column::Units,
        ],
    )],
    sections: &[],
    // These are the first release's boxes, which `permit` reads as the earliest permit.
    applies: |_, _| false,
};

/// This has the same columns as [`FORM`], with each result's own limits beside it.
static OTHER_LABS_FORM: Form = Form {
    header: &[],
    grids: &[Grid::new(Kind::Sample, "Samples", "Sample", 5).with(
        &[
            Column::Result,
            Column::Mdl,
            Column::Loq,
            Column::Date,
            Column::Point,
            Column::Collected,
            Column::Flow,
        ],
        &[
            Column::Dilution,
            Column::SampleId,
            Column::Batch,
            Column::Instrument,
            Column::Analyst,
            Column::Units,
        ],
    )],
    sections: &[],
    ..Form::USUAL
};

/// The form that a test's samples are typed in.
pub fn for_samples_of(study: &Study) -> &'static Form {
    match study.test().source() {
        LimitSource::OtherLab => &OTHER_LABS_FORM,
        _ => &FORM,
    }
}
