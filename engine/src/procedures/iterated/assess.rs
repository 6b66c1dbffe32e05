//! Reads the rounds of a study, and applies the rules to the last two.

use super::form::IDENTIFIED_AT;
use super::rules::{
    Agreement, EarlierUnidentified, Findings, Identification, IdentifiedLimits, LEAST_ROUNDS,
    PooledLimits, Round, RoundsOutcome, is_unidentified,
};
use crate::evaluation::Finding;
use crate::procedures::analysis::{Analysis, Group, grouped};
use crate::procedures::common::assess as common;
use crate::procedures::common::rules::{Count, SampleMatrix};
use crate::procedures::problem::RowProblem;
use crate::procedures::reader::StudyReader;
use crate::procedures::remark::{Flag, LeftOut};
use crate::procedures::replicates::assess as replicates;
use crate::procedures::replicates::rules::{Background, ConfidenceLimits, ReplicateSet};
use crate::stats::{Summary, variance};
use crate::study::{Column, Kind, field};

pub(crate) fn study<'a>(reader: &mut StudyReader<'a>) -> Findings<'a> {
    let blanks = reader.results(Kind::Blank);
    let background = replicates::background(reader, &blanks);
    let mut earlier = rounds(reader, background);
    let last = earlier.pop().unwrap_or_else(|| Round {
        name: "",
        set: ReplicateSet::new(vec![], None, background),
    });
    let mut earlier_unidentified = None;
    let outcome = if let Some((Round { set: previous, .. }, older)) = earlier.split_last() {
        for round in older {
            reader.leave_out(&mut round.set.replicates.clone(), |_| {
                Some(LeftOut::EarlierRound)
            });
        }
        common::flag_non_detects(reader, &previous.replicates);
        if previous.replicates.iter().any(|result| !result.identified) {
            earlier_unidentified = Some(EarlierUnidentified);
        }
        if last.set.replicates.iter().any(is_unidentified) {
            unidentified(reader, previous, &last.set)
        } else {
            compared(reader, previous, &last.set, &blanks)
        }
    } else {
        RoundsOutcome::OneRound {
            rounds: Count::new(1, LEAST_ROUNDS),
            checks: replicates::checks(reader, &last.set, &blanks),
        }
    };
    Findings {
        spike_in_header: replicates::spike_in_header(reader, &last.set),
        earlier,
        earlier_unidentified,
        last,
        outcome,
    }
}

/// A row without a round is in the first. Numbered rounds go in order, and named ones as they come.
fn rounds<'a>(reader: &mut StudyReader<'a>, background: Background) -> Vec<Round<'a>> {
    let (usual, spiked) = (
        reader.positive_decimal(&field::SPIKE),
        background.sample != SampleMatrix::Unspiked,
    );
    let mut rounds = grouped(&reader.results(Kind::Spike), |result| {
        match result.row.get(Column::Round) {
            "" => "1",
            name => name,
        }
    });
    let number = |round: &Group<'_>| round.name.parse::<u32>().ok();
    if rounds.iter().all(|round| number(round).is_some()) {
        rounds.sort_by_key(number);
    }
    let read = |Group { name, results }: Group<'a>| {
        let level = results
            .iter()
            .find_map(|result| result.level)
            .or(usual)
            .filter(|_| spiked);
        let differs =
            |result: &Analysis<'_>| spiked && result.level.is_some() && result.level != level;
        let (odd, alike): (Vec<_>, _) = results.into_iter().partition(differs);
        for result in &odd {
            reader.refuse(result, Column::Level, RowProblem::LevelDiffersFromRound);
        }
        Round {
            name,
            set: ReplicateSet::new(alike, level, background),
        }
    };
    rounds.into_iter().map(read).collect()
}

fn compared<'a>(
    reader: &mut StudyReader<'a>,
    previous: &ReplicateSet<'a>,
    last: &ReplicateSet<'a>,
    blanks: &[Analysis<'a>],
) -> RoundsOutcome<'a> {
    let mut checks = replicates::checks(reader, last, blanks);
    let agreement = previous
        .usable()
        .zip(last.usable())
        .and_then(|(before, after)| Agreement::judge(before, after));
    let agreeing = agreement.as_ref().filter(|agreement| agreement.is_met());
    let pooled = agreeing.map(|rounds| Box::new(pooled(reader, &[rounds.before, rounds.after])));
    if pooled.is_some() {
        // A required limit is asked of the final MDL, which is the pooled one.
        checks.required = None;
    }
    RoundsOutcome::Compared {
        checks,
        agreement,
        pooled,
        spike_values: common::spike_values(reader),
    }
}

pub(crate) fn pooled(reader: &mut StudyReader<'_>, sets: &[Summary]) -> PooledLimits {
    let pool = variance::pool(sets);
    PooledLimits {
        pool,
        reported: common::report_limits(reader, pool.mdl(), Some(pool.loq())),
        confidence: ConfidenceLimits::of(pool.mdl(), pool.df),
        required: common::required(reader, Some(pool.mdl()), Some(pool.loq())),
    }
}

fn unidentified<'a>(
    reader: &mut StudyReader<'a>,
    previous: &ReplicateSet<'a>,
    last: &ReplicateSet<'a>,
) -> RoundsOutcome<'a> {
    reader.flag(&last.replicates, |result| {
        is_unidentified(result).then_some(Flag::NotIdentified)
    });
    let identification = Identification::range(previous, last).map(|between| Identification {
        between,
        level: reader.positive(&IDENTIFIED_AT),
    });
    let sound = identification.as_ref().filter(|found| found.is_met());
    let limits = sound.and_then(|found| found.level).map(|mdl| {
        let loq = previous.loq().filter(|loq| *loq > mdl);
        IdentifiedLimits {
            mdl,
            loq,
            reported: common::report_limits(reader, mdl, loq),
            required: common::required(reader, Some(mdl), loq),
        }
    });
    RoundsOutcome::Unidentified {
        identification,
        limits,
    }
}
