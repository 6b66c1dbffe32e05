//! Grubbs' test, and what to do about an outlier.

use crate::evaluation::sheet::EvaluationSheet;
use crate::evaluation::{Finding, Rule};
use crate::procedures::common::rules::outliers::{Extreme, Grubbs};
use crate::stats::number::{long, show};
use crate::study::{Column, Kind};

pub(crate) const OUTLIER: Rule =
    Rule::statistical("outlier", "Grubbs outlier test", "Guidance, Appendix B");

/// `cells` holds the results in the workbook, and `least` is how many the study must keep.
pub(crate) fn write(
    sheet: &mut EvaluationSheet<'_>,
    grubbs: Option<&Grubbs<'_>>,
    cells: &str,
    least: usize,
) {
    let Some(grubbs) = grubbs else {
        return sheet.skip(&OUTLIER, "");
    };
    // One of several sets has no figures of its own.
    if sheet.set().is_none() {
        figures(sheet, grubbs, cells);
    }
    if grubbs.is_met() {
        let largest = show(grubbs.highest.t.max(grubbs.lowest.t));
        let detail = format!(
            "No result is an outlier (the farthest scores {largest}, where up to {:.2} is \
             normal).",
            grubbs.critical
        );
        sheet.check(&OUTLIER, grubbs, &detail, "");
    }
    let remedy = if grubbs.all.n > least {
        "Check it against your bench sheet."
    } else {
        "Check it against your bench sheet. Before you exclude it, run one more to take its \
         place."
    };
    for Extreme {
        result, t, rest, ..
    } in grubbs.outliers()
    {
        let (text, is_spike) = (
            result.row.get(Column::Result),
            result.row.kind == Kind::Spike,
        );
        let noun = if is_spike { "Replicate" } else { "Blank" };
        sheet.suspect(format!(
            "{noun} {} ({text}) is far from the other results. Check it against your bench sheet \
             first.",
            result.position
        ));
        let effect = rest.filter(|_| is_spike).map(|rest| {
            let (with, without) = (show(grubbs.all.mdl()), show(rest.mdl()));
            format!(" The MDL is {with} with that result and {without} without it.")
        });
        let detail = format!(
            "{noun} {} ({text}) is an outlier by the Grubbs test ({}, where up to {:.2} is normal).{}",
            result.position,
            show(*t),
            grubbs.critical,
            effect.unwrap_or_default()
        );
        sheet.check(&OUTLIER, grubbs, &detail, remedy);
    }
}

fn figures(sheet: &mut EvaluationSheet<'_>, grubbs: &Grubbs<'_>, cells: &str) {
    let Grubbs {
        all,
        critical,
        highest,
        lowest,
    } = grubbs;
    let (mean, s) = (long(all.mean), long(all.sd));
    let [high, low] =
        [highest, lowest].map(|extreme| long(extreme.result.number().unwrap_or_default()));
    sheet
        .ratio("grubbs-high", "Grubbs T, highest", highest.t)
        .working(&format!(
            "(highest − mean) ÷ std. dev. = ({high} − {mean}) ÷ {s}"
        ))
        .formula(&format!("(MAX({cells})-AVERAGE({cells}))/STDEV({cells})"));
    sheet
        .ratio("grubbs-low", "Grubbs T, lowest", lowest.t)
        .working(&format!(
            "(mean − lowest) ÷ std. dev. = ({mean} − {low}) ÷ {s}"
        ))
        .formula(&format!("(AVERAGE({cells})-MIN({cells}))/STDEV({cells})"));
    sheet
        .ratio("grubbs-critical", "Grubbs critical T", *critical)
        .text(format!("{critical:.2}"))
        .working(&format!("for {} results, one-sided at 1%", all.n))
        .formula(&critical_formula(cells));
}

fn critical_formula(cells: &str) -> String {
    let n = format!("COUNT({cells})");
    format!("ROUND(({n}-1)/SQRT({n})/SQRT(1+({n}-2)/TINV(0.02/{n},{n}-2)^2),2)")
}

/// Gives the workbook's condition that no result in `cells` is an outlier.
pub(crate) fn condition(cells: &str) -> String {
    let furthest = format!("MAX(MAX({cells})-AVERAGE({cells}),AVERAGE({cells})-MIN({cells}))");
    format!("{furthest}/STDEV({cells})<={}", critical_formula(cells))
}
