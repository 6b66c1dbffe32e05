//! Undo reverses this tab's own last action on the screen in view, and says what it undid.

use super::*;
use mdl_engine::journal::Origins;
use mdl_engine::lab::{LAB_RECORD, NotReversed};

/// Each test has a typed MDL and one blank, of 0.004.
fn two_tests() -> (Lab, [String; 2]) {
    let mut lab = pc(1);
    let ids = ["Ammonia", "Phosphorus"].map(|name| {
        let mut test = Study::new(ProcedureId::Revision2).with(&format!(
            "analyte={name}|units=mg/L|existing-mdl=0.043|existing-date=2026-01-05"
        ));
        add(
            &mut test,
            Kind::Blank,
            "0.004",
            &[(Column::Date, "2026-09-28")],
        );
        lab.start(test, "a case")
    });
    (lab, ids)
}

fn turn_to(lab: &mut Lab, screen: Screen, study: &str) -> View {
    lab.view = View::of(screen, study);
    lab.view.clone()
}

fn retype_blank(lab: &mut Lab, id: &str, text: &str) {
    let row = lab.study(id).measurements[0].id;
    lab.type_in_row(id, row, Column::Result, text);
}

fn results(lab: &Lab, ids: &[String; 2], kind: Kind) -> [String; 2] {
    ids.each_ref().map(|id| lab.study(id).results(kind))
}

fn add_to_both(lab: &mut Lab, ids: &[String; 2]) {
    lab.as_one_action(|lab| {
        for id in ids {
            lab.edit(id, |study| add(study, Kind::Blank, "0.001", &[]));
        }
        lab.edit(LAB_RECORD, |record| record.set("notes", "Both"));
    });
}

#[test]
fn a_result_that_is_removed_on_today_comes_back_and_nothing_else_changes() {
    let (mut lab, ids) = two_tests();
    let view = turn_to(&mut lab, Screen::Today, "");
    retype_blank(&mut lab, &ids[1], "0.005");
    retype_blank(&mut lab, &ids[0], "");
    assert_eq!(
        lab.undo(&view).unwrap().to_string(),
        "Undid your edit in Ammonia. Blank 1 (September 28, 2026) is now “0.004”."
    );
    assert_eq!(results(&lab, &ids, Kind::Blank), ["0.004", "0.005"]);
    assert_eq!(lab.undo(&view).unwrap().tests, ["Phosphorus"]);
    assert_eq!(lab.undo(&view), Err(NotReversed::NothingToUndo));
}

#[test]
fn each_screen_undoes_only_what_was_done_on_it() {
    let (mut lab, ids) = two_tests();
    let sheet = turn_to(&mut lab, Screen::Worksheet, &ids[0]);
    set(&mut lab, &ids[0], "notes", "Cloudy");
    let log = turn_to(&mut lab, Screen::Today, "");
    retype_blank(&mut lab, &ids[0], "0.005");
    // The cell is finished only after the screen has changed.
    turn_to(&mut lab, Screen::Worksheet, &ids[1]);
    assert!(lab.finish_draft());
    for elsewhere in [worksheet(&ids[1]), View::of(Screen::Samples, &ids[0])] {
        assert!(!lab.can_undo(&elsewhere));
        assert_eq!(lab.undo(&elsewhere), Err(NotReversed::NothingToUndo));
    }
    assert_eq!(
        lab.undo(&sheet).unwrap().to_string(),
        "Undid your edit in Ammonia. Notes is now empty."
    );
    assert_eq!(lab.study(&ids[0]).results(Kind::Blank), "0.005");
    lab.undo(&log).unwrap();
    assert_eq!(lab.study(&ids[0]).results(Kind::Blank), "0.004");
}

#[test]
fn one_action_takes_in_the_labs_record_but_not_a_cell_typed_before_it() {
    let (mut lab, ids) = two_tests();
    let view = turn_to(&mut lab, Screen::Studies, "");
    retype_blank(&mut lab, &ids[0], "0.005");
    add_to_both(&mut lab, &ids);
    assert_eq!(lab.undo(&view).unwrap().tests, ["Ammonia", "Phosphorus"]);
    assert_eq!(results(&lab, &ids, Kind::Blank), ["0.005", "0.004"]);
    assert_eq!(lab.record().typed("notes"), "");

    retype_blank(&mut lab, &ids[1], "0.006");
    assert_eq!(lab.redo(&view), Err(NotReversed::NothingToRedo));
}

#[test]
fn a_test_where_another_pc_has_changed_the_edit_is_left_and_named() {
    let (mut lab, ids) = two_tests();
    let view = turn_to(&mut lab, Screen::Studies, "");
    add_to_both(&mut lab, &ids);
    let mut other = opened(2, &saved(&mut lab));
    other.type_cell(&ids[1], Kind::Blank, 1, Column::Result, "0.002");
    exchange(&mut lab, &mut other);
    assert_eq!(lab.undo(&view).unwrap().tests_left, ["Phosphorus"]);
    assert_eq!(results(&lab, &ids, Kind::Blank), ["0.004", "0.004 0.002"]);
}

#[test]
fn an_adoption_in_one_test_keeps_the_whole_action() {
    let (mut lab, _, ammonia) = two_pcs();
    let ids = [lab.start(case("lead.csv"), "a case"), ammonia];
    let view = turn_to(&mut lab, Screen::Studies, "");
    set(&mut lab, &ids[0], "notes", "Earlier");
    add_to_both(&mut lab, &ids);
    adopt(&mut lab, &ids[1]);
    let before = lab.checksum();
    for _ in 0..2 {
        assert!(matches!(lab.undo(&view), Err(NotReversed::AdoptedSince(_))));
    }
    assert_eq!(lab.checksum(), before);
}

#[test]
fn a_paste_that_went_through_the_import_is_undone_however_long_it_is() {
    let (mut lab, [id, _]) = two_tests();
    let before = lab.study(&id);
    let pasted = Study::clone(&before)
        .spikes(&"0.2 ".repeat(1500))
        .with("spike=0.25");
    let source = lab.import_source("a pasted table", 1);
    let action = lab.prepare_import(&pasted, &source, Origins::default(), [].into());
    lab.add_pasted(action.lines, &worksheet(&id));
    assert_eq!(
        lab.undo(&worksheet(&id)).unwrap().to_string(),
        "Undid your edit in Ammonia. 1500 results were removed. Spike concentration is now empty."
    );
    assert_eq!(lab.study(&id), before);
}

#[test]
fn a_closed_tabs_draft_is_not_this_tabs_to_undo() {
    let (mut closed, mut next, id) = two_pcs();
    set(&mut next, &id, "notes", "Mine");
    closed.type_field(&id, "analyst", "Theirs");
    assert_eq!(next.resume(closed.draft().unwrap().clone()), None);
    next.undo(&worksheet(&id)).unwrap();
    let study = next.study(&id);
    assert_eq!(
        [study.typed("notes"), study.typed("analyst")],
        ["", "Theirs"]
    );
}
