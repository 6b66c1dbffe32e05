//! What the fuzzer runs, and the import's tests run again on what it found. Each check panics on a fault.

use std::io::{Cursor, Write};

use mdl_engine::export::csv;
use mdl_engine::journal::Id;
use mdl_engine::journal::file::LabFile;
use mdl_engine::json::to_json;
use mdl_engine::lab::Lab;
use mdl_engine::procedures::Procedure;

use mdl_engine::study::reading::{self, Comma, Reading};
use mdl_engine::study::{Column, Kind, Study, dates, paste};
use mdl_engine::{Day, reporting};
use mdl_import::request::{Meaning, Request, Step};
use mdl_import::{area::Area, file::File, preview::Viewport, role::Role};

fn today() -> Day {
    Day::from_unix_days(20_700)
}

/// A study must evaluate, export, and come back whole from storage.
fn exercise(study: &Study, procedure: &'static Procedure) {
    let evaluation = procedure.evaluate(study, today(), &[]);
    assert!(
        evaluation
            .figures
            .iter()
            .all(|figure| figure.value.is_finite())
    );
    assert_eq!(
        serde_json::from_str::<mdl_engine::evaluation::Evaluation>(&to_json(&evaluation))
            .ok()
            .map(|stored| stored.verdict),
        Some(evaluation.verdict)
    );
    csv::study(study, &evaluation);
}

/// Tries the bytes as results, as a paste, and as the settings of the procedure that the first byte
/// picks.
pub(crate) fn cells(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes.get(1..).unwrap_or_default());
    for comma in [
        Comma::Open,
        Comma::Thousands,
        Comma::Decimal,
        Comma::DecimalAndPointGroups,
    ] {
        if let Ok(Reading::Number(value)) = reading::read(&text, "mg/L", comma) {
            assert_eq!(
                reading::read(&value.to_string(), "", Comma::Open),
                Ok(Reading::Number(value))
            );
        }
    }
    let pick = usize::from(bytes.first().copied().unwrap_or_default());
    let Some(procedure) = Procedure::all().nth(pick % Procedure::all().count()) else {
        return;
    };
    let mut study = Study::new(procedure.id);
    let (results, settings) = text.split_once('|').unwrap_or((&text, ""));
    let columns = [
        Column::Result,
        Column::Level,
        Column::Date,
        Column::Instrument,
        Column::Round,
    ];
    _ = paste::PastedTable::of(results, today());
    if let paste::Paste::Block { columns, rows } = paste::read(results, &columns, &study) {
        for kind in [Kind::Spike, Kind::Blank, Kind::Check] {
            study.fill(kind, 0, &columns, &rows, today());
        }
    }
    for (field, value) in procedure.form.fields().zip(settings.split('|')) {
        let choices = field.options();
        study.set(
            field.key,
            choices
                .get(value.len() % choices.len().max(1))
                .map_or(value, |choice| choice.stored),
        );
    }
    exercise(&study, procedure);
}

pub(crate) fn dates(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let order =
        dates::DateOrder::of_column(text.lines()).unwrap_or_else(dates::DateOrder::usual_for);
    for day in text
        .lines()
        .filter_map(|line| dates::read(line, order).ok().flatten())
    {
        assert_eq!(dates::read_alone(&day.to_string()), Ok(Some(day)));
    }
}

pub(crate) fn tables(bytes: &[u8]) {
    let Ok(mut file) = File::read("", bytes, &|_| {}) else {
        return;
    };
    // After the first time, the file's own bytes answer each question, and point at some cells.
    let (mut request, mut picks) = (Request::new(today()), bytes.iter().rev().cycle());
    for _ in 0..3 {
        let Ok((preview, studies)) = file.preview(&request, &|_| {}) else {
            return;
        };
        for incoming in studies.iter().take(3) {
            assert_eq!(
                incoming.origins.iter().count(),
                incoming.study.measurements.len()
            );
            exercise(&incoming.study, Procedure::of(&incoming.study));
        }
        file.grid_view(Viewport::default());
        let mut pick =
            |among: usize| usize::from(picks.next().copied().unwrap_or_default()) % among.max(1);
        let kinds = Kind::ALL.map(Meaning::Kind).into_iter();
        let others = [Meaning::Results, Meaning::NotUsed, Meaning::Headings];
        let meanings: Vec<_> = kinds
            .chain(others)
            .cycle()
            .take(35)
            .chain(Role::details().map(Meaning::Detail))
            .collect();
        request
            .steps
            .extend((pick(8) == 0).then_some(Step::ClearGuesses));
        for _ in 0..pick(4) {
            let (row, column) = (1 + pick(12), pick(6));
            let area = Area {
                sheet: 0,
                rows: if pick(3) == 0 {
                    Area::ALL_ROWS
                } else {
                    row..row + 1 + pick(3) * pick(5)
                },
                columns: if pick(5) == 0 {
                    Area::ALL_COLUMNS
                } else {
                    column..column + 1 + pick(3)
                },
            };
            request.steps.push(Step::Point {
                areas: vec![area],
                meaning: meanings[pick(meanings.len())],
            });
        }
        request.layouts.extend(preview.layouts);
        let types = preview
            .types
            .into_iter()
            .map(|it| it.question)
            .take(pick(3));
        for question in types.chain(preview.questions) {
            if let Some(option) = question.options.get(pick(question.options.len())) {
                request.steps.push(Step::Answer {
                    id: question.id,
                    answer: option.answer.clone(),
                });
            }
        }
    }
}

/// Tries the bytes as a lab file, and again with each line's id made right, since a fuzzer cannot
/// get past a hash by chance.
pub(crate) fn lab_files(bytes: &[u8]) {
    let resealed = |line: &str| {
        let (_, json) = line.split_once("\",\"entry\":")?;
        let json = json.trim_end_matches(',').strip_suffix('}')?;
        Some(format!("{{\"id\":\"{}\",\"entry\":{json}}},", Id::of(json)))
    };
    let text = String::from_utf8_lossy(bytes);
    let lines: Vec<_> = text
        .lines()
        .map(|line| resealed(line).unwrap_or_else(|| line.into()))
        .collect();
    for bytes in [bytes, lines.join("\n").as_bytes()] {
        if let Ok(file) = LabFile::read(bytes, &|_| None) {
            exercise_lab(&mut file.lab());
        }
    }
}

/// Whatever was opened must show, save, and open again the same.
fn exercise_lab(lab: &mut Lab) {
    lab.history(None, false, 50);
    for study in lab.studies().take(3) {
        exercise(study, Procedure::of(study));
        exercise(study, &reporting::REPORT);
        for record in lab.records(&study.id) {
            csv::study(&record.adopted.study, &record.adopted.evaluation);
            lab.corrections(&study.id, record);
        }
    }
    for dispute in lab.disputes().take(3).collect::<Vec<_>>() {
        lab.settle(&dispute.conflict, 0);
    }
    for study in lab.losses().into_iter().flat_map(|loss| loss.studies) {
        lab.accept_loss(&study, "Fuzzed");
    }
    let again = LabFile::read(lab.write_file().as_bytes(), &|_| None).map(|file| file.lab());
    assert!(again.is_ok_and(|again| again.studies().eq(lab.studies())));
}

/// A fuzzer cannot get past a zip file's checksums, so the bytes are also tried as the parts of each
/// kind of workbook: its styles before a NUL, and its sheet after.
pub(crate) fn workbooks(bytes: &[u8]) {
    tables(bytes);
    let mut halves = bytes.splitn(2, |byte| *byte == 0);
    let (styles, sheet) = (
        halves.next().unwrap_or_default(),
        halves.next().unwrap_or_default(),
    );
    let xlsx = [
        (
            "xl/workbook.xml",
            &br#"<w><sheet name="A" id="1"/></w>"#[..],
        ),
        (
            "xl/_rels/workbook.xml.rels",
            br#"<r><Relationship Id="1" Type="worksheet" Target="a.xml"/></r>"#,
        ),
        ("xl/styles.xml", styles),
        ("xl/sharedStrings.xml", styles),
        ("xl/a.xml", sheet),
    ];
    let ods = [
        ("styles.xml", styles),
        ("settings.xml", styles),
        ("content.xml", sheet),
    ];
    // Here the first half is every list of relationships and the workbook, and so names the parts.
    let related = [
        ("_rels/.rels", styles),
        ("b/_rels/w.xml.rels", styles),
        ("b/w.xml", styles),
        ("a b.xml", sheet),
    ];
    for parts in [&xlsx[..], &ods, &related] {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default()
            .compression_method(zip::CompressionMethod::Stored);
        for (name, part) in parts {
            assert!(archive.start_file(*name, options).is_ok() && archive.write_all(part).is_ok());
        }
        tables(&archive.finish().map(Cursor::into_inner).unwrap_or_default());
    }
}
