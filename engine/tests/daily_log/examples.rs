//! Examples are a sandbox.

use super::*;
use mdl_engine::examples::{self, PLANT};
use mdl_engine::lab::audit::AuditPeriod;
use mdl_engine::lab::listing::Listing;
use mdl_engine::study::Purpose;

#[test]
fn an_example_stays_out_of_the_lab_until_it_is_asked_to_join() {
    let mut lab = Lab::new(1, 1);
    let id = lab.load_example(&PLANT, today());
    assert_eq!(lab.load_example(&PLANT, today()), id);
    lab.edit(&id, |study| study.set("notes", "Ours now"));
    let found = |lab: &Lab| {
        let study = lab.study(&id);
        [
            lab.own_studies().next().is_some(),
            study.is_on_today(),
            !Listing::new(&study, lab.evaluate(&study, today()))
                .due
                .is_empty(),
            !lab.audit(AuditPeriod::read("", "", today()).unwrap(), today())
                .chapters
                .is_empty(),
        ]
    };
    assert_eq!(found(&lab), [false; 4]);
    lab.edit(&id, |study| study.keep_as(Purpose::Lab));
    assert_eq!(found(&lab), [true; 4]);
}

#[test]
fn notes_do_not_make_a_study_an_example() {
    let as_loaded = examples::AMMONIA.study(today());
    assert!(as_loaded.is_example(), "as the first release stored it");
    assert!(
        !as_loaded
            .clone()
            .cell(Kind::Spike, 0, Column::Result, "0.19")
            .is_example()
    );
    assert!(!as_loaded.with("analyte=Our ammonia").is_example());
}

#[test]
fn data_typed_over_an_example_are_adopted_only_in_the_lab() {
    let solids = examples::EXAMPLES
        .iter()
        .find(|example| example.title == "Suspended solids");
    let edits: [(_, fn(&mut Study)); 2] = [
        (&examples::AMMONIA, |study| {
            study.row_mut(Kind::Spike, 0).set(Column::Result, "0.19");
        }),
        (solids.unwrap(), |study| study.set("sample-volume", "250")),
    ];
    for (example, edit) in edits {
        let mut lab = Lab::new(1, 1);
        let id = lab.load_example(example, today());
        lab.edit(&id, edit);
        assert_eq!(
            lab.adopt(&id, "2026-09-29", "QA", today()),
            Err(NotAdopted::NotInLab)
        );
        lab.edit(&id, Study::add_to_lab);
        lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
        let study = lab.study(&id);
        assert!(study.is_on_today());
        assert_eq!(
            study.adopted[0].study.typed("notes"),
            "",
            "the example's credit"
        );
    }
}

#[test]
fn an_example_that_is_tried_out_never_reads_as_in_force() {
    let mut lab = Lab::new(1, 1);
    let id = lab.load_example(&examples::AMMONIA, today());
    lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
    let said = |lab: &Lab| {
        let study = lab.study(&id);
        let csv = export::csv::study(&study, &lab.evaluate(&study, today()));
        let remarks = lab.remarks_on(&id, &lab.records(&id)[0], today());
        (csv.contains("Example only."), remarks)
    };
    assert_eq!(said(&lab), (true, vec![examples::NOT_IN_LAB.into()]));
    lab.edit(&id, Study::add_to_lab);
    assert_eq!(said(&lab), (false, vec![]));
    assert_ne!(lab.study(&id).typed("notes"), "", "the example's credit");
}
