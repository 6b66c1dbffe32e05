//! Why a result or a figure has its outcome, in words.

use rust_decimal::Decimal;

use super::results::reported;
use crate::catalogue::Averaging;
use crate::reporting::findings::{Month, SampleRow};
use crate::reporting::rules::codes::{Compliance, Reason};
use crate::reporting::rules::figures::{FigureId, WorkedFigure};
use crate::reporting::rules::months::{AveragingPeriod, Span};
use crate::reporting::rules::share::HighResults;
use crate::stats::number::brief;
use crate::words::{a_few, count, list};

/// Writes an amount such as `0.5 mg/L` or `85%`.
pub(super) fn with_units(amount: impl std::fmt::Display, units: &str) -> String {
    let space = if units.starts_with('%') { "" } else { " " };
    format!("{amount}{space}{units}").trim_end().into()
}

impl Reason {
    /// `subject` names what was judged, with its amount, and `limit` is the permit's, with units.
    fn sentences(self, subject: &str, id: FigureId, limit: &str) -> String {
        let (limit, outside) = if id.is_least() {
            (format!("the permit's minimum of {limit}"), "is below")
        } else {
            (format!("the permit limit of {limit}"), "is over")
        };
        match self {
            Self::Within => format!("{subject} meets {limit}."),
            Self::Outside => format!("{subject} {outside} {limit}."),
            Self::NotDetected => format!(
                "{subject} complies with {limit}, because nothing over that limit was detected. A non-detect complies even where the MDL or reporting limit is over the permit limit."
            ),
            Self::BelowLoq => format!(
                "{subject} is over {limit}, but complies. A result below the LOQ is only an estimate, and does not count as an exceedance while the permit limit is at or above the MDL."
            ),
            Self::LimitBelowMdl => format!(
                "{subject} depends on a result below the LOQ, and {limit} is below the MDL. That \
                 does not prove an exceedance. Run another sample to confirm it. If that is \
                 detected too, ask your permitting agency how to report the two."
            ),
            Self::EstimateOnly => format!(
                "{subject} is over {limit}, but depends on an estimated result whose MDL or LOQ \
                 is missing. Confirm the result with another sample."
            ),
            Self::RaisedLimit => format!(
                "{subject} may not meet {limit}. A result's MDL or LOQ was raised, as by a \
                 dilution, and that can hide an exceedance. Run a less diluted sample if you can. \
                 If not, report the figure as it is shown, and tell your permitting agency."
            ),
            Self::OpenEnded => format!(
                "{subject} could be on either side of {limit}, because a result was above the \
                 test's range. Report it as it is shown, and ask your permitting agency whether it needs a new sample."
            ),
            Self::EstimateCounts => format!(
                "{subject} is over {limit}. For drinking water, a result below the LOQ counts like any other."
            ),
        }
    }
}

impl SampleRow<'_> {
    /// Says why the result has its outcome against the daily limits, unless it plainly meets them.
    pub(crate) fn why(&self, units: &str) -> Option<String> {
        let judged = self
            .assessed?
            .judged
            .filter(|own| own.reason > Reason::Within)?;
        let subject = format!("This result ({})", self.report_as());
        let limit = with_units(judged.limit, units);
        Some(judged.reason.sentences(&subject, judged.figure, &limit))
    }
}

impl Month {
    /// Says why a figure has its outcome, and what it was worked out from.
    pub(super) fn why(&self, id: FigureId, figure: &WorkedFigure) -> String {
        let mut sentences = Vec::new();
        if let Some((reason, limit)) = figure.reason.zip(self.limit(id)) {
            sentences.extend(self.judgment(id, figure, reason, limit));
        }
        sentences.extend(self.source_of(id, figure));
        sentences.join(" ")
    }

    /// The day or week that decides the outcome need not be the highest, which is the one reported.
    fn judgment(
        &self,
        id: FigureId,
        figure: &WorkedFigure,
        reason: Reason,
        limit: Decimal,
    ) -> Vec<String> {
        let mut alike = self.candidates(id).unwrap_or_default();
        alike.retain(|own| own.outcome() == figure.outcome());
        let deciding = alike.iter().filter(|own| own.reason == Some(reason));
        let Some(deciding) = WorkedFigure::extreme(id, deciding) else {
            return vec![];
        };
        let units = id.units(&self.units);
        let amount = with_units(self.shown(id, deciding), units);
        let subject = format!("{} ({amount})", self.subject(id, deciding));
        let mut sentences = vec![reason.sentences(&subject, id, &with_units(limit, units))];
        let others = alike.iter().filter(|own| !std::ptr::eq(*own, deciding));
        let others: Vec<_> = others
            .map(|own| format!("{} ({})", own.first.through(own.last), self.shown(id, own)))
            .collect();
        if reason.outcome() > Compliance::Met && !others.is_empty() {
            let others = list(&a_few(others.into_iter()));
            sentences.push(format!("The outcome is the same for {others}."));
        }
        sentences
    }

    fn subject(&self, id: FigureId, figure: &WorkedFigure) -> String {
        let mean = match self.terms.averaging {
            _ if id.is_load() => "average load",
            Averaging::Geometric => "geometric mean",
            _ => "average",
        };
        let dates = figure.first.through(figure.last);
        match (id, id.period()) {
            (FigureId::PercentRemoval, _) => "The percent removal".into(),
            (FigureId::ShareAbove, _) => "The share of high results".into(),
            (FigureId::DailyLoad, _) => format!("The load on {dates}"),
            (_, AveragingPeriod::Day) if figure.samples.len() == 1 => {
                format!("The result of {dates}")
            }
            (_, AveragingPeriod::Month) => format!("The monthly {mean}"),
            _ => format!("The {mean} for {dates}"),
        }
    }

    fn source_of(&self, id: FigureId, figure: &WorkedFigure) -> Option<String> {
        match id {
            FigureId::PercentRemoval => {
                let influent = self.influent.as_ref()?.as_ref().ok()?;
                let effluent = self.average().ok()??;
                let [before, after] = [influent.amount, effluent].map(|amount| {
                    let number = format!("{}{}", amount.bound.sign(), brief(amount.value));
                    with_units(number, &self.units)
                });
                Some(format!(
                    "The monthly averages are {before} at {}, and {after} here.",
                    influent.point
                ))
            }
            FigureId::ShareAbove => {
                let high = self.high_count()?;
                let HighResults { all, above, .. } = HighResults::of(figure.samples.iter(), high);
                let (all, high) = (count(all, "result"), with_units(high, &self.units));
                Some(format!("The month has {above} of {all} above {high}."))
            }
            FigureId::MonthlyAverage if figure.outcome() > Some(Compliance::Met) => {
                let days = self.spans(AveragingPeriod::Day);
                let dated = |span: &Span<'_>| {
                    let highest = span.samples().max_by_key(|sample| sample.size())?;
                    Some((span.first, *highest))
                };
                let highest = days.iter().filter_map(dated);
                let (day, sample) = highest.max_by_key(|(_, sample)| sample.size())?;
                let (result, day) = (reported(&sample, ""), day.month_and_day());
                (figure.samples.len() > 1)
                    .then(|| format!("The highest result is {result}, on {day}."))
            }
            _ => None,
        }
    }
}
