//! A file may still call a sampling point by a name that the lab has changed.

use std::borrow::Cow;
use std::collections::BTreeMap;

use crate::incoming::Incoming;
use mdl_engine::reporting::former_points::{FormerPoints, renamed};
use mdl_engine::study::{Column, Kind};

pub(super) struct Renamed<'a> {
    pub(super) table: Cow<'a, Incoming>,
    /// This gives the lab's name for each of the file's names that was changed.
    pub(super) names: BTreeMap<&'a str, String>,
}

impl<'a> Renamed<'a> {
    pub(super) fn of(table: &'a Incoming, former: &FormerPoints) -> Self {
        let in_file = table
            .study
            .of_kind(Kind::Sample)
            .map(|(_, row)| row.get(Column::Point));
        let names: BTreeMap<_, String> = in_file
            .filter_map(|name| Some((name, former.present_name(name)?.into())))
            .collect();
        let mut table = Cow::Borrowed(table);
        for (from, to) in &names {
            table.to_mut().study = renamed(&table.study, from, to, false);
        }
        Self { table, names }
    }
}
