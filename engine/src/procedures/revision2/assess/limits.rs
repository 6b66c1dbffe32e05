//! From the calculated MDL to the limits that are reported, by the lab's choices.

use rust_decimal::Decimal;

use crate::procedures::common::assess as common;
use crate::procedures::minimum_level::rules::MinimumLevel;
use crate::procedures::procedure::Procedure;
use crate::procedures::reader::Reader;
use crate::procedures::revision2::findings::{AsReported, Limits};
use crate::procedures::revision2::form::{KEEP, LOQ_MULTIPLE, LOQ_RULE, LOQ_STATED};
use crate::procedures::revision2::rules::limits::{
    Decision, Keep, KeepBlanks, KeepRatio, Loq, LoqAboveMdl,
};
use crate::procedures::revision2::rules::window::Data;
use crate::stats::number::{decimal, float};

/// `existing` is given only in a verification.
pub(super) fn read(
    reader: &mut Reader<'_>,
    procedure: &Procedure,
    data: &Data<'_>,
    mdl: f64,
    existing: Option<Decimal>,
) -> Limits {
    let keep = existing.map(|existing| {
        let above = data
            .blanks
            .iter()
            .filter(|blank| blank.value > Some(existing))
            .count();
        let choice = match procedure.fresh_record(reader.study, reader.as_of) {
            Some(record) => Decision::InForceFrom(record.effective),
            None if reader.study.typed(KEEP) == KEEP => Decision::Kept,
            None => Decision::MayBeKept,
        };
        Keep::judge(
            KeepRatio {
                verified: mdl,
                existing,
            },
            KeepBlanks {
                above,
                blanks: data.blanks.len(),
            },
            choice,
        )
    });
    let kept = keep.as_ref().and_then(Keep::kept);
    let reported_mdl = match kept {
        Some(existing) => Some(AsReported::Unchanged(existing)),
        None => common::report(reader, mdl).map(AsReported::Rounded),
    };
    let in_force = kept.map_or(mdl, float);

    let loq = kept
        .and_then(|kept| adopted_loq(reader, kept))
        .or_else(|| loq(reader, in_force));
    let reported_loq = loq.and_then(|loq| match reader.get(&LOQ_RULE) {
        "multiple" => common::report(reader, loq.value()).map(AsReported::Rounded),
        _ => reader
            .exact(&LOQ_STATED)
            .or_else(|| decimal(loq.value()))
            .map(AsReported::Unchanged),
    });
    let order = || {
        Some(LoqAboveMdl {
            mdl: in_force,
            loq: loq?.value(),
            reported_mdl: reported_mdl?.value(),
            reported_loq: reported_loq?.value(),
        })
    };
    Limits {
        mdl,
        keep,
        reported_mdl,
        loq,
        reported_loq,
        order: order(),
        required: common::required_as_reported(
            reader,
            Some((in_force, reported_mdl.map(AsReported::value))),
            loq.map(|loq| (loq.value(), reported_loq.map(AsReported::value))),
        ),
    }
}

/// The LOQ that was adopted with the kept MDL, unless the lab has since changed its rule.
fn adopted_loq(reader: &Reader<'_>, kept: Decimal) -> Option<Loq> {
    let record = reader.study.in_force(reader.as_of)?;
    let same_rule = [&LOQ_RULE, &LOQ_MULTIPLE, &LOQ_STATED]
        .into_iter()
        .all(|field| record.study.get(field) == reader.study.get(field));
    let same_mdl = record.evaluation.limits.first()?.mdl() == Some(kept);
    record
        .evaluation
        .figure("loq")
        .filter(|_| same_rule && same_mdl)
        .map(Loq::Kept)
}

fn loq(reader: &mut Reader<'_>, mdl: f64) -> Option<Loq> {
    match reader.get(&LOQ_RULE) {
        "stated" => reader.needed(&LOQ_STATED).map(Loq::Stated),
        "minimum-level" => MinimumLevel::of(mdl).map(Loq::MinimumLevel),
        _ if reader.get(&LOQ_MULTIPLE) == "10/3" => Some(Loq::TenThirds { mdl }),
        _ => Some(match reader.positive(&LOQ_MULTIPLE) {
            Some(times) => Loq::Multiple { mdl, times },
            None => Loq::TenThirds { mdl },
        }),
    }
}
