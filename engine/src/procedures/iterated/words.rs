//! The wording, working and workbook formulas of an iterated study.

use super::form::IDENTIFIED_AT;
use super::rules::{
    Agreement, F_PERCENTILE, Findings, Identification, IdentifiedLimits, PooledLimits, Round,
    RoundsOutcome,
};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Finding, Holds, Rule};
use crate::procedures::common::words::results::{cells, t99};
use crate::procedures::replicates::rules::{LEAST_REPLICATES, LOQ_TIMES_S};
use crate::procedures::replicates::words::PERMITS_NEED_REVISION_2;
use crate::procedures::replicates::words::formulas::{self, SetCells};
use crate::procedures::replicates::words::{checks, figures};
use crate::stats::number::{long, show, show_up_to};
use crate::stats::variance::{FTest, PooledSd};
use crate::words::not_unless;

const ROUNDS: Rule = Rule::new("rounds", "Two rounds", "Revision 1.11, step 7(a)");
const F_TEST: Rule = Rule::statistical("f-ratio", "F-ratio", "Revision 1.11, step 7(b)");
const IDENTIFIED: Rule = Rule::statistical(
    "identified",
    "Analyte identified in each round",
    "Revision 1.11, step 7(b)",
);
/// This is the workbook's condition that the rounds agree.
const AGREE: &str = "{f-ratio}<{f-critical}";

impl WriteToSheet for Findings<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        sheet.qualify_pass(PERMITS_NEED_REVISION_2);
        sheet.live.caveat = PERMITS_NEED_REVISION_2;
        let (name, last) = (title(&self.last), &self.last.set);
        let rounds = self.earlier.iter().chain([&self.last]);
        let rows = rounds
            .filter(|round| !round.set.replicates.is_empty())
            .map(row);
        sheet.table(
            "Rounds",
            &["Round", "Spike", "n", "Mean", "Std. dev.", "MDL"],
            rows.collect(),
        );
        if let Some(previous) = self.earlier.last() {
            sheet.for_set(&title(previous), |sheet| {
                checks::of_data(sheet, &previous.set);
                formulas::of_data(sheet, &previous.set, &SetCells::of(&previous.set));
                if let Some(unidentified) = &self.earlier_unidentified {
                    let detail =
                        "The analyte could not be identified, so this round cannot be pooled.";
                    let remedy = "Run another round at a higher spike.";
                    sheet.check(&IDENTIFIED, unidentified, detail, remedy);
                }
            });
        }
        match &self.outcome {
            RoundsOutcome::OneRound { rounds, checks } => {
                figures::of_set(sheet, last, "{spikes}", self.spike_in_header);
                let at = last.mdl().map_or("the first round's MDL".into(), |mdl| {
                    sheet.amount(show_up_to(mdl, 2))
                });
                sheet.request_entry(&format!(
                    "A second round is needed. Spike at {at}, and enter {LEAST_REPLICATES} \
                     replicates as round 2."
                ));
                sheet.check(&ROUNDS, rounds, "The study has only one round.", "");
                checks::of_set(sheet, last, checks);
            }
            RoundsOutcome::Unidentified {
                identification,
                limits,
            } => {
                sheet.for_set(&name, |sheet| {
                    last.count().write(sheet, &checks::COUNT, "replicate");
                });
                identification.write(sheet);
                limits.write(sheet);
            }
            RoundsOutcome::Compared {
                checks,
                agreement,
                pooled,
                spike_values,
            } => {
                sheet.for_set(&name, |sheet| checks::of_set(sheet, last, checks));
                formulas::of_set(sheet, last, checks, &SetCells::of(last));
                figures::of_set(sheet, last, &cells(&last.replicates), self.spike_in_header);
                if let (Some(agreement), Some(previous)) = (agreement, self.earlier.last()) {
                    compare(sheet, agreement, previous);
                    if let Some(pooled) = pooled {
                        pool(sheet, agreement, pooled);
                    }
                }
                let pool = pooled.as_ref().map(|pooled| pooled.pool);
                figures::plot(
                    sheet,
                    spike_values,
                    last,
                    pool.map(PooledSd::mdl),
                    pool.map(PooledSd::loq),
                );
            }
        }
    }
}

fn title(round: &Round<'_>) -> String {
    format!("Round {}", round.name)
}

fn row(round: &Round<'_>) -> Vec<String> {
    let (set, shown) = (&round.set, |value: Option<f64>| {
        value.map(show).unwrap_or_default()
    });
    vec![
        title(round),
        set.spike.map(|spike| spike.to_string()).unwrap_or_default(),
        set.replicates.len().to_string(),
        shown(set.summary.map(|summary| summary.mean)),
        shown(set.summary.map(|summary| summary.sd)),
        shown(set.mdl()),
    ]
}

pub(crate) fn f_ratio_working(test: &FTest) -> String {
    let (larger, smaller) = (long(test.larger.variance()), long(test.smaller.variance()));
    format!("larger std. dev.² ÷ smaller std. dev.² = {larger} ÷ {smaller}")
}

fn compare(sheet: &mut EvaluationSheet<'_>, agreement: &Agreement, previous: &Round<'_>) {
    let Agreement {
        before,
        after,
        test,
    } = agreement;
    let FTest {
        larger,
        smaller,
        ratio,
        critical,
    } = *test;
    let before_cells = cells(&previous.set.replicates);
    let (tail, df) = (long(1.0 - F_PERCENTILE), format!("COUNT({before_cells})-1"));
    sheet
        .figure("previous-sd", "Std. dev., round before", before.sd)
        .formula(&format!("STDEV({before_cells})"));
    sheet
        .ratio("f-ratio", "F-ratio", ratio)
        .working(&f_ratio_working(test))
        .formula("MAX({sd},{previous-sd})^2/MIN({sd},{previous-sd})^2");
    sheet
        .ratio("f-critical", "Critical F", critical)
        .text(format!("{critical:.2}"))
        .working(&format!(
            "90th percentile of F, for {} and {} degrees of freedom",
            larger.df(),
            smaller.df()
        ))
        .formula(&format!(
            "ROUND(IF({{sd}}>{{previous-sd}},FINV({tail},{{n}}-1,{df}),FINV({tail},{df},{{n}}-1)),2)"
        ));

    let detail = format!(
        "The F-ratio ({}) is {}below the critical F ({critical:.2}).",
        show(ratio),
        not_unless(agreement.is_met())
    );
    let respike = sheet.amount(show_up_to(after.mdl(), 2));
    let remedy = format!("The rounds disagree. Run another round, spiked at {respike}.");
    sheet.check(&F_TEST, agreement, &detail, &remedy);
    sheet.live.requirement(&F_TEST, AGREE);
    if !agreement.is_met() {
        sheet
            .figure("respike", "Respike at", after.mdl())
            .formula("{mdl}")
            .headline();
        let disagree = Holds::default().and(&format!("NOT({AGREE})"));
        sheet.figures_hold(&["mdl", "loq"], &disagree);
    }
}

fn pool(
    sheet: &mut EvaluationSheet<'_>,
    Agreement { before, after, .. }: &Agreement,
    pooled: &PooledLimits,
) {
    let (df_before, df_after, df) = (before.df(), after.df(), pooled.pool.df);
    let (before, after) = (long(before.variance()), long(after.variance()));
    sheet
        .figure("sd-pooled", "Pooled std. dev.", pooled.pool.sd)
        .working(&format!(
            "√(({df_before} × {before} + {df_after} × {after}) ÷ {df})"
        ))
        .formula(&format!(
            "SQRT(({df_before}*{{previous-sd}}^2+{df_after}*{{sd}}^2)/{df})"
        ));
    pooled.write(sheet);
    sheet.figures_hold(&["sd-pooled", "t"], &Holds::default().and(AGREE));
    sheet.live.can_pass();
    sheet.conclude("The two rounds agree, so the MDL is pooled from both. Report it as iterated.");
}

/// The formulas refer to the figure `sd-pooled`, which the caller adds.
impl WriteToSheet for PooledLimits {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let pool = self.pool;
        let (t, s, df) = (pool.t(), long(pool.sd), pool.df.to_string());
        t99(sheet, "t", "t", t, pool.df, &df);
        // The degrees of freedom are built into these formulas.
        sheet.figures_hold(&["sd-pooled", "t"], &Holds::up_to(Change::Number));
        sheet
            .figure("mdl", "MDL", pool.mdl())
            .working(&format!("t × pooled std. dev. = {t:.3} × {s}"))
            .formula("{t}*{sd-pooled}");
        sheet
            .figure("loq", "LOQ", pool.loq())
            .working(&format!(
                "{LOQ_TIMES_S} × pooled std. dev. = {LOQ_TIMES_S} × {s}"
            ))
            .formula(&format!("{LOQ_TIMES_S}*{{sd-pooled}}"));
        self.reported.write(sheet);
        figures::confidence(sheet, &self.confidence, &df);
        self.required.write(sheet);
    }
}

impl WriteToSheet for Identification {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let [low, high] = [self.between.low, self.between.high].map(|end| show_up_to(end, 4));
        let (range, label) = (
            format!("above {low} and up to {}", sheet.amount(high)),
            IDENTIFIED_AT.label,
        );
        let (detail, remedy) = match self.level {
            Some(level) => (
                format!(
                    "The analyte could not be identified in the last round, but can be at {}.",
                    long(level)
                ),
                format!("The MDL must be {range}."),
            ),
            None => (
                "The analyte could not be identified in the last round.".into(),
                format!(
                    "Find the lowest level {range} at which it can be identified, and enter that \
                     under “{label}”."
                ),
            ),
        };
        sheet.check(&IDENTIFIED, self, &detail, &remedy);
    }
}

impl WriteToSheet for IdentifiedLimits {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        sheet
            .figure("mdl", "MDL", self.mdl)
            .working("the lowest level that can be identified");
        if let Some(loq) = self.loq {
            sheet
                .figure("loq", "LOQ", loq)
                .working(&format!("{LOQ_TIMES_S} × std. dev. of the round before"));
        }
        self.reported.write(sheet);
        self.required.write(sheet);
    }
}
