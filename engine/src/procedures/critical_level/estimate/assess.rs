//! Reads a study, and estimates Lc from its blanks or its spikes.

use super::findings::{BlankChecks, Findings, LcAndQl, LcBasis, LcEstimate, LcModel};
use super::form::{INITIAL_END, INSTRUMENTS, LOG, METHOD_TYPE, NO_LEVEL_WORKS, TEST, ZERO_MEAN};
use super::rules::data::{
    BlankBatches, DeclaredType, LEAST_FOR_OUTLIER_TEST, LEAST_RESULTS, MOST_POINTS, MethodType,
    NoLogarithm, NormalityCheck, PointCount, RejectedBlanks, logarithms,
};
use super::rules::lc::{
    BlankCheck, LC_ROUNDING, LD_TIMES, LQ_TIMES, LcParameters, Ld, QL_ROUNDING, ZeroMean,
};
use super::rules::pooling::{InstrumentPooling, Sensitivity};
use super::rules::ql::{self, FirstLevel, QlSearch};
use crate::evaluation::Finding;
use crate::procedures::analysis::{Analysis, Level, distinct, numbers, summary};
use crate::procedures::common::assess as common;
use crate::procedures::common::rules::Count;
use crate::procedures::critical_level::shared::analytes;
use crate::procedures::reader::StudyReader;
use crate::procedures::remark::LeftOut;
use crate::stats::Summary;
use crate::study::{Column, Kind, field};

#[derive(Default)]
struct BasisAndEstimate<'a> {
    basis: Option<LcBasis<'a>>,
    estimate: Option<LcEstimate<'a>>,
}

pub(crate) fn study<'a>(reader: &mut StudyReader<'a>) -> Findings<'a> {
    let mut blanks = reader.results(Kind::Blank);
    let recorded = blanks.len();
    reader.keep_latest(&mut blanks, MOST_POINTS);
    let levels = levels(reader);
    let declared = reader.chosen(&METHOD_TYPE);
    let method = MethodType {
        declared,
        numerical: numbers(&blanks).len(),
        blanks: blanks.len(),
    };
    let BasisAndEstimate { basis, estimate } = match (declared, method.blanks_are_uncensored()) {
        (DeclaredType::ByTheBlanks | DeclaredType::Uncensored, true) => {
            uncensored(reader, blanks, recorded, &levels)
        }
        (DeclaredType::Uncensored, false) => BasisAndEstimate::default(),
        (_, numerical) => {
            let blanks = summary(&blanks).filter(|blanks| numerical && blanks.n >= LEAST_RESULTS);
            censored(reader, levels, declared, blanks)
        }
    };
    Findings {
        method,
        basis,
        estimate,
    }
}

/// The spikes and the QL checks, lowest level first. A check with no level is at the adopted QL.
fn levels<'a>(reader: &mut StudyReader<'a>) -> Vec<Level<'a>> {
    let usual = reader.positive_decimal(&field::SPIKE);
    let mut spikes = reader.results(Kind::Spike);
    let limit = reader.study.latest_effective_limit(reader.as_of);
    let ql = limit.and_then(|limit| limit.comparable().first()?.loq());
    let checks = reader.results(Kind::Check).into_iter();
    spikes.extend(checks.map(|check| Analysis {
        level: check.level.or(ql),
        ..check
    }));
    if usual.is_none() && spikes.iter().all(|spike| spike.level.is_none()) {
        reader.leave_out(&mut spikes, |_| Some(LeftOut::NoLevel));
    }
    let mut levels = reader.by_level(&spikes, usual);
    for level in &mut levels {
        reader.keep_latest(&mut level.results, MOST_POINTS);
    }
    levels
}

/// Leaves out the initial demonstration when the later results show that sensitivity has changed.
fn basis<'a>(reader: &mut StudyReader<'a>, results: &mut Vec<Analysis<'a>>) -> LcBasis<'a> {
    let sensitivity = reader.date(&INITIAL_END).map(|end| {
        let is_initial = |result: &Analysis<'_>| result.day <= Some(end);
        let (initial, later): (Vec<_>, Vec<_>) = results.iter().copied().partition(is_initial);
        let test = Sensitivity::test(&initial, &later, reader.chosen(&TEST), analytes(reader));
        if test.has_changed() {
            reader.leave_out(results, |result| {
                is_initial(result).then_some(LeftOut::SensitivityChangedSince)
            });
        }
        test
    });
    LcBasis {
        sensitivity,
        points: PointCount(results.len()),
        count: Count::new(numbers(results).len(), LEAST_RESULTS),
        summary: summary(results),
        results: results.clone(),
        blanks: None,
    }
}

fn uncensored<'a>(
    reader: &mut StudyReader<'a>,
    mut blanks: Vec<Analysis<'a>>,
    recorded: usize,
    levels: &[Level<'a>],
) -> BasisAndEstimate<'a> {
    reader.leave_out(&mut blanks, |blank| {
        blank.value.is_none().then_some(LeftOut::NotNumerical)
    });
    let mut basis = basis(reader, &mut blanks);
    let rejected = reader.excluded(Kind::Blank).into_iter();
    let reasons: Vec<_> = rejected
        .map(|blank| blank.row.get(Column::Excluded))
        .collect();
    let enough_for_outliers = blanks.len() >= LEAST_FOR_OUTLIER_TEST;
    basis.blanks = Some(BlankChecks {
        batches: BlankBatches(distinct(blanks.iter().filter_map(Analysis::batch))),
        rejected: RejectedBlanks::judge(&reasons, recorded),
        enough_for_outliers,
        outliers: common::outliers(
            reader,
            &blanks,
            basis.summary.filter(|_| enough_for_outliers),
        ),
    });
    let use_logs = reader.is_on(&LOG);
    let estimate = basis
        .summary
        .filter(Summary::has_spread)
        .map(|all| LcEstimate {
            distribution: NormalityCheck::of(&numbers(&blanks), use_logs),
            limits: if use_logs {
                from_logarithms(reader, &blanks, levels)
            } else {
                Ok(from_blanks(reader, &blanks, all, levels))
            },
        });
    BasisAndEstimate {
        basis: Some(basis),
        estimate,
    }
}

fn from_blanks<'a>(
    reader: &mut StudyReader<'a>,
    blanks: &[Analysis<'a>],
    all: Summary,
    levels: &[Level<'a>],
) -> LcAndQl<'a> {
    let zero_mean = ZeroMean::test(all, reader.is_on(&ZERO_MEAN));
    let is_zero = zero_mean.as_ref().is_some_and(Finding::is_met);
    let instruments = instruments(reader, blanks, &all, is_zero);
    let parameters = instruments.parameters;
    let ld = Ld::of(
        parameters,
        ql::recovery_near(levels, parameters.level(LD_TIMES)),
    );
    let model = LcModel::Blanks {
        zero_mean,
        instruments,
        ld,
    };
    search_from_lq(
        reader,
        model,
        parameters.lc(),
        parameters.level(LQ_TIMES),
        levels,
    )
}

fn from_logarithms<'a>(
    reader: &mut StudyReader<'a>,
    blanks: &[Analysis<'a>],
    levels: &[Level<'a>],
) -> Result<LcAndQl<'a>, NoLogarithm> {
    let Some(logs) = logarithms(&numbers(blanks)).and_then(|logs| Summary::of_floats(&logs)) else {
        let first = blanks.iter().find(|blank| blank.number() <= Some(0.0));
        return Err(NoLogarithm(first.map_or(0, |blank| blank.position)));
    };
    let parameters = LcParameters::of_logarithms(&logs);
    let (lc, lq) = (parameters.lc().exp(), parameters.level(LQ_TIMES).exp());
    Ok(search_from_lq(
        reader,
        LcModel::Logarithms(parameters),
        lc,
        lq,
        levels,
    ))
}

fn search_from_lq<'a>(
    reader: &mut StudyReader<'a>,
    model: LcModel<'a>,
    lc: f64,
    lq: f64,
    levels: &[Level<'a>],
) -> LcAndQl<'a> {
    let times_lq = |mut peer: StudyReader<'_>| {
        Some(
            study(&mut peer)
                .estimate?
                .limits
                .ok()?
                .search
                .first_level?
                .times_lq,
        )
    };
    let first_level = FirstLevel::find(levels, lq, reader.peers().map(times_lq));
    let search = QlSearch::uncensored(levels, lq, first_level, reader.is_on(&NO_LEVEL_WORKS));
    limits(reader, model, lc, Some(lq), search)
}

/// Estimates Lc from spikes. `blanks` is given only if the blanks would do for an uncensored
/// method, so that 4.1.2.8 can compare the two.
fn censored<'a>(
    reader: &mut StudyReader<'a>,
    mut levels: Vec<Level<'a>>,
    declared: DeclaredType,
    blanks: Option<Summary>,
) -> BasisAndEstimate<'a> {
    let Some(place) = ql::basis(&levels) else {
        return BasisAndEstimate::default();
    };
    let basis = basis(reader, &mut levels[place].results);
    let estimate = basis.summary.filter(Summary::has_spread).map(|all| {
        let instruments = instruments(reader, &basis.results, &all, true);
        let lc = instruments.parameters.lc();
        let to_exceed = (declared != DeclaredType::Censored3D).then_some(lc);
        let search = QlSearch::censored(&levels, to_exceed, reader.is_on(&NO_LEVEL_WORKS));
        let blank_check = blanks.map(|blanks| BlankCheck {
            from_spikes: lc,
            from_blanks: LcParameters::of(&blanks, false).lc(),
        });
        let model = LcModel::Spikes {
            ignores_logarithms: reader.is_on(&LOG),
            instruments,
            blank_check,
        };
        LcEstimate {
            distribution: NormalityCheck::of(&numbers(&basis.results), false),
            limits: Ok(limits(reader, model, lc, None, search)),
        }
    });
    BasisAndEstimate {
        basis: Some(basis),
        estimate,
    }
}

fn instruments<'a>(
    reader: &StudyReader<'_>,
    results: &[Analysis<'a>],
    all: &Summary,
    zero_mean: bool,
) -> InstrumentPooling<'a> {
    let choice = reader.chosen(&INSTRUMENTS);
    InstrumentPooling::judge(results, all, zero_mean, choice, analytes(reader))
}

fn limits<'a>(
    reader: &mut StudyReader<'_>,
    model: LcModel<'a>,
    lc: f64,
    first_lq: Option<f64>,
    search: QlSearch,
) -> LcAndQl<'a> {
    LcAndQl {
        reported_lc: common::report_by(reader, lc, LC_ROUNDING),
        reported_ql: search
            .ql()
            .and_then(|ql| common::report_by(reader, ql.as_f64(), QL_ROUNDING)),
        model,
        lc,
        first_lq,
        search,
    }
}
