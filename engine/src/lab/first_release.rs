//! Taking in the first release's store, which that release may still be changing.

use super::Lab;
use crate::journal::{Changes, Entry, EntryKind, Id, JournalLine, KEPT, Location, format1};
use crate::study::{Column, Study};

struct Difference {
    location: Location,
    old: String,
    new: String,
}

/// Lists each location whose text differs. New rows are left to the caller.
fn differences(before: &Study, after: &Study) -> Vec<Difference> {
    let difference = |location, old: &str, new: &str| Difference {
        location,
        old: old.into(),
        new: new.into(),
    };
    let mut found = vec![difference(
        Location::Procedure,
        before.procedure.name(),
        after.procedure.name(),
    )];
    let added = after
        .fields
        .keys()
        .filter(|key| !before.fields.contains_key(*key));
    for key in before.fields.keys().chain(added) {
        found.push(difference(
            Location::Field(key.clone()),
            before.typed(key),
            after.typed(key),
        ));
    }
    let rows = after.rows_by_id();
    for old in &before.measurements {
        match rows.get(&old.id) {
            Some(new) => found.extend(old.columns_unlike(new).map(|column: Column| {
                difference(
                    Location::Cell(old.id, column),
                    old.typed(column),
                    new.typed(column),
                )
            })),
            None => found.push(difference(Location::Row(old.id), KEPT, "")),
        }
    }
    for record in before
        .adopted
        .iter()
        .filter(|record| !after.adopted.contains(record))
    {
        found.push(difference(
            Location::Limit(format1::adoption(before, record).id),
            KEPT,
            "",
        ));
    }
    found.retain(|found| found.old != found.new);
    found
}

impl Lab {
    /// `before` is the study as it was last taken in, if it was. What was added or changed there
    /// comes in. What was removed there, or changed here as well, is a conflict.
    pub fn carry_over(&mut self, before: Option<&Study>, after: &Study) {
        let id = &after.id;
        let (Some(before), true) = (before, self.knows(id)) else {
            self.merge_copy(after);
            return;
        };
        let cells = &self.journal(id).replay.cells;
        let (mut agreed, mut disputed) = (Changes::default(), Changes::default());
        for Difference { location, old, new } in differences(before, after) {
            let is_removal = matches!(location, Location::Row(_) | Location::Limit(_));
            let is_gone = location
                .row()
                .and_then(|row| cells.row(row))
                .is_some_and(|row| !row.is_kept);
            match cells.text(&location) {
                now if now == new => {}
                now if now == old && !is_removal && !is_gone => agreed.write(location, &new),
                _ => disputed.write(location, &new),
            }
        }
        let new_rows = after
            .measurements
            .iter()
            .filter(|row| cells.row(row.id).is_none());
        agreed.add = new_rows.cloned().collect();
        let adoptions = after
            .adopted
            .iter()
            .map(|record| format1::adoption(after, record));
        let adoptions: Vec<_> = adoptions
            .filter(|entry| cells.candidates(&Location::Limit(entry.id)).is_empty())
            .collect();

        if !agreed.is_empty() || !adoptions.is_empty() {
            let after: Vec<Id> = adoptions.iter().map(|entry| entry.id).collect();
            let mut lines: Vec<_> = adoptions.into_iter().map(JournalLine::Sound).collect();
            lines.extend(self.prepare(
                id,
                Entry {
                    after,
                    ..Entry::new(EntryKind::CarryOver, agreed)
                },
            ));
            self.add(lines);
        }
        if !disputed.is_empty() {
            let lines = self.prepare_as_given(id, Entry::new(EntryKind::CarryOver, disputed));
            self.add(lines);
        }
    }
}
