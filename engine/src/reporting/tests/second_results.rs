//! A second result typed into a test's list of samples.

use super::*;
use crate::lab::{Screen, View};

/// BOD has 8.4 at the effluent on March 2, with a flow in its row. 9.1 is then typed for that day.
fn asked() -> (Lab, String) {
    let study = listed(
        usual("BOD"),
        &[Column::Point, Column::Flow],
        "03-02 8.4 Effluent 1.0",
    );
    let (mut lab, id) = lab_with(study);
    lab.view = View::of(Screen::Samples, &id);
    for (column, text, is_finished) in [
        (Column::Result, "9.1", true),
        (Column::Point, "EFFLUENT", true),
        (Column::Collected, "2026-03-02", false),
    ] {
        lab.type_cell(&id, Kind::Sample, 1, column, text);
        assert_eq!(lab.finish_draft(), is_finished);
    }
    (lab, id)
}

fn march(lab: &Lab, id: &str) -> Month {
    months(&lab.for_reporting(&lab.study(id), &lab.flows()), today()).remove(0)
}

#[test]
fn a_replaced_result_is_in_no_figure_and_leaves_its_flow() {
    let (mut lab, id) = asked();
    assert_eq!(
        lab.held_second_results(),
        ["BOD at EFFLUENT on March 2, 2026 already has “8.4”, and the new result is “9.1”."]
    );
    lab.answer_second_results(true);
    assert_digits(march(&lab, &id).value("monthly-average").unwrap(), 9.1);
    // 9.1 × 1.0 × 8.34
    assert_digits(march(&lab, &id).value("monthly-load").unwrap(), 75.894);
    lab.undo(&lab.view.clone()).unwrap();
    assert!(
        lab.study(&id)
            .measurements
            .iter()
            .all(|row| !row.is_excluded())
    );
}

#[test]
fn another_sample_is_averaged_and_is_asked_about_only_once() {
    let (mut lab, id) = asked();
    lab.answer_second_results(false);
    assert_digits(march(&lab, &id).value("monthly-average").unwrap(), 8.75);
    lab.type_cell(&id, Kind::Sample, 1, Column::Result, "9.2");
    assert!(lab.finish_draft());
}

#[test]
fn another_point_or_day_asks_nothing() {
    let (mut lab, id) = asked();
    lab.discard_draft();
    for (column, text) in [
        (Column::Collected, "2026-03-03"),
        (Column::Point, "Influent"),
        (Column::Collected, "2026-03-02"),
    ] {
        lab.type_cell(&id, Kind::Sample, 1, column, text);
        assert!(lab.finish_draft());
    }
}
