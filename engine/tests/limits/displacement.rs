//! A Revision 2 limit gives way to another procedure's only when the user confirms it.

use mdl_engine::examples::EXAMPLES;
use mdl_engine::lab::displacement::Displacement;

use super::revision2::study;
use super::*;

const TYPED: &str = "existing-mdl=0.080|existing-loq=0.27|existing-date=2026-09-10";

/// The highest blank gives Revision 2 an MDL of 0.080, where Appendix C's is 0.043.
fn ammonia() -> Plant {
    let study =
        study(AMMONIA, "ND ND 0.04 0.05 0.06 0.07 0.08").with("analyte=Ammonia|method=350.1");
    let (lab, id) = lab_with(study);
    Plant {
        lab,
        id,
        today: today(),
    }
}

impl Plant {
    fn switch_to(&mut self, procedure: ProcedureId) -> &mut Self {
        self.lab.edit(&self.id, |study| study.procedure = procedure);
        self
    }

    #[track_caller]
    fn is_asked(&mut self) -> Displacement {
        match self.adopt("2026-09-29") {
            Err(NotAdopted::Unconfirmed(asked)) => *asked,
            other => panic!("{other:?}"),
        }
    }

    fn confirm(&mut self, asked: &Displacement) -> Result<(), NotAdopted> {
        self.lab
            .adopt_confirming(&self.id, "2026-09-29", "QA", self.today, Some(asked))
    }
}

#[test]
fn appendix_c_over_an_adopted_or_typed_limit_names_both() {
    let (mut adopted, mut typed) = (ammonia(), ammonia());
    adopted.adopt("2026-09-10").unwrap();
    typed.set(TYPED);
    for mut plant in [adopted, typed] {
        let asked = plant.switch_to(ProcedureId::Replicates).is_asked();
        assert_eq!(
            asked.to_string(),
            "This test has an MDL / LOQ of 0.080 / 0.27 mg/L from EPA Revision 2. Adopting would replace it \
             with 0.043 / 0.14 mg/L from Replicates (Appendix C). Permits need an MDL from Revision 2."
        );
        plant.stands("0.080 / 0.27 mg/L", LimitStatus::InForce);

        plant.confirm(&asked).unwrap();
        plant.stands("0.043 / 0.14 mg/L", LimitStatus::InForce);
        let record = plant.study().adopted.pop().unwrap();
        assert!(record.evaluation.findings.last().unwrap().contains("0.080"));
    }
}

#[test]
fn a_confirmation_holds_only_for_the_limits_that_it_named() {
    let mut plant = ammonia();
    let asked = plant
        .set(TYPED)
        .switch_to(ProcedureId::Replicates)
        .is_asked();
    plant.log(Kind::Spike, "0.19", "2026-09-04", "");
    assert!(matches!(
        plant.confirm(&asked),
        Err(NotAdopted::Unconfirmed(_))
    ));
}

#[test]
fn no_procedure_changes_the_mdl_unasked() {
    let mut asked = 0;
    let others = EXAMPLES.iter();
    for example in others.filter(|example| example.procedure != ProcedureId::Revision2) {
        let typed = "purpose=lab|existing-mdl=0.0123|existing-date=2026-01-05";
        let (mut lab, id) = lab_with(example.study(today()).with(typed));
        let outcome = lab.adopt(&id, "2026-09-29", "QA", today());
        asked += usize::from(matches!(outcome, Err(NotAdopted::Unconfirmed(_))));
        let limit = Timeline::of(&lab.study(&id)).on(today()).limit.unwrap();
        assert_eq!(limit.values[0].detection, "0.0123", "{}", example.title);
    }
    assert!(asked >= 10, "{asked}");
}

#[test]
fn a_minimum_level_keeps_the_mdl_and_does_not_hide_where_it_came_from() {
    let mut plant = ammonia();
    plant.adopt("2026-09-10").unwrap();
    plant.switch_to(ProcedureId::MinimumLevel);
    plant.adopt("2026-09-20").unwrap();
    plant.switch_to(ProcedureId::Replicates).is_asked();
}

#[test]
fn another_study_of_the_same_test_asks_too() {
    for (header, is_same_test) in [
        ("analyte=ammonia", true),
        ("analyte=Ammonia|method=350.1", true),
        ("analyte=Ammonia|method=SM 4500-NH3 D", false),
        ("analyte=Nitrate|method=350.1", false),
    ] {
        let mut plant = ammonia();
        plant.adopt("2026-09-10").unwrap();
        let sheet = Study::new(ProcedureId::Replicates).with("spike=0.25|units=mg/L");
        plant.id = plant
            .lab
            .start(sheet.with(header).spikes(AMMONIA), "a case");
        if is_same_test {
            let asked = plant.is_asked();
            assert_eq!(asked.other_study.as_deref(), Some("Ammonia, 350.1"));
            plant.confirm(&asked).unwrap();
        } else {
            plant.adopt("2026-09-29").unwrap();
        }
    }
}

#[test]
fn revision_2_replaces_appendix_c_unasked() {
    let mut plant = ammonia();
    plant.switch_to(ProcedureId::Replicates);
    plant.adopt("2026-09-10").unwrap();
    plant.switch_to(ProcedureId::Revision2);
    plant.adopt("2026-09-29").unwrap();
}
