//! What is queried as it is entered.

use super::*;
use mdl_engine::daily_log::{LikelySlip, Query};
use mdl_engine::evaluation::EarlyWarning;
use mdl_engine::study::reading::Unreadable;

fn query(logged: &mut LoggedTest, kind: Kind, result: &str) -> Option<Query> {
    let mut queries = logged.log(kind, result, 1).line().queries;
    queries
        .pop()
        .filter(|last| last.day == logged.today)
        .map(|last| last.query)
}

fn blank(result: &str) -> Option<Query> {
    query(LoggedTest::ammonia().blanks(QUIET), Kind::Blank, result)
}

fn spike(result: &str) -> Option<Query> {
    query(&mut LoggedTest::ammonia(), Kind::Spike, result)
}

#[test]
fn usual_results_are_not() {
    for result in ["0.004", "0", "-0.01", "ND", "0.029"] {
        assert_eq!(blank(result), None, "{result}");
    }
    for result in ["0.125", "0.21", "0.375", "0.21mg/L"] {
        assert_eq!(spike(result), None, "{result}");
    }
}

#[test]
fn a_blank_strictly_above_the_mdl_is() {
    let first = |result| query(&mut LoggedTest::ammonia(), Kind::Blank, result);
    assert_eq!(first("0.043"), None);
    let (mdl, slip) = (exact("0.043"), None);
    assert_eq!(
        first("0.086"),
        Some(Query::HighBlank {
            mdl,
            times: 2.0,
            slip
        })
    );
    assert!(first("0.044").unwrap().wants_a_note());
}

#[test]
fn a_spike_that_was_not_seen_is() {
    for result in ["ND", "0", "-0.01", "<0.05"] {
        assert_eq!(spike(result), Some(Query::SpikeNotSeen), "{result}");
    }
}

#[test]
fn a_slipped_point_is() {
    for (result, fits) in [
        ("2.1", "0.21"),
        ("0.021", "0.21"),
        ("21", "0.21"),
        ("210", "0.210"),
    ] {
        let Some(Query::OddSpike { likely, .. }) = spike(result) else {
            panic!("{result}");
        };
        assert_eq!(likely, Some(exact(fits)));
    }
    assert!(matches!(
        spike("0.10"),
        Some(Query::OddSpike { likely: None, .. })
    ));
    // A slip is queried even where the blank is still below the MDL, or below zero.
    for result in ["0.04", "-0.4"] {
        assert_eq!(
            blank(result),
            Some(Query::OddBlank(LikelySlip::DecimalPoint))
        );
    }
    assert!(matches!(
        blank("4"),
        Some(Query::HighBlank {
            slip: Some(LikelySlip::DecimalPoint),
            ..
        })
    ));
}

#[test]
fn a_spike_in_the_blanks_box_is_even_with_no_mdl() {
    let mut new = LoggedTest::of(setup::new_test("Ammonia").with("spike=0.25"));
    assert_eq!(
        query(&mut new, Kind::Blank, "0.22"),
        Some(Query::OddBlank(LikelySlip::WrongBox))
    );
}

#[test]
fn what_cannot_be_read_keeps_its_text_and_holds_the_test_up() {
    let mut logged = LoggedTest::ammonia();
    assert_eq!(
        query(&mut logged, Kind::Blank, "O.004"),
        Some(Query::Unreadable(Unreadable::LetterForDigit))
    );
    assert!(
        logged
            .on("2026-03-01")
            .line()
            .next
            .iter()
            .any(|next| matches!(next, NextStep::HeldUp(_)))
    );
}

#[test]
fn a_high_blank_asks_for_its_note_until_it_has_one() {
    let mut logged = LoggedTest::ammonia();
    let row = logged.blanks("0.09 0.004 0.003").line().queries[0].row;
    logged.lab.type_in_row(
        &logged.id,
        row,
        Column::Comment,
        "New reagent water; batch rerun",
    );
    assert!(logged.lab.finish_draft());
    assert_eq!(logged.line().queries, []);
    // On its own day it is still shown, with the note.
    assert_eq!(logged.line_for(day("2026-01-13")).queries.len(), 1);
}

#[test]
fn a_blank_is_held_against_the_mdl_of_its_own_day() {
    let mut logged = LoggedTest::a_year();
    logged.adopt().on("2027-01-04");
    // The eight spikes give 2.998 × 0.01246423 = 0.03737, which was adopted as 0.038.
    for (on, is_high) in [("2026-12-29", false), ("2026-12-31", true)] {
        let queries = logged
            .enter_for(day(on), Kind::Blank, "0.040")
            .line_for(day(on))
            .queries;
        assert_eq!(
            queries
                .iter()
                .any(|queried| matches!(queried.query, Query::HighBlank { .. })),
            is_high,
            "{on}"
        );
    }
}

#[test]
fn a_blank_given_as_less_than_is() {
    assert_eq!(blank("<0.05"), Some(Query::CensoredBlank));
}

#[test]
fn a_slip_is_not_forgotten_by_the_time_of_adopting() {
    let mut logged = LoggedTest::of(setup::new_test("Ammonia").with("spike=0.25"));
    logged
        .log(Kind::Spike, "0.20 2.1 0.22 0.22 0.24 0.21 0.23", 1)
        .blanks(QUIET);
    let row = logged.line().queries[0].row;
    assert_eq!(logged.line().warnings, []);
    assert!(matches!(
        logged.on("2026-06-01").line().warnings[..],
        [EarlyWarning::LikelyTypo { position: 2, .. }]
    ));
    let warned = |logged: &LoggedTest| {
        logged
            .lab
            .propose(&logged.id, "2026-06-01", logged.today)
            .unwrap()
            .evaluation
            .guidance
            .warnings
            .len()
    };
    assert_eq!(warned(&logged), 1);
    logged
        .lab
        .type_in_row(&logged.id, row, Column::Comment, "Read twice");
    assert_eq!(warned(&logged), 0);
}
