//! Initial and long-term estimates of Lc and QL (section 4).

use super::comparison::{self, Spread};
use super::spike_sets::{self, Sets};
use super::{ANALYTES, LC_ROUNDING, QL_ROUNDING, SOURCE, normality};
use crate::evaluation::{Plot, Shape, Standing};
use crate::procedures::Procedure;
use crate::procedures::common::rules::cites_only_a_test as is_statistical;
use crate::procedures::form::{Form, Grid, RECORD, Section};
use crate::procedures::old_replicates::check_outliers;
use crate::procedures::settings::VALID_MONTHS;
use crate::procedures::sheet::{Entry, Rule, Sheet, distinct, numbers, summary};
use crate::stats::number::{below, brief, float, long, show};
use crate::stats::{Summary, critical};
use crate::study::field::Input;
use crate::study::{Column, Field, Kind};

static METHOD_TYPE: Field = Field::new(
    "method-type",
    "Type of method",
    Input::Choice(&[
        ("auto", "Decided by the blanks"),
        ("uncensored", "Uncensored"),
        ("2d", "Censored, 2D (such as GC)"),
        ("3d", "Censored, 3D (such as GC/MS)"),
    ]),
);
static ZERO_MEAN: Field = Field::new(
    "test-zero-mean",
    "Test whether the blank mean is zero",
    Input::Tick,
)
.hint("If so, it is left out of Lc.");
static LOG: Field = Field::new("log-transform", "Use the blanks' logarithms", Input::Tick)
    .hint("For log-normal blanks.");

const OPTIONAL: &[Column] = &[
    Column::Date,
    Column::Batch,
    Column::Instrument,
    Column::Identified,
    Column::SampleId,
    Column::Units,
];

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "critical-level",
    title: "Critical level and quantitation limit",
    notice: "For clients or studies that ask for Lc and QL. A 2006 draft proposed to replace the MDL; not a regulation.",
    source: SOURCE,
    form: &Form {
        inputs: &[&METHOD_TYPE],
        grids: &[
            Grid::new(Kind::Blank, "Method blanks", "Blank", 7).with(&[Column::Result], OPTIONAL),
            Grid::new(Kind::Spike, "Spikes", "Spike", 7)
                .with(&[Column::Result, Column::Level], OPTIONAL),
            Grid::new(
                Kind::Check,
                "QL checks, for the long-term estimate",
                "Check",
                0,
            )
            .with(&[Column::Result, Column::Level], OPTIONAL),
        ],
        sections: &[
            &Section::new(
                "Options",
                &[&ZERO_MEAN, &LOG, &spike_sets::NO_LEVEL_WORKS, &VALID_MONTHS],
            ),
            &Section::new(
                "Instruments and long-term data",
                &[
                    &ANALYTES,
                    &comparison::INSTRUMENTS,
                    &comparison::INITIAL_END,
                    &comparison::TEST,
                ],
            ),
            &RECORD,
        ],
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const TYPE: Rule = Rule::new("method-type", "Type of method", "Draft 4.1.1.1");
const BLANK_COUNT: Rule = Rule::new("blank-count", "Numerical blanks", "Draft 4.1.1.2");
const BATCHES: Rule =
    Rule::statistical("blank-batches", "Blanks in seven batches", "Draft 4.1.1.1");
const REJECTED: Rule = Rule::statistical("rejected", "Blanks rejected", "Draft 4.1.1.3");
const MEAN: Rule = Rule::statistical("zero-mean", "Blank mean", "Draft 4.1.1.5 and note 4");
const LOGARITHM: Rule = Rule::new("log-transform", "Log transform", "Draft 1.5");
const BLANK_CHECK: Rule = Rule::statistical("blank-check", "Blank check", "Draft 4.1.2.8");

/// Long-term estimates use the most recent points (4.2.3).
pub(super) const MOST_POINTS: usize = 100;

fn run(sheet: &mut Sheet<'_>) {
    let mut blanks = sheet.entries(Kind::Blank);
    let recorded = blanks.len();
    sheet.keep_latest(&mut blanks, MOST_POINTS);
    let numerical = numbers(&blanks).len();
    let uncensored = numerical * 100 >= blanks.len() * 85;
    let detail = format!(
        "{numerical} of {} blanks are numerical; an uncensored method has 85% or more.",
        blanks.len()
    );
    let sets = Sets::read(sheet);
    match (sheet.get(&METHOD_TYPE), uncensored) {
        ("auto" | "uncensored", true) => {
            sheet.require(&TYPE, true, detail, "");
            from_blanks(sheet, blanks, recorded, &sets);
        }
        ("uncensored", false) => {
            _ = sheet.require(
                &TYPE,
                false,
                detail,
                "Choose a censored type, or enter the instrument's own readings.",
            );
        }
        (chosen, _) => {
            if chosen == "auto" {
                sheet.recommend(
                    &TYPE,
                    false,
                    detail,
                    "It is treated as censored 2D. Choose 3D if that is what it is.",
                );
            }
            let from_blanks = summary(&blanks).filter(|blanks| uncensored && blanks.n >= 7);
            from_spikes(sheet, sets, chosen == "3d", from_blanks);
        }
    }
}

fn k_figure(sheet: &mut Sheet<'_>, df: usize) -> f64 {
    let k = critical::k(df);
    let working = format!(
        "2.326 × √(df ÷ chi-square at 1%) = 2.326 × √({df} ÷ {})",
        long(critical::chi_square(0.01, df))
    );
    sheet
        .ratio("k", &format!("K ({df} df)"), k)
        .text(format!("{k:.3}"))
        .working(working)
        .formula(&format!("ROUND(2.326*SQRT({df}/CHIINV(0.99,{df})),3)"));
    k
}

fn from_blanks<'a>(
    sheet: &mut Sheet<'a>,
    mut blanks: Vec<Entry<'a>>,
    recorded: usize,
    sets: &Sets<'a>,
) {
    sheet.sift(&mut blanks, &|blank| {
        blank.value.is_none().then(|| "Not numerical".into())
    });
    comparison::long_term(sheet, &mut blanks);
    sheet.count(&BLANK_COUNT, blanks.len(), 7, "numerical blank");
    check_blanks(sheet, &blanks, recorded);
    let Some(all) = summary(&blanks).filter(|all| sheet.has_spread(all, "blank")) else {
        return;
    };
    sheet.describe("", &all, "{blanks}");
    normality::check(sheet, &numbers(&blanks), sheet.is_on(&LOG));
    if sheet.is_on(&LOG) {
        return from_logarithms(sheet, &blanks, sets);
    }
    let zero_mean = mean_is_zero(sheet, &all);
    let (spread, each) =
        comparison::instruments(sheet, &blanks, all, &|spread| spread.level(zero_mean, 1.0));
    let k = k_figure(sheet, spread.df);
    let (lc, lq) = (spread.level(zero_mean, 1.0), spread.level(zero_mean, 3.0));
    let mean = if zero_mean { 0.0 } else { spread.mean.max(0.0) };
    let (mean_cell, s_cell) = (
        if mean > 0.0 { spread.mean_cell } else { "0" },
        spread.sd_cell,
    );
    sheet
        .figure("lc", "Lc", lc)
        .working(format!(
            "mean + s × K = {} + {} × {k:.3}",
            long(mean),
            long(spread.sd)
        ))
        .formula(&format!("{mean_cell}+{s_cell}*{{k}}"));
    sheet
        .figure("lq", "First Lq", lq)
        .working(format!(
            "mean + 3 × s × K = {} + 3 × {} × {k:.3}",
            long(mean),
            long(spread.sd)
        ))
        .formula(&format!("{mean_cell}+3*{s_cell}*{{k}}"));

    let found = sets.uncensored(sheet, lq);
    // Note 3: low recovery raises the level that is reliably detected.
    let low = sets
        .recovery_near(mean + 2.0 * spread.sd * k)
        .filter(|recovery| *recovery > 0.0 && below(*recovery, 70.0));
    let scale = low.map_or(String::new(), |recovery| {
        format!(" × 100 ÷ {}", long(recovery))
    });
    let working = format!(
        "mean + 2 × s × K{} = {} + 2 × {} × {k:.3}{scale}",
        if low.is_some() {
            " × 100 ÷ recovery"
        } else {
            ""
        },
        long(mean),
        long(spread.sd)
    );
    sheet
        .figure(
            "ld",
            "Detection limit, Ld",
            mean + 2.0 * spread.sd * k * 100.0 / low.unwrap_or(100.0),
        )
        .working(working);
    report(sheet, lc, found, &each);
}

fn from_logarithms<'a>(sheet: &mut Sheet<'a>, blanks: &[Entry<'a>], sets: &Sets<'a>) {
    let values = numbers(blanks);
    if let Some(blank) = blanks.iter().find(|blank| blank.number() <= Some(0.0)) {
        sheet.require(
            &LOGARITHM,
            false,
            format!(
                "Blank {} is zero or negative, and has no logarithm.",
                blank.position
            ),
            "Turn the log transform off.",
        );
        return;
    }
    let Some(logs) = Summary::of_floats(&values.iter().map(|value| value.ln()).collect::<Vec<_>>())
    else {
        return;
    };
    sheet.require(
        &LOGARITHM,
        true,
        "The limits are worked out on the logarithms of all the blanks together, then turned back."
            .into(),
        "",
    );
    let k = k_figure(sheet, logs.df());
    sheet.ratio("log-mean", "Mean of the logarithms", logs.mean);
    sheet.ratio("log-sd", "Std. dev. of the logarithms", logs.sd);
    let [lc, lq] = [("lc", "Lc", 1.0), ("lq", "First Lq", 3.0)].map(|(key, label, times)| {
        let working = format!(
            "exp({} + {} × {} × {k:.3})",
            long(logs.mean),
            long(times),
            long(logs.sd)
        );
        let formula = format!("EXP({{log-mean}}+{}*{{log-sd}}*{{k}})", long(times));
        sheet
            .figure(key, label, (logs.mean + times * logs.sd * k).exp())
            .working(working)
            .formula(&formula)
            .value
    });
    let found = sets.uncensored(sheet, lq);
    report(sheet, lc, found, &[]);
}

fn from_spikes<'a>(
    sheet: &mut Sheet<'a>,
    mut sets: Sets<'a>,
    three_dimensional: bool,
    blanks: Option<Summary>,
) {
    let Some(spikes) = sets.basis(sheet) else {
        return;
    };
    let Some(all) = summary(&spikes).filter(|all| sheet.has_spread(all, "spike")) else {
        return;
    };
    sheet.describe("", &all, &crate::procedures::sheet::cells(&spikes));
    normality::check(sheet, &numbers(&spikes), false);
    if sheet.is_on(&LOG) {
        sheet.skip(&LOGARITHM, "It applies to an uncensored method's blanks.");
    }
    let (spread, each) =
        comparison::instruments(sheet, &spikes, all, &|spread| spread.level(true, 1.0));
    let k = k_figure(sheet, spread.df);
    let lc = spread.level(true, 1.0);
    sheet
        .figure("lc", "Lc", lc)
        .working(format!("s × K = {} × {k:.3}", long(spread.sd)))
        .formula(&format!("{}*{{k}}", spread.sd_cell));
    if let Some(other) = blanks.map(|blanks| Spread::of(&blanks).level(false, 1.0)) {
        let detail = format!(
            "The blanks are numerical, and give an Lc of {}.",
            show(other)
        );
        sheet.recommend(
            &BLANK_CHECK,
            !below(lc, other),
            detail,
            "That is the greater: consider the uncensored procedure.",
        );
    }
    let found = sets.censored(sheet, lc, three_dimensional);
    report(sheet, lc, found, &each);
}

fn check_blanks(sheet: &mut Sheet<'_>, blanks: &[Entry<'_>], recorded: usize) {
    let batches = distinct(blanks.iter().filter_map(Entry::batch));
    let detail = if batches >= 7 {
        "Seven or more.".into()
    } else {
        format!(
            "The record shows {}.",
            crate::words::count(batches, "batch")
        )
    };
    sheet.recommend(
        &BATCHES,
        batches >= 7,
        detail,
        "Replace this estimate once there are blanks from seven.",
    );

    let rows = sheet
        .study
        .of_kind(Kind::Blank)
        .map(|(index, _)| &sheet.out.rows[index]);
    let reasons: Vec<bool> = rows
        .filter(|row| row.standing == Standing::Excluded)
        .map(|row| is_statistical(&row.note))
        .collect();
    let (rejected, all) = (reasons.len(), recorded + reasons.len());
    if rejected > 0 {
        let detail = format!(
            "{rejected} of {all} ({}%); 15% is the most.",
            brief(100.0 * rejected as f64 / all as f64)
        );
        sheet.require(
            &REJECTED,
            rejected * 100 <= all * 15,
            detail,
            "Restore some, or run more blanks.",
        );
        if all < 15 && reasons.contains(&true) {
            sheet.recommend(
                &REJECTED,
                false,
                "Under 15 blanks, a statistical test alone is no ground for rejection.".into(),
                "Record a physical cause.",
            );
        }
    }
    if blanks.len() >= 15 {
        check_outliers(sheet, blanks, summary(blanks));
    }
}

/// Whether the user asked for note 4's test, and it lets the mean be taken as zero.
fn mean_is_zero(sheet: &mut Sheet<'_>, blanks: &Summary) -> bool {
    let (t, limit) = (
        blanks.mean.abs() / (blanks.sd / (blanks.n as f64).sqrt()),
        critical::t(0.995, blanks.df()),
    );
    let differs = below(limit, t);
    if sheet.is_on(&ZERO_MEAN) {
        let working = format!(
            "|mean| ÷ (s ÷ √n) = {} ÷ ({} ÷ √{})",
            long(blanks.mean.abs()),
            long(blanks.sd),
            blanks.n
        );
        sheet
            .ratio("mean-t", "t of the blank mean", t)
            .working(working)
            .formula("ABS({mean})/({sd}/SQRT({n}))");
    } else if !(differs && blanks.mean < 0.0) {
        return false;
    }
    let detail = format!(
        "t = {} against {limit:.3}: the mean {} zero.",
        show(t),
        if differs {
            "differs from"
        } else {
            "is taken as"
        }
    );
    let remedy = if blanks.mean < 0.0 {
        "Look for a negative bias in the calibration."
    } else {
        "It stays in Lc. Look for contamination."
    };
    sheet.recommend(&MEAN, !differs, detail, remedy);
    !differs
}

/// `each` holds the instruments' own Lc where they are reported separately.
fn report(sheet: &mut Sheet<'_>, lc: f64, ql: Option<rust_decimal::Decimal>, each: &[(&str, f64)]) {
    let reported = sheet.reported(
        "lc",
        if each.is_empty() {
            "Reported Lc"
        } else {
            "Highest Lc"
        },
        lc,
        LC_ROUNDING,
    );
    let quantitation = ql.and_then(|ql| {
        sheet
            .stated("ql", "QL", ql)
            .working("the lowest spike level that meets every condition");
        sheet.reported("ql", "Reported QL", float(ql), QL_ROUNDING)
    });
    if each.is_empty() {
        sheet.limits("", reported, quantitation);
    }
    for (name, lc) in each {
        sheet.limits(name, LC_ROUNDING.apply(*lc), quantitation);
    }
    let plot = Plot::new(Shape::Ladder, "The limits on one scale", sheet.units, "");
    let marks = [("Lc", "lc"), ("Ld", "ld"), ("First Lq", "lq"), ("QL", "ql")];
    let plot = marks.into_iter().fold(plot, |plot, (label, key)| {
        plot.mark(label, sheet.out.figure(key))
    });
    sheet.out.plots.insert(0, plot);
}
