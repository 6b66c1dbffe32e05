//! Yearly verification of the LOD and the LOQ (NELAC 2003, Appendix C).

mod rules;
#[cfg(test)]
mod tests;
mod words;

use super::analysis::by_instrument;
use super::common::assess::{LimitsInHand, limits_in_hand, recovery_limits};
use super::common::form::{LOQ_IN_HAND, RECOVERY_HIGH, RECOVERY_LOW};
use super::common::rules::Count;
use super::form::{Form, Grid, RECORD, Section, UNSPIKED_HEADER};
use super::procedure::Procedure;
use super::reader::StudyReader;
use crate::ProcedureId;
use crate::evaluation::sheet::Headings;
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind};
use rules::{AllDated, Findings, LodSpike, LoqSpike, NelacVerification, out_of_date};

static LOD: Field = Field::new("stated-lod", "LOD", Input::Concentration)
    .hint("Leave it empty to use the adopted MDL.");
static TO_LOQ_ONLY: Field = Field::new(
    "loq-only",
    "Results are reported only to the LOQ",
    Input::Tick,
);

pub(super) static PROCEDURE: Procedure = Procedure {
    id: ProcedureId::Nelac,
    title: "NELAC LOD and LOQ verification",
    notice: "For accredited labs. This is the 2003 standard, which has since been revised, so \
             check what your accreditation body requires. The LOD is the MDL.",
    source: "NELAC 2003, Appendix C",
    headings: Some(Headings {
        met: "Verified",
        broken: "Not verified",
    }),
    form: &Form {
        header: &UNSPIKED_HEADER,
        inputs: &[&LOD, &LOQ_IN_HAND, &TO_LOQ_ONLY],
        grids: &[
            Grid::new(Kind::Check, "Verification spikes", "Check", 4).with(
                &[
                    Column::Result,
                    Column::Level,
                    Column::Date,
                    Column::Instrument,
                ],
                &[Column::Identified, Column::SampleId, Column::Units],
            ),
        ],
        sections: &[
            &Section::new(
                "Recovery limits and date",
                &[&RECOVERY_LOW, &RECOVERY_HIGH, &field::EVALUATED],
            ),
            &RECORD,
        ],
        applies: |study, field| field != &LOD || !study.is_on(&TO_LOQ_ONLY),
    },
    assess: |reader| Box::new(assess(reader)),
    after_adoption: Some(|study, _| study.set(field::EVALUATED.key, "")),
};

fn assess<'a>(reader: &mut StudyReader<'a>) -> Findings<'a> {
    let LimitsInHand {
        detection: lod,
        quantitation: loq,
    } = limits_in_hand(reader, &LOD, &LOQ_IN_HAND);
    let (loq_only, as_of) = (reader.is_on(&TO_LOQ_ONLY), reader.as_of);
    let lod = lod.filter(|_| !loq_only);
    let mut checks = reader.results(Kind::Check);
    let instruments = by_instrument(&checks);
    reader.leave_out(&mut checks, |check| out_of_date(check.day?, as_of));
    checks.sort_by_key(|check| check.day);
    reader.by_level(&checks, None);

    let verification = loq.filter(|_| lod.is_some() || loq_only).map(|loq| {
        let on_each = |lod| {
            instruments
                .iter()
                .map(|group| LodSpike::find(group.name, &checks, lod))
                .collect()
        };
        NelacVerification {
            lod,
            loq,
            lod_spikes: lod.map(on_each).unwrap_or_default(),
            loq_spike: LoqSpike::find(&checks, loq, recovery_limits(reader), lod.is_some()),
        }
    });
    Findings {
        count: Count::new(checks.len(), 1),
        dated: AllDated(checks.iter().all(|check| check.day.is_some())),
        verification,
    }
}
