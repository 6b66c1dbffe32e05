//! The one example that needs an adopted limit.

use super::Lab;
use super::proposal::NotAdopted;
use crate::Day;
use crate::examples::rows::add;
use crate::examples::{AMMONIA, MADE_UP};
use crate::study::{Column, Kind};

impl Lab {
    /// Adds the ammonia study, adopted, with last month's samples. Gives its id.
    pub fn add_results_example(&mut self, today: Day) -> Result<String, NotAdopted> {
        let month = today.month_start().plus_months(-1);
        let mut study = AMMONIA.study(today);
        for (key, value) in [
            ("analyte", "Ammonia-N (example)"),
            ("notes", MADE_UP),
            ("standard", "0.5"),
        ] {
            study.set(key, value);
        }
        for (week, result) in (0..).zip(["0.02", "0.09", "0.31", "0.62"]) {
            let cells = [
                (Column::Date, &*month.plus_days(7 * week + 1).to_string()),
                (Column::SampleId, "Effluent"),
            ];
            add(&mut study, Kind::Sample, result, &cells);
        }
        let id = self.start(study, "the example of sample results");
        self.adopt(&id, &month.to_string(), "Example", today)?;
        Ok(id)
    }
}
