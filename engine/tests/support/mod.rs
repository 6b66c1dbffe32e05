//! Helpers for the native tests of every crate.

// Each crate's tests use only some of them.
#![allow(dead_code, unused_imports)]

pub(crate) mod office;
pub(crate) mod revision2;
pub(crate) mod samples;

pub(crate) use mdl_engine::evaluate::evaluate;
pub(crate) use mdl_engine::evaluation::{
    AnswerTarget, Evaluation, Prerequisite, Quarter, Status, Task, Verdict,
};
pub(crate) use mdl_engine::examples::rows::add;
pub(crate) use mdl_engine::journal::file::LabFile;
pub(crate) use mdl_engine::lab::proposal::NotAdopted;
pub(crate) use mdl_engine::lab::{Lab, Screen, View};
pub(crate) use mdl_engine::limits::Timeline;
pub(crate) use mdl_engine::procedures::Procedure;
pub(crate) use mdl_engine::study::{Column, Kind, Study};
pub(crate) use mdl_engine::{Day, ProcedureId, export};

pub(crate) use mdl_import::file::read_studies;

pub(crate) const AMMONIA: &str = "0.20 0.21 0.22 0.22 0.24 0.21 0.23";
pub(crate) const AMMONIA_MDL: f64 = 0.042_279_18;

pub(crate) fn day(text: &str) -> Day {
    text.parse().unwrap()
}

pub(crate) fn today() -> Day {
    day("2026-09-29")
}

/// Makes a test as a tick in set-up does.
pub(crate) fn new_test(name: &str) -> Study {
    let test = mdl_engine::daily_log::setup::NewTest::named(name);
    test.study(today()).unwrap()
}

pub(crate) fn worksheet(study: &str) -> View {
    View::of(Screen::Worksheet, study)
}

pub(crate) fn fixture_path(path: &str) -> String {
    format!("{}/../tests/{path}", env!("CARGO_MANIFEST_DIR"))
}

pub(crate) fn fixture(path: &str) -> Vec<u8> {
    std::fs::read(fixture_path(path)).unwrap()
}

/// In the engine's unit tests the import links to a second copy of the engine, so studies cross as JSON.
pub(crate) fn all_imported(bytes: &[u8]) -> Vec<Study> {
    let today = today().to_string().parse().unwrap();
    let studies = read_studies("", bytes, today).unwrap().studies;
    serde_json::from_str(&serde_json::to_string(&studies).unwrap()).unwrap()
}

pub(crate) fn imported(bytes: &[u8]) -> Study {
    let mut studies = all_imported(bytes);
    assert_eq!(studies.len(), 1, "{studies:?}");
    studies.remove(0)
}

pub(crate) fn case(name: &str) -> Study {
    imported(&fixture(&format!("cases/{name}")))
}

pub(crate) fn summary_csv(studies: &[Study], today: Day) -> String {
    export::summary::of(studies.iter(), today)
}

pub(crate) fn lab_with(study: Study) -> (Lab, String) {
    let mut lab = Lab::new(1, 1);
    let id = lab.start(study, "a case");
    (lab, id)
}

pub(crate) fn withdraw(lab: &mut Lab, id: &str) {
    let latest = lab.latest_record(id).unwrap().id;
    lab.withdraw(id, latest, "Mistaken").unwrap();
}

/// Compares to the digits that `expected` is given with.
#[track_caller]
pub(crate) fn assert_digits(found: f64, expected: f64) {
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

pub(crate) fn exact(text: &str) -> rust_decimal::Decimal {
    text.parse().unwrap()
}

#[easy_ext::ext(StudyExt)]
pub(crate) impl Study {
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

    /// The adopted record that is in force.
    fn in_force(&self, day: Day) -> Option<&mdl_engine::study::Adopted> {
        Some(&self.adopted[Timeline::of(self).on(day).limit?.record?])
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
        for check in &evaluation.checks {
            assert!(!check.remedy.contains('{'), "unfilled: {}", check.remedy);
        }
        evaluation
    }
}

#[easy_ext::ext(EvaluationExt)]
pub(crate) impl Evaluation {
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

pub(crate) fn reference(name: &str) -> String {
    std::fs::read_to_string(format!(
        "{}/{name}",
        std::env::var("MDL_REFERENCE_DATA").unwrap()
    ))
    .unwrap()
}
