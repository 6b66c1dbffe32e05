//! What the user has said of one table: by pointing now, or of an earlier file with its headings.

use crate::layout::{Caption, PointedCells};
use crate::request::Pointed;
use crate::role::Role;
use mdl_engine::study::Kind;
use std::ops::Range;

#[derive(Default)]
pub(super) struct Corrections {
    /// Nothing is guessed.
    pub(super) is_cleared: bool,
    /// These are the roles that the lab confirmed for an earlier file.
    pub(super) kept_roles: Vec<ColumnRole>,
    /// These are the whole columns that were pointed at, oldest first.
    pub(super) roles: Vec<ColumnRole>,
    /// These are parts of columns that hold a detail.
    pub(super) parts: Vec<ColumnPart>,
    pub(super) captions: Vec<Caption>,
    pub(super) cells: Vec<PointedCells>,
    pub(super) names: Vec<NamedRows>,
    /// These columns hold results in some cells, whatever was guessed of them.
    pub(super) partly_results: Vec<usize>,
    /// A whole column was said to hold samples.
    pub(super) sample_columns: Vec<usize>,
    /// A kept layout has these as cells, since they are neither whole columns nor names.
    pub(super) to_keep: Vec<Pointed>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) struct ColumnRole {
    pub(super) column: usize,
    pub(super) role: Role,
}

pub(super) struct ColumnPart {
    pub(super) column: usize,
    pub(super) rows: Range<usize>,
    pub(super) role: Role,
}

/// Every row with this name in this column is of this kind, or is left out.
pub(super) struct NamedRows {
    pub(super) column: usize,
    pub(super) name: String,
    pub(super) kind: Option<Kind>,
}

impl ColumnRole {
    pub(super) fn new(column: usize, role: Role) -> Self {
        Self { column, role }
    }
}

impl Corrections {
    /// Gives the role of a column that was pointed at whole.
    pub(super) fn role(&self, column: usize) -> Option<Role> {
        Some(self.roles.iter().find(|it| it.column == column)?.role)
    }

    /// Whether the guess must leave a column alone as it looks for the results.
    pub(super) fn takes(&self, column: usize) -> bool {
        self.kept_roles.iter().any(|it| it.column == column)
            || self.role(column).is_some_and(|it| !it.holds_results())
    }

    /// Whether a caption, or a part of a column, was said to hold this detail.
    pub(super) fn has_cells_of(&self, role: Role) -> bool {
        self.captions.iter().any(|it| it.role == role)
            || self.parts.iter().any(|it| it.role == role)
    }

    pub(super) fn has(&self, role: Role) -> bool {
        self.has_cells_of(role) || self.roles.iter().any(|it| it.role == role)
    }

    pub(super) fn has_results(&self) -> bool {
        self.roles.iter().any(|it| it.role.holds_results()) || !self.partly_results.is_empty()
    }
}
