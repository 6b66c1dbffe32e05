//! What a procedure asks for. The page draws any form from this description.

use crate::study::label::Label;
use crate::study::{Column, Field, Kind, Measurement, Study, field};

pub struct Form {
    /// The header's fields are always in view.
    pub header: &'static [&'static Field],
    /// The procedure's own inputs, in view under the header.
    pub inputs: &'static [&'static Field],
    pub grids: &'static [Grid],
    /// The sections are folded away until the user opens them.
    pub sections: &'static [&'static Section],
    /// Whether a field matters, given the other choices.
    pub applies: fn(&Study, &Field) -> bool,
}

pub struct Section {
    pub title: &'static str,
    pub fields: &'static [&'static Field],
    /// This is false for details that are only printed.
    pub changes_the_result: bool,
}

impl Section {
    pub(crate) const fn new(title: &'static str, fields: &'static [&'static Field]) -> Self {
        Self {
            title,
            fields,
            changes_the_result: true,
        }
    }
}

#[derive(PartialEq)]
pub struct Grid {
    pub kind: Kind,
    pub title: &'static str,
    /// What one row is called: `Replicate`.
    pub noun: &'static str,
    pub columns: &'static [Column],
    optional: &'static [Column],
    /// These of `columns` stay off the screen until a row says something that the header does not.
    tucked_away: &'static [Column],
    /// How many empty rows to start with. With none, the grid is folded away until it is used.
    pub rows: usize,
}

pub static UNSPIKED_HEADER: [&Field; 5] = [
    &field::ANALYTE,
    &field::METHOD,
    &field::DATE,
    &field::INSTRUMENT,
    &field::UNITS,
];

pub static RECORD: Section = Section {
    title: "Details for the record",
    changes_the_result: false,
    fields: &[
        &field::MATRIX,
        &field::ANALYST,
        &field::LAB,
        &field::CALIBRATION,
        &field::NOTES,
    ],
};

impl Form {
    pub const USUAL: Self = Self {
        header: &field::HEADER,
        inputs: &[],
        grids: &[],
        sections: &[&RECORD],
        applies: |_, _| true,
    };

    pub fn fields(&self) -> impl Iterator<Item = &'static Field> + use<> {
        self.header
            .iter()
            .chain(self.inputs)
            .chain(self.sections.iter().flat_map(|section| section.fields))
            .copied()
    }

    pub fn has(&self, field: &Field) -> bool {
        self.fields().any(|other| other.key == field.key)
    }

    pub fn grid(&self, kind: Kind) -> Option<&'static Grid> {
        self.grids.iter().find(|grid| grid.kind == kind)
    }
}

impl Grid {
    pub const fn new(kind: Kind, title: &'static str, noun: &'static str, rows: usize) -> Self {
        Self {
            kind,
            title,
            noun,
            rows,
            columns: &[Column::Result],
            optional: &[Column::Date, Column::SampleId, Column::Units],
            tucked_away: &[],
        }
    }

    pub const fn with(self, columns: &'static [Column], optional: &'static [Column]) -> Self {
        Self {
            columns,
            optional,
            ..self
        }
    }

    pub(crate) const fn tucking_away(self, tucked_away: &'static [Column]) -> Self {
        Self {
            tucked_away,
            ..self
        }
    }

    /// The columns that are shown only when they hold something, or on request.
    pub fn optional(&self) -> impl Iterator<Item = &'static Column> + use<> {
        self.optional.iter().chain(&[Column::Comment])
    }

    pub fn has(&self, column: Column) -> bool {
        self.columns.contains(&column) || self.optional().any(|other| *other == column)
    }

    /// The columns that the screen shows until the user asks for more.
    pub fn columns_on_screen(&self, study: &Study) -> Vec<Column> {
        let adds_to_header = |column: Column| {
            let label = Label::ALL
                .into_iter()
                .find(|label| label.column() == Some(column));
            let header = label.map_or("", |label| study.get(label.field()));
            let mut texts = study.of_kind(self.kind).map(|(_, row)| row.get(column));
            texts.any(|text| !text.is_empty() && text != header)
        };
        let mut columns = self.columns_in_use(study);
        columns.retain(|column| !self.tucked_away.contains(column) || adds_to_header(*column));
        columns
    }

    /// The grid's own columns, and the optional ones that hold something.
    pub fn columns_in_use(&self, study: &Study) -> Vec<Column> {
        let filled = Measurement::columns_filled(study.of_kind(self.kind).map(|(_, row)| row));
        self.columns
            .iter()
            .chain(self.optional().filter(|column| filled.contains(column)))
            .copied()
            .collect()
    }
}
