//! Seeded property tests.

use proptest::prelude::*;
use rust_decimal::Decimal;

use super::*;

use mdl_engine::lab::Lab;
use mdl_engine::study::COMMA;
use mdl_engine::study::DATE_ORDER;
use mdl_engine::study::field;
use mdl_engine::study::reading::read_in;

const RESULTS: &[&str] = &[
    "", "0.2", "1.234", "0,21", "1,234", "ND", "<0.02", "0.2 mg/L", "0.2 J", "x",
];
const DATES: &[&str] = &[
    "",
    " ",
    "2024-04-01",
    "4/3/2024",
    "13/4/2024",
    "3.4.2024",
    "4.13.2024",
    "soon",
];
const CELLS: [(Column, &[&str]); 7] = [
    (Column::Result, RESULTS),
    (Column::Result, RESULTS),
    (Column::Date, DATES),
    (Column::Date, DATES),
    (Column::Prepared, DATES),
    (Column::Units, &["", "mg/L", "MG/L", "ug/L", "NTU"]),
    (Column::Level, &["", "0.25", "0,5"]),
];
/// These settings change what a cell means.
const SETTINGS: [(&str, &str); 8] = [
    (field::UNITS.key, "mg/L"),
    (field::UNITS.key, "ug/L"),
    (COMMA.field.key, "decimal"),
    (COMMA.field.key, "thousands"),
    (COMMA.field.key, ""),
    (DATE_ORDER.field.key, "day"),
    (DATE_ORDER.field.key, "month"),
    (DATE_ORDER.field.key, ""),
];

fn figures(values: impl Iterator<Item = Decimal>) -> (f64, f64) {
    let study = Study::new(ProcedureId::Replicates).spikes(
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
    #![proptest_config(seeded())]

    #[test]
    fn order_scale_and_shift(values in prop::collection::vec(20_000_i64..39_999, 7..40), power in 0_u32..7, shift in 0_i64..1_000_000_000) {
        let at = |scale: u32| values.iter().map(move |value| Decimal::new(*value, scale));
        let (mdl, reported) = figures(at(2));
        prop_assert!(close(mdl, figures(at(2).rev()).0));
        prop_assert!(close(mdl, figures(at(2 + power)).0 * 10_f64.powi(power as i32)));
        prop_assert!(close(mdl, figures(at(2).map(|value| value + Decimal::from(shift))).0));
        prop_assert!(reported >= mdl * (1.0 - 1e-11) && reported <= mdl * 1.1);
    }

    /// The lab's rows keep their parsed cells from key to key. Those read back from JSON have none.
    #[test]
    fn after_each_key_the_evaluation_equals_a_fresh_one(
        procedure in prop::sample::select(&[ProcedureId::Replicates, ProcedureId::Revision2][..]),
        keys in prop::collection::vec((0..3_usize, 0..9_usize, 0..9_usize, any::<prop::sample::Index>()), 1..30),
    ) {
        let mut lab = Lab::new(0, 0);
        lab.edit("a", |study| *study = Study::new(procedure).spikes("0.20 0.21 0.22 0.22 0.24 0.21 0.23"));
        for (kind, position, place, choice) in keys {
            if let Some((column, texts)) = CELLS.get(place) {
                lab.type_cell("a", Kind::ALL[kind / 2], position, *column, texts[choice.index(texts.len())]);
            } else {
                let (key, text) = choice.get(&SETTINGS);
                lab.type_field("a", key, text);
            }
            let study = lab.study("a");
            let fresh: Study = serde_json::from_str(&serde_json::to_string(&study).unwrap()).unwrap();
            prop_assert_eq!(evaluate(&study, today()), evaluate(&fresh, today()));
            for row in &study.measurements {
                let (own, units) = (row.get(Column::Units), study.get(&field::UNITS));
                prop_assert_eq!(
                    study.result_of(row, study.comma()),
                    read_in(row.get(Column::Result), own, units, study.comma())
                );
                prop_assert_eq!(study.day_of(row), study.read_date(row.date()).ok().flatten());
            }
        }
    }



}
