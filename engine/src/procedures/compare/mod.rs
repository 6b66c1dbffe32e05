//! Every limit that a study's data support, on one scale.

pub(crate) mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::analysis::numbers;
use super::form::{Form, Grid};
use super::minimum_level::rules::MinimumLevel;
use super::procedure::Procedure;
use super::reader::StudyReader;
use super::{
    critical_level, instruments, iterated, iupac_limits, long_term_mdl, regression_limits,
    replicates, revision2,
};
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::study::{Column, Kind};
use rules::{ComparedLimit, Findings};

const OPTIONAL: &[Column] = &[
    Column::Date,
    Column::Batch,
    Column::Instrument,
    Column::SampleId,
    Column::Units,
];

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Compare,
    title: "Compare every limit",
    notice: "For seeing how much the choice of procedure matters, and how often your own blanks \
             exceed each detection limit. Do not report these figures.",
    source: "each procedure, with this study's settings for it",
    headings: Some(Headings {
        met: "For comparison only",
        broken: "",
    }),
    form: &Form {
        grids: &[
            Grid::new(Kind::Spike, "Spikes", "Spike", 7)
                .with(&[Column::Result, Column::Level], OPTIONAL),
            Grid::new(Kind::Blank, "Method blanks", "Blank", 7).with(&[Column::Result], OPTIONAL),
        ],
        ..Form::USUAL
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: None,
};

/// A procedure, and the key and name of each of its limits.
static LIMITS: [(&Procedure, &[(&str, &str)]); 8] = [
    (
        &replicates::PROCEDURE,
        &[
            ("mdl", "MDL, Revision 1.11"),
            ("loq", "LOQ, 10 × std. dev."),
        ],
    ),
    (
        &revision2::PROCEDURE,
        &[("mdl", "MDL, Revision 2"), ("loq", "LOQ, Revision 2 study")],
    ),
    (&iterated::PROCEDURE, &[("mdl", "Iterated MDL")]),
    (
        &instruments::PROCEDURE,
        &[("mdl", "MDL across instruments")],
    ),
    (
        &critical_level::estimate::PROCEDURE,
        &[
            ("lc", "Consensus Lc"),
            ("lq", "Consensus first Lq"),
            ("ql", "Consensus QL"),
        ],
    ),
    (
        &iupac_limits::PROCEDURE,
        &[("lc", "IUPAC Lc"), ("ld", "IUPAC Ld"), ("lq", "IUPAC Lq")],
    ),
    (
        &long_term_mdl::PROCEDURE,
        &[
            ("lt-mdl", "USGS long-term MDL"),
            ("lrl", "USGS reporting level"),
        ],
    ),
    (
        &regression_limits::PROCEDURE,
        &[
            ("lcmrl", "LCMRL"),
            ("lc", "Hubaux-Vos decision"),
            ("ld", "Hubaux-Vos detection"),
        ],
    ),
];

pub(crate) fn assess(reader: &mut StudyReader<'_>) -> Findings {
    reader.results(Kind::Spike);
    let blanks = reader.results(Kind::Blank);
    let mut limits = Vec::new();
    for (procedure, figures) in LIMITS {
        let evaluation = procedure.evaluate(reader.study, reader.as_of, &[]);
        for (key, name) in figures.iter().filter(|_| !evaluation.guidance.provisional) {
            limits.extend(evaluation.figure(key).map(|value| ComparedLimit {
                key: figure_key(procedure.id, key),
                name,
                value,
                verdict: evaluation.verdict,
                net: procedure == &iupac_limits::PROCEDURE,
            }));
        }
    }
    limits.extend(minimum_level(&limits));
    limits.sort_by(|a, b| a.value.total_cmp(&b.value));
    Findings {
        limits,
        blanks: blanks.len(),
        numerical_blanks: numbers(&blanks),
    }
}

/// The key under which one procedure's figure is listed among the others.
fn figure_key(procedure: ProcedureId, key: &str) -> String {
    format!("{}-{key}", procedure.name())
}

fn minimum_level(limits: &[ComparedLimit]) -> Option<ComparedLimit> {
    let mdl_by = |procedure| {
        let key = figure_key(procedure, "mdl");
        limits.iter().find(|limit| limit.key == key)
    };
    let mdl = mdl_by(ProcedureId::Revision2).or_else(|| mdl_by(ProcedureId::Replicates))?;
    Some(ComparedLimit {
        key: "ml".into(),
        name: "EPA minimum level",
        value: MinimumLevel::of(mdl.value)?.level,
        ..*mdl
    })
}
