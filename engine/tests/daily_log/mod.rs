//! The daily log, from setting a lab up to its audit.

mod audit;
mod bench_sheet;
mod examples;
mod queries;
mod set_up;
mod warnings;
mod without_a_study;

use super::*;
use mdl_engine::daily_log::{Action, NextStep, TodayRow};
use mdl_engine::evaluation::LimitStatus;
use mdl_engine::journal::Stamp;
use mdl_engine::lab::events::ChangeMeaning;

/// One test, as it is used from Today.
struct LoggedTest {
    lab: Lab,
    id: String,
    today: Day,
}

impl LoggedTest {
    fn of(test: Study) -> Self {
        let mut lab = Lab::new(1, 1);
        let id = lab.set_up(vec![test], "Example plant", None).remove(0);
        let mut logged = Self {
            lab,
            id,
            today: today(),
        };
        logged.on("2026-01-12");
        logged
    }

    /// The test is spiked at 0.25 mg/L, and has an MDL of 0.043 that was typed in.
    fn ammonia() -> Self {
        Self::of(
            new_test("Ammonia").with(
                "method=SM 4500-NH3 D|spike=0.25|existing-mdl=0.043|existing-date=2026-01-05",
            ),
        )
    }

    fn on(&mut self, today: &str) -> &mut Self {
        self.today = day(today);
        self.lab.stamp = Stamp {
            at: format!("{today}T09:00:00-06:00"),
            by: "Operator".into(),
        };
        self
    }

    fn line_for(&self, day: Day) -> TodayRow {
        let study = self.lab.as_entered(&self.id).unwrap();
        TodayRow::of(
            study,
            &self.lab.evaluate(study, self.today),
            day,
            self.today,
        )
    }

    fn line(&self) -> TodayRow {
        self.line_for(self.today)
    }

    /// Types the result a key at a time, and then presses Enter.
    fn enter_for(&mut self, day: Day, kind: Kind, result: &str) -> &mut Self {
        let line = self.line_for(day);
        let slot = if kind == Kind::Blank {
            line.blank
        } else {
            line.spike
        };
        for end in 1..=result.len() {
            self.lab
                .type_new(&self.id, &slot.as_ref().unwrap().row, &result[..end]);
        }
        assert!(self.lab.finish_draft());
        self
    }

    /// Enters each result on a day of its own, `apart` days after the last.
    fn log(&mut self, kind: Kind, results: &str, apart: i32) -> &mut Self {
        for result in results.split_whitespace() {
            self.on(&self.today.plus_days(apart).to_string());
            self.enter_for(self.today, kind, result);
        }
        self
    }

    fn blanks(&mut self, results: &str) -> &mut Self {
        self.log(Kind::Blank, results, 1)
    }

    fn next(&self) -> Vec<String> {
        let said = |next: &NextStep| match next.date() {
            Some(day) => format!("{next}{day}"),
            None => next.to_string(),
        };
        self.line().next.iter().map(said).collect()
    }

    fn actions(&self) -> Vec<Action> {
        self.line()
            .next
            .iter()
            .filter_map(NextStep::action)
            .collect()
    }

    /// Says what the change to the header that has just been typed means.
    fn explain(&mut self, meaning: ChangeMeaning<'_>) {
        assert!(!self.lab.finish_draft());
        let change = self.lab.held_change().unwrap().change;
        self.lab
            .explain(&self.id, &change, meaning, self.today)
            .unwrap();
    }

    fn adopt(&mut self) -> &mut Self {
        self.lab
            .adopt(&self.id, &self.today.to_string(), "QA", self.today)
            .unwrap();
        self
    }

    /// Ammonia's seven spikes and one more, two a quarter, with a blank beside each.
    fn a_year() -> Self {
        let mut logged = Self::ammonia();
        for (spike, blank) in format!("{AMMONIA} 0.22")
            .split(' ')
            .zip(QUIET.split(' ').cycle())
        {
            logged
                .log(Kind::Spike, spike, 44)
                .log(Kind::Blank, blank, 0);
        }
        logged
    }
}

/// These blanks have a mean of 0.003, and s is 0.002160247.
const QUIET: &str = "0.004 0.001 0.006 0.002 0.003 0.000 0.005";

#[test]
fn a_result_is_one_entry_with_its_day_and_level() {
    let mut logged = LoggedTest::ammonia();
    logged.enter_for(day("2026-01-09"), Kind::Spike, "0.21");
    let study = logged.lab.study(&logged.id);
    let cells = [Column::Result, Column::Level, Column::Date]
        .map(|column| study.measurements[0].get(column));
    assert_eq!(cells, ["0.21", "0.25", "2026-01-09"]);
    assert_eq!(logged.lab.history(Some(&logged.id), true, 9).total, 2);
    assert_eq!(
        logged
            .line_for(day("2026-01-09"))
            .spike
            .unwrap()
            .entered
            .len(),
        1
    );
    assert!(logged.line().spike.unwrap().entered.is_empty());
}

#[test]
fn a_second_blank_never_replaces_the_first() {
    let mut logged = LoggedTest::ammonia();
    logged.log(Kind::Blank, "0.004 0.006", 0);
    assert_eq!(
        logged.lab.study(&logged.id).results(Kind::Blank),
        "0.004 0.006"
    );
}

#[test]
fn a_result_that_is_typed_and_rubbed_out_leaves_no_row() {
    let mut logged = LoggedTest::ammonia();
    let row = logged.line().blank.unwrap().row;
    logged.lab.type_new(&logged.id, &row, "0");
    assert_eq!(logged.lab.typed_new(&logged.id, Kind::Blank), "0");
    assert!(logged.line().blank.unwrap().entered.is_empty());
    logged.lab.type_new(&logged.id, &row, "");
    logged.lab.finish_draft();
    assert!(logged.lab.study(&logged.id).measurements.is_empty());
}

#[test]
fn catching_up_across_a_change_keeps_the_days_own_header() {
    let mut logged = LoggedTest::of(
        new_test("Ammonia").with("spike=250|units=ug/L|instrument=B|event 1 2026-01-10 units mg/L=ug/L|event 2 2026-01-11 instrument A=B"),
    );
    logged
        .enter_for(day("2026-01-09"), Kind::Spike, "0.21")
        .enter_for(day("2026-01-11"), Kind::Spike, "210");
    let study = logged.lab.study(&logged.id);
    let said = |row: usize| {
        let row = &study.measurements[row];
        (
            study.units_of(row),
            study.level_of(row),
            row.get(Column::Instrument),
        )
    };
    assert_eq!(said(0), ("mg/L", Some(exact("250")), "A"));
    assert_eq!(said(1), ("ug/L", Some(exact("250")), "B"));
}

#[test]
fn a_new_test_counts_down_to_its_first_mdl() {
    let mut logged = LoggedTest::of(new_test("Ammonia").with("spike=0.25"));
    assert_eq!(
        logged.next(),
        ["7 more spikes and 7 more blanks for an MDL, on at least 3 separate days"]
    );
    logged.blanks(QUIET).log(Kind::Spike, "0.20 0.21", 0);
    assert_eq!(
        logged.next(),
        ["5 more spikes for an MDL, on at least 2 other days"]
    );
    logged.log(Kind::Spike, "0.22", 1);
    assert_eq!(
        logged.next(),
        ["4 more spikes for an MDL, with at least one on another day"]
    );
    logged.log(Kind::Spike, "0.22", 1);
    assert_eq!(logged.next(), ["3 more spikes for an MDL"]);
    logged.log(Kind::Spike, "0.24 0.21 0.23", 1);
    assert_eq!(
        logged.line().next,
        [NextStep::Ready("0.043 / 0.15 mg/L".into())]
    );
    assert_eq!(logged.adopt().line().in_force.status, LimitStatus::InForce);
    assert_eq!(
        logged.next(),
        ["2 spikes in April to June, on separate days"]
    );
}

#[test]
fn the_quarters_spikes_are_due_until_they_are_run() {
    let mut logged = LoggedTest::ammonia();
    logged.blanks("0.004").on("2026-04-02");
    assert_eq!(
        logged.next(),
        ["2 spikes in April to June, on separate days"]
    );
    assert_eq!(
        logged.log(Kind::Spike, "0.21", 0).next(),
        ["1 more spike in April to June, on another day"]
    );
    // The quarter went by with a second batch, and no second spike.
    logged.blanks("0.004").on("2026-07-01");
    assert!(matches!(
        logged.line().next[..],
        [
            NextStep::Due { .. },
            NextStep::Answer(Prerequisite::NoteOnMissedSpikes(_))
        ]
    ));
}

#[test]
fn verifying_is_offered_from_sixty_days_before() {
    let mut logged = LoggedTest::a_year();
    assert_eq!(logged.today, day("2026-12-30"));
    assert_eq!(logged.actions(), [Action::Verify]);
    assert!(
        logged
            .next()
            .contains(&"Annual verification by 2027-02-05".into())
    );
    assert!(
        logged
            .on("2027-02-06")
            .line()
            .next
            .iter()
            .any(|next| next.status() == Status::Fail)
    );
    assert_eq!(logged.adopt().actions(), []);

    let mut early = LoggedTest::a_year();
    early
        .lab
        .edit(&early.id, |study| study.set("existing-date", "2026-02-01"));
    let held = early.lab.held_mdl_change().unwrap();
    early.lab.correct_typed_mdl(&held, "Mistyped").unwrap();
    assert_eq!(early.actions(), []);
}

#[test]
fn a_pinned_study_says_that_it_is_behind() {
    let logged = LoggedTest::of(new_test("Ammonia").with("spike=0.25|evaluation-date=2024-05-01"));
    assert_eq!(logged.line().next, [NextStep::Pinned(day("2024-05-01"))]);
}

#[test]
fn seven_spikes_on_one_day_leave_two_to_run() {
    let mut logged = LoggedTest::of(new_test("Ammonia").with("spike=0.25"));
    logged.blanks(QUIET).log(Kind::Spike, AMMONIA, 0);
    assert_eq!(
        logged.next(),
        ["2 more spikes for an MDL, on at least 2 other days"]
    );
}

#[test]
fn a_closed_tabs_new_blank_is_kept_though_another_was_entered_meanwhile() {
    let mut logged = LoggedTest::ammonia();
    let row = logged.line().blank.unwrap().row;
    let mut closed = Lab::new(2, 2 << 20);
    closed.receive(logged.lab.take_unsaved());
    closed.type_new(&logged.id, &row, "0.004");
    logged.log(Kind::Blank, "0.006", 0);
    for _ in 0..2 {
        assert_eq!(logged.lab.resume(closed.draft().unwrap().clone()), None);
        assert_eq!(
            logged.lab.study(&logged.id).results(Kind::Blank),
            "0.006 0.004"
        );
    }
}

#[test]
fn a_date_before_the_last_adoption_shows_that_days_limit() {
    let mut logged = LoggedTest::a_year();
    logged.adopt().on("2027-01-04");
    // The eight spikes give 2.998 × 0.01246423 = 0.03737, which was adopted as 0.038.
    let mdl_on = |on| {
        Some(
            logged
                .line_for(day(on))
                .in_force
                .limit?
                .values
                .remove(0)
                .detection,
        )
    };
    assert_eq!(
        ["2026-01-04", "2026-12-29", "2026-12-30"].map(mdl_on),
        [None, Some("0.043".into()), Some("0.038".into())]
    );
}

#[test]
fn a_date_that_is_set_back_shows_that_days_level_instruments_and_units() {
    let mut logged = LoggedTest::of(new_test("Ammonia").with(
        "method=SM 4500-NH3 D|instrument=A|spike=0.25|existing-mdl=0.043|existing-date=2026-01-05",
    ));
    logged.blanks("0.09").on("2026-02-02");
    for (key, text) in [
        ("instrument", "B"),
        ("spike", "0.5"),
        ("units", "ug/L"),
        ("method", "EPA 350.1"),
    ] {
        logged.lab.type_field(&logged.id, key, text);
        logged.explain(ChangeMeaning::From {
            day: "2026-02-02",
            retires: false,
        });
    }
    assert_eq!(logged.line().instruments, ["A", "B"]);
    assert_eq!(logged.line().spike.unwrap().row.get(Column::Level), "500");

    let then = logged.line_for(day("2026-01-13"));
    let spike = then.spike.unwrap();
    assert_eq!(
        [Column::Level, Column::Instrument, Column::Units].map(|column| spike.row.get(column)),
        ["0.25", "A", "mg/L"]
    );
    assert_eq!(
        (&*then.method, then.instruments.len()),
        ("SM 4500-NH3 D", 0)
    );
    assert_eq!(then.in_force.limit.unwrap().values[0].detection, "0.043");
    assert!(
        then.daily_queries[0]
            .query
            .to_string()
            .contains("the MDL of 0.043.")
    );
}
