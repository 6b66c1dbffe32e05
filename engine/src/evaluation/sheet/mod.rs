//! The sheet that a procedure's findings are written on. It sees no study, and judges nothing.

mod verdict;

use super::Evaluation;
use super::check::{Finding, Rule, Status};
use super::figure::Figure;
use super::guidance::{AnswerTarget, Question};
use super::holds::Holds;
use super::live_checks::LiveChecks;
use super::plot::{Plot, Shape};
use super::table::Table;
use crate::stats::number::show;
use rust_decimal::Decimal;
pub(crate) use verdict::Headings;

/// A check that is judged for many sets stops listing them past this many bytes.
const LONGEST_DETAIL: usize = 600;

/// A finding that can be put into words, working and workbook formulas.
pub(crate) trait WriteToSheet {
    fn write(&self, sheet: &mut EvaluationSheet<'_>);
}

impl<T: WriteToSheet> WriteToSheet for Option<T> {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        self.as_slice().write(sheet);
    }
}

impl<T: WriteToSheet> WriteToSheet for [T] {
    fn write(&self, sheet: &mut EvaluationSheet<'_>) {
        for finding in self {
            finding.write(sheet);
        }
    }
}

#[derive(Default)]
pub(crate) struct EvaluationSheet<'a> {
    pub(crate) units: &'a str,
    pub(crate) evaluation: Evaluation,
    pub(crate) live: LiveChecks,
    /// The name of the set being written, when it is one of several.
    set: String,
    /// The rule behind each of the checks.
    rules: Vec<&'static Rule>,
    problems: Vec<String>,
    wanted: Vec<String>,
    /// While this rule needs more results, nothing else is asked for.
    first_wanted: Option<&'static Rule>,
    explanations: Vec<String>,
    conclusions: Vec<String>,
    /// The conclusions already say what these checks found.
    concluded_keys: Vec<&'static str>,
    suspects: Vec<String>,
    caveat: Option<String>,
}

impl<'a> EvaluationSheet<'a> {
    pub(crate) fn new(units: &'a str) -> Self {
        Self {
            units,
            ..Self::default()
        }
    }

    /// Puts the study's units after a value, as in `0.43 ug/L`.
    pub(crate) fn amount(&self, value: impl std::fmt::Display) -> String {
        crate::words::amount(value, self.units)
    }

    /// Adds a figure without units. It replaces any earlier figure with this key.
    pub(crate) fn ratio(&mut self, key: &str, label: &str, value: f64) -> &mut Figure {
        let figures = &mut self.evaluation.figures;
        figures.retain(|figure| figure.key != key);
        let place = figures.len();
        figures.push(Figure {
            key: key.into(),
            label: label.into(),
            value,
            text: show(value),
            ..Figure::default()
        });
        &mut figures[place]
    }

    /// Adds a figure in the study's units.
    pub(crate) fn figure(&mut self, key: &str, label: &str, value: f64) -> &mut Figure {
        let units = self.units;
        self.ratio(key, label, value).unit(units)
    }

    /// Adds a figure in the study's units, with the digits that it was typed or reported with.
    pub(crate) fn stated(&mut self, key: &str, label: &str, value: Decimal) -> &mut Figure {
        self.figure(key, label, value.as_f64())
            .text(value.to_string())
    }

    pub(crate) fn percent(&mut self, key: &str, label: &str, value: f64) -> &mut Figure {
        self.ratio(key, label, value).unit("%")
    }

    pub(crate) fn counted(&mut self, key: &str, label: &str, count: usize) -> &mut Figure {
        self.ratio(key, label, count as f64).text(count.to_string())
    }

    pub(crate) fn table(&mut self, title: &str, headings: &[&str], rows: Vec<Vec<String>>) {
        if !rows.is_empty() {
            self.evaluation
                .tables
                .push(Table::new(title, headings, rows));
        }
    }

    pub(crate) fn plot(&mut self, plot: Plot) {
        if !plot.series.is_empty() || (plot.shape == Shape::Ladder && !plot.marks.is_empty()) {
            self.evaluation.plots.push(plot);
        }
    }

    /// Puts a plot before those that are there.
    pub(crate) fn first_plot(&mut self, plot: Plot) {
        let others = std::mem::take(&mut self.evaluation.plots);
        self.plot(plot);
        self.evaluation.plots.extend(others);
    }

    /// Says what a rule found. The remedy is shown only if the rule is not met.
    pub(crate) fn check(
        &mut self,
        rule: &'static Rule,
        finding: &impl Finding,
        detail: &str,
        remedy: &str,
    ) {
        self.record(rule, finding.status(), detail, remedy);
    }

    /// Says how a rule was applied, when it is not one that could be broken.
    pub(crate) fn applied(&mut self, rule: &'static Rule, detail: &str) {
        self.record(rule, Status::Pass, detail, "");
    }

    /// Lists a rule as not run, unless it has been judged.
    pub(crate) fn skip(&mut self, rule: &'static Rule, reason: &str) {
        self.record(rule, Status::NotRun, reason, "");
    }

    /// Says how long the formulas of these figures hold, where they rest on a choice that a changed
    /// result could overturn.
    pub(crate) fn figures_hold(&mut self, keys: &[&str], holds: &Holds) {
        let figures = self.evaluation.figures.iter_mut();
        figures
            .filter(|figure| keys.contains(&figure.key.as_str()))
            .for_each(|figure| figure.holds.narrow(holds));
    }

    /// Puts the set's name before each check that `write` adds.
    pub(crate) fn for_set(&mut self, name: &str, write: impl FnOnce(&mut Self)) {
        self.set = name.into();
        write(self);
        self.set.clear();
    }

    /// The name of the set being written, when it is one of several.
    pub(crate) fn set(&self) -> Option<&str> {
        Some(self.set.as_str()).filter(|name| !name.is_empty())
    }

    /// A rule that is judged again, for another set, keeps one check with the gravest outcome.
    fn record(&mut self, rule: &'static Rule, status: Status, detail: &str, remedy: &str) {
        let detail = match self.set() {
            Some(name) if status != Status::NotRun => format!("{name}: {detail}"),
            _ => detail.into(),
        };
        let remedy = if status == Status::Pass { "" } else { remedy };
        let Some(check) = self
            .evaluation
            .checks
            .iter_mut()
            .find(|check| check.key == rule.key)
        else {
            self.rules.push(rule);
            self.evaluation
                .checks
                .push(rule.check(status, detail, remedy.into()));
            return;
        };
        if status.severity() > check.status.severity() {
            (check.status, check.detail, check.remedy) = (status, detail, remedy.into());
        } else if status == check.status
            && status != Status::NotRun
            && check.detail.len() < LONGEST_DETAIL
        {
            // A remedy that the sets share is said once, at the end.
            let before = if check.remedy == remedy {
                check.detail.clone()
            } else {
                check.sentence()
            };
            (check.detail, check.remedy) = (format!("{before} {detail}"), remedy.into());
        }
    }

    /// Reports something that cannot be read. Until it is corrected the figures are provisional.
    pub(crate) fn problem(&mut self, text: String) {
        self.problems.push(text);
    }

    /// Asks for something that must be entered. Until it is, the figures are provisional.
    pub(crate) fn request_entry(&mut self, text: &str) {
        self.wanted.push(text.into());
    }

    /// Makes what this rule needs the only thing that the verdict asks for. It leads the checks, which list the rest.
    pub(crate) fn ask_first_for(&mut self, rule: &'static Rule) {
        self.first_wanted = Some(rule);
    }

    /// Says why the study is being done, ahead of what it needs.
    pub(crate) fn explain(&mut self, text: String) {
        self.explanations.push(text);
    }

    /// Adds a conclusion that follows from the study, beyond its checks.
    pub(crate) fn conclude(&mut self, text: &str) {
        self.conclusions.push(text.into());
    }

    /// Adds a conclusion that says what this rule found, so that the verdict does not say it twice.
    pub(crate) fn conclude_from(&mut self, rule: &'static Rule, text: &str) {
        self.leave_out_of_verdict(rule);
        self.conclude(text);
    }

    /// Another of the verdict's sentences says what this check's advice or request would.
    pub(crate) fn leave_out_of_verdict(&mut self, rule: &'static Rule) {
        self.concluded_keys.push(rule.key);
    }

    /// Says what a study that passes is still not good for.
    pub(crate) fn qualify_pass(&mut self, text: &str) {
        self.caveat = Some(text.into());
    }

    /// Names a result that may be behind a failure or a high limit.
    pub(crate) fn suspect(&mut self, text: String) {
        self.suspects.push(text);
    }

    pub(crate) fn ask(&mut self, key: &str, text: &str, answers: &[(&'static str, &str)]) {
        self.ask_for(AnswerTarget::Field(key.into()), text, answers);
    }

    pub(crate) fn ask_for(
        &mut self,
        place: AnswerTarget,
        text: &str,
        answers: &[(&'static str, &str)],
    ) {
        self.evaluation.guidance.questions.push(Question {
            target: place,
            text: text.into(),
            answers: answers
                .iter()
                .map(|(value, wording)| (*value, (*wording).into()))
                .collect(),
        });
    }
}
