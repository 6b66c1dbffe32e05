//! A permit's limits and settings, in words.

use super::reasons::with_units;
use crate::catalogue::Averaging;
use crate::reporting::counting::CountingRules;
use crate::reporting::findings::Month;
use crate::reporting::form::setting_applies;
use crate::reporting::permit::Permit;
use crate::reporting::rules::figures::FigureId;
use crate::study::Field;

fn setting_in_words((field, stored): (&Field, &str)) -> String {
    format!("{}: {}.", field.label, field.wording(stored))
}

impl CountingRules {
    pub fn in_words(&self) -> String {
        self.boxes().map(setting_in_words).join(" ")
    }
}

impl Permit {
    pub fn limits_in_words(&self, units: &str, averaging: Averaging) -> String {
        let words = |id: FigureId| {
            let limit = self.limit(id, units).ok()??;
            let (label, limit) = (id.label(averaging), with_units(limit, id.units(units)));
            Some(match id {
                FigureId::PercentRemoval => format!("{label} at least {limit}"),
                FigureId::ShareAbove => {
                    let high = with_units(self.high_count(units).ok()??, units);
                    format!("At most {limit} of results above {high}")
                }
                _ => format!("{label} {limit}"),
            })
        };
        let said: Vec<_> = FigureId::ALL.into_iter().filter_map(words).collect();
        if said.is_empty() {
            "No limits".into()
        } else {
            said.join("; ")
        }
    }

    /// `has_labs_rules` says whether the lab's rules were filled in, for a permit that follows them.
    fn settings_in_words(&self, averaging: Averaging, has_labs_rules: bool) -> String {
        let of_the_test = match averaging {
            Averaging::Mean | Averaging::MeanAndLowest => None,
            Averaging::Geometric => Some(
                "Every average is a geometric mean. A result such as <10 counts as 10, and a \
                 result of 0 counts as 1.",
            ),
            Averaging::Extremes => {
                Some("The figures are the lowest and the highest results. Nothing is averaged.")
            }
        };
        let is_open = self.settings.follows_lab && !has_labs_rules;
        let counting = CountingRules::default().boxes().map(|(field, _)| field);
        let settings = self.settings.stored();
        let settings = settings
            .filter(|(field, _)| setting_applies(field, averaging))
            .filter(|(field, _)| !(is_open && counting.contains(field)))
            .map(setting_in_words);
        let follows = (is_open && averaging != Averaging::Extremes)
            .then_some("It follows the lab's rules for non-detects and weeks.");
        let said = of_the_test.into_iter().chain(follows);
        let said = said.map(String::from).chain(settings);
        said.collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn in_words(&self, units: &str, averaging: Averaging) -> String {
        format!(
            "{}. {}",
            self.limits_in_words(units, averaging),
            self.settings_in_words(averaging, false)
        )
    }
}

impl Month {
    pub fn settings_in_words(&self) -> String {
        self.permit.settings_in_words(self.terms.averaging, true)
    }
}
