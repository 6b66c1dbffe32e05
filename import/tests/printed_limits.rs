//! Whether the limits beside a sample are ours, and what a known sample gains from a second import.

use super::own_limits::{CONTRACT_AMMONIA, contract_report, reported, samples};
use super::*;

use mdl_engine::catalogue::LimitSource;

fn import_answering(lab: &mut Lab, text: &str, dilution: Answer) {
    pick_on_results(lab, text)
        .say("Dilution", dilution)
        .finish();
}

fn type_sample(lab: &mut Lab, result: &str, cells: &[(Column, &str)]) {
    let id = test(lab, "Ammonia").id;
    lab.edit(&id, |study| add(study, Kind::Sample, result, cells));
}

#[test]
fn any_limit_of_ours_beside_a_dilution_is_asked_about() {
    for (heading, name, cells, multiplied) in [
        ("MDL", "Ammonia", "0.45,mg/L,0.043", "4.5"),
        ("MDL", "Ammonia", "450,ug/L,43", "4.5"),
        ("LOQ", "Ammonia", "0.45,mg/L,0.14", "4.5"),
        ("RL", "Ammonia", "0.45,mg/L,0.043", "4.5"),
        ("RL", "BOD", "4.5,mg/L,2", "45"),
    ] {
        for is_replaced in [false, true] {
            let mut lab = plant();
            if is_replaced {
                let (id, from) = (test(&lab, name).id, "2026-11-01".parse().ok());
                lab.edit(&id, |study| {
                    let source = study.set_source(from, LimitSource::Fixed, "0.067");
                    source.unwrap();
                });
            }
            let text = format!(
                "Collected,Analyte,Dilution,Result,Units,{heading}\n2026-10-06,{name},10,{cells}"
            );
            let asks = pick_on_results(&mut lab, &text).found.asks();
            assert_eq!(asks, "Dilution!", "{text} {is_replaced}");
            import_answering(&mut lab, &text, Answer::Multiply);
            let values: Vec<f64> = reported(&lab, name)
                .iter()
                .map(|text| text.parse().unwrap())
                .collect();
            assert_eq!(values, [multiplied.parse::<f64>().unwrap()], "{text}");
        }
    }
}

#[test]
fn a_lone_reporting_limit_above_our_mdl_is_kept() {
    for (limit, expected) in [("0.14", "ND  0.14"), ("0.043", "ND")] {
        let mut lab = plant();
        let text = format!("Collected,Analyte,Result,RL\n2026-10-06,Ammonia,ND,{limit}");
        pick_on_results(&mut lab, text).finish();
        assert_eq!(samples(&lab, "Ammonia"), [expected]);
        assert_eq!(reported(&lab, "Ammonia"), [format!("<{limit}")]);
    }
}

#[test]
fn limits_that_are_said_to_be_another_labs_are_kept_throughout_the_file() {
    let text = "Collected,Analyte,Result,Dilution,MDL\n2026-10-06,Ammonia,ND,10,0.043\n\
        2026-10-07,Ammonia,0.09,1,0.043\n2026-10-07,BOD,5,1,2";
    let mut lab = plant();
    import_answering(&mut lab, text, Answer::OwnLimits);
    assert_eq!(
        samples(&lab, "Ammonia"),
        ["ND 0.043  10 included", "0.09 0.043  1"]
    );
    assert_eq!(reported(&lab, "Ammonia")[0], "<0.043");
    assert_eq!(samples(&lab, "BOD"), ["5 2  1"]);
}

#[test]
fn known_samples_gain_their_limits_until_that_is_taken_back() {
    let mut lab = plant();
    let id = pick(&mut lab, contract_report()).finish().remove(0);
    // Release 2.0.0 read no limits, and asked about the dilution.
    lab.edit(&id, |study| {
        for row in &mut study.measurements {
            let row = std::sync::Arc::make_mut(row);
            row.set(Column::Mdl, "");
            row.set(Column::Loq, "");
            if row.get(Column::Dilution) == "10" {
                row.set(Column::Dilution, "10 included");
            }
        }
    });
    let before = test(&lab, "Ammonia");
    assert_eq!(reported(&lab, "Ammonia")[2], "<0.043");

    let mut importing = pick(&mut lab, contract_report());
    assert_eq!(
        importing.plan().tables[0].description,
        "Already here, so no results are added. Fills in the limits of 5 samples that you already have."
    );
    importing.finish();
    assert_eq!(reported(&lab, "Ammonia"), CONTRACT_AMMONIA);
    let again = pick(&mut lab, contract_report()).plan();
    assert!(again.changes.iter().all(|change| !change.is_changed));

    let entry = lab.history(Some(&id), true, 1).items[0].id;
    assert_eq!(lab.take_back(&id, entry), Ok(1));
    assert_eq!(test(&lab, "Ammonia"), before);
}

#[test]
fn gained_limits_never_change_what_a_known_result_means() {
    use Column::{Dilution, Mdl, Units};
    for (result, cell, limits, expected, is_warned) in [
        ("450", (Units, "ug/L"), "0.030,0.10", "450 30 100", false),
        ("0.45", (Dilution, "10"), "0.030,0.10", "0.45   10", true),
        ("0.45", (Mdl, "0.03"), "0.030,0.10", "0.45 0.03 0.10", false),
        ("0.45", (Mdl, "0.2"), "0.030,0.10", "0.45 0.2", false),
        ("0.45", (Dilution, ""), "0.043,0.14", "0.45", false),
    ] {
        let mut lab = plant();
        type_sample(&mut lab, result, &[(Column::Date, "2026-10-06"), cell]);
        let text =
            format!("Date,Analyte,Result,Units,MDL,RL\n2026-10-06,Ammonia,0.45,mg/L,{limits}");
        let mut importing = pick_on_results(&mut lab, text);
        let warning = importing.plan().tables.remove(0).warning;
        assert_eq!(warning.contains("dilution"), is_warned, "{warning}");
        importing.finish();
        assert_eq!(samples(&lab, "Ammonia"), [expected]);
    }
}

#[test]
fn a_known_sample_gains_a_flow_but_a_corrected_flow_stays() {
    let text = |flow| format!("Collected,Analyte,Result,Flow\n2026-10-06,Ammonia,0.45,{flow}");
    let flow = |lab: &Lab| {
        let shown = lab.for_reporting(lab.studies().next().unwrap(), &lab.flows());
        shown.measurements[0].get(Column::Flow).to_owned()
    };
    let mut lab = plant();
    let id = pick_on_results(&mut lab, text("")).finish().remove(0);
    pick_on_results(&mut lab, text("1.2")).finish();
    assert_eq!(flow(&lab), "1.2");
    lab.edit(&id, |study| {
        std::sync::Arc::make_mut(&mut study.measurements[0]).set(Column::Flow, "1.3");
    });
    assert!(!test(&lab, "Ammonia").measurements[0].has(Column::Flow));
    pick_on_results(&mut lab, text("1.2")).finish();
    assert_eq!(flow(&lab), "1.3");
}
