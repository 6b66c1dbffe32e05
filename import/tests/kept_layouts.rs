//! A confirmed layout serves the next file, and so does one that an earlier release kept.

use super::*;

fn export(analyte: &str) -> String {
    format!(
        "Report\nTest,Kind,Value,Net,Xyz\n{}{analyte},LLS,9,0.15,void",
        lines(&format!("{analyte},LLS,9.@,#,"))
    )
}

fn in_lab(lab: &Lab, text: &str) -> Previewed {
    let request = Request {
        layouts: lab.layouts().collect(),
        ..Request::new(today())
    };
    previewed("", text.as_bytes(), &request)
}

/// Reads a text with a layout as releases 1.0.0 and 2.0.0 stored it.
fn with_stored(
    signature: &str,
    stored: &[(&str, &str)],
    text: &str,
    expected: Option<Kind>,
) -> Previewed {
    let stored = stored
        .iter()
        .map(|&(key, value)| (key.into(), value.into()));
    let layouts = [(signature.into(), stored.collect())].into();
    previewed(
        "",
        text.as_bytes(),
        &Request {
            layouts,
            expected,
            ..Request::new(today())
        },
    )
}

#[test]
fn a_confirmed_layout_serves_the_next_file_on_another_pc() {
    let mut lab = Lab::new(1, 1);
    pick(&mut lab, export("Lead"))
        .step(point("D:D", Meaning::Results))
        .step(point("B3", SPIKES))
        .say("Rejected", Answer::LeaveOut)
        .finish();
    let mut other = LabFile::read(lab.write_file().as_bytes(), &|_| None)
        .unwrap()
        .lab();
    let next = in_lab(&other, &format!("Another title\n{}", export("Zinc")));
    assert_eq!(
        (next.results(), next.asks(), next.layouts.len()),
        (format!("Zinc: {AMMONIA}"), String::new(), 0)
    );
    assert!(next.notes[0].contains("earlier file"));

    // A correction replaces the kept column, on every PC.
    pick(&mut other, export("Zinc"))
        .step(point("C:C", Meaning::Results))
        .finish();
    lab.merge(&LabFile::read(other.write_file().as_bytes(), &|_| None).unwrap());
    assert!(
        in_lab(&lab, &export("Iron"))
            .results()
            .starts_with("Iron: 9.1 9.2")
    );
}

#[test]
fn what_was_said_of_one_file_is_not_kept() {
    let mut lab = Lab::new(1, 1);
    let text = format!("Analyte,Result\n{}", lines("Lead,#"));
    pick(&mut lab, &text)
        .say("TableKind", Answer::Kind(Kind::Blank))
        .step(point("2:2", Meaning::NotUsed))
        .finish();
    assert_eq!(lab.layouts().count(), 0);

    // The next file with these headings may hold the spikes.
    pick(&mut lab, text.replace("0.2", "0.3"))
        .step(point("B:B", BLANKS))
        .finish();
    assert_eq!(in_lab(&lab, &text).asks(), "TableKind");
}

#[test]
fn a_column_that_was_empty_is_not_kept_as_unused() {
    let log = |blank: &str| {
        format!(
            "Date,Spike result,Blank result\n{}",
            lines(&format!("9/@/2026,#,{blank}"))
        )
    };
    let mut lab = Lab::new(1, 1);
    pick(&mut lab, log(""))
        .say("DateOrder", Answer::MonthFirst)
        .finish();
    assert_eq!(lab.layouts().count(), 1);
    assert!(in_lab(&lab, &log("0.0@")).results().ends_with("0.06 0.07"));
}

#[test]
fn the_columns_types_and_answers_of_earlier_releases_still_hold() {
    let stored = [
        ("column:3", "Result"),
        ("type:lls", "spike"),
        ("rejected:void:4", "out"),
    ];
    let found = with_stored("test,kind,value,net,xyz", &stored, &export("Lead"), None);
    assert_eq!(
        [found.results(), found.asks()],
        [&format!("Lead: {AMMONIA}"), ""]
    );

    let text = "Type,Sample ID,Result,Xyz\nQC,Ref 1,4.1,A\nQC,Ref 2,5.3,A\nQC,Ref 3,4.6,A\nQC,Ref 4,9,B\nQC,Leer 1,0,A\nQC,Leer 2,0.4,A";
    let stored = [
        ("column:0", "Type"),
        ("column:1", "Sample ID"),
        ("column:2", "Result"),
        ("column:3", "Not used"),
        ("spikes", "qc · ref"),
        ("type:qc · leer", "blank"),
        ("split:3:B", "out"),
        ("zeros", "non-detect"),
    ];
    let found = with_stored("type,sampleid,result,xyz", &stored, text, None);
    assert_eq!(
        [found.results(), found.asks()],
        [": 4.1 5.3 4.6 / ND 0.4", ""]
    );
}

#[test]
fn a_form_that_release_2_kept_with_its_labels_down_the_side_still_holds() {
    let stored = [
        ("headings", "side"),
        ("column:0", "Analyte"),
        ("column:1", "A replicate"),
        ("column:2", "A replicate"),
        ("column:3", "Not used"),
    ];
    let found = with_stored(
        "abc,def,ghi,jkl",
        &stored,
        "Abc,Iron,Zinc\nDef,1,5\nGhi,2,6\nJkl,3,7",
        None,
    );
    assert_eq!(
        [found.results(), found.asks()],
        ["Iron: 1 2; Zinc: 5 6", ""]
    );
}

#[test]
fn the_sampling_points_that_release_2_kept_still_hold() {
    let stored = [
        ("column:0", "Date analyzed"),
        ("column:1", "Not used"),
        ("column:2", "Results of this analyte"),
        ("point", "other"),
    ];
    let text = "Date,Source,Ammonia\n2026-11-16,Cell A,24\n2026-11-16,Cell B,0.3";
    let found = with_stored("date,source,ammonia", &stored, text, Some(Kind::Sample));
    let points = found.studies[0]
        .measurements
        .iter()
        .map(|it| it.get(Column::Point));
    assert_eq!(
        (points.collect::<Vec<_>>(), &*found.asks()),
        (vec!["Cell A", "Cell B"], "")
    );
}

#[test]
fn rows_that_the_second_release_was_told_to_take_are_still_taken() {
    let text = format!("Type,Result\n{}Cal blank,0.02\n", lines("MDL,#"));
    let blanks = |stored: &[(&str, &str)]| {
        let results = with_stored("type,result", stored, &text, None).results();
        results.contains("0.02")
    };
    assert!(!blanks(&[]));
    assert!(blanks(&[("like:cal blank", "take")]));
}

#[test]
fn an_empty_type_stays_empty_where_the_second_release_was_told_so() {
    let text = "Type,Result\nMB,0.01\n,5.2\n,4.8\nMDL,0.2\n,6.1";
    let read = |stored| with_stored("type,result", stored, text, None).results();
    assert_eq!(read(&[]), ": 0.2 6.1 / 0.01 5.2 4.8");
    assert_eq!(read(&[("empty:0", "none")]), ": 0.2 / 0.01");
}

#[test]
fn a_sheet_names_its_analyte_as_the_second_release_was_told() {
    let read = |sheet: &str, answer: &str| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let cells = [["Type", "Result"], ["MDL", "0.2"], ["MDL", "0.3"]];
        let own = workbook.add_worksheet().set_name(sheet).unwrap();
        own.write_row_matrix(0, 0, cells).unwrap();
        let stored = [(format!("analyte:{sheet}"), answer.to_owned())];
        let request = Request {
            layouts: [("type,result".into(), stored.into())].into(),
            ..Request::new(today())
        };
        previewed("", &workbook.save_to_buffer().unwrap(), &request).results()
    };
    assert_eq!(read("Xyz", "sheet"), "Xyz: 0.2 0.3");
    assert_eq!(read("Lead", "none"), ": 0.2 0.3");
}
