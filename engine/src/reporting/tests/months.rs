//! Tests of a month's figures, with an MDL of 0.043 and an LOQ of 0.14 mg/L.

use super::*;
use crate::reporting::remark::Cause;

const MARCH: &str = "03-02 0.30 1.2, 03-04 0.09 1.0, 03-09 0.02 0.8, 03-11 0.61 1.5";

/// Each of `samples` is a day of 2026, a result, and any flow and dilution.
pub(super) fn plant(permit: &str, samples: &str) -> Study {
    let mut study = listed(adopted(), &[Column::Flow, Column::Dilution], samples);
    study.set("Permit from the start", permit);
    study
}

fn march(permit: &str, samples: &str) -> Month {
    let all = months(&plant(permit, samples), today());
    all.into_iter()
        .find(|month| month.start == day("2026-03-01"))
        .unwrap()
}

#[test]
fn the_worked_month() {
    let month = march("", MARCH);
    for (key, value) in [
        ("monthly-average", 0.25),
        ("weekly-average", 0.305),
        ("daily-maximum", 0.61),
        ("monthly-load", 2.846_025),
    ] {
        assert_digits(month.value(key).unwrap(), value);
    }
    let working = month.working();
    assert_eq!(
        working.rows[4][..3],
        ["2026-03-01 to 2026-03-07", "(0.3 + 0.09) ÷ 2", "0.195"]
    );
    assert_eq!(working.rows[5][2], "0.305");
    assert_eq!(
        [month.said("monthly-average"), month.said("monthly-load")],
        ["0.25", "2.85"]
    );
}

#[test]
fn each_way_of_counting() {
    for (permit, average) in [
        ("non-detects half", 0.255_375),
        ("estimates zero", 0.2275),
        ("estimates limit", 0.238_25),
        ("average median", 0.09),
        ("non-detects half; code 809", 0.25),
    ] {
        assert_digits(
            march(permit, MARCH).value("monthly-average").unwrap(),
            average,
        );
    }
    assert_eq!(
        march("average median", MARCH).said("monthly-average"),
        "0.09 J"
    );
}

#[test]
fn a_days_results_are_averaged_first() {
    let month = march("", &format!("{MARCH}, 03-02 0.50"));
    assert_digits(month.value("monthly-average").unwrap(), 0.275);
    // (0.40 × 1.2 + 0.09 × 1.0 + 0 + 0.61 × 1.5) × 8.34 ÷ 4
    assert_digits(month.value("monthly-load").unwrap(), 3.096_225);
    assert_eq!(
        march("daily-maximum 0.5", "03-02 0.30, 03-02 0.60").said("daily-maximum"),
        "0.45 complies"
    );
}

#[test]
fn the_median_is_only_for_a_period_with_a_result_below_the_loq() {
    for (samples, said) in [
        ("03-02 0.20, 03-03 0.30, 03-04 1.00", "0.50"),
        ("03-02 ND, 03-03 0.30, 03-04 0.50, 03-05 1.00", "0.40"),
        (
            "03-02 ND, 03-03 ND, 03-04 0.50, 03-05 1.00",
            "<0.043 (counted as 0)",
        ),
        ("03-02 0.09, 03-03 0.30, 03-04 1.00", "0.30"),
    ] {
        assert_eq!(
            march("average median", samples).said("monthly-average"),
            said,
            "{samples}"
        );
    }
}

#[test]
fn each_kind_of_week() {
    // Sunday 29 March to Saturday 4 April 2026 is one week, whose Wednesday is 1 April.
    let samples = "03-07 0.2, 03-08 0.4, 03-30 3.0, 04-02 1.0";
    for (week, highest) in [
        ("cut", [3.0, 1.0]),
        ("saturday", [0.4, 2.0]),
        ("wednesday", [0.4, 2.0]),
        ("sevens", [0.4, 1.0]),
    ] {
        let found = months(&plant(&format!("week {week}"), samples), today());
        assert_eq!(
            found
                .iter()
                .map(|month| month.value("weekly-average").unwrap())
                .collect::<Vec<_>>(),
            highest,
            "{week}"
        );
    }
    // 26 April to 2 May has its Wednesday in April, and its Saturday in May.
    let owners = |week| {
        let found = months(&plant(week, "04-27 1.0"), today());
        found
            .iter()
            .map(|month| month.value("weekly-average").is_some())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        (owners("week wednesday"), owners("week saturday")),
        (vec![true], vec![false, true])
    );
}

#[test]
fn each_figure_is_held_against_its_own_limit() {
    let month = march(
        "daily-maximum 0.61; weekly-average 0.3; monthly-average 0.25; daily-load 7.6; weekly-load 3.9; monthly-load 2.8",
        MARCH,
    );
    let said: Vec<_> = month
        .figures()
        .iter()
        .map(|figure| month.said(figure.key))
        .collect();
    assert_eq!(
        said,
        [
            "0.61 complies",
            "0.31 exceeded",
            "0.25 complies",
            "7.63 exceeded",
            "3.82 complies",
            "2.85 exceeded"
        ]
    );
}

#[test]
fn a_figure_never_looks_like_a_limit_that_it_is_not_at() {
    let month = march("monthly-average 0.5", "03-02 0.50, 03-03 0.50, 03-04 0.51");
    assert_eq!(month.said("monthly-average"), "0.503 exceeded");
}

#[test]
fn non_detects_alone_are_shown_as_such() {
    assert_eq!(
        march("non-detects half", "03-02 ND, 03-03 0.01").said("monthly-average"),
        "<0.043 (counted as 0.022)"
    );
}

#[test]
fn dilution_does_not_hide_a_month() {
    // It counts as zero, but may be anything up to 21.5.
    assert_eq!(
        march("monthly-average 5", "03-02 ND  500, 03-03 0.2").said("monthly-average"),
        "0.1 confirm"
    );
    assert_eq!(
        march("monthly-average 5", "03-02 ND  5, 03-03 0.2").said("monthly-average"),
        "0.1 complies"
    );
    assert_eq!(
        march("daily-maximum 5; code 809", "03-02 0.13  100").said("daily-maximum"),
        "13 J exceeded"
    );
}

#[test]
fn a_day_with_no_flow_is_named_and_leaves_no_load() {
    for (last, note) in [
        ("03-12 0.2", SampleNote::NoFlow),
        ("03-12 0.2 -1", SampleNote::FlowUnreadable),
        ("03-11 0.2 1.6", SampleNote::FlowsDiffer),
    ] {
        let samples = format!("{MARCH}, {last}");
        assert_eq!(notes(&plant("", &samples), today())[4], [note]);
        let month = march("monthly-load 9", &samples);
        assert!(month.value("monthly-load").is_none() && month.value("monthly-average").is_some());
    }
    assert_eq!(notes(&plant("", "03-02 0.2"), today()), [[]]);
    assert_eq!(
        notes(&plant("monthly-load 9", "03-02 0.2"), today()),
        [[SampleNote::NoFlow]]
    );
}

#[test]
fn a_load_is_worked_in_mg_per_litre() {
    let load = |units: &str| {
        let study = adopt(case("ammonia.csv").with(&format!("units={units}")));
        months(
            &with_samples(study, "1000", &[(Column::Flow, "2")]),
            today(),
        )[0]
        .value("monthly-load")
    };
    assert_digits(load("ug/L").unwrap(), 16.68);
    assert_digits(load("mg N/L").unwrap(), 16_680.0);
    assert_eq!(load("mg/kg"), None);
}

#[test]
fn a_held_result_withholds_what_depends_on_it() {
    let study = plant("week saturday", "02-10 0.2, 03-30 <LOQ, 04-02 0.2");
    assert_eq!(
        averages(&study, today()),
        ["2026-02 : 0.2", "2026-03 : Withheld", "2026-04 : 0.2"]
    );
    assert_eq!(months(&study, today())[2].value("weekly-average"), None);

    // The 30th is in none of these weeks.
    let late = march("week sevens", "03-02 0.2, 03-30 <LOQ");
    assert_eq!(
        ["weekly-average", "daily-maximum"].map(|key| late.value(key)),
        [Some(0.2), None]
    );

    // With no date it may be any month's, but not another point's.
    let influent = [(Column::Point, "Influent"), (Column::Date, "2026-02-10")];
    let undated = plant("", "02-10 0.2")
        .rows(Kind::Sample, "24", &influent)
        .rows(Kind::Sample, "0.9", &[]);
    assert_eq!(
        averages(&undated, today()),
        ["2026-02 : Withheld", "2026-02 Influent: 24"]
    );
    let excluded = undated.cell(Kind::Sample, 2, Column::Excluded, "Label lost");
    assert_eq!(averages(&excluded, today())[0], "2026-02 : 0.2");
}

#[test]
fn an_loq_above_a_limit_is_warned_of() {
    let (loq, limit) = (exact("0.14"), exact("0.1"));
    assert_eq!(
        march("weekly-average 0.1", MARCH).remarks,
        [Cause::LoqAboveLimit {
            loq,
            is_reporting_limit: false,
            limit
        }
        .into()]
    );
    assert_eq!(march("weekly-average 0.14", MARCH).remarks, []);
}
