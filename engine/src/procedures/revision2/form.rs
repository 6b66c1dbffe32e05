//! What a Revision 2 study asks for.

use crate::evaluation::Quarter;
use crate::procedures::common::form::{
    DIRECTION, NATIVE, PRECISION, REQUIRED_LOQ, REQUIRED_MDL, SAMPLE,
};
use crate::procedures::form::{Form, Grid, RECORD, Section};
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind, Study};

pub(super) static EXISTING_MDL: Field =
    Field::new("existing-mdl", "Existing MDL", Input::Concentration)
        .hint("One found under Revision 2. Adopting a limit fills this in.");
pub(super) static EXISTING_DATE: Field =
    Field::new("existing-date", "Last determined or verified", Input::Date);
pub(super) static ONGOING_SINCE: Field =
    Field::new("ongoing-since", "Quarterly spikes since", Input::Date)
        .hint("The first result's date, if left empty.");
pub(super) static STAGE: Field = Field::new(
    "stage",
    "Stage",
    Input::Choice(&[
        ("", "Verification, once there is an existing MDL"),
        ("initial", "Initial study"),
    ]),
);
/// The key, and the value, of the choice to keep the existing MDL.
pub(super) const KEEP: &str = "keep";
pub(super) static INTERVAL: Field = Field::new(
    "interval",
    "Verify every",
    Input::Choice(&[("13", "13 months"), ("12", "12 months")]),
);
static EXISTING: Section = Section::new(
    "Existing MDL and verification",
    &[
        &EXISTING_MDL,
        &EXISTING_DATE,
        &ONGOING_SINCE,
        &STAGE,
        &INTERVAL,
    ],
);

pub(crate) static METHOD_CHANGED: Field =
    Field::new("method-changed", "Method changed on", Input::Date)
        .hint("Earlier results are left out, and an initial study starts.");
pub(super) static DATA_FROM: Field = Field::new("data-from", "Use results from", Input::Date)
    .hint("If sensitivity has shifted with no change of method.");
pub(super) static NEW_INSTRUMENT: Field =
    Field::new("new-instrument", "New instrument", Input::Text)
        .hint("Its name as in the Instrument column.");
pub(super) static RETIRED: Field =
    Field::new("retired", "Retired instruments", Input::Text).hint("Their results are left out.");
static CHANGES: Section = Section::new(
    "Method change or new instrument",
    &[&METHOD_CHANGED, &DATA_FROM, &NEW_INSTRUMENT, &RETIRED],
);

pub(super) static BLANKS_ONLY: Field = Field::new("blanks-only", "Blanks only", Input::Tick)
    .hint("For gravimetric tests such as solids.");
pub(super) static BLANK_WINDOW: Field = Field::new(
    "blank-window",
    "Blanks to use",
    Input::Choice(&[
        ("all", "All of the last 24 months"),
        ("recent", "Last 6 months or last 50"),
    ]),
);
pub(super) static RANK_ALL: Field = Field::new(
    "rank-blanks",
    "Use the 99th percentile from 100 blanks",
    Input::Tick,
)
.hint("Even when every blank is numerical.");
pub(super) static INTERPOLATE: Field =
    Field::new("interpolate", "Interpolate the percentile", Input::Tick)
        .hint("As Excel's PERCENTILE.INC does.");
static BLANK_OPTIONS: Section = Section::new(
    "Blank options",
    &[&BLANKS_ONLY, &BLANK_WINDOW, &RANK_ALL, &INTERPOLATE],
);

pub(super) static NATIVE_SIGNAL: Field = Field::new(
    "native-signal",
    "Native signal-to-noise ratio",
    Input::Number,
);
static MATRIX: Section = Section::new("Specific matrix", &[&SAMPLE, &NATIVE, &NATIVE_SIGNAL]);

pub(super) static LOQ_RULE: Field = Field::new(
    "loq-rule",
    "LOQ rule",
    Input::Choice(&[
        ("multiple", "A multiple of the MDL"),
        ("minimum-level", "EPA minimum level"),
        ("stated", "A stated value"),
    ]),
);
pub(super) static LOQ_MULTIPLE: Field =
    Field::new("loq-multiple", "Multiple of the MDL", Input::Number).hint("10/3, if left empty.");
pub(super) static LOQ_STATED: Field = Field::new("stated-loq", "Stated LOQ", Input::Concentration)
    .hint("Such as your lowest standard.");
static REPORTING: Section = Section::new(
    "LOQ, rounding and required limits",
    &[
        &LOQ_RULE,
        &LOQ_MULTIPLE,
        &LOQ_STATED,
        &PRECISION,
        &DIRECTION,
        &REQUIRED_MDL,
        &REQUIRED_LOQ,
    ],
);

pub(super) static FORM: Form = Form {
    header: &[
        &field::ANALYTE,
        &field::METHOD,
        &field::INSTRUMENT,
        &field::SPIKE,
        &field::UNITS,
        &field::EVALUATED,
    ],
    inputs: &[],
    grids: &[
        Grid::new(Kind::Spike, "Spikes", "Spike", 7).with(
            &[
                Column::Result,
                Column::Level,
                Column::Date,
                Column::Batch,
                Column::Instrument,
            ],
            &[
                Column::Prepared,
                Column::Identified,
                Column::Analyst,
                Column::SampleId,
                Column::Units,
            ],
        ),
        Grid::new(Kind::Blank, "Method blanks", "Blank", 7).with(
            &[
                Column::Result,
                Column::Date,
                Column::Batch,
                Column::Instrument,
            ],
            &[
                Column::Prepared,
                Column::Analyst,
                Column::SampleId,
                Column::Units,
            ],
        ),
    ],
    sections: &[
        &EXISTING,
        &CHANGES,
        &BLANK_OPTIONS,
        &MATRIX,
        &REPORTING,
        &RECORD,
    ],
    applies,
};

// What the lab says of a quarter is stored under keys that read well in a lab file or a CSV.

pub(super) fn samples_key(quarter: &Quarter) -> String {
    format!("Samples in {quarter}")
}

pub(super) fn note_key(quarter: &Quarter) -> String {
    format!("Note on {quarter}")
}

fn applies(study: &Study, field: &Field) -> bool {
    let is = |other: &Field| field.key == other.key;
    if is(&LOQ_MULTIPLE) || is(&LOQ_STATED) {
        study.get(&LOQ_RULE)
            == if is(&LOQ_STATED) {
                "stated"
            } else {
                "multiple"
            }
    } else if is(&field::SPIKE) {
        study.get(&SAMPLE) != "unspiked" && !study.is_on(&BLANKS_ONLY)
    } else if is(&NATIVE) {
        study.get(&SAMPLE) == "matrix"
    } else {
        !is(&NATIVE_SIGNAL) || study.get(&SAMPLE) != "water"
    }
}
