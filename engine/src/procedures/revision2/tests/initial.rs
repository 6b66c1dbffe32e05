//! Revision 2's initial study and blank rules.

use super::findings;
use crate::procedures::remark::SpikeFailure;
use crate::procedures::revision2::rules::blanks::MdlFromBlanks;
use crate::procedures::revision2::rules::design::{InstrumentResults, ResultsNeeded};
use crate::procedures::revision2::rules::limits::GreaterMdl;
use crate::study::ExclusionCause;
use crate::test_support::revision2::{CLEAN, study};
use crate::test_support::*;
use Status::{Advice, Fail, Needed, Pass};
use Verdict::{Incomplete, NotReportable, Reportable};

#[test]
fn each_blank_rule() {
    study(AMMONIA, CLEAN)
        .run()
        .is(Reportable)
        .lacks("mdl-blanks")
        .has("mdl", AMMONIA_MDL);
    study(AMMONIA, "-0.02 -0.01 0.00 -0.03 0.01 -0.02 -0.01")
        .run()
        .has("mdl-blanks", AMMONIA_MDL);
    study(AMMONIA, "0 0 0.02 0 0 0.05 0")
        .run()
        .has("mdl", 0.070_183_87);
    study(AMMONIA, "ND ND 0.02 ND <0.5 0.05 ND")
        .run()
        .has("mdl", 0.05)
        .finds("blank-readings", Advice);
    study(AMMONIA, &"0.01 ".repeat(7))
        .run()
        .is(Reportable)
        .has("mdl-blanks", 0.01)
        .finds("blank-readings", Advice);
}

#[test]
fn the_rank_rule_starts_at_100_blanks() {
    let blanks =
        |non_detects: usize, rest: &str| study(AMMONIA, &("ND ".repeat(non_detects) + rest));
    blanks(96, "1 2 3").run().has("mdl-blanks", 3.0);
    blanks(97, "1 2 3").run().has("mdl-blanks", 2.0);
    // 150 × 0.99 = 148.5, which rounds up.
    blanks(147, "1 2 3").run().has("mdl-blanks", 2.0);
    blanks(148, "1 2 3").run().has("mdl-blanks", 1.0);
    blanks(99, "3").run().lacks("mdl-blanks");
    let rule = |study: Study| findings(&study).from_blanks;
    assert!(matches!(
        rule(blanks(147, "1 2 3")),
        MdlFromBlanks::Ranked { rank: 149, .. }
    ));
    assert!(matches!(
        rule(blanks(148, "1 2 3")),
        MdlFromBlanks::Ranked { rank: 149, .. }
    ));
    assert!(matches!(
        rule(blanks(99, "3")),
        MdlFromBlanks::Ranked {
            rank: 99,
            mdl: None
        }
    ));
    let ninety_nine = study(AMMONIA, &("0 ".repeat(97) + "1 2")).with("rank-blanks=yes");
    assert!(matches!(rule(ninety_nine), MdlFromBlanks::Spread(_)));
    study(AMMONIA, &("0 ".repeat(98) + "1 2"))
        .with("rank-blanks=yes")
        .run()
        .has("mdl-blanks", 1.0);
}

#[test]
fn one_failed_spike_fails_an_initial_study() {
    study(&format!("{AMMONIA} ND"), CLEAN)
        .run()
        .is(NotReportable)
        .lacks("mdl");
    study(&format!("{AMMONIA} 0"), CLEAN)
        .run()
        .is(NotReportable)
        .has("n", 8.0);
    study(AMMONIA, CLEAN)
        .cell(Kind::Spike, 0, Column::Identified, "no")
        .run()
        .finds("failed-spikes", Fail)
        .has("mdl-spikes", AMMONIA_MDL);
}

#[test]
fn nothing_of_appendix_c_can_fail_it() {
    study("4.9 4.7 4.6 4.5 6.8 4.7 4.8 4.8", CLEAN)
        .with("spike=500")
        .run()
        .is(Reportable);
    study(&format!("{AMMONIA} 9"), CLEAN)
        .cell(Kind::Spike, 7, Column::Excluded, "Grubbs outlier")
        .run()
        .finds("exclusions", Advice);
}

#[test]
fn what_is_missing_is_named() {
    let five = study(AMMONIA, "")
        .rows(Kind::Blank, "0 0 0", &[(Column::Date, "2026-09-01")])
        .rows(Kind::Blank, "0 0", &[(Column::Date, "2026-09-02")]);
    five.run().is(Incomplete);
    let blanks = findings(&five).design.blanks.batches;
    assert_eq!((blanks.results_needed(), blanks.dates_analyzed), (2, 2));

    let all = |column, text| {
        (0..7).fold(study(AMMONIA, CLEAN), |study, row| {
            study.cell(Kind::Spike, row, column, text)
        })
    };
    for (column, text, expected) in [
        (Column::Batch, "B1", [1, 3, 3]),
        (Column::Prepared, "2026-08-30", [1, 1, 3]),
    ] {
        let study = all(column, text);
        study
            .run()
            .is(Incomplete)
            .finds("spike-batches", Needed)
            .finds("blank-batches", Pass);
        let spread = findings(&study).design.spikes.unwrap().batches;
        assert_eq!(
            [
                spread.different,
                spread.dates_prepared,
                spread.dates_analyzed
            ],
            expected
        );
        assert_eq!(spread.results_needed(), 2);
    }
    all(Column::Date, "")
        .run()
        .is(Incomplete)
        .has("mdl", AMMONIA_MDL)
        .finds("dates", Needed);
    study(AMMONIA, CLEAN)
        .with("spike=")
        .run()
        .is(Incomplete)
        .has("mdl", AMMONIA_MDL);
    study(&format!("{AMMONIA} 0.61"), CLEAN)
        .with("spike=")
        .run()
        .finds("mixed-levels", Advice);
}

#[test]
fn each_instrument_needs_two_of_each_on_different_dates() {
    let on_b = |study: Study, kind, rows: [usize; 2]| {
        rows.into_iter().fold(study, |study, row| {
            study.cell(kind, row, Column::Instrument, "B")
        })
    };
    let two = on_b(
        study(AMMONIA, CLEAN).with("instrument=A"),
        Kind::Spike,
        [0, 1],
    );
    let same_day = on_b(two.clone(), Kind::Blank, [0, 3]);
    same_day.run().is(Incomplete);
    assert_eq!(
        findings(&same_day).design.instruments[0].share,
        InstrumentResults::Of(
            "B",
            ResultsNeeded {
                spikes: 0,
                blanks: 1
            }
        )
    );
    let enough = on_b(two, Kind::Blank, [0, 1]);
    enough.run().is(Reportable);
    enough
        .cell(Kind::Spike, 0, Column::SampleId, "X")
        .cell(Kind::Spike, 3, Column::SampleId, "X")
        .run()
        .finds("preparations", Needed);
}

#[test]
fn bad_rows_are_named() {
    let with =
        |column, text| study(&format!("{AMMONIA} 0.9"), CLEAN).cell(Kind::Spike, 7, column, text);
    let future = with(Column::Date, "2026-09-30");
    future.run().has("n", 7.0).finds("future-dates", Advice);
    assert_eq!(future.left_out(LeftOut::InTheFuture), 1);

    let other_level = with(Column::Level, "1");
    other_level.run().has("mdl", AMMONIA_MDL);
    assert_eq!(
        other_level.left_out(LeftOut::OtherLevel {
            own: exact("1"),
            study: exact("0.25")
        }),
        1
    );

    let (analyzed, prepared) = (day("2026-09-02"), day("2026-09-20"));
    let (text, cause) = (
        "0.9".into(),
        crate::study::reading::Unreadable::units("mg/kg", "mg/L"),
    );
    for (study, problem) in [
        (
            with(Column::Prepared, "2026-09-20"),
            RowProblem::AnalyzedBeforePrepared { analyzed, prepared },
        ),
        (
            with(Column::Units, "mg/kg"),
            RowProblem::Result { text, cause },
        ),
    ] {
        study.run().is(Incomplete);
        assert_eq!(row_problem(&study.read()), (8, problem));
    }
}

#[test]
fn scope_blanks_only_and_matrix() {
    for name in [
        "BOD",
        "BOD5",
        "pH",
        "Specific conductance",
        "Carbonaceous BOD",
        "Fecal coliform",
        "Dissolved oxygen",
    ] {
        study(AMMONIA, CLEAN)
            .with(&format!("analyte={name}"))
            .run()
            .is(NotReportable)
            .lacks("mdl");
    }
    study(AMMONIA, CLEAN)
        .with("analyte=Phenol")
        .run()
        .is(Reportable);
    study("", "0 0 0.02 0 0 0.05 0")
        .with("blanks-only=yes|spike=|analyte=Total suspended solids")
        .run()
        .is(Reportable)
        .has("mdl", 0.070_183_87);
    study("", CLEAN)
        .with("blanks-only=yes")
        .run()
        .is(NotReportable)
        .lacks("mdl");
    for (signal, status) in [("4.9", Advice), ("5", Pass), ("20", Pass), ("21", Advice)] {
        study(AMMONIA, CLEAN)
            .with(&format!("sample=unspiked|spike=|native-signal={signal}"))
            .run()
            .is(Reportable)
            .finds("matrix-signal", status);
    }
}

#[test]
fn the_labs_loq_rule() {
    let with = |fields| study(AMMONIA, CLEAN).with(fields).run();
    with("loq-multiple=3").has("loq", 0.126_837_5);
    with("loq-rule=minimum-level").has("loq-reported", 0.1);
    with("loq-rule=stated|stated-loq=0.125").has("loq-reported", 0.125);
    with("loq-rule=stated|stated-loq=0.04").is(NotReportable);
    with("loq-rule=stated").is(Incomplete);
}

#[test]
fn which_blank_rule_applies_and_which_mdl_decides() {
    let found = |blanks| {
        let study = study(AMMONIA, blanks);
        let found = findings(&study);
        (found.from_blanks, found.greater.unwrap())
    };
    assert!(matches!(
        found(CLEAN),
        (
            MdlFromBlanks::NoneNumerical,
            GreaterMdl::Spikes { blanks: None, .. }
        )
    ));
    assert!(matches!(
        found("ND ND 0.02 ND <0.5 0.04 ND"),
        (
            MdlFromBlanks::Highest { numerical: 2, .. },
            GreaterMdl::Spikes { .. }
        )
    ));
    assert!(matches!(
        found("0 0 0.02 0 0 0.05 0"),
        (MdlFromBlanks::Spread(_), GreaterMdl::Blanks { .. })
    ));
}

#[test]
fn how_a_spike_fails() {
    let study = study("0.2 ND 0 0.2", CLEAN).cell(Kind::Spike, 3, Column::Identified, "no");
    let failures = [
        None,
        Some(SpikeFailure::NonDetect),
        Some(SpikeFailure::NotAboveZero),
        Some(SpikeFailure::Unidentified),
    ];
    for (position, failure) in failures.into_iter().enumerate() {
        assert_eq!(
            study.remark(Kind::Spike, position),
            failure.map(Flag::FailedSpike).map(RowRemark::Flag)
        );
    }
}

#[test]
fn only_a_plain_description_names_a_cause() {
    for (description, cause) in [
        ("Outlier: cracked vial", ExclusionCause::Spilled),
        ("Flask was broken in digestion", ExclusionCause::Spilled),
        ("MISLABELED", ExclusionCause::Mislabelled),
        ("Lamp failure", ExclusionCause::InstrumentFault),
        ("Spiked twice", ExclusionCause::WronglyPrepared),
        ("Batch rejected, samples rerun", ExclusionCause::Rejected),
    ] {
        assert_eq!(
            ExclusionCause::named_by(description),
            Some(cause),
            "{description}"
        );
    }
    for description in [
        "Outside the control chart",
        "Rejected by Grubbs on this batch",
        "Not spilled, just high",
        "Wasn't mislabelled",
        "Probably mislabelled",
        "Too high, must have been mislabeled",
        "Looks like a spill",
        "Instrument fault?",
        "Contaminated",
    ] {
        assert_eq!(ExclusionCause::named_by(description), None, "{description}");
    }
}

#[test]
fn an_initial_study_may_drop_an_outlier_with_advice_but_not_a_failed_spike() {
    let without = |result| {
        study(&format!("{AMMONIA} {result}"), CLEAN)
            .cell(Kind::Spike, 7, Column::Excluded, "Odd")
            .run()
    };
    without("0.001").is(Reportable).finds("exclusions", Advice);
    without("0").is(Incomplete).finds("exclusions", Needed);
}

#[test]
fn no_more_spikes_are_asked_for_while_some_lack_their_dates() {
    let half_dated = Study::new(ProcedureId::Revision2)
        .with("spike=0.25")
        .spikes(AMMONIA)
        .cell(Kind::Spike, 0, Column::Date, "2026-09-01");
    let evaluation = half_dated.run().finds("spike-batches", Status::Needed);
    assert_eq!(evaluation.check("spike-batches").unwrap().remedy, "");
}
