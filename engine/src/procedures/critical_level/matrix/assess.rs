//! Reads a demonstration, and applies the rules to it.

use super::form::{
    CLEAN_COUNT, CLEAN_SD, LEAST_RECOVERY, MOST_RECOVERY, MOST_SPREAD, REPORTING_LIMIT, TEST,
};
use super::rules::{
    CleanMatrixComparison, Criteria, Demonstration, Findings, MatrixBlanks, MatrixPrecision,
    MatrixRecovery, MatrixSpikeLevel, MatrixSpikes,
};
use crate::procedures::analysis::{Analysis, numbers, summary};
use crate::procedures::common::form::NATIVE;
use crate::procedures::common::rules::Count;
use crate::procedures::critical_level::shared::analytes;
use crate::procedures::reader::StudyReader;
use crate::stats::Summary;
use crate::study::{Kind, field};

pub(super) fn study(reader: &mut StudyReader<'_>) -> Findings {
    let demonstration = reader.chosen(&TEST);
    let blanks = reader.results(Kind::Blank);
    let required = reader.positive(&REPORTING_LIMIT);
    let (count, spikes, blank_summary) = if demonstration == Demonstration::Blanks {
        (numbers(&blanks).len(), None, summary(&blanks))
    } else {
        let results = reader.results(Kind::Check);
        (
            results.len(),
            spikes(reader, &results, demonstration, required),
            None,
        )
    };
    let spikes = spikes.unwrap_or_default();
    let results = blank_summary.or(spikes.precision.as_ref().map(|precision| precision.spikes));
    let f_test = results
        .zip(clean_matrix(reader))
        .and_then(|(results, clean)| analytes(reader).f_test(results, clean));
    Findings {
        demonstration,
        lacks_limit: demonstration != Demonstration::SpikeAtQl
            && reader.get(&REPORTING_LIMIT).is_empty(),
        count: Count::new(count, demonstration.least_results()),
        spikes,
        blank_summary,
        blanks: required.map(|required| MatrixBlanks::judge(&blanks, required)),
        clean_comparison: f_test.map(CleanMatrixComparison),
    }
}

fn spikes(
    reader: &mut StudyReader<'_>,
    results: &[Analysis<'_>],
    demonstration: Demonstration,
    required: Option<f64>,
) -> Option<MatrixSpikes> {
    let (level, native) = (
        reader.needed(&field::SPIKE)?,
        reader.number(&NATIVE).unwrap_or(0.0),
    );
    let usual = demonstration.criteria();
    let criteria = Criteria {
        least_recovery: reader
            .positive(&LEAST_RECOVERY)
            .unwrap_or(usual.least_recovery),
        most_recovery: reader.positive(&MOST_RECOVERY).or(usual.most_recovery),
        most_spread: reader.positive(&MOST_SPREAD).unwrap_or(usual.most_spread),
    };
    reader.show_recoveries(results, level, native);
    Some(MatrixSpikes {
        level: required.map(|required| MatrixSpikeLevel { level, required }),
        recovery: MatrixRecovery::judge(results, level, native, demonstration, &criteria),
        precision: MatrixPrecision::judge(results, &criteria),
    })
}

fn clean_matrix(reader: &mut StudyReader<'_>) -> Option<Summary> {
    let (sd, count) = reader
        .positive(&CLEAN_SD)
        .zip(reader.positive(&CLEAN_COUNT))?;
    (2.0..1e6).contains(&count).then_some(Summary {
        n: count as usize,
        mean: 0.0,
        sd,
    })
}
