//! One cell of a workbook: its value, its formula and how it is shown.

use rust_decimal::Decimal;

use crate::Day;
use crate::evaluation::Figure;
use crate::stats::number::{decimal, magnitude, scaled};

/// Excel's own limits on a cell's text, on a formula, and on one piece of text in a formula. It counts
/// some characters twice.
const LONGEST_TEXT: usize = 32_000;
const LONGEST_FORMULA: usize = 8000;
const LONGEST_LITERAL: usize = 120;
/// Excel takes 1900 for a leap year, so its dates before March of that year are a day out.
const FIRST_TRUE_SERIAL: i32 = 61;
const MINUTES_A_DAY: f64 = 1440.0;
/// This many more decimal places are shown if a number comes to have them.
const SPARE_PLACES: &str = "##########";

pub(super) enum Value {
    Text(String),
    Number(f64),
}

impl Value {
    /// The result that is stored with a formula, for a reader that does not recalculate.
    pub(super) fn stored(&self) -> String {
        match self {
            Self::Text(text) => printable(text),
            Self::Number(number) => number.to_string(),
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Plain,
    Bold,
    Struck,
    Unseen,
}

pub(in crate::export) struct Cell {
    pub(super) value: Value,
    pub(super) formula: Option<String>,
    pub(super) style: Style,
    pub(super) number_format: String,
    /// Besides its text, the cell needs room for this: a number as shown, or what its formula may say.
    pub(super) room_for: String,
}

impl Cell {
    fn new(value: Value) -> Self {
        Self {
            value,
            formula: None,
            style: Style::Plain,
            number_format: String::new(),
            room_for: String::new(),
        }
    }

    pub(in crate::export) fn text(text: &str) -> Self {
        Self::new(Value::Text(text.chars().take(LONGEST_TEXT).collect()))
    }

    pub(in crate::export) fn number(number: f64) -> Self {
        Self::new(Value::Number(number))
    }

    /// Shows at least the decimal places that were entered, and any more that are typed in later.
    pub(in crate::export) fn entry(value: Decimal) -> Self {
        let text = value.to_string();
        Self {
            number_format: zeros(&text)
                .map(|zeros| format!("0.{zeros}{SPARE_PLACES}"))
                .unwrap_or_default(),
            ..Self::number(value.as_f64()).room_for(&text)
        }
    }

    /// Shows the figure's own digits, and more if those would misstate it once a result is changed.
    pub(in crate::export) fn figure(figure: &Figure) -> Self {
        let exact = decimal(figure.value).filter(|value| *value > Decimal::ZERO);
        let decade = |above: i32| scaled(1, magnitude(exact?) + above);
        let number_format = || {
            let zeros = zeros(&figure.text)?;
            // A figure that is shown in full, such as a reported limit, is never rounded.
            Some(if figure.text.parse().ok() == exact {
                format!("[<{}]0.{zeros}{SPARE_PLACES};General", decade(1)?)
            } else {
                // A negative number keeps its sign only in the first section.
                format!("[<{}]General;0.{zeros}", decade(0)?)
            })
        };
        Self {
            number_format: number_format().unwrap_or_default(),
            // The longest that a changed figure can be is its places and all the spare ones.
            ..Self::number(figure.value).room_for(&format!("{}0000000000", figure.text))
        }
    }

    /// Returns `None` for a date that Excel cannot hold.
    pub(in crate::export) fn date(day: Day) -> Option<Self> {
        (day.serial() >= FIRST_TRUE_SERIAL).then(|| Self {
            number_format: "yyyy-mm-dd".into(),
            ..Self::number(day.serial().into()).room_for(&day.to_string())
        })
    }

    /// Makes a real date of a table's `2026-03-09` or `2026-03-09 09:14`. All else stays text.
    pub(in crate::export) fn date_or_text(text: &str) -> Self {
        let date_and_time = || {
            let (date, time) = text.split_once(' ')?;
            let (day, (hour, minute)) = (Day::from_iso(date)?, time.split_once(':')?);
            let part = |digits: &str, below: u16| {
                let number = digits.parse::<u16>().ok().filter(|_| digits.len() == 2);
                number.filter(|number| *number < below)
            };
            let minutes = f64::from(part(hour, 24)? * 60 + part(minute, 60)?);
            Some(Self {
                value: Value::Number(f64::from(day.serial()) + minutes / MINUTES_A_DAY),
                number_format: "yyyy-mm-dd hh:mm".into(),
                ..Self::date(day)?.room_for(text)
            })
        };
        Day::from_iso(text)
            .and_then(Self::date)
            .or_else(date_and_time)
            .unwrap_or_else(|| Self::text(text))
    }

    /// The cell's value becomes the formula's stored result.
    pub(in crate::export) fn formula(self, formula: String) -> Self {
        Self {
            formula: (formula.len() < LONGEST_FORMULA).then_some(formula),
            ..self
        }
    }

    /// Whether a cell can hold this formula inside a few conditions.
    pub(in crate::export) fn has_room_around(formula: &str) -> bool {
        formula.len() < LONGEST_FORMULA - 500
    }

    pub(in crate::export) fn room_for(self, text: &str) -> Self {
        Self {
            room_for: text.into(),
            ..self
        }
    }

    /// The cell keeps its format, for when its formula gives a number.
    pub(in crate::export) fn dashed(self) -> Self {
        Self {
            value: Value::Text("-".into()),
            ..self
        }
    }

    /// Shows a number after a sign such as `>`. Formulas still take it as that number.
    pub(in crate::export) fn signed(self, sign: &str) -> Self {
        if sign.is_empty() {
            return self;
        }
        Self {
            number_format: format!("\"{sign}\"General;\"{sign}-\"General"),
            ..self
        }
    }

    pub(in crate::export) fn bold(self) -> Self {
        self.styled(Style::Bold)
    }

    pub(in crate::export) fn struck(self) -> Self {
        self.styled(Style::Struck)
    }

    /// The cell is there for the import, and shows nothing.
    pub(in crate::export) fn unseen(self) -> Self {
        self.styled(Style::Unseen)
    }

    fn styled(self, style: Style) -> Self {
        Self { style, ..self }
    }

    pub(super) fn is_text(&self) -> bool {
        matches!(self.value, Value::Text(_)) && self.style != Style::Unseen
    }

    pub(in crate::export) fn is_empty(&self) -> bool {
        matches!(&self.value, Value::Text(text) if text.is_empty())
    }

    /// Writes the value as a formula would give it.
    pub(in crate::export) fn literal(&self) -> String {
        match &self.value {
            Value::Text(text) => literal(text),
            Value::Number(number) => number.to_string(),
        }
    }

    /// Gives a condition that is true while the cell at `address` still holds this value.
    pub(in crate::export) fn is_still_at(&self, address: &str) -> String {
        match &self.value {
            Value::Text(text) if text.is_empty() => format!("ISBLANK({address})"),
            Value::Text(text) if text.len() <= LONGEST_LITERAL && printable(text) == *text => {
                format!("{address}={}", literal(text))
            }
            Value::Text(_) => format!("ISTEXT({address})"),
            // An empty cell equals zero, and Excel reads only 15 digits of a number in a formula.
            Value::Number(number) if *number == 0.0 => format!("{address}&\"\"=\"0\""),
            Value::Number(number) if number.to_string().len() > 15 => {
                format!("ABS(N({address})/{number}-1)<1E-13")
            }
            Value::Number(number) => format!("{address}={number}"),
        }
    }
}

/// Writes text for a formula, in pieces that Excel accepts.
pub(in crate::export) fn literal(text: &str) -> String {
    let letters: Vec<_> = printable(text).chars().collect();
    let pieces: Vec<_> = letters
        .chunks(LONGEST_LITERAL)
        .map(|piece| String::from_iter(piece).replace('"', "\"\""))
        .collect();
    format!("\"{}\"", pieces.join("\"&\""))
}

/// A formula has no way to escape what XML cannot hold.
fn printable(text: &str) -> String {
    text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{fffe}' | '\u{ffff}'),
        " ",
    )
}

/// Gives a zero for each decimal place of a number.
fn zeros(number: &str) -> Option<String> {
    let (_, places) = number.split_once('.')?;
    places
        .bytes()
        .all(|byte| byte.is_ascii_digit())
        .then(|| "0".repeat(places.len()))
}
