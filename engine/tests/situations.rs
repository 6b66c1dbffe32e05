//! Runs the files in `tests/cases/published/`, whose README gives their form.

use std::collections::BTreeMap;

use serde::Deserialize;

use super::*;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Case {
    source: String,
    situation: Situation,
    expected: Expected,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Situation {
    procedure: String,
    file: Option<String>,
    exclude: Option<Exclusion>,
    settings: BTreeMap<String, String>,
    results: Vec<Results>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Exclusion {
    replicate: usize,
    because: String,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Results {
    kind: Kind,
    values: String,
    times: Option<usize>,
    level: Option<String>,
    round: Option<String>,
    instrument: Option<String>,
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Expected {
    verdict: Option<Verdict>,
    absent: Vec<String>,
    figures: BTreeMap<String, String>,
    checks: BTreeMap<String, Status>,
}

impl Situation {
    fn study(&self) -> Study {
        let mut study = self.file.as_deref().map(case).unwrap_or_default();
        study.procedure = self.procedure.parse().unwrap();
        for (key, value) in &self.settings {
            study.set(key, value);
        }
        for rows in &self.results {
            let cells = [
                (Column::Level, &rows.level),
                (Column::Round, &rows.round),
                (Column::Instrument, &rows.instrument),
            ];
            let cells = cells.map(|(column, text)| (column, text.as_deref().unwrap_or_default()));
            for _ in 0..rows.times.unwrap_or(1) {
                add(&mut study, rows.kind, &rows.values, &cells);
            }
        }
        match &self.exclude {
            Some(row) => study.cell(
                Kind::Spike,
                row.replicate - 1,
                Column::Excluded,
                &row.because,
            ),
            None => study,
        }
    }
}

impl Expected {
    fn faults(&self, evaluation: &Evaluation) -> Vec<String> {
        let mut faults = Vec::new();
        if self
            .verdict
            .is_some_and(|verdict| verdict != evaluation.verdict)
        {
            faults.push(format!("the verdict is {:?}", evaluation.verdict));
        }
        for key in self
            .absent
            .iter()
            .filter(|key| evaluation.find(key).is_some())
        {
            faults.push(format!("there is a {key}"));
        }
        for (key, expected) in &self.figures {
            let found = evaluation
                .figure(key)
                .map(|value| match expected.split_once('.') {
                    Some((_, places)) if !key.ends_with("-reported") => {
                        format!("{value:.*}", places.len())
                    }
                    _ => value.to_string(),
                });
            if found.as_ref() != Some(expected) {
                faults.push(format!("{key} is {found:?}, not {expected}"));
            }
        }
        for (key, expected) in &self.checks {
            let found = evaluation.check(key).map(|check| check.status);
            if found != Some(*expected) {
                faults.push(format!("{key} is {found:?}, not {expected:?}"));
            }
        }
        faults
    }
}

#[test]
fn every_published_case_gives_its_expected_outcome() {
    let folder = std::fs::read_dir(fixture_path("cases/published")).unwrap();
    let mut paths: Vec<_> = folder.map(|file| file.unwrap().path()).collect();
    paths.retain(|path| {
        path.extension()
            .is_some_and(|extension| extension == "toml")
    });
    assert!(!paths.is_empty());
    let mut faults = Vec::new();
    for path in paths {
        let name = path.file_name().unwrap().display();
        let text = std::fs::read_to_string(&path).unwrap();
        let case: Case = toml::from_str(&text).unwrap_or_else(|cause| panic!("{name}: {cause}"));
        assert!(
            !case.source.is_empty() && !case.expected.figures.is_empty(),
            "{name}"
        );
        let found = case.expected.faults(&case.situation.study().run());
        faults.extend(found.iter().map(|fault| format!("{name}: {fault}")));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
