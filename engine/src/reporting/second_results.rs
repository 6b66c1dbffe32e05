//! A second result for one test, point and day either corrects the first or is another sample.
//! Only the user knows which, and averaging a correction would give a wrong figure.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::flows::PointAndDay;
use crate::Day;
use crate::study::{Column, Kind, Measurement, Study};
use crate::words::{list, quoted};

#[derive(Clone, Debug, PartialEq)]
pub struct SecondResult {
    day: Day,
    /// These are indexes among the study's measurements.
    earlier: Vec<usize>,
    later: usize,
}

impl SecondResult {
    /// Finds each new sample whose point and day already had a result that counts.
    pub fn all_in(study: &Study, is_new: impl Fn(&Measurement) -> bool) -> Vec<Self> {
        let counted = study
            .of_kind(Kind::Sample)
            .filter(|(_, row)| !row.get(Column::Result).is_empty() && !row.is_excluded());
        if !counted.clone().any(|(_, row)| is_new(row)) {
            return vec![];
        }
        let (mut known, mut new) = (BTreeMap::<_, Vec<_>>::new(), Vec::new());
        for (index, row) in counted {
            match PointAndDay::of(study, row) {
                Some(at) if is_new(row) => new.push((index, at)),
                Some(at) => known.entry(at).or_default().push(index),
                None => {}
            }
        }
        let second = |(later, at): (usize, PointAndDay)| {
            Some(Self {
                day: at.day,
                earlier: known.get(&at)?.clone(),
                later,
            })
        };
        new.into_iter().filter_map(second).collect()
    }

    /// Whether the day already has this very result.
    pub fn is_repeat(&self, study: &Study) -> bool {
        let result = |index: &usize| study.measurements[*index].get(Column::Result);
        let mut earlier = self.earlier.iter();
        earlier.any(|index| result(index) == result(&self.later))
    }

    /// Reads like `BOD at Effluent on 2026-03-02 has “8.4”, and the new result is “9.1”.`
    pub fn sentence(&self, study: &Study) -> String {
        let result = |index: &usize| quoted(study.measurements[*index].get(Column::Result));
        let at = match study.measurements[self.later].get(Column::Point) {
            "" => String::new(),
            point => format!(" at {point}"),
        };
        format!(
            "{}{at} on {:#} already has {}, and the new result is {}.",
            study.name(),
            self.day,
            list(&self.earlier.iter().map(result).collect::<Vec<_>>()),
            result(&self.later)
        )
    }

    /// The earlier results are excluded and not deleted, so that their file is still known if it is
    /// imported again. An excluded row lends no flow, so the new row takes it.
    pub fn replace_earlier(&self, study: &mut Study) {
        let rows = &mut study.measurements;
        let why = format!(
            "Replaced by a later result, {}",
            rows[self.later].get(Column::Result)
        );
        for &index in &self.earlier {
            Arc::make_mut(&mut rows[index]).set(Column::Excluded, &why);
            let flow = rows[index].get(Column::Flow).to_owned();
            if !rows[self.later].has(Column::Flow) {
                Arc::make_mut(&mut rows[self.later]).set(Column::Flow, &flow);
            }
        }
    }
}
