//! What reporting asks for.

use crate::procedures::form::{Form, Grid};
use crate::study::field::Input;
use crate::study::{Column, Field, Kind};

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
pub(super) static STANDARD: Field =
    Field::new("standard", "Permit limit or standard", Input::Concentration);
pub(super) static PERIOD: Field = Field::new(
    "standard-period",
    "It applies to",
    Input::Choice(&[("each", "Each result"), ("month", "The monthly average")]),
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

pub(super) static FORM: Form = Form {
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
    // NR 809 counts a non-detect as zero, which is the default that a hidden field has.
    applies: |study, field| field != &NON_DETECTS || study.get(&CODE) != "809",
};
