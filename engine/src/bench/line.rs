//! One test's row on Today.

use super::next::Next;
use super::rules::{Query, Usual};
use crate::Day;
use crate::evaluation::{EarlyWarning, Evaluation, InForce};
use crate::limits::Timeline;
use crate::order::Sort;
use crate::procedures::Procedure;
use crate::procedures::common::form::SAMPLE;
use crate::procedures::revision2::form::BLANKS_ONLY;
use crate::stats::number::float;
use crate::study::reading::Reading;
use crate::study::{Column, Kind, Measurement, Study, field};

/// How many blanks are plotted, and show what is usual.
const RECENT: usize = 20;
/// A high blank goes on asking for its note this long. After that the audit pack shows the gap.
const DAYS_ASKED: i32 = 31;
/// Of a day's results, and of queries. An import can bring hundreds, which are for the worksheet.
const MOST_SHOWN: usize = 5;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Line {
    pub name: String,
    pub method: String,
    /// Today's.
    pub in_force: InForce,
    pub blank: Option<Slot>,
    pub spike: Option<Slot>,
    /// Empty unless there is a choice.
    pub instruments: Vec<String>,
    pub queries: Vec<Queried>,
    /// Oldest first, with a non-detect as zero.
    pub recent_blanks: Vec<f64>,
    pub mdl: Option<f64>,
    pub next: Vec<Next>,
    pub warnings: Vec<EarlyWarning>,
}

/// Where the day's results of one kind go.
#[derive(Clone, Debug, PartialEq)]
pub struct Slot {
    /// The next one, without its result.
    pub row: Measurement,
    pub units: String,
    /// The ids of those that the day has already.
    pub entered: Vec<u32>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Queried {
    pub row: u32,
    pub kind: Kind,
    pub day: Day,
    pub result: String,
    pub query: Query,
}

fn latest<T>(mut all: Vec<T>) -> Vec<T> {
    all.split_off(all.len().saturating_sub(MOST_SHOWN))
}

impl Line {
    /// `day` is the one that results are being entered for. The evaluation is today's.
    pub fn of(study: &Study, evaluation: &Evaluation, day: Day, today: Day) -> Self {
        let (form, timeline, comma) = (
            Procedure::of(study).form,
            Timeline::of(study),
            study.comma(),
        );
        let has_routine_spikes = evaluation.stage.is_some() && !study.is_on(&BLANKS_ONLY);
        let mut dated: Vec<(Day, &Measurement)> = Vec::new();
        for row in &study.measurements {
            let is_logged =
                row.kind == Kind::Blank || (row.kind == Kind::Spike && has_routine_spikes);
            if is_logged && !row.is_excluded() && !row.get(Column::Result).is_empty() {
                dated.extend(study.day_of(row).map(|day| (day, &**row)));
            }
        }
        dated.order_by(|(day, _)| *day);

        let slot = |kind| {
            let row = study.row_for(
                kind,
                day,
                form.grid(kind)?.columns,
                evaluation.spike_level(),
            );
            let of_the_day = dated
                .iter()
                .filter(|(on, row)| *on == day && row.kind == kind);
            Some(Slot {
                units: study.units_of(&row).into(),
                entered: latest(of_the_day.map(|(_, row)| row.id).collect()),
                row,
            })
        };
        let (blank, spike) = (
            slot(Kind::Blank),
            slot(Kind::Spike).filter(|_| has_routine_spikes),
        );
        let blanks_in = |rows: &[(Day, &Measurement)]| {
            let blanks = rows.iter().rev().filter(|(_, row)| row.kind == Kind::Blank);
            let values = blanks.filter_map(|(_, row)| match study.result_of(row, comma).ok()? {
                Reading::Number(value) => Some(float(value)),
                _ => Some(0.0),
            });
            let mut values: Vec<_> = values.take(RECENT).collect();
            values.reverse();
            values
        };

        let mut queries = Vec::new();
        let level = spike.as_ref().and_then(|slot| study.level_of(&slot.row));
        for (place, &(on, row)) in dated.iter().enumerate() {
            let is_unnoted =
                on >= today.plus_days(-DAYS_ASKED) && row.get(Column::Comment).is_empty();
            if on != day && !is_unnoted {
                continue;
            }
            let usual = Usual {
                mdl: timeline.mdl_for(row, on),
                level: study
                    .level_of(row)
                    .or(level)
                    .filter(|_| study.get(&SAMPLE) == SAMPLE.default),
                other_blanks: &blanks_in(&dated[..place]),
            };
            let query = match (study.result_of(row, comma), row.kind) {
                (Err(cause), _) => Some(Query::Unreadable(cause)),
                (Ok(reading), Kind::Blank) => usual.blank(reading),
                (Ok(reading), _) => usual.spike(reading),
            };
            queries.extend(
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

        let mut instruments = study.instruments_in_use();
        if instruments.len() < 2 || evaluation.stage.is_none() {
            instruments.clear();
        }
        let lacks_level =
            spike.is_some() && level.is_none() && (form.applies)(study, &field::SPIKE);
        let mut next = Vec::from_iter(lacks_level.then_some(Next::NoLevel));
        next.extend(Next::of(study, evaluation, today, has_routine_spikes));
        Self {
            name: study.name().into(),
            method: study.get(&field::METHOD).into(),
            in_force: evaluation.guidance.in_force.clone(),
            instruments: instruments.into_iter().map(Into::into).collect(),
            queries: latest(queries),
            recent_blanks: blanks_in(&dated),
            mdl: blank
                .as_ref()
                .and_then(|slot| timeline.mdl_for(&slot.row, today))
                .map(float),
            next,
            warnings: evaluation.guidance.warnings.clone(),
            blank,
            spike,
        }
    }
}
