//! Runs published data through the engine, wherever it is running, against answers worked out elsewhere.

use super::evaluate;
use super::examples::EXAMPLES;
use crate::Day;
use crate::stats::number::long;
use crate::study::{Column, Kind};

pub struct Line {
    pub case: &'static str,
    pub figure: String,
    pub expected: &'static str,
    pub computed: String,
}

impl Line {
    pub fn agrees(&self) -> bool {
        self.expected == self.computed
    }
}

/// A case's name, its example, its procedure, and its figures to seven digits by `SciPy` with exact fractions.
const CASES: [(&str, usize, &str, &str); 9] = [
    (
        "Ammonia",
        0,
        "replicates",
        "sd=0.01345185 mdl=0.04227918 mdl-reported=0.043 loq=0.1345185",
    ),
    (
        "Atrazine",
        1,
        "replicates",
        "t=2.896 mdl=0.08443218 loq=0.2915476",
    ),
    ("Lead", 2, "replicates", "mdl=2.242067 grubbs-critical=2.22"),
    (
        LEAD_EXCLUDED,
        2,
        "replicates",
        "mdl=0.4227918 mdl-reported=0.43",
    ),
    (
        "Gasoline range organics",
        3,
        "replicates",
        "mdl=9.041638 loq=28.76754",
    ),
    ("Phosphorus", 4, "replicates", "t=2.364 mdl=0.0007770237"),
    (
        "Fluorine, Revision 2",
        5,
        "revision2",
        "mdl-spikes=2.441606 mdl-blanks=1.943533",
    ),
    (
        "Fluorine, critical level",
        5,
        "critical-level",
        "k=6.101 lc=3.343643 lq=9.119213",
    ),
    ("Fluorine, IUPAC", 5, "iupac", "lc=1.487676 lq=4.733298"),
];
const LEAD_EXCLUDED: &str = "Lead, 6.8 excluded";

pub fn run(today: Day) -> Vec<Line> {
    let mut lines = Vec::new();
    for (case, example, procedure, figures) in CASES {
        let mut study = EXAMPLES[example].study(today);
        study.procedure = procedure.into();
        if case == LEAD_EXCLUDED {
            study
                .row_mut(Kind::Spike, 4)
                .set(Column::Excluded, "Grubbs outlier");
        }
        let evaluation = evaluate(&study, today);
        for (key, expected) in figures
            .split(' ')
            .filter_map(|figure| figure.split_once('='))
        {
            let (figure, computed) = evaluation
                .find(key)
                .map_or((key.into(), "none".into()), |figure| {
                    (figure.label.clone(), long(figure.value))
                });
            lines.push(Line {
                case,
                figure,
                expected,
                computed,
            });
        }
    }
    lines
}
