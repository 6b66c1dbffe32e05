//! A test as it stood on a day.

use super::*;
use mdl_engine::evaluation::Stage;
use mdl_engine::lab::events::NotRecorded;

fn header(study: &Study) -> [&str; 4] {
    ["method", "instrument", "spike", "units"].map(|key| study.typed(key))
}

#[test]
fn each_day_has_its_own_header_and_limit() {
    let mut bench = Bench::a_year();
    bench.adopt("2026-01-05");
    bench.on("2026-02-02").change("units", "ug/L");
    bench.on("2026-03-02").change("instrument", "Meter B");
    bench
        .on("2026-04-01")
        .change("spike", "500")
        .log(Kind::Spike, "480", &[]);
    bench.on("2026-05-04").change("method", "EPA 350.1");
    bench.on("2026-06-01").set_source(LimitSource::Fixed, "100");
    let old = "SM 4500-NH3 D";
    // The eight spikes have s = 0.01246, and 2.998 s is 0.03737.
    for (date, said, limit) in [
        (
            "2026-01-04",
            [old, "Meter A", "0.25", "mg/L"],
            "0.043 / 0.15 mg/L",
        ),
        (
            "2026-02-01",
            [old, "Meter A", "0.25", "mg/L"],
            "0.038 / 0.13 mg/L",
        ),
        (
            "2026-02-02",
            [old, "Meter A", "250", "ug/L"],
            "38 / 130 ug/L",
        ),
        (
            "2026-03-31",
            [old, "Meter B", "250", "ug/L"],
            "38 / 130 ug/L",
        ),
        (
            "2026-05-03",
            [old, "Meter B", "500", "ug/L"],
            "38 / 130 ug/L",
        ),
        (
            "2026-06-01",
            ["EPA 350.1", "Meter B", "500", "ug/L"],
            "100 ug/L",
        ),
    ] {
        let then = bench.study().as_it_stood_on(day(date));
        assert_eq!(
            (header(&then), &*Timeline::of(&then).on(day(date)).values()),
            (said, limit),
            "{date}"
        );
    }

    let then = bench.study().as_it_stood_on(day("2026-01-04"));
    assert_eq!(
        (then.procedure, then.test().source()),
        (ProcedureId::Revision2, LimitSource::OwnStudy)
    );
    assert!(then.adopted.is_empty() && then.events().is_empty());
    let later = then.measurements.last().unwrap();
    assert_eq!(
        (
            then.units_of(later),
            then.level_of(later),
            later.get(Column::Instrument)
        ),
        ("ug/L", Some(exact("0.5")), "Meter B")
    );
    assert_eq!(bench.study().as_it_stood_on(bench.today), bench.study());
}

#[test]
fn a_correction_holds_for_the_days_that_it_corrects() {
    let mut bench = Bench::a_year();
    bench
        .enter("method", "EPA 350.1")
        .answer(ChangeMeaning::Mislabelled);
    bench.on("2026-02-02").change("instrument", "Metre B");
    bench
        .on("2026-03-02")
        .enter("instrument", "Meter B")
        .answer(ChangeMeaning::Mislabelled);
    let on = |date| header(&bench.study().as_it_stood_on(day(date)))[..2].join(", ");
    assert_eq!(
        [on("2025-06-01"), on("2026-02-15")],
        ["EPA 350.1, Meter A", "EPA 350.1, Meter B"]
    );
}

#[test]
fn a_change_cannot_be_dated_before_the_last_of_its_kind() {
    let mut bench = Bench::a_year();
    bench.change("spike", "0.5").enter("spike", "1");
    let (held, earlier) = (
        bench.lab.held_change().unwrap(),
        ChangeMeaning::From {
            day: "2025-12-01",
            retires: false,
        },
    );
    assert_eq!(
        bench
            .lab
            .explain(&bench.id, &held.change, earlier, bench.today),
        Err(NotRecorded::BeforeLastChange(day("2026-01-05")))
    );
}

#[test]
fn a_pinned_evaluation_goes_by_its_own_day() {
    let mut bench = Bench::a_year();
    bench
        .change("spike", "0.5")
        .change("instrument", "Meter B")
        .change("units", "ug/L");
    let pinned = bench.enter("evaluation-date", "2025-12-31").run();
    assert_eq!(pinned.stage, Some(Stage::Verification));
    assert!(
        pinned
            .findings
            .iter()
            .any(|said| said.contains("the spike concentration was 250"))
    );
    assert_eq!(pinned.guidance.in_force.status, LimitStatus::Redetermine);
    pinned
        .is(Verdict::Reportable)
        .has("n", 8.0)
        .has("mdl", 37.3678)
        .has("existing-mdl", 43.0)
        .finds("quarters", Status::Pass);
}

#[test]
fn a_record_is_not_backdated_to_before_the_header_that_it_names() {
    for (key, text) in [("instrument", "Meter B"), ("units", "ug/L")] {
        let mut bench = Bench::a_year();
        bench.change(key, text);
        assert_eq!(
            bench.lab.adopt(&bench.id, "2025-12-31", "QA", bench.today),
            Err(NotAdopted::BeforeChange(day("2026-01-05")))
        );
    }
}

#[test]
fn a_level_that_the_first_release_changed_is_put_back() {
    let file = fixture("cases/limits/level-changed.json");
    let lab = LabFile::read(&file, &|_| None).unwrap().lab();
    let (study, before) = (lab.studies().next().unwrap(), day("2026-02-09"));
    let then = study.as_it_stood_on(before).without_results_after(before);
    assert_ne!(study.typed("spike"), "0.25");
    assert_eq!(then.typed("spike"), "0.25");
    assert_eq!(evaluate(&then, before).stage, Some(Stage::Verification));
}

#[test]
fn a_test_with_no_study_is_asked_what_a_new_method_or_unit_means() {
    let solids = || {
        let mut bench = Bench::new();
        bench.add_test("TSS", LimitSource::Fixed, "method=SM 2540 D");
        assert!(
            bench.enter("method", "EPA 160.2").lab.held().is_none(),
            "it has no results yet"
        );
        bench.log(Kind::Sample, "5.5", &[]).on("2025-02-03");
        bench
    };
    let sample = |bench: &Bench| {
        let study = bench.study();
        study.units_of(&study.measurements[0]).to_owned()
    };
    let mut bench = solids();
    bench.change("units", "ug/L").change("method", "SM 2540 D");
    assert_eq!(
        [bench.limit_on("2025-02-03"), sample(&bench)],
        ["2000 ug/L", "mg/L"]
    );
    assert_eq!(
        header(&bench.study().as_it_stood_on(day("2025-01-31"))),
        ["EPA 160.2", "", "", "mg/L"]
    );

    let mut bench = solids();
    bench
        .enter("units", "mg/kg")
        .answer(ChangeMeaning::Mislabelled);
    assert_eq!(
        [bench.limit_on("2025-01-02"), sample(&bench)],
        ["2 mg/kg", "mg/kg"]
    );

    bench
        .add_test("Copper", LimitSource::OtherLab, "units=ug/L")
        .log(Kind::Sample, "12", &[]);
    assert!(bench.enter("units", "mg/L").lab.held_change().is_some());
}
