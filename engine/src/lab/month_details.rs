//! A day's samples in full, and keeping a result that was typed over as a sample of its own.

use super::Lab;
use super::month_rows::{NewSamples, clear_cell, set_cell};
use crate::journal::Location;
use crate::reporting::form::is_yet_to_be_multiplied;
use crate::reporting::grid::{MonthGrid, SampleDetails};
use crate::study::reading::over_range;
use crate::study::{Column, Measurement, Study};

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("Enter the sample's result too. To remove a sample, choose Remove.")]
pub struct NoResult;

/// A result that has been typed over. The new one may correct it, or be another sample.
#[derive(Clone, Debug, PartialEq)]
pub struct Overtyped {
    test: String,
    row: u32,
    day: usize,
    earlier: String,
}

impl Lab {
    /// Saves what the user changed in `before`, so that someone else's change to another box stays.
    pub fn save_samples(
        &mut self,
        grid: &MonthGrid,
        test: &str,
        day: usize,
        before: &[SampleDetails],
        after: &[SampleDetails],
    ) -> Result<(), NoResult> {
        let mut changed = after
            .iter()
            .filter(|sample| !before.contains(sample) && **sample != grid.new_sample());
        if changed.any(|sample| sample.result.trim().is_empty()) {
            return Err(NoResult);
        }
        let new = NewSamples::of(grid, &self.study(test));
        self.edit(test, |study| {
            for old in before {
                let Some(id) = old.row else { continue };
                match after.iter().find(|sample| sample.row == old.row) {
                    Some(sample) => {
                        change_sample(study, id, old, sample, &grid.day(day).to_string());
                    }
                    None => clear_cell(study, id, Column::Result),
                }
            }
            for sample in after
                .iter()
                .filter(|own| own.row.is_none() && !own.result.trim().is_empty())
            {
                let cells = sample.cells().into_iter();
                study.push(cells.fold(new.on(grid, day), |row, (column, text)| {
                    row.with(column, &text)
                }));
            }
        });
        Ok(())
    }

    /// Gives the result that is being typed over, unless it was no result at all.
    pub fn overtyped(&self, grid: &MonthGrid) -> Option<Overtyped> {
        let draft = self.draft()?;
        let Some(Location::Cell(id, Column::Result)) = draft.typing else {
            return None;
        };
        let study = self.as_entered(&draft.study)?;
        let row = study.measurements.iter().rfind(|row| row.id == id)?;
        let earlier = row.get(Column::Result);
        let is_result = !earlier.is_empty()
            && (over_range(earlier).is_some() || study.result_of(row, study.comma()).is_ok());
        is_result.then_some(Overtyped {
            test: study.id.clone(),
            row: id,
            day: grid.day_of(study, row)?,
            earlier: earlier.into(),
        })
    }

    fn overtyped_row(&self, overtyped: &Overtyped) -> Option<&Measurement> {
        let mut rows = self.as_entered(&overtyped.test)?.measurements.iter();
        rows.rfind(|row| row.id == overtyped.row).map(AsRef::as_ref)
    }

    /// Gives the result that the row was left with, unless that is the earlier one or none.
    fn later_result(&self, overtyped: &Overtyped) -> Option<&str> {
        let later = self.overtyped_row(overtyped)?.get(Column::Result);
        (!later.is_empty() && later != overtyped.earlier).then_some(later)
    }

    /// There is no question until the cell is finished, nor once it has been put back.
    pub fn question_about(&self, grid: &MonthGrid, overtyped: &Overtyped) -> Option<String> {
        let later = self.later_result(overtyped)?;
        let row = self.overtyped_row(overtyped)?;
        let dilution = if is_yet_to_be_multiplied(row) && !row.has_own_limits() {
            format!(
                " It will be multiplied by the sample's dilution of {}. If {later} is final already, clear the dilution under Details.",
                row.get(Column::Dilution)
            )
        } else {
            String::new()
        };
        Some(format!(
            "{} on {} was {}, and is now {later}.{dilution} Does the new result replace the first, or is it another sample?",
            self.study(&overtyped.test).name(),
            grid.day(overtyped.day).month_and_day(),
            overtyped.earlier,
        ))
    }

    /// Puts the earlier result back in its row, and makes the later one another sample.
    pub fn keep_both(&mut self, grid: &MonthGrid, overtyped: &Overtyped) {
        let Some(later) = self.later_result(overtyped).map(str::to_owned) else {
            return;
        };
        let new = NewSamples::of(grid, &self.study(&overtyped.test));
        self.edit(&overtyped.test, |study| {
            set_cell(study, overtyped.row, Column::Result, &overtyped.earlier);
            study.push(new.on(grid, overtyped.day).with(Column::Result, &later));
        });
    }
}

fn change_sample(study: &mut Study, id: u32, old: &SampleDetails, new: &SampleDetails, day: &str) {
    for ((column, text), (_, old_text)) in new.cells().into_iter().zip(old.cells()) {
        if text != old_text {
            set_cell(study, id, column, &text);
        }
    }
    // The date of analysis may have been standing in for the day of collection.
    if new.analyzed != old.analyzed {
        set_cell(study, id, Column::Collected, day);
    }
}
