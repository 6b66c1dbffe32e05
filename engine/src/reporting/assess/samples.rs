//! Each sample, against the limits in force when it was analyzed.

use rust_decimal::Decimal;

use crate::Day;
use crate::ProcedureId;
use crate::evaluation::{InForce, Limit, LimitStatus, Limits};
use crate::limits::Timeline;
use crate::procedures::analysis::Analysis;

use crate::procedures::problem::{RowProblem, SampleProblem};
use crate::procedures::reader::StudyReader;
use crate::reporting::findings::{AssessedSample, SampleRow};
use crate::reporting::form::{DAILY_MAXIMUM, INCLUDED};
use crate::reporting::permit::Permit;
use crate::reporting::permits::Permits;
use crate::reporting::rules::qualify::{
    self, SampleNote, SampleResult, UndilutedLimits, blank_matters,
};
use crate::study::label::Label;
use crate::study::reading::{NamedLimit, Reading, Unreadable, read_in, read_number};
use crate::study::{Column, Kind, Measurement, Study, dates, units};
use crate::text::same_name;

/// Labs use a batch's name again, so a blank that is further off than this is another batch's.
const DAYS_OF_A_BATCH: i32 = 31;

struct HighBlank<'a> {
    value: Decimal,
    day: Option<Day>,
    batch: &'a str,
}

struct Dilution {
    factor: Option<Decimal>,
    /// This is true if the result as typed has already been multiplied by the factor.
    is_included: bool,
}

struct Context<'a> {
    timeline: Timeline<'a>,
    /// These are the blanks above the lowest of the test's MDLs.
    blanks: Vec<HighBlank<'a>>,
    are_units_open: bool,
}

pub(super) fn read<'a>(
    reader: &mut StudyReader<'a>,
    permits: &Permits,
    points: &[&'a str],
) -> Vec<SampleRow<'a>> {
    let study = reader.study;
    let timeline = Timeline::of(study);
    let context = Context {
        blanks: high_blanks(study, &timeline),
        timeline,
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
            notes: vec![],
        };
        if let Some(result) = results.next_if(|result| result.index == index) {
            let month = row.collected.unwrap_or(reader.today).month_start();
            let permit = permits.at(row.point, month, points.len() == 1);
            match context.read(reader, &result, &permit, &mut row.notes) {
                Ok(read) => row.assessed = Some(read),
                Err(problem) => {
                    reader.refuse(&result, problem.column(), RowProblem::Sample(problem));
                }
            }
        }
        rows.push(row);
    }
    rows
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

fn high_blanks<'a>(study: &'a Study, timeline: &Timeline<'_>) -> Vec<HighBlank<'a>> {
    let lowest = timeline
        .all()
        .flat_map(|limit| &limit.values)
        .filter_map(Limits::mdl)
        .min();
    let (comma, mut found) = (study.comma(), Vec::new());
    for (_, row) in study
        .of_kind(Kind::Blank)
        .filter(|(_, row)| !row.is_excluded())
    {
        if let Ok(Reading::Number(value)) = study.result_of(row, comma)
            && Some(value) > lowest
        {
            found.push(HighBlank {
                value,
                day: study.day_of(row),
                batch: row.get(Column::Batch),
            });
        }
    }
    found
}

impl Context<'_> {
    fn read(
        &self,
        reader: &StudyReader<'_>,
        result: &Analysis<'_>,
        permit: &Permit,
        notes: &mut Vec<SampleNote>,
    ) -> Result<AssessedSample, SampleProblem> {
        if self.are_units_open && result.row.get(Column::Units).is_empty() {
            return Err(SampleProblem::UnitsInDoubt);
        }
        let analyzed = analyzed(reader, result)?;
        let InForce {
            status,
            limit,
            next,
            ..
        } = self.timeline.on(analyzed);
        let limit = match (limit, next) {
            (Some(limit), _) => limit,
            (None, Some(first)) => return Err(SampleProblem::BeforeFirstLimit(first.effective)),
            (None, None) => return Err(SampleProblem::NothingAdopted),
        };
        let limits = limits_for(reader, result, &limit)?;
        let record = limit.record.map(|place| &reader.study.adopted[place]);
        if record.is_none() && limits.loq().is_none() {
            return Err(SampleProblem::NoLoq);
        }
        let (mdl, loq) = (
            limits.mdl().ok_or(SampleProblem::LimitUnreadable)?,
            limits.loq(),
        );
        let Dilution {
            factor,
            is_included,
        } = dilution(reader, result)?;
        let diluted =
            |value| qualify::diluted(value, factor).ok_or(SampleProblem::DilutionOutOfRange);
        // The MDL on the scale of the result as it was typed.
        let typed_mdl = if is_included { diluted(mdl)? } else { mdl };
        shows_non_detect(reader, result, typed_mdl)?;
        let sample = SampleResult {
            value: if is_included {
                result.value
            } else {
                result.value.map(diluted).transpose()?
            },
            mdl: diluted(mdl)?,
            loq: loq.map(diluted).transpose()?,
            undiluted: (factor > Some(Decimal::ONE)).then_some(UndilutedLimits { mdl, loq }),
            estimates_only: loq.is_none()
                && record
                    .is_some_and(|record| record.study.procedure == ProcedureId::CriticalLevel),
            style: permit.settings.style,
        };

        let included = factor.filter(|_| is_included);
        let reading = result
            .value
            .and_then(|value| value.checked_div(included.unwrap_or(Decimal::ONE)));
        notes.extend(
            limit
                .restart
                .map(|restart| SampleNote::Restart(restart.cause)),
        );
        notes.extend(
            (status != LimitStatus::InForce && analyzed > limit.expires)
                .then_some(SampleNote::Expired),
        );
        notes.extend(
            self.highest_blank(result, analyzed)
                .filter(|blank| blank_matters(*blank, mdl, reading))
                .map(SampleNote::HighBlank),
        );
        notes.extend(
            factor
                .filter(|factor| *factor < Decimal::ONE)
                .map(|_| SampleNote::FactorBelowOne),
        );

        let code = permit.settings.code;
        let daily_limit = permit.limit(DAILY_MAXIMUM, reader.units).ok().flatten();
        let outcome = daily_limit.map(|limit| code.judge(&sample, limit));
        Ok(AssessedSample {
            analyzed,
            sample,
            included,
            outcome,
            code,
        })
    }

    /// Finds the highest blank of the sample's day or batch.
    fn highest_blank(&self, result: &Analysis<'_>, analyzed: Day) -> Option<Decimal> {
        let own = result.row.get(Column::Batch);
        let is_beside = |HighBlank { day, batch, .. }: &&HighBlank<'_>| {
            let is_near =
                day.is_none_or(|day| (day.serial() - analyzed.serial()).abs() <= DAYS_OF_A_BATCH);
            *day == Some(analyzed) || (!own.is_empty() && same_name(own, batch) && is_near)
        };
        self.blanks
            .iter()
            .filter(is_beside)
            .map(|blank| blank.value)
            .max()
    }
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

/// A non-detect must show that it is at or below the MDL, which `<LOQ` does not.
fn shows_non_detect(
    reader: &StudyReader<'_>,
    result: &Analysis<'_>,
    mdl: Decimal,
) -> Result<(), SampleProblem> {
    if let Some(limit) = result.censored_at.filter(|limit| *limit > mdl) {
        return Err(SampleProblem::CensoredAboveMdl { limit, mdl });
    }
    let text = result.row.get(Column::Result);
    let is_shown = match NamedLimit::of(text).filter(|_| result.value.is_none()) {
        None => true,
        Some(NamedLimit::Quantitation) => false,
        Some(NamedLimit::Limit(limit)) => {
            let limit = read_in(
                limit,
                result.row.get(Column::Units),
                reader.units,
                reader.comma,
            );
            matches!(limit, Ok(Reading::Number(limit)) if limit <= mdl)
        }
    };
    is_shown
        .then_some(())
        .ok_or_else(|| SampleProblem::OnlyBelowQuantitation {
            text: text.into(),
            mdl,
        })
}

fn limits_for<'a>(
    reader: &StudyReader<'_>,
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
