//! The cover of the audit pack: each test's limit at the end of the period, and every limit in it.

use super::audited_test::AuditedTest;
use super::chapter::{AuditedRecord, Chapter};
use super::period::AuditPeriod;
use crate::Day;
use crate::evaluation::{Table, describe};
use crate::lab::AdoptionStatus;
use crate::limits::Timeline;
use crate::study::field;

/// Users' scripts rely on these. Add only at the end.
const IN_FORCE: [&str; 8] = [
    "Test",
    "Method",
    "MDL / LOQ",
    "Status",
    "From",
    "Until",
    "Quarters missed",
    "Log's fingerprint",
];
const LIMITS: [&str; 6] = [
    "Test",
    "Effective",
    "MDL / LOQ",
    "Adopted by",
    "Record's fingerprint",
    "Remark",
];

pub(super) struct Cover {
    in_force: Table,
    limits: Table,
}

#[derive(Default)]
struct LimitLine<'a> {
    /// This is `None` for a fixed limit that has held from the start.
    effective: Option<Day>,
    values: String,
    by: &'a str,
    fingerprint: String,
    remark: &'a str,
}

impl Cover {
    pub(super) fn new(period: AuditPeriod) -> Self {
        Self {
            in_force: Table::new(
                &format!("Each test's MDL and LOQ on {}", period.to),
                &IN_FORCE,
                vec![],
            ),
            limits: Table::new(
                "Every MDL and reporting limit of the period",
                &LIMITS,
                vec![],
            ),
        }
    }

    pub(super) fn add_chapter(&mut self, test: &AuditedTest<'_>, chapter: &Chapter) {
        self.add_in_force(&chapter.title, test, chapter.missed_quarters);
        let mut lines = unsigned_limits(test);
        lines.extend(chapter.records.iter().map(adopted_limit));
        lines.sort_by_key(|line| line.effective);
        self.limits.rows.extend(lines.into_iter().map(|line| {
            vec![
                chapter.title.clone(),
                line.effective
                    .map_or("From the start".into(), |day| day.to_string()),
                line.values,
                line.by.into(),
                line.fingerprint,
                line.remark.into(),
            ]
        }));
    }

    /// Adds a test that has no chapter, and so no number.
    pub(super) fn add_line(&mut self, test: &AuditedTest<'_>) {
        self.add_in_force(test.study.name(), test, 0);
    }

    fn add_in_force(&mut self, title: &str, test: &AuditedTest<'_>, missed_quarters: usize) {
        let in_force = Timeline::of(&test.study).on(test.period.to);
        let missed = Some(missed_quarters).filter(|missed| *missed > 0);
        self.in_force.rows.push(vec![
            title.into(),
            test.study.get(&field::METHOD).into(),
            in_force.values(),
            in_force.badge().text.into(),
            in_force.date(|limit| limit.effective),
            in_force.date(|limit| limit.expires),
            missed.map(|missed| missed.to_string()).unwrap_or_default(),
            test.fingerprint.clone().unwrap_or_default(),
        ]);
    }

    pub(super) fn into_tables(self) -> Vec<Table> {
        vec![self.in_force, self.limits]
    }
}

/// Lists the typed MDLs and the fixed reporting limits, which have no record.
fn unsigned_limits(test: &AuditedTest<'_>) -> Vec<LimitLine<'static>> {
    let typed = test.limits.iter().filter(|limit| limit.record.is_none());
    let typed = typed.map(|limit| LimitLine {
        effective: Some(limit.effective),
        values: describe(&limit.values),
        remark: "Typed in, from a study that is kept elsewhere",
        ..LimitLine::default()
    });
    let fixed = test.sources().into_iter().filter_map(|source| {
        Some(LimitLine {
            effective: source.from,
            values: describe(&[source
                .reporting_limit?
                .as_limits(test.study.get(&field::UNITS))]),
            remark: "Fixed reporting limit",
            ..LimitLine::default()
        })
    });
    typed.chain(fixed).collect()
}

fn adopted_limit(audited: &AuditedRecord) -> LimitLine<'_> {
    let record = &audited.record;
    LimitLine {
        effective: Some(record.adopted.effective),
        values: describe(&record.adopted.evaluation.limits),
        by: &record.adopted.by,
        fingerprint: record.id.fingerprint(),
        remark: match record.status {
            AdoptionStatus::Stands if audited.is_corrected => "Corrected later",
            AdoptionStatus::Stands => "",
            AdoptionStatus::Withdrawn { .. } => "Withdrawn",
            AdoptionStatus::Disputed => "Not used, because two people's changes conflict",
        },
    }
}
