//! Samples that come with an MDL and an LOQ, and how a file of samples is told from a log.

use super::*;
use crate::support::samples::{column, december};
use mdl_engine::catalogue::LimitSource;
use mdl_engine::reporting::report;
use mdl_engine::study::field;

/// The report's MDL is 0.03 and its RL 0.1, whatever ours are.
pub(super) const CONTRACT_AMMONIA: [&str; 5] = ["<0.03", "0.071 J", "0.035 J", "0.12", "24.5"];

pub(super) fn contract_report() -> Vec<u8> {
    fixture("cases/plants/contract-lab-report.csv")
}

/// Each sample as `result MDL LOQ dilution`.
pub(super) fn samples(lab: &Lab, name: &str) -> Vec<String> {
    let columns = [Column::Result, Column::Mdl, Column::Loq, Column::Dilution];
    let test = test(lab, name);
    let rows = test.of_kind(Kind::Sample);
    rows.map(|(_, row)| {
        columns
            .map(|column| row.get(column))
            .join(" ")
            .trim_end()
            .into()
    })
    .collect()
}

pub(super) fn reported(lab: &Lab, name: &str) -> Vec<String> {
    let report = report(&test(lab, name), december());
    column(&report, 4).into_iter().map(String::from).collect()
}

#[test]
fn a_contract_report_joins_the_labs_tests_wherever_it_is_picked() {
    for is_on_results in [false, true] {
        let mut lab = plant();
        let mut importing = if is_on_results {
            pick_on_results(&mut lab, contract_report())
        } else {
            pick(&mut lab, contract_report())
        };
        assert_eq!(
            (importing.found.are_samples(), importing.found.asks()),
            (true, String::new())
        );
        let skipped: Vec<_> = importing.found.skipped.iter().map(|it| &it.rows).collect();
        assert_eq!(skipped, ["row 15", "row 16"]);
        importing.finish();
        assert_eq!(
            test_names(&lab),
            ["Ammonia", "Total phosphorus", "TSS", "BOD"]
        );
        assert_eq!(
            samples(&lab, "Ammonia"),
            [
                "ND 0.03 0.1 1",
                "0.071 J 0.03 0.1 1",
                "0.035 J 0.03 0.1 1",
                "0.12 0.03 0.1 1",
                "24.5 0.3 1.0 10"
            ]
        );
        assert_eq!(samples(&lab, "BOD"), ["<2.0 2.0 2.0 1", ">38 2.0 2.0 1"]);
        assert!(
            lab.studies()
                .all(|test| !test.has(Kind::Blank) && !test.has(Kind::Spike))
        );
        let methods = ["Ammonia", "Total phosphorus"]
            .map(|name| test(&lab, name).get(&field::METHOD).to_owned());
        assert_eq!(methods, ["SM 4500-NH3 D", ""]);
        assert_eq!(reported(&lab, "Ammonia"), CONTRACT_AMMONIA);
        assert_eq!(
            reported(&lab, "Total phosphorus"),
            ["<0.025", "0.085 J", "0.64", "5.1"]
        );
        assert_eq!(reported(&lab, "TSS"), ["<2.5", "6.0"]);
        assert_eq!(reported(&lab, "BOD"), ["<2.0", ">38"]);
    }
}

#[test]
fn the_user_can_say_what_a_file_holds() {
    let read_as = |choice| {
        previewed("", &contract_report(), &request(&[Step::ImportAs(choice)])).are_samples()
    };
    assert_eq!(
        (
            read_as(ImportAs::Study(ProcedureId::Revision2)),
            read_as(ImportAs::Samples)
        ),
        (false, true)
    );
    let bare = b"Date,Result\n2026-09-01,0.3\n2026-09-02,0.4";
    assert!(!preview("", bare, &[]).are_samples());
    assert_eq!(
        previewed("", bare, &request(&[Step::ImportAs(ImportAs::Samples)])).studies[0]
            .results(Kind::Sample),
        "0.3 0.4"
    );
}

#[test]
fn a_plants_daily_sheet_is_samples_and_its_lims_export_is_asked_about() {
    let daily =
        "Date,Influent TSS,Effluent TSS\n2026-09-01,210,4\n2026-09-02,190,6\n2026-09-03,200,5";
    assert_eq!(
        read(daily).studies[0].results(Kind::Sample),
        "210 190 200 4 6 5"
    );
    let rows = lines("Effluent,Ammonia,2026-09-0@,#,0.043")
        + &lines("Method blank,Ammonia,2026-09-0@,0.00@,0.043");
    let export = read(&format!("Sample ID,Analyte,Date,Result,MDL\n{rows}"));
    assert!(export.asks().starts_with("Contents!"));
    assert!(export.studies[0].has(Kind::Blank));
}

#[test]
fn quality_control_of_any_shape_is_never_taken_for_samples() {
    for name in [
        "ammonia.csv",
        "fluorine.csv",
        "plant-two-years.csv",
        "import/a-tab-a-test.xlsx",
    ] {
        let mut lab = Lab::new(1, 1);
        let found = pick_on_results(&mut lab, fixture(&format!("cases/{name}"))).found;
        assert!(
            !found.are_samples() && found.studies[0].has(Kind::Spike),
            "{name}"
        );
    }
    let mut lab = plant();
    for text in [
        "Sample ID,Collected,Analyte,Result,MDL\nEffluent,2026-10-06,Ammonia,0.5,0.03\nBlank Spike,2026-10-06,Ammonia,1.0,0.03",
        "Collected,Ammonia,MDL,Method Blank\n2026-10-06,0.5,0.03,0.01",
    ] {
        let studies = pick_on_results(&mut lab, text).found.studies;
        assert_eq!(
            (studies.len(), studies[0].measurements.len()),
            (1, 1),
            "{text}"
        );
    }
}

#[test]
fn limits_are_put_in_the_units_of_their_results() {
    let mut lab = plant();
    pick(
        &mut lab,
        fixture("cases/plants/limit-in-other-units-than-the-result.csv"),
    )
    .finish();
    assert_eq!(
        samples(&lab, "Ammonia"),
        ["1.8 0.022", "2.6 0.022", "3.1 0.022", "ND 0.022"]
    );

    for (headings, cells, sample) in [
        (
            "Units,LOD,LOQ,Qualifier",
            "50,ug/L,20,100,J",
            "0.050 J 0.020 0.100",
        ),
        ("Units,MDL (ug/L),RL", ">3,mg/L,20,0.1", ">3 0.020 0.1"),
        ("Units,RL", ">3000,ug/L,0.1 mg/L", ">3.000  0.100"),
        ("Units,MDL,RL", "0.5,mg/L,20 ug/kg,N/A", "0.5 20 ug/kg"),
    ] {
        let mut lab = plant();
        let text = format!("Collected,Analyte,Result,{headings}\n2026-10-06,Ammonia,{cells}");
        pick_on_results(&mut lab, text).finish();
        assert_eq!(samples(&lab, "Ammonia"), [sample]);
    }
}

#[test]
fn a_new_test_takes_its_limits_from_the_other_lab_or_the_catalogue() {
    let text = "Collected,Analyte,Result,Units,MDL,RL\n2026-10-06,Copper,0.012,mg/L,0.001,0.005\n\
        2026-10-06,CBOD,5,mg/L,,\n2026-10-06,pH,7.2,SU,,\n2026-10-06,TKN,1.2,mg/L,0.1,0.5";
    let mut lab = plant();
    pick(&mut lab, text).finish();
    let made = lab.studies().skip(4);
    assert_eq!(
        made.map(|test| (test.test().source(), test.get(&field::UNITS)))
            .collect::<Vec<_>>(),
        [
            (LimitSource::OtherLab, "mg/L"),
            (LimitSource::Fixed, "mg/L"),
            (LimitSource::NoLimits, "SU"),
            (LimitSource::OtherLab, "mg/L"),
        ]
    );
}

/// With an MDL of 0.043 and an LOQ of 0.14, 0.09 is an estimate. Diluted five times, the MDL is
/// 0.215 and the LOQ 0.70.
#[test]
fn an_export_that_prints_our_own_mdl_is_reported_against_our_limits() {
    let text = |mdl| {
        format!(
            "Collected,Analyte,Result,Dilution,MDL\n2026-10-06,Ammonia,0.09,1,0.043\n2026-10-07,Ammonia,0.45,5,{mdl}"
        )
    };
    let mut lab = plant();
    let mut importing = pick_on_results(&mut lab, text("0.215"));
    assert_eq!(importing.found.asks(), "");
    importing.finish();
    assert_eq!(reported(&lab, "Ammonia"), ["0.09 J", "0.45 J"]);

    // An MDL that does not rise with the dilution leaves it open whether the result does.
    assert_eq!(
        pick_on_results(&mut plant(), text("0.043")).found.asks(),
        "Dilution!"
    );
    let mut lab = plant();
    pick_on_results(&mut lab, text("0.043"))
        .say("Dilution", Answer::Multiply)
        .finish();
    assert_eq!(reported(&lab, "Ammonia"), ["0.09 J", "2.25"]);
}

#[test]
fn our_own_results_csv_comes_back_as_it_was_reported() {
    let mut lab = plant();
    let id = test(&lab, "Ammonia").id;
    lab.edit(&id, |study| {
        for (place, (result, dilution)) in [
            ("0.09", ""),
            ("ND", ""),
            ("0.45", "5"),
            ("0.45", "5 included"),
            ("0.01", "5"),
        ]
        .into_iter()
        .enumerate()
        {
            let date = format!("2026-10-1{place}");
            let cells = [
                (Column::Date, date.as_str()),
                (Column::Dilution, dilution),
                (Column::Point, "Effluent"),
            ];
            add(study, Kind::Sample, result, &cells);
        }
    });
    pick(&mut lab, contract_report())
        .answer(Answer::No)
        .finish();
    let expected = [
        ["0.09 J", "<0.043", "2.25", "0.45 J", "<0.215"],
        CONTRACT_AMMONIA,
    ]
    .concat();
    assert_eq!(reported(&lab, "Ammonia"), expected);
    let csv = export::csv::results(&lab.study(&id), &report(&lab.study(&id), december()));
    let mut other = plant();
    let mut importing = pick(&mut other, &csv);
    assert!(
        !importing.found.asks().contains('!'),
        "{}",
        importing.found.asks()
    );
    importing.finish();
    assert_eq!(reported(&other, "Ammonia"), expected);
}

#[test]
fn a_layout_from_before_limits_were_read_does_not_hide_them() {
    let text = b"Collected,Analyte,Result,MDL\n2026-09-01,Ammonia,0.3,0.03";
    let mut request = request(&[]);
    let kept = [("column:2", "Result"), ("column:3", "Not used")];
    let kept = kept.map(|(key, value)| (key.into(), value.into()));
    request
        .layouts
        .insert("collected,analyte,result,mdl".into(), kept.into());
    let studies = previewed("", text, &request).studies;
    assert_eq!(studies[0].measurements[0].get(Column::Mdl), "0.03");

    let mut lab = plant();
    import_with(&mut lab, "", text, &[point("D:D", Meaning::NotUsed)]);
    let studies = pick(&mut lab, text).found.studies;
    assert!(!studies[0].measurements[0].has(Column::Mdl));
}
