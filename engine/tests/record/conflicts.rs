//! What two PCs do without knowing of each other.

use super::*;

#[test]
fn two_values_of_a_cell_hold_up_the_study_until_one_is_chosen() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut first, &id, 3, "0.23");
    enter(&mut second, &id, 3, "0.21");
    exchange(&mut first, &mut second);
    assert_eq!(
        (conflict_kinds(&first), verdict(&first, &id)),
        (vec![ConflictKind::Cells], Verdict::Incomplete)
    );
    assert!(first.adopt(&id, "2026-09-01", "QA", today()).is_err());
    let mut sides: Vec<_> = first
        .disputes()
        .flat_map(|dispute| dispute.answers)
        .map(|answer| (answer.whose, answer.holds.concat()))
        .collect();
    sides.sort();
    assert_eq!(
        sides,
        [
            (
                "By Analyst 1, September 29, 2026, 09:01".into(),
                "Replicate 3: 0.23".into()
            ),
            (
                "By Analyst 2, September 29, 2026, 09:02".into(),
                "Replicate 3: 0.21".into()
            ),
        ]
    );
    choose(&mut first, "0.21");
    exchange(&mut first, &mut second);
    assert_eq!(
        (conflict_kinds(&second), verdict(&second, &id)),
        (vec![], Verdict::Reportable)
    );
    assert_eq!(spikes(&second, &id), "0.20 0.21 0.21 0.22 0.24 0.21 0.23");
}

#[test]
fn the_same_value_is_no_conflict_and_a_note_holds_nothing_up() {
    let (mut first, mut second, id) = two_pcs();
    for (lab, note) in [(&mut first, "Clear"), (&mut second, "Cloudy")] {
        enter(lab, &id, 3, "0.23");
        set(lab, &id, "notes", note);
    }
    exchange(&mut first, &mut second);
    assert_eq!(
        (conflict_kinds(&first), verdict(&first, &id)),
        (vec![ConflictKind::Cells], Verdict::Reportable)
    );
}

#[test]
fn opposite_choices_are_a_conflict_again() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut first, &id, 3, "0.23");
    enter(&mut second, &id, 3, "0.21");
    exchange(&mut first, &mut second);
    choose(&mut first, "0.21");
    choose(&mut second, "0.23");
    exchange(&mut first, &mut second);
    assert_eq!(conflict_kinds(&first), [ConflictKind::Answers]);
    assert_eq!(
        sides(&first),
        [
            "Replicate 3: 0.21 [Keep this]",
            "Replicate 3: 0.23 [Keep this]"
        ]
    );
}

/// Each side of each conflict as the page shows it, with its button.
fn sides(lab: &Lab) -> Vec<String> {
    let answers = lab.disputes().flat_map(|dispute| dispute.answers);
    let mut sides: Vec<_> = answers
        .map(|answer| format!("{} [{}]", answer.holds.join(" "), answer.choice))
        .collect();
    sides.sort();
    sides
}

#[test]
fn opposite_answers_about_like_results_delete_nothing_until_one_is_chosen() {
    for (answer, batches) in [
        ("keep both", vec!["", "B1"]),
        ("keep them once", vec!["B1"]),
    ] {
        for batched in 0..2 {
            let (first, second, id) = two_pcs();
            let mut pcs = [first, second];
            for (place, lab) in pcs.iter_mut().enumerate() {
                let batch = if place == batched { "B1" } else { "" };
                let cells = [(Column::Date, "2026-09-02"), (Column::Batch, batch)];
                lab.edit(&id, |study| add(study, Kind::Blank, "0.004", &cells));
            }
            let [mut first, mut second] = pcs;
            exchange(&mut first, &mut second);
            choose(&mut first, "keep them once");
            choose(&mut second, "keep both");
            exchange(&mut first, &mut second);
            assert_eq!(first.study(&id).results(Kind::Blank), "0.004 0.004");
            assert_eq!(verdict(&first, &id), Verdict::Incomplete);
            assert_eq!(
                sides(&first),
                [
                    "Answered that these are separate results: Blank 2 (September 2, 2026): 0.004 [Different: keep both]",
                    "Answered that these were entered twice: Blank 2 (September 2, 2026): 0.004 [The same: keep them once]",
                ]
            );

            choose(&mut first, answer);
            exchange(&mut first, &mut second);
            let study = second.study(&id);
            let blanks = study.of_kind(Kind::Blank);
            let mut left: Vec<_> = blanks.map(|(_, row)| row.get(Column::Batch)).collect();
            left.sort_unstable();
            assert_eq!((&left, conflict_kinds(&second)), (&batches, vec![]));
        }
    }
}

#[test]
fn opposite_answers_about_a_deleted_result_keep_it_meanwhile() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut first, &id, 1, "0.19");
    second.edit(&id, |study| _ = study.measurements.remove(0));
    exchange(&mut first, &mut second);
    choose(&mut first, "deleted");
    choose(&mut second, "0.19");
    exchange(&mut first, &mut second);
    assert!(spikes(&first, &id).starts_with("0.19 "));
    assert_eq!(
        sides(&first),
        [
            "Replicate 1: 0.19 [Keep this]",
            "Replicate 1: deleted [Keep this]"
        ]
    );
}

#[test]
fn opposite_answers_about_two_verifications_name_the_two_limits_and_nothing_else() {
    for (date, place) in [("September 29, 2025", 0), ("September 30, 2025", 1)] {
        let mut first = pc(1);
        let id = first.start(case("plant-two-years.csv"), "a case");
        let mut second = opened(2, &saved(&mut first));
        first.adopt(&id, "2025-09-29", "QA", today()).unwrap();
        second.adopt(&id, "2025-09-30", "QA", today()).unwrap();
        let adopted = [first.study(&id), second.study(&id)];
        exchange(&mut first, &mut second);
        let asked_first = sides(&first);
        choose(&mut first, "effective September 29, 2025");
        choose(&mut second, "effective September 30, 2025");
        exchange(&mut first, &mut second);
        assert_eq!(
            (conflict_kinds(&first), sides(&first)),
            (vec![ConflictKind::Answers], asked_first)
        );
        choose(&mut first, date);
        assert_eq!(first.study(&id), adopted[place]);
    }
}

#[test]
fn opposite_answers_about_a_deleted_study_keep_it_meanwhile() {
    let (mut first, mut second, id) = two_pcs();
    first.archive(&id);
    enter(&mut second, &id, 8, "0.22");
    exchange(&mut first, &mut second);
    choose(&mut first, "Delete the study");
    choose(&mut second, "Keep the study");
    exchange(&mut first, &mut second);
    let question = first.disputes().next().unwrap().question;
    assert!(first.get(&id).is_some() && question.contains("another chose to keep it"));
}

#[test]
fn of_two_adoptions_made_apart_neither_is_in_force() {
    let (mut first, mut second, id) = two_pcs();
    adopt(&mut first, &id);
    exchange(&mut first, &mut second);
    set(&mut first, &id, "precision", "1-digits");
    exchange(&mut first, &mut second);
    first.adopt(&id, "2026-09-10", "QA", today()).unwrap();
    second.adopt(&id, "2026-09-11", "QA", today()).unwrap();
    exchange(&mut first, &mut second);
    assert_eq!(
        (
            conflict_kinds(&first),
            in_force(&first, &id).unwrap().as_str()
        ),
        (vec![ConflictKind::Adoptions], "0.043")
    );
    assert!(first.study(&id).is_limit_in_doubt());

    let mut third = opened(3, &saved(&mut first));
    choose(&mut third, "effective September 10, 2026");
    choose(&mut first, "effective September 11, 2026");
    exchange(&mut first, &mut second);
    assert_eq!(
        second.study(&id).in_force(today()).unwrap().effective,
        day("2026-09-11")
    );
    assert!(!second.study(&id).is_limit_in_doubt());
    exchange(&mut second, &mut third);
    assert_eq!(
        (
            conflict_kinds(&third).len(),
            in_force(&third, &id).unwrap().as_str()
        ),
        (1, "0.043")
    );
}

#[test]
fn two_verifications_and_the_periods_that_they_start_are_one_question() {
    let mut first = pc(1);
    let id = first.start(case("plant-two-years.csv"), "a case");
    let mut second = opened(2, &saved(&mut first));
    first.adopt(&id, "2025-09-29", "QA", today()).unwrap();
    second.adopt(&id, "2025-09-30", "QA", today()).unwrap();
    let chosen = first.study(&id);
    exchange(&mut first, &mut second);
    assert_eq!(conflict_kinds(&first), [ConflictKind::Adoptions]);
    choose(&mut second, "effective September 29, 2025");
    assert_eq!(second.study(&id), chosen);
}

#[test]
fn archiving_against_an_edit_stays_a_question_until_it_is_answered() {
    for (answer, is_archived) in [("Delete the study", true), ("Keep the study", false)] {
        let (mut first, mut second, id) = two_pcs();
        first.archive(&id);
        enter(&mut second, &id, 8, "0.22");
        exchange(&mut first, &mut second);
        enter(&mut first, &id, 9, "0.23");
        assert_eq!(
            (conflict_kinds(&first), first.studies().count()),
            (vec![ConflictKind::Archiving], 1)
        );
        choose(&mut first, answer);
        exchange(&mut first, &mut second);
        assert_eq!(
            (conflict_kinds(&second), second.is_archived(&id)),
            (vec![], is_archived)
        );
    }
}

#[test]
fn typing_in_a_row_or_study_that_another_deletes_is_not_lost() {
    let (mut first, mut second, id) = two_pcs();
    first.type_cell(&id, Kind::Spike, 0, Column::Result, "0.19");
    second.edit(&id, |study| _ = study.measurements.remove(0));
    first.receive(second.take_unsaved());
    assert!(spikes(&first, &id).starts_with("0.19 0.21"));
    choose(&mut first, "deleted");
    assert!(spikes(&first, &id).starts_with("0.21"));

    exchange(&mut first, &mut second);
    first.type_field(&id, "method", "ISE");
    second.archive(&id);
    first.receive(second.take_unsaved());
    assert_eq!(
        (conflict_kinds(&first), first.study(&id).typed("method")),
        (vec![ConflictKind::Archiving], "ISE")
    );
}

#[test]
fn rows_added_apart_are_kept_and_like_ones_are_asked_about() {
    for (answer, blanks) in [("keep them once", 3), ("keep both", 4)] {
        let (mut first, mut second, id) = two_pcs();
        for (lab, own) in [(&mut first, "0.001"), (&mut second, "0.002")] {
            lab.edit(&id, |study| {
                add(study, Kind::Blank, own, &[(Column::Date, "2026-09-01")]);
            });
            lab.edit(&id, |study| {
                add(study, Kind::Blank, "0.004", &[(Column::Date, "2026-09-02")]);
            });
        }
        exchange(&mut first, &mut second);
        assert_eq!(
            (conflict_kinds(&first), verdict(&first, &id)),
            (vec![ConflictKind::Duplicates], Verdict::Incomplete)
        );
        choose(&mut first, answer);
        choose(&mut second, answer);
        exchange(&mut first, &mut second);
        // A result that is entered by someone who has seen the other raises no conflict.
        enter(&mut first, &id, 8, "0.22");
        assert_eq!(
            (
                conflict_kinds(&first),
                first.study(&id).of_kind(Kind::Blank).count()
            ),
            (vec![], blanks)
        );
    }
}

#[test]
fn a_result_that_is_kept_once_keeps_its_exclusion() {
    for excluder in 0..2 {
        let (first, second, id) = two_pcs();
        let mut pcs = [first, second];
        for (lab, [result, date]) in pcs
            .iter_mut()
            .zip([["0.050", "9/2/2026"], ["0.05", "2026-09-02"]])
        {
            lab.edit(&id, |study| {
                add(study, Kind::Blank, result, &[(Column::Date, date)]);
            });
        }
        pcs[excluder].edit(&id, |study| {
            study.row_mut(Kind::Blank, 0).set(Column::Excluded, "Spilt");
        });
        let [mut first, mut second] = pcs;
        exchange(&mut first, &mut second);
        choose(&mut first, "keep them once");
        let study = first.study(&id);
        let blanks: Vec<_> = study
            .of_kind(Kind::Blank)
            .map(|(_, row)| row.get(Column::Excluded))
            .collect();
        assert_eq!(blanks, ["Spilt"]);
    }
}

#[test]
fn the_adoption_that_is_chosen_gives_the_existing_mdl() {
    let mut first = pc(1);
    let id = first.start(
        case("plant-two-years.csv").with("existing-mdl=0.03|existing-date=2025-10-01"),
        "a case",
    );
    let mut second = opened(2, &saved(&mut first));
    for (lab, choice) in [(&mut first, "keep"), (&mut second, "change")] {
        set(lab, &id, "keep", choice);
        lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    }
    assert_ne!(in_force(&first, &id), in_force(&second, &id));
    let kept = first.study(&id);
    exchange(&mut first, &mut second);
    choose(&mut second, "By Analyst 1");
    assert_eq!((second.study(&id), conflict_kinds(&second)), (kept, vec![]));
}

#[test]
fn only_a_choice_settles_a_deletion_and_a_correction_still_needs_its_reason() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut first, &id, 1, "0.19");
    second.edit(&id, |study| _ = study.measurements.remove(0));
    exchange(&mut first, &mut second);
    enter(&mut first, &id, 1, "0.195");
    assert!(first.undo(&worksheet(&id)).is_ok());
    assert_eq!(
        (conflict_kinds(&first), &spikes(&first, &id)[..5]),
        (vec![ConflictKind::Cells], "0.19 ")
    );

    choose(&mut first, "0.19");
    adopt(&mut first, &id);
    exchange(&mut first, &mut second);
    first.type_cell(&id, Kind::Spike, 1, Column::Result, "0.");
    second.archive(&id);
    first.receive(second.take_unsaved());
    assert!(first.held().is_some() && first.is_archived(&id));
}

#[test]
fn a_blank_that_two_people_typed_under_their_own_names_is_asked_about() {
    let (mut first, mut second, id) = two_pcs();
    for (lab, name) in [(&mut first, "Day shift"), (&mut second, "Night shift")] {
        let cells = [
            (Column::Date, "2026-09-02"),
            (Column::Analyst, name),
            (Column::Lot, name),
        ];
        lab.edit(&id, |study| add(study, Kind::Blank, "0.004", &cells));
    }
    exchange(&mut first, &mut second);
    choose(&mut first, "keep them once");
    assert_eq!(first.study(&id).results(Kind::Blank), "0.004");
}

#[test]
fn a_conflict_over_the_stock_leaves_the_verdict_alone() {
    let (mut first, mut second, id) = two_pcs();
    set(&mut first, &id, "stock-lot-since", "2026-09-01");
    set(&mut second, &id, "stock-lot-since", "2026-09-02");
    exchange(&mut first, &mut second);
    assert_eq!(conflict_kinds(&first).len(), 1);
    assert_eq!(verdict(&first, &id), Verdict::Reportable);
}
