//! Prints a made-up lab file for the benchmark: 20 tests, and 10,000 entries for each year.
//!
//! Usage: `busy_lab YEARS LAST_DAY`

use std::error::Error;

use mdl_engine::Day;
use mdl_engine::ProcedureId;
use mdl_engine::journal::Stamp;
use mdl_engine::lab::Lab;
use mdl_engine::study::{Column, Kind, Measurement, Study};

const TESTS: usize = 20;
/// Each takes two entries: today's row, and then its result.
const BLANKS_A_YEAR: i32 = 242;
const SPIKES: [&str; 7] = ["0.20", "0.21", "0.22", "0.22", "0.24", "0.21", "0.23"];

fn year(lab: &mut Lab, id: &str, end: Day) -> Result<(), Box<dyn Error>> {
    for number in 1..=BLANKS_A_YEAR {
        let day = end.plus_days((number - BLANKS_A_YEAR) * 364 / BLANKS_A_YEAR);
        lab.stamp = Stamp {
            at: format!("{day}T09:14:05-06:00"),
            by: format!("Analyst {}", number % 3 + 1),
        };
        let row = |kind| Measurement::new(kind).with(Column::Date, &day.to_string());
        if number % 15 == 1 {
            let result = SPIKES[number as usize / 15 % SPIKES.len()];
            lab.edit(id, |study| {
                study.push(row(Kind::Spike).with(Column::Result, result));
            });
        }
        let position = lab.study(id).of_kind(Kind::Blank).count();
        lab.edit(id, |study| study.push(row(Kind::Blank)));
        lab.type_cell(
            id,
            Kind::Blank,
            position,
            Column::Result,
            &format!("0.00{}", number % 9),
        );
        lab.finish_draft();
    }
    lab.edit(id, |study| study.set("keep", "change"));
    Ok(lab.adopt(id, &end.to_string(), "Analyst 1", end)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let given: Vec<_> = std::env::args().collect();
    let [_, years, last] = given.as_slice() else {
        return Err("Usage: busy_lab YEARS LAST_DAY".into());
    };
    let (years, last): (i32, Day) = (years.parse()?, last.parse()?);
    let mut lab = Lab::new(1, 1 << 30);
    for test in 1..=TESTS {
        let mut study = Study::new(ProcedureId::Revision2);
        for (key, text) in [
            ("analyte", &*format!("Test {test}")),
            ("spike", "0.25"),
            ("units", "mg/L"),
        ] {
            study.set(key, text);
        }
        let id = lab.start(study, "the benchmark");
        for back in (0..years).rev() {
            year(&mut lab, &id, last.plus_days(-364 * back))?;
        }
    }
    print!("{}", lab.write_file());
    Ok(())
}
