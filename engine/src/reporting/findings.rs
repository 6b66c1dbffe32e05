//! All that the rules find in a test's samples.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::permit::Permit;
use super::permits::NewPoint;
use super::rules::codes::{Compliance, WisconsinCode};
use super::rules::figures::{FigureId, WorkedFigure};
use super::rules::months::{AveragingPeriod, AveragingTerms, DayResults, Span, Withheld};
use super::rules::qualify::{SampleNote, SampleResult};
use crate::Day;
use crate::catalogue::{Averaging, LimitSource};
use crate::evaluation::{Finding, Status};
use crate::study::Measurement;

/// A sample's row, unless it is empty or excluded.
pub(crate) struct SampleRow<'a> {
    /// This is the row's index among all the study's measurements.
    pub(crate) index: usize,
    pub(crate) cells: &'a Measurement,
    /// The point is spelled as the first sample that names it spells it.
    pub(crate) point: &'a str,
    /// This is `None` if not even the month of collection is known.
    pub(crate) collected: Option<Day>,
    /// This is `None` while a problem keeps the result from being reported.
    pub(crate) assessed: Option<AssessedSample>,
    /// There is nothing wrong with the row, but its test lacks a limit to report it against.
    pub(crate) waits_for: Option<MissingLimit>,
    pub(crate) notes: Vec<SampleNote>,
}

/// What a test lacks. It is said once, however many results it holds up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum MissingLimit {
    Mdl,
    /// The test's first MDL holds only from this day.
    MdlBefore(Day),
    Loq,
    ReportingLimit,
}

impl MissingLimit {
    /// What a test with this source of limits lacks while it has none at all.
    pub(crate) fn first(source: LimitSource) -> Self {
        match source {
            LimitSource::Fixed => Self::ReportingLimit,
            _ => Self::Mdl,
        }
    }
}

/// Counts the rows that wait for each missing limit.
pub(crate) fn waiting<'a>(
    rows: impl IntoIterator<Item = &'a SampleRow<'a>>,
) -> BTreeMap<MissingLimit, usize> {
    let mut counts = BTreeMap::new();
    for missing in rows.into_iter().filter_map(|row| row.waits_for) {
        *counts.entry(missing).or_default() += 1;
    }
    counts
}

#[derive(Clone, Copy)]
pub(crate) struct AssessedSample {
    pub(crate) analyzed: Day,
    pub(crate) sample: SampleResult,
    /// This is the dilution factor, if the result as typed has already been multiplied by it.
    pub(crate) included: Option<Decimal>,
    /// The result is judged against the permit's daily maximum and minimum, if it has either.
    pub(crate) outcome: Option<Compliance>,
    pub(crate) code: WisconsinCode,
}

/// One test at one sampling point, for a calendar month.
#[derive(Clone, Debug, PartialEq)]
pub struct Month {
    pub point: String,
    pub start: Day,
    pub(crate) units: String,
    pub permit: Permit,
    pub(crate) terms: AveragingTerms,
    /// These are the month's own days, and any days of another month that fall in its weeks.
    pub(crate) days: Vec<DayResults>,
    pub(crate) caveats: Vec<MonthCaveat>,
    /// Each of these days has a result that must be corrected.
    pub(crate) held: Vec<Day>,
    /// These are the notes on the month's results.
    pub(crate) notes: Vec<DatedNote>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct DatedNote {
    pub(crate) note: SampleNote,
    pub(crate) day: Day,
}

impl Month {
    /// Loads are shown if the permit limits one, or a flow has been given.
    pub(crate) fn wants_loads(&self) -> bool {
        self.permit.limits_a_load()
            || (self.terms.to_load.is_some() && self.days.iter().any(|daily| daily.flow.is_some()))
    }

    pub(crate) fn spans(&self, period: AveragingPeriod) -> Vec<Span<'_>> {
        period.spans(&self.days, self.start, self.terms.week)
    }

    /// Lists the figures that the test always has, and any others that its permit limits.
    pub(crate) fn figure_ids(&self) -> impl Iterator<Item = FigureId> {
        FigureId::ALL.into_iter().filter(|id| {
            id.is_usual(self.terms.averaging)
                || self.limit(*id).is_some()
                || (*id == FigureId::MonthlyLoad && self.wants_loads())
        })
    }

    /// A month with a held result has no figures at all.
    pub(crate) fn figure(&self, id: FigureId) -> Result<Option<WorkedFigure>, Withheld> {
        let is_own = |daily: &&DayResults| daily.day.month_start() == self.start;
        if self.days.iter().filter(is_own).any(|daily| daily.is_held) {
            return Err(Withheld::HeldResult);
        }
        WorkedFigure::of(id, &self.spans(id.period()), &self.terms, self.limit(id))
    }

    pub(crate) fn limit(&self, id: FigureId) -> Option<Decimal> {
        self.permit.limit(id, &self.units).ok()?
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = &SampleResult> + Clone {
        self.days.iter().flat_map(|daily| &daily.samples)
    }
}

/// What must be known of a month, beyond its results' own notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MonthCaveat {
    /// A result has no date, and may be this month's.
    Undated,
    /// The order of day and month is open, or entries are in conflict.
    Unsettled,
    OverRange,
    Excluded(Day),
    /// It has yet to be said whether another point's limits apply.
    NewPoint,
    /// Other samples of this month name a point, and these do not.
    Unnamed,
    /// The method may not be sensitive enough under 40 CFR 122.44(i)(1)(iv).
    LoqAboveLimit {
        loq: Decimal,
        limit: Decimal,
    },
}

/// How many results, or months, need the operator's attention for one reason.
pub(crate) struct AttentionCount {
    pub(crate) count: usize,
}

impl Finding for AttentionCount {
    fn status(&self) -> Status {
        Status::recommended(self.count == 0)
    }
}

pub(crate) struct Findings<'a> {
    pub(crate) name: &'a str,
    pub(crate) averaging: Averaging,
    /// This is what the test needs before it can report a new result.
    pub(crate) lacks: Option<MissingLimit>,
    pub(crate) permits: Vec<Permit>,
    pub(crate) new_points: Vec<NewPoint>,
    pub(crate) rows: Vec<SampleRow<'a>>,
    /// The months are sorted by point, and then oldest first.
    pub(crate) months: Vec<Month>,
}
