//! Today, for the tests whose limits do not come from our own study.

use super::*;
use mdl_engine::catalogue::LimitSource;

#[test]
fn only_a_test_that_takes_blanks_has_a_row() {
    let names = ["Ammonia", "TSS", "BOD", "pH", "E. coli", "Copper"];
    assert_eq!(
        names.map(|name| new_test(name).has_row_on(today())),
        [true, true, true, false, false, false]
    );
    let mut sent_out = new_test("Ammonia");
    sent_out
        .set_source(Some(day("2026-06-01")), LimitSource::OtherLab, "")
        .unwrap();
    assert_eq!(
        ["2026-05-31", "2026-06-01"].map(|on| sent_out.has_row_on(day(on))),
        [true, false]
    );
}

#[test]
fn a_fixed_limit_asks_for_nothing_whatever_the_procedure() {
    let from_2_0 = Study::new(ProcedureId::Revision2)
        .with("analyte=TSS|units=mg/L|blanks-only=yes|purpose=on-today");
    for test in [new_test("TSS"), new_test("BOD"), from_2_0] {
        let mut logged = LoggedTest::of(test);
        for blanks in ["", "0.1 0.2", "0.1 0.3 0.2 0.1 0.2 0.3"] {
            let line = logged.blanks(blanks).line();
            assert_eq!(
                (line.next, line.warnings, line.spike),
                (vec![], vec![], None)
            );
            assert_eq!((line.mdl, line.blank.is_some()), (Some(2.0), true));
        }
    }
}

#[test]
fn a_titration_is_asked_only_for_its_reporting_limit() {
    let from_2_0 =
        Study::new(ProcedureId::Revision2).with("analyte=Alkalinity|units=mg/L|purpose=on-today");
    for test in [new_test("Alkalinity"), from_2_0] {
        let line = LoggedTest::of(test).line();
        assert_eq!(
            (line.next, line.spike),
            (vec![NextStep::NoReportingLimit], None)
        );
    }
}

#[test]
fn a_blank_above_a_fixed_limit_is_queried_in_those_words() {
    let said = |result| {
        let mut queries = LoggedTest::of(new_test("TSS"))
            .blanks(result)
            .line()
            .daily_queries;
        queries.pop().map(|queried| queried.query.to_string())
    };
    assert_eq!(["2", "<2"].map(said), [None, None]);
    assert_eq!(
        said("2.4").unwrap(),
        "is above the reporting limit of 2. Check that batch for contamination."
    );
    assert_eq!(
        said("5").unwrap(),
        "is 2.5 times the reporting limit of 2. Check that batch for contamination."
    );
}
