//! Studies with sample results.

use mdl_engine::reporting::{Compliance, Month, months};

use super::*;

pub(crate) fn december() -> Day {
    day("2026-12-21")
}

/// The study has an MDL of 0.043 and an LOQ of 0.14, from 2026-01-01.
pub(crate) fn adopted() -> Study {
    adopt(case("ammonia.csv"))
}

pub(crate) fn adopt(study: Study) -> Study {
    let (mut lab, id) = lab_with(study);
    lab.adopt(&id, "2026-01-01", "QA", today()).unwrap();
    Study::clone(&lab.study(&id))
}

pub(crate) fn column(evaluation: &Evaluation, place: usize) -> Vec<&str> {
    evaluation.tables[0]
        .rows
        .iter()
        .map(|row| row[place].as_str())
        .collect()
}

/// Each month's name, point and average.
pub(crate) fn averages(study: &Study, today: Day) -> Vec<String> {
    let said = |month: &Month| {
        format!(
            "{} {}: {}",
            month.start.month_name(),
            month.point,
            month.said("monthly-average")
        )
    };
    months(study, today).iter().map(said).collect()
}

#[easy_ext::ext(MonthExt)]
pub(crate) impl Month {
    fn value(&self, key: &str) -> Option<f64> {
        self.figures()
            .into_iter()
            .find(|figure| figure.key == key)?
            .value
    }

    /// Returns a figure as it is shown, with any outcome.
    fn said(&self, key: &str) -> String {
        let figure = self
            .figures()
            .into_iter()
            .find(|figure| figure.key == key)
            .unwrap();
        format!(
            "{} {}",
            figure.text,
            figure.outcome.map_or("", Compliance::name)
        )
        .trim_end()
        .into()
    }
}
