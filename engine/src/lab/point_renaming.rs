//! Renaming a sampling point. If another point has the new name, the two become one.

use std::collections::BTreeSet;

use super::{LAB_RECORD, Lab};
use crate::Day;
use crate::journal::{Changes, Entry, EntryKind};
use crate::reporting::Influent;
use crate::reporting::flows::PointAndDay;
use crate::reporting::former_points::{is_sample_at, remember, renamed};
use crate::reporting::permit_move::loses_terms;
use crate::reporting::permit_table::known_points;
use crate::study::{Column, Study};
use crate::text::same_name;
use crate::words::{a_few, count, list, quoted};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum NotRenamed {
    #[error("Enter the point's new name.")]
    NoNewName,
    #[error(
        "Two people changed the same thing in different ways. Answer the notice about that first."
    )]
    InDoubt,
}

/// What a renaming will do, so that the user can be told first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PointRenaming {
    from: String,
    to: String,
    results: usize,
    /// The lab has a point of the new name already.
    is_join: bool,
    /// This keeps the influent what it was.
    influent: Option<Influent>,
    /// This is the one of the two joined points that is the influent, if the other has an effluent's name.
    lone_influent: Option<String>,
    /// These tests have a result at both points on one day.
    doubled_tests: Vec<String>,
    doubled_days: BTreeSet<Day>,
    /// On these days the two points have different flows.
    two_flows: Vec<Day>,
    /// Some results of these tests will be judged by other permit limits or rules than before.
    changed_permits: Vec<String>,
}

fn days_sampled(test: &Study, point: &str) -> BTreeSet<Day> {
    let rows = test.measurements.iter();
    rows.filter(|row| is_sample_at(row, point) && row.has(Column::Result) && !row.is_excluded())
        .filter_map(|row| Some(PointAndDay::of(test, row)?.day))
        .collect()
}

fn flow_key(point: &str, day: Day) -> String {
    let point = point.to_lowercase();
    PointAndDay { day, point }.key()
}

fn some_days(days: impl ExactSizeIterator<Item = Day>) -> String {
    list(&a_few(days.map(|day| format!("{day:#}"))))
}

impl PointRenaming {
    pub fn new_name(&self) -> &str {
        &self.to
    }

    pub fn outcome(&self) -> Vec<String> {
        let Self { from, to, .. } = self;
        let each = [
            self.is_join.then(|| format!(
                "You already have {to}, so the two points will become one. Only Undo, straight afterward, can part them again."
            )),
            (self.results > 0).then(|| format!(
                "This tab's {}, from every month, will be under {to}.",
                count(self.results, "result")
            )),
            self.influent.as_ref().map(|_| format!("{to} will be the influent for percent removal.")),
            (!from.is_empty() && !same_name(from, to)).then(|| {
                format!("When a file says {}, its results will go to {to}.", quoted(from))
            }),
        ];
        each.into_iter().flatten().collect()
    }

    pub fn cautions(&self) -> Vec<String> {
        let to = &self.to;
        let each = [
            self.lone_influent.as_ref().map(|influent| {
                format!("{influent} is your influent, and the other point is named like an effluent. Are they really one place?")
            }),
            (!self.doubled_days.is_empty()).then(|| {
                format!(
                    "Both points have a result for {} on {}. Both results will count. If they are one sample, remove one afterward.",
                    list(&self.doubled_tests),
                    some_days(self.doubled_days.iter().copied())
                )
            }),
            (!self.two_flows.is_empty()).then(|| {
                format!(
                    "The two points have different flows on {}. Check the flow at {to} afterward.",
                    some_days(self.two_flows.iter().copied())
                )
            }),
            (!self.changed_permits.is_empty()).then(|| {
                format!(
                    "The two points have different permits for {}, and only one can be kept. Check the permit at {to} afterward.",
                    list(&self.changed_permits)
                )
            }),
        ];
        each.into_iter().flatten().collect()
    }
}

impl Lab {
    /// `from` is empty for the samples that name no point.
    pub fn plan_renaming(&self, from: &str, to: &str) -> Result<PointRenaming, NotRenamed> {
        let to = to.trim();
        if to.is_empty() || to == from {
            return Err(NotRenamed::NoNewName);
        }
        // Writing over a disputed value would answer its question unasked.
        if self.conflicts().next().is_some() {
            return Err(NotRenamed::InDoubt);
        }
        let tests: Vec<_> = self.own_studies().cloned().collect();
        let mut points = known_points(&tests);
        let is_new_name = !points.iter().any(|point| same_name(point, to));
        // A tab that has no results yet keeps its role under a new name.
        if is_new_name && !points.iter().any(|point| same_name(point, from)) {
            points.push(from.into());
        }
        let mut others = points.iter().filter(|point| !same_name(point, from));
        let joined = others.find(|point| same_name(point, to));
        let to = joined.map_or(to, String::as_str);
        let [old_flows, new_flows] = [from, to].map(|point| self.flows().days_at(point));
        let differs = |day: &Day| new_flows.get(day).is_some_and(|new| *new != old_flows[day]);
        let mut plan = PointRenaming {
            from: from.into(),
            to: to.into(),
            is_join: joined.is_some(),
            influent: Influent::of(self.record()).after_renaming(&points, from, to),
            lone_influent: joined
                .and_then(|_| Influent::of(self.record()).beside_effluent([from, to]))
                .map(String::from),
            two_flows: old_flows.keys().copied().filter(differs).collect(),
            ..PointRenaming::default()
        };
        for test in &tests {
            let rows = test.measurements.iter();
            plan.results += rows
                .filter(|row| is_sample_at(row, from) && row.has(Column::Result))
                .count();
            if same_name(from, to) {
                continue;
            }
            let doubled = &days_sampled(test, from) & &days_sampled(test, to);
            plan.doubled_tests
                .extend((!doubled.is_empty()).then(|| test.name().into()));
            plan.doubled_days.extend(doubled);
            let after = self.renamed_test(test, &plan);
            if [from, to]
                .iter()
                .any(|point| loses_terms(test, point, &after, to))
            {
                plan.changed_permits.push(test.name().into());
            }
        }
        Ok(plan)
    }

    fn renamed_test(&self, test: &Study, plan: &PointRenaming) -> Study {
        let is_to_influent = Influent::of(self.record()).may_be(&plan.to);
        renamed(test, &plan.from, &plan.to, is_to_influent)
    }

    /// A flow that was typed goes with its point, unless the other point has one for that day.
    fn renamed_record(&self, plan: &PointRenaming) -> Study {
        let PointRenaming { from, to, .. } = plan;
        let (flows, mut record) = (self.flows(), self.record().clone());
        let taken = flows.days_at(to);
        for day in flows
            .days_at(from)
            .into_keys()
            .filter(|_| !same_name(from, to))
        {
            record.set(&flow_key(from, day), "");
            if !taken.contains_key(&day) {
                record.set(
                    &flow_key(to, day),
                    self.record().typed(&flow_key(from, day)),
                );
            }
        }
        if let Some(influent) = &plan.influent {
            influent.store_in(&mut record);
        }
        remember(&mut record, from, to);
        record
    }

    /// One Undo takes it all back. No draft is made, since a draft would take each moved flow for a
    /// newly entered one.
    pub fn rename_point(&mut self, plan: &PointRenaming) {
        if !self.finish_draft() {
            return;
        }
        let tests = self.own_studies().map(|test| {
            (
                test.id.clone(),
                Changes::between(test, &self.renamed_test(test, plan)),
            )
        });
        let record = Changes::between(self.record(), &self.renamed_record(plan));
        let all: Vec<_> = tests.chain([(LAB_RECORD.into(), record)]).collect();
        let tag = self.actions.tag_for(&self.view);
        for (id, changes) in all.into_iter().filter(|(_, changes)| !changes.is_empty()) {
            let lines = self.prepare(&id, Entry::new(EntryKind::Edit, changes));
            self.add_to_action(tag.clone(), lines);
        }
    }
}
