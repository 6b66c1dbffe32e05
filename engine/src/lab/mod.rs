//! The lab: what the journal's entries add up to, and the commands that make new ones.

// These modules add the entries up to a study and its conflicts.
mod cells;
mod conflicts;
mod duplicates;
mod repeat_study;
mod replay;
mod study_journal;

// These modules hold the commands that make new entries.
pub mod adoption;
mod checked_results;
mod daily_log;
pub mod displacement;
mod draft;
mod draft_dates;
pub mod events;
mod example;
mod first_release;
pub mod flows;
mod held_changes;
mod imports;
pub mod joining;
pub mod many_studies;
mod merging;
mod month_blocks;
mod month_details;
mod month_rows;
mod month_typing;
mod own_actions;
mod permits;
pub mod point_renaming;
pub mod proposal;
mod replacing;
mod second_results;
mod settings;
mod settling;
pub mod sources;
mod studies;
pub mod typed_mdl;
mod undo;
mod unfinished;

// These modules describe the lab in the operator's words.
pub mod audit;
mod clock;
pub mod corrections;
mod describing;
pub mod field_words;
pub mod history;
pub mod listing;
mod month_pages;
mod reversed;
pub mod to_settle;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use crate::ProcedureId;
use crate::evaluation::Evaluation;
use crate::journal::{Choices, Entry, EntryKind, HashedEntry, Id, JournalLine, Stamp};
pub use crate::study::LAB_RECORD;
use crate::study::{Measurement, Study};
use crate::{Day, evaluate};
pub use checked_results::RetypedExclusion;
pub use clock::LatestEntry;
pub use conflicts::{Conflict, ConflictKind};
pub use draft_dates::TypedDate;
pub use imports::ImportSource;
pub use month_blocks::{Entered, NotPasted};
pub use month_details::{NoResult, Overtyped};
use own_actions::OwnActions;
pub use own_actions::{Screen, View};
pub use replacing::Removals;
pub use reversed::{NotReversed, Reversed};
pub use studies::PreparedAction;
use study_journal::StudyJournal;
pub use study_journal::{AdoptionRecord, AdoptionStatus};
pub use unfinished::Draft;

struct KeptLayout {
    revision: u32,
    /// The entry's id breaks a tie between two PCs.
    entry: Id,
    choices: Choices,
}

/// One tab's view of the lab.
pub struct Lab {
    /// The key is the study's id, and ids sort in the order that the studies were made.
    journals: BTreeMap<String, StudyJournal>,
    /// This stamp goes on each entry made here. The host keeps it current.
    pub stamp: Stamp,
    /// Each action is undone from the screen that it was made on. The host keeps this current.
    pub view: View,
    draft: Option<Draft>,
    /// This is the draft's study with the draft applied.
    drafted: Option<Arc<Study>>,
    actions: OwnActions,
    /// Lines that the host has not yet taken to store.
    unsaved: Vec<JournalLine>,
    checksum: Id,
    names: BTreeSet<String>,
    /// Only the latest layout is kept for each row of headings.
    layouts: BTreeMap<String, KeptLayout>,
    /// This starts every study id made here, so that two tabs or two PCs never make the same one.
    origin: String,
    ids_made: u32,
    last_row_id: u32,
}

impl Lab {
    /// The host supplies the time, in milliseconds, and a random number.
    pub fn new(time: u64, random: u32) -> Self {
        Self {
            journals: BTreeMap::new(),
            stamp: Stamp::default(),
            view: View::default(),
            draft: None,
            drafted: None,
            actions: OwnActions::default(),
            unsaved: vec![],
            checksum: Id::default(),
            names: BTreeSet::new(),
            layouts: BTreeMap::new(),
            origin: format!("{time:011x}{:04x}", random >> 16),
            ids_made: 0,
            last_row_id: random,
        }
    }

    pub fn new_id(&mut self) -> String {
        self.ids_made += 1;
        format!("{}-{:05x}", self.origin, self.ids_made)
    }

    /// The study as this tab shows it, unless it is archived, holds nothing or is the lab's record.
    fn shown<'a>(&'a self, journal: &'a StudyJournal) -> Option<&'a Arc<Study>> {
        match &self.drafted {
            _ if journal.study.id == LAB_RECORD => None,
            Some(drafted) if drafted.id == journal.study.id => Some(drafted),
            _ => (journal.holds_something() && !journal.replay.is_archived())
                .then_some(&journal.study),
        }
    }

    pub fn get(&self, id: &str) -> Option<&Arc<Study>> {
        self.shown(self.journals.get(id)?)
    }

    /// A study that is not in the lab is an empty sheet, which its first edit adds.
    pub fn study(&self, id: &str) -> Arc<Study> {
        self.get(id).cloned().unwrap_or_else(|| {
            Arc::new(Study {
                id: id.into(),
                ..self.first_sheet(id)
            })
        })
    }

    /// The empty sheet of a study that has no entries. A lab that is set up works to Revision 2.
    fn first_sheet(&self, id: &str) -> Study {
        let is_begun = self.journals.get(id).is_some_and(StudyJournal::has_entries);
        if !is_begun && id != LAB_RECORD && self.is_set_up() {
            self.with_settings(Study::new(ProcedureId::Revision2))
        } else {
            Study::blank()
        }
    }

    pub fn studies(&self) -> impl DoubleEndedIterator<Item = &Arc<Study>> + Clone {
        self.journals
            .values()
            .filter_map(|journal| self.shown(journal))
    }

    /// Yields the studies that are not examples.
    pub fn own_studies(&self) -> impl DoubleEndedIterator<Item = &Arc<Study>> + Clone {
        self.studies().filter(|study| !study.is_example())
    }

    pub fn evaluate(&self, study: &Study, today: Day) -> Evaluation {
        evaluate::evaluate_among(study, today, self.studies().map(Arc::as_ref))
    }

    /// Every adoption of the study, withdrawn ones too, oldest first.
    pub fn records(&self, id: &str) -> &[AdoptionRecord] {
        self.journals
            .get(id)
            .map_or(&[], |journal| &journal.records)
    }

    /// The checksum is the same in any two labs that hold the same lines.
    pub fn checksum(&self) -> Id {
        self.checksum
    }

    /// Whether the lab has no line and no draft.
    pub fn is_empty(&self) -> bool {
        self.checksum == Id::default() && self.draft.is_none()
    }

    /// Everyone who has made an entry or adopted a limit.
    pub fn names(&self) -> Vec<String> {
        let adopters = self
            .own_studies()
            .flat_map(|study| &study.adopted)
            .map(|record| &record.by);
        let mut names = self.names.clone();
        names.extend(adopters.cloned());
        names.into_iter().collect()
    }

    /// Whether any entry has a name on it.
    pub fn has_names(&self) -> bool {
        !self.names.is_empty()
    }

    pub fn take_unsaved(&mut self) -> Vec<JournalLine> {
        std::mem::take(&mut self.unsaved)
    }

    fn journal(&mut self, id: &str) -> &mut StudyJournal {
        self.journals
            .entry(id.into())
            .or_insert_with(|| StudyJournal::new(id))
    }

    /// Every change to the journals passes through here. Returns the lines that were new.
    fn unite(&mut self, lines: Vec<JournalLine>) -> Vec<JournalLine> {
        let mut new = Vec::new();
        for (study, mut lines) in JournalLine::by_study(lines) {
            self.journal(&study).unite(&mut lines);
            new.append(&mut lines);
        }
        for line in &new {
            self.checksum = self.checksum.plus(line.id());
            if let JournalLine::Sound(entry) = line {
                self.note_name_and_layouts(entry);
            }
        }
        new
    }

    /// An entry's author and its import layouts belong to the whole lab, not just to its study.
    fn note_name_and_layouts(&mut self, entry: &HashedEntry) {
        if !entry.stamp.by.is_empty() {
            self.names.insert(entry.stamp.by.clone());
        }
        let EntryKind::Import { layouts, .. } = &entry.kind else {
            return;
        };
        for layout in layouts {
            let kept = self.layouts.get(&layout.headings);
            if kept.is_none_or(|kept| (kept.revision, kept.entry) < (layout.revision, entry.id)) {
                self.layouts.insert(
                    layout.headings.clone(),
                    KeptLayout {
                        revision: layout.revision,
                        entry: entry.id,
                        choices: layout.choices.clone(),
                    },
                );
            }
        }
    }

    /// Makes the lines of an action by this tab, which replaces whatever its locations now hold.
    fn prepare(&mut self, study: &str, mut entry: Entry) -> Vec<JournalLine> {
        let replaced = self.journal(study).replaced_by(&entry.changes);
        let all: BTreeSet<_> = entry.replaces.into_iter().chain(replaced).collect();
        entry.replaces = all.into_iter().collect();
        self.prepare_as_given(study, entry)
    }

    /// Makes the lines of an action by this tab, which replaces only the entries that it names.
    fn prepare_as_given(&mut self, study: &str, mut entry: Entry) -> Vec<JournalLine> {
        entry.stamp = self.stamp.clone();
        self.journal(study).lines_for(entry)
    }

    /// Gives each row an id that its study has not used.
    fn assign_row_ids(&mut self, study: &str, rows: &mut [Arc<Measurement>]) {
        let mut id = self.last_row_id;
        let cells = &self.journal(study).replay.cells;
        for row in rows {
            id = id.wrapping_add(1);
            while id == 0 || cells.row(id).is_some() {
                id = id.wrapping_add(1);
            }
            Arc::make_mut(row).id = id;
        }
        self.last_row_id = id;
    }
}
