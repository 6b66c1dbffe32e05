//! The layouts and spellings of imported tables.

use super::*;

#[test]
fn skipped_rows_are_listed() {
    let found = read(
        "Plant lab\nSpike: 0.25\n\nAnalyte,Result\nTotal N,1\nAnalyte,Result\nTotal N,2\nTotal N,\n1,2-DCA,3\nTotal,3",
    );
    assert_eq!(
        (
            found.studies[0].results(Kind::Spike).as_str(),
            found.studies[0].typed("spike")
        ),
        ("1 2", "0.25")
    );
    let skipped: Vec<_> = found
        .skipped
        .iter()
        .map(|skipped| format!("{}: {}", skipped.rows, &skipped.reason[..5]))
        .collect();
    assert_eq!(
        skipped,
        [
            "rows 1–2: Above",
            "row 6: The h",
            "row 9: More ",
            "row 10: A tot",
            "row 8: No re",
            "row 3: Empty"
        ]
    );
}

#[test]
fn several_studies_in_one_table() {
    let names = |text: &str| {
        read(text)
            .studies
            .iter()
            .map(|study| {
                format!(
                    "{} {}: {}",
                    study.name(),
                    study.typed("method"),
                    study.results(Kind::Spike)
                )
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(
        names("Analyte,Lead,Zinc\nMethod,A,B\nReplicate 1,1,3\nReplicate 2,2,4"),
        ["Lead A: 1 2", "Zinc B: 3 4"]
    );
    assert_eq!(
        names("Analyte,Rep 1,Rep 2,Rep 3\nLead,1,2,3\nLead,4,5,6"),
        ["Lead : 1 2 3", "Lead : 4 5 6"]
    );
    assert_eq!(
        names("Run,Lead,Zinc\n1,5,8\n2,6,9\n3,7,7"),
        ["Lead : 5 6 7", "Zinc : 8 9 7"]
    );
    let others = ",x".repeat(40);
    assert_eq!(
        names(&format!(
            "Analyte,Method,Result{others}\nLead,A,1{others}\nLead,B,2{others}\nLEAD,A,3{others}"
        )),
        ["Lead A: 1 3", "Lead B: 2"]
    );
    assert_eq!(case("phosphorus.txt").of_kind(Kind::Spike).count(), 102);
}

#[test]
fn types_are_shown_and_can_be_changed() {
    let types = [
        "MB",
        "LRB",
        "Method Blank",
        "MDL Blank",
        "MDL Spike",
        "MDL Rep",
        "LCS",
        "CCV",
        "Blank Spike",
        "Field Blank",
    ];
    let text = types.iter().fold("Type,Result".to_owned(), |text, name| {
        text + "\n" + name + ",1"
    });
    let chosen = |found: &Previewed| {
        let wordings = found.types.iter().map(|it| &it.question.wording()[..1]);
        wordings.collect::<String>()
    };
    let first = read(&text);
    let id = first.types[6].question.id.clone();
    let changed = after(
        &text,
        &[Step::Answer {
            id,
            answer: Answer::Kind(Kind::Spike),
        }],
    );
    assert_eq!(
        [chosen(&first), chosen(&changed)],
        ["BBBBSSNNNN", "BBBBSSSNNN"]
    );
    let by_id = &read("Sample,Result\nblank,-0.8\nsample 1,4.9\nsample 2,4.7").studies[0];
    assert_eq!(
        (
            by_id.results(Kind::Blank).as_str(),
            by_id.results(Kind::Spike).as_str()
        ),
        ("-0.8", "4.9 4.7")
    );
}

#[test]
fn raw_results_qualifiers_and_zeros() {
    let results = |text: &str, answers: &[(&str, Answer)]| {
        preview("blanks.csv", text.as_bytes(), answers).studies[0].results(Kind::Blank)
    };
    assert_eq!(
        results(
            "Result,Raw Result,Qual\n<0.50,0.031,U\n0.50,0.04,<\n0.50,,<\n0.7,,J",
            &[]
        ),
        "0.031 0.04 <0.50 0.7 J"
    );
    assert_eq!(
        results("Result,Value\n<0.50,0.031\n0.7,0.712", &[]),
        "0.031 0.712"
    );
    let flagged = "Result,Flag\n0.03,U\n0.04 U,\n,U";
    assert_eq!(
        (
            results(flagged, &[]).as_str(),
            results(flagged, &[("FlaggedU", Answer::Limit)]).as_str()
        ),
        ("0.03 0.04 ND", "<0.03 <0.04 ND")
    );
    let asks = |text: &str| {
        preview("blanks.csv", text.as_bytes(), &[])
            .asks()
            .contains("Zeros")
    };
    assert!(asks("Result\n0\n1\n1\n1") && !asks("Result\n0\n1\n1\n1\n1"));
    assert_eq!(
        (
            results("Result\n0.0\n1", &[]).as_str(),
            results("Result\n0.0\n1", &[("Zeros", Answer::NonDetect)]).as_str()
        ),
        ("0.0 1", "ND 1")
    );
}

#[test]
fn open_dates_and_commas_are_asked_about() {
    let date = |text: &str, answers: &[(&str, Answer)]| {
        let found = preview("", text.as_bytes(), answers);
        (
            found.studies[0].measurements[0]
                .get(Column::Date)
                .to_owned(),
            found
                .questions
                .iter()
                .any(|question| topic(question) == "DateOrder"),
        )
    };
    assert_eq!(
        date("Date,Result\n4/1/2024,1", &[]),
        ("2024-04-01".into(), true)
    );
    assert_eq!(
        date(
            "Date,Result\n4/1/2024,1",
            &[("DateOrder", Answer::DayFirst)]
        ),
        ("2024-01-04".into(), true)
    );
    assert_eq!(
        date("Date,Result\n4/1/2024,1\n13/1/2024,1", &[]),
        ("2024-01-04".into(), false)
    );
    let open = read("Analyte\tResult\nLead\t1,234");
    assert_eq!(
        (
            open.asks().contains("Comma!"),
            open.studies[0].results(Kind::Spike).as_str()
        ),
        (true, "1234")
    );
    assert_eq!(
        read("Analyte;Result\nLead;1,234\nLead;0,5").studies[0].results(Kind::Spike),
        "1.234 0.5"
    );
}

#[test]
fn units_are_converted_or_kept_apart() {
    let found =
        read("Analyte,Result,Units\nLead,0.005,mg/L\nLead,6.0,µg/L\nLead,<2,ug/L\nLead,7,mg/kg");
    assert_eq!(
        (
            found.studies[0].results(Kind::Spike).as_str(),
            found.studies.len()
        ),
        ("0.005 0.0060 <0.002", 2)
    );
    assert!(
        found.notes[0].contains("converted to mg/L")
            && found
                .notes
                .iter()
                .any(|note| note.contains("mg/kg cannot be converted"))
    );
}

#[test]
fn the_same_file_twice_adds_nothing() {
    let exported = export::csv::study(&case("lead.csv"), &case("lead.csv").run()).into_bytes();
    for bytes in [
        "ammonia.csv",
        "fluorine.csv",
        "phosphorus.txt",
        "plant-two-years.csv",
    ]
    .map(|name| fixture(&format!("cases/{name}")))
    .into_iter()
    .chain([exported])
    {
        let mut lab = Lab::new(1, 1);
        let first = import(&mut lab, "", &bytes);
        let before = lab.study(&first[0]);
        assert_eq!(
            (import(&mut lab, "", &bytes), lab.studies().count()),
            (first.clone(), 1)
        );
        assert_eq!(lab.study(&first[0]), before);
    }
}

#[test]
fn files_join_the_study_that_they_belong_to() {
    let (spikes, blanks) = (
        (
            "spikes.csv",
            format!("Analyte,Spike,Result\n{}", lines("N,0.25,#")),
        ),
        ("blanks.csv", format!("Analyte,Result\n{}", lines("N,0.0@"))),
    );
    for files in [[&spikes, &blanks], [&blanks, &spikes]] {
        let mut lab = Lab::new(1, 1);
        let ids = files.map(|(name, text)| import(&mut lab, name, text.as_bytes()));
        assert_eq!(ids[0], ids[1]);
        lab.study(&ids[0][0])
            .run()
            .has("mdl-spikes", AMMONIA_MDL)
            .has("blank-n", 7.0)
            .has("spike-level", 0.25);
    }

    let (mut lab, id) = lab_with(case("plant-two-years.csv"));
    let quarter = "Analyte,Type,Result,Units,Date,Batch,Instrument\nTotal phosphorus,MB,-3,ug/L,7/2/2024,TP-001,Spec 1\nTotal phosphorus,MB,4,ug/L,9/28/2026,X,Spec 1";
    import(&mut lab, "", quarter.as_bytes());
    assert!(
        lab.study(&id).run().has("blank-n", 106.0).rows.len() == 138
            && lab.study(&id).results(Kind::Blank).ends_with(" 0.004")
    );

    // A row typed without its batch and ID is the one that the export has with them.
    lab.edit(&id, |study| {
        add(study, Kind::Blank, "0.0070", &[(Column::Date, "9/29/26")]);
    });
    import(
        &mut lab,
        "",
        b"Analyte,Type,Result,Date,Batch,Sample ID\nTotal phosphorus,MB,0.007,2026-09-29,Y,MB-1",
    );
    assert_eq!(lab.study(&id).measurements.len(), 139);

    // Next year's replicates are a study of their own.
    import(&mut lab, "", spikes.1.as_bytes());
    import(&mut lab, "", spikes.1.replace("0.24", "0.25").as_bytes());
    assert_eq!(lab.studies().count(), 3);

    let (mut lab, example) = lab_with(mdl_engine::examples::EXAMPLES[6].study(today()));
    assert_ne!(
        import(&mut lab, "", &fixture("cases/plant-two-years.csv")),
        [example]
    );
}
