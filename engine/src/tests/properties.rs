//! Seeded property tests.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use rust_decimal::Decimal;

use super::*;
use crate::order::Sort;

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
    fn order_scale_and_shift(values in prop::collection::vec(20_000_i64..39_999, 7..40), power in 0_u32..7, shift in 0_i64..1_000_000_000) {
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

    #[test]
    fn our_sort_agrees_with_the_standard_one(mut ours in prop::collection::vec((0..9_u8, any::<u16>()), 0..60)) {
        let mut standard = ours.clone();
        standard.sort_by_key(|item| item.0);
        ours.order_by(|item| item.0);
        prop_assert_eq!(ours, standard);
    }

}
