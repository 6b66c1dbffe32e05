//! Sorting the results that count from those that are left out.

use crate::procedures::analysis::Analysis;
use crate::procedures::common::form::SAMPLE;
use crate::procedures::common::rules::SampleMatrix;
use crate::procedures::problem::RowProblem;
use crate::procedures::reader::StudyReader;
use crate::procedures::remark::LeftOut;
use crate::procedures::revision2::form::{BLANK_WINDOW, BLANKS_ONLY, BlankWindow, DATA_FROM};
use crate::procedures::revision2::monitor::{Retirements, assign_unnamed_instrument};
use crate::procedures::revision2::rules::window::{
    DataWindow, FutureDates, RecentBlanks, SelectedResults,
};
use crate::study::label::Label;
use crate::study::set_limit::SetLimit;
use crate::study::{Column, Kind, field};

pub(super) fn read<'a>(
    reader: &mut StudyReader<'a>,
    existing: Option<&SetLimit<'a>>,
) -> SelectedResults<'a> {
    let (study, as_of) = (reader.study, reader.as_of);
    // The method change comes from the study's events. This call only marks its box if it is
    // unreadable.
    reader.date(&field::METHOD_CHANGED);
    let method_changed = study.method_change_by(as_of).map(|change| change.on);
    let window = DataWindow::new(as_of, reader.today, method_changed, reader.date(&DATA_FROM));
    reader.earliest = Some(window.start());
    let [mut spikes, mut blanks] = [Kind::Spike, Kind::Blank].map(|kind| {
        let mut results = reader.results_by_any_method(kind);
        assign_unnamed_instrument(study, &mut results);
        results
    });
    let blanks_only = reader.is_on(&BLANKS_ONLY);
    reader.leave_out(&mut spikes, |_| blanks_only.then_some(LeftOut::BlanksOnly));

    let by_date = |result: &Analysis<'_>| window.leaves_out(result.day.or(result.prepared)?);
    let future = spikes
        .iter()
        .chain(&blanks)
        .filter(|result| by_date(result) == Some(LeftOut::InTheFuture));
    let future = FutureDates(future.copied().collect());
    let retirements = Retirements::of(study);
    let outside = |result: &Analysis<'_>| {
        by_date(result).or_else(|| {
            retirements
                .by(as_of, result.instrument)
                .map(|_| LeftOut::RetiredInstrument)
        })
    };
    let set_aside = spikes.iter().chain(&blanks).filter(|result| {
        matches!(
            outside(result),
            Some(LeftOut::RetiredInstrument | LeftOut::BeforeSensitivityChange)
        )
    });
    let set_aside = set_aside.copied().collect();
    let left_out = reader.leave_out(&mut spikes, outside) + reader.leave_out(&mut blanks, outside);
    let in_window = [spikes.as_slice(), &blanks].concat();

    let needs_level = !blanks_only && reader.chosen(&SAMPLE) != SampleMatrix::Unspiked;
    let unchanged = existing.filter(|limit| !limit.is_changed_since(Label::Level));
    let level = needs_level
        .then(|| reader.one_level(&mut spikes, unchanged.and_then(SetLimit::level)))
        .flatten();
    if let (Some((before, _)), Some(now)) =
        (existing.and_then(SetLimit::unexplained_level_change), level)
    {
        for spike in spikes.extract_if(.., |spike| spike.level.is_none()) {
            reader.refuse(
                &spike,
                Column::Level,
                RowProblem::LevelChanged { before, now },
            );
        }
    }
    if reader.chosen(&BLANK_WINDOW) == BlankWindow::Recent {
        match RecentBlanks::choose(&blanks, reader.as_of) {
            RecentBlanks::Since(day) => {
                reader.leave_out(&mut blanks, |blank| {
                    (blank.day < Some(day)).then_some(LeftOut::BeforeLastSixMonths)
                });
            }
            RecentBlanks::Latest(most) => reader.keep_latest(&mut blanks, most),
        }
    }
    SelectedResults {
        window,
        left_out,
        future,
        in_window,
        set_aside,
        spikes,
        blanks,
        level,
        blanks_only,
        needs_level,
    }
}
