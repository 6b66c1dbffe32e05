//! All that the rules find in a test's samples.

use std::collections::BTreeMap;

use rust_decimal::Decimal;

use super::counting::LabRules;
use super::permit::Permit;
use super::permits::NewPoint;
use super::remark::{CellProblem, MissingLimit, Remark};
use super::rules::codes::{Compliance, Reason, WisconsinCode};
use super::rules::figures::{FigureId, WorkedFigure};
use super::rules::months::{Amount, AveragingPeriod, AveragingTerms, DayResults, Span, Withheld};
use super::rules::qualify::{SampleNote, SampleResult};
use super::rules::removal::InfluentAverage;
use crate::Day;
use crate::catalogue::Averaging;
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
    /// This is what must be corrected in the row, if anything.
    pub(crate) problem: Option<CellProblem>,
    /// There is nothing wrong with the row, but its test lacks a limit to report it against.
    pub(crate) waits_for: Option<MissingLimit>,
    pub(crate) notes: Vec<SampleNote>,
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
    pub(crate) judged: Option<JudgedResult>,
    pub(crate) code: WisconsinCode,
}

/// What one result comes to against the permit's limit on a daily figure.
#[derive(Clone, Copy)]
pub(crate) struct JudgedResult {
    pub(crate) figure: FigureId,
    pub(crate) limit: Decimal,
    pub(crate) reason: Reason,
}

impl AssessedSample {
    pub(crate) fn outcome(&self) -> Option<Compliance> {
        Some(self.judged?.reason.outcome())
    }
}

/// One test at one sampling point, for a calendar month.
#[derive(Clone, Debug, PartialEq)]
pub struct Month {
    pub test_id: String,
    pub test_name: String,
    pub point: String,
    pub start: Day,
    pub(crate) units: String,
    pub permit: Permit,
    pub(crate) terms: AveragingTerms,
    /// These are the month's own days, and any days of another month that fall in its weeks.
    pub(crate) days: Vec<DayResults>,
    /// This is `None` if the month has no percent removal.
    pub(crate) influent: Option<Result<InfluentAverage, Withheld>>,
    pub(crate) remarks: Vec<Remark>,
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
        FigureId::ALL.into_iter().filter(|id| match id {
            FigureId::PercentRemoval => self.influent.is_some(),
            FigureId::ShareAbove => self.high_count().is_some(),
            FigureId::MonthlyLoad if self.wants_loads() => true,
            _ => id.is_usual(self.terms.averaging) || self.limit(*id).is_some(),
        })
    }

    /// Works a figure out for each of the month's results, days or weeks, or for the whole month.
    pub(crate) fn candidates(&self, id: FigureId) -> Result<Vec<WorkedFigure>, Withheld> {
        let (terms, limit, mut all) = (&self.terms, self.limit(id), Vec::new());
        for span in &self.spans(id.period()) {
            match (id, &self.influent, self.high_count()) {
                (FigureId::PercentRemoval, Some(influent), _) => {
                    let influent = influent.as_ref().map_err(|why| *why)?.amount;
                    all.push(WorkedFigure::of_removal(influent, span, terms, limit)?);
                }
                (FigureId::ShareAbove, _, Some(high)) => {
                    all.push(WorkedFigure::of_share(span, high, limit)?);
                }
                (FigureId::PercentRemoval | FigureId::ShareAbove, ..) => {}
                _ => all.extend(WorkedFigure::of_span(id, span, terms, limit)?),
            }
        }
        Ok(all)
    }

    /// Gives `None` if the figure's period has no results.
    pub(crate) fn figure(&self, id: FigureId) -> Result<Option<WorkedFigure>, Withheld> {
        Ok(WorkedFigure::reported(id, &self.candidates(id)?))
    }

    pub(crate) fn average(&self) -> Result<Option<Amount>, Withheld> {
        let figure = self.figure(FigureId::MonthlyAverage)?;
        Ok(figure.map(|figure| figure.amount))
    }

    pub(crate) fn high_count(&self) -> Option<Decimal> {
        self.permit.high_count(&self.units).ok()?
    }

    pub(crate) fn limit(&self, id: FigureId) -> Option<Decimal> {
        self.permit.limit(id, &self.units).ok()?
    }

    pub(crate) fn samples(&self) -> impl Iterator<Item = &SampleResult> + Clone {
        self.days.iter().flat_map(|daily| &daily.samples)
    }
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
    /// These are the lab's choices of rules, oldest first.
    pub(crate) lab_rules: Vec<LabRules>,
    pub(crate) new_points: Vec<NewPoint>,
    pub(crate) rows: Vec<SampleRow<'a>>,
    /// The months are sorted by point, and then oldest first.
    pub(crate) months: Vec<Month>,
}
