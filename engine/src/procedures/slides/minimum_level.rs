//! EPA's minimum level: 3.18 × MDL, to the nearest 1, 2 or 5 × 10ⁿ.

use crate::procedures::Procedure;
use crate::procedures::form::{Form, RECORD, UNSPIKED_HEADER};
use crate::procedures::settings::{LOQ_IN_HAND, MDL_IN_HAND};
use crate::procedures::sheet::Sheet;
use crate::stats::number::{decimal, float, long};
use crate::stats::rounding::nearest_1_2_5;

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "minimum-level",
    title: "EPA minimum level",
    notice: "For permits and methods that name a minimum level (ML). EPA's convention; the method's own ML governs.",
    source: "3.18 × MDL, to the nearest 1, 2 or 5 × 10ⁿ",
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&MDL_IN_HAND],
        sections: &[&RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

/// The level, its working, and its formula with the MDL in `cell`.
pub(crate) fn of(mdl: f64, cell: &str) -> Option<(f64, String, String)> {
    let working = format!(
        "3.18 × MDL = 3.18 × {} = {}, to the nearest 1, 2 or 5 × 10ⁿ",
        long(mdl),
        long(3.18 * mdl)
    );
    let power = format!("10^INT(LOG10(3.18*{cell}))");
    let digit = format!("ROUND(3.18*{cell}/{power},10)");
    Some((
        nearest_1_2_5(3.18 * mdl)?,
        working,
        format!("IF({digit}<1.5,1,IF({digit}<3.5,2,IF({digit}<7.5,5,10)))*{power}"),
    ))
}

fn run(sheet: &mut Sheet<'_>) {
    let Some(mdl) = sheet.limits_in_hand(&MDL_IN_HAND, &LOQ_IN_HAND).0 else {
        return sheet.wanting("Enter the MDL.".into());
    };
    sheet.stated("mdl", "MDL", mdl);
    let Some((level, working, formula)) = of(float(mdl), "{mdl}") else {
        return;
    };
    sheet
        .figure("ml", "Minimum level", level)
        .text(long(level))
        .working(working)
        .formula(&formula)
        .headline();
    sheet.limits("", Some(mdl), decimal(level));
}
