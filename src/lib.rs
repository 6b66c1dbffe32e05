//! Method detection limits for small laboratories.
//!
//! A procedure is a pure function from a [`Study`] to an [`Evaluation`]. The library has no clock
//! and does no I/O.
//!
//! ```
//! use mdl_calculator::{Verdict, evaluate, read_studies};
//!
//! let file = "Analyte,Spike,R1,R2,R3,R4,R5,R6,R7\nAmmonia,0.25,0.20,0.21,0.22,0.22,0.24,0.21,0.23";
//! let today = "2026-01-15".parse()?;
//! let study = &read_studies("ammonia.csv", file.as_bytes(), today)?.studies[0];
//! let evaluation = evaluate(study, today);
//! assert_eq!(evaluation.figure("mdl-reported"), Some(0.043));
//! assert_eq!(evaluation.verdict(), Verdict::Reportable);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// These names are promised to stay. Each wraps the engine's own, which may then change freely.

use std::fmt;
use std::str::FromStr;

use mdl_engine as engine;
use serde::{Deserialize, Serialize};

/// A calendar date. It parses from and displays as `2024-04-01`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Day(engine::Day);

impl Day {
    /// `None` for a date that does not exist.
    pub fn new(year: i32, month: u8, day: u8) -> Option<Self> {
        engine::Day::new(year, month, day).map(Self)
    }

    /// The date this many days after 1970-01-01, for a host that has a clock.
    pub fn from_unix_days(days: i32) -> Self {
        Self(engine::Day::from_unix_days(days))
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl FromStr for Day {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        text.parse().map(Self)
    }
}

impl TryFrom<String> for Day {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Day> for String {
    fn from(day: Day) -> Self {
        day.to_string()
    }
}

/// One test's header, settings, measurements and adopted limits.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Study(engine::study::Study);

/// The figures, checks and verdict for one study on one date.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Evaluation(engine::evaluation::Evaluation);

impl Evaluation {
    /// Whether the limit may be reported.
    pub fn verdict(&self) -> Verdict {
        match self.0.verdict {
            engine::evaluation::Verdict::Reportable => Verdict::Reportable,
            engine::evaluation::Verdict::NotReportable => Verdict::NotReportable,
            engine::evaluation::Verdict::Incomplete => Verdict::Incomplete,
        }
    }

    /// The unrounded figure with this key, such as `mdl` or `sd`.
    pub fn figure(&self, key: &str) -> Option<f64> {
        self.0.figure(key)
    }
}

/// Whether a study's limit may be reported.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Verdict {
    /// Every requirement is met, whatever the advice.
    Reportable,
    /// The data in hand rule it out.
    NotReportable,
    /// A cell is unreadable, or more entries are needed.
    #[default]
    Incomplete,
}

/// Evaluates a study by its own procedure. Rules that span a method's analytes see this one alone.
pub fn evaluate(study: &Study, today: Day) -> Evaluation {
    Evaluation(engine::evaluate::evaluate(&study.0, today.0))
}

/// Evaluates each study on `today`, and gives one CSV row for each under a row of headings.
pub fn summary_csv(studies: &[Study], today: Day) -> String {
    engine::export::summary::of(studies.iter().map(|study| &study.0), today.0)
}

/// The studies in a file.
#[derive(Debug)]
#[non_exhaustive]
pub struct Imported {
    /// In the order that the file has them.
    pub studies: Vec<Study>,
    /// What was skipped, converted or guessed. Show these: a guess can be wrong.
    pub notes: Vec<String>,
}

/// Why a file could not be read, in words for the user.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct ImportError(String);

/// Reads a CSV, text file, workbook or lab file as the page's import does when every guess is
/// accepted.
///
/// # Errors
///
/// When the file is of another kind, damaged, over a limit, or holds no results.
#[cfg(feature = "files")]
pub fn read_studies(name: &str, bytes: &[u8], today: Day) -> Result<Imported, ImportError> {
    let read = mdl_import::file::read_studies(name, bytes, today.0).map_err(ImportError)?;
    Ok(Imported {
        studies: read.studies.into_iter().map(Study).collect(),
        notes: read.notes,
    })
}
