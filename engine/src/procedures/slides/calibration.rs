//! Limits from spikes at several levels: what the LCMRL and Hubaux and Vos share.

use super::{hubaux_vos, lcmrl};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid, RECORD, UNSPIKED_HEADER};
use crate::procedures::settings::ROUNDING;
use crate::procedures::sheet::{Entry, Rule, Sheet, numbers, summary};
use crate::stats::number::{brief, float, show};
use crate::stats::regression::Line;
use crate::stats::{Summary, critical};
use crate::study::field::Input;
use crate::study::{Column, Field, Kind};
use crate::words::count;

static LIMIT: Field = Field::new(
    "regression-limit",
    "Limit to report",
    Input::Choice(&[("lcmrl", "LCMRL"), ("hubaux-vos", "Hubaux and Vos")]),
);

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "calibration",
    title: "LCMRL, and Hubaux and Vos",
    notice: "For drinking-water method work. This LCMRL is EPA's 2004 regression, not EPA's current calculator, whose answers differ. Neither limit is a regulation.",
    source: "EPA's 2004 lowest concentration minimum reporting level; Hubaux and Vos (1970)",
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&LIMIT, &hubaux_vos::SIDES],
        grids: &[
            Grid::new(Kind::Spike, "Spikes", "Spike", 8).with(
                &[Column::Result, Column::Level],
                &[Column::Date, Column::SampleId, Column::Units],
            ),
            Grid::new(Kind::Blank, "Blanks", "Blank", 0),
        ],
        sections: &[&ROUNDING, &RECORD],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const DESIGN: Rule = Rule::new("design", "Levels and replicates", "EPA 2004");
const SLOPE: Rule = Rule::statistical("slope", "A rising line", "");

/// The spikes at one level.
pub(super) struct Level {
    pub(super) spike: f64,
    pub(super) results: Vec<f64>,
    pub(super) summary: Option<Summary>,
}

pub(super) fn points(levels: &[Level]) -> Vec<[f64; 2]> {
    levels
        .iter()
        .flat_map(|level| level.results.iter().map(|result| [level.spike, *result]))
        .collect()
}

/// Whether results rise with the spike by more than chance, and scatter about the line. Says so if not.
pub(super) fn rises(sheet: &mut Sheet<'_>, line: &Line, reported: bool) -> bool {
    let exact = line.residual_sd <= 1e-12 * line.slope.abs();
    let met = !exact && line.slope > critical::exact_t(0.99, line.df) * line.slope_error();
    if reported && exact && line.slope > 0.0 {
        sheet.require(
            &SLOPE,
            false,
            "The results lie exactly on a line, so there is no spread to work from.".into(),
            "Enter the instrument's further digits.",
        );
    } else if reported {
        let detail = if met {
            format!("The slope is {}.", show(line.slope))
        } else {
            "The line is flat or falling: results do not rise with the spike.".into()
        };
        sheet.require(&SLOPE, met, detail, "Check the levels, or spike higher.");
    }
    met
}

fn run(sheet: &mut Sheet<'_>) {
    let spikes = sheet.entries(Kind::Spike);
    let mut blanks = sheet.entries(Kind::Blank);
    sheet.sift(&mut blanks, &|blank| {
        blank.value.is_none().then(|| "Not numerical".into())
    });
    let level = |(spike, entries): &(_, Vec<Entry<'_>>)| Level {
        spike: float(*spike),
        results: numbers(entries),
        summary: summary(entries),
    };
    let levels: Vec<_> = sheet.by_level(&spikes, None).iter().map(level).collect();
    let row = |level: &Level| {
        let of = |pick: &dyn Fn(Summary) -> String| level.summary.map(pick).unwrap_or_default();
        vec![
            crate::stats::number::long(level.spike),
            level.results.len().to_string(),
            of(&|set| show(set.mean)),
            of(&|set| show(set.sd)),
            of(&|set| format!("{}%", brief(set.mean / level.spike * 100.0))),
        ]
    };
    sheet.table(
        "Levels",
        &["Spike", "n", "Mean", "Std. dev.", "Recovery"],
        levels.iter().take(50).map(row).collect(),
    );

    let for_lcmrl = sheet.get(&LIMIT) == "lcmrl";
    let with = |least: usize| {
        levels
            .iter()
            .filter(|level| level.results.len() >= least)
            .count()
    };
    let (full, thin) = (with(7) >= 3 || with(5) >= 4, with(4) >= 5);
    let enough_for_a_line =
        levels.len() + usize::from(!blanks.is_empty()) >= 3 && spikes.len() + blanks.len() >= 7;
    let detail = format!(
        "{} at {}.",
        count(spikes.len(), "spike"),
        count(levels.len(), "level")
    );
    if for_lcmrl && (full || thin) {
        sheet.recommend(
            &DESIGN,
            full,
            detail,
            "Four at each level is accepted, but the design asks for 7 at 3 levels or 5 at 4.",
        );
    } else if !for_lcmrl && enough_for_a_line {
        sheet.need(&DESIGN, true, detail, "");
    } else {
        sheet.need(&DESIGN, false, detail, "");
        return sheet.wanting(
            if for_lcmrl {
                "Enter 7 spikes at each of 3 levels, or 5 at each of 4."
            } else {
                "Enter at least 7 results, at 3 or more levels."
            }
            .into(),
        );
    }
    if !super::all_numerical(
        sheet,
        &spikes,
        "Enter the instrument's own readings, or exclude that level.",
    ) {
        return;
    }
    if full || thin {
        lcmrl::find(sheet, &levels, for_lcmrl);
    }
    hubaux_vos::find(sheet, &levels, &numbers(&blanks), !for_lcmrl);
    if !for_lcmrl {
        sheet.out.plots.reverse();
    }
}
