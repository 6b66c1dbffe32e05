//! The one reader for dates, however people and spreadsheets write them.

use std::borrow::Cow;

use super::choice::{Choice, choice};
use crate::Day;
use crate::words::quoted;

/// How `4/1/2024` is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DateOrder {
    MonthFirst,
    DayFirst,
}

/// The user is asked this only when the study's dates disagree about their order.
pub static DATE_ORDER: Choice<Option<DateOrder>> = choice!(
    "date-order",
    "A date such as 4/1/2026",
    [
        ("", "Month first, unless it cannot be", None),
        ("month", "Has the month first", Some(DateOrder::MonthFirst)),
        ("day", "Has the day first", Some(DateOrder::DayFirst)),
    ]
);

impl DateOrder {
    /// Finds the order that a column's dates show. If they do not settle it, the error is the first
    /// date that could be read both ways.
    pub fn of_column<'a>(column: impl Iterator<Item = &'a str>) -> Result<Self, &'a str> {
        let (mut month_first, mut day_first, mut open, mut previous) = (0, 0, None, "");
        for text in column {
            if text.is_empty()
                || text == std::mem::replace(&mut previous, text)
                || Day::from_iso(text).is_some()
            {
                continue;
            }
            match (parse(text, Self::MonthFirst), parse(text, Self::DayFirst)) {
                (Some(_), None) => month_first += 1,
                (None, Some(_)) => day_first += 1,
                (one, other) if one != other => open = open.or(Some(text)),
                _ => {}
            }
        }
        match open {
            Some(text) if (month_first == 0) == (day_first == 0) => Err(text),
            _ if day_first > month_first => Ok(Self::DayFirst),
            _ => Ok(Self::MonthFirst),
        }
    }

    fn other(self) -> Self {
        match self {
            Self::MonthFirst => Self::DayFirst,
            Self::DayFirst => Self::MonthFirst,
        }
    }

    /// Assumes that the month is first, unless the date has points, since nobody writes a
    /// month-first date that way.
    pub fn usual_for(text: &str) -> Self {
        if text
            .split(' ')
            .next()
            .is_some_and(|date| date.contains('.'))
        {
            Self::DayFirst
        } else {
            Self::MonthFirst
        }
    }
}

/// The text that could not be read as a date.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{} is not a date. Write it like 4/1/2026 or 2026-04-01.", quoted(.0))]
pub struct NotADate(pub String);

pub fn read(text: &str, order: DateOrder) -> Result<Option<Day>, NotADate> {
    if text.is_empty() {
        return Ok(None);
    }
    let day = Day::from_iso(text).or_else(|| parse(text, order));
    match day {
        Some(day) if is_plausible(day) => Ok(Some(day)),
        _ if text.trim().is_empty() => Ok(None),
        _ => Err(NotADate(text.into())),
    }
}

/// A date is plausible from 1900 to about 2200.
fn is_plausible(day: Day) -> bool {
    (0..110_000).contains(&day.serial())
}

/// Reads a date in its usual order, or in the only one that it can have. No other date has a say,
/// so a later entry never changes it.
pub fn read_alone(text: &str) -> Result<Option<Day>, NotADate> {
    if let Some(day) = Day::from_iso(text).filter(|day| is_plausible(*day)) {
        return Ok(Some(day));
    }
    let usual = DateOrder::usual_for(text);
    read(text, usual).or_else(|_| read(text, usual.other()))
}

/// Whether there is text, and it is not a date in the form `2024-04-01`.
fn is_non_iso(text: &str) -> bool {
    !text.is_empty() && Day::from_iso(text).is_none()
}

/// Whether the date can be read only in the order that is not usual for it, as `13/4/2024` can.
pub(super) fn is_in_unusual_order(text: &str) -> bool {
    is_non_iso(text) && {
        let usual = DateOrder::usual_for(text);
        parse(text, usual).is_none() && parse(text, usual.other()).is_some()
    }
}

/// One date that can be read in only one order, and one that is being read in the other.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Clash<'a> {
    pub(crate) certain: &'a str,
    pub(crate) open: &'a str,
}

impl<'a> Clash<'a> {
    /// The certain date may be any of `all`, but the ambiguous one must be among those `in_use`.
    pub(crate) fn find(
        mut all: impl Iterator<Item = &'a str>,
        in_use: impl Iterator<Item = &'a str>,
    ) -> Option<Self> {
        let certain = all.find(|text| is_in_unusual_order(text))?;
        let open = in_use.filter(|text| is_non_iso(text)).find(|text| {
            DateOrder::of_column([*text].into_iter()).is_err()
                && DateOrder::usual_for(text) == DateOrder::usual_for(certain)
        })?;
        Some(Self { certain, open })
    }
}

fn parse(text: &str, order: DateOrder) -> Option<Day> {
    let text = &*without_time(text.trim());
    if let Some(day) = single_number(text) {
        return Some(day);
    }
    let (mut numbers, mut named_month) = (Vec::with_capacity(3), None);
    let mut rest = text;
    while let Some(start) = rest.find(char::is_alphanumeric) {
        rest = &rest[start..];
        let numeric = rest.starts_with(|c: char| c.is_ascii_digit());
        let end = rest
            .find(|c: char| !c.is_alphanumeric() || c.is_ascii_digit() != numeric)
            .unwrap_or(rest.len());
        let word;
        (word, rest) = rest.split_at(end);
        if numeric {
            numbers.push(word);
        } else if let Some(month) = number_of_name(
            word,
            "january february march april may june july august september october november december",
        ) {
            named_month = Some(month);
        } else if number_of_name(
            word,
            "monday tuesday wednesday thursday friday saturday sunday",
        )
        .is_none()
            && !matches!(word, "st" | "nd" | "rd" | "th" | "of" | "at")
        {
            return None;
        }
    }
    let (year, month, day) = match (named_month, numbers.as_slice(), order) {
        (Some(month), [year, day], _) if year.len() == 4 => (year, month, day),
        (Some(month), [day, year], _) => (year, month, day),
        (None, [year, month, day], _) if year.len() == 4 => (year, month.parse().ok()?, day),
        (None, [month, day, year], DateOrder::MonthFirst)
        | (None, [day, month, year], DateOrder::DayFirst) => (year, month.parse().ok()?, day),
        _ => return None,
    };
    let year = match (year.len(), year.parse::<i32>().ok()?) {
        (4, year) => year,
        (2, year) => year + if year < 70 { 2000 } else { 1900 },
        _ => return None,
    };
    Day::new(year, month, day.parse().ok()?)
}

/// Finds the name that `word` abbreviates, and returns its position counted from 1.
fn number_of_name(word: &str, names: &str) -> Option<u8> {
    let abbreviates = |name: &str| {
        word.len() >= 3
            && name
                .get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    names
        .split(' ')
        .position(abbreviates)
        .map(|place| place as u8 + 1)
}

/// The date stands as written: a time and its zone never move it.
pub(super) fn without_time(text: &str) -> Cow<'_, str> {
    let Some((before, after)) = text.split_once(':') else {
        return text.into();
    };
    let date = before
        .trim_end_matches(|c: char| c.is_ascii_digit())
        .trim_end_matches(['T', ' ', ',']);
    // The year may follow the time, as in `Tue Oct 13 09:24:00 2026`.
    match after.rsplit_once(' ') {
        Some((_, year))
            if year.len() == 4
                && year.starts_with("20")
                && !date.contains(year)
                && date.starts_with(char::is_alphabetic) =>
        {
            format!("{date} {year}").into()
        }
        _ => date.into(),
    }
}

/// Reads a spreadsheet's serial number, from 1954 to 2119, or a date in the form `20240401`.
fn single_number(text: &str) -> Option<Day> {
    let (whole, fraction) = text.split_once(['.', ',']).unwrap_or((text, ""));
    let number: i32 = whole
        .parse()
        .ok()
        .filter(|_| fraction.bytes().all(|byte| byte.is_ascii_digit()))?;
    match number {
        20_000..=80_000 => Day::from_serial(number),
        19_000_000..=22_000_000 => Day::new(
            number / 10_000,
            (number / 100 % 100) as u8,
            (number % 100) as u8,
        ),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use crate::study::dates::{self, DateOrder};
    use crate::test_support::*;

    #[test]
    fn dates_in_any_spelling() {
        for text in [
            "4/1/2024",
            "4/1/24",
            "2024-04-01 11:34",
            "2024-04-01T23:59:00-08:00",
            "01-Apr-24",
            "April 1, 2024",
            "45383",
            "45383.9",
            "4/1/2024 1:05 PM",
            "1.4.2024",
            "20240401",
        ] {
            assert_eq!(
                dates::read_alone(text),
                Ok(Some(day("2024-04-01"))),
                "{text}"
            );
        }
        assert!(
            ["2023-02-29", "13/13/2024", "4/1", "soon"]
                .into_iter()
                .all(|text| dates::read_alone(text).is_err())
        );
        assert_eq!(
            DateOrder::of_column(["4/1/2024", "13/1/2024"].into_iter()),
            Ok(DateOrder::DayFirst)
        );
        assert_eq!(
            DateOrder::of_column(["4/1/2024", "1/13/2024"].into_iter()),
            Ok(DateOrder::MonthFirst)
        );
        assert_eq!(
            DateOrder::of_column(["4/1/2024", "5/1/2024"].into_iter()),
            Err("4/1/2024")
        );
    }

    #[test]
    fn a_later_date_never_changes_how_a_stored_one_is_read() {
        let dated = |dates: &[&str]| {
            let sheet = Study::new(ProcedureId::Replicates)
                .with("spike=0.25")
                .spikes(AMMONIA);
            (0..).zip(dates).fold(sheet, |sheet, (row, date)| {
                sheet.cell(Kind::Spike, row, Column::Date, date)
            })
        };
        let first = |study: &Study| study.day_of(&study.measurements[0]);
        for agreed in [
            ["3/4/2026", "4/13/2026"],
            ["13/4/2026", "14/4/2026"],
            ["3.4.2026", "13.4.2026"],
        ] {
            assert_eq!(
                dated(&agreed)
                    .run()
                    .is(Verdict::Reportable)
                    .guidance
                    .questions,
                []
            );
        }

        let clash = dated(&["3/4/2026", "13/4/2026"]);
        assert_eq!(first(&clash), Some(day("2026-03-04")));
        assert_eq!(
            clash.run().is(Verdict::Incomplete).guidance.questions.len(),
            1
        );
        let day_first = clash.clone().with("date-order=day");
        day_first.run().is(Verdict::Reportable);
        assert_eq!(first(&day_first), Some(day("2026-04-03")));
        let month_first = clash.with("date-order=month");
        assert!(matches!(
            row_problem(&month_first.read()),
            (2, RowProblem::Date(_))
        ));
    }
}
