//! The analytes of one method, changed and adopted together.

use super::*;
use mdl_engine::lab::many_studies::{AdoptionPlan, Given, NotGiven, Readiness};

const TODAY: &str = "2026-09-29";

/// Three analytes with no method and no level. Xylene has too few spikes.
fn analytes() -> (Lab, Vec<String>) {
    let mut lab = pc(1);
    let ids = [
        ("Benzene", AMMONIA),
        ("Toluene", AMMONIA),
        ("Xylene", "0.20 0.21"),
    ]
    .map(|(name, spikes)| {
        let study =
            revision2::study(spikes, revision2::CLEAN).with(&format!("analyte={name}|spike="));
        lab.start(study, "a case")
    });
    (lab, ids.into())
}

fn ready(lab: &Lab, ids: &[String]) -> Vec<bool> {
    lab.plan_adoptions(ids, TODAY, today())
        .iter()
        .map(AdoptionPlan::is_ready)
        .collect()
}

#[test]
fn those_that_are_ready_are_adopted_and_the_rest_stay() {
    let (mut lab, ids) = analytes();
    assert_eq!(ready(&lab, &ids), [false; 3]);
    assert_eq!(
        lab.give_to_all(&ids, "EPA 624.1", "0.25").unwrap().changed,
        3
    );
    assert_eq!(ready(&lab, &ids), [true, true, false]);

    let shown = lab.plan_adoptions(&ids, TODAY, today());
    assert_eq!(
        lab.adopt_together(&shown, TODAY, " ", today()),
        Err(NotAdopted::NoName)
    );
    assert_eq!(lab.adopt_together(&shown, TODAY, "QA", today()), Ok(2));
    let limits = ids.iter().map(|id| {
        lab.evaluate(&lab.study(id), today())
            .guidance
            .in_force
            .values()
    });
    assert_eq!(
        limits.collect::<Vec<_>>(),
        ["0.043 / 0.15 mg/L", "0.043 / 0.15 mg/L", ""]
    );
    assert_eq!(
        lab.plan_adoptions(&ids, TODAY, today())[0].readiness,
        Readiness::AlreadyAdopted
    );

    // A study that has a limit is never relabeled unasked.
    let to_ask = vec!["Benzene".into(), "Toluene".into()];
    assert_eq!(
        lab.give_to_all(&ids, "", "0.5"),
        Ok(Given { changed: 1, to_ask })
    );
    assert_eq!(lab.study(&ids[0]).typed("spike"), "0.25");
    assert!(lab.held().is_none());
}

#[test]
fn nothing_is_adopted_if_a_limit_is_no_longer_the_one_that_was_shown() {
    let (mut lab, ids) = analytes();
    lab.give_to_all(&ids, "", "0.25").unwrap();
    let shown = lab.plan_adoptions(&ids, TODAY, today());
    lab.edit(&ids[1], |study| {
        study.row_mut(Kind::Spike, 0).set(Column::Result, "0.18");
    });
    assert_eq!(
        lab.adopt_together(&shown, TODAY, "QA", today()),
        Err(NotAdopted::ChangedElsewhere)
    );
    assert!(lab.studies().all(|study| !study.has_limit()));
}

#[test]
fn existing_mdls_can_be_kept_together() {
    let (mut lab, ids) = analytes();
    lab.give_to_all(&ids, "", "0.25").unwrap();
    // The verified MDL, 0.0423, is within half to twice the first, and under half the second.
    for (id, mdl) in ids.iter().zip(["0.05", "0.1"]) {
        lab.edit(id, |study| {
            study.set("existing-mdl", mdl);
            study.set("existing-date", "2026-08-31");
        });
    }
    lab.keep_existing_mdls(&lab.plan_adoptions(&ids, TODAY, today()), true);
    let shown = lab.plan_adoptions(&ids, TODAY, today());
    assert_eq!(lab.adopt_together(&shown, TODAY, "QA", today()), Ok(2));
    let mdl = |id: &String| {
        lab.study(id).adopted[0].evaluation.limits[0]
            .detection
            .clone()
    };
    assert_eq!([mdl(&ids[0]), mdl(&ids[1])], ["0.05", "0.043"]);
}

#[test]
fn a_bad_level_changes_no_study() {
    let (mut lab, ids) = analytes();
    let before = lab.checksum();
    for level in ["0", "-1", "ND", "0.2.5", "1 NTU"] {
        assert_eq!(
            lab.give_to_all(&ids, "EPA 624.1", level),
            Err(NotGiven::NotALevel),
            "{level}"
        );
    }
    assert_eq!(lab.give_to_all(&ids, " ", ""), Err(NotGiven::Nothing));
    assert_eq!(lab.checksum(), before);

    lab.edit(&ids[2], |study| study.set("units", "ug/L"));
    let units = vec!["mg/L".into(), "ug/L".into()];
    assert_eq!(
        lab.give_to_all(&ids, "", "0.25"),
        Err(NotGiven::SeveralUnits(units))
    );
}
