//! Showing that Lc and QL hold in another matrix, or with non-routine steps (section 7).

use super::{ANALYTES, SOURCE, significance};
use crate::procedures::Procedure;
use crate::procedures::form::{Form, Grid, RECORD, Section};
use crate::procedures::settings::NATIVE;
use crate::procedures::sheet::{Entry, Rule, Sheet, numbers, summary};
use crate::stats::Summary;
use crate::stats::number::{at_most, below, brief, float, long, show, within};
use crate::stats::variance::FTest;
use crate::study::field::{self, Input};
use crate::study::{Field, Kind, Study};

static TEST: Field = Field::new(
    "matrix-test",
    "Demonstration",
    Input::Choice(&[
        ("check", "Matrix spike at the QL (7.1)"),
        ("spikes", "Four or more matrix spikes (7.2)"),
        ("blanks", "Four or more blanks (7.2)"),
    ]),
);
static REPORTING_LIMIT: Field = Field::new(
    "required-reporting-limit",
    "Required reporting limit",
    Input::Concentration,
);
static LEAST_RECOVERY: Field =
    Field::new("matrix-recovery-low", "Lowest recovery (%)", Input::Number)
        .hint("If left empty, 50 under 7.1 and 40 under 7.2.");
static MOST_RECOVERY: Field = Field::new(
    "matrix-recovery-high",
    "Highest recovery (%)",
    Input::Number,
)
.hint("If left empty, 150 under 7.1.");
static MOST_SPREAD: Field = Field::new(
    "matrix-rsd",
    "Highest relative std. dev. (%)",
    Input::Number,
)
.hint("If left empty, 20 under 7.1 and 50 under 7.2.");
static CLEAN_SD: Field = Field::new(
    "clean-sd",
    "Std. dev. in the clean matrix",
    Input::Concentration,
);
static CLEAN_COUNT: Field = Field::new("clean-count", "Results behind it", Input::Number).or("7");

pub(crate) static PROCEDURE: Procedure = Procedure {
    name: "critical-matrix",
    title: "Lc and QL in another matrix",
    notice: "For showing that the limits hold in a client's matrix or with changed steps. A 2006 draft; not a regulation.",
    source: SOURCE,
    headings: Some(crate::evaluation::sheet::Headings {
        met: "Demonstrated",
        broken: "Not demonstrated",
    }),
    form: &Form {
        inputs: &[&TEST, &NATIVE, &REPORTING_LIMIT],
        grids: &[
            Grid::new(Kind::Check, "Matrix spikes", "Check", 4),
            Grid::new(Kind::Blank, "Method blanks", "Blank", 2),
        ],
        sections: &[
            &Section::new(
                "The method's own criteria",
                &[&LEAST_RECOVERY, &MOST_RECOVERY, &MOST_SPREAD],
            ),
            &Section::new(
                "Compare with a clean matrix",
                &[&CLEAN_SD, &CLEAN_COUNT, &ANALYTES],
            ),
            &RECORD,
        ],
        applies,
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const COUNT: Rule = Rule::new(
    "replicate-count",
    "Number of results",
    "Draft 7.1 and 7.2.1",
);
const LEVEL: Rule = Rule::statistical("spike-level", "Spike level", "Draft 7.2.1");
const RECOVERY: Rule = Rule::statistical("recovery", "Recovery", "Draft 7.1.5 and 7.2.2");
const PRECISION: Rule = Rule::statistical("precision", "Precision", "Draft 7.1.5 and 7.2.2");
const BLANKS: Rule = Rule::statistical("method-blank", "Method blanks", "Draft 7.2.2");
const SAME: Rule = Rule::statistical("f-ratio", "As sensitive as the clean matrix", "Draft 7.2.3");

const FULL_STUDY: &str = "Determine Lc and QL in this matrix in full.";

fn applies(study: &Study, field: &Field) -> bool {
    match study.get(&TEST) {
        "check" => field != &REPORTING_LIMIT,
        "blanks" => field != &field::SPIKE && field != &NATIVE,
        _ => true,
    }
}

fn run(sheet: &mut Sheet<'_>) {
    let test = sheet.get(&TEST);
    let blanks = sheet.entries(Kind::Blank);
    let required = if test == "check" {
        None
    } else {
        sheet.needed(&REPORTING_LIMIT)
    };
    let results = if test == "blanks" {
        sheet.count(&COUNT, numbers(&blanks).len(), 4, "numerical blank");
        summary(&blanks).inspect(|blanks| sheet.describe("", blanks, "{blanks}"))
    } else {
        spikes(sheet, test == "check", required)
    };
    if let Some(required) = required {
        check_blanks(sheet, &blanks, required);
    }
    let (clean_sd, clean_count) = (
        sheet.positive(&CLEAN_SD),
        sheet
            .positive(&CLEAN_COUNT)
            .filter(|count| (2.0..1e6).contains(count)),
    );
    let clean = clean_sd.zip(clean_count).map(|(sd, count)| Summary {
        n: count as usize,
        mean: 0.0,
        sd,
    });
    let percentile = 1.0 - significance(sheet.get(&ANALYTES)) / 2.0;
    if let Some(test) = results
        .zip(clean)
        .and_then(|(results, clean)| FTest::at_percentile(percentile, results, clean))
    {
        sheet
            .ratio("f-ratio", "F-ratio", test.ratio)
            .working(format!(
                "{} ÷ {}",
                long(test.larger.variance()),
                long(test.smaller.variance())
            ));
        sheet.recommend(
            &SAME,
            test.alike(),
            format!("F = {} against {:.2}.", show(test.ratio), test.critical),
            "Sensitivity differs in this matrix.",
        );
    }
}

fn spikes(sheet: &mut Sheet<'_>, single: bool, required: Option<f64>) -> Option<Summary> {
    let entries = sheet.entries(Kind::Check);
    sheet.count(
        &COUNT,
        entries.len(),
        if single { 1 } else { 4 },
        "matrix spike",
    );
    let (level, native) = (
        sheet.needed(&field::SPIKE)?,
        sheet.number(&NATIVE).unwrap_or(0.0),
    );
    let low = sheet
        .positive(&LEAST_RECOVERY)
        .unwrap_or(if single { 50.0 } else { 40.0 });
    let high = sheet.positive(&MOST_RECOVERY).or(single.then_some(150.0));
    let most = sheet
        .positive(&MOST_SPREAD)
        .unwrap_or(if single { 20.0 } else { 50.0 });
    let remedy = if single {
        "A matrix effect is presumed. Go on to four or more matrix spikes."
    } else {
        FULL_STUDY
    };
    if let Some(required) = required {
        sheet.require(
            &LEVEL,
            at_most(level, required),
            format!("{}, against a required {}.", long(level), long(required)),
            "Spike at or below the required limit.",
        );
    }
    // A non-detect recovers nothing, and all results must be used.
    let recoveries: Vec<_> = entries
        .iter()
        .map(|entry| sheet.recovered(entry, level, native).unwrap_or(0.0))
        .collect();
    let mean = recoveries
        .iter()
        .copied()
        .reduce(|sum, recovery| sum + recovery)?
        / recoveries.len() as f64;
    sheet
        .percent("recovery", "Mean recovery", mean)
        .working(format!(
            "(mean − native) ÷ spike × 100, with a spike of {}",
            long(level)
        ))
        .headline();
    let judged = if single {
        recoveries.as_slice()
    } else {
        &[mean]
    };
    let range = high.map_or_else(
        || format!("at least {}%", long(low)),
        |high| format!("{} to {}%", long(low), long(high)),
    );
    let met = judged
        .iter()
        .all(|recovery| within(*recovery, low, high.unwrap_or(1e100)));
    let shown: Vec<_> = judged
        .iter()
        .take(4)
        .map(|recovery| format!("{}%", brief(*recovery)))
        .collect();
    sheet.require(
        &RECOVERY,
        met,
        format!("{}; {range} is needed.", crate::words::list(&shown)),
        remedy,
    );

    let values: Vec<_> = entries
        .iter()
        .map(|entry| entry.value.unwrap_or_default())
        .collect();
    let results = Summary::of(&values).filter(|results| results.mean > 0.0)?;
    sheet.describe("", &results, "{checks-or-zero}");
    let spread = sheet
        .percent(
            "rsd",
            "Relative std. dev.",
            results.sd / results.mean * 100.0,
        )
        .formula("{sd}/{mean}*100")
        .value;
    sheet.require(
        &PRECISION,
        at_most(spread, most),
        format!(
            "s is {}% of the mean; {}% is the most.",
            brief(spread),
            long(most)
        ),
        remedy,
    );
    Some(results)
}

fn check_blanks(sheet: &mut Sheet<'_>, blanks: &[Entry<'_>], required: f64) {
    match blanks.iter().filter_map(|blank| blank.value).max() {
        _ if blanks.is_empty() => sheet.need(
            &BLANKS,
            false,
            "None is recorded.".into(),
            "Enter at least one.",
        ),
        Some(highest) => sheet.require(
            &BLANKS,
            below(float(highest), required),
            format!(
                "The highest is {highest}, against a required {}.",
                long(required)
            ),
            FULL_STUDY,
        ),
        None => sheet.require(&BLANKS, true, "Nothing was detected.".into(), ""),
    };
}
