//! What a record says of itself, and what a new meter is asked for.

use super::*;

fn said(bench: &Bench) -> String {
    bench
        .study()
        .adopted
        .last()
        .unwrap()
        .evaluation
        .findings
        .join(" ")
}

#[test]
fn a_record_says_whether_the_mdl_was_kept_or_changed() {
    // The verified MDL is 0.03737, which is reported as 0.038.
    for (fields, words) in [
        ("keep=keep", "The existing MDL of 0.043 mg/L is kept."),
        (
            "keep=",
            "The MDL is changed from 0.043 mg/L to 0.038 mg/L. The lab chose not",
        ),
        (
            "existing-mdl=0.1",
            "The MDL is changed from 0.1 mg/L to 0.038 mg/L. The existing MDL could not be kept.",
        ),
        ("existing-mdl=0.038", "so 0.038 mg/L is kept."),
    ] {
        let mut bench = Bench::a_year_of(&format!("{USUAL}|{fields}"), &[]);
        let said = said(bench.adopt("2026-01-05"));
        assert!(said.contains(words) && !said.contains("may keep"), "{said}");
    }
}

#[test]
fn a_record_that_is_adopted_ahead_gives_the_last_date_of_its_data() {
    let mut bench = Bench::a_year();
    let said = said(bench.adopt("2026-03-01"));
    assert!(
        said.contains(
            "on January 5, 2026 from results up to December 20, 2025, and takes effect on March 1, 2026."
        ),
        "{said}"
    );
    let study = bench.study();
    assert_eq!(
        study.adopted[0].evaluation.check("window").unwrap().detail,
        "The study uses results from March 1, 2024 to December 20, 2025."
    );
}

#[test]
fn a_new_meter_is_asked_for_two_spikes_and_two_blanks() {
    let mut bench = Bench::a_year();
    bench
        .adopt("2026-01-05")
        .on("2026-03-02")
        .change("instrument", "Meter B");
    let evaluation = bench.run();
    assert_eq!(evaluation.guidance.in_force.status, LimitStatus::InForce);
    assert_eq!(
        evaluation.findings,
        [
            "Meter B is new, and has not yet been checked against your MDL. Run 2 more spikes and 2 more blanks on Meter B."
        ]
    );

    let failed = bench.wait(1).log(Kind::Blank, "0.05", &[]).run();
    assert_eq!(failed.guidance.in_force.status, LimitStatus::Redetermine);
    let cause = "You need a new MDL study, because the new instrument Meter B failed its check on \
                 March 3, 2026.";
    assert!(
        failed.findings[0].starts_with(cause),
        "{:?}",
        failed.findings
    );
}
