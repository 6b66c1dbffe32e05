//! All that the rules find in a test's samples.

use rust_decimal::Decimal;

use super::form::FIRST_LOAD;
use super::permit::Permit;
use super::permits::NewPoint;
use super::rules::codes::{Compliance, WisconsinCode};
use super::rules::months::{
    AveragingPeriod, AveragingTerms, DayResults, HighestAverage, Span, Withheld,
};
use super::rules::qualify::{SampleNote, SampleResult};
use crate::Day;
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
    pub(crate) notes: Vec<SampleNote>,
}

#[derive(Clone, Copy)]
pub(crate) struct AssessedSample {
    pub(crate) analyzed: Day,
    pub(crate) sample: SampleResult,
    /// This is the dilution factor, if the result as typed has already been multiplied by it.
    pub(crate) included: Option<Decimal>,
    /// The result is judged against the daily maximum, if the permit has one.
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

    /// Works out the figure at this index of the form's `FIGURES`. A month with a held result has
    /// no figures at all.
    pub(crate) fn figure(&self, place: usize) -> Result<Option<HighestAverage<'_>>, Withheld> {
        HighestAverage::of(
            &self.spans(AveragingPeriod::Month),
            &self.terms,
            false,
            None,
        )?;
        HighestAverage::of(
            &self.spans(AveragingPeriod::ALL[place % 3]),
            &self.terms,
            place >= FIRST_LOAD,
            self.limit(place),
        )
    }

    pub(crate) fn limit(&self, place: usize) -> Option<Decimal> {
        self.permit.limit(place, &self.units).ok()?
    }
}

/// What must be known of a month, beyond its results' own notes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MonthCaveat {
    /// A result has no date, and may be this month's.
    Undated,
    /// The order of day and month is open, or entries are in conflict.
    Unsettled,
    Held(Day),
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
    pub(crate) has_limit: bool,
    pub(crate) permits: Vec<Permit>,
    pub(crate) new_points: Vec<NewPoint>,
    pub(crate) rows: Vec<SampleRow<'a>>,
    /// The months are sorted by point, and then oldest first.
    pub(crate) months: Vec<Month>,
}
