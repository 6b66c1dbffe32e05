//! Percent removal, from the monthly averages of the influent and the effluent (40 CFR 133.101(j)).

use rust_decimal::Decimal;

use super::codes::Reason;
use super::months::{Amount, Bound, Rank, Withheld};
use crate::stats::number::{at_most, below};

/// The influent's monthly average, which the effluent's removal is worked out from.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct InfluentAverage {
    pub(crate) point: String,
    pub(crate) amount: Amount,
}

pub(crate) fn removal(influent: Amount, effluent: Amount) -> Result<Amount, Withheld> {
    // An influent of non-detects alone may be zero, whatever the rules count it as.
    if influent.value <= 0.0 || influent.rank == Rank::NotDetected {
        return Err(Withheld::InfluentZero);
    }
    let bound = match (influent.is_more_than(), effluent.is_more_than()) {
        (true, true) => return Err(Withheld::BothAboveRange),
        (true, false) => Bound::MoreThan,
        (false, true) => Bound::LessThan,
        (false, false) => Bound::Exact,
    };
    Ok(Amount {
        value: 100.0 * (influent.value - effluent.value) / influent.value,
        rank: Rank::Value,
        bound,
    })
}

/// `unhidden` is the removal with whatever the effluent's raised limits may hide counted in full.
pub(crate) fn judge(removal: Amount, unhidden: Amount, least: Decimal) -> Reason {
    let least = least.as_f64();
    match removal.bound {
        Bound::LessThan if at_most(removal.value, least) => Reason::Outside,
        Bound::LessThan => Reason::OpenEnded,
        Bound::MoreThan if below(removal.value, least) => Reason::OpenEnded,
        Bound::Exact if below(removal.value, least) => Reason::Outside,
        Bound::Exact | Bound::MoreThan => Reason::RaisedLimit.only_if(below(unhidden.value, least)),
    }
}
