//! Joining two studies of one test.

use super::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::lab::joining::NotJoined;
use mdl_engine::reporting::permits::Permits;
use mdl_import::merger::JoinPlan;

const DATES: [&str; 3] = ["2026-09-01", "2026-09-02", "2026-09-03"];

fn test(name: &str, fields: &str, spikes: &str, blanks: &str) -> Study {
    let mut study = Study::for_test(name, LimitSource::OwnStudy)
        .with("purpose=on-today")
        .with(fields);
    for (kind, results) in [(Kind::Spike, spikes), (Kind::Blank, blanks)] {
        for (result, date) in results.split_whitespace().zip(DATES.into_iter().cycle()) {
            study = study.rows(kind, result, &[(Column::Date, date)]);
        }
    }
    study
}

/// Two PCs that were each set up, and have exchanged their files.
fn set_up_twice(ours: Study, theirs: Study) -> (Lab, Lab, [String; 2]) {
    let (mut first, mut second) = (pc(1), pc(2));
    let ids = [first.start(ours, "set-up"), second.start(theirs, "set-up")];
    exchange(&mut first, &mut second);
    (first, second, ids)
}

fn join(lab: &mut Lab, ids: &[String; 2]) -> Result<JoinPlan, NotJoined> {
    let [continuing, other] = ids.each_ref().map(|id| lab.study(id));
    let plan = JoinPlan::new(&continuing, &other, lab.record(), today())?;
    lab.join([&continuing, &other], &plan.joined).map(|()| plan)
}

#[test]
fn the_results_of_both_count_once_and_the_other_is_archived_with_its_records() {
    let clean = "ND ND ND ND ND ND ND";
    let ours = test(
        "Ammonia",
        "spike=0.25|method=SM 4500-NH3 D",
        "0.20 0.21 0.22",
        "ND ND",
    );
    let theirs = test(
        "NH3-N",
        "spike=250|units=ug/L|method=4500-NH3 D-2011|Also called Probe=yes",
        "200 210 220 220 240 210 230",
        clean,
    );
    let (mut lab, mut second, ids) = set_up_twice(ours, theirs);
    lab.adopt(&ids[1], "2026-09-29", "QA", today()).unwrap();
    assert_eq!(lab.studies_of_one_test().len(), 1);

    let plan = join(&mut lab, &ids).unwrap();
    assert_eq!(
        plan.outcome[0],
        "This study gains 4 spikes and 5 blanks from the other."
    );
    assert!(plan.cautions.is_empty());
    exchange(&mut lab, &mut second);
    let joined = second.study(&ids[0]);
    joined
        .run()
        .has("mdl", AMMONIA_MDL)
        .has("n", 7.0)
        .is(Verdict::Reportable);
    assert!(joined.test().is_called("Probe") && !joined.has_limit());
    assert_eq!(
        (second.studies().count(), second.conflicts().count()),
        (1, 0)
    );
    assert!(second.is_archived(&ids[1]) && second.records(&ids[1]).len() == 1);
}

#[test]
fn each_row_keeps_its_level_its_instrument_and_its_date() {
    let ours = test("Ammonia", "spike=0.25|instrument=A", "0.20", "");
    let theirs = test("Ammonia", "spike=0.5|instrument=B|date-order=day", "", "").rows(
        Kind::Spike,
        "0.48",
        &[(Column::Date, "1/9/2026")],
    );
    let (mut lab, _, ids) = set_up_twice(ours, theirs);
    join(&mut lab, &ids).unwrap();
    let joined = lab.study(&ids[0]);
    let cells = [Column::Level, Column::Instrument, Column::Date]
        .map(|column| joined.measurements[1].get(column));
    assert_eq!(cells, ["0.5", "B", "2026-09-01"]);
    assert_eq!(joined.typed("spike"), "0.25");
}

#[test]
fn another_methods_samples_join_but_its_spikes_and_blanks_do_not() {
    let ours = test(
        "Ammonia",
        "method=SM 4500-NH3 D|existing-mdl=0.04|existing-date=2026-06-01",
        "",
        "",
    );
    let theirs = test(
        "Ammonia",
        "method=EPA 350.1|existing-mdl=0.03|existing-date=2026-01-05",
        "0.11",
        "0.01",
    )
    .rows(Kind::Sample, "1.2", &[(Column::Date, "2026-03-02")]);
    let (mut lab, _, ids) = set_up_twice(ours, theirs);
    let plan = join(&mut lab, &ids).unwrap();
    let joined = lab.study(&ids[0]);
    assert_eq!(
        [Kind::Spike, Kind::Blank, Kind::Sample].map(|kind| joined.results(kind)),
        ["", "", "1.2"]
    );
    assert!(plan.cautions[0].ends_with("left in the archive: 2 results."));
    assert!(plan.cautions[1].starts_with("On hold") && plan.cautions[1].ends_with("1 sample."));
}

#[test]
fn nothing_is_joined_across_units_that_cannot_be_converted_or_after_a_change() {
    let (mut lab, _, ids) = set_up_twice(
        test("Lead", "units=ug/L", "5", ""),
        test("Pb", "units=mg/kg", "4", ""),
    );
    assert_eq!(
        join(&mut lab, &ids).err(),
        Some(NotJoined::Units("ug/L".into(), "mg/kg".into()))
    );

    lab.edit(&ids[1], |study| study.set("units", "ug/L"));
    let [continuing, other] = ids.each_ref().map(|id| lab.study(id));
    let plan = JoinPlan::new(&continuing, &other, lab.record(), today()).unwrap();
    lab.edit(&ids[1], |study| add(study, Kind::Blank, "0.1", &[]));
    assert_eq!(
        lab.join([&continuing, &other], &plan.joined),
        Err(NotJoined::Outdated)
    );
    assert_eq!(lab.studies().count(), 2);
}

#[test]
fn a_sample_that_both_have_keeps_the_limits_and_flow_of_either() {
    let (day, gained) = (
        (Column::Date, "2026-09-01"),
        [Column::Mdl, Column::Loq, Column::Flow],
    );
    let cells = [
        day,
        (Column::Mdl, "30"),
        (Column::Loq, "100"),
        (Column::Flow, "1.2"),
    ];
    let (mut lab, _, ids) = set_up_twice(
        test("Ammonia", "units=mg/L", "", "").rows(Kind::Sample, "0.035", &[day]),
        test("Ammonia", "units=ug/L", "", "").rows(Kind::Sample, "35", &cells),
    );
    let plan = join(&mut lab, &ids).unwrap();
    let said = "Fills in the limits of 1 sample and the flow of 1 sample that you already have.";
    assert!(plan.outcome.iter().any(|sentence| sentence == said));
    let joined = lab.study(&ids[0]);
    let rows = joined
        .of_kind(Kind::Sample)
        .map(|(_, row)| gained.map(|column| row.get(column)));
    assert_eq!(rows.collect::<Vec<_>>(), [["0.030", "0.100", "1.2"]]);
}

#[test]
fn a_permit_carries_over_only_to_a_study_that_has_none() {
    let (old, new) = (
        "standard=0.5",
        "Permit from the start=daily-maximum 2.0; units mg/L",
    );
    for (ours, theirs, limit, cautions) in [
        (old, new, "0.5", 1),
        ("notes=", old, "0.5", 0),
        ("notes=", new, "2.0", 0),
    ] {
        let (mut lab, _, ids) = set_up_twice(
            test("Ammonia", ours, "", ""),
            test("Ammonia", theirs, "", ""),
        );
        assert_eq!(join(&mut lab, &ids).unwrap().cautions.len(), cautions);
        let permit = Permits::of(&lab.study(&ids[0]), "mg/L").at("", today(), true);
        assert!(
            permit
                .stored_text()
                .starts_with(&format!("daily-maximum {limit}"))
        );
    }
}
