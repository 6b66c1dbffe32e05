//! The rules for non-detects and weeks in words, and a worked example of them.

use rust_decimal::Decimal;

use super::results::reported;
use crate::Day;
use crate::catalogue::Averaging;
use crate::evaluation::Table;
use crate::reporting::counting::{CountingRules, LabRules};
use crate::reporting::permit::Permit;
use crate::reporting::rules::months::{Average, DayResults, Rank};
use crate::reporting::rules::qualify::{Measured, ReportStyle, SampleLimits, SampleResult};
use crate::reporting::rules::weeks::Week;
use crate::stats::number::long;
use crate::words::list;

/// These are in hundredths of a mg/L, and the limits in thousandths.
const RESULTS: [i64; 4] = [30, 9, 2, 61];
const MDL: i64 = 43;
const LOQ: i64 = 140;

pub struct WorkedExample {
    pub introduction: String,
    pub results: Table,
    pub conclusion: String,
}

impl CountingRules {
    /// Says all four rules in a few short sentences.
    pub fn in_words(&self) -> String {
        format!("{} {}", self.averaging_in_words(), self.week.in_words())
    }

    /// Says every rule but that for weeks.
    pub(super) fn averaging_in_words(&self) -> String {
        let share = |share: f64| match share {
            0.0 => "zero",
            1.0 => "the MDL",
            _ => "half the MDL",
        };
        let estimate = self.estimate.map_or("its measured value", share);
        let median = match self.average {
            Average::Mean => "",
            Average::Median => " If any result is below the LOQ, the median is reported.",
        };
        format!(
            "A non-detect counts as {}, and a result between the MDL and the LOQ as {estimate}.{median}",
            share(self.non_detect)
        )
    }

    /// Works a made-up month out with the very rules that a real one goes through.
    pub fn example(&self, month: Day) -> WorkedExample {
        let limits = [MDL, LOQ].map(|limit| Decimal::new(limit, 3).normalize());
        let permit = Permit::none().under(LabRules::new(None, *self));
        let terms = permit.terms("mg/L", Averaging::Mean);
        let samples = RESULTS.map(|result| SampleResult {
            measured: Measured::Number(Decimal::new(result, 2)),
            limits: SampleLimits {
                mdl: Some(limits[0]),
                loq: Some(limits[1]),
            },
            undiluted: None,
            estimates_only: false,
            style: ReportStyle::Wisconsin,
        });
        let row = |sample: &SampleResult| {
            let reading = sample.measured.value().unwrap_or_default();
            vec![
                reading.to_string(),
                reported(sample, ""),
                long(terms.counted(sample)),
            ]
        };
        let days = samples.map(|sample| DayResults {
            day: month,
            samples: vec![sample],
            is_held: false,
            flow: None,
        });
        let average = terms.average(&days, false).map(|amount| {
            let is_estimate = amount.rank == Rank::Estimate && self.estimate.is_none();
            format!(
                "{}{}",
                long(amount.value),
                if is_estimate { " J" } else { "" }
            )
        });
        let how = match self.average {
            Average::Mean => "The mean of the last column",
            Average::Median => "The median, which is the lower of the two middle results,",
        };
        let weeks = self.week.of_month(month).into_iter();
        let weeks: Vec<_> = weeks
            .map(|week| week.start().through(*week.end()))
            .collect();
        WorkedExample {
            introduction: format!(
                "Four days of ammonia, with an MDL of {} and an LOQ of {} mg/L:",
                limits[0], limits[1]
            ),
            results: Table::new(
                "Worked example",
                &["Reading", "Report as", "Counts as"],
                samples.iter().map(row).collect(),
            ),
            conclusion: format!(
                "{how} gives a monthly average of {} mg/L. The weeks of {} are {}.",
                average.unwrap_or_default(),
                month.month_in_words(),
                list(&weeks)
            ),
        }
    }
}

impl Week {
    pub(super) fn in_words(self) -> String {
        let rest = match self {
            Self::Sevens => {
                return "The weeks are days 1 to 7, 8 to 14, 15 to 21 and 22 to 28.".into();
            }
            Self::Cut => "never crosses into another month",
            Self::Whole(3) => "belongs to the month that its Wednesday is in",
            Self::Whole(_) => "belongs to the month that its Saturday is in",
        };
        format!("A week runs from Sunday to Saturday, and {rest}.")
    }
}
