//! From a finished sheet to its verdict.

use super::Sheet;
use crate::evaluation::{Check, Due, Evaluation, Standing, Status, Verdict};
use crate::procedures::settings::VALID_MONTHS;
use crate::study::field::{self, Input};
use crate::words::{count, more};

/// Further problems are counted, and named at their rows.
const PROBLEMS_LISTED: usize = 3;

impl Sheet<'_> {
    pub(in crate::procedures) fn finish(mut self) -> Evaluation {
        self.read_settings();
        let provisional = !self.problems.is_empty() || !self.short.is_empty();
        let untouched = self
            .out
            .rows
            .iter()
            .all(|row| row.standing == Standing::Unused);
        for check in &mut self.out.checks {
            let statistical = self.statistical.contains(&check.key.as_str());
            if provisional
                && check.status != Status::NotRun
                && (statistical || (untouched && check.status != Status::Fail))
            {
                (check.status, check.detail, check.remedy) =
                    (Status::NotRun, String::new(), String::new());
            }
        }
        let sentences = |status| {
            let checks = self
                .out
                .checks
                .iter()
                .filter(move |check| check.status == status && !check.remedy.is_empty());
            checks.map(Check::sentence)
        };
        let any = |status| self.out.checks.iter().any(|check| check.status == status);
        let (verdict, heading) = if provisional || (!any(Status::Fail) && any(Status::Needed)) {
            (Verdict::Incomplete, Verdict::Incomplete.word())
        } else if any(Status::Fail) {
            (
                Verdict::NotReportable,
                self.procedure
                    .headings
                    .as_ref()
                    .map_or("Do not report", |own| own.broken),
            )
        } else {
            (
                Verdict::Reportable,
                self.procedure
                    .headings
                    .as_ref()
                    .map_or("Reportable", |own| own.met),
            )
        };

        let unlisted = self.problems.len().saturating_sub(PROBLEMS_LISTED);
        let mut findings: Vec<String> = self.problems.into_iter().take(PROBLEMS_LISTED).collect();
        findings.extend((unlisted > 0).then(|| {
            format!(
                "Correct or exclude {}, marked in the list.",
                more(unlisted, "result")
            )
        }));
        findings.extend(
            self.suspects
                .into_iter()
                .filter(|_| verdict == Verdict::NotReportable),
        );
        findings.extend(
            sentences(Status::Fail)
                .chain(self.short)
                .chain(sentences(Status::Needed)),
        );
        if !provisional {
            findings.extend(self.conclusions);
        }
        if verdict == Verdict::Reportable && (findings.is_empty() || heading == verdict.word()) {
            let advice = self
                .out
                .checks
                .iter()
                .filter(|check| check.status == Status::Advice)
                .count();
            let see = if advice > 0 {
                format!(" There is advice under {}.", count(advice, "check"))
            } else {
                String::new()
            };
            findings.insert(0, format!("Every requirement is met.{see}"));
        }

        let mut out = self.out;
        out.figures.retain(|figure| figure.value.is_finite());
        out.plots.retain(|plot| {
            !plot.series.is_empty()
                || (plot.shape == crate::evaluation::Shape::Ladder && !plot.marks.is_empty())
        });
        (out.verdict, out.heading, out.findings) = (verdict, heading.into(), findings);
        out.basis = format!("{}: {}", self.procedure.title, self.procedure.source);
        out.notice = self.procedure.notice.into();
        out.guidance.provisional = provisional;
        out
    }

    fn read_settings(&mut self) {
        let form = &self.procedure.form;
        if form.has(&VALID_MONTHS) {
            match self.positive(&VALID_MONTHS) {
                Some(months) if months.fract() == 0.0 && months <= 120.0 => {
                    self.out.valid_months = months as i32
                }
                _ => self.field_problem(&VALID_MONTHS, "It must be a whole number from 1 to 120."),
            }
        }
        for field in form.fields().filter(|field| !field::HEADER.contains(field)) {
            let value = self.get(field);
            if matches!(field.input, Input::Choice(choices) if choices.iter().all(|choice| choice.0 != value))
            {
                self.field_problem(field, "Choose one from the list.");
            }
            if !value.is_empty() && (form.applies)(self.study, field) {
                let value = if field.input == Input::Concentration {
                    self.amount(value)
                } else {
                    field.wording(value).into()
                };
                self.out.settings.push((field.label.into(), value));
            }
        }
        // A procedure with a calendar of its own has already said what is due.
        if let Some(latest) = self
            .study
            .adopted
            .last()
            .filter(|_| self.out.guidance.due.is_empty())
        {
            self.out.guidance.due.push(Due {
                by: latest.expires,
                task: crate::evaluation::Task::Renewal,
            });
        }
    }
}
