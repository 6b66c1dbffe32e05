//! The iterated MDL (Revision 1.11, step 7).

use super::Procedure;
use super::form::{Form, Grid, RECORD};
use super::old_replicates::{self, Background, Set, confidence_limits, strip};
use super::settings::ROUNDING;
use super::sheet::{Entry, Rule, Sheet, cells, grouped};
use crate::stats::number::{long, show, show_up_to, within};
use crate::stats::variance::{FTest, pool};
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind, Study};

static IDENTIFIED_AT: Field = Field::new(
    "identified-at",
    "Lowest level that can be identified",
    Input::Concentration,
)
.hint("Only if the last round could not be identified.");

pub(super) static PROCEDURE: Procedure = Procedure {
    name: "iterated",
    title: "Iterated MDL",
    notice: "For confirming a doubtful MDL with a second round. Optional under Revision 1.11, which Revision 2 replaced in 2017.",
    source: "40 CFR 136, Appendix B, Revision 1.11, step 7",
    form: &Form {
        inputs: &[&IDENTIFIED_AT],
        grids: &[
            Grid::new(Kind::Spike, "Replicates", "Replicate", 14).with(
                &[Column::Result, Column::Level, Column::Round],
                &[
                    Column::Identified,
                    Column::Date,
                    Column::SampleId,
                    Column::Units,
                ],
            ),
            old_replicates::BLANKS,
        ],
        sections: &[
            &old_replicates::LIMITS,
            &old_replicates::MATRIX,
            &ROUNDING,
            &RECORD,
        ],
        applies,
        ..Form::USUAL
    },
    run: Some(run),
    ..Procedure::USUAL
};

const ROUNDS: Rule = Rule::new("rounds", "Two rounds", "Revision 1.11, step 7(a)");
const F_TEST: Rule = Rule::statistical("f-ratio", "F-ratio", "Revision 1.11, step 7(b)");
const IDENTIFIED: Rule = Rule::statistical(
    "identified",
    "Rounds identified",
    "Revision 1.11, step 7(b)",
);
const COUNT: Rule = Rule::new(
    "replicate-count",
    "Number of replicates",
    "Revision 1.11, step 4(a)",
);

fn applies(study: &Study, field: &Field) -> bool {
    let in_doubt = |(_, row): (usize, &crate::study::Measurement)| {
        !row.get(Column::Identified).is_empty()
            || row
                .get(Column::Result)
                .starts_with(|c: char| c.is_alphabetic() || c == '<')
    };
    if field == &IDENTIFIED_AT {
        study.of_kind(Kind::Spike).any(in_doubt)
    } else {
        old_replicates::applies(study, field)
    }
}

/// A row without a round is in the first. Numbered rounds go in order, and named ones as they come.
fn rounds<'a>(sheet: &mut Sheet<'a>, spiked: bool) -> Vec<(String, Set<'a>)> {
    let usual = sheet.exact(&field::SPIKE);
    let entries = sheet.entries(Kind::Spike);
    let mut rounds = grouped(&entries, &|entry| {
        Some(entry.row.get(Column::Round))
            .filter(|name| !name.is_empty())
            .unwrap_or("1")
    });
    if rounds.iter().all(|round| round.0.parse::<u32>().is_ok()) {
        rounds.sort_by_key(|round| round.0.parse::<u32>().ok());
    }
    let set = |(name, mut entries): (&str, Vec<Entry<'a>>)| {
        let level = entries
            .iter()
            .find_map(|entry| entry.level)
            .or(usual)
            .filter(|_| spiked);
        let differs = |entry: &Entry<'_>| entry.level.is_some() && spiked && entry.level != level;
        for entry in entries.iter().filter(|entry| differs(entry)) {
            sheet.refuse(
                entry,
                Column::Level,
                "Its spike differs from the rest of its round.".into(),
            );
        }
        entries.retain(|entry| !differs(entry));
        (format!("Round {name}"), Set::new(entries, level))
    };
    rounds.into_iter().map(set).collect()
}

fn run(sheet: &mut Sheet<'_>) {
    let background = Background::read(sheet);
    let mut rounds = rounds(sheet, background.spiked);
    let shown = |value: Option<f64>| value.map(show).unwrap_or_default();
    let row = |(name, set): &(String, Set<'_>)| {
        let spike = set.spike.map(|spike| spike.to_string()).unwrap_or_default();
        vec![
            name.clone(),
            spike,
            set.entries.len().to_string(),
            shown(set.summary.map(|s| s.mean)),
            shown(set.summary.map(|s| s.sd)),
            shown(set.mdl),
        ]
    };
    sheet.table(
        "Rounds",
        &["Round", "Spike", "n", "Mean", "Std. dev.", "MDL"],
        rounds.iter().map(row).collect(),
    );

    let (last_name, last) = rounds
        .pop()
        .unwrap_or_else(|| (String::new(), Set::new(vec![], None)));
    let Some((previous_name, previous)) = rounds.pop() else {
        last.figures(sheet, &background, "{spikes}");
        let at = last
            .mdl
            .map_or("its MDL".into(), |mdl| sheet.amount(&show_up_to(mdl, 2)));
        sheet.wanting(format!(
            "A second round is needed: spike at {at} and enter 7 replicates as round 2."
        ));
        sheet.need(&ROUNDS, false, "There is only one.".into(), "");
        return last.check(sheet, &background);
    };
    for entry in rounds.iter().flat_map(|round| &round.1.entries) {
        sheet.leave_out(entry, "Only the last two rounds are compared");
    }
    sheet.scope = previous_name;
    previous.check_data(sheet);
    if previous.entries.iter().any(|entry| !entry.identified) {
        sheet.require(
            &IDENTIFIED,
            false,
            "It could not be identified, so it cannot be pooled.".into(),
            "Run another round at a higher spike.",
        );
    }
    sheet.scope = last_name;
    if last
        .entries
        .iter()
        .any(|entry| entry.value.is_none() || !entry.identified)
    {
        return unidentified(sheet, &previous, &last);
    }
    last.check(sheet, &background);
    sheet.scope.clear();
    last.figures(sheet, &background, &cells(&last.entries));
    let limits = compare(sheet, &previous, &last);
    let plot = strip(
        sheet,
        limits.map(|limits| limits.0),
        limits.map(|limits| limits.1),
        last.level(&background),
    );
    sheet.out.plots.push(plot);
}

/// The pooled MDL and LOQ, where the rounds agree.
fn compare(sheet: &mut Sheet<'_>, previous: &Set<'_>, last: &Set<'_>) -> Option<(f64, f64)> {
    let (before, after, latest_mdl) = (
        previous.mdl.and(previous.summary)?,
        last.summary?,
        last.mdl?,
    );
    let test = FTest::at_percentile(0.90, before, after)?;
    sheet
        .figure("previous-sd", "Std. dev., round before", before.sd)
        .formula(&format!("STDEV({})", cells(&previous.entries)));
    sheet
        .ratio("f-ratio", "F-ratio", test.ratio)
        .working(format!(
            "larger s² ÷ smaller s² = {} ÷ {}",
            long(test.larger.variance()),
            long(test.smaller.variance())
        ))
        .formula("MAX({sd},{previous-sd})^2/MIN({sd},{previous-sd})^2");
    let working = format!(
        "90th percentile of F at {} and {} df",
        test.larger.df(),
        test.smaller.df()
    );
    sheet
        .ratio("f-critical", "Critical F", test.critical)
        .text(format!("{:.2}", test.critical))
        .working(working);
    let detail = format!(
        "F = {} is {}below {:.2}.",
        show(test.ratio),
        if test.alike() { "" } else { "not " },
        test.critical
    );
    let remedy = format!(
        "The rounds disagree. Respike at {} and run another round.",
        sheet.amount(&show_up_to(latest_mdl, 2))
    );
    sheet
        .require(&F_TEST, test.alike(), detail, &remedy)
        .formula("{f-ratio}<{f-critical}");
    if !test.alike() {
        sheet
            .figure("respike", "Respike at", latest_mdl)
            .formula("{mdl}")
            .headline();
        return None;
    }
    let (s, df) = pool(&[before, after]);
    sheet
        .figure("sd-pooled", "Pooled std. dev.", s)
        .working(format!(
            "√(({} × {} + {} × {}) ÷ {df})",
            before.df(),
            long(before.variance()),
            after.df(),
            long(after.variance())
        ))
        .formula(&format!(
            "SQRT(({}*{{previous-sd}}^2+{}*{{sd}}^2)/{df})",
            before.df(),
            after.df()
        ));
    // A required limit is asked of the final MDL, which is the pooled one.
    sheet
        .out
        .checks
        .retain(|check| check.key != "required-limit");
    let limits = pooled_limits(sheet, s, df);
    sheet.conclusions.push(
        "The two rounds agree, so the MDL is pooled from both. Report it as iterated.".into(),
    );
    Some(limits)
}

/// Step 7(c) and (d), from the figure `sd-pooled`.
pub(super) fn pooled_limits(sheet: &mut Sheet<'_>, s: f64, df: usize) -> (f64, f64) {
    let t = sheet.t99("t", "t", df, &df.to_string());
    sheet
        .figure("mdl", "MDL", t * s)
        .working(format!("t × pooled s = {t:.3} × {}", long(s)))
        .formula("{t}*{sd-pooled}");
    sheet
        .figure("loq", "LOQ", 10.0 * s)
        .working(format!("10 × pooled s = 10 × {}", long(s)))
        .formula("10*{sd-pooled}");
    sheet.report_limits(t * s, Some(10.0 * s));
    confidence_limits(sheet, t * s, df, &df.to_string());
    // Fewer digits or a smaller t can move the pooled limit across a required one.
    sheet.check_required(Some(t * s), Some(10.0 * s));
    (t * s, 10.0 * s)
}

/// The MDL is then a level between the last two that the analyst finds can be identified.
fn unidentified(sheet: &mut Sheet<'_>, previous: &Set<'_>, last: &Set<'_>) {
    sheet.count(&COUNT, last.entries.len(), 7, "replicate");
    sheet.scope.clear();
    for entry in last
        .entries
        .iter()
        .filter(|entry| entry.value.is_none() || !entry.identified)
    {
        sheet.flag(entry, "Not identified".into());
    }
    let Some(mdl) = previous.mdl else { return };
    // The round was spiked at the latest MDL. The level before is the earlier round's spike, or its MDL.
    let failed = last.spike.map_or(mdl, crate::stats::number::float);
    let high = previous
        .spike
        .map_or(mdl, |spike| crate::stats::number::float(spike).max(mdl));
    let range = format!(
        "above {} and up to {}",
        show_up_to(failed, 4),
        sheet.amount(&show_up_to(high, 4))
    );
    let Some(level) = sheet.positive(&IDENTIFIED_AT) else {
        let remedy = format!(
            "Find the lowest level {range} that can be, and enter it under “{}”.",
            IDENTIFIED_AT.label
        );
        sheet.need(
            &IDENTIFIED,
            false,
            "The last round could not be identified.".into(),
            &remedy,
        );
        return;
    };
    let met = level > failed && within(level, failed, high);
    sheet.require(
        &IDENTIFIED,
        met,
        format!(
            "The last round could not be identified; {} can be.",
            long(level)
        ),
        &format!("The MDL must be {range}."),
    );
    if met {
        let loq = previous.loq().filter(|loq| *loq > level);
        sheet
            .figure("mdl", "MDL", level)
            .working("the lowest level that can be identified");
        if let Some(loq) = loq {
            sheet
                .figure("loq", "LOQ", loq)
                .working("10 × s of the round before");
        }
        sheet.report_limits(level, loq);
        sheet.check_required(Some(level), loq);
    }
}
