use crate::test_support::*;
use Status::{Fail, Pass};
use Verdict::Reportable;

#[test]
fn reporting_level_confirmation() {
    let ammonia = case("ammonia.csv").with("procedure=reporting-level");
    ammonia
        .clone()
        .at(Kind::Check, "", "0.125")
        .run()
        .is(Reportable)
        .finds("daily-check", Pass);
    ammonia
        .at(Kind::Check, "", "0.124")
        .run()
        .finds("daily-check", Fail);
}
