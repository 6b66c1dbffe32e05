//! A sampling point is renamed, or joined to another.

use super::*;
use crate::lab::point_renaming::NotRenamed;
use crate::lab::{LAB_RECORD, View};
use crate::reporting::Influent;
use crate::reporting::former_points::FormerPoints;
use crate::reporting::grid::points_to_offer;

/// Starts a lab with BOD, the given fields of that test, and the given fields of the lab's record.
fn lab_of(samples: &str, fields: &[(&str, &str)], record: &[(&str, &str)]) -> (Lab, String) {
    let (mut lab, mut bod) = (
        Lab::new(1, 1),
        listed(usual("BOD"), &[Column::Point], samples),
    );
    for (key, text) in fields {
        bod.set(key, text);
    }
    let id = lab.start(bod, "a case");
    lab.edit(LAB_RECORD, |own| {
        for (key, text) in record {
            own.set(key, text);
        }
    });
    (lab, id)
}

/// Returns the cautions that the user was given.
fn rename(lab: &mut Lab, from: &str, to: &str) -> Vec<String> {
    let plan = lab.plan_renaming(from, to).unwrap();
    lab.rename_point(&plan);
    plan.cautions()
}

fn march(lab: &Lab, id: &str, point: &str) -> Month {
    month_at(&lab.for_reporting(&lab.study(id), &lab.flows()), point)
}

fn tabs(lab: &Lab) -> Vec<String> {
    let studies: Vec<_> = lab.own_studies().cloned().collect();
    points_to_offer(&studies, lab.record(), Day::from_iso("2026-03-01").unwrap())
}

fn outcome(lab: &Lab, id: &str, point: &str) -> Option<Compliance> {
    figure(&march(lab, id, point), "monthly-average").outcome
}

#[test]
fn two_names_for_one_place_become_one_month_and_one_undo_parts_them() {
    let (mut lab, bod) = lab_of(
        "03-02 10 Effluent, 03-09 40 EFF-001, 03-02 200 Influent",
        &[("Permit from the start at Effluent", "monthly-average 20")],
        &[
            ("Flow on 2026-03-02 at effluent", "1"),
            ("Flow on 2026-03-09 at eff-001", "2"),
        ],
    );
    let before = (lab.study(&bod), lab.record().clone());
    assert_eq!(outcome(&lab, &bod, "Effluent"), Some(Compliance::Met));

    assert_eq!(rename(&mut lab, "EFF-001", "effluent"), [""; 0]);
    assert_eq!(tabs(&lab), ["Effluent", "Influent"]);
    let month = march(&lab, &bod, "Effluent");
    // (10 + 40) ÷ 2; (10 × 1 + 40 × 2) ÷ 2 × 8.34; (200 - 25) ÷ 200
    for (key, value) in [
        ("monthly-average", 25.0),
        ("monthly-load", 375.3),
        ("percent-removal", 87.5),
    ] {
        assert_digits(month.value(key).unwrap(), value);
    }
    assert_eq!(outcome(&lab, &bod, "Effluent"), Some(Compliance::Exceeded));

    lab.undo(&View::default()).unwrap();
    assert!(lab.study(&bod).same_entries(&before.0) && lab.record().same_entries(&before.1));
}

#[test]
fn a_new_name_keeps_the_permits_and_the_influent() {
    let (mut lab, bod) = lab_of(
        "03-02 25 Effluent, 03-02 200 Influent, 03-02 25 Creek",
        &[
            ("Permit from the start at Effluent", "monthly-average 30"),
            ("Permit from 2026-03 at Effluent", "monthly-average 20"),
            ("Limits of “Effluent” apply at “Creek”", "yes"),
        ],
        &[],
    );
    for (from, to) in [
        ("Effluent", "outfall 1"),
        ("outfall 1", "Outfall 1"),
        ("Influent", "701"),
    ] {
        rename(&mut lab, from, to);
    }
    assert_eq!(tabs(&lab), ["Outfall 1", "Creek", "701"]);
    for point in ["Outfall 1", "Creek"] {
        assert_eq!(outcome(&lab, &bod, point), Some(Compliance::Exceeded));
    }
    assert_digits(
        march(&lab, &bod, "Outfall 1")
            .value("percent-removal")
            .unwrap(),
        87.5,
    );
    let former = FormerPoints::of(lab.record(), &[lab.study(&bod)]);
    assert_eq!(former.present_name("EFFLUENT"), Some("Outfall 1"));
    assert_eq!(former.present_name("Outfall 1"), None);
}

#[test]
fn a_join_keeps_the_only_limits_that_either_point_has() {
    let limits = "monthly-average 20";
    let cases: [&[(&str, &str)]; 5] = [
        &[("Permit from the start at A", limits)],
        &[
            ("Permit from the start at B", limits),
            ("Permit from the start at A", "no limits"),
        ],
        &[
            ("Permit from the start at A", limits),
            ("Permit from 2026-02 at B", "no limits"),
        ],
        &[
            ("Permit from the start at A", limits),
            ("Limits of “A” apply at “B”", "yes"),
        ],
        &[
            ("Permit from the start at B", limits),
            ("Limits of “B” apply at “A”", "yes"),
        ],
    ];
    for fields in cases {
        let (mut lab, bod) = lab_of("03-02 25 A, 03-03 25 B", fields, &[]);
        rename(&mut lab, "A", "B");
        assert_eq!(tabs(&lab), ["B"]);
        assert_eq!(
            outcome(&lab, &bod, "B"),
            Some(Compliance::Exceeded),
            "{fields:?}"
        );
    }
}

#[test]
fn what_both_points_have_is_told_first() {
    let (mut lab, bod) = lab_of(
        "03-02 20 A, 03-02 30 B",
        &[
            ("Permit from the start at A", "monthly-average 20"),
            ("Permit from the start at B", "monthly-average 30"),
        ],
        &[
            ("Flow on 2026-03-02 at a", "2"),
            ("Flow on 2026-03-02 at b", "1"),
        ],
    );
    assert_eq!(
        rename(&mut lab, "A", "B"),
        [
            "Both points have a result for BOD on March 2, 2026. Both results will count. If they are one sample, remove one afterward.",
            "The two points have different flows on March 2, 2026. Check the flow at B afterward.",
            "The two points have different permits for BOD, and only one can be kept. Check the permit at B afterward.",
        ]
    );
    assert_eq!(outcome(&lab, &bod, "B"), Some(Compliance::Met));
    // 25 × 1 × 8.34
    assert_digits(march(&lab, &bod, "B").value("monthly-load").unwrap(), 208.5);
}

#[test]
fn samples_with_no_point_are_named_and_keep_the_first_releases_standard() {
    let (mut lab, bod) = lab_of(
        "03-02 25 -, 03-03 25 Influent",
        &[("standard", "20"), ("standard-period", "month")],
        &[("Flow on 2026-03-02", "1")],
    );
    rename(&mut lab, "", "Effluent");
    assert_eq!(tabs(&lab), ["Effluent", "Influent"]);
    assert_eq!(outcome(&lab, &bod, "Effluent"), Some(Compliance::Exceeded));
    assert_digits(
        march(&lab, &bod, "Effluent").value("monthly-load").unwrap(),
        208.5,
    );
}

#[test]
fn a_usual_tab_can_be_renamed_before_it_has_results() {
    let mut lab = Lab::new(1, 1);
    lab.start(usual("BOD"), "a case");
    rename(&mut lab, "Effluent", "Outfall 001");
    assert_eq!(tabs(&lab), ["Outfall 001", "Influent"]);
    rename(&mut lab, "Influent", "701");
    assert_eq!(Influent::of(lab.record()), Influent::At("701".into()));
    for same in [" ", "701"] {
        assert_eq!(lab.plan_renaming("701", same), Err(NotRenamed::NoNewName));
    }
}

#[test]
fn a_stray_result_brings_no_limits_to_the_influent_or_to_a_point_that_declined_them() {
    for point in ["Influent", "Creek"] {
        let (mut lab, bod) = lab_of(
            &format!("03-02 200 -, 03-03 200 {point}, 03-03 10 Effluent"),
            &[
                ("Permit from the start", "monthly-average 30"),
                ("Limits of “” apply at “Effluent”", "yes"),
                ("Limits of “” apply at “Creek”", "no"),
            ],
            &[],
        );
        rename(&mut lab, "", point);
        assert_eq!(outcome(&lab, &bod, point), None);
        assert_eq!(outcome(&lab, &bod, "Effluent"), Some(Compliance::Met));
    }
}

#[test]
fn only_the_influent_stays_the_influent() {
    let removal = |samples: &str, from, to| {
        let (mut lab, bod) = lab_of(&format!("03-02 20 Effluent, {samples}"), &[], &[]);
        rename(&mut lab, from, to);
        let figures = march(&lab, &bod, "Effluent").figures();
        figures
            .into_iter()
            .find(|own| own.key == "percent-removal")?
            .value
    };
    // (200 - 20) ÷ 200
    let two = "03-02 200 Influent, 03-02 2000 Headworks";
    assert_eq!(removal(two, "Headworks", "Septage"), Some(90.0));
    assert_eq!(
        removal("03-02 100 INF-001, 03-03 300 701", "INF-001", "701"),
        Some(90.0)
    );
    assert_eq!(removal("03-02 200 Creek", "Influent", "Creek"), None);
}

#[test]
fn a_flow_that_came_with_a_file_is_not_erased_by_the_other_points() {
    let mut lab = Lab::new(1, 1);
    let bod = lab.start(at_points("BOD", "", "03-02 10 Effluent 1"), "a file");
    lab.edit(LAB_RECORD, |record| {
        record.set("Flow on 2026-03-02 at eff", "2");
    });
    assert_eq!(rename(&mut lab, "Eff", "Effluent").len(), 1);
    assert_digits(
        march(&lab, &bod, "Effluent").value("monthly-load").unwrap(),
        83.4,
    );
}

#[test]
fn limits_that_only_earlier_months_had_are_not_dropped_unsaid() {
    let cautions = |later: &str| {
        let fields = [
            ("Permit from the start at A", "monthly-average 20"),
            (later, "monthly-average 20"),
        ];
        rename(
            &mut lab_of("03-02 25 A, 03-03 25 B", &fields, &[]).0,
            "A",
            "B",
        )
    };
    assert_eq!(cautions("Permit from 2026-06 at B").len(), 1);
    assert_eq!(cautions("Permit from the start at B"), [""; 0]);
}

#[test]
fn history_tells_of_a_renaming_once() {
    let samples: Vec<_> = (10..30).map(|day| format!("03-{day} 5 A")).collect();
    let (mut lab, bod) = lab_of(&samples.join(", "), &[], &[]);
    rename(&mut lab, "A", "B");
    let latest = &lab.history(Some(&bod), true, 1).items[0];
    let told: Vec<_> = latest.changes.iter().map(ToString::to_string).collect();
    assert_eq!(told, ["Sampling point of 20 samples: A → B"]);
}

#[test]
fn a_point_that_once_shared_the_others_limits_keeps_its_later_permit() {
    let (mut lab, bod) = lab_of(
        "02-02 25 B, 03-02 25 A, 03-03 25 B",
        &[
            ("Permit from the start at A", "monthly-average 30"),
            ("Limits of “A” apply at “B”", "yes"),
            ("Permit from 2026-03 at B", "monthly-average 20"),
        ],
        &[],
    );
    rename(&mut lab, "A", "B");
    let all = months(&lab.study(&bod), today());
    let limits: Vec<_> = all
        .iter()
        .map(|month| figure(month, "monthly-average").limit)
        .collect();
    assert_eq!(limits, ["30", "20"]);
}

#[test]
fn joining_an_effluent_to_the_influent_is_questioned() {
    let (mut lab, _) = lab_of(
        "03-02 200 Influent, 03-03 8 Final, 03-04 190 Headworks",
        &[],
        &[],
    );
    assert_eq!(rename(&mut lab, "Headworks", "Influent"), [""; 0]);
    assert!(rename(&mut lab, "Final", "Influent")[0].starts_with("Influent is your influent"));
}
