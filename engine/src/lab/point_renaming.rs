//! Renaming a sampling point. If another point has the new name, the two become one.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{LAB_RECORD, Lab};
use crate::Day;
use crate::reporting::flows::{Flow, PointAndDay};
use crate::reporting::permit_table::known_points;
use crate::reporting::permits::{self, Permits};
use crate::reporting::{Influent, former_points};
use crate::study::reading::Comma;
use crate::study::{Column, Kind, Measurement, Study, field};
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
#[derive(Clone, Debug, PartialEq)]
pub struct PointRenaming {
    from: String,
    to: String,
    results: usize,
    /// The lab has a point of the new name already.
    is_join: bool,
    /// On these days one test has a result at both points.
    doubled_days: BTreeSet<Day>,
    /// On these days the two points were given different flows.
    two_flows: Vec<Day>,
    /// These tests have permit limits at both points.
    two_permits: Vec<String>,
}

fn is_sample_at(row: &Measurement, point: &str) -> bool {
    row.kind == Kind::Sample && !row.is_empty() && same_name(row.get(Column::Point), point)
}

fn days_sampled(test: &Study, point: &str) -> BTreeSet<Day> {
    let rows = test.measurements.iter();
    rows.filter(|row| is_sample_at(row, point) && row.has(Column::Result) && !row.is_excluded())
        .filter_map(|row| Some(PointAndDay::of(test, row)?.day))
        .collect()
}

fn days_with_flows(record: &Study, point: &str) -> Vec<Day> {
    let all = record.fields.keys();
    all.filter_map(|key| PointAndDay::from_key(key))
        .filter(|at| same_name(&at.point, point))
        .map(|at| at.day)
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
    /// The point's name afterward.
    pub fn new_name(&self) -> &str {
        &self.to
    }

    pub fn outcome(&self) -> Vec<String> {
        let Self { from, to, .. } = self;
        let results = count(self.results, "result");
        let moved = match (self.is_join, self.results) {
            (true, _) => Some(format!(
                "You already have {to}, so the two points will become one. {to} gains {results}, in earlier months too."
            )),
            (false, 0) => None,
            (false, _) => Some(format!(
                "The point's flows, its permit limits and its {results} will be under {to}, in earlier months too."
            )),
        };
        let remembered = (!from.is_empty() && !same_name(from, to)).then(|| {
            format!(
                "When a file says {}, its results will go to {to}.",
                quoted(from)
            )
        });
        moved.into_iter().chain(remembered).collect()
    }

    pub fn cautions(&self) -> Vec<String> {
        let to = &self.to;
        let each = [
            (!self.doubled_days.is_empty()).then(|| {
                format!(
                    "One test has a result at both points on {}. The two will be averaged. If they are one sample, remove one afterward.",
                    some_days(self.doubled_days.iter().copied())
                )
            }),
            (!self.two_flows.is_empty()).then(|| {
                format!(
                    "The two points have different flows on {}. The flow at {to} will be kept.",
                    some_days(self.two_flows.iter().copied())
                )
            }),
            (!self.two_permits.is_empty()).then(|| {
                format!(
                    "Both points have permit limits for {}. The permit limits at {to} will be kept.",
                    list(&self.two_permits)
                )
            }),
        ];
        each.into_iter().flatten().collect()
    }

    fn change_record(&self, record: &mut Study) {
        let Self { from, to, .. } = self;
        for day in days_with_flows(record, from) {
            let flow = record.typed(&flow_key(from, day)).to_owned();
            record.set(&flow_key(from, day), "");
            if record.typed(&flow_key(to, day)).is_empty() {
                record.set(&flow_key(to, day), &flow);
            }
        }
        let influent = Influent::of(record);
        let is_chosen = matches!(influent, Influent::At(_));
        // A point that was the influent by its usual name stays the influent under any other.
        if influent.may_be(from) && (is_chosen || !(self.is_join || influent.may_be(to))) {
            Influent::At(to.clone()).store_in(record);
        }
        former_points::remember(record, from, to);
    }

    fn change_test(&self, test: &mut Study) {
        for row in &mut test.measurements {
            if is_sample_at(row, &self.from) {
                Arc::make_mut(row).set(Column::Point, &self.to);
            }
        }
        permits::rename_point(test, &self.from, &self.to);
    }
}

impl Lab {
    /// `from` is empty for the samples that name no point.
    pub fn plan_renaming(&self, from: &str, to: &str) -> Result<PointRenaming, NotRenamed> {
        let (tests, record): (Vec<_>, _) = (self.own_studies().cloned().collect(), self.record());
        let to = to.trim();
        if to.is_empty() || to == from {
            return Err(NotRenamed::NoNewName);
        }
        // Writing over a disputed value would answer its question unasked.
        if self.conflicts().next().is_some() {
            return Err(NotRenamed::InDoubt);
        }
        let mut others = known_points(&tests).into_iter();
        let joined = others.find(|point| same_name(point, to) && !same_name(point, from));
        let mut plan = PointRenaming {
            from: from.into(),
            is_join: joined.is_some(),
            to: joined.unwrap_or(to.into()),
            results: 0,
            doubled_days: BTreeSet::new(),
            two_flows: days_with_flows(record, from),
            two_permits: vec![],
        };
        plan.two_flows.retain(|day| {
            let [ours, theirs] = [from, to].map(|point| record.typed(&flow_key(point, *day)));
            let mgd = |text| Flow::read(text, Comma::Open).map(|flow| flow.mgd);
            !theirs.is_empty() && mgd(ours) != mgd(theirs)
        });
        for test in &tests {
            let rows = test.measurements.iter();
            plan.results += rows
                .filter(|row| is_sample_at(row, from) && row.has(Column::Result))
                .count();
            if plan.is_join {
                let doubled = &days_sampled(test, from) & &days_sampled(test, to);
                plan.doubled_days.extend(doubled);
                let permits = Permits::of(test, test.get(&field::UNITS));
                if permits.has_limits_at(from, to) && permits.has_limits_at(to, from) {
                    plan.two_permits.push(test.name().into());
                }
            }
        }
        Ok(plan)
    }

    /// One Undo takes it all back.
    pub fn rename_point(&mut self, plan: &PointRenaming) {
        let tests: Vec<_> = self.own_studies().map(|test| test.id.clone()).collect();
        self.as_one_action(|lab| {
            // The flows go first, so that no test's samples carry them a second time.
            lab.edit(LAB_RECORD, |record| plan.change_record(record));
            for id in tests {
                lab.edit(&id, |test| plan.change_test(test));
            }
        });
    }
}
