//! The names that sampling points used to have, so that a file which still uses one reaches its point.
//!
//! Each is a field of the lab's record: `Point once called eff-001` holds `Effluent`.

use std::sync::Arc;

use super::permit_move::PermitMove;
use super::permit_table::known_points;
use crate::study::{Column, Kind, Measurement, Study};
use crate::text::same_name;

const PREFIX: &str = "Point once called ";

#[derive(Clone, Debug, PartialEq)]
struct FormerPoint {
    former: String,
    present: String,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct FormerPoints(Vec<FormerPoint>);

/// The name is in lower case, so that two PCs that spell it differently write one field.
fn key(former: &str) -> String {
    format!("{PREFIX}{}", former.to_lowercase())
}

fn stored_in(record: &Study) -> Vec<FormerPoint> {
    let fields = record.fields.iter();
    let each = fields.filter_map(|(key, present)| {
        Some(FormerPoint {
            former: key.strip_prefix(PREFIX)?.into(),
            present: present.clone(),
        })
    });
    each.collect()
}

/// Notes that `from` is now called `to`. Its own former names go with it.
pub(crate) fn remember(record: &mut Study, from: &str, to: &str) {
    for point in stored_in(record) {
        if same_name(&point.present, from) {
            record.set(&key(&point.former), to);
        }
    }
    if !from.is_empty() {
        record.set(&key(from), to);
    }
    forget(record, to);
}

pub fn forget(record: &mut Study, former: &str) {
    record.set(&key(former), "");
}

pub(crate) fn is_sample_at(row: &Measurement, point: &str) -> bool {
    row.kind == Kind::Sample && !row.is_empty() && same_name(row.get(Column::Point), point)
}

/// Gives the test with its samples and its permits under the point's new name.
pub fn renamed(test: &Study, from: &str, to: &str, is_to_influent: bool) -> Study {
    let mut after = test.clone();
    for row in &mut after.measurements {
        if is_sample_at(row, from) {
            Arc::make_mut(row).set(Column::Point, to);
        }
    }
    PermitMove {
        from,
        to,
        is_to_influent,
    }
    .apply(test, &mut after);
    after
}

/// Lists the points that have samples or a permit, leaving the examples aside.
pub fn labs_points(studies: &[Arc<Study>]) -> Vec<String> {
    let own = studies.iter().filter(|study| !study.is_example());
    known_points(&own.cloned().collect::<Vec<_>>())
}

impl FormerPoints {
    /// A name that the lab has since given to a point of its own means that point again.
    pub fn of(record: &Study, studies: &[Arc<Study>]) -> Self {
        let mut all = stored_in(record);
        if !all.is_empty() {
            let known = labs_points(studies);
            all.retain(|point| !known.iter().any(|name| same_name(name, &point.former)));
        }
        Self(all)
    }

    /// Lists a point's former names, in lower case.
    pub fn names_of(&self, point: &str) -> Vec<String> {
        let own = self.0.iter().filter(|own| same_name(&own.present, point));
        own.map(|own| own.former.clone()).collect()
    }

    /// Gives what a point is called now, if it was renamed.
    pub fn present_name(&self, point: &str) -> Option<&str> {
        let found = self.0.iter().find(|own| same_name(&own.former, point))?;
        Some(&found.present)
    }
}
