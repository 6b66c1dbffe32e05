//! The limit in force, and the year around it.

mod cases;

use super::*;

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

    fn study(&self) -> Study {
        Study::clone(&self.lab.study(&self.id))
    }

    fn run(&self) -> Evaluation {
        self.lab.evaluate(&self.study(), self.today)
    }
}
