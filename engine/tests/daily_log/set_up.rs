//! Tests of setting up a lab's tests.

use super::*;
use mdl_engine::catalogue::{self, LimitSource};
use mdl_engine::daily_log::setup::{ProcedureFit, new_test, problems};

#[test]
fn a_tests_name_decides_its_procedure() {
    for (name, fit) in [
        ("Ammonia", ProcedureFit::SpikesAndBlanks),
        ("Phenol", ProcedureFit::SpikesAndBlanks),
        ("Chemical oxygen demand", ProcedureFit::SpikesAndBlanks),
        ("Total suspended solids", ProcedureFit::Fixed),
        ("tss", ProcedureFit::Fixed),
        ("CBOD5", ProcedureFit::Fixed),
        ("Biochemical oxygen demand", ProcedureFit::Fixed),
        ("pH", ProcedureFit::NoMdl),
        ("E. coli", ProcedureFit::NoMdl),
    ] {
        assert_eq!(ProcedureFit::of(name), fit, "{name}");
    }
}

#[test]
fn every_usual_test_takes_a_blank_and_asks_nothing() {
    for usual in catalogue::all().iter().filter(|usual| usual.takes_blanks) {
        let name = &usual.name;
        assert_eq!(problems(&new_test(name), today()), []);
        let mut logged = LoggedTest::of(new_test(name));
        assert_eq!(logged.blanks("0.1").line().recent_blanks, [0.1]);
        assert_eq!(
            logged.line().spike.is_some(),
            usual.source == LimitSource::OwnStudy
        );
        assert_eq!(logged.lab.study(&logged.id).run().guidance.questions, []);
        assert!(logged.lab.is_set_up());
    }
}

#[test]
fn bod_has_its_methods_limit_ready() {
    let logged = LoggedTest::of(new_test("BOD"));
    assert_eq!((logged.actions(), logged.line().mdl), (vec![], Some(2.0)));
}

#[test]
fn a_spike_level_that_was_left_out_is_asked_for() {
    assert_eq!(
        LoggedTest::of(new_test("Ammonia")).line().next[0],
        NextStep::NoLevel
    );
}

#[test]
fn each_mistake_is_marked_at_its_box() {
    for (boxes, at_fault) in [
        ("spike=0.2.5", "spike"),
        ("spike=0", "spike"),
        ("units=", "units"),
        ("existing-mdl=0.04", "existing-date"),
        ("existing-mdl=0.04|existing-date=last May", "existing-date"),
        (
            "existing-mdl=0.04|existing-date=2026-09-30",
            "existing-date",
        ),
        ("existing-date=2026-01-05", "existing-mdl"),
        (
            "existing-mdl=<0.04|existing-date=2026-01-05",
            "existing-mdl",
        ),
        (
            "existing-mdl=0.04|existing-date=2026-01-05|existing-loq=0.04",
            "existing-loq",
        ),
        (
            "existing-mdl=0.4|existing-date=2026-01-05|spike=0.25",
            "spike",
        ),
    ] {
        let found = problems(&new_test("Ammonia").with(boxes), today());
        assert_eq!(
            found.iter().map(|found| found.key).collect::<Vec<_>>(),
            [at_fault],
            "{boxes}"
        );
    }
}

#[test]
fn a_study_is_on_today_once_it_has_a_limit_or_a_routine() {
    let (mut lab, id) = lab_with(case("ammonia.csv"));
    assert!(!lab.study(&id).is_on_today());
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    assert!(lab.study(&id).is_on_today() && !lab.is_set_up());
    assert!(case("fluorine.csv").is_on_today());
    assert!(!case("fluorine.csv").with("purpose=off-today").is_on_today());
}

#[test]
fn a_lab_that_only_confirms_the_tests_it_has_is_set_up() {
    let (mut lab, _) = lab_with(case("fluorine.csv"));
    assert!(!lab.is_set_up());
    lab.set_up(vec![], "", None);
    assert!(lab.is_set_up());
}

#[test]
fn a_new_study_starts_under_revision_2_once_the_lab_is_set_up() {
    assert_eq!(
        Lab::new(1, 1).study("new").procedure,
        ProcedureId::Replicates
    );
    let mut lab = LoggedTest::ammonia().lab;
    let [typed, switched] = [(); 2].map(|()| lab.new_id());
    assert_eq!(lab.study(&typed).procedure, ProcedureId::Revision2);
    assert_eq!(lab.studies().count(), 1);

    lab.type_cell(&typed, Kind::Spike, 0, Column::Result, "0.21");
    assert!(lab.undo(&worksheet(&typed)).is_ok());
    assert_eq!(lab.study(&typed).procedure, ProcedureId::Revision2);

    lab.edit(&switched, |study| study.procedure = ProcedureId::Replicates);
    lab.type_field(&switched, "analyte", "Lead");
    assert_eq!(lab.study(&switched).procedure, ProcedureId::Replicates);
}
