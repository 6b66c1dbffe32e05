//! The part of the audit pack that covers one test.

use std::collections::HashSet;
use std::sync::Arc;

use super::audited_test::AuditedTest;
use super::{plot, quarters, tables};
use crate::Day;
use crate::evaluate::evaluate_anew;
use crate::evaluation::{Evaluation, Plot, Table};
use crate::lab::{AdoptionRecord, Lab};
use crate::study::{Adopted, Column, Kind, Measurement, Study};

pub struct Chapter {
    /// The title is numbered, as in `2. Ammonia`.
    pub title: String,
    pub fingerprint: Option<String>,
    /// This is the study as it stood at the end of the period, with any corrections made since.
    pub study: Study,
    pub evaluation: Evaluation,
    /// This is the latest record, if the test has no spike or blank besides those in it.
    pub record_of_all_data: Option<Arc<Adopted>>,
    pub plots: Vec<Plot>,
    pub(super) missed_quarters: usize,
    /// For each of its measurements, whether it is of the period and in none of the records.
    pub is_unrecorded: Vec<bool>,
    /// Each table is shown even when it is empty, since that too answers an auditor's question.
    /// The last lists the corrections and changes up to today.
    pub tables: Vec<Table>,
    /// The records are oldest first.
    pub records: Vec<AuditedRecord>,
}

pub struct AuditedRecord {
    pub record: AdoptionRecord,
    /// These say what has happened to the record since it was adopted.
    pub remarks: Vec<String>,
    pub(super) is_corrected: bool,
}

fn is_spike_or_blank(row: &Measurement) -> bool {
    row.kind != Kind::Sample && !row.get(Column::Result).is_empty()
}

impl Lab {
    pub(super) fn chapter(
        &self,
        number: usize,
        test: &AuditedTest<'_>,
        peers: &[&Study],
        today: Day,
    ) -> Chapter {
        let (study, period) = (&test.study, test.period);
        let whole = test.records.iter().filter(|record| record.is_whole);
        let recorded: HashSet<_> = whole
            .flat_map(|record| record.adopted.used())
            .map(|row| row.id)
            .collect();
        let is_unrecorded = |row: &Arc<Measurement>| {
            is_spike_or_blank(row) && period.holds(study, row) && !recorded.contains(&row.id)
        };
        // The pack has each adopted record already, so its log goes by the results alone.
        let evaluation = evaluate_anew(study, period.to, peers.iter().copied());
        let quarters = quarters::of(test, today);

        let mut tables = tables::quarters(&quarters);
        tables.extend(tables::open_queries(&evaluation.guidance.queries));
        tables.extend([
            tables::high_blanks(test),
            tables::exclusions(test),
            tables::changes(test),
        ]);
        tables.extend(tables::changes_of_source(test));
        tables.push(tables::corrections(self, test));
        let audited = |record: &&AdoptionRecord| AuditedRecord {
            record: (*record).clone(),
            remarks: self.remarks_on(&study.id, record, period.to),
            is_corrected: !self.corrections(&study.id, record).is_empty(),
        };
        Chapter {
            title: format!("{number}. {}", study.name()),
            fingerprint: test.fingerprint.clone(),
            study: study.clone(),
            record_of_all_data: study
                .adopted
                .last()
                .filter(|record| holds_all_data(record, study))
                .cloned(),
            plots: plot::of(test, &evaluation),
            evaluation,
            missed_quarters: quarters.iter().filter(|found| found.note.is_some()).count(),
            is_unrecorded: study.measurements.iter().map(is_unrecorded).collect(),
            tables,
            records: test.records.iter().map(audited).collect(),
        }
    }
}

fn holds_all_data(record: &Adopted, study: &Study) -> bool {
    let [then, now] = [&record.study, study].map(|study| {
        let rows = study
            .measurements
            .iter()
            .filter(|row| is_spike_or_blank(row));
        rows.map(|row| {
            (
                row.id,
                [Column::Result, Column::Excluded].map(|column| row.get(column)),
            )
        })
    });
    record.is_whole() && then.eq(now)
}
