//! Which of the lab's tests each table goes to.

use super::*;
use mdl_engine::catalogue::LimitSource;
use mdl_engine::study::field;

const PLANT: [&str; 4] = ["Ammonia", "Total phosphorus", "TSS", "BOD"];

/// Two blanks of a day in September 2026.
fn blanks(analyte: &str, method: &str, units: &str, day: u8) -> String {
    let row = |result| format!("\n\"{analyte}\",{method},MB,{result},{units},2026-09-{day:02}");
    format!(
        "Analyte,Method,Type,Result,Units,Date{}{}",
        row("0.01"),
        row("0.02")
    )
}

fn ammonia_blanks(name: &str, day: u8) -> String {
    blanks(name, "", "mg/L", day)
}

#[test]
fn a_plants_own_log_joins_its_tests_wherever_it_is_picked() {
    let log = fixture("cases/plants/qc-log-with-own-names.xlsx");
    for is_on_results in [false, true] {
        let mut lab = plant();
        let mut importing = if is_on_results {
            pick_on_results(&mut lab, &log)
        } else {
            pick(&mut lab, &log)
        };
        assert_eq!(
            (importing.found.asks(), importing.found.are_samples()),
            (String::new(), false)
        );
        assert_eq!(importing.goes_to(), PLANT);
        importing.finish();
        let counts = |study: &Study| Kind::ALL.map(|kind| study.of_kind(kind).count());
        assert_eq!(
            lab.studies().map(|study| counts(study)).collect::<Vec<_>>(),
            [[5, 26, 0, 0], [5, 26, 0, 0], [0, 26, 0, 0], [0, 26, 0, 0]]
        );
        let bod = test(&lab, "BOD");
        assert_eq!(
            (bod.procedure, bod.test().source()),
            (ProcedureId::NoStudy, LimitSource::Fixed)
        );

        let before = lab.checksum();
        pick(&mut lab, &log).finish();
        assert_eq!(lab.checksum(), before);
    }
}

#[test]
fn the_catalogues_names_reach_their_tests_unasked() {
    for (name, test) in [
        ("NH3-N", "Ammonia"),
        ("Nitrogen, Ammonia", "Ammonia"),
        ("AMMONIA AS N", "Ammonia"),
        ("Total P", "Total phosphorus"),
        ("BOD5", "BOD"),
        ("CBOD", "new"),
        ("Phosphorus, Dissolved", "new"),
    ] {
        let mut lab = plant();
        let importing = pick(&mut lab, ammonia_blanks(name, 1));
        assert_eq!(
            (importing.goes_to(), importing.open_questions()),
            (vec![test.into()], vec![])
        );
    }
}

#[test]
fn a_name_that_the_user_matched_is_remembered_and_can_be_moved() {
    let mut lab = plant();
    let goes_to = |lab: &mut Lab, name| pick(lab, ammonia_blanks(name, 20)).goes_to();
    let mut importing = pick(&mut lab, ammonia_blanks("Hach 8038", 1));
    assert!(
        importing.plan().tables[0]
            .warning
            .contains("None of your tests")
    );
    importing.send(0, "Total phosphorus").finish();
    let mut lab = LabFile::read(lab.write_file().as_bytes(), &|_| None)
        .unwrap()
        .lab();
    assert_eq!(goes_to(&mut lab, "HACH-8038"), ["Total phosphorus"]);

    pick(&mut lab, ammonia_blanks("Hach 8038", 2))
        .send(0, "Ammonia")
        .finish();
    assert_eq!(goes_to(&mut lab, "Hach 8038"), ["Ammonia"]);
    assert_eq!(
        test(&lab, "Total phosphorus").test().other_names().count(),
        0
    );

    // The user's word beats the catalogue's, for that spelling alone, and never in silence.
    let mut importing = pick(&mut lab, ammonia_blanks("NH3-N", 3));
    importing.send(0, "Total phosphorus");
    assert!(
        importing.plan().tables[0]
            .warning
            .contains("not usually Total phosphorus")
    );
    importing.finish();
    assert_eq!(goes_to(&mut lab, "NH3-N"), ["Total phosphorus"]);
    assert_eq!(goes_to(&mut lab, "Ammonia-N"), ["Ammonia"]);
    pick(&mut lab, ammonia_blanks("NH3-N", 4))
        .send(0, "Ammonia")
        .finish();
    assert_eq!(goes_to(&mut lab, "NH3-N"), ["Ammonia"]);
    assert_eq!(test_names(&lab), PLANT);
}

#[test]
fn a_name_with_a_tests_name_in_it_is_asked_about_once() {
    let mut lab = plant();
    let mut importing = pick(&mut lab, ammonia_blanks("NH3 probe", 1));
    assert_eq!(
        importing.open_questions()[0].text,
        "Is “NH3 probe” your test Ammonia?"
    );
    importing.answer(Answer::Join).finish();
    pick(&mut lab, ammonia_blanks("NH3 probe", 2)).finish();
    assert_eq!(
        test(&lab, "Ammonia").results(Kind::Blank),
        "0.01 0.02 0.01 0.02"
    );
}

#[test]
fn what_the_second_release_kept_of_a_name_still_holds() {
    let mut request = request(&[]);
    let kept = [("test:Foo", "is Ammonia"), ("test:Bar", "out")];
    request.layouts.insert(
        "collected,analyte,result".into(),
        kept.map(|(key, value)| (key.into(), value.into())).into(),
    );
    request.expected = Some(Kind::Sample);
    let text = b"Collected,Analyte,Result\n2026-09-01,Foo,0.3\n2026-09-01,Bar,4";
    assert_eq!(
        Importing::new(&mut plant(), "", text, request).goes_to(),
        ["Ammonia", "out"]
    );
}

#[test]
fn samples_that_were_left_out_are_left_out_again() {
    let text =
        |day| format!("Collected,Analyte,Result\n2026-09-{day},Ammonia,0.3\n2026-09-{day},Zinc,4");
    let mut lab = plant();
    pick_on_results(&mut lab, text(10)).send(1, "out").finish();
    assert_eq!(test_names(&lab), PLANT);
    assert_eq!(
        pick_on_results(&mut lab, text(11)).goes_to(),
        ["Ammonia", "out"]
    );
}

#[test]
fn several_tables_go_to_one_test_in_one_entry() {
    let text = "Analyte,Type,Result,Units,Date\nNH3-N,MB,0.01,mg/L,2026-09-01\nAmmonia-N,MB,20,ug/L,2026-09-02";
    let mut lab = plant();
    let ids = pick(&mut lab, text).finish();
    assert_eq!(lab.study(&ids.concat()).results(Kind::Blank), "0.01 0.020");
    assert_eq!(lab.history(Some(&ids[0]), true, 1).items[0].origins, 2);

    let mut empty = Lab::new(1, 1);
    let mut importing = pick(&mut empty, text);
    assert_eq!(importing.goes_to(), ["new", "NH3-N (new)"]);
    importing.finish();
    assert_eq!(test_names(&empty), ["NH3-N"]);
}

#[test]
fn no_file_makes_a_second_test_unasked() {
    let log = fixture("cases/plants/qc-log-with-own-names.xlsx");
    let export = case("ammonia.csv").with("analyte=Ammonia");
    for text in [
        format!("Analyte,Spike,Result\n{}", lines("Ammonia,0.25,#")),
        export::csv::study(&export, &export.run()),
        blanks("Ammonia", "EPA 350.1", "mg/L", 1),
        blanks("Ammonia", "", "mg/kg", 1),
        "Analyte,Matrix,Type,Result,Date\nAmmonia,Water,MDL spike,0.2,2026-09-01\nAmmonia,Brine,MDL spike,0.3,2026-09-02".into(),
    ] {
        let mut lab = plant();
        pick(&mut lab, &log).finish();
        let mut importing = pick(&mut lab, &text);
        assert_eq!(importing.open_questions().len(), 1, "{text}");
        importing.answer(Answer::NewTest).finish();
        assert_eq!(test_names(&lab)[4..], ["Ammonia"], "{text}");
    }
}

#[test]
fn one_method_has_many_spellings_and_another_needs_an_answer() {
    let mut lab = plant();
    pick(&mut lab, blanks("TSS", "2540D-2015", "mg/L", 1)).finish();

    let mut importing = pick(&mut lab, blanks("Ammonia", "EPA 350.1", "mg/L", 1));
    assert!(importing.plan().changes.is_empty());
    importing.answer(Answer::NewTest);
    assert_eq!(importing.goes_to(), ["new"]);
    // Choosing the test in the list does not answer for the method.
    importing.send(0, "Ammonia").answer(Answer::Join).finish();
    let ammonia = test(&lab, "Ammonia");
    assert_eq!(
        (
            ammonia.results(Kind::Blank).as_str(),
            ammonia.get(&field::METHOD)
        ),
        ("0.01 0.02", "SM 4500-NH3 D")
    );
    assert_eq!(test_names(&lab), PLANT);
}

#[test]
fn of_two_tests_of_an_analyte_the_method_or_the_user_decides() {
    let mut lab = set_up(&["Ammonia|method=EPA 350.1", OUR_AMMONIA]);
    let ids: Vec<_> = lab.studies().map(|study| study.id.clone()).collect();
    assert_eq!(
        pick(&mut lab, blanks("NH3-N", "EPA 350.1", "", 1)).finish(),
        ids[..1]
    );
    assert_eq!(
        pick(&mut lab, ammonia_blanks("NH3-N", 2))
            .answer(Answer::Join)
            .finish(),
        ids[1..]
    );
    assert_eq!(
        pick(&mut lab, ammonia_blanks("NH3-N", 3)).finish(),
        ids[1..]
    );
    assert_eq!(
        pick(&mut lab, blanks("NH3-N", "EPA 350.1", "", 4)).finish(),
        ids[..1]
    );
}

#[test]
fn units_that_cannot_be_converted_are_never_mixed_in() {
    let mut lab = plant();
    for (units, answers) in [("mg/kg", 2), ("ug/L as N", 2), ("mg N/L", 3)] {
        let importing = pick(&mut lab, blanks("Ammonia", "", units, 1));
        let warning = format!("Results in {units} cannot be converted to mg/L.");
        assert!(importing.plan().tables[0].warning.starts_with(&warning));
        assert_eq!(
            importing.open_questions()[0].options.len(),
            answers,
            "{units}"
        );
    }
    pick(&mut lab, blanks("Ammonia", "", "mg N/L", 1))
        .answer(Answer::Join)
        .finish();
    let ammonia = test(&lab, "Ammonia");
    assert_eq!(
        (
            ammonia.results(Kind::Blank).as_str(),
            ammonia.get(&field::UNITS)
        ),
        ("0.01 0.02", "mg/L")
    );
}

#[test]
fn only_results_with_no_name_are_offered_to_the_open_study() {
    let mut lab = plant();
    let open = test(&lab, "Total phosphorus").id;
    for (text, goes_to, questions) in [
        (
            "Type,Result,Date\nMB,0.004,2026-09-28",
            "Total phosphorus",
            1,
        ),
        (
            "Analyte,Type,Result,Date\nNH3-N,MB,0.004,2026-09-28",
            "Ammonia",
            0,
        ),
    ] {
        let mut importing = pick(&mut lab, text);
        importing.open.clone_from(&open);
        assert_eq!(
            (importing.goes_to(), importing.open_questions().len()),
            (vec![goes_to.into()], questions)
        );
    }
}

#[test]
fn rows_that_are_here_already_can_be_added_again() {
    let (mut lab, text) = (plant(), ammonia_blanks("Ammonia", 1));
    pick(&mut lab, &text).finish();
    let mut importing = pick(&mut lab, &text);
    let known = importing.plan().tables.remove(0).known_rows.unwrap();
    importing.choose(&known.id, Answer::Yes).finish();
    assert_eq!(
        test(&lab, "Ammonia").results(Kind::Blank),
        "0.01 0.02 0.01 0.02"
    );
}

#[test]
fn a_current_lod_goes_only_to_a_test_that_lacks_an_mdl_and_needs_one() {
    let log = |analyte| {
        format!(
            "Analyte: {analyte}\nCurrent LOD,30,ug/L\n\nDate,Blank (ug/L)\n2026-09-01,4\n2026-09-08,6"
        )
    };
    for (name, mdl, source) in [
        ("Total phosphorus", "0.030", LimitSource::OwnStudy),
        ("Ammonia", "0.043", LimitSource::OwnStudy),
        ("TSS", "", LimitSource::Fixed),
    ] {
        let mut lab = plant();
        let mut importing = pick(&mut lab, log(name));
        assert_eq!(importing.found.asks(), "ExistingMdl");
        assert!(
            importing.plan().tables[0]
                .description
                .contains("0.030 mg/L")
        );
        importing.finish();
        let test = test(&lab, name);
        assert_eq!(
            (test.get(&field::EXISTING_MDL), test.test().source()),
            (mdl, source)
        );
        assert_eq!(test.results(Kind::Blank), "0.004 0.006");
    }
}

#[test]
fn a_lab_that_is_set_up_takes_dated_spikes_for_revision_2() {
    let dated = format!(
        "Analyte,Spike,Result,Date\n{}",
        lines("Nitrite,0.25,#,2026-09-0@")
    );
    for (mut lab, text, procedure) in [
        (plant(), dated.clone().into_bytes(), ProcedureId::Revision2),
        (Lab::new(1, 1), dated.into_bytes(), ProcedureId::Replicates),
        (
            plant(),
            fixture("cases/atrazine.csv"),
            ProcedureId::Replicates,
        ),
    ] {
        let ids = pick(&mut lab, text).finish();
        assert_eq!(lab.study(&ids[0]).procedure, procedure);
    }
}

#[test]
fn a_log_of_bod_blanks_starts_no_mdl_study() {
    let mut lab = set_up(&["Ammonia"]);
    pick(&mut lab, blanks("BOD5", "", "mg/L", 1)).finish();
    let bod = test(&lab, "BOD5");
    assert_eq!(
        (bod.procedure, bod.test().source()),
        (ProcedureId::NoStudy, LimitSource::Fixed)
    );
}

#[test]
fn a_test_is_offered_with_the_results_that_it_has_before_the_import() {
    let mut lab = set_up(&["Ammonia|method=EPA 350.1", "Ammonia|method=SM 4500-NH3 D"]);
    let rows = lines("Ammonia,EPA 350.1,MB,2026-06-0@,#");
    let importing = pick(&mut lab, format!("Analyte,Method,Type,Date,Result\n{rows}"));
    assert!(
        importing.goes_to()[0].ends_with("(0 results)"),
        "{:?}",
        importing.goes_to()
    );
}
