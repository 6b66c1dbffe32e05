//! Reads a study of replicates, and applies the rules to it.

use rust_decimal::Decimal;

use super::form::{SUBTRACT, WATER_MDL};
use super::rules::{
    Background, ConfidenceLimits, Findings, HighSpike, IfSeen, LowSpike, MatrixLevel, MeanRecovery,
    MethodBlank, OtherLevels, ReplicateChecks, ReplicateLimits, ReplicateSet,
};
use crate::procedures::analysis::{Analysis, numbers, summary};
use crate::procedures::common::assess as common;
use crate::procedures::common::form::SAMPLE;
use crate::procedures::common::form::{NATIVE, PREVIOUS_MDL};
use crate::procedures::common::rules::scope::ExemptAnalyte;
use crate::procedures::common::rules::{
    Count, ReportedLimit, ReportedLimits, SampleMatrix, Unusable,
};
use crate::procedures::problem::FieldProblem;
use crate::procedures::reader::StudyReader;
use crate::procedures::revision2::rules::blanks::{BlankOptions, MdlFromBlanks};
use crate::procedures::revision2::rules::design::LEAST_RESULTS;
use crate::procedures::revision2::rules::limits::GreaterMdl;
use crate::study::{Kind, field};

pub(crate) fn study<'a>(reader: &mut StudyReader<'a>) -> Findings<'a> {
    let blanks = reader.results(Kind::Blank);
    let background = background(reader, &blanks);
    let replicates = reader.results(Kind::Spike);
    let (set, other_levels) = at_one_level(reader, replicates, background);
    Findings {
        exempt: ExemptAnalyte::find(reader.study),
        other_levels,
        spike_in_header: spike_in_header(reader, &set),
        limits: limits(reader, &set),
        previous_mdl: set.mdl().and_then(|_| reader.positive(&PREVIOUS_MDL)),
        revision_2_mdl: revision_2_mdl(reader, &set, &blanks),
        checks: checks(reader, &set, &blanks),
        if_seen: if_seen(reader, &set, &blanks),
        spike_values: common::spike_values(reader),
        set,
    }
}

fn revision_2_mdl(
    reader: &StudyReader<'_>,
    set: &ReplicateSet<'_>,
    blanks: &[Analysis<'_>],
) -> Option<Decimal> {
    let from_spikes = set.mdl().filter(|_| blanks.len() >= LEAST_RESULTS)?;
    let from_blanks = MdlFromBlanks::of(blanks, BlankOptions::default()).mdl();
    common::rounding(reader).apply(GreaterMdl::of(from_spikes, from_blanks).mdl()?)
}

fn if_seen<'a>(
    reader: &mut StudyReader<'a>,
    set: &ReplicateSet<'a>,
    blanks: &[Analysis<'a>],
) -> Option<IfSeen<'a>> {
    let Some(Unusable::NotSeen { .. }) = set.unusable else {
        return None;
    };
    let set = ReplicateSet {
        replicates: set.replicates.clone(),
        unusable: None,
        ..*set
    };
    let rounding = common::rounding(reader);
    let [mdl, loq] = [set.mdl(), set.loq()].map(|limit| ReportedLimit::new(limit?, rounding));
    Some(IfSeen {
        reported: ReportedLimits { mdl, loq },
        checks: checks(reader, &set, blanks),
        set,
    })
}

pub(crate) fn background(reader: &mut StudyReader<'_>, blanks: &[Analysis<'_>]) -> Background {
    let sample = reader.chosen(&SAMPLE);
    let native = match sample {
        SampleMatrix::SpikedMatrix => reader.number(&NATIVE),
        _ => Some(0.0),
    };
    if native.is_some_and(|native| native < 0.0) {
        reader.reject(&NATIVE, FieldProblem::Negative);
    }
    let mean_blank = || match summary(blanks) {
        Some(blanks) => Some(blanks.mean),
        None => numbers(blanks).first().copied(),
    };
    Background {
        sample,
        native,
        subtracted: reader.is_on(&SUBTRACT).then(mean_blank).flatten(),
    }
}

pub(crate) fn at_one_level<'a>(
    reader: &mut StudyReader<'a>,
    mut replicates: Vec<Analysis<'a>>,
    background: Background,
) -> (ReplicateSet<'a>, OtherLevels) {
    let before = replicates.len();
    let spike = match background.sample {
        SampleMatrix::Unspiked => None,
        _ => reader.one_level(&mut replicates, None),
    };
    let other_levels = OtherLevels(before - replicates.len());
    (
        ReplicateSet::new(replicates, spike, background),
        other_levels,
    )
}

/// Whether the set's spike is the header's. A round or an instrument may have a level of its own.
pub(crate) fn spike_in_header(reader: &mut StudyReader<'_>, set: &ReplicateSet<'_>) -> bool {
    reader.positive_decimal(&field::SPIKE) == set.spike
}

pub(crate) fn limits(
    reader: &mut StudyReader<'_>,
    set: &ReplicateSet<'_>,
) -> Option<ReplicateLimits> {
    let summary = set.usable()?;
    Some(ReplicateLimits {
        reported: common::report_limits(reader, summary.mdl(), set.loq()),
        confidence: ConfidenceLimits::of(summary.mdl(), summary.df()),
    })
}

pub(crate) fn checks<'a>(
    reader: &mut StudyReader<'a>,
    set: &ReplicateSet<'a>,
    blanks: &[Analysis<'a>],
) -> ReplicateChecks<'a> {
    common::flag_non_detects(reader, &set.replicates);
    if let (Some(spike), Some(_)) = (set.spike, set.background.native) {
        reader.show_recoveries(&set.replicates, spike.as_f64(), set.background.total());
    }
    let level_and_mdl = set.level().zip(set.mdl());
    let blank_each = || Count::new(numbers(blanks).len(), set.replicates.len());
    ReplicateChecks {
        high_spike: level_and_mdl.map(|(level, mdl)| HighSpike { level, mdl }),
        low_spike: level_and_mdl.map(|(level, mdl)| LowSpike { level, mdl }),
        matrix_level: level_and_mdl
            .zip(reader.positive(&WATER_MDL))
            .map(|((level, _), water_mdl)| MatrixLevel { level, water_mdl }),
        required: Some(common::required(reader, set.mdl(), set.loq())),
        recovery: MeanRecovery::judge(set, common::recovery_limits(reader)),
        outliers: common::outliers(reader, &set.replicates, set.spread()),
        subtraction: reader.is_on(&SUBTRACT).then(blank_each),
        blank: set.mdl().map(|mdl| MethodBlank::judge(blanks, mdl)),
        blanks: blanks.into(),
    }
}
