//! The audit pack: all that an auditor asks to see for a period. Paper, CSV and workbook render it.
//!
//! It is made from each test as it stood at the end of the period, so no later change alters it.

mod audited_test;
mod chapter;
mod cover;
mod period;
mod plot;
mod quarters;
mod tables;

use super::Lab;
use crate::Day;
use crate::evaluation::Table;
use crate::study::Study;
use crate::words::list;
use audited_test::AuditedTest;
pub use chapter::{AuditedRecord, Chapter};
use cover::Cover;
pub use period::{AuditPeriod, NotAPeriod};

pub struct AuditReport {
    pub period: AuditPeriod,
    pub lab: String,
    pub fingerprint: Option<String>,
    pub cover: Vec<Table>,
    /// What the pack leaves out, so that it is never taken for more than it is.
    pub omissions: Vec<String>,
    pub chapters: Vec<Chapter>,
}

impl Lab {
    pub fn audit(&self, period: AuditPeriod, today: Day) -> AuditReport {
        let of_period = |study| AuditedTest::of(self, study, period);
        let all: Vec<_> = self
            .own_studies()
            .filter_map(|study| of_period(study))
            .collect();
        let peers: Vec<&Study> = all.iter().map(|test| &test.study).collect();
        let (tests, others): (Vec<_>, Vec<_>) = all.iter().partition(|test| test.is_a_test);
        let (logged, listed): (Vec<_>, Vec<_>) = tests.into_iter().partition(|test| test.has_log());

        let (mut cover, mut chapters) = (Cover::new(period), Vec::new());
        for (number, test) in (1..).zip(logged) {
            let chapter = self.chapter(number, test, &peers, today);
            cover.add_chapter(test, &chapter);
            chapters.push(chapter);
        }
        for test in listed {
            cover.add_line(test);
        }

        let archived = self.archived().filter(|study| !study.is_example());
        let deleted: Vec<_> = archived.filter_map(|study| of_period(study)).collect();
        let deleted = deleted.iter().filter(|test| test.study.test().can_report());
        AuditReport {
            period,
            lab: self.name().into(),
            fingerprint: self.fingerprint(None),
            cover: cover.into_tables(),
            omissions: [
                left_out(
                    "they had no MDL or reporting limit by the end of the period",
                    others.into_iter(),
                ),
                left_out("they were deleted and are in the archive", deleted),
            ]
            .into_iter()
            .flatten()
            .collect(),
            chapters,
        }
    }
}

fn left_out<'a>(why: &str, tests: impl Iterator<Item = &'a AuditedTest<'a>>) -> Option<String> {
    let names: Vec<_> = tests.map(|test| test.study.name().to_owned()).collect();
    (!names.is_empty())
        .then(|| format!("These tests are left out, because {why}: {}.", list(&names)))
}
