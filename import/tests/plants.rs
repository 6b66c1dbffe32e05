//! Files made up after real ones. Each gives its right outcome by default, or after the steps named here.

use super::*;
use crate::support::samples::*;
use mdl_engine::reporting::months;

fn file(name: &str) -> Vec<u8> {
    fixture(&format!("cases/plants/{name}"))
}

/// Gives what Import waits for after each answer, and the test that the samples went to.
#[track_caller]
fn samples(name: &str, answers: &[(&str, Answer)]) -> Study {
    let mut lab = plant();
    let mut importing = pick_on_results(&mut lab, file(name));
    for (topic, answer) in answers {
        assert!(
            importing.found.asks().contains(&format!("{topic}!")),
            "{name}"
        );
        importing.say(topic, answer.clone());
    }
    assert!(
        !importing.found.asks().contains('!'),
        "{name}: {}",
        importing.found.asks()
    );
    importing.finish();
    test(&lab, "Ammonia")
}

#[track_caller]
fn march(study: &Study, point: &str, key: &str) -> f64 {
    let all = months(study, december());
    let own = all
        .iter()
        .find(|it| it.point == point && it.start.to_string().starts_with("2026-03"));
    own.unwrap().value(key).unwrap()
}

#[test]
fn march_averages_2_425_with_a_maximum_of_3_1() {
    for (name, answers, point) in [
        ("averages-listed-among-single-results.csv", &[][..], ""),
        ("field-replicate-and-field-blank.csv", &[], ""),
        (
            "retracted-result-and-its-retest.csv",
            &[("Rejected", Answer::LeaveOut)],
            "",
        ),
        (
            "missing-value-code-among-samples.csv",
            &[("Code", Answer::LeaveOut)],
            "",
        ),
        (
            "zero-typed-on-days-with-no-sample.csv",
            &[("Zeros", Answer::LeaveOut)],
            "",
        ),
        ("edd-point-under-field-pt-name.csv", &[], "EFF-001"),
        ("plant-column-not-taken-for-the-point.csv", &[], "Alder"),
        ("flow-unit-in-a-row-under-the-heading.csv", &[], ""),
        ("days-numbered-under-a-month-title.xlsx", &[], ""),
        (
            "lab-report-with-analytes-above-data-columns.xlsx",
            &[],
            "Outfall",
        ),
        (
            "composite-start-and-end.csv",
            &[("DateColumn", Answer::Columns(vec![1]))],
            "",
        ),
    ] {
        let study = samples(name, answers);
        assert!(!study.has(Kind::Blank) && !study.has(Kind::Spike), "{name}");
        assert_digits(march(&study, point, "monthly-average"), 2.425);
        assert_digits(march(&study, point, "daily-maximum"), 3.1);
    }
}

#[test]
fn flows_in_gpm_and_under_a_months_title_give_the_load() {
    for name in [
        "flow-unit-in-a-row-under-the-heading.csv",
        "days-numbered-under-a-month-title.xlsx",
    ] {
        assert_digits(march(&samples(name, &[]), "", "monthly-load"), 10.656);
    }
}

#[test]
fn local_time_or_the_users_choice_decides_the_month() {
    let start = [("DateColumn", Answer::Columns(vec![0]))];
    for (name, answers) in [
        ("utc-column-beside-local-time.csv", &[][..]),
        ("composite-start-and-end.csv", &start),
    ] {
        assert_digits(march(&samples(name, answers), "", "monthly-average"), 2.82);
    }
}

#[test]
fn a_limit_in_other_units_is_converted() {
    let study = samples("limit-in-other-units-than-the-result.csv", &[]);
    assert_digits(march(&study, "", "monthly-average"), 1.875);
}

#[test]
fn no_file_of_samples_is_taken_for_spikes_unasked_on_another_screen() {
    for name in [
        "averages-listed-among-single-results.csv",
        "composite-start-and-end.csv",
        "days-numbered-under-a-month-title.xlsx",
        "edd-point-under-field-pt-name.csv",
        "field-replicate-and-field-blank.csv",
        "flow-unit-in-a-row-under-the-heading.csv",
        "lab-report-with-analytes-above-data-columns.xlsx",
        "plant-column-not-taken-for-the-point.csv",
        "retracted-result-and-its-retest.csv",
        "utc-column-beside-local-time.csv",
        "zero-typed-on-days-with-no-sample.csv",
    ] {
        let found = pick(&mut plant(), file(name)).found;
        assert!(
            found.are_samples() || found.asks().contains("TableKind!"),
            "{name}"
        );
    }
}

/// Gives the studies, which are the same whether the user answers or `read_studies` cannot ask.
#[track_caller]
fn studies(name: &str, asks: &str, answers: &[(&str, Answer)]) -> Vec<Study> {
    let mut request = Request::new(today());
    let mut found = previewed(name, &file(name), &request);
    assert_eq!(found.asks(), asks, "{name}");
    for (topic, answer) in answers {
        request.steps.push(found.answer(topic, answer.clone()));
        found = previewed(name, &file(name), &request);
    }
    assert!(!found.asks().contains('!'), "{name}: {}", found.asks());
    assert_eq!(
        found.studies,
        read_studies(name, &file(name), today()).unwrap().studies
    );
    found.studies
}

fn counts(study: &Study) -> [usize; 2] {
    [Kind::Spike, Kind::Blank].map(|kind| study.of_kind(kind).count())
}

#[test]
fn a_lims_exports_plain_types_beat_its_names_and_its_other_columns() {
    let all = studies("lims-with-plain-types.csv", "", &[]);
    assert_eq!(all.len(), 3);
    for study in &all {
        assert_eq!((counts(study), study.typed("spike")), ([8, 14], ""));
        assert!(study.measurements.iter().all(|row| !row.has(Column::Level)));
    }
    evaluate(&all[0], day("2026-12-01")).has("mdl-spikes", 0.134_79);
}

#[test]
fn letters_under_one_heading_are_its_replicates() {
    let all = studies("replicate-letters-under-one-merged-heading.xlsx", "", &[]);
    assert_eq!(all.len(), 3);
    for (study, mdl) in all.iter().zip([0.011_760, 0.019_996, 0.015_436]) {
        study.run().has("n", 7.0).has("mdl", mdl);
    }
}

#[test]
fn matrix_spikes_are_no_mdl_spikes() {
    let all = studies("ic-run-with-matrix-spikes.txt", "DoubtfulLabels", &[]);
    assert_eq!((all.len(), counts(&all[0])), (1, [0, 7]));
    all[0].run().has("mdl-blanks", 0.016_265);
}

#[test]
fn the_study_is_one_of_several_things() {
    let spikes = [("SpikeLabel", Answer::Label("0 · 0.05 r".into()))];
    for (name, asks, answers) in [
        ("lod-sheet-beside-a-bias-sheet.xlsx", "TableKind", &[][..]),
        (
            "replicates-named-by-level-beside-numeric-type.csv",
            "SpikeLabel!",
            &spikes,
        ),
    ] {
        let all = studies(name, asks, answers);
        assert_eq!((all.len(), counts(&all[0])), (1, [7, 0]), "{name}");
        all[0].run().has("mdl", 0.011_760);
    }
    let all = studies(
        "missing-value-code-among-blanks.csv",
        "Code!",
        &[("Code", Answer::LeaveOut)],
    );
    all[0]
        .run()
        .has("mdl-spikes", 0.011_760)
        .has("mdl-blanks", 0.016_265);
}

#[test]
fn odd_results_are_still_results() {
    let all = studies("two-low-replicates-in-a-row-of-seven.csv", "", &[]);
    let aldrin = all[0].run();
    assert!(!aldrin.guidance.queries.is_empty());
    aldrin.has("n", 7.0).has("mdl", 0.014_697);
}

#[test]
fn hidden_zeros_are_no_blanks_and_sound_workbooks_are_read() {
    for name in ["hidden-zero-format.xlsx", "hidden-zero-sheet.xlsx"] {
        assert_eq!(counts(&studies(name, "", &[])[0]), [7, 12], "{name}");
    }
    for name in ["old-vba-module.xlsx", "workbook2.xlsx", "dot-styles.xlsx"] {
        let all = read_studies(name, &file(name), today()).unwrap().studies;
        assert_eq!(
            all[0].results(Kind::Spike),
            AMMONIA.replace("0.20", "0.2"),
            "{name}"
        );
        assert!(
            all[0]
                .measurements
                .iter()
                .all(|row| row.get(Column::Date).starts_with("2026-"))
        );
    }
}
