use crate::test_support::*;
use Status::{Advice, Fail, Needed, Pass};
use Verdict::Reportable;

#[test]
fn the_lod_and_loq_are_verified_on_each_instrument() {
    let spike = |study: Study, instrument, level, result, date| {
        study.rows(
            Kind::Check,
            result,
            &[
                (Column::Instrument, instrument),
                (Column::Level, level),
                (Column::Date, date),
            ],
        )
    };
    let first = spike(
        Study::new(ProcedureId::Nelac).with("stated-lod=1|claimed-loq=3"),
        "A",
        "3",
        "2.4",
        "2025-09-29",
    );
    first.run().is(Reportable).finds("loq-verified", Pass);
    spike(first.clone(), "B", "2", "ND", "2026-09-01")
        .run()
        .finds("lod-verified", Fail);
    spike(first.clone(), "B", "1.9", "2", "2026-09-01")
        .run()
        .finds("lod-verified", Needed);
    spike(first.clone(), "B", "2", "2", "2025-09-28")
        .run()
        .finds("lod-verified", Advice);
    spike(first, "A", "6", "4.7", "2026-09-01")
        .run()
        .finds("loq-verified", Fail);
}
