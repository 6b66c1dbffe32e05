//! What the audit pack says of a period in which things changed.

use super::*;
use mdl_engine::export::audit::parts;
use mdl_engine::export::parts::as_csv;

#[test]
fn last_years_pack_keeps_its_method_level_and_quarters() {
    let mut bench = Bench::a_year();
    bench.change("spike", "0.5").change("method", "EPA 350.1");
    let pack = bench.pack("2025-01-01", "2025-12-31");
    assert_eq!(
        pack.cover[0].rows[0][1..7],
        [
            "SM 4500-NH3 D",
            "0.043 / 0.15 mg/L",
            "Expires soon",
            "2024-12-15",
            "2026-01-15",
            ""
        ]
    );
    assert_eq!(
        column(table(&pack, 0, "Spikes by quarter"), 1),
        ["2 done"; 4]
    );
    assert_eq!(
        pack.chapters[0]
            .evaluation
            .clone()
            .has("n", 8.0)
            .spike_level(),
        "0.25"
    );
    assert_eq!(table(&pack, 0, "Corrections").rows.len(), 2);
}

#[test]
fn a_change_within_the_period_leaves_the_quarters_before_it() {
    let mut bench = Bench::a_year();
    bench
        .log(Kind::Spike, "0.21", &[])
        .on("2026-02-02")
        .change("spike", "0.5")
        .on("2026-08-03");
    let pack = bench.pack("2025-01-01", "");
    assert_eq!(
        column(table(&pack, 0, "Spikes by quarter"), 1),
        [
            "2 done",
            "2 done",
            "2 done",
            "2 done",
            "1 done, part of a quarter"
        ]
    );
}

#[test]
fn an_unexplained_empty_quarter_is_not_passed_as_having_missed_nothing() {
    let mut bench = Bench::a_year();
    bench.adopt("2026-01-05").on("2026-08-03");
    let pack = bench.pack("2026-04-01", "2026-06-30");
    assert_eq!(
        column(table(&pack, 0, "Missed quarterly spikes"), 2),
        ["The lab has not said whether it analyzed samples"]
    );
}

#[test]
fn the_last_quarter_of_a_closed_period_can_be_missed() {
    let mut bench = Bench::a_year();
    bench
        .adopt("2026-01-05")
        .on("2026-02-02")
        .log(Kind::Blank, "0.002", &[])
        .wait(7)
        .log(Kind::Blank, "0.003", &[]);
    let quarter = |bench: &Bench| {
        table(
            &bench.pack("2026-01-01", "2026-03-31"),
            0,
            "Spikes by quarter",
        )
        .rows[0][1]
            .clone()
    };
    assert_eq!(quarter(bench.on("2026-03-31")), "0 done, 2 due");
    assert_eq!(quarter(bench.on("2026-04-01")), "0 done, 2 missed");
}

#[test]
fn a_correction_is_listed_whatever_the_clock_said() {
    let correct = |bench: &mut Bench, place: usize, text: &str| {
        let row = bench.study().measurements[place].id;
        bench.on("2009-01-01");
        bench.lab.type_in_row(&bench.id, row, Column::Result, text);
        assert!(bench.lab.finish_draft());
    };
    let listed = |bench: &mut Bench, from| {
        let pack = bench.on("2026-01-05").pack(from, "2025-12-31");
        column(table(&pack, 0, "Corrections"), 2).join("; ")
    };
    let mut bench = Bench::a_year();
    correct(&mut bench, 0, "0.19");
    assert_eq!(
        listed(&mut bench, "2025-01-01"),
        "Spike 1 (February 15, 2025): 0.20 → 0.19"
    );

    // This PC's clock was wrong from the test's first entry on.
    let study = Study {
        id: String::new(),
        ..Bench::a_year().study()
    };
    let mut bench = Bench::new();
    bench.id = bench.on("2009-01-01").lab.start(study, "a case");
    correct(&mut bench, 0, "0.19");
    correct(&mut bench, 14, "0.23");
    assert_eq!(
        listed(&mut bench, "2025-07-01"),
        "Spike 8 (December 20, 2025): 0.22 → 0.23"
    );
}

#[test]
fn its_plot_keeps_the_results_of_a_retired_meter() {
    let mut bench = Bench::a_year();
    bench
        .change("instrument", "Meter B")
        .wait(1)
        .log(Kind::Blank, "0.05", &[]);
    let pack = bench.pack("", "");
    let series = pack.chapters[0].plots[0].series.iter();
    let counts: Vec<_> = series
        .map(|series| (&*series.name, series.points.len()))
        .collect();
    assert_eq!(
        counts,
        [
            ("Spikes", 8),
            ("Blanks", 8),
            ("Blanks above the MDL", 1),
            ("MDL in use", 2)
        ]
    );
}

#[test]
fn history_finds_the_covers_fingerprints_after_more_entries() {
    let mut bench = Bench::a_year();
    bench.add_test("TSS", LimitSource::Fixed, "method=SM 2540 D");
    let pack = bench.pack("", "");
    bench
        .log(Kind::Blank, "0.1", &[])
        .on("2009-01-01")
        .add_test("pH", LimitSource::NoLimits, "method=");
    let history = bench.lab.history(None, true, usize::MAX).items;
    for printed in column(&pack.cover[0], 7)
        .into_iter()
        .chain(pack.fingerprint.as_deref())
    {
        assert!(history.iter().any(|item| item.id.fingerprint() == printed));
        let typed = printed.to_uppercase().replace('-', " ");
        assert_eq!(bench.lab.entries_with_fingerprints(&typed).len(), 1);
    }
    assert_eq!(bench.lab.entries_with_fingerprints("0000-0000-0000"), []);
}

#[test]
fn its_data_are_a_forecast_only_once_there_are_new_ones() {
    let mut bench = Bench::a_year();
    bench.enter("keep", "keep").adopt("2026-01-05");
    let is_forecast = |bench: &Bench| {
        as_csv(&parts(bench.pack("", "")))
            .to_lowercase()
            .contains("forecast")
    };
    assert!(!is_forecast(&bench));
    assert!(is_forecast(bench.wait(1).log(Kind::Spike, "0.21", &[])));
}

#[test]
fn tests_with_no_study_take_only_the_room_that_they_need() {
    let mut bench = Bench::new();
    bench.add_test("pH", LimitSource::NoLimits, "method=SM 4500-H B");
    bench.add_test("Copper", LimitSource::OtherLab, "method=EPA 200.8");
    bench
        .add_test("TSS", LimitSource::Fixed, "method=SM 2540 D")
        .log(Kind::Blank, "0.2 2.5", &[]);
    bench
        .on("2025-06-02")
        .set_source(LimitSource::Fixed, "4")
        .log(Kind::Blank, "2.5", &[])
        .on("2025-12-31");
    let pack = bench.pack("2025-01-01", "");
    let lines: Vec<_> = pack.cover[0]
        .rows
        .iter()
        .map(|row| row[..7].join("|"))
        .collect();
    assert_eq!(
        lines,
        [
            "1. TSS|SM 2540 D|4 mg/L|Fixed reporting limit|2025-06-02||",
            "pH|SM 4500-H B||Has no MDL or LOQ|||",
            "Copper|EPA 200.8||Another lab's MDL and LOQ|||",
        ]
    );
    assert_eq!(column(&pack.cover[1], 2), ["2 mg/L", "4 mg/L"]);
    assert_eq!((pack.chapters.len(), pack.omissions.len()), (1, 0));
    assert_eq!(pack.chapters[0].is_unrecorded, [true; 3]);
    assert_eq!(
        column(table(&pack, 0, "Blanks above the reporting limit"), 0),
        ["2025-01-02"]
    );
    assert_eq!(
        table(&pack, 0, "Changes of reporting limit").rows,
        [["2025-06-02", "A fixed reporting limit of 4 mg/L"]]
    );
}
