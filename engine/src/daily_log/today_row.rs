//! One test's row on Today.

use std::borrow::Cow;
use std::collections::HashSet;

use rust_decimal::Decimal;

use super::next::NextStep;
use super::rules::DailyQuery;
use crate::advice::{Diagnosis, SpikeRecipe};
use crate::catalogue::LimitSource;
use crate::evaluation::{EarlyWarning, Evaluation, InForce, Query};
use crate::limits::Timeline;
use crate::procedures::Procedure;
use crate::procedures::common::form::SAMPLE;
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::revision2::form::BLANKS_ONLY;
use crate::study::reading::{Comma, Reading};
use crate::study::set_limit::UNNAMED;
use crate::study::{Column, Kind, Measurement, Study, field, units};
use crate::{Day, ProcedureId};

/// This many recent blanks are plotted.
const RECENT: usize = 20;
/// A query goes on asking for its note this long. After that the audit pack shows the gap.
const DAYS_ASKED: i32 = 31;
/// Today shows at most this many of a day's results, and this many queries. An import can bring
/// hundreds, which belong on the worksheet.
const MOST_SHOWN: usize = 5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct TodayRow {
    pub name: String,
    pub method: String,
    /// Like the method, the instruments and the slots, this is of the day that results are entered for.
    pub in_force: InForce,
    pub blank: Option<Slot>,
    pub spike: Option<Slot>,
    /// This is empty unless there are several instruments to choose from.
    pub instruments: Vec<String>,
    /// These are the study's own open queries, whatever their dates.
    pub queries: Vec<DatedQuery>,
    pub daily_queries: Vec<Queried>,
    /// The oldest blank is first, and a non-detect counts as zero.
    pub recent_blanks: Vec<f64>,
    /// The last blank is shown as it was entered.
    pub last_blank: String,
    pub mdl: Option<f64>,
    pub next: Vec<NextStep>,
    pub warnings: Vec<EarlyWarning>,
    /// This explains the warnings, where there is something to add to them.
    pub diagnosis: Option<Diagnosis>,
    /// This is for the level of the spike's slot.
    pub recipe: Option<SpikeRecipe>,
}

/// Where the day's results of one kind go.
#[derive(Clone, Debug, PartialEq)]
pub struct Slot {
    /// This is the row for the next result, with everything else filled in.
    pub row: Measurement,
    pub units: String,
    /// These are the ids of the rows that the day already has.
    pub entered: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct DatedQuery {
    pub query: Query,
    /// The result that Today can correct. Several rows, or an undated one, need the worksheet.
    pub result: Option<LoggedResult>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LoggedResult {
    pub row: u32,
    pub kind: Kind,
    pub day: Day,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Queried {
    pub row: u32,
    pub kind: Kind,
    pub day: Day,
    pub result: String,
    pub query: DailyQuery,
}

fn latest<T>(mut all: Vec<T>) -> Vec<T> {
    all.split_off(all.len().saturating_sub(MOST_SHOWN))
}

#[derive(Clone, Copy)]
struct DatedRow<'a> {
    on: Day,
    row: &'a Measurement,
}

/// A test's dated results that count, oldest first.
struct DatedResults<'a> {
    study: &'a Study,
    comma: Comma,
    rows: Vec<DatedRow<'a>>,
}

impl<'a> DatedResults<'a> {
    fn of(study: &'a Study, has_spikes: bool) -> Self {
        let mut rows = Vec::new();
        for row in &study.measurements {
            let is_logged = row.kind == Kind::Blank || (row.kind == Kind::Spike && has_spikes);
            if is_logged && !row.is_excluded() && !row.get(Column::Result).is_empty() {
                rows.extend(study.day_of(row).map(|on| DatedRow { on, row }));
            }
        }
        rows.sort_by_key(|dated| dated.on);
        Self {
            study,
            comma: study.comma(),
            rows,
        }
    }

    fn recent_blanks(&self) -> Vec<f64> {
        let blanks = self
            .rows
            .iter()
            .rev()
            .filter(|dated| dated.row.kind == Kind::Blank);
        let values =
            blanks.filter_map(
                |dated| match self.study.result_of(dated.row, self.comma).ok()? {
                    Reading::Number(value) => Some(value.as_f64()),
                    _ => Some(0.0),
                },
            );
        let mut values: Vec<_> = values.take(RECENT).collect();
        values.reverse();
        values
    }

    fn dated(&self, query: &Query) -> DatedQuery {
        let mut logged = self.rows.iter().filter(|_| query.rows.len() == 1);
        let logged = logged.rfind(|dated| dated.row.id == query.rows[0].id);
        DatedQuery {
            query: query.clone(),
            result: logged.map(|dated| LoggedResult {
                row: dated.row.id,
                kind: dated.row.kind,
                day: dated.on,
            }),
        }
    }

    /// Lists the queries about the day's results, and earlier ones that still lack their note.
    fn daily_queries(
        &self,
        evaluation: &Evaluation,
        timeline: &Timeline<'_>,
        level: Option<Decimal>,
        day: Day,
        today: Day,
    ) -> Vec<Queried> {
        let (study, mut found) = (self.study, Vec::new());
        let open = evaluation
            .guidance
            .queries
            .iter()
            .flat_map(|query| &query.rows);
        let open: HashSet<_> = open.map(|row| row.id).collect();
        for &DatedRow { on, row } in &self.rows {
            let is_unnoted =
                on >= today.plus_days(-DAYS_ASKED) && row.get(Column::Comment).is_empty();
            if on != day && !is_unnoted {
                continue;
            }
            let query = match (study.result_of(row, self.comma), row.kind) {
                (Err(cause), _) => Some(DailyQuery::Unreadable(cause)),
                (Ok(reading), Kind::Blank) => {
                    let source = study.test().source_on(on);
                    let query = DailyQuery::of_blank(reading, timeline.mdl_for(row, on), source);
                    query.map(|query| in_units_of(row, study, query))
                }
                // The study's own query has already asked about this spike.
                _ if open.contains(&row.id) || row.confirmation().is_some() => None,
                (Ok(reading), _) => {
                    let level = study.level_of(row).or(level);
                    let is_in_water = study.chosen(&SAMPLE) == SampleMatrix::Water;
                    DailyQuery::of_spike(reading, level.filter(|_| is_in_water))
                }
            };
            found.extend(
                query
                    .filter(|query| on == day || query.wants_a_note())
                    .map(|query| Queried {
                        row: row.id,
                        kind: row.kind,
                        day: on,
                        result: row.get(Column::Result).into(),
                        query,
                    }),
            );
        }
        latest(found)
    }
}

/// A blank is shown as it was typed, so the limit beside it must be in the same units.
fn in_units_of(row: &Measurement, study: &Study, mut query: DailyQuery) -> DailyQuery {
    if let DailyQuery::HighBlank { limit, .. } = &mut query {
        let (from, to) = (study.get(&field::UNITS), study.units_of(row));
        *limit = units::convert(*limit, from, to).unwrap_or(*limit);
    }
    query
}

/// An empty cell means what the header says now, so a row of an earlier day names what it said then.
fn with_labels_of(then: &Study, now: &Study, mut row: Measurement) -> Measurement {
    if !units::same(then.get(&field::UNITS), now.get(&field::UNITS)) {
        row.set(Column::Units, then.get(&field::UNITS));
    }
    if !row.has(Column::Instrument) && then.get(&field::INSTRUMENT) != now.get(&field::INSTRUMENT) {
        row.set(
            Column::Instrument,
            match then.get(&field::INSTRUMENT) {
                "" => UNNAMED,
                named => named,
            },
        );
    }
    row
}

fn diagnosis(study: &Study, evaluation: &Evaluation, today: Day) -> Option<Diagnosis> {
    let warnings = &evaluation.guidance.warnings;
    let is_high = warnings.iter().any(EarlyWarning::is_of_high_mdl);
    let is_drifting = warnings
        .iter()
        .any(|it| matches!(it, EarlyWarning::Drift { .. }));
    let found = (is_high || is_drifting).then(|| Diagnosis::of(study, evaluation, today))??;
    (is_high || found.explains_drift()).then_some(found)
}

impl TodayRow {
    /// `day` is the one that results are being entered for. The evaluation is today's.
    pub fn of(study: &Study, evaluation: &Evaluation, day: Day, today: Day) -> Self {
        let (form, timeline) = (Procedure::of(study).form, Timeline::of(study));
        let is_own_study = evaluation.guidance.in_force.source == LimitSource::OwnStudy;
        // A lab that has begun to spike a test with a fixed limit may go on, but is never asked to.
        let takes_spikes = evaluation.stage.is_some()
            && !study.is_on(&BLANKS_ONLY)
            && (is_own_study || study.has(Kind::Spike));
        let log = DatedResults::of(study, takes_spikes);
        let (then, in_force, spike_level) = if day < today {
            let then = study.as_it_stood_on(day).without_results_after(day);
            let in_force = Timeline::of(&then).on(day);
            // The level that today's evaluation found is in today's units.
            let is_alike = units::same(then.get(&field::UNITS), study.get(&field::UNITS));
            (
                Cow::Owned(then),
                in_force,
                if is_alike {
                    evaluation.spike_level()
                } else {
                    ""
                },
            )
        } else {
            (
                Cow::Borrowed(study),
                evaluation.guidance.in_force.clone(),
                evaluation.spike_level(),
            )
        };
        let slot = |kind| {
            let row = then.new_row_for(kind, day, form.grid(kind)?.columns, spike_level);
            let row = with_labels_of(&then, study, row);
            let of_the_day = log
                .rows
                .iter()
                .filter(|dated| dated.on == day && dated.row.kind == kind);
            Some(Slot {
                units: study.units_of(&row).into(),
                entered: latest(of_the_day.map(|dated| dated.row.id).collect()),
                row,
            })
        };
        let (blank, spike) = (
            slot(Kind::Blank),
            slot(Kind::Spike).filter(|_| takes_spikes),
        );
        let level = spike.as_ref().and_then(|slot| study.level_of(&slot.row));

        let mut instruments = then.instruments_in_use();
        if instruments.len() < 2 || evaluation.stage.is_none() {
            instruments.clear();
        }
        let lacks_level = is_own_study
            && spike.is_some()
            && level.is_none()
            && (form.applies)(study, &field::SPIKE);
        let mut next = Vec::from_iter(lacks_level.then_some(NextStep::NoLevel));
        next.extend(NextStep::of(study, evaluation, today, takes_spikes));
        let is_older = is_own_study && study.procedure == ProcedureId::Replicates;
        next.extend(is_older.then_some(NextStep::OlderProcedure));

        let last_blank = log.rows.iter().rfind(|dated| dated.row.kind == Kind::Blank);
        Self {
            name: study.name().into(),
            method: then.get(&field::METHOD).into(),
            in_force,
            instruments: instruments.into_iter().map(Into::into).collect(),
            queries: latest(
                evaluation
                    .guidance
                    .queries
                    .iter()
                    .map(|query| log.dated(query))
                    .collect(),
            ),
            daily_queries: log.daily_queries(evaluation, &timeline, level, day, today),
            last_blank: last_blank
                .map_or("", |dated| dated.row.get(Column::Result))
                .into(),
            recent_blanks: log.recent_blanks(),
            mdl: blank
                .as_ref()
                .and_then(|slot| timeline.mdl_for(&slot.row, today))
                .map(|value| value.as_f64()),
            next,
            warnings: if is_own_study {
                evaluation.guidance.warnings.clone()
            } else {
                vec![]
            },
            diagnosis: diagnosis(study, evaluation, today).filter(|_| is_own_study),
            recipe: level.and_then(|level| SpikeRecipe::of(study, level)),
            blank,
            spike,
        }
    }
}
