//! The one reader for a result, whether typed, pasted or imported.

mod marks;
mod number_parts;
mod unreadable;

use std::fmt;

use rust_decimal::Decimal;

use super::units;
use crate::text::{among, folded};
use crate::words::quoted;
pub use marks::{is_flag_u, is_non_detect, is_qualifier, over_range};
pub use number_parts::{COMMA, Comma, NumberParts};
pub use unreadable::Unreadable;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reading {
    Empty,
    Number(Decimal),
    /// A non-detect holds the limit that it is below, if one is given.
    NonDetect(Option<Decimal>),
}

/// Returns a result's qualifier, such as the J of `0.09 J`. It is empty if there is none.
pub fn qualifier_of(result: &str) -> &str {
    let parts = NumberParts::of(over_range(result).unwrap_or(result));
    parts.unit_and_qualifier().1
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
    } else if among(&folded(text), "tntc toonumeroustocount") {
        Unreadable::TooManyToCount
    } else if among(&folded(text), "na ns nosample notsampled notrun") {
        Unreadable::NoResult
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

/// A box takes no non-detect, and no result that is above a range.
impl fmt::Display for NotANumber {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (text, cause) = (quoted(&self.text), &self.cause);
        match cause {
            Unreadable::NotANumber => write!(f, "{text} is not a number."),
            Unreadable::OverRange | Unreadable::TooManyToCount | Unreadable::FlaggedU => {
                write!(f, "{text} is not a plain number. Type the number alone.")
            }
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
