//! When a result looks like a slip. No source gives these thresholds, so they are our own. They
//! change no figure and no verdict.

use rust_decimal::Decimal;

use crate::evaluation::{QueryCause, Yardstick};
use crate::stats::number::{Band, at_most};
use crate::stats::{Summary, median};
use crate::study::reading::NumberParts;
use crate::study::units::shifted;

/// A numerical result that the study uses.
#[derive(Clone, Copy)]
pub(crate) struct UsedResult {
    /// Its index among the study's measurements.
    index: usize,
    exact: Decimal,
    value: f64,
}

impl UsedResult {
    pub(crate) fn new(index: usize, exact: Decimal) -> Self {
        Self {
            index,
            exact,
            value: exact.as_f64(),
        }
    }
}

/// The measurements at these indexes look wrong, for one cause.
pub(crate) struct Suspicion {
    pub(crate) cause: QueryCause,
    pub(crate) indexes: Vec<usize>,
}

impl Suspicion {
    fn of(results: &[UsedResult], cause: QueryCause) -> Self {
        let mut indexes: Vec<_> = results.iter().map(|result| result.index).collect();
        indexes.sort_unstable();
        Self { cause, indexes }
    }
}

/// Fewer results than this do not show what is usual.
const LEAST_PEERS: usize = 3;

fn values(results: &[UsedResult]) -> impl Iterator<Item = f64> {
    results.iter().map(|result| result.value)
}

fn summary(results: &[UsedResult]) -> Option<Summary> {
    Summary::of_floats(&values(results).collect::<Vec<_>>())
}

// A slipped decimal point

/// A slipped point puts a result ten times off, and this is half of that.
const TIMES_OFF: f64 = 5.0;
/// A result within this many times another is of the same size.
const SAME_SIZE: Band = Band::new(1.0 / 3.0, 3.0);
/// A moved point is suggested only if it brings the result this close.
const WOULD_FIT: Band = Band::new(0.5, 2.0);

fn is_far(value: f64, typical: f64) -> bool {
    at_most(TIMES_OFF * typical, value) || at_most(TIMES_OFF * value, typical)
}

fn slipped_point(result: UsedResult, unlike: Yardstick, may_be_blank: bool) -> Suspicion {
    let likely = match unlike {
        Yardstick::Others(typical) | Yardstick::Level(typical) => {
            let places = (typical / result.value).abs().log10().round();
            shifted(result.exact, places.clamp(-30.0, 30.0) as i32)
                .filter(|moved| WOULD_FIT.holds((moved.as_f64() / typical).abs()))
        }
        Yardstick::Spikes(_) => None,
    };
    Suspicion::of(
        &[result],
        QueryCause::SlippedPoint {
            unlike,
            likely,
            may_be_blank,
        },
    )
}

/// Takes out the results that are far from `typical`, unless the rest scatter that widely too.
fn take_far(results: &mut Vec<UsedResult>, typical: f64, deviations: f64) -> Vec<UsedResult> {
    let mut near = results.clone();
    near.retain(|result| !is_far(result.value, typical));
    let scatter = summary(&near).filter(|near| near.n >= LEAST_PEERS);
    let is_slip = |result: &mut UsedResult| {
        is_far(result.value, typical)
            && scatter.is_none_or(|near| (result.value - near.mean).abs() > deviations * near.sd)
    };
    results.extract_if(.., is_slip).collect()
}

// Spikes at one level

const SPIKE_DEVIATIONS: f64 = 3.0;

/// What the spikes at one level read, apart from those that are queried.
#[derive(Clone, Copy)]
pub(crate) struct UsualSpike {
    pub(crate) typical: f64,
    pub(crate) sd: Option<f64>,
}

/// `level` is what a spike should read. A spike of zero or less has failed, and is no slip.
pub(crate) fn spikes(
    mut spikes: Vec<UsedResult>,
    level: Option<f64>,
    found: &mut Vec<Suspicion>,
) -> Option<UsualSpike> {
    spikes.retain(|spike| spike.value > 0.0);
    spikes.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
    found.extend(take_second_level(&mut spikes, level, LEAST_PEERS));

    let is_at_level = |value: &f64| level.is_some_and(|level| SAME_SIZE.holds(value / level));
    let at_level = median(values(&spikes).filter(is_at_level));
    let of_all = median(values(&spikes)).filter(|_| spikes.len() >= LEAST_PEERS);
    let typical = at_level.or(of_all).or(level)?;
    let slips = take_far(&mut spikes, typical, SPIKE_DEVIATIONS);
    let unlike = match level {
        Some(level) if spikes.len() < 2 => Yardstick::Level(level),
        _ => Yardstick::Others(typical),
    };
    found.extend(
        slips
            .into_iter()
            .map(|slip| slipped_point(slip, unlike, slip.value < typical)),
    );

    // One or two results can be a level of their own only if they are not slips.
    found.extend(take_second_level(&mut spikes, level, 1));
    // A poor recovery can be real, but not one of several hundred percent.
    if let Some(level) =
        level.filter(|level| is_far(typical, *level) || typical > SAME_SIZE.high * level)
    {
        let cause = QueryCause::FarFromLevel { typical, level };
        found.push(Suspicion::of(&spikes, cause));
    }
    let usual = summary(&spikes).filter(|usual| usual.n >= LEAST_PEERS);
    Some(UsualSpike {
        typical,
        sd: usual.map(|usual| usual.sd),
    })
}

// Two levels

const LEAST_FOR_TWO_LEVELS: usize = 6;
/// The gap between the groups is this many times their two standard deviations together.
const GAP_DEVIATIONS: f64 = 3.0;
/// Coarse readings bunch by themselves, so the gap must also be this many of their last digit.
const GAP_STEPS: f64 = 3.5;
/// Labs change a spike level by a factor of two or more.
const LEAST_RATIO: f64 = 1.8;
/// One spike that is nearer the rest than this is for the Grubbs test to judge.
const LEAST_RATIO_ALONE: f64 = 3.0;

/// Parts the sorted spikes at their widest gap. It takes out the group that is further from the
/// level, or else the smaller one.
fn take_second_level(
    sorted: &mut Vec<UsedResult>,
    level: Option<f64>,
    least_in_group: usize,
) -> Option<Suspicion> {
    let gap = |place: &usize| sorted[*place].value - sorted[place - 1].value;
    let cut = (1..sorted.len()).max_by(|a, b| gap(a).total_cmp(&gap(b)))?;
    let alone = |spike: UsedResult, rest: Summary| Summary {
        n: 1,
        mean: spike.value,
        ..rest
    };
    let (low, high, least_ratio) = match (summary(&sorted[..cut]), summary(&sorted[cut..])) {
        (Some(low), Some(high)) => (low, high, LEAST_RATIO),
        (Some(low), None) => (low, alone(sorted[cut], low), LEAST_RATIO_ALONE),
        (None, high) => (alone(sorted[0], high?), high?, LEAST_RATIO_ALONE),
    };
    let places = sorted.iter().map(|spike| spike.exact.scale()).max()?;
    let are_apart = gap(&cut) > GAP_DEVIATIONS * (low.sd + high.sd)
        && gap(&cut) > GAP_STEPS * Decimal::new(1, places).as_f64()
        && high.mean > least_ratio * low.mean;
    if !are_apart || sorted.len() < LEAST_FOR_TWO_LEVELS || low.n.min(high.n) < least_in_group {
        return None;
    }
    let is_low_usual = level.map_or(low.n >= high.n, |level| {
        level * level < low.mean * high.mean
    });
    let (range, odd, usual) = if is_low_usual {
        (cut..sorted.len(), high.mean, low.mean)
    } else {
        (0..cut, low.mean, high.mean)
    };
    let group: Vec<_> = sorted.drain(range).collect();
    Some(Suspicion::of(&group, QueryCause::TwoLevels { odd, usual }))
}

// Blanks

/// A blank within this many times the usual spike is about as high as a spike.
const LIKE_A_SPIKE: Band = Band::new(0.6, 1.6);
/// With the median blank at this share of the usual spike, the lists may have been swapped.
const ALL_LIKE_SPIKES: f64 = 0.8;
/// This many median absolute deviations are three standard deviations of normal results.
const BLANK_MADS: f64 = 4.45;
/// A slip is at least this many times the next largest blank, so that a long tail is not one.
const TIMES_THE_NEXT: f64 = 2.0;
/// A blank under five times the rest is still a slip at this many of their standard deviations.
const HIGH_BLANK_DEVIATIONS: f64 = 7.0;
/// That needs this many other blanks that are not zero.
const LEAST_FOR_SCATTER: usize = 5;
/// High blanks that number more than this and more than one in twenty are contamination, which retyping cannot cure.
const MOST_SLIPS: usize = 3;
/// A blank near zero is a slip only where the others are this many standard deviations above it.
const LOW_BLANK_DEVIATIONS: f64 = 6.0;

pub(crate) fn blanks(
    mut blanks: Vec<UsedResult>,
    non_detects: usize,
    spike: Option<UsualSpike>,
    found: &mut Vec<Suspicion>,
) {
    let high = spike.map(|spike| take_spike_sized(&mut blanks, non_detects, spike.typical));
    // One or two blanks do not show that the test's blanks are near zero.
    let has_peers = blanks.len() + non_detects >= LEAST_PEERS;
    let spike_sd = spike.and_then(|spike| spike.sd).filter(|_| has_peers);
    let mut slips = take_oversized(&mut blanks, spike_sd);
    let nonzero = values(&blanks).map(f64::abs).filter(|size| *size > 0.0);
    let typical = median(nonzero);
    if let Some(typical) = typical
        && blanks.len() > LEAST_PEERS + 1
        && non_detects == 0
        && blanks.iter().all(|blank| blank.value > 0.0)
    {
        let low = take_far(&mut blanks, typical, LOW_BLANK_DEVIATIONS);
        slips.extend(low.into_iter().filter(|blank| blank.value < typical));
    }
    let others = Yardstick::Others(typical.unwrap_or(0.0));
    found.extend(
        slips
            .into_iter()
            .map(|slip| slipped_point(slip, others, false)),
    );

    if let (
        Some(mut high),
        Some(UsualSpike {
            typical: spikes, ..
        }),
    ) = (high, spike)
    {
        let unlike = typical.map_or(Yardstick::Spikes(spikes), Yardstick::Others);
        let is_beyond = |blank: &mut UsedResult| {
            !LIKE_A_SPIKE.holds(blank.value / spikes)
                && is_far(blank.value.abs(), typical.unwrap_or(spikes))
        };
        let beyond = high.extract_if(.., is_beyond);
        found.extend(beyond.map(|slip| slipped_point(slip, unlike, false)));
        found.push(Suspicion::of(&high, QueryCause::SpikeAsBlank { spikes }));
    }
}

/// Takes out the blanks that reach the spikes, unless the usual scatter of the blanks does that.
fn take_spike_sized(
    blanks: &mut Vec<UsedResult>,
    non_detects: usize,
    spike: f64,
) -> Vec<UsedResult> {
    let all = || values(blanks).chain(std::iter::repeat_n(0.0, non_detects));
    let middle = median(all()).filter(|_| blanks.len() + non_detects > LEAST_PEERS);
    let least = match middle {
        Some(middle) if middle < ALL_LIKE_SPIKES * spike => {
            let deviation = median(all().map(|value| (value - middle).abs())).unwrap_or(0.0);
            (middle + BLANK_MADS * deviation).max(f64::midpoint(middle, spike))
        }
        _ => 0.0,
    };
    let least = least.max(LIKE_A_SPIKE.low * spike);
    let is_high =
        |blank: &mut UsedResult| blank.value >= least || -blank.value >= TIMES_OFF * spike;
    blanks.extract_if(.., is_high).collect()
}

/// Takes out the few largest blanks, if they are far beyond the rest. Where
/// the rest are nearly all zero, the spikes' standard deviation shows what noise to expect.
fn take_oversized(blanks: &mut Vec<UsedResult>, spike_sd: Option<f64>) -> Vec<UsedResult> {
    let mut sizes: Vec<_> = values(blanks)
        .map(f64::abs)
        .filter(|size| *size > 0.0)
        .collect();
    sizes.sort_unstable_by(f64::total_cmp);
    let is_first_slip = |place: &usize| {
        let rest = &sizes[..*place];
        let next = rest.last().copied().unwrap_or(0.0);
        let usual = match rest.len() {
            LEAST_PEERS.. => Some(rest[rest.len() * 3 / 4]),
            _ => spike_sd.filter(|sd| *sd > 0.0).map(|sd| sd.max(next)),
        };
        let size = sizes[*place];
        let is_beyond_scatter = || {
            let others: Vec<_> = values(blanks).filter(|value| value.abs() < size).collect();
            let others = Summary::of_floats(&others).filter(|_| rest.len() >= LEAST_FOR_SCATTER);
            others
                .is_some_and(|others| size - others.mean.abs() > HIGH_BLANK_DEVIATIONS * others.sd)
        };
        size >= TIMES_THE_NEXT * next
            && (usual.is_some_and(|usual| at_most(TIMES_OFF * usual, size)) || is_beyond_scatter())
    };
    let most_slips = blanks.len().div_ceil(4).min(sizes.len());
    let most_slips = most_slips.min(MOST_SLIPS.max(blanks.len() / 20));
    let first = (sizes.len() - most_slips..sizes.len()).find(is_first_slip);
    let least = first.map_or(f64::INFINITY, |place| sizes[place]);
    let slips = blanks.extract_if(.., |blank| blank.value.abs() >= least);
    slips.collect()
}

// A stray letter

pub(crate) fn has_stray_letter(result: &str) -> bool {
    !result.ends_with(|last: char| last.is_ascii_digit())
        && NumberParts::of(result).has_stray_letter()
}
