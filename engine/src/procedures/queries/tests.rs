use proptest::prelude::*;

use crate::evaluation::{QueryCause, Standing, Yardstick};
use crate::test_support::*;

const BLANKS: &str = "0.011 0.009 0.014 0.008 0.012 0.010 0.013";

fn sheet(level: &str, spikes: &str) -> Study {
    let study = Study::new(ProcedureId::Replicates).with("analyte=Ammonia|units=mg/L");
    study.with(&format!("spike={level}")).spikes(spikes)
}

/// Each query's cause, and the results that it names.
fn queries(study: &Study) -> Vec<(QueryCause, String)> {
    let named = |query: crate::evaluation::Query| {
        let results: Vec<_> = query.rows.into_iter().map(|row| row.result).collect();
        (query.cause, results.join(" "))
    };
    let all = study.run().guidance.queries;
    all.into_iter().map(named).collect()
}

fn queried(study: &Study) -> Vec<String> {
    queries(study).into_iter().map(|(_, rows)| rows).collect()
}

fn slip(unlike: Yardstick, likely: &str, result: &str) -> (QueryCause, String) {
    let likely = Some(exact(likely));
    // The one low spike in these tests.
    let may_be_blank = result == "0.021";
    (
        QueryCause::SlippedPoint {
            unlike,
            likely,
            may_be_blank,
        },
        result.into(),
    )
}

#[test]
fn the_published_studies_raise_none() {
    for name in [
        "ammonia",
        "atrazine",
        "lead",
        "gro",
        "fluorine",
        "plant-two-years",
    ] {
        assert_eq!(queries(&case(&format!("{name}.csv"))), [], "{name}");
    }
}

#[test]
fn the_lead_studys_one_blank_is_not_queried_once_its_outlier_is_excluded() {
    let lead = case("lead.csv").cell(Kind::Spike, 4, Column::Excluded, "Grubbs outlier");
    assert_eq!(queries(&lead.blanks("-0.8")), []);
}

#[test]
fn many_high_blanks_are_contamination_and_no_slips() {
    let with_high = |high: usize| {
        let blanks = format!(
            "{}{}",
            format!("{BLANKS} ").repeat(7),
            "0.071 ".repeat(high)
        );
        queried(&sheet("0.25", AMMONIA).blanks(blanks.trim())).len()
    };
    assert_eq!([3, 14].map(with_high), [3, 0]);
}

#[test]
fn no_example_raises_one() {
    for example in &crate::examples::EXAMPLES {
        assert_eq!(queries(&example.study(today())), [], "{}", example.title);
    }
}

#[test]
fn a_slipped_point_is_judged_against_the_others_with_or_without_a_level() {
    for level in ["0.25", ""] {
        for (typed, likely) in [("0.021", "0.21"), ("2.1", "0.21"), ("210", "0.210")] {
            let study = sheet(level, &format!("0.20 {typed} 0.22 0.22 0.24 0.21 0.23"));
            let expected = slip(Yardstick::Others(0.22), likely, typed);
            assert_eq!(queries(&study), [expected]);
        }
    }
}

#[test]
fn only_a_low_spike_may_be_a_blank() {
    for (typed, is_asked) in [("0.004", true), ("1.0", false)] {
        let study = sheet("0.1", &format!("0.10 0.11 {typed} 0.09 0.10 0.10 0.11"));
        let said = study.run().guidance.queries[0].to_string();
        assert_eq!(said.contains("Is it really a blank"), is_asked, "{said}");
    }
}

#[test]
fn a_first_spike_is_judged_against_its_level() {
    let expected = slip(Yardstick::Level(0.052), "0.052", "52");
    assert_eq!(queries(&sheet("0.052", "52")), [expected]);
    assert_eq!(queries(&sheet("", "52 0.052")), []);
}

#[test]
fn two_slips_do_not_hide_each_other() {
    let study = sheet("0.25", "2.0 0.21 0.22 2.2 0.24 0.21 0.23");
    assert_eq!(queried(&study), ["2.0", "2.2"]);
}

#[test]
fn a_slip_in_the_level_is_one_query() {
    let (typical, level) = (0.22, 250.0);
    let cause = QueryCause::FarFromLevel { typical, level };
    assert_eq!(queries(&sheet("250", AMMONIA)), [(cause, AMMONIA.into())]);
}

#[test]
fn a_low_spike_among_scattered_ones_is_no_slip() {
    assert_eq!(
        queries(&sheet("0.25", "0.04 0.12 0.35 0.22 0.41 0.15 0.28")),
        []
    );
}

#[test]
fn a_blank_is_judged_against_the_other_blanks() {
    for (typed, likely) in [("0.11", "0.011"), ("11", "0.011"), ("-0.11", "-0.011")] {
        for (level, spikes) in [("0.25", AMMONIA), ("0.05", "0.052 0.048 0.055"), ("", "")] {
            let study = sheet(level, spikes).blanks(&format!("{BLANKS} {typed}"));
            let expected = slip(Yardstick::Others(0.011), likely, typed);
            assert_eq!(queries(&study), [expected], "{level}");
        }
    }
    let high = sheet("", "").blanks("0.52 0.55 0.053 0.49 0.51 0.54 0.50");
    assert_eq!(queried(&high), ["0.053"]);
}

#[test]
fn a_low_blank_whose_point_has_slipped_is_beyond_the_scatter_of_the_rest() {
    for typed in ["0.05", "0.04"] {
        let study = sheet("", "").blanks(&format!("0.011 0.007 0.002 0.009 0.013 0.004 {typed}"));
        assert_eq!(queried(&study), [typed]);
    }
}

#[test]
fn one_spike_or_all_at_over_three_times_the_level() {
    assert_eq!(queried(&sheet("0.25", &format!("{AMMONIA} 0.8"))), ["0.8"]);
    assert_eq!(
        queried(&sheet("0.25", &format!("{AMMONIA} 0.07"))),
        ["0.07"]
    );
    assert_eq!(queries(&sheet("0.25", &format!("{AMMONIA} 0.45"))), []);
    assert_eq!(queried(&sheet("0.06", AMMONIA)), [AMMONIA]);
    assert_eq!(queries(&sheet("0.8", AMMONIA)), []);
}

#[test]
fn among_zeros_a_blank_is_judged_by_the_scatter_of_the_spikes() {
    let study = |blanks| sheet("0.25", AMMONIA).blanks(blanks);
    assert_eq!(queried(&study("0 0 0.001 0 0.11 0 ND")), ["0.11"]);
    assert_eq!(queries(&study("0 0 0.02 0 0 0.05 0")), []);
}

#[test]
fn a_spike_in_a_blanks_place() {
    let cause = QueryCause::SpikeAsBlank { spikes: 0.22 };
    let one = sheet("0.25", AMMONIA).blanks(&format!("{BLANKS} 0.21"));
    assert_eq!(queries(&one), [(cause, "0.21".into())]);
    let all = sheet("0.25", AMMONIA).blanks(AMMONIA);
    assert_eq!(queries(&all), [(cause, AMMONIA.into())]);
    assert_eq!(queried(&sheet("0.25", "").blanks("0.22")), ["0.22"]);
    let noisy = sheet("0.25", AMMONIA).blanks("0.02 0.15 0.09 -0.04 0.12 0.05 0.07");
    assert_eq!(queries(&noisy), []);
}

#[test]
fn two_levels_name_the_group_that_is_not_at_the_level() {
    let mixed = "0.20 0.21 0.22 0.48 0.52 0.50 0.47";
    assert_eq!(queried(&sheet("0.25", mixed)), ["0.48 0.52 0.50 0.47"]);
    assert_eq!(queried(&sheet("0.5", mixed)), ["0.20 0.21 0.22"]);
    assert_eq!(queried(&sheet("", mixed)), ["0.20 0.21 0.22"]);
    let pair = queries(&sheet("0.25", &format!("{AMMONIA} 0.48 0.52")));
    assert!(matches!(pair[..], [(QueryCause::TwoLevels { .. }, _)]));
    // Coarse readings bunch by themselves, and spikes with levels of their own are judged apart.
    assert_eq!(queries(&sheet("0.2", "0.1 0.1 0.1 0.3 0.3 0.3 0.3")), []);
    let rounds = Study::new(ProcedureId::Iterated).at(Kind::Spike, "0.25", AMMONIA);
    assert_eq!(queries(&rounds.at(Kind::Spike, "2", "2.0 2.1 1.9")), []);
}

#[test]
fn a_stray_letter() {
    let study = |text| sheet("0.25", AMMONIA).cell(Kind::Spike, 0, Column::Result, text);
    for text in ["0.2q", "0.2I", ".2*", "0.2 q", "0.2d", "0.2 mg/L *"] {
        assert_eq!(
            queries(&study(text)),
            [(QueryCause::StrayLetter, text.into())]
        );
    }
    for text in [
        "0.2 J", "0.2J", "0.2j", "0.2 B", "0.2 I", "0.2 mg/L", "0.2 (J)",
    ] {
        assert_eq!(queries(&study(text)), [], "{text}");
    }
}

#[test]
fn a_query_leads_the_verdict_and_changes_no_figure() {
    let study = sheet("0.25", AMMONIA).cell(Kind::Spike, 0, Column::Result, "0.2q");
    let evaluation = study.run().has("mdl", AMMONIA_MDL).is(Verdict::Reportable);
    assert_eq!(evaluation.heading, "Check replicate 1");
    assert!(evaluation.findings[0].starts_with("Replicate 1 (“0.2q”)"));
    assert_eq!(evaluation.findings.len(), 1);
    assert_eq!(evaluation.verdict_status(), Status::Advice);
    assert_eq!(evaluation.rows[0].standing, Standing::Flagged);
    assert!(!evaluation.can_be_adopted());
}

#[test]
fn excluding_answers_a_query_and_a_comment_does_not() {
    let study = |column| {
        sheet("0.25", &format!("2.1 {AMMONIA}")).cell(Kind::Spike, 0, column, "Read twice")
    };
    assert_eq!(queried(&study(Column::Comment)), ["2.1"]);
    assert_eq!(queries(&study(Column::Excluded)), []);
}

/// Draws normal values by Box and Muller's method, from a linear congruential generator.
fn normal(state: &mut u64) -> f64 {
    let [a, b] = [(); 2].map(|()| {
        *state = state
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        ((*state >> 11) + 1) as f64 / (1_u64 << 53) as f64
    });
    (-2.0 * a.ln()).sqrt() * (std::f64::consts::TAU * b).cos()
}

/// The spikes are at two to five times the MDL, and the blanks scatter as much about zero.
#[test]
fn few_honest_studies_are_queried_and_a_slipped_spike_nearly_always_is() {
    const STUDIES: usize = 1000;
    let (mut state, mut honest, mut slipped) = (136, 0, 0);
    for round in 0..STUDIES {
        let sd = 1.0 / (3.143 * (2 + round % 4) as f64);
        let mut seven = |mean: f64| {
            let each = [(); 7].map(|()| format!("{:.3}", mean + sd * normal(&mut state)));
            each.join(" ")
        };
        let study = sheet("1", &seven(1.0)).blanks(&seven(0.0));
        let is_queried = |study: &Study| !evaluate(study, today()).guidance.queries.is_empty();
        honest += usize::from(is_queried(&study));
        let first = exact(study.measurements[0].get(Column::Result));
        let moved = first * exact(["10", "0.1"][round / 4 % 2]);
        let study = study.cell(Kind::Spike, 0, Column::Result, &moved.to_string());
        slipped += usize::from(is_queried(&study));
    }
    println!("{honest} honest and {slipped} slipped studies of {STUDIES} are queried");
    assert!(honest < STUDIES / 20 && slipped > STUDIES * 19 / 20);
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn the_order_of_the_results_does_not_matter(
        spikes in Just(vec!["0.20", "21", "0.22", "0.022", "0.24", "0.21", "0.23"]).prop_shuffle(),
        blanks in Just(vec!["0.11", "0.009", "0.014", "0.008", "0.21", "0.010", "0.013"]).prop_shuffle(),
    ) {
        let mut found = queried(&sheet("0.25", &spikes.join(" ")).blanks(&blanks.join(" ")));
        found.sort();
        prop_assert_eq!(found, ["0.022", "0.11", "0.21", "21"]);
    }
}
