//! Taking a cell apart into its sign, digits, units and qualifier.

use rust_decimal::Decimal;

use super::marks::{is_non_detect, is_qualifier, over_range};
use super::unreadable::Unreadable;
use crate::stats::number::{magnitude, scaled};
use crate::study::choice::{Choice, choice};

/// What the comma in `1,234` is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comma {
    Open,
    Thousands,
    Decimal,
    /// The comma is the decimal mark, so certainly that the point in `1.234` marks thousands.
    DecimalAndPointGroups,
}

/// The user is asked this only when the results do not show what a comma means.
pub static COMMA: Choice<Option<Comma>> = choice!(
    "comma",
    "A comma in a number",
    [
        ("", "Decided by the column", None),
        (
            "decimal",
            "Is the decimal mark",
            Some(Comma::DecimalAndPointGroups)
        ),
        ("thousands", "Marks thousands", Some(Comma::Thousands)),
    ]
);

impl Comma {
    /// What a column's own numbers show a comma to be.
    pub fn of_column<'a>(column: impl Iterator<Item = &'a str> + Clone) -> Self {
        if !column.clone().any(|cell| cell.contains(',')) {
            return Self::Open;
        }
        let (mut comma, mut point, mut likely_point, mut point_groups) =
            (false, false, false, false);
        for digits in column.map(|cell| NumberParts::of(over_range(cell).unwrap_or(cell)).digits) {
            match (digits.rfind(','), digits.rfind('.')) {
                (Some(at), Some(other)) if at > other => {
                    point_groups |= is_grouped(&digits[..at], '.');
                }
                (Some(_), Some(at)) => point |= is_grouped(&digits[..at], ','),
                (Some(_), None) if is_grouped(digits, ',') => {
                    point |= digits.matches(',').count() > 1;
                }
                (Some(_), None) => {
                    comma |= digits.matches(',').count() == 1 && !digits.ends_with(',');
                }
                (None, Some(_)) if is_grouped(digits, '.') => likely_point = true,
                (None, Some(_)) => point = true,
                (None, None) => {}
            }
        }
        match (comma || point_groups, point) {
            (true, false) if point_groups => Self::DecimalAndPointGroups,
            (true, false) => Self::Decimal,
            (false, _) if point || likely_point => Self::Thousands,
            _ => Self::Open,
        }
    }
}

/// Whether `digits` could be a whole number in groups of three: `1,234` but not `0,234` or `1,23`.
fn is_grouped(digits: &str, mark: char) -> bool {
    digits.split_once(mark).is_some_and(|(first, rest)| {
        (1..=3).contains(&first.len())
            && !first.starts_with('0')
            && rest.split(mark).all(|group| group.len() == 3)
    })
}

/// A cell taken apart: `ND<` `-` `1,5` `e-3` `mg/L J`.
#[derive(Debug)]
pub struct NumberParts<'a> {
    pub less_than: bool,
    negative: bool,
    pub digits: &'a str,
    exponent: &'a str,
    /// The text after the number holds any units and qualifiers.
    pub rest: &'a str,
}

const MINUS: [char; 5] = ['-', '−', '–', '‐', '‑'];

impl<'a> NumberParts<'a> {
    pub fn of(text: &'a str) -> Self {
        let text =
            text.trim_matches(|c: char| c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}'));
        let after_sign = text
            .split_once(['<', '≤', '＜'])
            .filter(|(before, _)| before.is_empty() || is_non_detect(before));
        let text = after_sign.map_or(text, |(_, after)| {
            after.trim_start_matches('=').trim_start()
        });
        let unsigned = text
            .strip_prefix(MINUS)
            .or_else(|| text.strip_prefix('+'))
            .unwrap_or(text);
        let end = unsigned
            .find(|c: char| !(c.is_ascii_digit() || c == '.' || c == ','))
            .unwrap_or(unsigned.len());
        let (digits, tail) = unsigned.split_at(end);
        let exponent = tail.strip_prefix(['e', 'E']).and_then(|signed| {
            let bare = signed
                .strip_prefix(MINUS)
                .or_else(|| signed.strip_prefix('+'))
                .unwrap_or(signed);
            let length = bare.bytes().take_while(u8::is_ascii_digit).count();
            (length > 0).then(|| &signed[..signed.len() - bare.len() + length])
        });
        let rest = exponent.map_or(tail, |exponent| &tail[1 + exponent.len()..]);
        Self {
            less_than: after_sign.is_some(),
            negative: text.starts_with(MINUS),
            digits,
            exponent: exponent.unwrap_or(""),
            rest,
        }
    }

    /// Whether its commas could mark thousands, as in `1,000` or `1,000.5`.
    pub(crate) fn has_thousands_comma(&self) -> bool {
        let whole = self.digits.split('.').next().unwrap_or_default();
        is_grouped(whole, ',')
    }

    pub fn has_digits(&self) -> bool {
        self.digits.bytes().any(|byte| byte.is_ascii_digit())
    }

    /// The decimal mark, or `None` in a whole number.
    fn decimal_mark(&self, comma: Comma) -> Result<Option<char>, Unreadable> {
        let digits = self.digits;
        let Some(last) = digits.rfind(['.', ',']) else {
            return Ok(None);
        };
        let (mark, other) = if digits[last..].starts_with('.') {
            ('.', ',')
        } else {
            (',', '.')
        };
        let whole = &digits[..last];
        if whole.contains(mark) {
            let thousands = is_grouped(digits, mark)
                && !digits.contains(other)
                && (mark == ',' || comma == Comma::DecimalAndPointGroups);
            return if thousands {
                Ok(None)
            } else {
                Err(Unreadable::TwoMarks)
            };
        }
        if whole.contains(other) {
            return if is_grouped(whole, other) {
                Ok(Some(mark))
            } else {
                Err(Unreadable::TwoMarks)
            };
        }
        match (mark, comma) {
            _ if !is_grouped(digits, mark) || !self.exponent.is_empty() => Ok(Some(mark)),
            (',', Comma::Open) | ('.', Comma::Decimal) => Err(Unreadable::OpenMark),
            (',', Comma::Thousands) | ('.', Comma::DecimalAndPointGroups) => Ok(None),
            _ => Ok(Some(mark)),
        }
    }

    pub fn number(&self, comma: Comma) -> Result<Decimal, Unreadable> {
        let mark = self.decimal_mark(comma)?;
        let power = self
            .exponent
            .trim_start_matches(MINUS)
            .trim_start_matches('+');
        let power = if power.is_empty() {
            0
        } else {
            i32::from(power.parse::<u8>().map_err(|_| Unreadable::OutOfRange)?)
        };
        let mut exponent = if self.exponent.starts_with(MINUS) {
            -power
        } else {
            power
        };
        let (mut mantissa, mut in_fraction) = (0_i128, false);
        for c in self.digits.chars() {
            match c.to_digit(10) {
                Some(digit) if mantissa < 10_i128.pow(26) => {
                    mantissa = mantissa * 10 + i128::from(digit);
                    exponent -= i32::from(in_fraction);
                }
                Some(_) => exponent += i32::from(!in_fraction),
                None => in_fraction |= Some(c) == mark,
            }
        }
        scaled(if self.negative { -mantissa } else { mantissa }, exponent)
            .filter(|value| {
                mantissa == 0 || (!value.is_zero() && (-20..15).contains(&magnitude(*value)))
            })
            .ok_or(Unreadable::OutOfRange)
    }

    /// These are read as qualifiers, but each may be a mistyped digit. A capital that stands apart
    /// was meant, since some states' labs use I and Q.
    pub fn has_stray_letter(&self) -> bool {
        match self.unit_and_qualifier() {
            (_, "*" | "i" | "q") => true,
            ("", "I" | "Q" | "b" | "d" | "h") => !self.rest.starts_with(char::is_whitespace),
            _ => false,
        }
    }

    /// The unit and the qualifier after the number, in either order.
    pub fn unit_and_qualifier(&self) -> (&'a str, &'a str) {
        let rest = self.rest.trim();
        // A bare E against the digits is an exponent that is still being typed.
        if is_qualifier(rest) && !self.rest.starts_with(['e', 'E']) {
            return ("", rest);
        }
        let last = rest.rsplit_once(' ').filter(|(_, word)| is_qualifier(word));
        let first = rest
            .split_once(' ')
            .filter(|(word, _)| is_qualifier(word))
            .map(|(word, unit)| (unit, word));
        last.or(first)
            .map_or((rest, ""), |(unit, qualifier)| (unit.trim(), qualifier))
    }
}
