//! The MDL from method blanks (2(d)(iii)).

use super::data::Data;
use super::fields::{INTERPOLATE, RANK_ALL};
use crate::procedures::sheet::{Entry, Rule, Sheet, numbers, summary};
use crate::stats::number::long;
use crate::words::count;

const RULE: Rule = Rule::statistical("blank-rule", "Rule for the blanks", "Revision 2, 2(d)(iii)");
const READINGS: Rule = Rule::statistical(
    "blank-readings",
    "Blanks as read",
    "Revision 2, 2(d)(iii)(A)",
);

const KEY: &str = "mdl-blanks";
const LABEL: &str = "MDLb, from blanks";

pub(super) fn mdl(sheet: &mut Sheet<'_>, data: &Data<'_>) -> Option<f64> {
    let (all, mut values) = (data.blanks.len(), numbers(&data.blanks));
    let censored = data
        .blanks
        .iter()
        .filter(|blank| blank.censored_at.is_some())
        .count();
    if censored > 0 {
        let detail = format!(
            "{} given as “less than”, which is not numerical.",
            count(censored, "blank")
        );
        sheet.recommend(
            &READINGS,
            false,
            detail,
            "Enter the instrument's own reading where there is one, even below the MDL.",
        );
    }
    let numerical = values.len();
    let (mdl, rule) = if all == 0 {
        sheet.skip(&RULE, "");
        return None;
    } else if numerical == 0 {
        (
            None,
            "No blank is numerical, so MDLb does not apply.".into(),
        )
    } else if all >= 100 && (numerical < all || sheet.is_on(&RANK_ALL)) {
        values.sort_by(f64::total_cmp);
        percentile(sheet, &values, all)
    } else if numerical < all {
        let highest = values.iter().copied().fold(f64::MIN, f64::max);
        sheet
            .figure(KEY, LABEL, highest)
            .working("the highest blank")
            .formula("MAX({blanks})");
        (
            Some(highest),
            format!("{numerical} of {all} blanks are numerical, so MDLb is the highest."),
        )
    } else {
        (
            from_spread(sheet, &data.blanks),
            "Every blank is numerical, so MDLb is their mean plus t × s.".into(),
        )
    };
    sheet.require(&RULE, true, rule, "");
    if sheet.out.find("blank-n").is_none() {
        sheet.counted("blank-n", "Blank results used", all);
    }
    mdl
}

fn from_spread(sheet: &mut Sheet<'_>, blanks: &[Entry<'_>]) -> Option<f64> {
    let blanks = summary(blanks)?;
    if !blanks.has_spread() {
        sheet.recommend(
            &READINGS,
            false,
            format!("Every blank is {}.", long(blanks.mean)),
            "Record more digits if the instrument gives them.",
        );
    }
    sheet.describe("Blank", &blanks, "{blanks}");
    let t = sheet.t99("blank-t", "Blank t", blanks.df(), "{blank-n}-1");
    let mean = blanks.mean.max(0.0);
    let zeroed = if blanks.mean < 0.0 {
        " (zero stands in for a negative mean)"
    } else {
        ""
    };
    let working = format!(
        "mean + t × s{zeroed} = {} + {t:.3} × {}",
        long(mean),
        long(blanks.sd)
    );
    Some(
        sheet
            .figure(KEY, LABEL, mean + t * blanks.sd)
            .working(working)
            .formula("MAX({blank-mean},0)+{blank-t}*{blank-sd}")
            .value,
    )
}

/// `sorted` holds the numerical ones of `all` blanks.
fn percentile(sheet: &mut Sheet<'_>, sorted: &[f64], all: usize) -> (Option<f64>, String) {
    let non_detects = all - sorted.len();
    if sheet.is_on(&INTERPOLATE) {
        let mut values = sorted.to_vec();
        let zero = values.partition_point(|value| *value < 0.0);
        values.splice(zero..zero, vec![0.0; non_detects]);
        let (place, hundredths) = (99 * (all - 1) / 100, 99 * (all - 1) % 100);
        let (low, high, share) = (values[place], values[place + 1], hundredths as f64 / 100.0);
        let mdl = low + share * (high - low);
        let working = format!("{} + {} × ({} − {0})", long(low), long(share), long(high));
        sheet
            .figure(KEY, LABEL, mdl)
            .working(working)
            .formula("PERCENTILE({blanks-or-zero},0.99)");
        return (
            Some(mdl),
            format!(
                "MDLb is the interpolated 99th percentile of {all} blanks, with non-detects as zero."
            ),
        );
    }
    let rank = (99 * all + 50) / 100;
    let Some(&mdl) = rank
        .checked_sub(non_detects + 1)
        .and_then(|place| sorted.get(place))
    else {
        return (
            None,
            format!(
                "The blank at the 99th percentile, rank {rank} of {all}, is a non-detect, so MDLb does not apply."
            ),
        );
    };
    sheet
        .figure(KEY, LABEL, mdl)
        .working(format!("the blank at rank {all} × 0.99 ≈ {rank}"))
        .formula(&format!("LARGE({{blanks}},{})", all - rank + 1));
    (
        Some(mdl),
        format!("MDLb is the 99th percentile of the blanks: rank {rank} of {all}."),
    )
}
