//! The examples and the self-check.

use super::*;
use mdl_engine::examples::EXAMPLES;
use mdl_engine::examples::self_check;
use mdl_engine::study::field::Input;

#[test]
fn the_self_check_agrees() {
    for line in self_check::run(today()) {
        assert_eq!(
            line.computed, line.expected,
            "{} {}",
            line.case, line.figure
        );
    }
}

#[test]
fn every_procedure_has_an_example_that_works_on_any_date() {
    assert!(Procedure::all().all(|procedure| {
        EXAMPLES
            .iter()
            .any(|example| example.procedure == procedure.id)
    }));
    for example in EXAMPLES {
        let expected = if example.title.starts_with("Lead, with") {
            Verdict::NotReportable
        } else {
            Verdict::Reportable
        };
        example.study(today()).run().is(expected);
        for date in (0..12).map(|step| today().plus_days(step * 47)) {
            assert!(
                evaluate(&example.study(date), date)
                    .is(expected)
                    .guidance
                    .before_adopting
                    .is_empty(),
                "{} {date}",
                example.title
            );
        }
    }
}

#[test]
fn an_empty_sheet_of_any_procedure_says_what_is_needed_and_fails_nothing() {
    for procedure in Procedure::all() {
        let evaluation = Study::new(procedure.id).run().is(Verdict::Incomplete);
        assert!(evaluation.figures.is_empty() && !evaluation.findings.is_empty());
        assert!(
            evaluation
                .checks
                .iter()
                .all(|check| check.status == Status::NotRun),
            "{:?}",
            evaluation.checks
        );
    }
}

#[test]
fn an_unreadable_box_holds_up_the_verdict_of_any_procedure() {
    for example in EXAMPLES {
        let study = example.study(today());
        let form = Procedure::of(&study).form;
        let parsed = form.fields().filter(|field| {
            !matches!(field.input, Input::Text | Input::Tick) && (form.applies)(&study, field)
        });
        for field in parsed {
            let mut slipped = study.clone();
            slipped.set(field.key, "1x/2");
            let evaluation = evaluate(&slipped, today());
            let faults = &evaluation.guidance.field_problems;
            assert!(
                evaluation.verdict == Verdict::Incomplete
                    && faults.iter().any(|fault| fault.key == field.key),
                "{}: {}",
                example.title,
                field.label
            );
        }
    }
}
