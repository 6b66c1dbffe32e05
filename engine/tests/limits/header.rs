//! Changing the header of a study that has a limit.

use super::*;
use LimitStatus::{Due, InForce, Redetermine};
use Status::{Advice, Needed, Pass};
use Verdict::{Incomplete, Reportable};
use mdl_engine::reporting::report;

const ADOPTED: &str = "0.043 / 0.15 mg/L";

fn in_december() -> Plant {
    let mut plant = Plant::usual();
    plant.on("2026-12-10");
    plant
}

/// The plant's lab file, as the first release would have saved it after these changes.
fn in_the_first_release(change: impl FnOnce(Study) -> Study) -> Plant {
    let mut plant = in_december();
    let studies = [change(plant.study())];
    let file = serde_json::json!({"product": "MDL Calculator", "format": 1, "version": "1.0.0", "saved": "2026-12-10", "studies": studies});
    plant.lab = LabFile::read(file.to_string().as_bytes(), &|_| None)
        .unwrap()
        .lab();
    plant
}

#[test]
fn only_a_real_change_to_a_study_with_a_limit_is_asked_about() {
    for (fields, is_asked) in [
        (
            "units=MG/L|spike=0.250|instrument=a|method=epa 350.1|analyte=NH3",
            false,
        ),
        ("units=ug/L", true),
        ("spike=0.5", true),
        ("method=SM 4500", true),
        ("instrument=B", true),
        ("instrument=", true),
    ] {
        let mut plant = in_december();
        assert_eq!(
            plant.set(fields).lab.held_change().is_some(),
            is_asked,
            "{fields}"
        );
        // Neither a reason nor a closing page stands in for the answer.
        plant.lab.finish_because("Because");
        plant.may_keep().has("mdl", 0.033_191);
    }
    assert!(
        Plant::open("header-raised-pools")
            .set("units=ug/L|spike=250")
            .lab
            .held()
            .is_none()
    );
    assert!(
        Plant::open("skipped-quarters")
            .set("units=ug/L")
            .lab
            .held()
            .is_some()
    );
}

#[test]
fn a_typed_mdl_and_the_samples_go_with_the_units() {
    let mut plant = Plant::open("skipped-quarters");
    plant
        .set("standard=0.6|units=ug/L")
        .means_from("2026-12-21")
        .stands("43 / 150 ug/L", Due);
    let report = report(&plant.study(), plant.today).is(Reportable);
    assert_eq!(
        report.tables[0].rows[0][2..9],
        ["0.5 mg/L", "", "500", "43", "150", "ug/L", "Complies"]
    );
    let unconvertible = ChangeMeaning::From {
        day: "2026-12-21",
        retires: false,
    };
    assert_eq!(
        plant.set("units=mg/kg").means(unconvertible),
        Err(NotRecorded::NotConvertible)
    );
}

#[test]
fn a_raised_level_restarts_from_its_date_and_can_be_undone() {
    let mut plant = in_december();
    let before = plant.study();
    plant
        .set("spike=0.5")
        .means_from("2026-12-10")
        .restarts(Restart::LevelChanged)
        .is(Incomplete);
    plant.on("2026-12-09").stands(ADOPTED, Due);
    assert!(plant.lab.undo(&worksheet(&plant.id)).is_ok());
    assert_eq!(plant.study(), before);

    plant
        .on("2026-12-10")
        .set("spike=0.5")
        .means_from("2026-12-01");
    plant.log(
        Kind::Spike,
        "0.45 0.46 0.47 0.47 0.49 0.46 0.48",
        "2026-12-01",
        "A",
    );
    plant
        .restarts(Restart::LevelChanged)
        .has("mdl", AMMONIA_MDL);
    plant.adopt("2026-12-10").unwrap();
    plant.stands(ADOPTED, InForce);
}

#[test]
fn a_mislabelled_level_or_instrument_changes_no_limit() {
    let mut plant = in_december();
    for fields in ["spike=0.2", "instrument=Meter 1", "method=EPA 350.1 Rev. 2"] {
        plant.set(fields).means(ChangeMeaning::Mislabelled).unwrap();
    }
    plant
        .stands(ADOPTED, Due)
        .may_keep()
        .has("n", 15.0)
        .has("spike-level", 0.2);
    assert_eq!(plant.study().instruments_in_use(), ["Meter 1"]);
    let record = plant.lab.latest_record(&plant.id).unwrap();
    assert_eq!(plant.lab.corrections(&plant.id, record).len(), 3);
}

#[test]
fn a_spike_at_another_level_is_only_queried() {
    let mut plant = in_december();
    assert_eq!(
        plant.set("spike=").means(ChangeMeaning::Mislabelled),
        Err(NotRecorded::Emptied)
    );
    let mut plant = in_the_first_release(|study| study.with("spike="));
    plant.lab.edit(&plant.id, |study| {
        add(
            study,
            Kind::Spike,
            "2.4",
            &[(Column::Date, "2026-12-01"), (Column::Level, "2.5")],
        );
    });
    plant
        .stands(ADOPTED, Due)
        .may_keep()
        .has("n", 15.0)
        .finds("other-levels", Advice);
}

#[test]
fn a_new_meter_must_be_validated_and_the_old_results_stay_the_old_ones() {
    let mut plant = in_december();
    plant
        .log(Kind::Blank, "0.004", "2026-12-01", "")
        .set("instrument=B")
        .means_from("2026-12-10");
    plant
        .stands(ADOPTED, Due)
        .run()
        .is(Incomplete)
        .finds("new-instrument", Needed);
    plant
        .on("2026-12-12")
        .log(Kind::Spike, "0.21 0.23", "2026-12-11", "");
    plant
        .log(Kind::Blank, "0.002", "2026-12-11", "")
        .run()
        .finds("new-instrument", Needed);
    plant
        .log(Kind::Blank, "0.003", "2026-12-12", "")
        .may_keep()
        .finds("new-instrument", Pass);

    plant
        .lab
        .retire(&plant.id, "2026-12-12", "A", "", plant.today)
        .unwrap();
    let evaluation = plant
        .stands(ADOPTED, Due)
        .run()
        .is(Incomplete)
        .has("n", 2.0);
    for task in [Task::SpikesToVerify(5), Task::BlanksToVerify(5)] {
        assert!(evaluation.guidance.due.iter().any(|due| due.task == task));
    }
    assert!(evaluation.findings[0].starts_with("B passed its check, so your MDL of 0.043 holds"));
    assert_eq!(evaluation.guidance.before_adopting, []);
}

#[test]
fn a_changed_method_cannot_be_renewed_from_the_old_results() {
    let (lab, id) = lab_with(case("ammonia.csv").with("method=Electrode"));
    let mut plant = Plant {
        lab,
        id,
        today: today(),
    };
    plant.adopt("2026-09-29").unwrap();
    plant
        .set("method=Phenate")
        .means_from("2026-09-29")
        .stands("0.043 / 0.14 mg/L", Redetermine);
    assert!(matches!(
        plant.adopt("2026-09-29"),
        Err(NotAdopted::NoLimit(..))
    ));
    plant
        .on("2026-10-09")
        .log(Kind::Spike, AMMONIA, "2026-09-29", "")
        .adopt("2026-10-09")
        .unwrap();
    plant.stands("0.043 / 0.14 mg/L", InForce);
    // A sample from between the two still says so.
    plant
        .on("2026-10-01")
        .stands("0.043 / 0.14 mg/L", Redetermine);
}

#[test]
fn results_entered_on_another_pc_meanwhile_keep_the_old_units() {
    let (mut here, mut there) = (in_december(), in_december());
    there.lab = crate::record::opened(2, &there.lab.write_file());
    here.set("units=ug/L")
        .means_from("2026-12-10")
        .log(Kind::Blank, "4", "2026-12-09", "");
    there.log(Kind::Blank, "0.004", "2026-12-10", "");
    here.lab.add(there.lab.take_unsaved());
    let study = here.study();
    let units = |result| {
        study
            .of_kind(Kind::Blank)
            .find(|(_, row)| row.get(Column::Result) == result)
            .map(|(_, row)| study.units_of(row))
    };
    assert_eq!([units("0.004"), units("4")], [Some("mg/L"), Some("ug/L")]);
}

#[test]
fn what_the_first_release_changed_unasked_is_asked_now() {
    let relabelled = || in_the_first_release(|study| study.with("units=ug/L"));
    let mut plant = relabelled();
    assert_eq!(
        plant.run().is(Incomplete).guidance.in_force.values(),
        "43 / 150 ug/L"
    );
    plant
        .means_from("2026-12-01")
        .stands("43 / 150 ug/L", Due)
        .may_keep()
        .has("mdl", 33.191);
    let mut plant = relabelled();
    plant.means(ChangeMeaning::Mislabelled).unwrap();
    plant.may_keep().has("mdl", 0.033_191);

    let renamed = || in_the_first_release(|study| study.with("method=SM 4500"));
    let mut plant = renamed();
    plant.restarts(Restart::MethodChanged).is(Incomplete);
    plant.means(ChangeMeaning::Mislabelled).unwrap();
    plant.stands(ADOPTED, Due);
    renamed()
        .means_from("2026-05-01")
        .restarts(Restart::MethodChanged)
        .has("n", 6.0);

    let mut plant = in_the_first_release(|study| {
        study
            .with("instrument=B")
            .rows(Kind::Blank, "0.05", &[(Column::Date, "2026-06-01")])
    });
    assert!(plant.study().open_change().is_some());
    plant
        .means_from("2026-12-01")
        .stands(ADOPTED, Due)
        .run()
        .finds("new-instrument", Needed);
}

#[test]
fn a_copy_has_no_limit() {
    for mut plant in [Plant::usual(), Plant::open("skipped-quarters")] {
        plant.id = plant.lab.duplicate(&plant.id);
        assert_eq!(
            plant.stands("", LimitStatus::None).run().stage,
            Some(Stage::Initial)
        );
    }
}

#[test]
fn units_that_the_first_release_changed_between_two_records_are_asked_about() {
    let mut plant = in_the_first_release(|study| {
        let mut study = study.with("units=ug/L|spike=250").rows(
            Kind::Sample,
            "0.5",
            &[(Column::Date, "2026-03-02")],
        );
        let mut second = (*study.adopted[0]).clone();
        second.study.set("units", "ug/L");
        second.study.set("spike", "250");
        second.effective = day("2026-12-01");
        study.adopted.push(second.into());
        study
    });
    report(&plant.study(), plant.today).is(Incomplete);
    plant.means_from("2026-11-20");
    assert_eq!(
        report(&plant.study(), plant.today).tables[0].rows[0][4..6],
        ["500", "43"]
    );
}

#[test]
fn a_box_that_may_be_in_the_old_units_is_asked_about() {
    let study = Plant::open("units-mixed").study();
    assert_eq!(study.open_change(), None);
    assert!(study.with("standard=0.6").open_change().is_some());
}

#[test]
fn undated_replicates_of_the_first_release_keep_their_meaning() {
    let adopted = |change: &dyn Fn(Study) -> Study| {
        let (mut lab, id) = lab_with(case("ammonia.csv"));
        lab.adopt(&id, "2026-01-05", "QA", today()).unwrap();
        let study = Study {
            id: "Ammonia".into(),
            ..Study::clone(&lab.study(&id))
        };
        in_the_first_release(|_| change(study))
    };
    let mut overtyped = adopted(&|study| {
        let results = (0..).zip("200 210 220 220 240 210 230".split(' '));
        results.fold(
            study.with("units=ug/L|spike=250"),
            |study, (row, result)| study.cell(Kind::Spike, row, Column::Result, result),
        )
    });
    overtyped
        .means_from("2026-12-01")
        .stands("43 / 140 ug/L", Due)
        .run()
        .has("mdl", 42.279_18);

    let mut raised = adopted(&|study| study.with("spike=0.3"));
    assert!(matches!(
        raised.adopt("2026-12-10"),
        Err(NotAdopted::NoLimit(..))
    ));
}

#[test]
fn adopting_does_not_hide_a_level_that_the_first_release_changed() {
    let mut plant = Plant::open("level-changed");
    plant.on("2026-12-15").adopt("2027-03-01").unwrap();
    plant.on("2026-02-09").stands(ADOPTED, InForce);
    plant.on("2027-02-28").stands(ADOPTED, Redetermine);
    plant.on("2027-03-01").stands("0.077 / 0.26 mg/L", InForce);
}

#[test]
fn units_that_were_filled_in_late_or_changed_by_a_slip_are_still_converted() {
    let (lab, id) = lab_with(case("ammonia.csv").with("units="));
    let mut plant = Plant {
        lab,
        id,
        today: today(),
    };
    plant.adopt("2026-09-29").unwrap();
    plant
        .set("units=mg/L|units=ug/L")
        .means_from("2026-09-29")
        .stands("43 / 140 ug/L", InForce);

    let mut plant = Plant::open("skipped-quarters");
    plant
        .set("standard=0.6|units=ug/L")
        .means_from("2026-12-21");
    plant
        .set("units=mg/L")
        .means(ChangeMeaning::Mislabelled)
        .unwrap();
    assert_eq!(
        plant.stands(ADOPTED, Due).study().typed("standard"),
        "0.600"
    );
}

#[test]
fn an_export_that_is_imported_again_after_a_change_adds_nothing() {
    let export = export::csv::study(&Plant::usual().study(), &Plant::usual().run());
    for (fields, meaning) in [
        (
            "units=ug/L",
            ChangeMeaning::From {
                day: "2026-12-10",
                retires: false,
            },
        ),
        ("spike=0.2", ChangeMeaning::Mislabelled),
        ("instrument=B", ChangeMeaning::Mislabelled),
    ] {
        let mut plant = in_december();
        plant.set(fields).means(meaning).unwrap();
        let request = importing::request(&[]);
        let mut import = importing::Importing::new(&mut plant.lab, "", export.as_bytes(), request);
        // The rows stand for those of a LIMS's export, which is no whole study.
        import.found.incoming[0].is_exported = false;
        let changes = import.plan().changes;
        assert!(
            matches!(&changes[..], [only] if !only.is_changed),
            "{fields}"
        );
    }
}

#[test]
fn filling_in_the_level_or_the_instrument_can_be_a_change() {
    let typed = |study: Study| {
        let (lab, id) = lab_with(study.with("existing-mdl=0.043|existing-date=2026-01-05"));
        Plant {
            lab,
            id,
            today: today(),
        }
    };
    let mut unnamed = revision2::study(AMMONIA, "ND ND");
    mdl_engine::procedures::switch_procedure(&mut unnamed, ProcedureId::Revision2);
    let mut plant = typed(unnamed.clone().with("spike="));
    assert!(plant.set("spike=0.5").lab.held().is_some());

    let mut plant = typed(unnamed);
    plant
        .set("instrument=B")
        .means_from("2026-09-29")
        .run()
        .finds("new-instrument", Needed);
    plant
        .log(Kind::Blank, "ND", "2026-09-28", "")
        .run()
        .finds("entered-late", Advice);
}

#[test]
fn a_new_method_is_not_backdated_or_pooled_with_the_old() {
    let mut plant = in_december();
    plant
        .lab
        .change_method(&plant.id, "2026-12-01", "New reagent", plant.today)
        .unwrap();
    assert_eq!(
        plant.adopt("2026-11-30"),
        Err(NotAdopted::BeforeChange(day("2026-12-01")))
    );
    plant.log(
        Kind::Spike,
        "0.30 0.31 0.32 0.32 0.34 0.31 0.33",
        "2026-12-01",
        "A",
    );
    plant
        .log(Kind::Blank, "0 0 0 0 0 0 0", "2026-12-01", "A")
        .adopt("2026-12-10")
        .unwrap();
    plant.log(Kind::Spike, "0.31 0.32", "2026-12-11", "B").log(
        Kind::Blank,
        "0 0",
        "2026-12-11",
        "B",
    );
    plant.on("2026-12-12").run().finds("new-instrument", Pass);
}

#[test]
fn a_meter_that_replaces_the_one_of_a_typed_mdl_is_checked_though_it_has_the_first_results() {
    let typed = "analyte=Ammonia|units=mg/L|spike=0.2|instrument=A|existing-mdl=0.05|existing-date=2026-06-01";
    let (lab, id) = lab_with(Study::new(ProcedureId::Revision2).with(typed));
    let mut plant = Plant {
        lab,
        id,
        today: day("2026-12-12"),
    };
    plant.set("instrument=B").means_from("2026-12-10");
    plant
        .log(Kind::Blank, "0.01", "2026-12-10", "")
        .run()
        .finds("new-instrument", Needed);
    plant
        .log(Kind::Blank, "0.07", "2026-12-11", "")
        .restarts(Restart::InstrumentFailed);
}
