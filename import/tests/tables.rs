//! The small files in `tables/`, each with the outcome that its folder's `outcomes.toml` gives it.

use std::collections::BTreeMap;
use std::fs;

use serde::Deserialize;

use super::*;

const FOLDER: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/tables");

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Outcome {
    /// The file is picked on Report results.
    on_report_results: bool,
    asks: String,
    studies: Vec<Found>,
}

#[derive(Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Found {
    analyte: String,
    units: String,
    level: String,
    spikes: String,
    blanks: String,
    samples: String,
    /// This is the date of the first result that has one.
    date: String,
}

fn found(study: &Study) -> Found {
    let mut study = study.clone();
    study.measurements.retain(|row| !row.is_excluded());
    let first = |column, key| {
        let mut texts = study.measurements.iter().map(|row| row.get(column));
        texts
            .find(|it| !it.is_empty())
            .unwrap_or(study.typed(key))
            .to_owned()
    };
    Found {
        analyte: study.typed("analyte").into(),
        units: study.typed("units").into(),
        level: first(Column::Level, "spike"),
        spikes: study.results(Kind::Spike),
        blanks: study.results(Kind::Blank),
        samples: study.results(Kind::Sample),
        date: first(Column::Date, "date"),
    }
}

#[test]
fn each_small_file_has_its_outcome() {
    let (mut faults, mut files) = (Vec::new(), 0);
    let folders = fs::read_dir(FOLDER).unwrap().map(|it| it.unwrap().path());
    for folder in folders.filter(|it| it.is_dir()) {
        let outcomes = fs::read_to_string(folder.join("outcomes.toml")).unwrap();
        let outcomes: BTreeMap<String, Outcome> = toml::from_str(&outcomes).unwrap();
        assert_eq!(
            outcomes.len() + 1,
            fs::read_dir(&folder).unwrap().count(),
            "{}",
            folder.display()
        );
        for (name, expected) in outcomes {
            let request = Request {
                expected: expected.on_report_results.then_some(Kind::Sample),
                ..request(&[])
            };
            let read = previewed(
                "",
                &fs::read(folder.join(format!("{name}.csv"))).unwrap(),
                &request,
            );
            let outcome = Outcome {
                asks: read.asks(),
                studies: read.studies.iter().map(found).collect(),
                ..expected
            };
            files += 1;
            if outcome != expected {
                faults.push(format!(
                    "{name}\n   found {outcome:?}\nexpected {expected:?}"
                ));
            }
        }
    }
    assert!(files > 0 && faults.is_empty(), "{}", faults.join("\n"));
}
