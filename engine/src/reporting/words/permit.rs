//! A permit's limits and settings, in words.

use crate::catalogue::Averaging;
use crate::reporting::findings::Month;
use crate::reporting::form::setting_applies;
use crate::reporting::permit::{Permit, units_of};
use crate::reporting::rules::figures::FigureId;

impl Permit {
    pub fn limits_in_words(&self, units: &str, averaging: Averaging) -> String {
        let words = |id: FigureId| {
            let limit = self.limit(id, units).ok()??;
            let said = format!("{} {limit} {}", id.label(averaging), units_of(id, units));
            Some(said.trim_end().to_owned())
        };
        let said: Vec<_> = FigureId::ALL.into_iter().filter_map(words).collect();
        if said.is_empty() {
            "No limits".into()
        } else {
            said.join("; ")
        }
    }

    fn settings_in_words(&self, averaging: Averaging) -> String {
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
        let settings = self.settings.stored();
        let settings = settings
            .filter(|(field, _)| setting_applies(field, averaging))
            .map(|(field, stored)| format!("{}: {}.", field.label, field.wording(stored)));
        let said = of_the_test.map(String::from).into_iter().chain(settings);
        said.collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn in_words(&self, units: &str, averaging: Averaging) -> String {
        format!(
            "{}. {}",
            self.limits_in_words(units, averaging),
            self.settings_in_words(averaging)
        )
    }
}

impl Month {
    pub fn settings_in_words(&self) -> String {
        self.permit.settings_in_words(self.terms.averaging)
    }
}
