//! One test that is being set up: what it is asked, and the study that the answers make.

use std::collections::BTreeMap;

use crate::Day;
use crate::catalogue::{self, LimitSource, Revision2Scope, UsualTest};
use crate::evaluate::evaluate;
use crate::evaluation::FieldFault;
use crate::study::field::{
    EXISTING_DATE, EXISTING_LOQ, EXISTING_MDL, INSTRUMENT, Input, METHOD, SPIKE, UNITS,
};
use crate::study::{Field, Purpose, Study, dates};

/// This box is only set-up's. A study stores the number with its source of limits.
static REPORTING_LIMIT: Field =
    Field::new("reporting-limit", "Reporting limit", Input::Concentration);

#[derive(Clone, Debug, PartialEq)]
pub struct NewTest {
    pub name: String,
    pub source: LimitSource,
    /// The user has asked for this test although the lab has it under another name.
    pub(super) is_wanted_twice: bool,
    /// A box keeps its text while the source is one that does not ask for it.
    typed: BTreeMap<&'static str, String>,
}

/// A box that set-up shows, and what is said under it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct AskedField {
    pub field: &'static Field,
    pub hint: &'static str,
}

impl NewTest {
    /// Starts with what the catalogue says is usual. A name that it lacks gets its own MDL study.
    pub fn named(name: &str) -> Self {
        let usual = catalogue::like(name);
        let source = usual.map(|usual| usual.source).unwrap_or_default();
        let units = Study::for_test(name, source).get(&UNITS).into();
        let limit = usual.map(|usual| usual.reporting_limit.clone());
        Self {
            name: name.trim().into(),
            source,
            is_wanted_twice: false,
            typed: [
                (UNITS.key, units),
                (REPORTING_LIMIT.key, limit.unwrap_or_default()),
            ]
            .into(),
        }
    }

    pub fn typed(&self, key: &str) -> &str {
        self.typed.get(key).map_or("", String::as_str)
    }

    pub fn set(&mut self, key: &'static str, text: &str) {
        self.typed.insert(key, text.into());
    }

    fn usual(&self) -> Option<&'static UsualTest> {
        catalogue::like(&self.name)
    }

    /// These are offered, and never assumed.
    pub fn usual_methods(&self) -> &'static [String] {
        self.usual().map_or(&[], |usual| &usual.methods)
    }

    fn is_weighed(&self) -> bool {
        self.usual()
            .is_some_and(|usual| usual.revision_2 == Revision2Scope::BlanksOnly)
    }

    pub fn about(&self) -> &'static str {
        match self.source {
            LimitSource::OwnStudy if self.is_weighed() => {
                "You run a blank with each batch. A weighed test needs no spikes."
            }
            LimitSource::OwnStudy => "You run a blank with each batch, and two spikes a quarter.",
            LimitSource::Fixed => "This test needs no MDL study, so no spikes are ever due.",
            LimitSource::OtherLab => {
                "Each result comes with the other lab's MDL and LOQ, so no spikes are ever due."
            }
            LimitSource::NoLimits => {
                "Results are reported as they are measured, so no spikes are ever due."
            }
        }
    }

    /// Lists the boxes that such a test needs, in the order that they are shown.
    pub fn asked(&self) -> Vec<AskedField> {
        let ask = |field, hint| AskedField { field, hint };
        let (method, units) = (ask(&METHOD, ""), ask(&UNITS, ""));
        match self.source {
            LimitSource::OwnStudy => {
                let instrument = if self.is_weighed() {
                    "The name of your balance."
                } else {
                    "The name of your meter."
                };
                let mut asked = vec![ask(&INSTRUMENT, instrument), method, units];
                if !self.is_weighed() {
                    asked.push(ask(&SPIKE, "2 to 10 times the MDL that you expect. Not sure? Use your lowest standard."));
                }
                asked.extend([
                    ask(
                        &EXISTING_MDL,
                        "Wisconsin calls it the LOD. No current MDL? Skip these three boxes.",
                    ),
                    ask(&EXISTING_DATE, "You have used the MDL since this date."),
                    ask(
                        &EXISTING_LOQ,
                        "Leave this empty, and the LOQ will be worked out from the MDL.",
                    ),
                ]);
                asked
            }
            LimitSource::Fixed => {
                let hint = "A lower result is reported as less than this.";
                vec![method, units, ask(&REPORTING_LIMIT, hint)]
            }
            LimitSource::OtherLab | LimitSource::NoLimits => vec![method, units],
        }
    }

    /// Makes the test's study, or lists the boxes that must first be corrected, in their order.
    pub fn study(&self, today: Day) -> Result<Study, Vec<FieldFault>> {
        let mut study = Study::for_test(&self.name, self.source);
        let fields: Vec<_> = self.asked().iter().map(|asked| asked.field).collect();
        for field in fields.iter().filter(|field| ***field != REPORTING_LIMIT) {
            study.set(field.key, self.typed(field.key).trim());
        }
        study.keep_as(Purpose::OnToday);
        let refusal = study.set_source(None, self.source, self.typed(REPORTING_LIMIT.key));

        let mut faults = faults_in(&study, today);
        faults.extend(refusal.err().map(|cause| FieldFault {
            key: REPORTING_LIMIT.key,
            problem: cause.to_string(),
        }));
        faults.sort_by_key(|fault| fields.iter().position(|field| field.key == fault.key));
        if faults.is_empty() {
            Ok(study)
        } else {
            Err(faults)
        }
    }
}

fn faults_in(test: &Study, today: Day) -> Vec<FieldFault> {
    let mut found = evaluate(test, today).guidance.field_problems;
    let is_empty = |field| test.get(field).is_empty();
    let date = dates::read_alone(test.get(&EXISTING_DATE)).ok().flatten();
    let (mdl, level) = (test.amount_in(&EXISTING_MDL), test.amount_in(&SPIKE));
    let further = [
        (
            &UNITS,
            is_empty(&UNITS) && test.test().source() != LimitSource::NoLimits,
            "Enter the units of this test's results.",
        ),
        (
            &EXISTING_DATE,
            is_empty(&EXISTING_DATE) && !is_empty(&EXISTING_MDL),
            "Enter the date on which the MDL was last determined or verified.",
        ),
        (
            &EXISTING_DATE,
            date > Some(today),
            "That date is in the future. Enter today's date or an earlier one.",
        ),
        (
            &EXISTING_MDL,
            is_empty(&EXISTING_MDL) && !(is_empty(&EXISTING_DATE) && is_empty(&EXISTING_LOQ)),
            "Enter the MDL, or clear its date and LOQ.",
        ),
        (
            &SPIKE,
            level.is_some() && level < mdl,
            "The spike is below the MDL, so it would not be detected. Enter a higher spike.",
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
