//! A query: results that look like a slip, until the user corrects, excludes or confirms them.

use std::fmt;

use rust_decimal::Decimal;

use crate::stats::number::brief;
use crate::words::{a_few, count, list, more, quoted};

/// The verdict spells out this many queries, and counts the rest.
const QUERIES_LISTED: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub struct Query {
    pub cause: QueryCause,
    /// What the study's list calls one of these rows, such as `Replicate`.
    pub noun: &'static str,
    /// There is at least one, and none of them is confirmed.
    pub rows: Vec<QueriedRow>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct QueriedRow {
    pub id: u32,
    /// Its index among the study's measurements.
    pub index: usize,
    /// Its row number in its list.
    pub position: usize,
    /// The result as it was entered.
    pub result: String,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum QueryCause {
    SlippedPoint {
        unlike: Yardstick,
        /// The result with its point moved, where that would fit.
        likely: Option<Decimal>,
        /// The result is a spike that is far too low.
        may_be_blank: bool,
    },
    /// The spikes agree with one another, so the slip may be in the level or the units.
    FarFromLevel {
        typical: f64,
        level: f64,
    },
    SpikeAsBlank {
        spikes: f64,
    },
    /// The queried rows are the group near `odd`.
    TwoLevels {
        odd: f64,
        usual: f64,
    },
    StrayLetter,
}

/// What a result was judged against.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Yardstick {
    Others(f64),
    Level(f64),
    Spikes(f64),
}

impl QueryCause {
    /// The few words that stand at the row.
    pub(crate) fn at_row(self) -> &'static str {
        match self {
            Self::SlippedPoint { .. } => "Check the decimal point",
            Self::FarFromLevel { .. } => "Check it against the spike level",
            Self::SpikeAsBlank { .. } => "Check that this is a blank",
            Self::TwoLevels { .. } => "Check its spike level",
            Self::StrayLetter => "Check what follows the number",
        }
    }
}

impl Query {
    /// Names the rows, as in `Replicate 3 (52)` or `Blanks 1, 2 and 5`.
    fn subject(&self) -> String {
        match self.rows.as_slice() {
            [row] if self.cause == QueryCause::StrayLetter => {
                format!("{} {} ({})", self.noun, row.position, quoted(&row.result))
            }
            [row] => format!("{} {} ({})", self.noun, row.position, row.result),
            rows => {
                let numbers = a_few(rows.iter().map(|row| row.position.to_string()));
                format!("{}s {}", self.noun, list(&numbers))
            }
        }
    }

    /// The verdict's heading while any of these is open.
    pub(super) fn heading(queries: &[Self]) -> Option<String> {
        let first = queries.first()?;
        Some(match queries.iter().map(|query| query.rows.len()).sum() {
            1 => format!(
                "Check {} {}",
                first.noun.to_lowercase(),
                first.rows[0].position
            ),
            rows => format!("Check {}", count(rows, "result")),
        })
    }

    /// Says what is queried and what to do about it, in one paragraph.
    pub(super) fn paragraph(queries: &[Self]) -> String {
        let (listed, rest) = queries.split_at(queries.len().min(QUERIES_LISTED));
        let mut sentences: Vec<_> = listed.iter().map(ToString::to_string).collect();
        if !rest.is_empty() {
            let rows = rest.iter().map(|query| query.rows.len()).sum();
            sentences.push(format!("Check {} in the list.", more(rows, "result")));
        }
        sentences.push(
            "Do not use these figures until you correct, exclude or confirm each marked result."
                .into(),
        );
        sentences.join(" ")
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, &self.subject())
    }
}

impl Query {
    /// Words the query. `subject` names its rows, and begins a sentence.
    pub(crate) fn write(&self, f: &mut fmt::Formatter<'_>, subject: &str) -> fmt::Result {
        let (is, has) = match self.rows.len() {
            1 => ("is", "has"),
            _ => ("are", "have"),
        };
        match self.cause {
            QueryCause::SlippedPoint {
                unlike,
                likely,
                may_be_blank,
            } => {
                let unlike = match unlike {
                    Yardstick::Others(typical) => format!(
                        "the other {}s (about {})",
                        self.noun.to_lowercase(),
                        brief(typical)
                    ),
                    Yardstick::Level(level) => format!("the spike level ({})", brief(level)),
                    Yardstick::Spikes(spikes) => {
                        format!("both zero and the spikes (about {})", brief(spikes))
                    }
                };
                let or_blank = if may_be_blank {
                    "Is it really a blank, or is"
                } else {
                    "Is"
                };
                write!(
                    f,
                    "{subject} is far from {unlike}. {or_blank} the decimal point in the wrong place?"
                )?;
                likely.map_or(Ok(()), |likely| {
                    write!(f, " A result of {likely} would fit.")
                })
            }
            QueryCause::FarFromLevel { typical, level } => write!(
                f,
                "{subject} {is} near {}, far from the spike level ({}). Check the spike concentration and the units.",
                brief(typical),
                brief(level)
            ),
            QueryCause::SpikeAsBlank { spikes } => write!(
                f,
                "{subject} {is} about as high as a spike ({}). Was a spike entered as a blank by \
                 mistake? If so, clear the blank and enter it as a spike.",
                brief(spikes)
            ),
            QueryCause::TwoLevels { usual, .. } if self.rows.len() == 1 => write!(
                f,
                "{subject} is far from the other results (about {}). Was it spiked at another \
                 level?",
                brief(usual)
            ),
            QueryCause::TwoLevels { odd, usual } => write!(
                f,
                "Two spike levels seem to be mixed. {subject} {is} near {}, and the rest are near \
                 {}. Check the level of each spike.",
                brief(odd),
                brief(usual)
            ),
            QueryCause::StrayLetter => write!(
                f,
                "{subject} {has} a letter or symbol after the number that is not a usual \
                 qualifier, such as J. Is it a mistyped digit?"
            ),
        }
    }
}
