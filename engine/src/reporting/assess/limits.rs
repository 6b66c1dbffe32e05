//! Which limits a sample is reported against: its own, or its test's on the day of analysis.

use rust_decimal::Decimal;

use crate::catalogue::LimitSource;
use crate::evaluation::{InForce, LimitStatus};
use crate::limits::Timeline;
use crate::procedures::problem::SampleProblem;
use crate::procedures::reader::StudyReader;
use crate::reporting::remark::MissingLimit;
use crate::reporting::rules::qualify::{SampleLimits, SampleNote};
use crate::study::reading::{NotANumber, NumberParts, Reading, Unreadable, read_in};
use crate::study::{Column, Measurement, units};
use crate::{Day, ProcedureId};

/// Why a result is held.
pub(super) enum Held {
    Row(SampleProblem),
    Test(MissingLimit),
}

impl From<SampleProblem> for Held {
    fn from(problem: SampleProblem) -> Self {
        Self::Row(problem)
    }
}

/// The limits that apply to one sample.
pub(super) struct AppliedLimits {
    /// A result that carries its own limits has `OtherLab`, whatever its test has.
    pub(super) source: LimitSource,
    pub(super) limits: SampleLimits,
    /// The limits are the result's own, so both already include any dilution.
    pub(super) are_own: bool,
    pub(super) is_non_quantitative: bool,
    /// These say that the limit had expired, or had to be redetermined.
    pub(super) notes: Vec<SampleNote>,
}

impl AppliedLimits {
    fn new(source: LimitSource, limits: SampleLimits) -> Self {
        Self {
            source,
            limits,
            are_own: false,
            is_non_quantitative: false,
            notes: vec![],
        }
    }

    pub(super) fn of(
        reader: &StudyReader<'_>,
        timeline: &Timeline<'_>,
        row: &Measurement,
        analyzed: Day,
    ) -> Result<Self, Held> {
        let own = own_limits(reader, row)?;
        if own.lowest().is_some() {
            return Ok(Self {
                are_own: true,
                ..Self::new(LimitSource::OtherLab, own)
            });
        }
        let InForce {
            source,
            status,
            limit,
            next,
            ..
        } = timeline.on(analyzed);
        let limit = match (source, limit, next) {
            (LimitSource::OtherLab | LimitSource::NoLimits, ..) => {
                return Ok(Self::new(source, SampleLimits::default()));
            }
            (_, Some(limit), _) => limit,
            (LimitSource::OwnStudy, None, Some(first)) => {
                return Err(Held::Test(MissingLimit::MdlBefore(first.effective)));
            }
            (_, None, _) => return Err(Held::Test(MissingLimit::first(reader.study, source))),
        };
        let mut values = limit.values.iter();
        let values = values
            .find(|values| reader.study.is_covered(row, values))
            .ok_or(SampleProblem::NoLimitForInstrument)?;
        if !values.units.is_empty() && !units::same(&values.units, reader.units) {
            return Err(Held::Row(SampleProblem::LimitInOtherUnits {
                effective: limit.effective,
                cause: Unreadable::units(&values.units, reader.units),
            }));
        }
        let record = limit.record.map(|place| &reader.study.adopted[place]);
        let limits = SampleLimits {
            mdl: Some(values.mdl().ok_or(SampleProblem::LimitUnreadable)?),
            loq: values.loq(),
        };
        if record.is_none() && limits.loq.is_none() {
            return Err(Held::Test(MissingLimit::Loq));
        }
        let restart = limit.restart.map(|since| SampleNote::Restart(since.cause));
        let has_expired = status != LimitStatus::InForce && analyzed > limit.expires;
        let expiry = has_expired.then_some(SampleNote::Expired);
        Ok(Self {
            is_non_quantitative: limits.loq.is_none()
                && record.is_some_and(|own| own.study.procedure == ProcedureId::CriticalLevel),
            notes: restart.into_iter().chain(expiry).collect(),
            ..Self::new(source, limits)
        })
    }
}

fn own_limits(reader: &StudyReader<'_>, row: &Measurement) -> Result<SampleLimits, SampleProblem> {
    let mdl = own_limit(reader, row, Column::Mdl)?;
    let loq = own_limit(reader, row, Column::Loq)?;
    match mdl.zip(loq) {
        Some((mdl, loq)) if mdl > loq => Err(SampleProblem::MdlAboveLoq { mdl, loq }),
        _ => Ok(SampleLimits { mdl, loq }),
    }
}

/// A limit is in its row's units, unless it names others. It is returned in the test's.
fn own_limit(
    reader: &StudyReader<'_>,
    row: &Measurement,
    column: Column,
) -> Result<Option<Decimal>, SampleProblem> {
    let text = row.get(column);
    if text.is_empty() {
        return Ok(None);
    }
    let from = match NumberParts::of(text).unit_and_qualifier() {
        (named, _) if units::looks_like_unit(named) => named,
        _ => row.get(Column::Units),
    };
    let cause = match read_in(text, from, reader.units, reader.comma) {
        Ok(Reading::Number(limit)) if limit > Decimal::ZERO => return Ok(Some(limit)),
        Ok(Reading::Number(_)) => return Err(SampleProblem::OwnLimitNotPositive(column)),
        Ok(_) => Unreadable::NotANumber,
        Err(cause) => cause,
    };
    let text = text.into();
    Err(SampleProblem::OwnLimit(column, NotANumber { text, cause }))
}
