//! The level to spike at next, its chance of passing, and how to make it.

use crate::advice::findings::{NextSpike, SpikeReason, SpikeRecipe};
use crate::evaluation::{Figure, Plot, Shape, Style};
use crate::procedures::spiking::rules::REVISION_2_TIMES_MDL;
use crate::stats::number::brief;
use crate::words::amount;

/// An estimate like this one is never shown as certain.
fn percent(chance: f64) -> String {
    match (100.0 * chance).round() {
        whole if whole > 99.0 => "over 99".into(),
        whole if whole < 1.0 => "under 1".into(),
        whole => whole.to_string(),
    }
}

impl NextSpike {
    pub fn heading(&self) -> &'static str {
        if self.is_needed() {
            "What to run next"
        } else {
            "For your next study"
        }
    }

    /// These are shown on the worksheet only, and are not among the evaluation's figures.
    pub fn figures(&self) -> Vec<Figure> {
        let figure = |key: &str, label: &str, value, text, unit: &str| Figure {
            key: key.into(),
            label: label.into(),
            value,
            text,
            unit: unit.into(),
            ..Figure::default()
        };
        let label = if self.is_in_water {
            "Suggested spike"
        } else {
            "Suggested level"
        };
        let level = figure(
            "suggested-spike",
            label,
            self.level.as_f64(),
            self.level.to_string(),
            &self.units,
        );
        let chance = self.chance.as_ref().map(|chance| {
            let chance = chance.at_suggested;
            figure(
                "pass-chance",
                "Chance of passing",
                chance,
                percent(chance),
                "%",
            )
        });
        [level].into_iter().chain(chance).collect()
    }

    pub fn paragraphs(&self) -> Vec<String> {
        let present = self
            .present
            .map(|level| amount(level, &self.units))
            .unwrap_or_default();
        let near = format!(
            "The suggested level is easy to make, and is near {REVISION_2_TIMES_MDL} times the MDL."
        );
        let mut said = vec![match (self.reason, &self.chance) {
            (_, Some(chance)) => {
                let at_present = chance
                    .at_present
                    .filter(|_| self.present != Some(self.level));
                let at_present = at_present.map_or(String::new(), |chance| {
                    format!(
                        " At {present} again, the chance would be {}%.",
                        percent(chance)
                    )
                });
                format!(
                    "This is the chance that seven new replicates pass both spike checks, if your results scatter as much as they do now.{at_present}"
                )
            }
            (SpikeReason::LevelBelowMdl { mdl }, _) => format!(
                "Your spike level ({present}) is now below the MDL ({}), so the spikes are too weak to test it. {near}",
                brief(mdl)
            ),
            (SpikeReason::NotDetected, _) => format!(
                "Spikes at {present} were not reliably detected. The suggested level is easy to make, and is at least twice as high."
            ),
            _ if self.present == Some(self.level) => format!(
                "Keep spiking at {present}, which is near {REVISION_2_TIMES_MDL} times the MDL."
            ),
            _ => format!(
                "You can keep spiking at {present}. The suggested level is for the day when you need a new study. Of the levels that are easy to make, it is nearest to {REVISION_2_TIMES_MDL} times the MDL that your results give."
            ),
        }];
        if self.awaits_a_cure {
            said.push("Look into the cause of the high MDL first. A new level will not cure it, and once the MDL is lower, a lower level may suit.".into());
        }
        if self.is_revision_2 && self.present != Some(self.level) {
            said.push("A new level means a new initial study, with seven spikes on at least three days, and then a new MDL to adopt. Your blanks still count.".into());
        }
        if !self.is_in_water && !self.is_revision_2 {
            said.push(
                "The suggested level includes what the sample holds before it is spiked.".into(),
            );
        }
        said
    }

    /// Plots the chance of passing against the level.
    pub fn curve(&self) -> Option<Plot> {
        let chance = self.chance.as_ref()?;
        let in_percent = |[level, chance]: [f64; 2]| [level, 100.0 * chance];
        let suggested = in_percent([self.level.as_f64(), chance.at_suggested]);
        let [widest, _] = *chance.curve.last()?;
        let present = self.present.zip(chance.at_present);
        let present = present.map(|(level, chance)| in_percent([level.as_f64(), chance]));
        let plot = Plot::new(
            Shape::Scatter,
            "Chance of passing at each level",
            &self.units,
            "%",
        )
        .series(
            "",
            Style::Line,
            chance.curve.iter().copied().map(in_percent).collect(),
        )
        .series("Suggested", Style::Halos, vec![suggested])
        .series(
            "This study",
            Style::Dots,
            Vec::from_iter(present.filter(|[level, _]| *level <= widest)),
        );
        Some(plot)
    }

    /// Labels the button that starts the study.
    pub fn action(&self) -> String {
        let level = amount(self.level, &self.units);
        if self.is_revision_2 {
            format!("Start a new initial study at {level}")
        } else {
            format!("Repeat the study at {level}")
        }
    }

    /// Says what the button did.
    pub fn started(&self) -> String {
        let level = amount(self.level, &self.units);
        if self.is_revision_2 {
            format!(
                "The spike level is {level} from today. Your earlier spikes stay on the record."
            )
        } else {
            format!("Started a new study at {level}. The earlier one is under Studies.")
        }
    }
}

impl SpikeRecipe {
    pub fn heading(&self) -> String {
        format!("How to make the {} spike", amount(self.level, &self.units))
    }

    /// Gives the steps, or else says why there are none.
    pub fn steps(&self) -> Result<Vec<String>, String> {
        match &self.recipe {
            Ok(recipe) => Ok(recipe.steps(&self.stock_units)),
            Err(why) => Err(why.explanation(&self.stock_units)),
        }
    }

    pub fn lot_in_use(&self) -> Option<String> {
        (!self.lot.is_empty()).then(|| format!("The stock in use is lot {}.", self.lot))
    }
}
