//! Tests of setting up a lab's tests.

use super::*;
use mdl_engine::catalogue::{self, Group, LimitSource};
use mdl_engine::daily_log::setup::{AlreadyThere, ChosenTests, NewTest, NotFinished};

fn filled(name: &str, boxes: &'static str) -> NewTest {
    let mut test = NewTest::named(name);
    for (key, text) in boxes.split('|').filter_map(|one| one.split_once('=')) {
        test.set(key, text);
    }
    test
}

fn labels(test: &NewTest) -> String {
    let labels: Vec<_> = test.asked().iter().map(|asked| asked.field.label).collect();
    labels.join(", ")
}

fn names(chosen: &ChosenTests) -> Vec<&str> {
    chosen.all().iter().map(|test| &*test.name).collect()
}

#[test]
fn a_tests_name_says_where_its_limits_usually_come_from() {
    for (name, source) in [
        ("Ammonia", LimitSource::OwnStudy),
        ("Phenol", LimitSource::OwnStudy),
        ("Chemical oxygen demand", LimitSource::OwnStudy),
        ("Total suspended solids", LimitSource::Fixed),
        ("CBOD5", LimitSource::Fixed),
        ("Alkalinity", LimitSource::Fixed),
        ("Copper", LimitSource::OtherLab),
        ("pH (field)", LimitSource::NoLimits),
        ("E. coli", LimitSource::NoLimits),
        ("Dissolved oxygen", LimitSource::NoLimits),
    ] {
        assert_eq!(new_test(name).test().source(), source, "{name}");
    }
}

#[test]
fn each_test_is_asked_only_what_it_needs() {
    let existing = "Existing MDL, Last determined or verified, Existing LOQ";
    assert_eq!(
        labels(&NewTest::named("Ammonia")),
        format!("Instrument, Method, Units, Spike concentration, {existing}")
    );
    assert_eq!(labels(&NewTest::named("pH")), "Method, Units");
    let mut solids = NewTest::named("TSS");
    assert_eq!(labels(&solids), "Method, Units, Reporting limit");
    solids.source = LimitSource::OwnStudy;
    assert_eq!(
        labels(&solids),
        format!("Instrument, Method, Units, {existing}")
    );
}

#[test]
fn a_tick_is_enough_for_every_test_in_the_catalogue() {
    for usual in catalogue::all() {
        let logged = LoggedTest::of(new_test(&usual.name));
        assert_eq!(logged.lab.study(&logged.id).run().guidance.questions, []);
        assert!(logged.lab.is_set_up());
    }
    for name in ["TSS", "BOD"] {
        let in_force = Timeline::of(&new_test(name)).on(day("2020-01-01"));
        assert_eq!(in_force.limit.unwrap().values[0].detection, "2");
    }
}

#[test]
fn a_fixed_limit_can_be_changed_and_is_in_the_units_that_were_typed() {
    let study = filled("TSS", "reporting-limit=2500|units=ug/L")
        .study(today())
        .unwrap();
    let limit = Timeline::of(&study).on(today()).limit.unwrap();
    assert_eq!(
        [&limit.values[0].detection, &limit.values[0].units],
        ["2500", "ug/L"]
    );
}

#[test]
fn what_was_typed_for_another_source_stays_out_of_the_study() {
    let mut ammonia = filled(
        "Ammonia",
        "spike=0.2.5|existing-mdl=0.04|existing-date=2026-01-05",
    );
    ammonia.source = LimitSource::OtherLab;
    let study = ammonia.study(today()).unwrap();
    assert_eq!(
        (study.test().source(), study.has_limit()),
        (LimitSource::OtherLab, false)
    );
    ammonia.source = LimitSource::OwnStudy;
    assert_eq!(ammonia.study(today()).unwrap_err()[0].key, "spike");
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
    let at_fault = |name, boxes| {
        let faults = filled(name, boxes).study(today()).unwrap_err();
        faults.iter().map(|fault| fault.key).collect::<Vec<_>>()
    };
    for (boxes, key) in [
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
        assert_eq!(at_fault("Ammonia", boxes), [key], "{boxes}");
    }
    for boxes in [
        "reporting-limit=0",
        "reporting-limit=-2",
        "reporting-limit=two",
    ] {
        assert_eq!(at_fault("BOD", boxes), ["reporting-limit"], "{boxes}");
    }
}

#[test]
fn another_name_for_a_test_makes_a_second_one_only_when_asked() {
    let refusal = Err(AlreadyThere::OtherName {
        typed: "NH3-N".into(),
        known: "Ammonia".into(),
    });
    let (mut chosen, ammonia) = (ChosenTests::default(), new_test("Ammonia"));
    assert_eq!(chosen.add(" NH3-N ", &[&ammonia]), refusal);
    assert_eq!(
        chosen.add("ammonia", &[&ammonia]),
        Err(AlreadyThere::SameName("Ammonia".into()))
    );
    chosen.add_separately("NH3-N");
    assert_eq!(
        chosen.finish(&[&ammonia], today()).unwrap()[0].name(),
        "NH3-N"
    );

    let mut ticked = ChosenTests::default();
    ticked.tick("Ammonia", true);
    assert_eq!(ticked.add("NH3-N", &[]), refusal);
    assert_eq!(names(&ticked), ["Ammonia"]);
}

#[test]
fn a_test_is_offered_once_whatever_it_is_called() {
    let mut chosen = ChosenTests::default();
    for name in ["Total P", "copper", ""] {
        chosen.add(name, &[]).unwrap();
    }
    assert_eq!(names(&chosen), ["Total P", "Copper"]);
    let tried_out = Study::new(ProcedureId::Replicates).with("analyte=TKN");
    let offered = chosen.offered(Group::Usual, &[&new_test("NH3-N"), &tried_out]);
    let has = |name: &str| offered.iter().any(|other| other == name);
    assert_eq!(
        ["Ammonia", "Total phosphorus", "Copper", "Total P", "TKN"].map(has),
        [false, false, false, true, true]
    );
}

#[test]
fn a_test_that_arrived_after_it_was_ticked_is_not_added_again() {
    let mut chosen = ChosenTests::default();
    chosen.tick("BOD", true);
    assert!(matches!(
        chosen.finish(&[&new_test("BOD5")], today()),
        Err(NotFinished::AddedMeanwhile { .. })
    ));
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
