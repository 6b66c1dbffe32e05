use crate::test_support::*;
use Verdict::NotReportable;

#[test]
fn the_critical_value_needs_numerical_blanks() {
    let fluorine = case("fluorine.csv").with("procedure=iupac");
    fluorine
        .clone()
        .with("false-positives=5")
        .run()
        .has("lc", 0.919_679_9);
    fluorine.blanks("ND").run().is(NotReportable).lacks("lc");
}
