//! A file's sampling points, as the lab knows them. It may still use a name that the lab has changed.

use std::borrow::Cow;
use std::sync::Arc;

use super::words;
use crate::incoming::Incoming;
use mdl_engine::reporting::former_points::{FormerPoints, labs_points, renamed};
use mdl_engine::reporting::grid::is_usual_point;
use mdl_engine::reporting::points;
use mdl_engine::study::Study;
use mdl_engine::text::same_name;

pub(super) struct LabPoints {
    former: FormerPoints,
    known: Vec<String>,
    /// Each of the file's names is remarked on once, however many tables have it.
    told: Vec<String>,
}

fn has(names: &[String], point: &str) -> bool {
    names.iter().any(|name| same_name(name, point))
}

impl LabPoints {
    pub(super) fn of(record: &Study, lab: &[Arc<Study>]) -> Self {
        Self {
            former: FormerPoints::of(record, lab),
            known: labs_points(lab),
            told: vec![],
        }
    }

    pub(super) fn with_present_names<'a>(&self, table: &'a Incoming) -> Cow<'a, Incoming> {
        let mut present = Cow::Borrowed(table);
        for from in points(&table.study) {
            if let Some(to) = self.former.present_name(from) {
                present.to_mut().study = renamed(&present.study, from, to, false);
            }
        }
        present
    }

    /// Says which of a table's points have another name in the lab, and which are new to a lab that
    /// has some already.
    pub(super) fn remarks(&mut self, table: &Incoming) -> Vec<String> {
        let has_points = self.known.iter().any(|point| !point.is_empty());
        let (mut remarks, mut new) = (Vec::new(), Vec::new());
        for point in points(&table.study) {
            if point.is_empty() || has(&self.told, point) {
                continue;
            }
            self.told.push(point.into());
            if let Some(present) = self.former.present_name(point) {
                remarks.push(words::renamed_point(point, present));
            } else if has_points && !has(&self.known, point) && !is_usual_point(point) {
                new.push(point);
            }
        }
        remarks.extend(words::new_points(&new));
        remarks
    }
}
