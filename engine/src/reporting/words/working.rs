//! The sums behind a month's figures, and its plot.

use super::results::reported;
use crate::catalogue::Averaging;
use crate::evaluation::{Plot, Shape, Style, Table};
use crate::reporting::findings::Month;
use crate::reporting::rules::figures::{FigureId, is_arithmetic, single_amount};
use crate::reporting::rules::months::{Amount, AveragingPeriod, DayResults, Rank};
use crate::reporting::rules::qualify::SampleLimits;
use crate::stats::number::long;

fn results_of(daily: &DayResults) -> String {
    let each = daily.samples.iter().map(|sample| reported(sample, ""));
    each.collect::<Vec<_>>().join(", ")
}

impl Month {
    /// Each day, each week and the month, with the sums that give them.
    pub fn working(&self) -> Table {
        let (terms, mut rows) = (&self.terms, Vec::new());
        if terms.averaging == Averaging::Extremes {
            let row = |daily: &DayResults| vec![daily.day.to_string(), results_of(daily)];
            let rows = self.days.iter().map(row).collect();
            return Table::new("Working", &["Day", "Results"], rows);
        }
        let number = |days, is_load| {
            terms
                .average(days, is_load)
                .map(|amount| format!("{}{}", amount.bound.sign(), long(amount.value)))
                .unwrap_or_default()
        };
        for daily in &self.days {
            let day = std::slice::from_ref(daily);
            let counted: Vec<_> = daily
                .samples
                .iter()
                .map(|sample| long(terms.counted(sample)))
                .collect();
            let how = if counted.len() > 1 {
                format!("{}: {}", results_of(daily), self.mean_in_words(&counted))
            } else {
                results_of(daily)
            };
            let load = daily.flow.zip(terms.to_load).map(|(flow, factor)| {
                format!("× {flow} × {} = {}", long(factor), number(day, true))
            });
            rows.push(vec![
                daily.day.to_string(),
                how,
                number(day, false),
                load.unwrap_or_default(),
            ]);
        }
        let periods = [AveragingPeriod::Week, AveragingPeriod::Month];
        for span in periods.map(|period| self.spans(period)).concat() {
            let each: Vec<_> = span.days.chunks(1).map(|day| number(day, false)).collect();
            let how = if terms.is_median(span.days, false) {
                format!("The median of {}", each.join(", "))
            } else {
                self.mean_in_words(&each)
            };
            rows.push(vec![
                format!("{} to {}", span.first, span.last),
                how,
                number(span.days, false),
                number(span.days, true),
            ]);
        }
        let counted = format!("Counted, {}", self.units);
        let mut headings = vec!["Days", "From", &counted, "Load, lb/day"];
        if !is_arithmetic(terms.averaging) {
            headings.pop();
            for row in &mut rows {
                row.pop();
            }
        }
        Table::new("Working", &headings, rows)
    }

    fn mean_in_words(&self, values: &[String]) -> String {
        match values {
            [only] => only.clone(),
            _ if self.terms.averaging == Averaging::Geometric => {
                format!("The geometric mean of {}", values.join(", "))
            }
            _ => format!("({}) ÷ {}", values.join(" + "), values.len()),
        }
    }

    /// A test that is never averaged plots each result, and any other the day's average.
    fn plotted(&self, daily: &DayResults) -> Vec<Amount> {
        if self.terms.averaging == Averaging::Extremes {
            daily.samples.iter().map(single_amount).collect()
        } else {
            Vec::from_iter(self.terms.average(std::slice::from_ref(daily), false))
        }
    }

    /// Plots the month's days against the permit's limits.
    pub fn plot(&self) -> Plot {
        let mut plot = Plot::new(
            Shape::Timeline,
            "The month's results against the permit limits",
            "",
            &self.units,
        );
        let has_loq = |limits: SampleLimits| limits.loq.is_some() && !limits.is_reporting_limit();
        let low = if self.samples().any(|sample| has_loq(sample.limits)) {
            "Below the LOQ, as counted"
        } else {
            "Non-detects, as counted"
        };
        for (is_value, name, style) in [(true, "Values", Style::Dots), (false, low, Style::Rings)] {
            let points = |daily: &DayResults| {
                let day = f64::from(daily.day.serial());
                let amounts = self.plotted(daily).into_iter();
                amounts
                    .filter(|amount| (amount.rank == Rank::Value) == is_value)
                    .map(move |amount| [day, amount.value])
            };
            plot = plot.series(name, style, self.days.iter().flat_map(points).collect());
        }
        for id in FigureId::ALL.into_iter().filter(|id| id.is_concentration()) {
            plot = plot.mark(
                &format!("{} limit", id.label(self.terms.averaging)),
                self.limit(id).map(|value| value.as_f64()),
            );
        }
        plot
    }
}
