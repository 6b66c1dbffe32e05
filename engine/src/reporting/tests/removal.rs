//! Percent removal, and which point is the influent.

use super::*;
use crate::reporting::Influent;

const REMOVAL: &str = "percent-removal";

fn removal(least: &str, influent: &str, effluent: &str) -> Month {
    let dated = |point: &str, results: &str| {
        let each = (2..).zip(results.split_terminator(' '));
        each.map(|(day, result)| format!("03-{day:02} {result} {point}"))
            .collect::<Vec<_>>()
    };
    let samples = [dated("Influent", influent), dated("Effluent", effluent)].concat();
    let permit = format!("percent-removal {least}");
    month_at(&at_points("BOD", &permit, &samples.join(", ")), "Effluent")
}

fn points_with_removal(study: &Study) -> Vec<String> {
    let all = months(study, today()).into_iter();
    all.filter(|month| month.value(REMOVAL).is_some())
        .map(|month| month.point)
        .collect()
}

#[test]
fn it_comes_from_the_two_monthly_averages() {
    let month = removal("85%", "210 195 230 160", "8.4 <2 12 31");
    assert_digits(month.value(REMOVAL).unwrap(), 93.535);
    assert_eq!(month.said(REMOVAL), "93.5 complies");
    let figure = figure(&month, REMOVAL);
    assert_eq!((figure.label, &*figure.units), ("Percent removal", "%"));
}

#[test]
fn each_side_of_the_least_allowed_with_results_above_the_range() {
    for (influent, effluent, said) in [
        ("200", "30", "85.0 complies"),
        ("200", "30.02", "84.99 exceeded"),
        ("20", "30", "-50.0 exceeded"),
        ("200", ">30", "<85.0 exceeded"),
        ("200", ">29", "<85.5 confirm"),
        (">200", "30", ">85.0 complies"),
        (">200", "31", ">84.5 confirm"),
        (">200", ">30", "Withheld"),
        // It counts as zero, but may be anything up to 40.
        ("200", "<40", "100.0 confirm"),
        ("200", "<4", "100.0 complies"),
    ] {
        assert_eq!(
            removal("85", influent, effluent).said(REMOVAL),
            said,
            "{influent}, {effluent}"
        );
    }
}

#[test]
fn a_bad_influent_withholds_the_removal_alone() {
    for (influent, why) in [
        ("0 <2", "The influent's monthly average is zero"),
        ("200 abc", "An influent result is on hold"),
        ("", "Percent removal needs the results of one influent"),
    ] {
        let month = removal("85", influent, "10");
        let figure = figure(&month, REMOVAL);
        assert!(
            figure.value.is_none() && figure.why.starts_with(why),
            "{figure:?}"
        );
        assert_eq!(month.value("monthly-average"), Some(10.0));
    }
    let halved = at_points(
        "BOD",
        "percent-removal 85",
        "03-02 0 Influent, 03-02 5 Effluent",
    )
    .with("Permit from the start at Influent=non-detects half");
    assert_eq!(month_at(&halved, "Effluent").said(REMOVAL), "Withheld");
    let other_month = at_points(
        "BOD",
        "percent-removal 85",
        "02-10 200 Influent, 03-10 10 Effluent",
    );
    assert!(
        month_at(&other_month, "Effluent").remarks()[0]
            .starts_with("The influent has no results this month")
    );
}

#[test]
fn it_belongs_to_the_effluent_and_a_usual_name_finds_the_influent() {
    for (test, points, expected) in [
        ("BOD", "Influent Effluent", &["Effluent"][..]),
        ("TSS", "INF-1 Weir", &["Weir"]),
        ("TSS", "Raw Downstream Final", &["Final"]),
        ("BOD", "Influent -", &[""]),
        ("BOD", "Raw-sludge Effluent", &[]),
        ("BOD", "Influent-1 Influent-2 Effluent", &[]),
        ("Temperature", "Influent Effluent", &[]),
        ("DO", "Influent Effluent", &[]),
        ("E. coli", "Influent Effluent", &[]),
    ] {
        let samples: Vec<_> = points
            .split(' ')
            .map(|point| format!("03-02 10 {point}"))
            .collect();
        let study = at_points(test, "", &samples.join(", "));
        assert_eq!(points_with_removal(&study), expected, "{test} at {points}");
    }
}

#[test]
fn the_lab_can_say_which_point_is_the_influent() {
    let samples = "03-02 200 Wetwell, 03-02 100 Influent, 03-02 10 Effluent";
    let (mut lab, id) = lab_with(at_points("BOD", "", samples));
    for (influent, expected) in [
        (Influent::At("wetwell".into()), Some(95.0)),
        (Influent::NotSampled, None),
        (Influent::ByName, Some(90.0)),
    ] {
        lab.choose_influent(&influent);
        assert_eq!(Influent::of(lab.record()), influent);
        let study = lab.for_reporting(&lab.study(&id), &lab.flows());
        assert_eq!(month_at(&study, "Effluent").value(REMOVAL), expected);
    }
}
