//! What is queried as it is entered.

use super::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::daily_log::DailyQuery;
use mdl_engine::study::reading::Unreadable;

fn query(logged: &mut LoggedTest, kind: Kind, result: &str) -> Option<DailyQuery> {
    let mut queries = logged.log(kind, result, 1).line().daily_queries;
    queries
        .pop()
        .filter(|last| last.day == logged.today)
        .map(|last| last.query)
}

fn blank(result: &str) -> Option<DailyQuery> {
    query(LoggedTest::ammonia().blanks(QUIET), Kind::Blank, result)
}

fn spike(result: &str) -> Option<DailyQuery> {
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
    let (limit, source) = (exact("0.043"), LimitSource::OwnStudy);
    assert_eq!(
        first("0.086"),
        Some(DailyQuery::HighBlank {
            limit,
            source,
            times: 2.0
        })
    );
    assert!(first("0.044").unwrap().wants_a_note());
}

#[test]
fn a_spike_that_was_not_seen_is() {
    for result in ["ND", "0", "-0.01", "<0.05"] {
        assert_eq!(spike(result), Some(DailyQuery::SpikeNotSeen), "{result}");
    }
}

/// The study's open queries, as Today says them.
fn slips(logged: &LoggedTest) -> Vec<String> {
    let queries = logged.line().queries.into_iter();
    queries.map(|dated| dated.query.to_string()).collect()
}

#[test]
fn a_slipped_point_is() {
    for (result, fits) in [
        ("2.1", "0.21"),
        ("0.021", "0.21"),
        ("21", "0.21"),
        ("210", "0.210"),
    ] {
        let mut logged = LoggedTest::ammonia();
        assert_eq!(query(&mut logged, Kind::Spike, result), None);
        assert!(slips(&logged)[0].ends_with(&format!(" {fits} would fit.")));
    }
    assert!(matches!(spike("0.10"), Some(DailyQuery::OddSpike { .. })));
    // A slip is queried even where the blank is still below the MDL, or below zero.
    for result in ["0.04", "-0.4", "4"] {
        let said = slips(LoggedTest::ammonia().blanks(QUIET).blanks(result));
        assert!(said[0].starts_with(&format!("Blank 8 ({result}) is far from the other blanks")));
    }
    assert!(matches!(blank("4"), Some(DailyQuery::HighBlank { .. })));
}

#[test]
fn a_spike_in_the_blanks_box_is_even_with_no_mdl() {
    let mut new = LoggedTest::of(new_test("Ammonia").with("spike=0.25"));
    assert!(slips(new.blanks("0.22"))[0].starts_with("Blank 1 (0.22) is about as high as a spike"));
}

#[test]
fn typing_pasting_today_and_an_import_raise_the_same_queries() {
    let (spikes, blanks) = (
        "0.20 21 0.22 0.2I 0.24 0.21 0.23",
        "0.011 0.009 0.11 0.008 0.21 0.01 0.013",
    );
    let test = || new_test("Ammonia").with("spike=0.25");
    let [mut on_today, mut typed, mut pasted] = [(); 3].map(|()| LoggedTest::of(test()));
    let mut file = vec![String::from("Analyte,Type,Result,Spike,Units")];
    for (kind, results, level) in [(Kind::Spike, spikes, "0.25"), (Kind::Blank, blanks, "")] {
        on_today.log(kind, results, 1);
        for (position, result) in results.split(' ').enumerate() {
            typed
                .lab
                .type_cell(&typed.id, kind, position, Column::Result, result);
            file.push(format!("Ammonia,{},{result},{level},mg/L", kind.name()));
        }
        let block: Vec<_> = results
            .split(' ')
            .map(|result| vec![result.to_owned()])
            .collect();
        pasted.lab.edit(&pasted.id, |study| {
            study.fill(kind, 0, &[Column::Result], &block, today());
        });
    }
    assert!(typed.lab.finish_draft());
    let file = file.join("\n");
    let preview = importing::preview("log.csv", file.as_bytes(), &[]);
    assert_eq!(preview.asks(), "");
    let from_file = LoggedTest::of(imported(file.as_bytes()).with("procedure=revision2"));

    let expected = [
        "Spike 2 (21) is far",
        "Spike 4 (“0.2I”) has",
        "Blank 3 (0.11) is far",
        "Blank 5 (0.21) is about",
    ];
    let said = slips(&on_today);
    assert_eq!(said.len(), expected.len());
    assert!(
        said.iter()
            .zip(expected)
            .all(|(said, start)| said.starts_with(start)),
        "{said:?}"
    );
    for other in [typed, pasted, from_file] {
        assert_eq!(slips(&other), said);
    }
}

#[test]
fn what_cannot_be_read_keeps_its_text_and_holds_the_test_up() {
    let mut logged = LoggedTest::ammonia();
    assert_eq!(
        query(&mut logged, Kind::Blank, "O.004"),
        Some(DailyQuery::Unreadable(Unreadable::LetterForDigit))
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
    let row = logged.blanks("0.09 0.004 0.003").line().daily_queries[0].row;
    logged.lab.type_in_row(
        &logged.id,
        row,
        Column::Comment,
        "New reagent water; batch rerun",
    );
    assert!(logged.lab.finish_draft());
    assert_eq!(logged.line().daily_queries, []);
    // On its own day it is still shown, with the note.
    assert_eq!(logged.line_for(day("2026-01-13")).daily_queries.len(), 1);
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
            .daily_queries;
        assert_eq!(
            queries
                .iter()
                .any(|queried| matches!(queried.query, DailyQuery::HighBlank { .. })),
            is_high,
            "{on}"
        );
    }
}

#[test]
fn a_blank_given_as_less_than_is() {
    assert_eq!(blank("<0.05"), Some(DailyQuery::CensoredBlank));
}

#[test]
fn a_slip_never_expires_and_adopting_waits_for_it() {
    let mut logged = LoggedTest::of(new_test("Ammonia").with("spike=0.25"));
    logged
        .log(Kind::Spike, "0.20 0.021 0.22 0.22 0.24 0.21 0.23", 1)
        .blanks(QUIET);
    let query = logged.on("2026-06-01").line().queries.remove(0).query;
    assert_eq!(logged.actions(), [Action::Open]);
    let (lab, id) = (&mut logged.lab, &logged.id);
    lab.type_in_row(id, query.rows[0].id, Column::Comment, "Read twice");
    let refusal = lab.adopt(id, "2026-06-01", "QA", logged.today).unwrap_err();
    assert!(refusal.to_string().contains("Spike 2 (0.021)"));

    lab.confirm(id, &query, "The bench sheet agrees");
    assert_eq!(
        (logged.actions(), slips(&logged)),
        (vec![Action::Adopt], vec![])
    );
    logged.adopt();
    let study = logged.lab.study(&logged.id);
    assert_eq!(
        &*study.adopted[0].evaluation.rows[1].note,
        "Confirmed: The bench sheet agrees"
    );
}

#[test]
fn a_slip_is_named_by_its_date_and_not_by_its_row() {
    let mut logged = LoggedTest::ammonia();
    let line = logged.blanks(QUIET).log(Kind::Blank, "0.24", 1).line();
    let expected = format!("The blank “0.24” from {:#} is about as high", logged.today);
    let said = line.queries[0].to_string();
    assert!(said.starts_with(&expected), "{said}");
}
