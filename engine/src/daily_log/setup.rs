//! Setting a plant's tests up. A test's name decides its procedure.

use crate::Day;
use crate::evaluate::evaluate;
use crate::evaluation::FieldFault;
use crate::procedures::calculated::form::TestKind;
use crate::procedures::calculated::{self, form::KIND};
use crate::procedures::common::rules::scope::ExemptAnalyte;
use crate::procedures::revision2::rules::scope::is_known_gravimetric;
use crate::procedures::revision2::{self, form::BLANKS_ONLY};
use crate::study::field::{
    ANALYTE, EXISTING_DATE, EXISTING_LOQ, EXISTING_MDL, METHOD, SPIKE, UNITS, YES,
};
use crate::study::{Field, Purpose, Study, dates};

/// Each test comes with a common method for it, which is offered and never assumed.
pub static USUAL_TESTS: [UsualTest; 12] = [
    usual("Ammonia", "SM 4500-NH3 D"),
    usual("Total phosphorus", "SM 4500-P E"),
    usual("Total residual chlorine", "SM 4500-Cl G"),
    usual("TSS", "SM 2540 D"),
    usual("BOD", "SM 5210 B"),
    usual("CBOD", "SM 5210 B"),
    usual("Nitrate + nitrite", "SM 4500-NO3 E"),
    usual("TKN", "SM 4500-Norg B"),
    usual("Orthophosphate", "SM 4500-P E"),
    usual("Chloride", "SM 4500-Cl B"),
    usual("COD", "SM 5220 D"),
    usual("Oil and grease", "EPA 1664B"),
];

pub struct UsualTest {
    pub name: &'static str,
    pub method: &'static str,
}

const fn usual(name: &'static str, method: &'static str) -> UsualTest {
    UsualTest { name, method }
}

/// The procedure that fits a test, by Revision 2, I(2).
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum ProcedureFit {
    SpikesAndBlanks,
    BlanksOnly,
    OxygenDemand,
    /// The test's limit is that of its meter, as for pH.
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
        let lower = name.to_lowercase();
        match ExemptAnalyte::find(name) {
            Some(_) if lower.contains("bod") || lower.contains("oxygen") => Self::OxygenDemand,
            Some(_) => Self::NoMdl,
            None if is_known_gravimetric(name) => Self::BlanksOnly,
            None => Self::SpikesAndBlanks,
        }
    }

    pub fn about(self) -> &'static str {
        match self {
            Self::SpikesAndBlanks => {
                "EPA Revision 2: a blank with each batch, and two spikes a quarter. Spike at 2 to 10 times the MDL that you expect. \
 If you have no MDL from both spikes and blanks, leave the last three boxes empty."
            }
            Self::BlanksOnly => {
                "EPA Revision 2: a blank with each batch. A weighed test needs no spikes. \
 If you have no MDL from blanks, leave the last three boxes empty."
            }
            Self::OxygenDemand => {
                "It needs no study. Its limit is the method's 2 mg/L, which you adopt once a year."
            }
            Self::NoMdl => "It needs no study. Enter your meter's resolution on its worksheet.",
        }
    }

    /// Lists the boxes that set-up shows for such a test.
    pub fn boxes(self) -> Vec<&'static Field> {
        let is_asked = |field: &&Field| match self {
            Self::SpikesAndBlanks => true,
            Self::BlanksOnly => *field != &SPIKE,
            Self::OxygenDemand | Self::NoMdl => BOXES[..2].contains(field),
        };
        BOXES.into_iter().filter(is_asked).collect()
    }
}

/// A test's study, before its boxes are filled in.
pub fn new_test(name: &str) -> Study {
    let (name, fit) = (name.trim(), ProcedureFit::of(name));
    let (procedure, setting) = match fit {
        ProcedureFit::SpikesAndBlanks => (&revision2::PROCEDURE, (BLANKS_ONLY.key, "")),
        ProcedureFit::BlanksOnly => (&revision2::PROCEDURE, (BLANKS_ONLY.key, YES)),
        ProcedureFit::OxygenDemand => (
            &calculated::PROCEDURE,
            (KIND.key, KIND.stored(&TestKind::Bod)),
        ),
        ProcedureFit::NoMdl => (
            &calculated::PROCEDURE,
            (KIND.key, KIND.stored(&TestKind::Resolution)),
        ),
    };
    let units = if fit == ProcedureFit::NoMdl {
        ""
    } else {
        "mg/L"
    };
    let mut study = Study::new(procedure.id);
    for (key, text) in [setting, (ANALYTE.key, name), (UNITS.key, units)] {
        study.set(key, text);
    }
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
