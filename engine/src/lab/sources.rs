//! Changing where a test's limits come from, and what files call it.

use super::Lab;
use super::events::{NotRecorded, day_of};
use super::study_journal::StudyJournal;
use crate::Day;
use crate::catalogue::{LimitSource, spelling};
use crate::journal::{Changes, Entry, EntryKind};
use crate::study::field::ANALYTE;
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
    /// This is a correction of the days before the test's first change or first MDL.
    AtFirst {
        why: &'a str,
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
    #[error(
        "This test's MDL or reporting limit last changed on {0:#}. Enter that date or a later \
         one."
    )]
    BeforeLastChange(Day),
    #[error("Give the reason. It is kept in History.")]
    NoReason,
    #[error("Your last correction still needs a reason. Give that reason first.")]
    CorrectionWaits,
}

impl Study {
    /// The day of its first change of source or its first MDL, whichever came first.
    pub fn first_change_of_limits(&self) -> Option<Day> {
        let limits = self.set_limits().into_iter().filter(SetLimit::is_dated);
        let changes = self
            .test()
            .periods()
            .into_iter()
            .filter_map(|period| period.from);
        limits.map(|limit| limit.effective).chain(changes).min()
    }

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

impl StudyJournal {
    /// A new name, a typed MDL or a spike can end what the catalogue implied. These further changes
    /// store it, so that past results are still reported as they were.
    pub(super) fn defaults_to_keep(&self, changes: &Changes) -> Changes {
        if self.study.test().implied().is_none() && !changes.fields.contains_key(ANALYTE.key) {
            return Changes::default();
        }
        let mut after = Study::clone(&self.study);
        changes.lay_over(&mut after);
        let mut kept = Changes::between(&self.study, &self.study.with_defaults_lost_in(&after));
        kept.procedure = kept.procedure.filter(|_| changes.procedure.is_none());
        kept
    }
}

impl Changes {
    pub(super) fn add_settings(&mut self, other: Self) {
        self.procedure = self.procedure.or(other.procedure);
        self.fields.extend(other.fields);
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
            (SourceTiming::AtFirst { why }, _) if why.trim().is_empty() => {
                return Err(SourceNotChanged::NoReason);
            }
            (SourceTiming::AtFirst { why }, _) => (None, why.trim()),
        };
        if from.is_some() && [change.source, study.test().source()] == [LimitSource::OwnStudy; 2] {
            return Ok(());
        }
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
