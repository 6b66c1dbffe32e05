//! Which days make a month's weeks. States differ, so the lab takes this from its permit.

use std::ops::RangeInclusive;

use crate::Day;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Week {
    /// Weeks run from Sunday to Saturday, and are cut at the month's ends.
    Cut,
    /// Weeks run from Sunday to Saturday. Each belongs to the month of the day that is this many
    /// days after its Sunday.
    Whole(i32),
    /// The weeks are days 1 to 7, 8 to 14, 15 to 21 and 22 to 28.
    Sevens,
}

impl Week {
    /// Lists the weeks of the month that begins on `start`.
    pub(crate) fn of_month(self, start: Day) -> Vec<RangeInclusive<Day>> {
        let (end, mut weeks) = (start.plus_months(1).plus_days(-1), Vec::new());
        for number in 0..6 {
            let sunday = start.week_start().plus_days(7 * number);
            let saturday = sunday.plus_days(6);
            weeks.extend(match self {
                Self::Cut => (sunday <= end).then_some(sunday.max(start)..=saturday.min(end)),
                Self::Whole(day) => {
                    (sunday.plus_days(day).month_start() == start).then_some(sunday..=saturday)
                }
                Self::Sevens => (number < 4)
                    .then(|| start.plus_days(7 * number)..=start.plus_days(7 * number + 6)),
            });
        }
        weeks
    }
}
