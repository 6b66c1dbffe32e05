//! 3(a): in any quarter with samples, two spikes on each instrument, in separate batches.

use super::window::SelectedResults;
use crate::Day;
use crate::evaluation::{Due, Finding, Prerequisite, Quarter, Status, Task};
use crate::procedures::analysis::{Analysis, Group, by_instrument, distinct};
use crate::study::Kind;

pub(super) const SPIKES_A_QUARTER: usize = 2;
const QUARTER_MONTHS: i32 = 3;

/// By the app's own choice, an initial study's quarters are shown once its data span this long.
const SHOWN_FROM_MONTHS: i32 = 6;
/// A span of 24 months touches at most this many quarters.
const MOST_QUARTERS: i32 = 9;
/// The app assumes that more names than this in the Instrument column are not instruments.
const MOST_INSTRUMENTS: usize = 30;

/// What the lab says of a quarter that has no results.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum SamplesAnswer {
    NoSamples,
    SamplesRan,
}

/// What the lab has written down about a quarter.
#[derive(Default)]
pub(crate) struct QuarterAnswers<'a> {
    pub(crate) answer: Option<SamplesAnswer>,
    pub(crate) note: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum QuarterState {
    /// The quarter is before the instrument arrived, or after it was retired.
    NotInUse,
    Met,
    Running,
    /// The quarter is cut short by the edge of the window, by an initial or typed MDL, or by a
    /// retirement.
    NotJudged,
    /// The quarter has no results, so only the lab knows whether samples were analyzed.
    Empty(Option<SamplesAnswer>),
    /// The quarter's only batch has one spike. EPA's FAQ is reported to allow that.
    OneBatch,
    Missed,
}

/// How one instrument did in one quarter.
#[derive(Debug)]
pub(crate) struct InstrumentQuarter<'a> {
    pub(crate) quarter: Quarter,
    pub(crate) spikes: usize,
    /// How many spikes were in separate batches.
    pub(crate) done: usize,
    pub(crate) state: QuarterState,
    pub(crate) note: &'a str,
    is_retired: bool,
}

impl InstrumentQuarter<'_> {
    pub(crate) fn left(&self) -> usize {
        SPIKES_A_QUARTER.saturating_sub(self.done)
    }

    /// Whether it is short only because its spikes share a batch.
    pub(crate) fn shares_a_batch(&self) -> bool {
        self.done < self.spikes.min(SPIKES_A_QUARTER)
    }

    pub(crate) fn is_missed(&self) -> bool {
        matches!(
            self.state,
            QuarterState::Missed | QuarterState::Empty(Some(SamplesAnswer::SamplesRan))
        )
    }

    pub(crate) fn prerequisite(&self) -> Option<Prerequisite> {
        if self.state == QuarterState::Empty(None) {
            Some(Prerequisite::WhetherSamplesRan(self.quarter.clone()))
        } else if self.is_missed() && self.note.is_empty() {
            Some(Prerequisite::NoteOnMissedSpikes(self.quarter.clone()))
        } else {
            None
        }
    }

    /// The spikes still due this quarter or, once it is met, those of the next quarter.
    pub(crate) fn due(&self, as_of: Day) -> Option<Due> {
        let next = end(self.quarter.start);
        let (start, done) = match self.state {
            QuarterState::Running => (self.quarter.start, self.done),
            QuarterState::Met | QuarterState::NotJudged if as_of < next && !self.is_retired => {
                (next, 0)
            }
            _ => return None,
        };
        let (instrument, left) = (self.quarter.instrument.clone(), SPIKES_A_QUARTER - done);
        Some(Due {
            by: end(start).plus_days(-1),
            task: Task::QuarterlySpikes {
                instrument,
                done,
                left,
            },
        })
    }
}

impl Finding for InstrumentQuarter<'_> {
    /// A missed quarter cannot be made up, and the regulation names no consequence.
    fn status(&self) -> Status {
        Status::recommended(
            !self.is_missed()
                && !matches!(
                    self.state,
                    QuarterState::OneBatch | QuarterState::Empty(None)
                ),
        )
    }
}

/// The first day of the next quarter.
fn end(start: Day) -> Day {
    start.plus_months(QUARTER_MONTHS)
}

/// The quarters of a study, on each of its instruments.
pub(crate) struct Quarters<'a> {
    /// This is false for an initial study, whose quarters are shown but not judged.
    pub(crate) are_binding: bool,
    pub(crate) starts: Vec<Day>,
    pub(crate) instruments: Vec<QuarterColumn<'a>>,
}

/// One instrument's column in the table of quarters.
pub(crate) struct QuarterColumn<'a> {
    pub(crate) instrument: &'a str,
    /// There is one for each day in [`Quarters::starts`].
    pub(crate) quarters: Vec<InstrumentQuarter<'a>>,
}

impl<'a> Quarters<'a> {
    pub(crate) fn all(&self) -> impl Iterator<Item = &InstrumentQuarter<'a>> {
        self.instruments.iter().flat_map(|column| &column.quarters)
    }
}

/// What a study's quarters are judged by.
pub(crate) struct QuarterContext<'a, 'b> {
    pub(crate) data: &'b SelectedResults<'a>,
    pub(crate) verifying: bool,
    /// The day that the quarters count from. If it is `None`, they count from the first result.
    pub(crate) from: Option<Day>,
    /// The date of an initial or typed MDL, whose quarter is not judged.
    pub(crate) initial_mdl_date: Option<Day>,
    /// When an instrument was retired, if it has been.
    pub(crate) retired: &'b dyn Fn(&str) -> Option<Day>,
    /// The dates of real samples.
    pub(crate) sample_days: Vec<Day>,
    pub(crate) answers_for: &'b dyn Fn(&Quarter) -> QuarterAnswers<'a>,
}

impl<'a> QuarterContext<'a, '_> {
    pub(crate) fn judge(&self) -> Option<Quarters<'a>> {
        let SelectedResults {
            window,
            in_window,
            blanks_only,
            ..
        } = self.data;
        let days = || in_window.iter().filter_map(|result| result.day);
        let from = self
            .from
            .or_else(|| self.first_day_at_level())?
            .max(window.method_start());
        let brief = days().max() < Some(from.plus_months(SHOWN_FROM_MONTHS));
        if *blanks_only || (brief && !self.verifying) {
            return None;
        }
        let starts =
            (0..MOST_QUARTERS).map(|step| from.quarter_start().plus_months(QUARTER_MONTHS * step));
        let starts: Vec<_> = starts.take_while(|start| *start <= window.as_of).collect();
        let groups = self.instruments();
        let of_one = |group: &Group<'a>| QuarterColumn {
            instrument: group.name,
            quarters: self.of_instrument(group, groups.len() == 1, &starts),
        };
        Some(Quarters {
            are_binding: self.verifying,
            instruments: groups.iter().map(of_one).collect(),
            starts,
        })
    }

    fn is_at_level(&self, result: &Analysis<'_>) -> bool {
        result.level.is_none() || result.level == self.data.level
    }

    /// A new spike level starts a new initial study, which missed nothing before its first spike.
    fn first_day_at_level(&self) -> Option<Day> {
        let days = |is_wanted: &dyn Fn(&Analysis<'_>) -> bool| -> Vec<Day> {
            let wanted = self.data.in_window.iter().filter(|it| is_wanted(it));
            wanted.filter_map(|it| it.day).collect()
        };
        let [ours, others] = [true, false].map(|is_ours| {
            days(&|it| it.row.kind == Kind::Spike && self.is_at_level(it) == is_ours)
        });
        match others.iter().min() {
            Some(first) if ours.iter().all(|day| day > first) => ours
                .into_iter()
                .filter(|day| Some(day) >= others.iter().max())
                .min(),
            _ => days(&|_| true).into_iter().min(),
        }
    }

    /// Rows that name no instrument belong to the only one that is named. Setting results aside
    /// does not undo a quarter that was missed.
    fn instruments(&self) -> Vec<Group<'a>> {
        let results = [self.data.set_aside.as_slice(), &self.data.in_window].concat();
        let mut groups = by_instrument(&results);
        let mut names = groups
            .iter()
            .filter(|group| group.is_named())
            .map(|group| group.name);
        if let (only, None) = (names.next(), names.next()) {
            return vec![Group {
                name: only.unwrap_or_default(),
                results,
            }];
        }
        groups.truncate(MOST_INSTRUMENTS);
        groups
    }

    fn of_instrument(
        &self,
        group: &Group<'a>,
        is_only: bool,
        starts: &[Day],
    ) -> Vec<InstrumentQuarter<'a>> {
        let arrived = group
            .results
            .iter()
            .filter_map(|result| result.day)
            .min()
            .filter(|_| !is_only);
        let counts =
            |result: &&&Analysis<'_>| result.row.kind == Kind::Spike && self.is_at_level(result);
        let retired = (self.retired)(group.name);
        let judge = |&start: &Day| {
            let (days, quarter) = (
                start..end(start),
                Quarter {
                    start,
                    instrument: group.name.into(),
                },
            );
            let QuarterAnswers { answer, note } = if self.verifying {
                (self.answers_for)(&quarter)
            } else {
                QuarterAnswers::default()
            };
            let results = group.results.iter();
            let results: Vec<_> = results
                .filter(|result| result.day.is_some_and(|day| days.contains(&day)))
                .collect();
            let spikes = || results.iter().filter(counts);
            let done = distinct(spikes().filter_map(|spike| spike.batch()));
            let batches = distinct(results.iter().filter_map(|result| result.batch()));
            let sampled = distinct(
                self.sample_days
                    .iter()
                    .filter(|day| is_only && days.contains(day)),
            );

            let is_retired = retired.is_some_and(|day| day < days.end);
            let is_cut = is_retired
                || start < self.data.window.method_start()
                || self.initial_mdl_date.is_some_and(|day| days.contains(&day));
            let state = if results.is_empty() && (is_retired || arrived >= Some(days.end)) {
                QuarterState::NotInUse
            } else if done >= SPIKES_A_QUARTER {
                QuarterState::Met
            } else if is_cut {
                QuarterState::NotJudged
            } else if self.elapsed_until() < days.end {
                QuarterState::Running
            } else if batches == 0 && sampled == 0 {
                QuarterState::Empty(answer)
            } else if batches == 1 && done == 1 && sampled <= 1 {
                QuarterState::OneBatch
            } else {
                QuarterState::Missed
            };
            InstrumentQuarter {
                quarter,
                spikes: spikes().count(),
                done,
                state,
                note,
                is_retired,
            }
        };
        starts.iter().map(judge).collect()
    }

    /// A limit may be adopted a little ahead, when the present quarter cannot yet have been missed.
    fn elapsed_until(&self) -> Day {
        let (as_of, today) = (self.data.window.as_of, self.data.window.today);
        if as_of <= end(today) {
            as_of.min(today)
        } else {
            as_of
        }
    }
}
