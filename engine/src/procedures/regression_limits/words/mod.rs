//! The wording, working and plots of the two regressions.

mod hubaux_vos;
mod lcmrl;
mod line;

use super::rules::Findings;
use super::rules::line::{LevelResults, RegressionLimit};
use crate::evaluation::Rule;
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::stats::number::{brief, long, show};
use crate::words::count;

const DESIGN: Rule = Rule::new("design", "Levels and replicates", "EPA 2004");
const LEVELS_LISTED: usize = 50;

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let rows = self.levels.iter().take(LEVELS_LISTED).map(row).collect();
        sheet.table(
            "Levels",
            &["Spike", "n", "Mean", "Std. dev.", "Recovery"],
            rows,
        );

        let design = &self.design;
        let detail = format!(
            "The study has {} at {}.",
            count(design.spikes, "spike"),
            count(design.levels, "level")
        );
        if !design.is_enough() {
            sheet.check(&DESIGN, design, &detail, "");
            return sheet.request_entry(match design.limit {
                RegressionLimit::Lcmrl => "Enter 7 spikes at each of 3 levels, or 5 at each of 4.",
                RegressionLimit::HubauxVos => "Enter at least 7 results, at 3 or more levels.",
            });
        }
        let remedy = "Four spikes at each level are accepted, but EPA asks for 7 at each of 3 \
                      levels, or 5 at each of 4.";
        sheet.check(&DESIGN, design, &detail, remedy);
        if let Some(unusable) = self.unusable {
            let remedy = "Enter the instrument's own readings, or exclude that level.";
            unusable.write(sheet, "spike", remedy);
        }
        if let Some(lcmrl) = &self.lcmrl {
            lcmrl::write(sheet, self, lcmrl);
        }
        if let Some(fit) = &self.hubaux_vos {
            hubaux_vos::write(sheet, self, fit);
        }
    }
}

fn row(level: &LevelResults) -> Vec<String> {
    let [mean, sd, recovery] = level.summary.map_or_else(Default::default, |set| {
        [
            show(set.mean),
            show(set.sd),
            format!("{}%", brief(set.mean / level.spike * 100.0)),
        ]
    });
    vec![
        long(level.spike),
        level.results.len().to_string(),
        mean,
        sd,
        recovery,
    ]
}
