//! How a calculated limit becomes the reported one.

use rust_decimal::{Decimal, RoundingStrategy};

use super::number::{decimal, magnitude, scaled, to_digits, to_places};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Precision {
    Digits(u32),
    Places(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Rounding {
    pub(crate) precision: Precision,
    pub(crate) direction: Direction,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Up,
    /// Halves go up.
    Nearest,
}

impl Rounding {
    pub(crate) const fn nearest(digits: u32) -> Self {
        Self {
            precision: Precision::Digits(digits),
            direction: Direction::Nearest,
        }
    }

    pub(crate) fn apply(self, value: f64) -> Option<Decimal> {
        let strategy = match self.direction {
            Direction::Up => RoundingStrategy::ToPositiveInfinity,
            Direction::Nearest => RoundingStrategy::MidpointAwayFromZero,
        };
        match self.precision {
            Precision::Digits(digits) => to_digits(decimal(value)?, digits, strategy),
            Precision::Places(places) => Some(to_places(decimal(value)?, places, strategy)),
        }
    }
}

/// The arithmetically nearest of 1, 2 or 5 × 10ⁿ. Ties go up.
pub(crate) fn nearest_1_2_5(value: f64) -> Option<f64> {
    let exact = decimal(value).filter(|exact| *exact > Decimal::ZERO)?;
    let candidates = [10, 5, 2, 1]
        .into_iter()
        .filter_map(|digit| scaled(digit, magnitude(exact)));
    candidates
        .min_by_key(|candidate| (*candidate - exact).abs())
        .map(|value| value.as_f64())
}

/// The next one-digit number above: 0.2 gives 0.3, and 0.9 gives 1.
pub(crate) fn one_digit_up(value: Decimal) -> Option<Decimal> {
    let first_digit = to_digits(value, 1, RoundingStrategy::ToZero)?;
    Some(
        first_digit
            .checked_add(scaled(1, magnitude(value))?)?
            .normalize(),
    )
}

/// The next one-digit number below: 0.2 gives 0.1, and 0.1 gives 0.09.
pub(crate) fn one_digit_down(value: Decimal) -> Option<Decimal> {
    let just_below = value - scaled(1, value.scale().wrapping_neg() as i32 - 1)?;
    to_digits(just_below, 1, RoundingStrategy::ToZero)
}
