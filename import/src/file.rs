//! One file's import: read once, and then guessed, applied and reviewed afresh for each answer.

use super::asker::Asker;
use super::guess::{self, Guess};
use super::incoming::Incoming;
use super::layout::TableLayout;
use super::preview::{GridView, Preview, SkippedRows, Viewport};
use super::question::Need;
use super::read::{Refusal, SourceFile};
use super::request::{ImportAs, Request};
use super::{dot_plot, exported, finish, grid_view, review, skipped};
use mdl_engine::Day;

use mdl_engine::journal::file::{self, LabFile};
use mdl_engine::study::Study;

/// The preview lists this many studies.
const MOST_DOT_PLOTS: usize = 50;
/// A table of more rows than this keeps the user waiting.
const LONG_TABLE_ROWS: usize = 20_000;

pub struct File {
    source: SourceFile,
    /// These are the widths of each sheet's columns.
    widths: Vec<Vec<usize>>,
    /// The layout of the latest preview is kept for the grid to show.
    tables: Vec<TableLayout>,
}

impl File {
    pub fn read(name: &str, bytes: &[u8], progress: &dyn Fn(String)) -> Result<Self, Refusal> {
        let source = SourceFile::read(name, bytes, progress)?;
        Ok(Self {
            widths: source
                .sheets
                .iter()
                .map(|it| grid_view::widths(&it.table))
                .collect(),
            source,
            tables: vec![],
        })
    }

    /// Works out what would be imported, given the user's answers so far. The first time,
    /// `show_early` is given the top of a long file's grid, to show while the rest is worked out.
    pub fn preview(
        &mut self,
        request: &Request,
        show_early: &dyn Fn(GridView),
    ) -> Result<(Preview, Vec<Incoming>), Refusal> {
        let file = &self.source;
        let (mut ours, mut others) = (Vec::new(), Vec::new());
        for (place, sheet) in file.sheets.iter().enumerate() {
            match exported::read(sheet, request).filter(|_| !sheet.is_hidden) {
                Some(study) => ours.push(study?),
                None => others.push(place),
            }
        }
        let mut asker = Asker::new(request);
        if file.is_windows_1252 {
            asker.note("It is not UTF-8, so it is read as Windows-1252. Check any accented names.");
        }
        let Guess {
            mut tables,
            are_samples,
        } = guess::layout(file, &others, &mut asker)?;
        if self.tables.is_empty() && tables.iter().any(|it| it.data.len() > LONG_TABLE_ROWS) {
            show_early(grid_view::of(
                file,
                &self.widths,
                &tables,
                Viewport::default(),
            ));
        }
        let outcome = review::layout(file, &mut tables, &mut asker)?;
        let skipped = skipped::list(file, &tables, &outcome);
        let mut dot_plots: Vec<_> = outcome
            .studies
            .iter()
            .take(MOST_DOT_PLOTS)
            .map(dot_plot::of)
            .collect();
        let (mut procedure, mut studies) = finish::studies(outcome, file, &tables, &mut asker);
        let is_waiting =
            request.can_ask && asker.questions.iter().any(|it| it.need == Need::Answer);
        if let Some(first) = ours.first() {
            asker.note("This is an MDL Calculator export. Its entries and settings are read, and its figures worked out afresh.");
            if studies.is_empty() {
                procedure = first.study.procedure;
            }
        } else if studies.is_empty() && !is_waiting && !request.is_cleared() {
            let has_columns = tables.iter().any(|it| !it.sources.is_empty());
            asker.note(if has_columns {
                "No results were found."
            } else {
                "No column of results was found."
            });
        }
        studies.append(&mut ours);
        dot_plots.resize(studies.len().min(MOST_DOT_PLOTS), vec![]);
        self.tables = tables;
        let mut layouts = asker.confirmed;
        layouts.retain(|signature, kept| {
            !kept.is_empty() && request.layouts.get(signature) != Some(kept)
        });
        let preview = Preview {
            import_as: if are_samples && !others.is_empty() {
                ImportAs::Samples
            } else {
                ImportAs::Study(procedure)
            },
            questions: asker.questions,
            types: asker.types,
            notes: asker.notes,
            skipped,
            dot_plots,
            layouts,
        };
        Ok((preview, studies))
    }

    /// Whether a cell has anything in it. The row is numbered from 1.
    pub fn is_filled(&self, sheet: usize, row: usize, column: usize) -> bool {
        let cells = self.source.sheets.get(sheet).map(|it| &it.table);
        cells
            .and_then(|it| it.numbered(row))
            .is_some_and(|row| !row.get(column).is_empty())
    }

    pub fn grid_view(&self, viewport: Viewport) -> GridView {
        grid_view::of(&self.source, &self.widths, &self.tables, viewport)
    }
}

/// The studies in a file.
#[derive(Debug)]
pub struct Imported {
    /// The studies are in the order that the file has them.
    pub studies: Vec<Study>,
    /// The notes say what was skipped, converted or guessed. Show them, because a guess can be
    /// wrong.
    pub notes: Vec<String>,
}

/// Reads a CSV, text file, workbook or lab file. It cannot ask, so each question takes its likeliest
/// answer and is listed in the notes.
pub fn read_studies(name: &str, bytes: &[u8], today: Day) -> Result<Imported, String> {
    if file::looks_like_lab_file(bytes) {
        let file = LabFile::read(bytes, &|_| None).map_err(|refusal| refusal.to_string())?;
        if let Some(lost) = file.lost_part() {
            return Err(lost.to_string());
        }
        return Ok(Imported {
            studies: file.studies(),
            notes: file.remarks.iter().map(ToString::to_string).collect(),
        });
    }
    let mut request = Request::new(today);
    request.can_ask = false;
    let previewed =
        File::read(name, bytes, &|_| {}).and_then(|mut it| it.preview(&request, &|_| {}));
    let (preview, studies) = previewed.map_err(|refusal| refusal.to_string())?;
    let mut notes = preview.notes;
    for open in preview
        .questions
        .iter()
        .filter(|it| it.need != Need::Nothing)
    {
        notes.push(format!("{} Taken as: {}.", open.text, open.wording()));
    }
    for SkippedRows { rows, reason } in preview.skipped {
        notes.push(format!("Skipped {rows}: {reason}."));
    }
    if studies.is_empty() {
        return Err(notes.join(" "));
    }
    let studies = studies.into_iter().map(|it| it.study).collect();
    Ok(Imported { studies, notes })
}
