//! The four sources of a test's limits, and the lab's own record.

use super::*;
use mdl_engine::catalogue::Averaging;
use mdl_engine::catalogue::LimitSource::{self, Fixed, NoLimits, OtherLab, OwnStudy};
use mdl_engine::lab::sources::{SourceChange, SourceNotChanged, SourceTiming};
use mdl_engine::limits::Timeline;
use mdl_engine::procedures::{Procedure, switch_procedure};
use mdl_engine::study::test::NotAReportingLimit;

/// `SciPy` gives these blanks an MDL of 0.7018387.
const BLANKS: &str = "0 0 0.2 0 0 0.5 0";

impl Plant {
    fn with_test(study: Study) -> Self {
        let (lab, id) = lab_with(study);
        let today = day("2026-12-21");
        Self { lab, id, today }
    }

    fn change(
        &mut self,
        source: LimitSource,
        limit: &str,
        timing: SourceTiming<'_>,
    ) -> Result<(), SourceNotChanged> {
        let change = SourceChange {
            source,
            reporting_limit: limit,
            timing,
        };
        self.lab.change_source(&self.id, change, self.today)
    }

    fn limit_on(&self, date: &str) -> String {
        Timeline::of(&self.study()).on(day(date)).values()
    }
}

/// A test as release 2.0.0's set-up stored it.
fn set_up_in_2(procedure: ProcedureId, fields: &str) -> Plant {
    Plant::with_test(
        Study::new(procedure)
            .with("purpose=on-today|units=mg/L")
            .with(fields),
    )
}

#[test]
fn only_our_own_study_has_anything_due() {
    for (name, source, values, status) in [
        ("BOD", Fixed, "2 mg/L", LimitStatus::InForce),
        ("TSS", Fixed, "2 mg/L", LimitStatus::InForce),
        ("Copper", OtherLab, "", LimitStatus::None),
        ("pH", NoLimits, "", LimitStatus::None),
    ] {
        let study = Study::for_test(name, source);
        let evaluation = study.run().is(Verdict::Reportable);
        assert!(study.test().can_report() && !evaluation.can_be_adopted());
        assert!(evaluation.guidance.due.is_empty() && !evaluation.is_forecast());
        assert_eq!(
            Plant::with_test(study)
                .stands(values, status)
                .limit_on("1999-01-01"),
            values
        );
    }
    let ammonia = Study::for_test("Ammonia", OwnStudy);
    assert!(ammonia.procedure == ProcedureId::Revision2 && !ammonia.test().can_report());
}

#[test]
fn a_fixed_limit_holds_from_the_start_until_it_is_changed_from_a_date() {
    let mut plant = Plant::with_test(Study::for_test("TSS", Fixed));
    plant
        .change(Fixed, "2.5", SourceTiming::From { day: "2026-06-01" })
        .unwrap();
    let limits =
        ["1999-01-01", "2026-05-31", "2026-06-01", "2099-01-01"].map(|date| plant.limit_on(date));
    assert_eq!(limits, ["2 mg/L", "2 mg/L", "2.5 mg/L", "2.5 mg/L"]);
    plant.study().run();

    assert_eq!(
        plant.change(Fixed, "3", SourceTiming::From { day: "2026-05-01" }),
        Err(SourceNotChanged::BeforeLastChange(day("2026-06-01")))
    );
    // Once a result has been judged by it, a correction needs its reason.
    plant.log(Kind::Sample, "5.5", "2026-07-01", "");
    let correction = |why| SourceTiming::Correction { why };
    assert_eq!(
        plant.change(Fixed, "4", correction("")),
        Err(SourceNotChanged::NoReason)
    );
    plant.change(Fixed, "4", correction("Mistyped")).unwrap();
    assert_eq!(
        ["2026-05-31", "2026-06-01"].map(|date| plant.limit_on(date)),
        ["2 mg/L", "4 mg/L"]
    );
}

#[test]
fn a_bad_reporting_limit_changes_nothing() {
    let mut plant = Plant::with_test(Study::for_test("BOD", Fixed));
    let before = plant.lab.checksum();
    let mut refusal = |limit| {
        plant
            .change(Fixed, limit, SourceTiming::Correction { why: "" })
            .unwrap_err()
    };
    for limit in ["0", "-2"] {
        assert_eq!(refusal(limit), NotAReportingLimit::NotPositive.into());
    }
    for limit in ["two", "<2", "2 NTU", "1e999"] {
        assert!(
            matches!(
                refusal(limit),
                SourceNotChanged::Limit(NotAReportingLimit::Unreadable(_))
            ),
            "{limit}"
        );
    }
    assert_eq!(refusal(" "), SourceNotChanged::NoLimit);
    assert_eq!(plant.lab.checksum(), before);
}

#[test]
fn a_fixed_limit_keeps_its_units() {
    let in_units = |units: &str| {
        Study::for_test("TSS", Fixed)
            .with(&format!("units={units}"))
            .run()
    };
    assert_eq!(in_units("ug/L").guidance.in_force.values(), "2000 ug/L");
    let unconverted = in_units("%").is(Verdict::Incomplete);
    assert_eq!(unconverted.guidance.in_force.values(), "2 mg/L");
}

#[test]
fn tss_keeps_its_fixed_limit_until_an_mdl_from_its_blanks_takes_effect() {
    let new = Plant::with_test(Study::for_test("TSS", Fixed));
    let old = set_up_in_2(ProcedureId::Revision2, "analyte=TSS|blanks-only=yes");
    for mut plant in [new, old] {
        plant.log(Kind::Blank, BLANKS, "2026-11-02", "");
        if let Some(offer) = plant.run().guidance.offer {
            plant
                .lab
                .edit(&plant.id, |study| switch_procedure(study, offer.procedure));
        }
        plant
            .stands("2 mg/L", LimitStatus::InForce)
            .run()
            .has("mdl", 0.701_838_7);
        plant.adopt("2026-12-21").unwrap();
        assert_eq!(
            ["2026-12-20", "2026-12-21"].map(|date| plant.limit_on(date)),
            ["2 mg/L", "0.71 / 2.4 mg/L"]
        );

        // Of an adoption and a change on one day, the later one holds.
        plant
            .change(Fixed, "2", SourceTiming::From { day: "2026-12-21" })
            .unwrap();
        plant.stands("2 mg/L", LimitStatus::InForce);
        plant.lab.edit(&plant.id, |study| {
            switch_procedure(study, ProcedureId::Revision2);
        });
        plant
            .log(Kind::Blank, "0.1", "2026-12-01", "")
            .adopt("2026-12-21")
            .unwrap();
        assert_eq!(plant.in_force().source, OwnStudy);
    }
}

#[test]
fn a_test_that_is_sent_out_from_a_date_keeps_its_earlier_mdl_and_has_nothing_due() {
    let mut plant = Plant::usual();
    assert!(
        plant
            .change(OtherLab, "", SourceTiming::Correction { why: "Slip" })
            .is_err()
    );
    plant
        .change(OtherLab, "", SourceTiming::From { day: "2026-10-01" })
        .unwrap();
    assert_eq!(plant.limit_on("2026-09-30"), "0.043 / 0.15 mg/L");
    assert_eq!(plant.stands("", LimitStatus::None).run().guidance.due, []);
}

#[test]
fn an_earlier_releases_test_with_no_limit_takes_the_catalogues_source() {
    let bod = set_up_in_2(ProcedureId::Calculated, "analyte=BOD|limit-kind=bod");
    bod.stands("2 mg/L", LimitStatus::InForce);
    let ph = set_up_in_2(
        ProcedureId::Calculated,
        "analyte=pH|limit-kind=resolution|units=SU",
    );
    assert_eq!(ph.in_force().source, NoLimits);
    for plant in [bod, ph] {
        assert_eq!(Procedure::of(&plant.study()).id, ProcedureId::NoStudy);
        plant.run().is(Verdict::Reportable);
    }
    // A metal or a titration that the lab was studying, and a worksheet with such a name, stay as they were.
    let copper = set_up_in_2(ProcedureId::Revision2, "analyte=Copper");
    let alkalinity = Study::new(ProcedureId::Revision2).with("purpose=on-today|analyte=Alkalinity");
    let alkalinity = Plant::with_test(alkalinity.spikes("5.1"));
    let worksheet = Plant::with_test(Study::new(ProcedureId::Calculated).with("analyte=BOD"));
    for plant in [copper, alkalinity, worksheet] {
        assert_eq!(plant.in_force().source, OwnStudy);
    }
}

#[test]
fn an_earlier_releases_test_with_a_limit_keeps_it_and_is_offered_the_catalogues() {
    let mut tss = set_up_in_2(
        ProcedureId::Revision2,
        "analyte=TSS|blanks-only=yes|existing-mdl=1.1|existing-loq=3.7|existing-date=2026-03-02",
    );
    tss.stands("1.1 / 3.7 mg/L", LimitStatus::InForce);
    assert_eq!(tss.study().test().offered_source().unwrap().source, Fixed);
    tss.change(Fixed, "2", SourceTiming::From { day: "2026-12-01" })
        .unwrap();
    assert_eq!(
        ["2026-03-01", "2026-11-30", "2026-12-01"].map(|date| tss.limit_on(date)),
        ["", "1.1 / 3.7 mg/L", "2 mg/L"]
    );
    assert_eq!(tss.study().test().offered_source(), None);
}

#[test]
fn a_test_is_called_by_the_catalogues_names_and_the_users() {
    let mut study = Study::for_test("Ammonia", OwnStudy);
    study.add_other_name("Probe 1");
    study.add_other_name("probe-1");
    assert_eq!(study.test().other_names().collect::<Vec<_>>(), ["probe-1"]);
    assert!(study.test().is_called("PROBE-1") && !study.test().is_called("Nitrate"));
    study.run();
    study.remove_other_name("probe 1");
    assert!(!study.test().is_called("Probe 1") && study.test().is_called("Nitrogen, Ammonia"));
}

#[test]
fn the_labs_record_is_no_study_and_gives_new_studies_its_interval() {
    let set_up = |random| {
        let mut lab = Lab::new(1, random);
        let typed = "existing-mdl=0.04|existing-date=2026-03-02";
        lab.set_up(
            vec![Study::for_test("Ammonia", OwnStudy).with(typed)],
            "Example plant",
            Some(12),
        );
        lab
    };
    let lab = set_up(1 << 16);
    let file = LabFile::read(lab.write_file().as_bytes(), &|_| None).unwrap();
    let opened = file.lab();
    assert_eq!(
        (
            opened.name(),
            opened.verify_every(),
            opened.studies().count()
        ),
        ("Example plant", Some(12), 1)
    );
    let in_force = Timeline::of(opened.studies().next().unwrap()).on(day("2026-12-21"));
    assert_eq!(in_force.limit.unwrap().expires, day("2027-03-02"));
    assert!(!set_up(2 << 16).works_on_a_study_of(&file));
}

#[test]
fn what_the_catalogue_implied_outlasts_a_new_name_a_typed_mdl_and_a_spike() {
    let mut bod = set_up_in_2(ProcedureId::Calculated, "analyte=BOD|limit-kind=bod");
    bod.set("analyte=Plant demand")
        .stands("2 mg/L", LimitStatus::InForce);
    assert_eq!(bod.study().procedure, ProcedureId::NoStudy);

    let tss = || set_up_in_2(ProcedureId::Revision2, "analyte=TSS|blanks-only=yes");
    let mut typed = tss();
    typed.set("existing-mdl=1.1|existing-loq=3.7|existing-date=2026-06-01");
    assert_eq!(
        ["2026-05-31", "2026-06-01"].map(|date| typed.limit_on(date)),
        ["2 mg/L", "1.1 / 3.7 mg/L"]
    );
    tss()
        .log(Kind::Spike, "5.1", "2026-12-01", "")
        .stands("2 mg/L", LimitStatus::InForce);

    let mut bacteria = Plant::with_test(Study::for_test("E. coli", NoLimits));
    bacteria
        .log(Kind::Sample, "10", "2026-12-01", "")
        .set("analyte=Outfall 001 count");
    assert_eq!(bacteria.study().test().averaging(), Averaging::Geometric);
}

#[test]
fn an_mdl_that_is_typed_with_an_older_date_waits_for_the_change_to_our_own_study() {
    let mut plant = Plant::with_test(Study::for_test("TSS", Fixed));
    plant
        .change(OwnStudy, "", SourceTiming::From { day: "2026-12-01" })
        .unwrap();
    plant.set("existing-mdl=1.1|existing-loq=3.7|existing-date=2026-03-02");
    assert_eq!(
        ["2026-11-30", "2026-12-01"].map(|date| plant.limit_on(date)),
        ["2 mg/L", "1.1 / 3.7 mg/L"]
    );
}

#[test]
fn the_days_before_the_first_mdl_can_be_given_a_fixed_limit() {
    let mut plant = Plant::usual();
    let at_first = |why| SourceTiming::AtFirst { why };
    assert_eq!(
        plant.change(Fixed, "0.1", at_first("")),
        Err(SourceNotChanged::NoReason)
    );
    plant
        .change(Fixed, "0.1", at_first("As reported then"))
        .unwrap();
    assert_eq!(
        ["2025-11-19", "2025-11-20"].map(|date| plant.limit_on(date)),
        ["0.1 mg/L", "0.043 / 0.15 mg/L"]
    );
    assert_eq!(plant.study().procedure, ProcedureId::Revision2);
}

#[test]
fn a_duplicate_has_none_of_the_originals_other_names() {
    let mut plant = Plant::usual();
    plant.lab.give_other_name(&plant.id, "Probe 2");
    let copy = plant.lab.duplicate(&plant.id);
    let is_called = |id: &str| plant.lab.study(id).test().is_called("Probe 2");
    assert!(is_called(&plant.id) && !is_called(&copy));
}
