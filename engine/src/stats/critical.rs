//! Critical values for any number of results, rounded as the official tables print them so that a
//! hand check agrees. The only module that calls statrs. Impossible arguments give NaN, never a panic.

use std::cell::RefCell;

use statrs::distribution::{ChiSquared, ContinuousCDF, FisherSnedecor, Normal, StudentsT};
use statrs::function::factorial::ln_binomial;

use super::number::Band;

/// Past this many degrees of freedom, series are more exact than statrs's continued fractions.
const LARGE_DF: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
enum Distribution {
    T(usize),
    ChiSquare(usize),
    F(usize, usize),
}

struct CachedQuantile {
    distribution: Distribution,
    p_bits: u64,
    value: f64,
}

impl Distribution {
    fn cdf(self, x: f64) -> f64 {
        if x.is_nan() {
            return x;
        }
        let x = x.min(1e100);
        match self {
            Self::T(df) => StudentsT::new(0.0, 1.0, df as f64).ok().map(|t| t.cdf(x)),
            Self::ChiSquare(df) => ChiSquared::new(df as f64).ok().map(|chi| chi.cdf(x)),
            Self::F(top, bottom) if top.min(bottom) > LARGE_DF => {
                // Paulson's cube-root approximation.
                let (a, b, root) = (
                    2.0 / (9.0 * top as f64),
                    2.0 / (9.0 * bottom as f64),
                    x.cbrt(),
                );
                Some(normal_cdf(
                    ((1.0 - b) * root - (1.0 - a)) / (a + b * root * root).sqrt(),
                ))
            }
            Self::F(top, bottom) => FisherSnedecor::new(top as f64, bottom as f64)
                .ok()
                .map(|f| f.cdf(x)),
        }
        .unwrap_or(f64::NAN)
    }

    /// Finds a quantile by bisection, which always ends. Every quantile that we need is positive.
    fn solve(self, p: f64) -> f64 {
        if !(p > 0.0 && p < 1.0) || self.cdf(1.0).is_nan() {
            return f64::NAN;
        }
        let (mut low, mut high) = (0.0, 1.0);
        while self.cdf(high) < p && high < 1e15 {
            (low, high) = (high, high * 2.0);
        }
        for _ in 0..52 {
            let middle = f64::midpoint(low, high);
            if self.cdf(middle) < p {
                low = middle;
            } else {
                high = middle;
            }
        }
        high
    }

    /// Quantiles are cached, since a list of studies asks for the same few values thousands of
    /// times.
    fn quantile(self, p: f64) -> f64 {
        thread_local!(static KNOWN: RefCell<Vec<CachedQuantile>> = const { RefCell::new(Vec::new()) });
        KNOWN.with_borrow_mut(|known| {
            if let Some(found) = known
                .iter()
                .find(|entry| entry.distribution == self && entry.p_bits == p.to_bits())
            {
                return found.value;
            }
            if known.len() == 256 {
                known.clear();
            }
            let value = self.solve(p);
            known.push(CachedQuantile {
                distribution: self,
                p_bits: p.to_bits(),
                value,
            });
            value
        })
    }
}

fn rounded_as_in_tables(value: f64, places: i32) -> f64 {
    let scale = 10_f64.powi(places);
    (value * scale).round() / scale
}

pub fn normal_cdf(z: f64) -> f64 {
    Normal::standard().cdf(z)
}

pub fn normal_quantile(p: f64) -> f64 {
    if p > 0.0 && p < 1.0 {
        Normal::standard().inverse_cdf(p)
    } else {
        f64::NAN
    }
}

/// Student's t, unrounded, for `p` above one half.
pub fn exact_t(p: f64, df: usize) -> f64 {
    if df <= LARGE_DF {
        return Distribution::T(df).quantile(p);
    }
    // Abramowitz and Stegun 26.7.5.
    let (z, df) = (normal_quantile(p), df as f64);
    z + (z.powi(3) + z) / (4.0 * df)
        + (5.0 * z.powi(5) + 16.0 * z.powi(3) + 3.0 * z) / (96.0 * df * df)
}

pub fn chi_square(p: f64, df: usize) -> f64 {
    if df <= LARGE_DF {
        return Distribution::ChiSquare(df).quantile(p);
    }
    // This is Wilson and Hilferty's approximation.
    let spread = 2.0 / (9.0 * df as f64);
    df as f64 * (1.0 - spread + normal_quantile(p) * spread.sqrt()).powi(3)
}

pub fn t(p: f64, df: usize) -> f64 {
    rounded_as_in_tables(exact_t(p, df), 3)
}

/// The one-sided 99% t of 40 CFR 136, Appendix B.
pub fn t99(df: usize) -> f64 {
    t(0.99, df)
}

pub fn f(p: f64, top_df: usize, bottom_df: usize) -> f64 {
    rounded_as_in_tables(Distribution::F(top_df, bottom_df).quantile(p), 2)
}

/// The chance of an F this large or larger.
pub fn f_tail(ratio: f64, top_df: usize, bottom_df: usize) -> f64 {
    1.0 - Distribution::F(top_df, bottom_df).cdf(ratio)
}

/// The chance that `drawn` of `all` items include at least `found` of the `marked` ones, which is
/// Fisher's exact test. It is given as 1 unless that is more than their share.
pub(crate) fn hypergeometric_tail(all: usize, marked: usize, drawn: usize, found: usize) -> f64 {
    let [all, marked, drawn, found] = [all, marked, drawn, found].map(|count| count as u64);
    if marked.max(drawn) > all || found > marked.min(drawn) {
        return f64::NAN;
    }
    if found * all <= marked * drawn {
        return 1.0;
    }
    let ways = ln_binomial(marked, found) + ln_binomial(all - marked, drawn - found);
    let mut term = (ways - ln_binomial(all, drawn)).exp();
    let mut sum = term;
    for k in found..marked.min(drawn) {
        term *=
            ((marked - k) * (drawn - k)) as f64 / ((k + 1) * (all + k + 1 - marked - drawn)) as f64;
        sum += term;
    }
    sum
}

/// Grubbs' one-sided 1% value (Wisconsin guidance, Appendix B), from three results on.
pub fn grubbs(n: usize) -> f64 {
    let count = n as f64;
    let t = exact_t(1.0 - 0.01 / count, n.saturating_sub(2));
    rounded_as_in_tables(
        (count - 1.0) / count.sqrt() * (t * t / (count - 2.0 + t * t)).sqrt(),
        2,
    )
}

/// What an MDL is multiplied by for its lower and upper 95% limits (Revision 1.11, step 6(b)).
pub(crate) fn confidence_factors(df: usize) -> Band {
    let factor = |p| rounded_as_in_tables((df as f64 / chi_square(p, df)).sqrt(), 2);
    Band::new(factor(0.975), factor(0.025))
}

/// The consensus draft's table of K was made with this, not with the exact z.
pub(crate) const K_Z: f64 = 2.326;

pub(crate) fn k_chi_square(df: usize) -> f64 {
    chi_square(0.01, df)
}

/// The consensus draft's tolerance factor (note 1).
pub(crate) fn k(df: usize) -> f64 {
    rounded_as_in_tables(K_Z * (df as f64 / k_chi_square(df)).sqrt(), 3)
}
