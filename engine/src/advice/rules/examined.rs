//! The spikes or the blanks that are searched for a cause.

use crate::advice::findings::{Cause, DatedValue, Pattern};
use crate::procedures::analysis::{Analysis, summary};
use crate::procedures::revision2::rules::blanks::{BlankOptions, MdlFromBlanks};
use crate::stats::Summary;

/// Each kind of cause (analyst, instrument, date, one result) may be named by chance this often,
/// which keeps the four together under 3%.
pub(super) const FALSE_ALARM_RATE: f64 = 0.005;
/// However sure a difference is, it is no cause unless the other results give at most this share
/// of the MDL.
const MOST_SHARE_OF_MDL: f64 = 0.9;

/// How the results give an MDL.
#[derive(Clone, Copy)]
pub(crate) enum ResultSet {
    Replicates,
    Spikes,
    Blanks(BlankOptions),
}

/// What the study says about the results as a whole.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) set: ResultSet,
    /// The results give this MDL by themselves.
    pub(crate) mdl: f64,
    /// A perfect result would read this.
    pub(crate) expected: Option<f64>,
    /// A blank above the existing MDL counts against keeping it.
    pub(crate) existing_mdl: Option<f64>,
    /// This analyst ran the results that name none.
    pub(crate) usual_analyst: &'a str,
}

pub(crate) struct Examined<'a> {
    pub(super) context: Context<'a>,
    /// Undated results are first, and then the oldest.
    pub(super) results: Vec<Analysis<'a>>,
    /// A non-detect counts as zero.
    pub(super) values: Vec<f64>,
    /// These are the places of the values, from the lowest to the highest.
    pub(super) rising: Vec<usize>,
    pub(super) all: Summary,
    /// This is one unit of the last digit that was recorded.
    pub(super) step: f64,
    pub(super) has_non_detects: bool,
}

impl<'a> Examined<'a> {
    pub(crate) fn new(mut results: Vec<Analysis<'a>>, context: Context<'a>) -> Option<Self> {
        if !results.is_sorted_by_key(|result| result.day) {
            results.sort_by_cached_key(|result| result.day);
        }
        let numbers = results.iter().map(|result| result.number().unwrap_or(0.0));
        let values: Vec<_> = numbers.collect();
        let places = results.iter().filter_map(|result| result.value);
        let places = places.map(|value| value.scale()).max()?;
        let mut rising: Vec<_> = (0..values.len()).collect();
        rising.sort_unstable_by(|a, b| values[*a].total_cmp(&values[*b]));
        Some(Self {
            context,
            all: Summary::of_floats(&values)?,
            step: 0.1_f64.powi(places as i32),
            has_non_detects: results.iter().any(|result| result.value.is_none()),
            results,
            values,
            rising,
        })
    }

    pub(super) fn are_blanks(&self) -> bool {
        matches!(self.context.set, ResultSet::Blanks(_))
    }

    pub(super) fn median(&self) -> f64 {
        self.values[self.rising[self.rising.len() / 2]]
    }

    /// `is_involved` is given each result's place, and `pattern` the MDL of the other results.
    pub(super) fn cause(
        &self,
        is_involved: &dyn Fn(usize) -> bool,
        pattern: &dyn Fn(Option<f64>) -> Pattern,
    ) -> Cause {
        let (mut results, mut others) = (vec![], Vec::with_capacity(self.results.len()));
        for (place, result) in self.results.iter().enumerate() {
            if !is_involved(place) {
                others.push(*result);
            } else if result.value.is_some() {
                let (day, value) = (result.day, self.values[place]);
                results.push(DatedValue { day, value });
            }
        }
        let mdl = match self.context.set {
            ResultSet::Blanks(options) => MdlFromBlanks::of(&others, options).mdl(),
            ResultSet::Replicates | ResultSet::Spikes => summary(&others).map(|rest| rest.mdl()),
        };
        let mdl_of_others = mdl.filter(|mdl| *mdl > 0.0);
        Cause {
            pattern: pattern(mdl_of_others),
            mdl_of_others,
            results,
        }
    }

    pub(super) fn is_raised_by(&self, cause: &Cause) -> bool {
        cause.mdl_of_others.unwrap_or(0.0) <= MOST_SHARE_OF_MDL * self.context.mdl
    }
}
