//! Starting again at another spike level.

use rust_decimal::Decimal;

use super::Lab;
use super::events::{ChangeMeaning, NotRecorded};
use crate::procedures::Procedure;
use crate::study::{Column, Kind, Purpose, Study, field, stock};
use crate::{Day, ProcedureId};

impl Lab {
    /// Starts a study at this level, and returns its id.
    ///
    /// An Appendix C study is one sheet, so its repeat is a new one. A Revision 2 study keeps its
    /// blanks and its history, so its own level changes from today.
    pub fn repeat_study(
        &mut self,
        id: &str,
        level: Decimal,
        today: Day,
    ) -> Result<String, NotRecorded> {
        let study = self.study(id);
        if Procedure::of(&study).id != ProcedureId::Revision2 {
            let source = format!("a repeat of {}", study.name());
            return Ok(self.start(empty_sheet_like(&study, level), &source));
        }
        let present = study.get(&field::SPIKE);
        self.edit(id, |study| {
            study.fill_empty(Column::Level, present, |row| row.kind == Kind::Spike);
            study.set(field::SPIKE.key, &level.to_string());
        });
        if let Some(held) = self.held_change() {
            let (day, retires) = (&today.to_string(), false);
            self.explain(
                id,
                &held.change,
                ChangeMeaning::From { day, retires },
                today,
            )?;
        }
        Ok(id.into())
    }
}

/// The new sheet has the study's settings and stock, and nothing that is about its results.
fn empty_sheet_like(study: &Study, level: Decimal) -> Study {
    let procedure = Procedure::of(study);
    let mut sheet = Study::new(procedure.id);
    let of_the_results = [&field::DATE, &field::NOTES, &field::CALIBRATION];
    let fields = procedure.form.fields().chain(stock::FIELDS);
    for field in fields.filter(|field| !of_the_results.contains(field)) {
        sheet.set(field.key, study.typed(field.key));
    }
    sheet.set(field::SPIKE.key, &level.to_string());
    if study.is_example() {
        sheet.keep_as(Purpose::Example);
    }
    sheet
}
