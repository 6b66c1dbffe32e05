//! The limits that a study has been given, adopted or typed in, and what each was set with.
//!
//! These are stored facts. Whether one still holds on a day is for `limits/` to say.

use rust_decimal::Decimal;

use super::earlier_mdl::EarlierMdl;
use super::event::Event;
use super::field::{self, EXISTING_DATE, EXISTING_LOQ, EXISTING_MDL};
use super::label::Label;
use super::{Adopted, Column, Kind, Measurement, Study, dates, units};
use crate::Day;
use crate::ProcedureId;
use crate::catalogue::LimitSource;
use crate::evaluation::{Limits, Stage};
use crate::text::same_name;

/// What the results that name no instrument are called, once another is named.
pub(crate) const UNNAMED: &str = "Unnamed instrument";

/// These procedures test a limit that they are given. Each renews only a limit that it put in force
/// itself.
const LIMIT_TESTING_PROCEDURES: [ProcedureId; 3] = [
    ProcedureId::Verification,
    ProcedureId::Nelac,
    ProcedureId::ReportingLevel,
];
/// This procedure restates the MDL that it is given, and renews nothing.
const LIMIT_RESTATING_PROCEDURE: ProcedureId = ProcedureId::MinimumLevel;

#[derive(Clone, Copy)]
pub(crate) struct SetLimit<'a> {
    /// This is the study as it is now.
    pub(crate) study: &'a Study,
    /// This is the study as it was when its header and boxes gave this limit.
    pub(crate) study_then: &'a Study,
    /// The adopted record comes with its index in `study.adopted`. A limit that was typed in has
    /// none.
    pub(crate) record: Option<(usize, &'a Adopted)>,
    /// A typed MDL that a newer one has replaced is no longer in the boxes.
    replaced: Option<EarlierMdl<'a>>,
    pub(crate) effective: Day,
    pub(crate) worked_out: Day,
}

impl<'a> SetLimit<'a> {
    fn adopted(study: &'a Study, place: usize) -> Self {
        let record = &*study.adopted[place];
        Self {
            study,
            study_then: &record.study,
            record: Some((place, record)),
            replaced: None,
            effective: record.effective,
            worked_out: record.worked_out(),
        }
    }

    /// Reads the limit in the boxes for an existing MDL, unless adopting one of the first `earlier`
    /// records put it there.
    fn typed(study: &'a Study, sheet: &'a Study, earlier: usize) -> Option<Self> {
        sheet.amount_in(&EXISTING_MDL)?;
        let day = dates::read_alone(sheet.get(&EXISTING_DATE)).ok().flatten();
        let mut records = study.adopted[..earlier].iter();
        let is_echo = records.any(|record| {
            record.study.procedure == ProcedureId::Revision2
                && day.is_none_or(|day| day <= record.effective)
        });
        let day = day.unwrap_or(Day::LONG_AGO);
        (!is_echo).then_some(Self {
            study,
            study_then: sheet,
            record: None,
            replaced: None,
            effective: day,
            worked_out: day,
        })
    }

    fn replaced(study: &'a Study, earlier: EarlierMdl<'a>) -> Self {
        Self {
            study,
            study_then: study,
            record: None,
            replaced: Some(earlier),
            effective: earlier.from,
            worked_out: earlier.from,
        }
    }

    pub(crate) fn is(&self, other: &Self) -> bool {
        std::ptr::eq(self.study_then, other.study_then)
            && self.record.is_some() == other.record.is_some()
            && self.replaced == other.replaced
    }

    /// An MDL that was typed with no date can be verified, but is never in force.
    pub(crate) fn is_dated(&self) -> bool {
        self.effective != Day::LONG_AGO
    }

    fn procedure(&self) -> ProcedureId {
        self.record
            .map_or(ProcedureId::Revision2, |(_, record)| record.study.procedure)
    }

    pub(crate) fn is_of_revision_2(&self) -> bool {
        self.procedure() == ProcedureId::Revision2
    }

    /// Only a procedure that determines a detection limit can renew one.
    pub(crate) fn is_renewed_by(&self, procedure: ProcedureId) -> bool {
        procedure != LIMIT_RESTATING_PROCEDURE
            && (!LIMIT_TESTING_PROCEDURES.contains(&procedure) || procedure == self.procedure())
    }

    pub(crate) fn was_verification(&self) -> bool {
        self.record
            .is_some_and(|(_, Adopted { evaluation, .. })| match evaluation.stage {
                Some(stage) => stage == Stage::Verification,
                // Format 1 stores no stage. But every verification has 4(f)'s ratio, and no initial
                // study does.
                None => evaluation.figure("mdl-ratio").is_some(),
            })
    }

    fn was_recorded_since(&self, event: &Event<'_>) -> bool {
        self.study_then.typed(event.key) != self.study.typed(event.key)
    }

    /// Lists the events that the limit does not allow for. An event that is entered late was not
    /// known when the limit was adopted, whatever its date.
    pub(crate) fn events_since(&self) -> Vec<Event<'a>> {
        let mut events = self.study.events();
        events.retain(|event| match self.record {
            Some(_) => self.was_recorded_since(event) || event.on > self.effective,
            None => event.on >= self.effective,
        });
        events
    }

    pub(crate) fn is_changed_since(&self, label: Label) -> bool {
        self.events_since()
            .iter()
            .any(|event| event.change_of(label).is_some())
    }

    fn is_corrected_since(&self, label: Label) -> bool {
        self.events_since()
            .iter()
            .any(|event| event.correction_of(label).is_some())
    }

    /// Returns what the header said when the limit was set, with any later corrections applied.
    pub(crate) fn label(&self, label: Label) -> &'a str {
        let names_none = || {
            let mut rows = self.study_then.measurements.iter();
            self.study_then.has(Kind::Blank)
                && rows.all(|row| row.get(Column::Instrument).is_empty())
        };
        match self.study_then.get(label.field()) {
            "" if label == Label::Instrument && self.is_of_revision_2() && names_none() => {
                self.corrected(label, UNNAMED)
            }
            text => self.corrected(label, text),
        }
    }

    fn corrected<'t>(&self, label: Label, mut text: &'t str) -> &'t str
    where
        'a: 't,
    {
        for event in self
            .study
            .events()
            .iter()
            .filter(|event| self.was_recorded_since(event))
        {
            let correction = event.correction_of(label);
            let Some(change) = correction.or(event.change_of(label)) else {
                continue;
            };
            // Units that were filled in after the limit was set were its own.
            if text.is_empty() && label == Label::Units {
                text = &change.from;
            }
            if label.is_same(self.study, &change.from, text) {
                match correction {
                    Some(correction) => text = &correction.to,
                    None => break,
                }
            }
        }
        text
    }

    /// Converts one of the limit's figures to the study's present units.
    pub(crate) fn converted(&self, value: Decimal) -> Option<Decimal> {
        units::convert(
            value,
            self.label(Label::Units),
            self.study.get(&field::UNITS),
        )
    }

    /// Returns the limits as they were reported. A typed MDL has no LOQ here unless that was typed
    /// too.
    pub(crate) fn as_set(&self) -> Vec<Limits> {
        let typed = |field| {
            self.study_then
                .amount_in(field)
                .map(|value| value.to_string())
                .unwrap_or_default()
        };
        match (self.record, self.replaced) {
            (Some((_, record)), _) => record.evaluation.limits.clone(),
            (None, Some(earlier)) => vec![earlier.as_limits()],
            (None, None) => vec![Limits {
                only_for: String::new(),
                detection: typed(&EXISTING_MDL),
                quantitation: typed(&EXISTING_LOQ),
                units: self.study_then.get(&field::UNITS).into(),
            }],
        }
    }

    /// Returns the limits of [`Self::as_set`], in the study's units wherever they can be converted.
    pub(crate) fn values(&self) -> Vec<Limits> {
        self.in_the_studys_units(self.as_set())
    }

    pub(crate) fn in_the_studys_units(&self, as_set: Vec<Limits>) -> Vec<Limits> {
        let wanted = self.study.get(&field::UNITS);
        let convert = |limits: Limits| {
            let units = self.corrected(Label::Units, &limits.units).to_owned();
            let shift = units::shift_if_needed(&units, wanted).filter(|_| !wanted.is_empty());
            let shifted = |value: Option<Decimal>| {
                let value = value.and_then(|value| units::shifted(value, shift.unwrap_or(0)));
                value.map(|value| value.to_string()).unwrap_or_default()
            };
            Limits {
                detection: shifted(limits.mdl()),
                quantitation: shifted(limits.loq()),
                units: if shift.is_some() {
                    wanted.into()
                } else {
                    units
                },
                only_for: limits.only_for,
            }
        };
        as_set.into_iter().map(convert).collect()
    }

    /// Returns only the limits that can be given in the study's units.
    pub(crate) fn comparable(&self) -> Vec<Limits> {
        let mut values = self.values();
        values.retain(|limits| {
            units::shift_if_needed(&limits.units, self.study.get(&field::UNITS)) == Some(0)
        });
        values
    }

    /// Returns the spike level that the limit was set at, in the study's units. For a typed MDL,
    /// that is the level of the last spike up to its date, unless the level had changed since.
    pub(crate) fn level(&self) -> Option<Decimal> {
        let study = self.study;
        let Some((_, record)) = self.record else {
            let spikes = study.of_kind(Kind::Spike).map(|(_, row)| row);
            let changes = study.events().into_iter();
            let changed_on = changes
                .filter(|event| {
                    event.change_of(Label::Level).is_some() && event.on < self.effective
                })
                .map(|event| event.on)
                .max();
            let dated = spikes
                .filter(|row| !row.is_excluded())
                .filter_map(|row| Some((study.day_of(row)?, row)))
                .filter(|(day, _)| Some(*day) > changed_on);
            let last = dated
                .clone()
                .filter(|(day, _)| *day <= self.effective)
                .max_by_key(|(day, _)| *day);
            // With no spike before the limit, the level is the study's, which the first spike may
            // give.
            let first = || {
                dated
                    .min_by_key(|(day, _)| *day)
                    .filter(|_| self.is_dated() && study.get(&field::SPIKE).is_empty())
            };
            return study.level_of(last.or_else(first)?.1);
        };
        if self.is_corrected_since(Label::Level) {
            return None;
        }
        let level = self.study_then.amount_in(&field::SPIKE);
        self.converted(level.or_else(|| record.evaluation.exact_figure("spike-level"))?)
    }

    /// Returns a test of whether a row is in the limit's record, with the same result.
    pub(crate) fn is_row_in_record(&self) -> impl Fn(&Measurement) -> bool + use<'a> {
        let then = self
            .record
            .map(|(_, record)| record.study.rows_by_id())
            .unwrap_or_default();
        let result = Column::Result;
        move |row| {
            then.get(&row.id)
                .is_some_and(|then| then.get(result) == row.get(result))
        }
    }
}

impl Study {
    /// Lists the adopted and typed limits in the order that they take effect.
    pub(crate) fn set_limits(&self) -> Vec<SetLimit<'_>> {
        let earlier = self.earlier_mdls();
        let mut limits: Vec<_> = earlier
            .map(|earlier| SetLimit::replaced(self, earlier))
            .collect();
        for (place, record) in self.adopted.iter().enumerate() {
            // Adopting writes over a typed MDL, which the record then has.
            if record.study.procedure == ProcedureId::Revision2 {
                limits.extend(SetLimit::typed(self, &record.study, place));
            }
            limits.push(SetLimit::adopted(self, place));
        }
        limits.extend(self.typed_limit());
        limits.sort_by_key(|limit| limit.effective);
        limits
    }

    pub(crate) fn typed_limit(&self) -> Option<SetLimit<'_>> {
        SetLimit::typed(self, self, self.adopted.len())
    }

    pub(crate) fn adopted_limits(&self) -> impl DoubleEndedIterator<Item = SetLimit<'_>> {
        (0..self.adopted.len()).map(|place| SetLimit::adopted(self, place))
    }

    /// Whether these limits are for the whole lab, or for the row's instrument or analyst.
    pub(crate) fn is_covered(&self, row: &Measurement, limits: &Limits) -> bool {
        let instrument = match row.get(Column::Instrument) {
            "" => self.get(&field::INSTRUMENT),
            own => own,
        };
        let names = [instrument, row.get(Column::Analyst)];
        limits.only_for.is_empty() || names.iter().any(|name| same_name(name, &limits.only_for))
    }

    /// Whether the study has a limit to report samples against, now or soon.
    pub fn has_limit(&self) -> bool {
        self.set_limits().iter().any(SetLimit::is_dated)
    }

    pub(crate) fn first_limit_day(&self) -> Option<Day> {
        let first = self.set_limits().into_iter().find(SetLimit::is_dated);
        first.map(|limit| limit.effective)
    }

    /// Gives the day that the first MDL took effect, if a sample from before then is waiting for one.
    pub fn lacks_mdl_before(&self) -> Option<Day> {
        let first = self.first_limit_day()?;
        let samples = self.of_kind(Kind::Sample).map(|(_, row)| row);
        let counted = samples.filter(|row| !row.is_excluded() && !row.has_own_limits());
        let mut days = counted.filter_map(|row| self.day_of(row));
        days.any(|day| day < first && self.test().source_on(day) == LimitSource::OwnStudy)
            .then_some(first)
    }

    /// Finds the last limit to have taken effect by `day`, for a procedure that starts from a
    /// limit.
    pub(crate) fn latest_effective_limit(&self, day: Day) -> Option<SetLimit<'_>> {
        let mut limits = self.set_limits().into_iter();
        limits.rfind(|limit| limit.is_dated() && limit.effective <= day)
    }

    /// The determination that the study rests on by `day`, even if it has yet to take effect.
    pub(crate) fn determined_by(&self, day: Day) -> Option<SetLimit<'_>> {
        let mut limits = self.set_limits();
        limits.retain(|limit| limit.worked_out <= day);
        determination(&limits)
    }
}

/// Finds the last of these limits that renewed those before it.
pub(crate) fn determination<'a>(limits: &[SetLimit<'a>]) -> Option<SetLimit<'a>> {
    limits.iter().copied().reduce(|standing, next| {
        if !standing.is_dated() || standing.is_renewed_by(next.procedure()) {
            next
        } else {
            standing
        }
    })
}
