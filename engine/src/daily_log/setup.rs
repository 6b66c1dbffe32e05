//! Setting a plant's tests up. A test's name decides its procedure.

use crate::Day;
use crate::catalogue::{self, LimitSource};
use crate::evaluate::evaluate;
use crate::evaluation::FieldFault;
use crate::study::field::{EXISTING_DATE, EXISTING_LOQ, EXISTING_MDL, METHOD, SPIKE, UNITS};
use crate::study::{Field, Purpose, Study, dates};

/// The procedure that fits a test, by Revision 2, I(2).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProcedureFit {
    SpikesAndBlanks,
    Fixed,
    NoMdl,
}

static BOXES: [&Field; 6] = [
    &METHOD,
    &UNITS,
    &SPIKE,
    &EXISTING_MDL,
    &EXISTING_DATE,
    &EXISTING_LOQ,
];

impl ProcedureFit {
    pub fn of(name: &str) -> Self {
        match catalogue::like(name).map(|usual| usual.source) {
            Some(LimitSource::Fixed) => Self::Fixed,
            Some(LimitSource::NoLimits) => Self::NoMdl,
            _ => Self::SpikesAndBlanks,
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::SpikesAndBlanks => {
                "EPA Revision 2: a blank with each batch, and two spikes a quarter. Spike at 2 to 10 times the MDL that you expect. \
 If you have no MDL from both spikes and blanks, leave the last three boxes empty."
            }
            Self::Fixed => "It needs no MDL study. It has a fixed reporting limit.",
            Self::NoMdl => "It needs no MDL study. Its results are reported as they are.",
        }
    }

    /// Lists the boxes that set-up shows for such a test.
    pub fn boxes(self) -> Vec<&'static Field> {
        let is_asked = |field: &&Field| match self {
            Self::SpikesAndBlanks => true,
            Self::Fixed | Self::NoMdl => BOXES[..2].contains(field),
        };
        BOXES.into_iter().filter(is_asked).collect()
    }
}

/// A test's study, before its boxes are filled in.
pub fn new_test(name: &str) -> Study {
    let source = match ProcedureFit::of(name) {
        ProcedureFit::SpikesAndBlanks => LimitSource::OwnStudy,
        ProcedureFit::Fixed => LimitSource::Fixed,
        ProcedureFit::NoMdl => LimitSource::NoLimits,
    };
    let mut study = Study::for_test(name, source);
    study.keep_as(Purpose::OnToday);
    study
}

/// The boxes that must be corrected before the test is added.
pub fn problems(test: &Study, today: Day) -> Vec<FieldFault> {
    let mut found = evaluate(test, today).guidance.field_problems;
    let is_empty = |field| test.get(field).is_empty();
    let date = dates::read_alone(test.get(&EXISTING_DATE)).ok().flatten();
    let (mdl, level) = (test.amount_in(&EXISTING_MDL), test.amount_in(&SPIKE));
    let further = [
        (&UNITS, is_empty(&UNITS), "Enter the units of its results."),
        (
            &EXISTING_DATE,
            is_empty(&EXISTING_DATE) && !is_empty(&EXISTING_MDL),
            "Enter its date. It is in force from then.",
        ),
        (&EXISTING_DATE, date > Some(today), "That is in the future."),
        (
            &EXISTING_MDL,
            is_empty(&EXISTING_MDL) && !(is_empty(&EXISTING_DATE) && is_empty(&EXISTING_LOQ)),
            "Enter the MDL, or clear its date and LOQ.",
        ),
        (
            &SPIKE,
            level.is_some() && level < mdl,
            "It is below the MDL, so it would not be seen.",
        ),
    ];
    for (field, is_so, problem) in further {
        found.extend(is_so.then(|| FieldFault {
            key: field.key,
            problem: problem.into(),
        }));
    }
    found
}
