//! A flow is entered once, for a point and a day.

use super::*;
use crate::lab::{LAB_RECORD, View};

const CELLS: [Column; 2] = [Column::Point, Column::Flow];

/// Starts BOD, TSS and CBOD with these samples, whose rows keep their flows as release 2.0.0's did.
fn lab_of(samples: [&str; 3]) -> (Lab, [String; 3]) {
    let (mut lab, mut samples) = (Lab::new(1, 1), samples.into_iter());
    let ids = ["BOD", "TSS", "CBOD"].map(|name| {
        lab.start(
            listed(usual(name), &CELLS, samples.next().unwrap()),
            "a case",
        )
    });
    (lab, ids)
}

/// Gives the flows that each test shows, with a dash for none.
fn shown(lab: &Lab) -> Vec<String> {
    let flows = |study| {
        let study = lab.for_reporting(study, &lab.flows());
        let rows = study.of_kind(Kind::Sample);
        let each = rows.map(|(_, row)| Some(row.get(Column::Flow)).filter(|text| !text.is_empty()));
        each.map(|text| text.unwrap_or("-"))
            .collect::<Vec<_>>()
            .join(" ")
    };
    lab.studies().map(flows).collect()
}

fn load(lab: &Lab, id: &str) -> Option<f64> {
    months(&lab.for_reporting(&lab.study(id), &lab.flows()), today())[0].value("monthly-load")
}

fn enter(lab: &mut Lab, id: &str, column: Column, text: &str) {
    lab.type_cell(id, Kind::Sample, 0, column, text);
    assert!(lab.finish_draft());
}

fn reopened(lab: &Lab) -> Lab {
    LabFile::read(lab.write_file().as_bytes(), &|_| None)
        .unwrap()
        .lab()
}

fn stored(lab: &Lab) -> Vec<String> {
    let fields = lab.record().fields.iter();
    fields.map(|(key, text)| format!("{key}: {text}")).collect()
}

#[test]
fn a_typed_flow_is_kept_in_the_labs_record_and_serves_every_test_at_its_point() {
    let (mut lab, [bod, tss, _]) = lab_of([
        "03-02 10 Effluent",
        "03-02 5 EFFLUENT",
        "03-02 9 Influent, 03-03 9 Effluent",
    ]);
    enter(&mut lab, &bod, Column::Flow, "1.2");
    assert_eq!(stored(&lab), ["Flow on 2026-03-02 at effluent: 1.2"]);
    assert!(!lab.study(&bod).measurements[0].has(Column::Flow));
    assert_eq!(shown(&reopened(&lab)), ["1.2", "1.2", "- -"]);
    // 5 × 1.2 × 8.34
    assert_digits(load(&lab, &tss).unwrap(), 50.04);

    enter(&mut lab, &tss, Column::Flow, "1.5");
    assert_eq!(shown(&lab), ["1.5", "1.5", "- -"]);
    lab.type_cell(&bod, Kind::Sample, 0, Column::Flow, "");
    assert_eq!(shown(&lab)[0], "-", "while it is being deleted");
    lab.finish_draft();
    assert_eq!(
        (shown(&lab), stored(&lab)),
        (vec!["-".into(), "-".into(), "- -".into()], vec![])
    );
    lab.undo(&View::default()).unwrap();
    assert_eq!(shown(&lab), ["1.5", "1.5", "- -"]);
}

#[test]
fn an_old_rows_flow_is_its_points_and_days_and_is_corrected_everywhere_at_once() {
    let (mut lab, [bod, _, cbod]) = lab_of(["03-02 10 A 1.2", "03-02 5 A 1.20", "03-02 9 A"]);
    assert_eq!(shown(&lab), ["1.2", "1.20", "1.2"]);
    assert_digits(load(&lab, &cbod).unwrap(), 90.072);
    for id in [&bod, &cbod] {
        enter(&mut lab, id, Column::Flow, "2");
        assert_eq!(shown(&lab), ["2"; 3]);
        lab.undo(&View::default()).unwrap();
        assert_eq!(shown(&lab), ["1.2", "1.20", "1.2"]);
    }
}

#[test]
fn where_old_rows_differ_each_keeps_its_own() {
    let (mut lab, [bod, tss, cbod]) = lab_of(["03-02 10 A 1.2", "03-02 5 A 2", "03-02 9 A"]);
    assert_digits(load(&lab, &bod).unwrap(), 100.08);
    assert_digits(load(&lab, &tss).unwrap(), 83.4);
    assert_eq!(load(&lab, &cbod), None);
    enter(&mut lab, &cbod, Column::Flow, "3");
    assert_eq!(shown(&lab), ["1.2", "2", "3"]);
    enter(&mut lab, &bod, Column::Flow, "1.3");
    assert_eq!(shown(&lab), ["1.3", "2", "1.3"]);
}

#[test]
fn clearing_the_wrong_one_of_two_flows_leaves_the_other() {
    let (mut lab, [bod, ..]) = lab_of(["03-02 10 A 12, 03-02 10 A 1.2", "03-02 5 A", "03-03 9 A"]);
    assert_eq!(shown(&lab), ["12 1.2", "-", "-"]);
    enter(&mut lab, &bod, Column::Flow, "");
    assert_eq!(shown(&lab), ["1.2 1.2", "1.2", "-"]);
}

#[test]
fn a_flow_that_cannot_be_shared_stays_in_its_row() {
    let (mut lab, [bod, tss, cbod]) = lab_of(["03-02 10 A", "03-02 5 A, 03-02 6 A", "03-02 9 A"]);
    for text in ["1.2.", "85000", "-1"] {
        enter(&mut lab, &bod, Column::Flow, text);
        assert_eq!(shown(&lab), [text, "- -", "-"]);
    }
    let two = [vec!["1".to_owned()], vec!["2".to_owned()]];
    lab.edit(&tss, |study| {
        study.fill(Kind::Sample, 0, &[Column::Flow], &two, today());
    });
    lab.type_cell(&cbod, Kind::Sample, 1, Column::Flow, "4");
    lab.finish_draft();
    assert_eq!(
        (shown(&lab), stored(&lab)),
        (vec!["-1".into(), "1 2".into(), "- 4".into()], vec![])
    );
}

#[test]
fn flows_are_filled_down_cleared_and_added_with_a_sample() {
    let (mut lab, [bod, tss, _]) = lab_of(["03-02 10 A, 03-03 10 A", "03-03 5 A", "03-09 9 A"]);
    enter(&mut lab, &bod, Column::Flow, "1.2");
    lab.edit_as_shown(&bod, |study| {
        study.fill_down(Kind::Sample, Column::Flow, 0..=1);
    });
    assert_eq!(shown(&lab), ["1.2 1.2", "1.2", "-"]);
    lab.edit_as_shown(&bod, |study| {
        study.clear_cells(Kind::Sample, Column::Flow, 0..=1);
    });
    assert_eq!(stored(&lab), [""; 0]);

    let sample = Measurement::new(Kind::Sample)
        .with(Column::Collected, "2026-03-09")
        .with(Column::Point, "A")
        .with(Column::Flow, "0.8");
    lab.edit(&tss, |study| study.push(sample.with(Column::Result, "7")));
    assert_eq!(stored(&lab), ["Flow on 2026-03-09 at a: 0.8"]);
    assert_eq!(shown(&lab), ["- -", "- 0.8", "0.8"]);
    lab.undo(&View::default()).unwrap();
    assert_eq!(shown(&lab), ["- -", "-", "-"]);
}

#[test]
fn a_flow_follows_a_corrected_date_or_a_point_that_was_left_out() {
    let (mut lab, [bod, tss, _]) = lab_of(["03-20 10", "03-02 5", "03-09 9"]);
    enter(&mut lab, &bod, Column::Flow, "1.2");
    enter(&mut lab, &bod, Column::Collected, "2026-03-02");
    assert_eq!(stored(&lab), ["Flow on 2026-03-02: 1.2"]);
    enter(&mut lab, &bod, Column::Point, "Weir");
    assert_eq!(shown(&lab), ["1.2", "1.2", "-"]);
    enter(&mut lab, &tss, Column::Point, "Weir");
    // The other sample of that day still needs the flow.
    enter(&mut lab, &tss, Column::Collected, "2026-03-04");
    assert_eq!(shown(&lab), ["1.2", "-", "-"]);
}

#[test]
fn two_pcs_that_enter_different_flows_give_no_load_until_one_is_chosen() {
    let (mut lab, [bod, tss, _]) = lab_of(["03-02 10 Weir", "03-02 5 weir", "03-09 9"]);
    let mut other = reopened(&lab);
    enter(&mut lab, &bod, Column::Flow, "1.2");
    enter(&mut other, &tss, Column::Flow, "2.1");
    lab.add(other.take_unsaved());
    assert_eq!(shown(&lab), ["-"; 3]);
    let conflict = lab.conflicts().next().unwrap().clone();
    assert_eq!(conflict.study, LAB_RECORD);
    lab.settle(&conflict, 0);
    assert!(load(&lab, &bod).is_some() && load(&lab, &tss).is_some());
}

#[test]
fn an_example_neither_gives_nor_takes_a_flow() {
    let (mut lab, [bod, ..]) = lab_of(["08-02 10 Effluent", "08-09 5 Effluent", "03-09 9"]);
    let example = lab.add_results_example(today()).unwrap();
    assert_eq!(shown(&lab)[..2], ["-", "-"]);
    enter(&mut lab, &example, Column::Flow, "");
    enter(&mut lab, &bod, Column::Flow, "3");
    assert_eq!(shown(&lab), ["3", "-", "-", "- 1.0 0.8 1.5"]);
}
