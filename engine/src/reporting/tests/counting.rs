//! The lab's rules for non-detects and weeks.

use super::months::plant;
use super::*;
use crate::reporting::counting::{CountingRules, LabRules};

/// Each month has 0.30 and a non-detect, which average 0.15, or 0.16075 at half the MDL of 0.043.
const TWO_MONTHS: &str = "03-02 0.30, 03-03 ND, 04-06 0.30, 04-07 ND";

fn chosen(from: Option<&str>, non_detects: &str) -> LabRules {
    let mut rules = CountingRules::default();
    rules.set("non-detects", non_detects).unwrap();
    LabRules::new(from.map(day), rules)
}

fn lab_of(permit: &str) -> (Lab, String) {
    let (mut lab, id) = lab_with(case("ammonia.csv"));
    lab.adopt(&id, "2026-01-01", "QA", today()).unwrap();
    let samples = plant(permit, TWO_MONTHS);
    lab.edit(&id, |study| {
        study.set("Permit from the start", permit);
        for (_, row) in samples.of_kind(Kind::Sample) {
            study.push(row.clone());
        }
    });
    (lab, id)
}

fn averages_in(lab: &Lab, id: &str) -> Vec<Option<f64>> {
    let all = months(&lab.for_reporting(&lab.study(id), &lab.flows()), today());
    let rounded = |value: f64| (value * 1e9).round() / 1e9;
    all.iter()
        .map(|month| month.value("monthly-average").map(rounded))
        .collect()
}

#[test]
fn they_hold_from_their_month_for_a_test_whose_permit_has_none_of_its_own() {
    for (permit, expected) in [
        ("", [0.15, 0.160_75]),
        ("monthly-average 1; rules lab", [0.15, 0.160_75]),
        // Release 2.0.0 left a default out, and that default stays the permit's own.
        ("monthly-average 1", [0.15, 0.15]),
        ("non-detects limit", [0.1715, 0.1715]),
        ("rules lab; code 809", [0.15, 0.15]),
    ] {
        let (mut lab, id) = lab_of(permit);
        lab.choose_rules(&chosen(Some("2026-04-01"), "half"));
        assert_eq!(averages_in(&lab, &id), expected.map(Some), "{permit}");
    }
}

#[test]
fn they_are_stored_in_the_labs_record_and_stay_out_of_a_studys_export() {
    let (mut lab, id) = lab_of("");
    let (first, later) = (chosen(None, "limit"), chosen(Some("2026-04-01"), "half"));
    lab.choose_rules(&later);
    lab.choose_rules(&first);
    assert_eq!(
        lab.record().typed("Rules from 2026-04"),
        "non-detects half; estimates itself; average mean; week cut"
    );
    assert_eq!(averages_in(&lab, &id), [Some(0.1715), Some(0.160_75)]);
    let shown = lab.for_reporting(&lab.study(&id), &lab.flows());
    assert!(!export::csv::study(&shown, &lab.evaluate(&shown, today())).contains("Rules from"));
    let named = report(&shown, today()).settings;
    assert_eq!(
        [&named[0].0, &named[1].0],
        ["Rules from the start", "Rules from 2026-04"]
    );
    assert!(named[1].1.contains("half the MDL"));
    lab.remove_rules(&later);
    assert_eq!(LabRules::all_in(lab.record()), [first]);
}

#[test]
fn two_pcs_that_choose_differently_get_no_figures_until_one_choice_is_kept() {
    let (mut ours, id) = lab_of("");
    let mut theirs = Lab::new(2, 2);
    theirs.add(ours.take_unsaved());
    ours.choose_rules(&chosen(None, "half"));
    theirs.choose_rules(&chosen(None, "limit"));
    ours.add(theirs.take_unsaved());
    assert_eq!(averages_in(&ours, &id), [None, None]);
}

#[test]
fn the_worked_example_follows_each_choice() {
    for (key, stored, said) in [
        ("non-detects", "zero", "average of 0.25 mg/L"),
        ("non-detects", "half", "average of 0.255375 mg/L"),
        ("estimates", "zero", "average of 0.2275 mg/L"),
        ("estimates", "limit", "average of 0.23825 mg/L"),
        ("average", "median", "average of 0.09 J mg/L"),
        ("week", "cut", "are April 1 to 4, April 5 to 11,"),
        (
            "week",
            "saturday",
            "are March 29 to April 4, April 5 to 11, April 12 to 18 and April 19 to 25.",
        ),
        ("week", "sevens", "and April 22 to 28."),
    ] {
        let mut rules = CountingRules::default();
        rules.set(key, stored).unwrap();
        let conclusion = rules.example(day("2026-04-01")).conclusion;
        assert!(conclusion.contains(said), "{conclusion}");
    }
}
