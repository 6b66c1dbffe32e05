//! Reads the samples, and holds each against the limits of its date.

use rust_decimal::Decimal;

use super::form::{CODE, NON_DETECTS, PERIOD, STANDARD, STYLE};
use super::rules::codes::{Code, Outcome};
use super::rules::months::{NonDetect, months};
use super::rules::qualify::{self, Lapse, Sample, Style};
use super::rules::{Findings, Reportable};
use crate::Day;
use crate::evaluation::{InForce, Limit, LimitStatus, Limits, Standing};
use crate::limits::Timeline;
use crate::procedures::analysis::Analysis;
use crate::procedures::critical_level::estimate;
use crate::procedures::problem::{RowProblem, SampleProblem};
use crate::procedures::reader::Reader;
use crate::study::event::Label;
use crate::study::reading::{Unreadable, read_number};
use crate::study::{Column, Kind, units};

pub(crate) fn samples<'a>(reader: &mut Reader<'a>) -> Findings<'a> {
    let latest = reader.study.adopted.last();
    if let ("", Some(limits)) = (
        reader.units,
        latest.and_then(|record| record.evaluation.limits.first()),
    ) {
        reader.units = &limits.units;
    }
    let are_units_open = reader
        .study
        .open_change()
        .is_some_and(|change| change.label == Label::Units);
    let timeline = Timeline::of(reader.study);
    let (standard, monthly) = (reader.exact(&STANDARD), reader.get(&PERIOD) == "month");
    let (code, non_detect) = (code(reader), non_detect(reader));

    let mut results = Vec::new();
    for result in reader.results_by_any_method(Kind::Sample) {
        let read = if are_units_open && result.row.get(Column::Units).is_empty() {
            Err(SampleProblem::UnitsInDoubt)
        } else {
            read(reader, &timeline, &result)
        };
        match read {
            Ok((sample, lapse)) => {
                let outcome = standard
                    .filter(|_| !monthly)
                    .map(|standard| code.judge(&sample, standard));
                if lapse.is_any() || outcome > Some(Outcome::Met) {
                    reader.rows[result.index].standing = Standing::Flagged;
                }
                results.push(Reportable {
                    result,
                    sample,
                    lapse,
                    outcome,
                });
            }
            Err(problem) => reader.refuse(&result, problem.column(), RowProblem::Sample(problem)),
        }
    }
    let samples = results.iter().map(|result| result.sample).collect();
    let for_months = standard
        .filter(|_| monthly)
        .map(|standard| (code, standard));
    let months = months(samples, &held_months(reader), non_detect, for_months);
    Findings {
        has_limit: reader.study.has_limit(),
        code,
        non_detect,
        standard,
        monthly,
        results,
        months,
    }
}

fn code(reader: &Reader<'_>) -> Code {
    match reader.get(&CODE) {
        "106" => Code::Nr106,
        "140" => Code::Nr140,
        "809" => Code::Nr809,
        _ => Code::Nr720,
    }
}

fn non_detect(reader: &Reader<'_>) -> NonDetect {
    match reader.get(&NON_DETECTS) {
        "half" => NonDetect::HalfTheLimit,
        "limit" => NonDetect::TheLimit,
        _ => NonDetect::Zero,
    }
}

fn style(reader: &Reader<'_>) -> Style {
    match reader.get(&STYLE) {
        "wisconsin" => Style::Wisconsin,
        "consensus-reading" => Style::ConsensusWithReading,
        "consensus-words" => Style::ConsensusInWords,
        _ => Style::Consensus,
    }
}

fn held_months(reader: &Reader<'_>) -> Vec<Day> {
    let samples = reader.study.of_kind(Kind::Sample);
    samples
        .filter(|(index, _)| reader.rows[*index].standing == Standing::Unreadable)
        .filter_map(|(_, row)| reader.study.day_of(row))
        .map(Day::month_start)
        .collect()
}

/// The sample after dilution, and why its limits were out of date, if they were.
fn read(
    reader: &Reader<'_>,
    timeline: &Timeline<'_>,
    result: &Analysis<'_>,
) -> Result<(Sample, Lapse), SampleProblem> {
    let day = result.day.ok_or(SampleProblem::NoDate)?;
    let InForce {
        status,
        limit,
        next,
        ..
    } = timeline.on(day);
    let limit = match (limit, next) {
        _ if day > reader.as_of => return Err(SampleProblem::InTheFuture(day)),
        (Some(limit), _) => limit,
        (None, Some(first)) => return Err(SampleProblem::BeforeFirstLimit(first.effective)),
        (None, None) => return Err(SampleProblem::NothingAdopted),
    };
    let limits = limits_for(reader, result, &limit)?;
    let record = limit.record.map(|place| &reader.study.adopted[place]);
    if record.is_none() && limits.loq().is_none() {
        return Err(SampleProblem::NoLoq);
    }
    let dilution = dilution(reader, result)?;
    let mdl = limits.mdl().ok_or(SampleProblem::LimitUnreadable)?;
    if let Some(limit) = result.censored_at.filter(|limit| *limit > mdl) {
        return Err(SampleProblem::CensoredAboveMdl { limit, mdl });
    }
    let diluted =
        |value| qualify::diluted(value, dilution).ok_or(SampleProblem::DilutionOutOfRange);
    let sample = Sample {
        day,
        value: result.value.map(diluted).transpose()?,
        mdl: diluted(mdl)?,
        loq: limits.loq().map(diluted).transpose()?,
        estimates_only: limits.loq().is_none()
            && record.is_some_and(|record| record.study.procedure == estimate::PROCEDURE.name),
        style: style(reader),
    };
    let lapse = Lapse {
        restart: limit.restart.map(|(_, cause)| cause),
        is_expired: status != LimitStatus::InForce && day > limit.expires,
    };
    Ok((sample, lapse))
}

fn limits_for<'a>(
    reader: &Reader<'_>,
    result: &Analysis<'_>,
    limit: &'a Limit,
) -> Result<&'a Limits, SampleProblem> {
    let limits = limit
        .values
        .iter()
        .find(|limits| reader.study.is_covered(result.row, limits))
        .ok_or(SampleProblem::NoLimitForInstrument)?;
    if !limits.units.is_empty() && !units::same(&limits.units, reader.units) {
        let cause = Unreadable::units(&limits.units, reader.units);
        return Err(SampleProblem::LimitInOtherUnits {
            effective: limit.effective,
            cause,
        });
    }
    Ok(limits)
}

fn dilution(reader: &Reader<'_>, result: &Analysis<'_>) -> Result<Option<Decimal>, SampleProblem> {
    let text = result
        .row
        .get(Column::Dilution)
        .trim_end_matches(['x', 'X', '×']);
    match read_number(text, "", reader.comma).map_err(SampleProblem::Dilution)? {
        Some(factor) if factor <= Decimal::ZERO => Err(SampleProblem::DilutionNotPositive),
        dilution => Ok(dilution),
    }
}
