//! One readable result, as the rules take it, and ways to count and group several.

use rust_decimal::Decimal;

use crate::Day;
use crate::stats::Summary;
use crate::study::{Column, ExclusionCause, Measurement};
use crate::text::same_name;

/// The most different batches, dates or preparations that any rule asks for.
const MOST_DISTINCT: usize = 7;

/// A row that could be read and is not excluded.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Analysis<'a> {
    /// Its index among all the study's measurements.
    pub(crate) index: usize,
    /// Its row number in its grid.
    pub(crate) position: usize,
    pub(crate) row: &'a Measurement,
    /// `None` for a non-detect.
    pub(crate) value: Option<Decimal>,
    /// The limit x of a result that was entered as `<x`.
    pub(crate) censored_at: Option<Decimal>,
    /// The result is the x of `>x`, which only a sample can be.
    pub(crate) is_over_range: bool,
    pub(crate) level: Option<Decimal>,
    pub(crate) day: Option<Day>,
    /// The analysis date stands in where none is given.
    pub(crate) prepared: Option<Day>,
    pub(crate) identified: bool,
    pub(crate) instrument: &'a str,
}

/// A result that the user has set aside.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Excluded<'a> {
    pub(crate) position: usize,
    pub(crate) row: &'a Measurement,
    /// `None` until the user has picked a cause.
    pub(crate) cause: Option<ExclusionCause>,
    /// What it would have counted as. `None` if it cannot be read.
    pub(crate) result: Option<Analysis<'a>>,
}

impl Excluded<'_> {
    pub(crate) fn is_gross_failure(&self) -> bool {
        self.cause.is_some_and(ExclusionCause::is_gross_failure)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Batch<'a> {
    Named(&'a str),
    /// The preparation date stands in where no batch is named.
    PreparedOn(Day),
}

impl<'a> Analysis<'a> {
    pub(crate) fn number(&self) -> Option<f64> {
        self.value.map(|value| value.as_f64())
    }

    /// Whether the result is numerical, above zero and identified.
    pub(crate) fn is_detected(&self) -> bool {
        self.identified && self.value.is_some_and(|value| value > Decimal::ZERO)
    }

    pub(crate) fn batch(&self) -> Option<Batch<'a>> {
        match self.row.get(Column::Batch) {
            "" => self.prepared.map(Batch::PreparedOn),
            name => Some(Batch::Named(name)),
        }
    }

    /// The recovery in percent, net of what was there before the spike.
    pub(crate) fn recovery(&self, level: f64, background: f64) -> Option<f64> {
        Some((self.number()? - background) / level * 100.0).filter(|recovery| recovery.is_finite())
    }
}

pub(crate) fn numbers(results: &[Analysis<'_>]) -> Vec<f64> {
    results.iter().filter_map(Analysis::number).collect()
}

pub(crate) fn non_detects(results: &[Analysis<'_>]) -> usize {
    results
        .iter()
        .filter(|result| result.value.is_none())
        .count()
}

/// Summarises the numerical results, and ignores non-detects.
pub(crate) fn summary(results: &[Analysis<'_>]) -> Option<Summary> {
    let values: Vec<_> = results.iter().filter_map(|result| result.value).collect();
    Summary::of(&values)
}

/// How many different values there are, as far as any rule needs to know.
pub fn distinct<T: PartialEq>(values: impl Iterator<Item = T>) -> usize {
    let mut seen = Vec::new();
    for value in values {
        if !seen.contains(&value) {
            seen.push(value);
        }
        if seen.len() == MOST_DISTINCT {
            break;
        }
    }
    seen.len()
}

/// The results that share an instrument, an analyst or a round.
#[derive(Clone)]
pub(crate) struct Group<'a> {
    /// The name is empty for the group of results that give none.
    pub(crate) name: &'a str,
    pub(crate) results: Vec<Analysis<'a>>,
}

impl Group<'_> {
    pub(crate) fn is_named(&self) -> bool {
        !self.name.is_empty()
    }
}

/// Groups results by a name, whatever its case, in the order that the names first appear.
pub(crate) fn grouped<'a>(
    results: &[Analysis<'a>],
    name: impl Fn(&Analysis<'a>) -> &'a str,
) -> Vec<Group<'a>> {
    let mut groups: Vec<Group<'a>> = Vec::new();
    for run in results.chunk_by(|a, b| name(a) == name(b)) {
        let name = name(&run[0]);
        match groups
            .iter_mut()
            .find(|group| group.name == name || same_name(group.name, name))
        {
            Some(group) => group.results.extend_from_slice(run),
            None => groups.push(Group {
                name,
                results: run.into(),
            }),
        }
    }
    groups
}

pub(crate) fn by_instrument<'a>(results: &[Analysis<'a>]) -> Vec<Group<'a>> {
    grouped(results, |result| result.instrument)
}

/// The results that were spiked at one level.
pub(crate) struct Level<'a> {
    pub(crate) spike: Decimal,
    pub(crate) results: Vec<Analysis<'a>>,
}
