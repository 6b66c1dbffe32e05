//! Conflicts and losses, as questions for the operator.

use super::Lab;
use super::conflicts::{Conflict, ConflictKind, Side};
use super::describing::{Describer, action, signature};
use super::study_journal::StudyJournal;
use crate::journal::{EntryKind, Flaw, FlawCause, Id, KEPT, Location};
use crate::procedures::revision2::form::INTERVAL;
use crate::study::{LAB_RECORD, field};
use crate::words::more;

/// At most this many lines list what a side holds, or what was lost.
const LISTED: usize = 8;

const KEEP_ONCE: &str = "The same: keep them once";
const KEEP_BOTH: &str = "Different: keep both";

#[derive(Clone, Debug, PartialEq)]
pub struct Dispute {
    pub conflict: Conflict,
    pub study_name: String,
    pub question: &'static str,
    pub answers: Vec<DisputeAnswer>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DisputeAnswer {
    /// This says who made the side's entry, and when.
    pub whose: String,
    pub holds: Vec<String>,
    /// This is the label of the answer's button.
    pub choice: &'static str,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Loss {
    /// One loss covers all the studies of which nothing is left but their ids.
    pub studies: Vec<String>,
    pub study_name: String,
    pub entries: Vec<String>,
}

fn shortened(mut lines: Vec<String>, all: usize) -> Vec<String> {
    lines.truncate(LISTED);
    lines.extend((all > LISTED).then(|| format!("and {}", more(all - LISTED, "line"))));
    lines
}

fn question(conflict: &Conflict) -> &'static str {
    let was_restored = |side: &Side| side.entry.kind == EntryKind::Restore;
    let settings = [field::LAB.key, INTERVAL.key];
    let is_setting =
        |at: &Location| matches!(at, Location::Field(key) if settings.contains(&&**key));
    match conflict.kind {
        ConflictKind::Answers => {
            "Two people answered the same question differently. No result has been deleted. Choose which answer is right."
        }
        ConflictKind::Cells
            if conflict.study == LAB_RECORD && conflict.locations().any(is_setting) =>
        {
            "Two people gave the lab different settings. Choose which are right."
        }
        ConflictKind::Cells if conflict.locations().all(|at| at.row().is_some()) => {
            "Two people changed the same result. Choose which is right."
        }
        ConflictKind::Cells => "Two people changed the same thing. Choose which is right.",
        ConflictKind::Copies => {
            "Two copies of this study from version 1 differ, and neither says which is newer. Choose which is right."
        }
        ConflictKind::Adoptions => {
            "Two people each adopted an MDL without seeing the other's. Neither MDL is used until you choose."
        }
        ConflictKind::Archiving if conflict.sides.iter().any(was_restored) => {
            "One person deleted this study, and another chose to keep it. Choose which is right."
        }
        ConflictKind::Archiving => {
            "One person deleted this study while another changed it. Choose whether to keep it."
        }
        ConflictKind::Duplicates => {
            "Two people entered results that look the same. Was each result entered twice, or are they separate results?"
        }
    }
}

fn answer(
    describer: &Describer<'_>,
    conflict: &Conflict,
    place: usize,
    side: &Side,
) -> DisputeAnswer {
    let entry = &side.entry;
    let told = |writes: &[(Location, String)]| {
        let lines = writes
            .iter()
            .take(LISTED)
            .map(|(location, text)| describer.change(location, "", text).to_string());
        shortened(lines.collect(), writes.len())
    };
    let is_merged = describer.journal.replay.cells.compared.contains(&entry.id);
    let whose = match entry.kind {
        EntryKind::Copy if is_merged => "The copy from version 1 that was merged".into(),
        EntryKind::Copy | EntryKind::Migrated { .. } => "As saved by version 1".into(),
        EntryKind::CarryOver => "As changed in version 1".into(),
        _ => format!("By {}", signature(&entry.stamp.by, &entry.stamp.at)),
    };
    let is_about_twins = conflict.sides.iter().any(Side::keeps_both);
    let limit_kept = |(location, text): &&(Location, String)| {
        matches!(location, Location::Limit(_)) && text == KEPT
    };
    let limits: Vec<_> = side.writes.iter().filter(limit_kept).cloned().collect();
    let (holds, choice) = match (conflict.kind, place) {
        (ConflictKind::Answers, _) if is_about_twins => {
            let rows = side
                .writes
                .iter()
                .map(|(row, _)| (row.clone(), KEPT.into()));
            let (said, choice) = if side.keeps_both() {
                ("Answered that these are separate results:", KEEP_BOTH)
            } else {
                ("Answered that these were entered twice:", KEEP_ONCE)
            };
            (
                [vec![said.into()], told(&rows.collect::<Vec<_>>())].concat(),
                choice,
            )
        }
        (ConflictKind::Answers, _) if !limits.is_empty() => (told(&limits), "Keep this MDL"),
        (ConflictKind::Archiving, 0) => (vec![action(entry)], "Delete the study"),
        (ConflictKind::Archiving, _) => {
            let changes: Vec<_> = describer
                .changes(entry)
                .iter()
                .map(ToString::to_string)
                .collect();
            let all = changes.len();
            (
                if all == 0 {
                    vec![action(entry)]
                } else {
                    shortened(changes, all)
                },
                "Keep the study",
            )
        }
        (ConflictKind::Duplicates, 0) => (
            vec!["Entered the same numbers for the same days.".into()],
            KEEP_ONCE,
        ),
        (ConflictKind::Duplicates, _) => (told(&side.writes), KEEP_BOTH),
        (ConflictKind::Adoptions, _) => (
            told(&[(Location::Limit(entry.id), "adopted".into())]),
            "Keep this MDL",
        ),
        (ConflictKind::Cells | ConflictKind::Copies | ConflictKind::Answers, _) => {
            (told(&side.writes), "Keep this")
        }
    };
    DisputeAnswer {
        whose,
        holds,
        choice,
    }
}

fn lost_entry(id: Id, flaws: &[&Flaw]) -> String {
    let flaw = flaws
        .iter()
        .filter(|flaw| flaw.id == id || flaw.stands_for.contains(&id));
    let flaw = flaw.min_by_key(|flaw| flaw.cause == FlawCause::Missing);
    let claims = flaw.and_then(|flaw| flaw.claims.as_ref());
    let claims = claims.map(|entry| {
        format!(
            " ({}; {})",
            action(entry),
            signature(&entry.stamp.by, &entry.stamp.at)
        )
    });
    let name = format!("Entry {}{}", id.fingerprint(), claims.unwrap_or_default());
    match flaw.map_or(FlawCause::Missing, |flaw| flaw.cause) {
        FlawCause::Altered => format!("{name} was altered after it was saved, and is not used."),
        FlawCause::Unreadable => "A line of the lab file cannot be read, and is not used.".into(),
        FlawCause::Newer => {
            format!("{name} needs a newer version of MDL Calculator, and is not used.")
        }
        FlawCause::Missing => format!("{name} is missing."),
    }
}

impl Lab {
    pub fn disputes(&self) -> impl Iterator<Item = Dispute> {
        self.conflicts().filter_map(|conflict| {
            let describer = Describer::new(self.journals.get(&conflict.study)?);
            let sides = conflict.sides.iter().enumerate();
            Some(Dispute {
                study_name: describer.journal.study.name().into(),
                question: question(conflict),
                answers: sides
                    .map(|(place, side)| answer(&describer, conflict, place, side))
                    .collect(),
                conflict: conflict.clone(),
            })
        })
    }

    fn lost_in(&self, journal: &StudyJournal) -> Vec<String> {
        let flaws: Vec<_> = journal.log.flaws().map(AsRef::as_ref).collect();
        // A line that no longer names its study is healed by the sound one, wherever that is.
        let is_healed = |id: &Id| {
            self.journals
                .values()
                .any(|journal| journal.log.get(*id).is_some())
        };
        let lost = journal
            .lost()
            .into_iter()
            .filter(|id| !journal.log.entries().is_empty() || !is_healed(id));
        lost.map(|id| lost_entry(id, &flaws)).collect()
    }

    pub fn losses(&self) -> Vec<Loss> {
        let mut losses = Vec::new();
        let mut nameless = Loss {
            studies: vec![],
            study_name: "A study that cannot be shown".into(),
            entries: vec![],
        };
        for (id, journal) in &self.journals {
            let entries = self.lost_in(journal);
            if entries.is_empty() {
            } else if journal.holds_something() {
                losses.push(Loss {
                    studies: vec![id.clone()],
                    study_name: journal.study.name().into(),
                    entries,
                });
            } else {
                nameless.studies.push(id.clone());
                nameless.entries.extend(entries);
            }
        }
        losses.extend((!nameless.studies.is_empty()).then_some(nameless));
        for loss in &mut losses {
            let all = loss.entries.len();
            loss.entries = shortened(std::mem::take(&mut loss.entries), all);
        }
        losses
    }
}
