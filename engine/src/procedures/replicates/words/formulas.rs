//! The checks on a set of replicates, as conditions that a workbook recalculates.

use super::checks::{
    BLANK, COUNT, DETECTED, HIGH_SPIKE, LEVEL, LEVELS, LOW_SPIKE, MATRIX_LEVEL, RECOVERY, SIGNAL,
    SUBTRACTION,
};
use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Change, Holds};
use crate::procedures::analysis::non_detects;
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::common::words::formulas::{entered, has_spread, is_seen, within};
use crate::procedures::common::words::grubbs::{self, OUTLIER};
use crate::procedures::common::words::results::cells;
use crate::procedures::replicates::rules::{
    MOST_TIMES_MDL, MOST_TIMES_WATER_MDL, ReplicateChecks, ReplicateSet, SIGNAL_TO_NOISE,
};

/// A set's results and statistics, as a formula names them.
pub(crate) struct SetCells {
    results: String,
    mean: String,
    pub(crate) sd: String,
    pub(crate) mdl: String,
}

impl SetCells {
    /// Names the figures of a sheet that has only one set.
    pub(super) fn of_sheet() -> Self {
        Self {
            results: "{spikes}".into(),
            mean: "{mean}".into(),
            sd: "{sd}".into(),
            mdl: "{mdl}".into(),
        }
    }

    /// Works out the statistics of one of several sets, which has no figures of its own.
    pub(crate) fn of(set: &ReplicateSet<'_>) -> Self {
        let results = cells(&set.replicates);
        Self {
            mean: match set.background.subtracted {
                Some(_) => format!("(AVERAGE({results})-AVERAGE({{blanks}}))"),
                None => format!("AVERAGE({results})"),
            },
            sd: format!("STDEV({results})"),
            mdl: format!("(ROUND(TINV(0.02,COUNT({results})-1),3)*STDEV({results}))"),
            results,
        }
    }
}

/// Adds the conditions on whether the results can give an MDL at all.
pub(crate) fn of_data(sheet: &mut EvaluationSheet<'_>, set: &ReplicateSet<'_>, cells: &SetCells) {
    let undetected = non_detects(&set.replicates);
    set.count()
        .make_live(sheet, &COUNT, &cells.results, undetected);
    if undetected > 0 {
        sheet.live.ignores_results(&DETECTED);
    } else if set.summary.is_some() {
        has_spread(sheet, &cells.results);
    }
    if set.spread().is_some() {
        is_seen(sheet, &cells.results);
    }
}

pub(crate) fn of_set(
    sheet: &mut EvaluationSheet<'_>,
    set: &ReplicateSet<'_>,
    checks: &ReplicateChecks<'_>,
    cells: &SetCells,
) {
    of_data(sheet, set, cells);
    let SetCells {
        results,
        mean,
        sd,
        mdl,
    } = cells;
    let live = &mut sheet.live;
    live.ignores_results(&LEVEL);
    live.ignores_results(&LEVELS);
    if checks.subtraction.is_some() {
        let replicates = entered(results, non_detects(&set.replicates));
        live.needed(&SUBTRACTION, &format!("COUNT({{blanks}})>={replicates}"));
    }
    if set.mdl().is_none() {
        for rule in [
            &HIGH_SPIKE,
            &LOW_SPIKE,
            &SIGNAL,
            &RECOVERY,
            &OUTLIER,
            &BLANK,
        ] {
            live.holds(rule, Holds::up_to(Change::Nothing));
        }
        return;
    }

    let has_own_level = set.replicates.iter().any(|result| result.level.is_some());
    let spike = match set.spike {
        Some(spike) if has_own_level => spike.to_string(),
        _ => "{spike}".into(),
    };
    let has_native = set.background.native.is_some_and(|native| native > 0.0);
    let (level, net) = match set.background.sample {
        SampleMatrix::Unspiked => (mean.clone(), mean.clone()),
        _ if has_native => (
            format!("({spike}+{{native}})"),
            format!("({mean}-{{native}})"),
        ),
        _ => (spike.clone(), mean.clone()),
    };
    if set.level().is_some() {
        live.requirement(&HIGH_SPIKE, &format!("{level}<{MOST_TIMES_MDL}*{mdl}"));
        live.requirement(&LOW_SPIKE, &format!("{level}>{mdl}"));
    } else {
        live.ignores_results(&HIGH_SPIKE);
        live.ignores_results(&LOW_SPIKE);
    }
    if checks.matrix_level.is_some() {
        let condition = format!("ROUND({level}/{{water-mdl}},9)<={MOST_TIMES_WATER_MDL}");
        live.requirement(&MATRIX_LEVEL, &condition);
    }
    let signal = format!("{mean}/{sd}");
    live.recommendation(
        &SIGNAL,
        &within(&signal, SIGNAL_TO_NOISE.low, SIGNAL_TO_NOISE.high),
    );
    if checks.recovery.is_some() {
        let recovery = format!("{net}/{spike}*100");
        live.recommendation(
            &RECOVERY,
            &within(&recovery, "{recovery-low}", "{recovery-high}"),
        );
    } else {
        live.ignores_results(&RECOVERY);
    }
    live.recommendation(&OUTLIER, &grubbs::condition(results));
    live.recommendation(&BLANK, &method_blank(checks, mdl));
}

fn method_blank(checks: &ReplicateChecks<'_>, mdl: &str) -> String {
    if checks.blanks.is_empty() {
        return "FALSE".into();
    }
    let recorded = entered("{blanks}", non_detects(&checks.blanks));
    let censored = checks.blanks.iter().filter_map(|blank| blank.censored_at);
    let censored = censored.max().map(|limit| format!(",{limit}<={mdl}"));
    format!(
        "AND({recorded}>0,MAX({{blanks}})<{mdl}{})",
        censored.unwrap_or_default()
    )
}
