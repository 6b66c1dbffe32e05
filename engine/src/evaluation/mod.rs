//! What a procedure finds. The page, the printout, the CSV and the workbook all render this.
//!
//! An adopted limit stores its evaluation, so the serialised names here are part of the lab file format.

mod check;
mod early_warning;
mod figure;
mod guidance;
mod holds;
mod in_force;
mod limits;
mod live_checks;
mod plot;
mod query;
mod row;
pub(crate) mod sheet;
mod table;

use rust_decimal::Decimal;
use serde::{Deserialize, Serialize};

use crate::catalogue::LimitSource;
pub use check::{Check, Status, Verdict};
pub(crate) use check::{Finding, Rule};
pub use early_warning::EarlyWarning;
pub use figure::Figure;
pub use guidance::{
    AnswerTarget, CellFault, Due, FieldFault, Guidance, Offer, Outlook, Prerequisite, Quarter,
    QuarterSummary, Question, ReasonToExclude, Task,
};
pub use holds::Holds;
pub(crate) use holds::{Change, OUT_OF_DATE, all_of};
pub use in_force::{DatedRestart, InForce, Limit, LimitStatus, Restart, Stage, StatusBadge};
pub use limits::{Limits, describe};
pub use live_checks::LiveVerdict;
pub use plot::{Plot, Shape, Style};
pub use query::{QueriedRow, Query, QueryCause, Yardstick};
pub use row::{Row, Standing};
pub use table::Table;

/// The figures, checks and verdict for one study on one date.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Evaluation {
    /// The procedure and its source, as the printout names them.
    pub basis: String,
    /// Says who the procedure is for, and whether it is a regulation.
    pub notice: String,
    pub verdict: Verdict,
    /// The verdict in a few words.
    pub heading: String,
    /// Sentences that explain the verdict and say what to do next.
    pub findings: Vec<String>,
    pub limits: Vec<Limits>,
    pub figures: Vec<Figure>,
    pub checks: Vec<Check>,
    pub tables: Vec<Table>,
    pub plots: Vec<Plot>,
    /// There is one row for each of the study's measurements, in their order.
    pub rows: Vec<Row>,
    /// Label and value of each field in force, defaults included.
    pub settings: Vec<(String, String)>,
    /// How many months an adopted limit lasts.
    pub valid_months: i32,
    /// Only Revision 2 has a stage, and some older records were stored without it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub stage: Option<Stage>,
    #[serde(skip)]
    pub guidance: Guidance,
    /// This is `None` where a workbook cannot work the verdict out, as when a cell is unreadable.
    #[serde(skip)]
    pub live_verdict: Option<LiveVerdict>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct VerdictBadge {
    pub status: Status,
    pub text: String,
}

impl Evaluation {
    /// The unrounded figure with this key, such as `mdl` or `sd`.
    pub fn figure(&self, key: &str) -> Option<f64> {
        self.find(key).map(|figure| figure.value)
    }

    /// A figure that was typed or reported, with its digits.
    pub(crate) fn exact_figure(&self, key: &str) -> Option<Decimal> {
        self.find(key)?.text.parse().ok()
    }

    pub fn find(&self, key: &str) -> Option<&Figure> {
        self.figures.iter().find(|figure| figure.key == key)
    }

    /// The spike level as it was stated. Empty where the study has none.
    pub fn spike_level(&self) -> &str {
        self.find("spike-level").map_or("", |figure| &figure.text)
    }

    /// Whether the limits calculated here are the very ones in force, and so need no showing twice.
    pub fn repeats_limit_in_force(&self) -> bool {
        let in_force = self.guidance.in_force.limit.as_ref();
        in_force.is_some_and(|limit| limit.values == self.limits)
    }

    /// Whether the data give something other than the limit in force, which counts only once it is
    /// adopted.
    pub fn is_forecast(&self) -> bool {
        let in_force = &self.guidance.in_force;
        let is_study = in_force.source == LimitSource::OwnStudy || !self.limits.is_empty();
        in_force.limit.is_some()
            && is_study
            && !self.guidance.is_adopted
            && !self.repeats_limit_in_force()
    }

    /// Whether it gives a limit that meets every requirement, with no query open.
    pub fn can_be_adopted(&self) -> bool {
        self.verdict_status() == Status::Pass && !self.limits.is_empty()
    }

    /// How the verdict is shown. It is advice while a query is open, whatever the checks found.
    pub fn verdict_status(&self) -> Status {
        match self.verdict {
            _ if !self.guidance.queries.is_empty() => Status::Advice,
            Verdict::Reportable => Status::Pass,
            Verdict::NotReportable => Status::Fail,
            Verdict::Incomplete => Status::Needed,
        }
    }

    /// The verdict as a screen shows it. A verification that passes says whether the MDL may be kept.
    pub fn badge(&self) -> VerdictBadge {
        let status = self.verdict_status();
        match self.guidance.outlook.map(Outlook::badge) {
            Some(outlook) if status == Status::Pass => VerdictBadge {
                status: outlook.status,
                text: outlook.text.into(),
            },
            _ => VerdictBadge {
                status,
                text: self.heading.clone(),
            },
        }
    }

    /// The figures that are shown large. Neither a forecast nor a failed study's MDL is called the
    /// reported MDL, since it must not be reported.
    pub fn headlines(&self) -> Vec<Figure> {
        let is_unreported = self.is_forecast() || self.verdict_status() != Status::Pass;
        let headline = |figure: &Figure| Figure {
            label: match figure.key.as_str() {
                "mdl-reported" if is_unreported => "MDL".into(),
                "loq-reported" if is_unreported => "LOQ".into(),
                _ => figure.label.clone(),
            },
            ..figure.clone()
        };
        let all = self.figures.iter().filter(|figure| figure.headline);
        all.map(headline).collect()
    }

    /// The findings without the first, which is about the queries if there are any.
    pub fn findings_besides_queries(&self) -> &[String] {
        match self.findings.as_slice() {
            [_, rest @ ..] if !self.guidance.queries.is_empty() => rest,
            all => all,
        }
    }

    /// Drops all that only a workbook needs, which a record does not store.
    pub(crate) fn forget_formulas(&mut self) {
        for figure in &mut self.figures {
            figure.take_formulas_of(&Figure::default());
        }
        for check in &mut self.checks {
            (check.formula, check.holds) = Default::default();
        }
        self.live_verdict = None;
    }

    pub fn check(&self, key: &str) -> Option<&Check> {
        self.checks.iter().find(|check| check.key == key)
    }
}
