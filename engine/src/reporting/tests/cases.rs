//! The lab files in `tests/cases/results/`.

use super::*;

fn opened(case: &str) -> Study {
    let bytes = fixture(&format!("cases/results/{case}.json"));
    let lab = LabFile::read(&bytes, &|_| None).unwrap().lab();
    Study::clone(lab.studies().next().unwrap())
}

#[test]
fn dilution_is_no_excuse() {
    let study = opened("dilution-complies");
    let report = report(&study, december());
    assert_eq!(column(&report, 4), ["13 J", "13", "<21.5", "<0.0043"]);
    assert_eq!(
        column(&report, 8),
        [
            "Needs confirmation",
            "Exceeded",
            "Needs confirmation",
            "Complies"
        ]
    );
    assert_eq!(
        notes(&study, december()),
        [vec![], vec![], vec![], vec![SampleNote::FactorBelowOne]]
    );
    assert_eq!(
        averages(&opened("dilution-complies-monthly"), december()),
        ["2026-03 : 8.5 confirm"]
    );
}

#[test]
fn what_may_be_above_the_mdl_is_held() {
    let study = opened("censored-samples");
    let report = report(&study, december());
    assert_eq!(
        column(&report, 4),
        ["", "", "", "", "<0.043", "0.31 J", "0.09 JB", ""]
    );
    assert_eq!(column(&report, 8)[..4], [""; 4]);
    assert_eq!(
        averages(&study, december()),
        ["2026-03 : Withheld", "2026-04 : Withheld"]
    );
    let shown = samples(adopted(), "<MDL BDL ND(0.04) <0.043 BQL(0.09)", &[]);
    assert_eq!(
        column(&shown, 4),
        ["<0.043", "<0.043", "<0.043", "<0.043", "0.09 J"]
    );
}

#[test]
fn a_date_that_can_only_be_day_first_is_asked_about() {
    let mut study = opened("date-order-flip");
    assert!(
        months(&study, december())
            .iter()
            .all(|month| month.value("monthly-average").is_none())
    );
    let asked = report(&study, december()).guidance.questions.remove(0);
    study.answer(&asked.target, "month");
    assert_eq!(
        averages(&study, december()),
        ["2026-03 : 1.5 exceeded", "2026-04 : Withheld"]
    );
    assert!(matches!(
        row_problem(&findings(&study, december()).1),
        (4, RowProblem::Date(_))
    ));
}

#[test]
fn a_changed_method_and_an_expiry_go_out_with_the_result() {
    let (study, changed) = (
        opened("expired-csv"),
        SampleNote::Restart(Restart::MethodChanged),
    );
    assert_eq!(
        notes(&study, december()),
        [vec![changed, SampleNote::Expired], vec![changed]]
    );
    let csv = export::csv::results(&study, &report(&study, december()));
    assert!(
        csv.lines()
            .nth(1)
            .unwrap()
            .contains(&format!("{changed} {}", SampleNote::Expired)),
        "{csv}"
    );
}

#[test]
fn the_csvs_released_columns_keep_their_places() {
    let cells = [
        (Column::SampleId, "S1"),
        (Column::Dilution, "10"),
        (Column::Point, "=Weir"),
        (Column::Collected, "2/27/2026"),
        (Column::Flow, "1.5"),
    ];
    let study = with_samples(adopted(), "0.09", &cells);
    let csv = export::csv::results(&study, &report(&study, today()));
    let lines: Vec<_> = csv.trim_start_matches('\u{feff}').lines().collect();
    assert_eq!(
        lines[0],
        "Analyte,Sample ID,Date,Result,Dilution,Report as,MDL,LOQ,Units,Outcome,Notes,Sampling point,Collected,Flow,Own MDL,Own LOQ"
    );
    assert!(
        lines[1].ends_with(",S1,2026-03-01,0.09,10,0.9 J,0.43,1.4,mg/L,,,'=Weir,2026-02-27,1.5,,"),
        "{csv}"
    );
    assert!(lines[4].starts_with("Analyte,Month,Results,Non-detects,Average,Outcome,"));
}
