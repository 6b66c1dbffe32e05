//! What tells a spike from a blank or a sample.

use std::collections::HashMap;
use std::rc::Rc;

use smallvec::SmallVec;

use super::source::Source;
use crate::area::Area;
use crate::cell_patterns::{is_zero, unnumbered};
use crate::read::Row;
use crate::role::{ID, LEVEL, Role};
use mdl_engine::study::Kind;
use mdl_engine::text::same_name;

pub(crate) const BETWEEN_PARTS: &str = " · ";

/// The first of these that speaks of a result decides: its cell, a column of blanks, its row's
/// label, the title over it, and the rest. `None` leaves a result out.
#[derive(Default)]
pub(crate) struct Kinds {
    /// The last of these that has the cell decides.
    pub(crate) of_cells: Vec<PointedCells>,
    pub(crate) label_by: LabelBy,
    /// The labels are in lower case. One that is left out has its name for the user.
    pub(crate) of_labels: HashMap<String, Result<Kind, Rc<str>>>,
    pub(crate) of_the_rest: Option<Kind>,
    /// A procedure that has no spikes takes them as its checks.
    pub(crate) spikes_are_checks: bool,
}

#[derive(Clone)]
pub(crate) struct PointedCells {
    pub(crate) area: Area,
    pub(crate) kind: Option<Kind>,
}

/// What a row's label is made from.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum LabelBy {
    #[default]
    Types,
    TypesAndId,
    Level,
}

pub(crate) type LabelTexts<'a> = SmallVec<[&'a str; 4]>;

impl LabelBy {
    pub(crate) fn texts<'a>(self, source: &'a Source, row: &Row<'a>) -> LabelTexts<'a> {
        let types = source.all(Role::Type).map(|it| it.lookup.get(row));
        match self {
            Self::Types => types.collect(),
            Self::TypesAndId => types.chain([source.get(row, ID)]).collect(),
            Self::Level if is_zero(source.get(row, LEVEL)) => ["Without a spike level"][..].into(),
            Self::Level => ["With a spike level"][..].into(),
        }
    }
}

/// Kept layouts store these labels, so their form cannot change.
pub(crate) fn label(texts: &[&str]) -> String {
    let filled = texts.iter().filter(|text| !text.is_empty());
    let mut names: Vec<_> = filled.map(|text| unnumbered(text)).collect();
    names.dedup_by(|a, b| same_name(a, b));
    if names.is_empty() {
        "(empty)".into()
    } else {
        names.join(BETWEEN_PARTS)
    }
}
