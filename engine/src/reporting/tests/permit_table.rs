//! A point's permit, entered as one table.

use super::*;
use crate::lab::View;
use crate::reporting::form::{HIGH_COUNT, WHOSE_RULES};
use crate::reporting::permit_table::{
    PermitChange, PermitTable, known_points, tests_with_own_rules,
};

const MONTHLY: FigureId = FigureId::MonthlyAverage;

fn lab_of(tests: impl IntoIterator<Item = Study>) -> Lab {
    let mut lab = Lab::new(1, 1);
    for test in tests {
        lab.start(test, "a case");
    }
    lab
}

fn plant() -> Lab {
    let samples = "03-02 12 Effluent, 04-06 12 Effluent";
    lab_of(["BOD", "pH", "E. coli", "Temperature"].map(|test| at_points(test, "", samples)))
}

fn table(lab: &Lab, point: &str, month: &str) -> PermitTable {
    PermitTable::of(&lab.tests_for_permits(""), point, Day::from_iso(month))
}

/// Gives the first test this monthly limit, starting from April's table.
fn change(lab: &mut Lab, limit: &str, change: PermitChange) {
    let mut table = table(lab, "effluent", "2026-04-01");
    table.rows[0].set(MONTHLY.field(), limit);
    lab.save_permit(&table, change, None).unwrap();
}

fn limits(lab: &Lab) -> Vec<String> {
    let all = months(&lab.tests_for_permits("")[0], today());
    all.iter()
        .map(|month| figure(month, "monthly-average").limit)
        .collect()
}

#[test]
fn each_test_has_the_boxes_that_suit_it() {
    let rows = table(&plant(), "Effluent", "").rows;
    let fields = || {
        FigureId::ALL
            .map(FigureId::field)
            .into_iter()
            .chain([&HIGH_COUNT])
    };
    let marks = rows.iter().map(|row| {
        fields()
            .map(|field| if row.has_box(field) { 'x' } else { '.' })
            .collect::<String>()
    });
    assert_eq!(
        marks.collect::<Vec<_>>(),
        ["xxxxxxxx..", "xx........", ".xxx....xx", "xxxx......"]
    );
    assert_eq!(known_points(&plant().tests_for_permits("")), ["Effluent"]);
}

#[test]
fn first_limits_hold_from_the_start_follow_the_labs_rules_and_are_undone_together() {
    let mut lab = plant();
    let mut first = table(&lab, "Effluent", "2026-04-01");
    first.rows[0].set(MONTHLY.field(), "30");
    first.rows[1].set(FigureId::DailyMinimum.field(), "6.0");
    assert!(!first.needs_explaining());
    lab.save_permit(&first, PermitChange::Correction, None)
        .unwrap();
    let stored = |lab: &Lab| {
        let tests = lab.tests_for_permits("");
        let texts = tests
            .iter()
            .map(|test| test.typed("Permit from the start at Effluent").to_owned());
        texts.collect::<Vec<_>>()
    };
    assert_eq!(
        stored(&lab),
        [
            "monthly-average 30; rules lab; units mg/L",
            "daily-minimum 6.0; rules lab; units SU",
            "",
            ""
        ]
    );
    lab.undo(&View::default()).unwrap();
    assert_eq!(stored(&lab), [""; 4]);
}

#[test]
fn a_mistyped_limit_is_corrected_back_to_its_first_month_and_a_new_one_leaves_earlier_months() {
    let mut lab = plant();
    change(&mut lab, "3", PermitChange::Correction);
    let mut second = table(&lab, "Effluent", "2026-04-01");
    assert!(!second.needs_explaining());
    second.rows[0].set(MONTHLY.field(), "30");
    assert!(second.needs_explaining());
    change(&mut lab, "30", PermitChange::Correction);
    assert_eq!(limits(&lab), ["30", "30"]);
    change(&mut lab, "1", PermitChange::NewFrom(day("2026-04-01")));
    change(&mut lab, "10", PermitChange::Correction);
    assert_eq!(limits(&lab), ["30", "10"]);

    let later = table(&lab, "Effluent", "2026-07-01");
    assert_eq!(later.periods, [None, later.from]);
    lab.remove_permit(&later);
    assert_eq!(limits(&lab), ["30", "30"]);
}

#[test]
fn one_bad_box_is_named_and_nothing_is_saved() {
    let mut lab = plant();
    let (mut bad, before) = (table(&lab, "Effluent", ""), lab.checksum());
    bad.rows[0].set(MONTHLY.field(), "30");
    bad.rows[2].set(MONTHLY.field(), "lots");
    let why = lab
        .save_permit(&bad, PermitChange::Correction, None)
        .unwrap_err();
    assert_eq!((&*why.test, lab.checksum()), ("E. coli", before));
    let at_fault = |id: FigureId| bad.rows[2].is_at_fault(id.field());
    assert!(at_fault(MONTHLY) && !at_fault(FigureId::DailyMaximum));
}

#[test]
fn a_permit_from_release_2_keeps_its_own_rules_until_it_is_told_to_follow_the_labs() {
    let mut lab = lab_of([at_points(
        "BOD",
        "monthly-average 3; units mg/L",
        "04-06 12 Effluent",
    )]);
    change(&mut lab, "30", PermitChange::Correction);
    let with_own = |lab: &Lab| tests_with_own_rules(&lab.tests_for_permits(""), day("2026-04-01"));
    assert_eq!(with_own(&lab), ["BOD"]);
    let mut following = table(&lab, "Effluent", "");
    following.rows[0].set(&WHOSE_RULES, "lab");
    lab.save_permit(&following, PermitChange::Correction, None)
        .unwrap();
    assert_eq!((with_own(&lab), limits(&lab)), (vec![], vec!["30".into()]));
}

#[test]
fn saving_a_new_points_table_answers_whether_anothers_limits_apply() {
    let samples = "04-06 12 Effluent, 04-06 12 Lagoon";
    for (copies, expected) in [(false, ["30", ""]), (true, ["30", "30"])] {
        let mut lab = lab_of([at_points("BOD", "monthly-average 30", samples)]);
        let mut lagoon = table(&lab, "Lagoon", "2026-04-01");
        assert_eq!(lagoon.point_to_copy(), Some("Effluent"));
        if copies {
            lagoon.copy_from(&table(&lab, "Effluent", "2026-04-01"));
        }
        lab.save_permit(&lagoon, PermitChange::Correction, None)
            .unwrap();
        report(&lab.tests_for_permits("")[0], today()).is(Verdict::Reportable);
        assert_eq!(limits(&lab), expected);
    }
}

#[test]
fn what_someone_else_changes_while_the_table_is_open_is_kept() {
    let mut lab = plant();
    let mut open = table(&lab, "Effluent", "");
    open.rows[0].set(FigureId::WeeklyAverage.field(), "45");
    open.rows[1].set(FigureId::DailyMinimum.field(), "6");
    change(&mut lab, "30", PermitChange::Correction);
    lab.archive(&open.rows[1].test_id);
    let rebased = open.rebased_on(&lab.tests_for_permits(""));
    lab.save_permit(&rebased, PermitChange::Correction, None)
        .unwrap();
    let saved = table(&lab, "Effluent", "").rows;
    let texts = [FigureId::WeeklyAverage, MONTHLY].map(|id| saved[0].text(id.field()));
    assert_eq!((texts, saved.len()), (["45", "30"], 3));
}

#[test]
fn a_monthly_limit_above_the_weekly_one_is_pointed_out_until_it_is_saved() {
    let mut lab = plant();
    let mut typed = table(&lab, "Effluent", "");
    typed.rows[0].set(FigureId::WeeklyAverage.field(), "30");
    typed.rows[0].set(MONTHLY.field(), "30");
    assert_eq!(typed.swapped_limits(), None);
    typed.rows[0].set(MONTHLY.field(), "45");
    assert_eq!(
        typed.swapped_limits().unwrap().to_string(),
        "For BOD, the limit on the monthly average is above the limit on the weekly average. That is unusual, so check that the two are not swapped."
    );
    lab.save_permit(&typed, PermitChange::Correction, None)
        .unwrap();
    assert_eq!(table(&lab, "Effluent", "").swapped_limits(), None);
}

#[test]
fn undoing_a_permit_says_so_briefly() {
    let mut lab = plant();
    change(&mut lab, "3", PermitChange::Correction);
    assert_eq!(
        lab.undo(&View::default()).unwrap().to_string(),
        "Undid your edit in BOD. The permit (effluent, from the start) is as it was before."
    );
}
