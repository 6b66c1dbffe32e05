//! One MDL for several instruments or analysts (guidance 3.4).

use super::Procedure;
use super::form::{Form, Grid, RECORD};
use super::iterated::pooled_limits;
use super::old_replicates::{self, Background, Set, confidence_limits, read_set};
use super::settings::ROUNDING;
use super::sheet::{Rule, Sheet, cells, grouped};
use crate::evaluation::{Plot, Shape};
use crate::stats::number::{at_most, below, brief, long, show};
use crate::stats::variance::{FTest, pool};
use crate::stats::{Summary, critical};
use crate::study::field::{self, Input};
use crate::study::{Column, Field, Kind};
use crate::text::listed;

static COMPARE: Field = Field::new(
    "compare-by",
    "Compare",
    Input::Choice(&[("instrument", "Instruments"), ("analyst", "Analysts")]),
);
static TEST: Field = Field::new(
    "equivalence-test",
    "Report by",
    Input::Choice(&[
        ("fifty-percent", "The 50% rule"),
        ("f-ratio", "The F test"),
        ("upper-limit", "The upper-limit test"),
    ]),
);
static COMBINE: Field = Field::new(
    "combine",
    "If equivalent, report",
    Input::Choice(&[
        ("highest", "The highest MDL"),
        ("pooled", "The pooled MDL"),
        ("separate", "Each one's own MDL"),
    ]),
);
static SCREENING: Field = Field::new("screening", "Screening instruments", Input::Text)
    .hint("Names to leave out, with commas between.");

pub(super) static PROCEDURE: Procedure = Procedure {
    name: "instruments",
    title: "Several instruments or analysts",
    notice: "For a lab that wants one MDL for several instruments or analysts. Wisconsin's 1996 guidance, not a regulation.",
    source: "Wisconsin DNR's 1996 guidance, 3.4, with Revision 1.11",
    form: &Form {
        header: &[
            &field::ANALYTE,
            &field::METHOD,
            &field::DATE,
            &field::SPIKE,
            &field::UNITS,
        ],
        inputs: &[&COMPARE, &TEST, &COMBINE, &SCREENING],
        grids: &[
            Grid::new(Kind::Spike, "Replicates", "Replicate", 14).with(
                &[Column::Result, Column::Instrument, Column::Analyst],
                &[Column::Level, Column::Date, Column::SampleId, Column::Units],
            ),
            old_replicates::BLANKS,
        ],
        sections: &[
            &old_replicates::LIMITS,
            &old_replicates::MATRIX,
            &ROUNDING,
            &RECORD,
        ],
        applies: old_replicates::applies,
    },
    run: Some(run),
    ..Procedure::USUAL
};

const FIFTY: Rule = Rule::statistical("fifty-percent", "50% rule", "Guidance 3.4.1");
const F_TEST: Rule = Rule::statistical("f-ratio", "F test", "Guidance 3.4.2");
const UPPER: Rule = Rule::statistical("upper-limit", "Upper-limit test", "Guidance 3.4.3");
const POOLING: Rule = Rule::statistical("pooling", "Pooling", "Guidance 3.4.2");

/// Every pair is tested and listed, so the list must stay one that a person could read.
const MOST_SETS: usize = 30;

#[derive(Clone, Copy)]
struct Member<'a> {
    name: &'a str,
    summary: Summary,
    mdl: f64,
}

fn sets<'a>(sheet: &mut Sheet<'a>, background: &Background<'_>) -> Vec<(&'a str, Set<'a>)> {
    let mut entries = sheet.entries(Kind::Spike);
    let screening = sheet.get(&SCREENING);

    sheet.sift(&mut entries, &|entry| {
        listed(entry.instrument, screening).then(|| "Screening instrument (guidance 3.4.4)".into())
    });

    let (noun, analyst) = (sheet.get(&COMPARE), sheet.get(&field::ANALYST));
    let mut groups = grouped(
        &entries,
        &|entry| match (noun, entry.row.get(Column::Analyst)) {
            ("analyst", "") => analyst,
            ("analyst", name) => name,
            _ => entry.instrument,
        },
    );
    if groups.len() > 1 {
        for entry in groups
            .iter()
            .filter(|group| group.0.is_empty())
            .flat_map(|group| &group.1)
        {
            sheet.refuse(
                entry,
                if noun == "analyst" {
                    Column::Analyst
                } else {
                    Column::Instrument
                },
                format!("Name its {noun}."),
            );
        }
        groups.retain(|group| !group.0.is_empty());
    }
    if groups.len() < 2 {
        sheet.wanting(format!(
            "A second {noun} is needed: enter 7 replicates for each, with its name in the {noun} column."
        ));
    } else if groups.len() > MOST_SETS {
        sheet.wanting(format!(
            "There are {} {noun}s; at most {MOST_SETS} can be compared. Check that column.",
            groups.len()
        ));
        groups.clear();
    }
    let read = |(name, entries)| {
        sheet.scope = String::from(name);
        let set = read_set(sheet, background, entries);
        set.check(sheet, background);
        sheet.scope.clear();
        (name, set)
    };
    groups.into_iter().map(read).collect()
}

fn run(sheet: &mut Sheet<'_>) {
    let background = Background::read(sheet);
    let sets = sets(sheet, &background);
    let members: Vec<_> = sets
        .iter()
        .filter_map(|(name, set)| {
            Some(Member {
                name,
                summary: set.summary?,
                mdl: set.mdl?,
            })
        })
        .collect();
    let row = |member: &Member<'_>| {
        let Summary { n, mean, sd } = member.summary;
        vec![
            member.name.into(),
            n.to_string(),
            show(mean),
            show(sd),
            show(member.mdl),
            show(10.0 * sd),
        ]
    };
    sheet.table(
        "Each one's MDL",
        &["Name", "n", "Mean", "Std. dev.", "MDL", "LOQ"],
        members.iter().map(row).collect(),
    );
    let by_mdl = |a: &&Member<'_>, b: &&Member<'_>| a.mdl.total_cmp(&b.mdl);
    let (Some(lowest), Some(highest)) =
        (members.iter().min_by(by_mdl), members.iter().max_by(by_mdl))
    else {
        return;
    };
    if members.len() < sets.len().max(2) {
        return;
    }
    let plot = Plot::new(Shape::Ladder, "Each one's MDL", sheet.units, "");
    sheet
        .out
        .plots
        .push(members.iter().fold(plot, |plot, member| {
            plot.mark(member.name, Some(member.mdl))
        }));

    let (fifty, f, upper) = (
        fifty_percent(sheet, lowest, highest),
        f_tests(sheet, &members),
        upper_limit(sheet, lowest, highest),
    );
    let test = sheet.get(&TEST);
    let equivalent = match test {
        "f-ratio" => f,
        "upper-limit" => upper,
        _ => fifty,
    };
    let by = TEST.wording(test).replacen("The", "the", 1);
    if !equivalent || sheet.get(&COMBINE) == "separate" {
        sheet.conclusions.push(format!(
            "They are {}equivalent by {by}. Report each one's own MDL.",
            if equivalent { "" } else { "not " }
        ));
        return separate(sheet, &members);
    }
    if sheet.get(&COMBINE) == "pooled" {
        sheet.require(
            &POOLING,
            f,
            format!(
                "The F test {} pooling.",
                if f { "allows" } else { "does not allow" }
            ),
            "Report the highest MDL instead.",
        );
        let (s, df) = pool(
            &members
                .iter()
                .map(|member| member.summary)
                .collect::<Vec<_>>(),
        );
        let squares: Vec<_> = sets
            .iter()
            .map(|(_, set)| format!("DEVSQ({})", cells(&set.entries)))
            .collect();
        let terms: Vec<_> = members
            .iter()
            .map(|member| {
                format!(
                    "{} × {}",
                    member.summary.df(),
                    long(member.summary.variance())
                )
            })
            .collect();
        let figure = sheet.figure("sd-pooled", "Pooled std. dev.", s);
        figure
            .working(format!("√(({}) ÷ {df})", terms.join(" + ")))
            .formula(&format!("SQRT(({})/{df})", squares.join("+")));
        pooled_limits(sheet, s, df);
        sheet.conclusions.push(format!(
            "They are equivalent by {by}. Report the pooled MDL for all."
        ));
    } else if let Some((_, set)) = sets.iter().find(|set| set.0 == highest.name) {
        set.figures(sheet, &background, &cells(&set.entries));
        sheet.report_limits(highest.mdl, set.loq());
        confidence_limits(sheet, highest.mdl, highest.summary.df(), "{n}-1");
        sheet.conclusions.push(format!(
            "They are equivalent by {by}. Report the highest MDL, that of {}, for all.",
            highest.name
        ));
    }
}

fn separate(sheet: &mut Sheet<'_>, members: &[Member<'_>]) {
    let rounding = sheet.rounding();
    for (place, member) in members.iter().enumerate() {
        let key = format!("mdl-{}", place + 1);
        let working = format!(
            "t × s = {:.3} × {}",
            critical::t99(member.summary.df()),
            long(member.summary.sd)
        );
        sheet
            .figure(&key, &format!("MDL, {}", member.name), member.mdl)
            .working(working);
        let reported = sheet.reported(
            &key,
            &format!("Reported MDL, {}", member.name),
            member.mdl,
            rounding,
        );
        sheet.limits(
            member.name,
            reported,
            rounding.apply(10.0 * member.summary.sd),
        );
    }
}

fn fifty_percent(sheet: &mut Sheet<'_>, lowest: &Member<'_>, highest: &Member<'_>) -> bool {
    let difference = (highest.mdl - lowest.mdl) / lowest.mdl * 100.0;
    let working = format!(
        "(highest − lowest) ÷ lowest × 100 = ({} − {1}) ÷ {1} × 100",
        long(highest.mdl),
        long(lowest.mdl)
    );
    sheet
        .percent("mdl-difference", "Difference between MDLs", difference)
        .working(working);
    let met = at_most(difference, 50.0);
    sheet.recommend(
        &FIFTY,
        met,
        format!(
            "The highest MDL is {}% above the lowest.",
            brief(difference)
        ),
        "Not equivalent by this rule.",
    );
    met
}

fn f_tests(sheet: &mut Sheet<'_>, members: &[Member<'_>]) -> bool {
    let pairs = members
        .iter()
        .enumerate()
        .flat_map(|(place, a)| members[place + 1..].iter().map(move |b| (a, b)));
    let tests: Vec<_> = pairs
        .filter_map(|(a, b)| {
            Some((
                format!("{} and {}", a.name, b.name),
                FTest::at_percentile(0.99, a.summary, b.summary)?,
            ))
        })
        .collect();
    let row = |(pair, test): &(String, FTest)| {
        vec![
            pair.clone(),
            show(test.ratio),
            format!("{:.2}", test.critical),
            if test.alike() {
                "Equivalent"
            } else {
                "Different"
            }
            .into(),
        ]
    };
    sheet.table(
        "F test on each pair",
        &["Pair", "F", "Critical F (1%)", "Outcome"],
        tests.iter().map(row).collect(),
    );
    let Some((pair, worst)) = tests
        .iter()
        .max_by(|a, b| (a.1.ratio / a.1.critical).total_cmp(&(b.1.ratio / b.1.critical)))
    else {
        return false;
    };
    let working = format!(
        "larger s² ÷ smaller s² = {} ÷ {}",
        long(worst.larger.variance()),
        long(worst.smaller.variance())
    );
    sheet
        .ratio("f-ratio", "F-ratio", worst.ratio)
        .working(working);
    let detail = format!(
        "{pair}: F = {} is {}below {:.2}.",
        show(worst.ratio),
        if worst.alike() { "" } else { "not " },
        worst.critical
    );
    sheet.recommend(
        &F_TEST,
        worst.alike(),
        detail,
        "Not equivalent by this test.",
    );
    worst.alike()
}

fn upper_limit(sheet: &mut Sheet<'_>, lowest: &Member<'_>, highest: &Member<'_>) -> bool {
    let factor = critical::confidence_factors(lowest.summary.df()).1;
    let limit = factor * lowest.mdl;
    sheet
        .figure("lowest-ucl", "Upper limit of the lowest MDL", limit)
        .working(format!("{factor:.2} × {}", long(lowest.mdl)));
    let met = below(highest.mdl, limit);
    let detail = format!(
        "The highest MDL, {}, is {}below {}.",
        show(highest.mdl),
        if met { "" } else { "not " },
        show(limit)
    );
    sheet.recommend(&UPPER, met, detail, "Not equivalent by this test.");
    met
}
