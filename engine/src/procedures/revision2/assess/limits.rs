//! From the calculated MDL to the limits that are reported, by the lab's choices.

use crate::procedures::common::assess::{self as common, LimitToCheck};
use crate::procedures::reader::StudyReader;
use crate::procedures::revision2::findings::{AsReported, Revision2Limits};
use crate::procedures::revision2::form::{KEEP, LOWEST_STANDARD, TNI};
use crate::procedures::revision2::loq;
use crate::procedures::revision2::monitor::LimitMonitor;
use crate::procedures::revision2::rules::limits::{
    KeepBlanks, KeepDecision, KeepExistingMdl, KeepRatio, LoqAboveMdl, TniLoq,
};
use crate::procedures::revision2::rules::window::SelectedResults;

/// `verified` is given only in a verification.
pub(super) fn read(
    reader: &mut StudyReader<'_>,
    data: &SelectedResults<'_>,
    mdl: f64,
    verified: Option<&LimitMonitor<'_>>,
) -> Revision2Limits {
    let keep = verified.and_then(|monitor| monitor.mdl).map(|existing| {
        let choice = if reader.study.typed(KEEP) == KEEP {
            KeepDecision::Kept
        } else {
            KeepDecision::MayBeKept
        };
        KeepExistingMdl::judge(
            KeepRatio {
                verified: mdl,
                existing,
            },
            KeepBlanks::among(&data.blanks, existing),
            choice,
        )
    });
    let kept = keep.as_ref().and_then(KeepExistingMdl::kept);
    let reported_mdl = match kept {
        Some(existing) => Some(AsReported::Unchanged(existing)),
        None => common::report(reader, mdl).map(AsReported::Rounded),
    };
    let in_force = kept.map_or(mdl, |value| value.as_f64());

    let kept_loq = kept
        .and(verified)
        .and_then(|monitor| loq::kept(reader, &monitor.limit));
    let loq = kept_loq.or_else(|| loq::by_rule(reader, in_force));
    let reported_loq = loq.and_then(|loq| loq::reported(reader, loq));
    let order = || {
        Some(LoqAboveMdl {
            mdl: in_force,
            loq: loq?.value(),
            reported_mdl: reported_mdl?.value(),
            reported_loq: reported_loq?.value(),
        })
    };
    Revision2Limits {
        mdl,
        keep,
        reported_mdl,
        loq,
        reported_loq,
        order: order(),
        tni: reported_loq
            .filter(|_| reader.is_on(&TNI))
            .map(|loq| TniLoq {
                loq: loq.value(),
                spike: data.level,
                lowest_standard: reader.positive_decimal(&LOWEST_STANDARD),
            }),
        required: common::required_as_reported(
            reader,
            Some(LimitToCheck {
                value: in_force,
                reported: reported_mdl.map(AsReported::value),
            }),
            loq.map(|loq| LimitToCheck {
                value: loq.value(),
                reported: reported_loq.map(AsReported::value),
            }),
        ),
    }
}
