//! One file's import: read once, and then guessed, applied and reviewed afresh for each answer.

use super::asking::{Asker, Key};
use super::guess::contents::{self, Contents};
use super::incoming::Incoming;
use super::layout::{Block, Layout, Role};
use super::preview::{GridView, Need, Preview, Question, Request, SkippedRows, Viewport};
use super::read::{Refusal, SourceFile};
use super::{dot_plot, exported, finish, grid_view, guess, review, skipped};
use mdl_engine::Day;
use mdl_engine::journal::Choices;
use mdl_engine::journal::file::{self, LabFile};
use mdl_engine::study::Study;

/// The preview lists this many studies.
const MOST_DOT_PLOTS: usize = 50;
/// A table of more rows than this keeps the user waiting.
const LONG_TABLE_ROWS: usize = 20_000;

pub struct File {
    source: SourceFile,
    /// The layout, settings and answers of the latest preview are kept for the grid to show.
    layout: Layout,
    settings: Vec<Vec<Question>>,
    answers: Choices,
    /// This is settled by the first preview, so that no correction changes it unasked.
    contents: Option<Contents>,
}

impl File {
    pub fn read(name: &str, bytes: &[u8], progress: &dyn Fn(String)) -> Result<Self, Refusal> {
        let source = SourceFile::read(name, bytes, progress)?;
        Ok(Self {
            source,
            layout: vec![],
            settings: vec![],
            answers: Choices::new(),
            contents: None,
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
        let expected = Contents::expected(request);
        let mut contents = self.contents.unwrap_or(expected);
        let as_expected = contents.request(request);
        let mut asker = Asker::new(&as_expected);
        let (mut layout, mut remarks) = guess::layout(file, &others, &mut asker)?;
        if self.contents.is_none() {
            contents = contents::unexpected(file, &layout, as_expected.samples).unwrap_or(expected);
            self.contents = Some(contents);
        }
        let as_found = contents.request(request);
        if as_found.samples != as_expected.samples {
            asker = Asker::new(&as_found);
            (layout, remarks) = guess::layout(file, &others, &mut asker)?;
        }
        contents.ask_if_open(&mut asker);
        asker.preview.samples = as_found.samples && !others.is_empty();
        if file.is_windows_1252 {
            asker.note("It is not UTF-8, so it is read as Windows-1252. Check any accented names.");
        }
        let settings: Vec<_> = remarks
            .iter()
            .map(|remarks| remarks.settings.clone())
            .collect();
        if self.layout.is_empty()
            && layout
                .iter()
                .any(|block| block.data.len() > LONG_TABLE_ROWS)
        {
            show_early(grid_view::of(
                file,
                &layout,
                &settings,
                &request.answers,
                Viewport::default(),
            ));
        }
        let outcome = review::layout(file, &mut layout, &remarks, &mut asker)?;
        asker.preview.skipped = skipped::list(file, &layout, &outcome);
        asker.preview.dot_plots = outcome
            .studies
            .iter()
            .take(MOST_DOT_PLOTS)
            .map(dot_plot::of)
            .collect();
        let mut studies = finish::studies(outcome, file, &layout, &mut asker);
        if let Some(first) = ours.first() {
            asker.note("This is an MDL Calculator export. Its entries and settings are read, and its figures worked out afresh.");
            if studies.is_empty() {
                asker.preview.procedure = first.study.procedure;
            }
        } else if layout.iter().all(|block| block.sources.is_empty()) {
            asker.note("No column of results was found. Choose one above the file's cells.");
        } else if studies.is_empty() {
            asker.note("No results were found.");
        }
        studies.append(&mut ours);
        asker
            .preview
            .dot_plots
            .resize(studies.len().min(MOST_DOT_PLOTS), vec![]);
        keep_changed_layouts(file, &layout, &mut asker);
        self.settings = settings;
        (self.layout, self.answers) = (layout, request.answers.clone());
        Ok((asker.preview, studies))
    }

    pub fn grid_view(&self, viewport: Viewport) -> GridView {
        grid_view::of(
            &self.source,
            &self.layout,
            &self.settings,
            &self.answers,
            viewport,
        )
    }
}

/// A layout that the user has changed is kept whole, so that nothing of it is guessed again. An
/// empty, unused column is left open, since the next file may fill it.
fn keep_changed_layouts(file: &SourceFile, layout: &Layout, asker: &mut Asker<'_>) {
    let is_changed =
        |block: &&Block| block.is_read && asker.preview.layouts.contains_key(&block.signature);
    for block in layout.iter().filter(is_changed).collect::<Vec<_>>() {
        let is_filled = |column| {
            block
                .data
                .iter()
                .any(|place| !block.table(file).row(*place).get(column).is_empty())
        };
        for (column, role) in block
            .roles
            .iter()
            .enumerate()
            .filter(|found| *found.1 != Role::Ignored || is_filled(found.0))
        {
            asker.confirm(Key::column(&block.signature, column), role.name());
        }
        if asker.request.samples {
            asker.confirm(Key::limits(&block.signature), "understood");
        }
        if block.is_transposed {
            asker.confirm(Key::of_layout(&block.signature, "headings"), "side");
        }
    }
    let kept = &asker.request.layouts;
    asker
        .preview
        .layouts
        .retain(|signature, choices| !choices.is_empty() && kept.get(signature) != Some(choices));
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
    let previewed = File::read(name, bytes, &|_| {})
        .and_then(|mut file| file.preview(&Request::new(today), &|_| {}));
    let (
        Preview {
            mut notes,
            questions,
            skipped,
            ..
        },
        studies,
    ) = previewed.map_err(|refusal| refusal.to_string())?;
    notes.extend(
        questions
            .iter()
            .filter(|question| question.need != Need::Nothing)
            .map(|question| format!("{} Taken as: {}.", question.label, question.wording())),
    );
    notes.extend(
        skipped
            .iter()
            .map(|SkippedRows { rows, reason }| format!("Skipped {rows}: {reason}.")),
    );
    if studies.is_empty() {
        return Err(notes.join(" "));
    }
    Ok(Imported {
        studies: studies.into_iter().map(|incoming| incoming.study).collect(),
        notes,
    })
}
