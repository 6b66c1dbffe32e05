//! The figures of bacteria, pH and dissolved oxygen.

use super::*;
use crate::reporting::permit::{BadPermit, Permit};

fn labels(month: &Month) -> Vec<&'static str> {
    month.figures().iter().map(|figure| figure.label).collect()
}

#[test]
fn bacteria_have_geometric_means() {
    for (samples, mean, said) in [
        (
            "03-02 10, 03-03 20, 03-09 40, 03-16 30, 03-23 800",
            45.359,
            "45 complies",
        ),
        (
            "03-02 50, 03-03 100, 03-04 150, 03-05 200",
            110.67,
            "111 complies",
        ),
        (
            "03-02 <1, 03-09 12, 03-16 >2419.6, 03-23 35",
            31.750,
            ">31.8 confirm",
        ),
        ("03-02 0, 03-03 100", 10.0, "10 complies"),
        ("03-02 <10, 03-03 4000", 200.0, "200 exceeded"),
        ("03-02 126, 03-03 126, 03-04 126", 126.0, "126 complies"),
        ("03-02 <1, 03-03 <1", 1.0, "<1 (counted as 1) complies"),
    ] {
        // The permit's ways of counting are not for bacteria.
        let permit = "monthly-average 126; non-detects half; average median";
        let month = only_month(usual("E. coli"), permit, samples);
        assert_digits(month.value("monthly-average").unwrap(), mean);
        assert_eq!(month.said("monthly-average"), said);
    }
}

#[test]
fn a_days_bacteria_are_averaged_first_and_have_no_load() {
    let month = only_month(
        usual("E. coli"),
        "",
        "03-02 10 1.2, 03-02 1000, 03-03 4, 03-09 5",
    );
    // The days are 100, 4 and 5. The first week is √400, and the month ∛2000.
    for (key, value) in [
        ("daily-maximum", 100.0),
        ("weekly-average", 20.0),
        ("monthly-average", 12.599),
    ] {
        assert_digits(month.value(key).unwrap(), value);
    }
    assert_eq!(
        labels(&month),
        [
            "Daily maximum",
            "Weekly geometric mean",
            "Monthly geometric mean"
        ]
    );
    assert_eq!(
        month.remarks(),
        ["March 2: The day has more than one result, and counts as their average."]
    );
    let settings = month.settings_in_words();
    assert!(
        settings.contains("0 counts as 1") && !settings.contains("non-detect"),
        "{settings}"
    );
    samples(usual("E. coli"), "-999", &[]).is(Verdict::Incomplete);
}

#[test]
fn ph_has_its_lowest_and_highest_results_and_no_average() {
    let (range, results) = (
        "daily-minimum 6.0; daily-maximum 9.0",
        "03-02 7.2 1, 03-03 5.4, 03-04 9.6, 03-04 7.4",
    );
    let month = only_month(usual("pH"), range, results);
    assert_eq!(labels(&month), ["Daily minimum", "Daily maximum"]);
    assert_eq!(
        ["daily-minimum", "daily-maximum"].map(|key| month.said(key)),
        ["5.4 exceeded", "9.6 exceeded"]
    );
    let at_the_ends = only_month(usual("pH"), range, "03-02 6.0, 03-03 9.0");
    assert_eq!(
        ["daily-minimum", "daily-maximum"].map(|key| at_the_ends.said(key)),
        ["6.0 complies", "9.0 complies"]
    );

    let study = listed(usual("pH"), &[], results).with(&format!("Permit from the start={range}"));
    let report = report(&study, today());
    assert_eq!(
        column(&report, 8),
        ["Complies", "Exceeded", "Exceeded", "Complies"]
    );
    assert_eq!(
        report.tables[1].rows[0][3..],
        ["", "", "", "9.600", "", "", "5.400", "", ""]
    );
    let stored = only_month(usual("pH"), "monthly-average 9", results);
    assert_eq!(
        stored.said("monthly-average"),
        "This test is never averaged"
    );
}

#[test]
fn a_ph_off_the_scale_is_named_at_its_cell_and_withholds_its_month() {
    let renamed = Study::for_test("Acidity meter", LimitSource::NoLimits).with("units=SU");
    for test in [usual("pH"), renamed] {
        for bad in ["72", "14.1", "-0.1", ">15", "ND"] {
            let study = listed(
                test.clone(),
                &[],
                &format!("02-02 0, 02-03 14, 03-02 7.2, 03-03 {bad}"),
            );
            assert_eq!(
                row_problem(&findings(&study, today()).1),
                (4, RowProblem::Sample(SampleProblem::NotAPh))
            );
            let highest = months(&study, today()).into_iter();
            let highest: Vec<_> = highest.map(|month| month.value("daily-maximum")).collect();
            assert_eq!(highest, [Some(14.0), None], "{bad}");
        }
    }
}

#[test]
fn the_share_of_bacteria_above_a_number_counts_each_result() {
    let share = |most: &str, results: &str| {
        let samples: Vec<_> = results
            .split(' ')
            .map(|own| format!("03-02 {own}"))
            .collect();
        let permit = format!("percent-above {most}; high-count 410");
        only_month(usual("E. coli"), &permit, &samples.join(", "))
    };
    for (most, results, said) in [
        ("10", "10 20 40 30 800", "20.0 exceeded"),
        ("20", "10 20 40 30 800", "20.0 complies"),
        ("0", "10 410", "0 complies"),
        ("10", "10 >410", "50.0 exceeded"),
        ("10", "10 >2419.6", "50.0 exceeded"),
        // These may be on either side of 410.
        ("10", "10 >200", ">0 confirm"),
        ("50", "10 >200", ">0 complies"),
        ("10", "10 <1000", "50.0 confirm"),
    ] {
        assert_eq!(
            share(most, results).said("percent-above"),
            said,
            "{results}"
        );
    }
    assert_eq!(
        figure(&share("10", "5"), "percent-above").units,
        "% above 410"
    );
    assert_eq!(share("10", "5 -5").value("percent-above"), None);
    for (boxes, problem) in [
        (
            [("percent-above", "10%"), ("high-count", "")],
            BadPermit::HalfAShare,
        ),
        (
            [("percent-above", ""), ("high-count", "410")],
            BadPermit::HalfAShare,
        ),
        (
            [("percent-above", "410"), ("high-count", "10")],
            BadPermit::NotAPercentage("Share of high results"),
        ),
        (
            [("percent-removal", "0.85"), ("high-count", "")],
            BadPermit::NotAPercentage("Percent removal"),
        ),
    ] {
        assert_eq!(
            Permit::from_form("", None, "CFU/100 mL", boxes),
            Err(problem)
        );
    }
}

#[test]
fn dissolved_oxygen_has_the_usual_figures_and_its_lowest_result() {
    let month = only_month(
        usual("DO"),
        "daily-minimum 5.0",
        "03-02 4.0, 03-02 8.0, 03-03 7.0",
    );
    assert_eq!(
        ["daily-minimum", "daily-maximum", "monthly-average"].map(|key| month.said(key)),
        ["4.0 exceeded", "7.0", "6.5"]
    );
    for (samples, said) in [
        ("03-02 <0.5, 03-03 7.0", "<0.5 exceeded"),
        ("03-02 <6, 03-03 7.0", "<6 confirm"),
        ("03-02 >20, 03-03 7.0", "7.0 complies"),
        ("03-02 >4, 03-03 7.0", ">4 confirm"),
    ] {
        let month = only_month(usual("DO"), "daily-minimum 5.0", samples);
        assert_eq!(month.said("daily-minimum"), said);
    }
}

#[test]
fn another_test_has_a_minimum_only_if_its_permit_does() {
    let lowest =
        |permit| only_month(adopted(), permit, "03-02 0.6, 03-03 0.4").value("daily-minimum");
    assert_eq!([lowest(""), lowest("daily-minimum 0.5")], [None, Some(0.4)]);
    let upside_down = [("daily-minimum", "9"), ("daily-maximum", "6")];
    assert_eq!(
        Permit::from_form("", None, "SU", upside_down),
        Err(BadPermit::MinimumAboveMaximum)
    );
}
