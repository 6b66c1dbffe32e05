//! The audit pack: all that an auditor asks to see for a period. Paper, CSV and workbook render it.

mod period;
mod tables;

use std::collections::HashSet;
use std::sync::Arc;

use super::Lab;
use super::study_journal::{AdoptionRecord, AdoptionStatus};
use crate::Day;
use crate::evaluate::evaluate_anew;
use crate::evaluation::{Evaluation, Limit, Plot, QuarterSummary, Shape, Style, Table, describe};
use crate::limits::Timeline;
use crate::study::{Column, Kind, Measurement, Study, field};
use crate::words::list;
pub use period::{AuditPeriod, NotAPeriod};
use tables::{changes, exclusions, high_blanks, open_queries, quarter_tables};

pub struct AuditReport {
    pub period: AuditPeriod,
    pub lab: String,
    pub fingerprint: Option<String>,
    pub cover: Vec<Table>,
    /// What the pack leaves out, so that it is never taken for more than it is.
    pub omissions: Vec<String>,
    pub chapters: Vec<Chapter>,
}

/// The part of the audit pack that covers one test.
pub struct Chapter {
    /// The title is numbered, as in `2. Ammonia`.
    pub title: String,
    pub fingerprint: Option<String>,
    /// This is the study as it stood at the end of the period, with any corrections made since.
    pub study: Study,
    pub evaluation: Evaluation,
    pub plots: Vec<Plot>,
    missed_quarters: usize,
    /// For each of its measurements, whether it is of the period and in none of the records.
    pub is_unrecorded: Vec<bool>,
    /// Each table is shown even when it is empty, since that too answers an auditor's question.
    pub tables: Vec<Table>,
    /// The records are oldest first, each with remarks on what has happened to it since.
    pub records: Vec<AuditedRecord>,
}

const IN_FORCE: [&str; 7] = [
    "Test",
    "Method",
    "MDL / LOQ",
    "Status",
    "From",
    "Until",
    "Quarters missed",
];
const LIMITS: [&str; 6] = [
    "Test",
    "Effective",
    "MDL / LOQ",
    "Adopted by",
    "Record's fingerprint",
    "Remark",
];

pub struct AuditedRecord {
    pub record: AdoptionRecord,
    /// These say what has happened to the record since it was adopted.
    pub remarks: Vec<String>,
}

impl Lab {
    pub fn audit(&self, period: AuditPeriod, today: Day) -> AuditReport {
        let is_a_test = |study: &Study| {
            study.is_on_today() || study.has_limit() || !self.records(&study.id).is_empty()
        };
        let (mut tests, mut others) = (Vec::new(), Vec::new());
        for study in self.own_studies() {
            if is_a_test(study) {
                tests.push(study);
            } else {
                others.push(study.name().to_owned());
            }
        }
        let deleted = self
            .archived()
            .filter(|study| !study.is_example() && study.has_limit());
        let deleted: Vec<_> = deleted.map(|study| study.name().to_owned()).collect();
        let omissions = [
            ("Left out, as they never had a limit", others),
            (
                "Left out, as they were deleted and are in the archive",
                deleted,
            ),
        ];
        let omissions = omissions.into_iter().filter(|(_, names)| !names.is_empty());

        let mut cover = vec![
            Table::new(
                &format!("Limits in force on {}", period.to),
                &IN_FORCE,
                vec![],
            ),
            Table::new("Every limit of the period", &LIMITS, vec![]),
        ];
        let mut chapters = Vec::new();
        for (number, study) in (1..).zip(tests) {
            let chapter = self.chapter(format!("{number}. {}", study.name()), study, period, today);
            cover[0].rows.push(chapter.in_force());
            cover[1].rows.extend(chapter.limits(self, study, period));
            chapters.push(chapter);
        }
        AuditReport {
            period,
            lab: self.name().into(),
            fingerprint: self.fingerprint(None),
            cover,
            omissions: omissions
                .map(|(why, names)| format!("{why}: {}.", list(&names)))
                .collect(),
            chapters,
        }
    }

    fn chapter(&self, title: String, now: &Study, period: AuditPeriod, today: Day) -> Chapter {
        let mut study = now.clone();
        study.set(field::EVALUATED.key, "");
        study
            .measurements
            .retain(|row| now.day_of(row).is_none_or(|day| day <= period.to));

        let timeline = Timeline::of(now);
        let standing = limits_of(&timeline, period);
        let is_of_period = |record: &&AdoptionRecord| match record.status {
            AdoptionStatus::Stands => standing.iter().any(|limit| {
                limit
                    .record
                    .is_some_and(|place| Arc::ptr_eq(&now.adopted[place], &record.adopted))
            }),
            _ => record.adopted.effective <= period.to && record.adopted.expires >= period.from,
        };
        let mut records: Vec<_> = self.records(&now.id).iter().filter(is_of_period).collect();
        records.sort_by_key(|record| record.adopted.effective);
        let used = records
            .iter()
            .filter(|record| record.is_whole)
            .flat_map(|record| record.adopted.used());
        let recorded: HashSet<_> = used.map(|row| row.id).collect();
        let is_unrecorded = |row: &Measurement| {
            row.kind != Kind::Sample
                && !row.get(Column::Result).is_empty()
                && period.holds(now, row)
                && !recorded.contains(&row.id)
        };
        let evaluation = self.evaluate_on(&study, period.to);
        let quarters = self.quarters(&study, &evaluation, period);
        let mut tables = if quarters.is_empty() {
            vec![]
        } else {
            quarter_tables(&quarters).into()
        };
        tables.extend(open_queries(&evaluation.guidance.queries));
        tables.extend([
            high_blanks(&timeline, period),
            exclusions(now, period),
            changes(now, period),
            self.corrections_since(now, period),
        ]);
        Chapter {
            title,
            fingerprint: self.fingerprint(Some(&now.id)),
            plots: evaluation
                .plots
                .iter()
                .map(|plot| within(plot, period))
                .filter(|plot| !plot.series.is_empty())
                .collect(),
            missed_quarters: quarters.iter().filter(|found| found.note.is_some()).count(),
            evaluation,
            is_unrecorded: study
                .measurements
                .iter()
                .map(|row| is_unrecorded(row))
                .collect(),
            tables,
            records: records
                .into_iter()
                .map(|record| AuditedRecord {
                    record: record.clone(),
                    remarks: self.remarks_on(&now.id, record, today),
                })
                .collect(),
            study,
        }
    }

    /// The pack has each adopted record already, so its log goes by the day's results alone.
    fn evaluate_on(&self, study: &Study, day: Day) -> Evaluation {
        evaluate_anew(study, day, self.studies().map(Arc::as_ref))
    }

    /// An evaluation counts its quarters from the latest limit, so each limit's are judged on its
    /// last day. They go by the results as they now stand, which a frozen record does not.
    fn quarters(
        &self,
        study: &Study,
        at_end: &Evaluation,
        period: AuditPeriod,
    ) -> Vec<QuarterSummary> {
        let mut all: Vec<QuarterSummary> = vec![];
        let mut take = |evaluation: &Evaluation| {
            for found in &evaluation.guidance.quarters {
                all.retain(|other| other.quarter != found.quarter);
                all.extend(
                    (found.quarter.start >= period.from.quarter_start()).then(|| found.clone()),
                );
            }
        };
        for limit in study.set_limits() {
            if (period.from..=period.to).contains(&limit.worked_out) {
                take(&self.evaluate_on(study, limit.worked_out.plus_days(-1)));
            }
        }
        take(at_end);
        all.sort_by_key(|found| found.quarter.start);
        all
    }

    /// Corrections made after the period are included, since they may be to its results.
    fn corrections_since(&self, study: &Study, period: AuditPeriod) -> Table {
        let mut rows = Vec::new();
        for event in self.alterations(&study.id, period.from) {
            let mut what = Vec::from_iter(Some(event.action).filter(|action| !action.is_empty()));
            what.extend(event.changes.iter().map(ToString::to_string));
            rows.push(vec![
                event.when,
                event.who,
                what.join("; "),
                event.why,
                event.id.fingerprint(),
            ]);
        }
        Table::new(
            &format!("Corrections since {}", period.from),
            &["When", "Who", "What", "Why", "Fingerprint"],
            rows,
        )
    }
}

/// Lists the limits that were the test's on any day of the period.
fn limits_of<'a>(timeline: &'a Timeline<'_>, period: AuditPeriod) -> Vec<&'a Limit> {
    let mut limits: Vec<_> = timeline
        .all()
        .filter(|limit| limit.effective <= period.to)
        .collect();
    let first = limits
        .iter()
        .rposition(|limit| limit.effective < period.from);
    limits.split_off(first.unwrap_or(0))
}

impl Chapter {
    fn in_force(&self) -> Vec<String> {
        let in_force = &self.evaluation.guidance.in_force;
        vec![
            self.title.clone(),
            self.study.get(&field::METHOD).into(),
            in_force.values(),
            in_force.badge().text.into(),
            in_force.date(|limit| limit.effective),
            in_force.date(|limit| limit.expires),
            Some(self.missed_quarters)
                .filter(|missed| *missed > 0)
                .map(|missed| missed.to_string())
                .unwrap_or_default(),
        ]
    }

    fn limits(&self, lab: &Lab, study: &Study, period: AuditPeriod) -> Vec<Vec<String>> {
        let row = |effective: Day, limits, by: &str, fingerprint, remark: &str| {
            vec![
                self.title.clone(),
                effective.to_string(),
                limits,
                by.into(),
                fingerprint,
                remark.into(),
            ]
        };
        let (timeline, mut rows) = (Timeline::of(study), Vec::new());
        for limit in limits_of(&timeline, period) {
            if limit.record.is_none() {
                rows.push(row(
                    limit.effective,
                    describe(&limit.values),
                    "",
                    String::new(),
                    "Typed in. Its study is kept elsewhere",
                ));
            }
        }
        for AuditedRecord { record, .. } in &self.records {
            let remark = match record.status {
                AdoptionStatus::Stands if !lab.corrections(&study.id, record).is_empty() => {
                    "Corrected later"
                }
                AdoptionStatus::Stands => "",
                AdoptionStatus::Withdrawn { .. } => "Withdrawn",
                AdoptionStatus::Disputed => "In conflict, and not in force",
            };
            let adopted = &record.adopted;
            rows.push(row(
                adopted.effective,
                describe(&adopted.evaluation.limits),
                &adopted.by,
                record.id.fingerprint(),
                remark,
            ));
        }
        rows
    }
}

/// Cuts a plot to the period. A limit's line that began earlier starts at the period's edge.
fn within(plot: &Plot, period: AuditPeriod) -> Plot {
    let (from, mut plot) = (f64::from(period.from.serial()), plot.clone());
    for series in plot
        .series
        .iter_mut()
        .filter(|_| plot.shape == Shape::Timeline)
    {
        series
            .points
            .retain(|[day, _]| *day >= from || series.style == Style::Line);
        series
            .points
            .iter_mut()
            .for_each(|[day, _]| *day = day.max(from));
    }
    plot.series.retain(|series| !series.points.is_empty());
    plot
}
