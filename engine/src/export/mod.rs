//! What leaves the page as a file. Nothing here holds a formula or a threshold of its own.

pub mod audit;
pub mod audit_workbook;
pub mod calendar;
pub mod csv;
pub mod ics;
pub mod layout;
pub mod month_workbook;
pub mod parts;
pub mod summary;
pub mod typed_dates;
pub mod workbook;
mod xlsx;

/// Makes a file name that is safe on any system, such as `MDL-1,2-Dichloroethane-dry.csv`.
pub fn file_name(kind: &str, name: &str, extension: &str) -> String {
    let words = name
        .split(|c: char| !(c.is_alphanumeric() || c == ','))
        .filter(|word| !word.is_empty());
    let name: String = [kind]
        .into_iter()
        .chain(words)
        .collect::<Vec<_>>()
        .join("-")
        .chars()
        .take(60)
        .collect();
    format!("{name}.{extension}")
}
