//! Drafts, reasons, adoption, undo and imports, in one tab.

use super::*;
use crate::importing::import;
use mdl_engine::journal::JournalLine;
use mdl_engine::journal::Origins;
use mdl_engine::lab::Draft;
use mdl_engine::lab::adoption::NotWithdrawn;
use mdl_engine::study::Measurement;

fn entries(lab: &mut Lab) -> usize {
    read(&saved(lab)).lines.len()
}

/// What the next tab finds of a closed one.
fn left_by(lab: &Lab) -> Draft {
    serde_json::from_str(&serde_json::to_string(lab.draft().unwrap()).unwrap()).unwrap()
}

#[test]
fn a_cell_is_one_entry_however_many_keys_it_took() {
    let mut lab = pc(1);
    for text in ["0", "0.", "0.2"] {
        lab.type_cell("a", Kind::Spike, 2, Column::Result, text);
    }
    assert_eq!(
        (spikes(&lab, "a").as_str(), lab.take_unsaved().len()),
        ("  0.2", 0)
    );
    for text in ["x", ""] {
        lab.type_cell("a", Kind::Spike, 5, Column::Result, text);
    }
    assert_eq!(
        (entries(&mut lab), lab.study("a").measurements.len()),
        (1, 3)
    );
    assert!(lab.undo(&worksheet("a")).is_ok());
    assert_eq!(lab.studies().count(), 0);
    lab.redo(&worksheet("a")).unwrap();
    assert_eq!(spikes(&lab, "a"), "  0.2");
}

#[test]
fn a_closed_tabs_draft_is_finished_only_if_its_cell_is_unchanged() {
    for replicate in [1, 8] {
        let (mut closed, mut next, id) = two_pcs();
        let mut corrected = opened(3, &saved(&mut closed));
        closed.type_cell(&id, Kind::Spike, replicate - 1, Column::Result, "0.9");
        set(&mut next, &id, "notes", "Elsewhere");
        for _ in 0..2 {
            assert_eq!(next.resume(left_by(&closed)), None);
            assert_eq!(spikes(&next, &id), spikes(&closed, &id));
        }
        enter(&mut corrected, &id, replicate, "0.25");
        assert!(corrected.resume(left_by(&closed)).is_some());
        assert!(!spikes(&corrected, &id).contains("0.9"));
    }
}

#[test]
fn changing_a_result_that_a_record_used_asks_why() {
    let (mut lab, _, id) = two_pcs();
    adopt(&mut lab, &id);
    assert!(enter(&mut lab, &id, 8, "0.25") && enter(&mut lab, &id, 8, "0.26"));
    assert!(!enter(&mut lab, &id, 2, "0.12"));
    lab.discard_draft();
    lab.edit(&id, |study| _ = study.measurements.remove(0));
    assert_eq!(
        lab.adopt(&id, "2026-09-02", "QA", today()),
        Err(NotAdopted::CorrectionWaits)
    );
    lab.finish_because("Another study's");
    lab.edit(&id, |study| {
        study.row_mut(Kind::Spike, 0).set(Column::Excluded, "Spilt");
    });
    assert!(lab.held().is_none());

    let record = &lab.records(&id)[0];
    let corrections = lab.corrections(&id, record);
    let told: Vec<_> = corrections
        .iter()
        .map(|each| (&*each.change.from, &*each.change.to, &*each.why))
        .collect();
    assert_eq!(
        told,
        [("0.20", "deleted", "Another study's"), ("", "Spilt", "")]
    );
    assert_eq!(record.adopted.study.results(Kind::Spike), AMMONIA);
}

#[test]
fn an_adopted_record_is_frozen() {
    let (mut lab, id) = lab_with(case("ammonia.csv"));
    for (date, by, why) in [
        ("", "QA", NotAdopted::NoDate),
        ("2026-01-01", " ", NotAdopted::NoName),
        (
            "2062-01-01",
            "QA",
            NotAdopted::TooFarAhead(day("2062-01-01")),
        ),
    ] {
        assert_eq!(lab.adopt(&id, date, by, today()), Err(why));
    }
    lab.adopt(&id, "2024-02-29", "QA", today()).unwrap();
    let record = lab.study(&id).adopted[0].clone();
    assert_eq!(
        (record.expires, record.version.as_str()),
        (day("2025-02-28"), mdl_engine::VERSION)
    );
    lab.edit(&id, |study| study.measurements.clear());
    lab.finish_because("Starting again");
    assert!(matches!(
        lab.adopt(&id, "2026-01-01", "QA", today()),
        Err(NotAdopted::NoLimit(..))
    ));
    (0..5).for_each(|_| _ = lab.undo(&worksheet(&id)));
    assert_eq!(lab.study(&id).adopted, [record]);
    assert_eq!(
        lab.adopt(&id, "2024-02-28", "QA", today()),
        Err(NotAdopted::BeforeLatest(day("2024-02-29")))
    );

    let first = lab.records(&id)[0].id;
    assert_eq!(lab.withdraw(&id, first, " "), Err(NotWithdrawn::NoReason));
    adopt(&mut lab, &id);
    assert_eq!(
        lab.withdraw(&id, first, "Wrong"),
        Err(NotWithdrawn::NotTheLatest)
    );
}

#[test]
fn undo_leaves_a_cell_that_another_has_changed_since() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut first, &id, 1, "0.3");
    exchange(&mut first, &mut second);
    enter(&mut second, &id, 1, "0.4");
    exchange(&mut first, &mut second);
    assert!(first.undo(&worksheet(&id)).is_err());
    assert!(spikes(&first, &id).starts_with("0.4 "));
}

#[test]
fn undo_goes_back_through_each_text_of_a_cell_and_restores_a_row_in_its_place() {
    let (mut lab, _, id) = two_pcs();
    enter(&mut lab, &id, 2, "1");
    enter(&mut lab, &id, 2, "2");
    lab.edit(&id, |study| _ = study.measurements.remove(1));
    lab.edit(&id, |study| study.procedure = ProcedureId::Revision2);
    assert!(lab.undo(&View::of(Screen::Samples, &id)).is_err());
    for second in ["0.22", "2", "1", "0.21"] {
        assert!(lab.undo(&worksheet(&id)).is_ok());
        assert_eq!(spikes(&lab, &id).split(' ').nth(1), Some(second));
    }
    assert_eq!(lab.study(&id).procedure, ProcedureId::Replicates);
}

#[test]
fn a_large_action_counts_only_with_its_closing_entry() {
    let mut lab = pc(1);
    let source = lab.import_source("long.csv", 1);
    let action = lab.prepare_import(
        &Study::new(ProcedureId::Replicates).spikes(&"1 ".repeat(2500)),
        &source,
        Origins::default(),
        [].into(),
    );
    let (id, mut lines) = (action.study, action.lines);
    assert!(
        lines
            .iter()
            .all(|line| JournalLine::checked(line.text()) == *line)
    );
    let rows: Vec<_> = lines
        .iter()
        .map(|line| line.text().matches("\"spike\"").count())
        .collect();
    assert_eq!(rows, [1000, 1000, 500, 0]);
    let closing = lines.split_off(3);
    lab.add(lines);
    assert_eq!(lab.studies().count(), 0);
    lab.add(closing);
    assert_eq!(lab.study(&id).measurements.len(), 2500);
}

#[test]
fn an_import_is_taken_back_by_its_own_action() {
    let mut lab = pc(1);
    let id = import(&mut lab, "plant.csv", &fixture("cases/plant-two-years.csv")).concat();
    let before = lab.study(&id);
    let latest = |lab: &Lab| lab.history(Some(&id), true, 1).items[0].id;
    let first = latest(&lab);
    import(
        &mut lab,
        "more.csv",
        b"Analyte,Type,Result,Date\nTotal phosphorus,MB,0.007,2026-09-29",
    );
    let second = latest(&lab);
    assert_eq!(lab.take_back(&id, second), Ok(1));
    assert_eq!(lab.study(&id), before);
    assert!(lab.take_back(&id, second).is_err());
    lab.adopt(&id, "2025-09-30", "QA", today()).unwrap();
    assert!(lab.take_back(&id, first).is_err());

    let other = import(&mut lab, "gro.csv", &fixture("cases/gro.csv")).concat();
    let only = lab.history(Some(&other), true, 1).items[0].id;
    assert_eq!(
        (lab.take_back(&other, only), lab.is_archived(&other)),
        (Ok(1), true)
    );
}

#[test]
fn replacing_archives_what_the_file_lacks_and_restores_what_it_has() {
    let (mut lab, _, id) = two_pcs();
    let file = read(&saved(&mut lab));
    let lead = lab.start(case("lead.csv"), "a case");
    lab.archive(&id);
    assert!(lab.works_on_a_study_of(&file) && !pc(3).works_on_a_study_of(&file));
    assert_eq!(lab.replace_with(&file), 1);
    assert_eq!(
        (lab.is_archived(&id), lab.is_archived(&lead)),
        (false, true)
    );
}

#[test]
fn no_row_is_lost_whatever_ids_the_rows_come_with() {
    for ids in [[2, 3, 0], [0, 0, 0], [5, 5, 6], [9, 8, 9], [7, 8, 9]] {
        let mut study = Study::new(ProcedureId::Replicates);
        for (id, result) in ids.into_iter().zip(["0.1", "0.2", "0.3"]) {
            let mut row = Measurement::new(Kind::Spike);
            row.id = id;
            row.set(Column::Result, result);
            study.push(row);
        }
        let (mut lab, started) = lab_with(study.clone());
        let source = lab.import_source("a.csv", 1);
        let action = lab.prepare_import(&study, &source, Origins::default(), [].into());
        let imported = action.study;
        lab.add(action.lines);
        let lab = read(&saved(&mut lab)).lab();
        for id in [started, imported] {
            assert!(lab.study(&id).same_entries(&study), "{ids:?}");
        }
    }
}

#[test]
fn a_date_typed_without_its_year_is_stored_in_full() {
    let (mut lab, _, id) = two_pcs();
    let date = |lab: &Lab, row: usize| {
        let study = lab.study(&id);
        study.measurements[row].get(Column::Date).to_owned()
    };
    lab.type_field(&id, "date", "12/1");
    assert_eq!(lab.typed(&id, "date"), "12/1");
    assert_eq!(verdict(&lab, &id), Verdict::Reportable);

    // The first row is there already, and the eighth is new.
    for row in [0, 7] {
        for text in ["9/2", "9/28"] {
            lab.type_cell(&id, Kind::Spike, row, Column::Date, text);
            assert_eq!(lab.typed_date(&id).unwrap().text, text);
        }
    }
    let stored = opened(3, &saved(&mut lab));
    assert_eq!(stored.typed(&id, "date"), "2025-12-01");
    assert_eq!([date(&stored, 0), date(&stored, 7)], ["2026-09-28"; 2]);
    assert_eq!(lab.typed_date(&id), None);

    set(&mut lab, &id, "notes", "12/1");
    assert_eq!(lab.typed(&id, "notes"), "12/1");
    set(&mut lab, &id, "date-order", "day");
    lab.type_cell(&id, Kind::Spike, 1, Column::Date, "3/4");
    assert_eq!(date(&lab, 1), "2026-04-03");
}

#[test]
fn a_closed_tabs_date_has_the_year_in_which_it_was_typed() {
    let (mut closed, mut next, id) = two_pcs();
    closed.type_field(&id, "date", "Sep 1");
    next.stamp.at = "2027-10-01T08:00:00-05:00".into();
    assert_eq!(next.resume(left_by(&closed)), None);
    assert_eq!(next.typed(&id, "date"), "2026-09-01");
}
