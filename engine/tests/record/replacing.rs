//! Replace, and what becomes of it when labs and files meet afterwards.

use super::*;
use mdl_engine::lab::LAB_RECORD;

/// A lab with a name, an interval, a note in its record, and a test for each analyte.
fn plant(number: u32, name: &str, months: i32, analytes: &[&str]) -> Lab {
    let mut lab = pc(number);
    let test =
        |analyte: &&str| Study::new(ProcedureId::Revision2).with(&format!("analyte={analyte}"));
    lab.set_up(analytes.iter().map(test).collect(), name, Some(months));
    lab.edit(LAB_RECORD, |record| {
        record.set(&format!("only at {name}"), "yes");
    });
    lab
}

fn names(lab: &Lab) -> Vec<&str> {
    lab.studies().map(|study| study.name()).collect()
}

fn file_of(lab: &Lab) -> LabFile {
    read(&lab.write_file())
}

/// Two PCs of one plant. The first has used Replace with a backup that lacks Lead and Zinc.
fn after_old_backup() -> (Lab, Lab) {
    let mut first = plant(1, "Elm Creek", 12, &["Ammonia"]);
    let backup = file_of(&first);
    for analyte in ["Lead", "Zinc"] {
        first.start(
            Study::new(ProcedureId::Replicates).with(&format!("analyte={analyte}")),
            "a case",
        );
    }
    let second = opened(2, &saved(&mut first));
    assert_eq!(first.replace_with(&backup), 2);
    (first, second)
}

#[test]
fn a_merge_in_either_direction_names_what_replace_removed_and_keeps_it() {
    for is_merged_on_first in [true, false] {
        let (first, second) = after_old_backup();
        let (mut here, mut there) = if is_merged_on_first {
            (first, second)
        } else {
            (second, first)
        };
        let file = file_of(&there);
        assert_eq!(here.removals(&file).to_string(), "Lead and Zinc");
        assert_eq!(
            here.would_remove_from(&file).is_empty(),
            !is_merged_on_first
        );
        here.merge(&file);
        assert_eq!(here.merge(&file), 0);
        assert!(there.removals(&file_of(&here)).is_empty());
        exchange(&mut here, &mut there);
        assert_eq!(
            (names(&there), conflict_kinds(&there)),
            (vec!["Ammonia", "Lead", "Zinc"], vec![])
        );
    }
}

#[test]
fn a_study_that_was_edited_meanwhile_is_kept_without_a_conflict() {
    let (mut first, mut second) = after_old_backup();
    let lead = second.studies().nth(1).unwrap().id.clone();
    enter(&mut second, &lead, 1, "4.9");
    exchange(&mut first, &mut second);
    assert_eq!(
        (spikes(&first, &lead), conflict_kinds(&first)),
        ("4.9".into(), vec![])
    );
}

#[test]
fn studies_that_are_deleted_on_purpose_stay_deleted_on_every_pc() {
    let (mut first, mut second) = after_old_backup();
    first.merge_deleting_replaced(&file_of(&second));
    assert!(second.removals(&file_of(&first)).is_empty());
    exchange(&mut first, &mut second);
    assert_eq!(
        (names(&second), second.archived().count()),
        (vec!["Ammonia"], 2)
    );
}

#[test]
fn replace_with_an_old_backup_keeps_the_labs_later_settings() {
    let mut lab = plant(1, "Elm Creek", 13, &["Ammonia"]);
    let backup = file_of(&lab);
    lab.set_up(vec![], "Elm Creek WWTP", Some(12));
    assert_eq!(lab.replace_with(&backup), 0);
    assert_eq!(
        (lab.name(), lab.verify_every()),
        ("Elm Creek WWTP", Some(12))
    );
}

#[test]
fn replace_with_another_plants_file_takes_its_name_and_settings() {
    let (mut ours, theirs) = (
        plant(1, "Elm Creek", 12, &["Ammonia"]),
        plant(2, "Oak Falls", 13, &["Lead"]),
    );
    let file = file_of(&theirs);
    assert!(
        ours.may_be_another_labs(&file),
        "every lab has the record, so it shows nothing"
    );
    assert_eq!(ours.replace_with(&file), 1);
    assert_eq!(
        (ours.record(), names(&ours)),
        (theirs.record(), vec!["Lead"])
    );
    assert_eq!(
        (conflict_kinds(&ours), ours.is_archived(LAB_RECORD)),
        (vec![], false)
    );
}

#[test]
fn a_file_with_no_record_leaves_none_of_the_former_plants_settings() {
    let mut ours = plant(7, "Elm Creek", 12, &["Ammonia"]);
    ours.replace_with(&LabFile::read(&fixture("formats/lab-2.json"), &|_| None).unwrap());
    assert_eq!((ours.name(), ours.verify_every()), ("", None));
}

#[test]
fn the_other_pcs_keep_their_tests_and_settings_after_another_plants_file() {
    let ways: [fn(&mut Lab, &mut Lab); 3] = [
        |first, second| _ = first.merge(&file_of(second)),
        |first, second| _ = first.replace_with(&file_of(second)),
        |first, second| _ = second.merge(&file_of(first)),
    ];
    for way in ways {
        let mut first = plant(1, "Elm Creek", 12, &["Ammonia"]);
        let mut second = opened(2, &saved(&mut first));
        first.replace_with(&file_of(&plant(3, "Oak Falls", 13, &["Lead"])));
        let removals = first.would_remove_from(&file_of(&second));
        assert_eq!(removals.to_string(), "Ammonia and the lab's settings");
        way(&mut first, &mut second);
        exchange(&mut first, &mut second);
        assert_eq!(
            (second.name(), second.verify_every()),
            ("Elm Creek", Some(12))
        );
        assert_eq!(second.record().typed("only at Elm Creek"), "yes");
        assert_eq!(
            (names(&second)[0], conflict_kinds(&second)),
            ("Ammonia", vec![])
        );
    }
}

#[test]
fn going_back_by_an_old_backup_loses_no_later_setting_for_the_other_pcs() {
    let mut first = plant(1, "Elm Creek", 12, &["Ammonia"]);
    let backup = file_of(&first);
    first.edit(LAB_RECORD, |record| record.set("later", "yes"));
    let mut second = opened(2, &saved(&mut first));
    first.replace_with(&file_of(&plant(3, "Oak Falls", 13, &["Lead"])));
    first.replace_with(&backup);
    exchange(&mut first, &mut second);
    assert_eq!(
        (second.record().typed("later"), names(&second)),
        ("yes", vec!["Ammonia"])
    );
}

#[test]
fn a_pc_that_was_away_does_not_undo_a_renaming_because_another_joined_by_replace() {
    let mut first = plant(1, "Elm Creek", 12, &["Ammonia"]);
    let mut away = opened(2, &saved(&mut first));
    first.set_up(vec![], "Elm Creek WWTP", None);
    let mut joiner = plant(3, "Trial", 13, &["Lead"]);
    joiner.replace_with(&file_of(&first));
    assert!(away.removals(&file_of(&joiner)).is_empty());
    away.merge(&file_of(&joiner));
    assert_eq!(
        (away.name(), names(&away)),
        ("Elm Creek WWTP", vec!["Ammonia"])
    );
}

#[test]
fn two_pcs_that_were_each_set_up_choose_one_name_and_interval_for_all_their_tests() {
    let (mut first, mut second) = (
        plant(1, "Elm Creek", 12, &["Ammonia"]),
        plant(2, "Elm Ck", 13, &["Lead"]),
    );
    exchange(&mut first, &mut second);
    for dispute in first.disputes() {
        assert_eq!(dispute.study_name, "The lab's settings");
        assert!(
            dispute
                .question
                .starts_with("Two people gave the lab different settings.")
        );
    }
    let mut third = opened(3, &saved(&mut first));
    for (lab, name, months) in [
        (&mut first, "Elm Creek", "12"),
        (&mut third, "Elm Ck", "13"),
    ] {
        choose(lab, &format!("Laboratory: {name}"));
        if lab.conflicts().count() > 0 {
            choose(lab, &format!("Verify every: {months} months"));
        }
        assert_eq!((lab.name(), conflict_kinds(lab)), (name, vec![]));
        for study in lab.studies() {
            let is_yearly = study.typed("interval") == "12";
            assert_eq!((study.typed("lab"), is_yearly), (name, months == "12"));
        }
    }
}

#[test]
fn flows_that_were_typed_after_a_backup_come_back_with_their_tests() {
    let flow = "Flow on 2026-09-29 at Effluent";
    let plant = |number, name| {
        let mut lab = pc(number);
        lab.set_up(vec![new_test("TSS")], name, None);
        lab
    };
    let (mut ours, mut theirs) = (plant(1, "Alder"), plant(2, "Birch"));
    let backup = read(&saved(&mut ours));
    ours.edit(LAB_RECORD, |record| record.set(flow, "0.41"));
    ours.replace_with(&read(&saved(&mut theirs)));
    assert_eq!((ours.name(), ours.record().typed(flow)), ("Birch", ""));
    ours.replace_with(&backup);
    assert_eq!((ours.name(), ours.record().typed(flow)), ("Alder", "0.41"));
}
