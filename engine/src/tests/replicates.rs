//! Appendix C.

use super::*;
use crate::stats::number::show;
use crate::stats::rounding::{Precision, Rounding};
use Status::{Advice, Fail, Needed, NotRun, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

fn sheet(results: &str) -> Study {
    Study::new("replicates")
        .with("spike=0.25|units=mg/L")
        .spikes(results)
}

fn lead_excluded() -> Study {
    case("lead.csv").cell(Kind::Spike, 4, Column::Excluded, "Grubbs outlier")
}

#[test]
fn grubbs_flags_and_never_removes() {
    case("lead.csv")
        .run()
        .has("n", 8.0)
        .has("grubbs-high", 2.4403)
        .has("grubbs-critical", 2.22)
        .finds("outlier", Advice)
        .says("2.242 with it and 0.4228 without");
    sheet("10.2 9.5 10.1 10.3 9.8 9.9 11.9 10.0")
        .run()
        .has("grubbs-high", 2.3246)
        .finds("outlier", Advice);
    sheet("0.523 0.562 0.601 0.498 0.547 0.525 0.578 0.503")
        .run()
        .has("grubbs-high", 1.6145)
        .finds("outlier", Pass);
    assert!(
        sheet(&AMMONIA.replace("0.24", "24")).run().findings[0]
            .starts_with("Replicate 5 (24) is far")
    );
    sheet("4.9 4.7 4.6 4.5 1.0 4.7 4.8 4.8")
        .run()
        .says("1.0 is an outlier");
}

#[test]
fn the_spike_checks_are_strict_and_suggest_a_new_spike() {
    lead_excluded()
        .run()
        .finds("high-spike", Fail)
        .finds("low-spike", Pass)
        .says("11.8 times")
        .says("0.43 to 2.1 ug/L");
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
        .finds("high-spike", NotRun)
        .says("5 more replicates");
    sheet(AMMONIA)
        .spikes("O.21")
        .run()
        .is(Incomplete)
        .finds("high-spike", NotRun)
        .says("Replicate 8");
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
        .lacks("mdl")
        .says("higher spike");
    sheet(&"0.1 ".repeat(7))
        .run()
        .is(NotReportable)
        .has("sd", 0.0)
        .lacks("mdl")
        .says("further digits");
    sheet(AMMONIA)
        .with("spike=")
        .run()
        .is(Incomplete)
        .has("mdl", AMMONIA_MDL)
        .finds("spike-level", Needed);
    for spike in ["0", "-1"] {
        assert_eq!(
            sheet(AMMONIA)
                .with(&format!("spike={spike}"))
                .run()
                .is(Incomplete)
                .guidance
                .field_problems[0]
                .0,
            "spike"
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
        .has("recovery", 79.05)
        .says("0.25 is above the MDL");
    sheet(AMMONIA)
        .with("sample=matrix")
        .run()
        .is(Incomplete)
        .says("native concentration");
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
    subtracting.run().is(Incomplete).says("1 more blank");
    subtracting
        .blanks("0.03")
        .run()
        .is(Reportable)
        .has("mean", 0.198_571_4)
        .has("mdl", AMMONIA_MDL);
}

#[test]
fn levels_are_never_pooled() {
    sheet(AMMONIA)
        .at(Kind::Spike, "1", "0.9")
        .run()
        .has("mdl", AMMONIA_MDL)
        .says("Spiked at 1, not 0.25");
}

#[test]
fn rounding_is_decimal() {
    let up = Rounding {
        precision: Precision::Digits(2),
        up: true,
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
