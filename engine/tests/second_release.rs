//! What release 2.0.0's own build stored and exported always reads back the same.

use std::io::Cursor;

use calamine::{Reader, Xlsx};

use super::*;
use mdl_engine::lab::ConflictKind;
use mdl_engine::reporting::report;
use mdl_engine::stats::number::show_up_to;
use mdl_engine::study::label::Label;
use mdl_engine::study::stored_event::EventKind;

const PROCEDURES: &str = "replicates revision2 plan iterated instruments verification calculated \
                          critical-level critical-ongoing critical-matrix iupac minimum-level \
                          long-term calibration reporting-level nelac project-limits compare";

fn written_on() -> Day {
    day("2026-12-21")
}

fn file(name: &str) -> Vec<u8> {
    fixture(&format!("formats/2.0.0/{name}"))
}

fn opened(name: &str) -> Lab {
    let file = LabFile::read(&file(name), &|_| None).unwrap();
    assert_eq!(file.remarks, []);
    file.lab()
}

#[test]
fn every_entry_keeps_its_text_and_its_id() {
    let entries = |text: &str| {
        let lines = text.lines().filter(|line| line.starts_with("{\"id\""));
        let mut lines: Vec<_> = lines
            .map(|line| line.trim_end_matches(',').to_owned())
            .collect();
        lines.sort();
        lines
    };
    for (name, count) in [("lab.json", 20), ("exported-studies.json", 21)] {
        let written = entries(&String::from_utf8(file(name)).unwrap());
        assert_eq!(written.len(), count);
        assert_eq!(entries(&opened(name).write_file()), written);
    }
}

#[test]
fn its_lab_file_has_the_limit_the_exclusion_the_event_and_the_permit() {
    let lab = opened("lab.json");
    let study = lab.studies().find(|study| study.name() == "Ammonia-N");
    let study = study.unwrap();
    assert_eq!(study.results(Kind::Spike), format!("{AMMONIA} 0.35"));
    assert_eq!(study.results(Kind::Sample), "0.30 0.09 0.02 0.61");
    assert_eq!(
        [Column::Excluded, Column::Cause].map(|column| study.measurements[7].get(column)),
        ["Far above the other seven", "none-known"]
    );

    let record = study.in_force(written_on()).unwrap();
    assert_eq!(
        (record.effective, record.expires, &*record.by),
        (day("2026-03-01"), day("2027-03-01"), "QA officer")
    );
    let signed = record.evaluation.clone().has("mdl", AMMONIA_MDL);
    assert_eq!(
        [&signed.heading, &signed.limits[0].detection],
        ["Reportable", "0.043"]
    );

    let [event] = study.events()[..] else {
        panic!("{:?}", study.events())
    };
    let EventKind::Changed(change) = event.kind else {
        panic!("{event:?}")
    };
    assert_eq!(
        (event.on, change.label, &*change.from, &*change.to),
        (written_on(), Label::Instrument, "Meter 1", "Meter 2")
    );

    // The average is (0.30 + 0.09 + 0 + 0.61) ÷ 4, and the permit allows 0.2 mg/L and 3 lb/day.
    let sheet = mdl_engine::reporting::sheet::MonthSheet::of(
        std::slice::from_ref(study),
        day("2026-11-01"),
        written_on(),
    );
    let limited = sheet.tables[0].rows.iter().filter(|row| !row[5].is_empty());
    assert_eq!(
        limited.map(|row| row[5..].join(" ")).collect::<Vec<_>>(),
        [
            "0.2 Exceeded 0.25 0.043 0.14",
            "3 Complies 2.846025 0.043 0.14"
        ]
    );
    assert_eq!(report(study, written_on()).tables[0].rows[1][4], "0.09 J");
}

#[test]
fn its_adopted_record_keeps_the_words_that_it_was_signed_with() {
    let lab = opened("lab.json");
    let study = lab.studies().find(|study| study.name() == "Ammonia-N");
    let record = study.unwrap().in_force(written_on()).unwrap();
    let signed = String::from_utf8(file("lab.json")).unwrap();
    let exported = export::csv::study(&record.study, &record.evaluation);
    let today = evaluate(&record.study, written_on());
    let [then, now] = [&record.evaluation, &today]
        .map(|evaluation| &evaluation.check("replicate-count").unwrap().detail);
    assert_eq!(then, "7; at least 7 needed.");
    assert!(then != now && exported.contains(then) && !exported.contains(now));
    let details = record.evaluation.checks.iter().map(|check| &check.detail);
    for words in details.chain(&record.evaluation.findings) {
        assert!(signed.contains(words), "{words}");
    }
}

#[test]
fn a_cause_in_its_spelling_reads_back_the_same() {
    for (key, now, then) in [
        ("mislabelled", "Mislabeled sample", "Mislabelled sample"),
        (
            "gross-failure",
            "Another clear lab error",
            "Another gross failure",
        ),
    ] {
        let cells = [(Column::Excluded, "See the log"), (Column::Cause, key)];
        let study = Study::new(ProcedureId::Revision2).rows(Kind::Spike, "0.35", &cells);
        let csv = export::csv::study(&study, &study.run());
        assert!(csv.contains(now));
        let back = imported(csv.replace(now, then).as_bytes());
        assert_eq!(back.measurements[0].get(Column::Cause), key);
    }
}

#[test]
fn a_choice_in_its_wording_reads_back_the_same() {
    for (key, now, then) in [
        ("check", "Matrix spike at the QL", "(7.1)"),
        ("spikes", "Four or more matrix spikes", "(7.2)"),
        ("blanks", "Four or more blanks", "(7.2)"),
    ] {
        let study = Study::new(ProcedureId::CriticalMatrix).with(&format!("matrix-test={key}"));
        let csv = export::csv::study(&study, &study.run());
        assert!(csv.contains(now));
        let back = imported(csv.replace(now, &format!("{now} {then}")).as_bytes());
        assert_eq!(back.typed("matrix-test"), key);
    }
}

#[test]
fn its_lab_file_has_the_conflict_and_the_layout() {
    let mut lab = opened("lab.json");
    let conflicts: Vec<_> = lab
        .conflicts()
        .map(|conflict| (conflict.kind, lab.study(&conflict.study).name().to_owned()))
        .collect();
    assert_eq!(conflicts, [(ConflictKind::Cells, "Nitrate".into())]);

    // Without the layout, the results would be taken from the column named Value.
    let table = b"Test,Kind,Value,Net\nNitrite,LLS,9.1,0.31\nNitrite,LLS,9.2,0.32";
    let ids = importing::import(&mut lab, "next.csv", table);
    assert_eq!(lab.study(&ids[0]).results(Kind::Spike), "0.31 0.32");
}

/// Compares an export with the study that it was made from, and with the figures in its own `rows`.
fn reads_back(procedure: &str, bytes: &[u8], rows: &[[String; 2]]) {
    let lab = opened("exported-studies.json");
    let mut studies = lab.studies();
    let original = studies.find(|study| study.procedure.name() == procedure);
    let (original, back) = (original.unwrap(), imported(bytes));
    assert_eq!(
        (back.procedure, &back.fields),
        (original.procedure, &original.fields)
    );
    assert!(back.same_entries(original), "{back:?}\n{original:?}");

    // Labels may be reworded, so a figure is found by its value.
    let figures = evaluate(&back, written_on()).figures;
    let found: Vec<_> = figures
        .iter()
        .map(|figure| show_up_to(figure.value, 12))
        .collect();
    let printed: Vec<_> = rows[6..]
        .iter()
        .take_while(|[label, _]| label != "Checks")
        .filter(|[label, _]| !label.starts_with("Replicate "))
        .filter_map(|[label, value]| Some((label, value.parse::<f64>().ok()?)))
        .collect();
    assert!(printed.len() >= 2, "{procedure}");
    for (label, value) in printed {
        assert!(
            found.contains(&show_up_to(value, 12)),
            "{procedure}: {label} was {value}, which is not among {found:?}"
        );
    }
}

#[test]
fn its_csv_of_every_procedure_reads_back_the_same() {
    for procedure in PROCEDURES.split(' ') {
        let bytes = file(&format!("{procedure}.csv"));
        let rows: Vec<_> = csv::ReaderBuilder::new()
            .flexible(true)
            .has_headers(false)
            .from_reader(&bytes[..])
            .records()
            .map(Result::unwrap)
            .map(|row| [0, 1].map(|column| row.get(column).unwrap_or_default().to_owned()))
            .collect();
        reads_back(procedure, &bytes, &rows);
    }
}

#[test]
fn its_workbooks_read_back_the_same() {
    for procedure in ["replicates", "revision2"] {
        let bytes = file(&format!("{procedure}.xlsx"));
        let mut workbook = Xlsx::new(Cursor::new(&bytes)).unwrap();
        let rows: Vec<_> = (workbook.worksheet_range("MDL").unwrap().rows())
            .map(|row| [0, 1].map(|column| row[column].to_string()))
            .collect();
        reads_back(procedure, &bytes, &rows);
    }
}
