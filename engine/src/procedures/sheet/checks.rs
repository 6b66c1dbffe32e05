//! Recording whether a rule is met.

use super::Sheet;
use crate::evaluation::{Check, Status};
use crate::words::more;

pub(crate) struct Rule {
    key: &'static str,
    label: &'static str,
    source: &'static str,
    statistical: bool,
}

impl Rule {
    pub(crate) const fn new(key: &'static str, label: &'static str, source: &'static str) -> Self {
        Self {
            key,
            label,
            source,
            statistical: false,
        }
    }

    /// A rule that is not run while a cell is unreadable or there are too few results.
    pub(crate) const fn statistical(
        key: &'static str,
        label: &'static str,
        source: &'static str,
    ) -> Self {
        Self {
            key,
            label,
            source,
            statistical: true,
        }
    }
}

fn gravity(status: Status) -> u8 {
    match status {
        Status::NotRun => 0,
        Status::Pass => 1,
        Status::Advice => 2,
        Status::Needed => 3,
        Status::Fail => 4,
    }
}

impl Sheet<'_> {
    /// A rule that is judged again, for another set, keeps one check with the gravest outcome.
    fn record(
        &mut self,
        rule: &Rule,
        status: Status,
        mut detail: String,
        remedy: &str,
    ) -> &mut Check {
        if !self.scope.is_empty() && status != Status::NotRun {
            detail = format!("{}: {detail}", self.scope);
        }
        let remedy = if status == Status::Pass { "" } else { remedy };
        let checks = &mut self.out.checks;
        let place = checks
            .iter()
            .position(|check| check.key == rule.key)
            .unwrap_or_else(|| {
                self.statistical
                    .extend(rule.statistical.then_some(rule.key));
                let (key, label, source) = (rule.key.into(), rule.label.into(), rule.source.into());
                checks.push(Check {
                    key,
                    label,
                    source,
                    status,
                    detail: String::new(),
                    remedy: String::new(),
                    formula: String::new(),
                });
                checks.len() - 1
            });
        let check = &mut checks[place];
        if check.detail.is_empty() || gravity(status) > gravity(check.status) {
            (check.status, check.detail, check.remedy) = (status, detail, remedy.into());
        } else if status == check.status && status != Status::NotRun && check.detail.len() < 600 {
            check.detail = format!(
                "{} {detail}",
                check.sentence().trim_end_matches(remedy).trim_end()
            );
            check.remedy = remedy.into();
        }
        check
    }

    /// A requirement that the data in hand meet or break.
    pub(crate) fn require(
        &mut self,
        rule: &Rule,
        met: bool,
        detail: String,
        remedy: &str,
    ) -> &mut Check {
        self.record(
            rule,
            if met { Status::Pass } else { Status::Fail },
            detail,
            remedy,
        )
    }

    /// A requirement that more entries would meet.
    pub(crate) fn need(
        &mut self,
        rule: &Rule,
        met: bool,
        detail: String,
        remedy: &str,
    ) -> &mut Check {
        self.record(
            rule,
            if met { Status::Pass } else { Status::Needed },
            detail,
            remedy,
        )
    }

    pub(crate) fn recommend(
        &mut self,
        rule: &Rule,
        met: bool,
        detail: String,
        remedy: &str,
    ) -> &mut Check {
        self.record(
            rule,
            if met { Status::Pass } else { Status::Advice },
            detail,
            remedy,
        )
    }

    /// Lists a rule as not run, unless it has been judged.
    pub(crate) fn skip(&mut self, rule: &Rule, reason: &str) {
        self.record(rule, Status::NotRun, reason.into(), "");
    }

    /// Requires a number of results. With fewer, the figures are provisional.
    pub(crate) fn count(&mut self, rule: &Rule, have: usize, least: usize, noun: &str) {
        let missing = least.saturating_sub(have);
        let wanted = if have == 0 {
            format!("at least {}", crate::words::count(least, noun))
        } else {
            more(missing, noun)
        };
        if missing > 0 {
            let place = if self.scope.is_empty() {
                String::new()
            } else {
                format!(" for {}", self.scope)
            };
            self.wanting(format!("Enter {wanted}{place}."));
        }
        let detail = if missing == 0 {
            format!("{have}; at least {least} needed.")
        } else {
            format!("{have} of {least}.")
        };
        self.need(rule, missing == 0, detail, "");
    }
}
