//! A study in trouble must say what happened, with the numbers, and what to do next. Whether it is
//! in trouble is tested with the rules, from their findings.

use std::path::Path;

use mdl_engine::examples::EXAMPLES;

use super::revision2::{CLEAN, study};
use super::*;

/// The words may be in the verdict's reasons or in a check.
#[track_caller]
fn says(study: &Study, words: &str) {
    let evaluation = study.run();
    let checks = evaluation
        .checks
        .iter()
        .map(mdl_engine::evaluation::Check::sentence);
    let all: Vec<_> = evaluation.findings.iter().cloned().chain(checks).collect();
    assert!(
        all.iter().any(|text| text.contains(words)),
        "{words:?} is not in {all:#?}"
    );
}

#[test]
fn replicates() {
    let sheet = |results: &str| {
        Study::new(ProcedureId::Replicates)
            .with("spike=0.25|units=mg/L")
            .spikes(results)
    };
    let lead = case("lead.csv");
    says(
        &lead,
        "The MDL is 2.242 with that result and 0.4228 without it.",
    );
    let lead = lead.cell(Kind::Spike, 4, Column::Excluded, "Grubbs outlier");
    says(
        &lead,
        "The spike (5) is too high. It must be under 4.228, which is ten times the MDL.",
    );
    says(&lead, "Repeat the study with a spike of 1 ug/L.");
    says(&sheet("0.20 0.21"), "Enter 5 more replicates.");
    says(
        &sheet(AMMONIA).spikes("O.21"),
        "Replicate 8: “O.21” has a letter",
    );
    says(
        &sheet(AMMONIA).spikes("ND"),
        "Repeat the study at a higher spike.",
    );
    says(
        &sheet(&"0.1 ".repeat(7)),
        "Enter the results with all the digits",
    );
    let slipped = sheet(&AMMONIA.replace("0.24", "24")).run();
    assert!(slipped.findings[0].starts_with("Replicate 5 (24) is far"));
}

#[test]
fn revision_2() {
    let all = |column, text| {
        (0..7).fold(study(AMMONIA, CLEAN), |study, row| {
            study.cell(Kind::Spike, row, column, text)
        })
    };
    says(
        &study(AMMONIA, "0 0"),
        "Run 5 more blanks, on a third date.",
    );
    says(
        &all(Column::Batch, "B1"),
        "Run 2 more spikes, in two more batches.",
    );
    says(
        &all(Column::Prepared, "2026-08-30"),
        "prepared on two more dates",
    );
    says(
        &study(&format!("{AMMONIA} ND"), CLEAN),
        "One of the 8 spikes was not detected.",
    );

    let plant = |fields| case("plant-two-years.csv").with(fields);
    says(
        &plant("existing-mdl=0.06"),
        "0.02078, which is 0.346 times the existing MDL of 0.06. From half to twice is allowed. You must adopt",
    );
    says(
        &plant("existing-mdl=0.013"),
        "10 of the 105 blanks (9.52%) are above the existing MDL of 0.013. Fewer than 3% are allowed. You must",
    );
    says(
        &plant("existing-mdl=0.03|new-instrument=B"),
        "Run 2 more spikes and 2 more blanks",
    );
    says(
        &plant("existing-mdl=0.03|stage=initial"),
        "Initial study, because the lab chose",
    );
}

#[test]
fn the_other_procedures() {
    let first_round = Study::new(ProcedureId::Iterated)
        .with("spike=0.25")
        .spikes(AMMONIA);
    says(&first_round, "A second round is needed. Spike at 0.042");
    let on_b = Study::new(ProcedureId::Instruments)
        .with("spike=0.25|required-mdl=0.04")
        .rows(Kind::Spike, AMMONIA, &[(Column::Instrument, "B")]);
    says(&on_b, "A second instrument is needed");
    let on_both = on_b.rows(Kind::Spike, AMMONIA, &[(Column::Instrument, "C")]);
    says(
        &on_both,
        "the required MDL of 0.04. C: The MDL (0.04228) is above",
    );
    let fluorine = case("fluorine.csv").with("procedure=critical-level");
    says(&fluorine, "Run seven spikes at 9.119 to 18.24 ug/L.");
    says(&fluorine.with("method-type=2d"), "Spike higher");
}

#[test]
fn a_passing_verdict_gives_its_advice_in_words() {
    let passing = study(AMMONIA, CLEAN).run();
    assert_eq!(
        passing.findings,
        [
            "Every requirement is met.",
            "Advice: The record does not name the method yet. Fill in what is missing before you \
             adopt the MDL or print."
        ]
    );
}

#[test]
fn a_low_recovery_leads_a_passing_verdict() {
    let low = Study::new(ProcedureId::Replicates)
        .with("spike=0.4")
        .spikes(AMMONIA)
        .run();
    let advice = &low.findings[0];
    assert!(
        advice.starts_with("Advice: The mean recovery (54.64%)"),
        "{advice}"
    );
}

#[test]
fn a_verification_is_headed_by_whether_the_mdl_may_be_kept() {
    for (fields, status, heading) in [
        (
            "existing-mdl=0.025|existing-date=2025-09-01",
            Status::Pass,
            "You may keep your MDL",
        ),
        (
            "existing-mdl=0.06|existing-date=2025-09-01",
            Status::Advice,
            "Your MDL must change",
        ),
        (
            "existing-mdl=0.025|existing-date=2026-06-01",
            Status::Pass,
            "On track to keep your MDL",
        ),
        (
            "existing-mdl=0.06|existing-date=2026-06-01",
            Status::Advice,
            "Your MDL may have to change",
        ),
    ] {
        let found = case("plant-two-years.csv").with(fields).run();
        let badge = found.badge();
        assert_eq!((badge.status, &*badge.text), (status, heading));
        assert_eq!(found.verdict, Verdict::Reportable);
        assert!(!found.findings.join(" ").contains("Every requirement"));
        assert_eq!(found.headlines()[0].label, "MDL");
    }
}

#[test]
fn a_failure_behind_a_slip_is_named() {
    let slipped = Study::new(ProcedureId::Replicates)
        .with("spike=0.25")
        .spikes(&AMMONIA.replace("0.24", "2.4"));
    says(
        &slipped,
        "With the results as entered, it fails “Spike detection”.",
    );
}

#[test]
fn a_sentence_has_its_dates_in_words_and_cites_no_paragraph() {
    for example in EXAMPLES {
        let Evaluation {
            findings,
            checks,
            tables,
            ..
        } = evaluate(&example.study(today()), today());
        let checks = checks
            .iter()
            .map(|check| format!("{}: {}", check.label, check.sentence()));
        let titles = tables.into_iter().map(|table| table.title);
        for said in findings.into_iter().chain(checks).chain(titles) {
            let mut words = said.split([' ', ',', '.', ':', '(', ')']);
            assert!(!words.any(|word| Day::from_iso(word).is_some()), "{said}");
            let is_citation = |pair: &[u8]| pair[0].is_ascii_digit() && pair[1] == b'(';
            assert!(!said.as_bytes().windows(2).any(is_citation), "{said}");
        }
    }
}

/// Operators did not understand these words in the sense that the code gives them.
const NEVER_SAID: &str = "frozen freezes settle settled unsettled sound stands header qualified \
                          geomean untick";

/// Lists the quoted text of every source file in `folder`, without its `{placeholders}`.
fn quoted_text(folder: &Path) -> Vec<String> {
    let mut all = Vec::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.file_stem().is_some_and(|name| name == "tests") {
            continue;
        }
        if path.is_dir() {
            all.extend(quoted_text(&path));
            continue;
        }
        let source = std::fs::read_to_string(path).unwrap();
        let code: String = source
            .lines()
            .take_while(|line| *line != "mod tests {")
            .filter(|line| !line.trim_start().starts_with("//"))
            .collect();
        let code = code.replace("'\"'", "").replace("\\\"", "");
        let texts = code.split('"').skip(1).step_by(2);
        all.extend(texts.map(|text| text.split(['{', '}']).step_by(2).collect()));
    }
    all
}

#[test]
fn no_sentence_uses_a_word_that_operators_misread() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let texts = ["src", "../storage/src"].map(|folder| quoted_text(&root.join(folder)));
    let texts = texts.concat();
    assert!(texts.iter().any(|text| text == "Every requirement is met."));
    for text in texts.iter().filter(|text| text.contains(' ')) {
        // "Stands out" is everyday English.
        let text = text.replace("stands out", "");
        let mut words = text.split(|letter: char| !letter.is_alphabetic());
        // Capitals are a spreadsheet's functions, such as GEOMEAN.
        let is_banned = |word: &str| {
            word != word.to_uppercase() && mdl_engine::text::among(&word.to_lowercase(), NEVER_SAID)
        };
        assert!(!words.any(is_banned), "{text}");
    }
}

#[test]
fn a_question_about_an_instrument_names_it() {
    let mut plant = case("plant-two-years.csv").with("existing-mdl=0.03|existing-date=2026-01-05");
    for row in &mut plant.measurements {
        std::sync::Arc::make_mut(row).set(Column::Instrument, "");
    }
    let cells = [(Column::Date, "2026-09-01"), (Column::Instrument, "Spec 2")];
    add(&mut plant, Kind::Blank, "0.004", &cells);
    says(&plant, "Say whether Spec 2 is the instrument");
}
