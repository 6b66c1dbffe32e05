use crate::procedures::instruments;
use crate::test_support::*;
use Status::{Advice, Fail};
use Verdict::{Incomplete, NotReportable, Reportable};

const WIDER: &str = "0.20 0.25 0.22 0.19 0.25 0.21 0.23";

fn meters(first: &str, second: &str, level: &str) -> Study {
    let on = |name| [(Column::Instrument, name)];
    Study::new(ProcedureId::Instruments)
        .rows(Kind::Spike, first, &[on("A")[0], (Column::Level, "0.25")])
        .rows(Kind::Spike, second, &[on("B")[0], (Column::Level, level)])
}

#[test]
fn which_mdl_is_reported_for_two_instruments() {
    let wider = meters(AMMONIA, WIDER, "0.25");
    assert_eq!(
        wider
            .run()
            .lacks("mdl")
            .has("mdl-2", 0.073_550_17)
            .limits
            .len(),
        2
    );
    wider
        .clone()
        .with("equivalence-test=f-ratio")
        .run()
        .has("mdl", 0.073_550_17);
    wider
        .clone()
        .with("equivalence-test=f-ratio|combine=pooled")
        .run()
        .has("mdl", 0.051_170_29);
    // The pooled MDL meets the required limit, but B's own does not.
    let required = wider
        .clone()
        .with("equivalence-test=f-ratio|combine=pooled|required-mdl=0.06");
    required
        .run()
        .is(NotReportable)
        .finds("required-limit", Fail);
    let screening = wider.with("screening=b");
    screening.run().is(Incomplete);
    assert_eq!(screening.found(instruments::assess::study).named, 1);
    assert_eq!(screening.left_out(LeftOut::ScreeningInstrument), 7);
}

#[test]
fn the_guidances_lead_example() {
    // s is the step, so these give MDLs of 0.5 and, below, 1.0 and 1.2.
    let set = |step: f64| {
        [-1.0, -1.0, -1.0, 0.0, 1.0, 1.0, 1.0]
            .map(|sign| format!("{:.9}", 2.0 + sign * step / 3.143))
            .join(" ")
    };
    let lead = |second| {
        Study::new(ProcedureId::Instruments)
            .with("spike=2|required-mdl=1.5|equivalence-test=upper-limit|compare-by=analyst|rounding=nearest")
            .rows(Kind::Spike, &set(0.5), &[(Column::Analyst, "1")])
            .rows(Kind::Spike, &set(second), &[(Column::Analyst, "2")])
            .run()
    };
    lead(1.0)
        .is(Reportable)
        .has("lowest-ucl", 1.1)
        .has("mdl-reported", 1.0);
    lead(1.2).finds("upper-limit", Advice).lacks("mdl-reported");
}
