//! A month's notes in words, and the labels of their buttons.

use std::collections::BTreeSet;
use std::fmt;

use crate::Day;
use crate::reporting::findings::Month;
use crate::reporting::notes::{Cure, MonthNote, NotedPlace};
use crate::reporting::remark::Cause;
use crate::reporting::rules::months::Withheld;
use crate::reporting::rules::qualify::SampleNote;
use crate::words::list;

/// Names a few days, or gives the number and the range of many.
fn days_in_words<'a>(places: impl IntoIterator<Item = &'a NotedPlace>) -> String {
    let days = places.into_iter().filter_map(|place| place.remark.day);
    let days: BTreeSet<_> = days.collect();
    let named: Vec<_> = days.into_iter().map(Day::month_and_day).collect();
    match named.as_slice() {
        [first, _, _, .., last] => format!("{} days from {first} to {last}", named.len()),
        _ => list(&named),
    }
}

fn joined(before: &str, word: &str, after: &str) -> String {
    match (before, after) {
        (only, "") | ("", only) => only.into(),
        _ => format!("{before}{word}{after}"),
    }
}

impl Withheld {
    /// Says why a figure is withheld, and what to do.
    pub(crate) fn sentence(self) -> &'static str {
        match self {
            Self::HeldResult => {
                "This figure depends on a result that is on hold. The notes say which result, and \
                 why."
            }
            Self::NoFlow => "A day with a result has no usable flow. The notes say which day.",
            Self::NoLoad => {
                "The permit has a limit on load, but a load needs results in units like mg/L. \
                 Check the permit."
            }
            Self::NeverAveraged => {
                "The permit has a limit on an average, but this test is never averaged. Enter the \
                 permit limits as a daily minimum and maximum."
            }
            Self::NoInfluent => {
                "Percent removal needs the results of one influent point. Enter them, or say in the permit which point that is. If two tabs are both your influent, join them with Rename."
            }
            Self::NoInfluentResults => {
                "The influent has no results this month, so there is no percent removal. Enter the influent's results."
            }
            Self::InfluentHeld => {
                "An influent result is on hold, so the percent removal is too. Correct the influent's result."
            }
            Self::InfluentZero => {
                "The influent's monthly average is zero or a non-detect, so there is no percent removal. Check the influent's results."
            }
            Self::BothAboveRange => {
                "The influent and the effluent each have a result marked >, so the percent \
                 removal cannot be calculated. Ask your permitting agency what to report."
            }
        }
    }
}

impl MonthNote {
    fn sentence(&self) -> String {
        let cause = &self.first().remark.cause;
        let is_uniform = self.places.iter().all(|own| own.remark.cause == *cause);
        match cause {
            Cause::Unsettled => {
                "The figures are on hold, because a question about the samples is waiting. Answer \
                 that question first."
            }
            Cause::Undated => {
                "A result has no date and may belong in this month, so the figures are on hold. \
                 Enter the result's date."
            }
            Cause::NoPoint => {
                "A result has no sampling point, so the figures that it may belong in are on \
                 hold. Enter the result's sampling point."
            }
            Cause::Held(problem) if is_uniform => return problem.cause.to_string(),
            Cause::Held(problem) => {
                return format!(
                    "These results are on hold, for different reasons. Start with the first: {}",
                    problem.cause
                );
            }
            Cause::Missing(missing) => {
                return missing.sentence(&self.first().test_name, self.places.len());
            }
            Cause::Withheld(why) => why.sentence(),
            Cause::Permit(problem) => return format!("A permit limit cannot be used. {problem}"),
            Cause::NewPoint => {
                "Another sampling point has permit limits, and this one has none yet. Enter this \
                 point's permit limits, or save its permit empty. If the two are one place, choose \
                 Rename beside the tabs."
            }
            Cause::Result(note) => match note {
                SampleNote::Expired | SampleNote::Restart(_) => {
                    return format!("{note} The results can still be reported, and this note goes out with them.");
                }
                _ if is_uniform => return note.to_string(),
                SampleNote::HighBlank(_) => {
                    "A method blank from the same batch or day was above the MDL."
                }
                SampleNote::BlankAboveReportingLimit(_) => {
                    "A method blank from the same batch or day was above the reporting limit."
                }
                SampleNote::RaisedNonDetect { .. } => {
                    "Each of these results is a “less than” with a number above the usual MDL or \
                     reporting limit."
                }
                SampleNote::FlowUnlikely { .. } => {
                    "The flow is far above the point's usual flow. Check that it is in MGD."
                }
                _ => return note.to_string(),
            },
            Cause::Unnamed => {
                "These results have no sampling point, so they do not count in any point's \
                 figures."
            }
            Cause::LoqAboveLimit {
                loq,
                is_reporting_limit,
                limit,
            } => {
                let found = match (is_uniform, is_reporting_limit) {
                    (true, true) => {
                        format!("The reporting limit ({loq}) is above a permit limit ({limit}).")
                    }
                    (true, false) => format!("The LOQ ({loq}) is above a permit limit ({limit})."),
                    (false, _) => {
                        "For each of these, the LOQ or reporting limit is above a permit limit."
                            .into()
                    }
                };
                return format!(
                    "{found} Report the results, and ask your agency if you need a more sensitive \
                     method."
                );
            }
            Cause::OverRange => {
                "A result marked > was above the test's range. The number after the > is counted, \
                 and each figure that depends on it is written with >."
            }
            Cause::Excluded => "A result was excluded, and does not count in any figure.",
            Cause::Averaged => "The day has more than one result, and counts as their average.",
        }
        .into()
    }

    /// Names the tests, points and days, as in `BOD and TSS at Effluent, on March 3`.
    fn whereabouts(&self) -> String {
        let first = self.first();
        match first.remark.cause {
            Cause::Missing(_) => return String::new(),
            Cause::Result(note) if note.is_about_flow() => {
                return joined(&first.point, ", ", &days_in_words(&self.places));
            }
            _ => {}
        }
        // Tests share a phrase if they have the same point and the same days.
        let mut phrases = Vec::<(Vec<String>, String)>::new();
        let places = &self.places;
        for own in places.chunk_by(|a, b| (&a.test_id, &a.point) == (&b.test_id, &b.point)) {
            let point = match own[0].point.as_str() {
                _ if first.remark.cause == Cause::NoPoint => String::new(),
                "" => String::new(),
                point => format!(" at {point}"),
            };
            let rest = match days_in_words(own) {
                days if days.is_empty() => point,
                days => format!("{point}, {days}"),
            };
            let name = own[0].test_name.clone();
            match phrases.iter_mut().find(|(_, known)| *known == rest) {
                Some((names, _)) if names.contains(&name) => {}
                Some((names, _)) => names.push(name),
                None => phrases.push((vec![name], rest)),
            }
        }
        let phrases = phrases.iter().map(|(names, rest)| list(names) + rest);
        phrases.collect::<Vec<_>>().join("; ")
    }

    /// Labels the button that leads to the note's [`Cure`].
    pub fn cure_label(&self) -> Option<&'static str> {
        Some(match (&self.first().remark.cause, self.cure()?) {
            (Cause::Missing(missing), _) => missing.cure(),
            (Cause::NoPoint, _) => "Enter the point",
            (Cause::Undated, _) => "Enter the date",
            (Cause::Result(SampleNote::NoFlow), _) => "Enter the flow",
            (_, Cure::Flow { .. }) => "Check the flow",
            (_, Cure::Result { .. }) => "Go to the result",
            (_, Cure::Samples { .. }) => "Open the samples",
            (_, Cure::Worksheet { .. }) => "Open the worksheet",
            (_, Cure::Permit { .. }) => "Open the permit",
            (_, Cure::Tab { .. }) => "Open that tab",
        })
    }
}

impl fmt::Display for MonthNote {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&joined(&self.whereabouts(), ": ", &self.sentence()))
    }
}

impl Month {
    /// Gives the notes as they stand under this month's own heading, with no test or point named.
    /// A missing limit is left out, since the test's verdict says it once for all its months.
    pub fn remarks(&self) -> Vec<String> {
        let notes = MonthNote::of([self]).into_iter();
        notes
            .filter(|note| !matches!(note.first().remark.cause, Cause::Missing(_)))
            .map(|note| joined(&days_in_words(&note.places), ": ", &note.sentence()))
            .collect()
    }
}
