//! An adopted study is shown as it was adopted, until there is something new to say.

use std::io::Cursor;

use calamine::{Reader, Xlsx};
use mdl_engine::examples::EXAMPLES;

use super::revision2::{CLEAN, study};
use super::*;

/// The ammonia study's MDL is 0.04227918, and 10/3 of that is 0.1409306.
fn first_study(effective: &str, today: &str) -> Plant {
    let (lab, id) = lab_with(study(AMMONIA, CLEAN).with("analyte=Ammonia|method=350.1"));
    let mut plant = Plant {
        lab,
        id,
        today: day(today),
    };
    plant.adopt(effective).unwrap();
    plant
}

fn summary_cell(plant: &Plant, heading: &str) -> String {
    let text = summary_csv(&[plant.study()], plant.today);
    let mut reader = csv::Reader::from_reader(text.as_bytes());
    let place = reader.headers().unwrap().iter().position(|h| h == heading);
    reader.records().next().unwrap().unwrap()[place.unwrap()].into()
}

#[test]
fn a_first_study_is_shown_and_exported_as_it_was_adopted() {
    // The last two are adopted ahead, and backdated by five months.
    for (effective, today) in [
        ("2026-09-29", "2026-09-29"),
        ("2026-11-01", "2026-09-29"),
        ("2026-09-03", "2027-02-03"),
    ] {
        let plant = first_study(effective, today);
        let (study, shown) = (plant.study(), plant.run());
        assert!(shown.guidance.is_adopted && !shown.is_forecast());

        let csv = export::csv::study(&study, &shown);
        let workbook = export::workbook::write(&study, &shown).unwrap();
        let mut workbook = Xlsx::new(Cursor::new(workbook)).unwrap();
        let sheet = workbook.worksheet_range("MDL").unwrap();
        let cells = sheet.used_cells().map(|(.., cell)| cell.to_string());
        for text in [csv, cells.collect::<Vec<_>>().join(",")] {
            assert!(text.contains("Initial study") && text.contains("LOQ,0.140930"));
            for words in ["forecast", "verification", "verified mdl"] {
                assert!(!text.to_lowercase().contains(words), "{words}: {text}");
            }
        }
        shown.has("loq", 0.140_930_6).lacks("mdl-ratio");
        assert_digits(summary_cell(&plant, "LOQ").parse().unwrap(), 0.140_930_6);
        assert_eq!(summary_cell(&plant, "Stage"), "verification");
    }
}

#[test]
fn every_procedure_shows_what_its_record_holds() {
    let mut adopted = 0;
    for example in EXAMPLES {
        let (mut lab, id) = lab_with(example.study(today()).with("purpose=lab"));
        if lab.adopt(&id, "2026-09-29", "QA", today()).is_err() {
            continue;
        }
        adopted += 1;
        let study = lab.study(&id);
        let (shown, record) = (lab.evaluate(&study, today()), &study.adopted[0].evaluation);
        let [shown, record] = [&shown, record].map(|each| serde_json::to_value(each).unwrap());
        for part in ["limits", "figures", "checks", "tables", "rows", "settings"] {
            assert_eq!(shown[part], record[part], "{}: {part}", example.title);
        }
    }
    assert!(adopted >= 12, "{adopted}");
}

#[test]
fn what_is_due_next_is_still_known() {
    let due = first_study("2026-09-29", "2026-09-29").run().guidance.due;
    let last = due.last().unwrap();
    assert_eq!(due[0].by, day("2026-12-31"));
    assert_eq!(
        (last.by, &last.task),
        (day("2027-10-29"), &Task::AnnualVerification)
    );
}

#[test]
fn a_forecast_is_shown_only_when_it_differs() {
    let mut plant = first_study("2026-09-29", "2026-09-29");
    plant
        .on("2026-10-05")
        .log(Kind::Sample, "1.2", "2026-10-01", "");
    assert!(plant.run().guidance.is_adopted);

    let same = plant.log(Kind::Blank, "ND", "2026-10-02", "").run();
    assert!(!same.guidance.is_adopted && same.repeats_limit_in_force() && !same.is_forecast());

    // 2(d)(iii)(B): with some blanks numerical, the highest is MDLb.
    let higher = plant.log(Kind::Blank, "0.06", "2026-10-03", "").run();
    assert!(higher.is_forecast());
    higher.has("mdl", 0.06);
    plant.stands("0.043 / 0.15 mg/L", LimitStatus::InForce);
}

#[test]
fn time_alone_brings_the_verification_back() {
    let mut plant = first_study("2026-09-29", "2026-09-29");
    assert!(plant.on("2026-12-29").run().guidance.is_adopted);
    assert!(!plant.on("2026-12-30").run().guidance.is_adopted);
    // This one is due by 2027-10-03.
    first_study("2026-09-03", "2027-08-04").may_keep();
}

#[test]
fn the_summary_keeps_to_todays_results() {
    let old_blank = [(Column::Date, "2024-10-01")];
    let (lab, id) = lab_with(study(AMMONIA, CLEAN).rows(Kind::Blank, "0.06", &old_blank));
    let mut plant = Plant {
        lab,
        id,
        today: today(),
    };
    plant.adopt("2026-09-29").unwrap();
    plant.on("2026-10-02").run().has("mdl", 0.06);
    assert_digits(summary_cell(&plant, "MDL").parse().unwrap(), AMMONIA_MDL);
    assert_eq!(summary_cell(&plant, "Reported MDL"), "0.043");
}

#[test]
fn a_backdated_adoption_does_not_hide_a_later_slip() {
    let later = [(Column::Date, "2026-09-20")];
    let (mut lab, id) = lab_with(study(AMMONIA, CLEAN).rows(Kind::Spike, "22", &later));
    lab.adopt(&id, "2026-09-10", "QA", today()).unwrap();
    let guidance = lab.evaluate(&lab.study(&id), today()).guidance;
    assert_eq!((guidance.is_adopted, guidance.queries.len()), (false, 1));
}
