//! Which results were used, and what more is needed.

use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Finding, Rule};
use crate::procedures::analysis::Analysis;
use crate::procedures::revision2::findings::{ResultDesign, StudyDesign};
use crate::procedures::revision2::rules::design::{
    BatchSpread, InstrumentCoverage, InstrumentResults, MixedLevels, ResultsNeeded, SpikeLevel,
    StraySpikes,
};
use crate::procedures::revision2::rules::window::{FutureDates, SelectedResults};
use crate::words::{count, is_or_are, list, more};

const SOURCE: &str = "Revision 2, 2(b)";
const WINDOW: Rule = Rule::new("window", "Last 24 months", "Revision 2, 2(b) and 4(b)").of_design();
const FUTURE: Rule = Rule::new("future-dates", "Dates in the future", "").of_design();
pub(super) const SPIKE_COUNT: Rule = Rule::new("replicate-count", "Number of spikes", SOURCE);
pub(super) const BLANK_COUNT: Rule = Rule::new("blank-count", "Number of blanks", SOURCE);
const SPIKE_BATCHES: Rule = Rule::new(
    "spike-batches",
    "Spikes in three batches, on three dates",
    SOURCE,
)
.of_design();
const BLANK_BATCHES: Rule = Rule::new(
    "blank-batches",
    "Blanks in three batches, on three dates",
    SOURCE,
)
.of_design();
const DATED: Rule = Rule::new("dates", "Every result dated", SOURCE).of_design();
const INSTRUMENTS: Rule = Rule::new(
    "instruments",
    "Each instrument",
    "Revision 2, 2(b)(i) and (ii)",
)
.of_design();
const PREPARATIONS: Rule = Rule::new(
    "preparations",
    "Seven separately prepared samples",
    "Revision 2, 2(b)(iii)",
)
.of_design();
const LEVEL: Rule = Rule::new("spike-level", "Spike level", "Revision 2, 2(a)").of_design();
const STRAY: Rule = Rule::new(
    "other-levels",
    "Spikes at the MDL's level",
    "Revision 2, 3(a)",
)
.of_design();
const LATE: Rule = Rule::new("entered-late", "Results entered late", "").of_design();
pub(super) const MIXED: Rule = Rule::new("mixed-levels", "One spike level", "Revision 2, 4(b)");

/// Further rows that are dated in the future are only counted.
const ROWS_NAMED: usize = 3;

impl WriteToSheet for SelectedResults<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.future.write(sheet);
        let left_out = match self.left_out {
            0 => String::new(),
            some => format!(
                " {} {} left out.",
                count(some, "other result"),
                is_or_are(some)
            ),
        };
        let (start, end) = (self.window.start(), self.last_day());
        sheet.applied(
            &WINDOW,
            &format!("The study uses results from {start:#} to {end:#}.{left_out}"),
        );
    }
}

impl WriteToSheet for FutureDates<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if self.is_met() {
            return;
        }
        let name =
            |result: &Analysis<'_>| format!("{} {}", result.row.kind.name(), result.position);
        let mut names: Vec<_> = self.0.iter().take(ROWS_NAMED).map(name).collect();
        if self.0.len() > ROWS_NAMED {
            names.push(format!("{} more", self.0.len() - ROWS_NAMED));
        }
        let detail = format!(
            "A result that is dated in the future is left out: {}.",
            list(&names)
        );
        sheet.check(&FUTURE, self, &detail, "Correct the date.");
    }
}

impl WriteToSheet for StudyDesign<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if let Some(spikes) = &self.spikes {
            spread(sheet, spikes, [&SPIKE_COUNT, &SPIKE_BATCHES], "spike");
        }
        spread(sheet, &self.blanks, [&BLANK_COUNT, &BLANK_BATCHES], "blank");
        if !self.undated.is_met() {
            let detail = format!(
                "The date is missing from {}.",
                count(self.undated.0, "result")
            );
            sheet.check(
                &DATED,
                &self.undated,
                &detail,
                "Enter the date of each analysis.",
            );
        }
        self.instruments.write(sheet);
        self.level.write(sheet);
        if !self.entered_late.is_met() {
            let detail = format!(
                "The spike level, instrument or units changed after the date of {} that you \
                 entered later. The study assumes the new value.",
                count(self.entered_late.0, "result")
            );
            sheet.check(
                &LATE,
                &self.entered_late,
                &detail,
                "If the old value is right, enter it in each result's own row.",
            );
        }
        self.stray_spikes.write(sheet);
        self.mixed_levels.write(sheet);
        self.exclusions.write(sheet);
    }
}

fn spread(
    sheet: &mut EvaluationSheet<'_>,
    spread: &ResultDesign,
    [number, in_batches]: [&'static Rule; 2],
    noun: &str,
) {
    let batches = &spread.batches;
    let lacks_dates = !batches.is_met() && batches.dates_analyzed > 0 && batches.undated == 0;
    // The verdict asks in one sentence for results that are needed for both checks.
    if lacks_dates && batches.results_needed() == batches.count.missing() {
        let how = format!(", {}", how_to_spread(batches));
        batches.count.write_with(sheet, number, noun, &how);
        sheet.leave_out_of_verdict(in_batches);
    } else {
        batches.count.write(sheet, number, noun);
    }
    let (detail, remedy) = if batches.is_met() {
        (
            format!("The {noun}s are in at least three batches, on at least three dates."),
            String::new(),
        )
    } else if batches.count.have == 0 {
        (
            format!("No {noun} counts toward this study yet."),
            String::new(),
        )
    } else if batches.dates_analyzed == 0 {
        (format!("No {noun} has a date yet."), String::new())
    } else if batches.undated > 0 {
        // The missing dates may be all that is needed, so no more lab work is asked for yet.
        (format!("Not every {noun} has a date yet."), String::new())
    } else {
        let (have, dates) = (
            count(batches.different, "batch"),
            count(batches.dates(), "date"),
        );
        let needed = more(batches.results_needed(), noun);
        (
            format!("The {noun}s are in {have}, on {dates}, and need three of each."),
            format!("Run {needed}, {}.", how_to_spread(batches)),
        )
    };
    sheet.check(in_batches, batches, &detail, &remedy);

    if let Some(preparations) = &spread.too_few_preparations {
        let have = count(preparations.have, "preparation");
        let detail = format!("Their sample IDs show that the {noun}s come from only {have}.");
        let remedy = format!("Prepare {}.", more(preparations.missing(), noun));
        sheet.check(&PREPARATIONS, preparations, &detail, &remedy);
    }
}

/// A new date brings a new preparation and a new batch, so those are named only if they lag.
fn how_to_spread(spread: &BatchSpread) -> String {
    let wanted = |have: usize, lags: bool, third: &str, two_more: &str| match have {
        0 | 1 if lags => Some(two_more.to_owned()),
        2 if lags => Some(third.to_owned()),
        _ => None,
    };
    let BatchSpread {
        different: batches,
        dates_prepared,
        dates_analyzed,
        ..
    } = *spread;
    let ways = [
        wanted(dates_analyzed, true, "on a third date", "on two more dates"),
        wanted(
            dates_prepared,
            dates_prepared < dates_analyzed,
            "prepared on a third date",
            "prepared on two more dates",
        ),
        wanted(
            batches,
            batches < spread.dates(),
            "in a third batch",
            "in two more batches",
        ),
    ];
    list(&ways.into_iter().flatten().collect::<Vec<_>>())
}

/// Words what is needed, as in `1 more spike and 2 more blanks`.
pub(super) fn needed(shortfall: ResultsNeeded) -> String {
    let each = [(shortfall.spikes, "spike"), (shortfall.blanks, "blank")].into_iter();
    list(
        &each
            .filter(|(n, _)| *n > 0)
            .map(|(n, noun)| more(n, noun))
            .collect::<Vec<_>>(),
    )
}

impl WriteToSheet for InstrumentCoverage<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (detail, remedy) = match self.share {
            InstrumentResults::TakenAs(name) => (
                format!("The results that name no instrument are counted under {name}."),
                "If another instrument gave them, enter its name. Each instrument needs its own \
                 spikes and blanks.",
            ),
            InstrumentResults::Unnamed(results) => (
                format!(
                    "The instrument is missing from {}.",
                    count(results, "result")
                ),
                "Enter the instrument that gave each result.",
            ),
            InstrumentResults::Of(name, _) if self.is_met() => {
                (format!("{name} has enough spikes and blanks."), "")
            }
            InstrumentResults::Of(name, shortfall) => (
                format!("{name} needs {}.", needed(shortfall)),
                "Each instrument needs two spikes and two blanks, prepared and analyzed on \
                 different dates. If an instrument is no longer used, retire it.",
            ),
        };
        sheet.check(&INSTRUMENTS, self, &detail, remedy);
    }
}

impl WriteToSheet for SpikeLevel {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let detail = match (self.level.map(|level| sheet.amount(level)), self.others) {
            (None, _) => "No spike level is recorded.".into(),
            (Some(level), 0) => format!("The spike level is {level}."),
            (Some(level), others) => format!(
                "The spike level is {level}. {} at another level {} left out.",
                count(others, "spike"),
                is_or_are(others)
            ),
        };
        sheet.check(&LEVEL, self, &detail, "Enter the spike concentration.");
    }
}

/// Lists spikes by row number, as in `spikes 1 to 7, 9 and 12`.
fn numbered(spikes: &[Analysis<'_>]) -> String {
    const MOST_RUNS: usize = 8;
    let mut positions: Vec<_> = spikes.iter().map(|spike| spike.position).collect();
    positions.sort_by_key(|position| *position);
    let runs = positions.chunk_by(|a, b| a + 1 == *b);
    let mut runs: Vec<_> = runs
        .map(|run| match run {
            [first, .., last] => format!("{first} to {last}"),
            _ => run[0].to_string(),
        })
        .collect();
    if runs.len() > MOST_RUNS {
        runs.splice(MOST_RUNS.., ["others".into()]);
    }
    format!(
        "spike{} {}",
        if spikes.len() == 1 { "" } else { "s" },
        list(&runs)
    )
}

impl WriteToSheet for StraySpikes<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        if !self.is_met() {
            let detail = format!(
                "A spike at another level than the MDL's is left out: {}.",
                numbered(&self.0)
            );
            let remedy = "If the level was mistyped, correct it. If you now spike at a new level, \
                          change the spike concentration.";
            sheet.check(&STRAY, self, &detail, remedy);
        }
    }
}

impl WriteToSheet for MixedLevels<'_> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let result =
            |spike: Option<&Analysis<'_>>| spike.and_then(|spike| spike.value).unwrap_or_default();
        let detail = format!(
            "Two spike levels seem to be mixed: {} ({} or less), and {} ({} or more).",
            numbered(&self.low),
            result(self.low.last()),
            numbered(&self.high),
            result(self.high.first())
        );
        sheet.conclude_from(&MIXED, &detail);
        let remedy = "If the levels really differ, enter each spike's level under “More columns”. \
                      If not, check the results against your bench sheet.";
        sheet.check(&MIXED, self, &detail, remedy);
    }
}
