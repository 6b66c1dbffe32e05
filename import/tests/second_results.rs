//! A file's sample for a point and day that already has a result.

use super::*;
use mdl_engine::reporting::months;

fn report(result: &str) -> String {
    format!(
        "Analyte,Sampling point,Collected,Result,Units\nBOD,Effluent,2026-09-02,{result},mg/L\nBOD,Effluent,2026-09-03,6.0,mg/L"
    )
}

#[test]
fn a_reissued_result_replaces_the_first_or_joins_it_as_the_user_says() {
    // (9.0 + 6.0) ÷ 2, and ((8.0 + 9.0) ÷ 2 + 6.0) ÷ 2
    for (answer, average) in [(Answer::Yes, 7.5), (Answer::No, 7.25)] {
        let mut lab = plant();
        pick_on_results(&mut lab, report("8.0")).finish();
        let mut importing = pick_on_results(&mut lab, report("9.0"));
        let [question] = importing.open_questions().try_into().unwrap();
        assert_eq!(
            question.text,
            "BOD at Effluent on September 2, 2026 already has “8.0”, and the new result is “9.0”. Does the new result replace the first?"
        );
        importing.answer(answer).finish();
        let figures = months(&test(&lab, "BOD"), today())[0].figures();
        let monthly = figures.iter().find(|own| own.key == "monthly-average");
        assert_eq!(monthly.unwrap().value, Some(average));

        let before = lab.checksum();
        for result in ["8.0", "9.0"] {
            pick_on_results(&mut lab, report(result)).finish();
        }
        assert_eq!(lab.checksum(), before, "both files are known");
    }
}

#[test]
fn a_file_with_a_points_former_name_is_known_and_reaches_that_point() {
    let mut lab = plant();
    pick_on_results(&mut lab, report("8.0")).finish();
    lab.rename_point(&lab.plan_renaming("Effluent", "Outfall 001").unwrap());
    let before = lab.checksum();
    pick_on_results(&mut lab, report("8.0")).finish();
    assert_eq!(lab.checksum(), before);

    pick_on_results(&mut lab, report("8.0").replace("-09-0", "-09-1")).finish();
    let bod = test(&lab, "BOD");
    assert_eq!(mdl_engine::reporting::points(&bod), ["Outfall 001"]);
    assert_eq!(bod.filled_rows(Kind::Sample), 4);
}
