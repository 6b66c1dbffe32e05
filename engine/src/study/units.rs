//! Units: which spellings are one unit, and which units differ only by a power of ten.

use rust_decimal::Decimal;

use crate::stats::number::scaled;
use crate::text::among;

fn spelling(units: &str) -> String {
    let plain = |c: char| {
        if matches!(c, 'µ' | 'μ' | 'Μ') {
            'u'
        } else {
            c.to_ascii_lowercase()
        }
    };
    units
        .chars()
        .filter(|c| !c.is_whitespace())
        .map(plain)
        .collect::<String>()
        .replace("mcg", "ug")
}

pub fn same(a: &str, b: &str) -> bool {
    a == b || spelling(a) == spelling(b)
}

/// Whether text after a number is a unit, not a slip of the finger.
pub fn looks_like_unit(text: &str) -> bool {
    let text = spelling(text);
    let fraction = text
        .split_once('/')
        .is_some_and(|(top, bottom)| top.starts_with(char::is_alphabetic) && !bottom.is_empty());
    fraction || among(&text, "ppm ppb ppt ntu % mg ug ng su")
}

/// Whether it is a usual unit of concentration, such as `mg/L`, `mg N/L` or `ug/kg dry`.
pub fn is_concentration(text: &str) -> bool {
    let text = spelling(text).replace('³', "3");
    let Some((top, bottom)) = text.split_once('/') else {
        return among(&text, "ppm ppb ppt ppmv ppbv ntu fnu %");
    };
    let amounts = [
        "mg", "ug", "ng", "pg", "mmol", "umol", "meq", "pci", "bq", "cfu", "mpn",
    ];
    let is_per = |per: &&str| {
        bottom.strip_prefix(*per).is_some_and(|rest| {
            rest.is_empty()
                || ["as", "dry", "wet", "(", "-", ","]
                    .iter()
                    .any(|start| rest.starts_with(start))
                || among(rest, "n p c cl2 o2 caco3")
        })
    };
    (top == "g"
        || amounts
            .iter()
            .any(|amount| top.starts_with(amount) && top.len() <= 10))
        && [
            "l", "ml", "dl", "100ml", "kg", "g", "m3", "sample", "filter", "wipe",
        ]
        .iter()
        .any(is_per)
}

/// The power of ten that turns a value in `from` into one in `to`.
pub fn shift(from: &str, to: &str) -> Option<i32> {
    const SCALES: [(&str, i32, &str); 7] = [
        ("g/", 0, "g"),
        ("mg/", -3, "g"),
        ("ug/", -6, "g"),
        ("ng/", -9, "g"),
        ("pg/", -12, "g"),
        ("ppm", -6, "pp"),
        ("ppb", -9, "pp"),
    ];
    let split = |units: &str| {
        let units = spelling(units);
        SCALES.iter().find_map(|(prefix, power, family)| {
            units
                .strip_prefix(prefix)
                .map(|rest| (*power, format!("{family}{rest}")))
        })
    };
    let (from_power, from_base) = split(from)?;
    let (to_power, to_base) = split(to)?;
    (from_base == to_base).then_some(from_power - to_power)
}

/// Works as [`shift`] does, but returns zero if the units are the same or either is not given.
pub fn shift_if_needed(from: &str, to: &str) -> Option<i32> {
    if from.is_empty() || to.is_empty() || same(from, to) {
        Some(0)
    } else {
        shift(from, to)
    }
}

/// The same amount in other units, with its digits: 0.20 mg/L is 200 ug/L.
pub fn convert(value: Decimal, from: &str, to: &str) -> Option<Decimal> {
    shifted(value, shift_if_needed(from, to)?)
}

/// Returns the power of ten that converts to mg/L, whatever the result is expressed as: `mg N/L`,
/// `ug/L as P`.
pub fn to_mg_per_litre(units: &str) -> Option<i32> {
    let units = spelling(units)
        .replace("ppm", "mg/l")
        .replace("ppb", "ug/l");
    let (amount, _) = units
        .split_once('/')
        .filter(|(_, per)| per.starts_with('l') && !per.starts_with("lb"))?;
    let (_, shift) = [("mg", 0), ("ug", -3), ("ng", -6), ("g", 3)]
        .into_iter()
        .find(|(unit, _)| amount.starts_with(unit))?;
    Some(shift)
}

/// Returns `value` × 10^`shift`.
pub fn shifted(value: Decimal, shift: i32) -> Option<Decimal> {
    match shift {
        0 => Some(value),
        _ => scaled(value.mantissa(), shift - value.scale() as i32),
    }
}
