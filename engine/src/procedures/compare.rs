//! Every limit that a study's data support, on one scale.

use super::Procedure;
use super::form::{Form, Grid, RECORD};
use super::sheet::{Sheet, numbers};
use super::slides::minimum_level;
use crate::evaluation::{Plot, Shape, Verdict};
use crate::stats::number::{below, show};
use crate::study::{Column, Kind};

const OPTIONAL: &[Column] = &[
    Column::Date,
    Column::Batch,
    Column::Instrument,
    Column::SampleId,
    Column::Units,
];

pub(super) static PROCEDURE: Procedure = Procedure {
    name: "compare",
    title: "Compare every limit",
    notice: "For seeing how much the choice of procedure matters, and how often your own blanks exceed each limit. Not for reporting.",
    source: "each procedure, with this study's settings for it",
    headings: Some(crate::evaluation::sheet::Headings {
        met: "For comparison only",
        broken: "",
    }),
    form: &Form {
        grids: &[
            Grid::new(Kind::Spike, "Spikes", "Spike", 7)
                .with(&[Column::Result, Column::Level], OPTIONAL),
            Grid::new(Kind::Blank, "Method blanks", "Blank", 7).with(&[Column::Result], OPTIONAL),
        ],
        sections: &[&RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

/// A procedure, and the key and name of each of its limits.
const LIMITS: [(&str, &[(&str, &str)]); 8] = [
    (
        "replicates",
        &[("mdl", "MDL, Revision 1.11"), ("loq", "LOQ, 10 s")],
    ),
    (
        "revision2",
        &[("mdl", "MDL, Revision 2"), ("loq", "LOQ, Revision 2 study")],
    ),
    ("iterated", &[("mdl", "Iterated MDL")]),
    ("instruments", &[("mdl", "MDL across instruments")]),
    (
        "critical-level",
        &[
            ("lc", "Consensus Lc"),
            ("lq", "Consensus first Lq"),
            ("ql", "Consensus QL"),
        ],
    ),
    (
        "iupac",
        &[("lc", "IUPAC Lc"), ("ld", "IUPAC Ld"), ("lq", "IUPAC Lq")],
    ),
    (
        "long-term",
        &[
            ("lt-mdl", "USGS long-term MDL"),
            ("lrl", "USGS reporting level"),
        ],
    ),
    (
        "calibration",
        &[
            ("lcmrl", "LCMRL"),
            ("lc", "Hubaux-Vos decision"),
            ("ld", "Hubaux-Vos detection"),
        ],
    ),
];

struct Limit {
    key: String,
    name: &'static str,
    value: f64,
    verdict: Verdict,
    /// IUPAC's values are net of the mean blank.
    net: bool,
}

fn limits(sheet: &Sheet<'_>) -> Vec<Limit> {
    let mut found = Vec::new();
    for (procedure, limits) in LIMITS {
        let Some(evaluation) = Procedure::named(procedure)
            .map(|procedure| procedure.evaluate(sheet.study, sheet.today, &[]))
        else {
            continue;
        };
        for (key, name) in limits.iter().filter(|_| !evaluation.guidance.provisional) {
            let limit = |value| Limit {
                key: format!("{procedure}-{key}"),
                name,
                value,
                verdict: evaluation.verdict,
                net: procedure == "iupac",
            };
            found.extend(evaluation.figure(key).map(limit));
        }
    }
    let mdl = ["revision2-mdl", "replicates-mdl"]
        .into_iter()
        .find_map(|key| found.iter().find(|limit| limit.key == key));
    let level = mdl.and_then(|mdl| {
        Some(Limit {
            key: "ml".into(),
            name: "EPA minimum level",
            value: minimum_level::of(mdl.value, "")?.0,
            ..*mdl
        })
    });
    found.extend(level);
    found.sort_by(|a, b| a.value.total_cmp(&b.value));
    found
}

fn run(sheet: &mut Sheet<'_>) {
    sheet.entries(Kind::Spike);
    let blanks = sheet.entries(Kind::Blank);
    let values = numbers(&blanks);
    let mean = values.iter().sum::<f64>() / values.len().max(1) as f64;
    let limits = limits(sheet);
    let (Some(lowest), Some(highest)) = (limits.first(), limits.last()) else {
        return sheet.wanting("Enter at least 7 spikes or 7 blanks.".into());
    };
    sheet.conclusions.push(format!(
        "These data support {} limits, from {} to {}.",
        limits.len(),
        show(lowest.value),
        sheet.amount(&show(highest.value))
    ));
    let mut plot = Plot::new(Shape::Ladder, "Every limit on one scale", sheet.units, "");
    let mut rows = Vec::new();
    for limit in &limits {
        let above = values
            .iter()
            .filter(|value| below(limit.value, **value - if limit.net { mean } else { 0.0 }))
            .count();
        sheet.figure(&limit.key, limit.name, limit.value);
        let above = if blanks.is_empty() {
            "no blanks".into()
        } else {
            format!(
                "{above} of {}{}",
                blanks.len(),
                if limit.net { ", net" } else { "" }
            )
        };
        rows.push(vec![
            limit.name.into(),
            show(limit.value),
            above,
            limit.verdict.word().into(),
        ]);
        plot = plot.mark(limit.name, Some(limit.value));
    }
    sheet.table(
        "Limits and your blanks",
        &["Limit", "Value", "Blanks above it", "Its own verdict"],
        rows,
    );
    sheet.out.plots.push(plot);
}
