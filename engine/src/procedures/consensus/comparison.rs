//! Whether data may be pooled: across instruments (4.1.1.7 to 4.1.1.9) and over time (4.2).

use super::{ANALYTES, LC_ROUNDING, significance};
use crate::procedures::sheet::{Entry, Rule, Sheet, grouped, numbers, summary};
use crate::stats::number::{at_most, brief, long, show};
use crate::stats::variance::{FTest, levene, pool};
use crate::stats::{Summary, critical};
use crate::study::Field;
use crate::study::field::Input;
use crate::words::more;

pub(super) static INSTRUMENTS: Field = Field::new(
    "instrument-limits",
    "With several instruments",
    Input::Choice(&[
        ("pooled", "Pool if alike, else the highest"),
        ("highest", "Use the highest"),
        ("separate", "Give each its own Lc"),
    ]),
);
pub(super) static INITIAL_END: Field =
    Field::new("initial-end", "Initial demonstration ended on", Input::Date)
        .hint("To compare later results with it.");
pub(super) static TEST: Field = Field::new(
    "variance-test",
    "Compare them by",
    Input::Choice(&[("levene", "Levene's test"), ("f", "The F test")]),
);

const PER_INSTRUMENT: Rule = Rule::new(
    "instruments",
    "Results on each instrument",
    "Draft 4.1.1.7 and 4.2.3",
);
const ALIKE: Rule = Rule::statistical("pooling", "Instruments alike", "Draft 4.1.1.8 and note 5");
const LONG_TERM: Rule = Rule::statistical("long-term", "Long-term estimate", "Draft 4.2.3");
const UNCHANGED: Rule = Rule::statistical(
    "sensitivity",
    "Sensitivity unchanged",
    "Draft 4.2.5 and note 10",
);

/// What Lc rests on, and the figures that hold it in a workbook.
#[derive(Clone, Copy)]
pub(super) struct Spread {
    pub(super) mean: f64,
    pub(super) sd: f64,
    pub(super) df: usize,
    pub(super) mean_cell: &'static str,
    pub(super) sd_cell: &'static str,
}

impl Spread {
    pub(super) fn of(set: &Summary) -> Self {
        Self {
            mean: set.mean,
            sd: set.sd,
            df: set.df(),
            mean_cell: "{mean}",
            sd_cell: "{sd}",
        }
    }

    /// mean + `times` × s × K. A negative mean is left out.
    pub(super) fn level(&self, zero_mean: bool, times: f64) -> f64 {
        (if zero_mean { 0.0 } else { self.mean.max(0.0) }) + times * self.sd * critical::k(self.df)
    }
}

/// Adds the F test's and Levene's figures, and gives whether each finds the sets alike.
fn variance_tests(
    sheet: &mut Sheet<'_>,
    key: &str,
    label: &str,
    sets: &[Vec<f64>],
) -> (bool, bool) {
    let alpha = significance(sheet.get(&ANALYTES));
    let summaries = || sets.iter().filter_map(|set| Summary::of_floats(set));
    let extremes = summaries()
        .max_by(|a, b| a.sd.total_cmp(&b.sd))
        .zip(summaries().min_by(|a, b| a.sd.total_cmp(&b.sd)));
    let f = extremes
        .and_then(|(widest, narrowest)| FTest::at_percentile(1.0 - alpha / 2.0, widest, narrowest));
    if let Some(test) = f {
        let working = format!(
            "{} ÷ {}, against {:.2}",
            long(test.larger.variance()),
            long(test.smaller.variance()),
            test.critical
        );
        sheet
            .ratio(
                &format!("{key}f-ratio"),
                &format!("F-ratio, {label}"),
                test.ratio,
            )
            .working(working);
    }
    let levene = levene(sets);
    if let Some((statistic, p)) = levene {
        sheet.ratio(
            &format!("{key}levene"),
            &format!("Levene's statistic, {label}"),
            statistic,
        );
        sheet.ratio(
            &format!("{key}levene-p"),
            &format!("Levene's p, {label}"),
            p,
        );
    }
    (
        f.is_some_and(|test| test.alike()),
        levene.is_some_and(|(_, p)| p >= alpha),
    )
}

/// Leaves out the initial demonstration's results when the later ones show that sensitivity has changed.
pub(super) fn long_term<'a>(sheet: &mut Sheet<'a>, entries: &mut Vec<Entry<'a>>) {
    if let Some(end) = sheet.date(&INITIAL_END) {
        let (initial, later): (Vec<_>, Vec<_>) =
            entries.iter().partition(|entry| entry.day <= Some(end));
        if initial.len().min(later.len()) < 7 {
            sheet.skip(
                &UNCHANGED,
                "It needs seven results on each side of that date, among the latest 100.",
            );
        } else {
            let (by_f, by_levene) = variance_tests(
                sheet,
                "later-",
                "later against initial",
                &[numbers(&initial), numbers(&later)],
            );
            let alike = if sheet.get(&TEST) == "f" {
                by_f
            } else {
                by_levene
            };
            let word = |alike| if alike { "no change" } else { "a change" };
            let detail = format!(
                "The F test finds {}, and Levene's {}.",
                word(by_f),
                word(by_levene)
            );
            sheet.recommend(
                &UNCHANGED,
                alike,
                detail,
                "Only the later results are used, and the limits must be updated.",
            );
            sheet.sift(entries, &|entry| {
                (!alike && entry.day <= Some(end)).then(|| "Sensitivity has changed since".into())
            });
        }
    }
    let n = entries.len();
    let detail = if n >= 20 {
        format!("It rests on {n} points.")
    } else {
        format!("With {n} points this is an initial estimate.")
    };
    sheet.recommend(
        &LONG_TERM,
        n >= 20,
        detail,
        "Replace it once there are 20 to 100, or after a year.",
    );
}

/// The spread that Lc rests on, and each instrument's own Lc where the lab reports those.
pub(super) fn instruments<'a>(
    sheet: &mut Sheet<'a>,
    entries: &[Entry<'a>],
    all: Summary,
    lc: &dyn Fn(&Spread) -> f64,
) -> (Spread, Vec<(&'a str, f64)>) {
    let groups = grouped(entries, &|entry| entry.instrument);
    if groups.iter().filter(|group| !group.0.is_empty()).count() < 2 {
        return (Spread::of(&all), vec![]);
    }
    let choice = sheet.get(&INSTRUMENTS);
    let least = if all.n >= 20 && choice == "pooled" {
        3
    } else {
        7
    };
    for (name, set) in &groups {
        match *name {
            "" => sheet.need(
                &PER_INSTRUMENT,
                false,
                "Some results name no instrument.".into(),
                "Name it.",
            ),
            _ => sheet.need(
                &PER_INSTRUMENT,
                set.len() >= least,
                format!("{name} has {}.", set.len()),
                &format!("Run {}.", more(least.saturating_sub(set.len()), "result")),
            ),
        };
    }
    let sets: Vec<_> = groups
        .iter()
        .filter_map(|(name, set)| Some((*name, summary(set)?)))
        .collect();
    let Some((highest_name, highest)) = sets
        .iter()
        .max_by(|a, b| lc(&Spread::of(&a.1)).total_cmp(&lc(&Spread::of(&b.1))))
        .filter(|_| sets.len() == groups.len())
    else {
        return (Spread::of(&all), vec![]);
    };
    let row = |(name, set): &(&str, Summary)| {
        let own = lc(&Spread::of(set));
        vec![
            (*name).into(),
            set.n.to_string(),
            show(set.mean),
            show(set.sd),
            show(own),
            LC_ROUNDING
                .apply(own)
                .map(|lc| lc.to_string())
                .unwrap_or_default(),
        ]
    };
    sheet.table(
        "Each instrument",
        &["Instrument", "n", "Mean", "Std. dev.", "Lc", "Rounded"],
        sets.iter().map(row).collect(),
    );

    let summaries: Vec<_> = sets.iter().map(|set| set.1).collect();
    let (by_f, _) = variance_tests(
        sheet,
        "",
        "instruments",
        &groups
            .iter()
            .map(|group| numbers(&group.1))
            .collect::<Vec<_>>(),
    );
    let (alike, detail) = if summaries.iter().all(|set| set.n == 7) {
        let deviations = || summaries.iter().map(|set| set.sd);
        let ratio = deviations().fold(0.0, f64::max) / deviations().fold(f64::MAX, f64::min);
        let most = if sheet.get(&ANALYTES) == "one" {
            2.0
        } else {
            3.0
        };
        let size = if ratio.is_finite() {
            format!("The largest s is {} times the smallest", brief(ratio))
        } else {
            "One instrument has no spread".into()
        };
        (
            ratio.is_finite() && at_most(ratio, most),
            format!("{size}; up to {} times may be pooled.", long(most)),
        )
    } else {
        (
            by_f,
            format!(
                "The F test finds them {}.",
                if by_f { "alike" } else { "different" }
            ),
        )
    };
    sheet.recommend(&ALIKE, alike, detail, "They cannot be pooled.");
    if alike && choice == "pooled" {
        let (sd, df) = pool(&summaries);
        sheet
            .figure("sd-pooled", "Pooled std. dev.", sd)
            .working(format!("√(Σ df × s² ÷ {df})"));
        return (
            Spread {
                sd,
                df,
                sd_cell: "{sd-pooled}",
                ..Spread::of(&all)
            },
            vec![],
        );
    }
    for (name, set) in sets
        .iter()
        .filter(|set| set.1.n < 7 && (choice == "separate" || set.0 == *highest_name))
    {
        sheet.need(
            &PER_INSTRUMENT,
            false,
            format!("{name} needs seven for an Lc of its own."),
            &format!("Run {}.", more(7 - set.n, "result")),
        );
    }
    sheet.figure(
        "highest-mean",
        &format!("Mean, {highest_name}"),
        highest.mean,
    );
    sheet.figure(
        "highest-sd",
        &format!("Std. dev., {highest_name}"),
        highest.sd,
    );
    let each = sets
        .iter()
        .filter(|_| choice == "separate")
        .map(|(name, set)| (*name, lc(&Spread::of(set))))
        .collect();
    (
        Spread {
            mean_cell: "{highest-mean}",
            sd_cell: "{highest-sd}",
            ..Spread::of(highest)
        },
        each,
    )
}
