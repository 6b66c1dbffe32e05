//! The summary CSV: a row for each study.

use super::csv;
use crate::Day;
use crate::ProcedureId;
use crate::evaluate::evaluate_for_summary;
use crate::evaluation::{Check, Limits, Stage, Status};
use crate::study::{Kind, Study, field};

/// Users' scripts rely on these. Add only at the end.
const HEADINGS: [&str; 20] = [
    "Analyte",
    "Method",
    "Units",
    "Procedure",
    "Spike",
    "Spikes",
    "Blanks",
    "MDLs",
    "MDLb",
    "MDL",
    "Reported MDL",
    "LOQ",
    "Verdict",
    "Findings",
    "Reported LOQ",
    "Adopted limits",
    "Effective",
    "Expires",
    "Stage",
    "Limit status",
];

/// Evaluates each study on `today`, and gives one CSV row for each under a row of headings.
pub fn of<'a>(studies: impl Iterator<Item = &'a Study> + Clone, today: Day) -> String {
    let lab = studies.clone();
    let one = |study| row(study, today, lab.clone());
    write(studies.map(one).collect())
}

pub fn write(mut rows: Vec<Vec<String>>) -> String {
    rows.insert(0, HEADINGS.map(Into::into).into());
    csv::write(rows)
}

/// A procedure that has no MDL or LOQ puts its nearest equivalent in those columns.
pub fn row<'a>(study: &Study, today: Day, lab: impl Iterator<Item = &'a Study>) -> Vec<String> {
    let evaluation = evaluate_for_summary(study, today, lab);
    let figure = |keys: &[&str]| {
        keys.iter()
            .find_map(|key| evaluation.find(key))
            .map(csv::value)
            .unwrap_or_default()
    };
    let used = |kind| {
        study
            .of_kind(kind)
            .filter(|(index, _)| evaluation.rows[*index].standing.is_used())
            .count()
            .to_string()
    };
    let reported = |pick: fn(&Limits) -> &String| {
        let one = |limits: &Limits| {
            if limits.only_for.is_empty() {
                pick(limits).clone()
            } else {
                format!("{}: {}", limits.only_for, pick(limits))
            }
        };
        evaluation
            .limits
            .iter()
            .map(one)
            .collect::<Vec<_>>()
            .join("; ")
    };
    let advice = evaluation
        .checks
        .iter()
        .filter(|check| check.status == Status::Advice)
        .map(|check| format!("{}: {}", check.label, Check::sentence(check)));
    let findings = evaluation
        .findings
        .iter()
        .cloned()
        .chain(advice)
        .collect::<Vec<_>>()
        .join(" ");
    let spike = evaluation.find("spike-level").map_or_else(
        || study.get(&field::SPIKE).into(),
        |level| level.text.clone(),
    );
    let by_lcmrl =
        study.procedure == ProcedureId::Calibration && evaluation.find("lc-reported").is_none();
    let in_force = &evaluation.guidance.in_force;
    vec![
        study.typed(field::ANALYTE.key).into(),
        study.typed(field::METHOD.key).into(),
        evaluation
            .limits
            .first()
            .map_or(study.get(&field::UNITS), |limits| &limits.units)
            .into(),
        study.procedure.name().into(),
        spike,
        used(Kind::Spike),
        used(Kind::Blank),
        figure(if study.procedure == ProcedureId::Replicates {
            &["mdl"]
        } else {
            &["mdl-spikes"]
        }),
        figure(&["mdl-blanks"]),
        figure(if by_lcmrl {
            &["lcmrl"]
        } else {
            &["mdl", "lt-mdl", "lc", "lod", "mrl"]
        }),
        reported(|limits| &limits.detection),
        figure(if study.procedure == ProcedureId::Iupac {
            &["lq"]
        } else {
            &["loq", "ql", "lrl", "ml", "lcmrl", "mrl"]
        }),
        evaluation.verdict.name().into(),
        findings,
        reported(|limits| &limits.quantitation),
        in_force.values(),
        in_force.date(|limit| limit.effective),
        in_force.date(|limit| limit.expires),
        evaluation.stage.map_or("", Stage::name).into(),
        in_force.status.name().into(),
    ]
}
