//! The bench sheet: each test's spikes still to run this quarter, and how to make them.

use super::next::NextStep;
use super::today_row::TodayRow;
use crate::Day;
use crate::advice::SpikeRecipe;
use crate::evaluation::{Due, Evaluation, Task};
use crate::study::{Study, field};

/// A test's part of the sheet.
#[derive(Clone, Debug, PartialEq)]
pub struct BenchTest {
    pub title: String,
    pub units: String,
    /// These say what is due. The list is empty for a test that needs no spikes now.
    pub due: Vec<NextStep>,
    /// There is a line to fill in for each spike. It names the instrument if the test has several.
    pub lines: Vec<String>,
    /// This is `None` while the test has no spike level, or is not spiked into reagent water.
    pub recipe: Option<SpikeRecipe>,
}

impl BenchTest {
    /// Returns `None` for a test that takes no spikes.
    pub fn of(study: &Study, evaluation: &Evaluation, today: Day) -> Option<Self> {
        let row = TodayRow::of(study, evaluation, today, today);
        row.spike.as_ref()?;
        let next_quarter = today.quarter_start().plus_months(3);
        let is_for_spikes = |next: &NextStep| match next {
            NextStep::Collect { spikes, .. } => *spikes > 0,
            other => *other == NextStep::NoLevel,
        };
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
        })
    }

    /// Names the quarter like `April to June 2027`.
    pub fn quarter(today: Day) -> String {
        format!("{} {}", today.quarter_in_words(), today.year())
    }
}
