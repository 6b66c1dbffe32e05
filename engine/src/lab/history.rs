//! Who changed what, when, from what and why.

use std::collections::HashMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::Lab;
pub use super::describing::{DescribedChange, signature, when};
use super::describing::{Describer, action};
use super::study_journal::{AdoptionRecord, AdoptionStatus, LocationChange, StudyJournal};
use super::unfinished::Draft;
use crate::Day;
use crate::evaluation::{LimitStatus, Table};
use crate::examples::NOT_IN_LAB;
use crate::journal::{EntryKind, HashedEntry, Id, KEPT, Location};
use crate::limits::Timeline;
use crate::study::Study;
use crate::study::label::HeaderChange;
use crate::study::label::Label;
use crate::study::set_limit::UNNAMED;
use crate::study::source_period::SourcePeriod;
use crate::study::stored_event::{EventKind, StoredEvent};
use crate::study::{Column, units};
use crate::words::count;

/// One entry, in words.
#[derive(Clone, Debug, PartialEq)]
pub struct HistoryItem {
    pub id: Id,
    pub study: String,
    pub study_name: String,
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

/// A result that a record used, and that has been changed since.
#[derive(Clone, Debug, PartialEq)]
pub struct Correction {
    pub change: DescribedChange,
    pub signature: String,
    pub why: String,
}

impl std::fmt::Display for Correction {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} ({})", self.change, self.signature)?;
        match self.why.as_str() {
            "" => Ok(()),
            why => write!(f, ". Reason: {why}"),
        }
    }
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
        when: when(&entry.stamp.at),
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

    pub fn corrections(&self, study: &str, record: &AdoptionRecord) -> Vec<Correction> {
        let Some(journal) = self.journals.get(study) else {
            return vec![];
        };
        let (cells, describer, mut found) =
            (&journal.replay.cells, Describer::new(journal), Vec::new());
        for event in journal.study.events() {
            if let EventKind::Corrected(HeaderChange { label, from, to }) = event.kind
                && record.adopted.study.typed(event.key).is_empty()
                && label.is_same(
                    &journal.study,
                    from,
                    match record.adopted.study.get(label.field()) {
                        "" if *label == Label::Instrument => UNNAMED,
                        text => text,
                    },
                )
            {
                found.extend(
                    cells
                        .candidates(&Location::Field(event.key.into()))
                        .pop()
                        .map(|candidate| Correction {
                            change: describer.change(
                                &Location::Field(label.field().key.into()),
                                from,
                                to,
                            ),
                            signature: signature(
                                &candidate.entry.stamp.by,
                                &candidate.entry.stamp.at,
                            ),
                            why: candidate.entry.why.clone(),
                        }),
                );
            }
        }
        for then in record.adopted.used() {
            let changed: Vec<_> = match cells.row(then.id) {
                Some(row) if row.is_kept && std::ptr::eq(then, &raw const *row.now) => vec![],
                Some(row) if row.is_kept => {
                    let columns = then.columns_unlike(&row.now);
                    let columns = columns.filter(|column| {
                        let keeps_units = *column == Column::Units
                            && units::same(
                                row.now.get(*column),
                                record.adopted.study.units_of(then),
                            );
                        !keeps_units
                            && (column.is_corrected_by_filling() || !then.get(*column).is_empty())
                    });
                    columns
                        .map(|column| (Location::Cell(then.id, column), then.typed(column)))
                        .collect()
                }
                Some(_) => vec![(Location::Row(then.id), KEPT)],
                None => vec![],
            };
            for (location, was) in changed {
                found.extend(
                    cells
                        .candidates(&location)
                        .pop()
                        .map(|candidate| Correction {
                            change: describer.change(&location, was, &cells.text(&location)),
                            signature: signature(
                                &candidate.entry.stamp.by,
                                &candidate.entry.stamp.at,
                            ),
                            why: candidate.entry.why.clone(),
                        }),
                );
            }
        }
        found
    }

    /// What has happened to a record since it was frozen, which every copy of it must say, and
    /// which limit was in force on `day` if it is not this one.
    pub fn remarks_on(&self, study: &str, record: &AdoptionRecord, day: Day) -> Vec<String> {
        let mut remarks = Vec::from_iter(match &record.status {
            AdoptionStatus::Withdrawn { stamp, why } => Some(format!(
                "Withdrawn by {}. Reason: {why}",
                signature(&stamp.by, &stamp.at)
            )),
            AdoptionStatus::Disputed => Some(
                "This MDL is not used, because it conflicts with someone else's change.".into(),
            ),
            AdoptionStatus::Stands => self.study(study).is_limit_in_doubt().then(|| {
                "This MDL is in doubt. Two people's changes conflict, or part of the study's \
                 history was altered or is missing."
                    .into()
            }),
        });
        let now = self.study(study).as_it_stood_on(day);
        if now.is_example() {
            remarks.insert(0, NOT_IN_LAB.into());
        }
        let in_force = Timeline::of(&now).on(day);
        let place = in_force
            .limit
            .as_ref()
            .filter(|limit| limit.as_adopted.is_none())
            .and_then(|limit| limit.record);
        let is_this = place.is_some_and(|place| Arc::ptr_eq(&now.adopted[place], &record.adopted));
        if !is_this || in_force.status != LimitStatus::InForce {
            remarks.push(format!("MDL / LOQ in use on {day:#}: {in_force}"));
        }
        if !record.is_whole {
            remarks.push(
                "This record's results cannot be listed, because an earlier part of the study's \
                 history was altered or is missing."
                    .into(),
            );
        }
        let corrections = self.corrections(study, record).into_iter();
        remarks.extend(corrections.map(|correction| format!("Corrected later. {correction}")));
        remarks
    }

    /// What a draft would change.
    pub fn changes_in(&self, draft: &Draft) -> Vec<DescribedChange> {
        let journal = self.journals.get(&draft.study);
        journal
            .map(|journal| Describer::new(journal).proposed(&draft.changes))
            .unwrap_or_default()
    }
}
