//! Permits, by point and by month.

use super::months::plant;
use super::*;
use crate::reporting::permit::{BadPermit, Permit};

fn stored(limit: &str, point: &str, from: &str) -> Result<(String, String), BadPermit> {
    let permit = Permit::from_form(
        point,
        Day::from_iso(from),
        "mg/L",
        [("monthly-average", limit)],
    )?;
    Ok((permit.key(), permit.stored_text()))
}

fn two_points() -> Study {
    let study = with_samples(adopted(), "24", &[(Column::Point, "Influent")]);
    with_samples(study, "0.6", &[(Column::Point, "Effluent")])
}

#[test]
fn a_later_permit_does_not_change_an_earlier_month() {
    let mut study = plant("monthly-average 0.5", "03-31 0.4, 04-01 0.4");
    let (key, text) = stored("0.3", "", "2026-04-01").unwrap();
    study.set(&key, &text);
    assert_eq!(
        averages(&study, today()),
        ["2026-03 : 0.4 complies", "2026-04 : 0.4 exceeded"]
    );
    // It comes back from the study's CSV, and from a lab file.
    study.adopted.clear();
    study.run();
}

#[test]
fn a_points_first_permit_leaves_its_earlier_months_their_standard() {
    let study = with_samples(adopted(), "0.6", &[(Column::Point, "Effluent")])
        .with("standard=0.5|standard-period=month");
    let before = averages(&study, today());
    assert!(before[0].ends_with("0.6 exceeded"));
    let later = study.with("Permit from 2030-01 at Effluent=monthly-average 1");
    assert_eq!(averages(&later, today()), before);
}

#[test]
fn estimates_that_count_as_less_are_not_shown_as_readings() {
    let study = plant("estimates zero", "03-02 0.09");
    assert_eq!(
        averages(&study, today()),
        ["2026-03 : Below the LOQ (counted as 0)"]
    );
}

#[test]
fn a_limit_that_cannot_be_read_is_not_stored() {
    assert!(matches!(
        stored("0.5.", "", ""),
        Err(BadPermit::Unreadable(..))
    ));
    assert!(matches!(
        stored("500 ug/L", "", ""),
        Err(BadPermit::Unreadable(..))
    ));
    assert!(matches!(
        stored("0", "", ""),
        Err(BadPermit::NotPositive(_))
    ));
    assert_eq!(
        stored("0,5", " Outfall at weir ", "2026-04-01").unwrap().0,
        "Permit from 2026-04 at Outfall at weir"
    );
}

#[test]
fn a_limit_keeps_the_units_that_it_was_entered_in() {
    let study = plant("monthly-average 500; units ug/L", "03-02 0.6");
    assert_eq!(averages(&study, today()), ["2026-03 : 0.6 exceeded"]);
    report(
        &plant("monthly-average 500; units mg/kg", "03-02 0.6"),
        today(),
    )
    .is(Verdict::Incomplete);
}

#[test]
fn a_new_point_asks_whether_the_limits_apply() {
    let permit = "Permit from the start at effluent=monthly-average 0.5";
    // An effluent's limits are never meant for the influent.
    report(&two_points().with(permit), today()).is(Verdict::Reportable);

    let mut study = two_points()
        .with(permit)
        .cell(Kind::Sample, 0, Column::Point, "Lagoon");
    assert_eq!(
        averages(&study, today()),
        ["2026-03 Lagoon: 24", "2026-03 Effluent: 0.6 exceeded"]
    );
    let asked = report(&study, today())
        .is(Verdict::Incomplete)
        .guidance
        .questions;
    assert_eq!(asked.len(), 1);
    for (answer, lagoon) in [
        ("no", "2026-03 Lagoon: 24"),
        ("yes", "2026-03 Lagoon: 24 exceeded"),
    ] {
        study.answer(&asked[0].target, answer);
        report(&study, today()).is(Verdict::Reportable);
        assert_eq!(averages(&study, today())[0], lagoon);
    }
}

#[test]
fn the_first_releases_standard_is_never_presumed_for_one_of_several_points() {
    let mut study = two_points().with("standard=0.5|standard-period=month");
    assert_eq!(
        averages(&study, today()),
        ["2026-03 Influent: 24", "2026-03 Effluent: 0.6"]
    );
    assert_eq!(report(&study, today()).guidance.questions.len(), 2);
    study.set(&Permit::default().key(), &Permit::default().stored_text());
    report(&study, today()).is(Verdict::Reportable);
}

/// docs/formats.md gives this form.
#[test]
fn a_permit_is_stored_as_its_limits_then_its_settings_then_its_units() {
    let boxes = [
        ("week", "sevens"),
        ("non-detects", "half"),
        ("average", "mean"),
        ("monthly-average", " 0,50 "),
        ("daily-load", ""),
    ];
    let permit = Permit::from_form("Effluent", Some(day("2026-03-01")), "mg/L", boxes).unwrap();
    assert_eq!(permit.key(), "Permit from 2026-03 at Effluent");
    assert_eq!(
        permit.stored_text(),
        "monthly-average 0.50; non-detects half; week sevens; units mg/L"
    );
    assert_eq!(
        Permit::from_field(&permit.key(), &permit.stored_text(), "ug/L"),
        Some(permit)
    );
    assert_eq!(Permit::default().stored_text(), "no limits");
}

#[test]
fn a_stored_setting_that_is_unknown_is_not_taken_for_the_default() {
    for unknown in ["code 810", "monthly-avg 0.5", "median"] {
        let found = report(&plant(unknown, "03-02 0.6"), today()).is(Verdict::Incomplete);
        assert!(found.findings[0].contains(unknown), "{:?}", found.findings);
    }
    report(&plant("no limits", "03-02 0.6"), today()).is(Verdict::Reportable);
}
