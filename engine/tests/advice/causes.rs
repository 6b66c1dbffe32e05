//! Each kind of cause, in a study small enough to check by hand.

use super::super::revision2::{CLEAN, study};
use super::*;
use mdl_engine::daily_log::TodayRow;
use mdl_engine::evaluation::Style;

/// These spikes give an MDL of 0.004228.
const TIGHT: &str = "0.050 0.051 0.052 0.052 0.054 0.051 0.053";

/// Sixty blanks are five days apart from November 1, 2025. They go round 0.000 to 0.006, and the
/// high ones are 0.020 more.
fn plant(is_high: impl Fn(i32) -> bool, cells: impl Fn(i32) -> [&'static str; 2]) -> Study {
    let mut study = study(TIGHT, "").with("spike=0.05");
    for place in 0..60 {
        let result = format!("0.{:03}", place * 3 % 7 + 20 * i32::from(is_high(place)));
        let date = day("2025-11-01").plus_days(5 * place).to_string();
        let [analyst, instrument] = cells(place);
        let cells = [
            (Column::Date, &*date),
            (Column::Analyst, analyst),
            (Column::Instrument, instrument),
        ];
        add(&mut study, Kind::Blank, &result, &cells);
    }
    study
}

fn every_fourth(place: i32) -> bool {
    place % 4 == 1 && place < 56
}

fn by_ms(is_by_ms: bool) -> [&'static str; 2] {
    [if is_by_ms { "MS" } else { "JT" }, ""]
}

#[track_caller]
fn says(study: &Study) -> String {
    let found = diagnosis(study);
    found.sentence(&found.causes[0])
}

#[test]
fn an_analysts_high_blanks_are_named_and_marked() {
    let study = plant(every_fourth, |place| by_ms(every_fourth(place)));
    assert_eq!(causes(&study), ["analyst"]);
    assert_eq!(
        says(&study),
        "All 14 high blanks (above 0.00789 mg/L) were run by MS. The other blanks alone would give an MDL of 0.00789 mg/L, not 0.0286."
    );
    let found = diagnosis(&study);
    assert!(
        found
            .what_sets_the_mdl()
            .starts_with("The blanks set the MDL.")
    );
    assert!(found.bench_checks()[0].contains("MS") && !found.is_high);
    let plot = found.mark(evaluate(&study, today()).plots.remove(0));
    let marks = plot.series.last().unwrap();
    assert_eq!((marks.style, marks.points.len()), (Style::Halos, 14));
}

#[test]
fn an_analyst_is_named_even_if_most_of_their_blanks_are_normal() {
    let study = plant(every_fourth, |place| by_ms(place % 2 == 1));
    assert!(says(&study).starts_with("All 14 high blanks"));
}

#[test]
fn an_instrument_is_named_and_so_is_an_analyst_who_alone_uses_it() {
    let on = |place| {
        if every_fourth(place) {
            "Meter B"
        } else {
            "Meter A"
        }
    };
    let study = plant(every_fourth, |place| [by_ms(place % 3 == 0)[0], on(place)]);
    assert_eq!(causes(&study), ["instrument"]);
    assert!(says(&study).contains("were run on Meter B."));
    assert_eq!(diagnosis(&study).cannot_tell_apart(), None);

    let both = plant(every_fourth, |place| {
        [by_ms(every_fourth(place))[0], on(place)]
    });
    assert_eq!(causes(&both), ["analyst", "instrument"]);
    assert!(diagnosis(&both).cannot_tell_apart().is_some());
    let newcomer = plant(|place| place >= 46, |place| by_ms(place >= 46));
    assert_eq!(causes(&newcomer), ["analyst", "since"]);
}

#[test]
fn a_change_is_dated_whether_it_came_went_or_both() {
    let said = |is_high: fn(i32) -> bool| {
        let study = plant(is_high, |_| ["", ""]);
        assert_eq!(causes(&study), ["since"]);
        says(&study)
    };
    assert!(said(|place| place >= 46).starts_with(
        "The blanks rose from about 0.003 to 0.023 mg/L around June 19, 2026. The earlier blanks"
    ));
    assert!(said(|place| place < 14).starts_with(
        "The blanks fell from about 0.023 to 0.003 mg/L around January 10, 2026. The later blanks"
    ));
    assert!(said(|place| (21..28).contains(&place)).starts_with(
        "From February 14, 2026 to March 16, 2026, the blanks averaged 0.023 mg/L, against 0.003"
    ));
}

#[test]
fn one_result_is_not_blamed_on_its_analyst() {
    let study = plant(|place| place == 5, |place| by_ms(place % 5 == 0));
    assert_eq!(causes(&study), ["single-result"]);
    assert!(says(&study).starts_with("Without the blank of November 26, 2025 (0.021),"));
    let lead = case("lead.csv");
    assert_eq!(
        says(&lead),
        "Without replicate 5 (6.8), the replicates would give an MDL of 0.423 ug/L, not 2.24. Check it against your bench sheet."
    );
    assert!(diagnosis(&lead.with("required-mdl=1.5")).is_high);
}

#[test]
fn replicates_can_differ_by_analyst_in_level_or_in_spread() {
    let of_two = |by_jt, by_ms| {
        replicates("")
            .rows(Kind::Spike, by_jt, &[(Column::Analyst, "JT")])
            .rows(Kind::Spike, by_ms, &[(Column::Analyst, "MS")])
    };
    let level = of_two("0.248 0.251 0.253 0.248", "0.201 0.197 0.202");
    assert!(says(&level).starts_with(
        "The 3 replicates run by MS average 0.2 mg/L, and those run by JT average 0.25."
    ));
    let spread = of_two(
        "0.248 0.251 0.253 0.248 0.250 0.249",
        "0.22 0.28 0.25 0.21 0.29 0.25",
    );
    assert!(says(&spread).starts_with("The 6 replicates run by MS scatter more than those run by JT: their standard deviation is 0.032 mg/L, against 0.0019."));
}

#[test]
fn too_few_digits_are_not_taken_for_an_outlier() {
    let coarse = replicates("0.2 0.2 0.2 0.3 0.2 0.2 0.2");
    assert!(says(&coarse).starts_with("The replicates are recorded in steps of 0.1 mg/L, which is more than their standard deviation of 0.038."));
    assert_eq!(causes(&replicates(&"0.21 ".repeat(7))), ["digits"]);
}

#[test]
fn with_no_evidence_it_says_so_and_what_is_missing() {
    let said = |study: &Study| diagnosis(study).nothing_stands_out().unwrap();
    assert_eq!(
        said(&plant(|_| false, |place| by_ms(place % 2 == 0))),
        "Nothing stands out among the blanks."
    );
    assert!(
        said(&study(AMMONIA, CLEAN))
            .contains("spikes. If more than one person ran them, fill in the Analyst column")
    );
    assert!(said(&replicates(AMMONIA)).contains("Enter their dates and analysts"));
    for name in ["atrazine.csv", "gro.csv", "fluorine.csv"] {
        assert_eq!(causes(&case(name)), [""; 0], "{name}");
    }
    assert_eq!(advice(&replicates("0.20 0.21 0.9")).diagnosis, None);
}

#[test]
fn the_cause_comes_with_todays_warning_and_with_the_verification() {
    let study = plant(every_fourth, |place| by_ms(every_fourth(place)))
        .with("analyte=Ammonia|existing-mdl=0.010|existing-date=2025-10-01");
    let row = TodayRow::of(&study, &evaluate(&study, today()), today(), today());
    let (lab, id) = lab_with(study);
    let proposal = lab.propose(&id, &today().to_string(), today()).unwrap();
    for found in [row.diagnosis.unwrap(), proposal.diagnosis(today()).unwrap()] {
        assert!(found.is_high);
        assert!(
            found
                .sentence(&found.causes[0])
                .starts_with("All 14 high blanks (above 0.01 mg/L) were run by MS.")
        );
    }
}

#[test]
fn blanks_that_rule_out_keeping_the_mdl_are_examined_even_if_the_spikes_set_it() {
    let mut study = plant(every_fourth, |place| by_ms(every_fourth(place)));
    for (place, result) in "0.03 0.05 0.07 0.04 0.06 0.05 0.05".split(' ').enumerate() {
        study = study.cell(Kind::Spike, place, Column::Result, result);
    }
    assert_eq!(causes(&study), [""; 0]);
    assert_eq!(
        causes(&study.with("existing-mdl=0.021|existing-date=2025-10-01")),
        ["analyst"]
    );
}

#[test]
fn a_change_of_scatter_is_not_called_a_rise() {
    let steady = "0.250 0.251 0.249 0.250 0.252 0.248 0.250 0.251 0.249 0.250 0.251 0.249";
    let wild = "0.30 0.22 0.31 0.23 0.29 0.21 0.30 0.24";
    let mut study = replicates("");
    for (place, result) in (0..).zip(steady.split(' ').chain(wild.split(' '))) {
        let date = day("2026-09-01").plus_days(place).to_string();
        add(&mut study, Kind::Spike, result, &[(Column::Date, &date)]);
    }
    assert_eq!(causes(&study), ["since"]);
    let said = says(&study);
    let expected = "The 8 replicates run since September 13, 2026 scatter more than the others";
    assert!(said.starts_with(expected), "{said}");
}
