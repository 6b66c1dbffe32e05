//! What an entry sets in its study.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::id::Id;
use super::origins::Origins;
use crate::ProcedureId;
use crate::study::{Column, Measurement, Study};

/// A place in a study that holds one text.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Location {
    Procedure,
    Field(String),
    /// This holds [`KEPT`], or nothing once the row is deleted.
    Row(u32),
    Cell(u32, Column),
    /// This holds [`KEPT`], or nothing once the adoption is withdrawn.
    Limit(Id),
}

pub(crate) const KEPT: &str = "kept";

impl Location {
    pub(crate) fn row(&self) -> Option<u32> {
        match self {
            Self::Row(id) | Self::Cell(id, _) => Some(*id),
            _ => None,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct Changes {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) procedure: Option<ProcedureId>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub(crate) fields: BTreeMap<String, String>,
    /// These rows are new, and go after the others.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) add: Vec<Arc<Measurement>>,
    /// This says where each new row stood in the file that it was imported from.
    #[serde(skip_serializing_if = "Origins::is_empty")]
    pub(crate) from: Origins,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) cells: Vec<(u32, Column, String)>,
    /// Whether each of these rows is kept.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) rows: Vec<(u32, bool)>,
    /// Whether each of these adoptions stands.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) limits: Vec<(Id, bool)>,
}

impl Changes {
    pub(crate) fn is_empty(&self) -> bool {
        *self == Self::default()
    }

    /// Yields each location with its new text, apart from those of new rows. Changing a cell also
    /// keeps its row, so that a deletion made meanwhile is a conflict.
    pub(crate) fn writes(&self) -> impl Iterator<Item = (Location, &str)> {
        let kept = |is_kept| if is_kept { KEPT } else { "" };
        let procedure = self
            .procedure
            .iter()
            .map(|id| (Location::Procedure, id.name()));
        let fields = self.fields.iter();
        let cells = self.cells.iter().flat_map(|(row, column, text)| {
            [
                (Location::Cell(*row, *column), &**text),
                (Location::Row(*row), KEPT),
            ]
        });
        let (rows, limits) = (self.rows.iter(), self.limits.iter());
        procedure
            .chain(fields.map(|(key, text)| (Location::Field(key.clone()), &**text)))
            .chain(cells)
            .chain(rows.map(move |(row, is_kept)| (Location::Row(*row), kept(*is_kept))))
            .chain(limits.map(move |(id, stands)| (Location::Limit(*id), kept(*stands))))
    }

    pub(crate) fn write(&mut self, location: Location, text: &str) {
        match location {
            Location::Procedure => self.procedure = text.parse().ok(),
            Location::Field(key) => _ = self.fields.insert(key, text.into()),
            Location::Row(row) => self.rows.push((row, !text.is_empty())),
            Location::Cell(row, column) => self.cells.push((row, column, text.into())),
            Location::Limit(id) => self.limits.push((id, !text.is_empty())),
        }
    }

    /// Finds the changes that turn `before` into `after`. Rows are never reordered, so one pass is
    /// enough.
    pub(crate) fn between(before: &Study, after: &Study) -> Self {
        let mut changes = Self::default();
        if before.procedure != after.procedure {
            changes.procedure = Some(after.procedure);
        }
        for key in before.fields.keys().chain(after.fields.keys()) {
            if before.typed(key) != after.typed(key) {
                changes.write(Location::Field(key.clone()), after.typed(key));
            }
        }
        let mut rows = after.measurements.iter().peekable();
        for old in &before.measurements {
            match rows.next_if(|row| row.id == old.id && row.kind == old.kind) {
                Some(row) if Arc::ptr_eq(row, old) => {}
                Some(row) => {
                    for (column, text) in row.cells_unlike(old) {
                        changes.write(Location::Cell(row.id, column), text);
                    }
                }
                None => changes.write(Location::Row(old.id), ""),
            }
        }
        changes.add = rows.cloned().collect();
        changes
    }

    /// Applies a draft's changes to a copy of the study, for display. A draft cannot bring back a
    /// row or touch a limit.
    pub(crate) fn lay_over(&self, study: &mut Study) {
        if let Some(procedure) = self.procedure {
            study.procedure = procedure;
        }
        for (key, text) in &self.fields {
            study.set(key, text);
        }
        let rows = &mut study.measurements;
        for (id, column, text) in &self.cells {
            if let Some(row) = rows.iter_mut().rfind(|row| row.id == *id) {
                Arc::make_mut(row).set(*column, text);
            }
        }
        rows.retain(|row| !self.rows.contains(&(row.id, false)));
        rows.extend(self.add.iter().cloned());
    }

    /// Takes out the rows, in parts of at most `most`, if there are more than that.
    pub(crate) fn split_off_parts(&mut self, most: usize) -> Vec<Self> {
        if self.add.len() + self.cells.len() + self.rows.len() <= most {
            return vec![];
        }
        let mut parts = Vec::new();
        let mut from = std::mem::take(&mut self.from).parts(most).into_iter();
        for rows in std::mem::take(&mut self.add).chunks(most) {
            parts.push(Self {
                add: rows.into(),
                from: from.next().unwrap_or_default(),
                ..Self::default()
            });
        }
        for cells in std::mem::take(&mut self.cells).chunks(most) {
            parts.push(Self {
                cells: cells.into(),
                ..Self::default()
            });
        }
        for rows in std::mem::take(&mut self.rows).chunks(most) {
            parts.push(Self {
                rows: rows.into(),
                ..Self::default()
            });
        }
        parts
    }
}
