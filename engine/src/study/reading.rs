//! The one reader for a result, whether typed, pasted or imported.

use std::fmt;

use rust_decimal::Decimal;

use super::choice::{Choice, choice};
use super::units;
use crate::stats::number::{magnitude, scaled};
use crate::text::{among, folded};
use crate::words::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    Empty,
    Number(Decimal),
    /// A non-detect holds the limit that it is below, if one is given.
    NonDetect(Option<Decimal>),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unreadable {
    #[error("is not a number. Correct it, or type ND for a non-detect")]
    NotANumber,
    #[error("has more than one decimal point. Correct it")]
    TwoMarks,
    #[error("has a letter in place of a digit. Correct it")]
    LetterForDigit,
    #[error("is above the test's range, so it is not a measured value. Enter a measured result")]
    OverRange,
    #[error("is a spreadsheet error, not a result. Enter the result itself")]
    SpreadsheetError,
    #[error("is too large or too small to be a result")]
    OutOfRange,
    #[error("could be a decimal or a number in the thousands")]
    OpenMark,
    #[error(
        "could be a reading or a non-detect. For a reading, remove the U. For a non-detect, put < \
         in front"
    )]
    FlaggedU,
    #[error("is in {found}, but the study is in {wanted}")]
    OtherUnits { found: String, wanted: String },
    #[error("is in {0}, but the study has no units. Fill in Units")]
    NoUnits(String),
}

impl Unreadable {
    pub fn units(found: &str, wanted: &str) -> Self {
        if wanted.is_empty() {
            Self::NoUnits(found.into())
        } else {
            Self::OtherUnits {
                found: found.into(),
                wanted: wanted.into(),
            }
        }
    }
}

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

pub fn is_qualifier(text: &str) -> bool {
    let code = text.trim_matches(['(', ')', '[', ']']).to_ascii_uppercase();
    among(&code, "J J+ J- JB BJ J,B B E D H I Q * DNQ") || is_flag_u(text)
}

/// Returns a result's qualifier, such as the J of `0.09 J`. It is empty if there is none.
pub fn qualifier_of(result: &str) -> &str {
    let parts = NumberParts::of(over_range(result).unwrap_or(result));
    parts.unit_and_qualifier().1
}

/// Returns the x of `>x`. That is a result in a sample, but never in a spike or a blank.
pub fn over_range(text: &str) -> Option<&str> {
    let rest = text.trim_start().strip_prefix(['>', '≥', '＞'])?;
    Some(rest.strip_prefix('=').unwrap_or(rest).trim_start())
}

pub fn is_flag_u(text: &str) -> bool {
    among(&folded(text), "u uj ub")
}

pub fn is_non_detect(text: &str) -> bool {
    let words = "nd bdl u uj bql bld brl bmdl notdetected nondetect nondetected nodetect nonedetected undetected \
                 belowdetection belowdetectionlimit belowmdl nopeak";
    // Chromatography software writes n.a. where it finds no peak. N/A may be "not analyzed".
    text == "n.a." || (!text.contains(|c: char| c.is_ascii_digit()) && among(&folded(text), words))
}

/// Reads one cell of a study in `study_units`.
pub fn read(text: &str, study_units: &str, comma: Comma) -> Result<Reading, Unreadable> {
    let text = text.trim();
    if text.is_empty() {
        return Ok(Reading::Empty);
    }
    let parts = NumberParts::of(text);
    if !parts.has_digits() {
        return match below_quantitation(text) {
            Some(reading) => read(reading, study_units, comma),
            None => read_words(text, &parts),
        };
    }
    let (unit, qualifier) = parts.unit_and_qualifier();
    let said_not_detected = is_non_detect(unit);
    if !unit.is_empty() && !said_not_detected && !units::same(unit, study_units) {
        return Err(if units::looks_like_unit(unit) {
            Unreadable::units(unit, study_units)
        } else {
            why_unreadable(text)
        });
    }
    let value = parts.number(comma)?;
    if parts.less_than || said_not_detected {
        Ok(Reading::NonDetect(Some(value)))
    } else if is_flag_u(qualifier) {
        Err(Unreadable::FlaggedU)
    } else {
        Ok(Reading::Number(value))
    }
}

/// Reads a cell that has units of its own, and converts the value to the study's units.
pub fn read_in(
    text: &str,
    own_units: &str,
    study_units: &str,
    comma: Comma,
) -> Result<Reading, Unreadable> {
    if own_units.is_empty() || units::same(own_units, study_units) {
        return read(text, study_units, comma);
    }
    let shift = units::shift(own_units, study_units)
        .ok_or_else(|| Unreadable::units(own_units, study_units))?;
    let convert = |value| units::shifted(value, shift).ok_or(Unreadable::OutOfRange);
    Ok(match read(text, own_units, comma)? {
        Reading::Number(value) => Reading::Number(convert(value)?),
        Reading::NonDetect(limit) => Reading::NonDetect(limit.map(convert).transpose()?),
        Reading::Empty => Reading::Empty,
    })
}

/// Returns the 0.19 of `BQL (0.19)`, which was detected and is only too low to quantify.
fn below_quantitation(text: &str) -> Option<&str> {
    let (word, rest) = text.split_once('(')?;
    let reading = rest
        .strip_suffix(')')
        .filter(|reading| NumberParts::of(reading).has_digits())?;
    among(&folded(word), "bql brl dnq").then_some(reading)
}

/// The limit that a non-detect names in words, if that may be above the MDL.
pub enum NamedLimit<'a> {
    /// The text names the quantitation limit, as `<LOQ` and `BQL` do.
    Quantitation,
    /// The text gives a number, such as the 0.5 of `ND (0.5)`.
    Limit(&'a str),
}

impl<'a> NamedLimit<'a> {
    pub fn of(non_detect: &'a str) -> Option<Self> {
        let (word, rest) = non_detect.split_once('(').unwrap_or((non_detect, ""));
        if among(&folded(word), "rl mrl loq pql ql ml bql brl") {
            return Some(Self::Quantitation);
        }
        let limit = rest.trim_end_matches(')').trim_start_matches(['<', ' ']);
        NumberParts::of(limit)
            .has_digits()
            .then_some(Self::Limit(limit))
    }
}

fn read_words(text: &str, parts: &NumberParts<'_>) -> Result<Reading, Unreadable> {
    let below_a_limit =
        parts.less_than && among(&folded(parts.rest), "mdl lod dl rl mrl loq pql ql lc ml");
    // A non-detect may give its limit in brackets, as in `ND (0.5)`.
    let with_limit = text
        .split_once('(')
        .is_some_and(|(word, limit)| is_non_detect(word) && NumberParts::of(limit).has_digits());
    if below_a_limit || with_limit || is_non_detect(text) {
        Ok(Reading::NonDetect(None))
    } else {
        Err(why_unreadable(text))
    }
}

fn why_unreadable(text: &str) -> Unreadable {
    if over_range(text).is_some() {
        Unreadable::OverRange
    } else if text.starts_with('#') {
        Unreadable::SpreadsheetError
    } else if text.contains(|c: char| c.is_ascii_digit())
        && text
            .replace(['O', 'o', 'l', 'I'], "0")
            .parse::<Decimal>()
            .is_ok()
    {
        Unreadable::LetterForDigit
    } else {
        Unreadable::NotANumber
    }
}

/// Why a box that must hold a number does not.
#[derive(Clone, Debug, PartialEq)]
pub struct NotANumber {
    pub text: String,
    pub cause: Unreadable,
}

impl std::error::Error for NotANumber {}

/// A box takes no non-detect, and has no column to decide a comma by.
impl fmt::Display for NotANumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, cause) = (quoted(&self.text), &self.cause);
        match cause {
            Unreadable::NotANumber => write!(f, "{text} is not a number."),
            Unreadable::OpenMark => write!(f, "{text} {cause}. Write it like 1234 or 1.2340."),
            _ => write!(f, "{text} {cause}."),
        }
    }
}

/// Reads a box that must hold a number, such as a spike level.
pub fn read_number(
    text: &str,
    study_units: &str,
    comma: Comma,
) -> Result<Option<Decimal>, NotANumber> {
    let cause = match read(text, study_units, comma) {
        Ok(Reading::Empty) => return Ok(None),
        Ok(Reading::Number(value)) => return Ok(Some(value)),
        Ok(Reading::NonDetect(_)) => Unreadable::NotANumber,
        Err(cause) => cause,
    };
    Err(NotANumber {
        text: text.into(),
        cause,
    })
}

#[cfg(test)]
mod tests {
    use crate::study::reading::{Comma, Reading, Unreadable, read};

    #[test]
    fn numbers_non_detects_and_the_unreadable() {
        let cell = |text| read(text, "µg/L", Comma::Open);
        for text in [
            ".21",
            "+0.21",
            "2.1E-1",
            "  0.21\u{a0}",
            "0.21 ug/L",
            "0.21 μg/l",
            "0.21UG/L",
            "0.21 J",
        ] {
            assert_eq!(
                cell(text),
                Ok(Reading::Number("0.21".parse().unwrap())),
                "{text}"
            );
        }
        assert_eq!(cell("BQL (0.21)"), cell("0.21"));
        assert!(cell("n.a.") == Ok(Reading::NonDetect(None)) && cell("N/A").is_err());
        assert_eq!(cell("−0.8"), cell("-0.8"));
        for text in ["ND", "n.d.", "BDL", "U", "<MDL", "<0.5", "< 0,5", "ND<0.5"] {
            assert!(matches!(cell(text), Ok(Reading::NonDetect(_))), "{text}");
        }
        let causes = [
            ("0.2.1", Unreadable::TwoMarks),
            ("O.21", Unreadable::LetterForDigit),
            (">5", Unreadable::OverRange),
            ("#DIV/0!", Unreadable::SpreadsheetError),
            ("NaN", Unreadable::NotANumber),
            ("inf", Unreadable::NotANumber),
            ("1e999", Unreadable::OutOfRange),
            ("0.21 mg/L", Unreadable::units("mg/L", "µg/L")),
            ("0.5 U", Unreadable::FlaggedU),
        ];
        for (text, cause) in causes {
            assert_eq!(cell(text), Err(cause), "{text}");
        }
    }
}
