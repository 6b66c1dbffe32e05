//! Native tests. Expected values are from the sources, or from `SciPy` 1.17 with exact fractions.

mod around_a_study;
mod bench;
mod cells;
mod critical_level;
mod exports;
mod import;
mod limits;
mod other_limits;
mod properties;
mod published;
mod record;
mod replicates;
mod reporting;
mod revision2;
mod situations;
mod snapshots;
mod verification;
mod wording;

use crate::evaluate::evaluate;
use crate::evaluation::{Evaluation, Place, Prerequisite, Quarter, Status, Task, Verdict};
use crate::examples::rows::add;
use crate::import::file::read_studies;
use crate::journal::file::LabFile;
use crate::lab::Lab;
use crate::lab::proposal::NotAdopted;
use crate::limits::Timeline;
use crate::procedures::Procedure;
use crate::procedures::problem::{Problem, RowProblem};
use crate::procedures::reader::Reader;
use crate::procedures::remark::{Flag, LeftOut, Remark};
use crate::study::{Column, Kind, Study};
use crate::{Day, ProcedureId, export};

const AMMONIA: &str = "0.20 0.21 0.22 0.22 0.24 0.21 0.23";
const AMMONIA_MDL: f64 = 0.042_279_18;

fn day(text: &str) -> Day {
    text.parse().unwrap()
}

fn today() -> Day {
    day("2026-09-29")
}

fn fixture_path(path: &str) -> String {
    format!("{}/../tests/{path}", env!("CARGO_MANIFEST_DIR"))
}

fn fixture(path: &str) -> Vec<u8> {
    std::fs::read(fixture_path(path)).unwrap()
}

fn imported(bytes: &[u8]) -> Study {
    let mut studies = read_studies("", bytes, today()).unwrap().studies;
    assert_eq!(studies.len(), 1, "{studies:?}");
    studies.remove(0)
}

fn case(name: &str) -> Study {
    imported(&fixture(&format!("cases/{name}")))
}

fn summary_csv(studies: &[Study], today: Day) -> String {
    export::summary::of(studies.iter(), today)
}

fn lab_with(study: Study) -> (Lab, String) {
    let mut lab = Lab::new(1, 1);
    let id = lab.start(study, "a case");
    (lab, id)
}

fn withdraw(lab: &mut Lab, id: &str) {
    let latest = lab.latest_record(id).unwrap().id;
    lab.withdraw(id, latest, "Mistaken").unwrap();
}

/// To the digits that `expected` is given with.
#[track_caller]
fn assert_digits(found: f64, expected: f64) {
    let digits = format!("{:e}", expected.abs())
        .split('e')
        .next()
        .unwrap()
        .replace('.', "")
        .len()
        .max(4);
    assert_eq!(
        format!("{found:.*e}", digits - 1),
        format!("{expected:.*e}", digits - 1)
    );
}

/// The only problem, which is with a row: its number from 1, and the cause.
#[track_caller]
fn row_problem(reader: &Reader<'_>) -> (usize, RowProblem) {
    match reader.problems.as_slice() {
        [
            Problem::Row {
                position, cause, ..
            },
        ] => (*position, cause.clone()),
        other => panic!("{other:?}"),
    }
}

fn exact(text: &str) -> rust_decimal::Decimal {
    text.parse().unwrap()
}

impl Study {
    /// Sets each `key=value`, with `|` between.
    fn with(mut self, fields: &str) -> Self {
        for (key, value) in fields
            .split('|')
            .map(|field| field.split_once('=').unwrap())
        {
            if key == "procedure" {
                self.procedure = value.parse().unwrap();
            } else {
                self.set(key, value);
            }
        }
        self
    }

    fn rows(mut self, kind: Kind, results: &str, cells: &[(Column, &str)]) -> Self {
        add(&mut self, kind, results, cells);
        self
    }

    fn spikes(self, results: &str) -> Self {
        self.rows(Kind::Spike, results, &[])
    }

    fn blanks(self, results: &str) -> Self {
        self.rows(Kind::Blank, results, &[])
    }

    fn at(self, kind: Kind, level: &str, results: &str) -> Self {
        self.rows(kind, results, &[(Column::Level, level)])
    }

    fn cell(mut self, kind: Kind, position: usize, column: Column, text: &str) -> Self {
        self.row_mut(kind, position).set(column, text);
        self
    }

    fn results(&self, kind: Kind) -> String {
        self.of_kind(kind)
            .map(|(_, row)| row.get(Column::Result))
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// What a procedure's `assess` finds, before there are any words.
    fn found<'a, T>(&'a self, assess: impl FnOnce(&mut Reader<'a>) -> T) -> T {
        assess(&mut Reader::new(
            Procedure::of(self).form,
            self,
            today(),
            &[],
        ))
    }

    /// The adopted record that is in force.
    fn in_force(&self, day: Day) -> Option<&crate::study::Adopted> {
        Some(&self.adopted[Timeline::of(self).on(day).limit?.record?])
    }

    /// The reader, once the study's procedure is done with it.
    fn read(&self) -> Reader<'_> {
        let mut reader = Reader::new(Procedure::of(self).form, self, today(), &[]);
        (Procedure::of(self).assess)(&mut reader);
        reader
    }

    /// `position` counts from 0.
    fn remark(&self, kind: Kind, position: usize) -> Option<Remark> {
        self.read().rows[self.of_kind(kind).nth(position).unwrap().0].remark
    }

    fn left_out(&self, why: LeftOut) -> usize {
        let rows = self.read().rows;
        rows.iter()
            .filter(|row| row.remark == Some(Remark::LeftOut(why)))
            .count()
    }

    /// Every case is also saved and exported, and must come back the same.
    #[track_caller]
    fn run(&self) -> Evaluation {
        let evaluation = evaluate(self, today());
        let (lab, id) = lab_with(self.clone());
        let stored = LabFile::read(lab.write_file().as_bytes(), &|_| None)
            .unwrap()
            .lab()
            .study(&id);
        assert_eq!(
            (&stored.procedure, &stored.fields),
            (&self.procedure, &self.fields)
        );
        assert!(stored.same_entries(self));
        let back = imported(export::csv::study(self, &evaluation).as_bytes());
        assert_eq!(
            (&back.procedure, &back.fields),
            (&self.procedure, &self.fields)
        );
        assert!(back.same_entries(self));
        evaluation
    }
}

impl Evaluation {
    #[track_caller]
    fn has(self, key: &str, expected: f64) -> Self {
        assert_digits(
            self.figure(key)
                .unwrap_or_else(|| panic!("no {key}: {:?}", self.findings)),
            expected,
        );
        self
    }

    #[track_caller]
    fn lacks(self, key: &str) -> Self {
        assert_eq!(self.figure(key), None);
        self
    }

    #[track_caller]
    fn finds(self, key: &str, status: Status) -> Self {
        assert_eq!(
            self.check(key).map(|check| check.status),
            Some(status),
            "{:?}",
            self.check(key)
        );
        self
    }

    #[track_caller]
    fn is(self, verdict: Verdict) -> Self {
        assert_eq!(self.verdict, verdict, "{:?}", self.findings);
        self
    }
}

pub(crate) fn seeded() -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases: 128,
        rng_seed: proptest::test_runner::RngSeed::Fixed(136),
        failure_persistence: None,
        ..Default::default()
    }
}
