//! A date that is typed without its year is evaluated and stored in full, while its cell still
//! shows what is being typed.

use std::sync::Arc;

use super::Lab;
use super::unfinished::Draft;
use crate::Day;
use crate::journal::{Changes, Location};
use crate::procedures::all_fields;
use crate::study::field::Input;
use crate::study::{Column, DATE_ORDER, Study, short_date};

/// The text of the date cell that is being typed in.
#[derive(Clone, Debug, PartialEq)]
pub struct TypedDate {
    pub row: u32,
    pub column: Column,
    pub text: String,
}

fn is_date_field(key: &str) -> bool {
    all_fields().any(|field| field.key == key && field.input == Input::Date)
}

impl Draft {
    /// The year goes by the day of the typing, even if another tab finishes the draft much later.
    pub(super) fn with_full_dates(&self, study: &Study) -> Changes {
        let mut changes = self.changes.clone();
        let Some(typed_on) = self.stamp.at.get(..10).and_then(Day::from_iso) else {
            return changes;
        };
        let order = study.chosen(&DATE_ORDER);
        let in_full = |text: &str| Some(short_date::complete(text, order, typed_on)?.to_string());
        let fields = changes.fields.iter_mut();
        let fields = fields.filter_map(|(key, text)| is_date_field(key).then_some(text));
        let cells = changes.cells.iter_mut();
        let cells = cells.filter_map(|(_, column, text)| column.holds_dates().then_some(text));
        for text in fields.chain(cells) {
            if let Some(full) = in_full(text) {
                *text = full;
            }
        }
        for row in &mut changes.add {
            for column in Column::ALL
                .into_iter()
                .filter(|column| column.holds_dates())
            {
                if let Some(full) = in_full(row.get(column)) {
                    Arc::make_mut(row).set(column, &full);
                }
            }
        }
        changes
    }
}

impl Lab {
    pub fn typed_date(&self, id: &str) -> Option<TypedDate> {
        let draft = self.draft().filter(|draft| draft.study == id)?;
        let Some(Location::Cell(row, column)) = draft.typing else {
            return None;
        };
        let Changes { add, cells, .. } = &draft.changes;
        let text = match add.last() {
            Some(added) => added.typed(column),
            None => &cells.last()?.2,
        };
        column.holds_dates().then(|| TypedDate {
            row,
            column,
            text: text.into(),
        })
    }
}
