//! Sorting the results that count from those that are left out.

use crate::procedures::analysis::Analysis;
use crate::procedures::common::assess as common;
use crate::procedures::common::rules::Sample;
use crate::procedures::problem::RowProblem;
use crate::procedures::reader::Reader;
use crate::procedures::remark::LeftOut;
use crate::procedures::revision2::form::{
    BLANK_WINDOW, BLANKS_ONLY, DATA_FROM, METHOD_CHANGED, RETIRED,
};
use crate::procedures::revision2::rules::window::{Data, FutureDates, RecentBlanks, Window};
use crate::study::{Column, Kind};
use crate::text::listed;

pub(super) fn read<'a>(reader: &mut Reader<'a>) -> Data<'a> {
    let (method_changed, data_from) = (reader.date(&METHOD_CHANGED), reader.date(&DATA_FROM));
    let window = Window::new(reader.as_of, reader.today, method_changed, data_from);
    reader.earliest = Some(window.start());
    let (mut spikes, mut blanks) = (reader.results(Kind::Spike), reader.results(Kind::Blank));
    let blanks_only = reader.is_on(&BLANKS_ONLY);
    reader.leave_out(&mut spikes, |_| blanks_only.then_some(LeftOut::BlanksOnly));

    let by_date = |result: &Analysis<'_>| window.leaves_out(result.day.or(result.prepared)?);
    let future = spikes
        .iter()
        .chain(&blanks)
        .filter(|result| by_date(result) == Some(LeftOut::InTheFuture));
    let future = FutureDates(future.copied().collect());
    let retired = reader.get(&RETIRED);
    let outside = |result: &Analysis<'_>| {
        if listed(result.instrument, retired) {
            Some(LeftOut::RetiredInstrument)
        } else {
            by_date(result)
        }
    };
    let left_out = reader.leave_out(&mut spikes, outside) + reader.leave_out(&mut blanks, outside);
    let in_window = [spikes.as_slice(), &blanks].concat();

    let needs_level = !blanks_only && common::sample(reader) != Sample::Unspiked;
    let level = needs_level.then(|| reader.one_level(&mut spikes)).flatten();
    let record = reader.study.in_force(reader.as_of);
    let adopted_level = record.and_then(|record| record.evaluation.exact("spike-level"));
    if let Some((before, now)) = adopted_level
        .zip(level)
        .filter(|(before, now)| before != now)
    {
        for spike in spikes.extract_if(.., |spike| spike.level.is_none()) {
            reader.refuse(
                &spike,
                Column::Level,
                RowProblem::LevelChanged { before, now },
            );
        }
    }
    if reader.get(&BLANK_WINDOW) == "recent" {
        match RecentBlanks::choose(&blanks, reader.as_of) {
            RecentBlanks::Since(day) => {
                reader.leave_out(&mut blanks, |blank| {
                    (blank.day < Some(day)).then_some(LeftOut::BeforeLastSixMonths)
                });
            }
            RecentBlanks::Latest(most) => reader.keep_latest(&mut blanks, most),
        }
    }
    Data {
        window,
        left_out,
        future,
        in_window,
        spikes,
        blanks,
        level,
        blanks_only,
        needs_level,
    }
}
