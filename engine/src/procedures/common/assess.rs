//! Reading the shared settings, and applying the shared rules.

use rust_decimal::Decimal;

use super::form::{DIRECTION, PRECISION, RECOVERY_HIGH, RECOVERY_LOW, REQUIRED_LOQ, REQUIRED_MDL};
use super::rules::outliers::Grubbs;
use super::rules::{
    ReportedLimit, ReportedLimits, RequiredLimit, RequiredLimits, SpikeValues, Unusable,
};
use crate::evaluation::{Limits, Standing};
use crate::procedures::analysis::{Analysis, summary};
use crate::procedures::problem::FieldProblem;
use crate::procedures::reader::StudyReader;
use crate::procedures::remark::Flag;
use crate::stats::Summary;
use crate::stats::number::Band;
use crate::stats::rounding::Rounding;
use crate::study::reading::Reading;
use crate::study::{Column, Field, Kind};

/// Reads the lab's rule for rounding limits.
pub(crate) fn rounding(reader: &StudyReader<'_>) -> Rounding {
    Rounding {
        precision: reader.chosen(&PRECISION),
        direction: reader.chosen(&DIRECTION),
    }
}

/// Rounds a limit by the lab's rule.
pub(crate) fn report(reader: &mut StudyReader<'_>, value: f64) -> Option<ReportedLimit> {
    report_by(reader, value, rounding(reader))
}

pub(crate) fn report_by(
    reader: &mut StudyReader<'_>,
    value: f64,
    rounding: Rounding,
) -> Option<ReportedLimit> {
    let reported = ReportedLimit::new(value, rounding);
    if reported.is_none() {
        reader.reject(&PRECISION, FieldProblem::RoundsToZero(value));
    }
    reported
}

pub(crate) fn report_limits(
    reader: &mut StudyReader<'_>,
    mdl: f64,
    loq: Option<f64>,
) -> ReportedLimits {
    ReportedLimits {
        mdl: report(reader, mdl),
        loq: loq.and_then(|loq| report(reader, loq)),
    }
}

/// A limit to hold against a required one, as it is calculated and as it is reported.
pub(crate) struct LimitToCheck {
    pub(crate) value: f64,
    pub(crate) reported: Option<Decimal>,
}

/// Holds limits against the required ones, rounding them by the lab's rule.
pub(crate) fn required(
    reader: &mut StudyReader<'_>,
    mdl: Option<f64>,
    loq: Option<f64>,
) -> RequiredLimits {
    let rounding = rounding(reader);
    let [mdl, loq] = [mdl, loq].map(|limit| {
        limit.map(|value| LimitToCheck {
            value,
            reported: rounding.apply(value),
        })
    });
    required_as_reported(reader, mdl, loq)
}

/// Holds limits against the required ones, where the caller has worked out how each is reported.
pub(crate) fn required_as_reported(
    reader: &mut StudyReader<'_>,
    mdl: Option<LimitToCheck>,
    loq: Option<LimitToCheck>,
) -> RequiredLimits {
    let against = |limit: Option<LimitToCheck>, most: Option<f64>| {
        let LimitToCheck { value, reported } = limit?;
        Some(RequiredLimit {
            value,
            most: most?,
            reported,
        })
    };
    match (
        reader.positive(&REQUIRED_MDL),
        reader.positive(&REQUIRED_LOQ),
    ) {
        (None, None) => RequiredLimits::NoneGiven,
        (most_mdl, most_loq) => RequiredLimits::Given {
            mdl: against(mdl, most_mdl),
            loq: against(loq, most_loq),
        },
    }
}

pub(crate) struct LimitsInHand {
    pub(crate) detection: Option<Decimal>,
    pub(crate) quantitation: Option<Decimal>,
}

/// Reads the detection and quantitation limits as typed, or else as adopted.
pub(crate) fn limits_in_hand(
    reader: &mut StudyReader<'_>,
    detection: &'static Field,
    quantitation: &'static Field,
) -> LimitsInHand {
    let limit = reader.study.latest_effective_limit(reader.as_of);
    let values = limit.map(|limit| limit.comparable()).unwrap_or_default();
    let adopted = || values.iter();
    LimitsInHand {
        detection: reader
            .positive_decimal(detection)
            .or_else(|| adopted().filter_map(Limits::mdl).max()),
        quantitation: reader
            .positive_decimal(quantitation)
            .or_else(|| adopted().filter_map(Limits::loq).max()),
    }
}

/// Reads the lab's own recovery limits, in percent.
pub(crate) fn recovery_limits(reader: &mut StudyReader<'_>) -> Band {
    let low = reader.number(&RECOVERY_LOW).unwrap_or(80.0);
    let high = reader.number(&RECOVERY_HIGH).unwrap_or(120.0);
    if low >= high {
        reader.reject(&RECOVERY_HIGH, FieldProblem::NotAboveLowestRecovery);
    }
    Band::new(low, high)
}

pub(crate) fn flag_non_detects<'a>(
    reader: &mut StudyReader<'a>,
    results: &[Analysis<'a>],
) -> usize {
    reader.flag(results, |result| {
        result.value.is_none().then_some(Flag::NotDetected)
    })
}

/// The results' mean and spread, which is `None` for fewer than two.
pub(crate) fn usable<'a>(
    reader: &mut StudyReader<'a>,
    results: &[Analysis<'a>],
) -> Result<Option<Summary>, Unusable> {
    let summary = summary(results);
    Unusable::find(flag_non_detects(reader, results), summary).map_or(Ok(summary), Err)
}

pub(crate) fn outliers<'a>(
    reader: &mut StudyReader<'a>,
    results: &[Analysis<'a>],
    all: Option<Summary>,
) -> Option<Grubbs<'a>> {
    let grubbs = Grubbs::test(results, all?)?;
    for outlier in grubbs.outliers() {
        reader.flag(&[outlier.result], |_| Some(Flag::Outlier));
    }
    Some(grubbs)
}

pub(crate) fn spike_values(reader: &StudyReader<'_>) -> SpikeValues {
    let values = |wanted: fn(Standing) -> bool| {
        let rows = reader.study.of_kind(Kind::Spike);
        rows.filter(|(index, _)| wanted(reader.rows[*index].standing))
            .filter_map(|(_, row)| {
                match row.result(row.get(Column::Units), reader.units, reader.comma) {
                    Ok(Reading::Number(value)) => Some(value.as_f64()),
                    _ => None,
                }
            })
            .collect()
    };
    SpikeValues {
        used: values(Standing::is_used),
        excluded: values(|standing| standing == Standing::Excluded),
    }
}
