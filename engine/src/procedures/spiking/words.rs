//! A recipe as steps at the bench, or why there is none.

use super::rules::{AMPLE_FLASK_ML, LEAST_DILUTION, LEAST_ML, MOST_STEPS, NoRecipe, Recipe};
use crate::stats::number::{brief, long};
use crate::words::amount;

impl Recipe {
    /// Gives a sentence for each dilution.
    pub fn steps(&self, units: &str) -> Vec<String> {
        let (flask_ml, last) = (self.stock.flask_ml, self.volumes_ml.len() - 1);
        let mut concentration = self.stock.concentration;
        let step = |(place, volume_ml): (usize, &f64)| {
            let taken = amount(long(concentration), units);
            concentration *= volume_ml / flask_ml;
            let source = if place == 0 { "stock" } else { "standard" };
            let outcome = if place == last {
                String::new()
            } else {
                format!(
                    ", to make a {} standard",
                    amount(long(concentration), units)
                )
            };
            let (volume, flask) = (brief(*volume_ml), long(flask_ml));
            format!("Dilute {volume} mL of the {taken} {source} to {flask} mL{outcome}.")
        };
        self.volumes_ml.iter().enumerate().map(step).collect()
    }
}

impl NoRecipe {
    pub fn explanation(&self, units: &str) -> String {
        match self {
            Self::NoStock => "Enter your stock standard to get a recipe.".into(),
            Self::Unreadable(problem) => problem.to_string(),
            Self::WeakStock { stock, level } => {
                let [stock, level, least] = [*stock, *level, LEAST_DILUTION * level]
                    .map(|value| amount(long(value), units));
                format!(
                    "The stock ({stock}) is under ten times the spike ({level}), so it would fill \
                     more than a tenth of the flask. Check its units, or use a stock of at least \
                     {least}."
                )
            }
            Self::SmallFlask { flask_ml } => format!(
                "In a {} mL flask, this spike needs less than {LEAST_ML} mL from a pipette. Use a \
                 flask of at least {AMPLE_FLASK_ML} mL.",
                long(*flask_ml)
            ),
            Self::TooManySteps => format!(
                "This spike would need more than {MOST_STEPS} dilutions. Check the stock's \
                 concentration and units."
            ),
        }
    }
}
