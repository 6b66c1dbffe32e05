//! Count, mean, median and sample standard deviation.

use rust_decimal::Decimal;

use super::critical;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Summary {
    pub(crate) n: usize,
    pub(crate) mean: f64,
    pub(crate) sd: f64,
}

impl Summary {
    /// Deviations are taken in exact decimals, so equal results give exactly zero and a large
    /// common offset costs no digits. `None` for fewer than two values.
    pub(crate) fn of(values: &[Decimal]) -> Option<Self> {
        let first = *values.first()?;
        let offsets: Vec<f64> = values
            .iter()
            .map(|value| value.checked_sub(first).map(|value| value.as_f64()))
            .collect::<Option<_>>()?;
        let total = values
            .iter()
            .try_fold(Decimal::ZERO, |sum, value| sum.checked_add(*value))?;
        Some(Self {
            mean: total.as_f64() / values.len() as f64,
            ..Self::of_floats(&offsets)?
        })
    }

    pub(crate) fn of_floats(values: &[f64]) -> Option<Self> {
        let n = values.len();
        if n < 2 {
            return None;
        }
        let mean = compensated_sum(values.iter().copied()) / n as f64;
        let squares = compensated_sum(values.iter().map(|value| (value - mean) * (value - mean)));
        Some(Self {
            n,
            mean,
            sd: (squares / (n - 1) as f64).sqrt(),
        })
    }

    pub(crate) fn df(&self) -> usize {
        self.n - 1
    }

    pub(crate) fn variance(&self) -> f64 {
        self.sd * self.sd
    }

    /// The one-sided 99% t for this many results.
    pub(crate) fn t99(&self) -> f64 {
        critical::t99(self.df())
    }

    /// t × s, from which every MDL starts.
    pub(crate) fn mdl(&self) -> f64 {
        self.t99() * self.sd
    }

    pub(crate) fn has_spread(&self) -> bool {
        self.sd > 0.0
    }
}

/// Kahan's summation.
fn compensated_sum(values: impl Iterator<Item = f64>) -> f64 {
    let (mut sum, mut lost) = (0.0, 0.0);
    for value in values {
        let term = value - lost;
        let next = sum + term;
        lost = (next - sum) - term;
        sum = next;
    }
    sum
}

/// The lower of the two middle values, which unlike their mean is like one of them.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    let middle = values.len().checked_sub(1)? / 2;
    Some(*values.select_nth_unstable_by(middle, f64::total_cmp).1)
}
