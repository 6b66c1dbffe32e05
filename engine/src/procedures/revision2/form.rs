//! What a Revision 2 study asks for.

use super::rules::quarters::SamplesAnswer;
use super::rules::stage::MONTHS_BETWEEN;
use crate::Day;
use crate::evaluation::Quarter;
use crate::procedures::common::form::{
    DIRECTION, NATIVE, PRECISION, REQUIRED_LOQ, REQUIRED_MDL, SAMPLE,
};
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::form::{Form, Grid, RECORD, Section};
pub(crate) use crate::study::field::BLANKS_ONLY;
use crate::study::field::{self, Input};
use crate::study::set_limit::SetLimit;
use crate::study::stored_event::{RETIRED_THEN, SAMPLES_IN};
use crate::study::{Choice, choice};
use crate::study::{Column, Field, Kind, Study};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum StageChoice {
    Automatic,
    Initial,
}

pub(crate) static STAGE: Choice<StageChoice> = choice!(
    "stage",
    "Stage",
    [
        (
            "",
            "Verification, once you have an MDL",
            StageChoice::Automatic
        ),
        ("initial", "Initial study", StageChoice::Initial),
    ],
);
/// The key, and the value, of the choice to keep the existing MDL.
pub(crate) const KEEP: &str = "keep";
pub(crate) static INTERVAL: Choice<i32> = choice!(
    "interval",
    "Verify every",
    [("13", "13 months", MONTHS_BETWEEN), ("12", "12 months", 12),],
);
static EXISTING: Section = Section::new(
    "Existing MDL and verification",
    &[
        &field::EXISTING_MDL,
        &field::EXISTING_DATE,
        &field::EXISTING_LOQ,
        &STAGE.field,
        &INTERVAL.field,
        &DATA_FROM,
        &field::METHOD_CHANGED,
        &NEW_INSTRUMENT,
        &field::RETIRED,
    ],
);

pub(super) static DATA_FROM: Field = Field::new("data-from", "Use results from", Input::Date)
    .hint("Usually empty. If a repair changed how low the test can read, enter its date. Earlier results are then left out.");
/// The results show which instrument is new, but an older lab file may name it here.
pub(crate) static NEW_INSTRUMENT: Field =
    Field::new("new-instrument", "New instrument", Input::Text)
        .hint("Spell its name as in the Instrument column.");

/// The key under which the user confirms that the test is gravimetric.
pub(super) const GRAVIMETRIC: &str = "gravimetric";
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum BlankWindow {
    All,
    Recent,
}

pub(super) static BLANK_WINDOW: Choice<BlankWindow> = choice!(
    "blank-window",
    "Blanks to use",
    [
        ("all", "All of the last 24 months", BlankWindow::All),
        ("recent", "Last 6 months or last 50", BlankWindow::Recent),
    ],
);
pub(super) static RANK_ALL: Field = Field::new(
    "rank-blanks",
    "Use the 99th percentile from 100 blanks",
    Input::Tick,
)
.hint("Applies once you have 100 blanks, even if every blank gave a number.");
pub(super) static INTERPOLATE: Field =
    Field::new("interpolate", "Interpolate the percentile", Input::Tick)
        .hint("As Excel's PERCENTILE.INC does.");
static BLANK_OPTIONS: Section = Section::new(
    "Blank options",
    &[&BLANKS_ONLY, &BLANK_WINDOW.field, &RANK_ALL, &INTERPOLATE],
);

pub(super) static NATIVE_SIGNAL: Field = Field::new(
    "native-signal",
    "Native signal-to-noise ratio",
    Input::Number,
);
static MATRIX: Section = Section::new("Specific matrix", &[&SAMPLE.field, &NATIVE, &NATIVE_SIGNAL]);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum LoqRule {
    Multiple,
    MinimumLevel,
    Stated,
}

pub(super) static LOQ_RULE: Choice<LoqRule> = choice!(
    "loq-rule",
    "LOQ rule",
    [
        ("multiple", "A multiple of the MDL", LoqRule::Multiple),
        ("minimum-level", "EPA minimum level", LoqRule::MinimumLevel),
        ("stated", "A stated value", LoqRule::Stated),
    ],
);
pub(super) static LOQ_MULTIPLE: Field =
    Field::new("loq-multiple", "Multiple of the MDL", Input::Ratio)
        .hint("Leave it empty to use 10/3.");
pub(super) static LOQ_STATED: Field = Field::new("stated-loq", "Stated LOQ", Input::Concentration)
    .hint("Such as your lowest standard.");
pub(crate) static TNI: Field = Field::new("tni", "TNI-accredited lab", Input::Tick).hint(
    "Adds two of TNI's rules, and no others: a lowest allowed LOQ, and 30 days for a new study \
     after a failed verification.",
);
pub(super) static LOWEST_STANDARD: Field = Field::new(
    "lowest-standard",
    "Lowest calibration standard",
    Input::Concentration,
);
static REPORTING: Section = Section::new(
    "LOQ, rounding and required MDL",
    &[
        &LOQ_RULE.field,
        &LOQ_MULTIPLE,
        &LOQ_STATED,
        &PRECISION.field,
        &DIRECTION.field,
        &REQUIRED_MDL,
        &REQUIRED_LOQ,
        &TNI,
        &LOWEST_STANDARD,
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
        Grid::new(Kind::Spike, "Spikes", "Spike", 7)
            .with(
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
                    Column::Lot,
                    Column::SampleId,
                    Column::Units,
                ],
            )
            .tucking_away(&[Column::Level, Column::Batch, Column::Instrument]),
        Grid::new(Kind::Blank, "Method blanks", "Blank", 7)
            .with(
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
            )
            .tucking_away(&[Column::Level, Column::Batch, Column::Instrument]),
    ],
    sections: &[&EXISTING, &BLANK_OPTIONS, &MATRIX, &REPORTING, &RECORD],
    applies,
};

// What the lab says of a quarter is stored under keys that read well in a lab file or a CSV.

pub(super) fn samples_key(quarter: &Quarter) -> String {
    format!("{SAMPLES_IN}{quarter}")
}

/// The stored answers to whether samples were run in a quarter.
pub(super) const NO_SAMPLES: &str = "none";
pub(super) const SAMPLES_RAN: &str = "some";

/// These are the answers about a quarter with no results, each as it is stored and as it is worded.
pub(super) const SAMPLES_ANSWERS: [(&str, &str); 3] = [
    (NO_SAMPLES, "No samples"),
    (SAMPLES_RAN, "Samples were run"),
    (RETIRED_THEN, "Instrument retired"),
];

/// Gives a label and words for a stored answer whose key or value is a code.
pub(crate) fn answer_in_words<'a>(key: &'a str, text: &'a str) -> Option<(&'a str, &'a str)> {
    match key {
        KEEP if text == KEEP => Some(("Keep the existing MDL", field::YES)),
        GRAVIMETRIC => Some(("Confirmed as a gravimetric test", text)),
        _ if key.starts_with(SAMPLES_IN) => {
            let (_, wording) = SAMPLES_ANSWERS.iter().find(|(stored, _)| *stored == text)?;
            Some((key, wording))
        }
        _ => None,
    }
}

pub(super) fn answer_for(study: &Study, quarter: &Quarter) -> Option<SamplesAnswer> {
    match study.typed(&samples_key(quarter)) {
        NO_SAMPLES => Some(SamplesAnswer::NoSamples),
        SAMPLES_RAN => Some(SamplesAnswer::SamplesRan),
        _ => None,
    }
}

const NOTE_ON: &str = "Note on ";

pub(super) fn note_key(quarter: &Quarter) -> String {
    format!("{NOTE_ON}{quarter}")
}

/// The first day of the quarter that a field is an answer about, or a note on.
pub(crate) fn quarter_of_key(key: &str) -> Option<Day> {
    let place = key.strip_prefix(SAMPLES_IN).or(key.strip_prefix(NOTE_ON))?;
    Day::of_quarter_named(place.split(" on ").next()?)
}

/// This prefix and an instrument's name are the key of an answer: whether the results that name no
/// instrument were run on that one.
pub(super) const UNNAMED_ARE: &str = "Unnamed results are those of ";

fn applies(study: &Study, field: &Field) -> bool {
    let is = |other: &Field| field.key == other.key;
    if is(&LOQ_MULTIPLE) || is(&LOQ_STATED) {
        study.chosen(&LOQ_RULE)
            == if is(&LOQ_STATED) {
                LoqRule::Stated
            } else {
                LoqRule::Multiple
            }
    } else if is(&field::SPIKE) {
        study.chosen(&SAMPLE) != SampleMatrix::Unspiked && !study.is_on(&BLANKS_ONLY)
    } else if field::EXISTING.into_iter().any(is) {
        // Once an adopted record gives the existing MDL, there is nothing to type.
        let is_adopted = |limit: &SetLimit<'_>| limit.record.is_some() && limit.is_of_revision_2();
        study.typed_limit().is_some() || !study.set_limits().iter().any(is_adopted)
    } else if [&field::METHOD_CHANGED, &NEW_INSTRUMENT, &field::RETIRED]
        .into_iter()
        .any(is)
    {
        !study.typed(field.key).is_empty()
    } else if is(&LOWEST_STANDARD) {
        study.is_on(&TNI)
    } else if is(&SAMPLE) {
        !study.is_on(&BLANKS_ONLY) || study.chosen(&SAMPLE) != SampleMatrix::Water
    } else if is(&NATIVE) {
        study.chosen(&SAMPLE) == SampleMatrix::SpikedMatrix
    } else {
        !is(&NATIVE_SIGNAL) || study.chosen(&SAMPLE) != SampleMatrix::Water
    }
}
