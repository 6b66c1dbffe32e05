//! Moving between exact decimals and floats, comparing floats, and showing them.

use rust_decimal::{Decimal, RoundingStrategy};

/// Digits of a computed float that are trusted. The rest is binary noise, which must never tip a
/// rounding or a comparison: 0.1 × 3 is exactly 0.3.
const TRUSTED_DIGITS: usize = 12;
const NOISE: f64 = 1e-12;

/// The decimal that a computed float stands for. `None` beyond the range of a decimal.
pub fn decimal(value: f64) -> Option<Decimal> {
    let text = format!("{value:.*e}", TRUSTED_DIGITS - 1);
    let (digits, exponent) = text.split_once('e')?;
    let mantissa = digits.replace('.', "").parse().ok()?;
    scaled(
        mantissa,
        exponent.parse::<i32>().ok()? + 1 - TRUSTED_DIGITS as i32,
    )
    .map(|exact| exact.normalize())
}

/// `mantissa × 10^exponent`, keeping trailing zeros. Digits past the 28th decimal place are dropped.
pub fn scaled(mut mantissa: i128, mut exponent: i32) -> Option<Decimal> {
    if exponent < -28 {
        mantissa /= 10_i128.checked_pow((exponent + 28).unsigned_abs())?;
        exponent = -28;
    }
    if exponent > 0 {
        mantissa = mantissa.checked_mul(10_i128.checked_pow(exponent.unsigned_abs())?)?;
    }
    Decimal::try_from_i128_with_scale(mantissa, exponent.min(0).unsigned_abs()).ok()
}

/// `a < b` by more than binary noise.
pub fn below(a: f64, b: f64) -> bool {
    b - a > NOISE * a.abs().max(b.abs())
}

pub fn at_most(a: f64, b: f64) -> bool {
    a <= b || a - b <= NOISE * a.abs().max(b.abs())
}

/// The range from `low` to `high`, both included.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Band {
    pub(crate) low: f64,
    pub(crate) high: f64,
}

impl Band {
    pub(crate) const fn new(low: f64, high: f64) -> Self {
        Self { low, high }
    }

    pub(crate) fn holds(self, value: f64) -> bool {
        at_most(self.low, value) && at_most(value, self.high)
    }

    pub(crate) fn times(self, factor: f64) -> Self {
        Self::new(self.low * factor, self.high * factor)
    }
}

impl std::fmt::Display for Band {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{} to {}", long(self.low), long(self.high))
    }
}

/// The power of ten of the first digit.
pub fn magnitude(value: Decimal) -> i32 {
    value
        .mantissa()
        .unsigned_abs()
        .checked_ilog10()
        .map_or(0, |digits| digits as i32 - value.scale() as i32)
}

/// Rounds to a number of decimal places, and keeps trailing zeros.
pub fn to_places(value: Decimal, places: u32, strategy: RoundingStrategy) -> Decimal {
    let mut rounded = value.round_dp_with_strategy(places, strategy);
    rounded.rescale(places);
    rounded
}

pub fn to_digits(value: Decimal, digits: u32, strategy: RoundingStrategy) -> Option<Decimal> {
    // It is rounded twice, because 0.0996 carries to 0.100, which has a digit too many.
    let rounded = value.round_sf_with_strategy(digits, strategy)?;
    rounded.round_sf_with_strategy(digits, strategy)
}

fn shown_to(value: f64, digits: u32) -> String {
    if value == 0.0 {
        return "0".into();
    }
    decimal(value)
        .filter(|_| (1e-15..1e18).contains(&value.abs()))
        .and_then(|exact| to_digits(exact, digits, RoundingStrategy::MidpointAwayFromZero))
        .map_or_else(
            || format!("{value:.*e}", digits as usize - 1),
            |rounded| rounded.to_string(),
        )
}

/// Formats a figure, to four significant digits.
pub fn show(value: f64) -> String {
    shown_to(value, 4)
}

/// Formats a number with at most `digits` significant digits, without trailing zeros.
pub fn show_up_to(value: f64, digits: u32) -> String {
    let text = shown_to(value, digits);
    if text.contains('.') && !text.contains('e') {
        text.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        text
    }
}

/// Formats a number inside a formula, with enough digits for a hand check to reproduce the figure.
pub fn long(value: f64) -> String {
    show_up_to(value, 7)
}

/// Formats a ratio or a percentage for a sentence, to at most three digits.
pub fn brief(value: f64) -> String {
    show_up_to(value, 3)
}
