//! Format 1: its files, copies that differ, and its store.

use super::*;
use mdl_engine::journal::file::FileFault;
use mdl_engine::journal::format1;

fn format_1(studies: &[&Study]) -> String {
    let lines: Vec<_> = studies
        .iter()
        .map(|study| serde_json::to_string(study).unwrap())
        .collect();
    format!(
        "{{\"product\":\"MDL Calculator\",\"format\":1,\"studies\":[\n{}\n]}}\n",
        lines.join(",\n")
    )
}

/// The ammonia study as the first release would hold it, with the id `a`.
fn old(change: impl FnOnce(&mut Lab, &str)) -> Study {
    let (mut lab, _, id) = two_pcs();
    change(&mut lab, &id);
    Study {
        id: "a".into(),
        ..Study::clone(&lab.study(&id))
    }
}

fn both_ways(text: &str) {
    let mut studies: Vec<Study> = serde_json::from_value(
        serde_json::from_str::<serde_json::Value>(text).unwrap()["studies"].take(),
    )
    .unwrap();
    // A study that was written by hand leaves its rows to be numbered.
    for study in &mut studies {
        for (row, id) in study
            .measurements
            .iter_mut()
            .filter(|row| row.id == 0)
            .zip(1..)
        {
            std::sync::Arc::make_mut(row).id = id;
        }
    }
    assert_eq!(read(text).studies(), studies);
    // Migration adds only the adopted rows' units and level, where the header has others.
    let studies: Vec<_> = studies
        .into_iter()
        .map(|study| study.with_adopted_labels().unwrap_or(study))
        .collect();
    let lab = opened(2, &saved(&mut opened(1, text)));
    assert_eq!(lab.studies().count(), studies.len());
    for study in studies {
        assert_eq!(*lab.study(&study.id), study);
    }
}

/// These files were written by release 1.0.0, and must never be changed.
#[test]
fn format_1_opens_whole() {
    let text = String::from_utf8(fixture("formats/lab-1.json")).unwrap();
    both_ways(&text);
    let study = opened(1, &text).study("1a0ed093a000e61-00002");
    study.adopted[0].evaluation.clone().has("mdl", AMMONIA_MDL);
    let reported = mdl_engine::reporting::report(&study, today())
        .tables
        .remove(0);
    assert!(reported.rows.iter().any(|row| row[4] == "0.09 J"));

    imported(&fixture("formats/replicates-1.csv"))
        .run()
        .has("mdl", 0.422_791_8)
        .finds("required-limit", Status::Pass);
    imported(&fixture("formats/revision2-1.csv"))
        .run()
        .has("mdl-blanks", 1.943_533)
        .is(Verdict::Reportable);
}

#[test]
fn every_case_of_a_limit_opens_whole() {
    let files: Vec<_> = std::fs::read_dir(fixture_path("cases/limits"))
        .unwrap()
        .collect();
    assert_eq!(files.len(), 21);
    for file in files {
        both_ways(&std::fs::read_to_string(file.unwrap().path()).unwrap());
    }
}

/// `lab-2.json` holds the entries that `lab-1.json` first became. They may never differ.
#[test]
fn every_pc_makes_the_same_entries_for_ever() {
    let [old, new] = ["formats/lab-1.json", "formats/lab-2.json"]
        .map(|name| String::from_utf8(fixture(name)).unwrap());
    assert_eq!(saved(&mut opened(1, &old)), saved(&mut opened(2, &old)));
    assert_eq!(merge(&mut opened(1, &new), &old), 0);
}

#[test]
fn rows_and_studies_without_ids_of_their_own_are_all_kept() {
    let mut study = case("ammonia.csv");
    study.id = "a".into();
    let lab = opened(1, &format_1(&[&study, &study, &case("ammonia.csv")]));
    assert_eq!(
        lab.studies()
            .map(|study| study.results(Kind::Spike))
            .collect::<Vec<_>>(),
        [AMMONIA; 3]
    );
}

#[test]
fn a_damaged_study_spoils_no_other() {
    let text = format_1(&[
        &old(|_, _| {}),
        &case("lead.csv").with("procedure=compare"),
        &case("gro.csv"),
    ])
    .replace("\"compare\"", "\"later\"");
    let file = read(&text[..text.len() - 20]);
    let faults: Vec<_> = file
        .remarks
        .iter()
        .map(|remark| (remark.line, &remark.fault))
        .collect();
    assert_eq!(
        faults,
        [
            (
                3,
                &FileFault::Study(format1::UnreadableStudy::Procedure(
                    mdl_engine::UnknownProcedure("later".into())
                ))
            ),
            (4, &FileFault::CutOff)
        ]
    );
    assert_eq!(spikes(&file.lab(), "a"), AMMONIA);
    assert!(read_studies("", text.as_bytes(), today()).is_err());
}

#[test]
fn a_copy_never_undoes_a_later_change() {
    let earlier = old(|_, _| {});
    let text = format_1(&[&earlier
        .clone()
        .cell(Kind::Spike, 0, Column::Excluded, "Spilt")]);
    let mut lab = opened(1, &text);
    lab.edit("a", |study| {
        study.row_mut(Kind::Spike, 0).set(Column::Excluded, "");
    });
    enter(&mut lab, "a", 2, "0.25");
    lab.edit("a", |study| _ = study.measurements.pop());
    set(&mut lab, "a", "notes", "New");
    let now = lab.study("a");
    assert_eq!(merge(&mut lab, &text), 0);
    merge(&mut lab, &format_1(&[&earlier]));
    assert_eq!((lab.study("a"), conflict_kinds(&lab)), (now, vec![]));
    lab.archive("a");
    merge(&mut lab, &format_1(&[&earlier.with("lab=Plant")]));
    assert!(lab.is_archived("a"));
}

#[test]
fn what_only_one_copy_holds_is_asked_about_once() {
    let older = old(|lab, id| {
        enter(lab, id, 8, "0.26");
        adopt(lab, id);
    });
    let newer = old(|lab, id| lab.adopt(id, "2026-09-02", "QA", today()).unwrap());
    let mut lab = opened(1, &format_1(&[&newer]));
    merge(&mut lab, &format_1(&[&older]));
    // Until then the lab's own copy holds, flagged.
    assert_eq!(conflict_kinds(&lab), [ConflictKind::Copies; 2]);
    assert_eq!(
        (
            spikes(&lab, "a").as_str(),
            in_force(&lab, "a").unwrap().as_str()
        ),
        (AMMONIA, "0.043")
    );
    assert_eq!(
        (lab.study("a").is_limit_in_doubt(), verdict(&lab, "a")),
        (true, Verdict::Incomplete)
    );
    choose(&mut lab, ": deleted");
    choose(&mut lab, "September 2, 2026: adopted");
    merge(&mut lab, &format_1(&[&older]));
    assert_eq!(
        (Study::clone(&lab.study("a")), conflict_kinds(&lab)),
        (newer.clone(), vec![])
    );

    // Two PCs that each migrated their own copy cannot tell which is the lab's.
    let (mut first, mut second) = (
        opened(1, &format_1(&[&newer])),
        opened(2, &format_1(&[&older])),
    );
    exchange(&mut first, &mut second);
    assert_eq!(
        (conflict_kinds(&first).len(), in_force(&first, "a")),
        (2, None)
    );
}

#[test]
fn a_result_typed_in_both_releases_is_asked_about() {
    let (first, second) = (old(|_, _| {}), old(|lab, id| _ = enter(lab, id, 8, "0.25")));
    let mut lab = pc(5);
    lab.carry_over(None, &first);
    enter(&mut lab, "a", 8, "0.25");
    lab.carry_over(Some(&first), &second);
    assert_eq!(conflict_kinds(&lab), [ConflictKind::Duplicates]);
}

#[test]
fn what_the_first_release_goes_on_to_do_is_taken_in() {
    let first = old(|_, _| {});
    let second = old(|lab, id| {
        enter(lab, id, 1, "0.19");
        enter(lab, id, 8, "0.22");
        adopt(lab, id);
    });
    let mut lab = pc(1);
    lab.carry_over(None, &first);
    set(&mut lab, "a", "notes", "Here");
    for _ in 0..2 {
        lab.carry_over(Some(&first), &second);
        assert_eq!(
            (Study::clone(&lab.study("a")), conflict_kinds(&lab)),
            (second.clone().with("notes=Here"), vec![])
        );
    }
    merge(&mut lab, &format_1(&[&second]));
    assert_eq!((conflict_kinds(&lab), lab.records("a").len()), (vec![], 1));

    // It may have lost these through a slip of its own, so they are asked about.
    let third = first
        .clone()
        .with("notes=There")
        .cell(Kind::Spike, 0, Column::Result, "0.19");
    lab.carry_over(Some(&second), &third);
    assert!(!conflict_kinds(&lab).is_empty() && lab.study("a").is_limit_in_doubt());
    assert_eq!(
        (
            lab.study("a").typed("notes"),
            lab.study("a").measurements.len()
        ),
        ("Here", 8)
    );
    assert!(opened(2, &saved(&mut lab)).studies().eq(lab.studies()));
}
