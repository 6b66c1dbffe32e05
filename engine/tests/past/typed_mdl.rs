//! Changing a typed MDL that results were already judged by.

use super::*;
use mdl_engine::lab::events::NotRecorded;

const TYPED: &str = "0.043 / 0.15 mg/L";

#[test]
fn it_asks_only_if_the_value_changes_and_results_were_judged_by_it() {
    for (key, text, is_asked) in [
        ("existing-mdl", "0.05", true),
        ("existing-mdl", "", true),
        ("existing-loq", "0.2", true),
        ("existing-date", "2025-12-15", true),
        ("existing-mdl", "0.0430", false),
        ("existing-date", "12/15/2024", false),
    ] {
        let mut bench = Bench::a_year();
        assert_eq!(
            bench.enter(key, text).lab.held_mdl_change().is_some(),
            is_asked,
            "{key} {text}"
        );
        // Neither a reason nor a closing page stands in for the answer.
        bench.lab.finish_because("Because");
        assert_eq!(
            Timeline::of(&bench.study())
                .on(day("2025-06-01"))
                .limit
                .unwrap()
                .values[0]
                .mdl(),
            Some(exact("0.043"))
        );
    }
    let mut unused = Bench::new();
    unused
        .add_test("Ammonia", LimitSource::OwnStudy, USUAL)
        .enter("existing-mdl", "0.05");
    assert_eq!(unused.limit_on("2025-01-02"), "0.05 / 0.15 mg/L");

    let by_rule = || Bench::a_year_of(&format!("{USUAL}|existing-loq="), &[]);
    assert!(by_rule().enter("existing-loq", "0.2").lab.held().is_none());
    assert!(
        by_rule()
            .log(Kind::Sample, "0.17", &[])
            .enter("existing-loq", "0.2")
            .lab
            .held()
            .is_some()
    );
}

#[test]
fn a_mistyped_one_needs_a_reason_and_changes_every_day() {
    let mut bench = Bench::a_year();
    let held = bench
        .enter("existing-mdl", "0.034")
        .lab
        .held_mdl_change()
        .unwrap();
    assert_eq!(
        bench.lab.correct_typed_mdl(&held, " "),
        Err(MdlNotChanged::NoReason)
    );
    bench
        .lab
        .correct_typed_mdl(&held, "Digits swapped")
        .unwrap();
    assert_eq!(bench.limit_on("2025-06-01"), "0.034 / 0.15 mg/L");
    let pack = bench.pack("2025-01-01", "2025-12-31");
    assert_eq!(
        table(&pack, 0, "Corrections").rows[0][2..4],
        ["Existing MDL: 0.043 → 0.034", "Digits swapped"]
    );
}

#[test]
fn a_new_one_leaves_the_earlier_days_to_the_earlier_one() {
    let mut bench = Bench::a_year_of(&format!("{USUAL}|existing-loq="), &[]);
    let before = bench.study();
    bench.enter("existing-mdl", "0.06");
    for (mdl, loq, date, why) in [
        ("0", "", "2025-12-01", MdlNotChanged::NotAnMdl),
        ("0.06", "0.06", "2025-12-01", MdlNotChanged::NotAnLoq),
        (
            "0.06",
            "",
            "2024-12-15",
            MdlNotChanged::NotLater(day("2024-12-15")),
        ),
        (
            "0.06",
            "",
            "2026-01-06",
            NotRecorded::InTheFuture(day("2026-01-06")).into(),
        ),
    ] {
        assert_eq!(bench.new_mdl(mdl, loq, date), Err(why));
    }
    bench.new_mdl("0.06", "0.25", "2025-12-01").unwrap();
    assert!(bench.lab.undo(&worksheet(&bench.id)).is_ok());
    assert_eq!(bench.study(), before);

    bench
        .enter("existing-mdl", "0.06")
        .new_mdl("0.06", "0.25", "2025-12-01")
        .unwrap();
    bench.enter("loq-multiple", "5");
    let limits = |bench: &Bench| ["2025-11-30", "2025-12-01"].map(|date| bench.limit_on(date));
    assert_eq!(limits(&bench), [TYPED, "0.06 / 0.25 mg/L"]);
    assert_eq!(
        column(&bench.pack("", "").cover[1], 1),
        ["2024-12-15", "2025-12-01"]
    );
    assert_eq!(column(&bench.pack("", "2025-11-30").cover[0], 2), [TYPED]);
    // It is saved, exported and imported again whole.
    bench.study().run();
    let copy = bench.lab.duplicate(&bench.id);
    assert!(!bench.lab.study(&copy).has_limit());

    bench
        .adopt("2026-01-05")
        .enter("units", "ug/L")
        .answer(ChangeMeaning::Mislabelled);
    assert_eq!(limits(&bench), ["0.043 / 0.15 ug/L", "0.06 / 0.25 ug/L"]);
}

#[test]
fn one_that_was_found_at_a_new_level_is_in_force() {
    let mut bench = Bench::a_year();
    bench.change("spike", "0.5").on("2026-01-20");
    bench
        .enter("existing-mdl", "0.08")
        .new_mdl("0.08", "", "2026-01-15")
        .unwrap();
    let status = |date| Timeline::of(&bench.study()).on(day(date)).status;
    assert_eq!(
        [status("2026-01-14"), status("2026-01-15")],
        [LimitStatus::Redetermine, LimitStatus::InForce]
    );
}

#[test]
fn moving_a_new_one_back_over_results_is_asked_about() {
    let mut bench = Bench::a_year();
    bench
        .enter("existing-mdl", "0.08")
        .new_mdl("0.08", "", "2026-01-05")
        .unwrap();
    assert!(
        bench
            .enter("existing-date", "2026-01-02")
            .lab
            .held()
            .is_none()
    );
    assert!(
        bench
            .enter("existing-date", "2025-12-01")
            .lab
            .held()
            .is_some()
    );
}

#[test]
fn an_mdl_from_before_the_first_serves_earlier_days_and_changes_nothing_else() {
    for name in ["ammonia.csv", "plant-two-years.csv"] {
        let mut study = case(name);
        add(
            &mut study,
            Kind::Sample,
            "0.3",
            &[(Column::Date, "2026-08-03")],
        );
        let (mut lab, id) = lab_with(study);
        lab.adopt(&id, "2026-09-29", "QA", today()).unwrap();
        assert_eq!(lab.study(&id).lacks_mdl_before(), Some(today()));
        let later = today().plus_months(12);
        let evaluations = |lab: &Lab| [today(), later].map(|on| lab.evaluate(&lab.study(&id), on));
        let before = evaluations(&lab);

        let typed = |date: &str| TypedMdl {
            mdl: "0.06".into(),
            loq: String::new(),
            date: date.into(),
        };
        let refused = lab.add_earlier_mdl(&id, &typed("2026-09-29"), today());
        assert_eq!(refused, Err(MdlNotChanged::NotEarlier(today())));
        lab.add_earlier_mdl(&id, &typed("2026-01-05"), today())
            .unwrap();
        let study = lab.study(&id);
        assert_eq!(
            Timeline::of(&study).on(day("2026-08-03")).values(),
            "0.06 / 0.20 mg/L"
        );
        assert_eq!(study.lacks_mdl_before(), None);
        for (before, after) in before.iter().zip(evaluations(&lab)) {
            assert_eq!(
                (&before.findings, &before.guidance),
                (&after.findings, &after.guidance),
                "{name}"
            );
        }
    }
}
