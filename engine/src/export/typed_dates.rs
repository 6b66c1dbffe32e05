//! A workbook holds real dates, and a study holds each as it was typed. Where the two differ, a hidden
//! note in the same row lets the import give back what was typed.

use crate::Day;

/// The typed text follows these words. They name the date, so a date that is changed in the workbook
/// no longer has a note. The import looks for them, so they never change.
pub fn start_of_note(column: usize, day: Day) -> String {
    format!("The {day} in column {} was typed as ", column + 1)
}
