//! IUPAC's critical, detection and quantitation values, from blanks and as net values.

use crate::evaluation::{Plot, Shape, Style};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid, RECORD, UNSPIKED_HEADER};
use crate::procedures::settings::ROUNDING;
use crate::procedures::sheet::{Rule, Sheet, numbers};
use crate::stats::critical;
use crate::stats::number::long;
use crate::study::field::Input;
use crate::study::{Field, Kind};

static RISK: Field = Field::new(
    "false-positives",
    "Risk of a false positive",
    Input::Choice(&[("1", "1%"), ("5", "5%")]),
);

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "iupac",
    title: "IUPAC limits",
    notice: "For research and ISO work. A definition, not a regulation. The values are net of the blank.",
    source: "IUPAC and ISO definitions, after Currie",
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&RISK],
        grids: &[Grid::new(Kind::Blank, "Blanks", "Blank", 8)],
        sections: &[&ROUNDING, &RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const COUNT: Rule = Rule::new("blank-count", "Number of blanks", "");

fn run(sheet: &mut Sheet<'_>) {
    let entries = sheet.entries(Kind::Blank);
    sheet.count(&COUNT, entries.len(), 7, "blank");
    let Some(blanks) = super::usable(
        sheet,
        &entries,
        "blank",
        "Enter the instrument's own readings.",
    ) else {
        return;
    };
    sheet.describe("", &blanks, "{blanks}");
    let (confidence, both_tails) = if sheet.get(&RISK) == "5" {
        (95, "0.1")
    } else {
        (99, "0.02")
    };
    let t = critical::t(f64::from(confidence) / 100.0, blanks.df());
    sheet
        .ratio("t", &format!("t ({} df)", blanks.df()), t)
        .text(format!("{t:.3}"))
        .working(format!("Student's t, one-sided at {confidence}%"))
        .formula(&format!("ROUND(TINV({both_tails},{{n}}-1),3)"));
    let (lc, lq) = (t * blanks.sd, 10.0 * blanks.sd);
    sheet
        .figure("lc", "Critical value, Lc", lc)
        .working(format!("t × s = {t:.3} × {}", long(blanks.sd)))
        .formula("{t}*{sd}");
    sheet
        .figure("ld", "Detection limit, Ld", 2.0 * lc)
        .working(format!("2 × Lc = 2 × {}", long(lc)))
        .formula("2*{lc}");
    sheet
        .figure("lq", "Quantitation limit, Lq", lq)
        .working(format!("10 × s = 10 × {}", long(blanks.sd)))
        .formula("10*{sd}");
    let rounding = sheet.rounding();
    let [critical, _, quantitation] = [("lc", "Lc", lc), ("ld", "Ld", 2.0 * lc), ("lq", "Lq", lq)]
        .map(|(key, name, value)| {
            sheet.reported(key, &format!("Reported {name}"), value, rounding)
        });
    sheet.limits("", critical, quantitation);

    let net = numbers(&entries)
        .iter()
        .map(|value| [value - blanks.mean, 0.0])
        .collect();
    let plot = Plot::new(
        Shape::Strip,
        "Net blanks against the limits",
        sheet.units,
        "",
    )
    .series("Blanks, less their mean", Style::Rings, net);
    sheet.out.plots.push(
        plot.mark("Lc", Some(lc))
            .mark("Ld", Some(2.0 * lc))
            .mark("Lq", Some(lq)),
    );
}
