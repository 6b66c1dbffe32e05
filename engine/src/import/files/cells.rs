//! Settling what a column leaves open (commas, date order, flags), so that a stored cell means one thing.

use std::borrow::Cow;
use std::collections::HashSet;

use super::headings::{RESULT, Role};
use super::sources::Source;
use super::table::{Row, Table};
use crate::import::preview::{Answers, Preview};
use crate::study::dates::{self, Order};
use crate::study::reading::{Comma, Parts, Unreadable, is_flag_u, is_non_detect, is_qualifier};
use crate::study::{Column, units};
use crate::words::quoted;

pub(super) struct Conventions {
    comma: Comma,
    /// In a workbook, a number without a comma is a stored number, whose point is always decimal.
    from_workbook: bool,
    order: Order,
    flagged_is_limit: bool,
}

/// The raw result wherever there is one.
fn chosen<'a>(source: &Source<'a>, row: &Row<'a>) -> (&'a str, bool) {
    let raw = source.get(row, Role::Raw);
    if !raw.is_empty() && Parts::of(raw).has_digits() {
        (raw, true)
    } else {
        (source.get(row, RESULT), source.role == Role::Raw)
    }
}

fn censors(qualifier: &str) -> bool {
    qualifier.starts_with(['<', '≤'])
        || qualifier.eq_ignore_ascii_case("lt")
        || (is_non_detect(qualifier) && !is_flag_u(qualifier))
}

fn ask_order(open: &str, answers: &Answers, preview: &mut Preview) -> Order {
    let guess = if Order::usual_for(open) == Order::DayFirst {
        "day"
    } else {
        "month"
    };
    let label = format!("{} can be read two ways. Which comes first?", quoted(open));
    if preview.ask(
        answers,
        "dates",
        &label,
        &[("month", "The month"), ("day", "The day")],
        guess,
    ) == "day"
    {
        Order::DayFirst
    } else {
        Order::MonthFirst
    }
}

impl Conventions {
    pub(super) fn settle<'a>(
        table: &Table,
        rows: &[Row<'a>],
        sources: &[Source<'a>],
        answers: &Answers,
        preview: &mut Preview,
    ) -> Self {
        let all = || {
            sources
                .iter()
                .flat_map(|source| rows.iter().map(move |row| (source, row)))
        };
        let numbers = || {
            all().flat_map(|(source, row)| {
                [
                    chosen(source, row).0,
                    source.get(row, Role::Cell(Column::Level)),
                ]
            })
        };
        let mut settled = Self {
            comma: Comma::Open,
            from_workbook: table.delimited.is_none(),
            order: Order::MonthFirst,
            flagged_is_limit: false,
        };
        if table.has_comma() {
            settled.comma = Comma::decide("", numbers());
            if let Some(open) = numbers().find(|text| {
                Parts::of(text).number(settled.comma_in(text)) == Err(Unreadable::OpenMark)
            }) {
                let european = settled.comma == Comma::Decimal
                    || table
                        .delimited
                        .as_ref()
                        .is_some_and(|found| found.0 == b';');
                let options = [
                    ("thousands", "A thousands mark: 1,234 is 1234"),
                    ("decimal", "The decimal mark: 1,234 is 1.234"),
                ];
                let label = format!(
                    "{} can be read two ways. What is a comma here?",
                    quoted(open)
                );
                settled.comma = Comma::decide(
                    &preview.ask(
                        answers,
                        "comma",
                        &label,
                        &options,
                        if european { "decimal" } else { "thousands" },
                    ),
                    [].into_iter(),
                );
            }
        }

        let dates = [Column::Date, Column::Prepared]
            .into_iter()
            .flat_map(|column| all().map(move |(source, row)| source.get(row, Role::Cell(column))));
        settled.order =
            Order::of_column(dates).unwrap_or_else(|open| ask_order(open, answers, preview));

        let mut flagged = Vec::new();
        for (source, row) in all() {
            let ((text, raw), codes) = (chosen(source, row), source.qualifiers(row));
            if raw || (codes.is_empty() && text.ends_with(|c: char| c.is_ascii_digit())) {
                continue;
            }
            if let Some(unknown) = codes
                .iter()
                .find(|code| !(is_qualifier(code) || censors(code) || code.starts_with(['>', '='])))
            {
                preview.note(format!(
                    "The qualifier {} is not known, so its results are taken as plain numbers.",
                    quoted(unknown)
                ));
            }
            let parts = Parts::of(text);
            if parts.has_digits()
                && !parts.less_than
                && !codes.iter().any(|code| censors(code))
                && (is_flag_u(parts.unit_and_qualifier().1)
                    || codes.iter().any(|code| is_flag_u(code)))
            {
                flagged.push((source.get(row, Role::Analyte), parts.digits));
            }
        }
        if !flagged.is_empty() {
            // A limit repeats, and readings seldom do.
            let (analytes, values): (HashSet<_>, HashSet<_>) =
                flagged.iter().map(|found| (found.0, *found)).unzip();
            let repeats = values.len() == analytes.len()
                || (values.len() * 3 <= flagged.len() && values.len() <= 3 * analytes.len());
            let options = [
                ("reading", "A reading, which counts even below the MDL"),
                ("limit", "A limit, so the result is a non-detect"),
            ];
            let guess = if repeats { "limit" } else { "reading" };
            settled.flagged_is_limit = preview.ask(
                answers,
                "flag-u",
                "What is a number flagged U?",
                &options,
                guess,
            ) == "limit";
        }
        settled
    }

    fn comma_in(&self, text: &str) -> Comma {
        if self.from_workbook && !text.contains(',') {
            Comma::Open
        } else {
            self.comma
        }
    }

    /// A number with a point for its decimal mark, and the units that followed it. Anything unreadable stays as it is.
    pub(super) fn number<'a>(&self, text: &'a str) -> (Cow<'a, str>, &'a str) {
        let comma = self.comma_in(text);
        if comma != Comma::DecimalAndPointGroups
            && text
                .bytes()
                .all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b'-')
        {
            return (text.into(), "");
        }
        let parts = Parts::of(text);
        let (unit, qualifier) = parts.unit_and_qualifier();
        match parts.number(comma) {
            Ok(value)
                if parts.has_digits() && (unit.is_empty() || units::looks_like_unit(unit)) =>
            {
                (
                    format!(
                        "{}{value} {qualifier}",
                        if parts.less_than { "<" } else { "" }
                    )
                    .trim_end()
                    .to_owned()
                    .into(),
                    unit,
                )
            }
            _ => (text.into(), ""),
        }
    }

    /// A row's result with its qualifier folded in, and any units that it was written with.
    pub(super) fn result<'a>(&self, source: &Source<'a>, row: &Row<'a>) -> (Cow<'a, str>, &'a str) {
        let (text, raw) = chosen(source, row);
        let (text, unit) = self.number(text);
        let unit = if raw && unit.is_empty() {
            source.raw_units
        } else {
            unit
        };
        let codes = if raw { vec![] } else { source.qualifiers(row) };
        if codes.is_empty() && text.ends_with(|c: char| c.is_ascii_digit()) {
            return (text, unit);
        }
        let parts = Parts::of(&text);
        let own = parts.unit_and_qualifier().1;
        let (censored, flagged) = (
            codes.iter().any(|code| censors(code)),
            is_flag_u(own) || codes.iter().any(|code| is_flag_u(code)),
        );
        let bare = text.trim_end_matches(own).trim_end();
        let result = match codes.iter().find(|code| is_qualifier(code)) {
            _ if text.is_empty() && (censored || flagged) => "ND".into(),
            _ if !parts.has_digits() || parts.less_than => return (text, unit),
            _ if censored || (flagged && self.flagged_is_limit && !raw) => format!("<{bare}"),
            _ if flagged => bare.into(),
            _ if codes.iter().any(|code| code.starts_with('>')) => format!(">{bare}"),
            Some(qualifier) if own.is_empty() => format!("{text} {qualifier}"),
            _ => return (text, unit),
        };
        (result.into(), unit)
    }

    pub(super) fn date<'a>(&self, text: &'a str) -> Cow<'a, str> {
        if text.is_empty() || crate::Day::from_iso(text).is_some() {
            return text.into();
        }
        dates::read(text, self.order)
            .ok()
            .flatten()
            .map_or(text.into(), |day| day.to_string().into())
    }
}
