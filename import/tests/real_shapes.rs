//! Shapes that other labs' published files have. Each table here is made up, and keeps only the shape.

use super::*;

fn samples(text: &str) -> Previewed {
    let request = Request {
        can_ask: true,
        expected: Some(Kind::Sample),
        ..request(&[])
    };
    previewed("", text.as_bytes(), &request)
}

fn analytes(found: &Previewed) -> Vec<&str> {
    found.studies.iter().map(Study::name).collect()
}

#[test]
fn a_monitoring_reports_averages_do_not_pass_for_samples() {
    let rows = lines("Ammonia,2026-0@-28,MO AVG,#");
    let found = samples(&format!("Parameter,Date,Statistical Base,Value\n{rows}"));
    assert_eq!(found.asks(), "Rejected!");
}

#[test]
fn a_sample_that_is_analyzed_on_two_days_is_no_sampling_point() {
    let rows = lines("L8383@-1,2026-06-1@,2026-06-20,Ammonia,#")
        + &lines("L8383@-1,2026-06-1@,2026-06-25,TSS,1@");
    let found = samples(&format!(
        "Lab ID,Date collected,Date analyzed,Analyte,Result\n{rows}"
    ));
    assert_eq!(found.asks(), "");
}

#[test]
fn two_plants_in_an_unknown_column_are_offered_as_points() {
    let rows =
        lines("2026-06-1@,No discharge,#,WWTP-1") + &lines("2026-06-2@,No discharge,#,WWTP-2");
    let found = samples(&format!("Date,Discharge,Ammonia,Source\n{rows}"));
    let [question] = &found.questions[..] else {
        panic!("{}", found.asks());
    };
    assert_eq!(question.options[0].wording, "“WWTP-1” and “WWTP-2”");
}

#[test]
fn a_column_of_limits_is_no_test_and_a_column_with_gaps_is_one() {
    let rows = lines("2026-06-1@,#,0.01,NA") + "2026-06-20,0.3,0.01,12\n";
    let found = samples(&format!("Date,Chloride,Chloride DL,TSS\n{rows}"));
    assert_eq!(analytes(&found), ["Chloride", "TSS"]);
}

#[test]
fn nitrate_in_a_heading_is_not_a_running_number() {
    let found = samples(&format!(
        "Date,Ammonia,NO3NO2_x\n{}",
        lines("2026-06-1@,#,1.@")
    ));
    assert_eq!(found.asks(), "OtherAnalytes");
}

#[test]
fn a_result_in_calibration_units_is_a_result() {
    let rows = lines("Zinc,2026-06-1@,#");
    let found = samples(&format!("Analyte,Date,Reported Conc (Calib)\n{rows}"));
    assert_eq!(analytes(&found), ["Zinc"]);
}

#[test]
fn two_zeros_in_a_month_are_asked_about() {
    let rows = lines("2026-06-0@,#") + &lines("2026-06-1@,#") + "2026-06-20,0\n";
    assert_eq!(samples(&format!("Date,Ammonia\n{rows}")).asks(), "");
    let found = samples(&format!("Date,Ammonia\n{rows}2026-06-21,0"));
    assert_eq!(found.asks(), "Zeros!");
}

#[test]
fn a_control_samples_recovery_is_no_spike() {
    let rows = lines("B0@-BLK1,Zinc,#,") + &lines("B0@-BS1,Zinc,10@,100");
    let found = after(
        &format!("Sample ID,Analyte,Result,Spike level\n{rows}"),
        &[],
    );
    assert_eq!(found.results(), format!("Zinc:  / {AMMONIA}"));
}

#[test]
fn one_number_in_every_row_is_not_taken_for_the_results_unasked() {
    let found = after(&format!("concentration,no3_area\n{}", lines("0.5,#")), &[]);
    assert!(found.asks().contains("ResultColumns!"), "{}", found.asks());
}

#[test]
fn a_caption_that_starts_with_a_number_is_no_result() {
    let text = format!(
        "Rep,Lead\n{},.1 ppm Pb 4/24/2023 5:24 PM\n",
        lines("MDL @,#")
    );
    let found = after(&text, &[]);
    assert_eq!(found.results(), format!("Lead: {AMMONIA}"));
}

#[test]
fn a_zero_beside_a_flag_is_no_limit() {
    let found = samples("Parameter,Date,PARVQ,Value\nZinc,2026-06-01,ND,0\nZinc,2026-06-02,ND,5");
    assert_eq!(found.studies[0].results(Kind::Sample), "ND <5");
}
