//! An initial study under Revision 2.

use super::*;

pub(crate) const CLEAN: &str = "ND ND ND ND ND ND ND";

/// Spreads rows over three dates of this quarter.
pub(crate) fn dated(mut study: Study, kind: Kind, results: &str) -> Study {
    for (result, date) in results.split_whitespace().zip(
        ["2026-09-01", "2026-09-02", "2026-09-03"]
            .into_iter()
            .cycle(),
    ) {
        study = study.rows(kind, result, &[(Column::Date, date)]);
    }
    study
}

pub(crate) fn study(spikes: &str, blanks: &str) -> Study {
    dated(
        dated(
            Study::new(ProcedureId::Revision2).with("spike=0.25|units=mg/L"),
            Kind::Spike,
            spikes,
        ),
        Kind::Blank,
        blanks,
    )
}
