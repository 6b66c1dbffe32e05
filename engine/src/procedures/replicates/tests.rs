//! Appendix C.

use crate::evaluation::Finding;
use crate::procedures::common::rules::{Count, Unusable};
use crate::procedures::problem::FieldProblem;
use crate::procedures::replicates::assess;
use crate::procedures::replicates::rules::{MethodBlank, MissingLevel, SignalToNoise};
use crate::stats::number::show;
use crate::stats::rounding::{Direction, Precision, Rounding};
use crate::study::field;
use crate::study::reading::Unreadable;
use crate::test_support::*;
use Status::{Advice, Fail, Needed, NotRun, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

fn sheet(results: &str) -> Study {
    Study::new(ProcedureId::Replicates)
        .with("spike=0.25|units=mg/L")
        .spikes(results)
}

#[test]
fn grubbs_flags_and_never_removes() {
    let lead = case("lead.csv");
    let grubbs = lead.found(assess::study).checks.outliers.unwrap();
    assert_eq!(
        (
            grubbs.all.n,
            grubbs.highest.is_outlier,
            grubbs.lowest.is_outlier
        ),
        (8, true, false)
    );
    assert_digits(grubbs.highest.rest.unwrap().mdl(), 0.422_791_8);
    assert_eq!(
        lead.remark(Kind::Spike, 4),
        Some(RowRemark::Flag(Flag::Outlier))
    );
    assert_eq!(lead.run().guidance.reasons_to_exclude[0].index, 4);

    let low = sheet("4.9 4.7 4.6 4.5 1.0 4.7 4.8 4.8");
    assert!(
        low.found(assess::study)
            .checks
            .outliers
            .unwrap()
            .lowest
            .is_outlier
    );
}

#[test]
fn the_spike_checks_are_strict_and_suggest_a_new_spike() {
    // s is exactly 1, so the MDL is exactly 3.143.
    for (spike, high, low) in [
        ("31.43", Fail, Pass),
        ("31.42", Pass, Pass),
        ("3.143", Pass, Fail),
        ("3.144", Pass, Pass),
    ] {
        sheet("4 4 4 5 6 6 6")
            .with(&format!("spike={spike}"))
            .run()
            .finds("high-spike", high)
            .finds("low-spike", low);
    }
}

#[test]
fn the_verdicts_in_order() {
    sheet("0.20 0.21")
        .run()
        .is(Incomplete)
        .has("mean", 0.205)
        .finds("high-spike", NotRun);
    sheet(AMMONIA)
        .spikes("O.21")
        .run()
        .is(Incomplete)
        .finds("high-spike", NotRun);
    sheet(AMMONIA)
        .spikes("O.21")
        .cell(Kind::Spike, 7, Column::Excluded, "Mistyped")
        .run()
        .is(Reportable);
    sheet(AMMONIA)
        .spikes("ND")
        .with("spike=")
        .run()
        .is(NotReportable)
        .lacks("mdl");
    sheet(&"0.1 ".repeat(7))
        .run()
        .is(NotReportable)
        .has("sd", 0.0)
        .lacks("mdl");
    sheet(AMMONIA)
        .with("spike=")
        .run()
        .is(Incomplete)
        .has("mdl", AMMONIA_MDL)
        .finds("spike-level", Needed);
    for spike in ["0", "-1"] {
        let study = sheet(AMMONIA).with(&format!("spike={spike}"));
        study.run().is(Incomplete);
        assert_eq!(
            study.read().problems,
            [Problem::Field(&field::SPIKE, FieldProblem::NotPositive)]
        );
    }
}

#[test]
fn required_limits() {
    for (required, status) in [
        ("required-mdl=0.05", Pass),
        ("required-mdl=0.0425", Advice),
        ("required-mdl=0.042", Fail),
        ("required-mdl=1|required-loq=0.13", Fail),
        ("notes=", NotRun),
    ] {
        sheet(AMMONIA)
            .with(required)
            .run()
            .finds("required-limit", status);
    }
}

#[test]
fn advice_never_fails_a_study() {
    let evaluation = sheet(AMMONIA)
        .with("recovery-low=90")
        .blanks("0.05")
        .run()
        .is(Reportable);
    evaluation
        .finds("recovery", Advice)
        .finds("signal-to-noise", Advice)
        .finds("method-blank", Advice)
        .has("lcl", 0.027_058_67)
        .has("ucl", 0.093_014_19);
    case("lead.csv")
        .blanks("-0.8")
        .run()
        .finds("method-blank", Pass)
        .has("mean", 4.975);
    case("gro.csv")
        .blanks("<50")
        .run()
        .finds("method-blank", Advice);
}

#[test]
fn matrices_and_blank_subtraction() {
    sheet(AMMONIA)
        .with("sample=matrix|spike=0.15|native=0.1")
        .run()
        .has("recovery", 79.05);
    sheet(AMMONIA).with("sample=matrix").run().is(Incomplete);
    sheet(AMMONIA)
        .with("sample=unspiked|spike=99|water-mdl=0.022")
        .run()
        .is(Reportable)
        .lacks("recovery");
    sheet(AMMONIA)
        .with("sample=unspiked|water-mdl=0.021")
        .run()
        .finds("matrix-level", Fail);
    let subtracting = sheet(AMMONIA)
        .with("subtract-blanks=yes")
        .blanks("0.01 0.01 0.01 0.02 0.03 0.03");
    subtracting.run().is(Incomplete);
    subtracting
        .blanks("0.03")
        .run()
        .is(Reportable)
        .has("mean", 0.198_571_4)
        .has("mdl", AMMONIA_MDL);
}

#[test]
fn levels_are_never_pooled() {
    let mixed = sheet(AMMONIA).at(Kind::Spike, "1", "0.9");
    mixed
        .run()
        .has("mdl", AMMONIA_MDL)
        .finds("mixed-levels", Advice);
    assert_eq!(
        mixed.left_out(LeftOut::OtherLevel {
            own: exact("1"),
            study: exact("0.25")
        }),
        1
    );
}

#[test]
fn rounding_is_decimal() {
    let up = Rounding {
        precision: Precision::Digits(2),
        direction: Direction::Up,
    };
    for (value, expected) in [
        (0.1 * 3.0, "0.30"),
        (0.3001, "0.31"),
        (0.0996, "0.10"),
        (1234.0, "1300"),
    ] {
        assert_eq!(up.apply(value).unwrap().to_string(), expected);
    }
    assert_eq!(Rounding::nearest(1).apply(0.15).unwrap().to_string(), "0.2");
    assert_eq!(
        [0.000_012_345, 12_345.6, 0.0].map(show),
        ["0.00001235", "12350", "0"]
    );
    sheet(AMMONIA)
        .with("rounding=nearest")
        .run()
        .has("mdl-reported", 0.042)
        .finds("rounding", Advice);
    sheet(AMMONIA)
        .with("rounding=nearest|precision=1-places")
        .run()
        .is(Incomplete)
        .lacks("mdl-reported");
}

#[test]
fn why_there_is_no_mdl() {
    assert_eq!(
        sheet("0.20 0.21")
            .found(assess::study)
            .set
            .count()
            .missing(),
        5
    );
    for (results, why) in [
        ("0.2 0.3 ND", Unusable::NonDetects(1)),
        ("0.1 0.1", Unusable::AllEqual(0.1)),
    ] {
        assert_eq!(sheet(results).found(assess::study).set.unusable, Some(why));
    }
    let mistyped = RowProblem::Result {
        text: "O.21".into(),
        cause: Unreadable::LetterForDigit,
    };
    assert_eq!(
        row_problem(&sheet(AMMONIA).spikes("O.21").read()),
        (8, mistyped)
    );
}

#[test]
fn the_level_includes_what_a_matrix_held() {
    let matrix = sheet(AMMONIA).with("sample=matrix|spike=0.15");
    assert_eq!(
        matrix.found(assess::study).set.missing_level(),
        Some(MissingLevel::Native)
    );
    let matrix = matrix.with("native=0.1");
    assert_digits(
        matrix.found(assess::study).checks.low_spike.unwrap().level,
        0.25,
    );
}

#[test]
fn signal_to_noise_is_from_two_and_a_half_to_ten() {
    for (ratio, status) in [(2.49, Advice), (2.5, Pass), (10.0, Pass), (10.01, Advice)] {
        assert_eq!(SignalToNoise(ratio).status(), status);
    }
}

#[test]
fn what_the_blanks_show() {
    for (blanks, expected) in [
        ("", MethodBlank::NoneRecorded),
        ("0.042 ND <0.042", MethodBlank::BelowMdl),
        ("0.01 0.043", MethodBlank::NotBelowMdl(0.043)),
        ("<0.043", MethodBlank::CensoredAboveMdl(exact("0.043"))),
    ] {
        assert_eq!(
            sheet(AMMONIA)
                .blanks(blanks)
                .found(assess::study)
                .checks
                .blank,
            Some(expected)
        );
    }
    let subtracting = sheet(AMMONIA)
        .with("subtract-blanks=yes")
        .blanks("0 0 0 0 0 0 ND");
    assert_eq!(
        subtracting.found(assess::study).checks.subtraction,
        Some(Count::new(6, 7))
    );
}

#[test]
fn a_mean_below_s_gives_no_mdl() {
    // Each has s = 1. The means are 1 and 0.999.
    let sheet = |results| {
        Study::new(ProcedureId::Replicates)
            .with("spike=5")
            .spikes(results)
            .run()
    };
    sheet("0 0 0 1 2 2 2").has("mdl", 3.143);
    sheet("-0.001 -0.001 -0.001 0.999 1.999 1.999 1.999")
        .lacks("mdl")
        .is(Verdict::NotReportable);
}

#[test]
fn a_result_keeps_its_own_units() {
    let in_units = |units| {
        Study::new(ProcedureId::Replicates)
            .with("spike=250|units=ug/L")
            .spikes("200 210 220")
            .rows(
                Kind::Spike,
                "0.22 0.24 0.21 0.23",
                &[(Column::Level, "0.25"), (Column::Units, units)],
            )
    };
    in_units("mg/L")
        .run()
        .is(Verdict::Reportable)
        .has("mdl", 42.279_18);
    in_units("mg/kg").run().is(Verdict::Incomplete);
}

/// The blanks have a mean of 0.0371429 and s of 0.0134519, so their MDL is 0.0794221.
#[test]
fn a_passing_sheet_says_that_a_permit_needs_revision_2() {
    let alone = sheet(AMMONIA).run().is(Verdict::Reportable);
    assert_eq!(alone.heading, "Passes Appendix C");
    assert_eq!(
        alone.findings,
        ["Permits now need EPA's Revision 2, which adds blanks."]
    );

    let six = "0.0185714 0.0285714 0.0385714 0.0385714 0.0585714 0.0285714";
    assert_eq!(sheet(AMMONIA).blanks(six).run().findings, alone.findings);
    let seven = sheet(AMMONIA).blanks(six).blanks("0.0485714").run();
    assert_eq!(seven.heading, "Passes Appendix C");
    assert!(seven.findings[0].contains("Revision 2 gives an MDL of 0.080"));
}

#[test]
fn the_nine_lines_are_there_with_or_without_results() {
    for (results, values) in [
        ("", ",,,,,,,,"),
        (AMMONIA, "0.2186,0.01345,3.143,0.04228,0.1345,,,16.25,"),
    ] {
        let lines = super::PROCEDURE.lines(&sheet(results).run());
        let labels: Vec<_> = lines.iter().map(|line| line.label).collect();
        assert_eq!(
            labels.join(","),
            "Mean,Std. dev.,t,MDL,LOQ,High spike check,Low spike check,S/N,Grubbs check"
        );
        let shown: Vec<_> = (lines.iter())
            .map(|line| line.figure.clone().unwrap_or_default().text)
            .collect();
        assert_eq!(shown.join(","), values);
        assert_eq!(lines.iter().filter(|line| line.check.is_some()).count(), 4);
    }
}

#[test]
fn the_t_table_has_the_studys_own_line() {
    let own = |study: Study| {
        let lines = crate::procedures::t_table(&study.run()).into_iter();
        lines
            .filter(|line| line.is_the_studys)
            .map(|line| (line.results, line.t))
            .collect::<Vec<_>>()
    };
    assert_eq!(own(sheet("")), []);
    assert_eq!(own(sheet(AMMONIA)), [(7, 3.143)]);
    assert_eq!(own(case("phosphorus.txt")), [(102, 2.364)]);
}

#[test]
fn a_passing_verdict_names_an_outlier() {
    let passing = sheet(AMMONIA).spikes("0.35").run().is(Verdict::Reportable);
    assert!(passing.findings[0].starts_with("Replicate 8 (0.35) is far from the other results."));
}
