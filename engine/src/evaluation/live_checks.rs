//! Turns a procedure's conditions into the formulas of its checks, so that a workbook's verdict can
//! follow a changed result. A check that is given nothing is out of date after any change.

use super::check::{Check, Rule, Status};
use super::figure::Figure;
use super::holds::{Change, Holds, all_of};

/// What a workbook's verdict rests on, besides the listed checks.
#[derive(Clone, Debug, PartialEq)]
pub struct LiveVerdict {
    /// The procedure's heading for a study that meets every requirement.
    pub(crate) met: &'static str,
    /// The procedure's heading for a study that breaks one.
    pub(crate) broken: &'static str,
    /// This says what a study that passes is still not good for. It may be empty.
    pub(crate) caveat: &'static str,
    /// The study gives none of these figures as it is, but would once a result is mended.
    pub(crate) pending: Vec<Figure>,
    /// This condition is true while there are enough results.
    pub(crate) enough: String,
    /// These requirements are met, and an evaluation lists them only when they are not.
    pub(crate) unlisted: Vec<Check>,
    /// Whether these and the listed checks are all that a changed result could break.
    pub(crate) can_pass: bool,
}

struct Condition {
    rule: &'static Rule,
    formula: String,
    unmet: Status,
}

/// Each condition is written like a figure's formula, and is true when its rule is met. A rule may be
/// given several, such as one for each instrument.
#[derive(Default)]
pub(crate) struct LiveChecks {
    conditions: Vec<Condition>,
    holds: Vec<(&'static Rule, Holds)>,
    counts: Vec<String>,
    /// How many of the counts are short at export.
    pub(super) short_counts: usize,
    is_whole: bool,
    pub(crate) caveat: &'static str,
    pub(crate) pending: Vec<Figure>,
}

impl LiveChecks {
    pub(crate) fn recommendation(&mut self, rule: &'static Rule, condition: &str) {
        self.add(rule, condition, Status::Advice);
    }

    pub(crate) fn needed(&mut self, rule: &'static Rule, condition: &str) {
        self.add(rule, condition, Status::Needed);
    }

    pub(crate) fn requirement(&mut self, rule: &'static Rule, condition: &str) {
        self.add(rule, condition, Status::Fail);
    }

    /// Adds the condition that there are enough results, without which no statistical check is run.
    pub(crate) fn count(&mut self, rule: &'static Rule, condition: &str, is_met: bool) {
        self.needed(rule, condition);
        self.counts.push(condition.into());
        self.short_counts += usize::from(!is_met);
    }

    /// Says how long a check's conditions hold. If it has none, its outcome at export holds that long.
    pub(crate) fn holds(&mut self, rule: &'static Rule, holds: Holds) {
        self.holds.push((rule, holds));
    }

    /// Says that no result has a bearing on a check.
    pub(crate) fn ignores_results(&mut self, rule: &'static Rule) {
        self.holds(rule, Holds::default());
    }

    /// Says that every requirement that is listed only when it is broken has been given its
    /// condition. Until then, a changed workbook can fail but cannot pass.
    pub(crate) fn can_pass(&mut self) {
        self.is_whole = true;
    }

    fn add(&mut self, rule: &'static Rule, formula: &str, unmet: Status) {
        self.conditions.push(Condition {
            rule,
            formula: formula.into(),
            unmet,
        });
    }

    pub(super) fn write_formula(&self, check: &mut Check, rule: &Rule) {
        let holds = self.holds.iter().filter(|(of, _)| of.key == rule.key);
        let is_given_holds = holds.clone().next().is_some();
        holds.for_each(|(_, own)| check.holds.narrow(own));
        if rule.is_of_design {
            check.holds.narrow(&Holds::up_to(Change::Number));
        }
        let word = |status: Status| format!("\"{}\"", status.word());
        let mut formula = None;
        for unmet in [Status::Advice, Status::Needed, Status::Fail] {
            let own: Vec<_> = (self.conditions.iter())
                .filter(|condition| condition.rule.key == rule.key && condition.unmet == unmet)
                .map(|condition| &condition.formula)
                .collect();
            if !own.is_empty() {
                let otherwise = formula.unwrap_or_else(|| word(Status::Pass));
                formula = Some(format!("IF({},{otherwise},{})", all_of(&own), word(unmet)));
            }
        }
        let formula =
            formula.or_else(|| (is_given_holds || rule.is_of_design).then(|| word(check.status)));
        check.formula = match formula {
            Some(formula) if rule.statistical && !self.counts.is_empty() => {
                let (enough, not_run) = (all_of(&self.counts), word(Status::NotRun));
                format!("IF({enough},{formula},{not_run})")
            }
            formula => formula.unwrap_or_default(),
        };
    }

    pub(super) fn verdict(
        &self,
        listed: &[Check],
        met: &'static str,
        broken: &'static str,
    ) -> LiveVerdict {
        let mut unlisted: Vec<Check> = Vec::new();
        for Condition { rule, unmet, .. } in &self.conditions {
            let mut known = listed.iter().chain(&unlisted);
            if *unmet == Status::Fail && !known.any(|check| check.key == rule.key) {
                let status =
                    if rule.statistical && (self.short_counts > 0 || !self.pending.is_empty()) {
                        Status::NotRun
                    } else {
                        Status::Pass
                    };
                let mut check = rule.check(status, String::new(), String::new());
                self.write_formula(&mut check, rule);
                unlisted.push(check);
            }
        }
        LiveVerdict {
            met,
            broken,
            caveat: self.caveat,
            pending: self.pending.clone(),
            enough: all_of(&self.counts),
            unlisted,
            can_pass: self.is_whole,
        }
    }
}
