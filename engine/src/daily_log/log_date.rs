//! The date that results are being entered for.

use crate::Day;
use crate::study::short_date;

/// By the app's own choice, someone who has entered nothing for this long has gone home.
const IDLE_SECONDS: u32 = 4 * 60 * 60;

/// A reading of the clock. `seconds` may count from any fixed time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub day: Day,
    pub seconds: u32,
}

/// A date that the user has typed. The page stays open overnight, and it must not be waiting in
/// the morning. But it must outlast midnight for someone who is still catching up.
#[derive(Clone, Debug, PartialEq)]
pub struct LogDate {
    text: String,
    typed_on: Day,
    last_used: u32,
}

impl LogDate {
    pub fn typed(text: String, now: Moment) -> Self {
        Self {
            text,
            typed_on: now.day,
            last_used: now.seconds,
        }
    }

    /// Gives `None` once the date has gone back to today.
    pub fn text(&self, now: Moment) -> Option<&str> {
        let day = short_date::read_typed(&self.text, self.typed_on)
            .ok()
            .flatten();
        let is_catching_up =
            day != Some(self.typed_on) && now.seconds.saturating_sub(self.last_used) < IDLE_SECONDS;
        (now.day == self.typed_on || is_catching_up).then_some(&self.text)
    }

    /// Notes that a result is being entered.
    pub fn keep(&mut self, now: Moment) {
        if self.text(now).is_some() {
            self.last_used = now.seconds;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Counts the hours from the start of 2026-12-21.
    fn at(hours: u32) -> Moment {
        Moment {
            day: Day::new(2026, 12, 21 + (hours / 24) as u8).unwrap(),
            seconds: hours * 3600,
        }
    }

    #[test]
    fn an_earlier_date_outlasts_midnight_only_while_it_is_in_use() {
        let mut date = LogDate::typed("2026-12-01".into(), at(9));
        date.keep(at(23));
        assert_eq!(date.text(at(24)), Some("2026-12-01"));
        date.keep(at(25));
        assert_eq!(date.text(at(28)), Some("2026-12-01"));
        date.keep(at(31));
        assert_eq!(date.text(at(31)), None);
    }

    #[test]
    fn todays_date_turns_at_midnight() {
        let date = LogDate::typed("12/21".into(), at(23));
        assert_eq!(
            [23, 24].map(|hours| date.text(at(hours))),
            [Some("12/21"), None]
        );
    }
}
