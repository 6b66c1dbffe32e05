//! From a full sheet to its verdict, and the sentences that explain it.

use super::EvaluationSheet;
use crate::evaluation::{Check, Evaluation, Query, Standing, Status, Verdict};
use crate::words::{list, more};

/// Further problems are counted, and named at their rows.
const PROBLEMS_LISTED: usize = 3;

const ALL_MET: &str = "Every requirement is met.";

/// A procedure's own words for its verdict.
pub(crate) struct Headings {
    pub(crate) met: &'static str,
    pub(crate) broken: &'static str,
}

impl Headings {
    /// Words a verdict, in a procedure's own way if it has one.
    pub(crate) fn word(own: Option<&Self>, verdict: Verdict) -> &'static str {
        match (verdict, own) {
            (Verdict::Reportable, Some(own)) => own.met,
            (Verdict::NotReportable, Some(own)) => own.broken,
            _ => verdict.word(),
        }
    }
}

impl EvaluationSheet<'_> {
    pub(crate) fn finish(mut self, headings: Option<&Headings>) -> Evaluation {
        let provisional = !self.problems.is_empty() || !self.wanted.is_empty();
        if provisional {
            self.suspend_checks();
        }
        let verdict = Verdict::of(provisional, &self.evaluation.checks);
        let heading = Headings::word(headings, verdict);
        self.write_formulas(headings);
        self.evaluation.verdict = verdict;
        self.evaluation.heading = heading.into();
        self.evaluation.guidance.provisional = provisional;
        self.evaluation.findings = self.reasons();
        if verdict == Verdict::Reportable {
            self.explain_pass(headings.is_some());
        }
        self.lead_with_queries();
        if let Some(first) = self.first_wanted {
            self.evaluation
                .checks
                .sort_by_key(|check| check.key != first.key);
        }
        self.evaluation
            .figures
            .retain(|figure| figure.value.is_finite());
        self.evaluation
    }

    /// The verdict itself stays as it is, but nothing says that a doubtful study has passed.
    fn lead_with_queries(&mut self) {
        let evaluation = &mut self.evaluation;
        let Some(heading) = Query::heading(&evaluation.guidance.queries) else {
            return;
        };
        evaluation.heading = heading;
        // Advice such as repeating the study is wrong if the cause is a slip.
        for check in evaluation
            .checks
            .iter_mut()
            .filter(|check| check.status == Status::Fail)
        {
            check.remedy = "Check the marked results first, since one may be the cause.".into();
        }
        match evaluation.verdict {
            Verdict::Reportable => evaluation.findings.clear(),
            Verdict::NotReportable => {
                evaluation.findings = vec![fails_as_entered(&evaluation.checks)];
            }
            Verdict::Incomplete => {}
        }
        let paragraph = Query::paragraph(&evaluation.guidance.queries);
        evaluation.findings.insert(0, paragraph);
    }

    /// A workbook can count results. It cannot tell when anything else that is wanted has been given.
    fn write_formulas(&mut self, headings: Option<&Headings>) {
        if self.problems.is_empty() && self.wanted.len() == self.live.short_counts {
            let checks = &mut self.evaluation.checks;
            for (check, rule) in checks.iter_mut().zip(&self.rules) {
                self.live.write_formula(check, rule);
            }
            let [met, broken] = [Verdict::Reportable, Verdict::NotReportable]
                .map(|verdict| Headings::word(headings, verdict));
            self.evaluation.live_verdict = Some(self.live.verdict(checks, met, broken));
        }
    }

    /// Marks statistical checks as not run, since they mean nothing until the data are complete. In
    /// a study with no results, so are all checks that have not failed.
    fn suspend_checks(&mut self) {
        let empty = self
            .evaluation
            .rows
            .iter()
            .all(|row| row.standing == Standing::Unused);
        for (check, rule) in self.evaluation.checks.iter_mut().zip(&self.rules) {
            let held = rule.statistical || (empty && check.status != Status::Fail);
            if held && check.status != Status::NotRun {
                check.status = Status::NotRun;
                check.detail.clear();
                check.remedy.clear();
            }
        }
    }

    /// Why the verdict is what it is, most pressing first.
    fn reasons(&self) -> Vec<String> {
        let sentences = |status| {
            let checks = self.evaluation.checks.iter();
            checks
                .filter(move |check| check.status == status && !check.remedy.is_empty())
                .filter(move |check| {
                    status == Status::Fail || !self.concluded_keys.contains(&check.key.as_ref())
                })
                .map(Check::sentence)
        };
        let mut reasons: Vec<_> = self
            .problems
            .iter()
            .take(PROBLEMS_LISTED)
            .cloned()
            .collect();
        if self.problems.len() > PROBLEMS_LISTED {
            let rest = more(self.problems.len() - PROBLEMS_LISTED, "result");
            reasons.push(format!("The list marks {rest} to correct or exclude."));
        }
        reasons.extend_from_slice(&self.explanations);
        if self.evaluation.verdict != Verdict::Incomplete {
            reasons.extend_from_slice(&self.suspects);
        }
        reasons.extend(sentences(Status::Fail));
        let first = self
            .first_wanted
            .and_then(|rule| self.evaluation.check(rule.key));
        if let Some(first) = first.filter(|check| check.status == Status::Needed) {
            reasons.push(first.sentence());
        } else {
            reasons.extend_from_slice(&self.wanted);
            reasons.extend(sentences(Status::Needed));
        }
        if !self.evaluation.guidance.provisional {
            reasons.extend_from_slice(&self.conclusions);
        }
        if self.evaluation.verdict == Verdict::Reportable {
            reasons.extend(self.caveat.clone());
        }
        reasons
    }

    /// Pressing advice is always given. Otherwise a verdict with nothing of its own to say gives
    /// the first advice that there is.
    fn explain_pass(&mut self, has_own_heading: bool) {
        let (pressing, other) = (self.advice(true), self.advice(false));
        let Evaluation {
            findings, guidance, ..
        } = &mut self.evaluation;
        let is_explained = guidance.outlook.is_some() || (has_own_heading && !findings.is_empty());
        match pressing {
            Some(pressing) if has_own_heading => findings.insert(0, pressing),
            Some(pressing) => findings.push(pressing),
            None if is_explained => {}
            None => {
                findings.insert(0, ALL_MET.into());
                findings.extend(other);
            }
        }
    }

    /// The first piece of advice of one kind that the conclusions do not give already.
    fn advice(&self, is_pressing: bool) -> Option<String> {
        let mut checks = self.evaluation.checks.iter().zip(&self.rules);
        let (check, _) = checks.find(|(check, rule)| {
            check.status == Status::Advice
                && rule.is_pressing == is_pressing
                && !self.concluded_keys.contains(&rule.key)
        })?;
        Some(format!("Advice: {}", check.sentence()))
    }
}

/// Names the checks that fail, and gives none of their remedies.
fn fails_as_entered(checks: &[Check]) -> String {
    let failed = checks.iter().filter(|check| check.status == Status::Fail);
    let names: Vec<_> = failed.map(|check| format!("“{}”", check.label)).collect();
    format!(
        "Do not report this study yet. With the results as entered, it fails {}.",
        list(&names)
    )
}
