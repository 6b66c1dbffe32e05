//! Reads the samples, and holds each against the limits of its date.

use rust_decimal::Decimal;

use super::form::{CODE, NON_DETECTS, PERIOD, STANDARD, STYLE};
use super::rules::codes::{Code, Outcome};
use super::rules::months::{NonDetect, months};
use super::rules::qualify::{self, Lapse, Sample, Style};
use super::rules::{Findings, Reportable};
use crate::Day;
use crate::evaluation::{Limits, Standing};
use crate::procedures::analysis::Analysis;
use crate::procedures::critical_level::estimate;
use crate::procedures::problem::{RowProblem, SampleProblem};
use crate::procedures::reader::Reader;
use crate::procedures::revision2::form::METHOD_CHANGED;
use crate::study::reading::{Unreadable, read_number};
use crate::study::{Adopted, Column, Kind, dates, units};
use crate::text::same_name;

pub(crate) fn samples<'a>(reader: &mut Reader<'a>) -> Findings<'a> {
    let latest = reader.study.adopted.last();
    if let ("", Some(limits)) = (
        reader.units,
        latest.and_then(|record| record.evaluation.limits.first()),
    ) {
        reader.units = &limits.units;
    }
    let (standard, monthly) = (reader.exact(&STANDARD), reader.get(&PERIOD) == "month");
    let (code, non_detect) = (code(reader), non_detect(reader));

    let mut results = Vec::new();
    for result in reader.results(Kind::Sample) {
        match read(reader, &result) {
            Ok((sample, lapse)) => {
                let outcome = standard
                    .filter(|_| !monthly)
                    .map(|standard| code.judge(&sample, standard));
                if lapse.is_some() || outcome > Some(Outcome::Met) {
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
        has_limit: latest.is_some(),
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
    result: &Analysis<'_>,
) -> Result<(Sample, Option<Lapse>), SampleProblem> {
    let day = result.day.ok_or(SampleProblem::NoDate)?;
    let record = record_on(reader, day)?;
    let limits = limits_for(reader, result, record)?;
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
            && record.study.procedure == estimate::PROCEDURE.name,
        style: style(reader),
    };
    let changed = dates::read_alone(reader.study.get(&METHOD_CHANGED))
        .ok()
        .flatten();
    Ok((
        sample,
        Lapse::on(day, record.effective, record.expires, changed),
    ))
}

fn record_on<'a>(reader: &Reader<'a>, day: Day) -> Result<&'a Adopted, SampleProblem> {
    match (reader.study.in_force(day), reader.study.adopted.first()) {
        _ if day > reader.as_of => Err(SampleProblem::InTheFuture(day)),
        (Some(record), _) => Ok(record),
        (None, Some(first)) => Err(SampleProblem::BeforeFirstLimit(first.effective)),
        (None, None) => Err(SampleProblem::NothingAdopted),
    }
}

fn limits_for<'a>(
    reader: &Reader<'_>,
    result: &Analysis<'_>,
    record: &'a Adopted,
) -> Result<&'a Limits, SampleProblem> {
    let names = [result.instrument, result.row.get(Column::Analyst)];
    let holds = |limits: &&Limits| {
        limits.only_for.is_empty() || names.iter().any(|name| same_name(name, &limits.only_for))
    };
    let limits = record
        .evaluation
        .limits
        .iter()
        .find(holds)
        .ok_or(SampleProblem::NoLimitForInstrument)?;
    if !limits.units.is_empty() && !units::same(&limits.units, reader.units) {
        let cause = Unreadable::units(&limits.units, reader.units);
        return Err(SampleProblem::LimitInOtherUnits {
            effective: record.effective,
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
