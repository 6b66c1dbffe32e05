//! What reporting asks for.

use crate::procedures::form::{Form, Grid};
use crate::study::field::Input;
use crate::study::{Column, Field, Kind};

pub(super) const NOTICE: &str =
    "The compliance rules are Wisconsin's as printed in 1996. Your permit governs.";
pub const FLOW_UNITS: &str = "MGD";
/// Ends a dilution that the result beside it has been multiplied by already: `5 included`.
pub(crate) const INCLUDED: &str = "included";

pub(super) static STYLE: Field = Field::new(
    "report-style",
    "Report as",
    Input::Choice(&[
        ("wisconsin", "Wisconsin: <MDL, or J"),
        ("consensus", "Consensus draft: <QL, or J"),
        ("consensus-reading", "Consensus draft: <QL (reading), or J"),
        ("consensus-words", "Consensus draft: ND, or DNQ"),
    ]),
);
pub(super) static NON_DETECTS: Field = Field::new(
    "non-detects",
    "In averages, a non-detect is",
    Input::Choice(&[
        ("zero", "Zero"),
        ("half", "Half the limit"),
        ("limit", "The limit"),
    ]),
);
pub(super) static CODE: Field = Field::new(
    "code",
    "Judged under",
    Input::Choice(&[
        ("106", "NR 106, wastewater"),
        ("140", "NR 140, groundwater"),
        ("720", "NR 720, soil"),
        ("809", "NR 809, drinking water"),
    ]),
);
pub(super) static ESTIMATES: Field = Field::new(
    "estimates",
    "A result between the limits is",
    Input::Choice(&[("itself", "Itself"), ("zero", "Zero"), ("limit", "The MDL")]),
);
pub(super) static AVERAGE: Field = Field::new(
    "average",
    "With either in a period, use",
    Input::Choice(&[("mean", "The mean"), ("median", "The median")]),
);
pub(super) static WEEK: Field = Field::new(
    "week",
    "A week is",
    Input::Choice(&[
        ("cut", "Sunday to Saturday, cut at the month's ends"),
        ("saturday", "Sunday to Saturday, in its Saturday's month"),
        ("wednesday", "Sunday to Saturday, in its Wednesday's month"),
        ("sevens", "Days 1 to 7, 8 to 14, 15 to 21 and 22 to 28"),
    ]),
);
/// A month's figures, any of which may have a limit: three concentrations, and then their loads.
pub static FIGURES: [Field; 6] = [
    Field::new("daily-maximum", "Daily maximum", Input::Concentration),
    Field::new("weekly-average", "Weekly average", Input::Concentration),
    Field::new("monthly-average", "Monthly average", Input::Concentration),
    Field::new("daily-load", "Daily maximum load", Input::Number),
    Field::new("weekly-load", "Weekly average load", Input::Number),
    Field::new("monthly-load", "Monthly average load", Input::Number),
];
pub static SETTINGS: [&Field; 6] = [&NON_DETECTS, &ESTIMATES, &AVERAGE, &WEEK, &CODE, &STYLE];

// The first release had one limit for a study, in these two boxes.
pub(super) static STANDARD: Field =
    Field::new("standard", "Permit limit or standard", Input::Concentration);
pub(super) static PERIOD: Field = Field::new(
    "standard-period",
    "It applies to",
    Input::Choice(&[("each", "Each result"), ("month", "The monthly average")]),
);

pub(super) static FORM: Form = Form {
    header: &[],
    inputs: &[&STYLE, &NON_DETECTS, &STANDARD, &PERIOD, &CODE],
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
