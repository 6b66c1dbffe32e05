//! Whether there are enough results, spread widely enough.

use rust_decimal::Decimal;

use super::window::SelectedResults;
use crate::Day;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Analysis, Group, by_instrument, distinct};
use crate::procedures::common::rules::Count;
use crate::stats::number::below;
use crate::study::{Column, Kind};
use crate::text::same_name;

// 2(a): a spike level

#[derive(Debug, PartialEq)]
pub(crate) struct SpikeLevel {
    pub(crate) level: Option<Decimal>,
    /// How many spikes in the window are at another level.
    pub(crate) others: usize,
}

impl SpikeLevel {
    pub(crate) fn of(data: &SelectedResults<'_>) -> Self {
        let levels = data.in_window.iter().filter_map(|result| result.level);
        Self {
            level: data.level,
            others: levels.filter(|own| Some(*own) != data.level).count(),
        }
    }
}

impl Finding for SpikeLevel {
    fn status(&self) -> Status {
        Status::needed(self.level.is_some())
    }
}

/// Spikes at another level since the MDL was set. They do not restart the study, as changing its
/// own level would.
pub(crate) struct StraySpikes<'a>(pub(crate) Vec<Analysis<'a>>);

impl<'a> StraySpikes<'a> {
    pub(crate) fn since(set_on: Day, data: &SelectedResults<'a>) -> Self {
        let is_stray = |spike: &&Analysis<'_>| {
            spike.day > Some(set_on) && spike.level.is_some() && spike.level != data.level
        };
        Self(
            data.in_window
                .iter()
                .filter(|_| data.needs_level)
                .filter(is_stray)
                .copied()
                .collect(),
        )
    }
}

impl Finding for StraySpikes<'_> {
    fn status(&self) -> Status {
        Status::recommended(self.0.is_empty())
    }
}

/// The app's own check: how many results take their level, instrument or units from the header,
/// though they are dated before it changed.
pub(crate) struct EnteredLate(pub(crate) usize);

impl Finding for EnteredLate {
    fn status(&self) -> Status {
        Status::recommended(self.0 == 0)
    }
}

/// The app's own check: where a spike has no level of its own, results this many times apart
/// suggest that 4(b) is not met.
pub(crate) const MIXED_TIMES_LOWEST: f64 = 3.0;

/// The spikes on each side of the widest gap, lowest first.
#[derive(Debug)]
pub(crate) struct MixedLevels<'a> {
    pub(crate) low: Vec<Analysis<'a>>,
    pub(crate) high: Vec<Analysis<'a>>,
}

impl<'a> MixedLevels<'a> {
    pub(crate) fn find(spikes: &[Analysis<'a>]) -> Option<Self> {
        let value = |spike: &Analysis<'_>| spike.number().unwrap_or_default();
        let seen = || spikes.iter().filter(|spike| spike.is_detected());
        let (lowest, highest) = (
            seen().map(value).reduce(f64::min)?,
            seen().map(value).reduce(f64::max)?,
        );
        if spikes.iter().all(|spike| spike.level.is_some())
            || !below(MIXED_TIMES_LOWEST * lowest, highest)
        {
            return None;
        }
        let mut low: Vec<_> = seen().copied().collect();
        low.sort_by_key(|spike| spike.value);
        let gap = |place: &usize| value(&low[*place]) - value(&low[place - 1]);
        let widest = (1..low.len()).max_by(|a, b| gap(a).total_cmp(&gap(b)))?;
        Some(Self {
            high: low.split_off(widest),
            low,
        })
    }
}

impl Finding for MixedLevels<'_> {
    fn status(&self) -> Status {
        Status::Advice
    }
}

// 2(b): seven spikes and seven blanks, in three batches, prepared on three dates and analyzed on
// three. 3(b) asks for the same seven at a verification

pub(crate) const LEAST_RESULTS: usize = 7;
pub(crate) const LEAST_BATCHES: usize = 3;

/// How the spikes, or the blanks, are spread.
#[derive(Debug, PartialEq)]
pub(crate) struct BatchSpread {
    pub(crate) count: Count,
    pub(crate) different: usize,
    pub(crate) dates_prepared: usize,
    pub(crate) dates_analyzed: usize,
    pub(crate) undated: usize,
}

impl BatchSpread {
    pub(crate) fn of(results: &[Analysis<'_>]) -> Self {
        Self {
            count: Count::new(results.len(), LEAST_RESULTS),
            different: distinct(results.iter().filter_map(Analysis::batch)),
            dates_prepared: distinct(results.iter().filter_map(|result| result.prepared)),
            dates_analyzed: distinct(results.iter().filter_map(|result| result.day)),
            undated: results.iter().filter(|result| result.day.is_none()).count(),
        }
    }

    pub(crate) fn dates(&self) -> usize {
        self.dates_prepared.min(self.dates_analyzed)
    }

    /// The fewest further results that could meet the rule.
    pub(crate) fn results_needed(&self) -> usize {
        let batches_needed = LEAST_BATCHES.saturating_sub(self.different.min(self.dates()));
        batches_needed.max(self.count.missing())
    }
}

impl Finding for BatchSpread {
    fn status(&self) -> Status {
        Status::needed(self.different.min(self.dates()) >= LEAST_BATCHES)
    }
}

/// How many results have no date of analysis.
#[derive(Debug, PartialEq)]
pub(crate) struct Undated(pub(crate) usize);

impl Finding for Undated {
    fn status(&self) -> Status {
        Status::needed(self.0 == 0)
    }
}

// 2(b)(i) and (ii): on each instrument, two spikes and two blanks on different dates

const LEAST_ON_EACH: usize = 2;

/// How many more spikes and blanks an instrument needs.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ResultsNeeded {
    pub(crate) spikes: usize,
    pub(crate) blanks: usize,
}

impl ResultsNeeded {
    pub(crate) fn is_none(self) -> bool {
        self == Self::default()
    }
}

#[derive(Debug, PartialEq)]
pub(crate) enum InstrumentResults<'a> {
    /// Only this instrument is named, so the results that name none are taken to be from it.
    TakenAs(&'a str),
    /// Several instruments are named, and this many results name none.
    Unnamed(usize),
    Of(&'a str, ResultsNeeded),
}

#[derive(Debug, PartialEq)]
pub(crate) struct InstrumentCoverage<'a> {
    pub(crate) share: InstrumentResults<'a>,
    pub(crate) verifying: bool,
}

impl<'a> InstrumentCoverage<'a> {
    /// Judges each instrument. The list is empty where all the results are from one.
    pub(crate) fn each(data: &SelectedResults<'a>, verifying: bool) -> Vec<Self> {
        let groups = by_instrument(&[data.spikes.as_slice(), &data.blanks].concat());
        let named: Vec<_> = groups.iter().filter(|group| group.is_named()).collect();
        let shares = match named.as_slice() {
            [only] if groups.len() > 1 => vec![InstrumentResults::TakenAs(only.name)],
            [] | [_] => vec![],
            _ => groups
                .iter()
                .map(|group| Self::share(group, data.blanks_only))
                .collect(),
        };
        shares
            .into_iter()
            .map(|share| Self { share, verifying })
            .collect()
    }

    fn share(group: &Group<'a>, blanks_only: bool) -> InstrumentResults<'a> {
        if !group.is_named() {
            return InstrumentResults::Unnamed(group.results.len());
        }
        let needed = |kind| {
            let own = || {
                group
                    .results
                    .iter()
                    .filter(|result| result.row.kind == kind)
            };
            let analyzed = distinct(own().filter_map(|result| result.day));
            let prepared = distinct(own().filter_map(|result| result.prepared));
            LEAST_ON_EACH.saturating_sub(analyzed.min(prepared))
        };
        let spikes = if blanks_only { 0 } else { needed(Kind::Spike) };
        InstrumentResults::Of(
            group.name,
            ResultsNeeded {
                spikes,
                blanks: needed(Kind::Blank),
            },
        )
    }
}

impl Finding for InstrumentCoverage<'_> {
    /// Section 4 does not repeat the rule, and an idle instrument's last rows age out one by one.
    fn status(&self) -> Status {
        let judge = if self.verifying {
            Status::recommended
        } else {
            Status::needed
        };
        match self.share {
            InstrumentResults::TakenAs(_) => Status::Advice,
            InstrumentResults::Unnamed(_) => judge(false),
            InstrumentResults::Of(_, shortfall) => judge(shortfall.is_none()),
        }
    }
}

// 2(b)(iii): one extract may be read on several instruments, but seven must be prepared

/// `None` while there are too few results in any case, or when there are enough preparations.
/// One sample ID and batch on two instruments is one preparation.
pub(crate) fn too_few_preparations(results: &[Analysis<'_>]) -> Option<Count> {
    let mut preparations: Vec<&Analysis<'_>> = Vec::new();
    for result in results {
        let id = result.row.get(Column::SampleId);
        let same_extract = |other: &&Analysis<'_>| {
            !id.is_empty()
                && other.row.get(Column::SampleId) == id
                && other.batch() == result.batch()
                && !same_name(other.instrument, result.instrument)
        };
        if !preparations.iter().any(same_extract) {
            preparations.push(result);
        }
        if preparations.len() == LEAST_RESULTS {
            return None;
        }
    }
    (results.len() >= LEAST_RESULTS).then(|| Count::new(preparations.len(), LEAST_RESULTS))
}
