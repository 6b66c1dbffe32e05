//! Reads a demonstration, and applies the rules to it.

use super::form::{
    CLEAN_COUNT, CLEAN_SD, LEAST_RECOVERY, MOST_RECOVERY, MOST_SPREAD, REPORTING_LIMIT, TEST,
};
use super::rules::{
    Blanks, Criteria, Demonstration, Findings, LikeClean, Precision, Recovery, SpikeLevel, Spikes,
};
use crate::procedures::analysis::{Analysis, numbers, summary};
use crate::procedures::common::form::NATIVE;
use crate::procedures::common::rules::Count;
use crate::procedures::critical_level::shared::analytes;
use crate::procedures::reader::Reader;
use crate::stats::Summary;
use crate::study::{Kind, field};

pub(super) fn study(reader: &mut Reader<'_>) -> Findings {
    let by = reader.chosen(&TEST);
    let blanks = reader.results(Kind::Blank);
    let required = reader.positive(&REPORTING_LIMIT);
    let (count, spikes, blank_summary) = if by == Demonstration::Blanks {
        (numbers(&blanks).len(), None, summary(&blanks))
    } else {
        let results = reader.results(Kind::Check);
        (results.len(), spikes(reader, &results, by, required), None)
    };
    let spikes = spikes.unwrap_or_default();
    let results = blank_summary.or(spikes.precision.as_ref().map(|precision| precision.spikes));
    let f_test = results
        .zip(clean_matrix(reader))
        .and_then(|(results, clean)| analytes(reader).f_test(results, clean));
    Findings {
        by,
        lacks_limit: by != Demonstration::SpikeAtQl && reader.get(&REPORTING_LIMIT).is_empty(),
        count: Count::new(count, by.least_results()),
        spikes,
        blank_summary,
        blanks: required.map(|required| Blanks::judge(&blanks, required)),
        like_clean: f_test.map(LikeClean),
    }
}

fn spikes(
    reader: &mut Reader<'_>,
    results: &[Analysis<'_>],
    by: Demonstration,
    required: Option<f64>,
) -> Option<Spikes> {
    let (level, native) = (
        reader.needed(&field::SPIKE)?,
        reader.number(&NATIVE).unwrap_or(0.0),
    );
    let usual = by.criteria();
    let criteria = Criteria {
        least_recovery: reader
            .positive(&LEAST_RECOVERY)
            .unwrap_or(usual.least_recovery),
        most_recovery: reader.positive(&MOST_RECOVERY).or(usual.most_recovery),
        most_spread: reader.positive(&MOST_SPREAD).unwrap_or(usual.most_spread),
    };
    reader.show_recoveries(results, level, native);
    Some(Spikes {
        level: required.map(|required| SpikeLevel { level, required }),
        recovery: Recovery::judge(results, level, native, by, &criteria),
        precision: Precision::judge(results, &criteria),
    })
}

fn clean_matrix(reader: &mut Reader<'_>) -> Option<Summary> {
    let (sd, count) = reader
        .positive(&CLEAN_SD)
        .zip(reader.positive(&CLEAN_COUNT))?;
    (2.0..1e6).contains(&count).then_some(Summary {
        n: count as usize,
        mean: 0.0,
        sd,
    })
}
