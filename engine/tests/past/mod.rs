//! The past stays as it was, whatever is changed later.

mod as_it_stood;
mod closed_period;
mod month;
mod pack;
mod records;
mod typed_mdl;

use super::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::evaluation::{LimitStatus, Table};
use mdl_engine::journal::Stamp;
use mdl_engine::lab::audit::{AuditPeriod, AuditReport};
use mdl_engine::lab::events::ChangeMeaning;
use mdl_engine::lab::typed_mdl::{MdlNotChanged, TypedMdl};
use mdl_engine::study::Purpose;

const USUAL: &str = "method=SM 4500-NH3 D|instrument=Meter A|spike=0.25|existing-mdl=0.043|existing-loq=0.15|existing-date=2024-12-15";
/// These blanks have a mean of 0.003, and s is 0.002160247.
const QUIET: &str = "0.004 0.001 0.006 0.002 0.003 0.000 0.005";

/// A lab with a clock, and the test that is being worked on.
struct Bench {
    lab: Lab,
    id: String,
    today: Day,
}

impl Bench {
    fn new() -> Self {
        let mut bench = Self {
            lab: Lab::new(1, 1),
            id: String::new(),
            today: today(),
        };
        bench.on("2025-01-02");
        bench
    }

    /// Ammonia through 2025, with two spikes in each quarter and a blank beside each.
    fn a_year_of(fields: &str, cells: &[(Column, &str)]) -> Self {
        let mut bench = Self::new();
        bench.add_test("Ammonia", LimitSource::OwnStudy, fields);
        let spikes = format!("{AMMONIA} 0.22");
        for (spike, blank) in spikes.split(' ').zip(QUIET.split(' ').cycle()) {
            bench
                .wait(44)
                .log(Kind::Spike, spike, cells)
                .log(Kind::Blank, blank, cells);
        }
        bench.on("2026-01-05");
        bench
    }

    fn a_year() -> Self {
        Self::a_year_of(USUAL, &[])
    }

    fn add_test(&mut self, name: &str, source: LimitSource, fields: &str) -> &mut Self {
        let mut test = Study::for_test(name, source).with(fields);
        test.keep_as(Purpose::OnToday);
        self.id = self.lab.start(test, "setting up the lab");
        self
    }

    fn on(&mut self, today: &str) -> &mut Self {
        self.today = day(today);
        self.lab.stamp = Stamp {
            at: format!("{today}T09:00:00-06:00"),
            by: "Operator".into(),
        };
        self
    }

    fn wait(&mut self, days: i32) -> &mut Self {
        self.on(&self.today.plus_days(days).to_string())
    }

    fn study(&self) -> Study {
        Study::clone(&self.lab.study(&self.id))
    }

    fn run(&self) -> Evaluation {
        self.lab.evaluate(&self.study(), self.today)
    }

    fn log(&mut self, kind: Kind, results: &str, cells: &[(Column, &str)]) -> &mut Self {
        let date = self.today.to_string();
        let cells = [cells, &[(Column::Date, &date)]].concat();
        self.lab
            .edit(&self.id, |study| add(study, kind, results, &cells));
        self
    }

    /// Types in a box, and leaves it.
    fn enter(&mut self, key: &str, text: &str) -> &mut Self {
        self.lab.type_field(&self.id, key, text);
        self.lab.finish_draft();
        self
    }

    fn answer(&mut self, meaning: ChangeMeaning<'_>) -> &mut Self {
        let held = self.lab.held_change().expect("a question");
        self.lab
            .explain(&self.id, &held.change, meaning, self.today)
            .unwrap();
        self
    }

    fn change(&mut self, key: &str, text: &str) -> &mut Self {
        let day = self.today.to_string();
        self.enter(key, text).answer(ChangeMeaning::From {
            day: &day,
            retires: true,
        })
    }

    fn new_mdl(&mut self, mdl: &str, loq: &str, date: &str) -> Result<(), MdlNotChanged> {
        let held = self.lab.held_mdl_change().expect("a question");
        let [mdl, loq, date] = [mdl, loq, date].map(String::from);
        self.lab
            .replace_typed_mdl(&held, &TypedMdl { mdl, loq, date }, self.today)
    }

    fn set_source(&mut self, source: LimitSource, limit: &str) -> &mut Self {
        let from = Some(self.today);
        self.lab.edit(&self.id, |study| {
            study.set_source(from, source, limit).unwrap();
        });
        self
    }

    fn adopt(&mut self, effective: &str) -> &mut Self {
        self.lab
            .adopt(&self.id, effective, "QA", self.today)
            .unwrap();
        self
    }

    fn pack(&self, from: &str, to: &str) -> AuditReport {
        self.lab
            .audit(AuditPeriod::read(from, to, self.today).unwrap(), self.today)
    }

    fn limit_on(&self, date: &str) -> String {
        Timeline::of(&self.study()).on(day(date)).values()
    }
}

fn column(table: &Table, place: usize) -> Vec<&str> {
    table.rows.iter().map(|row| &*row[place]).collect()
}

fn table<'a>(pack: &'a AuditReport, chapter: usize, title: &str) -> &'a Table {
    let mut tables = pack.chapters[chapter].tables.iter();
    tables
        .find(|table| table.title.starts_with(title))
        .expect(title)
}
