//! A permit's limits and settings, in words.

use std::fmt;

use super::reasons::with_units;
use crate::Day;
use crate::catalogue::Averaging;
use crate::reporting::findings::Month;
use crate::reporting::form::{CODE, STYLE, setting_applies};
use crate::reporting::permit::Permit;
use crate::reporting::permit_table::SwappedLimits;
use crate::reporting::rules::figures::FigureId;

/// The topics are kept apart so that a page of many tests can say each one once.
pub(crate) struct SettingsInWords {
    pub(crate) averaging: String,
    /// This is empty where there is nothing to say of weeks.
    pub(crate) weeks: String,
    pub(crate) outcomes: String,
}

impl SettingsInWords {
    fn paragraph(self) -> String {
        let mut topics = vec![self.averaging, self.weeks, self.outcomes];
        topics.retain(|topic| !topic.is_empty());
        topics.join(" ")
    }
}

impl Permit {
    /// The title reads like `Effluent, from April 2026`.
    pub fn title(&self) -> String {
        let from = self.from.map_or("the start".into(), Day::month_in_words);
        match self.point.as_str() {
            "" => format!("From {from}"),
            point => format!("{point}, from {from}"),
        }
    }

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
            "No permit limits".into()
        } else {
            said.join("; ")
        }
    }

    /// `has_labs_rules` says whether the lab's rules were filled in, for a permit that follows them.
    fn settings_in_words(&self, averaging: Averaging, has_labs_rules: bool) -> SettingsInWords {
        let (settings, mut said) = (&self.settings, Vec::<String>::new());
        match averaging {
            Averaging::Mean | Averaging::MeanAndLowest => {}
            Averaging::Geometric => said.push(
                "Every average is a geometric mean. A result such as <10 counts as 10, and a \
                 result of 0 counts as 1."
                    .into(),
            ),
            Averaging::Extremes => said.push(
                "The figures are the lowest and the highest results. Nothing is averaged.".into(),
            ),
        }
        let mut weeks = String::new();
        match averaging {
            Averaging::Extremes => {}
            _ if settings.follows_lab && !has_labs_rules => {
                said.push("This permit follows the lab's rules for non-detects and weeks.".into());
            }
            Averaging::Geometric => weeks = settings.rules().week.in_words(),
            Averaging::Mean | Averaging::MeanAndLowest => {
                said.push(settings.rules().averaging_in_words());
                weeks = settings.rules().week.in_words();
            }
        }

        let style = STYLE.stored(&settings.style);
        if style != STYLE.default && setting_applies(&STYLE, averaging) {
            said.push(format!(
                "Results are written in the style “{}”.",
                STYLE.wording(style)
            ));
        }
        let code = CODE.wording(CODE.stored(&settings.code));
        SettingsInWords {
            averaging: said.join(" "),
            weeks,
            outcomes: format!("Outcomes are judged by Wisconsin's rules ({code})."),
        }
    }

    pub(crate) fn in_words(&self, units: &str, averaging: Averaging) -> String {
        format!(
            "{}. {}",
            self.limits_in_words(units, averaging),
            self.settings_in_words(averaging, false).paragraph()
        )
    }
}

impl fmt::Display for SwappedLimits {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [shorter, longer] =
            [self.shorter, self.longer].map(|figure| figure.label(self.averaging).to_lowercase());
        write!(
            f,
            "For {}, the limit on the {longer} is above the limit on the {shorter}. That is \
             unusual, so check that the two are not swapped.",
            self.test
        )
    }
}

impl Month {
    pub(crate) fn settings_by_topic(&self) -> SettingsInWords {
        self.permit.settings_in_words(self.terms.averaging, true)
    }

    pub fn settings_in_words(&self) -> String {
        self.settings_by_topic().paragraph()
    }
}
