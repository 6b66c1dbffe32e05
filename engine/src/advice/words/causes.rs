//! What sets the MDL and what stands out, with the numbers.

use crate::Day;
use crate::advice::findings::{
    Cause, Contrast, Diagnosis, Difference, Focus, Group, MissingDetail, Named, Pattern,
};
use crate::evaluation::{Plot, Shape, Style};
use crate::stats::number::{brief, long, show_up_to};
use crate::study::Kind;
use crate::words::amount;

impl Cause {
    /// The fixed name in `data-cause`.
    pub fn name(&self) -> &'static str {
        match &self.pattern {
            Pattern::Group(Group::Analyst(_), _) => "analyst",
            Pattern::Group(Group::Instrument(_), _) => "instrument",
            Pattern::Group(..) => "since",
            Pattern::SingleResult { .. } => "single-result",
            Pattern::Digits { .. } => "digits",
        }
    }
}

impl Diagnosis {
    pub fn heading(&self) -> &'static str {
        if self.is_high {
            "Why the MDL is high"
        } else {
            "What sets the MDL"
        }
    }

    fn noun(&self) -> &'static str {
        match self.focus {
            Focus::Replicates => "replicate",
            focus => focus.kind().name(),
        }
    }

    fn amount(&self, value: f64) -> String {
        amount(brief(value), &self.units)
    }

    /// Says whether the spikes or the blanks set the MDL.
    pub fn what_sets_the_mdl(&self) -> String {
        let mdl = self.amount(self.mdl);
        let other = |noun| {
            let other = self.other_mdl.map(brief);
            other.map_or(String::new(), |other| {
                format!(", and the {noun} give {other}")
            })
        };
        match self.focus {
            Focus::Replicates => "The scatter of the replicates sets the MDL.".into(),
            Focus::SpikesSetMdl => format!(
                "The spikes set the MDL. They give {mdl}{}.",
                other("blanks")
            ),
            Focus::BlanksSetMdl => format!(
                "The blanks set the MDL. They give {mdl}{}.",
                other("spikes")
            ),
            Focus::BlanksSoFar => format!("So far, the blanks give an MDL of {mdl}."),
            Focus::BlanksAboveMdl => {
                "The spikes set the MDL, but too many blanks are above your current MDL to keep it."
                    .into()
            }
        }
    }

    /// Stands in for a cause where none was found, and says what could not be looked at.
    pub fn nothing_stands_out(&self) -> Option<String> {
        let unchecked = match self.missing.as_slice() {
            [] => "",
            [MissingDetail::Analysts] => {
                " If more than one person ran them, fill in the Analyst column, so that their results can be compared."
            }
            [MissingDetail::Dates] => " Enter their dates, so that a change over time would show.",
            _ => " Enter their dates and analysts, so that those can be compared too.",
        };
        let noun = self.noun();
        let said = if self.is_high {
            format!(
                "Nothing stands out as a common cause, such as one analyst or one period. Find the most extreme {noun}s on the plot, and check them against your bench sheet.{unchecked}"
            )
        } else {
            format!("Nothing stands out among the {noun}s.{unchecked}")
        };
        self.causes.is_empty().then_some(said)
    }

    pub fn cannot_tell_apart(&self) -> Option<String> {
        let kind = |cause: &Cause| match cause.pattern {
            Pattern::Group(Group::Analyst(_), _) => "the analyst",
            Pattern::Group(Group::Instrument(_), _) => "the instrument",
            _ => "a change at that time",
        };
        let kinds: Vec<_> = self.causes.iter().map(kind).collect();
        let (last, others) = kinds.split_last().filter(|_| kinds.len() > 1)?;
        Some(format!(
            "These are mostly the same {}s, so the results cannot tell whether the cause is {} or {last}.",
            self.noun(),
            others.join(", ")
        ))
    }

    /// Gives one or two sentences. What the other results give is said once, with the first cause.
    pub fn sentence(&self, cause: &Cause) -> String {
        let (finding, noun) = (self.finding(cause), self.noun());
        let others = match &cause.pattern {
            Pattern::SingleResult { .. } => return finding + " Check it against your bench sheet.",
            Pattern::Digits { .. } => return finding + " Record one more digit.",
            Pattern::Group(Group::Since(_), _) => "earlier",
            Pattern::Group(Group::Before(_), _) => "later",
            Pattern::Group(..) => "other",
        };
        let is_first = self.causes.first() == Some(cause);
        match self.comparison(cause).filter(|_| is_first) {
            Some(mdl) => format!("{finding} The {others} {noun}s alone would give {mdl}."),
            None => finding,
        }
    }

    fn finding(&self, cause: &Cause) -> String {
        let noun = self.noun();
        match &cause.pattern {
            Pattern::Group(group, contrast) => {
                let (inside, outside) = (contrast.inside.mean, contrast.outside.mean);
                let is_wide = contrast.difference == Difference::Spread;
                match group {
                    Group::Analyst(named) => self.named_group("by", named, contrast),
                    Group::Instrument(named) => self.named_group("on", named, contrast),
                    Group::Since(day) if is_wide => {
                        self.scatter(&format!("since {day:#}"), "the others", contrast)
                    }
                    Group::Before(day) if is_wide => {
                        self.scatter(&format!("before {day:#}"), "the others", contrast)
                    }
                    Group::Between(first, last) if is_wide => self.scatter(
                        &format!("from {first:#} to {last:#}"),
                        "the others",
                        contrast,
                    ),
                    Group::Since(day) => self.step(*day, outside, inside),
                    Group::Before(day) => self.step(*day, inside, outside),
                    Group::Between(first, last) => self.episode(*first, *last, contrast),
                }
            }
            Pattern::SingleResult {
                position,
                text,
                day,
            } => {
                let result = match day.filter(|_| self.focus != Focus::Replicates) {
                    Some(day) => format!("the {noun} of {day:#}"),
                    None => format!("{noun} {position}"),
                };
                let outcome = self.comparison(cause);
                let outcome = outcome.as_deref().unwrap_or("no MDL of their own");
                format!("Without {result} ({text}), the {noun}s would give {outcome}.")
            }
            Pattern::Digits { step, sd } => {
                let step = amount(long(*step), &self.units);
                let spread = if *sd > 0.0 {
                    format!(
                        "is more than their standard deviation of {}",
                        show_up_to(*sd, 2)
                    )
                } else {
                    "hides all of their scatter".into()
                };
                format!("The {noun}s are recorded in steps of {step}, which {spread}.")
            }
        }
    }

    fn comparison(&self, cause: &Cause) -> Option<String> {
        let others = cause.mdl_of_others?;
        let said = format!("an MDL of {}, not {}", self.amount(others), brief(self.mdl));
        let rest = if self.focus.kind() == Kind::Blank {
            "spikes"
        } else {
            "blanks"
        };
        // The study's MDL is the greater of the two kinds', so it could not fall all the way.
        Some(
            match self
                .other_mdl
                .filter(|other| *other > others && brief(*other) != brief(others))
            {
                Some(other) => format!(
                    "{said}, although the {rest} would still give {}",
                    brief(other)
                ),
                None => said,
            },
        )
    }

    /// `word` joins “run” to the name.
    fn named_group(&self, word: &str, named: &Named, contrast: &Contrast) -> String {
        let (noun, name, n) = (self.noun(), &named.name, contrast.inside.n);
        let rest = named.other.as_ref().map_or("the others".into(), |other| {
            format!("those run {word} {other}")
        });
        match contrast.difference {
            Difference::HighBlanks { inside, all, limit } => {
                let share = if inside == all {
                    "All".into()
                } else {
                    format!("{inside} of the")
                };
                let limit = self.amount(limit);
                format!("{share} {all} high blanks (above {limit}) were run {word} {name}.")
            }
            Difference::Level => {
                let [own, other] = rounded_apart(contrast.inside.mean, contrast.outside.mean);
                let own = amount(own, &self.units);
                format!(
                    "The {n} {noun}s run {word} {name} average {own}, and {rest} average {other}."
                )
            }
            Difference::Spread => self.scatter(&format!("{word} {name}"), &rest, contrast),
        }
    }

    /// `which` follows “run”, as in `by MS` or `since June 3, 2026`.
    fn scatter(&self, which: &str, rest: &str, contrast: &Contrast) -> String {
        let [own, other] =
            [contrast.inside, contrast.outside].map(|side| show_up_to(side.variance.sqrt(), 2));
        let (n, noun, own) = (contrast.inside.n, self.noun(), amount(own, &self.units));
        format!(
            "The {n} {noun}s run {which} scatter more than {rest}: their standard deviation is {own}, against {other}."
        )
    }

    fn step(&self, day: Day, before: f64, after: f64) -> String {
        let way = if after > before { "rose" } else { "fell" };
        let [before, after] = rounded_apart(before, after);
        let (noun, after) = (self.noun(), amount(after, &self.units));
        format!("The {noun}s {way} from about {before} to {after} around {day:#}.")
    }

    fn episode(&self, first: Day, last: Day, contrast: &Contrast) -> String {
        let [own, other] = rounded_apart(contrast.inside.mean, contrast.outside.mean);
        let (noun, own) = (self.noun(), amount(own, &self.units));
        let when = if first == last {
            format!("On {first:#}")
        } else {
            format!("From {first:#} to {last:#}")
        };
        format!("{when}, the {noun}s averaged {own}, against {other} before and after.")
    }

    /// Rings the strongest cause's results on one of the evaluation's plots.
    pub fn mark(&self, plot: Plot) -> Plot {
        let Some(cause) = self.causes.first() else {
            return plot;
        };
        let name = match &cause.pattern {
            Pattern::Group(Group::Analyst(named), _) => format!("Run by {}", named.name),
            Pattern::Group(Group::Instrument(named), _) => format!("Run on {}", named.name),
            Pattern::Group(Group::Since(day), _) => format!("Since {day:#}"),
            Pattern::Group(Group::Before(day), _) => format!("Before {day:#}"),
            Pattern::Group(Group::Between(first, last), _) => {
                format!("{first:#} to {last:#}")
            }
            Pattern::SingleResult { .. } | Pattern::Digits { .. } => "The result to check".into(),
        };
        let points = cause.results.iter().filter_map(|result| match plot.shape {
            Shape::Strip => Some([result.value, 0.0]),
            Shape::Timeline => Some([result.day?.serial().into(), result.value]),
            Shape::Ladder | Shape::Scatter => None,
        });
        let points = points.collect();
        plot.series(&name, Style::Halos, points)
    }
}

/// Rounds two averages to the place that shows their difference to two digits.
fn rounded_apart(a: f64, b: f64) -> [String; 2] {
    let place = 10_f64.powf((a - b).abs().max(1e-20).log10().floor() - 1.0);
    [a, b].map(|value| long((value / place).round() * place))
}
