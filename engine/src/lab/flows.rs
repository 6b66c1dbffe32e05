//! The lab's flows. One that is entered beside a sample is kept in the lab's record instead, where
//! it serves every test.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rust_decimal::Decimal;

use super::{LAB_RECORD, Lab};
use crate::journal::{Changes, Location};
use crate::reporting::flows::{Flow, Flows, PointAndDay};
use crate::study::reading::Comma;
use crate::study::{Column, Kind, Measurement, Study};

/// What one edit says of the flow at one point on one day.
#[derive(Default)]
struct EnteredFlow {
    /// Each row that was given a flow has one here. There are none if the flow was only cleared.
    given: Vec<Flow>,
    /// These flows were on show where it was entered, and so are corrected or cleared by it.
    replaced: Vec<Decimal>,
}

/// The further changes that an edit brings about, by the id of the study that each is in.
pub(super) type ChangesElsewhere = BTreeMap<String, Changes>;

fn places_a_sample(column: Column) -> bool {
    matches!(column, Column::Point | Column::Collected | Column::Date)
}

/// Empties the flow that an edit gives a row. Returns false if it gives that row none.
fn take_flow_out(changes: &mut Changes, id: u32) -> bool {
    if let Some(added) = changes.add.iter_mut().find(|row| row.id == id) {
        Arc::make_mut(added).set(Column::Flow, "");
        return true;
    }
    let mut cells = changes.cells.iter_mut();
    let given = cells.find(|(row, column, _)| (*row, *column) == (id, Column::Flow));
    given.map(|(.., text)| text.clear()).is_some()
}

fn rows_with_flows(study: &Study) -> impl Iterator<Item = (PointAndDay, &Measurement)> {
    let rows = study.of_kind(Kind::Sample).map(|(_, row)| row);
    rows.filter(|row| row.has(Column::Flow))
        .filter_map(|row| Some((PointAndDay::of(study, row)?, row)))
}

/// Whether the lab's record has a flow for this sample's point and day.
pub fn has_entered_flow(record: &Study, study: &Study, row: &Measurement) -> bool {
    PointAndDay::of(study, row).is_some_and(|at| !record.typed(&at.key()).is_empty())
}

impl Lab {
    pub fn flows(&self) -> Flows {
        let mut flows = Flows::of(self.record(), self.own_studies().map(Arc::as_ref));
        self.disputed_settings()
            .for_each(|key| flows.put_in_doubt(key));
        flows
    }

    /// Gives a study with each sample's flow and the lab's rules filled in, to be reported. `flows`
    /// are [`Self::flows`], which a caller may keep until the next entry. An example takes neither.
    pub fn for_reporting(&self, study: &Arc<Study>, flows: &Flows) -> Arc<Study> {
        if study.is_example() {
            return study.clone();
        }
        // A flow must not come back while it is being deleted.
        let draft = self.draft().filter(|draft| draft.study == study.id);
        let typing = draft.and_then(|draft| match draft.typing {
            Some(Location::Cell(row, Column::Flow)) => Some(row),
            _ => None,
        });
        self.with_rules(flows.lay_over(study, typing))
    }

    /// Takes the flows out of an edit of a study, and returns the changes that keep them elsewhere.
    /// A flow stays in its row if it cannot be read, has no date, or differs from another that the
    /// same edit gives for that point and day.
    pub(super) fn take_flows(&self, id: &str, changes: &mut Changes) -> ChangesElsewhere {
        if id == LAB_RECORD {
            return self.supersede_rows_flows(changes);
        }
        let mut elsewhere = ChangesElsewhere::new();
        let mut columns = changes.cells.iter().map(|(_, column, _)| *column);
        let concerns_flows = columns.any(|own| own == Column::Flow || places_a_sample(own))
            || changes.add.iter().any(|row| row.has(Column::Flow));
        let before = self.study(id);
        if !concerns_flows || before.is_example() {
            return elsewhere;
        }
        let mut after = Study::clone(&before);
        changes.lay_over(&mut after);
        let mut record = self.record().clone();
        self.carry_flows(&before, &after, changes, &mut record);

        let entered = self.entered_flows(&before, &after, changes);
        for (at, EnteredFlow { given, replaced }) in &entered {
            let kept = Flow::read(record.typed(&at.key()), Comma::Open);
            match given.first() {
                Some(flow) => record.set(&at.key(), &flow.text),
                None if kept.is_none_or(|kept| replaced.contains(&kept.mgd)) => {
                    record.set(&at.key(), "");
                }
                None => {}
            }
        }
        let others = self.own_studies().filter(|other| other.id != id);
        let studies = others.map(Arc::as_ref).chain([&after]);
        for study in studies.take_while(|_| !entered.is_empty()) {
            let (is_edited, comma) = (study.id == id, study.comma());
            for (at, row) in rows_with_flows(study) {
                let Some(EnteredFlow { given, replaced }) = entered.get(&at) else {
                    continue;
                };
                let own = Flow::read(row.get(Column::Flow), comma);
                // One test has one flow a day. Another test keeps a flow that already differed.
                let is_superseded = own.is_some_and(|own| {
                    replaced.contains(&own.mgd) || (is_edited && !given.is_empty())
                });
                if is_superseded && !(is_edited && take_flow_out(changes, row.id)) {
                    let changes = elsewhere.entry(study.id.clone()).or_default();
                    changes.write(Location::Cell(row.id, Column::Flow), "");
                }
            }
        }
        elsewhere.insert(LAB_RECORD.into(), Changes::between(self.record(), &record));
        elsewhere.retain(|_, changes| !changes.is_empty());
        elsewhere
    }

    /// A flow that is entered in the month's grid is the day's only one, so no row keeps its own.
    fn supersede_rows_flows(&self, changes: &Changes) -> ChangesElsewhere {
        let keys = changes.fields.keys();
        let entered: BTreeSet<_> = keys.filter_map(|key| PointAndDay::from_key(key)).collect();
        let mut elsewhere = ChangesElsewhere::new();
        for study in self.own_studies().take_while(|_| !entered.is_empty()) {
            for (_, row) in rows_with_flows(study).filter(|(at, _)| entered.contains(at)) {
                let changes = elsewhere.entry(study.id.clone()).or_default();
                changes.write(Location::Cell(row.id, Column::Flow), "");
            }
        }
        elsewhere
    }

    fn entered_flows(
        &self,
        before: &Study,
        after: &Study,
        changes: &Changes,
    ) -> BTreeMap<PointAndDay, EnteredFlow> {
        let cells = changes.cells.iter();
        let added = changes.add.iter().filter(|row| row.has(Column::Flow));
        let ids: Vec<_> = cells
            .filter_map(|(row, column, _)| (*column == Column::Flow).then_some(*row))
            .chain(added.map(|row| row.id))
            .collect();
        let mut entered = BTreeMap::<_, EnteredFlow>::new();
        if ids.is_empty() {
            return entered;
        }
        let (flows, comma) = (self.flows(), before.comma());
        let (shown, old_rows, new_rows) = (
            flows.for_test(before),
            before.rows_by_id(),
            after.rows_by_id(),
        );
        for row in ids.iter().filter_map(|id| new_rows.get(id)) {
            let text = row.get(Column::Flow);
            let flow = Flow::read(text, Comma::Open);
            let Some(at) =
                PointAndDay::of(after, row).filter(|_| flow.is_some() || text.is_empty())
            else {
                continue;
            };
            let old = old_rows.get(&row.id).filter(|old| old.has(Column::Flow));
            let replaced = match old {
                Some(old) => Flow::read(old.get(Column::Flow), comma).map(|flow| flow.mgd),
                None => shown.at(&at).map(|flow| flow.mgd),
            };
            let entry = entered.entry(at).or_default();
            entry.given.extend(flow);
            entry.replaced.extend(replaced);
        }
        entered.retain(|_, own| own.given.iter().all(|flow| flow.mgd == own.given[0].mgd));
        entered
    }

    /// When a sample's date or point is corrected, its flow goes with it, unless other samples
    /// still need it or the new day has one. Naming a point that was left out always keeps it.
    fn carry_flows(&self, before: &Study, after: &Study, changes: &Changes, record: &mut Study) {
        let (old_rows, new_rows) = (before.rows_by_id(), after.rows_by_id());
        let cells = changes.cells.iter();
        let moves = cells.filter(|(_, column, _)| places_a_sample(*column));
        let moves = moves.filter_map(|(id, ..)| {
            let from = PointAndDay::of(before, old_rows.get(id)?)?;
            let row = new_rows.get(id).filter(|row| !row.has(Column::Flow))?;
            let to = PointAndDay::of(after, row).filter(|to| *to != from)?;
            let text = Some(self.record().typed(&from.key())).filter(|text| !text.is_empty())?;
            Some((from, to, text))
        });
        let moves: Vec<_> = moves.collect();
        if moves.is_empty() {
            return;
        }
        let others = self.own_studies().filter(|other| other.id != after.id);
        let in_use: BTreeSet<_> = others
            .map(Arc::as_ref)
            .chain([after])
            .flat_map(|study| {
                study
                    .measurements
                    .iter()
                    .filter_map(|row| PointAndDay::of(study, row))
            })
            .collect();
        let flows = self.flows();
        let known = flows.for_test(after);
        for (from, to, text) in moves {
            let is_left = !in_use.contains(&from);
            let is_named = from.point.is_empty() && from.day == to.day;
            if (is_left || is_named) && known.at(&to).is_none() {
                record.set(&to.key(), text);
                if is_left {
                    record.set(&from.key(), "");
                }
            }
        }
    }
}
