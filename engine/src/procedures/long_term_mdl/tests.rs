use crate::test_support::*;
use Status::Advice;
use Verdict::{Incomplete, Reportable};

#[test]
fn the_long_term_mdl() {
    let spikes = |count: usize| {
        Study::new(ProcedureId::LongTerm)
            .with("spike=0.1")
            .spikes(
                &(0..count)
                    .map(|i| format!("0.{:03}", 90 + i * 7 % 23))
                    .collect::<Vec<_>>()
                    .join(" "),
            )
            .run()
    };
    spikes(24)
        .is(Reportable)
        .has("lt-mdl", 0.017_507_44)
        .has("lrl", 0.035_014_88)
        .finds("period", Advice);
    spikes(23).is(Incomplete);
}
