//! Seeded property tests.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rust_decimal::Decimal;

use super::lab::{Store, Tab, all};
use super::layouts::import;
use super::*;

fn figures(values: impl Iterator<Item = Decimal>) -> (f64, f64) {
    let study = Study::new("replicates").spikes(
        &values
            .map(|value| value.to_string())
            .collect::<Vec<_>>()
            .join(" "),
    );
    let evaluation = evaluate(&study, today());
    (
        evaluation.figure("mdl").unwrap_or(0.0),
        evaluation.figure("mdl-reported").unwrap_or(0.0),
    )
}

fn close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-12 * a.abs()
}

proptest! {
    #![proptest_config(Config { cases: 128, rng_seed: RngSeed::Fixed(136), failure_persistence: None, ..Config::default() })]

    #[test]
    fn order_scale_and_shift(values in prop::collection::vec(-9999_i64..9999, 7..40), power in 0_u32..7, shift in 0_i64..1_000_000_000) {
        let at = |scale: u32| values.iter().map(move |value| Decimal::new(*value, scale));
        let (mdl, reported) = figures(at(2));
        prop_assert!(close(mdl, figures(at(2).rev()).0));
        prop_assert!(close(mdl, figures(at(2 + power)).0 * 10_f64.powi(power as i32)));
        prop_assert!(close(mdl, figures(at(2).map(|value| value + Decimal::from(shift))).0));
        prop_assert!(reported >= mdl * (1.0 - 1e-11) && reported <= mdl * 1.1);
    }

    #[test]
    fn no_text_panics_a_reader(text in r#"(Result|Analyte|Replicate 1|Date|ND|mg/L|[0-9]{1,4}|[-,.;<e/"|µ \t\n]|\PC){0,60}"#) {
        for target in [crate::fuzz::cells, crate::fuzz::dates, crate::fuzz::tables, crate::fuzz::lab_files] {
            target(text.as_bytes());
        }
    }

    /// The model is a stack of whole labs, which knows nothing of steps, merges or records.
    #[test]
    fn edit_undo_import_adopt_and_reload_lose_nothing(actions in prop::collection::vec((0_u8..7, 0_usize..9), 1..40)) {
        let (mut store, mut tabs) = (Store::new(), 1);
        let mut tab = Tab::open(tabs, &store);
        let mut earlier: Vec<Vec<Study>> = Vec::new();
        for (step, (action, pick)) in actions.into_iter().enumerate() {
            let before = all(&tab.lab);
            let id = before.get(pick % before.len().max(1)).map_or("new".into(), |study| study.id.clone());
            match action {
                0 => tab.lab.edit(&id, Edit::Other, |study| study.row_mut(Kind::Spike, pick).set(Column::Result, &format!("0.2{step}"))),
                1 => _ = import(&mut tab.lab, "", &fixture(["cases/ammonia.csv", "cases/fluorine.csv", "cases/gro.csv"][pick % 3])),
                2 => _ = tab.lab.adopt(&id, "2022-02-14", "QA", today()),
                3 if !before.is_empty() => _ = tab.lab.apply(Edit::Other, vec![], &[id]),
                4 => {
                    tab.lab.undo_last();
                    prop_assert_eq!(all(&tab.lab), earlier.pop().unwrap_or(before));
                    continue;
                }
                5 => {
                    tab.save(&mut store);
                    tabs += 1;
                    tab = Tab::open(tabs, &store);
                    prop_assert_eq!(&all(&tab.lab), &before);
                    earlier.clear();
                }
                _ => {
                    tab.save(&mut store);
                    prop_assert_eq!(&file::read(file::write(before.iter(), today()).as_bytes()).unwrap(), &before);
                }
            }
            if all(&tab.lab) != before {
                earlier.push(before);
            }
        }
    }
}
