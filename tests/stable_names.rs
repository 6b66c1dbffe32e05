//! A program written against the first release, which must go on compiling and passing.

use std::collections::{BTreeSet, HashSet};

use mdl_calculator::{
    Day, Evaluation, ImportError, Imported, Study, Verdict, evaluate, read_studies, summary_csv,
};

fn today() -> Day {
    "2026-09-29".parse().unwrap()
}

#[test]
fn a_file_is_read_evaluated_and_summarized() {
    let bytes = include_bytes!("cases/ammonia.csv");
    let Imported { studies, .. } = read_studies("ammonia.csv", bytes, today()).unwrap();
    let evaluation = evaluate(&studies[0], today());
    assert_eq!(evaluation.verdict(), Verdict::Reportable);
    assert_eq!(evaluation.figure("mdl-reported"), Some(0.043));
    assert!(summary_csv(&studies, today()).contains(",0.043,"));

    let refused: ImportError = read_studies("", b"{}", today()).unwrap_err();
    let refused: Box<dyn std::error::Error + Send + Sync> = refused.into();
    assert!(refused.to_string().contains("lab file"));
}

#[test]
fn the_serde_forms_are_those_of_format_1() {
    let file: serde_json::Value =
        serde_json::from_slice(include_bytes!("formats/lab-1.json")).unwrap();
    let stored = &file["studies"][0];
    let study: Study = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(serde_json::to_value(&study).unwrap(), *stored);

    let stored = &stored["adopted"][0]["evaluation"];
    let evaluation: Evaluation = serde_json::from_value(stored.clone()).unwrap();
    assert_eq!(serde_json::to_value(&evaluation).unwrap(), *stored);

    let json = serde_json::to_string(&(today(), Verdict::NotReportable)).unwrap();
    assert_eq!(json, r#"["2026-09-29","not-reportable"]"#);
    assert_eq!(Evaluation::default().verdict(), Verdict::default());
    assert_ne!(Study::default(), study);
}

#[test]
fn a_day_converts_orders_and_hashes() {
    let day = Day::new(1970, 1, 2).unwrap();
    assert_eq!(Day::try_from(String::from(day)), Ok(Day::from_unix_days(1)));
    let refused: Result<Day, String> = "2026-02-30".parse();
    assert!(refused.is_err());
    assert_eq!(BTreeSet::from([today(), day]).first(), Some(&day));
    assert_eq!(HashSet::from([day, day]).len(), 1);
}
