//! Reads a study beside its evaluation, and decides which advice applies.

use rust_decimal::Decimal;

use super::findings::{
    Advice, Diagnosis, Focus, MissingDetail, NextSpike, PassChance, SpikeReason, SpikeRecipe,
};
use super::rules::causes;
use super::rules::examined::{Context, Examined, ResultSet};
use crate::evaluation::{EarlyWarning, Evaluation, Status};
use crate::procedures::Procedure;
use crate::procedures::analysis::Analysis;
use crate::procedures::common::form::SAMPLE;
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::reader::StudyReader;
use crate::procedures::replicates::rules::MOST_TIMES_MDL;
use crate::procedures::revision2::assess::blank_options;
use crate::procedures::revision2::rules::design::LEAST_RESULTS;
use crate::procedures::spiking::rules::{
    RepeatStudy, level_after_non_detects, level_for_revision_2,
};
use crate::procedures::spiking::{NoRecipe, Recipe};
use crate::stats::Summary;
use crate::study::{Column, Kind, Study, field, stock, units};
use crate::{Day, ProcedureId};

const CURVE_POINTS: u32 = 40;

impl Advice {
    /// Only Appendix C and Revision 2 get advice.
    pub fn of(study: &Study, evaluation: &Evaluation, today: Day) -> Self {
        if !gets_advice(study) {
            return Self::default();
        }
        let present = present_level(study, evaluation);
        let diagnosis = Diagnosis::of(study, evaluation, today);
        let awaits_a_cure = diagnosis
            .as_ref()
            .is_some_and(|it| it.is_high && !it.causes.is_empty());
        let next_spike = NextSpike::of(study, evaluation, present, awaits_a_cure);
        let level = match &next_spike {
            Some(next) if next.can_start() => Some(next.level),
            _ => present,
        };
        Self {
            diagnosis,
            recipe: level.and_then(|level| SpikeRecipe::of(study, level)),
            next_spike,
        }
    }
}

fn gets_advice(study: &Study) -> bool {
    matches!(
        Procedure::of(study).id,
        ProcedureId::Replicates | ProcedureId::Revision2
    )
}

fn is_in_water(study: &Study) -> bool {
    study.chosen(&SAMPLE) == SampleMatrix::Water
}

fn present_level(study: &Study, evaluation: &Evaluation) -> Option<Decimal> {
    let is_spiked = (Procedure::of(study).form.applies)(study, &field::SPIKE);
    let stated = evaluation.exact_figure("spike-level");
    stated
        .or(study.amount_in(&field::SPIKE))
        .filter(|_| is_spiked)
}

fn has_status(evaluation: &Evaluation, key: &str, status: Status) -> bool {
    evaluation
        .check(key)
        .is_some_and(|check| check.status == status)
}

fn has_enough(evaluation: &Evaluation, count: &str) -> bool {
    evaluation.figure(count) >= Some(LEAST_RESULTS as f64)
}

impl Diagnosis {
    /// Returns `None` until there are results enough for an MDL.
    pub fn of(study: &Study, evaluation: &Evaluation, today: Day) -> Option<Self> {
        let focus = gets_advice(study).then(|| focus(study, evaluation))??;
        let study = study.as_evaluated();
        let mut reader = StudyReader::new(Procedure::of(&study).form, &study, today, &[]);
        let [from_spikes, from_blanks] =
            ["mdl-spikes", "mdl-blanks"].map(|key| evaluation.figure(key));
        let (set, mdl, other_mdl) = match focus {
            Focus::Replicates => (ResultSet::Replicates, evaluation.figure("mdl"), None),
            Focus::SpikesSetMdl => (ResultSet::Spikes, from_spikes, from_blanks),
            Focus::BlanksSoFar => (ResultSet::Blanks(blank_options(&reader)), from_blanks, None),
            Focus::BlanksSetMdl | Focus::BlanksAboveMdl => (
                ResultSet::Blanks(blank_options(&reader)),
                from_blanks,
                from_spikes,
            ),
        };
        let are_blanks = focus.kind() == Kind::Blank;
        let mut results = reader.results_by_any_method(focus.kind());
        results.retain(|result| {
            let outcome = evaluation.rows.get(result.index);
            outcome.is_some_and(|outcome| outcome.standing.is_used())
                && (are_blanks || result.value.is_some())
        });
        let level = present_level(&study, evaluation).map(|level| level.as_f64());
        let context = Context {
            set,
            mdl: mdl.unwrap_or(0.0),
            expected: if are_blanks {
                Some(0.0)
            } else {
                level.filter(|_| is_in_water(&study))
            },
            existing_mdl: existing_mdl(evaluation).filter(|_| are_blanks),
            usual_analyst: study.get(&field::ANALYST),
        };
        let missing = missing_details(&results, context.usual_analyst);
        let examined =
            (results.len() >= LEAST_RESULTS).then(|| Examined::new(results, context))??;
        Some(Self {
            is_high: is_high(evaluation, level),
            units: reader.units.into(),
            focus,
            mdl: context.mdl,
            other_mdl,
            causes: causes(&examined),
            missing,
        })
    }
}

fn focus(study: &Study, evaluation: &Evaluation) -> Option<Focus> {
    let has_spikes = has_enough(evaluation, "n");
    if Procedure::of(study).id == ProcedureId::Replicates {
        let are_all_equal = evaluation.figure("sd") == Some(0.0);
        let has_mdl = evaluation.figure("mdl").is_some();
        return (has_spikes && (has_mdl || are_all_equal)).then_some(Focus::Replicates);
    }
    let from_blanks = evaluation.figure("mdl-blanks");
    let from_blanks = from_blanks.filter(|_| has_enough(evaluation, "blank-n"));
    let mut warnings = evaluation.guidance.warnings.iter();
    let are_blanks_above = warnings.any(|it| matches!(it, EarlyWarning::BlanksAbove { .. }));
    if !has_spikes && !study.is_on(&field::BLANKS_ONLY) {
        from_blanks.map(|_| Focus::BlanksSoFar)
    } else if from_blanks > evaluation.figure("mdl-spikes") {
        Some(Focus::BlanksSetMdl)
    } else if are_blanks_above && from_blanks.is_some() {
        Some(Focus::BlanksAboveMdl)
    } else {
        has_spikes.then_some(Focus::SpikesSetMdl)
    }
}

/// An MDL that was just adopted from these very results says nothing about which are high.
fn existing_mdl(evaluation: &Evaluation) -> Option<f64> {
    let guidance = &evaluation.guidance;
    let in_force = guidance
        .in_force
        .limit
        .as_ref()
        .filter(|_| !guidance.is_adopted);
    let in_force = || Some(in_force?.values.first()?.mdl()?.as_f64());
    evaluation.figure("existing-mdl").or_else(in_force)
}

fn is_high(evaluation: &Evaluation, level: Option<f64>) -> bool {
    let has_failed = |key| has_status(evaluation, key, Status::Fail);
    let is_above_level = evaluation.stage.is_some()
        && has_enough(evaluation, "blank-n")
        && level.is_some()
        && evaluation
            .figure("mdl")
            .filter(|_| has_enough(evaluation, "n"))
            > level;
    let mut warnings = evaluation.guidance.warnings.iter();
    ["required-limit", "low-spike"].into_iter().any(has_failed)
        || is_above_level
        || warnings.any(EarlyWarning::is_of_high_mdl)
}

fn missing_details(results: &[Analysis<'_>], usual_analyst: &str) -> Vec<MissingDetail> {
    let has_analyst = |result: &Analysis<'_>| result.row.has(Column::Analyst);
    let lacks_analysts = usual_analyst.is_empty() && !results.iter().any(has_analyst);
    let lacks_dates = results.iter().all(|result| result.day.is_none());
    let each = [
        lacks_analysts.then_some(MissingDetail::Analysts),
        lacks_dates.then_some(MissingDetail::Dates),
    ];
    each.into_iter().flatten().collect()
}

struct Suggestion {
    level: Decimal,
    reason: SpikeReason,
    chance: Option<PassChance>,
}

impl NextSpike {
    fn of(
        study: &Study,
        evaluation: &Evaluation,
        present: Option<Decimal>,
        awaits_a_cure: bool,
    ) -> Option<Self> {
        let guidance = &evaluation.guidance;
        // A slip would make the suggested level wrong. Only Revision 2's MDL rests on blanks too.
        let mut queried = guidance.queries.iter().flat_map(|query| &query.rows);
        let has_slip = queried.any(|row| {
            study
                .measurements
                .get(row.index)
                .is_some_and(|row| row.kind == Kind::Spike || evaluation.stage.is_some())
        });
        if guidance.provisional || has_slip || study.chosen(&SAMPLE) == SampleMatrix::Unspiked {
            return None;
        }
        let (is_revision_2, level) = (evaluation.stage.is_some(), present.map(|it| it.as_f64()));
        let suggestion = if is_revision_2 {
            under_revision_2(evaluation, level?)
        } else {
            under_appendix_c(evaluation, level.filter(|_| is_in_water(study)))
        }?;
        Some(Self {
            level: suggestion.level,
            units: study.get(&field::UNITS).into(),
            present,
            is_revision_2,
            is_in_water: is_in_water(study),
            reason: suggestion.reason,
            awaits_a_cure,
            chance: suggestion.chance,
        })
    }
}

fn under_appendix_c(evaluation: &Evaluation, present: Option<f64>) -> Option<Suggestion> {
    let has_failed = |key| has_status(evaluation, key, Status::Fail);
    if ["non-detect", "spike-seen"].into_iter().any(has_failed) {
        return Some(Suggestion {
            level: level_after_non_detects(present?)?,
            reason: SpikeReason::NotDetected,
            chance: None,
        });
    }
    evaluation.figure("mdl")?;
    let repeat = RepeatStudy::after(Summary {
        n: evaluation.figure("n")? as usize,
        mean: evaluation.figure("mean")?,
        sd: evaluation.figure("sd")?,
    });
    let level = repeat.best_level()?;
    let widest = 1.2 * MOST_TIMES_MDL * repeat.likely_mdl;
    // The curve is steepest at low levels, so its points are closest together there.
    let levels = (0..=CURVE_POINTS)
        .map(|place| widest * (f64::from(place) / f64::from(CURVE_POINTS)).powi(2));
    Some(Suggestion {
        level,
        reason: if ["high-spike", "low-spike"].into_iter().any(has_failed) {
            SpikeReason::SpikeCheckFailed
        } else {
            SpikeReason::NextStudy
        },
        chance: Some(PassChance {
            at_suggested: repeat.pass_chance(level.as_f64()),
            at_present: present.map(|level| repeat.pass_chance(level)),
            curve: levels
                .map(|level| [level, repeat.pass_chance(level)])
                .collect(),
        }),
    })
}

fn under_revision_2(evaluation: &Evaluation, present: f64) -> Option<Suggestion> {
    let mdl = evaluation.figure("mdl");
    let usual = mdl.and_then(level_for_revision_2);
    // Between verifications too many failed spikes are only advice, but the level will not last.
    let has_failed = |key| {
        evaluation
            .check(key)
            .is_some_and(|check| matches!(check.status, Status::Fail | Status::Advice))
    };
    let (level, reason) = if ["failed-spikes", "level-raised"]
        .into_iter()
        .any(has_failed)
    {
        (
            usual.max(level_after_non_detects(present)),
            SpikeReason::NotDetected,
        )
    } else if let Some(mdl) = mdl.filter(|mdl| *mdl > present) {
        (usual, SpikeReason::LevelBelowMdl { mdl })
    } else {
        (usual, SpikeReason::NextStudy)
    };
    Some(Suggestion {
        level: level?,
        reason,
        chance: None,
    })
}

impl SpikeRecipe {
    /// `level` is in the study's units. There is no recipe for a spike in a matrix.
    pub fn of(study: &Study, level: Decimal) -> Option<Self> {
        let stock = study.stock().map_err(NoRecipe::Unreadable);
        let stock = stock.and_then(|stock| stock.ok_or(NoRecipe::NoStock));
        let (study_units, stock_units) = (study.get(&field::UNITS), study.stock_units());
        let in_stock_units = units::convert(level, study_units, stock_units)?.as_f64();
        is_in_water(study).then(|| Self {
            level,
            units: study_units.into(),
            stock_units: stock_units.into(),
            lot: study.get(&stock::LOT).into(),
            recipe: stock.and_then(|stock| Recipe::of(stock, in_stock_units)),
        })
    }
}
