//! Grubbs' test (guidance, Appendix B). It only flags: excluding is the user's decision.

use crate::procedures::sheet::{Entry, Rule, Sheet, cells, summary};
use crate::stats::number::{below, long, show};
use crate::stats::{Summary, critical};
use crate::study::{Column, Kind};

const OUTLIER: Rule = Rule::statistical("outlier", "Grubbs outlier test", "Guidance, Appendix B");

const OUTLIER_NOTE: &str = "Grubbs outlier";

pub(crate) fn check(sheet: &mut Sheet<'_>, entries: &[Entry<'_>], all: Option<Summary>) {
    let numerical = || entries.iter().filter(|entry| entry.value.is_some());
    let extremes = (
        numerical().max_by_key(|entry| entry.value),
        numerical().min_by_key(|entry| entry.value),
    );
    let (Some(all), (Some(highest), Some(lowest))) =
        (all.filter(|all| all.n >= 3 && all.has_spread()), extremes)
    else {
        return sheet.skip(&OUTLIER, "");
    };
    let limit = critical::grubbs(all.n);
    let distance =
        |entry: &Entry<'_>| (entry.number().unwrap_or(all.mean) - all.mean).abs() / all.sd;
    // One of several sets has no figures of its own.
    if sheet.scope.is_empty() {
        let in_use = sheet
            .study
            .of_kind(Kind::Spike)
            .filter(|(index, _)| sheet.out.rows[*index].standing.is_used())
            .count();
        let cells = if highest.row.kind == Kind::Spike && in_use == entries.len() {
            "{spikes}".into()
        } else {
            cells(entries)
        };
        let (mean, s) = (long(all.mean), long(all.sd));
        sheet
            .ratio("grubbs-high", "Grubbs T, highest", distance(highest))
            .working(format!(
                "(highest − mean) ÷ s = ({} − {mean}) ÷ {s}",
                long(highest.number().unwrap_or_default())
            ))
            .formula(&format!("(MAX({cells})-AVERAGE({cells}))/STDEV({cells})"));
        sheet
            .ratio("grubbs-low", "Grubbs T, lowest", distance(lowest))
            .working(format!(
                "(mean − lowest) ÷ s = ({mean} − {}) ÷ {s}",
                long(lowest.number().unwrap_or_default())
            ))
            .formula(&format!("(AVERAGE({cells})-MIN({cells}))/STDEV({cells})"));
        let n = format!("COUNT({cells})");
        sheet
            .ratio("grubbs-critical", "Grubbs critical T", limit)
            .text(format!("{limit:.2}"))
            .working(format!("one-sided at 1%, for {} results", all.n))
            .formula(&format!(
                "ROUND(({n}-1)/SQRT({n})/SQRT(1+({n}-2)/TINV(0.02/{n},{n}-2)^2),2)"
            ));
    }

    let outliers: Vec<_> = [highest, lowest]
        .into_iter()
        .filter(|entry| below(limit, distance(entry)))
        .collect();
    if outliers.is_empty() {
        let detail = format!(
            "No outlier: the largest T, {}, is not above {limit:.2}.",
            show(distance(highest).max(distance(lowest)))
        );
        sheet.recommend(&OUTLIER, true, detail, "");
    }
    for outlier in outliers {
        sheet.flag(outlier, OUTLIER_NOTE.into());
        let mut detail = format!(
            "{} is an outlier: T = {}, above {limit:.2}.",
            outlier.row.get(Column::Result),
            show(distance(outlier))
        );
        let name = if outlier.row.kind == Kind::Spike {
            "Replicate"
        } else {
            "Blank"
        };
        sheet.suspects.push(format!(
            "{name} {} ({}) is far from the rest. Check it first.",
            outlier.position,
            outlier.row.get(Column::Result)
        ));
        let others: Vec<_> = entries
            .iter()
            .filter(|entry| entry.index != outlier.index)
            .copied()
            .collect();
        if let Some(rest) =
            summary(&others).filter(|rest| rest.has_spread() && outlier.row.kind == Kind::Spike)
        {
            let mdl = |set: Summary| show(critical::t99(set.df()) * set.sd);
            detail = format!(
                "{detail} The MDL is {} with it and {} without.",
                mdl(all),
                mdl(rest)
            );
        }
        let remedy = if all.n > 7 {
            "Look for a cause. You may exclude it, with a reason."
        } else {
            "Excluding it would leave fewer than seven: run another first."
        };
        sheet.recommend(&OUTLIER, false, detail, remedy);
    }
}
