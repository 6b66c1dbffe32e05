//! Runs published data through the engine, wherever it is running, against answers worked out
//! elsewhere.

use super::example::Example;
use super::studies::{AMMONIA, ATRAZINE, FLUORINE, GASOLINE, LEAD, PHOSPHORUS};
use crate::Day;
use crate::ProcedureId;
use crate::evaluate::evaluate;
use crate::stats::number::long;
use crate::study::{Column, Kind};

pub struct CheckedFigure {
    pub case: &'static str,
    pub figure: String,
    pub expected: &'static str,
    pub computed: String,
}

impl CheckedFigure {
    pub fn agrees(&self) -> bool {
        self.expected == self.computed
    }
}

struct PublishedCase {
    name: &'static str,
    example: &'static Example,
    procedure: ProcedureId,
    /// The index of a replicate to exclude.
    excluded: Option<usize>,
    /// Each figure's key and its expected value, worked out to seven digits by `SciPy` with exact
    /// fractions.
    figures: &'static [(&'static str, &'static str)],
}

impl PublishedCase {
    const fn of(
        example: &'static Example,
        name: &'static str,
        figures: &'static [(&'static str, &'static str)],
    ) -> Self {
        Self {
            name,
            example,
            procedure: example.procedure,
            excluded: None,
            figures,
        }
    }
}

static CASES: [PublishedCase; 9] = [
    PublishedCase::of(
        &AMMONIA,
        "Ammonia",
        &[
            ("sd", "0.01345185"),
            ("mdl", "0.04227918"),
            ("mdl-reported", "0.043"),
            ("loq", "0.1345185"),
        ],
    ),
    PublishedCase::of(
        &ATRAZINE,
        "Atrazine",
        &[("t", "2.896"), ("mdl", "0.08443218"), ("loq", "0.2915476")],
    ),
    PublishedCase::of(
        &LEAD,
        "Lead",
        &[("mdl", "2.242067"), ("grubbs-critical", "2.22")],
    ),
    PublishedCase {
        excluded: Some(4),
        ..PublishedCase::of(
            &LEAD,
            "Lead, 6.8 excluded",
            &[("mdl", "0.4227918"), ("mdl-reported", "0.43")],
        )
    },
    PublishedCase::of(
        &GASOLINE,
        "Gasoline range organics",
        &[("mdl", "9.041638"), ("loq", "28.76754")],
    ),
    PublishedCase::of(
        &PHOSPHORUS,
        "Phosphorus",
        &[("t", "2.364"), ("mdl", "0.0007770237")],
    ),
    PublishedCase::of(
        &FLUORINE,
        "Fluorine, Revision 2",
        &[("mdl-spikes", "2.441606"), ("mdl-blanks", "1.943533")],
    ),
    PublishedCase {
        procedure: ProcedureId::CriticalLevel,
        ..PublishedCase::of(
            &FLUORINE,
            "Fluorine, critical level",
            &[("k", "6.101"), ("lc", "3.343643"), ("lq", "9.119213")],
        )
    },
    PublishedCase {
        procedure: ProcedureId::Iupac,
        ..PublishedCase::of(
            &FLUORINE,
            "Fluorine, IUPAC",
            &[("lc", "1.487676"), ("lq", "4.733298")],
        )
    },
];

pub fn run(today: Day) -> Vec<CheckedFigure> {
    let mut lines = Vec::new();
    for case in &CASES {
        let mut study = case.example.study(today);
        study.procedure = case.procedure;
        if let Some(place) = case.excluded {
            study
                .row_mut(Kind::Spike, place)
                .set(Column::Excluded, "Grubbs outlier");
        }
        let evaluation = evaluate(&study, today);
        for &(key, expected) in case.figures {
            let (figure, computed) = match evaluation.find(key) {
                Some(figure) => (figure.label.clone(), long(figure.value)),
                None => (key.into(), "none".into()),
            };
            lines.push(CheckedFigure {
                case: case.name,
                figure,
                expected,
                computed,
            });
        }
    }
    lines
}
