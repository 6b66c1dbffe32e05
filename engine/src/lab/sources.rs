//! Changing where a test's limits come from, and what files call it.

use super::Lab;
use super::events::{NotRecorded, day_of};
use crate::Day;
use crate::catalogue::{LimitSource, spelling};
use crate::journal::{Entry, EntryKind};
use crate::study::set_limit::SetLimit;
use crate::study::test::NotAReportingLimit;
use crate::study::{Column, Kind, Study};

/// What the user has asked for.
#[derive(Clone, Copy, Debug)]
pub struct SourceChange<'a> {
    pub source: LimitSource,
    pub reporting_limit: &'a str,
    pub timing: SourceTiming<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SourceTiming<'a> {
    /// The test's latest source was wrong or unfinished, and this one takes its place.
    Correction {
        why: &'a str,
    },
    From {
        day: &'a str,
    },
}

/// Which timings a test allows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum SourceQuestion {
    /// No result has been judged by the latest source, so a change simply corrects it.
    Nothing,
    CorrectionOrDate,
    /// An MDL stays on the record, so a change needs its date.
    Date,
}

#[derive(Debug, PartialEq, thiserror::Error)]
pub enum SourceNotChanged {
    #[error(transparent)]
    Limit(#[from] NotAReportingLimit),
    #[error("Enter the reporting limit.")]
    NoLimit,
    #[error(transparent)]
    Date(#[from] NotRecorded),
    #[error("This test's limits last changed on {0}. Enter that date or a later one.")]
    BeforeLastChange(Day),
    #[error("Give the reason. It stays in History.")]
    NoReason,
    #[error("A correction is waiting for its reason. Finish that first.")]
    CorrectionWaits,
}

impl Study {
    pub fn source_question(&self) -> SourceQuestion {
        let latest = self.test().latest_period();
        let mut judged = self.measurements.iter().filter(|row| {
            let is_judged = match latest.source {
                LimitSource::OwnStudy => false,
                LimitSource::Fixed => latest.reporting_limit.is_some(),
                LimitSource::OtherLab | LimitSource::NoLimits => row.kind == Kind::Sample,
            };
            is_judged && !row.get(Column::Result).is_empty()
        });
        if latest.source == LimitSource::OwnStudy && self.has_limit() {
            SourceQuestion::Date
        } else if judged.next().is_some() {
            SourceQuestion::CorrectionOrDate
        } else {
            SourceQuestion::Nothing
        }
    }
}

impl Lab {
    /// A name means one test, so any other test that had it as another name gives it up.
    pub fn give_other_name(&mut self, id: &str, name: &str) {
        let had_it = |study: &Study| {
            study
                .test()
                .other_names()
                .any(|own| spelling(own) == spelling(name))
        };
        let others = self
            .studies()
            .filter(|study| study.id != id && had_it(study));
        let others: Vec<_> = others.map(|study| study.id.clone()).collect();
        self.as_one_action(|lab| {
            for other in others {
                lab.edit(&other, |study| study.remove_other_name(name));
            }
            lab.edit(id, |study| study.add_other_name(name));
        });
    }

    pub fn change_source(
        &mut self,
        id: &str,
        change: SourceChange<'_>,
        today: Day,
    ) -> Result<(), SourceNotChanged> {
        if !self.finish_draft() {
            return Err(SourceNotChanged::CorrectionWaits);
        }
        let mut study = Study::clone(&self.study(id));
        if change.source == LimitSource::Fixed && change.reporting_limit.trim().is_empty() {
            return Err(SourceNotChanged::NoLimit);
        }
        let latest = study.test().latest_period().from;
        let (from, why) = match (change.timing, study.source_question()) {
            (SourceTiming::From { day }, _) => {
                let day = day_of(day, today)?;
                let limits = study.set_limits().into_iter().filter(SetLimit::is_dated);
                let last = limits.map(|limit| limit.effective).max().max(latest);
                if let Some(last) = last.filter(|last| day < *last) {
                    return Err(SourceNotChanged::BeforeLastChange(last));
                }
                (Some(day), "")
            }
            (SourceTiming::Correction { .. }, SourceQuestion::Date) => {
                return Err(NotRecorded::NoDate.into());
            }
            (SourceTiming::Correction { why }, SourceQuestion::CorrectionOrDate)
                if why.trim().is_empty() =>
            {
                return Err(SourceNotChanged::NoReason);
            }
            (SourceTiming::Correction { why }, _) => (latest, why.trim()),
        };
        study.set_source(from, change.source, change.reporting_limit)?;
        let entry = Entry {
            why: why.into(),
            ..Entry::new(
                EntryKind::Edit,
                self.changes_made_by(id, |old| *old = study),
            )
        };
        if !entry.changes.is_empty() {
            let lines = self.prepare(id, entry);
            self.add_undoable(lines);
        }
        Ok(())
    }
}
