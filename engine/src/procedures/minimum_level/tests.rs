use crate::test_support::*;

#[test]
fn the_level_is_rounded_to_1_2_or_5() {
    for (mdl, level) in [("0.2", 0.5), ("1.4", 5.0), ("1.00", 2.0), ("1.17", 5.0)] {
        Study::new(ProcedureId::MinimumLevel)
            .with(&format!("stated-mdl={mdl}"))
            .run()
            .has("ml", level);
    }
    assert_eq!(
        [1.5, 3.5, 7.5].map(crate::stats::rounding::nearest_1_2_5),
        [Some(2.0), Some(5.0), Some(10.0)]
    );
}
