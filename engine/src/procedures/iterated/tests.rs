use crate::test_support::*;
use Status::{Fail, Needed};
use Verdict::{Incomplete, NotReportable, Reportable};

const CLOSE: &str = "0.05 0.03 0.04 0.06 0.05 0.03 0.04";

const NARROW: &str = "0.04 0.05 0.04 0.04 0.05 0.04 0.04";

fn rounds(second: &str, level: &str) -> Study {
    Study::new(ProcedureId::Iterated)
        .with("spike=0.25")
        .spikes(AMMONIA)
        .rows(
            Kind::Spike,
            second,
            &[(Column::Round, "2"), (Column::Level, level)],
        )
}

#[test]
fn iteration() {
    rounds(CLOSE, "0.03").run().finds("low-spike", Fail);
    rounds("", "").run().is(Incomplete).finds("rounds", Needed);
    rounds(CLOSE, "0.043")
        .with("required-mdl=0.034")
        .run()
        .is(Reportable);
    rounds(CLOSE, "0.043")
        .cell(Kind::Spike, 0, Column::Identified, "no")
        .run()
        .is(NotReportable)
        .finds("identified", Fail);
    let third = rounds(NARROW, "0.043").rows(
        Kind::Spike,
        CLOSE,
        &[(Column::Round, "3"), (Column::Level, "0.043")],
    );
    third.run().has("f-ratio", 5.2);
    assert_eq!(third.left_out(LeftOut::EarlierRound), 7);
}

#[test]
fn a_round_that_cannot_be_identified() {
    let lost = rounds("0.04 ND 0.04 0.05 ND 0.03 0.04", "0.043");
    lost.run()
        .is(Incomplete)
        .lacks("mdl")
        .finds("identified", Needed);
    lost.clone()
        .with("identified-at=0.08")
        .run()
        .is(Reportable)
        .has("mdl", 0.08);
    lost.with("identified-at=0.04").run().is(NotReportable);
}
