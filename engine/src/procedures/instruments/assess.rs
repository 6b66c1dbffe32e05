//! Reads each instrument's or analyst's replicates, and compares them.

use super::form::{COMBINE, COMPARE, Combine, SCREENING, TEST};
use super::rules::{
    Between, Comparison, FTests, FiftyPercent, Findings, Judged, LEAST_SETS, MOST_SETS, Member,
    Pooling, Report, Test, UpperLimit,
};
use crate::evaluation::Finding;
use crate::procedures::analysis::{Group, grouped};
use crate::procedures::common::assess as common;
use crate::procedures::iterated::assess::pooled;
use crate::procedures::problem::RowProblem;
use crate::procedures::reader::Reader;
use crate::procedures::remark::LeftOut;
use crate::procedures::replicates::assess as replicates;
use crate::procedures::replicates::rules::Confidence;
use crate::study::{Column, Kind, field};
use crate::text::listed;

pub(crate) fn study<'a>(reader: &mut Reader<'a>) -> Findings<'a> {
    let blanks = reader.results(Kind::Blank);
    let background = replicates::background(reader, &blanks);
    let between = reader.chosen(&COMPARE);
    let mut groups = groups(reader, between);
    let named = groups.len();
    if named > MOST_SETS {
        groups.clear();
    }
    let judge = |Group { name, results }| {
        let (set, other_levels) = replicates::at_one_level(reader, results, background);
        let checks = replicates::checks(reader, &set, &blanks);
        Judged {
            name,
            other_levels,
            set,
            checks,
        }
    };
    let sets: Vec<_> = groups.into_iter().map(judge).collect();
    let members: Vec<_> = sets
        .iter()
        .filter_map(|Judged { name, set, .. }| {
            Some(Member {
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
        between,
        named,
        sets,
        members,
        comparison,
    }
}

fn groups<'a>(reader: &mut Reader<'a>, between: Between) -> Vec<Group<'a>> {
    let mut results = reader.results(Kind::Spike);
    let (screening, analyst) = (reader.get(&SCREENING), reader.get(&field::ANALYST));
    reader.leave_out(&mut results, |result| {
        listed(result.instrument, screening).then_some(LeftOut::ScreeningInstrument)
    });
    let mut groups = grouped(&results, |result| {
        match (between, result.row.get(Column::Analyst)) {
            (Between::Instruments, _) => result.instrument,
            (Between::Analysts, "") => analyst,
            (Between::Analysts, own) => own,
        }
    });
    if groups.len() > 1 {
        let (column, cause) = match between {
            Between::Instruments => (Column::Instrument, RowProblem::NoInstrument),
            Between::Analysts => (Column::Analyst, RowProblem::NoAnalyst),
        };
        for unnamed in groups.extract_if(.., |group| !group.is_named()) {
            for result in &unnamed.results {
                reader.refuse(result, column, cause.clone());
            }
        }
    }
    groups
}

/// There is a member for each of the sets.
fn compare<'a>(
    reader: &mut Reader<'a>,
    sets: &[Judged<'a>],
    members: &[Member<'a>],
) -> Option<Comparison<'a>> {
    let by_mdl = |a: &usize, b: &usize| members[*a].mdl.total_cmp(&members[*b].mdl);
    let place = (0..members.len()).max_by(by_mdl)?;
    let (lowest, highest) = (
        members[(0..members.len()).min_by(by_mdl)?],
        members[place].mdl,
    );
    let fifty_percent = FiftyPercent {
        lowest: lowest.mdl,
        highest,
    };
    let f_tests = FTests::of(members);
    let upper_limit = UpperLimit {
        lowest: Confidence::of(lowest.mdl, lowest.summary.df()),
        highest,
    };

    let by = reader.chosen(&TEST);
    let equivalent = match by {
        Test::FRatio => f_tests.is_met(),
        Test::UpperLimit => upper_limit.is_met(),
        Test::FiftyPercent => fifty_percent.is_met(),
    };
    let report = match (equivalent, reader.chosen(&COMBINE)) {
        (false, _) | (_, Combine::Separate) => {
            let rounding = common::rounding(reader);
            let own = |member: &Member<'_>| {
                (
                    common::report(reader, member.mdl),
                    rounding.apply(member.loq),
                )
            };
            Report::Separate(members.iter().map(own).collect())
        }
        (true, Combine::Pooled) => {
            let summaries: Vec<_> = members.iter().map(|member| member.summary).collect();
            Report::Pooled(
                Pooling {
                    passes_f_test: f_tests.is_met(),
                },
                pooled(reader, &summaries),
            )
        }
        (true, Combine::Highest) => Report::Highest {
            place,
            spike_in_header: replicates::spike_in_header(reader, &sets[place].set),
            limits: replicates::limits(reader, &sets[place].set),
        },
    };
    Some(Comparison {
        fifty_percent,
        f_tests,
        upper_limit,
        by,
        equivalent,
        report,
    })
}
