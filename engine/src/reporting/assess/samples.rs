//! Each sample, against the limits in force when it was analyzed.

use std::collections::BTreeSet;

use rust_decimal::Decimal;

use super::blanks::Blanks;
use super::limits::{AppliedLimits, Held};
use crate::Day;
use crate::catalogue::{Averaging, LimitSource};
use crate::evaluation::Standing;
use crate::limits::Timeline;
use crate::procedures::analysis::Analysis;
use crate::procedures::problem::{Problem, RowProblem, SampleProblem};
use crate::procedures::reader::StudyReader;
use crate::reporting::findings::{AssessedSample, JudgedResult, SampleRow};
use crate::reporting::form::INCLUDED;
use crate::reporting::permit::Permit;
use crate::reporting::permits::Permits;
use crate::reporting::remark::CellProblem;
use crate::reporting::rules::figures::{FigureId, judge_result};
use crate::reporting::rules::plausible::is_on_ph_scale;
use crate::reporting::rules::qualify::{
    Measured, SampleLimits, SampleNote, SampleResult, blank_matters, diluted,
};
use crate::study::label::Label;
use crate::study::reading::{NamedLimit, Reading, qualifier_of, read_in, read_number};
use crate::study::{Column, Kind, Measurement, Study, dates, units};
use crate::text::same_name;

#[derive(Clone, Copy, Default)]
struct Dilution {
    factor: Option<Decimal>,
    /// This is true if the result as typed has already been multiplied by the factor.
    is_included: bool,
}

struct Context<'a> {
    timeline: Timeline<'a>,
    blanks: Blanks<'a>,
    averaging: Averaging,
    is_ph: bool,
    are_units_open: bool,
    /// In these months a result must name its point.
    months_with_points: BTreeSet<Day>,
}

pub(super) fn read<'a>(
    reader: &mut StudyReader<'a>,
    permits: &Permits,
    points: &[&'a str],
) -> Vec<SampleRow<'a>> {
    let study = reader.study;
    let context = Context {
        timeline: Timeline::of(study),
        blanks: Blanks::of(study),
        averaging: study.test().averaging(),
        is_ph: is_ph(study, reader.units),
        months_with_points: months_with_points(study, permits, points),
        are_units_open: study
            .open_change()
            .is_some_and(|change| change.label == Label::Units),
    };
    let mut results = reader
        .results_by_any_method(Kind::Sample)
        .into_iter()
        .peekable();
    let mut rows = Vec::new();
    for (index, cells) in study.of_kind(Kind::Sample) {
        if cells.get(Column::Result).is_empty() || cells.is_excluded() {
            continue;
        }
        let point = points
            .iter()
            .find(|point| same_name(point, cells.get(Column::Point)));
        let mut row = SampleRow {
            index,
            cells,
            point: point.copied().unwrap_or_default(),
            collected: collected(study, cells),
            assessed: None,
            problem: None,
            waits_for: None,
            notes: vec![],
        };
        if let Some(result) = results.next_if(|result| result.index == index) {
            let month = row.collected.unwrap_or(reader.today).month_start();
            let permit = permits.at(row.point, month, points.len() == 1);
            match context.read(reader, &result, &permit, &mut row.notes) {
                Ok(read) => row.assessed = Some(read),
                Err(Held::Test(missing)) => {
                    row.waits_for = Some(missing);
                    reader.rows[index].standing = Standing::OnHold;
                }
                Err(Held::Row(problem)) => {
                    reader.refuse(&result, problem.column(), RowProblem::Sample(problem));
                }
            }
        }
        rows.push(row);
    }
    for problem in &reader.problems {
        if let Problem::Row {
            index,
            column,
            cause,
            ..
        } = problem
            && let Ok(place) = rows.binary_search_by_key(index, |row| row.index)
        {
            let (column, cause) = (*column, cause.clone());
            rows[place].problem = Some(CellProblem { column, cause });
        }
    }
    rows
}

/// pH is the catalogue's one test that is never averaged. Under another name its units show it.
fn is_ph(study: &Study, units: &str) -> bool {
    let usual = study.test().usual();
    usual.is_some_and(|usual| usual.averaging == Averaging::Extremes) || units::same(units, "SU")
}

/// Finds the months in which a result with no point has probably just had it left out. A plant that
/// names only its influent means the effluent by no name.
fn months_with_points(study: &Study, permits: &Permits, points: &[&str]) -> BTreeSet<Day> {
    if !points.contains(&"") || permits.is_unnamed_point_apart() {
        return BTreeSet::new();
    }
    let mut named = points.to_vec();
    named.retain(|point| !point.is_empty() && !permits.influent.may_be(point));
    let rows = study.of_kind(Kind::Sample).map(|(_, row)| row);
    rows.filter(|row| !row.get(Column::Result).is_empty() && !row.is_excluded())
        .filter(|row| {
            named
                .iter()
                .any(|point| same_name(point, row.get(Column::Point)))
        })
        .filter_map(|row| Some(collected(study, row)?.month_start()))
        .collect()
}

/// A date whose order of day and month is in question is still read, to show which month must wait
/// for the answer.
pub(crate) fn collected(study: &Study, row: &Measurement) -> Option<Day> {
    let text = match row.get(Column::Collected) {
        "" => row.get(Column::Date),
        text => text,
    };
    study
        .read_date(text)
        .or_else(|_| dates::read_alone(text))
        .ok()?
}

impl Context<'_> {
    fn read(
        &self,
        reader: &StudyReader<'_>,
        result: &Analysis<'_>,
        permit: &Permit,
        notes: &mut Vec<SampleNote>,
    ) -> Result<AssessedSample, Held> {
        if result.row.get(Column::Point).is_empty()
            && collected(reader.study, result.row)
                .is_some_and(|day| self.months_with_points.contains(&day.month_start()))
        {
            return Err(SampleProblem::NoPoint.into());
        }
        if self.are_units_open && result.row.get(Column::Units).is_empty() {
            return Err(SampleProblem::UnitsInDoubt.into());
        }
        if self.averaging == Averaging::Geometric && result.value.is_some_and(|n| n < Decimal::ZERO)
        {
            return Err(SampleProblem::NegativeCount.into());
        }
        let analyzed = analyzed(reader, result)?;
        let applied = AppliedLimits::of(reader, &self.timeline, result.row, analyzed)?;
        let dilution = match dilution(reader, result) {
            // Nothing is multiplied by the factor, so it need not be readable.
            dilution if applied.are_own => dilution.unwrap_or_default(),
            dilution => dilution?,
        };
        let sample = sample(reader, result, &applied, dilution, permit)?;
        if self.is_ph && !is_on_ph_scale(&sample) {
            return Err(SampleProblem::NotAPh.into());
        }

        notes.extend_from_slice(&applied.notes);
        if let Measured::Below(Some(below)) = sample.measured
            && sample.limits.lowest().is_some()
        {
            let limits = sample.limits;
            notes.push(SampleNote::RaisedNonDetect { below, limits });
        }
        let factor = dilution.factor.filter(|_| !applied.are_own);
        let included = factor.filter(|_| dilution.is_included);
        notes.extend(self.high_blank(result, analyzed, &applied, included));
        let is_concentrated = factor.is_some_and(|factor| factor < Decimal::ONE);
        notes.extend(is_concentrated.then_some(SampleNote::FactorBelowOne));

        let code = permit.settings.code;
        let judge = |figure| {
            let limit = permit.limit(figure, reader.units).ok()??;
            let reason = judge_result(figure, &sample, code, limit);
            Some(JudgedResult {
                figure,
                limit,
                reason,
            })
        };
        let judged = [FigureId::DailyMinimum, FigureId::DailyMaximum].map(judge);
        Ok(AssessedSample {
            analyzed,
            sample,
            included,
            judged: judged.into_iter().flatten().max_by_key(|own| own.reason),
            code,
        })
    }

    /// Our blanks say nothing about a result from another lab.
    fn high_blank(
        &self,
        result: &Analysis<'_>,
        analyzed: Day,
        applied: &AppliedLimits,
        included: Option<Decimal>,
    ) -> Option<SampleNote> {
        let note = match applied.source {
            LimitSource::OwnStudy => SampleNote::HighBlank,
            LimitSource::Fixed => SampleNote::BlankAboveReportingLimit,
            LimitSource::OtherLab | LimitSource::NoLimits => return None,
        };
        let batch = result.row.get(Column::Batch);
        let blank = self.blanks.highest_beside(analyzed, batch)?;
        let reading = result
            .value
            .and_then(|value| value.checked_div(included.unwrap_or(Decimal::ONE)));
        blank_matters(blank, applied.limits.mdl?, reading).then_some(note(blank))
    }
}

/// Multiplies the dilution into whichever of the result and its limits does not include it yet.
fn sample(
    reader: &StudyReader<'_>,
    result: &Analysis<'_>,
    applied: &AppliedLimits,
    Dilution {
        factor,
        is_included,
    }: Dilution,
    permit: &Permit,
) -> Result<SampleResult, SampleProblem> {
    let multiplied = |value| diluted(value, factor);
    let (limits, undiluted) = if applied.are_own {
        let divided = applied.limits.try_map(|limit| limit.checked_div(factor?));
        (Some(applied.limits), divided)
    } else {
        (applied.limits.try_map(multiplied), Some(applied.limits))
    };
    let limits = limits.ok_or(SampleProblem::DilutionOutOfRange)?;
    let measured = if is_included || applied.are_own {
        measured(reader, result, applied.source, limits)?
    } else {
        measured(reader, result, applied.source, applied.limits)?
            .try_map(multiplied)
            .ok_or(SampleProblem::DilutionOutOfRange)?
    };
    let is_marked_as_estimate = applied.source == LimitSource::OtherLab
        && limits.loq.is_none()
        && qualifier_of(result.row.get(Column::Result)).contains(['J', 'j']);
    Ok(SampleResult {
        measured,
        limits,
        undiluted: undiluted.filter(|_| factor > Some(Decimal::ONE)),
        estimates_only: applied.is_non_quantitative || is_marked_as_estimate,
        style: permit.settings.style,
    })
}

/// Returns the date of analysis. The date of collection stands in for it if it is missing.
fn analyzed(reader: &StudyReader<'_>, result: &Analysis<'_>) -> Result<Day, SampleProblem> {
    let collected = reader
        .study
        .read_date(result.row.get(Column::Collected))
        .map_err(SampleProblem::Collected)?;
    let analyzed = result.day.or(collected).ok_or(SampleProblem::NoDate)?;
    match collected {
        Some(collected) if analyzed < collected => Err(SampleProblem::AnalyzedBeforeCollected {
            analyzed,
            collected,
        }),
        _ if analyzed > reader.as_of => Err(SampleProblem::InTheFuture(analyzed)),
        _ => Ok(analyzed),
    }
}

/// Says what the result's cell shows. `limits` must be on the scale of the result as it was typed.
///
/// Against our own MDL a non-detect must show that it is at or below it, since the reading can be
/// had. Any other is a non-detect at the number that it gives.
fn measured(
    reader: &StudyReader<'_>,
    result: &Analysis<'_>,
    source: LimitSource,
    limits: SampleLimits,
) -> Result<Measured, SampleProblem> {
    match result.value {
        Some(value) if result.is_over_range => return Ok(Measured::Above(value)),
        Some(value) => return Ok(Measured::Number(value)),
        None => {}
    }
    let (text, own_units) = (
        result.row.get(Column::Result),
        result.row.get(Column::Units),
    );
    let named = NamedLimit::of(text);
    let named_limit = named.as_ref().and_then(|named| match named {
        NamedLimit::Quantitation => limits.loq,
        NamedLimit::Limit(limit) => match read_in(limit, own_units, reader.units, reader.comma) {
            Ok(Reading::Number(limit)) => Some(limit),
            _ => None,
        },
    });
    let below = result.censored_at.or(named_limit);
    let is_unknown = named.is_some() && below.is_none();
    let raised = below.filter(|below| Some(*below) > limits.lowest());
    match (source, limits.lowest()) {
        (LimitSource::OwnStudy, Some(mdl)) if raised.is_some() || is_unknown => {
            Err(match result.censored_at {
                Some(limit) => SampleProblem::CensoredAboveMdl { limit, mdl },
                None => SampleProblem::OnlyBelowQuantitation {
                    text: text.into(),
                    mdl,
                },
            })
        }
        _ if is_unknown
            || below.is_some_and(|below| below <= Decimal::ZERO && raised.is_some()) =>
        {
            Err(SampleProblem::BelowWhat(text.into()))
        }
        (LimitSource::OtherLab, None) if below.is_none() => Err(SampleProblem::NoOwnLimit),
        _ => Ok(Measured::Below(raised)),
    }
}

fn dilution(reader: &StudyReader<'_>, result: &Analysis<'_>) -> Result<Dilution, SampleProblem> {
    let text = result.row.get(Column::Dilution);
    let included = text.strip_suffix(INCLUDED);
    let text = included
        .unwrap_or(text)
        .trim_end_matches([' ', 'x', 'X', '×']);
    match read_number(text, "", reader.comma).map_err(SampleProblem::Dilution)? {
        Some(factor) if factor <= Decimal::ZERO => Err(SampleProblem::DilutionNotPositive),
        factor => Ok(Dilution {
            factor,
            is_included: included.is_some(),
        }),
    }
}
