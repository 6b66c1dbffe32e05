//! A cell as it is stored, so that it means one thing: a point for a decimal mark, a flag folded
//! into its result, and a date in one order.

use std::borrow::Cow;

use rust_decimal::Decimal;

use crate::adjust;
use crate::cell_patterns::{censors, could_flag_a_reading, is_value, is_zero};
use crate::layout::{Conventions, Source, WrittenResult};
use crate::read::{Row, superscript::without_superscript};
use crate::role::Role;
use crate::vocabulary::FLOW_UNITS;
use mdl_engine::study::reading::{
    Comma, NamedLimit, NumberParts, is_flag_u, is_qualifier, over_range,
};
use mdl_engine::study::{dates, units};

/// Rewrites a number with a point for its decimal mark, and splits off its units. Anything
/// unreadable stays as it is.
pub(super) fn number(text: &str, conventions: Conventions) -> (Cow<'_, str>, &str) {
    let is_plain = text
        .bytes()
        .all(|byte| byte.is_ascii_digit() || byte == b'.' || byte == b'-');
    if is_plain && conventions.comma != Comma::DecimalAndPointGroups {
        return (text.into(), "");
    }
    if let Some(bound) = over_range(text).filter(|bound| NumberParts::of(bound).has_digits()) {
        let (bound, unit) = number(bound, conventions);
        return (format!(">{bound}").into(), unit);
    }
    let text = match without_superscript(text) {
        Cow::Owned(power) => return (power.into(), ""),
        Cow::Borrowed(base) if is_value(base) => base,
        Cow::Borrowed(_) => text,
    };
    let parts = NumberParts::of(text);
    let (unit, qualifier) = parts.unit_and_qualifier();
    match parts.number(conventions.comma_in(text)) {
        Ok(value) if parts.has_digits() && (unit.is_empty() || units::looks_like_unit(unit)) => {
            let sign = if parts.less_than { "<" } else { "" };
            // A space would make a stray letter look meant, and the study would not query it.
            let gap = if parts.has_stray_letter() { "" } else { " " };
            (
                format!("{sign}{value}{gap}{qualifier}")
                    .trim_end()
                    .to_owned()
                    .into(),
                unit,
            )
        }
        _ => (text.into(), ""),
    }
}

/// Gives a row's result with its flags folded in, and any units that it was written with.
pub(super) fn result<'a>(
    source: &'a Source,
    row: &Row<'a>,
    conventions: Conventions,
) -> (Cow<'a, str>, &'a str) {
    let WrittenResult { text, is_raw } = source.reading(row);
    let (text, unit) = number(text, conventions);
    let unit = if is_raw && unit.is_empty() {
        source.units_of(Role::Raw)
    } else {
        unit
    };
    let flags = if is_raw { vec![] } else { source.flags(row) };
    if flags.is_empty() && text.ends_with(|c: char| c.is_ascii_digit()) {
        return (text, unit);
    }
    let parts = NumberParts::of(&text);
    let own = parts.unit_and_qualifier().1;
    let is_censored = flags.iter().any(|flag| censors(flag));
    let is_flagged = is_flag_u(own) || flags.iter().any(|flag| could_flag_a_reading(flag));
    let is_limit = is_censored || (is_flagged && conventions.flagged_is_limit);
    let bare = text.trim_end_matches(own).trim_end();
    let result = match flags.iter().find(|flag| is_qualifier(flag)) {
        _ if text.is_empty() && (is_censored || is_flagged) => {
            let is_vaguer =
                |flag: &&&str| matches!(NamedLimit::of(flag), Some(NamedLimit::Quantitation));
            flags
                .iter()
                .find(is_vaguer)
                .map_or("ND", |flag| flag)
                .into()
        }
        _ if !parts.has_digits() || parts.less_than || over_range(&text).is_some() => {
            return (text, unit);
        }
        // Some systems write 0 beside the flag, and no limit is 0.
        _ if is_limit && is_zero(bare) => "ND".into(),
        _ if is_limit => format!("<{bare}"),
        _ if is_flagged => bare.into(),
        _ if flags.iter().any(|flag| flag.starts_with('>')) => format!(">{bare}"),
        Some(qualifier) if own.is_empty() => format!("{text} {qualifier}"),
        _ => return (text, unit),
    };
    (result.into(), unit)
}

/// Gives a sample's own limit in the `wanted` units. One that cannot be converted keeps its units,
/// and so is marked at its row.
pub(super) fn limit(text: &str, given: &str, wanted: &str, conventions: Conventions) -> String {
    let (limit, written) = number(text, conventions);
    let from = if written.is_empty() { given } else { written };
    let converted = match units::shift_if_needed(from, wanted) {
        Some(0) => return limit.into(),
        shift => shift.and_then(|shift| adjust::shifted(&limit, shift)),
    };
    converted.unwrap_or_else(|| format!("{limit} {from}"))
}

pub(super) fn date(text: &str, conventions: Conventions) -> Cow<'_, str> {
    let day = dates::read(text, conventions.order).ok().flatten();
    day.map_or(text.into(), |day| day.to_string().into())
}

/// Reads a date whose year, month and day each have a column.
pub(super) fn date_in_parts(source: &Source, row: &Row<'_>) -> String {
    let [year, month, day] = [Role::Year, Role::Month, Role::Day]
        .map(|part| source.get(row, part).trim_end_matches(".0"));
    let written = match month.split_once('-') {
        Some((year, month)) if year.len() == 4 => format!("{day} {month} {year}"),
        _ => format!("{day} {month} {year}"),
    };
    let day = dates::read(&written, dates::DateOrder::DayFirst)
        .ok()
        .flatten();
    day.map_or_else(|| written.trim().to_owned(), |day| day.to_string())
}

/// Gives a flow in MGD. One whose units cannot be converted keeps them, and so is marked at its row.
pub(crate) fn flow(text: &str, given: &str, conventions: Conventions) -> String {
    let (flow, written) = number(text, conventions);
    let units = if written.is_empty() { given } else { written };
    let converted = FLOW_UNITS
        .iter()
        .find(|it| it.0.is(units))
        .and_then(|(_, times, per)| {
            let flow = flow.parse::<Decimal>().ok()?;
            let mgd = flow
                .checked_mul((*times).into())?
                .checked_div((*per).into())?;
            Some(if times == per {
                flow
            } else {
                mgd.round_sf(7)?.normalize()
            })
        });
    converted.map_or_else(
        || format!("{flow} {units}").trim_end().into(),
        |mgd| mgd.to_string(),
    )
}
