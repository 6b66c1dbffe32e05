//! The next spike, starting a study at it, and the stock that it is made from.

use super::super::revision2::{CLEAN, study};
use super::*;
use mdl_engine::advice::NextSpike;
use mdl_engine::study::stock::StockEntries;

fn next(study: &Study) -> NextSpike {
    advice(study).next_spike.unwrap()
}

fn stock(stock: &str, lot: &str, since: &str) -> StockEntries {
    StockEntries {
        stock: stock.into(),
        lot: lot.into(),
        lot_since: since.into(),
        ..StockEntries::default()
    }
}

#[test]
fn appendix_c_gets_the_level_most_likely_to_pass() {
    let passing = next(&replicates(AMMONIA));
    let figures = passing.figures();
    assert_digits(figures[0].value, 0.1);
    assert_digits(figures[1].value, 0.97121);
    assert!(!passing.is_needed() && passing.paragraphs()[0].ends_with("would be 89%."));
    let failing = next(&replicates(AMMONIA).with("spike=0.5"));
    assert!(failing.is_needed() && failing.level == exact("0.1"));
    let unseen = next(&replicates(AMMONIA).spikes("ND"));
    assert_eq!((unseen.level, unseen.curve()), (exact("0.5"), None));
}

#[test]
fn no_level_is_worked_out_from_too_few_results_or_from_a_slip() {
    for results in ["0.20 0.21 0.22", &AMMONIA.replace("0.24", "2.4")] {
        assert_eq!(advice(&replicates(results)).next_spike, None);
    }
}

#[test]
fn revision_2_is_offered_a_new_level_only_if_its_own_will_not_do() {
    let sound = next(&study(AMMONIA, CLEAN));
    assert_eq!((sound.level, sound.can_start()), (exact("0.2"), false));
    assert!(sound.paragraphs()[1].contains("new initial study"));
    let failed = next(&study(&format!("{AMMONIA} ND"), CLEAN));
    assert_eq!((failed.level, failed.can_start()), (exact("0.5"), true));
    // These blanks give 0.03 + 3.143 × 0.1 = 0.3443.
    let swamped = next(&study(AMMONIA, "0.13 -0.07 0.13 -0.07 0.13 -0.07 0.03"));
    assert_eq!((swamped.level, swamped.can_start()), (exact("2"), true));
    assert!(swamped.paragraphs()[0].contains("(0.25 mg/L) is now below the MDL (0.344)"));
}

#[test]
fn a_repeat_under_appendix_c_is_a_new_sheet() {
    let first = replicates(AMMONIA).with("date=2026-09-01|required-mdl=0.05|stock=1000");
    let (mut lab, id) = lab_with(first);
    let repeat = lab.repeat_study(&id, exact("0.1"), today()).unwrap();
    let expected = replicates("").with("spike=0.1|required-mdl=0.05|stock=1000");
    assert_eq!(lab.study(&repeat).fields, expected.fields);
    assert!(!lab.study(&repeat).has(Kind::Spike));
    assert_eq!(lab.study(&id).results(Kind::Spike), AMMONIA);
}

#[test]
fn a_repeat_under_revision_2_leaves_the_old_spikes_at_their_level() {
    for existing in ["notes=", "existing-mdl=0.043|existing-date=2026-08-01"] {
        let (mut lab, id) = lab_with(study(AMMONIA, CLEAN).with(existing));
        lab.view = worksheet(&id);
        assert_eq!(lab.repeat_study(&id, exact("0.5"), today()), Ok(id.clone()));
        let after = lab.study(&id);
        assert_eq!((after.typed("spike"), lab.held()), ("0.5", None));
        assert!(
            after
                .of_kind(Kind::Spike)
                .all(|(_, row)| row.get(Column::Level) == "0.25")
        );
        evaluate(&after, today())
            .lacks("mdl-spikes")
            .has("blank-n", 7.0);
        lab.undo(&worksheet(&id)).unwrap();
        evaluate(&lab.study(&id), today()).has("mdl", AMMONIA_MDL);
    }
}

#[test]
fn a_new_level_does_not_make_the_quarters_before_it_missed() {
    let (mut lab, id) = lab_with(case("plant-two-years.csv"));
    let has_quarters = |lab: &Lab| {
        let mut tables = evaluate(&lab.study(&id), today()).tables.into_iter();
        tables.any(|table| table.title == "Spikes by quarter")
    };
    assert!(has_quarters(&lab));
    lab.repeat_study(&id, exact("0.5"), today()).unwrap();
    assert!(!has_quarters(&lab));
}

#[test]
fn a_cause_is_to_be_cured_before_the_level_is_changed() {
    let says_so = |study: &Study| {
        next(study)
            .paragraphs()
            .concat()
            .contains("cause of the high MDL first")
    };
    assert!(says_so(&case("lead.csv").with("required-mdl=1.5")));
    assert!(!says_so(&case("lead.csv").with("required-mdl=3")));
}

#[test]
fn a_stock_is_read_as_its_label_gives_it() {
    let first_step = |units: &str, typed| {
        let mut study = replicates("").with(units);
        study
            .set_stock(&stock(typed, "", ""), today())
            .map_err(|why| why.to_string())?;
        Ok(advice(&study).recipe.unwrap().steps()?.remove(0))
    };
    let step = |text: &str| Ok::<_, String>(text.to_owned());
    assert_eq!(
        first_step("units=ug/L|spike=200", "1,000 mg/L"),
        step("Dilute 1 mL of the 1000 mg/L stock to 100 mL, to make a 10 mg/L standard.")
    );
    assert_eq!(
        first_step("spike=0.25", "12,5"),
        step("Dilute 2 mL of the 12.5 mg/L stock to 100 mL.")
    );
    for (typed, why) in [
        ("", "Enter your stock"),
        ("2", "under ten times"),
        ("0", "above zero"),
        ("lots", "Stock standard: "),
    ] {
        assert!(
            first_step("spike=0.25", typed).unwrap_err().contains(why),
            "{typed}"
        );
    }
}

#[test]
fn a_stock_changes_nothing_on_the_record() {
    let (mut lab, id) = lab_with(replicates(AMMONIA));
    lab.adopt(&id, &today().to_string(), "QA", today()).unwrap();
    let before = evaluate(&lab.study(&id), today());
    assert!(before.guidance.is_adopted);
    lab.edit(&id, |study| {
        *study = study.clone().with("stock=1x/2|stock-lot=A1");
    });
    assert_eq!(lab.study(&id).run(), before);
}

#[test]
fn a_stock_in_ppm_is_in_milligrams_per_liter() {
    for (units, typed, stored) in [
        ("mg/L", "1,000 ppm", "1000 mg/L"),
        ("ug/L", "100PPB", "100 ug/L"),
        ("ppm", "1000 ppm", "1000 ppm"),
    ] {
        let mut study = replicates(AMMONIA).with(&format!("units={units}"));
        study.set_stock(&stock(typed, "", ""), today()).unwrap();
        assert_eq!(study.stock_entries().stock, stored);
    }
}

#[test]
fn a_lot_that_was_entered_elsewhere_outlasts_a_change_of_stock() {
    let (opened, now) = (stock("1000", "A1", ""), stock("1000", "B2", "2026-09-01"));
    let saved = stock("100", "A1", "").laid_over(&opened, &now);
    assert_eq!(saved, stock("100", "B2", "2026-09-01"));
}
