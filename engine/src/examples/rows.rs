//! The examples' results.

use crate::Day;
use crate::study::{Column, ExclusionCause, Kind, Measurement, Study};

/// Adds a row for each of the space-separated `results`.
pub fn add(study: &mut Study, kind: Kind, results: &str, cells: &[(Column, &str)]) {
    for result in results.split_whitespace() {
        study.push(cells.iter().fold(
            Measurement::new(kind).with(Column::Result, result),
            |row, (column, text)| row.with(*column, text),
        ));
    }
}

pub(super) fn fluorine(study: &mut Study) {
    let batches = [
        ("2022-02-10", "B1", "4.453 4.738", "0.609 0.309 1.439 9.871"),
        ("2022-02-12", "B2", "5.307 4.656 4.693", "0.09 0.062"),
        ("2022-02-14", "B3", "6.229 3.718", "0.434 0.248"),
    ];
    for (date, batch, spikes, blanks) in batches {
        add(
            study,
            Kind::Spike,
            spikes,
            &[(Column::Date, date), (Column::Batch, batch)],
        );
        add(
            study,
            Kind::Blank,
            blanks,
            &[(Column::Date, date), (Column::Batch, batch)],
        );
    }
    let excluded = study.row_mut(Kind::Blank, 3);
    excluded.set(Column::Excluded, "Contaminated elution position");
    excluded.set(Column::Cause, ExclusionCause::OtherGrossFailure.key());
}

/// Adds two years of weekly blanks, with a spike every sixth week and one contaminated month.
pub(super) fn plant(study: &mut Study, today: Day) {
    let mut noise = Noise(1);
    for week in 0..104 {
        let (date, batch) = (
            today.plus_days(7 * (week - 104)).to_string(),
            format!("P-{}", week + 1),
        );
        let cells = [
            (Column::Date, date.as_str()),
            (Column::Batch, &batch),
            (Column::Instrument, "Spec 1"),
            (Column::Level, "0.10"),
        ];
        add(
            study,
            Kind::Blank,
            &noise.result(
                if (70..74).contains(&week) {
                    0.021
                } else {
                    0.004
                },
                0.005,
            ),
            &cells[..3],
        );
        if week % 6 == 1 {
            add(study, Kind::Spike, &noise.result(0.098, 0.006), &cells);
        }
    }
}

/// Repeatable, roughly normal scatter.
pub struct Noise(pub u32);

impl Noise {
    pub fn result(&mut self, mean: f64, sd: f64) -> String {
        let mut sum = -6.0;
        for _ in 0..12 {
            self.0 = self.0.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
            sum += f64::from(self.0) / f64::from(u32::MAX);
        }
        rust_decimal::Decimal::new(((mean + sd * sum) * 1000.0).round() as i64, 3).to_string()
    }
}
