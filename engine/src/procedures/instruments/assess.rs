//! Reads each instrument's or analyst's replicates, and compares them.

use super::form::{COMBINE, COMPARE, Combine, SCREENING, TEST};
use super::rules::{
    CheckedSet, CompareBy, Equivalence, EquivalenceTest, FTests, FiftyPercentRule, Findings,
    InstrumentMdl, LEAST_SETS, LimitsToReport, MOST_SETS, Pooling, SeparateLimits, UpperLimitTest,
};
use crate::evaluation::Finding;
use crate::procedures::analysis::{Group, grouped};
use crate::procedures::common::assess as common;
use crate::procedures::iterated::assess::pooled;
use crate::procedures::problem::RowProblem;
use crate::procedures::reader::StudyReader;
use crate::procedures::remark::LeftOut;
use crate::procedures::replicates::assess as replicates;
use crate::procedures::replicates::rules::ConfidenceLimits;
use crate::study::{Column, Kind, field};
use crate::text::listed;

pub(crate) fn study<'a>(reader: &mut StudyReader<'a>) -> Findings<'a> {
    let blanks = reader.results(Kind::Blank);
    let background = replicates::background(reader, &blanks);
    let compare_by = reader.chosen(&COMPARE);
    let mut groups = groups(reader, compare_by);
    let named = groups.len();
    if named > MOST_SETS {
        groups.clear();
    }
    let judge = |Group { name, results }| {
        let (set, other_levels) = replicates::at_one_level(reader, results, background);
        let checks = replicates::checks(reader, &set, &blanks);
        CheckedSet {
            name,
            other_levels,
            set,
            checks,
        }
    };
    let sets: Vec<_> = groups.into_iter().map(judge).collect();
    let members: Vec<_> = sets
        .iter()
        .filter_map(|CheckedSet { name, set, .. }| {
            Some(InstrumentMdl {
                name,
                summary: set.summary?,
                mdl: set.mdl()?,
                loq: set.loq()?,
            })
        })
        .collect();
    let whole = members.len() == sets.len() && sets.len() >= LEAST_SETS;
    let comparison = whole.then(|| compare(reader, &sets, &members)).flatten();
    Findings {
        compare_by,
        named,
        sets,
        members,
        comparison,
    }
}

fn groups<'a>(reader: &mut StudyReader<'a>, compare_by: CompareBy) -> Vec<Group<'a>> {
    let mut results = reader.results(Kind::Spike);
    let (screening, analyst) = (reader.get(&SCREENING), reader.get(&field::ANALYST));
    reader.leave_out(&mut results, |result| {
        listed(result.instrument, screening).then_some(LeftOut::ScreeningInstrument)
    });
    let mut groups = grouped(&results, |result| {
        match (compare_by, result.row.get(Column::Analyst)) {
            (CompareBy::Instruments, _) => result.instrument,
            (CompareBy::Analysts, "") => analyst,
            (CompareBy::Analysts, own) => own,
        }
    });
    if groups.len() > 1 {
        let (column, cause) = match compare_by {
            CompareBy::Instruments => (Column::Instrument, RowProblem::NoInstrument),
            CompareBy::Analysts => (Column::Analyst, RowProblem::NoAnalyst),
        };
        for unnamed in groups.extract_if(.., |group| !group.is_named()) {
            for result in &unnamed.results {
                reader.refuse(result, column, cause.clone());
            }
        }
    }
    groups
}

/// Runs the three tests of equivalence. `members` must match `sets`, one for one.
fn compare<'a>(
    reader: &mut StudyReader<'a>,
    sets: &[CheckedSet<'a>],
    members: &[InstrumentMdl<'a>],
) -> Option<Equivalence<'a>> {
    let by_mdl = |a: &usize, b: &usize| members[*a].mdl.total_cmp(&members[*b].mdl);
    let place = (0..members.len()).max_by(by_mdl)?;
    let (lowest, highest) = (
        members[(0..members.len()).min_by(by_mdl)?],
        members[place].mdl,
    );
    let fifty_percent = FiftyPercentRule {
        lowest: lowest.mdl,
        highest,
    };
    let f_tests = FTests::of(members);
    let upper_limit = UpperLimitTest {
        lowest: ConfidenceLimits::of(lowest.mdl, lowest.summary.df()),
        highest,
    };

    let chosen_test = reader.chosen(&TEST);
    let equivalent = match chosen_test {
        EquivalenceTest::FRatio => f_tests.is_met(),
        EquivalenceTest::UpperLimit => upper_limit.is_met(),
        EquivalenceTest::FiftyPercent => fifty_percent.is_met(),
    };
    let report = match (equivalent, reader.chosen(&COMBINE)) {
        (false, _) | (_, Combine::Separate) => {
            let rounding = common::rounding(reader);
            let own = |member: &InstrumentMdl<'_>| SeparateLimits {
                mdl: common::report(reader, member.mdl),
                loq: rounding.apply(member.loq),
            };
            LimitsToReport::Separate(members.iter().map(own).collect())
        }
        (true, Combine::Pooled) => {
            let summaries: Vec<_> = members.iter().map(|member| member.summary).collect();
            LimitsToReport::Pooled(
                Pooling {
                    passes_f_test: f_tests.is_met(),
                },
                pooled(reader, &summaries),
            )
        }
        (true, Combine::Highest) => LimitsToReport::Highest {
            place,
            spike_in_header: replicates::spike_in_header(reader, &sets[place].set),
            limits: replicates::limits(reader, &sets[place].set),
        },
    };
    Some(Equivalence {
        fifty_percent,
        f_tests,
        upper_limit,
        chosen_test,
        equivalent,
        report,
    })
}
