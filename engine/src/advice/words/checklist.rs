//! What to check at the bench for each cause.

use crate::advice::findings::{Diagnosis, Difference, Group, Pattern};
use crate::study::Kind;

impl Diagnosis {
    /// Lists the checks for each cause. With none, it lists what lowers an MDL that is too high.
    pub fn bench_checks(&self) -> Vec<String> {
        let kind = self.focus.kind();
        if self.causes.is_empty() && self.is_high {
            return owned(usual_checks(kind));
        }
        // Causes that cannot be told apart share the list, so each gives its first two checks.
        let most = if self.causes.len() > 1 { 2 } else { usize::MAX };
        let each = self.causes.iter().map(|cause| checks(&cause.pattern, kind));
        each.flat_map(|checks| checks.into_iter().take(most))
            .collect()
    }
}

fn owned(checks: &[&str]) -> Vec<String> {
    checks.iter().map(|check| (*check).into()).collect()
}

fn usual_checks(kind: Kind) -> &'static [&'static str] {
    if kind == Kind::Blank {
        &[
            "Run blanks with fresh reagent water, and then with fresh reagents.",
            "Keep one set of glassware for this test, and wash it as the method says.",
            "Check that the calibration has a standard near the LOQ.",
        ]
    } else {
        &[
            "Check the pipette, and make each spike in a volumetric flask.",
            "Give every spike the same time and temperature before you read it.",
            "Check that the calibration has a standard near the spike level.",
        ]
    }
}

fn checks(pattern: &Pattern, kind: Kind) -> Vec<String> {
    let noun = kind.name();
    match pattern {
        Pattern::Group(Group::Analyst(named), contrast) => {
            let name = &named.name;
            let (habits, supplies) = match (contrast.difference, kind) {
                (Difference::Spread, _) => (
                    "pipettes, mixes and times the readings",
                    "pipettes and glassware",
                ),
                (_, Kind::Blank) => (
                    "rinses the glassware and zeroes the instrument",
                    "water, reagents and glassware",
                ),
                _ => (
                    "makes the spike and calibrates",
                    "stock, pipettes and flasks",
                ),
            };
            vec![
                format!("Have {name} and another analyst each run three {noun}s on the same day."),
                format!("Compare how each analyst {habits}."),
                format!("Check whether {name} uses different {supplies}."),
            ]
        }
        Pattern::Group(Group::Instrument(named), _) => {
            let name = &named.name;
            vec![
                format!("Read the same {noun} on {name} and on another instrument."),
                format!("Clean the cell or probe of {name}, and calibrate with fresh standards."),
                "Check the maintenance log for a lamp, membrane or tubing that is due.".into(),
            ]
        }
        Pattern::Group(..) if kind == Kind::Blank => owned(&[
            "Check which reagent water and reagents were opened or replaced at that time.",
            "Look in the log for a new calibration, a repair or a new way of washing glassware.",
            "Run one blank with fresh water and another with fresh reagents, and compare them.",
        ]),
        Pattern::Group(..) => owned(&[
            "Check which stock standard and reagents were opened or replaced at that time.",
            "Look in the log for a new calibration, a repair or a new pipette.",
            "Run a standard from a second source to check the stock.",
        ]),
        Pattern::SingleResult { .. } => owned(&[
            "Compare the number with the instrument's own record, in case it was copied wrongly.",
            "Read that day's notes and the other quality checks in its batch.",
            "If the number is right, it stays in the study.",
        ]),
        Pattern::Digits { .. } => owned(&[
            "Set the instrument to show another decimal place, if it can.",
            "Write down every digit that it shows, even for readings near zero.",
            "If it shows no more digits, work the concentration out from the absorbance or millivolts.",
        ]),
    }
}
