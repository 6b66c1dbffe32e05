//! Which limit is in force on a day, and what is due. Every screen, printout and export asks here.

mod as_it_stood;
pub(crate) mod conversion;

use crate::evaluation::DatedRestart;
use std::cell::OnceCell;

use rust_decimal::Decimal;

use crate::Day;
use crate::catalogue::LimitSource;
use crate::evaluation::{Due, InForce, Limit, LimitStatus, Limits, Restart, Task};
use crate::procedures::revision2::form;
use crate::procedures::revision2::monitor::{self, LimitMonitor};
use crate::procedures::revision2::rules::restart::is_due_soon;
use crate::study::reading::Reading;
use crate::study::set_limit::{SetLimit, determination};
use crate::study::source_period::SourcePeriod;
use crate::study::{Kind, Measurement, Purpose, Study, field, units};

/// TNI's interpretation 402: after a failed verification, a new study is due within this many days.
const TNI_DAYS: i32 = 30;

/// A study's limits over time. It can be asked about many days, and works each limit out once.
pub struct Timeline<'a> {
    study: &'a Study,
    sources: Vec<SourcePeriod>,
    limits: Vec<SetLimit<'a>>,
    periods: Vec<OnceCell<LimitPeriod<'a>>>,
}

struct LimitPeriod<'a> {
    limit: Limit,
    /// Monitors the determination that the limit rests on. That is an earlier one if this limit
    /// only restates it.
    monitor: LimitMonitor<'a>,
}

pub(crate) struct HighBlank<'a> {
    pub(crate) row: &'a Measurement,
    pub(crate) day: Day,
    pub(crate) value: Decimal,
    pub(crate) mdl: Decimal,
}

impl<'a> Timeline<'a> {
    pub fn of(study: &'a Study) -> Self {
        let mut limits = study.set_limits();
        limits.retain(SetLimit::is_dated);
        Self {
            study,
            sources: study.test().periods(),
            periods: limits.iter().map(|_| OnceCell::new()).collect(),
            limits,
        }
    }

    /// The limit on `day`, its record and its status.
    pub fn on(&self, day: Day) -> InForce {
        let (period, own) = (
            SourcePeriod::holding_on(&self.sources, day),
            self.of_own_study_on(day),
        );
        if period.source == LimitSource::OwnStudy {
            return own;
        }
        let limit = self.fixed_in(period).map(|values| Limit {
            values: vec![values],
            as_adopted: None,
            record: None,
            effective: period.from.unwrap_or(Day::LONG_AGO),
            expires: Day::FAR_AHEAD,
            restart: None,
        });
        InForce {
            source: period.source,
            status: if limit.is_some() {
                LimitStatus::InForce
            } else {
                LimitStatus::None
            },
            limit,
            ..own
        }
    }

    fn fixed_in(&self, period: &SourcePeriod) -> Option<Limits> {
        Some(
            period
                .reporting_limit
                .as_ref()?
                .as_limits(self.study.get(&field::UNITS)),
        )
    }

    fn of_own_study_on(&self, day: Day) -> InForce {
        let started = self.limits.partition_point(|limit| limit.effective <= day);
        let coming = self
            .limits
            .get(started)
            .filter(|next| started == 0 || next.worked_out <= day);
        let limit_at = |place, judged_on: Day| {
            let LimitPeriod { limit, monitor } = self.period(place);
            let restart = monitor
                .restart(judged_on, false)
                .or_else(|| monitor.restart_by_event(day));
            Limit {
                restart,
                ..limit.clone()
            }
        };
        // Spikes from after a renewal was worked out count towards the next verification.
        let judged_on = coming.map_or(day, |coming| coming.worked_out);
        let limit = started
            .checked_sub(1)
            .map(|place| limit_at(place, judged_on));
        let next = coming.map(|_| limit_at(started, day));

        // A renewal that was adopted on time keeps the old limit in force until it takes effect.
        let is_renewed = |limit: &Limit| {
            coming.is_some_and(|coming| coming.worked_out <= limit.expires)
                && next
                    .as_ref()
                    .is_some_and(|next| next.expires > limit.expires)
        };
        let status = match &limit {
            None => LimitStatus::None,
            Some(limit) if limit.restart.is_some() => LimitStatus::Redetermine,
            Some(limit) if is_renewed(limit) => LimitStatus::InForce,
            Some(limit) if day > limit.expires => LimitStatus::Expired,
            Some(limit) if is_due_soon(limit.expires, day) => LimitStatus::Due,
            Some(_) => LimitStatus::InForce,
        };
        InForce {
            source: LimitSource::OwnStudy,
            status,
            limit,
            next,
            is_in_doubt: self.study.is_limit_in_doubt(),
            is_example: self.study.purpose() == Some(Purpose::Example),
        }
    }

    /// Every adopted or typed limit, in the order that they take effect.
    pub(crate) fn all(&self) -> impl Iterator<Item = &Limit> {
        (0..self.limits.len()).map(|place| &self.period(place).limit)
    }

    /// The values of every limit that the test has had or will have, with its fixed ones.
    pub fn all_values(&self) -> impl Iterator<Item = Limits> {
        let fixed = self
            .sources
            .iter()
            .filter_map(|period| self.fixed_in(period));
        self.limits.iter().flat_map(monitor::with_loq).chain(fixed)
    }

    /// The MDL or fixed limit that held for a row on its day, in the study's units, whatever its status.
    pub(crate) fn mdl_for(&self, row: &Measurement, day: Day) -> Option<Decimal> {
        let is_comparable = |limits: &Limits| {
            units::shift_if_needed(&limits.units, self.study.get(&field::UNITS)) == Some(0)
        };
        let period = SourcePeriod::holding_on(&self.sources, day);
        if period.source != LimitSource::OwnStudy {
            return self.fixed_in(period).filter(is_comparable)?.mdl();
        }
        let started = self.limits.partition_point(|limit| limit.effective <= day);
        let limits = self.period(started.checked_sub(1)?).limit.values.iter();
        let mut own = limits.filter(|limits| self.study.is_covered(row, limits));
        own.find(|limits| is_comparable(limits))?.mdl()
    }

    /// The dated method blanks that were above the MDL of their day, and are not excluded.
    pub(crate) fn high_blanks(&self) -> Vec<HighBlank<'a>> {
        let (study, comma) = (self.study, self.study.comma());
        let high = |(_, row): (usize, &'a Measurement)| {
            let day = study.day_of(row).filter(|_| !row.is_excluded())?;
            let (Ok(Reading::Number(value)), Some(mdl)) =
                (study.result_of(row, comma), self.mdl_for(row, day))
            else {
                return None;
            };
            (value > mdl).then_some(HighBlank {
                row,
                day,
                value,
                mdl,
            })
        };
        study.of_kind(Kind::Blank).filter_map(high).collect()
    }

    fn period(&self, place: usize) -> &LimitPeriod<'a> {
        self.periods[place].get_or_init(|| {
            let set = self.limits[place];
            let monitor = LimitMonitor::over(determination(&self.limits[..=place]).unwrap_or(set));
            let (as_set, values) = (set.as_set(), monitor::with_loq(&set));
            let units = |limits: &[Limits]| limits.first().map(|first| first.units.clone());
            let limit = Limit {
                as_adopted: (set.record.is_some() && units(&as_set) != units(&values))
                    .then_some(as_set),
                values,
                record: set.record.map(|(place, _)| place),
                effective: set.effective,
                expires: monitor.expires,
                restart: None,
            };
            LimitPeriod { limit, monitor }
        })
    }
}

/// What must be done next for the test to go on having a limit.
pub(crate) fn due(study: &Study, in_force: &InForce) -> Option<Due> {
    let latest = in_force.next.as_ref().or(in_force.limit.as_ref())?;
    let (by, task) = match latest.restart {
        Some(DatedRestart {
            since,
            cause: Restart::SpikesFailed | Restart::InstrumentFailed,
        }) if study.is_on(&form::TNI) => (since.plus_days(TNI_DAYS), Task::InitialStudy),
        Some(restart) => (restart.since, Task::InitialStudy),
        None if study.determined_by(latest.effective)?.is_of_revision_2() => {
            (latest.expires, Task::AnnualVerification)
        }
        None => (latest.expires, Task::Renewal),
    };
    Some(Due { by, task })
}
