//! 3(e): a new instrument runs two spikes and two blanks. The blanks are below the existing MDL, the
//! spikes are detected, and MDLs with them is 0.5 to 2.0 times what it was.

use rust_decimal::Decimal;

use super::design::ResultsNeeded;
use super::window::oldest_day;
use crate::Day;
use crate::evaluation::{Finding, Status};
use crate::procedures::analysis::{Analysis, summary};
use crate::stats::number::Band;
use crate::study::Kind;
use crate::text::same_name;

const LEAST_ON_NEW: usize = 2;
pub(crate) const RECALCULATED_RATIO: Band = Band::new(0.5, 2.0);

/// What a new instrument is held against.
pub(crate) struct ValidationData<'a, 'b> {
    /// The results of every instrument, oldest first. The spikes are those at the MDL's level.
    pub(crate) results: &'b [Analysis<'a>],
    pub(crate) existing: Decimal,
    /// The MDL from spikes (MDLs) on the adopted record, where there is one.
    pub(crate) adopted: Option<f64>,
    pub(crate) blanks_only: bool,
}

/// The MDL from spikes (MDLs) before the new instrument's spikes, and with them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Recalculated {
    pub(crate) before: f64,
    pub(crate) after: f64,
}

impl Recalculated {
    /// Recalculates as of the new instrument's second spike, so that later results cannot change
    /// the outcome.
    fn on(day: Day, name: &str, data: &ValidationData<'_, '_>) -> Option<Self> {
        let days = Some(oldest_day(day))..=Some(day);
        let spikes = data.results.iter().copied();
        let mut spikes: Vec<_> = spikes
            .filter(|spike| spike.row.kind == Kind::Spike && days.contains(&spike.day))
            .collect();
        let after = summary(&spikes)?.mdl();
        spikes.retain(|spike| !same_name(spike.instrument, name));
        let before = data.adopted.or_else(|| Some(summary(&spikes)?.mdl()))?;
        (before > 0.0).then_some(Self { before, after })
    }

    pub(crate) fn ratio(self) -> f64 {
        self.after / self.before
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ValidationFault {
    BlankNotBelow(Decimal),
    SpikeNotDetected,
    Scatter(Recalculated),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Validation {
    Awaiting(ResultsNeeded),
    Passed(Option<Recalculated>),
    /// The instrument failed on this day, that of the first result that it cannot pass with.
    Failed(Day, ValidationFault),
}

#[derive(Debug, PartialEq)]
pub(crate) struct NewInstrument<'a> {
    pub(crate) name: &'a str,
    pub(crate) existing: Decimal,
    pub(crate) validation: Validation,
}

impl<'a> NewInstrument<'a> {
    pub(crate) fn judge(name: &'a str, data: &ValidationData<'_, '_>, as_of: Day) -> Self {
        let least_spikes = if data.blanks_only { 0 } else { LEAST_ON_NEW };
        let first = |kind, most| {
            let results = data
                .results
                .iter()
                .filter(|result| result.day <= Some(as_of));
            let own = results
                .filter(|result| result.row.kind == kind && same_name(result.instrument, name));
            own.take(most).collect::<Vec<_>>()
        };
        let (spikes, blanks) = (
            first(Kind::Spike, least_spikes),
            first(Kind::Blank, LEAST_ON_NEW),
        );
        let second_spike = spikes.get(LEAST_ON_NEW - 1).and_then(|spike| spike.day);
        let recalculated = second_spike.and_then(|day| Recalculated::on(day, name, data));

        let high = blanks.iter().find_map(|blank| {
            let value = blank.value.filter(|value| *value >= data.existing)?;
            Some((blank.day?, ValidationFault::BlankNotBelow(value)))
        });
        let unseen = spikes.iter().find(|spike| !spike.is_detected());
        let unseen = unseen.and_then(|spike| Some((spike.day?, ValidationFault::SpikeNotDetected)));
        let scatter = recalculated.filter(|mdls| !RECALCULATED_RATIO.holds(mdls.ratio()));
        let faults = [
            high,
            unseen,
            second_spike.zip(scatter.map(ValidationFault::Scatter)),
        ];
        let shortfall = ResultsNeeded {
            spikes: least_spikes - spikes.len(),
            blanks: LEAST_ON_NEW - blanks.len(),
        };
        let validation = match faults.into_iter().flatten().min_by_key(|(day, _)| *day) {
            Some((day, fault)) => Validation::Failed(day, fault),
            None if shortfall.is_none() => Validation::Passed(recalculated),
            None => Validation::Awaiting(shortfall),
        };
        Self {
            name,
            existing: data.existing,
            validation,
        }
    }

    pub(crate) fn failed_on(&self) -> Option<Day> {
        match self.validation {
            Validation::Failed(day, _) => Some(day),
            _ => None,
        }
    }
}

impl Finding for NewInstrument<'_> {
    /// A failure does not rule out the data: it makes them an initial study.
    fn status(&self) -> Status {
        match self.validation {
            Validation::Awaiting(_) => Status::Needed,
            Validation::Passed(_) => Status::Pass,
            Validation::Failed(..) => Status::Advice,
        }
    }
}

/// The results from before the MDL name no instrument, so only the lab knows if this one is new.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct FirstNamedInstrument<'a> {
    pub(crate) name: &'a str,
    pub(crate) is_answered: bool,
}

impl Finding for FirstNamedInstrument<'_> {
    fn status(&self) -> Status {
        Status::needed(self.is_answered)
    }
}
