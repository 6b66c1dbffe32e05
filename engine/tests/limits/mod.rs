//! The limit in force, and the year around it.

mod as_adopted;
mod cases;
mod displacement;
mod header;
mod sources;
mod thresholds;

use super::*;
use mdl_engine::evaluation::{InForce, LimitStatus, Restart, Stage};
use mdl_engine::lab::events::{ChangeMeaning, NotRecorded};

/// A format 1 lab file of `tests/cases/limits/`, opened on the day that its answers are for.
struct Plant {
    lab: Lab,
    id: String,
    today: Day,
}

impl Plant {
    /// Each of the file's studies, in its order.
    fn each(case: &str) -> Vec<Self> {
        let bytes = fixture(&format!("cases/limits/{case}.json"));
        let file: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
        let one = |study: &serde_json::Value| Self {
            lab: LabFile::read(&bytes, &|_| None).unwrap().lab(),
            id: study["id"].as_str().unwrap().into(),
            today: day("2026-12-21"),
        };
        file["studies"]
            .as_array()
            .unwrap()
            .iter()
            .map(one)
            .collect()
    }

    fn open(case: &str) -> Self {
        Self::each(case).remove(0)
    }

    /// Ammonia on meter A at 0.25 mg/L, adopted at 0.043 on 2025-11-20, with every quarter met since.
    fn usual() -> Self {
        let mut plant = Self::open("units-relabel");
        plant.set("keep=");
        plant
    }

    fn on(&mut self, today: &str) -> &mut Self {
        self.today = day(today);
        self
    }

    /// Types into the fields, which are given as `key=value` with `|` between.
    fn set(&mut self, fields: &str) -> &mut Self {
        for (key, text) in fields
            .split('|')
            .map(|field| field.split_once('=').unwrap())
        {
            self.lab.type_field(&self.id, key, text);
            self.lab.finish_draft();
        }
        self
    }

    /// Answers the question about a typed MDL, if there is one.
    fn was_mistyped(&mut self) -> &mut Self {
        if let Some(held) = self.lab.held_mdl_change() {
            self.lab.correct_typed_mdl(&held, "Mistyped").unwrap();
        }
        self
    }

    /// Answers the question about the header.
    fn means(&mut self, meaning: ChangeMeaning<'_>) -> Result<(), NotRecorded> {
        let held = self.lab.held_change().map(|held| held.change);
        let change = held
            .or_else(|| self.study().open_change())
            .expect("a question");
        self.lab.explain(&self.id, &change, meaning, self.today)
    }

    fn means_from(&mut self, day: &str) -> &mut Self {
        self.means(ChangeMeaning::From {
            day,
            retires: false,
        })
        .unwrap();
        self
    }

    /// Adds results, one a day from `first`.
    fn log(&mut self, kind: Kind, results: &str, first: &str, instrument: &str) -> &mut Self {
        self.lab.edit(&self.id, |study| {
            for (later, result) in (0..).zip(results.split_whitespace()) {
                let date = day(first).plus_days(later).to_string();
                add(
                    study,
                    kind,
                    result,
                    &[(Column::Date, &date), (Column::Instrument, instrument)],
                );
            }
        });
        self
    }

    fn adopt(&mut self, effective: &str) -> Result<(), NotAdopted> {
        self.lab.adopt(&self.id, effective, "QA", self.today)
    }

    fn in_force(&self) -> InForce {
        self.run().guidance.in_force
    }

    #[track_caller]
    fn stands(&self, values: &str, status: LimitStatus) -> &Self {
        let in_force = self.in_force();
        assert_eq!(
            (&*in_force.values(), in_force.status),
            (values, status),
            "{in_force}"
        );
        self
    }

    /// Asserts that the study is an initial one again, and that its limit must be redetermined.
    #[track_caller]
    fn restarts(&self, cause: Restart) -> Evaluation {
        let (evaluation, in_force) = (self.run(), self.in_force());
        assert_eq!(
            (evaluation.stage, in_force.status),
            (Some(Stage::Initial), LimitStatus::Redetermine)
        );
        assert_eq!(in_force.limit.unwrap().restart.unwrap().cause, cause);
        evaluation.lacks("mdl-ratio")
    }

    /// Asserts that the study is a verification whose existing MDL may be kept.
    #[track_caller]
    fn may_keep(&self) -> Evaluation {
        let evaluation = self.run().is(Verdict::Reportable);
        assert_eq!(evaluation.stage, Some(Stage::Verification));
        evaluation
            .finds("keep-ratio", Status::Pass)
            .finds("keep-blanks", Status::Pass)
    }

    fn study(&self) -> Study {
        Study::clone(&self.lab.study(&self.id))
    }

    fn run(&self) -> Evaluation {
        self.lab.evaluate(&self.study(), self.today)
    }
}
