//! Dates with no year, such as `12/1` and `Dec 1`.
//!
//! What such a date means depends on the day that it is entered, so it is written in full at once.
//! The readers of stored dates never accept one.

use super::dates::{self, DateOrder, NotADate};
use crate::Day;

/// Every day and month exists in a leap year.
const LEAP_YEAR: i32 = 2024;
/// February 29 can be eight years back, as it is just before 2104.
const MOST_YEARS_BACK: i32 = 8;

/// Adds a year to text that may be a day and a month. `4.9` and `4 9` are more likely numbers.
fn with_year(text: &str, year: i32) -> Option<String> {
    let text = text.trim();
    if Day::from_iso(text).is_some() || !text.starts_with(char::is_alphanumeric) {
        return None;
    }
    let date = dates::without_time(text);
    let could_be = date.contains(char::is_alphabetic)
        || (date.contains(['/', '-']) && !date.contains(['.', ',']));
    could_be.then(|| format!("{date}/{year}"))
}

pub(super) fn is_short(text: &str) -> bool {
    with_year(text, LEAP_YEAR).is_some_and(|full| dates::read_alone(&full).is_ok())
}

/// Finds the latest such date that is not after `today`. Returns `None` for any other text,
/// including a date that has its year. With no `order`, the month is first unless it cannot be.
pub fn complete(text: &str, order: Option<DateOrder>, today: Day) -> Option<Day> {
    if !is_short(text) {
        return None;
    }
    (0..=MOST_YEARS_BACK).find_map(|back| {
        let full = with_year(text, today.year() - back)?;
        let day = match order {
            Some(order) => dates::read(&full, order),
            None => dates::read_alone(&full),
        };
        day.ok().flatten().filter(|day| *day <= today)
    })
}

/// Reads a box that the user is filling in today, where a date may lack its year.
pub fn read_typed(text: &str, today: Day) -> Result<Option<Day>, NotADate> {
    complete(text, None, today).map_or_else(|| dates::read_alone(text), |day| Ok(Some(day)))
}

/// Finds the order that a pasted column shows, whether or not its dates have years.
pub(super) fn order_of_column<'a>(column: impl Iterator<Item = &'a str>) -> Option<DateOrder> {
    let in_full: Vec<String> = column
        .map(|text| {
            let full = with_year(text, LEAP_YEAR).filter(|_| is_short(text));
            full.unwrap_or_else(|| text.into())
        })
        .collect();
    DateOrder::of_column(in_full.iter().map(String::as_str)).ok()
}

#[cfg(test)]
mod tests {
    use crate::study::dates::DateOrder;
    use crate::study::short_date::{complete, read_typed};
    use crate::test_support::*;

    #[test]
    fn a_date_with_no_year_is_the_latest_that_is_not_in_the_future() {
        for text in [
            "12/1",
            " 12/01 ",
            "12-1",
            "Dec 1",
            "dec. 1st",
            "1-Dec",
            "1 December",
            "12/1 9:30 AM",
        ] {
            for (today, expected) in [
                ("2026-11-30", "2025-12-01"),
                ("2026-12-01", "2026-12-01"),
                ("2027-01-04", "2026-12-01"),
            ] {
                assert_eq!(
                    read_typed(text, day(today)),
                    Ok(Some(day(expected))),
                    "{text} on {today}"
                );
            }
        }
        let on_new_year = |text, order| complete(text, order, day("2027-01-01"));
        assert_eq!(on_new_year("2/29", None), Some(day("2024-02-29")));
        assert_eq!(on_new_year("13/4", None), Some(day("2026-04-13")));
        assert_eq!(
            on_new_year("12/1", Some(DateOrder::DayFirst)),
            Some(day("2026-01-12"))
        );
    }

    #[test]
    fn nothing_else_is_given_a_year() {
        for text in [
            "",
            "12",
            "4.9",
            "4,9",
            "4 9",
            "-1-2",
            "1e-3",
            "Dec",
            "Dec 2026",
            "2026-12",
            "2/30",
            "13/13",
            "12/1/2",
            "12/1/26",
            "Dec 1 26",
            "2026-12-01",
        ] {
            assert_eq!(complete(text, None, today()), None, "{text}");
        }
    }
}
