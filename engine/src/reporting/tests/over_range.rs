//! A result above the range, such as `>38`.

use super::*;

fn bod(permit: &str, samples: &str) -> Month {
    only_month(usual("BOD"), permit, samples)
}

#[test]
fn it_is_a_result_in_a_sample_and_never_in_a_spike_or_a_blank() {
    for test in [adopted(), usual("BOD"), usual("Copper"), usual("DO")] {
        let report = samples(test, ">38 ≥38 >=38 >38B >0.01", &[]).is(Verdict::Reportable);
        assert_eq!(column(&report, 4), [">38", ">38", ">38", ">38 B", ">0.01"]);
    }
    let converted = samples(usual("BOD"), ">38000", &[(Column::Units, "ug/L")]);
    assert_eq!(column(&converted, 4), [">38.000"]);
    for text in [">", ">ND", "><5", ">>5", ">many"] {
        samples(usual("BOD"), text, &[]).is(Verdict::Incomplete);
    }
    for kind in [Kind::Spike, Kind::Blank] {
        case("ammonia.csv")
            .rows(kind, ">5", &[])
            .run()
            .is(Verdict::Incomplete);
    }
}

#[test]
fn it_counts_as_its_number_and_marks_each_figure_that_rests_on_it() {
    let month = bod("", "03-02 10 1, 03-03 >38 1, 03-09 12 2");
    let said = |key| month.said(key);
    // The load is (10 + 38 + 12 × 2) × 8.34 ÷ 3 = 200.16.
    assert_eq!(
        [
            "daily-maximum",
            "weekly-average",
            "monthly-average",
            "monthly-load"
        ]
        .map(said),
        [">38", ">24", ">20", ">200"]
    );
    assert_digits(month.value("monthly-load").unwrap(), 200.16);
    let weeks = month.working().rows;
    assert_eq!([&weeks[3][2], &weeks[4][2]], [">24", "12"]);
    // The result above the range may really have been the month's highest.
    assert_eq!(bod("", "03-02 45, 03-03 >38").said("daily-maximum"), ">45");
}

#[test]
fn a_median_rests_on_it_only_from_the_middle_down() {
    let median = |samples| bod("average median", samples).said("monthly-average");
    assert_eq!(median("03-02 ND, 03-03 10, 03-04 >38"), "10");
    assert_eq!(median("03-02 ND, 03-03 >10, 03-04 38"), ">10");
}

#[test]
fn it_is_exceeded_or_needs_confirmation_and_never_complies() {
    for (limit, daily, monthly) in [
        (15, "exceeded", "exceeded"),
        (20, "exceeded", "exceeded"),
        (30, "exceeded", "confirm"),
        (38, "exceeded", "confirm"),
        (45, "confirm", "confirm"),
    ] {
        let permit = format!("daily-maximum {limit}; monthly-average {limit}");
        let month = bod(&permit, "03-02 2.0, 03-03 >38");
        assert_eq!(month.said("daily-maximum"), format!(">38 {daily}"));
        assert_eq!(month.said("monthly-average"), format!(">20.0 {monthly}"));
    }
}

#[test]
fn its_csv_has_the_sign_and_nothing_advises_excluding_it() {
    let study = listed(
        usual("BOD").with("standard=45"),
        &[],
        "03-02 <2.0, 03-03 >38",
    );
    let report = report(&study, today()).is(Verdict::Reportable);
    assert_eq!(column(&report, 8), ["Complies", "Needs confirmation"]);
    assert_eq!(report.tables[1].rows[0][3], ">19.00");
    let said = export::csv::results(&study, &report)
        + &report.findings.concat()
        + &months(&study, today())[0].remarks().concat();
    assert!(!said.to_lowercase().contains("exclu"), "{said}");
    assert_eq!(report.guidance.reasons_to_exclude, []);
}
