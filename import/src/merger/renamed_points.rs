//! A file may still call a sampling point by a name that the lab has changed.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;

use crate::incoming::Incoming;
use mdl_engine::reporting::former_points::FormerPoints;
use mdl_engine::study::{Column, Kind};

pub(super) struct Renamed<'a> {
    pub(super) table: Cow<'a, Incoming>,
    /// This gives the lab's name for each of the file's names that was changed.
    pub(super) names: BTreeMap<&'a str, String>,
}

impl<'a> Renamed<'a> {
    pub(super) fn of(table: &'a Incoming, former: &FormerPoints) -> Self {
        let mut renamed = Self {
            table: Cow::Borrowed(table),
            names: BTreeMap::new(),
        };
        for (index, row) in table.study.of_kind(Kind::Sample) {
            let in_file = row.get(Column::Point);
            if let Some(present) = former.present_name(in_file) {
                let rows = &mut renamed.table.to_mut().study.measurements;
                Arc::make_mut(&mut rows[index]).set(Column::Point, present);
                renamed.names.insert(in_file, present.into());
            }
        }
        renamed
    }
}
