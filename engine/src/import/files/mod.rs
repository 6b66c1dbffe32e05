//! From a file's bytes to studies: bytes → table → columns → studies.

mod cells;
mod columns;
mod exported;
mod finish;
mod headings;
mod kinds;
mod limits;
mod raw;
mod rows;
mod skipped;
mod sorting;
mod sources;
mod studies;
mod table;
mod text;
mod workbook;

use crate::Day;
use crate::import::preview::{Answers, Preview, Request};
use crate::journal::file::{self, LabFile};
use crate::study::Study;
use table::Table;

/// A file, read as far as its tables.
pub struct Book {
    name: String,
    note: Option<String>,
    /// A sheet that cannot be read does not spoil the others.
    sheets: Vec<(String, Result<Table, String>)>,
}

impl Book {
    /// The bytes decide what a file is, not its name.
    pub fn read(name: &str, bytes: &[u8], progress: &dyn Fn(String)) -> Result<Self, String> {
        super::size::check(bytes.len())?;
        let (sheets, note) = if workbook::looks_like_one(bytes) {
            (workbook::read(bytes, progress)?, None)
        } else {
            (
                vec![(String::new(), Ok(text::read(bytes, progress)?))],
                text::encoding_note(bytes),
            )
        };
        Ok(Self {
            name: name.into(),
            note,
            sheets,
        })
    }

    /// What would be imported, given the user's answers so far.
    pub fn preview(&self, request: &Request) -> Result<Preview, String> {
        let of_sheet = |(name, table): &(String, Result<Table, String>)| {
            let table = table.as_ref().map_err(Clone::clone)?;
            exported::read(table, request)
                .unwrap_or_else(|| studies::read(table, &format!("{} {name}", self.name), request))
        };
        let chosen = request
            .answers
            .get("sheet")
            .and_then(|name| self.sheets.iter().find(|sheet| sheet.0 == *name));
        let fullest = || {
            let results = |preview: &Preview| {
                preview
                    .studies
                    .iter()
                    .map(|study| study.measurements.len())
                    .sum::<usize>()
            };
            let read = self
                .sheets
                .iter()
                .filter_map(|sheet| Some((sheet, of_sheet(sheet).ok()?)));
            // The first that has enough for a study, or else the one with most.
            read.min_by_key(|found| std::cmp::Reverse(results(&found.1).min(7)))
                .filter(|found| results(&found.1) > 0)
                .map(|found| (found.0, Ok(found.1)))
        };
        let (sheet, preview) = match (chosen, self.sheets.as_slice()) {
            (Some(sheet), _) | (None, [sheet]) => (sheet, of_sheet(sheet)),
            (None, [first, ..]) => fullest().unwrap_or_else(|| (first, of_sheet(first))),
            (None, []) => return Err("The workbook is empty.".into()),
        };
        if self.sheets.len() == 1 {
            return preview.map(|preview| Preview {
                notes: self.note.iter().cloned().chain(preview.notes).collect(),
                ..preview
            });
        }
        let mut preview = preview.unwrap_or_else(|problem| Preview {
            notes: vec![problem],
            ..Preview::default()
        });
        let names: Vec<_> = self
            .sheets
            .iter()
            .map(|sheet| (sheet.0.as_str(), sheet.0.as_str()))
            .collect();
        preview.ask(&Answers::new(), "sheet", "Sheet", &names, &sheet.0);
        preview.questions.rotate_right(1);
        Ok(preview)
    }
}

/// The studies in a file.
#[derive(Debug)]
pub struct Imported {
    /// In the order that the file has them.
    pub studies: Vec<Study>,
    /// What was skipped, converted or guessed. Show these: a guess can be wrong.
    pub notes: Vec<String>,
}

/// Reads a CSV, text file, workbook or lab file as the page's import does when every guess is accepted.
pub fn read_studies(name: &str, bytes: &[u8], today: Day) -> Result<Imported, String> {
    if file::looks_like_one(bytes) {
        let file = LabFile::read(bytes, &|_| None).map_err(|refusal| refusal.to_string())?;
        if let Some(lost) = file.lost_part() {
            return Err(lost.to_string());
        }
        return Ok(Imported {
            studies: file.studies(),
            notes: file.remarks.iter().map(ToString::to_string).collect(),
        });
    }
    let preview =
        Book::read(name, bytes, &|_| {}).and_then(|book| book.preview(&Request::new(today)))?;
    let guesses = preview
        .questions
        .iter()
        .map(|question| format!("{} Taken as: {}.", question.label, question.wording()));
    let skipped = preview
        .skipped
        .iter()
        .map(|(rows, reason)| format!("Skipped {rows}: {reason}."));
    let notes: Vec<_> = preview
        .notes
        .iter()
        .cloned()
        .chain(guesses)
        .chain(skipped)
        .collect();
    if preview.studies.is_empty() {
        return Err(notes.join(" "));
    }
    Ok(Imported {
        studies: preview.studies,
        notes,
    })
}
