use crate::procedures::compare;
use crate::test_support::*;

#[test]
fn every_limit_with_the_blanks_above_it() {
    let compared = case("fluorine.csv")
        .with("procedure=compare")
        .run()
        .has("revision2-mdl", 2.441_606)
        .has("critical-level-lc", 3.343_643)
        .has("ml", 10.0);
    compared
        .lacks("long-term-lt-mdl")
        .lacks("calibration-lcmrl");
    let study = Study::new(ProcedureId::Compare)
        .with("spike=0.25")
        .spikes(AMMONIA)
        .blanks("0.01 0.05 ND");
    let found = study.found(compare::assess);
    let mdl = found
        .limits
        .iter()
        .find(|limit| limit.key == "replicates-mdl")
        .unwrap();
    assert_digits(mdl.value, AMMONIA_MDL);
    assert_eq!((found.blanks_above(mdl), found.blanks), (1, 3));
}
