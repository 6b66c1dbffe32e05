//! What has happened since a limit was set, and whether that sends the test back to section 2.
//!
//! The study's stage and the status of its limit both come from here. It goes by stored events and
//! dated results alone, so its answer for a day does not change as time passes.

use crate::evaluation::DatedRestart;
use rust_decimal::Decimal;

use super::findings::AsReported;
use super::form::{BLANKS_ONLY, DATA_FROM, FORM, INTERVAL, NEW_INSTRUMENT, UNNAMED_ARE};
use super::loq;
use super::rules::instruments::{FirstNamedInstrument, NewInstrument, ValidationData};
use super::rules::restart::{is_due_soon, too_many_failed};

use crate::Day;
use crate::evaluation::{Limits, Restart};
use crate::procedures::analysis::{Analysis, by_instrument};
use crate::procedures::reader::StudyReader;
use crate::stats::number::decimal;
use crate::study::label::Label;
use crate::study::set_limit::{SetLimit, UNNAMED};
use crate::study::stored_event::EventKind;
use crate::study::{Kind, Study, dates, field};
use crate::text::same_name;

/// The app assumes that more new names than this are not instruments.
const MOST_NEW: usize = 10;

/// Follows one limit through the results and events that came after it.
pub(crate) struct LimitMonitor<'a> {
    pub(crate) limit: SetLimit<'a>,
    /// The day by which the limit must be verified or renewed.
    pub(crate) expires: Day,
    /// The MDL in the study's units. `None` if it cannot be converted.
    pub(crate) mdl: Option<Decimal>,
    pub(super) level: Option<Decimal>,
    pub(super) first_named: Option<FirstNamedInstrument<'a>>,
    /// Dated blanks, and dated spikes at the limit's level, oldest first. One that was excluded
    /// with no gross failure is among them, so that excluding it cannot save the limit.
    results: Vec<Analysis<'a>>,
    new_names: Vec<&'a str>,
    retirements: Retirements<'a>,
    /// The first restart for any cause but the failed spikes of 3(c).
    first_restart: Option<DatedRestart>,
}

struct Retirement<'a> {
    instrument: &'a str,
    on: Day,
}

pub(crate) struct Retirements<'a>(Vec<Retirement<'a>>);

impl<'a> Retirements<'a> {
    pub(super) fn of(study: &'a Study) -> Self {
        let events = study.events().into_iter();
        Self(
            events
                .filter_map(|event| {
                    Some(Retirement {
                        instrument: event.retired_instrument()?,
                        on: event.on,
                    })
                })
                .collect(),
        )
    }

    /// When the instrument was retired, if that was by `day`.
    pub(super) fn by(&self, day: Day, instrument: &str) -> Option<Day> {
        let own = self
            .0
            .iter()
            .filter(|retired| retired.on <= day && same_name(retired.instrument, instrument));
        own.map(|retired| retired.on).min()
    }
}

/// Gives results that name no instrument the one that the user has said they were run on.
pub(super) fn assign_unnamed_instrument<'a>(study: &'a Study, results: &mut [Analysis<'a>]) {
    let mut answers = study.fields.iter();
    let Some(name) = answers.find_map(|(key, answer)| {
        let name = key.strip_prefix(UNNAMED_ARE)?;
        Some(if answer == field::YES { name } else { UNNAMED })
    }) else {
        return;
    };
    for result in results
        .iter_mut()
        .filter(|result| result.instrument.is_empty())
    {
        result.instrument = name;
    }
}

/// A limit's values. A typed MDL that was given no LOQ gets one by the lab's rule at the time. An
/// LOQ that is not above the MDL is dropped.
pub(crate) fn with_loq(limit: &SetLimit<'_>) -> Vec<Limits> {
    let mut values = limit.as_set();
    if let (None, [typed]) = (limit.record, values.as_mut_slice()) {
        let by_rule = || {
            let mut reader = StudyReader::new(&FORM, limit.study_then, limit.effective, &[]);
            let by_rule = loq::by_rule(&mut reader, typed.mdl()?.as_f64())?;
            loq::reported(&mut reader, by_rule).map(AsReported::value)
        };
        let loq = typed
            .loq()
            .or_else(by_rule)
            .filter(|loq| Some(*loq) > typed.mdl());
        typed.quantitation = loq.map(|loq| loq.to_string()).unwrap_or_default();
    }
    limit.in_the_studys_units(values)
}

impl<'a> LimitMonitor<'a> {
    pub(crate) fn over(limit: SetLimit<'a>) -> Self {
        let study = limit.study;
        let is_latest = study
            .determined_by(Day::FAR_AHEAD)
            .is_some_and(|latest| latest.is(&limit));
        // Today's setting does not reach back to a limit that has been replaced.
        let settings = if is_latest { study } else { limit.study_then };
        let by_interval = limit.worked_out.plus_months(settings.chosen(&INTERVAL));
        let mut monitor = Self {
            limit,
            expires: match limit.record {
                Some((_, record)) if limit.is_of_revision_2() => record.expires.min(by_interval),
                Some((_, record)) => record.expires,
                None => by_interval,
            },
            mdl: limit.comparable().first().and_then(Limits::mdl),
            level: None,
            first_named: None,
            results: vec![],
            new_names: vec![],
            retirements: Retirements::of(study),
            first_restart: None,
        };
        if limit.is_of_revision_2() {
            monitor.read_results();
        }
        let failures = monitor.new_instruments(Day::FAR_AHEAD).into_iter();
        let failures =
            failures.filter_map(|new| Some(Restart::InstrumentFailed.since(new.failed_on()?)));
        monitor.first_restart = monitor
            .changes(is_latest)
            .into_iter()
            .chain(failures)
            .min_by_key(|restart| restart.since);
        monitor
    }

    /// Why the limit must be determined afresh by `day`, and since when.
    pub(crate) fn restart(&self, day: Day, is_adopting: bool) -> Option<DatedRestart> {
        let spikes = self
            .spikes_failed(day, is_adopting)
            .map(|since| Restart::SpikesFailed.since(since));
        self.restart_by_event(day)
            .into_iter()
            .chain(spikes)
            .min_by_key(|restart| restart.since)
    }

    /// Like `restart`, but ignores the failed spikes of 3(c).
    pub(crate) fn restart_by_event(&self, day: Day) -> Option<DatedRestart> {
        self.first_restart.filter(|restart| restart.since <= day)
    }

    /// When the verification is due. `None` for an MDL that was typed with no date.
    pub(super) fn due(&self) -> Option<Day> {
        self.limit.is_dated().then_some(self.expires)
    }

    pub(super) fn is_verification_near(&self, day: Day) -> bool {
        self.due().is_none_or(|due| is_due_soon(due, day))
    }

    /// Validates the new instruments that have arrived by `day`. One that was retired before it
    /// could fail is forgotten.
    pub(super) fn new_instruments(&self, day: Day) -> Vec<NewInstrument<'a>> {
        let Some(existing) = self.mdl else {
            return vec![];
        };
        let adopted = self
            .limit
            .record
            .and_then(|(_, record)| record.evaluation.figure("mdl-spikes"));
        let group = ValidationData {
            results: &self.results,
            existing,
            adopted: adopted
                .and_then(|mdl| self.limit.converted(decimal(mdl)?))
                .map(|value| value.as_f64()),
            blanks_only: self.limit.study.is_on(&BLANKS_ONLY),
        };
        let judge = |name: &&'a str| {
            let mut own = self
                .results
                .iter()
                .filter(|result| same_name(result.instrument, name));
            let has_arrived = own.next().is_none_or(|first| first.day <= Some(day));
            let retired = self.retirements.by(day, name);
            let new = NewInstrument::judge(name, &group, retired.unwrap_or(day));
            (has_arrived && (retired.is_none() || new.failed_on().is_some())).then_some(new)
        };
        self.new_names.iter().filter_map(judge).collect()
    }

    /// The changes of spike level (3(a)) and of method (3(d)) since the limit was set.
    fn changes(&self, is_latest: bool) -> Vec<DatedRestart> {
        let limit = &self.limit;
        let mut changes = Vec::new();
        for event in limit.events_since() {
            let since = event.on.max(limit.worked_out);
            let EventKind::Changed(change) = event.kind else {
                continue;
            };
            match change.label {
                Label::Method => changes.push(Restart::MethodChanged.since(since)),
                Label::Level => changes.push(Restart::LevelChanged.since(since)),
                _ => {}
            }
        }
        // The header has nothing to say of a limit that a later one has replaced.
        if is_latest {
            changes.extend(
                limit
                    .unexplained_level_change()
                    .map(|(_, since)| Restart::LevelChanged.since(since)),
            );
            changes.extend(
                limit
                    .unexplained_change(Label::Method)
                    .map(|_| Restart::MethodChanged.since(limit.worked_out)),
            );
        }
        changes
    }

    /// 3(c)(i): since when too many spikes at its level have failed, if that is judged on `day`.
    pub(super) fn spikes_failed(&self, day: Day, is_adopting: bool) -> Option<Day> {
        if !is_adopting && !self.is_verification_near(day) {
            return None;
        }
        let start = self.data_start(day);
        let counts = |spike: &&Analysis<'_>| {
            spike.row.kind == Kind::Spike
                && (start..=Some(day)).contains(&spike.day)
                && self.retirements.by(day, spike.instrument).is_none()
        };
        let spikes: Vec<_> = self.results.iter().filter(counts).collect();
        too_many_failed(&spikes, self.due(), day)
    }

    /// 4(b) and 4(d): the last change of method or of sensitivity by `day`.
    fn data_start(&self, day: Day) -> Option<Day> {
        let study = self.limit.study;
        let shifted = dates::read_alone(study.get(&DATA_FROM)).ok().flatten();
        shifted
            .filter(|from| *from <= day)
            .max(study.method_change_by(day).map(|change| change.on))
    }

    fn read_results(&mut self) {
        let study = self.limit.study;
        let mut reader = StudyReader::new(&FORM, study, self.limit.effective, &[]);
        let kinds = [Kind::Spike, Kind::Blank];
        for kind in &kinds[usize::from(study.is_on(&BLANKS_ONLY))..] {
            let excluded = reader.excluded(*kind).into_iter();
            self.results.extend(
                excluded
                    .filter(|row| !row.is_gross_failure())
                    .filter_map(|row| row.result),
            );
            self.results.extend(reader.results_by_any_method(*kind));
        }
        self.results.retain(|result| result.day.is_some());
        self.results
            .sort_by_key(|result| (result.day, result.index));
        self.find_new_instruments();
        self.level = self
            .limit
            .level()
            .or_else(|| reader.one_level(&mut self.results.clone(), None));
        let (level, start) = (self.level, self.data_start(self.limit.worked_out));
        self.results.retain(|result| {
            result.day >= start && (result.level.is_none() || result.level == level)
        });
    }

    /// An instrument is new if it first appears after the MDL was set, whatever became of the
    /// others.
    fn find_new_instruments(&mut self) {
        let (limit, study) = (self.limit, self.limit.study);
        let set_on = Some(limit.worked_out);
        // Dates cannot place a result from the day itself, or one entered late, so the adopted
        // record says which rows it held.
        let known = limit.record.map(|(_, record)| record.study.rows_by_id());
        let is_before = |result: &Analysis<'_>| {
            result.day <= set_on
                && known
                    .as_ref()
                    .is_none_or(|known| known.contains_key(&result.row.id))
        };
        // With no results before the MDL, it was found on the instrument that the lab has since
        // recorded a change from, or else on the first that has a result.
        let has_none_before = !self.results.iter().any(is_before);
        let events = limit.events_since();
        let replaced = events
            .iter()
            .find_map(|event| event.change_of(Label::Instrument))
            .map(|change| change.from.as_str())
            .filter(|name| has_none_before && !name.is_empty());
        let first = self
            .results
            .first()
            .filter(|_| has_none_before && replaced.is_none())
            .map(|first| first.index);
        let is_old = |result: &Analysis<'_>| {
            is_before(result)
                || Some(result.index) == first
                || replaced.is_some_and(|name| same_name(name, result.instrument))
        };
        let mut old = self
            .results
            .iter()
            .filter(|result| is_old(result))
            .peekable();
        if old.peek().is_some() && old.all(|result| result.instrument.is_empty()) {
            let named = self
                .results
                .iter()
                .find(|result| !result.instrument.is_empty());
            self.first_named =
                named
                    .filter(|_| limit.is_dated())
                    .map(|first| FirstNamedInstrument {
                        name: first.instrument,
                        is_answered: study.fields.keys().any(|key| key.starts_with(UNNAMED_ARE)),
                    });
        }
        assign_unnamed_instrument(study, &mut self.results);

        let groups = by_instrument(&self.results);
        let is_new = |results: &[Analysis<'_>]| !results.iter().any(is_old);
        let is_open = self.first_named.is_some_and(|first| !first.is_answered);
        let mut names: Vec<_> = groups
            .iter()
            .filter(|group| is_new(&group.results))
            .map(|group| group.name)
            .collect();
        let in_header = study.get(&field::INSTRUMENT);
        let has_another = replaced.map_or(!groups.is_empty(), |name| !same_name(name, in_header));
        if has_another && !groups.iter().any(|group| same_name(group.name, in_header)) {
            names.push(in_header);
        }
        let declared = study.get(&NEW_INSTRUMENT);
        names.retain(|name| limit.is_dated() && !is_open && !same_name(name, declared));
        names.insert(0, declared);
        names.retain(|name| !name.is_empty());
        names.truncate(MOST_NEW);
        self.new_names = names;
    }
}
