//! Examples, which are a sandbox until they are asked to join the lab.

use super::Lab;
use super::proposal::NotAdopted;
use crate::Day;
use crate::examples::rows::add;
use crate::examples::{AMMONIA, Example, MADE_UP};
use crate::study::{Column, Kind, Purpose};

impl Lab {
    /// Loads an example and returns its id. It is a study of its own, so it never replaces the
    /// user's work.
    pub fn load_example(&mut self, example: &Example, today: Day) -> String {
        let mut study = example.study(today);
        study.keep_as(Purpose::Example);
        let untouched = self.studies().find(|other| {
            (&other.procedure, &other.fields) == (&study.procedure, &study.fields)
                && other.adopted.is_empty()
                && other.same_entries(&study)
        });
        match untouched {
            Some(loaded) => loaded.id.clone(),
            None => self.start(study, &format!("the example “{}”", example.title)),
        }
    }

    /// Adds the ammonia study, adopted and with last month's samples, and returns its id.
    pub fn add_results_example(&mut self, today: Day) -> Result<String, NotAdopted> {
        let month = today.month_start().plus_months(-1);
        let mut study = AMMONIA.study(today);
        study.keep_as(Purpose::Example);
        for (key, value) in [
            ("analyte", "Ammonia-N (example)"),
            ("notes", MADE_UP),
            (
                "Permit from the start at Effluent",
                "daily-maximum 0.6; monthly-average 0.5; units mg/L",
            ),
        ] {
            study.set(key, value);
        }
        for (week, (result, flow)) in (0..).zip([
            ("0.02", "1.2"),
            ("0.09", "1.0"),
            ("0.31", "0.8"),
            ("0.62", "1.5"),
        ]) {
            let cells = [
                (Column::Date, &*month.plus_days(7 * week + 1).to_string()),
                (Column::Point, "Effluent"),
                (Column::Flow, flow),
            ];
            add(&mut study, Kind::Sample, result, &cells);
        }
        let id = self.start(study, "the example of sample results");
        self.adopt(&id, &month.to_string(), "Example", today)?;
        Ok(id)
    }
}
