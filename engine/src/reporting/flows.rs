//! A flow belongs to a sampling point and a day, and serves every test.
//!
//! The lab's record has a field for each. A row may still hold a flow of its own, from an earlier
//! release or an import. That row keeps it, and lends it to tests that have none for the day.

use std::collections::BTreeMap;
use std::sync::Arc;

use rust_decimal::Decimal;

use super::assess::collected;
use super::form::read_flow;
use crate::Day;
use crate::study::reading::Comma;
use crate::study::{Column, Kind, Measurement, Study};

const PREFIX: &str = "Flow on ";
const AT: &str = " at ";

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct PointAndDay {
    pub(crate) day: Day,
    /// The name is in lower case, so that two PCs that spell it differently write one field.
    pub(crate) point: String,
}

impl PointAndDay {
    /// Returns `None` unless the row is a sample with a date.
    pub(crate) fn of(study: &Study, row: &Measurement) -> Option<Self> {
        Some(Self {
            day: collected(study, row).filter(|_| row.kind == Kind::Sample)?,
            point: row.get(Column::Point).to_lowercase(),
        })
    }

    /// The key of the field that holds the flow, such as `Flow on 2026-03-02 at effluent`.
    pub(crate) fn key(&self) -> String {
        let at = if self.point.is_empty() { "" } else { AT };
        format!("{PREFIX}{}{at}{}", self.day, self.point)
    }

    pub(crate) fn from_key(key: &str) -> Option<Self> {
        let rest = key.strip_prefix(PREFIX)?;
        let (day, point) = rest.split_once(AT).unwrap_or((rest, ""));
        Some(Self {
            day: Day::from_iso(day)?,
            point: point.into(),
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Flow {
    pub(crate) mgd: Decimal,
    /// This is the flow as it was typed.
    pub(crate) text: String,
}

impl Flow {
    /// Returns `None` if the text is empty, or is not a number of MGD.
    pub(crate) fn read(text: &str, comma: Comma) -> Option<Self> {
        Some(Self {
            mgd: read_flow(text, comma).ok()??,
            text: text.trim().into(),
        })
    }
}

/// The flow at each point on each day.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Flows {
    /// A flow is `None` where the entries disagree.
    known: BTreeMap<PointAndDay, Option<Flow>>,
    /// These were typed into the month's grid, and are not numbers of MGD.
    unreadable: BTreeMap<PointAndDay, String>,
}

impl Flows {
    pub(crate) fn of<'a>(record: &Study, studies: impl Iterator<Item = &'a Study>) -> Self {
        let mut flows = Self::default();
        for study in studies {
            for (at, flow) in held_by_rows(study) {
                // One test's unreadable flow is marked in that test, and troubles no other.
                if flow.is_some() {
                    flows.add(at, flow);
                }
            }
        }
        for (key, text) in record.fields.iter() {
            if let Some(at) = PointAndDay::from_key(key) {
                let flow = Flow::read(text, Comma::Open);
                if flow.is_none() {
                    flows.unreadable.insert(at.clone(), text.clone());
                }
                flows.known.insert(at, flow);
            }
        }
        flows
    }

    fn add(&mut self, at: PointAndDay, flow: Option<Flow>) {
        let mgd = flow.as_ref().map(|flow| flow.mgd);
        let known = self.known.entry(at).or_insert(flow);
        known.take_if(|known| Some(known.mgd) != mgd);
    }

    /// Lists the days on which a point has a flow, even one that is unreadable or in doubt.
    pub(crate) fn days_at(&self, point: &str) -> BTreeMap<Day, Option<Decimal>> {
        let point = point.to_lowercase();
        let own = self.known.iter().filter(|(at, _)| at.point == point);
        own.map(|(at, flow)| (at.day, flow.as_ref().map(|flow| flow.mgd)))
            .collect()
    }

    /// Withholds the flow that this field of the lab's record holds.
    pub(crate) fn put_in_doubt(&mut self, key: &str) {
        self.known
            .extend(PointAndDay::from_key(key).map(|at| (at, None)));
    }

    pub(crate) fn is_in_doubt(&self, at: &PointAndDay) -> bool {
        self.known.get(at) == Some(&None)
    }

    /// Gives the day's flow as it was typed, even if it cannot be read.
    pub(crate) fn text_at(&self, at: &PointAndDay) -> Option<&str> {
        let flow = self.known.get(at)?.as_ref();
        flow.map(|flow| &flow.text)
            .or(self.unreadable.get(at))
            .map(String::as_str)
    }

    /// The flows as one test has them: where its own rows hold one, that comes first.
    pub(crate) fn for_test<'a>(&'a self, study: &Study) -> TestFlows<'a> {
        let mut own = Self::default();
        for (at, flow) in held_by_rows(study) {
            own.add(at, flow);
        }
        TestFlows { own, lab: self }
    }

    /// Writes the day's flow into each sample that has none, so that whatever shows or exports the
    /// test needs nothing else. The row with the id `except` is left as it is.
    pub(crate) fn lay_over(&self, study: &Arc<Study>, except: Option<u32>) -> Arc<Study> {
        let (flows, mut laid) = (self.for_test(study), study.clone());
        for (index, row) in study.of_kind(Kind::Sample) {
            if !row.has(Column::Flow)
                && Some(row.id) != except
                && let Some(text) = PointAndDay::of(study, row).and_then(|at| flows.text_at(&at))
            {
                let rows = &mut Arc::make_mut(&mut laid).measurements;
                Arc::make_mut(&mut rows[index]).set(Column::Flow, text);
            }
        }
        laid
    }
}

pub(crate) struct TestFlows<'a> {
    own: Flows,
    lab: &'a Flows,
}

impl TestFlows<'_> {
    pub(crate) fn at(&self, at: &PointAndDay) -> Option<&Flow> {
        self.holding(at).known.get(at)?.as_ref()
    }

    fn text_at(&self, at: &PointAndDay) -> Option<&str> {
        self.holding(at).text_at(at)
    }

    fn holding(&self, at: &PointAndDay) -> &Flows {
        if self.own.known.contains_key(at) {
            &self.own
        } else {
            self.lab
        }
    }
}

/// Yields what each row's own cell says. An excluded row may be of the wrong point or day.
fn held_by_rows(study: &Study) -> impl Iterator<Item = (PointAndDay, Option<Flow>)> {
    let mut comma = None;
    study.of_kind(Kind::Sample).filter_map(move |(_, row)| {
        let text = Some(row.get(Column::Flow)).filter(|text| !text.is_empty())?;
        let at = PointAndDay::of(study, row).filter(|_| !row.is_excluded())?;
        Some((
            at,
            Flow::read(text, *comma.get_or_insert_with(|| study.comma())),
        ))
    })
}
