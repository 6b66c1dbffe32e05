//! The LOQ, by the rule that the lab has chosen.

use super::findings::AsReported;
use super::form::{LOQ_MULTIPLE, LOQ_RULE, LOQ_STATED, LoqRule};
use super::rules::limits::Loq;
use crate::procedures::common::assess as common;
use crate::procedures::minimum_level::rules::MinimumLevel;
use crate::procedures::reader::StudyReader;
use crate::stats::number::decimal;
use crate::study::set_limit::SetLimit;

pub(super) fn by_rule(reader: &mut StudyReader<'_>, mdl: f64) -> Option<Loq> {
    match reader.chosen(&LOQ_RULE) {
        LoqRule::Stated => reader.needed(&LOQ_STATED).map(Loq::Stated),
        LoqRule::MinimumLevel => MinimumLevel::of(mdl).map(Loq::MinimumLevel),
        LoqRule::Multiple if reader.get(&LOQ_MULTIPLE) == "10/3" => Some(Loq::TenThirds { mdl }),
        LoqRule::Multiple => Some(match reader.positive(&LOQ_MULTIPLE) {
            Some(times) => Loq::Multiple { mdl, times },
            None => Loq::TenThirds { mdl },
        }),
    }
}

/// The LOQ that was set with a kept MDL, unless the lab has since changed its rule.
pub(super) fn kept(reader: &StudyReader<'_>, limit: &SetLimit<'_>) -> Option<Loq> {
    let study = reader.study;
    let is_same_rule = limit.record.is_none_or(|(_, record)| {
        let stated = record
            .study
            .amount_in(&LOQ_STATED)
            .and_then(|loq| limit.converted(loq));
        stated == study.amount_in(&LOQ_STATED)
            && [&LOQ_RULE, &LOQ_MULTIPLE]
                .into_iter()
                .all(|field| record.study.get(field) == study.get(field))
    });
    limit
        .comparable()
        .first()?
        .loq()
        .filter(|_| is_same_rule)
        .map(Loq::Kept)
}

/// Only a multiple of the MDL has digits to round.
pub(super) fn reported(reader: &mut StudyReader<'_>, loq: Loq) -> Option<AsReported> {
    match loq {
        Loq::Kept(loq) => Some(AsReported::Unchanged(loq)),
        Loq::Stated(_) => reader
            .positive_decimal(&LOQ_STATED)
            .map(AsReported::Unchanged),
        Loq::MinimumLevel(_) => decimal(loq.value()).map(AsReported::Unchanged),
        Loq::Multiple { .. } | Loq::TenThirds { .. } => {
            common::report(reader, loq.value()).map(AsReported::Rounded)
        }
    }
}
