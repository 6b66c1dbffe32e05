//! Slips that lost records in format 1. Those that need a page are in `tests/browser/` as well.

use super::*;
use crate::importing::import;

#[test]
fn undo_after_opening_a_file_removes_nothing() {
    let (_, mut second, id) = two_pcs();
    assert!(second.undo(&worksheet(&id)).is_err());
    assert_eq!(spikes(&second, &id), AMMONIA);
}

#[test]
fn undo_in_one_study_of_an_import_leaves_the_others() {
    let mut lab = pc(1);
    let row = |name| format!("{name},0.25,{}\n", AMMONIA.replace(' ', ","));
    let table = format!(
        "Analyte,Spike,R1,R2,R3,R4,R5,R6,R7\n{}{}{}",
        row("A"),
        row("B"),
        row("C")
    );
    let ids = import(&mut lab, "three.csv", table.as_bytes());
    adopt(&mut lab, &ids[0]);
    enter(&mut lab, &ids[1], 1, "0.3");
    let undone: Vec<_> = (0..3)
        .map(|_| lab.undo(&worksheet(&ids[1])).is_ok())
        .collect();
    assert_eq!(undone, [true, false, false]);
    assert!(ids.iter().all(|id| spikes(&lab, id) == AMMONIA));
    assert_eq!(in_force(&lab, &ids[0]).unwrap(), "0.043");
}

#[test]
fn undo_leaves_anothers_adoption_and_what_it_rests_on() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut second, &id, 8, "0.22");
    exchange(&mut first, &mut second);
    adopt(&mut first, &id);
    exchange(&mut first, &mut second);
    assert!(second.undo(&worksheet(&id)).is_err());
    assert_eq!(
        (
            second.study(&id).adopted.len(),
            second.study(&id).measurements.len()
        ),
        (1, 8)
    );
}

#[test]
fn a_word_is_undone_whole_though_another_tab_saved_meanwhile() {
    let (mut first, mut second, id) = two_pcs();
    first.type_field(&id, "analyst", "Ro");
    set(&mut second, &id, "notes", "Cloudy");
    first.receive(second.take_unsaved());
    first.type_field(&id, "analyst", "Robin");
    assert!(first.undo(&worksheet(&id)).is_ok());
    let study = first.study(&id);
    assert_eq!(
        (study.typed("analyst"), study.typed("notes")),
        ("", "Cloudy")
    );
    first.redo(&worksheet(&id)).unwrap();
    assert_eq!(first.study(&id).typed("analyst"), "Robin");
}

#[test]
fn an_older_file_does_not_bring_back_a_withdrawn_limit() {
    let (mut lab, _, id) = two_pcs();
    // By Python's statistics, s is then 0.021381, and 3.1427 × s is 0.0672.
    enter(&mut lab, &id, 1, "0.17");
    enter(&mut lab, &id, 7, "0.22");
    adopt(&mut lab, &id);
    let first = in_force(&lab, &id).unwrap();
    let older = saved(&mut lab);
    withdraw(&mut lab, &id);
    enter(&mut lab, &id, 1, "0.20");
    enter(&mut lab, &id, 7, "0.23");
    adopt(&mut lab, &id);

    assert_eq!(merge(&mut lab, &older), 0);
    assert_eq!(
        (first.as_str(), in_force(&lab, &id).unwrap().as_str()),
        ("0.068", "0.043")
    );
    let [withdrawn, _] = lab.records(&id) else {
        panic!()
    };
    assert!(
        matches!(&withdrawn.status, AdoptionStatus::Withdrawn { why, .. } if why == "Mistaken")
    );
    assert_eq!(
        withdrawn.adopted.study.results(Kind::Spike),
        "0.17 0.21 0.22 0.22 0.24 0.21 0.22"
    );
}

#[test]
fn an_older_file_undoes_no_deletion_and_no_restoring() {
    let (mut lab, _, id) = two_pcs();
    lab.edit(&id, |study| {
        study.row_mut(Kind::Spike, 0).set(Column::Excluded, "Spilt");
    });
    let older = saved(&mut lab);
    lab.edit(&id, |study| {
        study.row_mut(Kind::Spike, 0).set(Column::Excluded, "");
    });
    lab.edit(&id, |study| _ = study.measurements.remove(4));
    let newer = saved(&mut lab);
    for [first, second] in [[&older, &newer], [&newer, &older]] {
        let mut lab = opened(3, first);
        merge(&mut lab, second);
        assert_eq!(
            (spikes(&lab, &id).as_str(), conflict_kinds(&lab)),
            ("0.20 0.21 0.22 0.22 0.21 0.23", vec![])
        );
        assert!(!lab.study(&id).measurements[0].is_excluded());
    }
}

#[test]
fn a_study_is_archived_once_and_is_never_pooled_with_the_next() {
    let (mut lab, _, id) = two_pcs();
    let older = saved(&mut lab);
    lab.archive(&id);
    let archived = lab.checksum();
    lab.archive(&id);
    assert_eq!(lab.checksum(), archived);
    let next = lab.start(case("ammonia.csv"), "a case");
    merge(&mut lab, &older);
    assert_eq!((lab.studies().count(), lab.archived().count()), (1, 1));
    lab.restore(&id);
    assert_eq!([spikes(&lab, &id), spikes(&lab, &next)], [AMMONIA, AMMONIA]);
}

#[test]
fn a_correction_here_and_an_adoption_there_make_one_study() {
    let (mut first, mut second, id) = two_pcs();
    enter(&mut first, &id, 3, "0.23");
    adopt(&mut second, &id);
    for _ in 0..4 {
        exchange(&mut first, &mut second);
    }
    assert_eq!(
        (first.studies().count(), conflict_kinds(&first)),
        (1, vec![])
    );
    assert_eq!(spikes(&second, &id), "0.20 0.21 0.23 0.22 0.24 0.21 0.23");
    let record = &first.records(&id)[0];
    assert_eq!(record.adopted.study.results(Kind::Spike), AMMONIA);
    assert_eq!(
        first.corrections(&id, record)[0].to_string(),
        "Replicate 3: 0.22 → 0.23 (Analyst 1, September 29, 2026, 09:01)"
    );
}

#[test]
fn ten_years_grow_in_step_with_the_entries() {
    let mut lab = pc(1);
    let id = lab.start(
        Study::new(ProcedureId::Revision2).with("analyte=Ammonia|spike=0.25|units=mg/L"),
        "a case",
    );
    let (start, mut sizes) = (day("2016-01-04"), vec![]);
    for week in 0..520 {
        let date = start.plus_days(7 * week);
        let cells = [
            (Column::Date, &*date.to_string()),
            (Column::Batch, &*format!("B{week}")),
        ];
        lab.edit(&id, |study| {
            add(study, Kind::Blank, &format!("0.00{}", week % 9), &cells);
        });
        if week % 4 == 0 {
            let spike = AMMONIA.split(' ').nth(week as usize % 7).unwrap();
            lab.edit(&id, |study| add(study, Kind::Spike, spike, &cells));
        }
        if week % 52 == 51 {
            set(&mut lab, &id, "keep", "change");
            lab.adopt(&id, &date.to_string(), "QA", date).unwrap();
            sizes.push(saved(&mut lab).len());
        }
    }
    // From the third year on, the two-year window is full.
    assert!(
        (sizes[9] - sizes[8]) * 100 < (sizes[3] - sizes[2]) * 103,
        "{sizes:?}"
    );
    let again = opened(2, &saved(&mut lab));
    assert!(again.studies().eq(lab.studies()));
    assert!(again.records(&id).iter().all(|record| record.is_whole));
    assert_eq!(again.records(&id)[9].adopted.study.measurements.len(), 650);
}
