//! The wording, working and workbook formulas of a reporting level's confirmation.

use super::rules::{DailyChecks, Findings, PredictionInterval, RECOVERY};
use crate::evaluation::sheet::{EvaluationSheet, WriteToSheet};
use crate::evaluation::{Change, Holds, Plot, Rule, Shape, Style};
use crate::procedures::common::words::formulas::within;
use crate::procedures::common::words::limits::adoptable_level;
use crate::procedures::common::words::results::{describe, strip_points};
use crate::stats::number::{Band, brief, long, show};
use crate::words::out_of;

const COUNT: Rule = Rule::new("replicate-count", "Number of replicates", "");
const INTERVAL: Rule = Rule::statistical(
    "prediction-interval",
    "Predicted recovery within 50 to 150%",
    "EPA 2004",
);
const DAILY: Rule = Rule::statistical("daily-check", "Daily check", "EPA 2004");

impl WriteToSheet for Findings {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.count.write(sheet, &COUNT, "replicate");
        self.count
            .make_set_live(sheet, &COUNT, "{spikes}", self.unusable);
        let Some(level) = self.level else {
            return sheet.request_entry("Enter the reporting level as the spike concentration.");
        };
        sheet
            .stated("mrl", "Reporting level", level)
            .given()
            .headline();
        adoptable_level(sheet, Some(level));
        if let Some(daily) = &self.daily {
            daily.write(sheet);
        } else {
            sheet.skip(&DAILY, "No daily check is recorded.");
            sheet.live.ignores_results(&DAILY);
        }
        if let Some(unusable) = self.unusable {
            unusable.write(sheet, "replicate", "Choose a higher reporting level.");
        }
        self.interval.write(sheet);
    }
}

impl WriteToSheet for DailyChecks {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (
            latest,
            Self {
                outside, checks, ..
            },
        ) = (brief(self.latest), self);
        let detail = format!(
            "The latest check recovered {latest}%. {} fell outside {RECOVERY}%.",
            out_of(*outside, *checks, "check")
        );
        sheet.check(
            &DAILY,
            self,
            &detail,
            "Find the cause before reporting to this level.",
        );
        let recovery = format!("N({{row {}}})/{}*100", self.latest_index, self.latest_spike);
        sheet
            .live
            .requirement(&DAILY, &within(&recovery, RECOVERY.low, RECOVERY.high));
        sheet.live.holds(&DAILY, Holds::up_to(Change::Number));
    }
}

impl WriteToSheet for PredictionInterval {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        let (t, level, Band { low, high }) = (self.t(), self.level, self.recoveries());
        let (mean, half) = (long(self.spikes.mean), long(self.half_range()));
        describe(sheet, &self.spikes, "{spikes}");
        sheet
            .ratio("t", "t", t)
            .with_df(self.spikes.df(), "{n}-1")
            .text(format!("{t:.3}"))
            .working("Student's t, two-sided at 99%")
            .formula("ROUND(TINV(0.01,{n}-1),3)");
        for (key, label, sign, recovery) in [
            ("recovery-lowest", "Lowest predicted recovery", "-", low),
            ("recovery-highest", "Highest predicted recovery", "+", high),
        ] {
            let numbers = format!("({mean} {sign} {half}) ÷ {level} × 100");
            sheet
                .percent(key, label, recovery)
                .working(&format!(
                    "(mean {sign} t × std. dev. × √(1 + 1/n)) ÷ spike × 100 = {numbers}"
                ))
                .formula(&format!(
                    "({{mean}}{sign}{{t}}*{{sd}}*SQRT(1+1/{{n}}))/{{mrl}}*100"
                ));
        }
        let Band {
            low: least,
            high: most,
        } = RECOVERY;
        let detail = format!(
            "The predicted recovery is {} to {}%.",
            show(low),
            show(high)
        );
        sheet.check(
            &INTERVAL,
            self,
            &detail,
            "Choose a higher reporting level, and repeat the study.",
        );
        sheet.live.requirement(
            &INTERVAL,
            &format!("AND({{recovery-lowest}}>={least},{{recovery-highest}}<={most})"),
        );
        sheet.live.can_pass();

        let recoveries: Vec<_> = self
            .results
            .iter()
            .map(|result| self.recovery_of(*result))
            .collect();
        let plot = Plot::new(
            Shape::Strip,
            "Recoveries and their predicted range",
            "% recovery",
            "",
        )
        .series("Replicates", Style::Dots, strip_points(&recoveries))
        .mark(&format!("{least}%"), Some(least))
        .mark("Lowest", Some(low))
        .mark("Highest", Some(high))
        .mark(&format!("{most}%"), Some(most));
        sheet.plot(plot);
    }
}
