//! Why a figure has its outcome.

use super::*;
use crate::reporting::Reason;

#[test]
fn each_outcome_has_its_reason() {
    // The MDL is 0.043, and the LOQ 0.14.
    for (permit, samples, reason) in [
        ("0.5", "03-02 0.3", Reason::Within),
        ("0.2", "03-02 0.3", Reason::Outside),
        ("0.01; non-detects limit", "03-02 ND", Reason::NotDetected),
        ("0.05", "03-02 0.09", Reason::BelowLoq),
        ("0.01", "03-02 0.09", Reason::LimitBelowMdl),
        ("5", "03-02 ND - 500", Reason::RaisedLimit),
        ("5", "03-02 >2", Reason::OpenEnded),
        ("0.05; code 809", "03-02 0.09", Reason::EstimateCounts),
    ] {
        for key in ["daily-maximum", "monthly-average"] {
            let figure = figure(
                &only_month(adopted(), &format!("{key} {permit}"), samples),
                key,
            );
            assert_eq!(figure.reason, Some(reason), "{key} {permit}");
            assert_eq!(figure.needs_explaining(), reason != Reason::Within);
        }
    }
    let marked = only_month(usual("Copper"), "daily-maximum 5", "03-02 7J");
    assert_eq!(
        figure(&marked, "daily-maximum").reason,
        Some(Reason::EstimateOnly)
    );
}

#[test]
fn the_reason_names_the_days_and_the_numbers() {
    let month = only_month(
        adopted(),
        "daily-maximum 1.0; weekly-average 1.0; monthly-average 0.5",
        "03-02 1.20, 03-04 0.30, 03-09 2.10, 03-11 0.40",
    );
    assert_eq!(
        ["daily-maximum", "weekly-average", "monthly-average"].map(|key| figure(&month, key).why),
        [
            "The result of March 9 (2.10 mg/L) is over the permit limit of 1.0 mg/L. The outcome is the same for March 2 (1.20).",
            "The average for March 8 to 14 (1.25 mg/L) is over the permit limit of 1.0 mg/L.",
            "The monthly average (1.00 mg/L) is over the permit limit of 0.5 mg/L. The highest result is 2.10, on March 9.",
        ]
    );
    let ph = only_month(usual("pH"), "daily-minimum 6.0", "03-02 7.2, 03-03 5.4");
    assert_eq!(
        figure(&ph, "daily-minimum").why,
        "The result of March 3 (5.4 SU) is below the permit's minimum of 6.0 SU."
    );
}

#[test]
fn the_day_that_decides_need_not_be_the_highest() {
    let month = only_month(adopted(), "daily-maximum 5", "03-02 4.0, 03-03 ND - 500");
    let figure = figure(&month, "daily-maximum");
    assert_eq!(month.said("daily-maximum"), "4.0 confirm");
    assert!(
        figure.why.starts_with("The result of March 3 (<21.5"),
        "{}",
        figure.why
    );
}

#[test]
fn a_result_says_why_an_estimate_above_the_limit_complies() {
    let study = with_samples(adopted().with("standard=0.05"), "0.09", &[]);
    let why = findings(&study, today()).0.rows[0].why("mg/L").unwrap();
    assert!(
        why.starts_with(
            "This result (0.09 J) is over the permit limit of 0.05 mg/L, but complies."
        ),
        "{why}"
    );
}
