//! Which results count.

use rust_decimal::Decimal;

use crate::Day;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::Analysis;
use crate::procedures::remark::LeftOut;

// 2(b), 4(b) and 4(d): the last 24 months, since any change of method or of sensitivity

const MONTHS: i32 = 24;

/// The same day two years earlier, which is the oldest that still counts.
pub(crate) fn oldest_day(as_of: Day) -> Day {
    as_of.plus_months(-MONTHS)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DataWindow {
    pub(crate) as_of: Day,
    pub(crate) today: Day,
    pub(crate) method_changed: Option<Day>,
    pub(crate) sensitivity_changed: Option<Day>,
    oldest_day: Day,
}

impl DataWindow {
    /// A change that is dated after `as_of` has not happened yet.
    pub(crate) fn new(
        as_of: Day,
        today: Day,
        method_changed: Option<Day>,
        sensitivity_changed: Option<Day>,
    ) -> Self {
        Self {
            as_of,
            today,
            method_changed: method_changed.filter(|day| *day <= as_of),
            sensitivity_changed: sensitivity_changed.filter(|day| *day <= as_of),
            oldest_day: oldest_day(as_of),
        }
    }

    /// The first day that counts.
    pub(crate) fn start(&self) -> Day {
        let start = self.method_start();
        self.sensitivity_changed
            .map_or(start, |changed| changed.max(start))
    }

    /// The first day that would count had sensitivity not changed.
    pub(crate) fn method_start(&self) -> Day {
        self.method_changed
            .map_or(self.oldest_day, |changed| changed.max(self.oldest_day))
    }

    pub(crate) fn leaves_out(&self, day: Day) -> Option<LeftOut> {
        if day > self.as_of.max(self.today) {
            Some(LeftOut::InTheFuture)
        } else if day > self.as_of {
            Some(LeftOut::AfterEvaluationDate)
        } else if day < self.oldest_day {
            Some(LeftOut::OverMonthsOld(MONTHS))
        } else if Some(day) < self.method_changed {
            Some(LeftOut::BeforeMethodChange)
        } else if Some(day) < self.sensitivity_changed {
            Some(LeftOut::BeforeSensitivityChange)
        } else {
            None
        }
    }
}

/// The app's own check: a result that is dated in the future is most likely mistyped.
pub(crate) struct FutureDates<'a>(pub(crate) Vec<Analysis<'a>>);

impl Finding for FutureDates<'_> {
    fn status(&self) -> Status {
        Status::recommended(self.0.is_empty())
    }
}

// 4(e): the lab may use only the last six months of blanks or the last 50, whichever are more

const RECENT_MONTHS: i32 = 6;
const RECENT_BLANKS: usize = 50;

#[derive(Debug, PartialEq)]
pub(crate) enum RecentBlanks {
    Since(Day),
    Latest(usize),
}

impl RecentBlanks {
    pub(crate) fn choose(blanks: &[Analysis<'_>], as_of: Day) -> Self {
        let since = as_of.plus_months(-RECENT_MONTHS);
        let recent = blanks
            .iter()
            .filter(|blank| blank.day >= Some(since))
            .count();
        if recent > RECENT_BLANKS {
            Self::Since(since)
        } else {
            Self::Latest(RECENT_BLANKS)
        }
    }
}

/// The results that the other rules are applied to.
pub(crate) struct SelectedResults<'a> {
    pub(crate) window: DataWindow,
    /// How many results the window left out.
    pub(crate) left_out: usize,
    pub(crate) future: FutureDates<'a>,
    /// Everything in the window, whatever its level or the option for blanks.
    pub(crate) in_window: Vec<Analysis<'a>>,
    /// The results left out for a retired instrument or a shift in sensitivity. They still show
    /// what was run.
    pub(crate) set_aside: Vec<Analysis<'a>>,
    /// The spikes at the study's level (4(b)).
    pub(crate) spikes: Vec<Analysis<'a>>,
    pub(crate) blanks: Vec<Analysis<'a>>,
    pub(crate) level: Option<Decimal>,
    /// A gravimetric test, which I(2) excuses from spikes.
    pub(crate) blanks_only: bool,
    /// This is false for blanks-only and unspiked-matrix studies.
    pub(crate) needs_level: bool,
}

impl SelectedResults<'_> {
    /// The last day that the results cover. For an MDL that is worked out ahead of its date, that
    /// is the day of the newest result, since the days still to come have none.
    pub(crate) fn last_day(&self) -> Day {
        let DataWindow { as_of, today, .. } = self.window;
        if as_of <= today {
            return as_of;
        }
        let results = self.spikes.iter().chain(&self.blanks);
        results
            .filter_map(|result| result.day)
            .max()
            .unwrap_or(today)
    }
}
