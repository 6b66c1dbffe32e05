//! The quarters, and what is due.

use rust_decimal::Decimal;

use crate::Day;
use crate::evaluation::{Due, Prerequisite, Quarter, Task};
use crate::procedures::reader::Reader;
use crate::procedures::revision2::form::{INTERVAL, ONGOING_SINCE, note_key, samples_key};
use crate::procedures::revision2::rules::quarters::{Answer, Calendar, Judged, Quarters, Said};
use crate::procedures::revision2::rules::stage::{MONTHS_BETWEEN, OnTime, Stage};
use crate::procedures::revision2::rules::window::Data;
use crate::study::{Kind, Study};

pub(super) struct Schedule<'a> {
    pub(super) quarters: Option<Quarters<'a>>,
    pub(super) on_time: Option<OnTime>,
    pub(super) due: Vec<Due>,
    pub(super) before_adopting: Vec<Prerequisite>,
}

pub(super) fn read<'a>(
    reader: &mut Reader<'a>,
    data: &Data<'a>,
    stage: Stage,
    last_verified: Option<Day>,
) -> Schedule<'a> {
    let (study, as_of, verifying) = (reader.study, reader.as_of, stage.is_verification());
    let samples = study.of_kind(Kind::Sample);
    let calendar = Calendar {
        data,
        verifying,
        since: reader.date(&ONGOING_SINCE).filter(|_| verifying),
        sample_days: samples.filter_map(|(_, row)| study.day_of(row)).collect(),
        said: &|quarter| said(study, quarter),
    };
    let quarters = calendar.judge();
    let binding = || {
        quarters
            .iter()
            .filter(|_| verifying)
            .flat_map(Quarters::all)
    };
    let mut due: Vec<_> = binding().filter_map(|quarter| quarter.due(as_of)).collect();
    let before_adopting = binding().filter_map(Judged::prerequisite).collect();

    reader.valid_months = reader.get(&INTERVAL).parse().unwrap_or(MONTHS_BETWEEN);
    let mut on_time = None;
    match (stage, last_verified) {
        (Stage::Initial, _) | (_, None) => {}
        (Stage::Restarted(_), _) => due.push(Due {
            by: as_of,
            task: Task::InitialStudy,
        }),
        (Stage::Verification, Some(last)) => {
            let by = last.plus_months(reader.valid_months);
            due.push(Due {
                by,
                task: Task::AnnualVerification,
            });
            on_time = Some(OnTime { due: by, as_of });
        }
    }
    Schedule {
        quarters,
        on_time,
        due,
        before_adopting,
    }
}

fn said<'a>(study: &'a Study, quarter: &Quarter) -> Said<'a> {
    let answer = match study.typed(&samples_key(quarter)) {
        "none" => Some(Answer::NoSamples),
        "some" => Some(Answer::SamplesRan),
        "retired" => Some(Answer::InstrumentRetired),
        _ => None,
    };
    Said {
        answer,
        note: study.typed(&note_key(quarter)).trim(),
    }
}

pub(super) fn adopted(reader: &Reader<'_>) -> Vec<(Day, Decimal)> {
    let records = reader
        .study
        .adopted
        .iter()
        .filter(|record| record.effective <= reader.as_of);
    records
        .filter_map(|record| Some((record.effective, record.evaluation.limits.first()?.mdl()?)))
        .collect()
}
