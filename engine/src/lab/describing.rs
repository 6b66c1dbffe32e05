//! Locations, their texts and entries, described as an operator would name them.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::Arc;

use super::field_words::{field_with_key, formless};
use super::study_journal::{LocationChange, StudyJournal};
use crate::Day;
use crate::evaluation::describe;
use crate::journal::{Changes, Entry, EntryKind, HashedEntry, Id, Location};
use crate::procedures::Procedure;
use crate::reporting::REPORT;
use crate::study::label::Label;
use crate::study::stored_event::StoredEvent;
use crate::study::{Column, Field, Kind, Measurement};
use crate::text::same_name;
use crate::words::{count, list};

/// One location's change. `from` is empty where it held nothing.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DescribedChange {
    pub what: String,
    pub from: String,
    pub to: String,
}

impl std::fmt::Display for DescribedChange {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let to = if self.to.is_empty() {
            "(empty)"
        } else {
            &self.to
        };
        match self.from.as_str() {
            "" => write!(f, "{}: {to}", self.what),
            from => write!(f, "{}: {from} → {to}", self.what),
        }
    }
}

/// Formats a time as `March 9, 2026, 09:14`, by the clock of whoever made the entry.
pub fn when(at: &str) -> String {
    match (at.get(..10).and_then(Day::from_iso), at.get(11..16)) {
        (Some(day), Some(time)) => format!("{day:#}, {time}"),
        _ => at.into(),
    }
}

/// Says who and when, as in `Pat, March 9, 2026, 09:14`.
pub fn signature(by: &str, at: &str) -> String {
    match (by, at) {
        ("", "") => "version 1, which kept no name or time".into(),
        ("", at) => format!("someone who gave no name, {}", when(at)),
        (by, at) => format!("{by}, {}", when(at)),
    }
}

/// Counts the rows by kind, as in `7 spikes and 2 blanks`.
fn counted(rows: &[&Arc<Measurement>]) -> String {
    let of = |kind: Kind| {
        let number = rows
            .iter()
            .filter(|row| row.kind == kind && !row.is_empty())
            .count();
        (number > 0).then(|| count(number, kind.name()))
    };
    list(&Kind::ALL.into_iter().filter_map(of).collect::<Vec<_>>())
}

/// For each sheet, the first and the last row that results came from.
fn spans<'a>(origins: impl Iterator<Item = (&'a str, u32)>) -> Vec<DescribedChange> {
    struct SheetRows<'a> {
        sheet: &'a str,
        first: u32,
        last: u32,
    }
    let mut sheets = Vec::<SheetRows<'_>>::new();
    for (sheet, row) in origins {
        match sheets.iter_mut().find(|known| known.sheet == sheet) {
            Some(known) => {
                known.first = known.first.min(row);
                known.last = known.last.max(row);
            }
            None => sheets.push(SheetRows {
                sheet,
                first: row,
                last: row,
            }),
        }
    }
    let span = |SheetRows { sheet, first, last }| DescribedChange {
        what: if sheet.is_empty() {
            "From the file".into()
        } else {
            format!("From the sheet {sheet}")
        },
        from: String::new(),
        to: if first == last {
            format!("row {first}")
        } else {
            format!("rows {first} to {last}")
        },
    };
    sheets.into_iter().map(span).collect()
}

/// Describes the kind of action. This needs nothing but the entry, so it also serves for an altered
/// one.
pub(super) fn action(entry: &Entry) -> String {
    match &entry.kind {
        EntryKind::Edit => "Edited".into(),
        EntryKind::Undo => "Undid an edit".into(),
        EntryKind::Redo => "Redid an edit".into(),
        EntryKind::Start { source } => format!("Started from {source}"),
        EntryKind::Import { file, .. } => format!("Imported {file}"),
        EntryKind::TakeBack { file } => format!("Took back the import of {file}"),
        EntryKind::Change
            if !Label::ALL
                .iter()
                .any(|label| entry.changes.fields.contains_key(label.field().key)) =>
        {
            "Recorded the results' original method, level, instrument or units".into()
        }
        EntryKind::Change => "Changed the method, spike level, instrument or units".into(),
        EntryKind::Adopt(_) => "Adopted an MDL".into(),
        EntryKind::Withdraw => "Withdrew an MDL".into(),
        EntryKind::Archive => "Deleted the study, which is kept in the archive".into(),
        EntryKind::Restore => "Restored the study".into(),
        EntryKind::Settle { distinct } if distinct.is_empty() => {
            "Chose between two people's changes".into()
        }
        EntryKind::Settle { distinct } => format!(
            "Confirmed that {} had not been entered twice",
            count(distinct.len(), "result")
        ),
        EntryKind::AcceptLoss { lost } => {
            let lost: Vec<_> = lost.iter().map(|id| id.fingerprint()).collect();
            format!("Accepted the loss of entry {}", list(&lost))
        }
        EntryKind::Part => "Added or changed part of a long list of results".into(),
        EntryKind::Migrated { record: Some(_) } => "Adopted an MDL, in version 1".into(),
        EntryKind::Migrated { .. } | EntryKind::Copy => "Brought in from version 1".into(),
        EntryKind::Compare => "Merged another copy from version 1".into(),
        EntryKind::CarryOver => "Took in changes made in version 1".into(),
    }
}

pub(super) struct Describer<'a> {
    pub(super) journal: &'a StudyJournal,
    /// Each kept row's number among those of its kind.
    numbers: OnceCell<HashMap<u32, usize>>,
}

impl<'a> Describer<'a> {
    /// An entry with more new rows than this is described by counting them.
    const ROWS_LISTED: usize = 12;

    pub(super) fn new(journal: &'a StudyJournal) -> Self {
        Self {
            journal,
            numbers: OnceCell::new(),
        }
    }

    fn field(&self, key: &str) -> Option<&'static Field> {
        let mut own = Procedure::of(&self.journal.study).form.fields();
        own.find(|field| field.key == key)
            .or_else(|| field_with_key(key))
    }

    /// Names a row by its present number, as in `Blank 12`.
    fn numbered(&self, row: &Measurement) -> String {
        let numbers = self.numbers.get_or_init(|| {
            let of_kind = |kind| {
                self.journal
                    .study
                    .of_kind(kind)
                    .map(|(_, row)| row.id)
                    .zip(1..)
            };
            Kind::ALL.into_iter().flat_map(of_kind).collect()
        });
        let form = Procedure::of(&self.journal.study).form;
        let noun = form
            .grid(row.kind)
            .or(REPORT.form.grid(row.kind))
            .map_or("Result", |grid| grid.noun);
        match (numbers.get(&row.id), self.journal.replay.cells.row(row.id)) {
            (Some(number), _) => format!("{noun} {number}"),
            (None, Some(_)) => format!("{noun} (since deleted)"),
            (None, None) => format!("New {}", noun.to_lowercase()),
        }
    }

    /// Names a row with its point and date, as in `Blank 12 (March 9, 2026)`.
    pub(super) fn row(&self, row: &Measurement) -> String {
        let name = self.numbered(row);
        let date = Day::from_iso(row.date()).map_or(row.date().into(), |day| format!("{day:#}"));
        let mut details = vec![row.get(Column::Point), &date];
        details.retain(|detail| !detail.is_empty());
        if details.is_empty() {
            name
        } else {
            format!("{name} ({})", details.join(", "))
        }
    }

    fn limit(&self, id: Id) -> String {
        let record = self.journal.records.iter().find(|record| record.id == id);
        record.map_or_else(
            || "An MDL whose entry is missing".into(),
            |record| {
                let record = &record.adopted;
                format!(
                    "MDL / LOQ of {}, effective {:#}",
                    describe(&record.evaluation.limits),
                    record.effective
                )
            },
        )
    }

    pub(super) fn change(&self, location: &Location, from: &str, to: &str) -> DescribedChange {
        let row = location
            .row()
            .and_then(|id| self.journal.replay.cells.row(id))
            .map(|row| &row.now);
        let row_name = || {
            row.map_or_else(
                || "A row whose entry is missing".into(),
                |row| self.row(row),
            )
        };
        let worded = |what: String, word: &dyn Fn(&str) -> String| DescribedChange {
            what,
            from: if from.is_empty() {
                String::new()
            } else {
                word(from)
            },
            to: word(to),
        };
        match location {
            Location::Procedure => worded("Procedure".into(), &|name| {
                name.parse()
                    .map_or(name, |id| Procedure::with_id(id).title)
                    .into()
            }),
            Location::Field(key) => match self.field(key) {
                Some(field) => worded(field.label.into(), &|text| field.wording(text).into()),
                None => self.formless_change(key, from, to),
            },
            Location::Cell(_, Column::Result) => worded(row_name(), &str::to_owned),
            Location::Cell(_, column) => {
                worded(format!("{}, {}", row_name(), column.noun()), &|text| {
                    column.wording(text).into()
                })
            }
            Location::Row(_) => worded(row_name(), &|text| match (
                text,
                row.map_or("", |row| row.get(Column::Result)),
            ) {
                ("", _) => "deleted".into(),
                (_, "") => "kept".into(),
                (_, result) => result.into(),
            }),
            Location::Limit(id) => worded(self.limit(*id), &|text| {
                if text.is_empty() {
                    "withdrawn"
                } else {
                    "adopted"
                }
                .into()
            }),
        }
    }

    /// Describes a change to an answer, an event or a permit.
    fn formless_change(&self, key: &str, from: &str, to: &str) -> DescribedChange {
        let latest = if to.is_empty() { from } else { to };
        let words = |text: &str| formless(&self.journal.study, key, text);
        let worded = |text: &str| {
            if text.is_empty() {
                String::new()
            } else {
                words(text).text
            }
        };
        match StoredEvent::parse(key, latest).and_then(|event| event.on) {
            Some(on) if to.is_empty() => DescribedChange {
                what: format!("Removed the change of {on:#}"),
                from: String::new(),
                to: worded(from),
            },
            event => DescribedChange {
                what: words(latest).label,
                from: worded(if event.is_some() { "" } else { from }),
                to: worded(to),
            },
        }
    }

    fn added(&self, rows: &[&Arc<Measurement>]) -> Vec<DescribedChange> {
        let filled = rows.iter().copied().filter(|row| !row.is_empty());
        if filled.clone().count() > Self::ROWS_LISTED {
            return vec![DescribedChange {
                what: "Added".into(),
                to: counted(rows),
                ..DescribedChange::default()
            }];
        }
        let one = |row: &Arc<Measurement>| {
            let cell = |column: Column| match (column, row.get(column)) {
                (_, "") => None,
                (Column::Result, text) => Some(text.to_owned()),
                (_, text) => Some(format!("{} {}", column.noun(), column.wording(text))),
            };
            let cells: Vec<_> = Column::ALL.into_iter().filter_map(cell).collect();
            // The cells give the date and the point, so the name does not.
            let what = self.numbered(row);
            DescribedChange {
                what,
                to: cells.join(", "),
                ..DescribedChange::default()
            }
        };
        filled.map(one).collect()
    }

    /// Renaming a point changes years of samples alike, and that is said once.
    fn moved(each: Vec<DescribedChange>) -> Vec<DescribedChange> {
        let is_alike = |first: &DescribedChange| {
            let mut all = each.iter();
            all.all(|own| same_name(&own.from, &first.from) && own.to == first.to)
        };
        match each.first() {
            Some(first) if each.len() > Self::ROWS_LISTED && is_alike(first) => {
                vec![DescribedChange {
                    what: format!("Sampling point of {}", count(each.len(), "sample")),
                    ..first.clone()
                }]
            }
            _ => each,
        }
    }

    pub(super) fn changes(&self, entry: &Arc<HashedEntry>) -> Vec<DescribedChange> {
        let journal = self.journal;
        let adoptions = journal
            .log
            .pieces(entry)
            .filter(|piece| piece.kind.is_adoption());
        let mut changes: Vec<_> = adoptions
            .map(|piece| self.change(&Location::Limit(piece.id), "", "adopted"))
            .collect();
        let (mut labelled, mut moved) = (0, Vec::new());
        for LocationChange {
            location,
            before,
            after,
        } in journal.changed_by(entry)
        {
            let is_choice = matches!(entry.kind, EntryKind::Settle { .. })
                && (!matches!(location, Location::Row(_)) || entry.changes.cells.is_empty());
            if entry.kind == EntryKind::Change
                && before.is_empty()
                && matches!(location, Location::Cell(..))
            {
                labelled += 1;
            } else if is_choice {
                changes.push(self.change(&location, "", after));
            } else if before != after && matches!(location, Location::Cell(_, Column::Point)) {
                moved.push(self.change(&location, &before, after));
            } else if before != after {
                let before = if location == Location::Procedure && entry.replaces.is_empty() {
                    ""
                } else {
                    &before
                };
                changes.push(self.change(&location, before, after));
            }
        }
        changes.extend(Self::moved(moved));
        changes.extend((labelled > 0).then(|| DescribedChange {
            what: "Kept as entered".into(),
            to: count(labelled, "result"),
            ..DescribedChange::default()
        }));
        let rows: Vec<_> = journal
            .log
            .changes(entry)
            .flat_map(|changes| &changes.add)
            .collect();
        changes.extend(self.added(&rows));
        changes.extend(spans(
            journal
                .log
                .changes(entry)
                .flat_map(|changes| changes.from.iter()),
        ));
        changes
    }

    /// Each row that an import added: its name, its result as it came, its sheet and its row.
    pub(super) fn origins(&self, entry: &Arc<HashedEntry>, most: usize) -> Vec<Vec<String>> {
        let mut lines = Vec::new();
        for changes in self.journal.log.changes(entry) {
            for (row, (sheet, number)) in changes
                .add
                .iter()
                .zip(changes.from.iter())
                .take(most - lines.len())
            {
                lines.push(vec![
                    self.row(row),
                    row.get(Column::Result).into(),
                    sheet.into(),
                    number.to_string(),
                ]);
            }
        }
        lines
    }

    /// Describes changes that are not yet an entry.
    pub(super) fn proposed(&self, changes: &Changes) -> Vec<DescribedChange> {
        let written = changes.writes().filter_map(|(location, text)| {
            let now = self.journal.replay.cells.text(&location);
            (now != text).then(|| self.change(&location, &now, text))
        });
        written
            .chain(self.added(&changes.add.iter().collect::<Vec<_>>()))
            .collect()
    }
}
