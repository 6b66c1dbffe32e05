//! Reads the samples, holds each against the limits of its date, and sorts them into months.

mod blanks;
mod by_month;
mod limits;
mod remarks;
mod samples;

pub(crate) use samples::collected;

use super::findings::{Findings, Month};
use super::form::FORM;
use super::permits::Permits;
use super::remark::MissingLimit;
use crate::Day;
use crate::catalogue::LimitSource;
use crate::procedures::reader::StudyReader;
use crate::study::{Column, Kind, Study};
use crate::text::same_name;

/// Lists the sampling points that a test's samples name, as each is first spelled. An empty name
/// stands for samples that name none.
pub fn points(study: &Study) -> Vec<&str> {
    let mut points = Vec::<&str>::new();
    for (_, row) in study.of_kind(Kind::Sample) {
        let point = row.get(Column::Point);
        if !row.get(Column::Result).is_empty()
            && !points.iter().any(|known| same_name(known, point))
        {
            points.push(point);
        }
    }
    points
}

/// The months are sorted by point, and then oldest first.
pub(super) fn months(test: &Study, today: Day) -> Vec<Month> {
    study(&mut StudyReader::new(&FORM, test, today, &[])).months
}

fn lacks(study: &Study) -> Option<MissingLimit> {
    let latest = study.test().latest_period();
    let has_limit = match latest.source {
        LimitSource::OwnStudy => study.has_limit(),
        LimitSource::Fixed => latest.reporting_limit.is_some(),
        LimitSource::OtherLab | LimitSource::NoLimits => true,
    };
    (!has_limit).then_some(MissingLimit::first(study, latest.source))
}

pub(crate) fn study<'a>(reader: &mut StudyReader<'a>) -> Findings<'a> {
    let study = reader.study;
    if let ("", Some(limits)) = (
        reader.units,
        study
            .adopted
            .last()
            .and_then(|record| record.evaluation.limits.first()),
    ) {
        reader.units = &limits.units;
    }
    let (permits, points) = (Permits::of(study, reader.units), points(study));
    let mut rows = samples::read(reader, &permits, &points);
    // Results that only lack their point are of no new point, and need no limits of their own.
    let is_real = |point: &&&str| {
        !point.is_empty()
            || rows
                .iter()
                .any(|row| row.point.is_empty() && !remarks::lacks_point(row))
    };
    let real = points.iter().filter(is_real);
    let new_points: Vec<_> = real.filter_map(|point| permits.question(point)).collect();
    let months = by_month::of(reader, &permits, &points, &new_points, &mut rows);
    Findings {
        name: study.name(),
        averaging: study.test().averaging(),
        lacks: lacks(study),
        new_points,
        permits: permits.all,
        lab_rules: permits.lab_rules,
        rows,
        months,
    }
}
