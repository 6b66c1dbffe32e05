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
