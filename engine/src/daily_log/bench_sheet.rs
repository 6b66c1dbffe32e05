//! The bench sheet: each test's spikes still to run this quarter, and how to make them.

use super::next::NextStep;
use super::today_row::TodayRow;
use crate::Day;
use crate::advice::SpikeRecipe;
use crate::evaluate::evaluate;
use crate::evaluation::{Due, Evaluation, Task};
use crate::study::{Study, field};

#[derive(Clone, Debug, PartialEq)]
pub struct BenchSheet {
    /// This is the quarter's first day.
    quarter: Day,
    pub to_run: Vec<BenchTest>,
    /// These are the titles of the tests that need no spikes in the quarter.
    pub done: Vec<String>,
    /// These tests' first MDLs are ready. No spikes fall due until they are adopted.
    pub to_adopt: Vec<String>,
}

impl BenchSheet {
    /// Once every spike of this quarter has been run, the sheet is for the next.
    pub fn of<'a>(lab: impl Iterator<Item = &'a Study>, today: Day) -> Self {
        let tests = lab.filter(|study| study.has_row_on(today));
        let tests: Vec<_> = tests.map(|study| (study, evaluate(study, today))).collect();
        let sheet = |quarter| {
            let each = tests
                .iter()
                .filter_map(|(study, evaluation)| BenchTest::of(study, evaluation, quarter, today));
            let (to_run, done): (Vec<_>, Vec<_>) = each.partition(|test| !test.lines.is_empty());
            let (to_adopt, done): (Vec<_>, Vec<_>) =
                done.into_iter().partition(|test| test.is_ready);
            let [done, to_adopt] =
                [done, to_adopt].map(|tests| tests.into_iter().map(|test| test.title).collect());
            Self {
                quarter,
                to_run,
                done,
                to_adopt,
            }
        };
        let this = sheet(today.quarter_start());
        let next = this
            .to_run
            .is_empty()
            .then(|| sheet(this.quarter.plus_months(3)));
        next.filter(|next| !next.to_run.is_empty()).unwrap_or(this)
    }

    /// Names the quarter like `April to June 2027`.
    pub fn quarter_in_words(&self) -> String {
        format!(
            "{} {}",
            self.quarter.quarter_in_words(),
            self.quarter.year()
        )
    }
}

/// A test's part of the sheet.
#[derive(Clone, Debug, PartialEq)]
pub struct BenchTest {
    pub title: String,
    pub units: String,
    /// These say what is due.
    pub due: Vec<NextStep>,
    /// There is a line to fill in for each spike. It names the instrument if the test has several.
    pub lines: Vec<String>,
    /// This is `None` while the test has no spike level, or is not spiked into reagent water.
    pub recipe: Option<SpikeRecipe>,
    is_ready: bool,
}

impl BenchTest {
    /// Returns `None` for a test that takes no spikes.
    fn of(study: &Study, evaluation: &Evaluation, quarter: Day, today: Day) -> Option<Self> {
        let row = TodayRow::of(study, evaluation, today, today);
        row.spike.as_ref()?;
        let next_quarter = quarter.plus_months(3);
        let is_for_spikes = |next: &NextStep| match next {
            NextStep::Collect { spikes, .. } => *spikes > 0,
            other => *other == NextStep::NoLevel,
        };
        let is_ready = row
            .next
            .iter()
            .any(|next| matches!(next, NextStep::Ready(_)));
        let mut due: Vec<_> = row.next.into_iter().filter(is_for_spikes).collect();
        let mut lines = vec![];
        // A quarter's spikes count toward a study or a verification too, so those only add the rest.
        let mut least = match due.last() {
            Some(NextStep::Collect { spikes, .. }) => *spikes,
            _ => 0,
        };
        for owed @ Due { by, task } in &evaluation.guidance.due {
            match task {
                _ if *by >= next_quarter => continue,
                Task::QuarterlySpikes {
                    instrument, left, ..
                } => {
                    let name = if row.instruments.is_empty() {
                        ""
                    } else {
                        instrument
                    };
                    lines.resize(lines.len() + left, name.to_owned());
                }
                Task::SpikesToVerify(left) => least = least.max(*left),
                _ => continue,
            }
            due.push(NextStep::Due {
                due: owed.clone(),
                is_overdue: *by < today,
                action: None,
            });
        }
        lines.resize(lines.len().max(least), String::new());
        Some(Self {
            title: study.title(),
            units: study.get(&field::UNITS).into(),
            due,
            lines,
            recipe: row.recipe,
            is_ready,
        })
    }
}
