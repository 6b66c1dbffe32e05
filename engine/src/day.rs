//! Calendar dates, with no time of day and no time zone.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};
use time::{Date, Month};

/// A calendar date. It parses from and displays as `2024-04-01`, which is how files and cells hold
/// it. A sentence uses `{day:#}`, which gives `April 1, 2024`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Day(Date);

impl Day {
    /// This is before any date that can be entered.
    pub(crate) const LONG_AGO: Self = Self(Date::MIN);
    /// This is after any date that can be entered.
    pub(crate) const FAR_AHEAD: Self = Self(Date::MAX);

    /// Returns `None` for a date that does not exist.
    pub fn new(year: i32, month: u8, day: u8) -> Option<Self> {
        Date::from_calendar_date(year, Month::try_from(month).ok()?, day)
            .ok()
            .map(Self)
    }

    /// The date with this spreadsheet serial number, counted from 1899-12-30.
    pub fn from_serial(serial: i32) -> Option<Self> {
        Date::from_julian_day(serial.checked_add(Self::SERIAL_ZERO)?)
            .ok()
            .map(Self)
    }

    const SERIAL_ZERO: i32 = 2_415_019;

    /// The date this many days after 1970-01-01, for a host that has a clock.
    pub fn from_unix_days(days: i32) -> Self {
        Self(time::OffsetDateTime::UNIX_EPOCH.date()).plus_days(days)
    }

    pub(crate) fn year(self) -> i32 {
        self.0.year()
    }

    pub fn serial(self) -> i32 {
        self.0.to_julian_day() - Self::SERIAL_ZERO
    }

    pub fn plus_days(self, days: i32) -> Self {
        Self::from_serial(self.serial().saturating_add(days)).unwrap_or(self)
    }

    /// The same day of the month, or the month's last day where it has no such day.
    pub fn plus_months(self, months: i32) -> Self {
        let count = self.0.year() * 12 + i32::from(self.0.month() as u8) - 1 + months;
        let (year, month) = (count.div_euclid(12), count.rem_euclid(12) as u8 + 1);
        (1..=self.0.day())
            .rev()
            .find_map(|day| Self::new(year, month, day))
            .unwrap_or(self)
    }

    pub fn month_start(self) -> Self {
        self.plus_days(1 - i32::from(self.0.day()))
    }

    pub fn quarter_start(self) -> Self {
        self.month_start()
            .plus_months(-((i32::from(self.0.month() as u8) - 1) % 3))
    }

    /// The start of the quarter that [`Self::quarter_name`] gives this name.
    pub(crate) fn of_quarter_named(name: &str) -> Option<Self> {
        let (year, quarter) = name.split_once(" Q")?;
        let month = quarter
            .parse::<u8>()
            .ok()?
            .checked_sub(1)?
            .checked_mul(3)?
            .checked_add(1)?;
        Self::new(year.parse().ok()?, month, 1)
    }

    /// Names the month like `2024-04`.
    pub fn month_name(self) -> String {
        format!("{}-{:02}", self.0.year(), self.0.month() as u8)
    }

    /// A week starts on Sunday.
    pub(crate) fn week_start(self) -> Self {
        self.plus_days(-i32::from(self.0.weekday().number_days_from_sunday()))
    }

    /// Names the month like `April 2024`.
    pub fn month_in_words(self) -> String {
        format!("{} {}", self.0.month(), self.0.year())
    }

    /// Writes the date like `Mon 1`.
    pub fn weekday_and_day(self) -> String {
        format!("{:.3} {}", self.0.weekday().to_string(), self.0.day())
    }

    pub fn is_sunday(self) -> bool {
        self == self.week_start()
    }

    /// Writes the date like `April 1`.
    pub fn month_and_day(self) -> String {
        format!("{} {}", self.0.month(), self.0.day())
    }

    /// Writes the date like `Apr 1`.
    pub fn brief_month_and_day(self) -> String {
        format!("{:.3} {}", self.0.month().to_string(), self.0.day())
    }

    /// Names the month like `Apr 2024`.
    pub fn brief_month_and_year(self) -> String {
        format!("{:.3} {}", self.0.month().to_string(), self.0.year())
    }

    /// Writes the days up to `last` like `April 1 to 7`, `April 29 to May 5` or `April 1`.
    pub(crate) fn through(self, last: Self) -> String {
        let first = self.month_and_day();
        if last == self {
            first
        } else if last.month_start() == self.month_start() {
            format!("{first} to {}", last.0.day())
        } else {
            format!("{first} to {}", last.month_and_day())
        }
    }

    /// Writes the date like `Monday, April 1, 2024`.
    pub fn in_words(self) -> String {
        format!("{}, {self:#}", self.0.weekday())
    }

    /// Names the quarter like `2024 Q2`.
    pub fn quarter_name(self) -> String {
        format!("{} Q{}", self.0.year(), (self.0.month() as u8).div_ceil(3))
    }

    /// Names the quarter's months like `April to June`.
    pub(crate) fn quarter_in_words(self) -> String {
        let first = self.quarter_start().0.month();
        format!("{first} to {}", first.next().next())
    }

    /// Reads only `YYYY-MM-DD`. Nearly every stored date is written that way, so this must be fast.
    pub fn from_iso(text: &str) -> Option<Self> {
        let [y1, y2, y3, y4, b'-', m1, m2, b'-', d1, d2] = *text.as_bytes() else {
            return None;
        };
        let pair = |a: u8, b: u8| {
            (a.is_ascii_digit() && b.is_ascii_digit()).then(|| (a - b'0') * 10 + b - b'0')
        };
        Self::new(
            i32::from(pair(y1, y2)?) * 100 + i32::from(pair(y3, y4)?),
            pair(m1, m2)?,
            pair(d1, d2)?,
        )
    }
}

impl fmt::Display for Day {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if f.alternate() {
            return write!(f, "{}, {}", self.month_and_day(), self.0.year());
        }
        write!(
            f,
            "{:04}-{:02}-{:02}",
            self.0.year(),
            self.0.month() as u8,
            self.0.day()
        )
    }
}

impl FromStr for Day {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        Self::from_iso(text).ok_or_else(|| format!("“{text}” is not a date written YYYY-MM-DD"))
    }
}

impl TryFrom<String> for Day {
    type Error = String;

    fn try_from(text: String) -> Result<Self, String> {
        text.parse()
    }
}

impl From<Day> for String {
    fn from(day: Day) -> Self {
        day.to_string()
    }
}
