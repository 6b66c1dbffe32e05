//! Who changed what, when, from what and why.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Lab;
pub use super::describing::{DescribedChange, signature, when};
use super::describing::{Describer, action};
use super::study_journal::{LocationChange, StudyJournal};
use super::unfinished::Draft;
use crate::Day;
use crate::evaluation::Table;
use crate::journal::{EntryKind, HashedEntry, Id, Location};
use crate::study::Column;
use crate::study::Study;
use crate::study::source_period::SourcePeriod;
use crate::study::stored_event::StoredEvent;
use crate::words::count;

/// One entry, in words.
#[derive(Clone, Debug, PartialEq)]
pub struct HistoryItem {
    pub id: Id,
    pub study: String,
    pub study_name: String,
    /// This is written like `2026-03-09 09:14`, as files have it.
    pub when: String,
    pub who: String,
    /// This is empty for a plain edit, whose changes say it all.
    pub action: String,
    pub changes: Vec<DescribedChange>,
    pub why: String,
    /// This is true for an import that still has rows in the study.
    pub can_be_taken_back: bool,
    /// This many of the entry's results record the row of the file that they came from.
    pub origins: usize,
}

impl StudyJournal {
    /// Yields the entries newest first, without the pieces of larger actions.
    fn actions(&self) -> impl DoubleEndedIterator<Item = &Arc<HashedEntry>> {
        self.log
            .entries()
            .iter()
            .rev()
            .filter(|entry| self.replay.counts(entry))
    }

    fn holds_rows_of(&self, entry: &Arc<HashedEntry>) -> bool {
        let mut added = self.log.changes(entry).flat_map(|changes| &changes.add);
        !self.replay.is_archived()
            && added.any(|row| self.replay.cells.row(row.id).is_some_and(|row| row.is_kept))
    }

    /// Whether the entry changed or took back what had been entered, or changed the test from a date.
    fn alters(&self, entry: &Arc<HashedEntry>) -> bool {
        let is_dated_change = |(key, text): (&String, &String)| {
            StoredEvent::parse(key, text).is_some()
                || SourcePeriod::parse(key, text).is_some_and(|period| period.from.is_some())
        };
        match entry.kind {
            EntryKind::Start { .. }
            | EntryKind::Import { .. }
            | EntryKind::Adopt(_)
            | EntryKind::Migrated { .. }
            | EntryKind::Copy => false,
            _ => entry.changes.fields.iter().any(is_dated_change) || !self.only_fills_in(entry),
        }
    }

    /// Whether the entry touched a result that is dated on one of `days`, or was until then.
    fn is_about_result_of(&self, entry: &Arc<HashedEntry>, days: &RangeInclusive<Day>) -> bool {
        self.changed_by(entry).iter().any(|change| {
            let row = change
                .location
                .row()
                .and_then(|id| self.replay.cells.row(id));
            let is_redated =
                matches!(change.location, Location::Cell(_, column) if column.holds_dates());
            let before = self
                .study
                .read_date(&change.before)
                .ok()
                .flatten()
                .filter(|_| is_redated);
            let now = row.and_then(|row| self.study.day_of(&row.now));
            [before, now]
                .into_iter()
                .flatten()
                .any(|day| days.contains(&day))
        })
    }

    /// Whether the entry did no more than fill in what was empty.
    fn only_fills_in(&self, entry: &Arc<HashedEntry>) -> bool {
        let fills = |LocationChange {
                         location,
                         before,
                         after,
                     }: &LocationChange<'_>| {
            before == after
                || (before.is_empty()
                    && !matches!(
                        location,
                        Location::Cell(_, Column::Excluded | Column::Cause | Column::Confirmed)
                    ))
        };
        entry.kind == EntryKind::Edit && self.changed_by(entry).iter().all(fills)
    }
}

fn history_item(describer: &Describer<'_>, entry: &Arc<HashedEntry>) -> HistoryItem {
    let adopter = describer
        .journal
        .records
        .iter()
        .find(|record| record.id == entry.id);
    let changes = describer.changes(entry);
    HistoryItem {
        id: entry.id,
        study: entry.study.clone(),
        study_name: describer.journal.study.name().into(),
        when: entry
            .stamp
            .at
            .chars()
            .take(16)
            .collect::<String>()
            .replace('T', " "),
        who: adopter
            .filter(|_| entry.stamp.by.is_empty())
            .map_or(&entry.stamp.by, |record| &record.adopted.by)
            .clone(),
        action: if entry.kind == EntryKind::Edit && !changes.is_empty() {
            String::new()
        } else {
            action(entry)
        },
        changes,
        why: entry.why.clone(),
        origins: describer
            .journal
            .log
            .changes(entry)
            .map(|changes| changes.from.iter().count())
            .sum(),
        can_be_taken_back: matches!(entry.kind, EntryKind::Import { .. })
            && describer.journal.holds_rows_of(entry),
    }
}

/// The newest part of the history, and how many items the whole has.
pub struct History {
    pub items: Vec<HistoryItem>,
    pub total: usize,
}

impl Lab {
    /// The newest `most` entries of one study or of all. Within a study the
    /// order is the journal's. Only between studies does it go by the clocks.
    pub fn history(&self, study: Option<&str>, with_routine: bool, most: usize) -> History {
        let mut entries = Vec::new();
        // Times are to the second, and a tie goes to the newer study.
        for (_, journal) in self
            .journals
            .iter()
            .rev()
            .filter(|(id, _)| study.is_none_or(|study| study == *id))
        {
            let mut no_later_than = None;
            for entry in journal
                .actions()
                .filter(|entry| with_routine || !journal.only_fills_in(entry))
            {
                let at = no_later_than
                    .map_or(&*entry.stamp.at, |later: &str| later.min(&entry.stamp.at));
                no_later_than = Some(at);
                entries.push((at, journal, entry));
            }
        }
        entries.sort_by(|(one, ..), (other, ..)| other.cmp(one));
        let mut describers = HashMap::new();
        let events = entries.iter().take(most).map(|(_, journal, entry)| {
            history_item(
                describers
                    .entry(&entry.study)
                    .or_insert_with(|| Describer::new(journal)),
                entry,
            )
        });
        History {
            items: events.collect(),
            total: entries.len(),
        }
    }

    /// Lists the entries that changed or took back what had been entered, oldest first: those
    /// made since the first of `days`, and those about a result of one of them.
    pub(super) fn alterations(&self, study: &str, days: &RangeInclusive<Day>) -> Vec<HistoryItem> {
        let Some(journal) = self.journals.get(study) else {
            return vec![];
        };
        let (describer, since) = (Describer::new(journal), days.start().to_string());
        // A clock may be wrong, but an entry is never older than one that it follows.
        let mut is_since = false;
        let found = journal.actions().rev().filter(|entry| {
            is_since |= entry.stamp.at >= since;
            journal.alters(entry) && (is_since || journal.is_about_result_of(entry, days))
        });
        found.map(|entry| history_item(&describer, entry)).collect()
    }

    /// Whether the study's first entry was made by `day`, as far as its PC's clock says.
    pub(super) fn was_begun_by(&self, study: &str, day: Day) -> bool {
        let first = self
            .journals
            .get(study)
            .and_then(|journal| journal.actions().next_back());
        first.is_some_and(|entry| entry.stamp.at < day.plus_days(1).to_string())
    }

    /// Finds the entries whose fingerprints are in `text`, however those are punctuated.
    pub fn entries_with_fingerprints(&self, text: &str) -> Vec<HistoryItem> {
        let digits = |text: &str| {
            text.to_ascii_lowercase()
                .replace(|c: char| !c.is_ascii_alphanumeric(), "")
        };
        let wanted: Vec<_> = text.split('+').map(digits).collect();
        let mut found = Vec::new();
        for journal in self.journals.values() {
            let entries = journal
                .actions()
                .filter(|entry| wanted.contains(&digits(&entry.id.fingerprint())));
            found.extend(entries.map(|entry| history_item(&Describer::new(journal), entry)));
        }
        found
    }

    /// Where the first `most` results of an import stood in its file.
    pub fn origins(&self, study: &str, import: Id, most: usize) -> Table {
        let journal = self.journals.get(study);
        let rows = journal.and_then(|journal| {
            Some(Describer::new(journal).origins(journal.log.get(import)?, most))
        });
        let rows = rows.unwrap_or_default();
        let title = if rows.len() == most {
            format!("The first {most} results")
        } else {
            count(rows.len(), "result")
        };
        Table::new(&title, &["Entered as", "Result", "Sheet", "Row"], rows)
    }

    /// Returns the fingerprint of a study's latest entries, or of the lab's newest entry. History
    /// lists it from then on. There is none while a draft is shown, since no entry holds the draft.
    pub fn fingerprint(&self, study: Option<&str>) -> Option<String> {
        let Some(id) = study else {
            let latest = self
                .journals
                .values()
                .filter_map(|journal| journal.actions().next());
            let newest = latest
                .max_by_key(|entry| &entry.stamp.at)
                .filter(|_| self.draft.is_none());
            return newest.map(|entry| entry.id.fingerprint());
        };
        let latest = self.journals.get(id)?.replay.latest.iter();
        let each: Vec<_> = latest.map(|entry| entry.id.fingerprint()).collect();
        (!each.is_empty() && self.draft().is_none_or(|draft| draft.study != id))
            .then(|| each.join(" + "))
    }

    /// A fingerprint vouches for one study alone. So a sheet of samples gives one for each of its
    /// tests, and one for the lab's record, which holds the flows.
    pub fn fingerprints_of_samples(&self, tests: &[&Study]) -> Vec<String> {
        let named = |study: &Study| {
            Some(format!(
                "{} {}",
                study.name(),
                self.fingerprint(Some(&study.id))?
            ))
        };
        let all = tests.iter().copied().chain([self.record()]);
        all.filter_map(named).collect()
    }

    /// What a draft would change.
    pub fn changes_in(&self, draft: &Draft) -> Vec<DescribedChange> {
        let journal = self.journals.get(&draft.study);
        journal
            .map(|journal| Describer::new(journal).proposed(&draft.changes))
            .unwrap_or_default()
    }
}
